"""Reading with a memory gives what reading afresh gives: the same records and the same messages."""

import pickle
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pytest

from calc.problems import Problems
from talaan.reading.files import InMemory
from talaan.reading.workspace.loading import read_workspace
from talaan.reading.workspace.memory import ReadMemory, pack, unpack
from tests.closings import SMALL
from tests.talaan.reading.harness import workbook

ISSUANCE, TABLE = "inputs/2025-01/issuance.yaml", "inputs/2025-01/metered.csv"
TRANSFERS = "inputs/2025-03/transactions.yaml"
BOOK = workbook(January=[["facility", "mwh"], ["WIND", 1]], February=[["facility", "mwh"], ["WIND", 2]])


def read(files, memory=None):
    problems = Problems()
    contents = {name: text.encode() if isinstance(text, str) else text for name, text in files.items() if text}
    reads = read_workspace(InMemory(contents), problems, memory=memory).reads
    return repr(reads), [str(each) for each in (*problems.errors, *problems.warnings, *problems.notices)]


def issuance(day, metered):
    return f"issued_on: {day}\nmetered: {metered}\n"


def with_setting(line):
    return {"inputs/site.yaml": f"format: 1\npublisher: Example\n{line}\n"}


EDITS = {
    "the file": ({}, {ISSUANCE: issuance("2025-02-21", "metered.csv")}),
    "its table": ({}, {TABLE: "facility,mwh\nWIND,7\n"}),
    "its table is deleted": ({}, {TABLE: None}),
    "its table is renamed in capitals": ({}, {TABLE: None, "inputs/2025-01/METERED.csv": SMALL[TABLE]}),
    "its table gets a twin": (
        {ISSUANCE: issuance("2025-02-20", "Metered.csv")},
        {"inputs/2025-01/METERED.csv": SMALL[TABLE]},
    ),
    "the roster": ({}, {"inputs/facilities.yaml": SMALL["inputs/facilities.yaml"].replace("WIND", "GALE")}),
    "a table setting": ({}, with_setting("tables: [{files: metered.csv, ignore: mwh}]")),
    "the row limit": (
        {"inputs/2025-04/transactions.yaml": SMALL[TRANSFERS].replace("-03-", "-04-").replace("id: T", "id: U")},
        with_setting("row_limit: 3"),
    ),
    "another input stops naming a sheet": (
        {
            "inputs/book.xlsx": BOOK,
            ISSUANCE: issuance("2025-02-20", "../book.xlsx#January"),
            "inputs/2025-02/issuance.yaml": issuance("2025-03-20", "../book.xlsx#February"),
        },
        {"inputs/2025-02/issuance.yaml": None},
    ),
    "a message is said again": ({TABLE: "facility,mwh,Void\nWIND,5,x\n"}, {}),
}


@pytest.mark.parametrize("packs", [True, False])
@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_never_missed(edit, packs):
    before, changes = EDITS[edit]
    first = read(SMALL | before, memory := ReadMemory(packs=packs))
    afresh = read(SMALL | before | changes)
    assert read(SMALL | before | changes, ReadMemory(memory.kept)) == afresh
    assert afresh != first if changes else afresh[1]


def test_an_unchanged_file_is_recalled():
    afresh = read(SMALL, memory := ReadMemory())
    assert read(SMALL, again := ReadMemory(memory.kept)) == afresh
    assert again.kept[ISSUANCE] is memory.kept[ISSUANCE]


def test_only_records_are_unpacked():
    with pytest.raises(pickle.UnpicklingError, match="not a record"):
        unpack(pickle.dumps(Path("inputs")))


def test_figures_by_the_hour_come_back_with_their_order_and_their_places():
    hours = {datetime(2025, 1, 1, 2): Decimal("1.50"), datetime(2025, 1, 1, 1): Decimal("-0E-3")}
    records = [hours, {}, {datetime(2025, 1, 1): None}, {"A": Decimal(1)}]
    assert repr(unpack(pack(records))) == repr(records)
