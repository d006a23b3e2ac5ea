"""Runs `serve` on a workspace, and times how long an edit takes to reach a page."""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

_POLL_SECONDS = 0.1  # as the page's own script does


class Served:
    """A running `serve`."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines
        self._port = self._wait_for_build()

    def _wait_for_build(self) -> int:
        return next(int(found[1]) for line in self._lines if (found := re.match(r"Open http://[\d.]+:(\d+)/", line)))

    def _get(self, path: str) -> bytes:
        connection = HTTPConnection("127.0.0.1", self._port)
        connection.request("GET", path)
        with connection.getresponse() as reply:
            return reply.read() if reply.status == 200 else sys.exit(f"serve answered {reply.status} for {path}")

    def seconds_to_page(self, edit: Callable[[], None], page: str) -> float:
        """Do what a browser does after an edit. Then wait for the build, which the next edit should not meet."""
        shown, started = self._get("/.talaan/build"), time.perf_counter()
        edit()
        while self._get("/.talaan/build") == shown:
            time.sleep(_POLL_SECONDS)
        previewed, seconds = self._get(page), time.perf_counter() - started
        self._wait_for_build()
        if previewed.partition(b"/.talaan/")[0] != self._get(page).partition(b"/.talaan/")[0]:
            sys.exit(f"the preview of {page} differs from the page that was then built")
        return seconds


@contextmanager
def serving(workspace: Path) -> Iterator[Served]:
    """Start it, and wait for its first build."""
    command = [sys.executable, "-m", "talaan", "serve", "--port", "0", "--workspace", str(workspace)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield Served(iter(process.stdout or ()))
        finally:
            process.kill()
