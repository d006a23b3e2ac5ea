"""Each account's billing period: what moved, and what it holds at the end."""

from collections import defaultdict
from datetime import date, timedelta

from calc.amounts import ZERO
from calc.periods import Period
from calc.rem import inventory
from calc.rem.rows.accounts import Balance, Holdings
from calc.rem.serials import count
from calc.rem.state import State

EXPIRY_WARNING = timedelta(days=90)


def balances(state: State, day: date, only: str | None = None) -> list[Balance]:
    """Give the period so far, of each account with a balance or a movement, or of `only` one."""
    on_hold = state.recs_on_hold()
    columns = ("issued", "bought", "sold", "surrendered", "expired", "deducted", "succession")
    return [
        Balance(
            on=day,
            period=Period.containing(day),
            participant=participant,
            opening=account.opening,
            **{column: account.moved.get(column, 0) for column in columns},
            closing=account.free + on_hold[participant] - account.debt,
            on_hold=on_hold[participant],
            debt=account.debt,
        )
        for participant, account in sorted(state.accounts.items())
        if only in (None, participant) and (account.moved or account.free or account.debt or on_hold[participant])
    ]


def holdings(state: State, participants: list[str], day: date) -> list[Holdings]:
    """List the serials in these accounts."""
    holds = defaultdict(list)
    for _, hold in sorted(state.holds.items()):
        holds[hold.buyer].append(hold)
    return [
        Holdings(
            on=day,
            period=Period.containing(day),
            participant=participant,
            free=tuple(inventory.in_order(state.accounts[participant])),
            holds=tuple(holds[participant]),
            expiring=count(inventory.expired_by(state.accounts[participant], day + EXPIRY_WARNING)),
            expiring_by=day + EXPIRY_WARNING,
            fit_deferred_mwh=sum((each.mwh for each in state.deferrals.get(participant, {}).values()), ZERO),
        )
        for participant in participants
    ]


def begin_next_period(state: State, closed: list[Balance]) -> None:
    """Make each closing balance the next opening one."""
    for balance in closed:
        account = state.accounts[balance.participant]
        account.opening, account.moved = balance.closing, {}
