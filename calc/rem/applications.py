"""Applications for a quarter's RECs, and their forfeiture (3.1.3.4-12, 3.1.5.2-4)."""

from datetime import date

from calc.ledger import Row, Run
from calc.periods import Period
from calc.problems import Source
from calc.records import record
from calc.rem.inputs.issuance import Quarterly
from calc.rem.timetable import application_deadline

NOT_APPLIED = "No application was made for the quarter (3.1.3.5, 3.1.3.8, 3.1.3.12)"


@record
class Applied(Row):
    facility: str
    quarter: Period
    applicant: str
    applied_on: date | None
    due_on: date
    clause: str
    forfeiture: str  # why the quarter's RECs are forgone; empty if they are not
    at: Source


def judge_applications(file: Quarterly, run: Run) -> None:
    applications = {application.facility: application for application in file.applications}
    # A plant that changed its kind within the quarter is judged as it was in its last month with a reading.
    last_months = {reading.facility: reading.period for reading in file.metered}
    for facility_id in sorted({*applications, *last_months}):
        facility = run.roster.facility(facility_id, last_months.get(facility_id, file.period))
        application = applications.get(facility_id)
        due_on, clause = application_deadline(facility, file.period, run.working_days)
        if application is None:
            forfeiture = NOT_APPLIED
        elif application.applied_on > due_on:
            forfeiture = f"The application was late: it came on {application.applied_on}, after {due_on} (3.1.3)"
        elif facility.hybrid == "multi_fuel" and not application.certified:
            forfeiture = "The renewable quantities were not certified (3.1.5.2(c), 3.1.8.1(b))"
        else:
            forfeiture = ""
        at = (application or file).at
        if forfeiture and facility_id in last_months:
            run.problems.notice(
                at, f"{facility_id} earns nothing for this quarter", forfeiture[0].lower() + forfeiture[1:]
            )
        run.ledger.add(
            Applied(
                on=file.issued_on,
                facility=facility_id,
                quarter=file.period,
                applicant=facility.host or facility.owner,
                applied_on=application.applied_on if application else None,
                due_on=due_on,
                clause=clause,
                forfeiture=forfeiture,
                at=at,
            )
        )


def forfeiture_of(facility_id: str, period: Period, run: Run) -> str:
    quarter = period.quarter[-1]
    judged = run.ledger.find(Applied, quarter.last_day, facility=facility_id, quarter=quarter)
    return judged[-1].forfeiture if judged else NOT_APPLIED
