"""A totals row is not data, but it is evidence that the rows above it are all there."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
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
            stop = total.rows_above or len(values)  # a total at the top is of the rows below it
            part = [Decimal(value) for value in values[start:stop] if value is not None]
            subtotal = numbers.total_of(part)
            sums = [numbers.shifted(each, -column.places) for each in (numbers.total_of([running, subtotal]), subtotal)]
            if total.rows_above:
                start, running = stop, numbers.total_of([running, subtotal])
            text = table.grid.columns[column.index][total.row]
            with suppress(BadValueError):  # a total that is no number cannot be checked
                stated = numbers.parse_number(
                    text, "point" if isinstance(text, NumberCell) else cells.styles[name].mark
                )
                if all(rounded(each, _places(stated)) != stated for each in sums):
                    at = Source.of(table.file, table.grid.lines[total.row])
                    _report(name, stated, sums, _slack(values[:stop], column.places), at, log)


def _slack(values: Sequence[Any], shift: int) -> Decimal:
    """Each row with decimals may have been rounded for show, by up to half of its last place."""
    places = max((_places(Decimal(value)) for value in values if value is not None), default=0) + shift
    return numbers.shifted(Decimal(len(values)) / 2, -places) if places > 0 else Decimal(0)


def _is_added_up(key: Key) -> bool:
    unitless = key.unit is None and key.type is Decimal and key.form is not Form.PERCENT
    return key.is_number and (unitless or key.unit in ("MWh", "kWh", "PHP", "RECs"))


def _places(value: Decimal) -> int:
    return len(f"{value:f}".partition(".")[2])


def _report(name: str, stated: Decimal, sums: list[Decimal], slack: Decimal, at: Source, log: Log) -> None:
    found = min(sums, key=lambda each: abs(each - stated))
    cause = f"the total of `{name}` is given as {stated:,f}, but its rows add up to {found:,f}"
    if abs(found - stated) <= slack:
        log.problems.notice(at, cause, "rounding can explain that, and the rows are used")
    else:
        log.error(at, cause, "look for a missing or altered row, or remove the totals row", "total")
