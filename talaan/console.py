"""What a command says. Text from the inputs cannot move the cursor or recolour the terminal."""

import io
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol

from calc.problems import Problem, Problems

_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_VARYING = re.compile(r"\S*\d\S*")
_SHOWN_OF_A_KIND = 20
_listeners: list[list[str]] = []


class Progress(Protocol):
    def update(self) -> object: ...


def prepare() -> None:
    """A terminal that has no ₱ or ñ shows a stand-in, and the command goes on."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def harmless(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode("ascii"), text)


def say(line: str = "") -> None:
    print(harmless(line), flush=True)


def warn(line: str) -> None:
    print(harmless(line), file=sys.stderr, flush=True)
    for lines in _listeners:
        lines.append(harmless(line))


@contextmanager
def warnings_heard() -> Iterator[list[str]]:
    """A copy of each line that goes to standard error meanwhile."""
    _listeners.append([])
    try:
        yield _listeners[-1]
    finally:
        _listeners.pop()


def trouble(error: OSError) -> str:
    place = f"{error.filename}: " if error.filename else ""
    return f"{place}{error.strerror or error}; check the path, its permissions and the free disk space"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}" + ("" if count == 1 else "s")


def summarised(problems: Iterable[Problem]) -> list[Problem]:
    """In file order, each once. Past twenty of one kind in one file, the rest are counted."""
    shown: list[Problem] = []
    kinds: Counter[tuple[str, str]] = Counter()
    first_hidden: dict[tuple[str, str], Problem] = {}
    for problem in sorted(dict.fromkeys(problems), key=lambda problem: (problem.at.file, problem.at.line)):
        kind = (problem.at.file, _VARYING.sub("", problem.cause))
        kinds[kind] += 1
        if kinds[kind] <= _SHOWN_OF_A_KIND:
            shown.append(problem)
        else:
            first_hidden.setdefault(kind, problem)
    for kind, problem in first_hidden.items():
        cause = f"{kinds[kind] - _SHOWN_OF_A_KIND:,} more like this from here on: {problem.cause}"
        shown.append(Problem(problem.at, cause, problem.remedy))
    return sorted(shown, key=lambda problem: (problem.at.file, problem.at.line))


def lines_of(problems: Problems) -> Sequence[str]:
    notices = [f"notice: {notice}" for notice in summarised(problems.notices)]
    return notices + [str(error) for error in summarised(problems.errors)]


def report(problems: Problems) -> None:
    for line in lines_of(problems):
        warn(line)


class _LogProgress:
    def __init__(self, what: str, total: int) -> None:
        self._what, self._total, self._done = what, total, 0

    def update(self) -> None:
        self._done += 1
        if self._done % 100 == 0:
            say(f"{self._what}: {self._done:,} of {self._total:,}")


@contextmanager
def progress(what: str, total: int) -> Iterator[Progress]:
    """A bar on a terminal, and plain lines in a log."""
    if not sys.stderr.isatty():
        yield _LogProgress(what, total)
        return
    from tqdm import tqdm  # noqa: PLC0415 - only a terminal needs it

    with tqdm(desc=what, total=total, unit="doc", leave=False) as bar:
        yield bar
