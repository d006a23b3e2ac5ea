"""Where input files come from: a folder, or memory. Names are POSIX-style and relative to the workspace."""

import os
import posixpath
import re
import stat
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import filterfalse
from pathlib import Path
from typing import Protocol

from calc.problems import did_you_mean
from talaan.reading import limits

_KEY_FILE_BYTES = 1 << 14
_TEMPORARY = re.compile(
    r"\..*|~\$.*|.*~|#.*#|.*\.(tmp|bak|swp|orig|lnk)|.*:zone\.identifier"
    r"|(eh)?thumbs\.db|desktop\.ini|__macosx|\$recycle\.bin|icon\r",
    re.IGNORECASE | re.DOTALL,
)


class UnreadableError(Exception):
    """A whole file cannot be read. `line` is where the trouble starts, if it has a place."""

    def __init__(self, cause: str, remedy: str, line: int = 1, *, code: str = "cannot-open-file") -> None:
        super().__init__(cause, remedy, line)
        self.cause, self.remedy, self.line, self.code = cause, remedy, line, code


class Files(Protocol):
    def read(self, name: str) -> bytes:
        """The file's bytes, or `UnreadableError`."""

    def names(self) -> list[str]:
        """The files under `inputs/`, sorted, less the hidden and temporary files of other programs."""

    def listing(self, folder: str) -> list[str]:
        """The files and folders directly in a folder; `""` is the workspace."""


class Folder:
    """Every command reads years of closed files, for which `pathlib` is too slow."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._real_root = os.path.join(os.path.realpath(root), "")
        self._real_folders: dict[str, str | None] = {}

    def _real_path(self, name: str) -> str | None:
        """With every link followed; `None` if that leads outside the workspace."""
        real = os.path.realpath(os.path.join(self._real_root, name))
        return real if os.path.normcase(real + os.sep).startswith(os.path.normcase(self._real_root)) else None

    def _found(self, name: str) -> tuple[str, os.stat_result]:
        """Give a file's real path and status. A folder's links are followed once for all the ordinary files in it."""
        folder, own_name = os.path.split(name)
        if folder not in self._real_folders:
            self._real_folders[folder] = self._real_path(folder)
        if real_folder := self._real_folders[folder]:
            status = os.lstat(path := os.path.join(real_folder, own_name))
            if stat.S_ISREG(status.st_mode):
                return path, status
        if not (real := self._real_path(name)):
            raise _outside(name)
        return real, os.stat(real)

    def read(self, name: str) -> bytes:
        try:
            path, status = self._found(name)
            if not stat.S_ISREG(status.st_mode):
                raise UnreadableError(
                    f"{name} is not an ordinary file", "name a file, not a folder, pipe or device", code="not-a-file"
                )
            _check_size(name, status.st_size)
            with open(path, "rb", buffering=0) as file:
                content = file.read()
            if holds_private_key(content):
                raise UnreadableError(
                    f"{name} holds a private key",
                    "keep keys away from files that are handed on",
                    code="private-key-among-inputs",
                )
            return content
        except (FileNotFoundError, NotADirectoryError):
            raise _missing(name) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or "its name or link leads nowhere"
            raise UnreadableError(
                f"{name} cannot be opened ({reason})",
                "close it in other programs, and check its permissions",
                code="cannot-open-file",
            ) from None

    def names(self) -> list[str]:
        tops = [entry for entry in self.listing("") if entry.casefold() == "inputs"]
        return sorted(name for top in tops for name in self._under(top, frozenset()))

    def listing(self, folder: str) -> list[str]:
        try:
            path = self._real_path(folder)
            return sorted(os.listdir(path)) if path else []
        except (OSError, ValueError):
            return []

    def _under(self, name: str, above: frozenset[str]) -> Iterator[str]:
        """A folder that cannot be entered is listed as a file, so that it is not passed over in silence."""
        real = self._real_path(name) if os.path.isdir(os.path.join(self._real_root, name)) else None
        if not real or real in above or not os.access(real, os.R_OK):
            yield name
            return
        try:
            with os.scandir(real) as entries:
                is_file = {entry.name: entry.is_file(follow_symlinks=False) for entry in entries}
        except OSError:
            yield name
            return
        for entry in filterfalse(_TEMPORARY.fullmatch, is_file):
            yield from [f"{name}/{entry}"] if is_file[entry] else self._under(f"{name}/{entry}", above | {real})


class InMemory:
    def __init__(self, contents: Mapping[str, bytes | str]) -> None:
        self._contents = contents

    def read(self, name: str) -> bytes:
        if name not in self._contents:
            raise _missing(name)
        content = self._contents[name]
        _check_size(name, len(content))
        return content.encode() if isinstance(content, str) else content

    def names(self) -> list[str]:
        inputs = (name for name in self._contents if name.casefold().startswith("inputs/"))
        return sorted(name for name in inputs if not any(map(_TEMPORARY.fullmatch, name.split("/"))))

    def listing(self, folder: str) -> list[str]:
        prefix = f"{folder}/" if folder else ""
        return sorted({name[len(prefix) :].partition("/")[0] for name in self._contents if name.startswith(prefix)})


class OnDemand(Mapping[str, bytes]):
    """Contents for `InMemory` that are read one at a time, as from a zip."""

    def __init__(self, names: Iterable[str], read: Callable[[str], bytes]) -> None:
        self._names, self._read = dict.fromkeys(names), read

    def __getitem__(self, name: str) -> bytes:
        if name not in self._names:
            raise KeyError(name)
        return self._read(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class ListedOnce:
    """For one pass over the inputs, in which a thousand statements may each name files in one folder."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._listings: dict[str, list[str]] = {}

    def read(self, name: str) -> bytes:
        return self._files.read(name)

    def names(self) -> list[str]:
        return self._files.names()

    def listing(self, folder: str) -> list[str]:
        if folder not in self._listings:
            self._listings[folder] = self._files.listing(folder)
        return self._listings[folder]


def resolve(files: Files, written: str, beside: str) -> str:
    """The true name of the file that `beside` calls `written`, in any letter case and with either kind of slash."""
    relative = written.replace("\\", "/")
    name = posixpath.normpath(posixpath.join(posixpath.dirname(beside), relative))
    if re.match(r"/|[A-Za-z]:|[a-z]+://", relative) or name.partition("/")[0] == "..":
        raise _outside(written)
    found = ""
    for part in name.split("/"):
        entries = files.listing(found)
        matches = [part] if part in entries else [entry for entry in entries if _folded(entry) == _folded(part)]
        if not entries:
            files.read(name)  # says why, if the folder is a link that leads outside
        if not matches:
            raise _missing(name, did_you_mean(part, entries, ""))
        if len(matches) > 1:
            raise UnreadableError(
                f"{written} could be {' or '.join(matches)}", "rename one of them", code="two-files-one-name"
            )
        found = posixpath.join(found, matches[0])
    return found


def holds_private_key(content: bytes) -> bool:
    """Whatever is read may be copied into a packet, a bundle or the site."""
    return content.find(b" PRIVATE KEY-----", 0, _KEY_FILE_BYTES) >= 0


@lru_cache(maxsize=1 << 15)  # each name in a folder is compared with each that is asked for
def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise UnreadableError(
            f"{name} is larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE} MB",
            "split it into several",
            code="over-a-limit",
        )


def _missing(name: str, hint: str = "") -> UnreadableError:
    return UnreadableError(f"there is no file {name}", hint or "add it, or correct the name", code="no-such-file")


def _outside(name: str) -> UnreadableError:
    return UnreadableError(
        f"{name} leads outside the workspace",
        "copy the file into the workspace and name the copy",
        code="outside-workspace",
    )
