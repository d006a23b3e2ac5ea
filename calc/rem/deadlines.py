"""What is due in the market, from whom and when."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from calc import parameters
from calc.days import WorkingDays
from calc.deadlines import Deadline
from calc.ledger import Run
from calc.members import Member
from calc.part import Inputs, Receipts
from calc.periods import Period
from calc.rem.entitlement import plants_expected
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.inputs.issuance import PeriodIssuance, Stream
from calc.rem.objections import (
    NOTICE_KINDS,
    STREAMS,
    Case,
    Limit,
    Sent,
    cases,
    in_working_days,
    reply_limit,
)
from calc.rem.rec_statements import preliminary_deadline
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import Applied, Issued
from calc.rem.rows.responses import DocumentKind
from calc.rem.state import State
from calc.rem.timetable import (
    TIMINGS,
    applies_as_host,
    days_after,
    issuance_deadline,
    last_day_to_apply,
)

REGISTRAR = "Registrar"


def list_deadlines(state: State, inputs: Inputs, run: Run) -> list[Deadline]:
    """List what is or was due, up to the period and year that `run.through` falls in."""
    if state.first_period is None:
        return []
    receipts, years = inputs.receipts(), inputs.all(ComplianceYear)
    prepared = {(file.stream, file.period) for file in inputs.all(PeriodIssuance)}
    issuances = [due for stream in TIMINGS for due in _issuances(stream, state.first_period, prepared, run)]
    return [
        *issuances,
        *(due for row in run.ledger.find(Issued) for due in _after_issuance(row, receipts, run)),
        *_applications(state, state.first_period, run),
        *_compliance(years, receipts, run),
        *(due for case in cases(run) for due in _replies(case, run)),
        *(due for member in run.roster.members.values() for due in _registration(member, run)),
    ]


def _due(limit: Limit, who: str, what: str, action: str = "", done_on: date | None = None) -> Deadline:
    """Make a deadline. One with no `action` is a right, or a duty that no input shows to be done."""
    return Deadline(
        due_on=limit.due_on, who=who, what=what, clause=limit.clause, action=action, estimated=limit.estimated,
        done_on=done_on, tracked=bool(action),
    )  # fmt: skip


def _issuances(stream: Stream, opened: Period, prepared: set[tuple[Stream, Period]], run: Run) -> Iterator[Deadline]:
    """Run from the first period that has a file or, while none has, from the first in which there was a plant."""
    issued_on = {row.period: row.on for row in run.ledger.find(Issued) if row.stream == stream}
    known = [*issued_on, *(period for its_stream, period in prepared if its_stream == stream)]
    known = [period for period in known if period.month % TIMINGS[stream].periods_apart == 0]
    for period in _periods(stream, min(known, default=opened), run):
        if known or plants_expected(stream, period, run):
            due = issuance(stream, period, period, issued_on.get(period))
            if (stream, period) in prepared:
                yield replace(due, action=f"check `issued_on` in inputs/{period}/{TIMINGS[stream].file}")
            else:
                yield replace(due, blocks_closing=True)
            if stream == "fit":
                yield remittance_report(period, period)


def _periods(stream: Stream, first: Period, run: Run) -> list[Period]:
    """List the periods that end an issuance, from `first` to the one that is running."""
    step, current = TIMINGS[stream].periods_apart, Period.containing(run.through)
    return [period for period in first.through(current.plus(-current.month % step)) if period.month % step == 0]


def issuance(stream: Stream, period: Period, called: str, done_on: date | None) -> Deadline:
    """Give the Registrar's deadline for one issuance."""
    timing = TIMINGS[stream]
    limit = Limit(issuance_deadline(stream, period), timing.issue.clause)
    action = f"fill in inputs/{period}/{timing.file}, which `talaan new {period}` writes"
    return _due(limit, REGISTRAR, f"Issue the {timing.title} for {called}", action, done_on)


def remittance_report(period: Period, called: str) -> Deadline:
    """Give the deadline for a period's FIT-All data."""
    rule, what = parameters.FIT_ALL_DATA_DAYS, f"Submit the FIT-All remittances for {called}"
    return _due(Limit(days_after(period.last_day, rule), rule.clause), "FIT-All Fund Administrator", what)


def application(quarter: Period, who: str, what: str, working_days: WorkingDays, *, by_host: bool) -> Deadline:
    """Give the deadline to apply for a quarter's RECs."""
    due_on, clause = last_day_to_apply(quarter, working_days, by_host)
    return _due(
        Limit(due_on, clause, not by_host and working_days.depends_on_estimate(quarter.last_day, due_on)), who, what
    )


def _after_issuance(row: Issued, receipts: Receipts, run: Run) -> Iterator[Deadline]:
    name = f"the {TIMINGS[row.stream].title} for {row.period}"
    to_all = Sent(NOTICE_KINDS[row.stream], "Participants", row.period, 1, row.on)
    notified = []
    # Each participant has its own days for a FiT share. Those of long-closed months are not listed apart.
    if (
        row.stream == "fit"
        and receipts
        and (run.after is None or run.after <= days_after(row.dispute_by, TIMINGS["fit"].dispute))
    ):
        notified = [
            replace(to_all, participant=line.participant)
            for line in run.ledger.find(FitLine, row.on, period=row.period)
        ]
    for sent in notified if any(each.received_on(receipts) for each in notified) else [to_all]:
        yield from _rights(sent, name, receipts, run)
    if row.stream != "quarterly":
        return
    for period, received_on in dict.fromkeys(row.revises):
        rule = parameters.NON_WESM_REVISION_DAYS
        what = f"Issue the revised RECs for {period}, corrected on {received_on}"
        action = "add it under `restated` in quarterly.yaml"
        yield _due(Limit(days_after(received_on, rule), rule.clause), REGISTRAR, what, action, row.on)


def _rights(sent: Sent, name: str, receipts: Receipts, run: Run) -> Iterator[Deadline]:
    received_on = sent.received_on(receipts)
    for verb in ("object to",) if sent.about == "preliminary_statement" else ("object to", "dispute"):
        limit, note = sent.last_day(receipts, run, dispute=verb == "dispute"), ""
        if limit.earliest:
            note = " (at the earliest: it runs from receipt)"
        elif received_on and (verb == "object to" or sent.about == "fit_allocation"):
            note = f" (received {received_on})"
        yield _due(limit, sent.participant, f"Last day to {verb} {name}{note}")


def _applications(state: State, opened: Period, run: Run) -> Iterator[Deadline]:
    for row in run.ledger.find(Applied):
        what = f"Apply for {row.facility}'s RECs for the quarter to {row.quarter}"
        if row.applied_on:
            yield _due(Limit(row.due_on, row.clause), row.applicant, what, "add it to `applications`", row.applied_on)
        else:  # it cannot be made up for, so it does not stay overdue
            yield _due(Limit(row.due_on, row.clause), row.applicant, f"{what} (MISSED: they are forgone)")
    issued = state.periods_issued.get("quarterly")
    for quarter in _periods("quarterly", issued[1].plus(3) if issued else opened, run):
        plants = plants_expected("quarterly", quarter, run)
        for plant in plants:
            what = f"Apply for {plant.id}'s RECs for the quarter to {quarter}"
            yield application(
                quarter, plant.host or plant.owner, what, run.working_days, by_host=applies_as_host(plant)
            )
        if any(plant.kind == "wesm" for plant in plants):
            limit = in_working_days(quarter.last_day, parameters.MULTI_FUEL_DATA_WORKING_DAYS, run)
            yield _due(limit, "Market Operator", f"Submit multi-fuel plants' data for the quarter to {quarter}")


def _compliance(years: list[ComplianceYear], receipts: Receipts, run: Run) -> Iterator[Deadline]:
    statements = run.ledger.find(RecStatement)
    surrender_by = {row.year: row.surrender_deadline for row in statements}
    surrender_by |= {year.year: year.surrender_deadline for year in years}
    if not surrender_by:
        return
    issued_on = {(row.year, row.stage): row.on for row in reversed(statements)}
    this_year = Period.containing(run.through).year
    for year in range(min(surrender_by), max(*surrender_by, this_year) + 1):
        yield preliminary_statements(year, issued_on.get((year, "preliminary")))
        if deadline := surrender_by.get(year):
            yield from surrender_and_final(year, deadline, run, issued_on.get((year, "final")))
    for row in statements:
        name = f"its {row.stage.capitalize()} REC Statement for {row.year}"
        name += f", revision {row.revision}" if row.revision > 1 else ""
        about: DocumentKind = "final_statement" if row.stage == "final" else "preliminary_statement"
        yield from _rights(Sent(about, row.participant, str(row.year), row.revision, row.on), name, receipts, run)


def preliminary_statements(year: int, done_on: date | None) -> Deadline:
    """Give the deadline for a year's Preliminary REC Statements."""
    limit = Limit(preliminary_deadline(year), parameters.PRELIMINARY_STATEMENT_DAYS.clause)
    action = f"give `preliminary_issued_on` in inputs/compliance/{year}.yaml"
    return _due(limit, REGISTRAR, f"Issue the Preliminary REC Statements for {year}", action, done_on)


def surrender_and_final(year: int, surrender_by: date, run: Run, done_on: date | None) -> Iterator[Deadline]:
    """Give the deadlines for a year's surrenders and its Final REC Statements."""
    yield _due(Limit(surrender_by, "REM Rules 4.1.2.3"), "Mandated participants", f"Surrender RECs for {year}")
    limit = in_working_days(surrender_by, parameters.FINAL_STATEMENT_WORKING_DAYS, run)
    action = f"give `final_issued_on` in inputs/compliance/{year}.yaml"
    yield _due(limit, REGISTRAR, f"Issue the Final REC Statements for {year}", action, done_on)


def _replies(case: Case, run: Run) -> Iterator[Deadline]:
    objection, decision = case.objection, case.decision
    name = f"{objection.participant}'s {'dispute' if objection.dispute else 'objection'} {objection.id}"
    if case.reply:
        action = "add it to `decisions` in transactions.yaml"
        yield _due(case.reply, REGISTRAR, f"Decide {name}", action, decision.on if decision else None)
    if decision and decision.upheld and (limit := case.reply or reply_limit(objection, decision.on, run)):
        if stream := STREAMS.get(objection.about):
            action = f"add it under `restated` or `adjustments` in the next {TIMINGS[stream].file}"
        else:
            action = f"correct the surrender, or add to `revisions` in inputs/compliance/{objection.period}.yaml"
        yield _due(
            limit, REGISTRAR, f"Issue the correction for {name}", action, case.remedy.on if case.remedy else None
        )


def _registration(member: Member, run: Run) -> Iterator[Deadline]:
    """2.6.2, 2.6.3: the Registrar asks an applicant for what is missing, and decides once it has everything."""
    if not member.applied_on or member.applied_on > run.through or (member.registered_on and not member.decided_on):
        return
    name = f"{member.id}'s application"
    asked_on = member.information_requested_on
    complete_on = member.requirements_complete_on
    if asked_on or not (complete_on or member.decided_on):
        limit = in_working_days(member.applied_on, parameters.INFORMATION_REQUEST_WORKING_DAYS, run)
        yield _due(limit, REGISTRAR, f"Ask for any more information that {name} needs", done_on=asked_on)
    if asked_on:
        limit = in_working_days(asked_on, parameters.INFORMATION_REPLY_WORKING_DAYS, run)
        yield _due(
            limit, member.id, "Send the information asked for, or the application may be dropped", done_on=complete_on
        )
    if complete_on or not asked_on:
        start = complete_on or member.applied_on
        action = "give `decided_on`, and `registered_on` if approved, in members.yaml"
        if member.registered_on or not member.decided_on:
            limit = in_working_days(start, parameters.APPROVAL_WORKING_DAYS, run)
            yield _due(limit, REGISTRAR, f"Approve {name}, if it qualifies", done_on=member.decided_on)
        if not member.registered_on:
            limit = in_working_days(start, parameters.DISAPPROVAL_WORKING_DAYS, run)
            yield _due(limit, REGISTRAR, f"Decide {name}, with reasons if it is disapproved", action, member.decided_on)
    if member.decided_on:
        limit = in_working_days(member.decided_on, parameters.DECISION_COPY_WORKING_DAYS, run)
        yield _due(limit, REGISTRAR, f"Copy the decision on {name} to the DOE and the ERC")
