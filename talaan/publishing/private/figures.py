"""What the private pages show of the result tables, taken from one table at a time to spare memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from calc.periods import Period
from talaan.calculation.results import Results
from talaan.publishing.changes import Change, latest_movers
from talaan.publishing.private.subjects import OWNER_COLUMNS, Folder, Subject
from talaan.publishing.tables import Cells, Filled, Table

_MOST_CLOSED_CHARACTERS = 5_000_000  # of a table, that the pages draw on. Only a national market's years go past it


class Figures(NamedTuple):
    subjects: list[Subject]  # each member and then each plant, by name
    movers: list[Change]
    tables: list[str]  # those that have rows


def figures_of(results: Results, tables: Iterable[Filled]) -> Figures:
    """Go once through the tables."""
    figures = Figures(list(_subjects(results)), [], [])
    for filled in tables:
        _take(figures, filled.table, filled.latest(_MOST_CLOSED_CHARACTERS).cells())
    return figures


def _take(figures: Figures, table: Table, rows: Sequence[Cells]) -> None:
    if rows:
        figures.tables.append(table.name)
    figures.movers.extend(latest_movers(table, rows))
    own = {folder: _by_owner(table, rows, folder) for folder in OWNER_COLUMNS}
    for subject in figures.subjects:
        if its_rows := own[subject.folder].get(subject.id):
            subject.take(table, its_rows)


def _subjects(results: Results) -> Iterator[Subject]:
    roster, day = results.roster, results.as_of
    names: dict[Folder, dict[str, str]] = {
        "members": {each: roster.name(each, day) for each in roster.members},
        "plants": {each: roster.facility(each, Period.containing(day)).name for each in roster.facilities},
    }
    for folder, named in names.items():
        for id_, name in sorted(named.items(), key=lambda pair: (pair[1].casefold(), pair[0])):
            yield Subject(id_, name, folder)


def _by_owner(table: Table, rows: Iterable[Cells], folder: Folder) -> dict[str, list[Cells]]:
    own = defaultdict(list)
    if column := next((each for each in OWNER_COLUMNS[folder] if each in table.columns), None):
        place = table.columns.index(column)
        for row in rows:
            own[row[place]].append(row)
    return own
