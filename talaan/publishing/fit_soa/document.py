"""Each open statement as a document: its PDF and its packet."""

import posixpath
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from calc.amounts import ZERO, centavos
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.attachments import TITLES, enclosed, missing
from calc.fit_soa.history import account_of
from calc.fit_soa.inputs import Statement
from calc.fit_soa.rows import FitStatement
from calc.members import Member
from calc.parameters import SOA_DUE_DAY_OF_MONTH
from talaan.calculation.results import Results
from talaan.publishing.documents import Document, Kind
from talaan.publishing.fit_soa import packet
from talaan.publishing.fit_soa.packet_sources import ACCOUNT, PacketSources, sources_of
from talaan.publishing.fit_soa.table import claim
from talaan.publishing.letterhead import letterhead
from talaan.publishing.templates import Templates
from talaan.reading.files import Folder
from talaan.workings.fit_soa.changes import of_replacement
from talaan.workings.fit_soa.statement import form, schedules

_ORIGINAL_AHEAD = timedelta(days=3)  # item 10


class Enclosure(NamedTuple):
    title: str
    name: str
    link: str
    digest: str
    extract: bool


def documents(results: Results) -> Iterator[Document]:
    """Give each open statement as a document."""
    files = results.workspace.files
    templates = Templates(files.root if isinstance(files, Folder) else None)
    account = account_of(results.inputs, results.run)
    for row in results.ledger.open(FitStatement):
        statement = results.workspace.reads[row.at.path].record
        if isinstance(statement, Statement):
            yield _document(results, row, statement, account, templates)


def _document(
    results: Results, row: FitStatement, statement: Statement, account: FitAccount | None, templates: Templates
) -> Document:
    plant, developer = results.roster.facility(row.facility, row.period), results.roster.member(row.owner, row.on)
    replaced = _replaced(results, row)
    changes = of_replacement(replaced.working, row.working) if replaced else None
    behind = [each for sheet in schedules(row.working, row.on).values() for each in sheet]
    context = {
        "row": row,
        "plant": plant,
        "issuer": developer,
        **_payment(account, row),
        "number": statement.number,
        "prepared_by": statement.prepared_by,
        "approved_by": statement.approved_by,
        "enclosed": [TITLES[kind] for kind in enclosed(statement, row.working)],
        "form": form(row.working),
        "schedules": [changes, *behind] if changes else behind,
    }
    document = Document(
        subject=row.facility,
        period=row.period,
        dated=row.on,
        recipient=row.owner,
        context=context,
        revision=row.revision,
        images=letterhead(results, developer),
    )
    sources, stem = sources_of(results, row, statement), posixpath.basename(KIND.stem(document))
    index = _index_context(row, statement, sources) | context | {"stem": stem}
    cover = packet.Cover(
        stem=stem,
        info=_info(row, developer, sources),
        index_html=templates.render("private/packet.html", index),
        claimed_yaml=_claimed_yaml(row),
    )
    return replace(
        document,
        workbook=partial(packet.make_workbook, sources, row.working.figures, plant.name, developer.name, changes),
        packet=partial(packet.make_packet, sources, cover),
    )


def _replaced(results: Results, row: FitStatement) -> FitStatement | None:
    if not row.replaced:
        return None
    wanted = {"facility": row.facility, "period": row.period, "revision": row.replaced.revision}
    return next(iter(results.ledger.find(FitStatement, row.replaced.on, **wanted)), None)


def _payment(account: FitAccount | None, row: FitStatement) -> dict[str, object]:
    """The period's Payment Date, and what was paid on it before a replacement."""
    payment_date = account.payment_date(row.period) if account else None
    payments = account.payments if account else ()
    own = (each for each in payments if (each.facility, each.period) == (row.facility, row.period))
    paid_php = sum((centavos(each.amount) for each in own if each.date <= row.on), ZERO)
    original_by = payment_date - _ORIGINAL_AHEAD if payment_date else None
    return {
        "payment_date": payment_date,
        "original_by": original_by if original_by and original_by >= row.on else None,
        "paid_php": paid_php,
        "left_php": row.working.figures.total_due - paid_php,
    }


def _claimed_yaml(row: FitStatement) -> str:
    lines = (
        f"{column}: {value:f}" if isinstance(value, Decimal) else f"{column}: '{value}'"
        for column, value in claim(row).items()
    )
    return "\n".join(["# The figures on the statement. A review compares them with the sources.", *lines, ""])


def _info(row: FitStatement, developer: Member, sources: PacketSources) -> dict[str, str]:
    extracts = {
        f"Extract-{count}": f"{name} is an extract; the original has the SHA-256 {sources.digests[name]}"
        for count, name in enumerate(sorted(sources.extracts), 1)
    }
    return {
        packet.REVISION_FIELD: str(row.revision),
        "Source-Organization": developer.name,
        "External-Description": f"FIT Statement of Account of {row.facility} for {row.period}. Confidential. "
        f"Open data/{packet.INDEX}.",
        **extracts,
    }


def _index_context(row: FitStatement, statement: Statement, sources: PacketSources) -> dict[str, Any]:
    working = row.working
    titles = {meter.coverage.at.path: TITLES["meter_record"] for meter in working.generation.meters}
    for resource in working.settlement.resources if working.settlement else ():
        titles[resource.coverage.at.path] = TITLES["settlement"]
    titles |= {attachment.file: TITLES[attachment.kind] for attachment in statement.attachments}
    titles[sources.statement] = "The statement's inputs"
    return {
        "sources": [
            Enclosure(titles.get(name, "Further rows"), name, packet.WORKSPACE + name, digest, name in sources.extracts)
            for name, digest in sources.digests.items()
        ],
        "missing": [TITLES[document.kind] for document in missing(statement, working)],
        "account_link": packet.WORKSPACE + ACCOUNT if ACCOUNT in sources.written else None,
        "figures_name": packet.CLAIMED,
    }


KIND = Kind(
    name="fit-soa",
    title="FIT Statement of Account",
    part="fit_soa",
    audience="The plant's owner, who submits it to TransCo",
    timing=f"By day {SOA_DUE_DAY_OF_MONTH.latest} of the month after each billing period",
    clause="FIT SOA procedure, items 1 to 10",
    documents=documents,
)
