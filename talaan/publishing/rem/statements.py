"""Account statements, and the Preliminary and Final REC Statements."""

from collections import defaultdict
from collections.abc import Iterator

from calc.parameters import FINAL_DISPUTE_DAYS
from calc.periods import Period
from calc.rem.balances import Balance, Holdings
from calc.rem.compliance import RecStatement, Stage
from calc.rem.deadlines import objection_days, objection_deadline
from calc.rem.registry import Movement, MovementKind
from calc.rem.timetable import days_after
from talaan.publishing.documents import Document
from talaan.publishing.rem.common import Office
from talaan.results import Results

MOVEMENTS: dict[MovementKind, str] = {
    "opening": "Brought in",
    "opening_debt": "Debt brought in",
    "opening_retired": "Brought in as retired for",
    "issued": "Issued for",
    "issuance_deduction": "Negative issuance for",
    "audit_deduction": "Deducted after audit",
    "debt_settled": "Taken to settle the debt",
    "bought": "Bought under",
    "sold": "Sold under",
    "purchase_reversed": "Purchase reversed under",
    "sale_reversed": "Sale reversed under",
    "order_refused": "Refused: standing order",
    "held": "Put on hold under",
    "released": "Released from hold under",
    "surrendered": "Surrendered and retired for",
    "surrender_returned": "Returned from retirement for",
    "expired": "Expired",
}


def described(movement: Movement) -> str:
    reference = "" if movement.kind in ("debt_settled", "opening") else movement.cause.reference
    return f"{MOVEMENTS[movement.kind]} {reference}".rstrip()


def account_statements(results: Results) -> Iterator[Document]:
    ledger, office = results.ledger, Office(results)
    if not (balances := ledger.open(Balance)):
        return
    movements = defaultdict(list)
    for movement in ledger.find(Movement, balances[0].period.first_day):
        if not movement.kind.startswith("opening"):
            movements[movement.participant, Period.containing(movement.on)].append((described(movement), movement))
    for balance, holdings in zip(balances, ledger.open(Holdings), strict=True):
        context = {
            "balance": balance,
            "holdings": holdings,
            "movements": movements[balance.participant, balance.period],
        }
        yield office.document(balance.participant, balance.period, balance.on, context)


def rec_statements(results: Results, stage: Stage) -> Iterator[Document]:
    office = Office(results)
    for row in results.ledger.open(RecStatement):
        if row.stage != stage:
            continue
        last = Period.of(row.year, 12)
        same_year = results.ledger.find(RecStatement, last.last_day, year=row.year, participant=row.participant)
        context = {
            "statement": row,
            "before": next((other for other in reversed(same_year) if other.on < row.on), None),
            "first_day": Period.of(row.year, 1).first_day,
            "last_day": last.last_day,
            "objection": objection_days(stage),
            "object_by": objection_deadline(stage, row.on, results.run.working_days),
            "dispute_by": days_after(row.on, FINAL_DISPUTE_DAYS),
        }
        yield office.document(row.participant, str(row.year), row.on, context, row.revision)
