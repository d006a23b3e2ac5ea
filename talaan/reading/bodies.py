"""Which rows under a header are data, and which are blanks, totals, notes or another table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from calc.periods import Month, Period
from calc.problems import Source
from calc.records import Form
from talaan.reading import dates, limits, numbers
from talaan.reading.complaints import Log, shown
from talaan.reading.grids import BrokenCell, Grid
from talaan.reading.headers import Column, same_name
from talaan.reading.ids import Ids

_TOTAL = re.compile(r"(?:(?:grand|sub)[ -]?)?(?:totals?|sum)(?: for .*| \(.*\))? ?:?", re.IGNORECASE)
_MAYBE_TOTAL = re.compile(r"\b(?:sub)?totals?\b|^sum\b", re.IGNORECASE)
_NOTE = re.compile(r"#|\*|//|(?:notes?|source|(?:prepared|approved|checked|generated|exported) \w+)\b", re.IGNORECASE)
_RULE = re.compile(r"[-=_]{3,}")
_SPLIT_NUMBER = re.compile(r"(?:^|,)[-(₱]?\d+,\d+(?:\.\d+)?\)?(?:,|$)")
_DIGIT = re.compile(r"\d")
_DATED = (date, datetime, Period, Month)


@dataclass(frozen=True)
class Total:
    row: int
    rows_above: int  # how many data rows come before it


@dataclass
class Body:
    """Rows by their index in the grid."""

    rows: Sequence[int] = ()
    totals: list[Total] = field(default_factory=list)


class BodyFinder:
    """Looks only at the few rows that stand out, so that a clean table costs almost nothing."""

    def __init__(self, name: str, grid: Grid, top: int, columns: list[Column], ids: Ids, log: Log) -> None:
        self._name, self._grid, self._top, self._columns, self._ids, self._log = name, grid, top, columns, ids, log
        self._header = grid.row(top)
        self._rows: list[int] = []
        self._totals: list[Total] = []
        self._notes: list[int] = []
        self._apart = False  # a blank row, a total or EOF has come since the last data row
        self._ended = False  # by EOF
        self._elsewhere = False  # in another table

    def find(self, first: int) -> Body:
        end = len(self._grid.lines)
        odd = sorted(self._odd_rows(first))
        if not odd:
            return self._checked(Body(range(first, end)))
        for row in odd:
            self._take(range(first, row))
            self._judge(row)
            first = row + 1
        self._take(range(first, end))
        if self._notes:
            cause = (
                f"passed over {len(self._notes):,} of the lines as notes, starting with {self._text(self._notes[0])}"
            )
            self._log.problems.notice(self._at(self._notes[0]), cause)
        return self._checked(Body(self._rows, self._totals))

    def _odd_rows(self, first: int) -> set[int]:
        odd: set[int] = set()
        required = [column for column in self._columns if column.key.required] or self._columns
        for column in self._columns:
            cells = self._grid.columns[column.index][first:]
            if column in required and not all(cells):
                odd.update(row for row, cell in enumerate(cells, first) if not cell)
            joined = "\n".join(cells).lower()
            if column.key.is_number:
                if joined.islower() or "--" in joined or "=" in joined:
                    odd.update(row for row, cell in enumerate(cells, first) if not _DIGIT.search(cell))
            elif any(word in joined for word in ("total", "sum", "eof", column.header.lower())):
                words = {cell for cell in set(cells) if _MAYBE_TOTAL.search(cell) or cell in ("EOF", column.header)}
                odd.update(row for row, cell in enumerate(cells, first) if cell in words)
        if all(column.index for column in self._columns):
            odd.update(row for row, cell in enumerate(self._grid.columns[0][first:], first) if _TOTAL.fullmatch(cell))
        return odd

    def _take(self, rows: range) -> None:
        if not rows or self._elsewhere:
            return
        if self._ended:
            self._log.error(self._at(rows[0]), "there are more rows after EOF", "remove them, or the EOF")
        self._rows.extend(rows)
        self._apart = self._ended = False

    def _judge(self, row: int) -> None:
        cells = self._grid.row(row)
        filled = [cell for cell in cells if cell and not _RULE.fullmatch(cell)]
        if not filled:
            self._apart = True
        elif all(same_name(cell, header) for cell, header in zip(cells, self._header, strict=True)):
            self._apart = self._ended = self._elsewhere = False
        elif self._elsewhere:
            self._refuse_rearranged(row, filled)
        elif [cell.upper() for cell in filled] == ["EOF"]:
            self._apart = self._ended = True
        elif self._is_total(row, cells):
            self._totals.append(Total(row, len(self._rows)))
            self._apart = True
        elif any(self._fits(column, cells[column.index]) for column in self._columns):
            self._take(range(row, row + 1))
        else:
            self._judge_words(row, cells, filled)

    def _judge_words(self, row: int, cells: list[str], filled: list[str]) -> None:
        typed = {cells[column.index] for column in self._columns if self._is_typed(column)} - {""}
        free = any(cells[column.index] and self._may_hold(column, cells[column.index]) for column in self._columns)
        if (_NOTE.match(filled[0]) and (self._apart or not free or not filled[0][0].isalpha())) or (
            len(filled) == 1 and (self._apart or not free)
        ):
            self._notes.append(row)
        elif len(filled) > 1 and (self._apart or len(typed) > 1) and not any(map(numbers.is_number, filled)):
            self._elsewhere = True
            if not self._refuse_rearranged(row, filled):
                cause = f"another table starts here ({self._text(row)}), and is not read"
                self._log.problems.notice(self._at(row), cause)
        else:
            self._take(range(row, row + 1))

    def _refuse_rearranged(self, row: int, filled: list[str]) -> bool:
        alike = all(any(same_name(cell, column.header) for cell in filled) for column in self._columns)
        if alike:
            cause = "a second table starts here, with the same columns arranged differently"
            self._log.error(self._at(row), cause, "move it to a file of its own, or remove it")
        return alike

    def _is_total(self, row: int, cells: list[str]) -> bool:
        figures = [column for column in self._columns if column.key.is_number and column.key.name != "hour"]
        labels = [column for column in self._columns if column not in figures]
        if not self._rows or any(column.key.refers and self._fits(column, cells[column.index]) for column in labels):
            return False
        named = [column for column in labels if cells[column.index]]
        if not named:
            labelled = any(_MAYBE_TOTAL.search(cell) for cell in cells)
            has_figure = any(cells[column.index] for column in figures)
            return labelled or (has_figure and any(column.key.required for column in labels) and self._is_last(row))
        for column in named:
            cell = cells[column.index]
            if len(named) == 1 and _TOTAL.fullmatch(cell):
                return True
            if _MAYBE_TOTAL.search(cell) and (not self._may_hold(column, cell) or self._adds_up(cells, figures)):
                return True
        return len(named) == 1 and any(_TOTAL.fullmatch(cell) for cell in cells[:1])

    def _is_last(self, row: int) -> bool:
        """No row follows directly with a figure in it."""
        if row + 1 == len(self._grid.lines):
            return True
        return not any(self._fits(column, self._grid.columns[column.index][row + 1]) for column in self._columns)

    def _adds_up(self, cells: list[str], figures: list[Column]) -> bool:
        """Tells "Total adjustments" from "Total Power Corp."."""
        for column in figures[: len(self._rows) <= limits.TITLE_ROWS]:
            texts = [self._grid.columns[column.index][row] for row in self._rows] + [cells[column.index]]
            if all(map(numbers.is_number, texts)) and (values := numbers.readable(texts)):
                return numbers.total_of(values[:-1]) == values[-1] != Decimal(0)
        return False

    @staticmethod
    def _is_typed(column: Column) -> bool:
        return column.key.is_number or column.key.type in _DATED

    def _may_hold(self, column: Column, cell: str) -> bool:
        """Whether these words could be a value of the column, though perhaps a mistyped one."""
        return not self._is_typed(column) and not (column.key.form is Form.ID and " " in cell)

    def _fits(self, column: Column, cell: str) -> bool:
        """Whether the cell shows that its row is data."""
        if isinstance(cell, BrokenCell):
            return True
        if column.key.refers:
            return self._ids.knows(column.key.refers, cell)
        return self._is_typed(column) and (cell[:1].isdigit() or numbers.is_number(cell) or dates.has_day(cell))

    def _checked(self, body: Body) -> Body:
        """A row with too many cells has had a number or a name split by the separator."""
        widths = self._grid.widths
        if not widths or not body.rows or max(widths) == widths[self._top]:
            return body
        usual = min(widths[row] for row in body.rows)
        named = max(index for index, cell in enumerate(self._header) if cell) + 1
        for row in (row for row in body.rows if widths[row] > widths[self._top]):
            cells = self._grid.row(row)
            split = widths[row] > usual and self._grid.separator == "," and _SPLIT_NUMBER.search(",".join(cells))
            if any(cells[named:]) or (split and widths[row] > named and cells[named - 1]):
                cause = f"this row has {widths[row]} cells, but the header has {widths[self._top]}"
                self._log.error(
                    self._at(row), cause, 'put quotes around a value with a separator in it, like "1,234.50"'
                )
        return body

    def _at(self, row: int) -> Source:
        return Source.of(self._name, self._grid.lines[row])

    def _text(self, row: int) -> str:
        return shown(", ".join(filter(None, self._grid.row(row))))
