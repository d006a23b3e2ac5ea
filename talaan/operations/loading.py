"""Finds a workspace, reads it and calculates it."""

from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from talaan.audit.archive import Archive, bundle_names, open_archive
from talaan.audit.frozen import read_open
from talaan.calculation.results import Results
from talaan.calculation.running import calculate
from talaan.publishing.fonts import missing_letter_warnings
from talaan.publishing.kinds import CHECKS
from talaan.reading.files import Folder
from talaan.reading.workspace.loading import read_workspace
from talaan.reading.workspace.memory import ReadMemory
from talaan.system.folders import ARCHIVE, BUILT_FROM, INPUTS, OUT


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
            raise RefusedError(
                NOWHERE, cause, f"`talaan restore` brings its files back from {ARCHIVE}/", code="no-workspace"
            )
        raise RefusedError(
            NOWHERE, cause, "name one with --workspace DIR, or make one with `talaan init DIR`", code="no-workspace"
        )
    return files


def out_folder(root: Path, out: Path | None = None) -> Path:
    out = out or root / OUT
    for kept in BUILT_FROM:
        if out.resolve().is_relative_to((root / kept).resolve()):
            raise RefusedError(
                NOWHERE,
                f"{out} is in the workspace's {kept}/ folder",
                "give --out another folder",
                code="out-in-workspace",
            )
    return out


def calculate_workspace(root: Path, as_of: date | None = None, memory: ReadMemory | None = None) -> Results:
    """Read and calculate a workspace from its latest closing. What is wrong with its inputs is in `problems`."""
    files, problems, past = workspace_files(root), Problems(), open_archive(root)
    if isinstance(past, Archive):
        workspace = read_open(files, past, problems, memory)
    else:
        workspace = read_workspace(files, problems, memory=memory)
    problems.extend(missing_letter_warnings(workspace, root))
    results = calculate(workspace, problems, past, as_of)
    if not problems.errors:
        problems.extend(problem for check in CHECKS for problem in check(results))
    problems.reword(workspace.own_names.problem)
    return results
