"""A workspace closed in format 2 opens in every later release.

It is the example of release 1.1.0, closed, reopened, closed, mailed and closed again. To keep it small, its bundles
have no site, no source and two stand-in documents each, and its wholly closed inputs are deleted.
"""

import json
import shutil
from datetime import date

import pytest

from calc.state import State
from talaan.audit import stored
from talaan.audit.archive import open_archive
from talaan.audit.bundle_format import CLOSING_STATE, NEW_ROWS, rows_file
from talaan.audit.envelopes import list_of
from talaan.audit.recomputing import row_kinds
from talaan.operations.verify import verify
from tests.closings import close_figures, key_file, plainly
from tests.support import ROOT, contents, talaan, write

FOLDER = ROOT / "tests/formats/2"


@pytest.fixture
def root(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "books")


def test_it_verifies_and_recomputes_as_a_chain():
    found = verify(FOLDER / "archive", signers=FOLDER / "allowed_signers", recompute=True)
    assert ([each.faults for each in found.bundles], found.failed) == ([[], []], False)
    assert set(found.not_checked) <= {"wording"}
    assert [each.reason for each in found.bundles[0].closing.withdrawn] == ["Closed too early"]


def test_its_rows_and_state_are_read_whole():
    archive, kinds = open_archive(FOLDER), set()
    for bundle in archive.bundles:
        held = [kind for kind in row_kinds(2) if stored.stored_name(kind) in bundle.closing.rows_until]
        kinds.update(held)
        for name, kind in [(CLOSING_STATE, State), *((rows_file(NEW_ROWS, each), list_of(each)) for each in held)]:
            assert stored.dump(bundle.load(name, kind), kind) == json.loads(bundle.read(name))["data"], name
    assert len(kinds) > 25
    assert list(archive.receipts().values()) == [date(2025, 10, 13)] * 2


def test_it_builds_with_its_closed_documents(root):
    assert plainly("build", "--workspace", root).status == 0
    assert b"%PDF A stand-in, as issued" in contents(root / "out/private").values()


def test_each_closed_input_may_be_saved_again(root):
    assert talaan("restore", "--workspace", root).status == 0
    for path in root.glob("inputs/2*/**/*.yaml"):
        path.write_bytes(b"# Saved again\n" + path.read_bytes())
    outcome = talaan("check", "--workspace", root)
    assert outcome.status == 0, outcome.err


def test_it_is_restored_and_closes_again_with_no_old_bundle_rewritten(root, tmp_path):
    shutil.rmtree(root / "inputs")
    assert talaan("restore", "--workspace", root).status == 0
    issuance = """
        issued_on: 2026-03-20
        metered: [{facility: LIWANAG, mwh: 100}]
        restated: [{period: 2025-04, received_on: 2026-03-02, reason: Meter, metered: [{facility: LIWANAG, mwh: 7000}]}]
    """
    close_figures(write(root, {"inputs/2026-02/issuance.yaml": issuance}), "2026-03-25")
    signers = key_file(tmp_path).with_suffix(".signers")
    signers.write_text(signers.read_text() + (FOLDER / "allowed_signers").read_text())
    found = verify(root / "archive", signers=signers, recompute=True)
    assert (len(found.bundles), found.failed) == (3, False)
    assert contents(FOLDER / "archive").items() < contents(root / "archive").items()
