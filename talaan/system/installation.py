"""Tells one installation of Talaan from another."""

import sys
from functools import cache
from pathlib import Path

from talaan.system.fingerprints import fingerprint
from talaan.system.resources import source_files


@cache
def own_code() -> str:
    """Give a fingerprint of Python's version and Talaan's code."""
    return fingerprint((sys.version, source_files("calc"), source_files("talaan")))


@cache
def installed_code() -> str:
    """Give a fingerprint of those, and of the name and version of every library."""
    libraries = sorted(path.name for folder in sys.path if folder for path in Path(folder).glob("*.dist-info"))
    return fingerprint((own_code(), libraries))
