"""A month of interval data takes the quick way through its sheet, and one odd row in the middle is still seen."""

import io
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from calc.problems import Problems
from calc.rem.inputs.issuance import Issuance
from talaan.reading.files import InMemory
from talaan.reading.workbooks.xlsx_sheet import SheetParser
from talaan.reading.workspace.loading import read_workspace
from tests.support import SITE
from tests.talaan.reading.harness import rewritten

HOURS, ODD_LINE = 28 * 24, 300
BOOK = "inputs/2025-03/metered.xlsx"
FILES = {
    "inputs/site.yaml": SITE,
    "inputs/members.yaml": "members: [{id: GEN, name: Example Generator}]",
    "inputs/facilities.yaml": "facilities: [{id: WIND, name: Example Wind, owner: GEN, technology: wind, kind: wesm}]",
    "inputs/2025-03/issuance.yaml": "{issued_on: 2025-04-20, metered: metered.xlsx}",
}


def month(value=2, formula="", hidden=False, **looks):
    """Every hour has 2 MWh, but for what is given of the odd line."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet, odd = book.add_worksheet("Hours"), book.add_format(looks)
        sheet.write_row(0, 0, ["facility", "time", "mwh"])
        for hour in range(1, HOURS + 1):
            sheet.write_row(hour, 0, ["WIND", datetime(2025, 2, 26) + timedelta(hours=hour), 2])
        if formula:
            sheet.write_formula(ODD_LINE - 1, 2, formula, odd, value)
        else:
            sheet.write(ODD_LINE - 1, 2, value, odd)
        sheet.set_row(ODD_LINE - 1, options={"hidden": hidden})
    return buffer.getvalue()


@pytest.fixture
def read(monkeypatch):
    """Gives the month's MWh, its problems, and the lines that were left to the XML parser."""
    slow_lines, slow_way = set(), SheetParser._row

    def noted(parser, row, line):
        slow_lines.add(line)
        slow_way(parser, row, line)

    def read(book):
        problems = Problems()
        files = read_workspace(InMemory(FILES | {BOOK: book}), problems).all(Issuance)
        found = [(each.code, each.at.line) for each in problems if each.at.file == f"{BOOK}#Hours"]
        return [row.mwh for file in files for row in file.metered], found, slow_lines

    monkeypatch.setattr(SheetParser, "_row", noted)
    return read


@pytest.mark.parametrize(
    ("odd", "total_mwh", "code"),
    [
        ({"value": 5, "formula": "=2+3"}, 1347, None),
        ({"value": 5000, "num_format": '0 "kWh"'}, 1347, None),
        ({"value": "#DIV/0!", "formula": "=1/0"}, None, "cell-has-no-value"),
        ({"value": 0.02, "num_format": "0%"}, None, "not-a-number"),
        ({"value": 2000, "num_format": "0,"}, 3342, "format-changes-figure"),
        ({"font_strikeout": True}, 1344, "marked-row-counted"),
        ({"hidden": True}, 1344, "marked-row-counted"),
    ],
)
def test_the_quick_way_sees_errors_formats_and_marks(read, odd, total_mwh, code):
    assert read(month(**odd)) == ([total_mwh] if total_mwh else [], [(code, ODD_LINE)] if code else [], set())


@pytest.mark.parametrize("stored", [b"", b"<v></v>", b"<v/>"])
def test_the_quick_way_leaves_a_formula_with_no_value_to_the_parser(read, stored):
    book = rewritten(month(777, "=2+3"), {b"<v>777</v>": stored, b' fullCalcOnLoad="1"': b""})
    assert read(book) == ([], [("cell-has-no-value", ODD_LINE)], {ODD_LINE})


def test_a_formula_that_holds_its_programs_stand_in_is_no_zero(read):
    assert read(month(0, "=2+3"))[:2] == ([], [("cell-has-no-value", ODD_LINE)])
