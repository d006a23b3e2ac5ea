"""A unit may be stated away from the header: in a title, a note, or a column of its own. None may be overlooked."""

import re
from collections.abc import Iterator

from calc.problems import Source
from talaan.reading.complaints import Log, shown
from talaan.reading.headers import Column
from talaan.reading.table_settings import setting
from talaan.reading.tables import Table
from talaan.reading.units import UNITS, places_from, unit_of, words

_LONGEST = 300
_UNIT_HEADERS = frozenset({"unit", "units", "uom", "unitofmeasure", "currency"})
_QUANTITY = re.compile(r"\d ?[kmg]?wh?\b|(?:\$|usd) ?\d")  # Total: 4,000 kWh
_SCALED = re.compile(r"\bin (?:\S+ )?(?:thousand|million)|(?<!\d)['’]000|(?<![\d ]) ?\b(?:thousand|million) pesos")


def check_units(table: Table, log: Log) -> None:
    figures = [column for column in table.header.columns.values() if column.key.is_number and unit_of(column.key)]
    grid = table.grid
    for row in (*range(table.top), *table.body.notes) if figures else ():
        text = " ".join(filter(None, grid.row(row)))[:_LONGEST]
        at = Source.of(table.file, grid.lines[row])
        if _SCALED.search(text.casefold()):
            log.error(at, f"the figures are scaled: {shown(text)}", "give them in full, and remove these words")
        for column, unit in _at_odds(text, [column for column in figures if not column.has_unit]):
            log.error(
                at,
                f"this line speaks of {unit}, but the column {shown(column.header)} would be read as {column.key.unit}",
                f"put the column's unit in its header, as ({unit}) or ({column.key.unit})",
            )
    for index, header in enumerate(grid.row(table.top)):
        if header in table.header.unread and "".join(words(header.casefold())) in _UNIT_HEADERS:
            cells = table.cells(grid.columns[index])
            for text in sorted(set(cells)):
                for column, unit in _at_odds(text[:_LONGEST], figures):
                    log.error(
                        Source.of(table.file, table.lines[cells.index(text)]),
                        f"this row is in {unit}, which is not the unit of the column {shown(column.header)}",
                        f"put the rows in one unit and name it in that header, or {setting(f'ignore: [{header}]')}",
                    )


def _at_odds(text: str, columns: list[Column]) -> Iterator[tuple[Column, str]]:
    """The columns whose kind of quantity the text gives in another unit, and not in theirs."""
    said = sorted(UNITS.keys() & words(_QUANTITY.sub(" ", text.casefold())))
    for column in columns:
        alike = [unit for unit in said if UNITS[unit][0] == UNITS[unit_of(column.key) or unit][0]]
        if alike and all(places_from(unit, column.key) != column.places for unit in alike):
            yield column, alike[0].upper().replace("WH", "Wh").replace("KW", "kW").replace("CENTAVOS", "centavos")
