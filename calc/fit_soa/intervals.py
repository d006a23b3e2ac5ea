"""One plant's interval data, in time order, and its sums by hour and by day."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import islice, pairwise, repeat
from operator import lt

from calc.amounts import ZERO
from calc.fit_soa.picking import Naming, pick
from calc.periods import Period
from calc.series import Coverage, Scope, Series, cover, grid, report_coverage

MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Intervals:
    """Columns of equal length. `ends` are the ends of the intervals, earliest first."""

    ends: Sequence[datetime]
    columns: tuple[Sequence[Decimal], ...]
    rows: Sequence[int] = field(default=(), compare=False)  # where each is in the series that it was read from

    def spans(self, period: Period, minutes: int) -> list[tuple[datetime, slice]]:
        """Give the end of each hour or day that has rows, and where they are."""
        marks = grid(period, minutes)
        stops = pairwise([0, *(bisect_right(self.ends, mark) for mark in marks)])
        return [(mark, slice(start, stop)) for mark, (start, stop) in zip(marks, stops, strict=True) if stop > start]

    def hourly(self, period: Period) -> "Intervals":
        """Add the rows up by the hour that they end in."""
        hours = grid(period, 60)
        each, spare = divmod(len(self.ends), len(hours))
        if each and not spare and tuple(self.ends[each - 1 :: each]) == hours:  # the usual case: no row is missing
            by_hour = (zip(*[iter(column)] * each, strict=True) for column in self.columns)
            return Intervals(list(hours), tuple(list(map(sum, rows, repeat(ZERO))) for rows in by_hour))
        spans = self.spans(period, 60)
        sums = tuple([sum(column[rows], ZERO) for _, rows in spans] for column in self.columns)
        return Intervals([end for end, _ in spans], sums)


@dataclass(frozen=True)
class Channel:
    """One meter or one settlement resource."""

    name: str
    coverage: Coverage
    intervals: Intervals
    strays: Intervals  # the rows left out: repeated, or outside the period


@dataclass(frozen=True)
class Export:
    """The plant's own rows of a meter record or of the settlement data."""

    naming: Naming
    channels: tuple[Channel, ...]
    absent: tuple[str, ...]
    shared_files: tuple[str, ...]


def read_export(series: Series, scope: Scope, naming: Naming, *fields: str) -> Export:
    """Pick the plant's rows, and put those of each meter or resource in time order."""
    if not len(series):
        scope.problems.error(
            scope.at, f"{naming.whole} has no rows", "give the rows, or leave this key out", code="fit-export-empty"
        )
        return Export(naming, (), (), ())
    picked = pick(series, naming, scope)
    channels = []
    for name, rows in picked.rows.items():
        counted, coverage = cover(series, rows, scope.keys["period"])
        strays = sorted(set(rows).difference(counted)) if len(counted) < len(rows) else []
        channels.append(Channel(name, coverage, _in_order(series, counted, fields), _in_order(series, strays, fields)))
    return Export(naming, tuple(channels), picked.absent, picked.shared_files)


def _in_order(series: Series, rows: Sequence[int], fields: Sequence[str]) -> Intervals:
    times = series.columns["time"]
    if len(rows) == len(series) and all(map(lt, times, islice(times, 1, None))):
        return Intervals(times, tuple(series.columns[name] for name in fields), range(len(series)))
    order = sorted(rows, key=times.__getitem__)
    ends, *columns = ([series.columns[name][row] for row in order] for name in ("time", *fields))
    return Intervals(ends, tuple(columns), order)


def subject(naming: Naming, name: str) -> str:
    """Name a meter or resource in a message."""
    return f"{naming.noun} {name}" if name else naming.whole


def report_export(export: Export, scope: Scope) -> None:
    """Report missing, repeated and stray intervals."""
    for channel in export.channels:
        report_coverage(channel.coverage, subject(export.naming, channel.name), scope.keys["period"], scope.problems)
    for name in export.absent:
        scope.problems.notice(
            scope.at,
            f"{subject(export.naming, name)} has no rows",
            f"add them, or take it out of `{export.naming.listed_under}` in facilities.yaml",
            code="fit-listed-name-absent",
        )
