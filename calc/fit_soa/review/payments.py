"""The payment list: what is owed to each plant, and its share of the cash available."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, centavos, exactly
from calc.fit_soa.account import Bill, balances
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.review.submission import Books
from calc.fit_soa.rows import Balance
from calc.periods import Period
from calc.roster import Roster


class Owed(NamedTuple):
    """One billing period of one plant."""

    balance: Balance
    is_arrears: bool
    approved: bool  # if not, it has passed review and waits for approval
    pay_php: Decimal = ZERO


@dataclass(frozen=True)
class Payee:
    facility: str
    plant_name: str
    company: str
    periods: tuple[Owed, ...]  # earliest first

    @property
    def current_php(self) -> Decimal:
        return centavos(sum((each.balance.outstanding_php for each in self.periods if not each.is_arrears), ZERO))

    @property
    def arrears_php(self) -> Decimal:
        """Earlier bills still unpaid, less any credit. Their interest is apart."""
        return centavos(sum((each.balance.unpaid_php for each in self.periods if each.is_arrears), ZERO))

    @property
    def interest_php(self) -> Decimal:
        return centavos(sum((each.balance.interest_due_php for each in self.periods if each.is_arrears), ZERO))

    @property
    def due_php(self) -> Decimal:
        return self.current_php + self.arrears_php + self.interest_php

    @property
    def pay_php(self) -> Decimal:
        return centavos(sum((each.pay_php for each in self.periods), ZERO))

    @property
    def left_php(self) -> Decimal:
        return self.due_php - self.pay_php

    @property
    def approved(self) -> bool:
        return all(each.approved for each in self.periods)


@dataclass(frozen=True)
class PaymentList:
    day: date
    cash_php: Decimal | None
    payees: tuple[Payee, ...]  # those that are owed something
    in_credit: tuple[Payee, ...]  # those that owe TransCo

    def total(self, figure: str) -> Decimal:
        """Add up one of a payee's amounts, such as `due_php`."""
        return centavos(sum((getattr(payee, figure) for payee in self.payees), ZERO))

    @property
    def cash_left_php(self) -> Decimal:
        return (self.cash_php or self.total("pay_php")) - self.total("pay_php")

    @property
    def without_interest(self) -> list[Period]:
        """The periods in arrears whose interest the FIT account gives too little to work out."""
        late = (each.balance for payee in self.payees for each in payee.periods if each.is_arrears)
        return sorted({each.period for each in late if each.lacks or not each.payment_date})


def pro_rata(cash_php: Decimal, owed_php: Sequence[Decimal]) -> list[Decimal]:
    """Share cash in proportion to what each is owed, so that the shares add up to the cash exactly.

    Each share is cut to the centavo, and the centavos left over go to the largest fractions that were cut off.
    """
    cash, owed = int(cash_php * 100), [int(each * 100) for each in owed_php]
    if cash >= sum(owed):
        return list(owed_php)
    parts = [divmod(cash * each, sum(owed)) for each in owed]
    spare = cash - sum(whole for whole, _ in parts)
    favoured = set(sorted(range(len(parts)), key=lambda index: -parts[index][1])[:spare])
    return [Decimal(whole + (index in favoured)).scaleb(-2) for index, (whole, _) in enumerate(parts)]


def payment_list(
    own: Roster,
    books: Books | None,
    day: date,
    cash_php: Decimal | None = None,
    passed: Mapping[str, Sequence[Bill]] | None = None,
) -> PaymentList:
    """List what is owed on a day by the reviewer's own books, and for the `passed` bills that are not yet in them.

    A statement's Part A never enters it. Arrears are the bills whose Payment Date has passed, with their interest.
    """
    with exactly():
        found = list(_owed(own, books, day, passed or {}))
        latest = max((each.balance.period for _, periods in found for each in periods), default=None)
        payees = [_payee(own, plant, periods, latest, day) for plant, periods in found if periods]
        payees.sort(key=lambda each: (each.company, each.plant_name))
        owed = [payee for payee in payees if payee.due_php > 0]
        dues_php = [payee.due_php for payee in owed]
        shares_php = dues_php if cash_php is None else pro_rata(cash_php, dues_php)
        in_credit = tuple(payee for payee in payees if payee.due_php < 0)
        return PaymentList(day, cash_php, tuple(map(_allotted, owed, shares_php)), in_credit)


def _owed(
    own: Roster, books: Books | None, day: date, passed: Mapping[str, Sequence[Bill]]
) -> Iterator[tuple[str, list[Owed]]]:
    """A payment for a period that has no bill stands as a credit."""
    account = (books and books.account) or FitAccount(payment_dates=())
    for plant in own.facilities:
        approved = books.bills(plant) if books else {}
        waiting = {bill.period: bill for bill in passed.get(plant, ()) if bill.period not in approved}
        paid = (row for row in account.payments if row.facility == plant)
        bills = {row.period: Bill(row.period, centavos(ZERO), row.at) for row in paid} | waiting | approved
        open_ = (each for each in balances(account, plant, bills, day) if each.outstanding_php)
        yield plant, [Owed(each, is_arrears=False, approved=each.period not in waiting) for each in open_]


def _payee(own: Roster, plant_id: str, periods: Sequence[Owed], latest: Period | None, day: date) -> Payee:
    """Where the account has no Payment Date, every period but the latest on the list counts as arrears."""

    def is_arrears(balance: Balance) -> bool:
        return balance.payment_date < day if balance.payment_date else balance.period != latest

    plant = own.facility(plant_id, periods[-1].balance.period)
    marked = tuple(each._replace(is_arrears=is_arrears(each.balance)) for each in periods)
    return Payee(plant.id, plant.name, own.name(plant.owner, day), marked)


def _allotted(payee: Payee, share_php: Decimal) -> Payee:
    """A plant's share pays its oldest period first, since that is the one that bears interest."""
    periods = []
    for each in payee.periods:
        pay_php = centavos(min(share_php, max(each.balance.outstanding_php, ZERO)))
        periods.append(each._replace(pay_php=pay_php))
        share_php -= pay_php
    return replace(payee, periods=tuple(periods))
