"""A whole workspace, read."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from calc.corrections import Correction
from calc.days import WorkingDays
from calc.facilities import Facilities
from calc.members import Members
from calc.periods import Period
from calc.problems import Problems, Source, did_you_mean
from calc.records import TABLE_READING, Record
from calc.roster import Roster
from talaan.reading.errors import shown
from talaan.reading.files import Files
from talaan.reading.tables.settings import ColumnName, OwnWord, TableSettings
from talaan.reading.tables.table import split_sheet
from talaan.reading.workspace.layout import (
    KEPT_BY_TALAAN,
    LAYOUT,
    Place,
    is_meant_as_yaml,
    places_in,
)
from talaan.reading.workspace.memory import ReadMemory
from talaan.reading.workspace.national_holidays import EstimatedHolidays, NationalHolidays
from talaan.reading.workspace.other_workbooks import not_a_form, remedy_for_stray
from talaan.reading.workspace.own_names import OwnNames
from talaan.reading.workspace.reader import Read, Reader
from talaan.reading.workspace.settings import Opening, Parameters, Settings
from talaan.reading.yaml.record_schema import names_within
from talaan.system.fingerprints import fingerprint
from talaan.system.garbage import collector_paused

R = TypeVar("R", bound=Record)

_READ_FIRST = (Settings, Members, Facilities)
_REQUIRED = {Settings: "inputs/site.yaml", Members: "inputs/members.yaml"}


@dataclass(frozen=True)
class Workspace:
    files: Files
    roster: Roster
    places: dict[str, Place]  # of the inputs that were read, by name
    reads: dict[str, Read[Any]]
    unread: list[str]  # files under inputs/ that nothing reads
    own_names: OwnNames

    def all(self, kind: type[R]) -> list[R]:
        """The valid files of one kind, in the order of their names."""
        return [read.record for read in self.reads.values() if type(read.record) is kind]

    @property
    def broken(self) -> list[Place]:
        return [self.places[name] for name, read in self.reads.items() if read.record is None]

    @cached_property
    def settings(self) -> Settings:
        return next(iter(self.all(Settings)), Settings(format=1, publisher=""))

    @cached_property
    def parameters(self) -> Parameters:
        return next(iter(self.all(Parameters)), Parameters())

    @cached_property
    def opening(self) -> Opening | None:
        return next(iter(self.all(Opening)), None)

    @property
    def working_days(self) -> WorkingDays:
        parameters = self.parameters
        return WorkingDays(
            NationalHolidays(),
            frozenset(parameters.non_working_days),
            frozenset(parameters.working_days),
            EstimatedHolidays(),
        )

    @property
    def first_folder(self) -> Period | None:
        return min((place.folder for place in self.places.values() if place.folder), default=None)


@collector_paused()
def read_workspace(
    files: Files,
    problems: Problems,
    closed: Collection[str] = (),
    uncorrected: frozenset[Correction] = frozenset(),
    memory: ReadMemory | None = None,
) -> Workspace:
    """Read every input but those that `closed` names, which are wholly closed and unchanged.

    `uncorrected` is only for recomputing the bundle of an earlier release.
    """
    names = [name for name in files.names() if name not in closed and name.casefold() not in KEPT_BY_TALAAN]
    inputs = places_in(files, names)
    places = _places(inputs, problems)
    reader = Reader(files, problems, corrected=TABLE_READING not in uncorrected)
    reader.takes_unfilled = True
    reads: dict[str, Read[Any]] = {}
    context = ""
    for place in list(places.values()):
        if memory and place.kind not in _READ_FIRST:
            read = reader.read_or_recall(place.name, place.kind, memory, context)
        else:
            read = reader.read(place.name, place.kind)
        if memory and place.kind in _READ_FIRST:
            context = fingerprint((context, read.record.tables if isinstance(read.record, Settings) else read.digests))
        if read.is_unfilled:
            del places[place.name]
            cause, remedy = "this is not yet filled in, and counts as not given", "give its date and its figures"
            problems.notice(Source.of(place.name), cause, remedy, code="not-yet-given")
            continue
        reads[place.name] = read
        if isinstance(read.record, Settings):
            reader.tables = read.record.tables
            reader.limit_rows(read.record.row_limit)
        elif place.kind is Settings and any(error.code == "newer-workspace-format" for error in problems.errors):
            break  # nothing else can be judged
    named = {name for read in reads.values() for name in read.digests}
    taken = named | {place.name for place in inputs}
    unread = [name for name in names if name not in taken]
    workspace = Workspace(files, reader.roster, places, reads, unread, OwnNames(inputs))
    for name in unread:
        if doubt := not_a_form(name, files, reader.roster):
            problems.add(doubt)
        elif not workspace.broken or is_meant_as_yaml(name):  # a file that failed early may not have named its tables
            remedy = remedy_for_stray(name, files)
            problems.notice(Source.of(name), "nothing reads this file", remedy, code="unread-file")
    _check_tables(reader.tables, [*names, *closed, *named], problems)
    return workspace


def _check_tables(tables: tuple[TableSettings, ...], names: list[str], problems: Problems) -> None:
    """A setting with a misspelt key or file name would otherwise do nothing, in silence."""
    keys = {name for kind in LAYOUT.values() for name in names_within(kind)} if tables else set()
    for row in tables:
        named: tuple[ColumnName | OwnWord, ...] = (*row.columns, *row.words)
        for column in named:
            if column.key not in keys:
                remedy = did_you_mean(column.key, keys, "name a key of the table's rows, such as mwh")
                problems.error(column.at, f"no key is called {shown(column.key)}", remedy, code="unknown-key")
        for pattern in row.files:
            whole_files = TableSettings(files=(split_sheet(pattern)[0],))
            if not any(map(whole_files.covers, names)):
                problems.notice(
                    row.at,
                    f"no file fits {shown(pattern)}",
                    "correct it, or remove it from `tables`",
                    code="unused-table-setting",
                )


def _places(inputs: list[Place], problems: Problems) -> dict[str, Place]:
    by_plain_name: dict[str, Place] = {}
    for place in inputs:
        first = by_plain_name.setdefault(place.plain_name, place)
        if first is not place:
            problems.error(
                Source.of(place.name),
                f"this is a second {first.name}",
                "keep one of the two",
                code="two-files-one-name",
            )
    for kind, name in _REQUIRED.items():
        by_plain_name.setdefault(name, Place(name, kind, None))

    def turn(place: Place) -> tuple[int, str]:
        return _READ_FIRST.index(place.kind) if place.kind in _READ_FIRST else len(_READ_FIRST), place.plain_name

    return {place.name: place for place in sorted(by_plain_name.values(), key=turn)}
