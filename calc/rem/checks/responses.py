"""Checks on objections, decisions and returned Validation Forms."""

from collections.abc import Iterator

from calc.ledger import Run
from calc.part import Inputs
from calc.problems import Problem, did_you_mean, error, notice, warning
from calc.rem.objections import STREAMS, Sent, issued_by
from calc.rem.rows.responses import FormReturned, ObjectionDecided, ObjectionReceived


def check(inputs: Inputs, run: Run) -> Iterator[Problem]:
    """Check each open objection, decision and returned form."""
    for objection in run.ledger.open(ObjectionReceived):
        yield from _objection(objection, inputs, run)
    for decision in run.ledger.open(ObjectionDecided):
        yield from _decision(decision, run)
    for form in run.ledger.open(FormReturned):
        yield from _form(form, run)


def _objection(row: ObjectionReceived, inputs: Inputs, run: Run) -> Iterator[Problem]:
    first, what = run.ledger.find(ObjectionReceived, key=row.key)[0], "dispute" if row.dispute else "objection"
    figures = (row.key, row.participant, row.about, row.period, row.on)
    if first is not row:
        remedy = "remove this row if it repeats that one, or give it a new id"
        yield error(
            row.at, f"the objection id {row.id} is already used at {first.at}", remedy, code="objection-id-used"
        )
        return
    same = run.ledger.find(ObjectionReceived, participant=row.participant, about=row.about, period=row.period)
    original = next(
        each for each in same if (each.grounds.casefold(), each.dispute) == (row.grounds.casefold(), row.dispute)
    )
    if original is not row:
        cause = f"{row.id} has the same participant, subject and grounds as {original.id}"
        yield warning(row.at, cause, "is it recorded twice?", code="objection-repeated", figures=figures)
    elif row.issued_on is None:
        cause = (
            f"{row.id} is about a {row.about.replace('_', ' ')} for {row.period}, but none had been issued by {row.on}"
        )
        yield warning(
            row.at, cause, "check `about`, `period` and `received_on`", code="document-not-issued", figures=figures
        )
    else:
        sent = Sent(row.about, row.participant, row.period, row.revision, row.issued_on)
        limit = sent.last_day(inputs.receipts(), run, dispute=row.dispute)
        if row.on > limit.due_on and limit.earliest:
            cause = f"the {what} {row.id} may be late: counted from the day of issue, the last day was {limit.due_on}"
            yield notice(
                row.at, cause, f"no receipt is logged, so check it ({limit.clause})", code="objection-maybe-late"
            )
        elif row.on > limit.due_on:
            cause = f"the {what} {row.id} came on {row.on}, but the last day was {limit.due_on} ({limit.clause})"
            yield warning(
                row.at, cause, "check `received_on`; a late one may be rejected", code="objection-late", figures=figures
            )


def _decision(row: ObjectionDecided, run: Run) -> Iterator[Problem]:
    objections = run.ledger.find(ObjectionReceived, key=row.key)
    first = run.ledger.find(ObjectionDecided, key=row.key)[0]
    if not objections:
        known = (each.id for each in run.ledger.find(ObjectionReceived))
        remedy = did_you_mean(row.key, known, "correct its id, or add it to `objections`")
        yield error(
            row.at,
            f"no objection {row.key.upper()} had been received by {row.on}",
            remedy,
            code="decision-without-objection",
        )
    elif objections[0].on > row.on:
        cause = f"{objections[0].id} is decided on {row.on}, before it was received on {objections[0].on}"
        yield error(row.at, cause, "correct one of the dates", code="decision-without-objection")
    elif first is not row:
        remedy = "remove this row; record an appeal as a new objection, with `dispute: yes`"
        yield error(
            row.at, f"{objections[0].id} was already decided at {first.at}", remedy, code="objection-decided-twice"
        )


def _form(row: FormReturned, run: Run) -> Iterator[Problem]:
    figures, name = (row.participant, row.about, row.period, row.on), f"{row.participant}'s form for {row.period}"
    if not issued_by(STREAMS[row.about], row.period, row.on, run.ledger):
        cause = (
            f"{name} came back on {row.on}, but no such {row.about.replace('_', ' ')} notice had been issued by then"
        )
        yield warning(
            row.at, cause, "check `about`, `period` and `received_on`", code="document-not-issued", figures=figures
        )
    elif not row.correct and not run.ledger.find(
        ObjectionReceived, participant=row.participant, about=row.about, period=row.period
    ):
        cause = f"{name} says that its RECs are not correct"
        remedy = "add it to `objections`, so that it is answered in time"
        yield warning(row.at, cause, remedy, code="form-without-objection", figures=figures)
