"""A file of rows, in any format, as a header and the rows of data under it, still as text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from calc.problems import Problems, Source
from calc.records import Record
from calc.roster import Roster
from talaan.reading.errors import Log, shown
from talaan.reading.files import Files, UnreadableError
from talaan.reading.tables import headers
from talaan.reading.tables.appearance import as_shown, without_marked_rows
from talaan.reading.tables.data_rows import Body, BodyFinder
from talaan.reading.tables.grids import SEPARATORS, Grid, read_grid
from talaan.reading.tables.header_search import HeaderSearch, Located
from talaan.reading.tables.headers import Header
from talaan.reading.tables.layouts import day_in
from talaan.reading.tables.mappings import report_header
from talaan.reading.tables.settings import TableSettings, settings_for
from talaan.reading.tables.widths import slipped_rows
from talaan.reading.text import decode
from talaan.reading.values.ids import Ids
from talaan.reading.workbooks.formats import named_sheet, opened, sheets_of
from talaan.reading.workbooks.sheets import Sheet
from talaan.reading.yaml.record_schema import Plan, plan_of

T = TypeVar("T")

_SHEET = re.compile(r"(.+?\.(?:xls[xmb]?|f?ods|xml))#(.+)", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Table:
    """`file` is its place, with the sheet if it is in a workbook."""

    file: str
    sheet: str
    located: Located
    grid: Grid
    body: Body
    settings: TableSettings

    @property
    def top(self) -> int:
        """The header's row."""
        return self.located.top

    @property
    def header(self) -> Header:
        return self.located.header

    @property
    def lines(self) -> Sequence[int]:
        return self.cells(self.grid.lines)

    def at(self, row: int) -> Source:
        """Give the place of one of the grid's rows."""
        return Source.of(self.file, self.grid.lines[row])

    def cells(self, column: Sequence[T]) -> Sequence[T]:
        """Give the data rows' part of one of the grid's columns."""
        rows = self.body.rows
        if rows and rows[-1] - rows[0] + 1 == len(rows):
            return column[rows[0] : rows[-1] + 1]
        return [column[row] for row in rows]

    def unread_columns(self, names: Sequence[str]) -> Iterator[tuple[str, dict[str, Source]]]:
        """Give the header of each unread column with one of these names, and where each of its values first stands."""
        for index, header in enumerate(self.grid.row(self.top)):
            if header in self.header.unread and any(headers.same_name(header, name) for name in names):
                first: dict[str, int] = {}
                for text, line in zip(self.cells(self.grid.columns[index]), self.lines, strict=True):
                    first.setdefault(text, line)
                yield header, {text: Source.of(self.file, line) for text, line in first.items() if text}


@dataclass(frozen=True)
class RawTable:
    """`header` and each of `rows` are cells as text, in the file's order. `keys` gives the column of each key."""

    header: list[str]
    rows: list[tuple[int, list[str]]]
    keys: dict[str, int]
    separator: str


def raw_table(files: Files, name: str, row: type[Record], tables: tuple[TableSettings, ...] = ()) -> RawTable:
    """Give a table's header and its data rows with their line numbers, for an extract of a file that has been read.

    `name` is relative to the workspace, and may end in `#Sheet`. Title rows, blank rows, totals and notes are left
    out. A workbook's cells come as plain numbers and ISO dates, and its separator is empty. Raises `UnreadableError`.
    """
    file, sheet = split_sheet(name)
    problems = Problems()
    finder = TableFinder(plan_of(row), tables, Ids(Roster()), Log(problems))
    found = finder.find(file, sheet, opened(files.read(file)))
    if not found:
        first = problems.errors[0]
        raise UnreadableError(first.cause, first.remedy, first.at.line, code=first.code)
    return RawTable(
        header=found[0].header.names,
        rows=[(table.grid.lines[index], table.grid.row(index)) for table in found for index in table.body.rows],
        keys={key: column.index for key, column in found[0].header.columns.items()},
        separator=found[0].grid.separator,
    )


def split_sheet(name: str) -> tuple[str, str | None]:
    """Split `book.xlsx#Sheet` into the file and the sheet."""
    named = _SHEET.fullmatch(name)
    return (named[1], named[2]) if named else (name, None)


def place_of_sheet(file: str, sheet: str) -> str:
    """Give `book.xlsx#Sheet`, or the file alone if that could not be told apart again."""
    named = f"{file}#{sheet}"
    return named if sheet.isprintable() and sheet and Source.of(named).path == file else file


@dataclass(frozen=True)
class TableFinder:
    """`worded` takes optional columns under common wordings. `as_seen` reads a scaled figure as its cell shows it."""

    plan: Plan
    tables: tuple[TableSettings, ...]
    ids: Ids
    log: Log
    worded: bool = True
    as_seen: bool = True

    def find(self, file: str, sheet: str | None, content: list[Sheet] | bytes) -> list[Table]:
        """Give the file's table, or one for each sheet if it has a sheet a day. Gives none after an error."""
        settings = settings_for(f"{file}#{sheet}" if sheet else file, self.tables)
        search = HeaderSearch(self.plan, settings, self.ids)
        try:
            if isinstance(content, bytes) and not sheet:
                grids = {"": _delimited(content, self.plan, settings)}
            else:
                sheets = sheets_of(content) if isinstance(content, bytes) else content
                grids = {one.name: one.read() for one in [named_sheet(sheets, sheet)]} if sheet else {}
                grids = grids or _fitting(file, sheets, search)
            found = [self._table(file, name, grid, search) for name, grid in grids.items()]
        except UnreadableError as error:
            self.log.error(Source.of(file, error.line), error.cause, error.remedy, code=error.code)
            return []
        return list(filter(None, found)) if all(found) else []

    def _table(self, file: str, sheet: str, grid: Grid, search: HeaderSearch) -> Table | None:
        place, found = place_of_sheet(file, sheet), search.locate(grid, sheet, worded=self.worded)
        if not report_header(found, grid, place, search, self.log) or not found:
            return None
        grid = without_marked_rows(found, search.settings, place, self.log)
        grid = as_shown(grid, found.header) if self.as_seen else grid
        guessed = () if found.interpreted else found.header.worded  # a guess must not decide which rows are data
        columns = [column for name, column in found.header.columns.items() if name not in guessed]
        body = BodyFinder(place, grid, found.top, columns, self.ids, self.log).find(found.first)
        for row, fault in slipped_rows(grid, found.top, body.rows, found.header.figures):
            self.log.refuse(Source.of(place, grid.lines[row]), fault)
        return Table(place, sheet, found, grid, body, search.settings)


def _delimited(data: bytes, plan: Plan, settings: TableSettings) -> Grid:
    separator = SEPARATORS[settings.separator] if settings.separator else None
    return read_grid(decode(data, settings.encoding), separator, lambda cells: headers.names_in(cells, plan, settings))


def _fitting(file: str, sheets: list[Sheet], search: HeaderSearch) -> dict[str, Grid]:
    """With no sheet named: the one visible sheet that has the columns, or all of them if each is named for a day."""
    grids = {sheet.name: sheet.read() for sheet in sheets if sheet.visible}
    if not grids:
        raise UnreadableError("the workbook has no visible sheet", "unhide the one to read", code="no-such-sheet")
    if len(grids) == 1:
        return grids
    found = {name: search.plainly(grid) for name, grid in grids.items()}
    if not any(each and not each.header.missing for each in found.values()):
        found = {name: search.locate(grid, name, worded=True) for name, grid in grids.items()}
    fitting = {name: each for name, each in found.items() if each and not each.header.missing}
    alike = len({tuple(each.header.names) for each in fitting.values()}) == 1
    if len(fitting) > 1 and not (search.plan.stamp and alike and all(map(day_in, fitting))):
        one, two, *_ = fitting
        book = file.rpartition("/")[2]
        raise UnreadableError(
            f"the sheets {shown(one)} and {shown(two)} both have these columns",
            f"to read them all, list each: `[{', '.join(f'{book}#{shown(name)}' for name in list(fitting)[:12])}]`. "
            f"To read one, name it alone, as in `{book}#{shown(one)}`, and hide the others",
            code="several-sheets-fit",
        )
    nearest = max(grids, key=lambda name: each.merit if (each := found[name]) else (False, 0))
    return {name: grids[name] for name in fitting or [nearest]}
