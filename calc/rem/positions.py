"""Where each participant stands against the obligations that it can still surrender for."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from calc.days import ONE_DAY
from calc.ledger import Ledger
from calc.periods import Period
from calc.rem import inventory
from calc.rem.obligations import Obligations
from calc.rem.rows.accounts import Balance
from calc.rem.rows.compliance import Position
from calc.rem.serials import by_expiry, split
from calc.rem.state import Account, State
from calc.roster import Roster

_MONTHS_AVERAGED = 12


def positions(state: State, obligations: Obligations, day: date, only: str | None = None) -> Iterator[Position]:
    """Give free RECs, less debts, to a participant's earliest open year as far as it needs them, and so on.

    Those that expire first are given first. Its last open year gets all that is left. `only` names one participant.
    """
    open_years = [
        (year, [name for name in obligations.holders(year.year, day) if only in (None, name)])
        for year in obligations.years.values()
        if day <= year.surrender_deadline and day < (year.final_issued_on or date.max)
    ]
    last_year = {name: year.year for year, holders in open_years for name in holders}
    on_hold, given = state.recs_on_hold(), Counter[str]()
    for year, holders in open_years:
        for name in holders:
            total, account = obligations.total(year.year, name, day), state.accounts.get(name, Account())
            assert total is not None
            surrendered, free = total.retired_by(day), account.free - account.debt - given[name]
            if year.year != last_year[name]:
                free = min(free, total.obligation - surrendered)
            lapsing = inventory.expired_by(account, year.surrender_deadline - ONE_DAY)
            yield Position(
                on=day,
                year=year.year,
                participant=name,
                surrender_deadline=year.surrender_deadline,
                obligation=total.obligation,
                surrendered=surrendered,
                free=free,
                lapsing=by_expiry(inventory.first_of(split(lapsing, max(given[name], 0))[1], free)),
                on_hold=on_hold[name],
                at=(obligations.latest_row(year.year, name, day) or year).at,
            )
            given[name] += free


class Forecast:
    """An estimate of the RECs still to be issued. It enters no figure of record.

    It is a participant's average over the last twelve ended periods, from the first in which anything was issued.
    """

    def __init__(self, ledger: Ledger, roster: Roster, day: date) -> None:
        self._day, self._issued = day, Counter[str]()
        last = Period.containing(day + ONE_DAY).plus(-1)
        since = last.plus(1 - _MONTHS_AVERAGED).first_day
        rows = [row for row in ledger.find(Balance, since) if row.issued and row.on <= day]
        self.months = last.since(rows[0].period) + 1 if rows else 0
        for row in rows:
            self._issued[roster.successor(row.participant, day)] += row.issued

    def recs(self, participant: str, deadline: date, earlier_deadline: date | None = None) -> int | None:
        """Estimate what is issued from now, or from an earlier year's deadline, to this deadline."""
        if not self.months:
            return None
        days = max((deadline - (earlier_deadline or self._day)).days, 0)
        return max(self._issued[participant], 0) * 12 * days // (self.months * 365)
