"""The workbook's sheet for Article 2: the month's inputs, and Formulas 1 to 5 as live formulas."""

from collections.abc import Sequence
from decimal import Decimal

from calc.du.accounts import GENERATION, LIFELINE, SENIOR, SYSTEM_LOSS, Account
from calc.du.rows import RateReport
from calc.du.sections import Discounted, Energy, Generation, Losses, Transmission
from calc.du.working import DiscountWorking, GenerationWorking, LossWorking, TransmissionWorking
from talaan.publishing.workbooks import Book, Cell, Sheet, Value

NAME = "Formulas"
_DISCOUNT = "=(D#*F#+E#*(H#+I#)+K#*(L#+M#))*(1-J#)*G#"  # Formulas 4 and 5 for row #; an empty cell counts as 0

_DiscountRow = tuple[str, Discounted, Decimal | None, tuple[Decimal | None, ...]]
"""A row's name, the row, its discount, and the values of the columns that only senior citizens have."""


def given(value: Value, style: str = "") -> Cell:
    return Cell(value, f"input {style}")


def add_heading(sheet: Sheet, title: str, *columns: str) -> None:
    sheet.add()
    sheet.add(title, style="heading")
    if columns:
        sheet.add(columns[0], *(Cell(column, "right") for column in columns[1:]), style="head")


class FormulaSheet:
    """Writes the sheet. It keeps, by symbol or by account key, the references that the other sheets need."""

    def __init__(self, book: Book, report: RateReport) -> None:
        self._sheet = book.sheet(NAME, (58, *[16] * 12))
        self._by_formula = {rate.account.key: rate.by_formula for rate in report.rates}
        self._filed = filed = report.filed
        self.terms: dict[str, str] = {}
        self.rates: dict[str, str] = {}
        self.sales: dict[str, str] = {}
        self.allowable: dict[str, str] = {}
        self.other_revenue: dict[str, str] = {}
        self.class_rows: dict[str, int] = {}
        working = report.working
        self._sheet.add(f"Article 2: the rates from the costs of {report.month.label}", style="title")
        self._term("share", "Share of net discounts that lowers the cost", given(working.discount_share, "percent"))
        if filed.energy:
            self._energy(filed.energy)
        if filed.classes:
            self._classes()
        if filed.generation and working.generation:
            self._generation(filed.generation, working.generation)
        if filed.losses:
            self._losses(filed.losses)
        if filed.transmission and working.transmission:
            self._transmission(filed.transmission, working.transmission)
        if working.loss:
            self._system_loss(working.loss)
        self._subsidies(working.lifeline, working.senior)
        self._other()

    def _term(self, symbol: str, text: str, cell: Cell) -> str:
        self.terms[symbol] = f"{NAME}!$B${self._sheet.add(text, cell)}"
        return self.terms[symbol]

    def _worked(self, symbol: str, text: str, value: Decimal | None, style: str, formula: str) -> str:
        return self._term(symbol, text, Cell(value, style, "=" + formula.format_map(self.terms)))

    def _rate(self, account: Account, formula: str, column: str = "B") -> Cell:
        """The rounded rate, to be written in `column` of the next row."""
        self.rates[account.key] = f"{NAME}!${column}${self._sheet.next_row}"
        return Cell(self._by_formula[account.key], "rate bold", f"=ROUND({formula.format_map(self.terms)},4)")

    def _energy(self, energy: Energy) -> None:
        add_heading(self._sheet, "Energy input")
        self._term("input", "Energy input, without SSLA, kWh", given(energy.input_kwh, "kwh"))
        self._term("exported", "Exported, kWh", given(energy.exported_kwh, "kwh"))
        self._term("special", "Special programs and isolated resale, kWh", given(energy.special_kwh, "kwh"))
        self._term("contestable", "Contestable, GEOP and individual supply, kWh", given(energy.contestable_kwh, "kwh"))
        self._worked(
            "kWh_TR", "kWh_TR, input for transmission", energy.transmission_kwh, "kwh", "{input}-{exported}-{special}"
        )
        self._worked("kWh_GR", "kWh_GR, input for generation", energy.generation_kwh, "kwh", "{kWh_TR}-{contestable}")

    def _classes(self) -> None:
        add_heading(self._sheet, "Classes", "Class", "Sales, kWh", "Peak, kW", "Billing kW", "TKR, ₱/kWh", "Own loss")
        first = self._sheet.next_row
        for each in self._filed.classes:
            figures = (given(value, "kwh") for value in (each.sales_kwh, each.peak_kw, each.billing_kw))
            row = self._sheet.add(each.name, *figures, given(each.fixed_rate, "rate"), given(each.loss, "percent"))
            self.class_rows[each.name] = row
        for symbol, column in (("sales", "B"), ("peaks", "C"), ("losses", "F")):
            self.terms[symbol] = f"{NAME}!${column}${first}:${column}${self._sheet.next_row - 1}"
        self._worked("S", "Sales to all classes, kWh", self._filed.sales_kwh, "kwh", "SUM({sales})")

    def _generation(self, generation: Generation, working: GenerationWorking) -> None:
        sheet = self._sheet
        columns = ("kWh", "Billed, ₱", "Discount, ₱", "NPC rate", "GC, ₱", "Share", "Price, ₱/kWh")
        add_heading(sheet, "Sources of power", "Source", *columns)
        first, last = sheet.next_row, sheet.next_row + len(generation.sources) - 1
        for supply, each in zip(generation.sources, working.supplies, strict=True):
            row = sheet.next_row
            amounts = (given(supply.kwh, "kwh"), given(supply.cost, "pesos"), given(supply.discount, "pesos"))
            counted = Cell(each.cost_php, "pesos", f"=IF(ISNUMBER(E{row}),MIN(C{row},B{row}*E{row}),C{row})")
            share = Cell(each.share, "percent", f'=IF(SUM(B{first}:B{last})>0,B{row}/SUM(B{first}:B{last}),"")')
            price = Cell(each.price_php_per_kwh, "rate", f'=IF(B{row}>0,F{row}/B{row},"")')
            sheet.add(supply.name, *amounts, given(supply.ineligible_npc_rate, "rate"), counted, share, price)
        add_heading(sheet, "Formula 1: generation")
        self._worked("GC", "ΣGC, cost of all sources, ₱", working.cost_php, "pesos", f"SUM(F{first}:F{last})")
        self._term("excluded", "Excluded cost, ₱", given(generation.excluded_cost, "pesos"))
        self._term("passed", "Discounts passed on, ₱", given(generation.discount_passed_on, "pesos"))
        self._worked(
            "PPD",
            "PPD, net discounts, ₱",
            working.net_discount_php,
            "pesos",
            f"MAX(0,SUM(D{first}:D{last})-{{passed}})",
        )
        self._term("PCR", "PCR, pilferage cost recoveries, ₱", given(generation.pilferage, "pesos"))
        self._worked(
            "TGC",
            "TGC, total generation cost, ₱",
            working.total_cost_php,
            "pesos",
            "{GC}-{excluded}-{share}*{PPD}-{PCR}",
        )
        self._worked("AGR", "AGR = TGC ÷ kWh_GR, unrounded", working.rate_php_per_kwh, "factor", "{TGC}/{kWh_GR}")
        sheet.add("AGR, adjusted generation rate, ₱/kWh", self._rate(GENERATION, "{AGR}"))
        self._term("deloading", "De-loading payments, ₱", given(generation.deloading_cost, "pesos"))
        self._worked("TGC_GOUR", "TGC_GOUR, for Formula 7, ₱", working.allowed_cost_php, "pesos", "{TGC}+{deloading}")
        if self._filed.classes:
            sold = self._worked(
                "S_GOUR", "S_GOUR, captive sales, kWh", self._filed.captive_sales_kwh, "kwh", "{S}-{contestable}"
            )
            self.sales[GENERATION.key] = sold
            self.allowable[GENERATION.key] = "{TGC_GOUR}/{kWh_GR}*{S_GOUR}".format_map(self.terms)
            if timed := generation.time_of_use:
                self.sales[GENERATION.key] += "-" + self._term("TOU", "Time-of-use sales, kWh", given(timed.kwh, "kwh"))
                self.other_revenue[GENERATION.key] = self._term(
                    "TOU_rev", "TOU_rev, their revenue, ₱", given(timed.revenue, "pesos")
                )

    def _losses(self, losses: Losses) -> None:
        add_heading(self._sheet, "Losses over 12 months")
        self._term("ST", "Sub-transmission and substation loss", given(losses.subtransmission, "percent"))
        self._term("fdr", "Feeder loss", given(losses.feeder, "percent"))
        self._term("cap", "Feeder loss cap", given(losses.feeder_cap, "percent"))

    def _transmission(self, transmission: Transmission, working: TransmissionWorking) -> None:
        sheet = self._sheet
        add_heading(sheet, "Formula 2: transmission")
        self._term("TC", "TC, transmission cost, ₱", given(transmission.cost, "pesos"))
        self._term("availed", "Discounts availed, ₱", given(transmission.discount, "pesos"))
        self._term("extended", "Discounts passed on, ₱", given(transmission.discount_passed_on, "pesos"))
        self._worked("PFD", "PFD, net discounts, ₱", working.net_discount_php, "pesos", "MAX(0,{availed}-{extended})")
        self._worked("PTC", "PTC, net transmission cost, ₱", working.cost_php, "pesos", "{TC}-{share}*{PFD}")
        self._worked("ATR", "ATR = PTC ÷ kWh_TR, unrounded", working.average_php_per_kwh, "factor", "{PTC}/{kWh_TR}")
        if working.loss_factor is not None:
            self._worked(
                "u", "u, loss factor of a demand charge", working.loss_factor, "factor", "({ST}+{fdr})/(1-{ST}-{fdr})"
            )
        if working.classes:
            add_heading(
                sheet, "Formulas 2.A to 2.C", "Class", "CP_N", "t_N, ₱", "Fixed part, ₱", "kWh_TR_N or D_N", "TR_N"
            )
        for each, share in zip(self._filed.classes, working.classes, strict=True):
            account, own, row = Account("transmission", each.name), self.class_rows[each.name], sheet.next_row
            divisor = f"={{kWh_TR}}*B{own}/{{S}}" if each.unit == "kWh" else f"=D{own}*(1+{{u}})"
            sheet.add(
                f"{each.name}, ₱/{each.unit}",
                Cell(share.peak_share, "factor", f"=C{own}/SUM({self.terms['peaks']})"),
                Cell(share.cost_php, "pesos", f"={self.terms['PTC']}*B{row}"),
                Cell(share.fixed_php, "pesos", f"=B{own}*E{own}"),
                Cell(share.divisor, "kwh", divisor.format_map(self.terms)),
                self._rate(account, f"(C{row}-D{row})/E{row}", "F"),
            )
            self.sales[account.key] = f"{NAME}!${'B' if each.unit == 'kWh' else 'D'}${own}"
            self.other_revenue[account.key] = f"{NAME}!$D${row}"
            self.allowable[account.key] = "{ATR}*{S}*".format_map(self.terms) + f"{NAME}!$B${row}"

    def _system_loss(self, working: LossWorking) -> None:
        sheet = self._sheet
        add_heading(sheet, "Formula 3: system loss")
        self._worked("U", "U, gross-up factor", working.gross_up, "factor", "({ST}+MIN({fdr},{cap}))/(1-{ST}-{fdr})")
        if not working.classes:
            sheet.add("SLR = (AGR + ATR) × U, ₱/kWh", self._rate(SYSTEM_LOSS, "({AGR}+{ATR})*{U}"))
            self.sales[SYSTEM_LOSS.key] = self.terms.get("S", "")
            return
        add_heading(sheet, "Formula 3 by class", "Class", "ATR_N", "U_N", "SLR_N, ₱/kWh")
        for each, own in zip(self._filed.classes, working.classes, strict=True):
            account, source, row = Account("system_loss", each.name), self.class_rows[each.name], sheet.next_row
            average = f"={{ATR}}*C{source}/SUM({{peaks}})*{{S}}/B{source}"
            gross_up = f"={{U}}*{{S}}*F{source}/(1-F{source})/SUMPRODUCT({{sales}}*{{losses}}/(1-{{losses}}))"
            sheet.add(
                each.name,
                Cell(own.average_php_per_kwh, "factor", average.format_map(self.terms)),
                Cell(own.gross_up, "factor", gross_up.format_map(self.terms)),
                self._rate(account, f"({{AGR}}+B{row})*C{row}", "D"),
            )
            self.sales[account.key] = f"{NAME}!$B${source}"

    def _subsidies(self, lifeline_working: DiscountWorking | None, senior_working: DiscountWorking | None) -> None:
        lifeline, senior, none = self._filed.lifeline, self._filed.senior, (None,) * 5
        if lifeline and lifeline_working:
            rows: list[_DiscountRow] = [(row.name, row, row.discount, none) for row in lifeline.brackets]
            self._subsidy("Formula 4: lifeline subsidy", LIFELINE, rows, lifeline_working, lifeline.subsidising_kwh)
        if senior and senior_working:
            rows = [
                ("Households", row, senior.residential_discount, (row.fixed_supply, row.lifeline_discount, *none[2:]))
                for row in senior.residential
            ]
            for row in senior.institutions:
                more = (row.fixed_supply, None, row.kw, row.transmission_per_kw, row.distribution_per_kw)
                rows.append((f"Institutions, {row.name}", row, senior.institution_discount, more))
            self._subsidy("Formula 5: senior citizen subsidy", SENIOR, rows, senior_working, senior.subsidising_kwh)

    def _subsidy(
        self, title: str, account: Account, rows: Sequence[_DiscountRow], working: DiscountWorking, kwh: Decimal
    ) -> None:
        sheet = self._sheet
        columns = ("Discount, ₱", "Really given, ₱", "kWh", "NCust", "TRate, ₱/kWh", "D", "Fixed metering, ₱")
        senior_columns = ("Fixed supply, ₱", "L", "kW", "Transmission, ₱/kW", "Distribution, ₱/kW")
        add_heading(sheet, title, "Customers", *columns, *(senior_columns if account == SENIOR else ()))
        first = sheet.next_row
        for (name, row, share, more), amount_php in zip(rows, working.amounts_php, strict=True):
            formula = _DISCOUNT.replace("#", str(sheet.next_row))
            values = (row.discount_given, row.kwh, row.customers, row.rate, share, row.fixed_metering, *more)
            styles = ("pesos", "kwh", "count", "rate", "percent", "pesos", "pesos", "percent", "kwh", "pesos", "pesos")
            sheet.add(
                f"{name}, {row.area}" if row.area else name,
                Cell(amount_php, "pesos", formula),
                *map(given, values, styles),
            )
        computed, real = (f"{column}{first}:{column}{sheet.next_row - 1}" for column in "BC")
        self._worked("TD", "Total discount, ₱", working.total_php, "pesos", f"SUM({computed})" if rows else "0")
        as_given = f"SUM({real})+SUMPRODUCT(ISBLANK({real})*{computed})" if rows else "0"
        self.allowable[account.key] = self._worked("given", "As really given, ₱", working.given_php, "pesos", as_given)
        self.sales[account.key] = self._term("subsidising", "Subsidising sales, kWh", given(kwh, "kwh"))
        sheet.add("Subsidy rate, ₱/kWh", self._rate(account, "{TD}/{subsidising}"))

    def _other(self) -> None:
        if self._filed.other_charges:
            add_heading(self._sheet, "Art. 2 §7: other pass-through charges", "Charge", "Cost, ₱", "kWh", "Rate, ₱/kWh")
        for charge in self._filed.other_charges:
            account, row = Account("other", charge.name), self._sheet.next_row
            rate = self._rate(account, f"B{row}/C{row}", "D")
            self._sheet.add(charge.name, given(charge.cost, "pesos"), given(charge.kwh, "kwh"), rate)
            self.allowable[account.key], self.sales[account.key] = f"{NAME}!$B${row}", f"{NAME}!$C${row}"
