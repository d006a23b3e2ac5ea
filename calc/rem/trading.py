"""Transfers, standing orders and reversals (3.3.1, 3.3.5)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from calc.ledger import Ledger
from calc.members import TRADING
from calc.periods import Period
from calc.problems import Source
from calc.rem import inventory
from calc.rem.checks import trading_errors as checks
from calc.rem.inputs.transactions import (
    Cancellation,
    Deal,
    Dispute,
    PriceCap,
    Reversal,
    StandingOrder,
    Transfer,
)
from calc.rem.notes import Note
from calc.rem.registry import Registry
from calc.rem.rows.accounts import Cause, Movement
from calc.rem.rows.trading import Referenced, Reversed, Transferred
from calc.rem.serials import Blocks, count, split
from calc.rem.state import Account, Trade
from calc.rem.succession import between_successors

_CANCELLED_EARLY = "cancelled order"


def price_cap(caps: Sequence[PriceCap], day: date) -> PriceCap | None:
    """Give the cap in force on a day."""
    return max((cap for cap in caps if cap.from_ <= day), key=lambda cap: cap.from_, default=None)


def claim_id(registry: Registry, row_id: str, of: str, at: Source) -> bool:
    """Record that an id is in use, unless it already was."""
    if earlier := registry.run.ledger.find(Referenced, key=row_id.casefold(), of=of):
        registry.run.problems.add(checks.id_used(at, row_id, of, earlier[0].at))
        return False
    registry.run.ledger.add(Referenced(on=registry.day, key=row_id.casefold(), of=of, at=at))
    return True


def _executions(ledger: Ledger, row: Reversal | Dispute) -> list[Transferred]:
    used = ledger.find(Referenced, key=(row.transfer or "").casefold(), of="transfer")
    made = ledger.find(Transferred, used[0].on, key=used[0].key) if used else []
    return [transferred for transferred in made if row.executed_on in (None, transferred.on)]


def transfer_named(registry: Registry, row: Reversal | Dispute) -> Transferred | None:
    """Give the transfer that a reversal or dispute is about, if it was made and still stands."""
    ledger, problems = registry.run.ledger, registry.run.problems
    if not (made := _executions(ledger, row)):
        problems.add(checks.no_such_transfer(row, registry.day))
        return None
    if undone := ledger.find(Reversed, made[-1].on, key=made[-1].key, executed_on=made[-1].on):
        problems.add(checks.already_reversed(row.at, made[-1].trade.transfer, undone[0].on))
        return None
    return made[-1]


class Trading:
    """Books transfers, standing orders and their reversals."""

    def __init__(self, registry: Registry, caps: Sequence[PriceCap]) -> None:
        self._registry, self._caps = registry, caps
        self._state, self._run = registry.state, registry.run
        self._made: Counter[date] = Counter()

    def transfer_all(self, rows: Sequence[Transfer], newest_first: bool) -> None:
        """Make a day's transfers from the top down; or up, in a list that is newest first and works only that way."""
        if newest_first and not self._covered(rows) and self._covered(rows[::-1]):
            self._run.problems.add(checks.newest_first(rows[0]))
            rows = rows[::-1]
        for place, row in enumerate(rows, 1):
            self._transfer(row, islice(rows, place, None))

    def _covered(self, rows: Sequence[Transfer]) -> bool:
        accounts, gained = self._state.accounts, Counter[str]()
        for row in rows:
            gained.update({row.seller: -row.recs, row.buyer: row.recs})
            account = accounts.get(row.seller, Account())
            if account.free - account.debt + gained[row.seller] < 0:
                return False
        return True

    def _transfer(self, row: Transfer, later: Iterable[Transfer]) -> None:
        """3.3.1.1: a trading participant may transfer the RECs that it holds to another."""
        if not claim_id(self._registry, row.id, "transfer", row.at):
            return
        traded_on = row.traded_on or row.date
        if obstacle := self._obstacle(row, traded_on):
            self._run.problems.add(checks.barred(row, obstacle, row.date, self._run.roster))
            return
        blocks = self._registry.choose(row.seller, row, row.valid_on)
        if count(blocks) < row.recs:
            self._run.problems.add(checks.too_few(row, row.seller, count(blocks), self._registry, later))
            return
        self._sell(row, blocks)
        self._deliver(row, blocks, traded_on)

    def place(self, order: StandingOrder) -> None:
        """3.3.1.2(b): a transfer may be set to repeat, as a standing order."""
        if not claim_id(self._registry, order.id, "transfer", order.at):
            return
        if obstacle := self._over_cap(order, order.first_on) or self._no_account(order):
            self._run.problems.add(checks.barred(order, obstacle, self._registry.day, self._run.roster))
            return
        claim_id(self._registry, order.id, "standing order", order.at)
        running = between_successors(order, self._registry)
        if running and not self._run.ledger.find(Referenced, key=order.id.casefold(), of=_CANCELLED_EARLY):
            self._state.standing_orders[order.id.casefold()] = running

    def cancel(self, row: Cancellation, given: Iterable[StandingOrder]) -> None:
        """An order that begins later in the same period may be cancelled already, and then never runs."""
        orders, key = self._state.standing_orders, row.standing_order.casefold()
        if orders.pop(key, None):
            return
        period_end = Period.containing(row.date).last_day
        if any(order.id.casefold() == key and row.date < order.first_on <= period_end for order in given):
            claim_id(self._registry, row.standing_order, _CANCELLED_EARLY, row.at)
            return
        ended = bool(self._run.ledger.find(Referenced, key=key, of="standing order"))
        self._run.problems.add(checks.nothing_to_cancel(row, ended, (order.id for order in orders.values())))

    def run_standing_orders(self) -> None:
        """3.3.1.3-4: a seller that cannot cover all its orders of the day, from what it has before any, makes none."""
        day, orders = self._registry.day, self._state.standing_orders
        by_seller: dict[str, list[StandingOrder]] = defaultdict(list)
        for order in sorted((order for order in orders.values() if order.due_on(day)), key=lambda order: order.id):
            if obstacle := self._obstacle(order, day):
                self._refuse(order, obstacle)
            else:
                by_seller[order.seller].append(order)
        sold = []
        for seller, due in sorted(by_seller.items()):
            free, needed = inventory.in_order(self._registry.account(seller)), sum(order.recs for order in due)
            left = inventory.first_of(self._registry.still_valid(free, day), needed)
            covered = count(left) == needed
            for order in due:
                if covered:
                    blocks, left = split(left, order.recs)
                    self._sell(order, blocks)
                    sold.append((order, blocks))
                else:
                    self._refuse(order, Note("not_covered"))
        for order, blocks in sold:
            self._deliver(order, blocks, day)
        for key in [key for key, order in orders.items() if order.last_on <= day]:
            del orders[key]

    def reverse_all(self, rows: Sequence[Reversal]) -> None:
        """Undo transfers, the latest first. A price that is not yet published no longer counts them."""
        undone = {
            (trade.transfer, trade.on) for row in sorted(rows, key=self._latest_first) if (trade := self._reverse(row))
        }
        if not (ids := {transfer for transfer, _ in undone}):
            return
        for trades in (self._state.pools.month_trades, self._state.pools.pooled_trades):
            trades[:] = [each for each in trades if each.transfer not in ids or (each.transfer, each.on) not in undone]

    def _latest_first(self, row: Reversal) -> tuple[int, int]:
        """A later transfer may have moved an earlier one's RECs on."""
        made = _executions(self._run.ledger, row)
        return (-made[-1].on.toordinal(), -made[-1].place_in_day) if made else (0, 0)

    def _reverse(self, row: Reversal) -> Trade | None:
        """The same serials go back, between the parties or their successors."""
        if not (transferred := transfer_named(self._registry, row)):
            return None
        trade = transferred.trade
        seller, buyer = (self._run.roster.successor(party, row.date) for party in (trade.seller, trade.buyer))
        blocks = self._registry.free_within(buyer, (block.range for block in transferred.blocks))
        spent = self._spent_on_debt(trade) if count(blocks) < trade.recs else ()
        blocks = (*blocks, *spent)
        if count(blocks) < trade.recs:
            self._run.problems.add(checks.moved_on(row, replace(trade, buyer=buyer), count(blocks)))
            return None
        cause = Cause(trade.transfer, row.at, seller, note=Note("given", row.reason))
        if spent:
            self._registry.restore_debt(buyer, spent, Cause(trade.transfer, row.at))
        self._registry.withdraw(buyer, "purchase_reversed", blocks, cause)
        self._registry.settle_debt(buyer, cause)
        self._registry.deposit(seller, "sale_reversed", blocks, replace(cause, counterparty=buyer))
        self._run.ledger.add(Reversed(on=row.date, key=transferred.key, executed_on=trade.on))
        return trade

    def _spent_on_debt(self, trade: Trade) -> Blocks:
        """Those of a transfer's RECs that settled the buyer's debt as they arrived."""
        rows = self._run.ledger.find(Movement, trade.on, on=trade.on, participant=trade.buyer, kind="debt_settled")
        return next((row.blocks for row in rows if row.cause.reference == trade.transfer), ())

    def _sell(self, deal: Deal, blocks: Blocks) -> None:
        self._registry.withdraw(deal.seller, "sold", blocks, Cause(deal.id, deal.at, deal.buyer, deal.price))

    def _deliver(self, deal: Deal, blocks: Blocks, traded_on: date) -> None:
        day = self._registry.day
        self._registry.deposit(deal.buyer, "bought", blocks, Cause(deal.id, deal.at, deal.seller, deal.price))
        trade = Trade(deal.id, day, deal.seller, deal.buyer, deal.recs, deal.price)
        self._state.pools.month_trades.append(trade)
        self._made[day] += 1
        key, place = deal.id.casefold(), self._made[day]
        self._run.ledger.add(
            Transferred(on=day, key=key, trade=trade, traded_on=traded_on, place_in_day=place, blocks=blocks)
        )

    def _refuse(self, order: StandingOrder, obstacle: Note) -> None:
        self._run.problems.add(checks.order_refused(order, obstacle, self._registry.day))
        for party, other in ((order.seller, order.buyer), (order.buyer, order.seller)):
            cause = Cause(order.id, order.at, other, order.price, replace(obstacle, count=order.recs))
            self._registry.record(party, "order_refused", 0, (), cause)

    def _obstacle(self, deal: Deal, traded_on: date) -> Note | None:
        """2.7.3.2: a suspended member neither buys nor sells."""
        for party in (deal.seller, deal.buyer):
            if (status := self._run.roster.trading_status(party, self._registry.day)) != "active":
                return Note(status, party)
        return self._no_account(deal) or self._over_cap(deal, traded_on)

    def _no_account(self, deal: Deal) -> Note | None:
        """3.3.1.1: RECs pass only between trading participants."""
        for party in (deal.seller, deal.buyer):
            categories = self._run.roster.categories(party, self._registry.day)
            if categories and not categories & TRADING:
                return Note("not_trading", party)
        return None

    def _over_cap(self, deal: Deal, day: date) -> Note | None:
        """3.3.5.2: no price may be above the cap."""
        cap = price_cap(self._caps, day)
        return Note("above_cap", cap_php=cap.value) if cap and deal.price > cap.value else None
