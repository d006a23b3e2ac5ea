"""What every command that calculates does first."""

from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError
from talaan import console
from talaan.calculation import NOTHING_DATED, calculate
from talaan.reading.files import Folder
from talaan.reading.workspace import read_workspace
from talaan.results import Results


def workspace_files(root: Path) -> Folder:
    files = Folder(root)
    if not files.names():
        cause = f"{root / 'inputs'} is missing or empty, so this is not a workspace"
        raise RefusedError(NOWHERE, cause, "name one with --workspace DIR, or make one with `talaan init DIR`")
    return files


def examined(root: Path, as_of: date | None = None) -> Results:
    """Reads and calculates. What is wrong is in `run.problems`."""
    problems = Problems()
    workspace = read_workspace(workspace_files(root), problems)
    return calculate(workspace, problems, as_of=as_of)


def calculated(root: Path, as_of: date | None = None, notices: bool = True) -> Results:
    """Reports the problems, and refuses to go on if any is an error."""
    results = examined(root, as_of)
    problems = results.run.problems
    console.report(problems if notices else Problems(errors=problems.errors))
    if problems.errors:
        raise RefusedError(
            NOWHERE, f"Found {console.counted(len(set(problems.errors)), 'problem')}", "nothing was written"
        )
    closed = f", closed up to {results.past.closed_on}" if results.past.closed_on else ""
    console.say("Nothing is dated yet." if results.as_of == NOTHING_DATED else f"As of {results.as_of}{closed}.")
    return results
