"""Reads a workspace that has closings. What is closed may be deleted or saved again, but not changed or added to."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from calc.dated_rows import DatedRows
from calc.fit_soa.inputs import Statement
from calc.problems import Problems, RefusedError, Source
from calc.records import DatedFile
from talaan.audit.archive import Archive, reading
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import WORKSPACE, KeptInput
from talaan.audit.closed_digests import digest_of
from talaan.audit.comparing import Change, Copy, changes, closed_rows, read_copy, redates
from talaan.reading.files import Files, InMemory, UnreadableError
from talaan.reading.workspace.layout import INPUT_FILES, Place, place_by_name, place_of
from talaan.reading.workspace.loading import Workspace, read_workspace
from talaan.reading.workspace.memory import ReadMemory
from talaan.reading.workspace.reader import place_of_key
from talaan.reading.workspace.settings import Opening
from talaan.reading.workspace.submitted import ReferenceData, read_reference_data
from talaan.system.folders import ARCHIVE

_REMEDIES = {file.kind: file.closed_remedy for file in INPUT_FILES}


@dataclass(frozen=True, slots=True)
class Frozen:
    """A closed input: its latest known bytes, and the bundle that has its copy."""

    known: KeptInput
    copy: KeptInput
    bundle: Bundle

    @property
    def kept_at(self) -> str:
        return f"{ARCHIVE}/{self.bundle.closing.bundle} has it under data/{WORKSPACE}"


def in_effect(record: DatedFile, day: date) -> DatedFile | None:
    """A utility's opening figures enter the state with the first calculation, whatever their date."""
    return record if isinstance(record, Opening) and record.utilities else record.up_to(day)


def is_wholly_closed(record: DatedFile, day: date) -> bool:
    """Tell whether no later calculation needs this file."""
    return record.up_to(day) == record and not (isinstance(record, DatedRows) and record.needed_once_closed)


def frozen_inputs(archive: Archive) -> dict[str, Frozen]:
    """Give each closed input, by its plain name."""
    frozen: dict[str, Frozen] = {}
    for bundle in archive.bundles:
        frozen |= {plain: Frozen(kept, kept, bundle) for plain, kept in bundle.closing.frozen.items()}
        frozen |= {plain: replace(frozen[plain], known=kept) for plain, kept in bundle.closing.resaved.items()}
    return frozen


def _inputs_by_file(frozen: Mapping[str, Frozen]) -> dict[str, KeptInput]:
    """Give the input that each closed file is, or else one that names it."""
    inputs = {name: each.known for each in frozen.values() for name in each.known.digests}
    return inputs | {each.known.name: each.known for each in frozen.values()}


def closed_digests(files: Files, archive: Archive) -> dict[str, str]:
    """Give the digest that each closed file should have, for those that are still under `inputs/`."""
    inputs = _inputs_by_file(frozen_inputs(archive))
    return {name: inputs[name].digests[name] for name in files.names() if name in inputs}


def read_open(
    files: Files, archive: Archive, digests: Mapping[str, str | None], problems: Problems, memory: ReadMemory | None
) -> Workspace:
    """Leave out the files that are wholly closed, and report each change to closed data.

    `digests` has today's digest of each file that `closed_digests` lists.
    """
    guard = _Guard(files, archive, digests, problems)
    workspace = read_workspace(files, problems, guard.settled(), memory=memory)
    guard.check(workspace)
    return workspace


class _Guard:
    def __init__(self, files: Files, archive: Archive, digests: Mapping[str, str | None], problems: Problems) -> None:
        self._files, self._archive, self._digests, self._problems = files, archive, digests, problems
        self._day, self._frozen = archive.closed_on, frozen_inputs(archive)
        self._names, self._reference_data = files.names(), cache(_reference_data_of)
        closed = _inputs_by_file(self._frozen)
        self._places = [place for name in self._names if (place := self._place_of(name, closed.get(name)))]

    def _place_of(self, name: str, closed: KeptInput | None) -> Place | None:
        """A file with its closed bytes is still the input or the table that it was, so no workbook need be opened."""
        if closed and self._digests[name] == closed.digests[name]:
            return place_by_name(name) if name == closed.name else None
        place = place_of(name, self._files)
        return place if place and (place.is_form or not closed or name == closed.name) else None

    def _digest(self, name: str) -> str | None:
        return self._digests[name] if name in self._digests else digest_of(self._files, name)

    def settled(self) -> set[str]:
        """The files that need not be read: wholly closed ones that say what they said, and what they left behind."""
        settled: set[str] = set()
        seen: set[str] = set()
        for place in self._places:
            frozen = self._frozen.get(place.plain_name)
            if frozen and frozen.known.whole and place.plain_name not in seen:
                settled.update(self._still_closed(place, frozen))
            seen.add(place.plain_name)
        present = set(self._names)
        for frozen in self._frozen.values():
            left = (frozen.known.digests.keys() & present) - settled
            settled.update(name for name in left if self._left_behind(name, frozen))
        return settled

    def _left_behind(self, name: str, frozen: Frozen) -> bool:
        return name != frozen.known.name and self._digest(name) == frozen.known.digests[name]

    def _still_closed(self, place: Place, frozen: Frozen) -> list[str]:
        known = frozen.known
        same_or_deleted = all(self._digest(name) in (wanted, None) for name, wanted in known.digests.items())
        if same_or_deleted and place.name == known.name and self._digest(place.name):
            return list(known.digests)
        with reading(frozen.bundle.closing.bundle):
            today = read_copy(_Completed(self._files, frozen), place, self._reference_data(frozen.bundle))
            if today is None or any(changes(self._closed_copy(frozen), today)):
                return []
        self._archive.resaved[place.plain_name] = KeptInput(place.name, today.digests, whole=True)
        return list(today.digests)

    def _closed_copy(self, frozen: Frozen) -> Copy:
        place = place_by_name(frozen.copy.name)
        copy = place and read_copy(InMemory(frozen.bundle.workspace), place, self._reference_data(frozen.bundle))
        if not copy:
            cause = f"this has changed since it was closed, and Talaan {frozen.bundle.closing.talaan} read it otherwise"
            raise RefusedError(
                Source.of(frozen.known.name), cause, f"put it back: {frozen.kept_at}", "closed-file-changed"
            )
        return copy

    def check(self, workspace: Workspace) -> None:
        for name, read in workspace.reads.items():
            place = workspace.places[name]
            if not isinstance(read.record, DatedFile):
                continue
            if not (frozen := self._frozen.get(place.plain_name)):
                self._refuse_back_dating(place, read.record)
            elif read.digests != frozen.known.digests or not _same_settings(workspace, frozen.bundle):
                with reading(frozen.bundle.closing.bundle):
                    self._refuse_changes(place, frozen, ReferenceData(workspace.settings, workspace.roster))
        present = {place.plain_name for place in self._places}
        for plain, frozen in self._frozen.items():
            if not frozen.known.whole and plain not in present:
                cause = f"this file is missing, and only part of it was closed on {self._day}"
                remedy = f"put it back, and take out any open rows that are not wanted: {frozen.kept_at}"
                self._problems.error(Source.of(frozen.known.name), cause, remedy, code="closed-file-missing")

    def _refuse_back_dating(self, place: Place, record: DatedFile) -> None:
        early = record.up_to(self._day)
        if isinstance(record, Opening) and (early or self._archive.state().market.first_period):
            cause = f"these opening balances are new, but the books began earlier and are closed up to {self._day}"
            remedy = f"remove them, and {_REMEDIES[Opening]}"
            self._problems.error(place_of_key(self._files, place, "date"), cause, remedy, code="dated-in-closed-books")
            return
        if early is None:
            return
        rows = []
        if isinstance(record, DatedRows):
            rows = [(day, row.at) for day, row in record.dated_rows() if day <= self._day]
        for day, at in rows or [(min(early.dates()), place_of_key(self._files, place, r"\w*issued_on"))]:
            cause = f"this is new and dated {day}, but the books are closed up to {self._day}"
            remedy = f"date it after the closing; to correct closed figures, {_REMEDIES[place.kind]}"
            self._problems.error(at, cause, remedy, code="dated-in-closed-books")

    def _refuse_changes(self, place: Place, frozen: Frozen, reference_data: ReferenceData) -> None:
        closed, today = self._closed_copy(frozen), read_copy(self._files, place, reference_data)
        before = in_effect(closed.record, self._day)
        if today is None or before is None:
            return
        after = in_effect(today.record, self._day)
        if after is None and _replaces(today.record, before):
            return
        if isinstance(today.record, DatedRows):
            started_anew = after is None and frozen.known.whole and not place.folder
            if started_anew and not redates(closed, today):
                return
            before, after = (closed_rows(copy.record, self._day, closed.record) for copy in (closed, today))
        found = list(changes(replace(closed, record=before), replace(today, record=after or today.record)))
        remedy = f"put it back ({frozen.kept_at}) and {_REMEDIES[place.kind]}"
        for change in found:
            self._problems.error(*self._described(change, place, frozen, today), remedy, code="closed-file-changed")

    def _described(self, change: Change, place: Place, frozen: Frozen, today: Copy) -> tuple[Source, str]:
        closed = f"{place.name} is closed up to {self._day}"
        if change.added:
            return change.added, f"this row of `{change.key}` is changed or new, but {closed}"
        line = place_of_key(self._files, place, change.key)
        if change.lost:
            return line, f"a row of `{change.key}` is gone or has a later date ({change.lost} then), but {closed}"
        others = [
            name for name, _ in sorted(today.digests.items() - frozen.known.digests.items()) if name != place.name
        ]
        suspects = f" (see {', '.join(others)})" if others else ""
        return line, f"`{change.key}` has changed{suspects}, but this file is closed up to {self._day}"


def _reference_data_of(bundle: Bundle) -> ReferenceData:
    return read_reference_data(InMemory(bundle.workspace), Problems())


def _same_settings(workspace: Workspace, bundle: Bundle) -> bool:
    """`tables` in site.yaml can make the same bytes read otherwise."""
    kept = bundle.closing.settings.get("inputs/site.yaml")
    read = workspace.reads.get(kept.name) if kept else None
    return bool(kept and read and read.digests == kept.digests)


def _replaces(today: DatedFile, closed: DatedFile) -> bool:
    """A new statement may take the file of the one that it withdraws, since that file may be deleted."""
    if not (isinstance(today, Statement) and isinstance(closed, Statement)):
        return False
    return today.replaces not in (None, closed.replaces)


class _Completed:
    """Today's files, with the closed copy of any table or attachment that has since been deleted."""

    def __init__(self, files: Files, frozen: Frozen) -> None:
        self._files, self._kept = files, InMemory(frozen.bundle.workspace)

    def read(self, name: str) -> bytes:
        with suppress(UnreadableError):
            return self._files.read(name)
        return self._kept.read(name)

    def names(self) -> list[str]:
        return self._files.names()

    def listing(self, folder: str) -> list[str]:
        entries = self._files.listing(folder)
        known = {entry.casefold() for entry in entries}
        return sorted(entries + [entry for entry in self._kept.listing(folder) if entry.casefold() not in known])
