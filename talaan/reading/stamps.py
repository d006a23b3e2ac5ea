"""A column of time stamps, given whole or as a day with a time or an hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from talaan.reading import dates
from talaan.reading.complaints import BadValueError, shown
from talaan.reading.table_settings import DateOrder

_BETWEEN = "\0"  # no cell can hold it


@dataclass(frozen=True)
class Stamps:
    """A row with no stamp has None, as has a row that is among the `faults`."""

    values: tuple[datetime | None, ...]
    faults: dict[int, BadValueError]
    complete: bool


def read_stamps(
    times: Sequence[str],
    days: Sequence[str],
    hours: Sequence[str],
    order: DateOrder | None,
    window: dates.Window | None,
) -> Stamps:
    """Columns that the table lacks are empty. A month's files share their stamps, so each column is parsed once."""
    count = max(len(times), len(days), len(hours))
    return _read(count, _BETWEEN.join(times), _BETWEEN.join(days), _BETWEEN.join(hours), order, window)


@lru_cache(maxsize=8)
def _read(
    count: int, times: str, days: str, hours: str, order: DateOrder | None, window: dates.Window | None
) -> Stamps:
    columns = [joined.split(_BETWEEN) if joined else [""] * count for joined in (times, days, hours)]
    order = order or dates.proven_order(columns[0] + columns[1], window)
    timed = any(columns[0]) or any(columns[2]) or any(":" in day for day in columns[1])
    parsed: dict[tuple[str, ...], datetime | None] = {}
    refused: dict[tuple[str, ...], BadValueError] = {}
    for parts in set(zip(*columns, strict=True)):
        try:
            parsed[parts] = _stamp(parts[0], parts[1], parts[2], order) if timed else None
        except BadValueError as bad:
            refused[parts] = bad.with_traceback(None)
    values = tuple(map(parsed.get, zip(*columns, strict=True)))
    rows = enumerate(zip(*columns, strict=True)) if refused else ()
    return Stamps(values, {row: refused[parts] for row, parts in rows if parts in refused}, all(values))


def _stamp(time: str, day: str, hour: str, order: DateOrder | None) -> datetime | None:
    if time and (not day or dates.has_day(time)):
        if not dates.has_day(time) and ":" in time[:3]:
            raise BadValueError(f"{shown(time)} has no day", "add `date`, or write it like 2025-03-26 13:05")
        bare = ":" not in time and not day
        return dates.parse_stamp(time, hour if bare else "", order)
    if not day:
        if hour:
            raise BadValueError(f"hour {shown(hour)} has no day", "add `date`")
        return None
    if not (time or hour or ":" in day):
        if any(map(str.isdigit, day)):
            dates.parse_day(day, order)
        raise BadValueError(f"{shown(day)} has no time of day", "add `time` or `hour`")
    return dates.parse_stamp(day, time or hour, order)
