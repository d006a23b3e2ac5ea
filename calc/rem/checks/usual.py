"""Holds a monthly quantity against the months around it, and makes one warning of many that have one cause."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from calc.amounts import ONE, ZERO, rounded
from calc.periods import Period
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Problem, Source, Stake, warning
from calc.wording import listed

MONTHS_COMPARED = 6  # on either side
_NEAREST = 4
_FEWEST_ALIKE = 3


class History:
    """Quantities by subject and period. Later months count too, so that a slip in the first month is found there."""

    def __init__(self) -> None:
        self._values: dict[tuple[str, ...], dict[Period, Decimal]] = defaultdict(dict)
        self._around: dict[tuple[tuple[str, ...], Period], dict[Period, Decimal]] = {}

    def add(self, subject: tuple[str, ...], period: Period, value: Decimal) -> None:
        """Add to a period's quantity."""
        self._values[subject][period] = self._values[subject].get(period, ZERO) + value
        self._around.clear()

    def get(self, subject: tuple[str, ...], period: Period) -> Decimal | None:
        """Give a period's quantity, if there is one."""
        return self._values[subject].get(period)

    def around(self, subject: tuple[str, ...], period: Period) -> dict[Period, Decimal]:
        """Give the quantities above zero of the nearest other months."""
        if (subject, period) in self._around:
            return self._around[subject, period]
        values, found = self._values[subject], self._around.setdefault((subject, period), {})
        for other in _nearest_first(period):
            if values.get(other, ZERO) > 0:
                found[other] = values[other]
                if len(found) == _NEAREST:
                    break
        return found

    def usual(self, subject: tuple[str, ...], period: Period) -> Decimal | None:
        """Give the middle quantity of the nearest other months."""
        return median(self.around(subject, period).values())

    def expected(self, subject: tuple[str, ...], period: Period, seen: Decimal, factor: Decimal) -> Decimal | None:
        """Give the usual quantity, if `seen` is out of line with most of the nearest months.

        Of two months that disagree, the later is questioned. A zero is questioned only in the month in which it begins.
        """
        around = self.around(subject, period)
        if (len(around) == 1 and min(around) > period) or not (seen or self.get(subject, period.plus(-1))):
            return None
        return disagreeing(seen, list(around.values()), factor)


@cache
def _nearest_first(period: Period) -> list[Period]:
    return [period.plus(sign * months) for months in range(1, MONTHS_COMPARED + 1) for sign in (-1, 1)]


def disagreeing(seen: Decimal, others: Sequence[Decimal], factor: Decimal) -> Decimal | None:
    """Give the middle one of the others, if `seen` is out of line with more than half of them."""
    if not others or (min(others) > 0 and not any(out_of_line(seen, end(others), factor) for end in (min, max))):
        return None  # it is in line with both ends, and so with all that lie between
    return median(others) if 2 * sum(out_of_line(seen, other, factor) for other in others) > len(others) else None


def energy(quantity_mwh: Decimal) -> str:
    """Write a quantity for a message, such as `1,250.5 MWh`."""
    return f"{rounded(quantity_mwh, 3).normalize():,f} MWh"


def about(quantity_mwh: Decimal) -> str:
    """Write an expected quantity for a message, such as `about 1,251 MWh`."""
    return f"about {energy(rounded(quantity_mwh, 0 if abs(quantity_mwh) >= 10 else 2))}"


def recs(quantity_mwh: Decimal) -> Stake:
    """Give what is at stake in a quantity of energy."""
    return Stake(abs(quantity_mwh), "RECs")


def slip(seen_mwh: Decimal, expected_mwh: Decimal) -> str:
    """Ask the question that would explain a wrong quantity of energy."""
    return likely_slip(seen_mwh, expected_mwh, "GWh", "kWh, under `mwh`")


@dataclass(frozen=True)
class Seen:
    """One quantity of an open file."""

    name: str  # as a message calls it, such as "WIND1's reading"
    subject: tuple[str, ...]  # its key in a history, beginning with the plant or party
    period: Period
    mwh: Decimal
    at: Source

    def warning(self, doubt: str, remedy: str, *, code: str, stake: Stake | None, impossible: bool = False) -> Problem:
        """Make a warning that gives the quantity and then the doubt about it."""
        cause = f"{self.name} for {self.period} is {energy(self.mwh)}, {doubt}"
        figures = (*self.subject, self.period, self.mwh)
        return warning(self.at, cause, remedy, code=code, figures=figures, stake=stake, impossible=impossible)

    def against(
        self, history: History, factor: Decimal, least_mwh: Decimal, recs_per_mwh: Decimal = ONE
    ) -> Problem | None:
        """Warn if the quantity is out of line with its own nearest months."""
        usual_mwh = history.expected(self.subject, self.period, self.mwh, factor)
        if usual_mwh is None or abs(self.mwh - usual_mwh) < least_mwh:
            return None
        doubt, stake = f"but {about(usual_mwh)} in its nearest months", recs((self.mwh - usual_mwh) * recs_per_mwh)
        return self.warning(doubt, slip(self.mwh, usual_mwh), code="energy-out-of-line", stake=stake)

    def is_copy(self, history: History, months: int = 1) -> bool:
        """Whether it is exactly the quantity of so many months before."""
        return bool(self.mwh) and self.mwh == history.get(self.subject, self.period.plus(-months))


def copied(rows: Sequence[Seen], history: History, what: str, months: int = 1) -> Iterator[Problem]:
    """Warn of a list that repeats an earlier month's, or else of each row that does so down to its decimals."""
    rows = [row for row in rows if row.mwh]
    remedy = "was it copied and not updated?"
    if len(rows) > 1 and all(row.is_copy(history, months) for row in rows):
        period = rows[-1].period
        cause = f"every one of the {what} for {period} is the same as for {period.plus(-months)}"
        figures = tuple(each for row in rows for each in (*row.subject, row.period, row.mwh))
        yield warning(rows[0].at, cause, remedy, code="month-copied", figures=figures)
        return
    for row in rows:
        if row.is_copy(history, months) and (len(rows) == 1 or row.mwh % 1):
            yield row.warning(f"exactly as for {row.period.plus(-months)}", remedy, code="month-copied", stake=None)


def grouped(warnings: Iterable[Problem | None], rows: int) -> Iterator[Problem]:
    """Make one warning of those that question most of a list's rows for the same reason, such as a column in kWh."""
    alike: dict[tuple[str, str], list[Problem]] = defaultdict(list)
    for each in {doubt.id or doubt: doubt for doubt in warnings if doubt}.values():
        alike[each.code, each.remedy].append(each)
    for group in alike.values():
        if len(group) < _FEWEST_ALIKE or 2 * len(group) <= rows or group[0].severity != "warning":
            yield from group
            continue
        names = listed(list(dict.fromkeys(str(each.figures[0]) for each in group[1:])), most=12)
        yield replace(
            group[0],
            cause=f"{group[0].cause}; {len(group) - 1:,} more are like it, of {names}",
            figures=tuple(figure for each in group for figure in each.figures),
            stake=recs(sum((Decimal(each.stake.amount) for each in group if each.stake), ZERO)),
        )
