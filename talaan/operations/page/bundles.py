"""The verification of a bundle or an archive, and the contents of each bundle that passed."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from talaan.audit.archive import Archive
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import OUT, RESULTS, SHEET, WORKSPACE
from talaan.audit.recomputing import Recomputation
from talaan.audit.verdicts import Verdict
from talaan.bags.opening import open_bag
from talaan.operations.page.figures import figures
from talaan.operations.page.screen import Reply, Screen
from talaan.operations.verify import verify
from talaan.publishing.kinds import KINDS
from talaan.system.progress import Progress


def show(screen: Screen, path: Path, signers: Path | None) -> str:
    """Verify and recompute. A bundle that failed is not opened any further."""
    screen.progress(Progress(f"Verifying {path.name}", 0, 0))
    found = verify(path, signers=signers, recompute=True, progress=screen.progress)
    entries = []
    for position, verdict in enumerate(found.bundles):
        earlier = found.bundles[:position] if verdict.chain.status == "verified" else []
        browse = None if verdict.faults else screen.on(partial(_contents, screen, verdict, earlier))
        entries.append((Path(verdict.name).name, verdict, browse))
    return screen.render("verification", found=found, entries=entries, has_signers=signers is not None)


def _opened(screen: Screen, verdict: Verdict) -> Bundle:
    return Bundle(screen.open_files.enter_context(open_bag(Path(verdict.name))).read)


def _contents(screen: Screen, verdict: Verdict, earlier: Sequence[Verdict], _: Mapping[str, str]) -> Reply:
    """With the `earlier` bundles of its chain, their figures can be explained too."""
    bundle = _opened(screen, verdict)
    chain = Archive(Path(verdict.name).parent.parent, [_opened(screen, each) for each in earlier]) if earlier else None
    results = Recomputation(bundle, chain).as_closed
    tables = {name: bundle.read(f"{RESULTS}{name}.csv").decode(errors="replace") for name in bundle.closing.tables}

    def link(name: str) -> int:
        return screen.opening(name, partial(bundle.read, name))

    documents = [
        (
            KINDS[each.kind].title if each.kind in KINDS else each.kind,
            each,
            {name: link(OUT + name) for name in each.files},
        )
        for each in bundle.documents()
    ]
    html = screen.render(
        "bundle",
        documents=documents,
        figures=figures(screen, results, tables),
        inputs={name: link(WORKSPACE + name) for name in bundle.names(WORKSPACE)},
        sheet=link(SHEET) if bundle.digest_of(SHEET) else None,
    )
    return Reply("html", Path(verdict.name).name, html.encode())
