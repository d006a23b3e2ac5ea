"""Posts a month to the running balances and to the confirmed ones."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from calc.amounts import ZERO, centavos
from calc.du.accounts import Account
from calc.du.inputs.month import UtilityMonth
from calc.du.recovery import Booking, Sales
from calc.du.rows import Difference, Entry, Restated, Totals
from calc.du.state import UtilityState, owed


def post(
    filed: UtilityMonth,
    state: UtilityState,
    sales: Mapping[str, Sales],
    bookings: Mapping[str, Booking],
    restated: Sequence[Restated],
) -> tuple[Entry, ...]:
    """An entry for each account that is booked, changed or has a balance of either kind."""
    confirmed = {
        key: each for key, each in (state.confirmed | owed(filed.confirmed_balances)).items() if each.amount_php
    }
    differences = [difference for each in restated for difference in each.differences]
    named = [
        *(booking.sales.account for booking in bookings.values()),
        *(each.account for each in (*state.balances.values(), *confirmed.values()) if each.amount_php),
        *(difference.account for difference in differences),
        *(row.account for row in filed.balance_adjustments),
    ]
    accounts: dict[str, Account] = {}
    for account in named:
        accounts.setdefault(account.key, account)
    entries = []
    for key, account in accounts.items():
        booking, changes = bookings.get(key), [each for each in differences if each.account.key == key]
        settled_php = ZERO  # the e-term runs down by what this month's sales were billed for prior periods
        if key in confirmed and key in state.rates and key in sales:
            settled_php = centavos(state.rates[key].prior_period * sales[key].quantity)
        parts: list[Booking | Difference] = [booking, *changes] if booking else [*changes]
        entries.append(
            Entry(
                account=account,
                booking=booking,
                opening_php=state.balances[key].amount_php if key in state.balances else ZERO,
                allowable_php=_total(each.allowable_php for each in parts),
                billed_php=_total(each.billed_php for each in parts),
                restated_php=_total(each.recovery_php for each in changes),
                adjusted_php=_total(row.amount for row in filed.balance_adjustments if row.account.key == key),
                confirmed_opening_php=confirmed[key].amount_php if key in confirmed else ZERO,
                confirmed_billed_php=settled_php,
            )
        )
    return tuple(sorted(entries, key=lambda entry: entry.account.rank))


def totals(entries: Sequence[Entry]) -> Totals:
    """Add up the accounts that Article 5 monitors."""
    monitored = [entry for entry in entries if entry.account.monitored]
    return Totals(*(_total(getattr(entry, name) for entry in monitored) for name in Totals._fields))


def _total(amounts_php: Iterable[Decimal]) -> Decimal:
    return centavos(sum(amounts_php, ZERO))
