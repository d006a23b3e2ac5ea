"""The adjustments that no source file gives: rate instalments, and lines for a person to judge (items 2, 5 and 6)."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from calc.amounts import ZERO, centavos
from calc.facilities import Facility, FitRate
from calc.fit_soa.checks.context import php
from calc.fit_soa.history import rate_adjustments
from calc.fit_soa.rates import Adjustment, rate_in_force
from calc.fit_soa.review.findings import Check, Finding, Review, Subject
from calc.fit_soa.review.sources import agrees, most_kwh, settled_kwh
from calc.fit_soa.review.submission import Books, Submission
from calc.fit_soa.rows import Entry
from calc.fit_soa.statement import due_on
from calc.fit_soa.thresholds import FitThresholds
from calc.periods import Period
from calc.roster import Roster
from calc.wording import listed

RATE_ARREARS = re.compile(r"instal|rate (?:adj|diff|arrears)|retro", re.IGNORECASE)  # in the developer's own words
_COUNT = re.compile(r"\b(\d{1,3}) of (\d{1,3})\b")
_STATION_USE = Decimal("0.02")  # a share of the energy by which a settlement may fall short without a word


def check_adjustments(
    review: Review, subject: Subject, plant: Facility | None, own: Roster, books: Books | None
) -> Decimal:
    """Add the findings on Part C's own lines, and give by how much they overstate it."""
    lines = [entry for entry in subject.working.part_c if entry.kind == "other" or entry.is_carried]
    instalments = [
        entry
        for entry in lines
        if entry.kind == "instalment" or (entry.kind == "other" and RATE_ARREARS.search(entry.name))
    ]
    before = len(review.findings)
    judged = _check_instalments(review, subject, instalments, plant, own, books)
    for entry in lines:
        if entry.amount_php and not (judged and entry in instalments):
            review.leave(Check.PART_C, "nothing that Talaan can read explains some of them")
            review.take_on_word(subject.working.payment_item, f"Part C: {entry.name}", entry.amount_php)
    return sum((each.effect_php or ZERO for each in review.findings[before:]), ZERO)


def _check_instalments(
    review: Review, subject: Subject, lines: Sequence[Entry], plant: Facility | None, own: Roster, books: Books | None
) -> bool:
    """Item 2 allows an approved adjustment of the rate. Tell whether the lines could be judged."""
    claimed_php = sum((entry.amount_php for entry in lines), ZERO)
    finding = partial(
        Finding, check=Check.PART_C, item="2", at=lines[0].at if lines else subject.working.generation.billed_at
    )
    differs = partial(finding, code="instalment-differs", claimed=claimed_php, unit="PHP")
    impossible = partial(finding, code="instalment-impossible")
    for entry in lines:
        if (count := _COUNT.search(entry.name)) and int(count[1]) > int(count[2]):
            text = "Part C bills an instalment after the last one"
            review.findings.append(
                impossible(text=text, claimed=count[0], recomputed="none", effect_php=entry.amount_php)
            )
            return len(lines) == 1
    rates = own.fit_rates(plant.id) if plant else []
    due = {rate: periods for rate in rates if (periods := _instalments_due(rate, subject, books))}
    if not due:
        scheduled = any(rate.first_instalment for rate in rates) or any(each.kind == "instalment" for each in lines)
        if not (claimed_php and rates and scheduled):
            return False
        text = f"Part C bills arrears of a rate adjustment, but no instalment is approved for {subject.period.label}"
        review.findings.append(differs(text=text, recomputed=centavos(ZERO), effect_php=claimed_php))
        return True
    adjustments = rate_adjustments(books.run, subject.facility, subject.issued_on) if books else []
    known = [each for each in adjustments if each.rate in due and _is_whole(each, rates, subject, books)]
    if len(known) == len(due):
        due_php = sum((each.instalments[period] for each in known for period in due[each.rate]), ZERO)
        own_php = sum((each.instalments.get(subject.period, ZERO) for each in known), ZERO)
        if claimed_php not in (due_php, own_php):  # catching up is allowed, and not required
            said = "; ".join(_described(each, due[each.rate]) for each in known)
            text = f"The instalment of the rate adjustment in Part C differs from ours, which is {said}"
            review.findings.append(differs(text=text, recomputed=due_php, effect_php=claimed_php - due_php))
        return True
    if (most_php := _most_php(due, rates, plant, subject)) is not None and claimed_php > most_php:
        text = "The instalment of the rate adjustment is more than the plant could earn by running at full output"
        figures = partial(impossible, claimed=claimed_php, recomputed=most_php, unit="PHP")
        review.findings.append(figures(text=text, effect_php=claimed_php - most_php, estimated=True))
        return True
    if lines:
        review.leave(Check.PART_C, "your register lacks some of the statements that the rate adjustment reprices")
    return False


def _was_billed_before(day: date, period: Period, subject: Subject, books: Books | None) -> bool:
    """A statement of the plant that the register lacks is taken as dated on the day when it was due."""
    rows = books.statements(period, subject.facility) if books else []
    return max((row.issued_on for row in rows), default=due_on(period)) < day


def _instalments_due(rate: FitRate, subject: Subject, books: Books | None) -> list[Period]:
    """List the instalments that a statement may bill: its own, and those of statements dated before the approval."""
    first, approved_on = rate.first_instalment, rate.approved_on
    if not first or not approved_on or approved_on > subject.issued_on:
        return []
    start = subject.period
    while start > first and _was_billed_before(approved_on, start.plus(-1), subject, books):
        start = start.plus(-1)
    return [period for period in start.through(subject.period) if 0 <= period.since(first) < (rate.instalments or 1)]


def _is_whole(adjustment: Adjustment, rates: Sequence[FitRate], subject: Subject, books: Books | None) -> bool:
    """Tell whether the register has the approved generation of every period that the rate reprices."""
    periods = [line.old.period for line in adjustment.lines if line.old.rate]
    if not periods or periods != adjustment.rate.from_.through(periods[-1]):
        return False
    following, approved_on = periods[-1].plus(1), adjustment.approved_on
    at_this_rate = following < subject.period and rate_in_force(rates, following, approved_on) == adjustment.rate
    return not (at_this_rate and _was_billed_before(approved_on, following, subject, books))


def _described(adjustment: Adjustment, periods: Sequence[Period]) -> str:
    numbers = [str(number) for number, period in enumerate(adjustment.instalments, 1) if period in periods]
    return (
        f"number {listed(numbers)} of {len(adjustment.instalments)} on arrears of {php(adjustment.arrears_php)} "
        f"from {adjustment.rate.from_.label}"
    )


def _most_php(
    due: Mapping[FitRate, list[Period]], rates: Sequence[FitRate], plant: Facility | None, subject: Subject
) -> Decimal | None:
    """Give the instalments if the plant had run at its capacity in every earlier period that a rate can reprice."""
    most_php = ZERO
    for rate, instalments in due.items():
        others = [each for each in rates if each is not rate]
        first_not_billed = min(subject.period, Period.containing(rate.approved_on or subject.issued_on))
        for period in rate.from_.through(first_not_billed)[:-1]:
            old, kwh = rate_in_force(others, period, period.last_day), most_kwh(plant, period)
            if not old or not kwh:
                return None
            most_php += max(ZERO, rate.rate - old.rate) * kwh * len(instalments) / (rate.instalments or 1)
    return centavos(most_php)


def question_acrr(review: Review, submission: Submission, subject: Subject, thresholds: FitThresholds) -> None:
    """Where the developer receives the ACRR, each peso left out of it is a peso more for TransCo to pay."""
    working, figures = subject.working, subject.working.figures
    if working.acrr_paid_to != "developer":
        return
    settled, kwh = settled_kwh(submission.statement), figures.generation_kwh
    is_found = any(finding.check is Check.SETTLEMENT_ENERGY for finding in review.findings)
    if settled and settled < kwh and not is_found and not agrees(settled, kwh, _STATION_USE):
        review.leave(Check.SETTLEMENT_ENERGY, f"it shows {kwh - settled:,.0f} kWh less than is billed")
        short_php = centavos(figures.sales * (kwh - settled) / settled)
        review.take_on_word("4", "No ACRR is deducted for the energy that the settlement data lacks", short_php)
    elif settled and not is_found and figures.sales < settled * thresholds.lowest_rate:
        review.leave(Check.SETTLEMENT_ENERGY, f"its Sales come to only ₱{figures.sales / settled:.2f} a kWh")
        review.take_on_word("4", "The FIT Differential, at very low market prices", figures.fit_differential)
    if submission.typed and submission.typed.confirmed:
        return  # the reviewer has seen the papers that give the rest
    if working.trading_adjustments and figures.sales - figures.acrr > abs(figures.sales) * thresholds.adjustment_share:
        review.leave(Check.PART_C, "the trading adjustments take an unusually large amount off the ACRR")
        review.take_on_word("5", "Trading adjustments", figures.sales - figures.acrr)
    elif (rate := working.cost_recovery_rate) is not None and rate < thresholds.lowest_rate:
        review.leave(Check.PART_C, f"the cost recovery rate, ₱{rate:f} a kWh, is unusually low")
        if not any(each.item == "1" for each in review.unsupported):
            review.take_on_word("7", "The FIT Differential, at a very low cost recovery rate", figures.fit_differential)
