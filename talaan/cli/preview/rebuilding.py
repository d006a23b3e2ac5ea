"""Keeps what `serve` shows up to date. An edit is previewed at once, in a thread, and then built."""

import threading
import time
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from calc.problems import Problem, RefusedError, summarised
from talaan.cli import console
from talaan.cli.commands.build import build_and_report
from talaan.cli.preview.server import Outcome, Server
from talaan.cli.preview.watching import next_change, snapshot
from talaan.operations.preview import Preview, Previewer
from talaan.system.folders import BUILT_FROM

_HEAD_START_SECONDS = 1  # for the open page, which a build would slow down
_WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not end a wait


class Rebuilder:
    """Builds run in the main thread, where Ctrl-C can end them cleanly."""

    def __init__(self, args: Namespace, server: Server) -> None:
        self._args, self._server = args, server
        self._folders = [args.workspace / name for name in BUILT_FROM]
        self._seen = snapshot(self._folders)
        self._edited, self._one_at_a_time = threading.Event(), threading.Lock()
        self._latest: Preview | None = None

    def start(self) -> None:
        """Build once, and begin to watch for edits."""
        self._server.show(self._build())
        self._previewer = Previewer(self._args.workspace, self._args.as_of, self._server.out, not self._args.no_pdf)
        self._preview()
        self._note_build()
        threading.Thread(target=self._watch, daemon=True).start()

    def build_next_edit(self) -> None:
        """Wait for an edit, and build it."""
        while not self._edited.wait(_WAKE_SECONDS):
            pass
        time.sleep(_HEAD_START_SECONDS)
        with self._one_at_a_time:
            self._edited.clear()
            edit = self._server.outcome.edit
        outcome = self._build()
        with self._one_at_a_time:
            self._note_build()
            if not self._edited.is_set():  # otherwise a later edit's preview stays
                self._server.show(replace(outcome, edit=edit))

    def _watch(self) -> None:
        while True:
            self._seen = next_change(self._folders, self._seen)
            with self._one_at_a_time:
                self._server.show(self._preview())
                self._edited.set()

    def _preview(self) -> Outcome:
        try:
            self._latest = self._previewer.preview()
        except RefusedError as refusal:
            return Outcome(errors=_errors(refusal), is_built=False)
        except Exception:  # the build meets the same fault, and reports it
            return Outcome(is_built=False)
        return Outcome(warnings=_warnings(self._latest.results.problems), preview=self._latest, is_built=False)

    def _note_build(self) -> None:
        with suppress(RefusedError, OSError):
            if self._latest:
                self._previewer.note_build(self._latest)

    def _build(self) -> Outcome:
        try:
            return Outcome(warnings=_warnings(build_and_report(self._args).problems))
        except RefusedError as refusal:
            lines = _errors(refusal)
        except OSError as error:
            lines = [console.harmless(console.trouble(error))]
        for line in lines:
            console.warn(line)
        return Outcome(errors=lines)


def _errors(refusal: RefusedError) -> list[str]:
    return [console.harmless(line) for line in (*map(console.line_of, summarised(refusal.because)), str(refusal))]


def _warnings(problems: Iterable[Problem]) -> list[str]:
    return [console.harmless(f"{each} [{each.id}]") for each in problems if each.severity == "warning"]
