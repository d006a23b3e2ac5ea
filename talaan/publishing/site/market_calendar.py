"""The public calendar: the last days that the Rules set for everyone. What anyone did by them is not here."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calc import parameters
from calc.days import WorkingDays, add_months
from calc.deadlines import Deadline
from calc.periods import Period
from calc.rem.compliance import RecStatement, preliminary_deadline
from calc.rem.deadlines import REGISTRAR
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.timetable import TIMINGS, days_after, issuance_deadline
from talaan.publishing.site.wording import span
from talaan.results import Results

_Duty = tuple[date, str, str, str]  # by when, who, what, and the clause

_MONTHS_AHEAD = 12
_MONTHS_BACK = 3  # an earlier period's last deadline has passed
_WINDOWS = (
    ("Object to WESM RECs", parameters.ISSUANCE_OBJECTION_DAYS, "days after they are issued"),
    ("Object to quarterly RECs", parameters.QUARTERLY_OBJECTION_DAYS, "days after they are issued"),
    ("Object to a FiT allocation", parameters.FIT_OBJECTION_DAYS, "days after its notice"),
    ("Dispute an issuance", parameters.ISSUANCE_DISPUTE_DAYS, "days after the RECs are issued"),
    ("Dispute a FiT allocation", parameters.FIT_DISPUTE_DAYS, "days after its notice"),
    ("Dispute a transfer", parameters.TRANSACTION_DISPUTE_DAYS, "days after it"),
    (
        "Object to a Preliminary REC Statement",
        parameters.PRELIMINARY_OBJECTION_WORKING_DAYS,
        "working days after receiving it",
    ),
    ("Object to a Final REC Statement", parameters.FINAL_OBJECTION_WORKING_DAYS, "working days after receiving it"),
    ("Dispute a Final REC Statement", parameters.FINAL_DISPUTE_DAYS, "days after it is issued"),
)


@dataclass(frozen=True)
class Window:
    """A time limit that runs from a participant's own notice or transfer, and so has no date in the calendar."""

    what: str
    limit: str
    clause: str


def windows(day: date) -> tuple[Window, ...]:
    return tuple(Window(what, f"{rule.on(day)} {counted}", rule.clause) for what, rule, counted in _WINDOWS)


def deadlines_after(results: Results, day: date) -> tuple[Deadline, ...]:
    latest, horizon = Period.containing(day), add_months(day, _MONTHS_AHEAD)
    periods = latest.plus(-_MONTHS_BACK).through(latest.plus(_MONTHS_AHEAD))
    duties = [duty for period in periods for duty in _after(period, results.run.working_days)]
    duties += _announced(results, day)
    found = (
        Deadline(due_on=due_on, who=who, what=what, clause=clause)
        for due_on, who, what, clause in duties
        if day < due_on <= horizon
    )
    return tuple(sorted(found, key=lambda deadline: deadline.due_on))


def _announced(results: Results, day: date) -> Iterator[_Duty]:
    """The surrender deadline is an input. It is public once the Preliminary REC Statements have given it."""
    stated = {row.year: row.surrender_deadline for row in results.ledger.find(RecStatement) if row.on <= day}
    current = {year.year: year.surrender_deadline for year in results.workspace.all(ComplianceYear)}
    for year in sorted(stated):
        last_day, rule = current.get(year, stated[year]), parameters.FINAL_STATEMENT_WORKING_DAYS
        yield last_day, "Mandated participants", f"Surrender RECs for {year}", "REM Rules 4.1.2.3"
        due_on = results.run.working_days.after(last_day, rule.on(last_day))
        yield due_on, REGISTRAR, f"Issue the Final REC Statements for {year}", rule.clause


def _after(period: Period, working_days: WorkingDays) -> Iterator[_Duty]:
    ends_on = period.last_day
    for stream, timing in TIMINGS.items():
        if period.month % timing.periods_apart == 0:
            what = f"Issue the {timing.title} for {span(period.plus(1 - timing.periods_apart), period)}"
            yield issuance_deadline(stream, period), REGISTRAR, what, timing.issue.clause
    rule, what = parameters.FIT_ALL_DATA_DAYS, f"Report the FIT-All remittances for {period.label}"
    yield days_after(ends_on, rule), "FIT-All Fund Administrator", what, rule.clause
    if period == period.quarter[-1]:
        what = f"Apply for the quarterly RECs for {span(period.quarter[0], period)}"
        rule, who = parameters.APPLICATION_WORKING_DAYS, "Embedded, off-grid and multi-fuel plants"
        yield working_days.after(ends_on, rule.on(ends_on)), who, what, rule.clause
        rule, who = parameters.HOST_APPLICATION_DAY_OF_MONTH, "Hosts of net-metered, own-use and GEOP plants"
        yield add_months(ends_on, 1).replace(day=rule.on(ends_on)), who, what, rule.clause
    if period.month == 12:
        what = f"Issue the Preliminary REC Statements for {period.year}"
        yield preliminary_deadline(period.year), REGISTRAR, what, parameters.PRELIMINARY_STATEMENT_DAYS.clause
