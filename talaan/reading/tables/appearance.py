"""Where a sheet does not show what it holds: hidden, struck and void rows, and figures that a format disguises."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from calc.problems import Source
from calc.wording import listed
from talaan.reading.errors import Log
from talaan.reading.tables.grids import DisguisedCell, Grid
from talaan.reading.tables.header_search import Located
from talaan.reading.tables.headers import Column, Header
from talaan.reading.tables.settings import RowMark, TableSettings
from talaan.reading.values.numbers import shifted
from talaan.reading.values.parsing import FLAGS
from talaan.reading.values.units import places_from

MARKS: dict[RowMark, str] = {"hidden": "hidden or filtered out", "struck": "struck through", "void": "marked as void"}

_VOID_WORD = (
    r"(?:void(?:ed)?|cancel(?:l?ed)?|deleted?|duplicate|superseded|rejected|reversed|withdrawn|invalid|excluded?"
    r"|ignored?|disregard|do not (?:use|count|include|post|process)|(?:entered|posted) in error|not valid)"
)
_VOID = re.compile(rf"^\W*{_VOID_WORD}\b|(?<!not )\b{_VOID_WORD}\W*$", re.IGNORECASE)
_VOID_NAME = re.compile(r"(?:^|[-(\[] ?)(?:void(?:ed)?|cancell?ed) ?(?:$|[-:)\]])", re.IGNORECASE)
_VOID_HEADER = re.compile(rf"\W*(?:is )?{_VOID_WORD}\W*", re.IGNORECASE)
_VALID_HEADER = re.compile(r"\W*(?:is )?(?:valid|included?|active)\W*", re.IGNORECASE)
_IN_FIGURES = b"0123456789.,-:/ ()"
_LONGEST = 300


def marked_rows(grid: Grid, header: Header, rows: Sequence[int]) -> Iterator[tuple[RowMark, list[int]]]:
    """Give, for each mark, those of these rows that bear it."""
    read = {column.index for column in header.columns.values()}
    struck = {line for line, index in grid.appearance.struck_cells if index in read}
    void = {grid.lines[row] for index in header.others for row in _void_rows(header.names[index], grid.columns[index])}
    names = grid.columns[header.columns["name"].index] if "name" in header.columns else ()
    void.update(line for line, name in zip(grid.lines, names, strict=False) if _VOID_NAME.search(name))
    marks: dict[RowMark, set[int]] = {"hidden": grid.appearance.hidden_lines, "struck": struck, "void": void}
    for mark, lines in marks.items():
        if lines and (marked := [row for row in rows if grid.lines[row] in lines]):
            yield mark, marked


def void_columns(grid: Grid, header: Header) -> list[str]:
    """Name the unread columns in which a row is marked as void."""
    return [header.names[index] for index in header.others if _void_rows(header.names[index], grid.columns[index])]


def _void_rows(name: str, column: Sequence[str]) -> list[int]:
    if _VOID_HEADER.fullmatch(name):
        words = {cell for cell in set(column) - {"", "-", name} if FLAGS.get(cell.casefold(), True)}
    elif _VALID_HEADER.fullmatch(name):
        words = {cell for cell in set(column) if FLAGS.get(cell.casefold()) is False}
    elif "".join(column).encode().translate(None, _IN_FIGURES) != name.encode().translate(None, _IN_FIGURES):
        words = {cell for cell in set(column) if _VOID.search(cell[:_LONGEST])}
    else:
        return []
    return [row for row, cell in enumerate(column) if cell in words] if words else []


def without_marked_rows(found: Located, settings: TableSettings, file: str, log: Log) -> Grid:
    """Give the grid less the rows that the setting `leave_out` names, and say which those are.

    A void mark counts in an ignored column too.
    """
    grid, header, left_out = found.grid, found.header, set()
    if not settings.leave_out:
        return grid
    read = {column.index for column in header.columns.values()}
    with_ignored = replace(header, others=[index for index in range(len(header.names)) if index not in read])
    for mark, rows in marked_rows(grid, with_ignored, range(found.first, len(grid.lines))):
        if mark in settings.leave_out:
            left_out.update(rows)
            cause = f"left out what is {MARKS[mark]}: {rows_in_words([grid.lines[row] for row in rows])}"
            log.notice(Source.of(file, grid.lines[rows[0]]), cause, code="rows-left-out")
    return grid.only([row for row in range(len(grid.lines)) if row not in left_out]) if left_out else grid


def rows_in_words(lines: Sequence[int]) -> str:
    """Write row numbers as `row 3`, `rows 3 and 7` or `rows 3, 7, 8, 9, 12 and 40 more`."""
    numbers = [str(line) for line in sorted(set(lines))]
    return f"{'rows' if numbers[1:] else 'row'} {listed(numbers)}"


def as_shown(grid: Grid, header: Header) -> Grid:
    """Where a cell's format scales its number and names the unit, take the figure that it shows."""
    if grid.separator:
        return grid
    columns = list(grid.columns)
    for column in header.columns.values():
        if column.key.is_number and DisguisedCell in set(map(type, columns[column.index])):
            columns[column.index] = [_as_shown(cell, column) for cell in columns[column.index]]
    return replace(grid, columns=columns)


def _as_shown(cell: str, column: Column) -> str:
    if isinstance(cell, DisguisedCell) and cell.unit and places_from(cell.unit.casefold(), column.key) is not None:
        return DisguisedCell.of(f"{seen_figure(cell, column):f}", cell.seen, cell.unit, cell.how, cell.held)
    return cell


def seen_figure(cell: DisguisedCell, column: Column) -> Decimal:
    """Give what a cell shows, in the unit of its column's header."""
    places = places_from(cell.unit.casefold(), column.key) if cell.unit else None
    return cell.seen if places is None else shifted(cell.seen, places - column.places)
