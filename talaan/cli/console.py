"""What a command says. Text from the inputs cannot move the cursor or recolour the terminal."""

import io
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from calc.problems import Problem, summarised
from talaan.system.paths import as_typed
from talaan.system.progress import OnProgress, Progress

_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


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


def say_table(rows: Sequence[Sequence[str]], left_columns: int) -> None:
    """Print rows in columns. Those after the first `left_columns` hold figures, and stand to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{text:{'<' if at < left_columns else '>'}{widths[at]}}" for at, text in enumerate(row))
        say("  ".join(cells).rstrip())


def trouble(error: OSError) -> str:
    place = f"{as_typed(error.filename)}: " if error.filename else ""
    return f"{place}{error.strerror or error}; check the path, its permissions and the free disk space"


def line_of(problem: Problem) -> str:
    """An error starts with its place, and a warning ends with the id that `acknowledge` takes."""
    if problem.severity == "error":
        return str(problem)
    return f"{problem.severity}: {problem}" + (f" [{problem.id}]" if problem.id else "")


def report(problems: Iterable[Problem]) -> None:
    """Print the notices, then the warnings, and last the errors."""
    for problem in sorted(summarised(problems), key=lambda each: ("notice", "warning", "error").index(each.severity)):
        warn(line_of(problem))


@contextmanager
def progress() -> Iterator[OnProgress]:
    """Give a callback that draws a bar on a terminal, and writes plain lines in a log."""
    if not sys.stderr.isatty():
        yield _log_progress
        return
    from tqdm import tqdm  # noqa: PLC0415 - only a terminal needs it

    with ExitStack() as open_bars:
        bars: dict[str, Any] = {}

        def draw(now: Progress) -> None:
            if now.task not in bars:
                bars[now.task] = open_bars.enter_context(tqdm(desc=now.task, total=now.total, leave=False))
            bars[now.task].update(now.done - bars[now.task].n)

        yield draw


def _log_progress(now: Progress) -> None:
    if now.done and now.done % 100 == 0:
        say(f"{now.task}: {now.done:,} of {now.total:,}")
