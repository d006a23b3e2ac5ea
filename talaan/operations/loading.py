"""Finds a workspace, reads it and calculates it."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from talaan.audit.archive import Archive, bundle_names, open_archive
from talaan.audit.closed_digests import altered
from talaan.audit.frozen import closed_digests, read_open
from talaan.calculation.history import ClosedHistory
from talaan.calculation.results import Results
from talaan.calculation.running import calculate
from talaan.publishing.fonts import missing_letter_warnings
from talaan.publishing.kinds import CHECKS
from talaan.reading.files import Folder
from talaan.reading.workspace.loading import read_workspace
from talaan.reading.workspace.memory import ReadMemory
from talaan.system.folders import ARCHIVE, BUILT_FROM, INPUTS, OUT
from talaan.system.workers import meanwhile

_WORTH_A_WORKER = 4000  # closed files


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
    files, past = workspace_files(root), open_archive(root)
    closed = closed_digests(files, past) if isinstance(past, Archive) else {}
    if len(closed) < _WORTH_A_WORKER:
        return _calculated(files, past, closed | altered(files, closed), as_of, memory)
    with meanwhile(partial(altered, Folder(root), closed)) as wait:
        results = _calculated(files, past, closed, as_of, memory)  # stands only if no closed file was touched
        if not (found := wait()):
            return results
    del results
    return _calculated(files, open_archive(root), closed | found, as_of, memory)


def _calculated(
    files: Folder, past: ClosedHistory, digests: Mapping[str, str | None], as_of: date | None, memory: ReadMemory | None
) -> Results:
    problems = Problems()
    if isinstance(past, Archive):
        workspace = read_open(files, past, digests, problems, memory)
    else:
        workspace = read_workspace(files, problems, memory=memory)
    problems.extend(missing_letter_warnings(workspace, files.root))
    results = calculate(workspace, problems, past, as_of)
    if not problems.errors:
        problems.extend(problem for check in CHECKS for problem in check(results))
    problems.reword(workspace.own_names.problem)
    return results
