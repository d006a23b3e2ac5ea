"""What the commands share: finding the workspace and the output folder, calculating, and stopping at errors."""

from argparse import Namespace
from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from talaan import console
from talaan.audit.archive import Archive, bundle_names, open_archive
from talaan.audit.frozen import read_open
from talaan.calculation import NOTHING_DATED, calculate
from talaan.folders import ARCHIVE, BUILT_FROM, INPUTS, OUT
from talaan.reading.files import Folder
from talaan.reading.workspace import read_workspace
from talaan.results import Results


class _WalkedOnce(Folder):
    """One calculation sees one list of files, and years of closed ones are walked only once."""

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self._names = super().names()

    def names(self) -> list[str]:
        return list(self._names)


def workspace_files(root: Path) -> Folder:
    files = _WalkedOnce(root)
    if not files.names():
        cause = f"{root / INPUTS} is missing or empty, so this is not a workspace"
        if bundle_names(root / ARCHIVE):
            raise RefusedError(NOWHERE, cause, f"`talaan restore` brings its files back from {ARCHIVE}/")
        raise RefusedError(NOWHERE, cause, "name one with --workspace DIR, or make one with `talaan init DIR`")
    return files


def out_folder(args: Namespace) -> Path:
    out: Path = args.out or args.workspace / OUT
    for kept in BUILT_FROM:
        if out.resolve().is_relative_to((args.workspace / kept).resolve()):
            raise RefusedError(NOWHERE, f"{out} is in the workspace's {kept}/ folder", "give --out another folder")
    return out


def examined(root: Path, as_of: date | None = None) -> Results:
    """Reads and calculates. What is wrong is in `run.problems`."""
    files, problems, past = workspace_files(root), Problems(), open_archive(root)
    workspace = read_open(files, past, problems) if isinstance(past, Archive) else read_workspace(files, problems)
    return calculate(workspace, problems, past, as_of)


def stop_at_errors(problems: Problems, notices: bool = True) -> None:
    """Reports the problems, and refuses to go on if any is an error."""
    console.report(problems if notices else Problems(errors=problems.errors))
    if problems.errors:
        found = console.counted(len(set(problems.errors)), "problem")
        raise RefusedError(NOWHERE, f"Found {found}", "nothing was written")


def calculated(root: Path, as_of: date | None = None, notices: bool = True) -> Results:
    results = examined(root, as_of)
    stop_at_errors(results.run.problems, notices)
    closed = f", closed up to {results.past.closed_on}" if results.past.closed_on else ""
    console.say("Nothing is dated yet." if results.as_of == NOTHING_DATED else f"As of {results.as_of}{closed}.")
    return results
