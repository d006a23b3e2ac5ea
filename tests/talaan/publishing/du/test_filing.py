"""The pack of supporting documents, the consolidated list, and the Commission's template."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

from calc.du.triennial import TriennialSchedule
from talaan.publishing.du import KINDS, check
from talaan.publishing.du.checklist import consolidated_list
from talaan.workings.text import as_text
from tests.calc.du.utility import files, full
from tests.support import calculated, recalculated

RATE_REPORT, _, _, FILLED, _ = KINDS
DOCUMENTS = [
    {"item": "invoice", "for": "plant", "file": "invoice.txt"},
    {"item": "consumer_bill", "for": "homes", "file": ["a.txt", "b.txt", "c.txt"]},
    {"item": "consumer_bill", "for": "shops", "file": "d.txt"},
]


def with_documents():
    scans = {f"inputs/2025-12/du/{name}.txt": f"A scan of {name}" for name in ("invoice", *"abcd")}
    return calculated(files(full(), full(documents=DOCUMENTS), first="2025-11") | scans)


def test_the_pack_holds_the_documents_and_names_what_is_missing():
    plain, packed = RATE_REPORT.documents(with_documents())
    assert plain.packet is None
    pack = zipfile.ZipFile(io.BytesIO(packed.packet(b"the report", b"its workbook")))
    assert pack.read("3.1-i-invoice-plant/invoice.txt") == b"A scan of invoice"
    assert pack.read("COOP-rate-report-2025-12.pdf") == b"the report"
    contents = pack.read("CONTENTS.txt").decode()
    assert "[x] Invoice or transaction summary: Plant (3.1 i)" in contents
    assert "Three actual consumer bills: homes and shops (3.1 v). MISSING for shops" in contents
    assert "proof of payment: Plant (3.1 iv). MISSING" in contents


def test_the_consolidated_list_comes_from_the_packs():
    (schedule,) = with_documents().ledger.open(TriennialSchedule)
    found = " ".join(line for working in consolidated_list(schedule) for line in as_text(working))
    assert "a.txt, b.txt, c.txt" in found
    assert "Not in the pack: Official receipt or other proof of payment: Plant;" in found
    assert "No documents are on record for January 2023 to November 2025." in found


def template():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet, money = book.add_worksheet("Gen Rate"), book.add_format({"num_format": "#,##0.00", "bold": True})
        sheet.write("B2", "old text", money)
        sheet.write_blank("B6", None, book.add_format({"num_format": "d mmm yyyy"}))
        sheet.set_column("C:C", 20, money)
        sheet.merge_range("D1:E2", "Title")
        book.add_worksheet("Summary").write_formula("A1", "='Gen Rate'!B2/'Gen Rate'!C4", None, 999)
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "='Gen Rate'!$B$2:$B$3"})
        sheet.insert_chart("G2", chart)
        sheet.insert_textbox("G20", "For the Commission's use")
    return content.getvalue()


def mapped(cells, content=None):
    tariffs = {
        "template": {
            "file": "template/urr.xlsx",
            "cells": [{"cell": cell, "figure": name} for cell, name in cells.items()],
        }
    }
    return calculated(files(full(), tariffs=tariffs) | {"inputs/tariffs/template/urr.xlsx": content or template()})


def test_a_filled_template_keeps_its_formulas_its_formats_and_all_else(tmp_path):
    cells = {
        "B2": "source.plant.cost",
        "C4": "energy.generation_kwh",
        "A2": "rate.transmission.homes",
        "B6": "issued_on",
        "D1": "utility",
    }
    found = mapped({f"'gen rate'!{cell}": name for cell, name in cells.items()})
    assert list(check(found)) == []
    path = tmp_path / "filled.xlsx"
    path.write_bytes(next(FILLED.documents(found)).workbook())
    sheet = openpyxl.load_workbook(path)["Gen Rate"]
    assert [sheet[cell].value for cell in cells] == [
        5_000_000,
        1_000_000,
        0.9,
        datetime(2025, 2, 5),
        "Example Cooperative",
    ]
    assert {(sheet[cell].number_format, sheet[cell].font.bold) for cell in ("B2", "C4")} == {("#,##0.00", True)}
    assert openpyxl.load_workbook(path, data_only=True)["Summary"]["A1"].value is None  # not the old 999
    assert recalculated(path)["Summary"]["A1"].value == 5
    old, new = zipfile.ZipFile(io.BytesIO(template())), zipfile.ZipFile(path)
    assert all(
        new.read(name) == old.read(name)
        for name in ("xl/charts/chart1.xml", "xl/drawings/drawing1.xml", "xl/styles.xml")
    )


def test_a_template_with_excel_s_extensions_is_filled():
    """A data bar, a sparkline or a list from another sheet has an `f` of its own, and a button has a `col`."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.add_worksheet("Rates").add_sparkline("D1", {"range": "A1:C1"})
    button = '<controls><xdr:col xmlns:xdr="urn:drawing">3</xdr:col></controls><extLst>'
    changed = io.BytesIO()
    with zipfile.ZipFile(content) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<extLst>", button.encode()))
    found = mapped({"Rates!A1": "rate.generation"}, changed.getvalue())
    assert list(check(found)) == []
    sheet = zipfile.ZipFile(io.BytesIO(next(FILLED.documents(found)).workbook())).read("xl/worksheets/sheet1.xml")
    assert b'<c r="A1"><v>5.0000</v></c>' in sheet
    assert b"<xm:f>Rates!A1:C1</xm:f>" in sheet


@pytest.mark.parametrize(
    ("cell", "figure", "content", "said"),
    [
        ("Summary!A1", "rate.generation", None, "has a formula"),
        ("Gen Rate!E2", "rate.generation", None, "within merged cells"),
        ("Sumary!B1", "rate.generation", None, "did you mean Summary?"),
        ("Summary!B1", "rate.generaton", None, "did you mean rate.generation?"),
        ("Summary!B1", "rate.generation", b"not a workbook", "not an XLSX file"),
    ],
)
def test_what_cannot_be_filled_is_named(cell, figure, content, said):
    (found,) = check(mapped({cell: figure}, content))
    assert found.file == "inputs/tariffs/COOP.yaml"
    assert said in str(found)
