"""Remembers what input files were read as, so that a build after an edit reads only the edited ones again.

A file is remembered only if reading it drew no message and looked at no other input. It is recalled only while it,
each file that it names, the roster and the table settings are all as they were.
"""

import io
import pickle
import sys
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from talaan.reading.files import Files, UnreadableError, resolve
from talaan.system.digests import digest

_OWN_PACKAGES = ("calc.", "talaan.reading.workspace.", "talaan.reading.tables.settings")
_PLAIN_MODULES = ("datetime", "decimal", "fractions")
_time = lru_cache(maxsize=4096)(datetime.fromisoformat)  # every plant has the same hours


class Remembered(NamedTuple):
    """One input file, as it was read."""

    context: str  # a fingerprint of the roster and the table settings
    digests: Mapping[str, str]  # of the file and of each that it names
    size_bytes: int  # of all those
    rows: Mapping[str, int]  # by list, towards the row limit
    read: Any  # as bytes, if it is packed


class ReadMemory:
    """Give it to one reading of a workspace. `kept` then has what the next one may be given.

    Only a memory that `packs` its records can be stored.
    """

    def __init__(self, earlier: Mapping[str, Remembered] | None = None, *, packs: bool = True) -> None:
        self.earlier, self._packs = earlier or {}, packs
        self.kept: dict[str, Remembered] = {}

    def recall(self, name: str, context: str, files: Files) -> tuple[Any, Mapping[str, int]] | None:
        """Give what a file was read as, and its rows by list, if reading it again would give the same."""
        found = self.earlier.get(name)
        if found and found.context == context and _size_if_unchanged(files, found.digests) is not None:
            with suppress(pickle.UnpicklingError):
                read = unpack(found.read) if isinstance(found.read, bytes) else found.read
                self.kept[name] = found if self._packs else found._replace(read=read)
                return read, found.rows
        return None

    def remember(
        self, name: str, context: str, files: Files, digests: Mapping[str, str], rows: Mapping[str, int], read: object
    ) -> None:
        """Keep what a file has just been read as."""
        if (size_bytes := _size_if_unchanged(files, digests)) is not None:
            self.kept[name] = Remembered(context, digests, size_bytes, rows, pack(read) if self._packs else read)


def _size_if_unchanged(files: Files, digests: Mapping[str, str]) -> int | None:
    """Each name must also still lead to that one file in whatever letter case it is written."""
    size_bytes = 0
    for name, wanted in digests.items():
        with suppress(UnreadableError):
            if resolve(files, name.swapcase(), "") == name and digest(content := files.read(name)) == wanted:
                size_bytes += len(content)
                continue
        return None
    return size_bytes


def pack(records: object) -> bytes:
    """Turn records into bytes. Equal records give equal bytes."""
    file = io.BytesIO()
    pickler = _Packer(file, protocol=5)
    pickler.fast = True  # otherwise the bytes depend on which equal values are one object
    pickler.dump(records)
    return file.getvalue()


def unpack(packed: bytes) -> Any:
    """Undo `pack`. Raises `pickle.UnpicklingError` at anything but Talaan's records and plain values."""
    return _RecordsOnly(io.BytesIO(packed)).load()


class _Packer(pickle.Pickler):
    def persistent_id(self, value: Any) -> str | None:
        """Write figures by the hour as one text, which is ten times as quick as pickling each."""
        if type(value) is dict and set(map(type, value)) == {datetime} and set(map(type, value.values())) == {Decimal}:
            return " ".join(chain(map(datetime.isoformat, value), map(str, value.values())))
        return None


class _RecordsOnly(pickle.Unpickler):
    def persistent_load(self, text: Any) -> dict[datetime, Decimal]:
        try:
            words = text.split()
            hours, figures = words[: len(words) // 2], words[len(words) // 2 :]
            return dict(zip(map(_time, hours), map(Decimal, figures), strict=True))
        except (AttributeError, TypeError, ValueError, ArithmeticError) as error:
            raise pickle.UnpicklingError("these are not figures by the hour") from error

    def find_class(self, module: str, name: str) -> type:
        found = getattr(sys.modules.get(module), name, None)
        is_allowed = module in _PLAIN_MODULES or module.startswith(_OWN_PACKAGES)
        if is_allowed and isinstance(found, type) and found.__module__ == module:
            return found
        raise pickle.UnpicklingError(f"{module}.{name} is not a record")
