"""Takes back the latest closing. Moving its bundle aside is the only commit."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from calc.problems import NOWHERE, RefusedError
from talaan.audit.archive import Archive, reading
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import WITHDRAWN, Withdrawal
from talaan.audit.envelopes import packed, unpacked
from talaan.audit.pointer import write_pointer
from talaan.audit.restoring import present_inputs, put_back
from talaan.mail import recovery
from talaan.mail.sent_log import SENT_LOG, sent_from
from talaan.system import durable
from talaan.system.folders import ARCHIVE


def withdraw(archive: Archive, reason: str) -> tuple[Withdrawal, list[str]]:
    """Move the latest bundle aside. Also name the inputs put back: deleted while closed, they would now be lost."""
    root, latest, name = archive.root, archive.latest, archive.latest.closing.bundle
    recovery.refuse_lost_rows(root, archive.mail_rows())
    if sent_from(recovery.known_entries(root), name):
        cause = f"documents of {ARCHIVE}/{name} have been sent (see {SENT_LOG}), so it cannot be withdrawn"
        remedy = "correct it in an open period: `restated`, a reversal or a revision"
        raise RefusedError(NOWHERE, cause, remedy, "closing-was-mailed")
    archive.update_pointer()
    restored = put_back(root, [(latest, kept) for kept in latest.closing.frozen.values()], present_inputs(root))
    names = (f"{WITHDRAWN}/{latest.closing.closed_on}-{number}.zip" for number in count(1))
    kept_as = next(each for each in names if not (root / ARCHIVE / each).exists())
    withdrawal, aside = Withdrawal(name, latest.digest, kept_as, reason), root / ARCHIVE / kept_as
    durable.write(aside.with_suffix(".json"), packed(withdrawal, Withdrawal, indent=1))
    write_pointer(root, latest.closing.previous)  # one step behind, so the bundle still counts until it is moved
    durable.move(root / ARCHIVE / name, aside)
    return withdrawal, restored


def unrecorded_withdrawals(root: Path, bundles: Sequence[Bundle]) -> tuple[Withdrawal, ...]:
    """List the withdrawals that no bundle of the chain records yet."""
    recorded = {each for bundle in bundles for each in bundle.closing.withdrawn}
    found = []
    for path in sorted((root / ARCHIVE / WITHDRAWN).glob("[!.]*.json")):
        with reading(f"{WITHDRAWN}/{path.name}"):
            withdrawal, _ = unpacked(path.read_bytes(), Withdrawal, "it")
        never_moved = any(bundle.digest == withdrawal.digest for bundle in bundles)  # `reopen` was cut short
        if withdrawal not in recorded and not never_moved:
            found.append(withdrawal)
    return tuple(found)
