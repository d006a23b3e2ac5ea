"""One sheet of a form as rows of cells. The user's own columns, totals and notes are left out."""

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from calc.problems import Problem, Problems, Source, warning
from talaan.reading.errors import shown
from talaan.reading.forms import pages
from talaan.reading.forms.doubts import appearance_doubts, own_column_doubts
from talaan.reading.forms.pages import Entry, Page
from talaan.reading.tables.data_rows import MAYBE_TOTAL, STATISTIC
from talaan.reading.tables.grids import Grid
from talaan.reading.values import numbers
from talaan.reading.values.ids import Ids
from talaan.reading.values.wordings import plain

_HEAD_ROWS = 50
_NEAR = 0.85
_FLOAT_ERROR = Decimal("1e-13")
_TOTAL = re.compile(r"(?:(?:grand|sub)[ -]?)?(?:totals?|sum) ?:?", re.IGNORECASE)
_NOTE = re.compile(r"[#*]|//|n\.?b\b|(?:notes?|source):|(?:prepared|approved|checked) by\b", re.IGNORECASE)
_FILE_ROW = re.compile(rf"{pages.FILE_ROW}\s*(.+)", re.IGNORECASE)
_PASTED = re.compile(r"[`'\s-]*(\{\w+: .*\})`?", re.DOTALL)


@dataclass
class Row:
    """A record's filled cells. `asked` has the entries that show last period's figure, and `links` names its owners."""

    line: int
    cells: dict[Entry, str] = field(default_factory=dict)
    asked: set[Entry] = field(default_factory=set)
    links: tuple[str, ...] = ()
    file: str = ""  # the table that it stands for
    pasted: str = ""  # the row as a line of YAML, which a message has proposed
    lines: dict[Entry, int] = field(default_factory=dict)  # on the main sheet, each entry has its own


def main_row(page: Page, grid: Grid, place: str, problems: Problems) -> Row:
    """Read the main sheet, on which each key has a row."""
    headings = [plain(each) for each in (pages.ITEM, pages.VALUE, pages.LAST, pages.HELP)]
    tops = (row for row in range(min(len(grid.lines), _HEAD_ROWS)) if {*headings[:2]} <= {*map(plain, grid.row(row))})
    if (top := next(tops, None)) is None:
        cause = f"the headings {pages.ITEM} and {pages.VALUE} are gone"
        problems.error(Source.of(place), cause, "put them back above their columns", code="form-heading-changed")
        return Row(1)
    names, nothing = list(map(plain, grid.row(top))), [""] * len(grid.lines)
    items, values, lasts, helps = (grid.columns[names.index(each)] if each in names else nothing for each in headings)
    below = range(top + 1, len(grid.lines))
    keyed = (row for row in below if values[row] or helps[row])  # the others head a section
    labels = {row: (items[row], helps[row], Source.of(place, grid.lines[row])) for row in keyed}
    found = _matched(page, labels, values, problems)
    cells = [(row, names.index(headings[1]), entry) for entry, row in found.items() if values[row]]
    problems.extend(appearance_doubts(grid, cells, place))
    return Row(
        line=grid.lines[top],
        cells={entry: values[row] for entry, row in found.items() if values[row]},
        asked={entry for entry, row in found.items() if lasts[row]},
        lines={entry: grid.lines[row] for entry, row in found.items()},
    )


def list_rows(page: Page, grid: Grid, place: str, ids: Ids, problems: Problems) -> list[Row]:
    """Read the sheet of a list. `ids` tells a member called TOTAL from a total."""
    if (top := _header_row(page, grid)) is None:
        cells = [cell for column in grid.columns for cell in column if cell]
        if len(cells) > 2 or (cells and cells[0] != page.title) or any(map(numbers.is_number, cells)):
            cause = f"the headings, such as {page.entries[0].heading}, are gone"
            problems.error(Source.of(place), cause, "put them back above the rows", code="form-heading-changed")
        return []
    names, at = grid.row(top), Source.of(place, grid.lines[top])
    index_of = {plain(name): index for index, name in enumerate(names)}
    links = [index_of.get(plain(owner.link_heading)) for owner in page.owners]
    lasts = {entry: index for entry in page.entries if (index := index_of.get(plain(pages.last_heading(entry))))}
    helps = grid.row(top - 1) if top else [""] * len(names)
    labels = {index: (names[index], helps[index], at) for index in range(len(names))}
    labels = {index: label for index, label in labels.items() if index not in (*links, *lasts.values())}
    filled = [next(filter(None, column[top + 1 :]), "") for column in grid.columns]
    columns = _matched(page, labels, filled, problems)
    rows = {
        index: Row(
            line=grid.lines[index],
            cells=texts,
            asked={entry for entry, column in lasts.items() if grid.columns[column][index]},
            links=tuple("" if column is None else grid.columns[column][index] for column in links),
        )
        for index in range(top + 1, len(grid.lines))
        if (texts := {entry: cell for entry, column in columns.items() if (cell := grid.columns[column][index])})
    }
    data = dict(_data_rows(page, grid, rows, place, ids, problems))
    read = [(index, columns[entry], entry) for index, row in data.items() for entry in row.cells]
    own = [index for index in labels if index not in columns.values() and filled[index]]
    problems.extend([*appearance_doubts(grid, read, place), *own_column_doubts(grid, top, list(data), own, place)])
    return list(data.values())


def _header_row(page: Page, grid: Grid) -> int | None:
    known = set().union(*(entry.spellings for entry in page.entries))
    counts = [len(known.intersection(map(plain, grid.row(row)))) for row in range(min(len(grid.lines), _HEAD_ROWS))]
    most = max(counts, default=0)
    return counts.index(most) if most else None


def _matched(
    page: Page, labels: Mapping[int, tuple[str, str, Source]], values: Sequence[str], problems: Problems
) -> dict[Entry, int]:
    """Find each entry's row or column, given the heading, help and place of each. Any other is the user's own."""
    known = {spelling: entry for entry in page.entries for spelling in entry.spellings}
    found: dict[Entry, int] = {}
    for index, (heading, _, at) in labels.items():
        if entry := known.get(plain(heading)):
            if entry in found and values[index] and values[found[entry]]:
                cause = f"{entry.heading} is given twice"
                problems.error(at, cause, "keep one, or give your own another heading", code="key-given-twice")
            elif entry not in found or values[index]:
                found[entry] = index
    absent = {plain(entry.heading): entry for entry in page.entries if entry not in found}
    for index, (heading, help_, at) in labels.items():
        if values[index] and plain(heading) not in known:
            meant = [entry for entry in absent.values() if entry.help and help_.startswith(entry.help)]
            meant += [absent[near] for near in difflib.get_close_matches(plain(heading), absent, 1, _NEAR)]
            if meant:
                cause = f"the heading {meant[0].heading} has been changed to {shown(heading) or 'nothing'}"
                remedy = "put it back, and give the figures in its unit"
                problems.error(at, cause, remedy, code="form-heading-changed")
    return found


def _data_rows(
    page: Page, grid: Grid, rows: dict[int, Row], place: str, ids: Ids, problems: Problems
) -> Iterator[tuple[int, Row]]:
    above: list[Row] = []
    since_total, notes = 0, []
    for index, row in rows.items():
        is_apart = not above or above[-1].line != row.line - 1
        words = [cell for entry, cell in row.cells.items() if not entry.key.is_number]
        alone = next(iter(row.cells.values())) if len(row.cells) == 1 else ""
        if named := _FILE_ROW.fullmatch(alone):
            row.file, row.cells = named[1], {}
        elif line := _PASTED.fullmatch(alone):
            row.pasted, row.cells = line[1], {}
        elif len(words) <= 1 and not row.asked and not _names_someone(row, ids):
            labels = words or [cell for cell in grid.row(index) if not numbers.is_number(cell)]
            is_unnamed = not words and any(key.required and not key.is_number for key in page.plan.keys)
            may_be_total = is_unnamed or any(map(MAYBE_TOTAL.search, labels))
            if may_be_total and (_adds_up(row, above) or _adds_up(row, above[since_total:])):
                since_total = len(above)
                continue
            if above and any(map(_TOTAL.fullmatch, labels)) and len(row.cells) > len(words):
                cause = "this total is not the sum of the rows above it"
                remedy = "correct the rows or the total, or move it to a column of your own"
                problems.error(Source.of(place, row.line), cause, remedy, code="form-total-differs")
                continue
            if (above and any(map(STATISTIC.fullmatch, labels))) or _is_note(row, is_apart=is_apart and bool(above)):
                notes.append(row)
                continue
            if is_unnamed and is_apart and above and index >= max(rows) - len(page.entries):
                problems.add(_loose_figure(row, place))
                continue
        above.append(row)
        yield index, row
    if notes:
        first = shown(", ".join(notes[0].cells.values()))
        cause = f"skipped {len(notes):,} of the lines as notes, starting with {first}"
        problems.notice(Source.of(place, notes[0].line), cause, code="lines-not-read")


def _names_someone(row: Row, ids: Ids) -> bool:
    return any(entry.key.refers and ids.understands(entry.key.refers, cell) for entry, cell in row.cells.items())


def _adds_up(total: Row, rows: list[Row]) -> bool:
    """Tell whether a figure of this row is the sum of those above. A zero shows nothing, unless all are zero."""
    agreeing = []
    figures = {entry: cell for entry, cell in total.cells.items() if entry.key.is_number and rows}
    for entry, cell in figures.items():
        cells = [*(row.cells.get(entry, "0") for row in rows), cell]
        values = numbers.readable([each.removesuffix("%") for each in cells])
        if values and abs(numbers.total_of(values[:-1]) - values[-1]) <= abs(values[-1]) * _FLOAT_ERROR:
            agreeing.append(values[-1])
    return any(agreeing) or 0 < len(agreeing) == len(figures)


def _is_note(row: Row, *, is_apart: bool) -> bool:
    """A row of one cell is a note if it reads like one, stands apart, or is in a column that takes no words."""
    (entry, text), *others = row.cells.items()
    if others or type(text) is not str or numbers.is_number(text):
        return False
    if _NOTE.match(text) or _TOTAL.fullmatch(text):
        return entry.key.name != "files"
    takes_no_words = entry.key.is_number or entry.key.type in (date, datetime)
    is_sentence = len(text.split()) > 2 and (takes_no_words or bool(entry.key.form or entry.key.choices))
    return is_sentence or (is_apart and " " in text and entry.key.name != "files")


def _loose_figure(row: Row, place: str) -> Problem:
    cells = tuple(row.cells.values())
    return warning(
        Source.of(place, row.line),
        f"did not read {shown(', '.join(cells))}, which stands below the rows and is not their sum",
        "if it is a row, fill in the rest of it. If it is your own working, move it to a column of your own",
        code="form-figure-not-read",
        figures=cells,
    )
