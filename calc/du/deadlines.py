"""What a utility owes the Commission and its customers, and by when."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from calc.deadlines import Deadline
from calc.du.month import report_due_on
from calc.du.rows import BalancePoint, RateReport
from calc.du.state import State
from calc.du.triennial import FIRST_REVIEW_ENDS, REVIEW_YEARS, filing_due_on, last_year_of_review
from calc.ledger import Run
from calc.periods import Month

_RESOLUTION = "ERC Resolution 14 s.2022"


def deadlines(state: State, run: Run) -> list[Deadline]:
    """For the open months and the latest twelve, and what comes next. It opens no bundle."""
    points: dict[str, dict[Month, BalancePoint]] = defaultdict(dict)
    for report in run.ledger.open(RateReport):
        points[report.utility] |= {point.month: point for point in report.trail}
    found: list[Deadline] = []
    for utility, latest in sorted(state.utilities.items()):
        known = points[utility] | {point.month: point for point in latest.trail}
        coming = latest.month.plus(1)
        booked = [report.month for report in run.ledger.open(RateReport) if report.utility == utility]
        first = min([*booked, *(point.month for point in latest.trail), coming])
        last = max(coming, Month.containing(run.through).plus(-1))
        for month in first.through(last):
            found += _monthly(utility, month, known.get(month), run)
        found += _yearly(utility, first, last, run)
    return found


def _monthly(utility: str, month: Month, point: BalancePoint | None, run: Run) -> Iterator[Deadline]:
    due_on = report_due_on(month, run.working_days)
    yield Deadline(
        due_on=due_on,
        who=utility,
        what=f"Monthly rate report to the Commission for {month}",
        clause=f"{_RESOLUTION}, Art. 3 §1",
        done_on=point.issued_on if point else None,
        action=f"fill in inputs/{month}/du/{utility}.yaml, which `talaan new {month}` writes",
        estimated=run.working_days.depends_on_estimate(month.plus(1).last_day - timedelta(days=1), due_on),
    )
    if point and point.deposit_by:
        yield Deadline(
            due_on=point.deposit_by,
            who=utility,
            what=f"Deposit in the restricted fund for {month}",
            clause=f"{_RESOLUTION}, Art. 5 §2",
            done_on=point.deposited_on,
            action=f"make the deposit, and record it under `fund: deposits` in the latest file of {utility}",
            estimated=run.working_days.depends_on_estimate(month.last_day, point.deposit_by),
        )


def _yearly(utility: str, first: Month, last: Month, run: Run) -> Iterator[Deadline]:
    """From the first month listed to the next of each that is still ahead."""
    today = max(run.through, last.last_day)
    for year in range(first.year + (first.month > 5), today.year + (today.month > 5) + 1):
        yield Deadline(
            due_on=date(year, 5, 31),
            who=utility,
            what=f"Annual bank statement of the restricted fund to the Commission, {year}",
            clause=f"{_RESOLUTION}, Art. 5 §2",
            action="compare it with the Fund sheet of the rate report's workbook, and send it",
            tracked=False,
        )
    member = run.roster.members.get(utility)
    region = member.region if member else None
    first_year, next_year = first.year - (first.month <= 3), today.year - (today.month <= 3)
    for each in [region] if region else FIRST_REVIEW_ENDS:
        start = last_year_of_review(each, first_year if region else next_year)
        for year in range(start, last_year_of_review(each, next_year) + 1, REVIEW_YEARS):
            proviso = "" if region else f", if in {each.capitalize()} (add `region` to members.yaml)"
            yield Deadline(
                due_on=filing_due_on(year),
                who=utility,
                what=f"Application for the triennial review of {year + 1 - REVIEW_YEARS} to {year}{proviso}",
                clause=f"{_RESOLUTION}, Art. 6 §2",
                action=f"file it with {utility}-triennial-schedule-{year}-12.pdf",
                tracked=False,
            )
