"""A column of time stamps, given whole or as a day with a time or an hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from talaan.reading import dates
from talaan.reading.complaints import BadValueError, parse_each, shown
from talaan.reading.table_settings import DateOrder

_BETWEEN = "\0"  # no cell can hold it


@dataclass(frozen=True)
class Stamps:
    """A row with no stamp has None, as has a row that is among the `faults`."""

    values: tuple[datetime | None, ...]
    faults: dict[int, BadValueError]
    complete: bool


def read_stamps(parts: Sequence[Sequence[str]], order: DateOrder | None, window: dates.Window | None) -> Stamps:
    """`parts` are the times, days and hours; those that the table lacks are empty.

    A month's files share their stamps, so each column, and each cell of columns that differ, is parsed once.
    """
    return _read(max(map(len, parts)), tuple(map(_BETWEEN.join, parts)), order, window)


@lru_cache(maxsize=8)
def _read(count: int, joined: tuple[str, ...], order: DateOrder | None, window: dates.Window | None) -> Stamps:
    times, days, hours = (text.split(_BETWEEN) if text else [""] * count for text in joined)
    settled = order or dates.proven_order(times + days, window)
    rows = list(zip(times, days, hours, strict=True))
    values, faults = parse_each(rows, lambda row: _stamp(*row, settled), None)
    return Stamps(tuple(values), faults, all(values))


@lru_cache(maxsize=dates.STAMPS_KEPT)
def _stamp(time: str, day: str, hour: str, order: DateOrder | None) -> datetime | None:
    if not day and (":" in time[:3] or (hour and not time)):
        raise BadValueError(f"{shown(time or hour)} has no day", "add `date`, or write it like 2025-03-26 13:05")
    if time and (not day or dates.has_day(time)):
        return dates.parse_stamp(time, "" if ":" in time or day else hour, order)
    if day and not (time or hour or ":" in day):
        raise BadValueError(f"{shown(day)} has no time of day", "add `time` or `hour`")
    return dates.parse_stamp(day, time or hour, order) if day else None
