"""Where a value came from, and what is wrong with the inputs."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self


class Source(str):
    """A place in the inputs: `inputs/2025-03/issuance.yaml:14`, or `…/hourly.csv:2-745` for a run of lines."""

    __slots__ = ()

    @classmethod
    def of(cls, file: str, line: int = 1, last_line: int = 0) -> Self:
        return cls(f"{file}:{line}-{last_line}" if last_line > line else f"{file}:{line}")

    @property
    def file(self) -> str:
        return self.rpartition(":")[0]

    @property
    def line(self) -> int:
        return int(self.rpartition(":")[2].partition("-")[0] or 0)


NOWHERE = Source("")


@dataclass(frozen=True)
class Problem:
    at: Source
    cause: str
    remedy: str = ""

    def __str__(self) -> str:
        place = f"{self.at.file}:{self.at.line}: " if self.at else ""
        return place + self.cause + (f"; {self.remedy}" if self.remedy else "")


@dataclass
class Problems:
    """Errors fail a command. Notices are shown and do not."""

    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)

    def error(self, at: Source, cause: str, remedy: str) -> None:
        self.errors.append(Problem(at, cause, remedy))

    def notice(self, at: Source, cause: str, remedy: str = "") -> None:
        self.notices.append(Problem(at, cause, remedy))


class RefusedError(Exception):
    """One thing cannot be done. The command line prints it as a problem and ends with status 1."""

    def __init__(self, at: Source, cause: str, remedy: str) -> None:
        super().__init__(at, cause, remedy)
        self.problem = Problem(at, cause, remedy)

    def __str__(self) -> str:
        return str(self.problem)


def did_you_mean(typed: str, known: Iterable[str], otherwise: str) -> str:
    """A remedy that names the nearest known word, if one is near."""
    spelling = {word.casefold(): word for word in known}
    nearest = difflib.get_close_matches(typed.casefold()[:100], sorted(spelling), n=1)
    return f"did you mean {spelling[nearest[0]]}?" if nearest else otherwise
