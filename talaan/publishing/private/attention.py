"""What needs attention on a day, each thing with the command or the file that deals with it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import NamedTuple

from calc.deadlines import Deadline
from calc.problems import Problem
from calc.wording import counted, listed
from talaan.calculation.results import Results
from talaan.calculation.running import NOTHING_DATED
from talaan.publishing.private.documents import Listed
from talaan.workings.figures import short_day

_NEXT_DAYS = 5  # of the days on which something falls due


class Task(NamedTuple):
    text: str
    action: str
    due_on: date | None = None


@dataclass(frozen=True)
class Attention:
    day: date
    overdue: list[Task]
    coming: list[Task]
    warnings: list[Problem]
    undecided: list[Task]
    unclosed: list[Task]
    unsent: list[Task]


def attention(results: Results, day: date, deadlines: Sequence[Deadline], documents: Sequence[Listed]) -> Attention:
    """Judge the deadlines at the end of `day`, and find what is not acknowledged, closed or sent."""
    due = [each for each in deadlines if each.standing(day) == "due" and (each.tracked or each.action)]
    next_days = sorted({each.due_on for each in due})[:_NEXT_DAYS]
    return Attention(
        day,
        overdue=list(_tasks([each for each in deadlines if each.standing(day) == "overdue"])),
        coming=list(_tasks([each for each in due if each.due_on in next_days])),
        warnings=results.open_warnings,
        undecided=list(_undecided(results)),
        unclosed=list(_unclosed(results, day)),
        unsent=list(_unsent(documents)),
    )


def _tasks(deadlines: Sequence[Deadline]) -> Iterator[Task]:
    """One duty that several have on one day is one task."""

    def duty(deadline: Deadline) -> tuple[date, str, str]:
        return deadline.due_on, deadline.in_full, deadline.clause

    for (due_on, what, clause), group in groupby(sorted(deadlines, key=duty), key=duty):
        alike = list(group)
        action = alike[0].action + (", and likewise for the others" if len({each.action for each in alike}) > 1 else "")
        yield Task(f"{listed([each.who for each in alike], 3)}: {what} ({clause})", action, due_on)


def _undecided(results: Results) -> Iterator[Task]:
    for row in results.state.register.undecided:
        action = f"`talaan decide approved {row.facility} --period {row.period}`, or `returned`"
        yield Task(f"The statement of {row.facility} for {row.period}", action)


def _unclosed(results: Results, day: date) -> Iterator[Task]:
    closed_on, through = results.past.closed_on, min(results.as_of, day)
    if through > (closed_on or NOTHING_DATED):
        since = f"from {short_day(closed_on)} " if closed_on else ""
        yield Task(
            f"The books {since}up to {short_day(through)} can still change", f"`talaan close {through} --key FILE`"
        )


def _unsent(documents: Sequence[Listed]) -> Iterator[Task]:
    counts = Counter((row.mailing, row.title, row.kind) for row in documents)
    for (mailing, title, kind), count in sorted(counts.items()):
        if mailing == "unsent":
            yield Task(f"{title}: {counted(count, 'closed document')}", f"`talaan send --passwords FILE --kind {kind}`")
        elif mailing == "uncertain":
            text = f"{title}: {counted(count, 'document')} may not have arrived"
            yield Task(text, "ask, and then `talaan send --passwords FILE --uncertain`")
