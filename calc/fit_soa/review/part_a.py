"""Part A against the reviewer's own FIT account, and against what can be true at all (item 8)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO
from calc.facilities import Facility
from calc.fit_soa.account import part_a
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.checks.context import percent, php
from calc.fit_soa.review.findings import Check, Consequence, Finding, Review, Subject
from calc.fit_soa.review.sources import most_kwh
from calc.fit_soa.review.submission import Books, Submission
from calc.fit_soa.rows import Balance, Working
from calc.periods import Period
from calc.problems import NOWHERE, Source


class _Line(NamedTuple):
    """A line of the claim, whether it was written by hand or comes from the developer's account."""

    period: Period
    amount_php: Decimal  # what it adds to Part A
    bill_php: Decimal
    due_on: date | None
    at: Source
    waived: bool = False
    tbill_rate: Decimal | None = None  # these three only if it bears interest
    spread: Decimal | None = None
    day_count: int | None = None


class _Cause(NamedTuple):
    code: str
    text: str
    claimed: str
    recomputed: str


def _lines(working: Working) -> Iterator[_Line]:
    if arrears := working.arrears:
        for row in arrears.lines:
            line = _Line(row.period, row.unpaid_php + row.interest_php, row.amount_php, row.due_on, row.at, row.waived)
            if not row.waived:
                line = line._replace(tbill_rate=row.tbill_rate, spread=arrears.spread, day_count=arrears.day_count)
            yield line
    for each in working.account:
        line = _Line(each.period, each.outstanding_php, each.billed_php, each.payment_date, each.at)
        yield line._replace(tbill_rate=each.tbill_rate, spread=each.spread, day_count=each.day_count)


def _impossible_debt(line: _Line, subject: Subject, plant: Facility | None) -> Iterator[_Cause]:
    label = line.period.label
    if line.period >= subject.period:
        text = f"Part A claims arrears for {label}, which is not an earlier billing period"
        yield _Cause("arrears-impossible", text, line.period, f"before {subject.period}")
    elif line.due_on and line.due_on <= line.period.last_day:
        text = f"Part A has the bill for {label} falling due before that billing period ended"
        yield _Cause("arrears-impossible", text, f"due {line.due_on}", f"after {line.period.last_day}")
    rate, kwh = subject.figures.get("fit_rate"), most_kwh(plant, line.period)
    if rate and kwh and line.bill_php > 2 * kwh * rate:  # twice, for adjustments that the bill may have carried
        text = f"Part A claims far more for {label} than the plant can earn in a month"
        yield _Cause("arrears-impossible", text, php(line.bill_php), f"about ₱{kwh * rate:,.0f} at most")


def _absurd_tbill_rate(rate: Decimal, highest: Decimal) -> _Cause:
    text = "Part A uses a T-bill rate that is too high to be true"
    return _Cause("arrears-impossible", text, percent(rate), f"at most {percent(highest)}")


def _wrong_terms(line: _Line, account: FitAccount | None, highest: Decimal) -> Iterator[_Cause]:
    """The reviewer's own dates and rates decide. Where there are none, only an absurd rate is a finding."""
    label, terms = line.period.label, account.interest if account else None
    due_on = account.payment_date(line.period) if account else None
    if due_on and line.due_on and line.period.last_day < line.due_on != due_on:
        text = f"Part A gives another Payment Date for {label} than the FIT account"
        yield _Cause("arrears-terms-differ", text, str(line.due_on), str(due_on))
    tbill = account.tbill_rate(due_on) if account and due_on else None
    as_dated = account.tbill_rate(line.due_on) if account and line.due_on else None  # follows from a wrong date
    if line.tbill_rate is not None:
        if tbill and line.tbill_rate not in (tbill.rate, as_dated and as_dated.rate):
            text = f"Part A uses another T-bill rate for {label} than the one in force on its Payment Date"
            yield _Cause("arrears-terms-differ", text, percent(line.tbill_rate), percent(tbill.rate))
        elif not tbill and line.tbill_rate > highest:
            yield _absurd_tbill_rate(line.tbill_rate, highest)
    if line.spread is not None:
        if terms and line.spread != terms.spread:
            text = "Part A adds another spread to the T-bill rate than the agreed one"
            yield _Cause("arrears-terms-differ", text, percent(line.spread), percent(terms.spread))
        elif not terms and line.spread > highest:
            text = "Part A adds a spread to the T-bill rate that is too high to be true"
            yield _Cause("arrears-impossible", text, percent(line.spread), f"at most {percent(highest)}")
    if terms and line.day_count not in (None, terms.day_count):
        text = "Part A counts another number of days to the year than the agreed one"
        yield _Cause("arrears-terms-differ", text, f"{line.day_count} days", f"{terms.day_count} days")


class _Account:
    """What the reviewer's account gives for one statement's Part A."""

    def __init__(self, subject: Subject, books: Books | None) -> None:
        self._subject, self._books = subject, books
        self.account = account = books.account if books else None
        self.bills = books.bills(subject.facility) if books and account and subject.technology else {}
        self.is_kept = bool(account and self.bills and account.keeps(subject.facility, subject.issued_on))
        self.balances: dict[Period, Balance] = {}
        if account and self.is_kept:
            found = part_a(account, subject.facility, self.bills, subject.period, subject.issued_on)
            self.balances = {each.period: each for each in found}

    def cannot_tell(self, period: Period) -> str:
        """Say why the account gives no figure for an earlier period, or nothing if it does."""
        if not self.account or not self._books or not self.is_kept:
            return "your FIT account has no bill of this plant" if self.account else "you keep no FIT account"
        if period not in self.bills:
            waiting = self._books.statements(period, self._subject.facility)
            return f"the statement for {period} has not been approved" if waiting else ""
        if not self.account.payment_date(period):
            return f"your FIT account has no Payment Date for {period}"
        lacks = self.balances[period].lacks if period in self.balances else ""
        return lacks and f"your FIT account lacks `{lacks}` for {period}"

    def doubts(self) -> list[str]:
        """Say why the account may not give the whole of Part A."""
        first = min(self.bills, default=self._subject.period.plus(-1))
        periods = [each for each in first.plus(-1).through(self._subject.period) if each < self._subject.period]
        return list(dict.fromkeys(filter(None, map(self.cannot_tell, periods))))

    def due_php(self, period: Period, waived: bool = False) -> Decimal:
        if not (balance := self.balances.get(period)):
            return ZERO
        return balance.unpaid_php if waived else balance.outstanding_php


def check_part_a(
    review: Review,
    submission: Submission,
    subject: Subject,
    plant: Facility | None,
    books: Books | None,
    highest: Decimal,
) -> Decimal:
    """Add the findings on Part A, and give what it should be, as far as that can be told.

    `highest` is the highest believable T-bill rate or spread.
    """
    ours = _Account(subject, books)
    if review.received and subject.issued_on > review.received and (subject.working.interest_php or ours.balances):
        review.findings.append(_post_dated(subject, review.received))
    if submission.part_a_alone:
        return _check_total(review, submission, subject, ours, highest)
    by_period: dict[Period, list[_Line]] = defaultdict(list)
    for line in _lines(subject.working):
        by_period[line.period].append(line)
    findings: dict[_Cause, list[tuple[Period, Decimal, Decimal | None]]] = defaultdict(list)
    right_php = ZERO
    for period in sorted({*by_period, *ours.balances}):
        claimed_php = sum((line.amount_php for line in by_period[period]), ZERO)
        impossible = [cause for line in by_period[period] for cause in _impossible_debt(line, subject, plant)]
        account = ours.account if period < subject.period else None
        causes = impossible + [cause for line in by_period[period] for cause in _wrong_terms(line, account, highest)]
        due_php = None
        if not (why := ours.cannot_tell(period)):
            due_php = ours.due_php(period, any(line.waived for line in by_period[period]))
        elif impossible:
            due_php = ZERO
        elif claimed_php or period in ours.balances:
            review.leave(Check.PART_A, why)
            review.take_on_word("8", f"Part A: arrears and interest for {period.label}", claimed_php)
        if due_php not in (None, claimed_php) and not causes:
            causes = [_wrong_amount(period, claimed_php, ours)]
        for count, cause in enumerate(dict.fromkeys(causes)):
            findings[cause].append((period, claimed_php, None if count else due_php))
        right_php += claimed_php if due_php is None else due_php
    for cause, periods in findings.items():
        review.findings.append(_finding(cause, periods, next((line.at for line in by_period[periods[0][0]]), NOWHERE)))
    return right_php


def _wrong_amount(period: Period, claimed_php: Decimal, ours: _Account) -> _Cause:
    if period not in ours.bills:
        text = f"Part A claims arrears for {period.label}, for which no bill was approved"
    elif balance := ours.balances.get(period):
        text = (
            f"Part A differs from the FIT account for {period.label}, which shows a bill of "
            f"{php(balance.billed_php)}, interest of {php(balance.interest_php)} "
            f"and payments of {php(balance.paid_php)}"
        )
    else:
        text = f"Part A claims arrears for {period.label}, but nothing is overdue for that period"
    return _Cause("arrears-differ", text, php(claimed_php), php(ours.due_php(period)))


def _finding(cause: _Cause, periods: Sequence[tuple[Period, Decimal, Decimal | None]], at: Source) -> Finding:
    """A period's difference is counted once, under the first of its causes."""
    known = [(period, claimed_php, due_php) for period, claimed_php, due_php in periods if due_php is not None]
    under = [Consequence(f"Part A for {period.label}", claimed, due, "PHP") for period, claimed, due in known]
    return Finding(
        code=cause.code,
        check=Check.PART_A,
        item="8",
        text=cause.text,
        claimed=cause.claimed,
        recomputed=cause.recomputed,
        effect_php=sum((claimed_php - due_php for _, claimed_php, due_php in known), ZERO) if known else None,
        consequences=() if cause.code == "arrears-differ" else tuple(under),
        at=at,
    )


def _check_total(review: Review, submission: Submission, subject: Subject, ours: _Account, highest: Decimal) -> Decimal:
    """Where Part A is one figure, its total is compared. Failing that, only an absurd rate is a finding."""
    claimed_php, due_php = subject.claimed.get("part_a", ZERO), sum(map(ours.due_php, ours.balances), ZERO)
    doubts = ours.doubts() + (["the log gives no statement date"] if submission.lacks("issued_on") else [])
    if claimed_php == due_php and not any(each.lacks for each in ours.balances.values()):
        return due_php
    if doubts:
        if submission.typed and (rate := submission.typed.tbill_rate) and rate > highest:
            review.findings.append(_finding(_absurd_tbill_rate(rate, highest), [], submission.statement.at))
        review.leave(Check.PART_A, "; ".join(doubts))
        review.take_on_word("8", "Part A: arrears and interest", claimed_php)
        return claimed_php
    shown = ", ".join(f"{php(each.outstanding_php)} for {each.period.label}" for each in ours.balances.values())
    review.findings.append(
        Finding(
            code="arrears-differ",
            check=Check.PART_A,
            item="8",
            text=f"Part A differs from the FIT account, which on {subject.issued_on} shows {shown or 'no arrears'}",
            claimed=claimed_php,
            recomputed=due_php,
            unit="PHP",
            effect_php=claimed_php - due_php,
            at=submission.statement.at,
        )
    )
    return due_php


def _post_dated(subject: Subject, received: date) -> Finding:
    return Finding(
        code="arrears-impossible",
        check=Check.PART_A,
        item="8",
        text="The statement is dated after the day it arrived, so its interest runs over days that had not yet come",
        claimed=f"dated {subject.issued_on}",
        recomputed=f"received {received}",
    )
