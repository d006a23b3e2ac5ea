"""The rate schedule of each class and the typical bills, with their numbers."""

from collections.abc import Iterator
from decimal import Decimal

from calc.du.customer_bills import Bill, DiscountLine, TypicalBill, discounted_parts
from calc.du.inputs.tariffs import Customer
from calc.du.rate_schedule import ClassSchedule, Price
from calc.du.rows import RateReport
from talaan.workings.du.names import label, of, optional_cell
from talaan.workings.figures import percent, quantity, rate
from talaan.workings.steps import Figure, Step, Style, Working, cell_in

_DISCOUNTS = {"lifeline": "Lifeline discount", "senior": "Senior citizen discount"}
_USED = {"per_kwh": "{used_kwh}*", "per_kw": "{used_kw}*", "per_month": ""}


def price_name(price: Price) -> str:
    """Give what a bill calls a charge."""
    if not price.account:
        return price.name
    return price.account.class_ if price.component == "other" else label(price.account._replace(class_=""))


def customer_name(customer: Customer) -> str:
    """Describe a typical customer, such as "Residential, 200 kWh"."""
    parts = [customer.class_[:1].upper() + customer.class_[1:], f"{quantity(customer.kwh)} kWh"]
    if customer.kw:
        parts.append(f"{quantity(customer.kw)} kW")
    for name, share in (("lifeline", customer.lifeline_discount), ("senior", customer.senior_discount)):
        if share:
            parts.append(f"{name} {(share * 100).normalize():f}%")
    return ", ".join(parts)


def workings(report: RateReport) -> Iterator[Working]:
    """Give each class's schedule, and then each typical bill."""
    for schedule in report.schedules:
        yield _schedule(schedule, report)
    for each in report.bills:
        yield _bill(each, report)


def _row(class_: str, price: Price) -> str:
    return f"{class_.casefold()}/{price.account.key if price.account else price.name}"


def _schedule(schedule: ClassSchedule, report: RateReport) -> Working:
    by_kw, steps = {each.account.key for each in report.rates if each.unit == "kW"}, []
    for price in schedule.prices:
        live = of(price.account, "to_bill") if price.account else ""
        is_by_kw = price.account is not None and price.account.key in by_kw
        cells = [
            optional_cell(price.per_kwh, "exact_rate", "per_kwh", "" if is_by_kw else live),
            optional_cell(price.per_kw, "exact_rate", "per_kw", live if is_by_kw else ""),
            optional_cell(price.per_month, "exact_quantity", "per_month"),
            optional_cell(price.vat, "exact_percent", "vat"),
            Figure("no" if price.kind == "other" else "yes"),
        ]
        steps.append(Step(price_name(price), source=price.at, key=_row(schedule.class_, price), cells=cells))
    styles: dict[str, Style] = {"per_kwh": "exact_rate", "per_kw": "exact_rate", "per_month": "exact_quantity"}
    totals = [
        optional_cell(schedule.total(part), style, "", f"SUM({{all[{part}]}})" if steps else "")
        for part, style in styles.items()
    ]
    steps.append(Step("All charges, before VAT", total=True, cells=[*totals, Figure(None), Figure(None)]))
    headings = ("Charge", "₱/kWh", "₱/kW", "₱ a month", "VAT", "Discounted")
    return Working(f"Rate schedule for {report.billing_month.label}: {schedule.class_}", steps, "Art. 2", headings)


def _bill(typical: TypicalBill, report: RateReport) -> Working:
    customer, bill = typical.customer, typical.bill
    before = _totals_by_line(typical.before) if typical.before else {}
    used = ("Energy used, kWh", customer.kwh, "used_kwh"), ("Billing demand, kW", customer.demand_kw, "used_kw")
    steps = [
        Step(name, cells=[Figure(value, "quantity", key), *[Figure(None)] * 3], workbook_only=True)
        for name, value, key in used
    ]
    lines = []
    for line in bill.charges:
        row = _row(customer.class_, line.price)
        amount = "+".join(times + cell_in(row, part) for part, times in _USED.items())
        lines.append((price_name(line.price), line.amount_php, amount, line.vat_php, "{charge}*" + cell_in(row, "vat")))
    for each in bill.discounts:
        amount, vat = (_discount_formula(each, typical, taxed) for taxed in (False, True))
        lines.append((_DISCOUNTS[each.kind], each.amount_php, amount, each.vat_php, vat))
    for name, amount_php, amount, vat_php, vat in lines:
        cells = [
            Figure(amount_php, "pesos", "charge", f"ROUND({amount},2)"),
            Figure(vat_php, "pesos", "tax", f"ROUND({vat},2)"),
            Figure(amount_php + vat_php, "pesos", "with_tax", "{charge}+{tax}"),
            Figure(before.pop(name, None), "pesos"),
        ]
        steps.append(Step(name, cells=cells))
    steps += [Step(name, cells=[*[Figure(None)] * 3, Figure(php, "pesos")]) for name, php in before.items()]
    sums = zip((bill.amount_php, bill.vat_php, bill.total_php), ("charge", "tax", "with_tax"), strict=True)
    totals = [Figure(php, "pesos", formula=f"SUM({{all[{key}]}})" if lines else "") for php, key in sums]
    totals.append(Figure(typical.before.total_php if typical.before else None, "pesos"))
    steps.append(Step("Total", total=True, cells=totals))
    note = ""
    if len(bill.discounts) > 1:
        note = f"The senior discount is {percent(bill.discounts[1].share)}, after the lifeline discount."
    title = f"Typical bill for {report.billing_month.label}: {customer_name(customer)}"
    headings = ("Charge", "Amount, ₱", "VAT, ₱", "With VAT, ₱", f"{report.month.label}, ₱")
    return Working(title, steps, "Art. 2", headings, note=note).without_empty_columns()


def _totals_by_line(bill: Bill) -> dict[str, Decimal]:
    totals = {price_name(line.price): line.amount_php + line.vat_php for line in bill.charges}
    return totals | {_DISCOUNTS[line.kind]: line.amount_php + line.vat_php for line in bill.discounts}


def _discount_formula(discount: DiscountLine, typical: TypicalBill, taxed: bool) -> str:
    terms = []
    for line in typical.bill.charges:
        row = _row(typical.customer.class_, line.price)
        for part in discounted_parts(discount.kind, line.price):
            terms.append(_USED[part] + cell_in(row, part) + ("*" + cell_in(row, "vat") if taxed else ""))
    return f"-{discount.share}*({'+'.join(terms) or 0})"


def derived_rates(report: RateReport) -> Iterator[Working]:
    """Give the charges behind each TRate that the month's file left out."""
    for schedule in {each.schedule.class_.casefold(): each.schedule for each in report.derived_rates}.values():
        terms = [
            f"{price_name(price)} {rate(price.per_kwh)}"
            for price in schedule.prices
            if price.kind != "other" and price.per_kwh
        ]
        step = Step(" + ".join(terms), schedule.discounted_php_per_kwh, "₱/kWh", symbol="TRate")
        yield Working(
            f"The rates of {report.month.label} that were discounted: {schedule.class_}", [step], "Formulas 4 and 5"
        )
