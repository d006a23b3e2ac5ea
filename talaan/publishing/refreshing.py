"""Brings an output folder up to date, and leaves it alone if nothing that it is made from has changed."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from calc.problems import Problem
from talaan.calculation.results import Results
from talaan.publishing import site
from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.kept_reads import keep_reads
from talaan.publishing.output import write_output
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.reading.files import UnreadableError
from talaan.reading.workspace.layout import CLOSED
from talaan.reading.workspace.memory import ReadMemory
from talaan.system.digests import digest
from talaan.system.fingerprints import fingerprint
from talaan.system.folders import ARCHIVE, CONTENT
from talaan.system.installation import installed_code
from talaan.system.progress import OnProgress, quietly
from talaan.system.resources import shipped


@dataclass(frozen=True)
class Refreshed:
    """How many documents were made and how many kept, with the notices from making them."""

    made: int
    kept: int
    problems: list[Problem]


def refresh_output(
    results: Results,
    memory: ReadMemory,
    root: Path,
    stage: Stage,
    with_documents: bool = True,
    jobs: int | None = None,
    progress: OnProgress = quietly,
) -> Refreshed:
    """Do what `write_output` does, unless the last output was made from the very same things and is undamaged."""
    templates = Templates(root)
    builder = DocumentBuilder(templates, stage, jobs, progress, "if-possible" if with_documents else "no")
    engine, on_disk = builder.engine, _on_disk(root)
    sources = fingerprint((_calculated_from(results), on_disk, templates.files, builder.tooling, with_documents))
    if stage.previous_record.sources == sources and stage.keep_all():
        if results.has_market and (root / CONTENT).exists():
            site.check(results, templates)  # for its notices
        return Refreshed(0, len(stage.record.documents), builder.problems)
    written = write_output(results, stage, templates, builder, with_documents)
    keep_reads(memory, stage)
    if builder.engine == engine and _on_disk(root) == on_disk and _inputs_are_as_read(results):
        stage.record.sources = sources  # only if nothing was edited while the output was being written
    return Refreshed(written.made, written.kept, written.problems)


def _calculated_from(results: Results) -> object:
    workspace, past = results.workspace, results.past
    return (
        {name: sorted(read.digests.items()) for name, read in workspace.reads.items()},
        workspace.unread,
        results.as_of,
        [str(problem) for problem in results.problems],
        repr(results.acknowledgements),
        (past.closed_on, past.receipts(), past.mailings()),
    )


def _on_disk(root: Path) -> object:
    """Give what else an output may be made from. closed.yaml has the digest that vouches for every bundle."""
    files = {f"built-in/{path.name}": path for path in shipped("content").glob("*.md")} | {CLOSED: root / CLOSED}
    for path in (*_under(root / CONTENT), *_under(root / ARCHIVE)):
        files[path.relative_to(root).as_posix()] = path
    return installed_code(), {name: _identity(name, files[name]) for name in sorted(files)}


def _under(folder: Path, depth: int = 10) -> list[Path]:
    """Unlike `rglob`, this follows links, as reading does."""
    found = []
    with suppress(OSError):
        for path in folder.iterdir():
            found += _under(path, depth - 1) if depth and path.is_dir() else [path]
    return found


def _identity(name: str, path: Path) -> str | int | None:
    with suppress(OSError):
        if path.is_file():
            is_bundle = name.startswith(f"{ARCHIVE}/") and name.endswith(".zip")
            return path.stat().st_size if is_bundle else digest(path.read_bytes())
    return None


def _inputs_are_as_read(results: Results) -> bool:
    """Logos, and the files that go into packets, are read again for writing."""
    digests = {name: wanted for read in results.workspace.reads.values() for name, wanted in read.digests.items()}
    try:
        return all(digest(results.workspace.files.read(name)) == wanted for name, wanted in digests.items())
    except UnreadableError:
        return False
