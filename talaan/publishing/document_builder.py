"""Makes documents' files, and only of those in which something has changed since the last output."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from typing import Literal, NamedTuple

from calc.problems import NOWHERE, Problem, RefusedError, notice
from talaan.publishing import fonts
from talaan.publishing.data_keys import DataKeys
from talaan.publishing.documents import Document, Kind
from talaan.publishing.engines import Engine, find_engine, not_pdfa
from talaan.publishing.pdf import Printer, assets_of, installation, library_version
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.system.fingerprints import fingerprint
from talaan.system.garbage import collector_paused
from talaan.system.installation import own_code
from talaan.system.progress import OnProgress, Progress, quietly
from talaan.system.workers import attempt, cores, work

Digests = dict[str, str]
Files = dict[str, bytes]  # by extension
Pdfs = Literal["required", "if-possible", "no"]


@dataclass(frozen=True)
class Job:
    """All that one document's files are made from."""

    html: str
    images: Mapping[str, bytes] = field(default_factory=dict)
    workbook: partial[bytes] | None = None
    packet: partial[bytes] | None = None

    def extensions(self, with_pdf: bool) -> list[str]:
        """List its files. A packet holds the PDF, so there is none without it."""
        made = {"pdf": with_pdf, "xlsx": self.workbook, "zip": with_pdf and self.workbook and self.packet}
        return [extension for extension, is_made in made.items() if is_made]


class _Added(NamedTuple):
    outline: Job  # its HTML may be missing
    key: str | None  # of all that its job is made from
    job: Callable[[], Job]


def job_of(kind: Kind, document: Document, templates: Templates, publisher: str) -> Job:
    """Render a document's HTML, and give it with all else that its files are made from."""
    context = {"kind": kind, "document": document, "publisher": publisher, **document.context}
    html = templates.render(f"documents/{kind.name}.html", context)
    return Job(html, document.images, document.workbook, document.packet)


def maker(assets: Mapping[str, bytes]) -> Callable[[Job], Files]:
    """Give the function that makes a job's files with WeasyPrint. It is called once in each process."""
    printer = Printer(assets)
    return collector_paused()(lambda job: _files_of(job, printer.pdf(job.html, job.images)))


def _workbook_maker() -> Callable[[Job], Files]:
    return _files_of


def _files_of(job: Job, pdf: bytes | None = None) -> Files:
    files = {"pdf": pdf} if pdf else {}
    if job.workbook:
        files["xlsx"] = job.workbook()
        if job.packet and pdf:
            files["zip"] = job.packet(pdf, files["xlsx"])
    return files


@cache
def _versions() -> str:
    return fingerprint((own_code(), library_version("xlsxwriter")))


class DocumentBuilder:
    """Give it each job with `add`, then `run` it once. `problems` then has its notices.

    If nothing can print PDFs, `pdfs="required"` raises `RefusedError`, and `"if-possible"` makes only the workbooks.
    With `"no"` it makes only those, and looks for no engine.
    """

    def __init__(
        self,
        templates: Templates,
        stage: Stage,
        jobs: int | None = None,
        progress: OnProgress = quietly,
        pdfs: Pdfs = "required",
    ) -> None:
        self._assets, self._stage, self._processes = assets_of(templates), stage, jobs or cores()
        self._templates, self._progress, self._pdfs = templates, progress, pdfs
        self._added: dict[str, _Added] = {}
        self._fingerprints: dict[str, str] = {}  # of the jobs that had to be rendered
        self.keys = DataKeys(templates)
        self.problems: list[Problem] = []
        self.remade = 0

    @cached_property
    def engine(self) -> Engine | None:
        """What prints the PDFs, or `None` if none will be made."""
        return self._find_engine(self._stage.previous_record.weasyprint)

    def add(self, stem: str, job: Job) -> None:
        """Add a document that is rendered already. `stem` is its files' path without the extension."""
        self._added[stem] = _Added(job, None, lambda: job)

    def add_document(self, kind: Kind, document: Document, publisher: str) -> None:
        """Add a document. Its HTML is rendered only if its template is given other data than the last time."""
        self._added[kind.stem(document)] = _Added(
            Job("", document.images, document.workbook, document.packet),
            self.keys.of(kind, document, publisher),
            partial(job_of, kind, document, self._templates, publisher),
        )

    def run(self) -> dict[str, Digests]:
        """Keep or make every job's files. Give their digests by stem; a job with no files is left out."""
        if not self._added:
            return {}
        waiting = self._not_kept()
        if waiting:
            waiting = self._make(waiting)
        self.remade = len(waiting)
        self._report(waiting)
        digests = {stem: found for stem in self._added if (found := self._digests(stem))}
        record, earlier = self._stage.record, self._stage.previous_record.documents
        for stem, files in digests.items():
            record.documents[stem] = self._seal(stem, files) if stem in self._fingerprints else earlier.get(stem, "")
            self._stage.made_from(self._key(stem), list(files))
        record.weasyprint = installation() if self.engine and self.engine.is_pdfa else ""
        self._added.clear()  # frees the documents' data
        return digests

    def _make(self, waiting: dict[str, Job]) -> dict[str, Job]:
        """Make these jobs' files, and give the jobs that were made: all of them, if the engine turns out another."""
        if self.engine and self.engine.is_pdfa and (loaded := self._find_engine()) != self.engine:
            self._stage.discard([name for stem in self._added for name in self._digests(stem)])
            self.engine = loaded  # WeasyPrint was taken on trust, and no longer loads
            del self.tooling
            waiting = self._not_kept()
        with closing(self._made(waiting)) as finished:
            for done, (stem, files) in enumerate(finished, 1):
                for extension, content in files.items():
                    self._stage.write(f"{stem}.{extension}", content)
                self._progress(Progress("Documents", done, len(waiting)))
        return waiting

    def _find_engine(self, known_to_load: str = "") -> Engine | None:
        try:
            return None if self._pdfs == "no" else find_engine(known_to_load)
        except RefusedError as refusal:
            if self._pdfs == "required" or refusal.problem.code != "no-pdf-engine":
                raise
            cause = f"{refusal.problem.cause}. So there are no PDFs or FIT packets, and the books cannot be closed"
            self.problems.append(notice(NOWHERE, cause, refusal.problem.remedy, code="pdfs-not-made"))
            return None

    @cached_property
    def tooling(self) -> str:
        """A fingerprint of all that shapes every document."""
        libraries = self.engine and (installation() if self.engine.is_pdfa else library_version("pikepdf"))
        return fingerprint((_versions(), self._assets, str(self.engine), libraries))

    def _names(self, stem: str) -> list[str]:
        return [f"{stem}.{extension}" for extension in self._added[stem].outline.extensions(bool(self.engine))]

    def _digests(self, stem: str) -> Digests:
        return {name: self._stage.record.files[name] for name in self._names(stem) if self._stage.has(name)}

    def _key(self, stem: str) -> str | None:
        return (key := self._added[stem].key) and self.tooling + key

    def _seal(self, stem: str, files: Digests) -> str:
        """It covers the files' digests too, so that a damaged record cannot pass off one file as another."""
        return fingerprint((self.tooling, self._fingerprints[stem], files))

    @collector_paused()
    def _not_kept(self) -> dict[str, Job]:
        """Take each document whose data, or else whose job, is unchanged from the last output. Give the others."""
        previous, waiting = self._stage.previous_record, {}
        for stem, added in self._added.items():
            names = self._names(stem)
            if not names or self._stage.keep_if_made_from(self._key(stem), names):
                continue
            job, files = added.job(), {name: previous.files.get(name, "") for name in names}
            self._fingerprints[stem] = fingerprint(job)
            if not (previous.documents.get(stem) == self._seal(stem, files) and self._stage.keep(files)):
                waiting[stem] = job
        return waiting

    def _made(self, jobs: Mapping[str, Job]) -> Generator[tuple[str, Files], None, None]:
        if self.engine is None:
            yield from work(_workbook_maker, jobs, self._processes)
        elif self.engine.program is None:
            yield from work(partial(maker, self._assets), jobs, self._processes)
        elif jobs:
            from talaan.publishing.browser_pdf import print_all  # noqa: PLC0415 - it loads pikepdf

            pages = {stem: (job.html, job.images) for stem, job in jobs.items()}
            with closing(print_all(self.engine.program, self._assets, pages, self._processes)) as printed:
                for stem, pdf in printed:
                    yield stem, attempt(partial(_files_of, pdf=pdf), stem, jobs[stem])

    def _report(self, made: Mapping[str, Job]) -> None:
        if self.engine is None or not made:
            return
        if not self.engine.is_pdfa:
            self.problems.append(not_pdfa(self.engine))
        for stem, job in made.items():
            if letters := fonts.missing_letters(job.html, self._assets):
                cause = f"{stem}.pdf may show empty boxes, since its font has no {fonts.listed(letters)}"
                self.problems.append(notice(NOWHERE, cause, fonts.ADD_A_FONT, code="pdf-may-show-boxes"))
                break
