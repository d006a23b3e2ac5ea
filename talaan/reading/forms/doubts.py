"""Warnings about a form whose user may see, or mean, other figures than those that are read."""

import re
from collections.abc import Iterator, Sequence

from calc.problems import Problem, Source, warning
from talaan.reading.errors import shown
from talaan.reading.forms.pages import Entry
from talaan.reading.tables.appearance import MARKS, marked_rows, rows_in_words
from talaan.reading.tables.grids import DisguisedCell, Grid
from talaan.reading.tables.headers import Header, is_unit

_SIGN = re.compile(r"dr|cr|debit|credit|less|minus|deduct(?:ion)?|\(?-\)?", re.IGNORECASE)
_SIGN_HEADING = re.compile(r"\b(?:sign|dr|cr|debit|credit|add|less)\b|\+ ?/ ?-", re.IGNORECASE)


def appearance_doubts(grid: Grid, cells: Sequence[tuple[int, int, Entry]], place: str) -> Iterator[Problem]:
    """Question the cells that are read, each given by its row, column and entry, if they do not show what they hold."""
    looks = grid.appearance
    hidden = [each for each in cells if grid.lines[each[0]] in looks.hidden_lines or each[1] in looks.hidden_columns]
    struck = [each for each in cells if (grid.lines[each[0]], each[1]) in looks.struck_cells]
    for mark, marked in ((MARKS["hidden"], hidden), (MARKS["struck"], struck)):
        if marked:
            texts = [grid.columns[column][row] for row, column, _ in marked]
            yield _marked([grid.lines[row] for row, _, _ in marked], mark, texts, place)
    for row, column, entry in cells:
        cell, at = grid.columns[column][row], Source.of(place, grid.lines[row])
        if isinstance(cell, DisguisedCell):
            seen = f"{cell.seen:,f} {cell.unit or ''}".strip() if cell.seen else "nothing"
            yield warning(
                at,
                f"{entry.heading} holds {cell.held:,f}, but {shown(cell.how)} shows it as {seen}. "
                "The stored figure is used",
                "type the figure as it is meant, and give the cell a plain number format",
                code="format-changes-figure",
                figures=(*entry.names, cell.held, cell.seen),
            )
    read = {(grid.lines[row], column) for row, column, _ in cells} if looks.merged_figures else set()
    for area, figure in looks.merged_figures:
        if len(area.lines) > 1 and (area.lines[0], area.columns[0]) in read:
            yield warning(
                Source.of(place, area.lines[1]),
                f"the figure {shown(figure)} is merged over several cells, and counts in the first alone",
                "unmerge it, and give each cell its own figure",
                code="merged-figure",
                figures=(figure, len(area.lines)),
            )


def own_column_doubts(grid: Grid, top: int, rows: list[int], own: list[int], place: str) -> Iterator[Problem]:
    """Question a column of the user's own that marks a row as void, or gives a figure another sign or unit."""
    names = grid.row(top)
    for mark, marked in marked_rows(grid, Header(names, others=own), rows):
        if mark == "void":
            texts = [cell for row in marked for cell in grid.row(row)]
            yield _marked([grid.lines[row] for row in marked], MARKS[mark], texts, place)
    for index in own:
        said = {grid.columns[index][row] for row in rows} - {""}
        units = {cell for cell in said if is_unit(cell) and not any(f"({cell})" in name for name in names)}
        signs = set(filter(_SIGN.fullmatch, said)) if _SIGN_HEADING.search(names[index]) else set()
        if odd := sorted(units | signs):
            yield warning(
                Source.of(place, next(grid.lines[row] for row in rows if grid.columns[index][row] in odd)),
                f"your column {shown(names[index])} says {shown(', '.join(odd))}, and is not read",
                "give each figure with its own sign, in the unit of its heading",
                code="form-figure-not-read",
                figures=tuple(cell for row in rows if grid.columns[index][row] in odd for cell in grid.row(row)),
            )


def hidden_sheet(name: str, texts: tuple[str, ...], at: Source) -> Problem:
    """Question a list whose sheet is hidden and has rows."""
    cause, remedy = f"the sheet {shown(name)} is hidden, but its rows are counted", "unhide it, or delete its rows"
    return warning(at, cause, remedy, code="marked-row-counted", figures=texts)


def copied_sheet(name: str, original: str, texts: tuple[str, ...], at: Source) -> Problem:
    """Question a second sheet of one list, or a second main sheet with other values."""
    cause = f"the sheet {shown(name)} is not read, but has rows like those of {shown(original)}"
    remedy = f"if they count, move them to {shown(original)}. If not, hide the sheet"
    return warning(at, cause, remedy, code="sheet-not-read", figures=texts)


def _marked(lines: list[int], mark: str, texts: list[str], place: str) -> Problem:
    return warning(
        Source.of(place, min(lines)),
        f"what is {mark} in {rows_in_words(lines)} is counted like the rest",
        "if it does not count, delete it",
        code="marked-row-counted",
        figures=(mark, *texts),
    )
