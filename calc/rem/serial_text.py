"""Serial ranges as people write them.

Talaan's own are `LOT.17` and `LOT.1-500`. An earlier system's may have any shape. Those of one series, such as
REC-0001000001 and REC-0001000002, are held as numbers of a lot whose id is their pattern: `REC-[10 digits]`.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calc.records import Fault
from calc.wording import counted

_OWN = re.compile(r"(\S+)\.([1-9][0-9]{0,14})(?:[-\N{EN DASH}]([1-9][0-9]{0,14}))?")
_NUMBER = re.compile(r"([0-9]{1,15})(?![0-9])")
_PATTERN = re.compile(r"(.*)\[([0-9]+) digits\](.*)")
_SHORT_END = re.compile(r"(.*[^0-9])?([0-9]{1,15})[-\N{EN DASH}]([0-9]{1,15})")
_TO = re.compile(r" (?:to|-|\N{EN DASH}|\.\.) ", re.IGNORECASE)
_LONGEST_RANGE = 300  # characters


class SerialRange(NamedTuple):
    """Consecutive serials, as a row names them."""

    lot_id: str  # as `lot_key` gives it
    first: int
    last: int
    lot_as_written: str = ""

    @classmethod
    def of(cls, lot_id: str, first: int, last: int) -> "SerialRange":
        """Make a range of this lot."""
        return cls(lot_key(lot_id), first, last, lot_id)

    @classmethod
    def parse(cls, text: str) -> "SerialRange | None":
        """Read one of Talaan's own serials or ranges."""
        match = _OWN.fullmatch(text)
        if not match or int(match[3] or match[2]) < int(match[2]):
            return None
        return cls.of(match[1], int(match[2]), int(match[3] or match[2]))

    def readings(self) -> list["SerialRange"]:
        """Give this range, and each other that is written alike: in A-0012-2024, either number may be the counter."""
        ends = (written(self.lot_as_written, number, number) for number in (self.first, self.last))
        return [self, *(other for other in _between(*ends) if other.lot_id != self.lot_id)]


@lru_cache(maxsize=100_000)
def lot_key(lot_id: str) -> str:
    """Give the form in which lots are matched, which ignores case and leading zeros."""
    match = _PATTERN.fullmatch(lot_id)
    return (f"{match[1]}[n digits]{match[3]}" if match and match[2] != "0" else lot_id).casefold()


def is_series(lot_id: str) -> bool:
    """Whether this is the pattern of an earlier system's serials, which many lots may share."""
    return " digits]" in lot_id


def written(lot_id: str, first: int, last: int) -> str:
    """Write a serial or a range, in the shape that it has always had."""
    if not is_series(lot_id) or not (match := _PATTERN.fullmatch(lot_id)):
        return f"{lot_id}.{first}-{last}" if last > first else f"{lot_id}.{first}"
    before, digits, after = match[1], int(match[2]), match[3]
    return "..".join(f"{before}{number:0{digits}}{after}" if digits else before for number in sorted({first, last}))


def _between(first: str, last: str) -> Iterator[SerialRange]:
    """Each way to count from one serial up to another in one of their numbers, trying the last number first."""
    starts, ends = _NUMBER.split(first), _NUMBER.split(last)
    if len(starts) != len(ends):
        return
    for place in range(len(starts) - 2, 0, -2):
        before, after = "".join(starts[:place]), "".join(starts[place + 1 :])
        same = f"{before} {after}".casefold() == f"{''.join(ends[:place])} {''.join(ends[place + 1 :])}".casefold()
        if same and int(starts[place]) <= int(ends[place]):
            yield SerialRange.of(f"{before}[{len(starts[place])} digits]{after}", int(starts[place]), int(ends[place]))


def _both_ends(word: str, between: str = r"\.\.|[-~\N{EN DASH}]") -> SerialRange | None:
    """REC-001..REC-500, or REC-001-REC-500."""
    splits = ((word[: match.start()], word[match.end() :]) for match in re.finditer(between, word))
    return next((found for ends in splits for found in _between(*ends)), None)


def _dotted(word: str) -> SerialRange | None:
    return _both_ends(word, r"\.\.")


def _short_end(word: str) -> SerialRange | None:
    """REC-001-500."""
    match = _SHORT_END.fullmatch(word)
    if not match or int(match[3]) < int(match[2]):
        return None
    return SerialRange.of(f"{match[1] or ''}[{len(match[2])} digits]", int(match[2]), int(match[3]))


_Reader = Callable[[str], SerialRange | None]
_READINGS: tuple[tuple[_Reader, ...], ...] = (
    (_dotted, SerialRange.parse, _both_ends, _short_end),
    (_both_ends, SerialRange.parse),
    (SerialRange.parse,),
)


def _read(word: str, readers: Iterable[_Reader]) -> SerialRange:
    for reader in readers if len(word) <= _LONGEST_RANGE else (SerialRange.parse,):
        if found := reader(word):
            return found
    single = next(_between(word, word), None) if len(word) <= _LONGEST_RANGE else None
    return single or SerialRange.of(f"{word}[0 digits]", 1, 1)


def readings_of(texts: Iterable[str]) -> Iterator[list[SerialRange]]:
    """Give each way to read these cells, the likeliest first. A space parts two ranges, or lies within a serial."""
    cells = [_TO.sub("..", " ".join(line.split())) for text in texts for line in text.splitlines()]
    for separators in ("[ ,;]", "[,;]"):
        words = [word.strip() for cell in cells for word in re.split(separators, cell) if word.strip()]
        for readers in _READINGS:
            yield [_read(word, readers) for word in words]


def _named(ranges: Iterable[SerialRange]) -> int:
    return sum(wanted.last - wanted.first + 1 for wanted in ranges)


def parse_ranges(texts: tuple[str, ...], recs: int) -> list[SerialRange]:
    """Read a row's `serials` in the likeliest way that gives its number of RECs."""
    return next((ranges for ranges in readings_of(texts) if _named(ranges) == recs), None) or next(readings_of(texts))


def serial_faults(texts: tuple[str, ...], recs: int) -> Iterator[Fault]:
    """Check that `serials` names each REC once, and as many as `recs`."""
    if not texts:
        return
    ranges = sorted(parse_ranges(texts, recs))
    if any(a.lot_id == b.lot_id and b.first <= a.last for a, b in pairwise(ranges)):
        yield Fault("`serials` names some RECs twice", "make the ranges distinct", "serials", code="serial-given-twice")
    if (named := _named(ranges)) != recs:
        remedy = "make them agree; write a range as a statement prints it, or as REC-0001..REC-0500"
        cause = f"`serials` names {counted(named, 'REC')}, but `recs` is {recs:,}"
        if named == 1:
            cause = f"{texts[0]:.80} is not a serial range, so {cause}"
        yield Fault(cause, remedy, "serials", code="serials-miscounted")
