"""Makes the documents and the public site that go into a bundle."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from calc.periods import Period
from calc.problems import Problem
from talaan.audit.archive import bundles_of
from talaan.audit.leftovers import printing_folder, remove_printed
from talaan.audit.proposal import Proposal
from talaan.calculation.history import IssuedDocument
from talaan.calculation.results import Results
from talaan.publishing import site
from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.du import site as utility_site
from talaan.publishing.output import write_documents
from talaan.publishing.site.pages import bulletin_file, month_page
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.system.folders import OUT, OUTPUT_MARKER
from talaan.system.progress import OnProgress

_SITE = "site/"


@dataclass(frozen=True)
class Printed:
    """The closing's documents, and their files and the public site's by path under out/."""

    documents: Sequence[IssuedDocument]
    files: Mapping[str, bytes | Path]
    made: int = 0
    unchanged: int = 0
    engine: str | None = None  # what printed the PDFs
    problems: Sequence[Problem] = ()


@contextmanager
def printing(root: Path, proposal: Proposal, jobs: int | None, progress: OnProgress) -> Iterator[Printed]:
    """Write them in a temporary folder. A document that is unchanged in out/ is taken from there."""
    results, templates, folder = proposal.results, Templates(root), printing_folder(root)
    remove_printed(root)
    try:
        stage = Stage(folder, root / OUT)
        builder = DocumentBuilder(templates, stage, jobs, progress)
        if results.has_market:
            site.write_public(results, stage, templates, builder, results.as_of)
        utility_site.write_public(results, stage, templates, builder)
        written = write_documents(results, proposal.documents, builder)
        paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
        own = {name: path for name, path in paths.items() if stage.has(name) and name != OUTPUT_MARKER}
        files, engine = (
            _without_earlier_months(own, results, templates),
            str(written.engine) if written.engine else None,
        )
        yield Printed(written.documents, files, written.made, written.kept, engine, written.problems)
    finally:
        remove_printed(root)


def _without_earlier_months(
    files: Mapping[str, Path], results: Results, templates: Templates
) -> dict[str, bytes | Path]:
    """A month's page and bulletin go into one bundle only. In later ones, their links lead to a page that names it."""
    periods = {name: site.period_of(name.removeprefix(_SITE)) for name in files}
    earlier = {period for period in periods.values() if period and not results.run.covers(period.last_day)}
    kept: dict[str, bytes | Path] = {name: path for name, path in files.items() if periods[name] not in earlier}
    if not earlier:
        return kept
    pages = {bulletin_file(period).encode(): month_page(period).encode() for period in earlier}
    link = re.compile(rb'(href="(?:\.\./)*)(%b)"(?: download\b)?' % b"|".join(map(re.escape, pages)))
    for name in (name for name in kept if name.startswith(_SITE) and name.endswith(".html")):
        kept[name] = link.sub(lambda found: found[1] + pages[found[2]] + b'"', files[name].read_bytes())
    for period in earlier:
        context = {"period": period, "bundle": _holder(period, results)}
        kept[_SITE + month_page(period)] = templates.render("private/earlier-month.html", context).encode()
    return kept


def _holder(period: Period, results: Results) -> str:
    closings = (bundle.closing for bundle in bundles_of(results.past))
    return next(closing.bundle for closing in closings if closing.closed_on >= period.last_day)
