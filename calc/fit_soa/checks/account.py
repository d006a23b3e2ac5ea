"""The FIT account: its dates and rates, and its payments against each other and against the bills."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from calc.amounts import ZERO
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.checks.context import is_odd_interest, odd_interest, percent, php, stake
from calc.fit_soa.checks.payments import payment_warnings
from calc.fit_soa.rows import Balance
from calc.fit_soa.thresholds import FitThresholds
from calc.ledger import Run
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Problem, Source, error, warning

Standing = Mapping[str, Sequence[Balance]]

_LONG_GAP = Decimal("1.75")  # times the usual gap between two T-bill rates


def account_problems(account: FitAccount, standing: Standing, limits: FitThresholds, run: Run) -> Iterator[Problem]:
    """Question the rows of fit_account.yaml that are not closed. `standing` is each plant's balances."""
    open_rows = {row.at for day, row in account.dated_rows() if run.after is None or day > run.after}
    every = [balance for balances in standing.values() for balance in balances]
    yield from _payment_dates(account, every, open_rows, limits)
    yield from _rates(account, every, open_rows, limits)
    yield from _old_rates(account, every, run)
    yield from _opening(account, standing, open_rows, limits)
    for plant, balances in standing.items():
        yield from _no_payment_date(account, plant, balances)
    yield from payment_warnings(account, standing, limits, run)


def interest_errors(account: FitAccount, balances: Sequence[Balance]) -> Iterator[Problem]:
    """Refuse to leave out interest for want of its terms or its T-bill rate."""
    for balance in balances:
        if balance.lacks == "interest":
            cause = "a bill is paid late or is overdue, but the terms of interest are not given"
            remedy = "add `interest: {spread: ..%, day_count: ...}` from Section 7.5 of the payment agreement"
            yield error(account.at, cause, remedy, code="fit-interest-terms-missing")
        elif balance.lacks:
            at = next(row.at for row in account.payment_dates if row.period == balance.period)
            cause = (
                f"{balance.period} is late, but no T-bill rate is in force on its Payment Date, {balance.payment_date}"
            )
            yield error(
                at, cause, "add a row to `tbill_rates`, from that day or earlier", code="fit-tbill-rate-missing"
            )


def _payment_dates(
    account: FitAccount, every: Sequence[Balance], open_rows: set[Source], limits: FitThresholds
) -> Iterator[Problem]:
    waits = {row.period: (row.date - row.period.last_day).days for row in account.payment_dates}
    usual = median(map(Decimal, waits.values())) or ZERO
    for row in account.payment_dates:
        days = waits[row.period]
        if row.at in open_rows and not (0 < days <= limits.latest_days and (len(waits) < 3 or abs(days - usual) < 25)):
            expected = f", where about {usual} is usual" if len(waits) > 2 and usual > 0 else ""
            when = f"{days} days after that period closes{expected}" if days > 0 else "before that period is over"
            yield warning(
                row.at,
                f"the Payment Date of {row.period} is {row.date}, {when}",
                "check its month and year",
                code="fit-payment-date",
                figures=(row.period, row.date),
                stake=stake(sum((each.outstanding_php for each in every if each.period == row.period), ZERO)),
                impossible=days <= 0,
            )


def _no_payment_date(account: FitAccount, plant: str, balances: Sequence[Balance]) -> Iterator[Problem]:
    """The latest bill's Payment Date may not be known yet. Any other is missing from the statements after it."""
    for balance in balances:
        if not balance.payment_date and balance.billed_php and (balance is not balances[-1] or balance.payments):
            yield warning(
                account.at,
                f"{balance.period} has no Payment Date, so {plant}'s bill for it earns no interest and is in no Part A",
                "add it to `payment_dates`",
                code="fit-payment-date-missing",
                figures=(plant, balance.period),
                stake=stake(balance.outstanding_php),
            )


def _rates(
    account: FitAccount, every: Sequence[Balance], open_rows: set[Source], limits: FitThresholds
) -> Iterator[Problem]:
    if (terms := account.interest) and is_odd_interest(terms.spread, limits):
        interest_php = sum((each.interest_php for each in every), ZERO)
        doubt = odd_interest("the spread", terms.spread, limits)
        yield warning(terms.at, *doubt, code="fit-interest-rate", figures=(terms.spread,), stake=stake(interest_php))
    rows = sorted(account.tbill_rates, key=lambda row: row.from_)
    for index, row in enumerate(rows):
        nearby = median(each.rate for each in rows[max(0, index - 2) : index + 3])
        if is_odd_interest(row.rate, limits):
            doubt = odd_interest("the T-bill rate", row.rate, limits)
        elif nearby and len(rows) > 2 and out_of_line(row.rate, nearby, limits.out_of_line_factor):
            cause = f"the T-bill rate is {percent(row.rate)}, but those around it are about {percent(nearby)}"
            doubt = cause, likely_slip(row.rate, nearby)
        else:
            continue
        if row.at in open_rows:
            interest_php = sum((each.interest_php for each in every if each.tbill_rate == row.rate), ZERO)
            figures = (row.from_, row.rate)
            yield warning(row.at, *doubt, code="fit-interest-rate", figures=figures, stake=stake(interest_php))


def _old_rates(account: FitAccount, every: Sequence[Balance], run: Run) -> Iterator[Problem]:
    """A late bill whose Payment Date falls in a hole in the table of T-bill rates."""
    days = sorted(row.from_ for row in account.tbill_rates)
    gaps = [Decimal((later - earlier).days) for earlier, later in pairwise(days)]
    if len(gaps) < 3:
        return
    late = {each.payment_date for each in every if each.lines and each.payment_date and run.covers(each.payment_date)}
    latest = {account.tbill_rate(due_on): due_on for due_on in sorted(late)}  # one warning for each hole
    for row, due_on in latest.items():
        until, usual = min((day for day in days if day > due_on), default=due_on), median(gaps) or ZERO
        if row and (due_on - row.from_).days >= usual and (until - row.from_).days > usual * _LONG_GAP:
            yield warning(
                row.at,
                f"the bills due on {due_on} bear this T-bill rate from {row.from_}, though the table usually has a "
                f"new rate every {usual} days",
                "is a row of `tbill_rates` missing?",
                code="fit-tbill-rate-old",
                figures=(due_on, row.from_),
                stake=stake(sum((each.interest_php for each in every if each.payment_date == due_on), ZERO)),
            )


def _opening(
    account: FitAccount, standing: Standing, open_rows: set[Source], limits: FitThresholds
) -> Iterator[Problem]:
    for row in account.opening:
        balances = {each.period: each for each in standing.get(row.facility, ())}
        if row.at not in open_rows or not (own := balances.get(row.period)):
            continue
        usual_php = median(each.billed_php for each in balances.values() if each is not own and each.billed_php)
        if own.at != row.at:
            usual_php = own.billed_php
            cause = f"this opening bill of {php(row.amount)} is not used, since {own.at.file} bills {php(usual_php)}"
            remedy, wrong = "remove the row, or correct its period", row.amount != usual_php
        elif usual_php:
            cause = f"this opening bill is {php(row.amount)}, but {row.facility} usually bills about {php(usual_php)}"
            remedy = likely_slip(row.amount, usual_php)
            wrong = bool(own.outstanding_php) and out_of_line(row.amount, usual_php, limits.out_of_line_factor)
        else:
            continue
        if wrong:
            figures = (row.facility, row.period, row.amount)
            yield warning(
                row.at, cause, remedy, code="fit-opening-bill", figures=figures, stake=stake(row.amount - usual_php)
            )
