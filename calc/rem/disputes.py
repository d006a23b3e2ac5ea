"""Disputes over transfers: the hold, and the tolling of the RECs' term (3.5.1.4-9)."""

from calc.parameters import TRANSACTION_DISPUTE_DAYS
from calc.rem import inventory
from calc.rem.checks import trading_errors as checks
from calc.rem.inputs.transactions import Dispute, Resolution
from calc.rem.notes import Note
from calc.rem.registry import Registry
from calc.rem.rows.accounts import Cause
from calc.rem.serials import count
from calc.rem.state import Hold
from calc.rem.timetable import days_after
from calc.rem.trading import claim_id, transfer_named


def lodge(registry: Registry, row: Dispute) -> None:
    """3.5.1.4-5: a party may dispute a transfer within sixty days. Its RECs that the buyer still has go on hold."""
    transferred = transfer_named(registry, row)
    if not transferred or not claim_id(registry, row.id, "dispute", row.at):
        return
    trade, last_day = transferred.trade, days_after(transferred.on, TRANSACTION_DISPUTE_DAYS)
    if row.lodged_on > last_day:
        registry.run.problems.add(checks.disputed_late(row, trade, last_day))
        return
    seller, buyer = (registry.run.roster.successor(party, row.lodged_on) for party in (trade.seller, trade.buyer))
    blocks = registry.free_within(buyer, (block.range for block in transferred.blocks))
    inventory.remove(registry.account(buyer), blocks)
    cause_of_hold = Cause(row.id, row.at, seller, note=Note("disputed", trade.transfer))
    hold(registry, Hold(row.id, seller, buyer, row.lodged_on, blocks))
    registry.record(buyer, "held", 0, blocks, cause_of_hold)


def hold(registry: Registry, held: Hold) -> None:
    """3.5.1.8: held RECs stay in the buyer's balance, but cannot move or expire."""
    registry.state.holds[held.dispute.casefold()] = held
    registry.on_hold[held.buyer] += count(held.blocks)


def resolve(registry: Registry, row: Resolution) -> None:
    """3.5.1.9: the days of a dispute do not count in the term of the RECs that it held."""
    holds = registry.state.holds
    if not (held := holds.pop(row.dispute.casefold(), None)):
        registry.run.problems.add(checks.no_such_dispute(row, (other.dispute for other in holds.values())))
        return
    tolled = row.resolved_on - held.lodged_on
    blocks = tuple(block._replace(expires_on=block.expires_on + tolled) for block in held.blocks)
    registry.on_hold[held.buyer] -= count(blocks)
    note = Note("resolved", count=tolled.days)
    buyers_cause = Cause(held.dispute, row.at, held.seller, note=note)
    if row.reversed:
        registry.record(held.buyer, "purchase_reversed", -count(blocks), blocks, buyers_cause)
        registry.deposit(held.seller, "sale_reversed", blocks, Cause(held.dispute, row.at, held.buyer, note=note))
    else:
        registry.deposit(held.buyer, "released", blocks, buyers_cause)
