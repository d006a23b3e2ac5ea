"""A statement's form and its schedules."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from string import ascii_uppercase

from calc.amounts import KWH_PER_MWH
from calc.fit_soa.form import captions
from calc.fit_soa.rows import Working as Worked
from calc.fit_soa.settlement import Classified, Tally
from calc.series import Coverage
from calc.wording import counted
from talaan.workings.fit_soa.overdue import ITEM, overdue, sum_of
from talaan.workings.steps import Figure, Step, Style, Working, cell_in

# The workbook's two long sheets, which the formulas below add up. Each meter has a column, from B.
METER_SHEET, SETTLEMENT_SHEET = "Meter hours", "Settlement"
_DAY, _MQ, _TA, _CLASS = (f"{SETTLEMENT_SHEET}!{column}:{column}" for column in "BCDE")
_COLUMNS = [first + second for first in ("", *ascii_uppercase) for second in ascii_uppercase]

STYLES: dict[str, Style] = {"kWh": "exact_quantity", "₱/kWh": "exact_rate"}


def form(worked: Worked, rate_at: str = "") -> Working:
    """Give the lines of TransCo's form, in its order. Their formulas name figures of `schedules`."""
    named, regime = captions(worked), worked.payment_item

    def line(name: str, formula: str, how: str = "", source: str = "") -> Step:
        caption, value = named[name], getattr(worked.figures, name)
        label, unit = f"{caption.line}. {caption.label}{how and f' ({how})'}", caption.unit.replace("PHP", "₱")
        total, style = caption.line.isupper(), STYLES.get(unit)
        return Step(label, value, unit, _item(caption.item), source, name, formula, style, total=total)

    def part_c(letter: str, label: str, amount_php: Decimal) -> Step:
        formula = f"{{all_{letter}}}"
        return Step(f"{letter}. {label}", amount_php, "₱", _item(regime), key=letter, formula=formula)

    rate = worked.cost_recovery_rate
    if rate is None:
        acrr = Step("g. WESM: ACRR from the market operator", worked.figures.acrr, "₱", _item("4"), formula="{g}")
    else:
        label = "h. Non-WESM: Applicable Cost Recovery Rate"
        acrr = Step(label, rate, "₱/kWh", _item("7"), formula="{h}", style="exact_rate")
    steps = [
        line(
            "part_a",
            sum_of(key for key, used in (("{by_hand}", worked.arrears), ("{all_outstanding}", worked.account)) if used),
        ),
        *_part_a(worked),
        line("part_b", "{fit_revenue}"),
        line("fit_revenue", "ROUND({generation_kwh}*{fit_rate},2)", "e × f"),
        line("generation_kwh", "{e}"),
        line("fit_rate", "", source=rate_at),
        line("acrr", "{g}", "" if rate is None else "e × h"),
        acrr,
        line("fit_differential", "{fit_revenue}-{acrr}", "1 − 2"),
        line("part_c", "{i}+{j}"),
        part_c("i", "Market Fees", worked.market_fees_php),
        part_c("j", "Others", worked.others_php),
        line("total_due", "ROUND({part_a}+{part_b}+{part_c},2)", "A + B + C"),
    ]
    return Working("Statement of Account", steps)


def _part_a(worked: Worked) -> Iterator[Step]:
    if not (worked.arrears or worked.account):
        return
    interest = ["{all_interest_by_hand}"] if worked.arrears else []
    for balance in worked.account:
        own, outstanding = (cell_in(balance.period, key) for key in ("interest", "outstanding"))
        interest.append(f"MAX(0,MIN({own},{outstanding}))")
    unpaid_php = worked.figures.part_a - worked.interest_php
    yield Step("Unpaid balance", unpaid_php, "₱", ITEM, formula="{part_a}-{interest_due}")
    yield Step("Interest", worked.interest_php, "₱", ITEM, key="interest_due", formula=sum_of(interest))


def schedules(worked: Worked, dated: date, *, daily: bool = True) -> dict[str, list[Working]]:
    """Give the schedules behind the form, by the workbook sheet that holds them."""
    days = [_daily(worked.settlement)] if worked.settlement and daily else []
    return {
        "Generation": [_generation(worked)],
        "ACRR": [
            *days,
            Working("Schedule 2. Actual Cost Recovery Revenue (ACRR)", list(_acrr(worked)), _item(worked.acrr_item)),
        ],
        "Part C": [_part_c(worked)],
        "Part A": overdue(worked, dated),
    }


def _item(item: str) -> str:
    return f"FIT SOA item {item}"


def _kwh(label: str, kwh: Decimal | None, key: str, formula: str = "", source: str = "", total: bool = False) -> Step:
    value = "not given" if kwh is None else kwh
    return Step(label, value, "kWh", "", source, key, formula, "exact_quantity", total=total)


def _covered(coverage: Coverage) -> str:
    said = f"{counted(coverage.counted, 'interval')} of {coverage.minutes} minutes, "
    said += f"{coverage.missing:,} missing" if coverage.missing else "none missing"
    return said + (f", {coverage.outside:,} outside the period left out" if coverage.outside else "")


def _generation(worked: Worked) -> Working:
    generation, steps = worked.generation, []
    for count, meter in enumerate(generation.meters, 1):
        label = f"{f'Meter {meter.seil}'.strip()} ({_covered(meter.coverage)})"
        column = _COLUMNS[count]
        formula = f"SUM('{METER_SHEET}'!{column}:{column})"
        steps.append(_kwh(label, meter.delivered_kwh, "meter", formula, meter.coverage.at))
    steps.append(
        _kwh("Record of Meter Reading", generation.metered_kwh, "metered", "SUM({all[meter]})" if steps else "")
    )
    other, formula = "host utility's report", ""
    if worked.cost_recovery_rate is None:
        other = "WESM Bill"
        if generation.billed_kwh is not None:
            steps.append(Step(other, generation.billed_kwh / KWH_PER_MWH, "MWh", key="mwh", workbook_only=True))
            formula = f"{{mwh}}*{KWH_PER_MWH}"
    steps.append(_kwh(f"Energy in the {other}", generation.billed_kwh, "billed", formula, generation.billed_at))
    if generation.difference_kwh is not None:
        how_far = "more than" if generation.beyond_rounding else "within"
        label = f"Difference ({how_far} the {generation.allowed_kwh} kWh that rounding allows)"
        steps.append(_kwh(label, generation.difference_kwh, "", "{metered}-{billed}"))
    basis, formula = ("meter", "{metered}") if generation.basis == "meter" else (other, "{billed}")
    steps.append(_kwh(f"Line e, from the {basis}", generation.kwh, "e", formula, total=True))
    cited = generation.meter_prevails
    note = f"The meter prevails by this explanation or certificate: {cited}" if cited else ""
    return Working("Schedule 1. Generation", steps, _item("1"), note=note)


def _daily(settlement: Classified) -> Working:
    def cells(tally: Tally, keys: tuple[str, ...], formulas: tuple[str, ...]) -> list[Figure]:
        values = (tally.mq_mwh, tally.purchases_php, tally.sales_php)
        styles: tuple[Style, ...] = ("mwh", "pesos", "pesos")
        return list(map(Figure, values, styles, keys, formulas))

    steps, keys = [], ("mq", "bought", "sold")
    for day, tally in settlement.days:
        on_the_day = f"{_DAY},DATE({day.year},{day.month},{day.day})"
        amounts = (f'SUMIFS({_TA},{on_the_day},{_CLASS},"{class_}")' for class_ in ("Purchases", "Sales"))
        steps.append(
            Step(Figure(day, "date").shown, cells=cells(tally, keys, (f"SUMIFS({_MQ},{on_the_day})", *amounts)))
        )
    sums = tuple(f"SUM({{all[{key}]}})" for key in keys)
    steps.append(Step("Total", cells=cells(settlement.total, ("", "all_bought", "all_sold"), sums), total=True))
    netted = ", after netting each resource's shorter intervals into hours" if settlement.by == "hour" else ""
    return Working(
        "Sales and Purchases by day",
        steps,
        _item("4"),
        headings=("Trading day", "Net MQ, MWh", "Purchases, ₱", "Sales, ₱"),
        note=f"Classified by {settlement.by}{netted}. An {settlement.by} with a metered quantity (MQ) of zero or more "
        "is under Sales, and one with a negative MQ is under Purchases, whatever the sign of its amount. That puts "
        f"{settlement.total.sales_count:,} under Sales and {settlement.total.purchases_count:,} under Purchases.",
    )


def _acrr(worked: Worked) -> Iterator[Step]:
    figures, settlement = worked.figures, worked.settlement
    if worked.cost_recovery_rate is not None:
        yield _kwh("Line e", figures.generation_kwh, "", "{e}")
        at: str = worked.generation.billed_at
        label = "Line h, from the host utility's report"
        yield Step(label, worked.cost_recovery_rate, "₱/kWh", source=at, key="h", style="exact_rate")
        yield Step("ACRR (e × h)", figures.acrr, "₱", key="g", formula="ROUND({e}*{h},2)", total=True)
        return
    resources = settlement.resources if settlement else ()
    for resource in resources:
        name, tally = f"Resource {resource.name}" if resource.name else "Settlement data", resource.tally
        shares = (
            f"; Sales {Figure(tally.sales_php, 'pesos').shown}, Purchases {Figure(tally.purchases_php, 'pesos').shown}"
        )
        yield Step(
            f"{name}: {_covered(resource.coverage)}{shares if len(resources) > 1 else ''}", source=resource.coverage.at
        )
    at = resources[0].coverage.at if len(resources) == 1 else ""
    yield Step(
        "Purchases (not part of the ACRR)", figures.purchases, "₱", _item("4"), at, "purchases", "ROUND({all_bought},2)"
    )
    yield Step("Sales", figures.sales, "₱", _item("4"), at, "term", "ROUND({all_sold},2)")
    for entry in worked.trading_adjustments:
        yield Step(f"Trading adjustment: {entry.name}", entry.amount_php, "₱", source=entry.at, key="term")
    yield Step(
        "Line g: Sales plus trading adjustments", figures.acrr, "₱", key="g", formula="SUM({all[term]})", total=True
    )


def _part_c(worked: Worked) -> Working:
    formulas = {"acrr": "-{g}", "purchases": "{purchases}"}
    steps = [
        Step(
            f"{entry.line}. {entry.name}", entry.amount_php, "₱", "", entry.at, entry.line, formulas.get(entry.kind, "")
        )
        for entry in worked.part_c
    ]
    for letter, amount_php in (("i", worked.market_fees_php), ("j", worked.others_php)):
        formula = f"SUM({{all[{letter}]}})" if any(entry.line == letter for entry in worked.part_c) else "0"
        steps.append(Step(f"Line {letter}", amount_php, "₱", key=f"all_{letter}", formula=formula, workbook_only=True))
    label = "Part C" if worked.part_c else "Part C: no adjustments"
    steps.append(Step(label, worked.figures.part_c, "₱", formula="{all_i}+{all_j}", total=True))
    return Working("Schedule 3. Part C, line by line", steps, _item(worked.payment_item))
