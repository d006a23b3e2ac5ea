"""A totals row is not data, but it is evidence that the rows above it are all there."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from calc.amounts import rounded
from calc.problems import Source
from calc.records import Form
from talaan.reading import numbers
from talaan.reading.columns import FAILED, Cells
from talaan.reading.complaints import BadValueError, Log
from talaan.reading.grids import NumberCell
from talaan.reading.plans import Key
from talaan.reading.tables import Table


def check_totals(table: Table, cells: Cells, columns: Mapping[str, Sequence[Any]], log: Log) -> None:
    """A total may be of all the rows above it, or of those since the total before it."""
    for name, column in table.header.columns.items():
        values = columns.get(column.key.field, ())
        if not table.body.totals or not _is_added_up(column.key) or any(value is FAILED for value in values):
            continue
        start, running = 0, Decimal(0)
        for total in table.body.totals:
            part = [Decimal(value) for value in values[start : total.rows_above] if value is not None]
            subtotal = numbers.total_of(part)
            start, running = total.rows_above, numbers.total_of([running, subtotal])
            text = table.grid.columns[column.index][total.row]
            try:
                stated = numbers.parse_number(
                    text, "point" if isinstance(text, NumberCell) else cells.styles[name].mark
                )
            except BadValueError:
                continue
            sums = [numbers.shifted(each, -column.places) for each in (running, subtotal)]
            # Each row may have been rounded for show, by up to half of its last place.
            places = max(map(_places, part), default=0) + column.places
            slack = numbers.shifted(Decimal(total.rows_above) / 2, -places) if places > 0 else Decimal(0)
            _compare(name, stated, sums, slack, Source.of(table.file, table.grid.lines[total.row]), log)


def _is_added_up(key: Key) -> bool:
    unitless = key.unit is None and key.type is Decimal and key.form is not Form.PERCENT
    return key.is_number and (unitless or key.unit in ("MWh", "kWh", "PHP", "RECs"))


def _places(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2])


def _compare(name: str, stated: Decimal, sums: list[Decimal], slack: Decimal, at: Source, log: Log) -> None:
    if any(rounded(each, _places(stated)) == stated for each in sums):
        return
    found = min(sums, key=lambda each: abs(each - stated))
    cause = f"the total of `{name}` is given as {stated:,f}, but its rows add up to {found:,f}"
    if abs(found - stated) <= slack:
        log.problems.notice(at, cause, "rounding can explain that, and the rows are used")
    else:
        log.error(at, cause, "look for a missing or altered row, or remove the totals row", "total")
