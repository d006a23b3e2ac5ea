"""Payments, against each other and against the bills that they name."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from calc.amounts import ZERO
from calc.fit_soa.account_inputs import FitAccount, Payment
from calc.fit_soa.checks.context import lacks_digits, php, stake
from calc.fit_soa.review.rows import FitBillPaid
from calc.fit_soa.rows import Balance
from calc.fit_soa.thresholds import FitThresholds
from calc.ledger import Run
from calc.plausibility import likely_slip
from calc.problems import Problem, Source, error, warning

_WRONG_BILL = ("fit-running-register", "fit-beyond-capacity", "fit-settlement-differs", "fit-energy-unusual")


def payment_warnings(
    account: FitAccount, standing: Mapping[str, Sequence[Balance]], limits: FitThresholds, run: Run
) -> Iterator[Problem]:
    """Give at most one problem for each plant and period that has a payment not yet closed, or lacks one."""
    rows = sorted((row for row in account.payments if row.date <= run.through), key=lambda row: row.date)
    registered = {row.at for row in run.ledger.find(FitBillPaid)}
    repeated, by_period = dict(_repeated(rows, registered)), defaultdict(list)
    for row in rows:
        if run.covers(max(row.date, account.starts_on or date.min)):
            by_period[row.facility, row.period].append(row)
    # A bill that is in doubt already is the likelier cause of a payment that does not fit it.
    questioned = {each.figures[:2]: each.stake for each in run.problems.warnings if each.code in _WRONG_BILL}
    balances = {(plant, balance.period): balance for plant in standing for balance in standing[plant]}
    for (plant, period), payments in by_period.items():
        if plant in account.kept_by_hand:
            cause = f"this pays {plant}, which the account leaves out"
            yield error(
                payments[0].at, cause, "remove the row, or the plant from `kept_by_hand`", code="fit-kept-both-ways"
            )
        elif balance := balances.get((plant, period)):
            in_doubt = questioned.get((plant, period))
            explained = in_doubt is not None and in_doubt.amount * 2 > abs(balance.outstanding_php)
            doubts = (
                *(repeated[id(row)] for row in payments if id(row) in repeated),
                *(doubt for row in payments for doubt in _date(row, standing[plant][-1], limits)),
                *(() if explained else _amounts(payments, balance, limits)),
            )
            yield from doubts[:1]
    for plant, own in standing.items():
        yield from _never_paid(account, plant, own)
        yield from _passed_over(account, plant, own, run)


def _warning(
    row: Payment, cause: str, remedy: str, *, code: str, stake_php: Decimal, impossible: bool = False
) -> Problem:
    figures = (row.facility, row.period, row.date, row.amount, stake_php)
    return warning(row.at, cause, remedy, code=code, figures=figures, stake=stake(stake_php), impossible=impossible)


def _repeated(rows: Sequence[Payment], registered: Collection[Source]) -> Iterator[tuple[int, Problem]]:
    """The rows of one payment run in TransCo's register, which are `registered`, share its voucher."""
    references: dict[str, Payment] = {}
    amounts: dict[tuple[object, ...], Payment] = {}
    for row in rows:
        reference = "".join((row.reference or "").casefold().split())
        first = references.setdefault(reference, row) if reference else row
        same = amounts.setdefault((row.facility, row.date, row.amount), row)
        one_run = first.at in registered and row.at in registered and first.date == row.date
        if one_run and (same is row or same.period != row.period):
            continue
        if first is not row:
            cause = (
                f"the reference {row.reference} is also that of {php(first.amount)} paid on {first.date} ({first.at})"
            )
            remedy = "is one payment entered twice? If one transfer pays several periods, number its parts: A1/1, A1/2"
        elif same is not row and not (same.reference and row.reference):
            cause = f"{php(row.amount)} is paid to {row.facility} twice on {row.date} (also at {same.at})"
            remedy = "is one payment entered twice? If there were two, give each its `reference`"
        else:
            continue
        yield id(row), _warning(row, cause, remedy, code="fit-payment-repeated", stake_php=row.amount)


def _date(row: Payment, latest: Balance, limits: FitThresholds) -> Iterator[Problem]:
    early = row.date <= row.period.last_day
    if early:
        cause = f"this pays {row.period} on {row.date}, but that period runs until {row.period.last_day}"
    elif (row.date - latest.period.last_day).days > limits.latest_days:
        cause = f"this payment is dated {row.date}, long after {row.facility}'s latest bill, for {latest.period}"
    else:
        return
    remedy = "check the period, and the year of the date"
    yield _warning(row, cause, remedy, code="fit-payment-dated", stake_php=row.amount, impossible=early)


def _amounts(payments: Sequence[Payment], balance: Balance, limits: FitThresholds) -> Iterator[Problem]:
    """`payments` are the period's open ones, and `balance` counts the closed ones too."""
    billed_php, paid_php, period = balance.billed_php, balance.paid_php, balance.period
    largest, owed_php = max(payments, key=lambda row: abs(row.amount)), billed_php + balance.interest_php
    if balance.at in {paid.at for paid in balance.payments} and not billed_php:
        if paid_php:
            cause = f"this pays {largest.facility} for {period}, but there is no bill for that period"
            remedy = "correct the plant or the period, add its statement, or list its bill under `opening`"
            yield _warning(largest, cause, remedy, code="fit-payment-without-bill", stake_php=paid_php)
        return
    if -balance.outstanding_php > max(abs(billed_php) * limits.overpayment, limits.least_stake) and paid_php > 0:
        cause = f"{php(paid_php)} is paid to {largest.facility} for {period}, but its bill is {php(billed_php)}"
        several = "does it pay other periods too? Give each its own row"
        remedy = likely_slip(paid_php, billed_php) if paid_php > billed_php * 4 > 0 else several
        yield _warning(largest, cause, remedy, code="fit-payment-above-bill", stake_php=paid_php - billed_php)
    if paid_php >= billed_php:
        return
    for row in payments:
        rest_php = paid_php - row.amount
        if row.amount < 0:
            cause = (
                f"this takes back {php(-row.amount)}, which leaves {php(paid_php)} paid of a bill of {php(billed_php)}"
            )
            yield _warning(row, cause, "is the sign wrong?", code="fit-payment-negative", stake_php=row.amount)
        elif lacks_digits(row.amount, billed_php - rest_php, owed_php - rest_php):
            cause = f"this pays {php(row.amount)} of the {php(billed_php - rest_php)} left of the bill for {period}"
            yield _warning(row, cause, "is a digit missing?", code="fit-payment-short", stake_php=billed_php - paid_php)


def _never_paid(account: FitAccount, plant: str, balances: Sequence[Balance]) -> Iterator[Problem]:
    overdue = [each for each in balances if each.days_overdue]
    if len(overdue) > 1 and not any(each.payments for each in balances):
        yield warning(
            account.at,
            f"no payment at all is recorded for {plant}, so {len(overdue)} of its bills are overdue",
            "add what was paid under `payments`, or list the plant under `kept_by_hand`",
            code="fit-payment-missing",
            figures=(plant, overdue[0].period),
            stake=stake(sum((each.outstanding_php for each in overdue), ZERO)),
        )


def _passed_over(account: FitAccount, plant: str, balances: Sequence[Balance], run: Run) -> Iterator[Problem]:
    """TransCo pays in order. A bill with no payment, though all those before it and the next are paid, is odd."""
    for index, (balance, following) in enumerate(pairwise(balances)):
        others = [*balances[:index], following]
        unpaid = balance.days_overdue and not balance.payments
        if (
            unpaid
            and all(each.unpaid_php <= ZERO for each in others)
            and any(run.covers(paid.on) for paid in following.payments)
        ):
            yield warning(
                account.at,
                f"nothing is paid to {plant} for {balance.period}, though {following.period} is paid in full",
                "was a payment left out, or entered under another period?",
                code="fit-payment-missing",
                figures=(plant, balance.period, balance.billed_php),
                stake=stake(balance.billed_php),
            )
