"""The packet's workbook: formulas that lead from the hours to the total due. Blue cells come from the sources."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calc.amounts import KWH_PER_MWH, ZERO
from calc.fit_soa.inputs import Statement
from calc.fit_soa.rows import Working
from talaan.publishing.fit_soa.workbook_hours import SETTLEMENT, fill_meter_hours, fill_settlement, meter_column
from talaan.publishing.workbooks import Book, Cell, Sheet


def workbook(statement: Statement, working: Working, plant_name: str, developer_name: str) -> bytes:
    """`statement` is one that has kept its intervals."""
    title = f"FIT Statement of Account, {statement.facility}, {statement.period}"
    book = Book(title, developer_name, statement.issued_on)
    form = book.sheet("Statement", (52, 20, 38, 8))
    generation = book.sheet("Generation", (62, 20))
    acrr = book.sheet("ACRR", (44, 18, 20, 20), upright=True)
    part_c = book.sheet("Part C", (8, 60, 20))
    part_a = book.sheet("Part A", (22, 18, 12, 12, 12, 10, 11, 10, 18, 18))
    fill_meter_hours(book, statement)
    fill_settlement(book, statement)
    line_e = _generation(generation, working)
    totals = _wesm_acrr(acrr, working) if working.settlement else _host_acrr(acrr, working, line_e)
    cells = {"e": line_e, **totals, **_part_c(part_c, working, totals), **_part_a(part_a, working, statement.issued_on)}
    form.add(title, style="title")
    form.add(f"{developer_name}: {plant_name}. Dated {statement.issued_on}. Confidential.")
    form.add("Blue figures come from the source files. Every other figure is a formula.", style="note")
    for note in _notes(working):
        form.add(note, style="note")
    _form(form, working, cells)
    return book.finish()


def _notes(working: Working) -> Iterator[str]:
    """How to get from the source files to the blue figures of the long sheets."""
    if working.generation.meters:
        yield "Sheet Meter hours adds up each meter's rows by the hour that they end in."
    if settlement := working.settlement:
        rows = "nets each resource's rows into hours" if settlement.by == "hour" else "lists every interval"
        yield f"Sheet Settlement {rows}. The sign of MQ alone sets the class."
    if working.generation.meters or settlement:
        yield "Midnight ends the trading day before it. Rows outside the billing period are left out."


def _form(sheet: Sheet, working: Working, cells: dict[str, str]) -> None:
    figures, item = working.figures, working.payment_item
    sheet.add()
    sheet.add("Line", Cell("Figure", "right"), "  From", "Item", style="head")

    def line(label: str, value: Decimal, formula: str, item: str, source: str, style: str = "pesos") -> str:
        bold = "bold" if label[0].isupper() else ""
        figure = Cell(value, f"{style} {bold}", formula and f"={formula}")
        return f"B{sheet.add(Cell(label, bold), figure, f'  {source}', item)}"

    def ahead(rows: int) -> str:
        return f"B{sheet.next_row + rows}"

    a = line("A. Overdue Amount and Interest", figures.part_a, cells["a"], "8", "Sheet Part A")
    b = line("B. Current Amount Due", figures.part_b, ahead(1), item, "The FIT Revenue, not the differential")
    revenue = line("  1. FIT Revenue, PHP", figures.fit_revenue, f"ROUND({ahead(1)}*{ahead(2)},2)", "1", "e × f")
    line(
        "    e. Actual FIT Eligible RE Generation, kWh",
        figures.generation_kwh,
        cells["e"],
        "1",
        "Sheet Generation",
        "kwh",
    )
    line("    f. Applicable FIT Rate, PHP/kWh", figures.fit_rate, "", "2", "The approved rate", "rate input")
    acrr = line("  2. Actual Cost Recovery Revenue, PHP", figures.acrr, cells["acrr"], working.acrr_item, "Sheet ACRR")
    if working.cost_recovery_rate is None:
        line("    g. WESM: Sales plus trading adjustments, PHP", figures.acrr, cells["acrr"], "4", "Sheet ACRR")
    else:
        line("    h. Cost Recovery Rate, PHP/kWh", working.cost_recovery_rate, cells["h"], "7", "Sheet ACRR", "rate")
    line("  3. FIT Differential, PHP", figures.fit_differential, f"{revenue}-{acrr}", item, "1 − 2; it is not added")
    c = line("C. Add/(Less) Adjustments", figures.part_c, f"{ahead(1)}+{ahead(2)}", item, "i + j")
    line("    i. Market Fees, PHP", working.market_fees_php, cells["i"], item, "Sheet Part C")
    line("    j. Others, PHP", working.others_php, cells["j"], item, "Sheet Part C")
    line("D. Total Amount Due (A + B + C)", figures.total_due, f"ROUND({a}+{b}+{c},2)", "9", "A + B + C", "pesos total")


def _generation(sheet: Sheet, working: Working) -> str:
    generation = working.generation
    sheet.add("Meter against bill (item 1)", style="heading")
    sheet.add("Source", Cell("Delivered", "right"), style="head")
    first = sheet.next_row
    for count, meter in enumerate(generation.meters, 1):
        formula = f"=SUM({meter_column(count)})"
        sheet.add(f"Meter {meter.seil}".strip() + ", kWh", Cell(meter.delivered_kwh, "kwh", formula))
    metered = billed = 0
    if generation.metered_kwh is not None:
        formula = f"=SUM(B{first}:B{sheet.next_row - 1})" if generation.meters else ""
        total = Cell(generation.metered_kwh, "kwh" if formula else "kwh input", formula)
        metered = sheet.add("Record of Meter Reading, total, kWh", total)
    if generation.billed_kwh is not None and working.settlement:
        energy = sheet.add("WESM Bill, MWh", Cell(generation.billed_kwh / KWH_PER_MWH, "mwh input"))
        billed = sheet.add("WESM Bill, kWh", Cell(generation.billed_kwh, "kwh", f"=B{energy}*{KWH_PER_MWH}"))
    elif generation.billed_kwh is not None:
        billed = sheet.add("Host utility's report, kWh", Cell(generation.billed_kwh, "kwh input"))
    if metered and billed:
        label = f"Difference, kWh (rounding allows {generation.allowed_kwh})"
        sheet.add(label, Cell(generation.difference_kwh, "kwh", f"=B{metered}-B{billed}"))
    chosen = metered if generation.basis == "meter" else billed
    line_e = sheet.add("Line e, kWh", Cell(generation.kwh, "kwh", f"=B{chosen}"), style="total")
    if generation.meter_prevails:
        sheet.add(f"The meter prevails: {generation.meter_prevails}", style="note")
    return f"Generation!B{line_e}"


def _wesm_acrr(sheet: Sheet, working: Working) -> dict[str, str]:
    sheet.add("Daily Sales and Purchases, down to the ACRR (items 3 to 6)", style="heading")
    sheet.add(
        Cell("Trading day", "right"),
        *(Cell(head, "right") for head in ("Net MQ, MWh", "Purchases, PHP", "Sales, PHP")),
        style="head",
    )
    first, figures = sheet.next_row, working.figures
    for day, tally in working.settlement.days if working.settlement else ():
        on_the_day = f"{SETTLEMENT.day},A{sheet.next_row}"
        amounts = (
            Cell(amount_php, "pesos", f'=SUMIFS({SETTLEMENT.ta},{on_the_day},{SETTLEMENT.class_},"{class_}")')
            for amount_php, class_ in ((tally.purchases_php, "Purchases"), (tally.sales_php, "Sales"))
        )
        sheet.add(day, Cell(tally.mq_mwh, "mwh", f"=SUMIFS({SETTLEMENT.mq},{on_the_day})"), *amounts)
    last = sheet.next_row - 1
    purchases = Cell(figures.purchases, "pesos", f"=ROUND(SUM(C{first}:C{last}),2)")
    total = sheet.add(
        "Total", None, purchases, Cell(figures.sales, "pesos", f"=ROUND(SUM(D{first}:D{last}),2)"), style="total"
    )
    for entry in working.trading_adjustments:
        sheet.add(f"Trading adjustment: {entry.name}", None, None, Cell(entry.amount_php, "pesos input"))
    acrr = Cell(figures.acrr, "pesos", f"=SUM(D{total}:D{sheet.next_row - 1})")
    return {
        "acrr": f"ACRR!D{sheet.add('ACRR, line g', None, None, acrr, style='total')}",
        "purchases": f"ACRR!C{total}",
    }


def _host_acrr(sheet: Sheet, working: Working, line_e: str) -> dict[str, str]:
    sheet.add("The ACRR outside the WESM (item 7)", style="heading")
    e = sheet.add("Line e, kWh", Cell(working.figures.generation_kwh, "kwh", f"={line_e}"))
    h = sheet.add("Line h, PHP/kWh", Cell(working.cost_recovery_rate, "rate input"))
    acrr = sheet.add("ACRR (e × h), PHP", Cell(working.figures.acrr, "pesos", f"=ROUND(B{e}*B{h},2)"), style="total")
    return {"acrr": f"ACRR!B{acrr}", "h": f"ACRR!B{h}"}


def _part_c(sheet: Sheet, working: Working, totals: dict[str, str]) -> dict[str, str]:
    sheet.add(f"Part C, line by line (item {working.payment_item})", style="heading")
    head = sheet.add("Line", "Adjustment", Cell("PHP", "right"), style="head")
    formulas = {"acrr": f"=-{totals['acrr']}", "purchases": f"={totals.get('purchases')}"}
    for entry in working.part_c:
        formula = formulas.get(entry.kind, "")
        sheet.add(entry.line, entry.name, Cell(entry.amount_php, "pesos" if formula else "pesos input", formula))
    last = sheet.next_row - 1
    sheet.add(None, "Part C", Cell(working.figures.part_c, "pesos", f"=SUM(C{head}:C{last})"), style="total")
    return {line: f"SUMIF('Part C'!A{head}:A{last},\"{line}\",'Part C'!C{head}:C{last})" for line in "ij"}


def _part_a(sheet: Sheet, working: Working, issued_on: date) -> dict[str, str]:
    sheet.add("Overdue amounts and interest (item 8)", style="heading")
    if not (arrears := working.arrears):
        return {"a": f"'Part A'!B{sheet.add('Nothing is overdue', Cell(ZERO, 'pesos input'))}"}
    dated = f"$B${sheet.add('Statement date', Cell(issued_on, 'input'))}"
    spread = f"$B${sheet.add('Spread', Cell(arrears.spread, 'percent input'))}"
    day_count = f"$B${sheet.add('Days in a year', Cell(arrears.day_count, 'input'))}"
    heads = (
        "Amount, PHP",
        "Due on",
        "Paid on",
        "Interest to",
        "Days",
        "T-bill rate",
        "Waived",
        "Unpaid, PHP",
        "Interest, PHP",
    )
    first = sheet.add("Period", *(Cell(head, "right") for head in heads), style="head") + 1
    for r, line in enumerate(arrears.lines, first):
        sheet.add(
            line.period,
            Cell(line.amount_php, "pesos input"),
            Cell(line.due_on, "input"),
            Cell(line.paid_on, "date input"),
            Cell(_serial(line.until), "date", f'=IF(D{r}="",{dated},D{r})'),
            Cell(line.days, "count", f"=MAX(0,E{r}-C{r})"),
            Cell(line.tbill_rate, "percent input"),
            Cell("yes" if line.waived else "no", "right input"),
            Cell(line.unpaid_php, "pesos", f'=IF(AND(D{r}="",C{r}<={dated}),ROUND(B{r},2),0)'),
            Cell(line.interest_php, "pesos", f'=IF(H{r}="yes",0,ROUND(B{r}*(G{r}+{spread})*F{r}/{day_count},2))'),
        )
    total = Cell(working.figures.part_a, "pesos", f"=SUM(I{first}:J{sheet.next_row - 1})")
    return {"a": f"'Part A'!J{sheet.add('Part A', *[None] * (len(heads) - 1), total, style='total')}"}


def _serial(day: date) -> int:
    """A formula's stored result must be a number, and spreadsheets count days from this one."""
    return (day - date(1899, 12, 30)).days
