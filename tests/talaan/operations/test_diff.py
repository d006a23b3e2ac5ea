import json
import re
import shutil

import pytest

from tests.support import ROOT, talaan, write
from tests.talaan.operations.test_load import MARKET


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, path.read_text("utf-8"), count=1)
    assert count
    path.write_text(text, "utf-8")


@pytest.fixture
def built(tmp_path, monkeypatch):
    monkeypatch.chdir(write(tmp_path / "books", MARKET))
    assert talaan("build", "--no-pdf").status == 0
    shutil.copytree(tmp_path / "books", tmp_path / "copy")
    edit(tmp_path / "books/inputs/2025-01/issuance.yaml", "250.5", "205.5")
    return tmp_path


@pytest.mark.parametrize("other", [(), ("../copy",), ("../copy/out",)])
def test_an_edit_is_shown_in_recs_by_member_and_plant(built, other):
    outcome = talaan("diff", *other)
    assert outcome.status == 0
    assert re.search(r"0010 +2025-01, WIND.* 250 RECs +205 RECs +−45 RECs", outcome.out)


def test_a_build_ends_with_what_changed(built):
    assert re.search(
        r"Since the last build: \d figures? changed; most: −45 RECs for 0010", talaan("build", "--no-pdf").out
    )
    assert "no figure changed" in talaan("diff").out


def test_a_table_that_cannot_be_compared_is_named(built):
    write(built, {"books/out/private/results/issuance.csv": "my,own\n1,2\n"})
    assert re.search("Not compared.*: issuance", talaan("diff").out)


def test_a_note_under_a_built_table_does_not_stop_the_comparison(built):
    with (built / "books/out/private/results/issuance.csv").open("a", encoding="utf-8") as table:
        table.write("checked\n")
    assert re.search(r"2025-01, WIND.* −45 RECs", talaan("diff").out)


def test_without_a_build_there_is_nothing_to_compare(tmp_path):
    outcome = talaan("diff", "--workspace", write(tmp_path, MARKET))
    assert (outcome.status, "run `talaan build` first" in outcome.err) == (1, True)


@pytest.mark.parametrize(("month", "warned"), [("2025-09", True), ("2026-01", False)])
def test_an_edit_of_an_earlier_rate_names_the_right_way_to_correct_it(tmp_path, monkeypatch, month, warned):
    shutil.copytree(ROOT / "inputs", tmp_path / "inputs")
    monkeypatch.chdir(tmp_path)
    assert talaan("build", "--no-pdf").status == 0
    [path] = (tmp_path / "inputs" / month / "du").glob("*.yaml")
    edit(path, r"(input_kwh: [\d,_]*)\d{4}\b", r"\g<1>7777")
    found = [each for each in json.loads(talaan("check", "--json").out) if each["code"] == "earlier-figure-changed"]
    assert ["restated" in each["remedy"] for each in found] == [True] * warned
