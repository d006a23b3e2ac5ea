"""Other people's machines: another locale, time zone or hash order, and no Pango."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, contents, talaan, write

PLAIN = {"LC_ALL": "C.UTF-8", "TZ": "UTC", "PYTHONHASHSEED": "1"}
ODD = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "TZ": "XXX+11", "PYTHONHASHSEED": "2"}
CALLING_MAIN = "import sys, talaan.cli; sys.exit(talaan.cli.main())"  # the program itself would switch to UTF-8
WITHOUT_PANGO = """
import sys, cffi
from talaan.cli import main

def dlopen(self, name, flags=0):
    raise OSError(f"cannot load library {name}")

cffi.FFI.dlopen = dlopen
print([main([*command.split(), "--workspace", sys.argv[1]]) for command in sys.argv[2:]])
"""


def python(*args, environment=PLAIN):
    command = [sys.executable, *map(str, args)]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode(), done.stderr.decode()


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


def test_without_pango_only_the_pdfs_are_refused(workspace):
    out, err = python("-c", WITHOUT_PANGO, workspace, "check", "build --no-pdf", "build --jobs 1")
    assert out.splitlines()[-1] == "[0, 0, 1]"
    for advice in ("apt install libpango-1.0-0", "brew install pango", "mingw-w64-ucrt-x86_64-pango"):
        assert advice in err
    assert "Traceback" not in err
    assert (workspace / "out/private/results/issuance.csv").is_file()
