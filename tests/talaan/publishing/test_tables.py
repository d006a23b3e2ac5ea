"""A table's file is the same however its rows were divided among closings."""

import pytest

from talaan.publishing.tables import Filled, Table, csv_text

TABLE = Table("things", ("name", "note", "serials"), ("name",), rows=lambda ledger: ())
PLAIN = [["B", "", "1"], ["A", 'says "x", twice', "2"], ["B", "later", "3"]]
CLOSINGS = {
    "plain": [PLAIN, [], PLAIN],
    "a cell that runs on in one closing": [PLAIN, [["A", "", "12345 " * 12_000]], [["C", "", "7 " * 20_000]]],
    "two columns that run on": [[["A", "x " * 20_000, ""]], [["A", "", "y " * 20_000]]],
    "a cell of two lines": [PLAIN, [["A", "one\ntwo", ""]]],
}


def in_one_go(rows):
    return csv_text(TABLE.columns, sorted(rows, key=lambda row: row[0]))


@pytest.mark.parametrize("name", CLOSINGS)
def test_closed_rows_and_open_ones_make_one_file(name):
    closed = [csv_text(TABLE.columns, rows) for rows in CLOSINGS[name]]
    everything = [row for rows in (*CLOSINGS[name], PLAIN) for row in rows]
    assert Filled(TABLE, closed, PLAIN).csv() == in_one_go(everything)


@pytest.mark.parametrize(
    ("copy", "row"),
    [("name,serials\nA,9\n", ["A", "", "9"]), (f"name,note,serials\nA,,{'9 ' * 20_000}\n", ["A", "", "9 " * 20_000])],
    ids=["a column less", "a cell too long for Excel"],
)
def test_an_earlier_release_s_copy_is_written_as_today(copy, row):
    assert Filled(TABLE, [copy], PLAIN).csv() == in_one_go([row, *PLAIN])


def test_the_latest_rows_are_those_of_whole_closings():
    closed = [csv_text(TABLE.columns, [[name, "", ""]]) for name in "XYZ"]
    rows = Filled(TABLE, closed, [["A", "", ""]]).latest(2 * len(closed[0]) + 1).rows()
    assert [row["name"] for row in rows] == ["A", "Y", "Z"]


def test_rows_of_several_closings_are_sorted_by_one_column_and_then_the_next():
    table = Table("things", TABLE.columns, ("name", "note"), rows=lambda ledger: ())
    closings = [[["A", "z", "1"], ["A B", "a", "2"]], [["A", "", "3"], ["A", "z", "4"], ["Añ", "a", "5"]]]
    closed = [csv_text(table.columns, rows) for rows in closings]
    lines = Filled(table, closed, [["A B", "", "6"], ["A", "b", "7"]]).csv().splitlines()
    assert [line[-1] for line in lines[1:]] == list("3714625")
