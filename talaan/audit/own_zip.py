"""Reads a zip in the workspace's own archive without keeping it open. A zip from outside goes through `open_bag`.

Every command goes through all the bundles, which in time are more than a process may hold open, and Windows cannot
rename an open file. Most commands want a few of a bundle's thousands of files, so those are searched for in the zip's
directory, which is listed in full only for more.
"""

import os
import struct
import zipfile
import zlib
from functools import cached_property
from pathlib import Path
from typing import IO, NamedTuple

from talaan.bags.layout import BagError, composed, entry_name

_MOST_SEARCHES = 100  # by then, listing the directory is the quicker way

# The parts of a zip's records that are used here (APPNOTE 4.3.7, 4.3.12 and 4.3.16)
_LOCAL_HEADER = struct.Struct("<26xHH")  # the lengths of the name and the extra field
_DIRECTORY_ENTRY = struct.Struct("<4s6xH8xIIH12xI")  # its mark, method, both sizes, name's length and offset
_END = struct.Struct("<4s8xII2x")  # its mark, and the directory's size and offset
_ENTRY_MARK, _END_MARK = b"PK\1\2", b"PK\5\6"
_IN_ZIP64_FIELD = 0xFFFFFFFF


class _Entry(NamedTuple):
    method: int
    zipped_size: int
    size: int
    offset: int


class OwnZip:
    """`read` gives a file by its name in the bag, and raises only `BagError`."""

    def __init__(self, path: Path) -> None:
        self._path, self._searches = path, 0

    def read(self, name: str) -> bytes:
        self._searches += 1
        with self._path.open("rb") as file:
            entry = _searched(file, name) if self._searches <= _MOST_SEARCHES else None
            if not (entry := entry or self._listing.get(composed(name))):
                raise BagError(f"{name} is missing")
            try:
                return _content(file, entry)
            except (struct.error, zlib.error, ValueError) as error:
                raise BagError(f"{name} is damaged and cannot be read") from error

    @cached_property
    def _listing(self) -> dict[str, _Entry]:
        try:
            with zipfile.ZipFile(self._path) as archive:
                return {
                    composed(entry_name(each).partition("/")[2]): _Entry(
                        each.compress_type, each.compress_size, each.file_size, each.header_offset
                    )
                    for each in archive.infolist()
                }
        except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
            raise BagError("it is not a zip file, or it is damaged or cut short") from error


def _searched(file: IO[bytes], name: str) -> _Entry | None:
    """Find a file in a zip that is laid out as Talaan writes one. Anything else is left to `zipfile`."""
    if (end_at := file.seek(0, os.SEEK_END) - _END.size) < _DIRECTORY_ENTRY.size:
        return None
    file.seek(end_at)
    mark, size, offset = _END.unpack(file.read())
    if mark != _END_MARK or offset + size != end_at:
        return None
    file.seek(offset)
    directory = file.read(size)
    top_folder = directory[_DIRECTORY_ENTRY.size : directory.find(b"/", _DIRECTORY_ENTRY.size) + 1]
    wanted = top_folder + name.encode(errors="replace")
    if (at := directory.rfind(wanted + _ENTRY_MARK) - _DIRECTORY_ENTRY.size) < 0:
        return None
    mark, method, zipped_size, size, name_length, offset = _DIRECTORY_ENTRY.unpack_from(directory, at)
    is_plain = mark == _ENTRY_MARK and name_length == len(wanted) and _IN_ZIP64_FIELD not in (zipped_size, size, offset)
    return _Entry(method, zipped_size, size, offset) if is_plain else None


def _content(file: IO[bytes], entry: _Entry) -> bytes:
    if not entry.size:
        return b""
    file.seek(entry.offset)
    file.seek(sum(_LOCAL_HEADER.unpack(file.read(_LOCAL_HEADER.size))), os.SEEK_CUR)
    zipped = file.read(entry.zipped_size)
    if entry.method != zipfile.ZIP_DEFLATED:
        return zipped
    return zlib.decompressobj(-zlib.MAX_WBITS).decompress(zipped, entry.size)
