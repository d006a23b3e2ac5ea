"""Dated rows: all that a calculation leaves behind. Tables, documents and restatements are queries over them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from calc.corrections import Correction
from calc.days import WorkingDays
from calc.problems import Problems
from calc.records import record
from calc.roster import Roster

CLOSED_COLUMN, PLACE_IN_COLUMN = "_closed_column", "_place_in_column"


@record
class Row:
    """One dated result. `talaan/audit/stored/` declares how each kind is stored.

    A closed row may come without its bulky fields. It then has a function under `CLOSED_COLUMN` that gives one field of
    all the rows that were closed with it.
    """

    on: date

    if not TYPE_CHECKING:  # or any name would pass for a field

        def __getattr__(self, name: str) -> Any:
            if name in self.__dataclass_fields__ and (column := getattr(self, CLOSED_COLUMN, None)):
                object.__setattr__(self, name, column(name)[getattr(self, PLACE_IN_COLUMN)])
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        """A copy, as for another process, has every field."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


R = TypeVar("R", bound=Row)

Recall = Callable[[type[R], date], Sequence[R]]
"""Gives the closed rows of one kind, oldest first. It may leave out those dated before the given day."""


@dataclass
class _Index:
    first: dict[object, Any] = field(default_factory=dict)
    later: dict[object, list[Any]] = field(default_factory=dict)  # most keys have one row, and need no list
    seen: int = 0

    def lookup(self, source: Sequence[Row], equal: dict[str, Any]) -> list[Any]:
        if not equal:
            return list(source)
        if self.seen < len(source):
            key_of = attrgetter(*equal)
            for row in source[self.seen :]:
                if (key := key_of(row)) in self.first:
                    self.later.setdefault(key, []).append(row)
                else:
                    self.first[key] = row
            self.seen = len(source)
        key, *others = equal.values()
        key = (key, *others) if others else key
        return [self.first[key], *self.later.get(key, ())] if key in self.first else []


class Ledger:
    """The open rows, with a way back to the closed ones that costs nothing until it is used."""

    def __init__(self, recall: Recall[Any] = lambda kind, since: ()) -> None:
        self._recall = recall
        self._open: dict[type[Row], list[Any]] = defaultdict(list)
        self._closed: dict[type[Row], tuple[date, Sequence[Any]]] = {}
        self._indexes: dict[tuple[object, ...], _Index] = defaultdict(_Index)
        self._used: set[int] = set()

    def add(self, row: R) -> R:
        self._open[type(row)].append(row)
        return row

    def open(self, kind: type[R]) -> Sequence[R]:
        """The rows of this calculation, in the order in which they were added."""
        return self._open.get(kind, ())

    def kinds(self) -> list[type[Row]]:
        return sorted({*self._open, *self._closed}, key=lambda kind: kind.__name__)

    def find(self, kind: type[R], since: date = date.min, /, **equal: Any) -> list[R]:
        """Closed and open rows dated from `since`, oldest first. A late `since` spares reading old bundles."""
        if kind not in self._closed or since < self._closed[kind][0]:
            self._closed[kind] = (since, self._recall(kind, since))
        reach, closed = self._closed[kind]
        found = [row for row in self._indexes[kind, reach, *equal].lookup(closed, equal) if row.on >= since]
        self._used.update(map(id, found))
        return found + [row for row in self._indexes[kind, *equal].lookup(self.open(kind), equal) if row.on >= since]

    def forget_closed(self) -> None:
        """Let go of the closed rows, and of which were `recalled`. `find` asks for them again."""
        self._closed.clear()
        self._indexes.clear()
        self._used.clear()

    def recalled(self, kind: type[R]) -> list[R]:
        """The closed rows that `find` has given out: what a bundle must hold to be recomputed alone.

        This needs a `Recall` that gives the same objects each time.
        """
        return [row for row in self._closed.get(kind, (None, ()))[1] if id(row) in self._used]


@dataclass(frozen=True)
class Run:
    """One pass over the days after `after` (the latest closing, if any), up to and including `through`."""

    after: date | None
    through: date
    roster: Roster
    working_days: WorkingDays
    ledger: Ledger
    problems: Problems
    uncorrected: frozenset[Correction] = frozenset()  # only to recompute the bundle of an earlier release

    def corrected(self, correction: Correction) -> bool:
        return correction not in self.uncorrected

    def covers(self, day: date) -> bool:
        return (self.after is None or day > self.after) and day <= self.through
