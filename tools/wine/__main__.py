"""The Wine session. With arguments, it runs only pytest, with those."""

import os
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.lock import ROOT
from tools.wine.machine import DRIVE, TEST_TOOLS, Windows, on_windows, windows

OFFICE = DRIVE / "OneDrive - Peña & Niño (Example) Corp"
CHECKOUT = OFFICE / "talaan"
PYTHON = DRIVE / "Python/python.exe"
VENV_PYTHON = CHECKOUT / ".venv/Scripts/python.exe"
PASSPHRASE = {"TALAAN_KEY_PASSPHRASE": "only for this session"}
# Starting a process takes seconds under Wine, so these are chosen, and the groups run side by side.
TESTS = {
    "utility": ["tests/journeys/test_utility.py"],
    "registrar": ["tests/journeys/test_registrar.py"],
    "fit": [f"tests/journeys/test_{name}.py" for name in ("reviewer", "auditor", "fit_statements")],
    "files": [
        "tests/test_windows.py",
        "tests/test_bootstrap.py",
        "tests/test_machines.py::test_a_file_name_need_not_be_ascii_in_the_c_locale",
        "tests/test_machines.py::test_a_browser_that_does_not_work_is_named",
        "tests/test_machines.py::test_with_neither_engine_all_but_the_pdfs_is_written_and_nothing_is_closed",
        "tests/talaan/reading/test_files.py",
        "tests/talaan/publishing/test_staging.py::test_a_swap_that_is_refused_is_rolled_back",
        "tests/talaan/publishing/test_staging.py::test_two_builds_do_not_write_at_once",
        "tests/talaan/publishing/test_user_files.py",
        "tests/talaan/publishing/test_workers.py",
        "tests/talaan/commands/test_serve.py",
    ],
    "books": [
        *(f"tests/talaan/mail/test_{name}.py" for name in ("delivery", "login")),
        "tests/talaan/audit/test_keys.py",
        "tests/talaan/audit/test_interruptions.py::test_a_kill_at_each_step_of_closing[1]",
    ],
}


def check_out(machine: Windows) -> None:
    """Copy the working tree to a folder with spaces and ñ in its name, and run the bootstrap there."""
    for path in set(OFFICE.glob("*")) - {CHECKOUT}:
        (shutil.rmtree if path.is_dir() else os.remove)(path)
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listing, cwd=ROOT, capture_output=True, check=True).stdout.decode().split("\0")
    copies = {CHECKOUT / name: (ROOT / name).read_bytes() for name in names if (ROOT / name).is_file()}
    for path in set(CHECKOUT.rglob("*")) - copies.keys():
        if path.is_file() and not {".venv", "__pycache__"} & set(path.relative_to(CHECKOUT).parts):
            path.unlink()
    for path, content in copies.items():
        if not path.is_file() or path.read_bytes() != content:  # so that compiled files stay valid
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    machine.run(CHECKOUT, PYTHON, "build.py", "--version")
    (CHECKOUT / ".venv/Lib/site-packages/testing.pth").write_text(on_windows(TEST_TOOLS), encoding="utf-8")


def on_linux(*words: str) -> None:
    """Run this machine's own Python."""
    print("$ python", *words, flush=True)
    environment = os.environ | PASSPHRASE | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-P", *words], cwd=OFFICE, env=environment, check=True)


def results(folder: Path) -> dict[str, bytes]:
    """Read each workspace's result tables and public figures, and the state and rows in its bundles."""
    tables = (*folder.glob("*/out/private/results/*.csv"), *folder.glob("*/out/site/data/*.csv"))
    stored: dict[str, bytes] = {}
    for path in folder.glob("*/archive/*.zip"):
        with zipfile.ZipFile(path) as bundle:
            names = (name for name in bundle.namelist() if "/data/state/" in name or "/data/rows/" in name)
            stored |= {f"{path.parents[1].name}/{name}": bundle.read(name) for name in names}
    if not stored or not tables:
        sys.exit(f"{folder} has no tables, or its bundles have no state.")
    return stored | {path.relative_to(folder).as_posix(): path.read_bytes() for path in tables}


def compare_with_linux(machine: Windows) -> None:
    """Build and close on both systems, and verify each one's bundles on the other."""
    python: dict[str, Callable[..., object]] = {
        "windows": lambda *words: machine.run(OFFICE, VENV_PYTHON, *words, PYTHONPATH=on_windows(CHECKOUT)),
        "linux": on_linux,
    }
    talaan: dict[str, Callable[..., object]] = {
        "windows": lambda *words: machine.run(OFFICE, PYTHON, CHECKOUT / "build.py", *words, **PASSPHRASE),
        "linux": lambda *words: on_linux("-m", "talaan", *words),
    }
    for system, run in talaan.items():
        run("init", f"{system}/plant", "--for", "fit")
        if system == "linux":
            run("build", "--workspace", "linux/plant")
        elif "not PDF/A" not in machine.run(OFFICE / "windows/plant", "cmd", "/c", "Build.cmd"):
            sys.exit("The file to double-click did not build with the browser.")
        run("keygen", f"{system}/plant.key")
        run("close", "2026-02-13", "--workspace", f"{system}/plant", "--key", f"{system}/plant.key", "--yes")
        python[system]("-m", "tests.close_example", system)
    for system, other in (("windows", "linux"), ("linux", "windows")):
        for name, signers in (("plant", "plant.key.allowed_signers"), ("example", "test.signers")):
            talaan[system]("verify", f"{other}/{name}/archive", "--signers", f"{other}/{signers}", "--recompute")
    theirs, ours = results(OFFICE / "windows"), results(OFFICE / "linux")
    if differing := [name for name in theirs | ours if theirs.get(name) != ours.get(name)]:
        sys.exit(f"Windows and Linux differ in {', '.join(differing)}.")
    print(f"Windows and Linux wrote the same {len(ours)} files of results and stored state.")


def test(machine: Windows, name: str, arguments: list[str]) -> None:
    """Run pytest on Windows Python, with a temporary folder of this name."""
    options = ["--quiet", "-rsfE", "--tb=short", "-p", "no:cacheprovider", f"--basetemp={on_windows(OFFICE / name)}"]
    machine.run(CHECKOUT, VENV_PYTHON, "-m", "pytest", *options, *arguments)


def main() -> None:
    """Run every group to its end, and name those that failed."""
    with ThreadPoolExecutor(len(TESTS) + 1) as threads, windows() as wine:
        check_out(wine)
        groups = {"chosen": sys.argv[1:]} if sys.argv[1:] else TESTS
        running = {name: threads.submit(test, wine, name, arguments) for name, arguments in groups.items()}
        if groups is TESTS:
            running["comparison"] = threads.submit(compare_with_linux, wine)
        failures = [f"{name}: {error}" for name, each in running.items() if (error := each.exception())]
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
