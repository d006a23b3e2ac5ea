"""Part A: what TransCo still owes from earlier statements, and interest (item 8)."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from calc.amounts import ZERO, centavos
from calc.fit_soa.inputs import InterestTerms, Overdue, Statement
from calc.fit_soa.rows import Arrear, Arrears


def simple_interest(amount_php: Decimal, yearly_rate: Decimal, days: int, day_count: int) -> Decimal:
    """Give the interest on an amount for some days, rounded to the centavo."""
    return centavos(Fraction(amount_php) * Fraction(yearly_rate) * days / day_count)


def arrears(statement: Statement) -> Arrears | None:
    """Work out a statement's own `overdue` rows. Item 8 has TransCo pay interest on any unpaid balance."""
    terms = statement.interest
    if not statement.overdue or not terms:
        return None
    rows = sorted(statement.overdue, key=lambda row: (row.period, row.due_on, row.paid_on or date.max, row.amount))
    lines = tuple(_arrear(row, terms, statement.issued_on) for row in rows)
    return Arrears(
        lines=lines,
        spread=terms.spread,
        day_count=terms.day_count,
        unpaid_php=sum((line.unpaid_php for line in lines), ZERO),
        interest_php=sum((line.interest_php for line in lines), ZERO),
    )


def _arrear(row: Overdue, terms: InterestTerms, issued_on: date) -> Arrear:
    """Simple interest for each day late. A sum still unpaid is counted up to `issued_on`."""
    paid_on = row.paid_on if row.paid_on and row.paid_on <= issued_on else None
    until = paid_on or issued_on
    days = max(0, (until - row.due_on).days)
    yearly_rate = row.tbill_rate + terms.spread
    interest_php = simple_interest(row.amount, yearly_rate, days, terms.day_count)
    return Arrear(
        period=row.period,
        amount_php=row.amount,
        due_on=row.due_on,
        paid_on=paid_on,
        until=until,
        days=days,
        tbill_rate=row.tbill_rate,
        yearly_rate=yearly_rate,
        waived=row.interest_waived,
        unpaid_php=centavos(ZERO if paid_on or row.due_on > issued_on else row.amount),
        interest_php=centavos(ZERO) if row.interest_waived else interest_php,
        at=row.at,
    )
