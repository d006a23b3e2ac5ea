"""The public calendar: the last days that the Rules set for everyone. It shows no member's own acts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc import parameters
from calc.days import WorkingDays, add_months
from calc.deadlines import Deadline
from calc.periods import Period
from calc.rem.deadlines import (
    REGISTRAR,
    application,
    issuance,
    preliminary_statements,
    remittance_report,
    surrender_and_final,
)
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.issuance import Issued
from calc.rem.timetable import TIMINGS
from talaan.calculation.results import Results
from talaan.publishing.icalendar import icalendar
from talaan.publishing.site.wording import span

_MONTHS_AHEAD = 12
_MONTHS_BACK = 3  # an earlier period's last deadline has passed
_APPLICANTS = {False: "Embedded, off-grid and multi-fuel plants", True: "Hosts of net-metered, own-use and GEOP plants"}
ROLES = {  # who must act, and the name of that role's own calendar file
    "Mandated participants": "mandated",
    _APPLICANTS[True]: "hosts",
    _APPLICANTS[False]: "plants",
    "FIT-All Fund Administrator": "fit-all",
    REGISTRAR: "registrar",
}
_WINDOWS = (
    ("Object to WESM RECs", parameters.ISSUANCE_OBJECTION_DAYS, "days after they are issued"),
    ("Object to quarterly RECs", parameters.QUARTERLY_OBJECTION_DAYS, "days after they are issued"),
    ("Object to a FiT allocation", parameters.FIT_OBJECTION_DAYS, "days after receiving its notice"),
    ("Dispute an issuance", parameters.ISSUANCE_DISPUTE_DAYS, "days after the RECs are issued"),
    ("Dispute a FiT allocation", parameters.FIT_DISPUTE_DAYS, "days after receiving its notice"),
    ("Dispute a transfer", parameters.TRANSACTION_DISPUTE_DAYS, "days after it"),
    (
        "Object to a Preliminary REC Statement",
        parameters.PRELIMINARY_OBJECTION_WORKING_DAYS,
        "working days after receiving it",
    ),
    ("Object to a Final REC Statement", parameters.FINAL_OBJECTION_WORKING_DAYS, "working days after receiving it"),
    ("Dispute a Final REC Statement", parameters.FINAL_DISPUTE_DAYS, "days after it is issued"),
    ("Send what the Registrar asks of an applicant", parameters.INFORMATION_REPLY_WORKING_DAYS, "working days"),
    (
        "Registrar: ask an applicant for more information",
        parameters.INFORMATION_REQUEST_WORKING_DAYS,
        "working days after the application",
    ),
    ("Registrar: approve an application", parameters.APPROVAL_WORKING_DAYS, "working days after it is complete"),
    ("Registrar: disapprove an application", parameters.DISAPPROVAL_WORKING_DAYS, "working days after it is complete"),
    ("Registrar: copy that decision to the DOE and ERC", parameters.DECISION_COPY_WORKING_DAYS, "working days"),
    (
        "Registrar: reissue a wrong Final REC Statement",
        parameters.FINAL_REISSUE_WORKING_DAYS,
        "working days after the objection",
    ),
)


@dataclass(frozen=True, kw_only=True)
class PublicDeadline(Deadline):
    """A deadline of the public calendar."""

    role: str  # one of `ROLES`


@dataclass(frozen=True)
class Window:
    """A time limit that runs from a participant's own notice or transfer, and so has no date in the calendar."""

    what: str
    limit: str
    clause: str


def windows(day: date) -> tuple[Window, ...]:
    """List the time limits that hold on a day."""
    return tuple(Window(what, f"{rule.on(day)} {counted}", rule.clause) for what, rule, counted in _WINDOWS)


def deadlines_after(results: Results, day: date, through: date) -> tuple[Deadline, ...]:
    """List the deadlines of the year after `day`, as they were known at the end of `through`."""
    latest, horizon = Period.containing(day), add_months(day, _MONTHS_AHEAD)
    periods = latest.plus(-_MONTHS_BACK).through(latest.plus(_MONTHS_AHEAD))
    done_on: dict[object, date] = {}
    for row in results.ledger.find(Issued, periods[0].last_day):
        if row.on <= through:
            done_on[row.stream, row.period] = row.on
    # The surrender deadline is an input. It is public once the Preliminary REC Statements have given it.
    surrender_by = {}
    for statement in results.ledger.find(RecStatement):
        if statement.on <= through:
            done_on.setdefault((statement.stage, statement.year), statement.on)
            surrender_by[statement.year] = statement.surrender_deadline
    current = {year.year: year.surrender_deadline for year in results.workspace.all(ComplianceYear)}
    found = [deadline for period in periods for deadline in _after(period, done_on, results.run.working_days)]
    for year, stated in sorted(surrender_by.items()):
        found += surrender_and_final(year, current.get(year, stated), results.run, done_on.get(("final", year)))
    public = (
        PublicDeadline(**vars(replace(row, action="")), role=ROLES[row.who])
        for row in found
        if day < row.due_on <= horizon
    )
    return tuple(sorted(public, key=lambda row: row.due_on))


def _after(period: Period, done_on: Mapping[object, date], working_days: WorkingDays) -> Iterator[Deadline]:
    for stream, timing in TIMINGS.items():
        if period.month % timing.periods_apart == 0:
            called = span(period.plus(1 - timing.periods_apart), period)
            yield issuance(stream, period, called, done_on.get((stream, period)))
    yield remittance_report(period, period.label)
    if period == period.quarter[-1]:
        what = f"Apply for the quarterly RECs for {span(period.quarter[0], period)}"
        for by_host, who in _APPLICANTS.items():
            yield application(period, who, what, working_days, by_host=by_host)
    if period.month == 12:
        yield preliminary_statements(period.year, done_on.get(("preliminary", period.year)))


def calendar_files(deadlines: Sequence[Deadline], as_of: date, publisher: str) -> Iterator[tuple[str, bytes]]:
    """Give the whole calendar as an iCalendar file, and one of each role's own duties."""
    yield "data/calendar.ics", icalendar(deadlines, as_of, publisher)
    for who, role in ROLES.items():
        yield f"data/calendar-{role}.ics", icalendar([row for row in deadlines if row.who == who], as_of, publisher)
