"""Records in the register that statements were approved or returned."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from calc.fit_soa.review.inputs import Decision, RegisterEntry
from calc.fit_soa.review.rows import RegisteredStatement
from calc.fit_soa.review.step import registered
from calc.periods import Period
from calc.problems import NOWHERE, RefusedError, did_you_mean
from talaan.calculation.results import Results
from talaan.operations import reviewers_books
from talaan.system import clock
from talaan.system.folders import INPUTS
from talaan.system.locks import locked


class Decided(NamedTuple):
    recorded: list[RegisterEntry]
    waiting: list[RegisteredStatement]  # still without a decision


def decide(
    workspace: Path,
    decision: Decision,
    plants: Sequence[str] = (),
    period: Period | None = None,
    day: date | None = None,
    reason: str | None = None,
    amount_php: Decimal | None = None,
) -> Decided:
    """Decide on the latest statement of each of these plants.

    With no plants, approve all that passed, or return all that have findings. To approve one with findings, or at
    another amount than the recomputed one, give a reason.
    """
    with locked(workspace / INPUTS):
        results = reviewers_books.calculate_books(workspace)
        results.stop_at_errors()
        waiting = [row for row in results.state.register.undecided if period in (None, row.period)]
        rows = list(dict.fromkeys(_latest(results, waiting, typed, period) for typed in plants))
        rows = rows or [row for row in waiting if row.verdict == ("passed" if decision == "approved" else "to_return")]
        if amount_php is not None and (len(rows) != 1 or not plants or decision != "approved" or not reason):
            remedy = "give it with `approved`, one plant and --reason"
            raise RefusedError(NOWHERE, "--amount changes one approved bill", remedy, "decision-needs-reason")
        for row in rows:
            if decision == "approved" and row.verdict == "to_return" and not reason:
                cause = f"the statement of {row.facility} for {row.period} has findings"
                raise RefusedError(NOWHERE, cause, "give --reason to approve it all the same", "decision-needs-reason")
        entries = [
            RegisterEntry(
                date=day or clock.today(),
                facility=row.facility,
                period=row.period,
                event=decision,
                amount=None if decision == "returned" else row.bill_php if amount_php is None else amount_php,
                note=reason and " ".join(reason.split()),
                statement=row.statement or None,
            )
            for row in rows
        ]
        return Decided(entries, reviewers_books.record(workspace, results, entries).state.register.undecided)


def _latest(
    results: Results, waiting: Sequence[RegisteredStatement], typed: str, period: Period | None
) -> RegisteredStatement:
    plants = results.roster.facilities
    plant = next(
        (each.id for each in plants.values() if typed.casefold() in (each.id.casefold(), each.name.casefold())), None
    )
    if not plant:
        remedy = did_you_mean(typed, plants, "use an id from facilities.yaml")
        raise RefusedError(NOWHERE, f"no plant is called {typed}", remedy, "decision-without-statement")
    rows = [row for row in waiting if row.facility == plant] or (
        registered(results.ledger, period, plant)[-1:] if period else []
    )
    if len(rows) > 1:
        cause = f"{plant} has statements waiting for {' and '.join(row.period for row in rows)}"
        raise RefusedError(NOWHERE, cause, "name one with --period", "decision-without-statement")
    if not rows:
        cause = f"the register has no statement of {plant} {f'for {period}' if period else 'that waits for a decision'}"
        raise RefusedError(
            NOWHERE, cause, "record it first, with `talaan review --record`", "decision-without-statement"
        )
    return rows[0]
