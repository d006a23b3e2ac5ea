"""Gathers a bundle's files and writes them as a signed bag."""

import platform
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from calc.problems import NOWHERE, Problem, RefusedError
from calc.rem.annual import AnnualReport
from calc.state import State
from talaan import __version__
from talaan.audit import bundle_format, stored
from talaan.audit.archive import Archive, bundles_of, reading
from talaan.audit.bundle_format import ClosedWarning, Closing, LogMark, rows_file
from talaan.audit.bundle_inputs import copies
from talaan.audit.envelopes import list_of, packed
from talaan.audit.printing import Printed
from talaan.audit.proposal import Proposal
from talaan.audit.recomputing import frozen_tables, rows_until
from talaan.audit.withdrawing import unrecorded_withdrawals
from talaan.bags.layout import BagError
from talaan.bags.signatures import NAMESPACE, sign
from talaan.bags.writing import write_bag
from talaan.calculation.history import IssuedDocument
from talaan.calculation.running import first_folder
from talaan.mail.sent_log import SENT_LOG
from talaan.publishing.kinds import KINDS
from talaan.publishing.templates import Templates
from talaan.reading.files import holds_private_key
from talaan.system.digests import digest
from talaan.system.resources import source_files

_LIBRARIES = ("cryptography", "holidays", "Jinja2", "openpyxl", "PyYAML", "XlsxWriter")
_CONFIDENTIALITY = "CONFIDENTIAL. It holds every member's figures and documents. Only data/out/site is public."

Payload = dict[str, bytes | Path]


def write_bundle(
    target: IO[bytes], root: Path, proposal: Proposal, printed: Printed, key: Ed25519PrivateKey, anyway: str | None
) -> str:
    """Write the bundle, and give its digest."""
    results, templates = proposal.results, Templates(root)
    tables = frozen_tables(results)
    mark, new_mail = _new_mail(root, proposal)
    closing = _account(root, proposal, tuple(tables), mark, anyway, printed.engine)
    payload: Payload = {
        bundle_format.CLOSING: packed(closing, Closing, indent=1),
        bundle_format.DOCUMENTS: packed(printed.documents, list[IssuedDocument]),
        bundle_format.SHEET: proposal.sheet(templates, anyway),
        **_figures(proposal),
        **{f"{bundle_format.RESULTS}{name}.csv": text for name, text in tables.items()},
        **{bundle_format.WORKSPACE + name: file for name, file in copies(root, results, proposal.kept).items()},
        **{bundle_format.OUT + name: file for name, file in printed.files.items()},
        **{bundle_format.SOURCE + name: code for name, code in source_files("calc").items()},
        **({bundle_format.SENT: new_mail} if new_mail else {}),
    }
    context = {
        "closing": closing,
        "summary": proposal.summary(),
        "documents": [(KINDS[document.kind].title, document) for document in printed.documents],
        "names": set(payload),
        "namespace": NAMESPACE,
    }
    payload[bundle_format.INDEX] = templates.render("private/bundle.html", context).encode()
    _refuse_keys(payload)
    info = {
        bundle_format.FORMAT_FIELD: str(stored.FORMAT),
        "Source-Organization": closing.publisher,
        "External-Description": f"Audit bundle: the books closed up to {closing.closed_on}",
        "Confidentiality": _CONFIDENTIALITY,
        "Bag-Software-Agent": f"Talaan {__version__}",
        **({"PDF-Engine": printed.engine} if printed.engine else {}),
        **({"Previous-Bundle": f"{link.bundle} {link.digest}"} if (link := closing.previous) else {}),
    }
    tags = {bundle_format.HOW_TO_VERIFY: templates.render("private/verify.txt", context).encode()}
    day, signed = closing.closed_on, partial(sign, key)
    try:
        return write_bag(target, str(day), payload, dated=day, info=info, tag_files=tags, sign=signed)
    except BagError as error:
        raise RefusedError(
            NOWHERE, f"the bundle cannot be written: {error}", "rename that file", "bundle-file-name"
        ) from error


def _account(
    root: Path, proposal: Proposal, tables: tuple[str, ...], mark: LogMark, anyway: str | None, engine: str | None
) -> Closing:
    results, past = proposal.results, proposal.results.past
    warnings: list[tuple[Problem, str | None]] = [(each, None) for each in proposal.open_warnings]
    warnings += [(each, acknowledgement.reason) for each, acknowledgement in proposal.acknowledged]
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
        rows_until=rows_until(results),
        tables=tables,
        anyway=anyway,
        objections=proposal.stated_objections(),
        withdrawn=unrecorded_withdrawals(root, bundles_of(past)),
        sent_log=mark,
        warnings=tuple(
            ClosedWarning(each.id or "", each.code, str(each.at), each.message, reason) for each, reason in warnings
        ),
        pdf_engine=engine,
    )


def _figures(proposal: Proposal) -> Payload:
    results, past, ledger = proposal.results, proposal.results.past, proposal.results.ledger
    opening = packed(State(), State)
    if isinstance(past, Archive):
        with reading(past.latest.closing.bundle):
            opening = past.latest.read(bundle_format.CLOSING_STATE)
    new = {kind: rows for kind in ledger.kinds() if (rows := ledger.open(kind))}
    return {
        bundle_format.OPENING_STATE: opening,
        bundle_format.CLOSING_STATE: packed(results.state, State),
        bundle_format.ANNUAL_REPORTS: packed(proposal.annual_reports, list[AnnualReport]),
        **{rows_file(bundle_format.NEW_ROWS, kind): packed(rows, list_of(kind)) for kind, rows in new.items()},
        **{rows_file(bundle_format.EARLIER_ROWS, kind): rows for kind, rows in proposal.earlier_rows.items()},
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
            cause = f"{name.removeprefix(bundle_format.WORKSPACE)} holds a private key, which must not go into a bundle"
            raise RefusedError(NOWHERE, cause, "move it out of the workspace", "key-in-workspace")
