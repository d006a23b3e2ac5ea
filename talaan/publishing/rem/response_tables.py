"""The result tables of objections and Validation Forms."""

from collections.abc import Iterator, Sequence

from calc.amounts import rounded
from calc.ledger import Ledger
from calc.periods import Period
from calc.rem.objections import NOTICE_KINDS, Sent, cases
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import IssuanceLine
from calc.rem.rows.responses import FormReturned
from talaan.calculation.results import Results
from talaan.publishing.tables import Table

Rows = Iterator[Sequence[object]]

_PERIODS_AWAITED = 3  # a form is listed as not returned for so many billing periods after its notice


def _objections(results: Results) -> Rows:
    for case in cases(results.run):
        row, decision, remedy = case.objection, case.decision, case.remedy
        last_day = None
        if row.issued_on:
            sent = Sent(row.about, row.participant, row.period, row.revision, row.issued_on)
            last_day = sent.last_day(results.inputs.receipts(), results.run, dispute=row.dispute).due_on
        yield (
            *(row.id, row.participant, "dispute" if row.dispute else "objection", row.about, row.period, row.on),
            *(last_day, row.grounds, case.reply and case.reply.due_on, case.standing),
            *((decision.on, decision.reason) if decision else (None, None)),
            *((remedy.on, remedy.carried_by, remedy.mwh and rounded(remedy.mwh, 6)) if remedy else (None, None, None)),
        )


def _forms_returned(ledger: Ledger) -> Rows:
    for row in ledger.open(FormReturned):
        yield row.period, row.about, row.participant, "confirmed" if row.correct else "not_correct", row.on, row.remarks


def _forms_awaited(results: Results) -> Rows:
    ledger, since = results.ledger, Period.containing(results.as_of).plus(-_PERIODS_AWAITED).first_day
    sent = {(line.period, NOTICE_KINDS[line.stream], line.recipient) for line in ledger.find(IssuanceLine, since)}
    sent |= {(line.period, NOTICE_KINDS["fit"], line.participant) for line in ledger.find(FitLine, since)}
    returned = {(row.period, row.about, row.participant) for row in ledger.find(FormReturned, since)}
    return ((*form, "not_returned", None, None) for form in sorted(sent - returned))


TABLES = (
    Table(
        "objections",
        (
            *("id", "participant", "kind", "about", "period", "received_on:date", "last_day:date", "grounds"),
            *("reply_by:date", "standing", "decided_on:date", "reason", "corrected_on:date", "corrected_in"),
            "correction_mwh:decimal",
        ),
        ("received_on", "id"),
        lambda ledger: (),
        provisional=_objections,
    ),
    Table(
        "validation_forms",
        ("period", "about", "participant", "standing", "received_on:date", "remarks"),
        ("period", "about", "participant"),
        _forms_returned,
        provisional=_forms_awaited,
    ),
)
