"""Keeps the inputs, as they were read, in a large workspace's output folder for the next build."""

import pickle
from contextlib import suppress
from pathlib import Path

from talaan.publishing.output_record import read_record
from talaan.publishing.replaced_output import ordinary_bytes
from talaan.publishing.staging import Stage
from talaan.reading.workspace.memory import ReadMemory, pack, unpack
from talaan.system.digests import digest
from talaan.system.installation import installed_code

NAME = "private/.talaan-reads"
_WORTH_KEEPING_BYTES = 4_000_000  # of inputs; less is read in a moment


def kept_reads(out: Path) -> ReadMemory:
    """Give what the last build read, unless the file is damaged or another version of Talaan wrote it."""
    content = ordinary_bytes(out / NAME) or b""
    written_by, _, packed = content.partition(b"\n")
    if written_by == installed_code().encode() and digest(content) == read_record(out).files.get(NAME):
        with suppress(pickle.UnpicklingError):
            return ReadMemory(unpack(packed))
    return ReadMemory()


def keep_reads(memory: ReadMemory, stage: Stage) -> None:
    """Write the file, if the inputs are large enough to be worth it."""
    if sum(each.size_bytes for each in memory.kept.values()) >= _WORTH_KEEPING_BYTES:
        stage.write(NAME, installed_code().encode() + b"\n" + pack(memory.kept))
