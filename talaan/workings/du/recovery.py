"""Formulas 7 to 12 with their numbers."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

from calc.amounts import ZERO
from calc.du.accounts import GENERATION, Account
from calc.du.inputs.sections import Generation
from calc.du.loss_year import LossYear
from calc.du.named_figures import is_percent
from calc.du.recovery import Booking, Sales
from calc.du.rows import ChangedFigure, Entry, RateReport
from calc.du.terms import GenerationTerms
from talaan.workings.du.names import label, of, of_class, optional, optional_cell, recovery_formula
from talaan.workings.figures import pesos, words
from talaan.workings.steps import Figure, Step, Style, Working

_php = partial(Step, unit="₱")


def workings(report: RateReport) -> Iterator[Working]:
    """Give the month's allowable costs, its revenue and its balances."""
    filed, terms = report.filed, report.working
    if (report.entries or report.sales) and filed.generation and terms.generation:
        yield _allowable_generation(report, filed.generation, terms.generation)
    if report.loss_year:
        yield _loss_year(report, report.loss_year)
    yield _billed(report)
    yield from _restated(report)
    entered = [
        _php(f"{label(row.account)}: {row.reason}", row.amount, source=row.at) for row in filed.balance_adjustments
    ]
    yield Working("Entries made straight to the balances", entered, "Art. 4 §1")
    yield _balances(report)
    yield _confirmed(report)


def sales_formula(sales: Sales) -> str:
    """Give the formula for the quantity that an account's rate is billed on."""
    account = sales.account
    if account == GENERATION:
        return "{S_GOUR}-{TOU}"
    if account.component not in ("transmission", "system_loss"):
        return of(account, "bearing")
    return of_class(account.class_, "class_kwh" if sales.unit == "kWh" else "billing_kw") if account.class_ else "{S}"


def _allowable_generation(report: RateReport, given: Generation, terms: GenerationTerms) -> Working:
    timed, sold = given.time_of_use, "{S}-{contestable}" if report.filed.classes else ""
    cost = _php("TGC and any de-loading payments", terms.allowed_cost_php, key="TGC_GOUR", symbol="TGC_{GOUR}")
    sales = Step("Sales to captive customers", report.filed.captive_sales_kwh, "kWh", key="S_GOUR", symbol="S_{GOUR}")
    steps = [
        optional("De-loading payments", given.deloading_cost, "₱", "deloading", given.at),
        replace(cost, formula="{TGC}+{deloading}"),
        replace(sales, formula=sold),
        optional("Of which at time-of-use rates", timed.kwh if timed else ZERO, "kWh", "TOU", given.at),
        optional("Their revenue", timed.revenue if timed else ZERO, "₱", "TOU_rev", given.at, "TOU_{rev}"),
    ]
    booking = next((entry.booking for entry in report.entries if entry.account == GENERATION), None)
    if booking:
        formula = "ROUND({TGC_GOUR}/{kWh_GR}*{S_GOUR},2)"
        total = _php("Allowable generation cost", booking.allowable_php, key="AGC", formula=formula, symbol="AGC")
        steps.append(replace(total, total=True))
    else:
        steps = [replace(step, workbook_only=True) for step in steps]
    return Working("Allowable generation cost", steps, "Formula 7", rule="AGC = TGC_{GOUR} ÷ kWh_{GR} × S_{GOUR}")


def _loss_year(report: RateReport, year: LossYear) -> Working:
    before = report.loss_year_before
    terms = (
        ("TGC_{Y}", "Generation cost", "₱", "TGC_GOUR"),
        ("kWh_{GOUR}", "Input for generation", "kWh", "kWh_GR"),
        ("PTC_{Y}", "Net transmission cost", "₱", "PTC"),
        ("kWh_{TOUR}", "Input for transmission", "kWh", "kWh_TR"),
        ("S_{Y}", "Sales", "kWh", "S"),
    )
    steps = []
    for (symbol, text, unit, key), was, now in zip(terms, before.sums, year.sums, strict=True):
        style = Step(text, unit=unit).figure.style
        cells = [Figure(was, style, "before"), Figure(now, style, f"{key}_Y", f"{{before}}+{{{key}}}")]
        steps.append(Step(text, unit=unit, symbol=symbol, cells=cells))
    formula = "ROUND(({TGC_GOUR_Y}/{kWh_GR_Y}+{PTC_Y}/{kWh_TR_Y})*{U}*{S_Y},2)"
    cells = [Figure(before.allowable_php, "pesos", "before"), Figure(year.allowable_php, "pesos", "ASLC_Y", formula)]
    steps.append(_php("Allowable system loss cost", symbol="ASLC_{Y}", cells=cells))
    steps.append(_php("Booked this month", report.loss_change_php, key="ASLC", formula="{ASLC_Y}-{before}", total=True))
    return Working(
        f"Allowable system loss cost, {report.month.year} so far",
        steps,
        "Formula 10",
        ("Term", "Before", "With this month"),
        "ASLC_{Y} = (TGC_{Y} ÷ kWh_{GOUR} + PTC_{Y} ÷ kWh_{TOUR}) × U × S_{Y}",
    )


def _billed(report: RateReport) -> Working:
    steps, notes = [], []
    if report.billed_less_computed and not any(report.billed_less_computed.values()):
        notes.append("No billed rate differs from the computed one.")
    for booking in filter(None, (entry.booking for entry in report.entries)):
        sales, account = booking.sales, booking.sales.account
        difference = report.billed_less_computed.get(account.key)
        other = {"generation": "+{TOU_rev}", "transmission": "+" + of(account, "fixed")}.get(account.component, "")
        revenue = "" if booking.amount_given else f"ROUND({{billed_rate}}*{{sold}}{other},2)"
        cells = [
            Figure(None if difference is None else report.in_force[account.key].revenue_rate, "rate", "computed"),
            Figure(booking.rate, "rate", "billed_rate"),
            optional_cell(difference, "rate", "", "" if difference is None else "{billed_rate}-{computed}"),
            Figure(sales.quantity, "quantity", "sold", sales_formula(sales)),
            Figure(booking.billed_php, "pesos", "revenue", revenue),
        ]
        steps.append(Step(label(account), unit=f"₱/{sales.unit}", source=booking.at, key=account.key, cells=cells))
        if booking.amount_given:
            notes.append(f"{label(account)}: the revenue is the amount really billed.")
        elif sales.other_revenue_php:
            origin = "time-of-use sales" if sales.unit == "kWh" else "its fixed rate"
            notes.append(f"{label(account)}: the revenue includes ₱{pesos(sales.other_revenue_php)} from {origin}.")
    return Working(
        f"Billed against computed rates, {report.month.label}",
        steps,
        "Art. 4 §1",
        ("Rate", "Computed", "Billed", "Difference", "Sales", "Revenue, ₱"),
        "Revenue (GRR, TRR_{N}, ASLR or TS) = the rate billed × sales, without adjustments for prior periods",
        " ".join(notes),
    ).without_empty_columns()


def _restated(report: RateReport) -> Iterator[Working]:
    for each in report.restated:
        steps = [
            Step(_changed_name(change), source=each.at, cells=_before_and_after(change)) for change in each.changes
        ]
        yield Working(
            f"{each.month.label} restated: the figures", steps, "Art. 4 §1", ("Figure", "Before", "After", "Change")
        )
        steps = []
        for change in each.differences:
            before_php = each.allowable_before_php.get(change.account.key)
            amounts = (before_php, None if before_php is None else before_php + change.allowable_php, *change[1:])
            steps.append(Step(label(change.account), source=each.at, cells=[Figure(php, "pesos") for php in amounts]))
        yield Working(
            f"{each.month.label} restated: the recovery",
            steps or [Step("No change in recovery", source=each.at)],
            "Art. 4 §1",
            (
                "Component",
                "Allowable before, ₱",
                "Allowable after, ₱",
                "Change in it, ₱",
                "Change in billed, ₱",
                "Change in balance, ₱",
            ),
            note=f"Reason: {each.reason.rstrip('.')}. The difference is booked this month, and the rates billed stand.",
        ).without_empty_columns()


def _changed_name(change: ChangedFigure) -> str:
    key = change.key.replace("_", " ").replace("kwh", "kWh").replace("kw", "kW")
    row = change.row if change.section in ("source", "class") else f"{words(change.section)} {change.row}".strip()
    return f"{row}: {key}"


def _before_and_after(change: ChangedFigure) -> list[Figure]:
    style: Style = "exact_percent" if is_percent(change[:3]) else "exact_quantity"
    difference = (change.after or ZERO) - (change.before or ZERO)
    return [Figure("none" if value is None else value, style) for value in (change.before, change.after, difference)]


def _balances(report: RateReport) -> Working:
    monitored = [_balance(report, entry) for entry in report.entries if entry.account.monitored]
    others = [_balance(report, entry) for entry in report.entries if not entry.account.monitored]
    if monitored:
        totals = [
            Figure(
                sum((cell.value for cell in column if isinstance(cell.value, Decimal)), ZERO),
                "pesos",
                f"total_{column[0].key}",
                f"ROUND(SUM({{all[{column[0].key}]}}),2)",
                all(cell.workbook_only for cell in column),
            )
            for column in zip(*(step.cells for step in monitored), strict=True)
        ]
        monitored.append(Step("Total for Article 5", total=True, cells=totals))
    return Working(
        f"Over- and under-recovery, {report.month.label}",
        monitored + others,
        "Formulas 7 to 12",
        ("Component", "Opening, ₱", "Allowable, ₱", "Billed, ₱", "Restated, ₱", "Entries, ₱", "Balance, ₱"),
        "Balance = opening + allowable (AGC, ATC_{N}, ASLC or TD) − billed + any restatements and entries, "
        "where ATC_{N} = PTC ÷ kWh_{TR} × all sales × CP_{N}",
        "A positive balance is an under-recovery, still to collect. One in brackets is an over-recovery, owed to "
        "customers.",
    )


def _balance(report: RateReport, entry: Entry) -> Step:
    account, booking = entry.account, entry.booking
    keys = ("opening", "allowable", "billed", "restated", "entered", "balance")
    # Other charges stay out of the columns that Article 5 adds up.
    opening, allowable, billed, restated, entered, balance = (
        key if account.monitored else f"{key}_other" for key in keys
    )
    formula = f"ROUND({{{opening}}}+{{{allowable}}}-{{{billed}}}+{{{restated}}}+{{{entered}}},2)"
    cells = [
        Figure(entry.opening_php, "pesos", opening),
        Figure(booking.allowable_php if booking else ZERO, "pesos", allowable, _allowable_formula(report, booking)),
        Figure(booking.billed_php if booking else ZERO, "pesos", billed, of(account, "revenue") if booking else ""),
        optional_cell(entry.restated_php, "pesos", restated),
        optional_cell(entry.adjusted_php, "pesos", entered),
        Figure(entry.balance_php, "pesos", balance, formula),
    ]
    name = f"{label(account)} ({recovery_formula(account, booking.sales.unit if booking else 'kWh')})"
    return Step(name, source=booking.at if booking else "", key=account.key, cells=cells)


def _allowable_formula(report: RateReport, booking: Booking | None) -> str:
    if not booking:
        return ""
    account = booking.sales.account
    match account.component:
        case "generation":
            return "{AGC}"
        case "transmission":
            return f"ROUND({{PTC}}/{{kWh_TR}}*{{S}}*{of(account, 'CP')},2)"
        case "system_loss":
            return _share_of_loss(report, account) if account.class_ else "{ASLC}"
    return f"ROUND({of(account, 'given')},2)"


def _share_of_loss(report: RateReport, account: Account) -> str:
    """Give a class's part of the month's system loss cost, rounded as `share_among_classes` rounds it."""
    booked = [entry.account for entry in report.entries if entry.booking and entry.account.component == "system_loss"]
    booked.sort(key=lambda each: each.key)
    weights = [f"ABS(({{AGR}}+{of(each, 'ATR_N')})*{of(each, 'U_N')})*{of(each, 'sold')}" for each in booked]
    place, whole = booked.index(account), "+".join(weights)
    up_to, before = (f"ROUND({{ASLC}}*({'+'.join(weights[:end]) or 0})/({whole}),2)" for end in (place + 1, place))
    return f"{up_to}-{before}"


def _confirmed(report: RateReport) -> Working:
    given = {row.account.key: row.at for row in report.filed.confirmed_balances}
    steps = []
    for entry in report.entries:
        cells = [
            Figure(entry.confirmed_opening_php, "pesos", "e_opening"),
            Figure(entry.confirmed_billed_php, "pesos", "e_billed"),
            Figure(entry.confirmed_php, "pesos", formula="{e_opening}-{e_billed}"),
        ]
        if entry.confirmed_opening_php:
            steps.append(Step(label(entry.account), source=given.get(entry.account.key, ""), cells=cells))
    return Working(
        "Balances confirmed earlier (the e-terms)",
        steps,
        "Formulas 7 to 12",
        ("Component", "Opening, ₱", "Billed this month, ₱", "Left, ₱"),
        note="They enter the triennial review, and have no part in the bands, the fund or Formula 15 (Art. 6 §1(d)).",
    )
