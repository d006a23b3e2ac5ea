from decimal import Decimal

import pytest

from calc.problems import Problems
from talaan.reading.files import InMemory
from talaan.reading.tables.settings import TableSettings
from talaan.reading.workspace.reader import Reader
from tests.talaan.reading.harness import NAME, Sample, column, decimals, read, read_table


def table(*cells, separator=","):
    rows = (f'2025-03-01 {hour:02d}:00{separator}"{cell}"\n' for hour, cell in enumerate(cells, 1))
    return f"time{separator}ta{separator}mq\n" + "".join(row.replace("\n", f"{separator}0\n") for row in rows)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1.234", "1.234"),
        ("1,234", "1234"),
        ("1,234,567.50", "1234567.50"),
        ("1.234.567,50", "1234567.50"),
        ("12,5", "12.5"),
        ("0,123", "0.123"),
        ("1\xa0234.5", "1234.5"),
        ("1\u202f234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("₱1,234.50", "1234.50"),
        ("PHP 12", "12"),
        ("12 Php", "12"),
        ("P 12.50", "12.50"),
        ("(1,404.83)", "-1404.83"),
        ("₱ (5.00)", "-5.00"),
        ("(₱5.00)", "-5.00"),
        ("-₱5", "-5"),
        ("−3.5", "-3.5"),
        ("3.5-", "-3.5"),
        ("+7", "7"),
        (".5", "0.5"),
        ("-", "0"),
        ("–", "0"),
        (" ₱ -  ", "0"),
        ("-0.00", "0.00"),
        ("(0.00)", "0.00"),
        ("1.5E+3", "1500"),
        ("25e-3", "0.025"),
        ("-5.55112E-17", "0"),
        ("1.2345678901234E-12", "1.23456789E-12"),
        ("9" * 15 + "." + "1" * 20, "9" * 15 + "." + "1" * 20),
    ],
)
def test_spellings(written, meant):
    assert [str(value) for value in column(table(written), "ta")] == [meant]


@pytest.mark.parametrize(
    "written",
    ["NaN", "inf", "1_0", "1.2.3", "1,23,456", "12 34", "--5", "(-5)", "-5-", "$5", "5%", "5 kWh", "0x10", "１２", "."],
)
def test_what_is_no_number(written):
    assert read_table("series", table("1.5", written)).error.startswith(f"inputs/2025-03/t.csv:3: in `ta`, {written} ")


@pytest.mark.parametrize("written", ["1p5", "12,p00.50", "1₱5", "12php34", "1 P 234"])
def test_a_slip_of_the_finger_is_no_peso_sign(written):
    assert f"in `ta`, {written} is not a number" in read_table("series", table("1.5", written)).error
    assert f"in `mq`, {written} is not a number" in read_table("series", f'time,mq\n2025-03-01,"{written}"').error


def test_books_that_were_closed_with_such_a_slip_are_still_read_as_they_were():
    reader = Reader(InMemory({NAME: "pesos: 1p5"}), Problems(), corrected=False)
    assert reader.read(NAME, Sample).record.pesos == 15


@pytest.mark.parametrize("written", ["1" * 16, "0." + "1" * 21, "1e15", "1e999", "1" * 5000])
def test_too_many_digits(written):
    assert "too many digits" in read_table("series", table(written)).error


@pytest.mark.parametrize(("written", "separator"), [("1,234", ";"), ("1.234", ";"), ("1,234", "\t")])
def test_an_ambiguous_mark_is_refused_and_a_setting_settles_it(written, separator):
    content = table(written, separator=separator)
    error = read_table("series", content).error
    assert f"t.csv:2: in `ta`, {written} is ambiguous" in error
    assert "decimal_mark" in error
    as_point, as_comma = ("1234", "1.234") if "," in written else ("1.234", "1234")
    assert column(content, "ta", TableSettings(decimal_mark="point")) == decimals(as_point)
    assert column(content, "ta", TableSettings(decimal_mark="comma")) == decimals(as_comma)


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (("1,234", "5,5"), ("1.234", "5.5")),
        (("1.234", "5,5"), ("1234", "5.5")),
        (("1,234", "5.5"), ("1234", "5.5")),
        (("1.234", "0.125"), ("1.234", "0.125")),
        (("1.234", "1.000.000"), ("1234", "1000000")),
        (("1,234", "1234,567"), ("1.234", "1234.567")),
    ],
)
def test_the_column_settles_the_mark(cells, meant):
    assert column(table(*cells, separator=";"), "ta") == decimals(*meant)


def test_a_neighbour_settles_the_mark():
    assert column("time;mq;ta\n2025-03-01 01:00;1,234;7,70", "mq") == decimals("1.234")


def test_a_point_in_a_tab_separated_file_is_plain():
    assert column(table("1.234", separator="\t"), "ta") == decimals("1.234")


def test_two_marks_in_one_column():
    assert (
        "t.csv:4: in `ta`, 2,5 seems to have a decimal comma" in read_table("series", table("1.5", "3.25", "2,5")).error
    )


def test_one_slip_does_not_turn_thousands_into_decimals():
    result = read_table("series", table("1,234", "5,678", "12,34"))
    assert result.record is None
    assert all("decimal_mark" in error for error in result.errors)


def test_an_empty_cell_is_not_zero():
    assert "t.csv:2: `mq` is empty; an empty cell is not zero" in read_table("series", "time,mq\n2025-03-01,\n").error


def test_pesos_are_no_quantity():
    assert "`mq` is in MWh, but ₱5 is in pesos" in read_table("series", "time,mq\n2025-03-01,₱5\n").error


@pytest.mark.parametrize(
    ("written", "meant"), [("8.25%", "0.0825"), ("100 %", "1"), ("5,374%", "0.05374"), ("0%", "0")]
)
def test_percentages(written, meant):
    assert read(f"share: {written}").sound.share == Decimal(meant)


@pytest.mark.parametrize(
    ("yaml", "cause"),
    [
        ("share: 8.25", "a bare 8.25 is ambiguous"),
        ("share: 100.01%", "must be at most 100%"),
        ("share: 8.%2", "8.%2 is not a number"),
        ("share: -1%", "must be at least 0%"),
        ("count: 0", "must be above 0"),
        ("count: 10", "must be below 10"),
        ("count: 1.5", "not a whole number"),
        ("pesos: 1,5", "decimal comma"),
    ],
)
def test_bounds_and_forms(yaml, cause):
    assert cause in read(yaml).error


def test_values_just_inside_their_bounds():
    assert [read(f"count: {text}").sound.count for text in ("1", "9.0")] == [1, 9]


def test_bounds_hold_in_a_plain_column():
    error = read_table("loads", "participant,energy_kwh\nDU1,0\nNO,-0.1\n").error
    assert "t.csv:3: `energy_kwh` is -0.1, but must be at least 0" in error
