"""Errors, warnings and notices, each with a stable code and its place in the inputs."""

import difflib
import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from typing import Literal, NamedTuple, Self

from calc.wording import counted

Severity = Literal["error", "warning", "notice"]

_SHOWN_OF_A_KIND = 20
_NOMINAL_REC_PRICE_PHP = 200  # only to list stakes in RECs among those in pesos


class Source(str):
    """A place in the inputs: `inputs/2025-03/issuance.yaml:14`, `book.xlsx#Sheet:2`, or `hourly.csv:2-745`."""

    __slots__ = ()

    @classmethod
    def of(cls, file: str, line: int = 1, last_line: int = 0) -> Self:
        return cls(f"{file}:{line}-{last_line}" if last_line > line else f"{file}:{line}")

    @property
    def file(self) -> str:
        """The file's name, with its sheet if it is a workbook."""
        return self.rpartition(":")[0]

    @property
    def path(self) -> str:
        """The file's name, without any sheet."""
        named = re.fullmatch(r"(.+?\.[A-Za-z]{2,4})#[^/]+", self.file)
        return named[1] if named else self.file

    @property
    def line(self) -> int:
        return int(self.rpartition(":")[2].partition("-")[0] or 0)


NOWHERE = Source("")


class Stake(NamedTuple):
    """By about how much the results are wrong, if a warning is right."""

    amount: Decimal | int
    unit: Literal["RECs", "PHP"]

    @property
    def weight_php(self) -> Decimal:
        return abs(Decimal(self.amount)) * (_NOMINAL_REC_PRICE_PHP if self.unit == "RECs" else 1)

    def __str__(self) -> str:
        return counted(round(abs(Decimal(self.amount))), "REC") if self.unit == "RECs" else f"₱{abs(self.amount):,.2f}"


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, doubtful or worth knowing. docs/problems.md explains each `code`.

    A warning's `figures` are whom and when it is about, and the values that it questions. They alone, with the code,
    give its `id`, so an acknowledgement outlasts a moved line or a new wording, and lapses when a figure changes.
    """

    at: Source
    cause: str
    remedy: str = ""
    _: KW_ONLY
    code: str
    severity: Severity
    figures: tuple[object, ...] = ()
    stake: Stake | None = None
    impossible: bool = False  # the figure cannot be true, so `close` objects to it

    @property
    def file(self) -> str | None:
        return self.at.file or None

    @property
    def line(self) -> int | None:
        return self.at.line or None

    @property
    def message(self) -> str:
        return f"{self.cause} (at stake: {self.stake})" if self.stake and self.stake.amount else self.cause

    @property
    def id(self) -> str:
        """What `acknowledge` calls a warning. Errors and notices have none."""
        if self.severity != "warning":
            return ""
        values = (f"{value.normalize():f}" if isinstance(value, Decimal) else str(value) for value in self.figures)
        return "W" + hashlib.sha256("\n".join([self.code, *values]).encode()).hexdigest()[:7].upper()

    def __str__(self) -> str:
        place = f"{self.at.file}:{self.at.line}: " if self.at else ""
        return place + self.message + (f"; {self.remedy}" if self.remedy else "")


def error(at: Source, cause: str, remedy: str, *, code: str) -> Problem:
    """Make an error: nothing is built."""
    return Problem(at, cause, remedy, code=code, severity="error")


def warning(
    at: Source,
    cause: str,
    remedy: str,
    *,
    code: str,
    figures: tuple[object, ...],
    stake: Stake | None = None,
    impossible: bool = False,
) -> Problem:
    """Make a warning: a figure is probably wrong, or something is probably missing."""
    return Problem(
        at, cause, remedy, code=code, severity="warning", figures=figures, stake=stake, impossible=impossible
    )


def notice(at: Source, cause: str, remedy: str = "", *, code: str) -> Problem:
    """Make a notice, which is for information."""
    return Problem(at, cause, remedy, code=code, severity="notice")


@dataclass
class Problems:
    """The problems found so far, by severity."""

    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def __iter__(self) -> Iterator[Problem]:
        return iter((*self.errors, *self.warnings, *self.notices))

    def add(self, problem: Problem) -> None:
        {"error": self.errors, "warning": self.warnings, "notice": self.notices}[problem.severity].append(problem)

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.add(problem)

    def reword(self, reworded: Callable[[Problem], Problem]) -> None:
        """Replace each problem with the same in other words."""
        for problems in (self.errors, self.notices, self.warnings):
            problems[:] = map(reworded, problems)

    def error(self, at: Source, cause: str, remedy: str, *, code: str) -> None:
        self.add(error(at, cause, remedy, code=code))

    def notice(self, at: Source, cause: str, remedy: str = "", *, code: str) -> None:
        self.add(notice(at, cause, remedy, code=code))


def summarised(problems: Iterable[Problem]) -> list[Problem]:
    """Give each problem once: warnings worst first, the others in file order.

    Past twenty errors or notices of one code in one file, the rest are counted. A warning is never left out.
    """
    shown: list[Problem] = []
    alike: dict[tuple[str, str, str], list[Problem]] = defaultdict(list)
    for problem in sorted(dict.fromkeys(problems), key=_order):
        alike[problem.at.file, problem.code, problem.id].append(problem)
    for group in alike.values():
        shown += group[:_SHOWN_OF_A_KIND]
        if hidden := group[_SHOWN_OF_A_KIND:]:
            shown.append(replace(hidden[0], cause=f"{len(hidden):,} more like this from here on: {hidden[0].cause}"))
    return sorted(shown, key=_order)


def _order(problem: Problem) -> tuple[object, ...]:
    return not problem.impossible, -problem.stake.weight_php if problem.stake else 0, problem.at.file, problem.at.line


class RefusedError(Exception):
    """An operation cannot be done. `problem` says so, and `because` holds any problems that led to it."""

    def __init__(self, at: Source, cause: str, remedy: str, code: str, because: Iterable[Problem] = ()) -> None:
        self.problem, self.because = error(at, cause, remedy, code=code), tuple(because)
        super().__init__(at, cause, remedy, code, self.because)

    def __str__(self) -> str:
        return str(self.problem)


def stop_at_errors(problems: Problems) -> None:
    """Raise `RefusedError`, with all the problems, if any is an error."""
    if count := len(set(problems.errors)):
        found = f"Found {count:,} problem{'s' if count > 1 else ''}"
        raise RefusedError(NOWHERE, found, "nothing was written", code="errors-found", because=problems)


def did_you_mean(typed: str, known: Iterable[str], otherwise: str) -> str:
    """Give a remedy that names the nearest known word, or `otherwise` if none is near."""
    word = nearest_word(typed, known)
    return otherwise if word is None else f"did you mean {word}?"


def nearest_word(typed: str, known: Iterable[str]) -> str | None:
    """Give the known word fewest keystrokes away, if any is near."""
    spelling, typed = {word.casefold(): word for word in known}, typed.casefold()[:100]
    near = difflib.get_close_matches(typed, sorted(spelling), n=20)
    return spelling[min(near, key=lambda word: _edits(typed, word))] if near else None


def _edits(typed: str, word: str) -> int:
    """Count the letters to add, drop, replace or swap with a neighbour, to turn one word into the other."""
    rows = [list(range(len(word) + 1))]
    for i, letter in enumerate(typed, 1):
        row = [i]
        for j, wanted in enumerate(word, 1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (letter != wanted)))
            if i > 1 and j > 1 and (letter, typed[i - 2]) == (word[j - 2], wanted):
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
