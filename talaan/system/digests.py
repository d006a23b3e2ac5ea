"""SHA-256 digests, by which files are known."""

import hashlib
from pathlib import Path

_PIECE_BYTES = 1 << 16


def digest(content: bytes) -> str:
    """Give the SHA-256 digest in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str:
    """Give a file's digest, without holding all of it in memory."""
    found = hashlib.sha256()
    with path.open("rb", buffering=0) as file:
        while piece := file.read(_PIECE_BYTES):
            found.update(piece)
    return found.hexdigest()
