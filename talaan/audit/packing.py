"""Gathers a bundle's files and writes them as a signed bag."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from calc.problems import NOWHERE, RefusedError
from calc.state import State
from talaan import __version__
from talaan.audit import contents
from talaan.audit.archive import Archive, bundles_of, reading
from talaan.audit.contents import Closing, LogMark, packed
from talaan.audit.keeping import copies
from talaan.audit.proposal import Proposal
from talaan.audit.recomputing import frozen_tables
from talaan.audit.signatures import NAMESPACE, sign
from talaan.audit.withdrawing import unrecorded_withdrawals
from talaan.bags.layout import BagError
from talaan.bags.writing import write_bag
from talaan.calculation import first_folder
from talaan.past import IssuedDocument
from talaan.publishing.kinds import KINDS
from talaan.publishing.templates import Templates
from talaan.reading.files import holds_private_key
from talaan.resources import source_files
from talaan.sent_log import SENT_LOG
from talaan.stored import digest

_LIBRARIES = ("cryptography", "holidays", "Jinja2", "msgspec", "openpyxl", "PyYAML", "weasyprint", "XlsxWriter")
_CONFIDENTIALITY = "CONFIDENTIAL. It holds every member's figures and documents. Only data/out/site is public."

Payload = dict[str, bytes | Path]


@dataclass(frozen=True)
class Printed:
    """The closing's documents, and their files and the public site's by path under out/."""

    documents: Sequence[IssuedDocument]
    files: Mapping[str, bytes | Path]


def write_bundle(
    target: IO[bytes], root: Path, proposal: Proposal, printed: Printed, key: Ed25519PrivateKey, anyway: str | None
) -> str:
    """Gives the bundle's digest."""
    results, templates = proposal.results, Templates(root)
    tables = frozen_tables(results)
    mark, new_mail = _new_mail(root, proposal)
    closing = _account(root, proposal, tuple(tables), mark, anyway)
    payload: Payload = {
        contents.CLOSING: packed(closing, indent=1),
        contents.DOCUMENTS: packed(printed.documents),
        **_figures(proposal),
        **{f"{contents.RESULTS}{name}.csv": text for name, text in tables.items()},
        **{contents.WORKSPACE + name: file for name, file in copies(root, results, proposal.kept).items()},
        **{contents.OUT + name: file for name, file in printed.files.items()},
        **{contents.SOURCE + name: code for name, code in source_files("calc").items()},
        **({contents.SENT: new_mail} if new_mail else {}),
    }
    context = {
        "closing": closing,
        "summary": proposal.summary(),
        "documents": [(KINDS[document.kind].title, document) for document in printed.documents],
        "names": set(payload),
        "namespace": NAMESPACE,
    }
    payload[contents.INDEX] = templates.render("private/bundle.html", context).encode()
    _refuse_keys(payload)
    info = {
        contents.FORMAT_FIELD: str(contents.FORMAT),
        "Source-Organization": closing.publisher,
        "External-Description": f"Audit bundle: the books closed up to {closing.closed_on}",
        "Confidentiality": _CONFIDENTIALITY,
        "Bag-Software-Agent": f"Talaan {__version__}",
        **({"Previous-Bundle": f"{link.bundle} {link.digest}"} if (link := closing.previous) else {}),
    }
    tags = {contents.HOW_TO_VERIFY: templates.render("private/verify.txt", context).encode()}
    day, signed = closing.closed_on, partial(sign, key)
    try:
        return write_bag(target, str(day), payload, dated=day, info=info, tag_files=tags, sign=signed)
    except BagError as error:
        raise RefusedError(NOWHERE, f"the bundle cannot be written: {error}", "rename that file") from error


def _account(root: Path, proposal: Proposal, tables: tuple[str, ...], mark: LogMark, anyway: str | None) -> Closing:
    results, past, ledger = proposal.results, proposal.results.past, proposal.results.ledger
    return Closing(
        closed_on=results.as_of,
        publisher=results.workspace.settings.publisher,
        previous=past.latest.link if isinstance(past, Archive) else None,
        previous_closed_on=past.closed_on,
        first_folder=first_folder(results.workspace, past),
        talaan=__version__,
        libraries={"Python": platform.python_version()} | {name: version(name) for name in _LIBRARIES},
        frozen=proposal.kept.frozen,
        settings=proposal.kept.settings,
        resaved=past.resaved if isinstance(past, Archive) else {},
        rows_until={
            kind.__name__: max(row.on for row in rows) for kind in ledger.kinds() if (rows := ledger.open(kind))
        },
        tables=tables,
        anyway=anyway,
        objections=tuple(str(objection).removesuffix(f"; {objection.remedy}") for objection in proposal.objections),
        withdrawn=unrecorded_withdrawals(root, bundles_of(past)),
        sent_log=mark,
    )


def _figures(proposal: Proposal) -> Payload:
    results, past, ledger = proposal.results, proposal.results.past, proposal.results.ledger
    opening = packed(State())
    if isinstance(past, Archive):
        with reading(past.latest.closing.bundle):
            opening = past.latest.read(contents.CLOSING_STATE)
    new = {kind.__name__: rows for kind in ledger.kinds() if (rows := ledger.open(kind))}
    return {
        contents.OPENING_STATE: opening,
        contents.CLOSING_STATE: packed(results.state),
        contents.ANNUAL_REPORTS: packed(proposal.annual_reports),
        **{f"{contents.NEW_ROWS}{kind}.json": packed(rows) for kind, rows in new.items()},
        **{f"{contents.EARLIER_ROWS}{kind}.json": packed(rows) for kind, rows in proposal.earlier_rows.items()},
    }


def _new_mail(root: Path, proposal: Proposal) -> tuple[LogMark, bytes]:
    """The log's header and its rows since the last closing; or all of it, if it was sorted or saved since."""
    path, earlier = root / SENT_LOG, bundles_of(proposal.results.past)
    log = path.read_bytes() if path.is_file() else b""
    mark = earlier[-1].closing.sent_log if earlier else LogMark()
    new = log
    if mark.size and digest(log[: mark.size]) == mark.digest:
        new = log[mark.size :] and log[: log.find(b"\n") + 1] + log[mark.size :]
    return LogMark(len(log), digest(log)), new


def _refuse_keys(payload: Payload) -> None:
    for name, file in payload.items():
        if holds_private_key(file.read_bytes() if isinstance(file, Path) else file):
            cause = f"{name.removeprefix(contents.WORKSPACE)} holds a private key, which must not go into a bundle"
            raise RefusedError(NOWHERE, cause, "move it out of the workspace")
