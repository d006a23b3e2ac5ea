"""Checks a folder of bundles: each of them, and that each follows from the one before."""

from collections.abc import Sequence
from pathlib import Path

from calc.wording import counted
from talaan.audit import bundle_format
from talaan.audit.archive import Archive, broken_link, bundle_names
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import WITHDRAWN
from talaan.audit.own_zip import OwnZip
from talaan.audit.pointer import read_pointer
from talaan.audit.verdicts import Check, Verdict, Verification
from talaan.audit.verifying import Verifier
from talaan.bags.layout import BagError, is_unzipped_bag
from talaan.reading.workspace.layout import CLOSED
from talaan.system.folders import ARCHIVE
from talaan.system.progress import OnProgress, Progress


def is_archive(path: Path) -> bool:
    """Tell whether a path is a folder of bundles, and not one bundle."""
    if not path.is_dir() or is_unzipped_bag(path):
        return False
    return path.name == ARCHIVE or any(path.glob("[!.]*.zip"))


def verify_archive(verifier: Verifier, folder: Path, progress: OnProgress) -> Verification:
    """Check each bundle, oldest first, and that none is missing, replaced or added."""
    names, archive = bundle_names(folder), Check()
    verdicts: list[Verdict] = []
    links: list[Bundle] = []
    for position, name in enumerate(names):
        progress(Progress("Bundles", position, len(names)))
        unbroken = all(each.chain.passed and not each.faults for each in verdicts)
        verdict = verifier.bag(folder / name, Archive(folder.parent, links) if links and unbroken else None)
        verdicts.append(verdict)
        if verdict.faults:
            archive.faults.append(f"{name} failed, so the chain is broken there")
            continue
        try:
            bundle = Bundle(OwnZip(folder / name).read)
        except BagError as error:
            verdict.chain.faults.append(f"{name} is not a link of the chain: {error}")
            continue
        earlier = links[-1] if links else None
        if not position or (earlier and earlier.closing.bundle == names[position - 1]):
            verdict.chain.faults += _link_faults(earlier, bundle, name, names)
            _check_withdrawals(folder, bundle, verdict.chain)
            if unbroken:
                verdict.chain.confirm()
        links.append(bundle)
    strays = sorted(path.name for path in folder.glob("[!.]*.zip") if path.name not in names)
    archive.faults += [f"added: {name} is not named for a closing, and is no link of the chain" for name in strays]
    archive.faults += _cut_off(folder, names, verdicts[-1].digest if names else "")
    archive.faults += [f"the chain is broken at {Path(each.name).name}" for each in verdicts if each.chain.faults][:1]
    if names:
        archive.confirm(f"The chain of {counted(len(names), 'bundle')} is whole, up to {names[-1]}.")
    else:
        archive.faults.append("it holds no bundle")
    return Verification(str(folder), verdicts, archive)


def _link_faults(earlier: Bundle | None, bundle: Bundle, name: str, names: Sequence[str]) -> list[str]:
    if bundle.closing.bundle != name:
        return [f"{name} has been replaced or renamed: it holds the closing of {bundle.closing.closed_on}"]
    if cause := broken_link(earlier, bundle, names):
        return [cause]
    if earlier and (
        bundle.digest_of(bundle_format.OPENING_STATE) != earlier.digest_of(bundle_format.CLOSING_STATE)
        or bundle.closing.previous_closed_on != earlier.closing.closed_on
    ):
        return [f"{name} does not start where the bundle before it ended"]
    return []


def _check_withdrawals(folder: Path, bundle: Bundle, chain: Check) -> None:
    there = {f"{WITHDRAWN}/{path.name}" for path in (folder / WITHDRAWN).glob("*.zip")}
    for each in bundle.closing.withdrawn:
        if each.kept_as not in there:
            chain.notes.append(f"{each.kept_as}, a withdrawn bundle, is not here. The chain does not need it.")
        elif (kept := Verifier(None, recompute=False).bag(folder / each.kept_as)).faults or kept.digest != each.digest:
            chain.faults.append(f"{each.kept_as} is not the withdrawn bundle that {bundle.closing.bundle} records")


def _cut_off(folder: Path, names: Sequence[str], newest_digest: str) -> list[str]:
    """In its own workspace, an archive has closed.yaml beside it to say where it ends."""
    folder = folder.absolute()
    pointer = read_pointer(folder.parent) if folder.name == ARCHIVE else None
    if pointer and pointer.link.bundle not in names:
        return [f"{pointer.link.bundle} is missing: {CLOSED} names it as the newest bundle"]
    if pointer and pointer.link.bundle == names[-1] and pointer.link.digest != newest_digest:
        return [f"{names[-1]} has been replaced: {CLOSED} gives it another digest"]
    return []
