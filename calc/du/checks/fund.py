"""The restricted fund against its ledger, and against what Art. 5 §2 allows."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.checks.doubts import ALL_INPUTS, Doubt, Examined
from calc.du.fund import FundLedger, required_php, transfers
from calc.du.inputs.fund import Fund
from calc.du.month import BookedMonth
from calc.plausibility import likely_slip, out_of_line

_HIGHEST_MONTHLY_INTEREST = Decimal("0.006")


def doubts(month: Examined, booked: BookedMonth) -> Iterator[Doubt]:
    """Question the month's `fund`."""
    report, before = booked.report, booked.before
    if not (given := report.filed.fund):
        return
    needed_php = required_php(report.totals.opening_php, before.fund_interest_php)  # at the month's start
    held_php = before.fund_ledger.closing_php if before.fund_ledger else before.fund_held_php
    yield from _interest(month, given, max(report.fund.held_php, held_php or ZERO, needed_php))
    yield from _deposit_date(month, given, report.on)
    yield from _repeated(month, given, before.fund_ledger)
    if ledger := report.fund.ledger:
        yield from _difference(month, given, ledger)
        yield from _overdrawn(month, given, ledger, needed_php, report.fund.required_php)
    if not (ledger and month.earlier):
        yield from _balance(month, given, needed_php, held_php)


def _interest(month: Examined, given: Fund, most_php: Decimal) -> Iterator[Doubt]:
    if most_php and given.interest > most_php * _HIGHEST_MONTHLY_INTEREST:
        yield month.doubt(
            given.at,
            f"the fund earned {given.interest:,.2f} in one month, on at most {most_php:,.2f}",
            "is it this month's interest alone, and is there a digit too many?",
            code="fund-interest",
            about=("fund",),
            seen=(given.interest,),
            stake_php=given.interest,
        )


def _deposit_date(month: Examined, given: Fund, issued_on: date) -> Iterator[Doubt]:
    day, latest = given.deposited_on, date(issued_on.year + 1, issued_on.month, 1)
    if day and not month.month.last_day < day <= latest:
        cause = f"the deposit for {month.month} is dated {day}, which is not soon after that month"
        remedy = "is its year right?" if day > latest else "is `deposited_on` still last month's?"
        yield month.doubt(given.at, cause, remedy, code="fund-deposit-date", about=("fund", "date"), seen=(day,))


def _repeated(month: Examined, given: Fund, before: FundLedger | None) -> Iterator[Doubt]:
    """The ledger also holds any deposit that last month's `deposited_on` recorded."""
    earlier = [each for past in month.earlier for each in transfers(getattr(past, "fund", None))]
    known = {(each.on, each.amount_php) for each in (*earlier, *(before.later if before else ()))}
    for each in transfers(given):
        if (each.on, each.amount_php) in known:
            yield month.doubt(
                each.at,
                f"an earlier file already has this {each.kind} of {abs(each.amount_php):,.2f} on {each.on}",
                "if it is the same one, remove it here",
                code="utility-row-repeated",
                about=("fund",),
                seen=(each.on, each.amount_php),
                stake_php=each.amount_php,
            )


def _difference(month: Examined, given: Fund, ledger: FundLedger) -> Iterator[Doubt]:
    for each in ledger.entries:
        if each.kind == "difference":
            yield month.doubt(
                given.at,
                f"the fund's balance is {ledger.closing_php:,.2f}, but its deposits, withdrawals and interest give "
                f"{ledger.closing_php - each.amount_php:,.2f}",
                "compare it with the bank statement: is a deposit, a withdrawal or a bank charge missing?",
                code="fund-ledger-differs",
                about=("fund",),
                seen=(ledger.closing_php, each.amount_php),
                stake_php=each.amount_php,
            )


def _overdrawn(
    month: Examined, given: Fund, ledger: FundLedger, at_start_php: Decimal, at_end_php: Decimal
) -> Iterator[Doubt]:
    """A withdrawal after the month must leave what its end requires. One within it may follow either figure."""
    left_php, floor_php = ledger.closing_php, min(at_start_php, at_end_php)
    if any(each.kind == "withdrawal" for each in ledger.later):
        left_php, floor_php = left_php + sum(each.amount_php for each in ledger.later), at_end_php
    if given.withdrawals and left_php < floor_php - 1:
        yield month.doubt(
            given.withdrawals[0].at,
            f"withdrawals leave {left_php:,.2f} in the fund, which must hold {floor_php:,.2f} (Art. 5 §2)",
            "check the amounts, or put the difference back",
            code="fund-overdrawn",
            about=("fund",),
            seen=(left_php, floor_php),
            stake_php=floor_php - left_php,
            unless=[*ALL_INPUTS, ("opening",)],
            impossible=left_php < 0,
        )


def _balance(month: Examined, given: Fund, needed_php: Decimal, held_php: Decimal | None) -> Iterator[Doubt]:
    """A first month is held against the opening balances, which nothing else confirms."""
    if (balance_php := given.balance) is None:
        return
    usual_php = [needed_php, held_php] if month.earlier and held_php is not None else [needed_php]
    factor, least_php = month.limits.out_of_line_factor, month.cost_php / 500
    if all(
        abs(balance_php - php) > least_php and (not php or out_of_line(balance_php, php, factor)) for php in usual_php
    ):
        yield month.doubt(
            given.at,
            f"the fund held {balance_php:,.2f}, but the balances of the month before call for {needed_php:,.2f}",
            f"check `balance`{'' if month.earlier else ', and the opening balances with their signs'}: "
            f"{likely_slip(balance_php, needed_php) if needed_php else 'is an over-recovery negative?'}",
            code="fund-balance",
            about=("fund",),
            seen=(balance_php, needed_php),
            stake_php=balance_php - needed_php,
            unless=[("opening",)],
        )
