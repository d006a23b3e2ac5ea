"""`archive/`: the chain of bundles, which is the only store of closed data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

from calc.ledger import R
from calc.members import Member
from calc.problems import NOWHERE, Problem, Problems, RefusedError
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.state import State
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import (
    CLOSING_STATE,
    NEW_ROWS,
    OUT,
    RESULTS,
    SENT,
    KeptInput,
    Link,
    NewerFormatError,
    rows_file,
)
from talaan.audit.envelopes import plain_parts, understanding
from talaan.audit.leftovers import remove_leftovers
from talaan.audit.own_zip import OwnZip
from talaan.audit.pointer import AT, Pointer, read_pointer, write_pointer
from talaan.audit.stored import stored_name
from talaan.audit.stored.deferring import load_rows_lazily
from talaan.bags.layout import PAYLOAD, BagError
from talaan.bags.manifests import compare
from talaan.bags.opening import open_bag
from talaan.calculation.history import ClosedHistory, IssuedDocument
from talaan.mail import recovery, sent_log
from talaan.reading.files import InMemory
from talaan.reading.workspace.reader import Reader
from talaan.reading.workspace.settings import Opening, Settings
from talaan.reading.workspace.submitted import read_reference_data
from talaan.system import clock
from talaan.system.digests import file_digest
from talaan.system.folders import ARCHIVE
from talaan.system.garbage import collector_paused

_BUNDLE_NAME = re.compile(r"\d{4}-\d\d-\d\d\.zip")
_RESTORE = "restore it from a backup: closed data is kept nowhere else"


class Archive(ClosedHistory):
    """A workspace's closings. Whatever is found damaged raises `RefusedError`."""

    closed_on: date

    def __init__(self, root: Path, bundles: Sequence[Bundle], named: Link | None = None) -> None:
        self.root, self.bundles, self.latest = root, bundles, bundles[-1]
        self._named = named  # the bundle that closed.yaml names, if that file is there
        self.closed_on, self.first_folder = self.latest.closing.closed_on, self.latest.closing.first_folder
        self.resaved: dict[str, KeptInput] = {}  # closed inputs found to hold the same data in other bytes
        self._rows: dict[tuple[str, type], list[Any]] = {}
        self._disclosure: dict[str, DisclosureSettings] = {}  # by the digest of site.yaml

    def record(self) -> list[Problem]:
        from talaan.system.locks import locked  # noqa: PLC0415 - verifying must import without it

        remove_leftovers(self.root)
        if self._named != self.latest.link:
            with locked(self.root / ARCHIVE):
                if bundle_names(self.root / ARCHIVE)[-1:] == [self.latest.closing.bundle]:
                    self.update_pointer()
        with suppress(RefusedError, OSError):  # `send` is running, or will say what is wrong with the log
            if not recovery.is_in_step(self.root):
                with locked(self.root / ARCHIVE):
                    return recovery.complete_log(self.root)
        return []

    def update_pointer(self) -> None:
        """Make closed.yaml name the latest bundle. The caller holds the archive's lock."""
        if self._is_from_backup():
            self.mark_restored()
        if self._named != self.latest.link:
            write_pointer(self.root, self.latest.link)
            self._named = self.latest.link

    def _is_from_backup(self) -> bool:
        return self._named is None and not (self.root / recovery.COPY).exists()

    def mark_restored(self) -> None:
        """Note that any of these bundles may have been mailed after their backup was made."""
        recovery.mark_restored(self.root, [bundle.digest for bundle in self.bundles])

    def restored(self) -> dict[str, datetime]:
        """Give the time at which each bundle came back from a backup, by name, for those that did."""
        if self._is_from_backup():
            return {bundle.closing.bundle: clock.now() for bundle in self.bundles}
        mark = recovery.restoration(self.root)
        return {bundle.closing.bundle: mark.time for bundle in self.bundles if mark and bundle.digest in mark.digests}

    def members_at(self, bundle_name: str) -> Mapping[str, Member]:
        """Give the members as they were listed at a closing."""
        with reading(bundle_name):
            return read_reference_data(InMemory(self._bundle(bundle_name).workspace), Problems()).roster.members

    def _bundle(self, name: str) -> Bundle:
        return next(bundle for bundle in self.bundles if bundle.closing.bundle == name)

    def state(self) -> State:
        with reading(self.latest.closing.bundle):
            return self.latest.load(CLOSING_STATE, State)

    def recall(self, kind: type[R], since: date) -> Sequence[R]:
        found: list[R] = []
        for bundle in self.bundles:
            name, until = bundle.closing.bundle, bundle.closing.rows_until.get(stored_name(kind))
            if until and until >= since:
                if (name, kind) not in self._rows:
                    self._rows[name, kind] = _new_rows(bundle, kind)
                found += self._rows[name, kind]
        return found

    def forget_rows(self) -> None:
        self._rows.clear()

    def opening(self) -> Opening | None:
        for bundle in self.bundles:
            if kept := bundle.closing.frozen.get("inputs/opening.yaml"):
                with reading(bundle.closing.bundle):
                    files = InMemory(bundle.workspace)
                    return (
                        read_reference_data(files, Problems()).reader(files, Problems()).read(kept.name, Opening).record
                    )
        return None

    def disclosure_settings(self) -> Sequence[tuple[date, DisclosureSettings]]:
        found = []
        for bundle in self.bundles:
            kept = bundle.closing.settings["inputs/site.yaml"]
            if (key := kept.digests[kept.name]) not in self._disclosure:
                with reading(bundle.closing.bundle):
                    settings = Reader(InMemory(bundle.workspace), Problems()).read(kept.name, Settings).record
                    if settings is None:
                        raise BagError(f"its {kept.name} cannot be read")
                self._disclosure[key] = settings.disclosure
            found.append((bundle.closing.closed_on, self._disclosure[key]))
        return found

    def tables(self, name: str, since: date = date.min) -> Sequence[str]:
        holders = [each for each in self.bundles if name in each.closing.tables and each.closing.closed_on >= since]
        return _Copies(holders, f"{RESULTS}{name}.csv")

    def documents(self) -> Iterator[tuple[str, Sequence[IssuedDocument]]]:
        return ((bundle.closing.bundle, _documents(bundle)) for bundle in self.bundles)

    def read(self, bundle_name: str, path_under_out: str) -> bytes:
        """Give a closed document's file, as it was issued."""
        return _read(self._bundle(bundle_name), OUT + path_under_out)

    def latest_files(self) -> Iterator[tuple[str, bytes]]:
        for document in _documents(self.latest):
            for name in document.files:
                yield name, _read(self.latest, OUT + name)

    def mail_rows(self) -> Iterator[tuple[str, bytes]]:
        """Give each bundle's name with its part of the mail log."""
        return ((bundle.closing.bundle, _read(bundle, SENT)) for bundle in self.bundles if bundle.digest_of(SENT))

    def issued(self, path_under_out: str, dated: date) -> bytes | None:
        bundle = next((bundle for bundle in self.bundles if bundle.closing.closed_on >= dated), None)
        return _read(bundle, OUT + path_under_out) if bundle and bundle.digest_of(OUT + path_under_out) else None

    def receipts(self) -> Mapping[tuple[str, str, str, int], date]:
        return sent_log.receipts(recovery.known_entries(self.root))

    def mailings(self) -> Mapping[tuple[str, str, str, int], datetime | None]:
        entries, restored = sorted(recovery.known_entries(self.root), key=lambda entry: entry.time), self.restored()
        tried = {key[1:]: entry.time for entry in entries for key in entry.documents}
        found: dict[tuple[str, str, str, int], datetime | None] = {}
        for name, restored_at in restored.items():
            keys = ((each.kind, each.subject, each.period, each.revision) for each in _documents(self._bundle(name)))
            found |= {key: None for key in keys if key not in tried or tried[key] < restored_at}
        found |= {key[1:]: None for entry, _ in sent_log.unanswered(entries) for key in entry.documents}
        return found | {key[1:]: each.time for each in reversed(entries) if each.received_on for key in each.documents}


@dataclass(frozen=True)
class _Copies(Sequence[str]):
    """The text of one file in each of these bundles, read whenever it is asked for."""

    bundles: Sequence[Bundle]
    name: str

    def __len__(self) -> int:
        return len(self.bundles)

    def __getitem__(self, place: Any) -> Any:
        return _read(self.bundles[place], self.name).decode()


class _NothingClosed(ClosedHistory):
    def __init__(self, root: Path) -> None:
        self._root = root

    def record(self) -> list[Problem]:
        remove_leftovers(self._root)
        return []


def bundles_of(past: ClosedHistory) -> Sequence[Bundle]:
    """List a workspace's bundles, oldest first."""
    return past.bundles if isinstance(past, Archive) else ()


def _read(bundle: Bundle, name: str) -> bytes:
    with reading(bundle.closing.bundle):
        return bundle.read(name)


def _new_rows(bundle: Bundle, kind: type[R]) -> list[R]:
    name = rows_file(NEW_ROWS, kind)

    @contextmanager
    def guard() -> Iterator[None]:
        with reading(bundle.closing.bundle), understanding(PAYLOAD + name), collector_paused():
            yield

    with guard():
        parts, format_ = plain_parts(bundle.read(name))
        return [row for part in parts for row in load_rows_lazily(part, kind, format_, guard)]


def _documents(bundle: Bundle) -> list[IssuedDocument]:
    with reading(bundle.closing.bundle):
        return bundle.documents()


@contextmanager
def reading(bundle_name: str) -> Iterator[None]:
    """Turn any damage that is met in a bundle into a `RefusedError` that names it."""
    try:
        yield
    except NewerFormatError as error:
        raise RefusedError(
            NOWHERE, f"{ARCHIVE}/{bundle_name}: {error}", "install a newer Talaan", "archive-format-newer"
        ) from error
    except BagError as error:
        raise RefusedError(
            NOWHERE, f"{ARCHIVE}/{bundle_name} is not as it was closed: {error}", _RESTORE, "archive-damaged"
        ) from error


def bundle_names(folder: Path) -> list[str]:
    """List the bundles in a folder, oldest first."""
    return sorted(path.name for path in folder.glob("*.zip") if _BUNDLE_NAME.fullmatch(path.name))


def open_archive(root: Path) -> ClosedHistory:
    """Open the closed books, writing nothing. A bundle counts as closed even if closed.yaml is one behind or lost."""
    pointer, names = read_pointer(root), bundle_names(root / ARCHIVE)
    if pointer and pointer.link.bundle not in names:
        raise RefusedError(
            AT, f"the books are closed, but {ARCHIVE}/{pointer.link.bundle} is missing", _RESTORE, "archive-damaged"
        )
    if not names:
        return _NothingClosed(root)
    bundles = [_opened(root, name) for name in names]
    if pointer:
        _check_pointer(root, pointer, bundles[names.index(pointer.link.bundle) :])
    for earlier, bundle in zip([None, *bundles], bundles, strict=False):
        if cause := broken_link(earlier, bundle, names):
            raise RefusedError(NOWHERE, f"{ARCHIVE}/{cause}", f"restore {ARCHIVE}/ from a backup", "archive-damaged")
    return Archive(root, bundles, pointer.link if pointer else None)


def _opened(root: Path, name: str) -> Bundle:
    with reading(name):
        bundle = Bundle(OwnZip(root / ARCHIVE / name).read)
        if bundle.closing.bundle != name:
            raise BagError(f"it holds the closing of {bundle.closing.closed_on}")
    return bundle


def _check_pointer(root: Path, pointer: Pointer, from_named: Sequence[Bundle]) -> None:
    name, path = pointer.link.bundle, root / ARCHIVE / pointer.link.bundle
    if from_named[0].link != pointer.link:
        raise RefusedError(
            AT, f"{ARCHIVE}/{name} is not the bundle that was closed: its digest differs", _RESTORE, "archive-damaged"
        )
    if len(from_named) > 2:
        cause = f"this names {name} as the newest bundle, but {ARCHIVE}/ goes on to {from_named[-1].closing.bundle}"
        raise RefusedError(
            AT,
            cause,
            "restore the newer inputs/; or delete this file, and `build` writes it again",
            "closed-yaml-wrong",
        )
    if file_digest(path) != pointer.zip_sha256:  # the same files, zipped again, will do
        with reading(name), open_bag(path) as bag:
            if found := compare(bag):
                raise BagError(f"{(found.changed + found.missing + found.added)[0]} differs from the manifest")


def broken_link(earlier: Bundle | None, bundle: Bundle, names: Sequence[str]) -> str | None:
    """Say why `bundle` does not follow from `earlier`, its neighbour in a folder that holds `names`."""
    name, wanted = bundle.closing.bundle, bundle.closing.previous
    if wanted and wanted.bundle not in names:
        return f"{wanted.bundle} is missing from the chain: {name} follows from it"
    if earlier and (wanted is None or wanted.bundle != earlier.closing.bundle):
        follows = f"follows from {wanted.bundle}" if wanted else "is a first closing"
        return f"{earlier.closing.bundle} is not a link of the chain: {name}, which comes next, {follows}"
    if wanted and (earlier is None or wanted != earlier.link):
        return f"{wanted.bundle} or {name} has been replaced: {name} follows from a bundle with another digest"
    return None
