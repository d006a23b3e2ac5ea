"""A workspace's problems, results and workbooks. The site and the PDFs are left to the command line."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from talaan.calculation.results import Results
from talaan.calculation.running import NOTHING_DATED
from talaan.operations.check import calculate_against_last_build
from talaan.operations.page.figures import figures
from talaan.operations.page.screen import Screen
from talaan.publishing.kinds import KINDS, TABLES
from talaan.publishing.rem.positions import positions_workbook
from talaan.system.folders import OWN_PAGES
from talaan.system.progress import Progress


def show(screen: Screen, root: Path, as_of: date | None) -> str:
    """Read and calculate it, as `talaan check` does. With an error, it has no results."""
    screen.progress(Progress(f"Calculating {root.name}", 0, 0))
    results = calculate_against_last_build(root, as_of, None)
    sound = not results.run.problems.errors
    workbooks = _workbooks(results) if sound else {}
    tables = {table.name: table.filled(results).csv() for table in TABLES if sound}
    return screen.render(
        "workspace",
        results=results,
        as_of=None if results.as_of == NOTHING_DATED else results.as_of,
        files=len({name for read in results.workspace.reads.values() for name in read.digests}),
        not_checked=[f"{folder}/" for folder in OWN_PAGES if (root / folder).exists()],
        figures=figures(screen, results, tables) if sound else None,
        workbooks={name: screen.saving(name, make) for name, make in workbooks.items()},
        save_all=screen.saving_all("workbooks.zip", workbooks),
    )


def _workbooks(results: Results) -> dict[str, Callable[[], bytes]]:
    """Give what makes each workbook of the open documents, by its path under out/private/."""
    found: dict[str, Callable[[], bytes]] = {
        f"{kind.stem(document).removeprefix('private/')}.xlsx": document.workbook
        for kind in KINDS.values()
        for document in kind.documents(results)
        if document.workbook
    }
    if results.has_market:
        found["registrar/positions.xlsx"] = partial(positions_workbook, results)
    return dict(sorted(found.items()))
