"""Closes the books. Nothing is closed until the bundle, already on disk and checked, is renamed into `archive/`."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from calc.ledger import Ledger
from calc.problems import NOWHERE, Problems, RefusedError
from calc.state import State
from talaan.audit import stored
from talaan.audit.archive import Archive
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import Link
from talaan.audit.envelopes import list_of, packed
from talaan.audit.leftovers import draft_bundle, remove_printed
from talaan.audit.own_zip import OwnZip
from talaan.audit.packing import write_bundle
from talaan.audit.pointer import write_pointer
from talaan.audit.printing import Printed
from talaan.audit.proposal import Proposal
from talaan.audit.verifying import Verifier
from talaan.bags.layout import BagError
from talaan.calculation.results import Results
from talaan.mail import recovery
from talaan.publishing.kinds import TABLES
from talaan.reading.workspace.layout import CLOSED
from talaan.system import durable
from talaan.system.digests import digest
from talaan.system.folders import ARCHIVE


def commit(
    root: Path, proposal: Proposal, printed: Printed, key: Ed25519PrivateKey, anyway: str | None, problems: Problems
) -> Link:
    """Write, check and commit the bundle. The caller has held the archive's lock since before the calculation."""
    past, target, draft = proposal.results.past, root / ARCHIVE / f"{proposal.results.as_of}.zip", draft_bundle(root)
    if isinstance(past, Archive):
        past.update_pointer()  # so that closed.yaml is never two steps behind
        problems.extend(recovery.complete_log(root))
    else:
        recovery.forget(root)
    try:
        target.parent.mkdir(exist_ok=True)
        with durable.flushed(draft) as file:
            link = Link(target.name, write_bundle(file, root, proposal, printed, key, anyway))
        remove_printed(root)
        proposal.results.forget_closed_rows()
        if fault := _first_fault(draft, root, proposal.results, printed):
            cause = f"the new bundle failed its own check, so nothing was closed: {fault}"
            remedy = "close again; if it fails again, please report it with these inputs"
            raise RefusedError(NOWHERE, cause, remedy, "bundle-failed-check")
        durable.move(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)
            target.parent.rmdir()  # only if this was to be the first bundle
    try:
        write_pointer(root, link)
    except OSError as error:
        cause = f"{CLOSED} could not be written ({error.strerror})"
        problems.notice(NOWHERE, cause, "the next `build` writes it", code="closed-yaml-not-written")
    return link


def _first_fault(draft: Path, root: Path, results: Results, printed: Printed) -> str | None:
    if faults := Verifier(signers=None, recompute=True).bag(draft).faults:
        return faults[0]
    try:
        lost = next(_not_read_back(Archive(root, [Bundle(OwnZip(draft).read)]), results, printed), None)
    except (BagError, RefusedError, csv.Error, LookupError, ValueError) as error:
        return f"it cannot be read back ({error!s:.200})"
    return lost and f"{lost} would not be read back as written"


def _not_read_back(archive: Archive, results: Results, printed: Printed) -> Iterator[str]:
    """Read the bundle in each way that later commands will, and name what does not come back the same."""
    if packed(archive.state(), State) != packed(results.state, State):
        yield "the closing state"
    for kind in results.ledger.kinds():
        rows, many = results.ledger.open(kind), list_of(kind)
        if packed(archive.recall(kind, date.min), many) != packed(rows, many):
            yield f"the rows of {stored.stored_name(kind)}"
        archive.forget_rows()
    for table in TABLES:
        if table.text(Ledger(), archive.tables(table.name)) != table.text(results.ledger):
            yield f"the table {table.name}"
    closed_files = {name: digest(content) for name, content in archive.latest_files()}
    if closed_files != {name: wanted for document in printed.documents for name, wanted in document.files.items()}:
        yield "the documents"
    archive.opening()
    archive.disclosure_settings()
