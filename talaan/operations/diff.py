"""Compares a workspace's figures with those of its last build, or of another workspace or output folder."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, Problem, Problems, RefusedError, stop_at_errors
from talaan.calculation.results import Results
from talaan.operations.loading import calculate_workspace, out_folder
from talaan.publishing.changes import RESULTS, Change, built_tables, changes, not_compared, tables_of
from talaan.publishing.rewritten import rewritten_history
from talaan.system.folders import INPUTS


@dataclass(frozen=True)
class Differences:
    changes: list[Change]
    not_compared: list[str]  # the tables that the other side lacks
    warnings: list[Problem]


def diff(workspace: Path, other: Path | None = None, as_of: date | None = None) -> Differences:
    """List what differs. The other side is "before", and this workspace as it stands is "after"."""
    results = _calculated(workspace, as_of)
    if other and (other / INPUTS).is_dir():
        return Differences(changes(tables_of(_calculated(other, as_of)), tables_of(results)), [], [])
    out = other or out_folder(workspace)
    if not (out / RESULTS).is_dir():
        remedy = "name a workspace or an out/ folder" if other else "run `talaan build` first, or name another folder"
        raise RefusedError(NOWHERE, f"{out} holds no results to compare with", remedy, code="nothing-to-compare")
    before, after = built_tables(out), tables_of(results)
    return Differences(changes(before, after), not_compared(before, after), list(rewritten_history(results, out)))


def _calculated(workspace: Path, as_of: date | None) -> Results:
    results = calculate_workspace(workspace, as_of)
    stop_at_errors(Problems(results.run.problems.errors))
    return results
