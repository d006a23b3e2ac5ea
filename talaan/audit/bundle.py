"""Reads one bundle. Each file is held against the manifests as it is read."""

import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TypeVar

from calc.ledger import R
from talaan.audit.bundle_format import CLOSING, DOCUMENTS, OUT, SOURCE, WORKSPACE, Closing, Link, rows_file
from talaan.audit.envelopes import list_of, unpacked
from talaan.bags.layout import MANIFEST, PAYLOAD, TAG_MANIFEST, BagError, in_manifest
from talaan.calculation.history import IssuedDocument
from talaan.reading.files import OnDemand
from talaan.system.digests import digest

T = TypeVar("T")

_DIGEST_LENGTH = 64
# These list thousands of files, and are seldom read, so their lines of a manifest are not kept until they are.
_BULK_FOLDERS = tuple(PAYLOAD + folder for folder in (f"{OUT}private/", SOURCE, WORKSPACE))
_OTHER_NAME = re.compile(b"  (?!%b).*\n" % "|".join(_BULK_FOLDERS).encode())


class Bundle:
    """`read` gives a file by its name in the bag. Every method raises only `BagError`."""

    def __init__(self, read: Callable[[str], bytes]) -> None:
        self._read, self.format = read, 1
        self._tag_manifest = read(TAG_MANIFEST)
        self.digest = digest(self._tag_manifest)
        whole = self._checked(MANIFEST, self._tag_manifest)
        lines = (whole[whole.rfind(b"\n", 0, found.start()) + 1 : found.end()] for found in _OTHER_NAME.finditer(whole))
        self._short_manifest = b"".join(lines)
        self.closing: Closing
        self.closing, self.format = unpacked(self.read(CLOSING), Closing, PAYLOAD + CLOSING)

    @property
    def link(self) -> Link:
        return Link(self.closing.bundle, self.digest)

    @cached_property
    def _whole_manifest(self) -> bytes:
        return self._checked(MANIFEST, self._tag_manifest)

    def _manifest_for(self, name: str) -> bytes:
        return self._whole_manifest if (PAYLOAD + name).startswith(_BULK_FOLDERS) else self._short_manifest

    def _as_listed(self, name: str) -> str:
        return in_manifest(name) if self.format > 1 else name

    def _checked(self, name: str, manifest: bytes) -> bytes:
        content = self._read(name)
        if digest(content) != _listed(self._as_listed(name), manifest):
            raise BagError(f"{name} has changed")
        return content

    def digest_of(self, name: str) -> str | None:
        return _listed(self._as_listed(PAYLOAD + name), self._manifest_for(name))

    def read(self, name: str) -> bytes:
        """`name` is from inside the payload, as are those of the other methods."""
        return self._checked(PAYLOAD + name, self._manifest_for(name))

    def load(self, name: str, kind: type[T]) -> T:
        value: T = unpacked(self.read(name), kind, PAYLOAD + name)[0]
        return value

    def names(self, folder: str) -> list[str]:
        """List the files under a folder, named from inside it."""
        prefix = PAYLOAD + folder
        lines = self._whole_manifest.decode(errors="replace").split("\n")
        listed = (line[_DIGEST_LENGTH + 2 :] for line in lines)
        names = [name.removeprefix(prefix) for name in listed if name.startswith(prefix)]
        return [name.replace("%25", "%") for name in names] if self.format > 1 else names

    def rows(self, folder: str, kind: type[R]) -> list[R]:
        name = rows_file(folder, kind)
        return self.load(name, list_of(kind)) if self.digest_of(name) else []

    def documents(self) -> list[IssuedDocument]:
        return self.load(DOCUMENTS, list[IssuedDocument])

    @cached_property
    def workspace(self) -> Mapping[str, bytes]:
        return OnDemand(self.names(WORKSPACE), lambda name: self.read(WORKSPACE + name))


def _listed(name: str, manifest: bytes) -> str | None:
    """Searching spares parsing thousands of lines for the sake of one."""
    line_end = f"  {name}\n".encode(errors="replace")
    at = manifest.find(line_end)
    while at >= 0:
        if at - manifest.rfind(b"\n", 0, at) == _DIGEST_LENGTH + 1:
            return manifest[at - _DIGEST_LENGTH : at].decode(errors="replace")
        at = manifest.find(line_end, at + 1)
    return None
