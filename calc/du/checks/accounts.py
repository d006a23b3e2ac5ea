"""Missing is not zero: each rate that cannot be worked out, and each account that cannot be booked, is named."""

from collections.abc import Iterator

from calc.du import deferrals
from calc.du.checks.doubts import INPUTS_OF, Doubt, Examined
from calc.du.filing import needed_documents
from calc.du.inputs.figures import Figures
from calc.du.inputs.month import UtilityMonth
from calc.du.inputs.sections import Discounted
from calc.du.month import BookedMonth
from calc.du.named_figures import rows_of
from calc.du.rows import Entry, RateReport
from calc.du.state import UtilityState
from calc.problems import Problem, Source, did_you_mean, error, notice
from calc.wording import counted


def before_booking(filed: UtilityMonth, state: UtilityState) -> list[Problem]:
    """Give the errors with which a month cannot be worked out at all."""
    errors = list(underived_rates(filed, filed.utility))
    for each in deferrals.running(filed, state.deferrals):
        if not getattr(filed, each.component):
            cause = f"the deferral of {each.month} moves {each.component} cost in {filed.month}"
            cause += ", which has no such section"
            at = each.at if each.month == filed.month else filed.at
            errors.append(error(at, cause, f"add `{each.component}`", code="deferral-without-section"))
    return errors


def underived_rates(figures: Figures, utility: str) -> Iterator[Problem]:
    """Name each row of discounts that has no `rate`, and whose rate the tariffs could not give."""
    for _, _, row in rows_of(figures):
        if isinstance(row, Discounted) and row.rate is None:
            yield error(
                row.at,
                "`rate` is missing, and cannot be derived without this class's charges and the rates billed this month",
                f"give `rate`; or list the charges in inputs/tariffs/{utility}.yaml, from this month or earlier, check "
                "its `household_class`, and in a first month give the rates under `billed`",
                code="discounted-rate-missing",
            )


def errors_and_notices(booked: BookedMonth) -> Iterator[Problem]:
    """A balance needs a rate to settle it. It can wait for a section or for sales, but not for a class that is gone."""
    report, assessment = booked.report, booked.assessment
    filed = report.filed
    for key, formula in assessment.formulas.items():
        if key in assessment.sales and key not in assessment.bookings and (before := report.in_force.get(key)):
            cause = (
                f"{formula.account.name} is now billed by the {formula.unit}, but last month's rate was by the "
                f"{before.unit}"
            )
            yield error(formula.at, cause, "give what it was really billed under `billed`", code="class-unit-changed")
    components = {rate.account.component for rate in report.rates}
    for entry in _without_rate(report):
        if entry.account.component in components:
            rows = [
                row
                for row in (*filed.balance_adjustments, *filed.confirmed_balances)
                if row.account.key == entry.account.key
            ]
            key = "balance_adjustments" if entry.balance_php else "confirmed_balances"
            remedy = f"put its figures back, or move the amount to another class with `{key}`"
            if rows:
                remedy = did_you_mean(entry.account.name, [rate.account.name for rate in report.rates], remedy)
            yield error(
                rows[0].at if rows else filed.at, _has_balance(entry, filed), remedy, code="balance-without-class"
            )
    for supply in filed.generation.supplies if filed.generation else ():
        if supply.kwh <= 0 and supply.cost_php:
            cause = f"{supply.name} supplied {supply.kwh:,f} kWh, and its cost still counts"
            yield notice(supply.at, cause, code="cost-without-energy")
    for each in filed.classes:
        if not each.billed_quantity:
            cause = f"{each.name} sold nothing in {filed.month}, so it keeps the rate and the balance that it had"
            yield notice(each.at, cause, code="class-without-sales")
    if filed.documents and (missing := [each for each in needed_documents(filed) if each.is_missing]):
        cause = f"the pack for {filed.month} lacks {counted(len(missing), 'item')} that Art. 3 §3 asks for"
        yield notice(filed.documents[0].at, cause, "the rate report's last page lists them", code="pack-incomplete")


def _without_rate(report: RateReport) -> list[Entry]:
    known = {each.key for each in (*report.filed.accounts(), *(rate.account for rate in report.rates))}
    return [
        each for each in report.entries if each.account.key not in known and (each.balance_php or each.confirmed_php)
    ]


def _has_balance(entry: Entry, filed: UtilityMonth) -> str:
    kind = "balance" if entry.balance_php else "confirmed balance"
    amount_php = entry.balance_php or entry.confirmed_php
    return f"{entry.account.name} has a {kind} of {amount_php:,.2f} but is not in the figures for {filed.month}"


def doubts(month: Examined, booked: BookedMonth) -> Iterator[Doubt]:
    """Name each rate that is not given and each recovery that is not booked."""
    for component, at, cause, remedy in _gaps(booked):
        yield month.doubt(
            at,
            cause,
            remedy,
            code="recovery-not-booked",
            about=("account", component),
            seen=(),
            unless=INPUTS_OF[component],
        )
    for entry in booked.report.entries:
        passed = entry.confirmed_php * entry.confirmed_opening_php < 0
        if passed or entry.confirmed_opening_php * entry.confirmed_billed_php < 0:
            what = (
                f"have passed the confirmed balance of {entry.account.name} by"
                if passed
                else f"add to the confirmed balance of {entry.account.name}, making it"
            )
            yield month.doubt(
                booked.report.filed.at,
                f"adjustments for prior periods {what} {abs(entry.confirmed_php):,.2f}",
                "stop the adjustment or check its sign, or give the new figure under `confirmed_balances`",
                code="confirmed-balance-passed",
                about=("confirmed_balances", entry.account.key),
                seen=(entry.confirmed_php,),
                stake_php=entry.confirmed_php if passed else entry.confirmed_billed_php,
                unless=[("approved_adjustments", entry.account.key), ("class",)],
            )


def _gaps(booked: BookedMonth) -> Iterator[tuple[str, Source, str, str]]:
    report, assessment, before = booked.report, booked.assessment, booked.before
    filed, accounts = report.filed, {each.key for each in report.filed.accounts()}
    if filed.losses and filed.generation and not filed.transmission:
        remedy = "add it; an off-grid utility writes `transmission: {cost: 0}`"
        yield "system_loss", filed.losses.at, "there is no system loss rate without `transmission`", remedy
    if filed.transmission and filed.transmission.cost_php and not filed.classes:
        yield "transmission", filed.transmission.at, "there is no transmission rate without `classes`", "add them"
    for row in filed.billed:
        if row.account.key not in assessment.sales and not (filed.classes and row.account.key in accounts):
            cause = f"no recovery of {row.account.name} is booked, because its cost or its sales are not given"
            yield row.component, row.at, cause, "add its sections, and `classes`"
    is_first = not (before.rates or assessment.bookings or before.balances)  # and so only sets rates
    for key, formula in assessment.formulas.items():
        account = formula.account
        if key not in assessment.sales and key in before.balances:
            cause = f"no recovery of {account.name} is booked without its sales"
            yield account.component, formula.at, cause, "add `classes`"
        elif key in assessment.sales and key not in assessment.bookings and key not in before.rates and not is_first:
            cause = (
                f"{account.name} appears with no rate from last month, so its recovery is not booked for {filed.month}"
            )
            yield account.component, formula.at, cause, "give what it was billed under `billed`"
    components = {rate.account.component for rate in report.rates}
    for entry in _without_rate(report):
        if entry.account.component not in components:
            cause = f"{_has_balance(entry, filed)}, so it has no rate and the amount is carried forward"
            yield entry.account.component, filed.at, cause, "add its sections"
    for key, rate in before.rates.items():
        if key not in {each.account.key for each in report.rates}:
            cause = f"{rate.account.name} had a rate last month and has none now"
            yield rate.account.component, filed.at, cause, "was it left out?"
