"""Delimited text as a grid of cells, held by column."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import compress, count, zip_longest
from typing import NamedTuple, Self

from talaan.reading import limits
from talaan.reading.files import UnreadableError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_HEAD_LENGTH = 20_000
_PIECE_LENGTH = 1_000_000
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060]")
_UNQUOTED = "\0"  # stands for the separators outside quotes; no text can hold it
_KEPT_AS_TEXT = re.compile(r'^="(.*)"$')


class NumberCell(str):
    """A workbook's number, written plainly with a decimal point."""

    __slots__ = ()


class DisguisedCell(NumberCell):
    """A number that its format shows as another: scaled, with the other sign, or not at all."""

    held: Decimal
    seen: Decimal
    unit: str | None  # that the format shows
    how: str

    @classmethod
    def of(cls, text: str, seen: Decimal, unit: str | None, how: str, held: Decimal | None = None) -> Self:
        cell = cls(text)
        cell.held, cell.seen, cell.unit, cell.how = held or Decimal(text.split(maxsplit=1)[0]), seen, unit, how
        return cell


class DateCell(str):
    """A workbook's true date, written year first."""

    __slots__ = ()


class BrokenCell(str):
    """A workbook's cell that has no value. The text says which cell, and why."""

    __slots__ = ()


class Area(NamedTuple):
    lines: range
    columns: range


@dataclass
class Appearance:
    """How a sheet looks, where that can mislead. Lines count from 1 and columns from 0."""

    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck_cells: set[tuple[int, int]] = field(default_factory=set)
    merged_figures: list[tuple[Area, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    """Cells have no space around them. A workbook has no `separator`, and no `widths` for its rows."""

    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    separator: str = ""
    widths: Sequence[int] = ()
    appearance: Appearance = field(default_factory=Appearance)
    stacked: bool = False  # each of the file's rows has become several

    def row(self, index: int) -> list[str]:
        """Give one row's cells."""
        return [column[index] for column in self.columns]

    def with_rows(self, rows: Mapping[int, Sequence[str]]) -> "Grid":
        """Give a copy with these rows replaced."""
        columns = list(map(list, self.columns))
        for row, cells in rows.items():
            for column, cell in zip(columns, cells, strict=True):
                column[row] = cell
        return replace(self, columns=columns)

    def only(self, rows: Sequence[int]) -> "Grid":
        """Give a copy with these rows alone."""
        return replace(
            self,
            columns=[[column[row] for row in rows] for column in self.columns],
            lines=[self.lines[row] for row in rows],
            widths=self.widths and [self.widths[row] for row in rows],
        )


def check_size(rows: int, columns: int, most_cells: int = limits.TABLE_CELLS) -> None:
    """Raise `UnreadableError` if a table is past a limit."""
    for size, limit, what in (
        (rows, limits.TABLE_ROWS, "rows"),
        (columns, limits.TABLE_COLUMNS, "columns"),
        (rows * columns, most_cells, "cells"),
    ):
        if size > limit:
            raise UnreadableError(
                f"the table has more than the limit of {limit:,} {what}", "split it, or trim it", code="over-a-limit"
            )


def by_column(rows: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Turn rows into columns, filling short rows with empty cells."""
    return list(zip_longest(*rows, fillvalue=""))


def read_grid(text: str, separator: str | None, names_in: Callable[[list[str]], int]) -> Grid:
    """Unless it is given or declared, the separator is the one that yields the most column names."""
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
        if separator not in SEPARATORS.values():
            raise UnreadableError(
                "cells cannot be set apart by this character",
                "use commas, semicolons or tabs",
                code="unknown-separator",
            )
    separator = separator or _likeliest(text[:_HEAD_LENGTH], names_in)
    text = text.rstrip("\n")
    if len(text) >= min(limits.TABLE_CELLS, limits.TABLE_ROWS):
        rows = text.count("\n") + 1
        check_size(rows, text.count(separator) // rows + 1)
    fast_way = _plain_grid if len(text) <= _PIECE_LENGTH else _pieced_grid
    return fast_way(text, separator) or _any_grid(text, separator)


def _tidied(column: Sequence[str]) -> Sequence[str]:
    joined = "".join(column)
    if joined.isascii() and not any(mark in joined for mark in " \t\n="):
        return column
    if not joined.isascii() and _INVISIBLE.search(joined):
        column = [_INVISIBLE.sub("", cell) for cell in column]
    if "=" in joined:
        column = [_KEPT_AS_TEXT.sub(r"\1", cell) for cell in column]
    return list(map(str.strip, column))


def _likeliest(head: str, names_in: Callable[[list[str]], int]) -> str:
    present = [separator for separator in SEPARATORS.values() if separator in head] or [","]
    if len(present) == 1:
        return present[0]
    lines = [line for line in head.split("\n") if any(map(str.isalpha, line))][:60]

    def merit(separator: str) -> tuple[int, int]:
        return max((names_in(line.split(separator)) for line in lines), default=0), head.count(separator)

    return max(present, key=merit)


def _plain_grid(text: str, separator: str) -> Grid | None:
    """The fast way, for one row to a line: short rows are padded, and the whole text is split at once."""
    between = separator
    if '"' in text:
        text, between = _unquoted(text, separator), _UNQUOTED
        if not text:
            return None
    others = bytes(range(256)).translate(None, f"{between}\n".encode())
    outline = text.encode().translate(None, others) + b"\n"
    width = outline.index(b"\n") + 1
    is_even = outline == outline[:width] * (len(outline) // width)
    widths = [width] * (len(outline) // width) if is_even else list(map(len, outline.splitlines(keepends=True)))
    width = width if is_even else max(widths)
    check_size(len(widths), width)
    if not is_even:
        lines = text.split("\n")
        for row in compress(count(), map(width.__ne__, widths)):
            lines[row] += between * (width - widths[row])
        text = between.join(lines)
    cells = text.replace("\n", between).split(between)
    columns = [_tidied(cells[index::width]) for index in range(width)]
    return Grid(columns, range(1, len(widths) + 1), separator, widths)


def _pieced_grid(text: str, separator: str) -> Grid | None:
    """A large table, a piece at a time. Names and time stamps that recur are held once, which halves the memory."""
    columns: list[list[str]] = []
    widths: list[int] = []
    start = 0
    while start <= len(text):
        end = found if (found := text.find("\n", start + _PIECE_LENGTH)) >= 0 else len(text)
        piece = _plain_grid(text[start:end], separator)
        if piece is None:
            return None
        check_size(len(widths) + len(piece.widths), max(len(columns), len(piece.columns)))
        columns += ([""] * len(widths) for _ in piece.columns[len(columns) :])
        for index, column in enumerate(columns):
            cells = piece.columns[index] if index < len(piece.columns) else [""] * len(piece.widths)
            recur = len(set(cells[:500])) < 250
            column.extend(map(dict[str, str]().setdefault, cells, cells) if recur else cells)
        widths += piece.widths
        start = end + 1
    return Grid(columns, range(1, len(widths) + 1), separator, widths)


def _unquoted(text: str, separator: str) -> str:
    """The text less its quotes, or nothing unless each pair of them is around a whole cell on one line."""
    if text.count('"') > limits.TABLE_CELLS:
        return ""
    parts = text.split('"')
    outside = '"'.join(parts[::2]).replace(separator, _UNQUOTED)
    edges = f"\n{outside}\n".replace("\n", _UNQUOTED)
    whole_cells = edges.count(f'{_UNQUOTED}"') == edges.count(f'"{_UNQUOTED}') == len(parts) // 2
    if not whole_cells or "\n" in "".join(parts[1::2]):
        return ""
    parts[::2] = outside.split('"')
    return "".join(parts)


def _any_grid(text: str, separator: str) -> Grid:
    if '" ' in text:
        text = re.sub(rf'" +(?=[{separator}\n]|$)', '"', text)
    rows, lines = [], []
    for line, row in _rows(text.split("\n"), separator):
        rows.append(row)
        lines.append(line)
    widths = list(map(len, rows))
    check_size(len(rows), max(widths, default=0))
    return Grid(list(map(_tidied, by_column(rows))), lines, separator, widths)


def _rows(texts: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader((text + "\n" for text in texts), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_a_row(row, separator):
                raise _stray_quote(line)
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error) and '"' not in texts[line - 1]:
            raise UnreadableError(
                "a cell is too long", "check that this is the right file", line, code="over-a-limit"
            ) from None
        raise _stray_quote(line) from None


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Two stray quotes, such as ditto marks, make one cell of everything between them."""
    inner_lines = (part for cell in row for part in cell.split("\n")[1:])
    return any(
        part.count(separator) >= max(len(row) - 1, 1) and re.search(rf"(^|[{separator}])-?\d", part)
        for part in inner_lines
    )


def _stray_quote(line: int) -> UnreadableError:
    return UnreadableError(
        "a quote opens in this row and does not close at the end of its cell",
        'close it, or write a quote as ""',
        line,
        code="stray-quote",
    )
