"""The result tables, as CSV for other programs to read and as typed rows."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from operator import itemgetter
from typing import Any, Literal

from calc.ledger import Ledger
from talaan.calculation.results import Results
from talaan.publishing.splicing import LONGEST_CELL, spliced

Value = Decimal | int | date | str | None
Cells = list[str]
TextRow = dict[str, str]
Unit = Literal["RECs", "MWh", "kWh", "₱", "rate"]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_OVERFLOW = re.compile(r"(.+) \(continued \d+\)")
_PARSERS: dict[str, Callable[[str], Value]] = {"int": int, "decimal": Decimal, "date": date.fromisoformat}
_day_text = cache(date.isoformat)

csv.field_size_limit(2**31 - 1)  # 1.0.0 closed cells of any length


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """How `diff` compares a table. Rows that agree in `subject`, `period` and `detail` are added up."""

    title: str
    subject: str  # the column of the member, plant or utility
    period: str
    figures: Mapping[str, Unit]  # by column
    detail: tuple[str, ...] = ()
    earlier_remedy: str = ""  # the right way to correct a period before the latest, if a plain edit draws a warning
    column_remedies: Mapping[str, str] = field(default_factory=dict)  # the same for one figure, in any period

    @property
    def headline(self) -> str:
        """The figure that stands for the table: a total if it has one, and otherwise its first."""
        return next((column for column in self.figures if column.startswith("total")), next(iter(self.figures)))


class Table:
    """One result table.

    A column is `name` if it holds text, or else `name:int`, `name:decimal` or `name:date`. `rows` gives the open rows,
    with each number already rounded as it is to be shown.
    """

    def __init__(
        self,
        name: str,
        columns: Sequence[str],
        sorted_by: tuple[str, ...],  # rows that agree in these keep their order
        rows: Callable[[Ledger], Iterable[Sequence[object]]],
        latest_only: bool = False,  # a row replaces an earlier one that agrees with it in `sorted_by`
        provisional: Callable[[Results], Iterable[Sequence[object]]] | None = None,  # rows that no closing freezes
        comparison: Comparison | None = None,
    ) -> None:
        self.name, self.sorted_by, self.rows, self.latest_only = name, sorted_by, rows, latest_only
        self.provisional, self.comparison = provisional, comparison
        self.types = {column: kind for column, _, kind in (each.partition(":") for each in columns)}
        self.columns = tuple(self.types)

    def getter(self, *columns: str) -> Callable[[Cells], Any]:
        """Give what picks one cell from a row, or a tuple of several."""
        return itemgetter(*map(self.columns.index, columns))

    def named(self, row: Cells) -> TextRow:
        """Give a row's cells by their columns."""
        return dict(zip(self.columns, row, strict=True))

    def text(self, ledger: Ledger, closed: Sequence[str] = ()) -> str:
        """Give a ledger's rows as CSV, with the rows of the `closed` copies exactly as they were closed."""
        return Filled(self, closed, [list(map(cell, row)) for row in self.rows(ledger)]).csv()

    def filled(self, results: Results) -> "Filled":
        """Gather every row, closed or not."""
        rows = (*self.rows(results.ledger), *(self.provisional(results) if self.provisional else ()))
        return Filled(self, results.past.tables(self.name), [list(map(cell, row)) for row in rows])

    def text_rows(self, results: Results) -> list[TextRow]:
        """Give every row, closed or not, as the CSV file has it."""
        return self.filled(results).rows()

    def typed_rows(self, results: Results) -> list[dict[str, Value]]:
        """Give every row, closed or not, with numbers and dates as such, and None for an empty cell."""
        parsers = {column: _PARSERS[kind] if kind else _unguarded for column, kind in self.types.items()}
        return [
            {column: parsers[column](text) if text else None for column, text in row.items()}
            for row in self.text_rows(results)
        ]


@dataclass(frozen=True)
class Filled:
    """A table with its rows: each closing's as CSV, oldest first, and the open ones as cells."""

    table: Table
    closed: Sequence[str]
    open_rows: list[Cells]

    def rows(self) -> list[TextRow]:
        """Give the rows, in order."""
        return list(map(self.table.named, self.cells()))

    def latest(self, most_characters: int) -> "Filled":
        """Leave out the oldest closings, so that the others have no more than this much text."""
        kept: list[str] = []
        for copy in reversed(self.closed):
            if (most_characters := most_characters - len(copy)) < 0:
                break
            kept.append(copy)
        return replace(self, closed=kept[::-1])

    def csv(self) -> str:
        """Give the file's text."""
        return "".join(self.pieces())

    def pieces(self) -> Iterator[str]:
        """Give the file's text in pieces, so that years of rows need not be in memory together."""
        table, pieces = self.table, None
        if self.closed and not table.latest_only:
            pieces = spliced(table.columns, self._key, self.closed, _joined(table.columns, self.open_rows))
        return pieces or iter([_joined(table.columns, self.cells())])

    @cached_property
    def _key(self) -> Callable[[Cells], Any]:
        return self.table.getter(*self.table.sorted_by)

    def cells(self) -> list[Cells]:
        """Give the rows as lists of cells, in order."""
        rows = [*(row for copy in self.closed for row in self._cells_of(copy)), *self.open_rows]
        return sorted({self._key(row): row for row in rows}.values() if self.table.latest_only else rows, key=self._key)

    def _cells_of(self, copy: str) -> list[Cells]:
        """An earlier release's copy may lack a column, and any copy may have cells that ran on."""
        header, *rows = list(csv.reader(io.StringIO(copy))) or [[]]
        if tuple(header) == self.table.columns and set(map(len, rows)) <= {len(header)}:
            return rows
        return [[row.get(column, "") for column in self.table.columns] for row in read_rows(copy)]


def cell(value: object) -> str:
    """Write one value. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else str(value)
    if type(value) is date:
        return _day_text(value)
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and cell(text[1:]) == text else text


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return _joined(header, [[cell(value) for value in row] for row in rows])


def read_rows(text: str) -> Iterator[TextRow]:
    """Read a table that Talaan wrote, joining each cell that ran on into further columns."""
    reader = csv.DictReader(io.StringIO(text), restval="")
    overflows = [match for match in map(_OVERFLOW.fullmatch, reader.fieldnames or ()) if match]
    for row in reader:
        for match in overflows:
            row[match[1]] = row.get(match[1], "") + row.pop(match[0])[1:]
        yield row


def _joined(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A cell too long for Excel runs on in further columns, each piece behind an apostrophe."""
    header, rows = list(header), list(rows)
    for index, column in enumerate(zip(*rows, strict=True)):
        if max(map(len, column)) > LONGEST_CELL:
            pieces = [_pieces(text) for text in column]
            count = max(map(len, pieces))
            header += [f"{header[index]} (continued {number})" for number in range(1, count)]
            rows = [
                [
                    *row[:index],
                    first,
                    *row[index + 1 :],
                    *(f"'{piece}" for piece in rest),
                    *[""] * (count - 1 - len(rest)),
                ]
                for row, (first, *rest) in zip(rows, pieces, strict=True)
            ]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


def _pieces(text: str) -> list[str]:
    """Split after a space where there is one, so that no serial number is cut in two."""
    pieces, start = [], 0
    while len(text) - start > LONGEST_CELL:
        end = text.rfind(" ", start, start + LONGEST_CELL) + 1 or start + LONGEST_CELL
        pieces.append(text[start:end])
        start = end
    return [*pieces, text[start:]]
