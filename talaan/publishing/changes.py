"""Compares two sets of result tables: what did an edit change?"""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import zip_longest
from pathlib import Path

from calc.wording import counted
from talaan.calculation.results import Results
from talaan.publishing.kinds import TABLES
from talaan.publishing.tables import Cells, Comparison, Table, TextRow, Unit
from talaan.workings.figures import MINUS, number, words

Tables = Mapping[str, str]  # as CSV, by name

RESULTS = "private/results"
COMPARED = [table for table in TABLES if table.comparison]
_BETWEEN_CELLS = "\0"
_PLACES: dict[Unit, int] = {"RECs": 0, "MWh": 4, "kWh": 3, "₱": 2, "rate": 4}


def with_unit(value: Decimal, unit: Unit) -> str:
    figure, sign = number(abs(value), _PLACES[unit]), MINUS if value < 0 else ""
    return f"{sign}₱{figure}" if unit in ("₱", "rate") else f"{sign}{figure} {unit}"


@dataclass(frozen=True)
class Change:
    """One figure that differs. `before` is None if it is new, and `after` if it is gone."""

    table: str
    title: str
    subject: str  # the member, plant or utility
    period: str
    detail: str
    column: str
    unit: Unit
    before: Decimal | None
    after: Decimal | None

    @property
    def difference(self) -> Decimal:
        return (self.after or 0) - (self.before or Decimal(0))

    @property
    def what(self) -> str:
        column = "" if words(self.column) == self.unit else words(self.column)
        return ", ".join(filter(None, [self.period, self.detail, column]))

    def shown(self, value: Decimal | None) -> str:
        """Write one of its values with its unit."""
        return "none" if value is None else with_unit(value, self.unit)

    @property
    def shown_difference(self) -> str:
        return ("+" if self.difference > 0 else "") + self.shown(self.difference)


def file_of(table: Table) -> str:
    """Give a table's path under out/."""
    return f"{RESULTS}/{table.name}.csv"


def tables_of(results: Results) -> Tables:
    """Give the tables that are compared."""
    return {table.name: table.filled(results).csv() for table in COMPARED}


def built_tables(out: Path, tables: Iterable[Table] = COMPARED) -> Tables:
    """Read the tables of an earlier build. One that it lacks is left out."""
    found = {}
    for table in tables:
        with suppress(OSError, UnicodeError):
            found[table.name] = (out / file_of(table)).read_text(encoding="utf-8-sig")
    return found


def not_compared(before: Tables, after: Tables) -> list[str]:
    """Name the tables that an earlier build lacks, or that cannot be read."""
    return [table.name for table in COMPARED if differing_rows(table, before, after) is None]


def changes(before: Tables, after: Tables) -> list[Change]:
    """List the figures that differ, table by table, in all but those that are `not_compared`."""
    return [
        change
        for table in COMPARED
        if table.comparison and (rows := differing_rows(table, before, after))
        for change in changes_in(table.name, table.comparison, *rows)
    ]


def differing_rows(table: Table, before: Tables, after: Tables) -> tuple[list[TextRow], list[TextRow]] | None:
    """Give each side's rows of the subjects whose rows differ at all, which in years of rows are few."""
    if not (how := table.comparison) or table.name not in before or table.name not in after:
        return None
    if before[table.name] == after[table.name]:
        return [], []
    try:
        old, new = (_by_subject(how, tables[table.name]) for tables in (before, after))
        subjects = [subject for subject in old | new if old.get(subject) != new.get(subject)]
        old_rows, new_rows = ([row for each in subjects for row in _rows(side.get(each, ()))] for side in (old, new))
        _figures(how, old_rows)
    except (csv.Error, LookupError, ValueError, InvalidOperation):
        return None
    return old_rows, new_rows


def _by_subject(how: Comparison, text: str) -> dict[str, list[str]]:
    """Give the header and then the subject's rows, each as one text, which takes a fifth of the memory of its cells."""
    rows = filter(None, csv.reader(io.StringIO(text)))
    header = next(rows, [])
    place = header.index(how.subject)
    own: dict[str, list[str]] = defaultdict(lambda: [_BETWEEN_CELLS.join(header)])
    for row in rows:
        own[row[place] if place < len(row) else ""].append(_BETWEEN_CELLS.join(row))
    return own


def _rows(texts: Sequence[str]) -> list[TextRow]:
    rows = [text.split(_BETWEEN_CELLS) for text in texts]
    return [dict(zip_longest(rows[0], row, fillvalue="")) for row in rows[1:]]


def changes_in(name: str, how: Comparison, before: Sequence[TextRow], after: Sequence[TextRow]) -> Iterator[Change]:
    """Compare two sets of one table's rows."""
    old, new = _figures(how, before), _figures(how, after)
    for key in sorted(old.keys() | new.keys()):
        if old.get(key, 0) != new.get(key, 0):
            yield Change(name, how.title, *key, how.figures[key[-1]], old.get(key), new.get(key))


def _figures(how: Comparison, rows: Iterable[TextRow]) -> dict[tuple[str, str, str, str], Decimal]:
    figures: dict[tuple[str, str, str, str], Decimal] = defaultdict(Decimal)
    for row in rows:
        detail = ", ".join(filter(None, (row[column] for column in how.detail)))
        for column in how.figures:
            if row.get(column):
                figures[row[how.subject], row[how.period], detail, column] += Decimal(row[column])
    return dict(figures)


def latest_movers(table: Table, rows: Sequence[Cells], most: int = 2) -> list[Change]:
    """Give a table's largest differences between its latest period and the one before."""
    if not (how := table.comparison):
        return []
    period_of = table.getter(how.period)
    if len(periods := sorted(set(map(period_of, rows)))) < 2:
        return []
    before, after = (
        [table.named(row) | {how.period: periods[-1]} for row in rows if period_of(row) == each]
        for each in periods[-2:]
    )
    found = [each for each in changes_in(table.name, how, before, after) if each.column == how.headline]
    found = [each for each in found if each.before is not None and each.after is not None]
    return sorted(found, key=lambda each: -abs(each.difference))[:most]


def summary(found: Sequence[Change]) -> str:
    """Say in one line how many figures differ, and the largest difference in RECs, in pesos and in a rate."""
    changed = [each for each in found if each.before is not None]
    counts = [f"{counted(len(changed), 'figure')} changed"] if changed else []
    if len(changed) < len(found):
        counts.append(counted(len(found) - len(changed), "new figure"))
    largest = []
    for unit in ("RECs", "₱", "rate"):
        if alike := [each for each in changed or found if each.unit == unit]:
            most = max(alike, key=lambda each: abs(each.difference))
            largest.append(f"{most.shown_difference} for {most.subject} in {most.period}")
    return (" and ".join(counts) or "no figure changed") + (f"; most: {', '.join(largest)}" if largest else "")
