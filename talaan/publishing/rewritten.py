"""Warns of an edit that changes a figure which was already issued."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from calc.problems import NOWHERE, Problem, Source, Stake, warning
from talaan.calculation.results import Results
from talaan.publishing.changes import COMPARED, Change, built_tables, changes_in, differing_rows
from talaan.publishing.tables import Comparison, TextRow


def rewritten_history(results: Results, out: Path) -> Iterator[Problem]:
    """Warn where an edit since the last build changes a statement or a rate that is not its subject's latest."""
    for table in COMPARED:
        if (how := table.comparison) and how.earlier_remedy and (before := built_tables(out, [table])):
            rows = differing_rows(table, before, {table.name: table.filled(results).csv()})
            yield from _rewritten(table.name, how, *rows, results) if rows else ()


def _rewritten(
    name: str, how: Comparison, before: Sequence[TextRow], after: Sequence[TextRow], results: Results
) -> Iterator[Problem]:
    revisions = [{(row[how.subject], row[how.period]): row.get("revision") for row in rows} for rows in (before, after)]
    latest = dict(sorted(revisions[1]))
    by_subject: dict[str, list[Change]] = defaultdict(list)
    for each in changes_in(name, how, before, after):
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
