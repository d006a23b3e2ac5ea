"""Notices a change to a workspace. Polling works alike on every system, and on network drives."""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

_POLL_SECONDS = 0.1
_REST = 3  # times as long as a look takes, so that years of files do not keep a core busy

Snapshot = dict[str, tuple[int, int, int]]


def snapshot(folders: Sequence[Path]) -> Snapshot:
    """Leaves out the lock files and drafts of editors."""
    found: Snapshot = {}
    for parent, _, names in (entry for folder in folders for entry in os.walk(folder)):
        for path in (os.path.join(parent, name) for name in names if not name.startswith((".", "~$"))):
            with suppress(OSError):  # it went meanwhile
                status = os.stat(path)
                found[path] = (status.st_mtime_ns, status.st_size, status.st_ino)
    return found


def next_change(folders: Sequence[Path], built_from: Snapshot) -> Snapshot:
    """Waits until the files differ from `built_from`, and have stopped changing."""
    earlier, look_seconds = built_from, 0.0
    while True:
        time.sleep(max(_POLL_SECONDS, _REST * look_seconds if earlier == built_from else 0))
        started = time.thread_time()
        now, look_seconds = snapshot(folders), time.thread_time() - started
        if now != built_from and now == earlier:
            return now
        earlier = now
