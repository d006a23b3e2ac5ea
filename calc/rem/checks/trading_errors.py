"""Why a transfer, a reversal or a dispute cannot be booked."""

from collections.abc import Iterable
from datetime import date

from calc.parameters import TRANSACTION_DISPUTE_DAYS
from calc.problems import Problem, Source, did_you_mean, error, notice
from calc.rem.inputs.transactions import (
    Cancellation,
    Deal,
    Dispute,
    Resolution,
    Reversal,
    StandingOrder,
    Surrender,
    Transfer,
)
from calc.rem.notes import Note
from calc.rem.registry import Registry
from calc.rem.state import Trade
from calc.roster import Roster


def id_used(at: Source, row_id: str, of: str, first_at: Source) -> Problem:
    """Refuse an id that the history already has."""
    cause = f"the {of} id {row_id} is already used at {first_at}"
    return error(at, cause, "remove this row if it repeats that one, or give it a new id", code="transaction-id-used")


def barred(deal: Deal, obstacle: Note, day: date, roster: Roster) -> Problem:
    """Refuse a transfer or an order that the Rules do not allow."""
    cause = f"{deal.id} cannot be {'made' if isinstance(deal, Transfer) else 'placed'}: "
    successor = roster.successor(obstacle.text, day)
    remedy = f"name its successor, {successor}" if successor != obstacle.text else "correct or remove it"
    return error(deal.at, cause + obstacle.as_obstacle(day, deal.price), remedy, code="transfer-barred")


def too_few(
    row: Transfer | Surrender, participant: str, free: int, registry: Registry, later: Iterable[Transfer] = ()
) -> Problem:
    """Refuse a row that takes more RECs than the account has. `later` are the transfers below it on the same day."""
    named = [f"of {what}" for what in (row.technology, row.vintage, row.serials and "those serials") if what]
    on_hold, owed = registry.on_hold[participant], registry.account(participant).debt
    aside = f" ({on_hold:,} more are on hold)" if on_hold else f" (it owes {owed:,})" if owed else ""
    remedy = "correct `serials`" if row.serials else "lower `recs` or date it later"
    subject, days = "this surrenders", f"on {row.date}"
    if isinstance(row, Transfer):
        subject = f"{row.id} moves"
        if row.valid_on > row.date:
            named.append(f"and valid to {row.valid_on}")
            remedy = "lower `recs`, or ask for a shorter life"
        if purchases := [other.id for other in later if other.buyer == participant]:
            remedy = f"a day's transfers are made from the top down, so move {row.id} below {purchases[-1]}"
    elif row.arrived_on < row.date:
        days, remedy = f"on both {row.arrived_on} and {row.date}", "it can use only those, so lower `recs`"
    has = " ".join([f"{participant} has {free:,} free", *named])
    return error(row.at, f"{subject} {row.recs:,} RECs, but {has} {days}{aside}", remedy, code="too-few-recs")


def newest_first(first: Transfer) -> Problem:
    """Say that a day's transfers were made from the bottom up."""
    cause = f"this list is newest first, so the transfers of {first.date} are made from the bottom up"
    return notice(first.at, cause, code="newest-first")


def order_refused(order: StandingOrder, obstacle: Note, day: date) -> Problem:
    """Say that a standing order made no transfer this month."""
    cause = f"{order.id} was refused on {day}: {obstacle.as_obstacle(day, order.price)}"
    return notice(order.at, cause, code="order-refused")


def nothing_to_cancel(row: Cancellation, ended: bool, running: Iterable[str]) -> Problem:
    """Report the cancellation of an order that has ended, or is not known."""
    cause = f"no standing order {row.standing_order} runs on {row.date}"
    if ended:
        return notice(row.at, cause, "it has already ended", code="order-ended")
    otherwise = "correct its id or date; an order that begins in a later period can simply be deleted"
    return error(row.at, cause, did_you_mean(row.standing_order, running, otherwise), code="order-unknown")


def no_such_transfer(row: Reversal | Dispute, day: date) -> Problem:
    """Refuse a row about a transfer that was not made."""
    when = f"on {row.executed_on}" if row.executed_on else f"before this, on {day}"
    remedy = "correct its id or this date; a transfer that is not closed yet can simply be deleted"
    return error(row.at, f"no transfer {row.transfer} was made {when}", remedy, code="transfer-unknown")


def already_reversed(at: Source, row_id: str, on: date) -> Problem:
    """Refuse a row about something that no longer stands."""
    return error(at, f"{row_id} was already reversed on {on}", "remove this row", code="already-reversed")


def moved_on(row: Reversal, trade: Trade, free: int) -> Problem:
    """Refuse the reversal of a transfer whose RECs the buyer no longer has."""
    cause = f"{trade.buyer} has only {free:,} of {trade.transfer}'s {trade.recs:,} RECs free"
    remedy = "first reverse what moved the others on, or lodge a dispute, which takes what is left"
    return error(row.at, cause, remedy, code="reversed-recs-gone")


def disputed_late(row: Dispute, trade: Trade, last_day: date) -> Problem:
    """Refuse a dispute that was lodged too late."""
    cause = f"{row.id} was lodged on {row.lodged_on}, but the last day to dispute {trade.transfer} was {last_day}"
    days = TRANSACTION_DISPUTE_DAYS
    return error(row.at, cause, f"{days.clause} allows {days.on(trade.on)} days, so remove it", code="dispute-late")


def no_such_dispute(row: Resolution, still_open: Iterable[str]) -> Problem:
    """Refuse the resolution of a dispute that is not open."""
    remedy = did_you_mean(row.dispute, still_open, "correct its id, or date this after the day on which it was lodged")
    return error(row.at, f"no dispute {row.dispute} is open on {row.resolved_on}", remedy, code="dispute-unknown")
