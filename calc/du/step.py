"""Takes each utility through its months."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from calc.amounts import exactly
from calc.du.checks import check_figures, check_opening
from calc.du.inputs import UtilityMonth, UtilityOpening
from calc.du.month import take_month
from calc.du.standing import UtilityStanding, brought_in, fresh
from calc.du.triennial import schedule
from calc.ledger import Run
from calc.periods import Month
from calc.problems import Problems


@dataclass
class State:
    utilities: dict[str, UtilityStanding] = field(default_factory=dict)


def advance(state: State, months: Sequence[UtilityMonth], openings: Sequence[UtilityOpening], run: Run) -> None:
    """After an error, a utility's later months are checked only for what does not depend on it."""
    with exactly():
        for opening in openings:
            if opening.utility not in state.utilities:
                check_opening(opening, run.problems)
                state.utilities[opening.utility] = brought_in(opening)
        failed = _out_of_sequence(state, months, run)
        covered = [filed for filed in months if run.covers(filed.issued_on)]
        for filed in sorted(covered, key=lambda filed: (filed.issued_on, filed.month, filed.utility)):
            check_figures(filed, run.problems)
            if filed.utility in failed and filed.month >= failed[filed.utility]:
                continue
            errors = len(run.problems.errors)
            if filed.utility not in state.utilities:
                state.utilities[filed.utility] = fresh(filed.month)
            report = take_month(filed, state.utilities[filed.utility], run)
            if len(run.problems.errors) > errors:
                failed[filed.utility] = filed.month
            elif filed.triennial_schedule or (filed.month.month == 12 and report.entries):
                run.ledger.add(schedule(report, run))


def _out_of_sequence(state: State, months: Sequence[UtilityMonth], run: Run) -> dict[str, Month]:
    """The first month of each utility that does not follow on from the one before."""
    by_utility: dict[str, list[UtilityMonth]] = defaultdict(list)
    for filed in sorted(months, key=lambda filed: (filed.utility, filed.month)):
        if run.after is None or filed.issued_on > run.after:
            by_utility[filed.utility].append(filed)
    failed: dict[str, Month] = {}
    for utility, files in by_utility.items():
        last = state.utilities[utility].month if utility in state.utilities else files[0].month.plus(-1)
        for earlier, filed in zip([None, *files], files, strict=False):
            if run.covers(filed.issued_on) and not _follows(filed, last, earlier, run.problems):
                failed.setdefault(utility, filed.month)
            last = max(last, filed.month)
    return failed


def _follows(filed: UtilityMonth, last: Month, earlier: UtilityMonth | None, problems: Problems) -> bool:
    if filed.month <= last:
        cause = f"{filed.utility} is already counted up to {last}, so {filed.month} would count twice"
        remedy = "remove this file, or give its figures under `restated` in a later month"
    elif filed.month > last.plus(1):
        gap = last.plus(1).through(filed.month.plus(-1))
        cause = f"{filed.utility} is missing " + (gap[0] if len(gap) == 1 else f"{gap[0]} to {gap[-1]}")
        remedy = f"add inputs/{gap[0]}/du/{filed.utility}.yaml: each month starts from the one before"
    elif earlier and filed.issued_on < earlier.issued_on:
        cause = f"{filed.month} is issued on {filed.issued_on}, before {earlier.month} on {earlier.issued_on}"
        remedy = "correct `issued_on` in one of the two files"
    else:
        return True
    problems.error(filed.at, cause, remedy)
    return False
