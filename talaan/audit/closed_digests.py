"""Finds the closed input files whose bytes are no longer those that were closed. It imports little, for a worker."""

import sys
from collections.abc import Mapping
from itertools import islice

from talaan.reading.files import Files, UnreadableError
from talaan.system.digests import digest
from talaan.system.workers import cores

_WORTH_A_THREAD = 500  # files


def digest_of(files: Files, name: str) -> str | None:
    """Give a file's digest, or None if it cannot be read."""
    try:
        return digest(files.read(name))
    except UnreadableError:
        return None


def altered(files: Files, closed: Mapping[str, str]) -> dict[str, str | None]:
    """Give today's digest of each file that does not have its `closed` one.

    Years of closed inputs come to gigabytes. Reading and digesting let other threads run, so all cores help.
    """
    if len(closed) <= _WORTH_A_THREAD or sys.platform == "emscripten":  # a browser has no threads
        return {name: found for name, wanted in closed.items() if (found := digest_of(files, name)) != wanted}
    from concurrent.futures import ThreadPoolExecutor  # noqa: PLC0415

    left = iter(closed.items())
    shares = iter(lambda: dict(islice(left, _WORTH_A_THREAD)), {})
    with ThreadPoolExecutor(cores()) as pool:
        return dict(each for found in pool.map(lambda share: altered(files, share), shares) for each in found.items())
