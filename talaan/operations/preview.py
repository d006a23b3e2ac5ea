"""Gives any one page of a workspace soon after an edit, before the build has written them all. It writes nothing."""

import threading
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from pathlib import Path

from talaan.calculation.history import IssuedDocument
from talaan.calculation.results import Results
from talaan.operations.check import calculate_against_last_build
from talaan.publishing import calendar
from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.documents import Document, Kind
from talaan.publishing.kept_reads import kept_reads
from talaan.publishing.kinds import TABLES
from talaan.publishing.output import as_issued, open_documents, write_sites
from talaan.publishing.output_record import OutputRecord, read_record
from talaan.publishing.private import PrivatePages, assets
from talaan.publishing.private.documents import listed_documents
from talaan.publishing.private.figures import figures_of
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.reading.workspace.memory import ReadMemory
from talaan.system.garbage import collector_paused

_SITES = ("site/", "private/preview/", "private/board/", "private/registrar/disclosure-report.")


class _InMemory(Stage):
    def __init__(self) -> None:
        super().__init__(Path(), Path())
        self.files: dict[str, bytes] = {}

    def write(self, name: str, content: bytes | str) -> None:
        self.files[name] = content.encode() if isinstance(content, str) else content


class Preview:
    """The pages of one calculation. They list the documents `issued` by the last build, or None for `--no-pdf`."""

    def __init__(
        self, results: Results, templates: Templates, built: OutputRecord, issued: Sequence[IssuedDocument] | None
    ) -> None:
        self.results, self._templates, self._built, self._issued = results, templates, built, issued
        self._one_at_a_time = threading.Lock()  # a ledger builds its indexes as it is asked

    def documents(self) -> list[tuple[Kind, Document]]:
        """List the open documents, which takes a while."""
        with self._one_at_a_time:
            return open_documents(self.results)

    def file(self, name: str) -> bytes | None:
        """Make a page, or a file that it needs, by its path under out/. Give None for what only a build makes."""
        with self._one_at_a_time, collector_paused():
            return self._file(name)

    def _file(self, name: str) -> bytes | None:
        if name.startswith(_SITES):
            return self._sites.get(name)
        if name.startswith("private/registrar/deadlines."):
            calendar.write(self.results, self.results.deadlines(), stage := _InMemory(), self._templates)
            return stage.files.get(name)
        if name.endswith(".html") and (page_of := self._private.all().get(name)):
            return self._private.render(page_of()).encode()
        return assets(self._templates).get(name)

    @cached_property
    def _sites(self) -> dict[str, bytes]:
        stage, has_pdfs = _InMemory(), any(name.endswith(".pdf") for name in self._built.files)
        write_sites(self.results, stage, self._templates, DocumentBuilder(self._templates, stage) if has_pdfs else None)
        return stage.files

    @cached_property
    def _private(self) -> PrivatePages:
        results, with_documents = self.results, self._issued is not None
        documents = listed_documents(results, self._issued or (), with_documents)
        figures = figures_of(results, (table.filled(results) for table in TABLES))
        return PrivatePages(results, figures, documents, with_documents, self._built.files, self._templates)


class Previewer:
    """Follows one workspace through its edits, and reads again only the files that have changed."""

    def __init__(self, root: Path, as_of: date | None, out: Path, with_documents: bool) -> None:
        self._root, self._as_of, self._out = root, as_of, out
        self._memory, self._templates = kept_reads(out), Templates(root)
        self._built, self._issued = OutputRecord(), list[IssuedDocument]() if with_documents else None

    def preview(self) -> Preview:
        """Calculate the workspace as it now stands. At an error, raise `RefusedError`."""
        memory = ReadMemory(self._memory.kept or self._memory.earlier, packs=False)
        results = calculate_against_last_build(self._root, self._as_of, self._out, memory)
        results.stop_at_errors()
        self._memory = memory  # after an error, less is remembered than before it
        if (templates := Templates(self._root)).files != self._templates.files:
            self._templates = templates  # otherwise they need not be compiled again
        return Preview(results, self._templates, self._built, self._issued)

    def note_build(self, preview: Preview) -> None:
        """Learn which of a preview's documents the last build has made."""
        self._built, issued = read_record(self._out), []
        if self._issued is None:
            return
        for kind, document in preview.documents():
            names = (f"{kind.stem(document)}.{extension}" for extension in ("pdf", "xlsx", "zip"))
            if files := {name: self._built.files[name] for name in names if name in self._built.files}:
                issued.append(as_issued(kind, document, files))
        self._issued = issued
