"""A restatement is judged with the sections that it leaves alone, and only for what it brings."""

from collections.abc import Iterator
from dataclasses import replace

from calc.amounts import ZERO
from calc.du.checks import history, power, subsidies
from calc.du.checks.accounts import underived_rates
from calc.du.checks.doubts import Doubt, Examined, Path, differs, one_for_each_cause, shown
from calc.du.formulas import apply_formulas
from calc.du.inputs.figures import Figures
from calc.du.inputs.month import Restatement, UtilityMonth
from calc.du.named_figures import rows_of
from calc.du.restatement import Revision
from calc.du.rows import Restated
from calc.du.thresholds import UtilityThresholds
from calc.plausibility import likely_slip
from calc.problems import Problem, Stake, error, warning
from calc.wording import listed


def before_restating(change: Restatement, revised: Revision | None, utility: str) -> list[Problem]:
    """Give the errors with which a month cannot be restated."""
    if not revised:
        cause = f"{utility} has no figures for {change.month} to restate"
        remedy = "for a month before its first file, enter the difference under `balance_adjustments`"
        return [error(change.at, cause, remedy, code="restated-month-unknown")]
    faults = revised.after.consistency_errors()
    errors = [
        error(change.at, f"in {change.month} as restated, {each.cause}", each.remedy, code=each.code) for each in faults
    ]
    return [*errors, *underived_rates(revised.after, utility)]


def of_restatement(
    revised: Revision, restated: Restated, filed: UtilityMonth, limits: UtilityThresholds
) -> Iterator[Problem]:
    """Name what a restatement drops, and question its figures as a month's own are questioned."""
    change, deferred_php = revised.change, revised.report.working.deferred_php

    def examined(figures: Figures) -> Examined:
        terms = apply_formulas(figures, change.month, deferred_php)[1]
        return Examined(filed.utility, change.month, figures, terms, [revised.before], limits)

    def doubts(month: Examined) -> list[Doubt]:
        return [*power.invoices(month), *history.out_of_line(month), *power.doubts(month), *subsidies.doubts(month)]

    whose, dropped = (filed.utility, filed.month, change.month), _dropped(revised, restated)
    if dropped:
        yield _drops(change, restated, list(dropped.values()), whose)
    month = examined(revised.after)
    known = [each.warning.figures for each in doubts(examined(revised.before))]
    brought = [
        each
        for each in (*doubts(month), *_large_changes(month, revised, restated))
        if each.warning.figures not in known and not any(map(each.is_explained_by, dropped))
    ]
    for each in one_for_each_cause(brought):
        yield replace(each, at=change.at, cause=f"as restated, {each.cause}", figures=(filed.month, *each.figures))
    if not (restated.differences or dropped):
        why = "its figures are the same in effect" if revised.report.monitor else "that month only set rates"
        cause = f"restating {change.month} changes no recovery: {why}"
        remedy = "check the month, or remove it if it was copied"
        yield warning(change.at, cause, remedy, code="restatement-without-effect", figures=whose)


def _dropped(revised: Revision, restated: Restated) -> dict[Path, str]:
    """Name each row that is gone, and each key that a row which is still there has lost."""
    kept = {(section, row.casefold()) for section, row, _ in rows_of(revised.after)}
    dropped: dict[Path, str] = {}
    for section, row, _ in rows_of(revised.before):
        if (section, row.casefold()) not in kept:
            dropped[section, row.casefold()] = history.row_name(section, row)
    for section, row, key, _before, after in restated.changes:
        if not after and (section, row.casefold()) in kept and key not in ("kwh", "cost", "sales_kwh", "peak_kw"):
            dropped[section, row.casefold(), key] = f"`{key}` of {history.row_name(section, row)}"
    return dropped


def _drops(change: Restatement, restated: Restated, names: list[str], whose: tuple[str, ...]) -> Problem:
    lost_php = sum((each.before or ZERO for each in restated.changes if each.key == "cost" and not each.after), ZERO)
    stake = Stake(lost_php or sum((each.recovery_php for each in restated.differences), ZERO), "PHP")
    cause = f"restating {change.month} drops {listed(names, 12)}"
    remedy = "give them again, or add `others_unchanged: yes`"
    if change.others_unchanged:
        remedy = "give them again: a row that is listed is replaced whole"
    figures = (*whose, *names, stake.amount)
    return warning(change.at, cause, remedy, code="restatement-drops", figures=figures, stake=stake)


def _large_changes(month: Examined, revised: Revision, restated: Restated) -> Iterator[Doubt]:
    """A memo or a corrected reading changes a month's cost or revenue by a small part."""
    old_php = {entry.account.key: entry.booking for entry in revised.report.entries if entry.booking}
    for each in restated.differences:
        if (old := old_php.get(each.account.key)) and each.account.component != "system_loss":
            for what, was, change in (
                ("allowable cost", old.allowable_php, each.allowable_php),
                ("revenue", old.billed_php, each.billed_php),
            ):
                if differs(was + change, was, month.limits.rate_move):
                    yield month.doubt(
                        revised.change.at,
                        f"the {what} of {each.account.name} for {month.month} goes from {shown(was)} to "
                        f"{shown(was + change)}",
                        f"give the month's whole new figure, not the change: {likely_slip(was + change, was)}",
                        code="restatement-large",
                        about=("restated",),
                        seen=(each.account.key, change),
                        stake_php=change,
                        unless=[()],
                    )
