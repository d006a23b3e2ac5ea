"""A run's statements as a set: those that are missing, and those that share rows, files or numbers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from calc.fit_soa.account import Bill
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.checks.context import HISTORY_PERIODS, stake
from calc.fit_soa.history import in_force
from calc.fit_soa.inputs import Statement
from calc.fit_soa.rows import FitMemo, FitStatement
from calc.fit_soa.state import State
from calc.fit_soa.statement import due_on
from calc.ledger import Run
from calc.periods import Period
from calc.problems import Problem, Source, error, notice, warning


def set_problems(state: State, statements: Sequence[Statement], run: Run) -> Iterator[Problem]:
    """Compare the open statements and memos with each other."""
    issued = run.ledger.open(FitStatement)
    yield from _billed_twice(issued)
    yield from _attached_by_another(statements, issued)
    yield from _numbers(statements)
    if not run.problems.errors:  # a statement that was refused would look missing
        yield from _missing(state, run)
    for memo in run.ledger.open(FitMemo):
        if not memo.amount_php:
            cause = f"this memo changes nothing in what {memo.facility} bills for {memo.period}"
            remedy, figures = "does it still name the old exports?", (memo.facility, memo.period, memo.number)
            yield warning(memo.at, cause, remedy, code="fit-memo-empty", figures=figures)


def kept_both_ways(statement: Statement, account: FitAccount, bills: Mapping[Period, Bill]) -> Problem | None:
    """Find an `overdue` row for a period that the account covers. A period is kept one way or the other."""
    plant = statement.facility
    recorded = {row.period for row in account.payments if row.facility == plant}
    recorded |= {row.period for row in account.opening if row.facility == plant}
    for row in statement.overdue:
        if row.period in recorded or (row.period in bills and account.payment_date(row.period)):
            cause = f"{plant}'s bill for {row.period} is in fit_account.yaml as well as in this `overdue` row"
            if recorded:
                remedy = "remove the row; if this statement was already sent, give the account a later `starts_on`"
                return error(row.at, cause, remedy, code="fit-kept-both-ways")
            return warning(
                row.at,
                f"{cause}, so this Part A is taken from the `overdue` rows alone",
                "remove the rows and record the payments, or list the plant under `kept_by_hand` in fit_account.yaml",
                code="fit-kept-by-hand",
                figures=(plant, statement.period, row.period),
                stake=stake(row.amount),
            )
    return None


def _missing(state: State, run: Run) -> Iterator[Problem]:
    """A period with no statement, once a later one is billed, or once it is due and another plant has billed it."""
    for plant, first in state.first.items():
        if plant not in run.roster.facilities:
            continue
        start = max(first, Period.containing(run.after).plus(-HISTORY_PERIODS)) if run.after else first
        billed = in_force(run, plant, start)
        for period in start.through(max(state.latest.values())):
            facility = run.roster.facility(plant, period)
            if period in billed or not facility.fit:
                continue
            following = next((row for when, row in billed.items() if when > period), None)
            if run.covers(following.on) if following else due_on(period) < run.through:
                nearest = following or next(reversed(billed.values()), None)
                yield warning(
                    following.at if following else facility.at,
                    f"{plant} has no statement for {period}, which was due on {due_on(period)}",
                    f"add inputs/{period}/fit_soa/{plant}.yaml",
                    code="fit-statement-missing",
                    figures=(plant, period),
                    stake=stake(nearest.working.bill_php) if nearest else None,
                )


def _channels(row: FitStatement) -> list[tuple[str, Source]]:
    """Each meter and resource, with its place in the inputs."""
    resources = row.working.settlement.resources if row.working.settlement else ()
    meters = [(meter.seil, meter.coverage.at) for meter in row.working.generation.meters]
    return meters + [(resource.name, resource.coverage.at) for resource in resources]


def _billed_twice(issued: Sequence[FitStatement]) -> Iterator[Problem]:
    """Two plants that count the very same rows: most likely a shared export, with nothing to tell them apart."""
    first: dict[tuple[str, str, str], str] = {}
    for row in issued:
        others = {at: first.setdefault((row.period, name, at), row.facility) for name, at in _channels(row)}
        if shared := [(at, other) for at, other in others.items() if other != row.facility]:
            at, other = shared[0]
            yield warning(
                at,
                f"{other} and {row.facility} both bill these rows",
                "give each plant its own file, or its `meters` and `resources` in facilities.yaml",
                code="fit-rows-billed-twice",
                figures=(row.facility, row.period, other, row.working.figures.generation_kwh),
                stake=stake(row.working.bill_php),
            )


def _attached_by_another(statements: Sequence[Statement], issued: Sequence[FitStatement]) -> Iterator[Problem]:
    """An attachment goes into the packet whole, unless the statement also reads it."""
    readers: dict[str, set[str]] = defaultdict(set)
    for row in issued:
        for _, at in _channels(row):
            readers[at.path].add(row.facility)
    for statement in statements:
        for attachment in statement.attachments:
            if (plants := readers.get(attachment.file)) and statement.facility not in plants:
                yield warning(
                    attachment.at,
                    f"{attachment.file} holds the data of {min(plants)}, and goes into {statement.facility}'s packet",
                    "attach a file of this plant's own",
                    code="fit-attachment-of-another",
                    figures=(statement.facility, statement.period, min(plants)),
                )


def _numbers(statements: Sequence[Statement]) -> Iterator[Problem]:
    first: dict[tuple[str, str], Statement] = {}
    for statement in statements:
        if statement.number:
            other = first.setdefault((statement.facility, statement.number.casefold()), statement)
            if other.period != statement.period:
                cause = f"the number {statement.number} is also that of the statement for {other.period}"
                yield notice(statement.at, cause, "give each its own `number`", code="fit-number-repeated")
