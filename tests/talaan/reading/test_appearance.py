"""What a user sees in a sheet, against what is read."""

import io
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.styles import Font

from calc.facilities import Facilities
from calc.problems import Stake
from talaan.reading.tables.settings import TableSettings
from tests.talaan.reading.harness import read, read_table, workbook

BOOK = "inputs/2025-03/book.xlsx"
AMOUNTS = [["name", "amount", "Status"], ["A", 100, "Posted"], ["B", 250], ["C", 40, "not cancelled"]]


def changed(rows, change):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(buffer)
    return {BOOK: buffer.getvalue()}


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


def strike(sheet):
    sheet["B3"].font = Font(strike=True)


def void(sheet):
    sheet["C3"] = "VOID - keyed twice"


MARKS = {"hidden": hide, "struck": strike, "void": void}


@pytest.mark.parametrize("mark", MARKS)
def test_a_marked_row_is_counted_with_a_warning_until_a_setting_leaves_it_out(mark):
    files = changed(AMOUNTS, MARKS[mark])
    result = read("amounts: book.xlsx", files)
    assert (len(result.sound.amounts), result.warning.at) == (3, f"{BOOK}#Sheet:3")
    assert (result.warning.stake, result.warning.cause[:8]) == (Stake(250, "PHP"), "row 3 is")
    assert f"leave_out: {mark}" in result.warning.remedy
    result = read("amounts: book.xlsx", files, tables=(TableSettings(leave_out=(mark,)),))
    assert ([row.name for row in result.sound.amounts], result.warnings) == (["A", "C"], [])
    assert result.notices[0].endswith("row 3")


@pytest.mark.parametrize("ignored", [(), ("Status",)])
def test_void_rows_are_left_out_whether_or_not_their_column_is_ignored(ignored):
    files, settings = changed(AMOUNTS, void), TableSettings(leave_out=("void",), ignore=ignored)
    result = read("amounts: book.xlsx", files, tables=(settings,))
    assert ([row.name for row in result.sound.amounts], len(result.notices)) == (["A", "C"], 1)


def test_a_warning_outlasts_a_moved_row_but_not_a_changed_figure():
    def warning_id(table):
        return read_table("amounts", f"name,amount,Void\n{table}").warning.id

    assert warning_id("A,1,x\nB,2,") == warning_id("B,2,no\nA,1,x") != warning_id("A,3,x\nB,2,")


@pytest.mark.parametrize(("name", "is_void"), [("Surplus (VOID)", True), ("Refund of a cancelled bill", False)])
def test_a_name_that_says_void(name, is_void):
    assert bool(read_table("amounts", f"name,amount\n{name},1\n").warnings) == is_void


def test_a_total_of_the_visible_rows_names_the_hidden_one():
    assert "row 3 is hidden" in read("amounts: book.xlsx", changed([*AMOUNTS, ["Total", 140]], hide)).error


def test_a_hidden_column_that_is_read():
    files = changed(AMOUNTS, lambda sheet: setattr(sheet.column_dimensions["B"], "hidden", True))
    assert read("amounts: book.xlsx", files).warning.code == "hidden-column-read"


def test_a_figure_merged_over_two_plants():
    head = ["id", "name", "owner", "technology", "kind", "registered_mw", "eligible_mw"]
    rows = [head, ["W", "W", "DU1", "wind", "wesm", 10, 5], ["S", "S", "DU1", "solar", "wesm", 10]]
    doubt = read("facilities: book.xlsx", changed(rows, lambda sheet: sheet.merge_cells("G2:G3")), Facilities).warning
    assert "`eligible_mw` is left out of row 3" in doubt.cause


def amount(value, number_format):
    return read("amounts: book.xlsx", {BOOK: workbook(A=[["name", "amount"], ["A", (value, number_format)]])})


@pytest.mark.parametrize(
    ("value", "number_format", "stake"),
    [
        (5000, "#,##0,", 4995),
        (5_000_000, "0.0,,", 4_999_995),
        (5, "-0.00", 10),
        (5, "(#,##0.00)", 10),
        (5, '0.00" Dr"', 10),
        (-5, "0.00;0.00", 10),
        (5, "(0.00);0.00", 10),
        (5, ";;;", 5),
    ],
)
def test_a_format_that_shows_another_figure(value, number_format, stake):
    result = amount(value, number_format)
    assert (result.sound.amounts[0].amount, result.warning.stake) == (value, Stake(stake, "PHP"))
    assert number_format in result.warning.cause


@pytest.mark.parametrize("value", [-5000, 0, 5000])
@pytest.mark.parametrize(
    "number_format",
    [
        "#,##0.00",
        "#,##0.00_);[Red](#,##0.00)",
        "0.00;[Red]0.00",
        '_("₱"* #,##0.00_);_("₱"* \\(#,##0.00\\);_("₱"* "-"??_);_(@_)',
        '_-[$₱-3409]* #,##0.00_-;\\-[$₱-3409]* #,##0.00_-;_-[$₱-3409]* "-"??_-;_-@_-',
        '0.00" Dr";0.00" Cr"',
        '0.0,"K"',
        '[>=1000]0.0,"K";0',
        '0.00 "(net)"',
        "0.00E+00",
        "# ?/?",
        "@",
    ],
)
def test_a_faithful_format_is_not_questioned(value, number_format):
    result = amount(value, number_format)
    assert (result.sound.amounts[0].amount, result.warnings) == (value, [])


@pytest.mark.parametrize(("header", "questioned"), [("mq", True), ("MQ (kWh)", False)])
def test_a_scaled_figure_that_names_its_unit_is_read_as_it_is_shown(header, questioned):
    book = workbook(A=[["time", header], ["2025-03-01 01:00", (1_500_500, '#,##0.000," MWh"')]])
    result = read("series: book.xlsx", {BOOK: book})
    assert (list(result.sound.series.columns["mq"]), bool(result.warnings)) == ([Decimal("1500.5")], questioned)
