"""The triennial schedule with its numbers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from calc.du.accounts import Account
from calc.du.recovery import GenerationSums
from calc.du.triennial import AccountReview, AsPrinted, Pooled, Sum, TriennialSchedule
from calc.periods import Month
from talaan.workings.du.names import label, of, recovery_formula
from talaan.workings.figures import pesos
from talaan.workings.steps import Figure, Step, Style, Working, cell_in

_COLUMNS: dict[str, Style] = {"allowable": "pesos", "billed": "pesos", "recovery": "pesos", "sales": "quantity"}


def spans(months: Sequence[Month]) -> str:
    """Name months in order, and a run of them by its ends."""
    runs = [[month for _, month in run] for _, run in groupby(enumerate(months), lambda pair: pair[1].plus(-pair[0]))]
    return ", ".join(run[0].label if len(run) == 1 else f"{run[0].label} to {run[-1].label}" for run in runs)


def by_month(review: AccountReview) -> Working:
    """Give one account's months, with each year's total and the period's."""
    account, steps = review.account, []
    years = [(each.year, each.months, each.total) for each in review.years if each.total]
    for year, months, total in years:
        for month, line in months:
            formulas = {"recovery": f"{{allowable_{year}}}-{{billed_{year}}}"}
            steps.append(Step(month.label, cells=_cells(line, f"_{year}", formulas)))
        sums = {key: f"SUM({{all[{key}_{year}]}})" for key in _COLUMNS}
        steps.append(Step(str(year), key=f"{account.key}/{year}", total=True, cells=_cells(total, "_year", sums)))
    sums = {key: "+".join(cell_in(f"{account.key}/{year}", f"{key}_year") for year, *_ in years) for key in _COLUMNS}
    cells = _cells(review.total, "", sums)
    steps.append(Step("The period", key=account.key, total=True, cells=cells, workbook_only=len(years) == 1))
    notes = [f"Missing: {spans(review.missing)}."] if review.missing else []
    if review.entered_php:
        entered = f"entries of ₱{pesos(review.entered_php)} made straight to the balance"
        notes.append(f"The allowable amounts include {entered} (Art. 6 §6).")
    if review.adjusted_php:
        entered = f"Entries of ₱{pesos(review.adjusted_php)}"
        notes.append(f"{entered} belong to an earlier period, and are not in these totals.")
    headings = ("Month", "Allowable, ₱", "Billed, ₱", "Under or (over), ₱", f"Sales, {review.unit}")
    return Working(
        f"{label(account)}, by month", steps, recovery_formula(account, review.unit), headings, note=" ".join(notes)
    )


def _cells(line: Sum, suffix: str, formulas: dict[str, str]) -> list[Figure]:
    columns = zip(line, _COLUMNS.items(), strict=True)
    return [Figure(value, style, key + suffix, formulas.get(key, "")) for value, (key, style) in columns]


def summary(schedule: TriennialSchedule) -> Iterator[Working]:
    """Give the totals by year, the indicative rates, and Formula 7 as printed."""
    if schedule.reviews:
        yield _by_year(schedule)
        yield _rates(schedule)
    if schedule.pooled:
        generation = schedule.reviews[0]
        yield _period_terms(generation, schedule.pooled.sums)
        yield _three_ways(generation, schedule.pooled, schedule.as_printed)


def _by_year(schedule: TriennialSchedule) -> Working:
    def figure(year: int, php: Decimal | None, key: str, formula: str) -> Figure:
        if php is None:
            return Figure("to come" if year > schedule.month.year else "missing")
        return Figure(php, "pesos", key, formula)

    steps = []
    for review in schedule.reviews:
        cells = [
            figure(
                each.year,
                each.total and each.total.recovery_php,
                f"in_{each.year}",
                cell_in(f"{review.account.key}/{each.year}", "recovery_year"),
            )
            for each in review.years
        ]
        cells.append(Figure(review.total.recovery_php, "pesos", "in_period", of(review.account, "recovery")))
        steps.append(Step(label(review.account), cells=cells))
    cells = [figure(year, php, "", f"SUM({{all[in_{year}]}})") for year, php in schedule.years_php]
    cells.append(Figure(schedule.recovery_php, "pesos", formula="SUM({all[in_period]})"))
    return Working(
        "Over- and under-recovery by year, ₱",
        [*steps, Step("All components", total=True, cells=cells)],
        "Formulas 7 to 12",
        ("Component", *(str(year) for year, _ in schedule.years_php), "The period"),
        note="A positive amount is an under-recovery, to collect. One in brackets is an over-recovery, to refund. "
        "A restated month's difference is in the month that booked it.",
    )


def _rates(schedule: TriennialSchedule) -> Working:
    steps = []
    for review in schedule.reviews:
        account = review.account
        cells = [
            Figure(review.confirmed_php, "pesos", "e_term"),
            Figure(review.claim_php, "pesos", "claim", of(account, "recovery") + "+{e_term}"),
            Figure(review.total.sales, "quantity", "spread_over", of(account, "sales")),
            Figure("no sales")
            if review.rate is None
            else Figure(review.rate, "rate", formula="ROUND({claim}/{spread_over},4)"),
        ]
        name = f"{label(account)} ({recovery_formula(account, review.unit)})"
        steps.append(Step(name, unit=f"₱/{review.unit}", key=account.key, cells=cells))
    return Working(
        "Indicative rates",
        steps,
        "Formulas 7 to 12",
        ("Component", "e-term, ₱", "With the period, ₱", "Sales", "Rate"),
        "Rate = (allowable − billed + e-term) ÷ the sales of the same months",
        "The e-term is what is left of balances that the Commission confirmed earlier. The Commission decides the "
        "amounts, and the sales over which to spread them.",
    )


class _Way(NamedTuple):
    """One way to work Formula 7. `spread_over` names its sales, for a formula."""

    name: str
    allowable: Figure
    revenue: Figure
    claim_php: Decimal
    rate: Decimal | None
    spread_over: str

    def step(self, account: Account) -> Step:
        claim = Figure(self.claim_php, "pesos", "with_e", "{AGC}-{GRR}+" + of(account, "e_term"))
        rate = Figure(self.rate, "rate", formula=f"ROUND({{with_e}}/{self.spread_over},4)")
        return Step(self.name, cells=[self.allowable, self.revenue, claim, rate])


def _period_terms(review: AccountReview, sums: GenerationSums) -> Working:
    entered_php = review.entered_php
    steps = [
        Step("Generation cost of the period", sums.cost_php, "₱", key="TGC", symbol="TGC_{GOUR}"),
        Step("Input for generation", sums.input_kwh, "kWh", key="input", symbol="kWh_{GOUR}"),
        Step("Sales to captive customers", sums.sales_kwh, "kWh", key="S_GOUR", symbol="S_{GOUR}"),
        Step("Entries, which count in AGC", entered_php, "₱", key="entries", workbook_only=not entered_php),
    ]
    return Working("Generation over the whole period", steps, "Formula 7")


def _three_ways(review: AccountReview, pooled: Pooled, printed: AsPrinted | None) -> Working:
    account, sales = review.account, of(review.account, "sales")
    monthly = Figure(review.total.allowable_php, "pesos", "AGC", of(account, "allowable"))
    average = "ROUND({TGC}/{input}*{S_GOUR},2)+{entries}"
    whole = Figure(pooled.allowable_php + review.entered_php, "pesos", "AGC", average)
    billed = Figure(review.total.billed_php, "pesos", "GRR", of(account, "billed"))
    ways = [
        _Way("Month by month, against what was billed", monthly, billed, review.claim_php, review.rate, sales),
        _Way("Pooled, against what was billed", whole, billed, pooled.claim_php, pooled.rate, sales),
    ]
    note = (
        "The other tables use the first row, so that a booked month never changes and a refund already made is not "
        "made again."
    )
    if printed:
        name, at_agr = "As printed: pooled, against AGR × sales", Figure(printed.revenue_php, "pesos", "GRR")
        ways.append(_Way(name, whole, at_agr, printed.claim_php, printed.rate, "{S_GOUR}"))
        if months := spans(printed.months_as_billed):
            note += f" The AGR of {months} is not on record, so the last row takes what was billed then."
    headings = ("", "AGC, ₱", "GRR, ₱", "With the e-term, ₱", "GOUR, ₱/kWh")
    rule = "Pooled, AGC = TGC_{GOUR} ÷ kWh_{GOUR} × S_{GOUR}. As printed, GRR = AGR × S_{non-TOU} + TOU_{rev}"
    return Working("Generation, three ways", [way.step(account) for way in ways], "Formula 7", headings, rule, note)
