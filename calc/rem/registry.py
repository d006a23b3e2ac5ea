"""The Registry (3.4.1): every way in which RECs enter or leave an account, each with its row."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import chain

from calc.corrections import Correction
from calc.ledger import Run
from calc.problems import Source
from calc.rem import inventory
from calc.rem.inputs.transactions import Surrender, Transfer
from calc.rem.rows.accounts import Cause, Movement, MovementKind
from calc.rem.serial_text import SerialRange, lot_key, parse_ranges
from calc.rem.serials import Block, Blocks, SerialSet, count
from calc.rem.state import Account, State

EXPIRED_ON_RETURN = Correction(
    "1.1.0",
    "REM Rules 3.3.2.2",
    "RECs that a reversal returns after their last valid day cannot be sold or surrendered again on that day.",
)

# The column of `balances` that each kind counts in, and its sign there. A reversal is no trade, so it nets off.
COLUMNS: dict[MovementKind, tuple[str, int]] = {
    "issued": ("issued", 1),
    "issuance_deduction": ("issued", 1),
    "bought": ("bought", 1),
    "purchase_reversed": ("bought", 1),
    "sold": ("sold", -1),
    "sale_reversed": ("sold", -1),
    "surrendered": ("surrendered", -1),
    "surrender_returned": ("surrendered", -1),
    "surrender_reversed": ("surrendered", -1),
    "expired": ("expired", -1),
    "audit_deduction": ("deducted", -1),
    "handed_over": ("succession", 1),
    "taken_over": ("succession", 1),
}

_Terms = dict[str, dict[tuple[object, ...], Block]]  # by lot: one block for each expiry that it has had


class Registry:
    """The accounts on the day that is being booked."""

    def __init__(self, state: State, run: Run) -> None:
        self.state, self.run = state, run
        self.day = date.min
        self.on_hold = state.recs_on_hold()
        self._expiring: dict[date, set[str]] = defaultdict(set)
        self._terms: _Terms | None = None  # found when a row first names serials
        for participant, account in state.accounts.items():
            for listed in account.by_kind.values():
                self._note_expiry(participant, listed)

    def account(self, participant: str) -> Account:
        """Give a participant's account, opening it if need be."""
        return self.state.accounts.get(participant) or self.state.accounts.setdefault(participant, Account())

    def free(self, participant: str) -> int:
        """Count the RECs that it can transfer or surrender."""
        return self.account(participant).free

    def balance(self, participant: str) -> int:
        """Count its free and held RECs, less those that it owes."""
        account = self.account(participant)
        return account.free + self.on_hold[participant] - account.debt

    def record(self, participant: str, kind: MovementKind, recs: int, blocks: Blocks, cause: Cause) -> None:
        """Add the row for a change that has just been made to an account."""
        moved = self.account(participant).moved
        column, sign = COLUMNS.get(kind, ("other", 0))
        moved[column] = moved.get(column, 0) + sign * recs
        balance = self.balance(participant)
        self.run.ledger.add(
            Movement(
                on=self.day, participant=participant, kind=kind, recs=recs, balance=balance, blocks=blocks, cause=cause
            )
        )

    def deposit(self, participant: str, kind: MovementKind, blocks: Blocks, cause: Cause) -> None:
        """Put RECs into an account. They first settle what it owes."""
        self._put(participant, blocks)
        self.record(participant, kind, 0 if kind == "released" else count(blocks), blocks, cause)
        self.settle_debt(participant, cause)

    def restore_debt(self, participant: str, blocks: Blocks, cause: Cause) -> None:
        """RECs that settled a debt come back, and so does the debt. Call `settle_debt` once they have moved on."""
        self._put(participant, blocks)
        self.account(participant).debt += count(blocks)
        self.record(participant, "debt_restored", 0, blocks, cause)

    def settle_debt(self, participant: str, cause: Cause) -> None:
        """Pay what the account owes from its free RECs, taking those that expire last."""
        account = self.account(participant)
        if account.debt and (settling := inventory.last_to_expire(account, account.debt)):
            inventory.remove(account, settling)
            account.debt -= count(settling)
            self.record(participant, "debt_settled", 0, settling, Cause(cause.reference, cause.at))

    def withdraw(self, participant: str, kind: MovementKind, blocks: Blocks, cause: Cause) -> None:
        """Take these free RECs out of an account."""
        inventory.remove(self.account(participant), blocks)
        self.record(participant, kind, -count(blocks), blocks, cause)

    def deduct(self, participant: str, kind: MovementKind, recs: int, cause: Cause) -> None:
        """3.1.6.3, 6.2.4.4: takes the free RECs that expire last, and the account owes what they do not cover."""
        account = self.account(participant)
        blocks = inventory.last_to_expire(account, recs)
        inventory.remove(account, blocks)
        account.debt += recs - count(blocks)
        self.record(participant, kind, -recs, blocks, cause)

    def expire(self) -> None:
        """3.3.2.2: a REC that is not used expires at the end of its last valid day."""
        for participant in sorted(self._expiring.pop(self.day, ())):
            if blocks := inventory.expired_by(self.account(participant), self.day):
                self.withdraw(participant, "expired", blocks, Cause())

    def free_within(self, participant: str, ranges: Iterable[SerialRange]) -> Blocks:
        """Give the account's free RECs that lie in these serial ranges."""
        if self._terms is None:
            self._terms = defaultdict(dict)
            for account in self.state.accounts.values():
                _add_terms(self._terms, chain.from_iterable(account.by_kind.values()))
        account, terms = self.account(participant), self._terms
        return tuple(block for each in ranges for block in inventory.within(account, each, terms[each.lot_id].values()))

    def choose(
        self, participant: str, row: Transfer | Surrender, valid_on: date, barred: SerialSet | None = None
    ) -> Blocks:
        """Give up to a row's number of RECs: those that it names, or else those that expire first."""
        blocks: Iterable[Block] = inventory.in_order(self.account(participant), row.technology, row.vintage)
        if row.serials:
            named = (self._free_as_written(participant, each) for each in parse_ranges(row.serials, row.recs))
            blocks = sorted(
                block
                for found in named
                for block in found
                if row.technology in (None, block.lot.technology) and row.vintage in (None, block.lot.vintage)
            )
        valid = self.still_valid(blocks, valid_on)
        return inventory.first_of(barred.outside(valid) if barred else valid, row.recs)

    def still_valid(self, blocks: Iterable[Block], day: date) -> Iterable[Block]:
        """3.3.2.2: a reversal can return RECs whose term has ended. They wait for the day's expiry, and are no use."""
        if day == self.day and not self.run.corrected(EXPIRED_ON_RETURN):
            return blocks
        return (block for block in blocks if block.expires_on >= day)

    def _free_as_written(self, participant: str, wanted: SerialRange) -> Blocks:
        found = (self.free_within(participant, [reading]) for reading in wanted.readings()[1:])
        return self.free_within(participant, [wanted]) or next(filter(None, found), ())

    def hand_over(self, member: str, successor: str, at: Source) -> None:
        """Move a whole account to its successor's: free RECs, holds and debt."""
        holds, account = self.state.holds, self.account(member)
        free, balance, debt = tuple(inventory.in_order(account)), self.balance(member), account.debt
        blocks = (*free, *(block for _, hold in sorted(holds.items()) if hold.buyer == member for block in hold.blocks))
        for key, hold in holds.items():
            seller, buyer = (successor if party == member else party for party in (hold.seller, hold.buyer))
            holds[key] = replace(hold, seller=seller, buyer=buyer)
        self.on_hold[successor] += self.on_hold.pop(member, 0)
        account.by_kind, account.free, account.debt = {}, 0, 0
        self.record(member, "handed_over", -balance, blocks, Cause(at=at, counterparty=successor))
        self._put(successor, free)
        self.account(successor).debt += debt
        self.record(successor, "taken_over", balance, blocks, Cause(at=at, counterparty=member))
        self.settle_debt(successor, Cause(at=at))

    def _put(self, participant: str, blocks: Blocks) -> None:
        for block in blocks:
            inventory.put(self.account(participant), block)
        self._note_expiry(participant, blocks)
        if self._terms is not None:
            _add_terms(self._terms, blocks)

    def _note_expiry(self, participant: str, blocks: Iterable[Block]) -> None:
        for block in blocks:
            self._expiring[max(block.expires_on, self.day)].add(participant)


def _add_terms(terms: _Terms, blocks: Iterable[Block]) -> None:
    for block in blocks:
        terms[lot_key(block.lot.id)][block[:2]] = block
