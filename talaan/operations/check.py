"""Finds every problem that a build would, and writes nothing."""

from datetime import date
from pathlib import Path

from calc.problems import NOWHERE, RefusedError
from calc.wording import counted
from talaan.calculation.results import Results
from talaan.operations.loading import calculate_workspace, out_folder
from talaan.publishing.rewritten import rewritten_history
from talaan.reading.workspace.memory import ReadMemory
from talaan.system.folders import OWN_PAGES


def check_workspace(workspace: Path, as_of: date | None = None, out: Path | None = None) -> Results:
    """Calculate a workspace, hold it against its last build, and check its own pages. See `Results.problems`."""
    results = calculate_against_last_build(workspace, as_of, out)
    has_own_pages = results.workspace.settings.logo or any((workspace / folder).exists() for folder in OWN_PAGES)
    if results.has_market and has_own_pages and not results.run.problems.errors:
        from talaan.publishing import site  # noqa: PLC0415 - slow to import, and the built-in site needs no check
        from talaan.publishing.templates import Templates  # noqa: PLC0415

        site.check(results, Templates(workspace))
    return results


def calculate_against_last_build(
    workspace: Path, as_of: date | None, out: Path | None, memory: ReadMemory | None = None
) -> Results:
    """Calculate a workspace, and warn of each figure that it had already issued and that has since changed."""
    results, out = calculate_workspace(workspace, as_of, memory), out_folder(workspace, out)
    if out.is_dir() and not results.run.problems.errors:
        results.run.problems.extend(rewritten_history(results, out))
    return results


def stop_at_warnings(results: Results) -> None:
    """What `--strict` does: raise `RefusedError` while a warning is not acknowledged."""
    if count := len(results.open_warnings):
        cause = f"{counted(count, 'warning')} {'is' if count == 1 else 'are'} not acknowledged"
        remedy = "fix the figures, or run `talaan acknowledge ID --reason TEXT` for any that are right"
        raise RefusedError(NOWHERE, cause, remedy, code="warnings-open", because=results.problems)
