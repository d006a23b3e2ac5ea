"""A Registry Account's period: what each movement is called, and how the closing balance follows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from calc.periods import Period
from calc.rem.rows.accounts import Balance, Movement, MovementKind
from calc.rem.serials import Blocks, by_expiry, count
from calc.roster import Roster
from talaan.calculation.results import Results
from talaan.workings.figures import MINUS, number, short_day, signed, words
from talaan.workings.steps import Step, Working

# What a movement is called. A row that leaves the balance as it was says how many RECs it concerns.
_MOVEMENTS: dict[MovementKind, str] = {
    "opening": "Brought in",
    "opening_debt": "Debt brought in",
    "opening_retired": "{recs} brought in as retired for {reference}",
    "issued": "Issued for {reference}",
    "issuance_deduction": "Negative issuance for {reference}",
    "audit_deduction": "Deducted after audit",
    "debt_settled": "{recs} taken to settle the debt",
    "debt_restored": "{recs} that had settled a debt given up, so that it is owed again, under {reference}",
    "bought": "Bought from {other} at ₱{price} each, under {reference}",
    "sold": "Sold to {other} at ₱{price} each, under {reference}",
    "purchase_reversed": "Returned to {other}, under {reference}",
    "sale_reversed": "Returned by {other}, under {reference}",
    "order_refused": "Standing order {reference} with {other} refused",
    "held": "{recs} bought from {other} put on hold, under {reference}",
    "released": "{recs} released from hold, under {reference}",
    "surrendered": "Surrendered and retired for {reference}",
    "surrender_returned": "Returned from retirement for {reference}",
    "surrender_reversed": "Surrender for {reference} reversed",
    "expired": "Expired",
    "handed_over": "Whole account passed to {other}, its successor",
    "taken_over": "Whole account of {other} taken over, as its successor",
}
_TERMS_SHOWN = 3
_CLAUSES: dict[MovementKind, str] = {
    "issued": "3.1.1", "issuance_deduction": "3.1.6.3", "audit_deduction": "6.2.4.4", "bought": "3.3.1",
    "sold": "3.3.1", "order_refused": "3.3.1.4", "held": "3.5.1.8", "released": "3.5.1.9", "surrendered": "3.3.4.1",
    "surrender_returned": "3.3.3.3", "expired": "3.3.2.2",
}  # fmt: skip


def described(movement: Movement, roster: Roster) -> str:
    """Say what a movement was, as a statement prints it."""
    cause = movement.cause
    what = _MOVEMENTS[movement.kind].format(
        recs=number(count(movement.blocks)),
        reference=cause.reference,
        other=roster.name(cause.counterparty, movement.on),
        price=number(cause.price_php or 0),
    )
    if movement.kind == "bought":
        what += f"; {_validity(movement.blocks)}"
    if cause.surrender:
        what += f", under {cause.surrender}"
    if cause.received_on and cause.received_on != movement.on:
        what += f" (received on {short_day(cause.received_on)})"
    return f"{what}: {movement.note}" if cause.note else what


def _validity(blocks: Blocks) -> str:
    terms = by_expiry(blocks)
    if len(terms) == 1:
        return f"valid to {short_day(terms[0][0])}"
    shown = [f"{number(recs)} valid to {short_day(day)}" for day, recs in terms[:_TERMS_SHOWN]]
    return ", ".join(shown) + (", the rest longer" if len(terms) > _TERMS_SHOWN else "")


def movement_step(row: Movement, roster: Roster, lead: str, recs: int | None = None) -> Step:
    """Give one movement as a step. Its value is the change in the balance, unless `recs` is given."""
    value = signed(row.recs) if recs is None else recs
    return Step(
        f"{lead} {described(row, roster)}",
        value,
        "REC" if recs == 1 else "RECs",
        _CLAUSES.get(row.kind, ""),
        row.cause.at,
    )


def balance_working(balance: Balance) -> Working:
    """Lead from the opening balance to the closing one."""
    terms = [
        ("+", "issued", balance.issued),
        ("+", "bought", balance.bought),
        ("-", "sold", balance.sold),
        ("-", "surrendered", balance.surrendered),
        ("-", "expired", balance.expired),
        ("-", "deducted", balance.deducted),
    ]
    if balance.succession:
        terms.append(("+", "succession", balance.succession))
    formula = "{opening}" + "".join(f"{sign}{{{key}}}" for sign, key, _ in terms)
    steps = [
        Step("Opening balance", balance.opening, "RECs", key="opening"),
        *(Step(f"{sign.replace('-', MINUS)} {words(key)}", recs, "RECs", key=key) for sign, key, recs in terms),
        Step("Closing balance", balance.closing, "RECs", key="closing", formula=formula, total=True),
    ]
    return Working(f"Account of {balance.participant}, {balance.period.first_day} to {balance.on}", steps)


def explain_account(results: Results, member: str, period: Period) -> Iterator[partial[Working]]:
    """Give what makes the workings of a member's movements in a period, and of its balance once that has ended."""
    found = results.ledger.find(Movement, period.first_day, participant=member)
    if movements := [row for row in found if row.on <= period.last_day]:
        title = f"Movements of {member}, {period.first_day} to {period.last_day}"
        yield partial(_movements_working, title, movements, results.roster)
    for balance in results.ledger.find(Balance, period.first_day, period=period, participant=member):
        yield partial(_balance_with_holds, balance)


def _movements_working(title: str, movements: Sequence[Movement], roster: Roster) -> Working:
    return Working(title, [movement_step(row, roster, str(row.on)) for row in movements])


def _balance_with_holds(balance: Balance) -> Working:
    working = balance_working(balance)
    return replace(working, steps=[*working.steps, Step("On hold", balance.on_hold, "RECs")])
