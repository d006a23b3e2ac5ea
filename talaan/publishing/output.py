"""Writes everything that a build puts under `out/`."""

from collections.abc import Iterator
from dataclasses import dataclass

from calc.problems import Problem
from talaan.calculation.history import IssuedDocument
from talaan.calculation.results import Results
from talaan.publishing import calendar, site
from talaan.publishing.changes import file_of
from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.documents import Document, Kind
from talaan.publishing.du import site as utility_site
from talaan.publishing.engines import Engine
from talaan.publishing.kinds import KINDS, TABLES
from talaan.publishing.private import FRONT_PAGE, PrivatePages, assets
from talaan.publishing.private.documents import listed_documents
from talaan.publishing.private.figures import figures_of
from talaan.publishing.staging import Stage
from talaan.publishing.tables import Filled
from talaan.publishing.templates import Templates
from talaan.system.garbage import collector_paused


@dataclass(frozen=True)
class Written:
    """The documents of a build or a closing, with the notices from making them."""

    documents: list[IssuedDocument]  # the open ones
    made: int
    kept: int
    engine: Engine | None  # of the PDFs, if there are any
    problems: list[Problem]


@collector_paused()
def open_documents(results: Results) -> list[tuple[Kind, Document]]:
    """List every document that is dated after the latest closing."""
    return [(kind, document) for kind in KINDS.values() for document in kind.documents(results)]


def write_output(
    results: Results, stage: Stage, templates: Templates, builder: DocumentBuilder, with_documents: bool = True
) -> Written:
    """Write the tables, the site and the private pages and, `with_documents`, the PDFs, workbooks and packets."""
    with collector_paused():
        figures = figures_of(results, _tables_as_written(results, stage))
        write_sites(results, stage, templates, builder if builder.engine else None)
    written = write_documents(results, open_documents(results) if with_documents else [], builder)
    results.forget_closed_rows()  # the pages look back at other ones
    if with_documents:
        for name, content in results.past.latest_files():
            stage.write(name, content)
    with collector_paused():
        documents = listed_documents(results, written.documents, with_documents)
        pages = PrivatePages(results, figures, documents, with_documents, stage.record.files, templates)
        calendar.write(results, pages.deadlines, stage, templates)
        for name, content in assets(templates).items():
            stage.write(name, content)
        for name, page_of in pages.all().items():
            page = page_of()
            key = builder.keys.of(page) if name != FRONT_PAGE else None  # it is given every row
            if not stage.keep_if_made_from(key, [name]):
                stage.write(name, pages.render(page))
            stage.made_from(key, [name])
    return written


def _tables_as_written(results: Results, stage: Stage) -> Iterator[Filled]:
    for table in TABLES:
        filled = table.filled(results)
        stage.write_pieces(file_of(table), filled.pieces())
        yield filled


def write_sites(results: Results, stage: Stage, templates: Templates, builder: DocumentBuilder | None) -> None:
    """Write the market's site and each utility's, and add their PDFs to the builder, if there is one."""
    if results.has_market:
        site.write(results, stage, templates, builder)
    utility_site.write_public(results, stage, templates, builder)


def write_documents(results: Results, documents: list[tuple[Kind, Document]], builder: DocumentBuilder) -> Written:
    """Add these documents to the builder, and run it. A closing takes this step too."""
    publisher = results.workspace.settings.publisher
    with collector_paused():
        for kind, document in documents:
            builder.add_document(kind, document, publisher)
    digests = builder.run()
    issued = [
        as_issued(kind, document, files) for kind, document in documents if (files := digests.get(kind.stem(document)))
    ]
    engine = builder.engine if digests else None
    return Written(issued, builder.remade, len(digests) - builder.remade, engine, builder.problems)


def as_issued(kind: Kind, document: Document, files: dict[str, str]) -> IssuedDocument:
    """Describe a document that has these files, each with its digest."""
    return IssuedDocument(
        kind=kind.name,
        subject=document.subject,
        period=document.period,
        dated=document.dated,
        recipient=document.recipient,
        revision=document.revision,
        files=files,
    )
