"""What each utility carries forward from one month to the next."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, centavos
from calc.du.accounts import Account
from calc.du.fund import FundBefore, FundLedger
from calc.du.inputs.month import Balance
from calc.du.inputs.opening import EarlierRecovery, RunningCorrection, RunningDeferral, UtilityOpening
from calc.du.loss_year import LossSums, LossYear
from calc.du.rates import Rate
from calc.du.rows import BalancePoint
from calc.periods import Month


class Owed(NamedTuple):
    """One account's balance."""

    account: Account
    amount_php: Decimal


@dataclass(kw_only=True)
class UtilityState:
    """The mappings go by account key, except `revenues_php`, which goes by month."""

    month: Month  # the last one counted
    rates: dict[str, Rate] = field(default_factory=dict)
    balances: dict[str, Owed] = field(default_factory=dict)
    confirmed: dict[str, Owed] = field(default_factory=dict)  # the e-terms
    revenues_php: dict[str, Decimal] = field(default_factory=dict)
    loss_year: LossYear
    correction: RunningCorrection | None = None
    fund_interest_php: Decimal = ZERO
    trail: tuple[BalancePoint, ...] = ()
    earlier_months: tuple[EarlierRecovery, ...] = ()  # from the opening, until the first file enters them
    deferrals: tuple[RunningDeferral, ...] = ()
    fund_held_php: Decimal | None = None  # with the deposit that the month called for, if it was made
    fund_ledger: FundLedger | None = None

    def fund(self, balance_php: Decimal) -> FundBefore:
        """Give the fund at the start of the next month, whose opening over- or under-recovery is `balance_php`."""
        return FundBefore(
            balance_php=balance_php,
            interest_php=self.fund_interest_php,
            held_php=self.fund_held_php,
            ledger=self.fund_ledger,
        )


@dataclass
class State:
    """Each utility's state, by its id."""

    utilities: dict[str, UtilityState] = field(default_factory=dict)


def starting_at_zero(first_month: Month) -> UtilityState:
    """Art. 6 §1(b): a utility starts with a balance of zero."""
    return UtilityState(month=first_month.plus(-1), loss_year=LossYear(month=first_month))


def from_opening(opening: UtilityOpening) -> UtilityState:
    """Give the state that a row of opening.yaml describes."""
    rates = [
        Rate(
            account=row.account,
            at=row.at,
            base=row.rate,
            approved=row.prior_period_rate,
            prior_period=row.prior_period_rate,
        )
        for row in opening.rates
    ]
    return UtilityState(
        month=opening.month,
        rates={rate.account.key: rate for rate in rates},
        balances=owed(opening.balances),
        confirmed=owed(opening.confirmed_balances),
        revenues_php={str(row.month): row.amount for row in opening.revenue},
        loss_year=_loss_year(opening),
        correction=opening.correction,
        fund_interest_php=opening.fund_interest,
        earlier_months=opening.earlier_months,
        deferrals=opening.deferrals,
        fund_ledger=None if opening.fund_balance is None else FundLedger(opening_php=opening.fund_balance),
    )


def owed(rows: tuple[Balance, ...]) -> dict[str, Owed]:
    """Give balances by account key, to the centavo."""
    return {row.account.key: Owed(row.account, centavos(row.amount)) for row in rows}


def _loss_year(opening: UtilityOpening) -> LossYear:
    year = opening.year_to_date
    if year is None:
        return LossYear(month=opening.month)
    sums = LossSums.of(year)
    by_formula_php = sums.allowable_php(year.losses) if year.losses else ZERO
    allowable_php = by_formula_php if year.system_loss_cost is None else centavos(year.system_loss_cost)
    return LossYear(month=opening.month, sums=sums, losses=year.losses, allowable_php=allowable_php)
