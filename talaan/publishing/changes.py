"""Compares two sets of result tables: what did an edit change?"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path

from calc.problems import NOWHERE, Problem, Source, Stake, warning
from calc.wording import counted
from talaan.calculation.results import Results
from talaan.publishing.kinds import TABLES
from talaan.publishing.replaced_output import ordinary_bytes
from talaan.publishing.tables import Cells, Comparison, Table, TextRow, Unit, read_rows
from talaan.workings.figures import MINUS, number, words

Tables = Mapping[str, Sequence[TextRow]]

RESULTS = "private/results"
COMPARED = [table for table in TABLES if table.comparison]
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


def tables_of(results: Results, tables: Iterable[Table] = COMPARED) -> Tables:
    """Give the rows of these tables, by name."""
    return {table.name: table.text_rows(results) for table in tables}


def built_tables(out: Path, tables: Iterable[Table] = COMPARED) -> Tables:
    """Read the tables of an earlier build. One that it lacks, or that cannot be read, is left out."""
    found = {}
    for table in tables:
        try:
            rows = list(read_rows((out / file_of(table)).read_text(encoding="utf-8-sig")))
            if table.comparison:
                _figures(table.comparison, rows)
            found[table.name] = rows
        except (OSError, UnicodeError, KeyError, InvalidOperation):
            continue
    return found


def not_compared(before: Tables) -> list[str]:
    """Name the tables that an earlier build lacks."""
    return [table.name for table in COMPARED if table.name not in before]


def changes(before: Tables, after: Tables) -> list[Change]:
    """List the figures that differ, table by table, in the tables that both sides have."""
    return [
        change
        for table in COMPARED
        if table.comparison and table.name in before and table.name in after and before[table.name] != after[table.name]
        for change in _changes(table.name, table.comparison, before[table.name], after[table.name])
    ]


def _changes(name: str, how: Comparison, before: Sequence[TextRow], after: Sequence[TextRow]) -> Iterator[Change]:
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
    found = [each for each in _changes(table.name, how, before, after) if each.column == how.headline]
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


def rewritten_history(results: Results, out: Path) -> Iterator[Problem]:
    """Warn where an edit since the last build changes a statement or a rate that is not its subject's latest."""
    for table in COMPARED:
        if (how := table.comparison) and how.earlier_remedy:
            now = table.filled(results)
            if ordinary_bytes(out / file_of(table)) != now.csv().encode():
                before = built_tables(out, [table]).get(table.name, ())
                yield from _rewritten(table.name, how, before, now.rows(), results)


def _rewritten(
    name: str, how: Comparison, before: Sequence[TextRow], after: Sequence[TextRow], results: Results
) -> Iterator[Problem]:
    revisions = [{(row[how.subject], row[how.period]): row.get("revision") for row in rows} for rows in (before, after)]
    latest = dict(sorted(revisions[1]))
    by_subject: dict[str, list[Change]] = defaultdict(list)
    for each in _changes(name, how, before, after):
        key = each.subject, each.period
        same_revision = key in revisions[0] and key in revisions[1] and revisions[0][key] == revisions[1][key]
        if same_revision and (each.period < latest[each.subject] or each.column in how.column_remedies):
            by_subject[each.subject].append(each)
    for subject, found in by_subject.items():
        first = max((each for each in found if each.period == found[0].period), key=lambda each: abs(each.difference))
        first = next((each for each in found if each.column in how.column_remedies), first)
        remedy = how.column_remedies.get(first.column, how.earlier_remedy)
        yield warning(
            _file_of(subject, first.period, results),
            f"since the last build, an edit has changed what {subject} already issued for {first.what}: "
            f"{first.shown(first.before)} is now {first.shown(first.after)}",
            f"if that was sent or billed, undo the edit and {remedy}; `talaan close` prevents such edits",
            code="earlier-figure-changed",
            figures=(subject, first.what, first.before, first.after),
            stake=Stake(first.difference, "PHP") if first.unit == "₱" else None,
        )


def _file_of(subject: str, period: str, results: Results) -> Source:
    """The subject's own file that was issued last for that period or before it."""
    places = (place for place in results.workspace.places.values() if place.stem == subject.casefold())
    names = sorted(place.name for place in places if place.folder and place.folder <= period)
    return Source.of(names[-1]) if names else NOWHERE
