"""What spares work in years of closed books must hide nothing."""

import json
import pickle
import sys
import zipfile
from contextlib import nullcontext
from datetime import date

import pytest

from calc.rem.rows.accounts import Movement
from talaan.audit import closed_digests, stored
from talaan.audit.archive import open_archive
from talaan.audit.bundle_format import NEW_ROWS
from talaan.audit.own_zip import OwnZip
from talaan.audit.stored.deferring import load_rows_lazily
from talaan.bags.layout import BagError
from talaan.operations import loading
from talaan.operations.verify import verify
from tests.closings import edit
from tests.support import talaan
from tools.history import write_history


def test_a_closed_row_is_whole_however_it_is_first_used(stages):
    whole = [row for bundle in open_archive(stages[3]).bundles for row in bundle.rows(NEW_ROWS, Movement)]
    assert [block.recs for row in whole if row.kind == "bought" for block in row.blocks] == [10, 20]
    for copied in (lambda rows: rows, lambda rows: pickle.loads(pickle.dumps(rows))):
        rows = open_archive(stages[3]).recall(Movement, date.min)
        assert "blocks" not in vars(rows[0])
        assert copied(rows) == whole
    with pytest.raises(AttributeError):
        _ = rows[0].serials


def test_a_field_that_is_loaded_late_is_refused_all_the_same(stages):
    data = json.loads(open_archive(stages[3]).latest.read(f"{NEW_ROWS}Movement.json"))["data"]
    data[-1]["cause"]["motive"] = ""
    rows = load_rows_lazily(data, Movement, stored.FORMAT, nullcontext)
    for _ in range(2):
        with pytest.raises(stored.StoredFormatError, match="cause: Cause has an unknown key motive"):
            _ = rows[0].cause


@pytest.mark.parametrize("comment", [b"", b"zipped again"])
def test_each_file_of_a_bundle_is_found_whether_it_is_searched_for_or_listed(closed, comment):
    path = closed(1) / "archive/2025-02-25.zip"
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = comment
        contents = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    assert {name: OwnZip(path).read(name) for name in contents} == contents
    for absent in ("data/closing", "closing.json", "data/state/"):
        with pytest.raises(BagError, match="is missing"):
            OwnZip(path).read(absent)


@pytest.fixture(params=["threads", "a worker"])
def shared_digests(request, monkeypatch):
    if request.param == "threads":
        monkeypatch.setattr(closed_digests, "_WORTH_A_THREAD", 3)
    else:
        monkeypatch.setattr(loading, "_WORTH_A_WORKER", 3)


def test_a_changed_table_is_seen_whatever_digests_the_closed_files(closed, shared_digests):
    root = closed(3)
    assert talaan("check", "--workspace", root).status == 0
    edit(root / "inputs/2025-01/metered.csv", "100.5", "100.6")
    assert "inputs/2025-01/metered.csv:2: this row of `metered` is changed" in talaan("check", "--workspace", root).err


def test_a_table_that_was_only_saved_again_is_known_as_such(closed, shared_digests):
    root = closed(3)
    edit(root / "inputs/2025-01/metered.csv", "100.5", "100.50")
    results = loading.calculate_workspace(root)
    assert not results.run.problems.errors
    assert list(results.past.resaved) == ["inputs/2025-01/issuance.yaml"]


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_the_benchmark_s_history_recomputes_from_its_inputs(tmp_path):
    write_history(tmp_path, [3], scale=0.02)
    verification = verify(tmp_path / "3/archive", recompute=True)
    assert [each.recomputation.status for each in verification.bundles] == ["verified"] * 3
    assert not verification.failed
    assert talaan("check", "--workspace", tmp_path / "3").status == 0
