"""Joins each closing's copy of a table into one, line for line, without holding years of them in memory."""

import csv
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

LONGEST_CELL = 32_000  # Excel's limit is 32,767 characters


class _Run(NamedTuple):
    """Neighbouring lines of one copy that agree in what the table is sorted by."""

    key: str
    copy: int
    start: int
    end: int
    columns: int


def spliced(
    columns: Sequence[str], key_of: Callable[[list[str]], Any], closed: Sequence[str], last: str
) -> Iterator[str] | None:
    """Give the header and the sorted lines of these CSV texts, in pieces. Give None if they must be written anew."""
    widest, runs = list(columns), list[_Run]()
    for number, copy in enumerate(chain(closed, [last])):
        first, *lines = copy.split("\n")[:-1] or [""]
        header, rows, end = first.split(","), list(csv.reader(lines)), len(first) + 1
        shorter, widest = sorted((header, widest), key=len)
        if len(header) < len(columns) or shorter != widest[: len(shorter)]:
            return None
        long_rows = (row for row, line in zip(rows, lines, strict=False) if len(line) > LONGEST_CELL)
        if len(rows) != len(lines) or any(max(map(len, row)) > LONGEST_CELL + 1 for row in long_rows):
            return None  # a cell has several lines, or 1.0.0 left it too long
        for key, run in groupby(zip(map(key_of, rows), lines, strict=True), itemgetter(0)):
            start, end = end, end + sum(len(line) + 1 for _, line in run)
            runs.append(_Run(key if isinstance(key, str) else "\0".join(key), number, start, end, len(header)))
    return _pieces(widest, sorted(runs), lambda copy: closed[copy] if copy < len(closed) else last)


def _pieces(header: Sequence[str], runs: Sequence[_Run], text_of: Callable[[int], str]) -> Iterator[str]:
    """Each copy is held only from its first run to its last."""
    yield ",".join(header) + "\n"
    held, last = dict[int, str](), {run.copy: run for run in runs}
    for run in runs:
        if run.copy not in held:
            held[run.copy] = text_of(run.copy)
        text = held.pop(run.copy) if run is last[run.copy] else held[run.copy]
        yield text[run.start : run.end].replace("\n", "," * (len(header) - run.columns) + "\n")
