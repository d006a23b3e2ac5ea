"""Input files to records, with every problem found in one pass."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from yaml import MappingNode, Node

from calc.facilities import Facilities
from calc.members import Members
from calc.problems import Problem, Problems, Source, warning
from calc.records import Record
from calc.roster import Roster
from talaan.reading.errors import Log, shown
from talaan.reading.files import Files, UnreadableError
from talaan.reading.forms.standing import is_unfilled
from talaan.reading.forms.tree import form_tree
from talaan.reading.tables.columns import FAILED
from talaan.reading.tables.settings import TableSettings, setting
from talaan.reading.values.ids import Ids
from talaan.reading.workspace.layout import Place, is_workbook, places_in
from talaan.reading.workspace.memory import ReadMemory
from talaan.reading.yaml import yaml_tree
from talaan.reading.yaml.builder import OWNERS, Builder
from talaan.reading.yaml.named_files import NamedFiles, Sources
from talaan.reading.yaml.record_schema import plan_of
from talaan.system.digests import digest
from talaan.system.garbage import collector_paused

FORMAT = 1
_UNFILLED = object()
R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Read(Generic[R]):
    """`record` is None if the file had any error. `digests` has the SHA-256 of the file and of each that it names."""

    record: R | None
    digests: dict[str, str]
    unread_words: dict[str, str]  # what each table that it names holds besides the columns that were read
    is_unfilled: bool = False


class Reader:
    """Use one Reader for a whole workspace, and read members.yaml and then facilities.yaml before the rest.

    It learns its `roster` from those two as it reads them, from their valid rows if some are faulty. A file that names
    the id of a faulty row is still checked, and gets no message about that id, but yields no record. Set `tables` once
    site.yaml has been read. Unless `corrected`, tables are read as they were before `TABLE_READING`.
    A period's file that is not yet filled in is an error, unless `takes_unfilled` is set.
    """

    def __init__(
        self,
        files: Files,
        problems: Problems,
        roster: Roster | None = None,
        tables: tuple[TableSettings, ...] = (),
        *,
        corrected: bool = True,
    ) -> None:
        self.roster = roster or Roster()
        self.tables = tables
        self.takes_unfilled = False
        self._files = files
        self._owners: dict[str, Any] = {}
        self._log = Log(problems)
        self._ids = Ids(self.roster)
        self._sources = Sources(files, self._ids, self._log, self._mentions, corrected=corrected)

    def limit_rows(self, most: int) -> None:
        """Set how many rows one list may have, over all the files that are read."""
        self._sources.row_limit = most

    def read_or_recall(self, name: str, kind: type[R], memory: ReadMemory, context: str) -> Read[R]:
        """Give what `read` would. `context` must change whenever the roster or the table settings do."""
        sources = self._sources
        if found := memory.recall(name, context, sources.files):
            read: Read[R] = found[0]
            records = sources.records + Counter(found[1])
            if type(read.record) is kind and max(records.values(), default=0) <= sources.row_limit:
                sources.records = records
                return read
        before, records = sources.mark(), sources.records.copy()
        read = self.read(name, kind)
        if read.record and sources.mark() == before:
            memory.remember(name, context, sources.files, read.digests, dict(sources.records - records), read)
        return read

    def read(self, name: str, kind: type[R]) -> Read[R]:
        """Read one input file, and the files that it names."""
        before, records = self._log.mark(), self._sources.records.copy()
        record, named, builder = self._attempt(name, kind, worded=self._sources.corrected)
        if record is FAILED and named.worded:  # the file may be valid without the columns whose meaning was guessed
            errors, worded = self._log.take_back(before), named.worded
            self._sources.forget(records)
            record, named, builder = self._attempt(name, kind, worded=False)
            if record is not FAILED and errors:
                self._log.add(_not_read(worded, errors[0]))
        if record is _UNFILLED:
            return Read(None, named.digests, {}, is_unfilled=True)
        if issubclass(kind, Members | Facilities):
            self._learn(kind, record, builder.valid_rows)
        self._log.summarise()
        return Read(None if record is FAILED else record, named.digests, named.unread_words)

    def _attempt(self, name: str, kind: type[Record], *, worded: bool) -> tuple[Any, NamedFiles, Builder]:
        named = NamedFiles(self._sources, name, self.tables, worded=worded)
        builder = Builder(name, named, self.roster)
        with collector_paused():
            try:
                data = self._files.read(name)
                named.digests[name] = digest(data)
                before = self._log.failures
                root = input_tree(data, name, kind, self._log, self._ids)
                _check_format(root, kind)
                if self._log.failures != before:  # part of a form is unread, so more errors would mislead
                    return FAILED, named, builder
                if self.takes_unfilled and is_unfilled(root, kind):
                    return _UNFILLED, named, builder
                return builder.file_record(root, plan_of(kind)), named, builder
            except UnreadableError as error:
                self._log.error(Source.of(name, error.line), error.cause, error.remedy, code=error.code)
                return FAILED, named, builder
            except MemoryError:
                pass  # reported below, once the exception has let go of all that was being read
        cause, remedy = "there is not enough memory to read this", "split its largest table, or close earlier periods"
        self._log.error(Source.of(name), cause, remedy, code="not-enough-memory")
        return FAILED, named, builder

    def _mentions(self) -> Iterator[str]:
        """Give every text that names a sheet in any input file, closed ones too."""
        for place in places_in(self._files):
            with suppress(UnreadableError):
                data = self._files.read(place.name)
                if (place.is_form or b"#" in data) and (root := input_tree(data, place.name, place.kind, Problems())):
                    yield from (node.value for node in yaml_tree.scalars([root]) if "#" in node.value)

    def _learn(self, kind: type[Record], record: Any, valid_rows: dict[str, Any]) -> None:
        lists = [key.field for key in plan_of(kind).keys if key.type in OWNERS]
        if record is FAILED:
            for name in set(lists) - valid_rows.keys():
                self._ids.learn(name, (), complete=False)
            record = kind(**{name: valid_rows.get(name, ()) for name in lists})
        self._owners["members" if issubclass(kind, Members) else "facilities"] = record
        self.roster = Roster(**self._owners)
        self._ids.learn_other_names(self.roster)


def input_tree(data: bytes, name: str, kind: type[Record], problems: Problems, ids: Ids | None = None) -> Node | None:
    """Turn an input file's bytes into a tree of located text. Raises `UnreadableError`."""
    if is_workbook(name):
        return form_tree(data, name, kind, ids or Ids(Roster()), problems)
    return yaml_tree.compose(data, name, problems)


def place_of_key(files: Files, place: Place, pattern: str) -> Source:
    """Give where an input has the first of its own keys that fits a regular expression, or else its start."""
    with suppress(UnreadableError):
        root = input_tree(files.read(place.name), place.name, place.kind, Problems())
        for key, _ in root.value if isinstance(root, MappingNode) else ():
            if re.fullmatch(pattern, str(key.value)):
                return yaml_tree.place_of_node(key, place.name)
    return Source.of(place.name)


def _not_read(worded: dict[str, tuple[Source, str]], first_error: Problem) -> Problem:
    columns = ", ".join(f"{shown(header)} as `{key}`" for key, (_, header) in worded.items())
    return warning(
        next(iter(worded.values()))[0],
        f"did not read the column{'s' * (len(worded) > 1)} {columns}, since then {first_error.cause}",
        f"fix that, or {setting('ignore')} for a column that does not count",
        code="worded-column-not-read",
        figures=tuple(f"{key} {header}" for key, (_, header) in worded.items()),
    )


def _check_format(root: Node | None, kind: type[Record]) -> None:
    """A newer format may have keys that this version does not know, so nothing else in the file is judged."""
    if "format" not in plan_of(kind).written or not isinstance(root, MappingNode):
        return
    for key, value in root.value:
        if key.value == "format" and str(value.value)[:9].isdecimal() and int(value.value[:9]) > FORMAT:
            raise UnreadableError(
                f"this workspace is in format {value.value[:9]}, and this version of Talaan reads format {FORMAT}",
                "install a newer Talaan",
                yaml_tree.line_of(key),
                code="newer-workspace-format",
            )
