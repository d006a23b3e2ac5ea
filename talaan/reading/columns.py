"""Columns of text to columns of values, a whole column at a time."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from calc.problems import Source
from calc.records import Form
from talaan.reading import dates, numbers
from talaan.reading.complaints import BadValueError, Log
from talaan.reading.grids import BrokenCell, NumberCell
from talaan.reading.plans import STAMP_PARTS, Key, Plan, Shape
from talaan.reading.stamps import read_stamps
from talaan.reading.table_settings import DecimalMark, setting
from talaan.reading.tables import Table
from talaan.reading.values import Style, Values, broken_bound

FAILED: Any = object()
_PLAIN_STYLE = Style()


@dataclass(frozen=True)
class Cells:
    """Rows as columns of text, by key. `source` says what kind of file they are from."""

    file: str
    lines: Sequence[int]
    texts: Mapping[str, Sequence[str]]
    styles: Mapping[str, Style] = field(default_factory=dict)
    source: str = "yaml"

    def at(self, row: int) -> Source:
        return Source.of(self.file, self.lines[row])


def cells_of(table: Table) -> Cells:
    columns = table.header.columns
    texts = {name: table.cells(table.grid.columns[column.index]) for name, column in columns.items()}
    marks = _marks(table, {name: texts[name] for name, column in columns.items() if column.key.is_number})
    styles = {
        name: Style(marks.get(name), table.settings.date_order or column.order, column.places, column.in_percent)
        for name, column in columns.items()
    }
    return Cells(table.file, table.lines, texts, styles, "text" if table.grid.separator else "workbook")


def _marks(table: Table, figures: Mapping[str, Sequence[str]]) -> dict[str, DecimalMark | None]:
    """A column's decimal mark is the one set, else the one that it proves, else the one that its neighbours prove."""
    if table.settings.decimal_mark:
        return dict.fromkeys(figures, table.settings.decimal_mark)
    separator = table.grid.separator
    joined = {}
    for name, texts in figures.items():
        column = table.grid.columns[table.header.columns[name].index]
        cells = [*texts, *(column[total.row] for total in table.body.totals)]
        joined[name] = "\n".join(cells if separator else [cell for cell in cells if not isinstance(cell, NumberCell)])
    if separator != ";" and not any("," in text for text in joined.values()):
        return dict.fromkeys(figures, "point")
    own = {name: numbers.proven_mark(text) for name, text in joined.items()}
    proven = {mark for mark in own.values() if mark}
    usual: DecimalMark | None = "point" if separator in (",", "") and not proven else None
    marks = {name: mark or (min(proven) if len(proven) == 1 else usual) for name, mark in own.items()}
    for name, text in joined.items():  # one stray 1,5 must not turn 1.234 into a thousand where points are usual
        if separator != ";" and marks[name] == "comma" and "." in text and not re.search(r"\.\d{3}[.,]", text):
            marks[name] = "point" if own[name] else None
    return marks


@dataclass(frozen=True)
class ColumnReader:
    """A value that cannot be read is logged and comes back as FAILED."""

    values: Values
    log: Log
    window: dates.Window | None

    def read(self, plan: Plan, cells: Cells) -> dict[str, Sequence[Any]]:
        """A column for each field that holds plain values."""
        if cells.source == "workbook":
            self._report_broken_cells(cells)
        if "period" in cells.texts:
            return replace(self, window=None)._fields(plan, cells)
        return self._fields(plan, cells)

    def _fields(self, plan: Plan, cells: Cells) -> dict[str, Sequence[Any]]:
        columns = self.stamp_fields(plan, cells)
        for key in plan.keys:
            if key.nests or key.field in columns or key.from_path:
                continue
            if key.name in cells.texts or key.required:
                columns[key.field] = self._column(key, cells)
            else:
                columns[key.field] = [key.default] * len(cells.lines)
        return columns

    def stamp_fields(self, plan: Plan, cells: Cells) -> dict[str, Sequence[Any]]:
        """The time stamps, and their days or hours if the record keeps those as fields too."""
        if not plan.stamp:
            return {}
        stamps = self._stamps(plan.stamp, cells)
        parts = {key.field: _stamp_part(key, stamps) for key in plan.keys if key.name in STAMP_PARTS}
        return {plan.stamp.field: stamps, **parts}

    def _report_broken_cells(self, cells: Cells) -> None:
        for texts in cells.texts.values():
            for row, text in enumerate(texts):
                if isinstance(text, BrokenCell):
                    self.log.error(cells.at(row), text, "mend it, then recalculate and save the workbook")

    def _stamps(self, key: Key, cells: Cells) -> Sequence[Any]:
        day = "bdate" if any(cells.texts.get("bdate", ())) else "date"
        times, days, hours = (cells.texts.get(name, ()) for name in (key.name, day, "hour"))
        if "date" in cells.texts and day == "bdate":
            days = [one or other for one, other in zip(days, cells.texts["date"], strict=True)]
        order = cells.styles.get(day, _PLAIN_STYLE).order or cells.styles.get(key.name, _PLAIN_STYLE).order
        if not (times or days or hours):
            times = [""] * len(cells.lines) if key.required else ()
        if not (times or days or hours):
            return [key.default] * len(cells.lines)
        stamps = read_stamps(times, days, hours, order, self.window)
        if stamps.complete:
            return stamps.values
        column = list(stamps.values)
        for row in (row for row, stamp in enumerate(stamps.values) if stamp is None):
            broken = any(isinstance(part[row], BrokenCell) for part in (times, days, hours) if part)
            fault = stamps.faults.get(row) or (_empty(key, cells) if key.required else None)
            column[row] = FAILED if fault else key.default
            if fault and not broken:
                self._refuse(cells, row, key, fault)
        return column

    def _column(self, key: Key, cells: Cells) -> Sequence[Any]:
        texts = cells.texts.get(key.name) or [""] * len(cells.lines)
        style = cells.styles.get(key.name, _PLAIN_STYLE)
        if key.type is date and not style.order:
            style = replace(style, order=dates.proven_order(texts, self.window if key.name == "date" else None))
        if texts and (plain := _plain_decimals(key, texts, style)) is not None:
            return plain
        # In a workbook, the number 10 and the text 10 are not the same cell.
        labels: Sequence[Any] = [(type(text), text) for text in texts] if cells.source == "workbook" else texts
        parsed: dict[Any, Any] = {}
        refused: dict[Any, BadValueError] = {}
        for label in dict.fromkeys(labels):
            try:
                parsed[label] = self._value(key, label if isinstance(label, str) else label[1], style, cells)
            except BadValueError as bad:
                parsed[label], refused[label] = FAILED, bad.with_traceback(None)
        for row, label in enumerate(labels) if refused else ():
            if label in refused:
                self._refuse(cells, row, key, refused[label])
        return list(map(parsed.__getitem__, labels))

    def _value(self, key: Key, text: str, style: Style, cells: Cells) -> Any:
        if isinstance(text, BrokenCell):
            return FAILED
        if not text:
            if key.required:
                raise _empty(key, cells)
            return key.default
        if isinstance(text, NumberCell):
            style = replace(style, mark="point")
        if key.shape is Shape.VALUES:
            parts = (part.strip() for part in re.split(r"[,;|\n]", text.strip("[]")))
            return tuple(self.values.parse(key, part, style) for part in parts if part)
        return self.values.parse(key, text, style)

    def _refuse(self, cells: Cells, row: int, key: Key, bad: BadValueError) -> None:
        if isinstance(bad, dates.AmbiguousDayError) and cells.source != "yaml":
            bad = BadValueError(bad.cause, f"{setting('date_order: day_first')}, or `date_order: month_first`")
        self.log.refuse(cells.at(row), bad, key.name)


def _stamp_part(key: Key, stamps: Sequence[Any]) -> list[Any]:
    parts = {
        stamp: key.default if stamp in (None, FAILED) else stamp.date() if key.type is date else stamp.hour or 24
        for stamp in set(stamps)
    }
    return list(map(parts.__getitem__, stamps))


def _plain_decimals(key: Key, texts: Sequence[str], style: Style) -> list[Decimal] | None:
    if key.type is not Decimal or key.shape is not Shape.VALUE or key.form is Form.PERCENT:
        return None
    column = numbers.plain_column(texts, style.mark)
    if column and style.places:
        column = [numbers.shifted(value, style.places) for value in column]
    if column and key.bounds and (broken_bound(key, min(column)) or broken_bound(key, max(column))):
        return None
    return column


def _empty(key: Key, cells: Cells) -> BadValueError:
    if cells.source == "yaml":
        return BadValueError(f"`{key.name}` is missing", "add it to the row")
    zero = "an empty cell is not zero: write 0 if that is meant" if key.is_number else "fill it in"
    return BadValueError(f"`{key.name}` is empty", zero)
