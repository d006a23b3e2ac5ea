"""Empties an output folder that has just been replaced. Talaan deletes only what it wrote, as it wrote it.

Everything else is renamed into the new folder. Each step is one rename or one deletion, and the record goes last, so
after a kill the next command simply does the rest.
"""

import os
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePosixPath

from calc.problems import NOWHERE, Problem, notice
from calc.wording import counted
from talaan.publishing.output_record import read_record
from talaan.system.digests import file_digest
from talaan.system.folders import OUTPUT_MARKER
from talaan.system.held_files import delete, patiently

SET_ASIDE = "set-aside"


def is_folder(path: Path) -> bool:
    """Say whether this is a real folder, and not a link or a Windows junction that leads to one."""
    try:
        status = path.lstat()
    except OSError:
        return False
    is_junction = getattr(status, "st_reparse_tag", None) == getattr(stat, "IO_REPARSE_TAG_MOUNT_POINT", -1)
    return stat.S_ISDIR(status.st_mode) and not is_junction


def ordinary_bytes(path: Path) -> bytes | None:
    """Read a file, unless it is missing, unreadable, a link or a device."""
    try:
        return path.read_bytes() if stat.S_ISREG(path.lstat().st_mode) else None
    except OSError:
        return None


def ordinary_digest(path: Path) -> str | None:
    """Give the digest of such a file."""
    try:
        return file_digest(path) if stat.S_ISREG(path.lstat().st_mode) else None
    except OSError:
        return None


class ReplacedOutput:
    """`old` is the folder that `target` replaced. Messages call the target `shown`."""

    def __init__(self, old: Path, target: Path, shown: Path) -> None:
        self._old, self._target, self._shown = old, target, shown
        self._record = read_record(old)
        parents = {name.rpartition("/")[0] for name in self._record.files}
        self._own_folders = {str(each) for name in parents for each in (name, *PurePosixPath(name).parents)}
        self._visited: list[Path] = []

    def empty(self) -> Iterator[Problem]:
        """Move the user's files to the target, and delete Talaan's. Yield a notice for what is set aside."""
        names = [name for name in self._entries("") if name != OUTPUT_MARKER]
        left = [name for name in names if self._is_ours(name) or not _move(self._old / name, self._target, name)]
        unsure = []
        for name in left:
            if self._can_be_deleted(name):
                delete(self._old / name)
                continue
            new_name, is_listed = set_aside(self._old / name, self._target, name), bool(self._digest_of(name))
            if self._record.may_have_written(name) and not is_listed:
                unsure.append(new_name)
            else:
                yield was_set_aside(self._shown, name, new_name, is_listed)
        if unsure:
            cause = (
                f"Talaan cannot tell whether you changed {counted(len(unsure), 'file')} of an earlier output, "
                f"such as {unsure[0].partition('/')[2]}, so they were moved to {self._shown / unsure[0].split('/')[0]}"
            )
            yield notice(NOWHERE, cause, "if you changed none, delete them", code="earlier-output-set-aside")
        for folder in reversed(self._visited):
            folder.rmdir()
        (self._old / OUTPUT_MARKER).unlink(missing_ok=True)
        self._old.rmdir()

    def _entries(self, prefix: str) -> Iterator[str]:
        """List the files. A folder that is wholly the user's, such as .git, is one entry and moves whole."""
        for path in sorted((self._old / prefix).iterdir()):
            name = prefix + path.name
            if is_folder(path) and self._is_shared_folder(name):
                self._visited.append(path)
                yield from self._entries(f"{name}/")
            else:
                yield name

    def _is_shared_folder(self, name: str) -> bool:
        made = _composed(name) in self._own_folders or self._record.may_have_made_folder(name)
        return made or is_folder(self._target / name)

    def _digest_of(self, name: str) -> str | None:
        return self._record.files.get(name) or self._record.files.get(_composed(name))

    def _is_ours(self, name: str) -> bool:
        return bool(self._digest_of(name)) or self._record.may_have_written(name)

    def _can_be_deleted(self, name: str) -> bool:
        """It can if it is as Talaan wrote it, or if the target has the very same."""
        old, new = self._old / name, self._target / name
        with suppress(OSError):
            status = old.lstat()
            if stat.S_ISREG(status.st_mode) and status.st_nlink > 1 and os.path.samestat(status, new.lstat()):
                return True
        found = ordinary_digest(old)
        return found is not None and (found == self._digest_of(name) or found == ordinary_digest(new))


def set_aside(path: Path, target: Path, name: str) -> str:
    """Move the file that was `name` in an output into that output's set-aside folder, and give its new name."""
    folders = (f"{SET_ASIDE}-{number}" if number > 1 else SET_ASIDE for number in count(1))
    return next(f"{folder}/{name}" for folder in folders if _move(path, target, f"{folder}/{name}"))


def was_set_aside(shown: Path, name: str, new_name: str, was_ours: bool) -> Problem:
    """Make the notice that names a file that was set aside."""
    why = "was changed after Talaan wrote it" if was_ours else "has a name that Talaan needs"
    cause = f"{shown / name} {why}, so it was moved to {shown / new_name}"
    return notice(NOWHERE, cause, "save your own work under another name", code="file-set-aside")


def _move(path: Path, target: Path, name: str) -> bool:
    """Rename a file or folder into the target, unless something is in its way."""
    place = target / name
    if os.path.lexists(place) or any(_is_in_the_way(target / each) for each in Path(name).parents):
        return False
    place.parent.mkdir(parents=True, exist_ok=True)
    patiently(lambda: path.rename(place))
    return True


def _is_in_the_way(folder: Path) -> bool:
    return os.path.lexists(folder) and not is_folder(folder)


def _composed(name: str) -> str:
    """A Mac may store ñ as two characters."""
    return unicodedata.normalize("NFC", name)
