import csv
import hashlib
import io
import shutil
import zipfile
from datetime import datetime

import bagit
import openpyxl
import pytest

from calc.problems import Problems, RefusedError
from talaan.calculation.running import calculate
from talaan.publishing.fit_soa import KIND, explain
from talaan.publishing.fit_soa.table import TABLE
from talaan.reading.files import Folder
from talaan.reading.workspace.loading import read_workspace
from tests import soa
from tests.support import calculated, contents, pdf_text, recalculated, talaan, write
from tests.talaan.reading.harness import workbook

HOSTILE = '=HYPERLINK("x") <script>{{ 7*7 }}'
SETTLEMENT = f"{soa.FOLDER}/settlement.csv"
FULL = soa.OVERDUE | {
    "overdue": [
        *soa.OVERDUE["overdue"],
        {"period": "2024-11", "amount": 730000, "due_on": "2025-02-04", "tbill_rate": "2%", "paid_on": "2025-02-09"},
        {"period": "2024-10", "amount": 50, "due_on": "2025-01-04", "tbill_rate": "2%", "interest_waived": True},
    ],
    "market_fee_withheld": True,
    "other_adjustments": [{"name": HOSTILE, "amount": "0.25"}],
    "replaces": HOSTILE,
    "prepared_by": {"name": "The Accountant", "position": "Finance"},
    "attachments": [{"kind": kind, "file": "bill.txt"} for kind in ("wesm_bill", "tbill_rate")],
}
FULL_TOTAL = 7438650 - 9000 + 0.25 + (365000 + 1000 + 500 + 50)


@pytest.fixture(autouse=True)
def outside_any_workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def document_of(root):
    problems = Problems()
    results = calculate(read_workspace(Folder(root), problems), problems)
    assert not problems.errors
    return next(iter(KIND.documents(results)))


def packed(tmp_path, files=None, **changes):
    """The unzipped packet, with a stand-in for its PDF."""
    document = document_of(write(tmp_path / "workspace", soa.workspace(files, **changes)))
    zipfile.ZipFile(io.BytesIO(document.packet(b"%PDF", document.workbook()))).extractall(tmp_path / "packet")
    return next((tmp_path / "packet").iterdir())


def everything_in(bag):
    parts = []
    for name, content in contents(bag).items():
        inner = zipfile.ZipFile(io.BytesIO(content)) if name.endswith(".xlsx") else None
        parts += [name.encode(), *(map(inner.read, inner.namelist()) if inner else [content])]
    return b"\n".join(parts).decode("utf-8", "replace")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("built"), soa.workspace(**FULL))
    assert talaan("build", "--workspace", root).status == 0
    shutil.unpack_archive(root / "out/private/members/DEV/WIND-fit-soa-2025-02-r2.zip", root / "unzipped")
    return root


def test_the_statement_follows_the_form(built):
    text = " ".join(pdf_text(built / "out/private/members/DEV/WIND-fit-soa-2025-02-r2.pdf").split())
    for expected in (
        "Dev Corp. 1 Quiet Road",
        "Señora Wind",
        "15 March 2025",
        "A. Overdue Amount and Interest 366,550.00",
        "B. Current Amount Due 7,440,000.00",
        "3. FIT Differential (1 − 2), ₱ 5,220,000.00",
        "i. Market Fees, ₱ (9,000.00)",
        f"D. Total Amount Due (A + B + C) {FULL_TOTAL:,.2f}",
        "Prepared by The Accountant, Finance",
        "Classified by hour",
        "742 under Sales and 2 under Purchases",
        "26 Jan 2025 20.4000 (1,200.00) 59,400.00",
        "2024-11 730,000.00 4 Feb 2025 9 Feb 2025 5 2.00% 0.00 500.00",
        f"Reason: {HOSTILE}",
    ):
        assert expected in text


def test_the_packet_is_a_valid_bag_with_its_sources_as_received(built):
    bag = built / "unzipped/WIND-fit-soa-2025-02-r2"
    bagit.Bag(str(bag)).validate()
    assert contents(bag / "data/workspace" / soa.FOLDER) == contents(built / soa.FOLDER)
    assert "<script>" not in (bag / "data/index.html").read_text(encoding="utf-8")
    assert not any(word in everything_in(bag).casefold() for word in ("solar", "rival", "another plant", "9.68"))


def test_the_packet_s_own_workspace_gives_the_same_table(built):
    inner = built / "unzipped/WIND-fit-soa-2025-02-r2/data/workspace"
    assert talaan("build", "--workspace", inner, "--no-pdf", "--out", built / "again").status == 0
    table = "private/results/fit_soa.csv"
    assert (built / "again" / table).read_bytes() == (built / "out" / table).read_bytes()


def test_the_workbook_recalculates_to_its_stored_values_and_follows_an_edit(built, tmp_path):
    path = built / "unzipped/WIND-fit-soa-2025-02-r2/data/WIND-fit-soa-2025-02-r2.xlsx"
    stored, fresh = openpyxl.load_workbook(path, data_only=True), recalculated(path)
    for sheet in stored:
        for row, fresh_row in zip(sheet.values, fresh[sheet.title].values, strict=True):
            for value, again in zip(row, fresh_row, strict=False):
                assert again == pytest.approx(value) if isinstance(value, float) else (again or "") == (value or "")
    assert list(fresh["Statement"].values)[-1][1] == pytest.approx(FULL_TOTAL, abs=0.001)
    assert fresh["Settlement"].max_row == 1 + 744
    edited = openpyxl.load_workbook(path)
    assert [cell.data_type for cell in edited["Part C"]["A"] if HOSTILE in str(cell.value)] == ["s"]
    edited["Settlement"]["C6"] = -1  # a sale of 3,000 becomes a purchase
    edited.save(tmp_path / "edited.xlsx")
    assert list(recalculated(tmp_path / "edited.xlsx")["Statement"].values)[-1][1] == pytest.approx(
        FULL_TOTAL + 3000, abs=0.001
    )


def test_the_workbook_of_a_plant_outside_the_wesm(tmp_path):
    files = {f"{soa.FOLDER}/meter.csv": soa.meter_csv("M1", "M2")}
    bag = packed(tmp_path, files, **soa.OUTSIDE, acrr_paid_to="developer", meter_prevails="Letter")
    assert list(recalculated(next(bag.glob("data/*.xlsx")))["Statement"].values)[-1][1] == 1488000 * (10 - 5.5)


def test_a_shared_export_goes_in_as_a_labelled_extract(tmp_path):
    export = soa.settlement_csv("R1", "SECRET").replace(",", ";").replace(".", ",").replace(";ta", ";Betrag")
    original = f"Señora and SECRET\n{export}".encode("cp850")
    files = {
        SETTLEMENT: original,
        "inputs/facilities.yaml": soa.facilities(wind="resources: [R1]"),
        "inputs/site.yaml": """
            format: 1
            publisher: SECRET Holdings
            tables: [{files: [SECRET.csv, settle*], encoding: cp850, columns: [{header: Betrag, key: ta}]}]
        """,
    }
    bag = packed(
        tmp_path, files, attachments=[*soa.KEYS["attachments"], {"kind": "settlement", "file": "settlement.csv"}]
    )
    assert "SECRET" not in everything_in(bag)
    for name in (f"data/workspace/{SETTLEMENT}", "data/index.html", "bag-info.txt"):
        assert hashlib.sha256(original).hexdigest() in (bag / name).read_text(encoding="utf-8")
    assert talaan("review", bag).status == 0


OWN = soa.settlement_csv()
WITH_ANOTHER_S = {
    "table": OWN + "\nPlant: SOLAR\nday,energy,amount\nMonday,7654321,1\n",
    "columns": OWN.replace("\n", ",7654321\n").replace("7654321", "Solar energy", 1),
    "note": OWN + "\nNote: SOLAR sold 7654321\n",
}


@pytest.mark.parametrize("part", WITH_ANOTHER_S)
def test_another_plant_s_table_columns_or_note_stay_out(tmp_path, part):
    bag = packed(tmp_path, {SETTLEMENT: WITH_ANOTHER_S[part]})
    assert "7654321" not in everything_in(bag)
    assert talaan("review", bag).status == 0


def test_a_second_table_that_names_no_other_plant_goes_in_as_received(tmp_path):
    export = OWN + "\nPlant: WIND\nday,energy,amount\nMonday,7654321,1\n"
    assert (packed(tmp_path, {SETTLEMENT: export}) / "data/workspace" / SETTLEMENT).read_bytes() == export.encode()


def test_a_unit_in_a_number_format_goes_into_the_extract(tmp_path):
    rows = [line.split(",") for line in soa.settlement_csv("R1", "SECRET").splitlines()]
    book = workbook(A=[rows[0], *([*row[:2], (float(row[2]) * 1000, '#,##0 "kWh"'), row[3]] for row in rows[1:])])
    files = {f"{soa.FOLDER}/book.xlsx": book, "inputs/facilities.yaml": soa.facilities(wind="resources: [R1]")}
    assert talaan("review", packed(tmp_path, files, settlement="book.xlsx")).status == 0


def test_an_empty_attachment_is_a_finding(tmp_path):
    said = talaan("review", packed(tmp_path, {f"{soa.FOLDER}/bill.txt": b""})).out
    assert "Empty file: bill.txt" in said
    assert "so also: This attachment is missing, and item 1 needs it: WESM Bill" in said


def book_of(**sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        header, *rows = csv.reader(io.StringIO(text))
        sheet.append(header)
        for resource, time, mq, ta in rows:
            sheet.append([resource, datetime.fromisoformat(time), float(mq), float(ta)])
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("other", [{}, {"SECRET": soa.settlement_csv("SECRET")}])
def test_a_workbook_is_an_extract_only_if_it_has_other_filled_sheets(tmp_path, other):
    name, book = f"{soa.FOLDER}/book.xlsx", book_of(Wind=soa.settlement_csv(), **other)
    bag = packed(tmp_path, {name: book}, settlement="BOOK.xlsx#Wind")
    assert "SECRET" not in everything_in(bag)
    assert ((bag / "data/workspace" / name).read_bytes() == book) == (not other)
    assert talaan("review", bag).status == 0


def test_a_source_that_changes_during_the_build_stops_it(tmp_path):
    document = document_of(write(tmp_path, soa.workspace()))
    write(tmp_path, {f"{soa.FOLDER}/bill.txt": "Another bill."})
    with pytest.raises(RefusedError, match="changed during the build"):
        document.workbook()


def test_a_moved_workspace_keeps_its_packet_and_an_edited_attachment_remakes_it(built, tmp_path):
    moved = shutil.copytree(built, tmp_path / "moved")
    assert "0 made" in talaan("build", "--workspace", moved).out
    write(moved, {f"{soa.FOLDER}/bill.txt": "Another bill."})
    assert "1 made" in talaan("build", "--workspace", moved).out


def test_the_table_keeps_the_latest_statement_even_over_a_closed_one():
    closed = TABLE.text(calculated(soa.workspace()).ledger)
    text = TABLE.text(calculated(soa.workspace(replaces="Returned", fit_rate="9.00005")).ledger, [closed])
    [row] = csv.DictReader(io.StringIO(text))
    assert (row["revision"], row["fit_rate"], row["generation_kwh"]) == ("2", "9.00005", "744000.000")


def test_explain_gives_the_clause_and_the_line_behind_each_figure():
    results = calculated(soa.workspace(**FULL))
    sections = explain(results, "WIND", "2025-02")
    lines = {line.figure.shown: line for section in sections for line in section.steps}
    assert (lines["2,219,400.00"].clause, lines["2,219,400.00"].source) == ("FIT SOA item 4", f"{SETTLEMENT}:2-745")
    assert lines["10.0000"].source == "inputs/facilities.yaml:5"
    [late] = (line for line in sections[-1].steps if line.label == "2024-11")
    assert [cell.shown for cell in late.cells] == [
        "730,000.00",
        "4 Feb 2025",
        "9 Feb 2025",
        "5",
        "2.00%",
        "0.00",
        "500.00",
    ]
    assert explain(results, "DEV", "2025-02") == sections
    assert not any(explain(results, *asked) for asked in (("SOLAR", "2025-02"), ("WIND", "2025-03"), ("WIND", "2025")))
