"""Puts files back into a workspace from its bundles. No file that is there is ever replaced."""

from collections.abc import Collection, Sequence
from pathlib import Path

from talaan.audit.archive import Archive, reading
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import WORKSPACE, KeptInput
from talaan.bags.layout import BagError, check_names
from talaan.reading.files import Folder
from talaan.reading.workspace.layout import place_by_name, places_in
from talaan.system import durable
from talaan.system.digests import file_digest
from talaan.system.folders import OWN_PAGES


def restore_files(archive: Archive) -> list[str]:
    """Put back the latest bundle's workspace, and then each earlier closed input and board, newest first."""
    root, latest = archive.root, archive.latest
    inputs = {plain: (latest, kept) for plain, kept in (latest.closing.settings | latest.closing.frozen).items()}
    present = present_inputs(root)
    written = put_back(root, list(inputs.values()), present)
    for bundle in reversed(archive.bundles):
        boards = {plain: kept for plain, kept in bundle.closing.settings.items() if plain.endswith("/board.yaml")}
        earlier = {plain: kept for plain, kept in (boards | bundle.closing.frozen).items() if plain not in inputs}
        inputs |= {plain: (bundle, kept) for plain, kept in earlier.items()}
        written += put_back(root, [(bundle, kept) for kept in earlier.values() if _fits(root, kept)], present)
    own = [name for name in latest.workspace if name.partition("/")[0] in OWN_PAGES]
    return written + [name for name in own if _copy(root, latest, name)]


def _fits(root: Path, kept: KeptInput) -> bool:
    """A wholly closed file may stay away, and must if a newer table has taken the name of one of its own."""
    return all(file_digest(root / name) == wanted for name, wanted in kept.digests.items() if (root / name).is_file())


def present_inputs(root: Path) -> set[str]:
    """Give the plain names of the inputs that a workspace has."""
    return {place.plain_name for place in places_in(Folder(root))}


def put_back(root: Path, inputs: Sequence[tuple[Bundle, KeptInput]], present: Collection[str]) -> list[str]:
    """Write each input that is absent under any spelling, and each absent file that it names. Give their names."""
    written = []
    for bundle, kept in inputs:
        place = place_by_name(kept.name)
        here = place and place.plain_name in present
        names = [name for name in kept.digests if name != kept.name] + ([] if here else [kept.name])
        written += [name for name in names if _copy(root, bundle, name)]
    return written


def _copy(root: Path, bundle: Bundle, name: str) -> bool:
    with reading(bundle.closing.bundle):
        check_names([name])
        path = root / name
        if path.exists() or path.is_symlink():
            return False
        if not path.resolve().is_relative_to(root.resolve()):
            raise BagError(f"{name} would be written outside the workspace")
        durable.write(path, bundle.read(WORKSPACE + name))
    return True
