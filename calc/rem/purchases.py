"""The report of mandated participants' purchases (1.2.1.2(i)): a query over a REM Quarter's rows."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calc.amounts import centavos
from calc.ledger import Run
from calc.members import MANDATED
from calc.periods import Period
from calc.rem.rows.accounts import Balance, Movement


@dataclass(frozen=True, kw_only=True)
class Purchases:
    """One mandated participant's quarter, or the total of all."""

    participant: str
    bought: int
    paid_php: int
    reversed: int  # in this quarter, whenever they were bought
    net_bought_in_year: int
    surrendered_in_year: int

    @property
    def average_price_php(self) -> Decimal | None:
        """What it paid for a REC."""
        return centavos(Fraction(self.paid_php, self.bought)) if self.bought else None


def purchases(quarter: Period, run: Run) -> list[Purchases]:
    """1.2.1.2(i): the Registrar reports the RECs that mandated participants buy to meet their obligations."""
    since, through, ledger = quarter.quarter[0].first_day, quarter.last_day, run.ledger
    found = []
    for name in sorted(run.roster.members):
        if not any(run.roster.categories(name, day) & MANDATED for day in (since, through)):
            continue
        bought, undone = (
            [row for row in ledger.find(Movement, since, participant=name, kind=kind) if row.on <= through]
            for kind in ("bought", "purchase_reversed")
        )
        year = [
            row
            for row in ledger.find(Balance, Period.of(quarter.year, 1).last_day, participant=name)
            if row.on <= through
        ]
        registered = any(run.roster.status(name, day) in ("active", "suspended") for day in (since, through))
        if registered or bought or undone or any(row.bought or row.surrendered for row in year):
            found.append(
                Purchases(
                    participant=name,
                    bought=sum(row.recs for row in bought),
                    paid_php=sum(row.recs * (row.cause.price_php or 0) for row in bought),
                    reversed=-sum(row.recs for row in undone),
                    net_bought_in_year=sum(row.bought for row in year),
                    surrendered_in_year=sum(row.surrendered for row in year),
                )
            )
    return found


def total(rows: Iterable[Purchases]) -> Purchases:
    """Add up the participants."""
    rows, counts = list(rows), ("bought", "paid_php", "reversed", "net_bought_in_year", "surrendered_in_year")
    return Purchases(participant="", **{name: sum(getattr(row, name) for row in rows) for name in counts})
