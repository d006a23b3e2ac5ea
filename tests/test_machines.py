"""Other people's machines: another locale, time zone or hash order, and no Pango."""

import os
import re
import subprocess
import sys

import pikepdf
import pytest

from calc.problems import RefusedError
from talaan.publishing.engines import find_engine
from talaan.system.clock import today
from tests.closings import SMALL, key_file, unzipped
from tests.support import ROOT, contents, program, talaan, write

PLAIN = {"LC_ALL": "C.UTF-8", "TZ": "UTC", "PYTHONHASHSEED": "1"}
ODD = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "TZ": "XXX+11", "PYTHONHASHSEED": "2"}
CALLING_MAIN = "import sys, talaan.cli; sys.exit(talaan.cli.main())"  # the program itself would switch to UTF-8
WITHOUT_PANGO = """
import shlex, sys, cffi
from talaan.cli import main

def dlopen(self, name, flags=0):
    raise OSError(f"cannot load library {name}")

cffi.FFI.dlopen = dlopen
print([main([*shlex.split(command), "--workspace", sys.argv[1]]) for command in sys.argv[2:]])
"""
AS_IN_A_BROWSER = """
import pathlib, sys

sys.modules.update(dict.fromkeys("ctypes multiprocessing fcntl filelock pikepdf weasyprint PIL lxml".split()))
from talaan.operations.loading import calculate_workspace
from talaan.publishing import output, staging, templates

root = pathlib.Path(sys.argv[1])
results = calculate_workspace(root)
sys.platform = "emscripten"
with staging.staged(root / "out") as stage:
    own = templates.Templates(root)
    output.write_output(results, stage, own, output.DocumentBuilder(own, stage, pdfs="no"))
"""
needs_pango = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no Pango")


def python(*args, environment=PLAIN):
    command = [sys.executable, *map(str, args)]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")  # Windows uses its code page


@pytest.fixture
def workspace(tmp_path):
    """The Registrar's starter, with a name that is not ASCII."""
    talaan("init", tmp_path / "work")
    members = tmp_path / "work/inputs/members.yaml"
    members.write_bytes(members.read_bytes().replace(b"First Example", "Parañaque ₱ Example".encode()))
    return tmp_path / "work"


def test_the_same_bytes_come_out_everywhere(workspace, tmp_path):
    for name, environment in (("plain", PLAIN), ("odd", ODD)):
        options = ["--workspace", workspace, "--out", tmp_path / name, "--as-of", "2025-01-25", "--jobs", 1]
        python("-c", CALLING_MAIN, "build", *options, environment=environment)
    plain, odd = contents(tmp_path / "plain"), contents(tmp_path / "odd")
    assert "private/members/DU1/DU1-account-statement-2025-01.pdf" in plain
    assert [name for name in plain | odd if plain.get(name) != odd.get(name)] == []


def test_a_file_name_need_not_be_ascii_in_the_c_locale(workspace):
    issuance = "{issued_on: 2025-02-21, metered: año.csv}"
    write(workspace / "inputs/2025-01", {"issuance.yaml": issuance, "año.csv": "facility,mwh\nWIND1,5000\n"})
    assert python("-m", "talaan", "check", "--workspace", workspace, environment=ODD)[1] == ""


def without_pango(workspace, *commands, **environment):
    out, err = python("-c", WITHOUT_PANGO, workspace, *commands, environment=PLAIN | environment)
    assert "Traceback" not in err
    return out, err


def test_without_pango_a_browser_prints_and_the_books_close(tmp_path):
    program("chromium")
    root, key = write(tmp_path / "work", SMALL), key_file(tmp_path)
    out, err = without_pango(root, "build --as-of 2025-02-25", f"close 2025-02-25 --yes --key {key.as_posix()!r}")
    assert out.splitlines()[-1] == "[0, 0]"
    assert err.count("not PDF/A") == 1
    assert talaan("verify", root / "archive", "--signers", key.with_suffix(".signers"), "--recompute").status == 0
    bundle = unzipped(root / "archive/2025-02-25.zip", tmp_path)
    assert re.search(r"PDF-Engine: (Chromium|Chrome|Edge) \d+", (bundle / "bag-info.txt").read_text(encoding="utf-8"))
    assert {path.read_bytes() for path in bundle.rglob("*.pdf")} == {
        path.read_bytes() for path in root.glob("out/**/*.pdf")
    }


def test_with_neither_engine_all_but_the_pdfs_is_written_and_nothing_is_closed(tmp_path):
    root, key = tmp_path / "work", key_file(tmp_path)
    talaan("init", root, "--for", "fit")
    closing = f"close {today()} --yes --key {key.as_posix()!r}"
    out, err = without_pango(root, "check", "build --jobs 1", closing, TALAAN_BROWSER=str(tmp_path / "absent"))
    assert out.splitlines()[-1] == "[0, 0, 1]"
    assert err.count("no PDF can be made: WeasyPrint could not be loaded, and TALAAN_BROWSER names") == 2
    written = {path.suffix for path in root.glob("out/private/members/*/*")}
    assert (".xlsx" in written, written & {".pdf", ".zip"}) == (True, set())
    assert (root / "out/private/results/fit_soa.csv").is_file()
    assert not list(root.glob("archive/*.zip"))


@needs_pango
def test_another_engine_means_making_every_document_again(tmp_path, monkeypatch):
    program("chromium")
    words = ["build", "--workspace", write(tmp_path, SMALL), "--as-of", "2025-02-25", "--jobs", 1]
    for engine, producer in (("weasyprint", b"WeasyPrint"), ("browser", b"Skia"), ("", b"WeasyPrint")):
        monkeypatch.setenv("TALAAN_PDF_ENGINE", engine)
        assert " 0 unchanged" in talaan(*words).out
        with pikepdf.open(next(tmp_path.glob("out/private/members/*/*.pdf"))) as pdf:
            assert producer in bytes(pdf.docinfo.Producer)
        assert ": 0 made" in talaan(*words).out


def test_a_browser_that_does_not_work_is_named(monkeypatch):
    monkeypatch.setenv("TALAAN_PDF_ENGINE", "browser")
    monkeypatch.setenv("TALAAN_BROWSER", sys.executable)  # it ends at the first option that it does not know
    with pytest.raises(RefusedError, match="did not work"):
        find_engine()


def test_a_program_in_the_current_folder_is_never_taken_for_the_browser(tmp_path, monkeypatch):
    write(tmp_path, {"chromium": "#!/bin/sh\n: > ran"}).joinpath("chromium").chmod(0o755)
    monkeypatch.chdir(tmp_path)
    for name, value in {"PATH": f".{os.pathsep}", "TALAAN_PDF_ENGINE": "browser", "TALAAN_BROWSER": "chromium"}.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(RefusedError, match="which is not there"):
        find_engine()


def test_pages_tables_and_workbooks_need_no_processes_locks_or_compiled_code(tmp_path):
    talaan("init", tmp_path / "work", "--for", "utility")
    python("-c", AS_IN_A_BROWSER, tmp_path / "work")
    assert any(tmp_path.glob("work/out/private/members/*/*.xlsx"))
    assert (tmp_path / "work/out/private/index.html").is_file()
