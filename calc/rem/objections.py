"""Objections and disputes about an issuance, a FiT share or a statement: from receipt to decision and correction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from calc import parameters
from calc.ledger import Ledger, Run
from calc.parameters import Parameter
from calc.part import Receipts
from calc.periods import Period
from calc.rem.inputs.issuance import Stream
from calc.rem.inputs.responses import Decision, NoticeKind, Objection, ReturnedForm
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import IssuanceLine, Issued
from calc.rem.rows.responses import DocumentKind, FormReturned, ObjectionDecided, ObjectionReceived
from calc.rem.timetable import TIMINGS, days_after, issuance_deadline, working_days_after

STREAMS: dict[str, Stream] = {"issuance": "wesm", "quarterly": "quarterly", "fit_allocation": "fit"}
NOTICE_KINDS: dict[Stream, NoticeKind] = {"wesm": "issuance", "quarterly": "quarterly", "fit": "fit_allocation"}
_CORRECTION_CLAUSES: dict[Stream, str] = {"wesm": "3.1.7.1", "quarterly": "3.1.10.1", "fit": "3.2.3.2"}


@dataclass(frozen=True)
class Limit:
    """A last day, and its clause."""

    due_on: date
    clause: str
    estimated: bool = False  # it depends on an estimated holiday
    earliest: bool = False  # it runs from a receipt that is not logged, so the true day may be later


@dataclass(frozen=True)
class Remedy:
    """The correction that followed an upheld objection."""

    on: date
    carried_by: str  # the period of the issuance, or the statement's stage and revision
    mwh: Decimal | None = None


@dataclass(frozen=True)
class Case:
    """One objection or dispute as it stands."""

    objection: ObjectionReceived
    reply: Limit | None  # the Rules set none for hearing a dispute
    decision: ObjectionDecided | None
    remedy: Remedy | None

    @property
    def standing(self) -> Literal["open", "rejected", "upheld", "corrected"]:
        """How far it has come."""
        if not self.decision:
            return "open"
        if not self.decision.upheld:
            return "rejected"
        return "corrected" if self.remedy else "upheld"


def record_responses(rows: Sequence[tuple[date, object]], ledger: Ledger) -> None:
    """Add the objections, decisions and returned forms among these dated rows to the ledger."""
    for day, row in rows:
        if isinstance(row, Objection):
            about, revision, issued_on = _document(row, ledger)
            ledger.add(
                ObjectionReceived(
                    on=day, key=row.id.casefold(), id=row.id, participant=row.participant, about=about,
                    period=row.period_or_year, revision=revision, issued_on=issued_on, grounds=row.grounds,
                    dispute=row.dispute, at=row.at,
                )
            )  # fmt: skip
        elif isinstance(row, Decision):
            key = row.objection.casefold()
            ledger.add(ObjectionDecided(on=day, key=key, upheld=row.upheld, reason=row.reason, at=row.at))
        elif isinstance(row, ReturnedForm):
            ledger.add(
                FormReturned(
                    on=day, participant=row.participant, about=row.about, period=row.period, correct=row.correct,
                    remarks=row.remarks or "", at=row.at,
                )
            )  # fmt: skip


def _document(row: Objection, ledger: Ledger) -> tuple[DocumentKind, int, date | None]:
    """Find the kind, revision and date of the latest document that an objection can be about."""
    if row.about in ("issuance", "quarterly", "fit_allocation"):
        stream = STREAMS[row.about]
        return NOTICE_KINDS[stream], 1, issued_by(stream, Period(row.period_or_year), row.received_on, ledger)
    statements = _statements(row.participant, int(row.period_or_year), ledger)
    had = [
        each
        for each in statements
        if each.on <= row.received_on and row.about in ("statement", f"{each.stage}_statement")
    ]
    final = had[-1].stage == "final" if had else row.about != "preliminary_statement"
    about: DocumentKind = "final_statement" if final else "preliminary_statement"
    return (about, had[-1].revision, had[-1].on) if had else (about, 0, None)


def issued_by(stream: Stream, period: Period, day: date, ledger: Ledger) -> date | None:
    """Give the date of a period's issuance, if it had been made by this day."""
    issued = ledger.find(Issued, period.plus(-3).last_day, stream=stream, period=period)
    return next((row.on for row in issued if row.on <= day), None)


def _statements(participant: str, year: int, ledger: Ledger) -> list[RecStatement]:
    return ledger.find(RecStatement, Period.of(year, 12).last_day, year=year, participant=participant)


def in_working_days(start: date, rule: Parameter[int], run: Run, *, earliest: bool = False) -> Limit:
    """Count a time limit in working days."""
    due_on = working_days_after(start, rule, run.working_days)
    return Limit(due_on, rule.clause, run.working_days.depends_on_estimate(start, due_on), earliest)


@dataclass(frozen=True)
class Sent:
    """A document that a participant can object to."""

    about: DocumentKind
    participant: str
    period: str
    revision: int
    issued_on: date

    def received_on(self, receipts: Receipts) -> date | None:
        """8.1.4.2(d): a participant is notified on the day on which the mail counts as received."""
        kind = "fit-notice" if self.about == "fit_allocation" else self.about.replace("_", "-rec-")
        return receipts.get((kind, self.participant, self.period, self.revision))

    def last_day(self, receipts: Receipts, run: Run, *, dispute: bool) -> Limit:
        """Give the last day to object to it, or to dispute it."""
        received_on = self.received_on(receipts)
        if stream := STREAMS.get(self.about):
            rule = TIMINGS[stream].dispute if dispute else TIMINGS[stream].objection
            # 3.1.3.3, 3.1.3.10, 3.5.1.2: for a plant's RECs, the days run from their issue.
            if stream != "fit":
                return Limit(days_after(self.issued_on, rule), rule.clause)
            # 3.2.3.1, 3.2.4.2: for a FiT share, they run from notification.
            return Limit(days_after(received_on or self.issued_on, rule), rule.clause, earliest=not received_on)
        # 4.3.1.2: the days to dispute a Final Statement run from its issue.
        if dispute and self.about == "final_statement":
            return Limit(
                days_after(self.issued_on, parameters.FINAL_DISPUTE_DAYS), parameters.FINAL_DISPUTE_DAYS.clause
            )
        # 4.2.1.2, 4.2.2.2: the working days to object to a statement run from its receipt.
        rule = objection_days(self.about.removesuffix("_statement"))
        return in_working_days(received_on or self.issued_on, rule, run, earliest=not received_on)


def objection_days(stage: str) -> Parameter[int]:
    """Give the working days in which to object to a `preliminary` or `final` statement."""
    return (
        parameters.FINAL_OBJECTION_WORKING_DAYS if stage == "final" else parameters.PRELIMINARY_OBJECTION_WORKING_DAYS
    )


def cases(run: Run) -> Iterator[Case]:
    """Give every objection and dispute, oldest first."""
    for objection in run.ledger.find(ObjectionReceived):
        decision = next(iter(run.ledger.find(ObjectionDecided, key=objection.key)), None)
        reply = None if objection.dispute else reply_limit(objection, objection.on, run)
        remedy = _remedy(objection, decision.on, run) if decision and decision.upheld else None
        yield Case(objection, reply, decision, remedy)


def reply_limit(objection: ObjectionReceived, known_on: date, run: Run) -> Limit | None:
    """Give the day by which the Registrar must have corrected an error that it learned of on `known_on`."""
    # 3.1.7.1, 3.1.10.1, 3.2.3.2: an error in RECs is corrected in the next issuance of the same kind.
    if stream := STREAMS.get(objection.about):
        period, step = Period(objection.period), TIMINGS[stream].periods_apart
        period = period.plus(step - period.month % step)
        while issuance_deadline(stream, period) < known_on or issued_by(stream, period, known_on, run.ledger):
            period = period.plus(step)
        return Limit(issuance_deadline(stream, period), f"REM Rules {_CORRECTION_CLAUSES[stream]}")
    # 4.2.2.3: a wrong Final Statement is reissued within two working days of the objection.
    if objection.about == "final_statement":
        return in_working_days(known_on, parameters.FINAL_REISSUE_WORKING_DAYS, run)
    # 4.2.1.3: an error in a Preliminary Statement is corrected in the Final one.
    if statements := _statements(objection.participant, int(objection.period), run.ledger):
        final = in_working_days(statements[-1].surrender_deadline, parameters.FINAL_STATEMENT_WORKING_DAYS, run)
        return Limit(final.due_on, "REM Rules 4.2.1.3", final.estimated)
    return None


def _remedy(objection: ObjectionReceived, upheld_on: date, run: Run) -> Remedy | None:
    """Find the first later statement, or issuance that adjusts the participant's RECs or restates that period."""
    names = {objection.participant, run.roster.successor(objection.participant, run.through)}
    stream = STREAMS.get(objection.about)
    if stream is None:
        replaced = objection.revision if objection.about == "final_statement" else 0
        if replaced > 1 and objection.issued_on == upheld_on:  # it was received, upheld and answered on one day
            replaced -= 1
        statements = [row for name in sorted(names) for row in _statements(name, int(objection.period), run.ledger)]
        later = [
            row for row in statements if row.stage == "final" and row.revision > replaced and row.on >= objection.on
        ]
        return Remedy(later[0].on, later[0].stage_label) if later else None
    lines: list[IssuanceLine | FitLine] = []
    for name in names:
        if stream == "fit":
            lines += run.ledger.find(FitLine, objection.on, participant=name)
        else:
            lines += run.ledger.find(IssuanceLine, objection.on, stream=stream, recipient=name)
    periods = Period(objection.period).quarter if stream == "quarterly" else [objection.period]
    parts = [
        (line.on, line.period, part.mwh)
        for line in lines
        if line.period != objection.period  # an objection may come on the day of the very issuance that it is about
        for part in line.corrections
        if part.restates is None or part.restates in periods
    ]
    if not parts:
        return None
    on, period, _ = min(parts)
    return Remedy(on, period, sum((mwh for _, carrier, mwh in parts if carrier == period), Decimal(0)))
