"""`inputs/closed.yaml`, which names the newest bundle, so that a missing archive is never a silent fresh start."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from calc.problems import RefusedError, Source
from talaan.audit.bundle_format import Link, NewerFormatError
from talaan.reading.workspace.layout import CLOSED
from talaan.system import durable
from talaan.system.digests import file_digest
from talaan.system.folders import ARCHIVE

AT = Source.of(CLOSED)

FORMAT = 1  # of this file alone: each bundle states its own

_MOST_BYTES = 4096


@dataclass(frozen=True)
class Pointer:
    link: Link
    zip_sha256: str


def read_pointer(root: Path) -> Pointer | None:
    try:
        with (root / CLOSED).open("rb") as file:
            keys = yaml.load(file.read(_MOST_BYTES), yaml.BaseLoader)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (yaml.YAMLError, RecursionError):
        keys = None
    texts = {key: value for key, value in keys.items() if isinstance(value, str)} if isinstance(keys, dict) else {}
    version = texts.get("format", "")
    if version.isdecimal() and int(version) > FORMAT:
        raise RefusedError(AT, str(NewerFormatError(version, FORMAT)), "install a newer Talaan", "archive-format-newer")
    if not (version.isdecimal() and {"bundle", "digest"} <= texts.keys()):
        remedy = f"restore it; or, if {ARCHIVE}/ holds every bundle, delete it and `build` writes it again"
        raise RefusedError(AT, "this is not as `close` wrote it", remedy, "closed-yaml-wrong")
    return Pointer(Link(texts["bundle"], texts["digest"]), texts.get("zip_sha256", ""))


def write_pointer(root: Path, link: Link | None) -> None:
    if link is None:
        (root / CLOSED).unlink(missing_ok=True)
        return
    text = (
        f"# Written by `talaan close`: the newest bundle in {ARCHIVE}/. Do not edit it.\n"
        f"format: {FORMAT}\n"
        f"bundle: {link.bundle}\n"
        f"digest: {link.digest}\n"
        f"zip_sha256: {file_digest(root / ARCHIVE / link.bundle)}\n"
    )
    durable.write(root / CLOSED, text.encode())
