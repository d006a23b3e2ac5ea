"""The files that an input names: found, digested and, if they are tables, read into columns."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calc.problems import Source, warning
from calc.series import Series
from talaan.reading import limits
from talaan.reading.errors import BadValueError, Log, shown
from talaan.reading.files import Files, ListedOnce, UnreadableError, resolve
from talaan.reading.tables import unread_columns
from talaan.reading.tables.columns import ColumnReader, cells_of
from talaan.reading.tables.doubts import ReadTable, doubts
from talaan.reading.tables.header_search import HeaderSearch
from talaan.reading.tables.remarks import check_units, check_zone
from talaan.reading.tables.settings import TableSettings
from talaan.reading.tables.table import Table, TableFinder, split_sheet
from talaan.reading.tables.totals import check_rows_like_totals, check_totals
from talaan.reading.tables.unread_figures import unread_figures
from talaan.reading.tables.unread_sheets import unread_sheets
from talaan.reading.values.dates import Window
from talaan.reading.values.ids import Ids
from talaan.reading.values.parsing import Values
from talaan.reading.workbooks.formats import opened
from talaan.reading.workbooks.sheets import Sheet
from talaan.reading.yaml.record_schema import Key, Plan, plan_of
from talaan.system.digests import digest

_KEPT_TABLES = 4  # one file may hold the rows of every plant, and be named by each plant's statement
Nested = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Rows:
    """A table's rows. `nested` has the text of the columns that name further files."""

    series: Series
    nested: Nested
    digest: str
    valid: bool
    unread_words: str
    owner_columns: tuple[unread_columns.OwnerColumn, ...]
    worded: dict[str, tuple[Source, str]]


class Sources:
    """What all of a workspace's files share as they are read. `mentions` gives each text that may name a sheet."""

    def __init__(
        self, files: Files, ids: Ids, log: Log, mentions: Callable[[], Iterable[str]], *, corrected: bool
    ) -> None:
        self.files, self.ids, self.log, self.corrected = ListedOnce(files), ids, log, corrected
        self.recent: dict[tuple[object, ...], tuple[list[Rows], bool]] = {}  # each with whether it stood alone
        self.looked_at_others = 0  # how often the reading of one input has depended on another
        self.records: Counter[str] = Counter()  # by the name of their list
        self.row_limit = limits.LIST_ROWS
        self._mentions = mentions
        self._workbook: tuple[str, str, list[Sheet]] | None = None

    def mark(self) -> tuple[int, ...]:
        """Give a value that changes with every message, and whenever one input's reading depends on another."""
        return *self.log.mark(), self.log.failures, self.looked_at_others

    def forget(self, records: Counter[str]) -> None:
        """Go back to before a file was read, when there were this many records."""
        self.recent.clear()
        self.records = records

    def open(self, file: str, digests: dict[str, str]) -> list[Sheet] | bytes:
        """Note a file's digest, and give what it holds. One workbook may have a sheet for each plant, so it is kept."""
        if self._workbook and self._workbook[0] == file:
            _, digests[file], sheets = self._workbook
            return sheets
        data = self.files.read(file)
        digests[file] = digest(data)
        try:
            content = opened(data, unescape=self.corrected)
        except UnreadableError as error:
            raise _BadContentError(error.cause, error.remedy, code=error.code) from None
        self._workbook = (file, digests[file], content) if isinstance(content, list) else None
        return content

    def is_named(self, file: str, sheet: str) -> bool:
        """Whether any input names this sheet of a workbook of this name."""
        self.looked_at_others += 1
        return _sheet_label(file, sheet) in self._named_sheets

    @cached_property
    def _named_sheets(self) -> set[tuple[str, str]]:
        return {_sheet_label(file, sheet) for file, sheet in map(split_sheet, self._mentions()) if sheet}


class _BadContentError(UnreadableError):
    """The fault is in the file that is named, and not in its name."""


def _sheet_label(file: str, sheet: str) -> tuple[str, str]:
    return file.replace("\\", "/").rpartition("/")[2].strip().casefold(), sheet.strip().casefold()


class NamedFiles:
    """`owner` is the plant or utility that the input file is about, with its key.

    `worded` has the place and header of each optional key that was found under a common wording.
    """

    def __init__(self, sources: Sources, name: str, tables: tuple[TableSettings, ...], *, worded: bool) -> None:
        self.owner: tuple[Key, str] | None = None
        self.digests: dict[str, str] = {}
        self.unread_words: dict[str, str] = {}
        self.worded: dict[str, tuple[Source, str]] = {}
        self.ids, self.log = sources.ids, sources.log
        self.values = Values(sources.ids, self._attachment, sources.corrected)
        self._sources, self._files, self._recent = sources, sources.files, sources.recent
        self._name, self._tables, self._use_wordings = name, tables, worded

    def _attachment(self, written: str) -> str:
        try:
            name = resolve(self._files, written, self._name)
            data = self._files.read(name)
            self.digests[name] = digest(data)
            if not data:
                figures = (name.rpartition("/")[2],)
                self.log.add(
                    warning(Source.of(name), "this file is empty", "save it again", code="empty-file", figures=figures)
                )
        except UnreadableError as error:
            raise BadValueError(error.cause, error.remedy, code=error.code) from None
        return name

    def has_room(self, key: Key, rows: int, at: Source) -> bool:
        """Count rows that are about to become records, which take much memory, and report it if they are too many."""
        sources = self._sources
        if sources.records[key.name] + rows <= sources.row_limit or not sources.corrected:
            sources.records[key.name] += rows
            return True
        self.log.error(
            at,
            f"with these {rows:,} rows, the files that are not yet closed go past the limit of "
            f"{sources.row_limit:,} rows of `{key.name}`",
            "put the rows in each period's own file, and close the earlier periods before you add the later ones. "
            "Or raise `row_limit` in site.yaml, if this computer has 1 GB of memory for every 100,000 rows",
            code="over-a-limit",
        )
        return False

    def rows(self, written: str, at: Source, key: Key, window: Window | None, seen: set[object]) -> list[Rows]:
        """Read a table of the list `key`, or give nothing after an error. `seen` has the list's tables so far."""
        file, sheet = split_sheet(written)
        if "." not in file or file.casefold().endswith((".yaml", ".yml")):
            cause = f"{shown(written)} is neither a row nor the name of a table"
            remedy = "write a row like {key: value, key: value}, or name a CSV or XLSX file"
            self.log.error(at, cause, remedy, code="wrong-shape")
            return []
        try:
            file = resolve(self._files, file, self._name)
            if (file, sheet and sheet.casefold()) in seen:
                cause = f"{shown(written)} is named twice in this list"
                raise UnreadableError(cause, "remove one", code="table-named-twice")
            seen.add((file, sheet and sheet.casefold()))
            return self._kept(file, sheet, key, window)
        except UnreadableError as error:
            place = Source.of(file) if isinstance(error, _BadContentError) else at
            self.log.error(place, error.cause, error.remedy, code=error.code)
            return []

    def _kept(self, file: str, sheet: str | None, key: Key, window: Window | None) -> list[Rows]:
        plan = plan_of(key.type)
        label = file, sheet, plan, window, self._tables, self._use_wordings
        if label in self._recent:
            tables, stood_alone = self._recent.pop(label)
            self._sources.looked_at_others += not stood_alone  # its messages came with the first input that named it
        else:
            before = self._sources.mark()
            tables = self._read(file, sheet, key, window)
            stood_alone = self._sources.mark() == before
        for rows in tables:
            self.digests[file] = rows.digest
            self.unread_words[file] = f"{self.unread_words.get(file, '')}\n{rows.unread_words}"
            self.worded |= rows.worded
            if self.owner:
                unread_columns.refuse_other_owners(rows.owner_columns, *self.owner, self.ids, self.log)
            if not rows.valid:
                self.log.fail()
        if tables and plan.stamp:
            self._recent[label] = tables, stood_alone
            if len(self._recent) > _KEPT_TABLES:
                del self._recent[next(iter(self._recent))]
        return tables

    def _read(self, file: str, sheet: str | None, key: Key, window: Window | None) -> list[Rows]:
        before, plan = self.log.failures + self.ids.doubted, plan_of(key.type)
        content = self._sources.open(file, self.digests)
        finder = TableFinder(plan, self._tables, self.ids, self.log, self._use_wordings, self._sources.corrected)
        tables = finder.find(file, sheet, content)
        if not key.reduced and not all(self.has_room(key, len(each.body.rows), each.at(each.top)) for each in tables):
            return []
        subject = " ".join([key.name, str(window[0]) if window else "", self.owner[1] if self.owner else ""])
        read = [self._values(table, plan, window, subject) for table in tables]
        if read and self.log.failures + self.ids.doubted == before:
            for each, _ in read:
                self.log.extend([*doubts(each), *unread_figures(each, plan, worded=self._use_wordings)])
            if isinstance(content, list) and file != self._name:
                done = {table.sheet for table in tables}
                others = (each for each in content if each.visible and each.name not in done)
                unnamed = [each for each in others if not self._sources.is_named(file, each.name)]
                search = HeaderSearch(plan, tables[0].settings, self.ids)
                self.log.extend(unread_sheets(read[0][0], file, unnamed, search))
        valid = self.log.failures + self.ids.doubted == before
        return [_rows(each, nested, self.digests[file], valid) for each, nested in read]

    def _values(self, table: Table, plan: Plan, window: Window | None, subject: str) -> tuple[ReadTable, Nested]:
        check_units(table, self.log)
        check_zone(table, self.log)
        unread_columns.check_months(table, window, subject, self.log)
        cells = cells_of(table, tidy_names=self._sources.corrected)
        columns: dict[str, Sequence[Any]] = ColumnReader(self.values, self.log, window).read(plan, cells)
        check_totals(table, cells, columns, self.log)
        check_rows_like_totals(table, columns, subject, self.log)
        nested = {name: texts for name, texts in cells.texts.items() if plan.written[name].nests}
        return ReadTable(table, columns, window, subject), nested


def _rows(read: ReadTable, nested: Nested, file_digest: str, valid: bool) -> Rows:
    table = read.table
    worded = [] if table.located.interpreted else table.header.worded
    return Rows(
        series=Series(read.values, [table.file] * len(table.body.rows), table.lines),
        nested=nested,
        digest=file_digest,
        valid=valid,
        unread_words=unread_columns.unread_words(table),
        owner_columns=unread_columns.owner_columns(table),
        worded={name: (table.at(table.top), table.header.columns[name].header) for name in worded},
    )
