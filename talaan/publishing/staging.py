"""An output folder is written beside its place and swapped in whole, so a failure leaves the last good one."""

import os
import shutil
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path

from calc.problems import NOWHERE, Problem, RefusedError, notice
from talaan.publishing.output_record import OutputRecord, read_record
from talaan.publishing.replaced_output import ReplacedOutput, is_folder, ordinary_digest, set_aside, was_set_aside
from talaan.system import durable
from talaan.system.digests import digest, file_digest
from talaan.system.folders import ARCHIVE, INPUTS, OUTPUT_MARKER
from talaan.system.held_files import is_held_open, patiently
from talaan.system.locks import locked
from talaan.system.paths import of_any_length

_PUBLIC = "site"
_OFTEN_LEFT_OPEN = (".pdf", ".xlsx", ".csv")


class Stage:
    """The folder being written, with the last good one at hand to take unchanged files from.

    Once `staged` has swapped it in, `problems` names the user's files that were set aside or would be uploaded.
    """

    def __init__(self, folder: Path, previous: Path) -> None:
        self.folder, self.previous = folder, previous
        self.record = OutputRecord()
        self.is_needed = True
        self.problems: list[Problem] = []
        self._folder, self._previous = of_any_length(folder), of_any_length(previous)
        self._subfolders: set[str] = set()

    @cached_property
    def previous_record(self) -> OutputRecord:
        """What Talaan wrote in the last output."""
        return read_record(self._previous)

    def has(self, name: str) -> bool:
        """Say whether this output has a file."""
        return name in self.record.files

    def write(self, name: str, content: bytes | str) -> None:
        """Write a file, and record it as Talaan's."""
        content = content.encode() if isinstance(content, str) else content
        self._place(name, digest(content)).write_bytes(content)

    def write_pieces(self, name: str, pieces: Iterable[str]) -> None:
        """Write a file that is too large to hold in memory twice."""
        with self._place(name, "").open("w", encoding="utf-8", newline="") as file:
            file.writelines(pieces)
        self.record.files[name] = file_digest(self._folder / name)

    def keep(self, digests: Mapping[str, str]) -> bool:
        """Take these files from the last output, if every one is there and unchanged."""
        if not self._are_unchanged(digests):
            return False
        for name, wanted in digests.items():
            place = self._place(name, wanted)
            try:
                os.link(self._previous / name, place)
            except (OSError, AttributeError):  # a system without hard links
                shutil.copy2(self._previous / name, place)
        return True

    def keep_if_made_from(self, key: str | None, names: Sequence[str]) -> bool:
        """Take these files from the last output, if it made them from the data that has this key."""
        digests = {name: self.previous_record.files.get(name, "") for name in names}
        return bool(key and self.previous_record.keys.get(names[0]) == _sealed(key, digests) and self.keep(digests))

    def made_from(self, key: str | None, names: Sequence[str]) -> None:
        """Record the key of the data that these files were made from."""
        if key:
            self.record.keys[names[0]] = _sealed(key, {name: self.record.files[name] for name in names})

    def keep_all(self) -> bool:
        """Leave the last output where it is, if all its files are there and unchanged. Then write nothing."""
        self.is_needed = not self._are_unchanged(self.previous_record.files)
        if not self.is_needed:
            self.record = self.previous_record
        return not self.is_needed

    def _are_unchanged(self, digests: Mapping[str, str]) -> bool:
        return all(wanted and ordinary_digest(self._previous / name) == wanted for name, wanted in digests.items())

    def discard(self, names: list[str]) -> None:
        """Take files out of this output again."""
        for name in names:
            (self._folder / name).unlink()
            del self.record.files[name]

    def _place(self, name: str, its_digest: str) -> Path:
        path, subfolder = self._folder / name, name.rpartition("/")[0]
        if subfolder not in self._subfolders:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._subfolders.add(subfolder)
        if self.has(name):
            self.discard([name])  # it may be a link to the last output's
        self.record.files[name] = its_digest
        return path


def _sealed(key: str, digests: Mapping[str, str]) -> str:
    """It covers the files' digests too, so that a damaged record cannot pass off one file as another."""
    return digest(f"{key} {digests}".encode(errors="surrogatepass"))


@contextmanager
def staged(shown: Path) -> Iterator[Stage]:
    """Give an empty stage, and put it in the place of this folder if all goes well. The user's own files stay."""
    with _claimed(shown) as (target, problems):
        new, old = _beside(target, "new"), _beside(target, "old")
        stage = Stage(new, target)
        stage.problems += problems
        documents = (name for name in stage.previous_record.files if name.endswith(_OFTEN_LEFT_OPEN))
        _refuse_open_files(target, shown, documents)  # now, and not after minutes of printing
        try:
            new.mkdir()
            yield stage
            if stage.is_needed:
                (new / OUTPUT_MARKER).write_bytes(stage.record.to_json())
                _swap(new, target, old, shown)
        finally:
            shutil.rmtree(new, ignore_errors=True)
        if old.is_dir():
            _empty(old, target, shown, stage.problems)
        stage.problems += _would_be_uploaded(target, shown, stage.record)


def write_one(shown: Path, name: str, content: bytes | str) -> list[Problem]:
    """Add or replace one file in an output folder, as Talaan's own. Give any notices. The next build drops it."""
    content = content.encode() if isinstance(content, str) else content
    with _claimed(shown) as (target, problems):
        if not (target / OUTPUT_MARKER).exists():
            target.mkdir(exist_ok=True)
            (target / OUTPUT_MARKER).write_bytes(OutputRecord().to_json())
        record, path = read_record(target), target / name
        if os.path.lexists(path) and ordinary_digest(path) != (record.files.get(name) or ""):
            problems.append(was_set_aside(shown, name, set_aside(path, target, name), name in record.files))
        durable.write(path, content)
        record.files[name], record.sources = digest(content), ""
        durable.write(target / OUTPUT_MARKER, record.to_json())
    return problems


@contextmanager
def _claimed(shown: Path) -> Iterator[tuple[Path, list[Problem]]]:
    """Lock an output folder, and finish whatever a killed command left half done. Give its real path."""
    _refuse_foreign(shown.resolve(), shown)
    target = of_any_length(shown.resolve())
    old = _beside(target, "old")
    with locked(target):
        if old.is_dir() and not target.exists():  # killed between the two renames
            old.rename(target)
        read_record(target)  # refuses a newer format
        problems = list(ReplacedOutput(old, target, shown).empty()) if old.is_dir() else []
        shutil.rmtree(_beside(target, "new"), ignore_errors=True)
        yield target, problems


def _beside(target: Path, age: str) -> Path:
    return target.with_name(f".{target.name}.talaan-{age}")


def _refuse_foreign(target: Path, shown: Path) -> None:
    if not target.exists():
        return
    if not target.is_dir() or (any(target.iterdir()) and not (target / OUTPUT_MARKER).is_file()):
        cause = f"{shown} is not empty, and is not a folder that Talaan made"
        remedy = "give --out a new or empty folder, or move this one away"
        raise RefusedError(NOWHERE, cause, remedy, code="output-folder-not-ours")
    if Path.cwd().is_relative_to(target) or any((target / kept).exists() for kept in (INPUTS, ARCHIVE)):
        cause = f"{shown} holds a workspace or the current folder, and would be replaced"
        remedy = "run Talaan from another folder, or give --out another"
        raise RefusedError(NOWHERE, cause, remedy, code="output-folder-holds-workspace")


def _swap(new: Path, target: Path, old: Path, shown: Path) -> None:
    try:
        if target.exists():
            patiently(partial(target.rename, old))
        try:
            patiently(partial(new.rename, target))
        finally:
            if old.exists() and not target.exists():
                patiently(partial(old.rename, target))
    except PermissionError as error:
        _refuse_open_files(target, shown, (path.relative_to(target) for path in target.rglob("*")))
        raise _not_replaced(shown, "close any file of it that is open in another program") from error


def _refuse_open_files(target: Path, shown: Path, names: Iterable[Path | str]) -> None:
    """Windows cannot rename a folder while one of its files is open."""
    for name in names:
        if is_held_open(target / name):
            raise _not_replaced(shown, f"close {shown / name}, which is open in another program")


def _not_replaced(shown: Path, remedy: str) -> RefusedError:
    return RefusedError(NOWHERE, f"{shown} could not be replaced, and is as it was", remedy, code="output-file-open")


def _empty(old: Path, target: Path, shown: Path, problems: list[Problem]) -> None:
    """The new output is already in place, so a failure here is only a notice."""
    try:
        problems += ReplacedOutput(old, target, shown).empty()
    except OSError as error:
        cause = f"{shown.resolve().with_name(old.name)} could not be emptied ({error.strerror})"
        remedy = "do not delete it, since it may hold files of yours; the next run moves them back"
        problems.append(notice(NOWHERE, cause, remedy, code="replaced-output-left"))


def _would_be_uploaded(target: Path, shown: Path, record: OutputRecord) -> Iterator[Problem]:
    ours = {unicodedata.normalize("NFC", name) for name in record.files if name.startswith(f"{_PUBLIC}/")}
    folders = {parent.as_posix() for name in ours for parent in Path(name).parents}
    waiting = [target / _PUBLIC] if is_folder(target / _PUBLIC) else []
    while waiting:
        for path in sorted(waiting.pop().iterdir()):
            name = unicodedata.normalize("NFC", path.relative_to(target).as_posix())
            if name in folders:
                waiting.append(path)
            elif name not in ours:
                cause = f"{shown / name} was not written by Talaan, and would be uploaded with the site"
                yield notice(NOWHERE, cause, "move it away if it is not for the public", code="unknown-file-in-site")
