"""Columns that are not read, but could change a figure: a sign, a unit, a multiplier, or more money or energy."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import permutations

from calc.problems import Problem, error, notice, warning
from talaan.reading.errors import shown
from talaan.reading.tables import headers
from talaan.reading.tables.appearance import void_columns
from talaan.reading.tables.doubts import ReadTable
from talaan.reading.tables.headers import Column
from talaan.reading.tables.mappings import two_columns
from talaan.reading.tables.settings import pasted, quoted
from talaan.reading.values import numbers, units
from talaan.reading.yaml.record_schema import Key, Plan

_OPPOSITES = (
    ("dr debit debits d db", "cr credit credits c"),
    ("- minus negative neg less deduct deduction (-)", "+ plus positive pos add addition (+)"),
    ("refund rebate", "charge"),
    ("payable pay", "receivable receive"),
    (
        "import imported withdrawal received rec in consumption",
        "export exported injection delivered del out generation",
    ),
    ("purchase purchases", "sale sales"),
)
_PLAIN_SIGNS = {"dr", "cr", "debit", "credit"}
_SIGN_HEADER = re.compile(r"\b(?:dr|cr|debit|credit|sign|direction|flow)\b|\bd ?/ ?c\b|[+-] ?/ ?[+-]")
_MULTIPLIER = re.compile(r"\b(?:multiplier|mult|mf|scale|scaling|(?:ct|pt|vt) ratio|(?:multiplying|meter) factor)\b")
_CHANGES_A_FIGURE = re.compile(
    r"\b(?:adj|correct|revis|credit|debit|rebate|refund|vat\b|tax|fee|charge|discount|penalt|surcharge|interest"
    r"|deduct|less\b|add|arrear|withh|final|actual)"
)
_FOR_INFORMATION = re.compile(
    r"\b(?:no|nos|num|number|id|ref|reference|code|item|line|row|seq|sn|tin|account|invoice|or|year|month|day|date|hour"
    r"|period|phone|tel|mobile|zip|rate|price|share|ratio|factor|average|avg|previous|prev|last|prior|budget|forecast"
    r"|variance|difference|change|running|cumulative|ytd|balance|count|customers|check)\b|[#%/]"
)
_OTHER_MEASURES = ("power", "energy price", "power price", "REC price", "percentage")
_SAMPLE = 200  # rows
_MOST_WORDS = 8
_CENTAVO = Decimal("0.011")


def unread_figures(read: ReadTable, plan: Plan, *, worded: bool) -> Iterator[Problem]:
    """Question the unread columns that could change a figure, and mention others that may be a key.

    Unless `worded`, columns under common wordings were left unread on purpose, and the caller says why.
    """
    table, questioned = read.table, set()
    further = []
    absent = headers.absent_keys(plan, table.header)
    for index in table.header.others:
        cells = table.cells(table.grid.columns[index])
        found = _like_column(read, index, cells) or _absent_figure(read, index, cells, absent if worded else ())
        if read.amounts and not found:
            found = _sign_column(read, index, cells) or _unit(read, index, cells)
        if found:
            yield found
        elif read.amounts and _is_further_figure(read, index, cells):
            further.append(index)
        else:
            continue
        questioned.add(table.header.names[index])
    if further:
        yield _further_figures(read, further)
    if "void" in table.settings.leave_out:  # such a column was read, for its marks
        questioned.update(void_columns(table.located.grid, table.header))
    unread = [name for name in table.header.unread if not headers.is_familiar(name) and name not in questioned]
    if absent and unread:
        at = table.at(table.top)
        yield notice(
            at,
            f"did not read the column{'s' * (len(unread) > 1)} {shown(', '.join(unread))}",
            f"if one is {' or '.join(key.name for key in absent)}, rename it; if not, {_ignoring(read, unread)}",
            code="columns-not-read",
        )


def _ignoring(read: ReadTable, names: Sequence[str]) -> str:
    return pasted(read.table.at(0), f"ignore: [{', '.join(map(quoted, dict.fromkeys(names)))}]")


def _title(read: ReadTable, index: int) -> str:
    return shown(read.table.located.title(index)) or f"number {index + 1}, with no header,"


def _otherwise(read: ReadTable, indexes: Sequence[int]) -> str:
    names = [read.table.located.title(index) for index in indexes]
    return f"If it does not count, {_ignoring(read, names) if all(names) else 'delete it'}"


def _figures_in(cells: Sequence[str]) -> list[Decimal]:
    """The cells as numbers, with zero for any other, or nothing unless most of those that are filled are numbers."""
    is_number = {cell: numbers.is_number(cell) and "%" not in cell for cell in set(cells) - {""}}
    if not is_number or 2 * sum(is_number.values()) < len(is_number):
        return []
    return numbers.readable([cell if is_number.get(cell) else "0" for cell in cells])


def _like_column(read: ReadTable, index: int, cells: Sequence[str]) -> Problem | None:
    """Such as last month's MWh beside this month's kWh."""
    table = read.table
    column = table.header.columns.get(table.header.alike.get(index, ""))
    if (
        not column
        or column.mapped
        or not column.key.is_number
        or column.key.name == "hour"
        or not any(figures := _figures_in(cells))
    ):
        return None
    if _follows_from_others(read, figures[:_SAMPLE], [column]):
        return None
    at = table.at(table.top)
    bad = two_columns(table.located, column.index, index, at)
    if table.located.interpreted:
        return error(at, bad.cause, bad.remedy, code=bad.code)
    places = [units.places_from(unit, column.key) or 0 for unit in headers.units_in(table.header.names[index])]
    other = numbers.shifted(numbers.total_of(figures), places[0] if places else 0)
    own = read.total(column, table.body.rows)
    return warning(
        at,
        f"{bad.cause}, with other figures. Only {_title(read, column.index)} is read",
        bad.remedy,
        code="like-column-not-read",
        figures=(read.subject, column.key.name, own, other),
        stake=read.stake(column, other - own),
    )


def _absent_figure(read: ReadTable, index: int, cells: Sequence[str], absent: Sequence[Key]) -> Problem | None:
    """A column of capacities or rates, in a table that has no column for such a key."""
    name, table = read.table.header.names[index], read.table
    said = [unit for unit in headers.units_in(name) if units.UNITS[unit][0] in _OTHER_MEASURES]
    keys = [key for key in absent if key.is_number and any(units.places_from(unit, key) is not None for unit in said)]
    if not keys or not any(figures := _figures_in(cells)) or _follows_from_others(read, figures[:_SAMPLE], []):
        return None
    at, key = table.at(table.top), next((key for key in keys if headers.nearest_header(key, [name], 0.5)), keys[0])
    return warning(
        at,
        f"the figures in the column {_title(read, index)} are not read, and the table has no column `{key.name}`",
        f"if they are that, {pasted(at, f'columns: [{{header: {quoted(name)}, key: {key.name}}}]')}. "
        "If not, name the column under `ignore` there",
        code="figures-not-read",
        figures=(read.subject, key.name, numbers.total_of(figures)),
    )


def _sign_column(read: ReadTable, index: int, cells: Sequence[str]) -> Problem | None:
    table, column = read.table, read.amounts[0]
    if len(distinct := set(cells) - {""}) > _MOST_WORDS:
        return None
    words = {cell: cell.casefold().strip(". ") for cell in distinct}
    headed = bool(_SIGN_HEADER.search(table.header.names[index].casefold()))
    negative = _negative_words(set(words.values()), headed=headed, has_blanks="" in cells)
    if not negative:
        return None
    rows = [row for row, cell in zip(table.body.rows, cells, strict=True) if words.get(cell) in negative]
    if any(value and value < 0 for value in read.values[column.key.field]) or not (amount := read.total(column, rows)):
        return None
    marks = " and ".join(sorted(words))
    return warning(
        table.at(rows[0]),
        f"the column {_title(read, index)} seems to give each row's sign ({shown(marks)}), but is not read, "
        f"so every `{column.key.name}` counts as positive",
        f"write the negative figures with a minus sign. {_otherwise(read, [index])}",
        code="sign-column-not-read",
        figures=read.figures(rows),
        stake=read.stake(column, 2 * amount),
    )


def _negative_words(said: set[str], *, headed: bool, has_blanks: bool) -> set[str]:
    """Those of a column's words that mark the rows of one sign, if all its words are signs."""
    for negative, positive in ((set(one.split()), set(other.split())) for one, other in _OPPOSITES):
        if said <= negative | positive and (headed or (said & negative and said & positive) or said & _PLAIN_SIGNS):
            return said & negative or (said if has_blanks else set())  # rows with no mark have the other sign
    return set()


def _unit(read: ReadTable, index: int, cells: Sequence[str]) -> Problem | None:
    """A column of units under any header, or of a meter's multipliers."""
    table, column, factors = read.table, read.amounts[0], {}
    distinct = set(cells) - {""}
    if _MULTIPLIER.search(table.header.names[index].casefold()):
        factors = dict(zip(distinct, _figures_in(list(distinct)), strict=False))
    elif distinct and all(map(headers.is_unit, distinct)):
        for each in reversed(read.amounts):
            own = units.UNITS[units.unit_of(each.key) or ""][0]
            said = {cell: unit for cell in distinct for unit in headers.units_in(cell) if units.UNITS[unit][0] == own}
            shifts = {cell: units.places_from(unit, each.key) for cell, unit in said.items()}
            found = {
                cell: Decimal(0 if by is None else 1).scaleb((by or 0) - each.places) for cell, by in shifts.items()
            }
            column, factors = (each, found) if found else (column, factors)
    rows = {row: factors[cell] for row, cell in zip(table.body.rows, cells, strict=True) if factors.get(cell, 1) != 1}
    if not rows:
        return None
    gaps = [read.total(column, (row for row in rows if rows[row] == by)) * (by - 1) for by in set(rows.values())]
    return warning(
        table.at(min(rows)),
        f"the column {_title(read, index)} gives {shown(table.grid.columns[index][min(rows)])} for this row, but is "
        f"not read, so {shown(column.header)} is taken as it stands",
        f"give every figure in full, in the unit of its header. {_otherwise(read, [index])}",
        code="unit-column-not-read",
        figures=read.figures(rows),
        stake=read.stake(column, numbers.total_of(gaps)),
    )


def _is_further_figure(read: ReadTable, index: int, cells: Sequence[str]) -> bool:
    table = read.table
    title = table.located.title(index).casefold().replace("_", " ")
    measures = {units.UNITS[unit][0] for unit in headers.units_in(title)}
    held = {units.UNITS[units.unit_of(column.key) or ""][0] for column in read.amounts}
    of_intervals = bool(table.header.columns.keys() & {"time", "hour"}) and not table.grid.stacked
    if index in table.header.alike or (of_intervals and headers.is_familiar(table.header.names[index])):
        return False
    if measures.intersection(_OTHER_MEASURES) or "%" in title:
        return False
    if not _CHANGES_A_FIGURE.search(title):
        unheaded = not title and (not of_intervals or "." in "".join(cells))  # meter exports end in a bare counter
        may_count = measures & held or table.grid.stacked or unheaded or ("money" in held and not of_intervals)
        if _FOR_INFORMATION.search(title) or not may_count:
            return False
    figures = _figures_in(cells)
    counts_rows = len(figures) > 1 and figures == [figures[0] + row for row in range(len(figures))]
    return any(figures) and not counts_rows and not _follows_from_others(read, figures[:_SAMPLE], [])


def _follows_from_others(read: ReadTable, figures: list[Decimal], only: list[Column]) -> bool:
    """Whether a column is one that is read, in any unit, or the sum, difference, product or ratio of two of them."""
    columns = only or [column for column in read.table.header.columns.values() if column.key.is_number]
    known = [[Decimal(value or 0) for value in read.values.get(each.key.field, ())[:_SAMPLE]] for each in columns]
    known = [values for values in known if values]
    ways = [[numbers.shifted(value, places) for value in values] for values in known for places in (0, 3, -3)]
    for pairs in (list(zip(one, other, strict=True)) for one, other in permutations(known, 2)):
        ways += [[a + b for a, b in pairs], [a - b for a, b in pairs], [a * b for a, b in pairs]]
        ways.append([a / b if b else b for a, b in pairs])
    return any(all(abs(a - b) < _CENTAVO for a, b in zip(way, figures, strict=True)) for way in ways)


def _further_figures(read: ReadTable, indexes: list[int]) -> Problem:
    table = read.table
    totals = [numbers.total_of(_figures_in(table.cells(table.grid.columns[index]))) for index in indexes]
    said = headers.units_in(table.header.names[indexes[0]])
    shifts = ((each, units.places_from(unit, each.key)) for each in read.amounts for unit in said)
    column, places = next((pair for pair in shifts if pair[1] is not None), (read.amounts[0], read.amounts[0].places))
    listed = " and ".join(f"{_title(read, at)} (total {total:,f})" for at, total in zip(indexes, totals, strict=True))
    return warning(
        table.at(table.top),
        f"the figures in the column{'s' * (len(indexes) > 1)} {listed} are not read",
        f"if they count, add them into {shown(column.header)} or give them rows of their own. "
        + _otherwise(read, indexes),
        code="figures-not-read",
        figures=(read.subject, *totals),
        stake=read.stake(column, numbers.shifted(totals[0], places or 0)),
    )
