"""`new` and `convert`, with open books and closed ones."""

import shutil
from datetime import date

import openpyxl
import pytest
import yaml

from talaan.operations import convert
from talaan.operations.loading import calculate_workspace
from talaan.publishing.kinds import TABLES
from tests.closings import DAYS, SMALL, close_figures, edit
from tests.forms import editing, opened
from tests.support import ROOT, contents, talaan, write

ADJUSTED = """
    issued_on: 2025-04-20
    metered: [{facility: WIND, mwh: 300}]
    contracts: [{facility: WIND, buyer: DU1, mwh: 60}]
    adjustments: [{facility: WIND, recipient: DU1, mechanism: psa, mwh: 1, reason: A correction}]
"""


@pytest.fixture
def root(tmp_path):
    return write(tmp_path / "books", SMALL | {"inputs/2025-03/issuance.yaml": ADJUSTED})


def run(root, *args):
    outcome = talaan(*args, "--workspace", root)
    assert outcome.status == 0, outcome.err
    return outcome


def problems(root, severity):
    return [each for each in calculate_workspace(root).problems if each.severity == severity]


def test_new_keeps_the_standing_rows_alone_and_never_overwrites(root):
    run(root, "new", "2025-04")
    assert yaml.safe_load((root / "inputs/2025-04/issuance.yaml").read_bytes()) == {
        "issued_on": None,
        "metered": [{"facility": "WIND", "mwh": None}],
        "contracts": [{"facility": "WIND", "buyer": "DU1", "mwh": None}],
    }
    edit(root / "inputs/2025-04/issuance.yaml", "WIND, mwh: }", "WIND, mwh: 5}")
    before = contents(root)
    assert "Wrote" not in run(root, "new", "2025-04", "--xlsx").out
    assert contents(root) == before


@pytest.mark.parametrize("flags", [[], ["--xlsx"]])
def test_an_unfilled_form_is_still_due_and_is_not_frozen(root, flags):
    before = calculate_workspace(root)
    run(root, "new", "2025-04", *flags)
    after = calculate_workspace(root)
    assert [each.code for each in after.problems if each not in before.problems] == ["not-yet-given"]
    assert after.as_of == before.as_of
    due = [each for each in after.deadlines(date(2025, 6, 1)) if "2025-04/issuance" in each.action]
    assert [each.done_on for each in due] == [None]
    close_figures(root, "2025-04-25")
    if flags:
        with editing(root / "inputs/2025-04/issuance.xlsx") as form:
            form.fill_from_last_period()
            form.item("Issued on").value = date(2025, 5, 20)
    else:
        write(root, {"inputs/2025-04/issuance.yaml": ADJUSTED.replace("04-20", "05-20")})
    assert (problems(root, "error"), calculate_workspace(root).as_of) == ([], date(2025, 5, 20))


@pytest.mark.parametrize(
    ("old", "new"),
    [("issued_on: ", "issued_on: 2025-05-20 "), ("WIND, mwh: }", "WIND, mwh: 5}"), ("WIND, mwh: }", "WIND, mhw: 5}")],
)
def test_half_filled_yaml_is_an_error(root, old, new):
    run(root, "new", "2025-04")
    edit(root / "inputs/2025-04/issuance.yaml", old, new)
    assert {each.at.file for each in problems(root, "error")} == {"inputs/2025-04/issuance.yaml"}


def test_a_half_filled_form_is_an_error_at_each_empty_cell(root):
    run(root, "new", "2025-04", "--xlsx")
    with editing(root / "inputs/2025-04/issuance.xlsx") as form:
        assert form.cell("Metered", 1, "Last period: Energy (MWh)").value == 300
        form.put("Metered", 1, {"Energy (MWh)": 0})
    assert [each.at.partition("#")[2] for each in problems(root, "error")] == ["Contracts:5", "Main:5"]


def test_a_form_offers_this_workspaces_ids_and_checks_what_is_typed(root):
    run(root, "new", "2025-04", "--xlsx")
    form = opened(root / "inputs/2025-04/transactions.xlsx")
    sheet = form.book["Transfers"]

    def rule(heading):
        return next(
            each
            for each in sheet.data_validations.dataValidation
            if form.cell("Transfers", 1, heading).coordinate in each
        )

    name, _, cells = rule("Seller").formula1.partition("!")
    assert [cell.value for (cell,) in form.book[name.strip("'")][cells]] == ["DU1", "GEN"]
    assert (rule("Date").type, sheet.freeze_panes, sheet.column_dimensions["A"].number_format) == ("date", "B5", "@")
    assert ">0" in rule("RECs").formula1


def test_new_follows_closed_files_that_were_deleted(root):
    close_figures(root, DAYS[2])
    shutil.rmtree(root / "inputs/2025-03")
    assert "Wrote" not in run(root, "new", "2025-03").out
    run(root, "new", "2025-04")
    assert (
        "{facility: WIND, buyer: DU1, mwh: }  # last period: 60" in (root / "inputs/2025-04/issuance.yaml").read_text()
    )


def test_new_does_not_pass_over_a_last_period_that_cannot_be_read(root):
    edit(root / "inputs/2025-03/issuance.yaml", "mwh: 300}]", "mwh: 300]")
    outcome = talaan("new", "2025-04", "--workspace", root)
    assert (outcome.status, "inputs/2025-03/issuance.yaml:" in outcome.err) == (1, True)
    assert not (root / "inputs/2025-04").exists()


def test_new_leaves_transactions_to_the_running_log(root):
    (root / "inputs/2025-03/transactions.yaml").rename(root / "inputs/transactions.yaml")
    run(root, "new", "2025-04")
    assert [path.name for path in (root / "inputs/2025-04").iterdir()] == ["issuance.yaml"]


def test_new_does_not_name_a_table_of_last_periods_figures(root):
    write(root, {"inputs/2025-03/issuance.yaml": "issued_on: 2025-04-20\nmetered: ../2025-01/metered.csv"})
    run(root, "new", "2025-04")
    new = yaml.safe_load((root / "inputs/2025-04/issuance.yaml").read_bytes())
    assert new["metered"] == [{"facility": "WIND", "mwh": None}]


@pytest.mark.parametrize("user", ["registrar", "fit", "utility"])
def test_new_needs_no_earlier_period(tmp_path, user):
    assert talaan("init", tmp_path, "--for", user).status == 0
    [folder] = tmp_path.glob("inputs/20*")
    names = {path.relative_to(folder) for path in folder.rglob("*.yaml") if path.stem != "board"}  # not monthly
    shutil.rmtree(folder)
    run(tmp_path, "new", folder.name, "--xlsx")
    assert {path.relative_to(folder).with_suffix(".yaml") for path in folder.rglob("*.xlsx")} == names
    assert problems(tmp_path, "error") == []


def test_closed_books_are_converted_and_stay_closed(root, tmp_path):
    close_figures(root, DAYS[1])
    write(root, {".mail.talaan-copy": "kept", "content/about.md": "# About\n", "notes.txt": "mine"})
    copy = tmp_path / "copy"
    run(root, "convert", copy, "--to", "xlsx")
    assert [path.name for path in copy.rglob("*.yaml")] == ["closed.yaml"]
    assert contents(copy / "archive") == contents(root / "archive")
    assert {".mail.talaan-copy", "content/about.md"} <= contents(copy).keys()
    with editing(copy / "inputs/2025-03/transactions.xlsx") as form:
        form.put("Transfers", 1, {"RECs": 11})
    [changed] = problems(copy, "error")
    assert (changed.code, changed.at) == ("closed-file-changed", "inputs/2025-03/transactions.xlsx#Transfers:5")
    with editing(copy / "inputs/2025-03/transactions.xlsx") as form:
        form.put("Transfers", 1, {"RECs": 10})
    close_figures(copy, DAYS[2])
    with editing(copy / "inputs/2025-02/issuance.xlsx") as form:
        form.item("Issued on").value = date(2025, 3, 21)
    assert [each.at for each in problems(copy, "error")] == ["inputs/2025-02/issuance.xlsx#Main:5"]
    shutil.rmtree(copy / "inputs")
    run(copy, "restore")
    assert (copy / "inputs/2025-02/issuance.xlsx").is_file()
    run(copy, "convert", tmp_path / "back", "--to", "yaml")
    assert not list((tmp_path / "back").rglob("*.xlsx"))


def test_a_closed_table_makes_way_for_the_form_of_its_name(root, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Unit", "Output"])
    book.active.append(["WIND", 100.5])
    book.save(root / "inputs/2025-01/issuance.xlsx")
    (root / "inputs/2025-01/metered.csv").unlink()
    edit(root / "inputs/2025-01/issuance.yaml", "metered.csv", "issuance.xlsx#Sheet")
    columns = "[{header: Unit, key: facility}, {header: Output, key: mwh}]"
    edit(root / "inputs/site.yaml", "format", f"tables: [{{files: issuance.xlsx, columns: {columns}}}]\nformat")
    assert "issuance-table.xlsx" in run(root, "convert", tmp_path / "open", "--to", "xlsx").out
    close_figures(root, DAYS[0])
    run(root, "convert", tmp_path / "closed", "--to", "xlsx")
    close_figures(tmp_path / "closed", DAYS[2])
    assert problems(tmp_path / "closed", "error") == []


def test_convert_writes_nothing_when_it_refuses(root, tmp_path):
    assert "not an empty folder" in talaan("convert", root, "--to", "xlsx", "--workspace", root).err
    edit(root / "inputs/2025-02/issuance.yaml", "200.75", "two")
    assert talaan("convert", tmp_path / "copy", "--to", "xlsx", "--workspace", root).status == 1
    assert not (tmp_path / "copy").exists()


def test_convert_compares_the_tables_that_diff_does_not(root, tmp_path, monkeypatch):
    def calculated(folder):  # the copy says the same, but loses a day's work
        return calculate_workspace(folder, None if folder == root else date(2025, 4, 19))

    monkeypatch.setattr(convert, "calculate_workspace", calculated)
    before, after = calculated(root), calculate_workspace(root, date(2025, 4, 19))
    differing = [table for table in TABLES if table.text_rows(before) != table.text_rows(after)]
    said = talaan("convert", tmp_path / "copy", "--to", "xlsx", "--workspace", root).err
    assert any(not table.comparison for table in differing)
    assert all(f"{table.name}.csv would differ" in said for table in differing)
    assert not (tmp_path / "copy").exists()


def test_messages_name_the_forms(root, tmp_path):
    run(root, "convert", tmp_path / "copy", "--to", "xlsx")
    with editing(tmp_path / "copy/inputs/2025-02/issuance.xlsx") as form:
        form.put("Contracts", 1, {"Buyer": "NOBODY"})
    assert "add it to members.xlsx" in talaan("check", "--workspace", tmp_path / "copy").err


def test_books_that_the_first_release_closed_are_converted(tmp_path):
    released = shutil.copytree(ROOT / "tests/formats/1", tmp_path / "released")
    run(released, "convert", tmp_path / "copy", "--to", "xlsx")
    assert "Wrote inputs/2026-03/issuance.xlsx" in run(tmp_path / "copy", "new", "2026-03", "--xlsx").out
    assert problems(tmp_path / "copy", "error") == []


def test_a_month_with_supporting_documents_is_converted(tmp_path):
    assert talaan("init", tmp_path / "coop", "--for", "utility").status == 0
    folder = write(tmp_path / "coop/inputs/2025-07/du", {"bill, July.txt": "A bill", "receipt.txt": "A receipt"})
    with (folder / "MYCOOP.yaml").open("a") as month:
        month.write("documents: [{item: invoice, for: WESM, file: ['bill, July.txt', receipt.txt]}]\n")
    run(tmp_path / "coop", "convert", tmp_path / "copy", "--to", "xlsx")
    form = opened(tmp_path / "copy/inputs/2025-07/du/MYCOOP.xlsx")
    assert form.cell("Documents", 1, "File").value == '"bill, July.txt"; receipt.txt'
