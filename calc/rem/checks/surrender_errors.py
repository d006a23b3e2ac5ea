"""Why a surrender or an obligation cannot be booked."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from calc.members import MANDATED
from calc.periods import Period
from calc.problems import Problem, Source, did_you_mean, error
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.inputs.transactions import Reversal, Surrender
from calc.rem.state import ObligationStatus
from calc.roster import Roster


def obligation_errors(year: ComplianceYear, used: Mapping[str, ObligationStatus], roster: Roster) -> Iterator[Problem]:
    """Find an obligation of a member that can have none, or one that was changed after closed books had used it."""
    first_day, last_day = Period.of(year.year, 1).first_day, Period.of(year.year, 12).last_day
    for row in (*year.obligations, *year.revisions):
        categories = roster.categories(row.participant, first_day) | roster.categories(row.participant, last_day)
        if categories and not categories & MANDATED:
            cause = f"{row.participant} is not a mandated participant, so it has no obligation"
            yield error(
                row.at,
                cause,
                "remove the row, or give it that category in members.yaml",
                code="obligation-not-mandated",
            )
    rows = {row.participant: row for row in year.obligations}
    for participant, status in used.items():
        given = rows.get(participant)
        if status.first_obligation != (given.obliged_recs if given else None):
            cause = f"{participant}'s obligation was {status.first_obligation} when it was used in closed books"
            yield error(
                (given or year).at, cause, "put it back, and add a row to `revisions`", code="obligation-closed"
            )


def surrender_error(row: Surrender, obliged: bool, deadline: date | None, roster: Roster) -> Problem | None:
    """Say why a surrender cannot be taken, if it cannot."""
    if not obliged:
        cause = f"{row.participant} has no obligation for {row.year}"
        return error(
            row.at,
            cause,
            f"correct `year`, or give one in compliance/{row.year}.yaml",
            code="surrender-without-obligation",
        )
    if (successor := roster.successor(row.participant, row.arrived_on)) != row.participant:
        return succeeded(row.at, row.participant, successor)
    if deadline is None or row.arrived_on > deadline:
        passed = f"on {deadline}" if deadline else "and its Final REC Statements are closed"
        cause = f"the deadline to surrender for {row.year} passed {passed} (3.3.3.1)"
        remedy = "correct `year` or `date`; if it arrived in time, give that day as `received_on`"
        return error(row.at, cause, remedy, code="surrender-late")
    if roster.status(row.participant, row.arrived_on) == "pending":
        cause = f"{row.participant} is not yet registered on {row.arrived_on}"
        return error(row.at, cause, "correct `date`", code="surrender-unregistered")
    return None


def succeeded(at: Source, member: str, successor: str) -> Problem:
    """Refuse a row that names a member which has ended."""
    return error(at, f"{member} has been succeeded by {successor}", f"name {successor}", code="member-succeeded")


def no_such_surrender(row: Reversal, known: Sequence[str]) -> Problem:
    """Refuse the reversal of a surrender that was not made."""
    otherwise = "give its id, or its participant and date, as in DU1-2026-01-20; an open one can simply be deleted"
    remedy = did_you_mean(row.surrender or "", known, otherwise)
    return error(row.at, f"no surrender {row.surrender} was made before {row.date}", remedy, code="surrender-unknown")
