import os

import pytest

from talaan.reading import limits
from talaan.reading.files import Folder, InMemory, UnreadableError, resolve

LITTER = ["~$book.xlsx", "Thumbs.db", "._a.yaml", ".DS_Store", "desktop.ini", "a.yaml~", "__MACOSX/a.yaml", ".git/x"]
NAMES = ["inputs/2025-03/Data/Meter.CSV", "inputs/site.yaml"]
needs_posix = pytest.mark.skipif(os.name != "posix", reason="links and pipes")


@pytest.fixture
def root(tmp_path):
    for name in [*NAMES, "notes.txt", *(f"inputs/{each}" for each in LITTER)]:
        path = tmp_path / "workspace" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"x")
    (tmp_path / "outside.csv").write_bytes(b"x")
    return tmp_path / "workspace"


@pytest.fixture(params=["folder", "memory"])
def files(request, root):
    paths = (path for path in root.rglob("*") if path.is_file())
    memory = InMemory({path.relative_to(root).as_posix(): b"x" for path in paths})
    return Folder(root) if request.param == "folder" else memory


def cause(action, *args):
    with pytest.raises(UnreadableError) as refusal:
        action(*args)
    return f"{refusal.value.cause}; {refusal.value.remedy}"


def test_names_leave_out_litter(files):
    assert files.names() == NAMES


def test_a_name_in_any_case_and_with_backslashes(files):
    assert resolve(files, "..\\data\\meter.csv", "inputs/2025-03/du/a.yaml") == NAMES[0]
    assert resolve(files, "../notes.txt", "inputs/site.yaml") == "notes.txt"


def test_a_missing_file(files):
    assert cause(resolve, files, "data/metre.csv", "inputs/2025-03/a.yaml").endswith("did you mean Meter.CSV?")
    assert cause(files.read, "inputs/none.csv").startswith("there is no file inputs/none.csv")


@pytest.mark.parametrize("written", ["../../outside.csv", "/outside.csv", "C:\\outside.csv", "\\\\host\\a.csv"])
def test_a_name_cannot_leave_the_workspace(files, written):
    assert "leads outside the workspace" in cause(resolve, files, written, "inputs/site.yaml")


def test_two_spellings_of_a_name():
    files = InMemory({"inputs/a.csv": "", "inputs/A.csv": ""})
    assert resolve(files, "A.csv", "inputs/x.yaml") == "inputs/A.csv"
    assert "could be A.csv or a.csv" in cause(resolve, files, "a.CSV", "inputs/x.yaml")


@needs_posix
def test_links_and_pipes(root):
    for name, target in {"out.csv": "../../outside.csv", "in.csv": "site.yaml", "loop": ".", "up": "../.."}.items():
        (root / "inputs" / name).symlink_to(target)
    os.mkfifo(root / "inputs/pipe.csv")
    folder = Folder(root)
    assert folder.read("inputs/in.csv") == b"x"
    for name in ("inputs/out.csv", "inputs/up/outside.csv", "../outside.csv"):
        assert "leads outside the workspace" in cause(folder.read, name)
    assert "leads outside the workspace" in cause(resolve, folder, "up/outside.csv", "inputs/site.yaml")
    assert "not an ordinary file" in cause(folder.read, "inputs/pipe.csv")
    assert {"inputs/loop", "inputs/up"} < set(folder.names())


def test_the_size_limit(files, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1)
    assert files.read("notes.txt") == b"x"
    monkeypatch.setattr(limits, "FILE_BYTES", 0)
    assert "larger than the limit" in cause(files.read, "notes.txt")
