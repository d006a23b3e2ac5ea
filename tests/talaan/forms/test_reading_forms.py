"""What a user may do to a form, and what is then read or said."""

import io
import json
from collections import Counter
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.styles import Font

from calc.du.inputs import UtilityMonth
from calc.members import Members
from calc.problems import Problems
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.transactions import Transactions
from calc.roster import Roster
from talaan.publishing.forms.inputs import as_yaml, input_file, read_content, renamed
from talaan.reading.files import InMemory
from talaan.reading.forms.pages import last_heading, main_page
from talaan.reading.values.wordings import plain
from talaan.reading.workspace.layout import LAYOUT, place_by_name
from talaan.reading.workspace.loading import read_workspace
from tests.forms import HEADER, Form
from tests.support import SITE

MEMBERS = """members:
- {id: "0010", name: Example Utility, categories: [on_grid_mandated]}
- {id: TOTAL, name: Example Supplier, categories: [on_grid_mandated]}
"""
PLANTS = "facilities: [{id: SUN, name: Example Solar, owner: TOTAL, technology: solar, kind: wesm, fit: yes}]"
ALLOCATION = "inputs/2025-03/fit_allocation.yaml"
LOADS = """issued_on: 2025-06-02
generation: [{facility: SUN, mwh: 900}]
loads: [{participant: "0010", mwh: 100.5}, {participant: TOTAL, mwh: 100.5}]
fit_all: []
"""
MONTH = "inputs/2025-03/du/0010.yaml"
BILLS = """issued_on: 2025-04-08
generation:
  sources:
  - {name: Example Coal, kwh: 1000, lines: [{name: Fuel, amount: 5000}, {name: VAT, amount: 600, kind: vat}]}
  - {name: WESM, kwh: 500, lines: [{name: Energy, amount: 2000}]}
energy: {input_kwh: 1500}
restated:
- month: 2025-01
  reason: A corrected bill
  generation: {sources: [{name: WESM, kwh: 7, lines: [{name: Energy, amount: 70}]}]}
  energy: {input_kwh: 7}
- month: 2025-02
  reason: Another
  generation: {sources: [{name: WESM, kwh: 8, lines: [{name: Energy, amount: 80}]}]}
  energy: {input_kwh: 8}
"""
BASE = {"inputs/site.yaml": SITE, "inputs/members.yaml": MEMBERS, "inputs/facilities.yaml": PLANTS}


def form_of(name, text):
    place = place_by_name(name)
    content = read_content(InMemory({name: text}), place, Roster())
    return input_file(renamed(place, as_form=True), content, Roster())


def saved(book):
    target = io.BytesIO()
    book.save(target)
    return target.getvalue()


def read(files):
    problems = Problems()
    workspace = read_workspace(InMemory({name: data for name, data in (BASE | files).items() if data}), problems)
    return workspace, list(problems)


def edited(name, text, change=lambda form: None):
    form = Form(openpyxl.load_workbook(io.BytesIO(form_of(name, text))))
    change(form)
    return read({name: None, name.replace(".yaml", ".xlsx"): saved(form.book)})


def loads_after(change):
    workspace, problems = edited(ALLOCATION, LOADS, change)
    rows = [(row.participant, row.mwh) for file in workspace.all(FitAllocation) for row in file.loads]
    return rows, [(each.severity, each.code, each.at.partition("#")[2]) for each in problems]


BOTH = [("0010", Decimal("100.5")), ("TOTAL", Decimal("100.5"))]


@pytest.mark.parametrize("kind", LAYOUT.values())
def test_no_two_sheets_or_headings_of_a_form_are_alike(kind):
    pages = list(main_page(kind).with_descendants())
    assert len({plain(page.name) for page in pages}) == len(pages)
    for page in pages:
        names = Counter(
            spelling for entry in page.entries for spelling in (*entry.spellings, plain(last_heading(entry)))
        )
        names.update(plain(owner.link_heading) for owner in page.owners)
        assert max(names.values()) == 1, page.name
        assert all(entry.help for entry in page.entries), page.name


def test_lists_within_lists_come_back_as_they_were():
    workspace, problems = edited(MONTH, BILLS)
    assert problems == []
    assert workspace.all(UtilityMonth) == read({MONTH: BILLS})[0].all(UtilityMonth)
    [month] = workspace.all(UtilityMonth)
    assert [each.generation.sources[0].lines[0].amount for each in month.restated] == [70, 80]
    assert month.generation.sources[1].lines[0].at == "inputs/2025-03/du/0010.xlsx#Generation sources lines:7"


def test_a_line_of_an_unknown_supplier_is_an_error():
    _, [problem] = edited(
        MONTH, BILLS, lambda form: form.put("Generation sources lines", 3, {"For sources: name": "WSEM"})
    )
    assert str(problem) == (
        "inputs/2025-03/du/0010.xlsx#Generation sources lines:7: "
        "the sheet Generation sources has no row for WSEM; did you mean WESM?"
    )


@pytest.mark.parametrize("figure", ["0.1234567890123456789", "123456789012345.678", "0.00000000000001", "1234.567891"])
def test_no_digit_is_lost(figure):
    workspace, _ = edited(ALLOCATION, LOADS.replace("900", figure))
    assert workspace.all(FitAllocation)[0].generation[0].mwh == Decimal(figure)


@pytest.mark.parametrize("name", ["=1+1", "null", "A, B; C: #2", '"Quoted" [x]', "_x000D_", "Niño\nLine 2", "0010"])
def test_any_text_goes_there_and_back(name):
    members = f"members: [{{id: TOTAL, name: X, address: {json.dumps(name)}}}]"
    form = form_of("inputs/members.yaml", members)
    _, again = as_yaml(InMemory({"inputs/members.xlsx": form}), place_by_name("inputs/members.xlsx"))
    for files in ({"inputs/members.yaml": None, "inputs/members.xlsx": form}, {"inputs/members.yaml": again}):
        assert read(files)[0].all(Members)[0].members[0].address == name


def test_rows_and_tables_keep_their_order():
    def transfer(number):
        return f"{{id: T{number}, date: 2025-03-03, seller: TOTAL, buyer: '0010', recs: 1, price: 2}}"

    name, table = "inputs/2025-03/transactions.yaml", "id,date,seller,buyer,recs,price\nT2,2025-03-03,TOTAL,0010,1,2\n"
    form = form_of(name, f"transfers: [{transfer(1)}, 'a, b.csv', {transfer(3)}]")
    workspace, _ = read({"inputs/2025-03/transactions.xlsx": form, "inputs/2025-03/a, b.csv": table})
    assert [row.id for row in workspace.all(Transactions)[0].transfers] == ["T1", "T2", "T3"]


def test_a_users_own_columns_totals_and_sheets_do_no_harm():
    def change(form):
        sheet = form.book["Loads"]
        sheet.insert_cols(2)
        sheet.insert_rows(1, 2)
        for row, cell in enumerate(["My check (PHP)", 12.5, "=1/0"], HEADER + 2):
            sheet.cell(row, 2, cell)
        sheet.append(["Sum", None, 201])
        sheet.append([None, None, 201])
        form.book.create_sheet("Scratch", 0).append(["participant", "mwh"])
        form.book["Main"].append(["My working", 42])

    assert loads_after(change) == (BOTH, [])


def test_a_note_under_the_rows_is_skipped_with_a_notice():
    note = loads_after(lambda form: form.put("Loads", 3, {"Participant": "Checked against the bill"}))
    assert note == (BOTH, [("notice", "lines-not-read", "Loads:7")])


@pytest.mark.parametrize(
    ("row", "cells", "code"),
    [
        (2, {"Energy (MWh)": None}, "empty-value"),
        (2, {"Participant": None, "Energy (MWh)": 7}, "empty-value"),
        (2, {"Energy (MWh)": "=B5*2"}, "cell-has-no-value"),
        (2, {"Energy (MWh)": "#REF!"}, "cell-has-no-value"),
        (2, {"Participant": "TOTLA"}, "unknown-id"),
        (3, {"Participant": "Grand total", "Energy (MWh)": 300}, "form-total-differs"),
        (3, {"Participant": "0010"}, "empty-value"),
    ],
)
def test_an_error_names_its_sheet_and_row(row, cells, code):
    assert loads_after(lambda form: form.put("Loads", row, cells)) == ([], [("error", code, f"Loads:{HEADER + row}")])


def test_an_id_that_became_a_number_is_still_known():
    assert loads_after(lambda form: form.put("Loads", 1, {"Participant": 10})) == (BOTH, [])


def test_a_heading_with_another_unit_is_refused():
    rows, problems = loads_after(lambda form: form.put("Loads", 0, {"Energy (MWh)": "Energy (kWh)"}))
    assert (rows, problems[0]) == ([], ("error", "form-heading-changed", "Loads:4"))


def test_a_renamed_sheet_is_read_and_a_copy_is_questioned():
    assert loads_after(lambda form: setattr(form.book["Loads"], "title", "March")) == (BOTH, [])
    copied = loads_after(lambda form: form.book.copy_worksheet(form.book["Loads"]))
    assert copied == (BOTH, [("warning", "sheet-not-read", "Loads Copy:5")])


def retitled(name):
    def change(form):
        form.book[name]["A1"] = "March's figures"
        form.book[name].title = "March"

    return change


def test_a_sheet_with_another_name_and_title_is_known_by_its_headings():
    assert loads_after(retitled("Loads")) == (BOTH, [])


def test_such_a_sheet_is_questioned_if_it_could_be_either_of_two_lists():
    _, problems = edited(MONTH, BILLS, retitled("Generation sources lines"))
    assert [each.at.partition("#")[2] for each in problems if each.code == "sheet-not-read"] == ["March:5"]


def test_an_old_copy_under_nearly_the_same_name_does_not_replace_its_sheet():
    def change(form):
        copy = form.book.copy_worksheet(form.book["Loads"])
        copy.title, copy["B5"] = "_Loads", 7

    assert loads_after(change) == (BOTH, [("warning", "sheet-not-read", "_Loads:5")])


def test_a_copy_of_the_main_sheet_is_questioned_if_it_says_otherwise():
    def change(form):
        form.book.copy_worksheet(form.book["Main"])
        form.item("Issued on").value = date(2025, 6, 3)

    assert loads_after(lambda form: form.book.copy_worksheet(form.book["Main"])) == (BOTH, [])
    assert loads_after(change) == (BOTH, [("warning", "sheet-not-read", "Main Copy:4")])


def test_a_hidden_sheets_rows_are_counted_with_a_warning():
    hidden = loads_after(lambda form: setattr(form.book["Loads"], "sheet_state", "hidden"))
    assert hidden == (BOTH, [("warning", "marked-row-counted", "Loads:5")])


def test_a_value_whose_label_was_cleared_is_not_dropped():
    def change(form):
        form.item("As of").offset(column=-1).value = None

    _, [problem] = edited("inputs/site.yaml", "{format: 1, publisher: P, as_of: 2025-06-01}", change)
    assert problem.cause == "the heading As of has been changed to nothing"


def test_one_row_whose_headings_were_deleted_is_not_dropped():
    members = MEMBERS + "non_members: [{id: MILL, name: Example Mill}]"
    _, problems = edited("inputs/members.yaml", members, lambda form: form.book["Non members"].delete_rows(1, HEADER))
    assert [each.code for each in problems] == ["form-heading-changed"]


def test_a_supplier_called_total_is_not_taken_for_one_because_a_zero_adds_up():
    sources = "[{name: Coal, kwh: 9, cost: 50, discount: 0}, {name: Total Power Corp., kwh: 5, cost: 20, discount: 0}]"
    workspace, _ = edited(
        MONTH, f"issued_on: 2025-04-08\ngeneration: {{sources: {sources}}}\nenergy: {{input_kwh: 14}}"
    )
    assert [row.cost for row in workspace.all(UtilityMonth)[0].generation.sources] == [50, 20]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda sheet: setattr(sheet.row_dimensions[6], "hidden", True), "marked-row-counted"),
        (lambda sheet: setattr(sheet["B6"], "font", Font(strike=True)), "marked-row-counted"),
        (lambda sheet: sheet.cell(6, 5, "VOID"), "marked-row-counted"),
        (lambda sheet: setattr(sheet["B6"], "number_format", "0.0,"), "format-changes-figure"),
        (lambda sheet: sheet.cell(6, 5, "kWh"), "form-figure-not-read"),
    ],
)
def test_what_looks_otherwise_than_it_is_read_is_questioned(change, code):
    assert loads_after(lambda form: change(form.book["Loads"])) == (BOTH, [("warning", code, "Loads:6")])


def test_a_proposed_line_of_yaml_may_be_pasted():
    line = "- {files: a.csv, columns: [{header: Output, key: mwh}]}"
    workspace, _ = edited("inputs/site.yaml", SITE, lambda form: form.put("Tables", 1, {"Files": line}))
    [column] = workspace.settings.tables[0].columns
    assert (column.header, column.key, column.at) == ("Output", "mwh", "inputs/site.xlsx#Tables:5")


def test_the_main_sheet_takes_a_true_date():
    workspace, _ = edited(ALLOCATION, LOADS, lambda form: setattr(form.item("Issued on"), "value", date(2025, 6, 3)))
    assert workspace.all(FitAllocation)[0].issued_on == date(2025, 6, 3)


@pytest.mark.parametrize(
    ("cell", "value", "code"),
    [("B1", 2, "newer-workspace-format"), ("A1", "du", "wrong-form"), ("B1", None, "not-a-form")],
)
def test_another_form_or_a_newer_one_is_refused(cell, value, code):
    _, [problem] = edited(ALLOCATION, LOADS, lambda form: setattr(form.book["talaan-form"][cell], "value", value))
    assert (problem.severity, problem.code) == ("error", code)


def test_yaml_and_a_form_of_one_name_is_an_error():
    workspace, [problem] = read({"inputs/members.xlsx": form_of("inputs/members.yaml", MEMBERS)})
    assert str(workspace.own_names.problem(problem)).startswith(
        "inputs/members.yaml:1: this is a second inputs/members.xlsx"
    )


def table(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


def test_a_table_that_has_an_inputs_name_is_still_a_table():
    members = table(["id", "name"], ["TOTAL", "Example Supplier"])
    workspace, problems = read({"inputs/members.yaml": "members: members.xlsx", "inputs/members.xlsx": members})
    assert (list(workspace.roster.members), problems) == (["TOTAL"], [])


def test_a_workbook_of_ones_own_or_a_damaged_form_is_not_passed_over():
    _, [own] = read({"inputs/2025-03/du/TOTAL.xlsx": table(["Supplier", "kWh"])})
    assert own.code == "workbook-not-a-form"
    assert "`talaan new 2025-03 --xlsx`" in own.remedy
    _, [damaged] = read({"inputs/2025-03/fit_allocation.xlsx": form_of(ALLOCATION, LOADS)[:-200]})
    assert (damaged.severity, damaged.code) == ("warning", "workbook-not-a-form")
    _, [stray] = read({"inputs/2025-03/du/bills.xlsx": table(["Supplier", "kWh"])})
    assert (stray.severity, stray.code) == ("notice", "unread-file")


def test_a_form_under_another_name_is_told_its_place():
    _, [problem] = read({"inputs/2025-03/March loads.xlsx": form_of(ALLOCATION, LOADS)})
    assert problem.remedy.endswith("as inputs/PERIOD/fit_allocation.xlsx")
