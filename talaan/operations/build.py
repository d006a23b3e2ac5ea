"""Writes everything under `out/`."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, Problem
from talaan.operations.check import calculate_against_last_build, stop_at_warnings
from talaan.operations.loading import out_folder
from talaan.publishing.changes import COMPARED, RESULTS, Change, built_tables, changes, file_of
from talaan.publishing.kept_reads import kept_reads
from talaan.publishing.refreshing import refresh_output
from talaan.publishing.staging import Stage, staged
from talaan.system.progress import OnProgress, quietly


@dataclass(frozen=True, kw_only=True)
class Built:
    """What a build did."""

    out: Path
    as_of: date
    closed_on: date | None
    documents_made: int
    documents_unchanged: int
    changes: list[Change] | None  # since the last build, if there was one
    problems: list[Problem]  # the open warnings and the notices


def build(
    workspace: Path | str = ".",
    *,
    as_of: date | None = None,
    out: Path | str | None = None,
    no_pdf: bool = False,
    jobs: int | None = None,
    strict: bool = False,
    progress: OnProgress = quietly,
) -> Built:
    """Write the site, documents and tables. At an error, raise `RefusedError` and leave the last output as it was."""
    root = Path(workspace)
    folder = out_folder(root, Path(out) if out else None)
    memory = kept_reads(folder)
    results = calculate_against_last_build(root, as_of, folder, memory)
    results.stop_at_errors()
    results.run.problems.extend(results.past.record())
    if strict:
        stop_at_warnings(results)
    with staged(folder) as stage:
        written = refresh_output(results, memory, root, stage, not no_pdf, jobs, progress)
        results.run.problems.extend(written.problems)
        if strict:
            stop_at_warnings(results)
        changed = _changes(stage)
    results.run.problems.extend(stage.problems)
    if results.has_market and not results.past.closed_on:
        cause, remedy = "the public figures can still change", "`close` them before you upload the site"
        results.run.problems.notice(NOWHERE, cause, remedy, code="site-not-closed")
    return Built(
        out=folder,
        as_of=results.as_of,
        closed_on=results.past.closed_on,
        documents_made=written.made,
        documents_unchanged=written.kept,
        changes=changed,
        problems=results.problems,
    )


def _changes(stage: Stage) -> list[Change] | None:
    """Compare the tables that differ from the last build's. Give None if there was no last build."""
    if not (stage.previous / RESULTS).is_dir():
        return None
    old, new = stage.previous_record.files, stage.record.files
    tables = [table for table in COMPARED if old.get(file_of(table)) != new[file_of(table)]]
    return changes(built_tables(stage.previous, tables), built_tables(stage.folder, tables))
