"""RECs as ranges of serial numbers (3.1.2). A serial is its lot's id, a dot, and a number from 1 within the lot."""

import hmac
from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from typing import NamedTuple

from calc.days import ONE_DAY, add_months
from calc.facilities import FIT_POOL, Facility, Technology
from calc.parameters import REC_TERM_MONTHS
from calc.periods import Period
from calc.rem.serial_text import SerialRange, lot_key, written

_MARK_DIGITS = 12


class Lot(NamedTuple):
    """What the RECs of one issuance line have in common. No counter spans lots, so none gives away a total."""

    id: str
    source: str  # a facility, or the FiT pool
    source_name: str
    technology: Technology | None
    vintage: int | None
    period: Period
    quarterly: bool
    mechanism: str
    issued_on: date

    @classmethod
    def of(
        cls, facility: Facility | None, period: Period, quarterly: bool, mechanism: str, holder: str, issued_on: date
    ) -> "Lot":
        """Without a facility it is of the FiT pool, whose plants the REC Validation Guide keeps confidential."""
        source, name = (facility.id, facility.name) if facility else (FIT_POOL, "FiT pool")
        technology, vintage = (facility.technology, facility.vintage) if facility else (None, None)
        lot_id = f"{source}.{period}.{mechanism}.{holder}.{issued_on:%Y%m%d}"
        return cls(lot_id, source, name, technology, vintage, period, quarterly, mechanism, issued_on)

    @property
    def generated_from(self) -> date:
        return (self.period.quarter[0] if self.quarterly else self.period).first_day


@cache
def last_valid_day(issued_on: date) -> date:
    """3.3.2.2: three full years, of which the first day is the one that follows issue."""
    starts_on = issued_on + ONE_DAY
    anniversary = add_months(starts_on, REC_TERM_MONTHS.on(issued_on))
    # A term that starts on 29 February has its anniversary on 1 March.
    return anniversary if anniversary.day < starts_on.day else anniversary - ONE_DAY


class Block(NamedTuple):
    """Consecutive serials of one lot with one last valid day. Blocks sort by what expires first."""

    expires_on: date
    lot: Lot
    first: int
    last: int

    @property
    def recs(self) -> int:
        return self.last - self.first + 1

    @property
    def serials(self) -> str:
        return written(self.lot.id, self.first, self.last)

    @property
    def range(self) -> SerialRange:
        return SerialRange.of(self.lot.id, self.first, self.last)

    def part(self, first: int, last: int) -> "Block":
        """Give those of its serials that lie between two numbers."""
        return Block(self.expires_on, self.lot, max(first, self.first), min(last, self.last))

    def overlaps(self, wanted: SerialRange) -> bool:
        """Whether it has any serial of a range."""
        return self.first <= wanted.last and wanted.first <= self.last and lot_key(self.lot.id) == wanted.lot_id


Blocks = tuple[Block, ...]


class Mint:
    """Numbers new RECs. A lot's id holds its day of issue, so no count has to outlast that day."""

    def __init__(self, secret: str | None = None) -> None:
        self._numbered: Counter[str] = Counter()
        self._secret = secret

    def block(self, lot: Lot, recs: int) -> Block | None:
        """Number these RECs. With a secret, a mark that no one can work out takes the place of mechanism and holder."""
        if recs <= 0:
            return None
        if self._secret:
            mark = int.from_bytes(hmac.digest(self._secret.encode(), lot.id.encode(), "sha256")) % 10**_MARK_DIGITS
            lot = lot._replace(id=f"{lot.source}.{lot.period}.{mark:0{_MARK_DIGITS}}.{lot.issued_on:%Y%m%d}")
        self._numbered[lot.id] += recs
        return Block(last_valid_day(lot.issued_on), lot, self._numbered[lot.id] - recs + 1, self._numbered[lot.id])


def count(blocks: Iterable[Block]) -> int:
    """Count the RECs in these blocks."""
    return sum(block.last - block.first + 1 for block in blocks)


def by_expiry(blocks: Iterable[Block]) -> tuple[tuple[date, int], ...]:
    """Count these RECs by last valid day, earliest first."""
    counts: Counter[date] = Counter()
    for block in blocks:
        counts[block.expires_on] += block.recs
    return tuple(sorted(counts.items()))


def split(blocks: Iterable[Block], recs: int) -> tuple[Blocks, Blocks]:
    """Give the first `recs` of these RECs, and the rest."""
    head, tail = [], []
    for block in blocks:
        if recs > 0:
            head.append(block.part(block.first, block.first + recs - 1))
        if recs < block.recs:
            tail.append(block.part(block.first + recs, block.last))
        recs -= block.recs
    return tuple(head), tuple(tail)


class SerialSet:
    """A set of RECs, by their serials alone."""

    def __init__(self, blocks: Iterable[Block] = ()) -> None:
        self._ranges: dict[str, list[tuple[int, int]]] = {}  # by lot: sorted, and none overlaps another
        for block in blocks:
            self.add(block)

    def add(self, block: Block) -> list[Block]:
        """Add a block, and give the parts of it that were new."""
        new = list(self.outside([block]))
        for part in new:
            insort(self._ranges.setdefault(block.lot.id, []), (part.first, part.last))
        return new

    def outside(self, blocks: Iterable[Block]) -> Iterator[Block]:
        """Give the parts of these blocks that are not in the set."""
        for block in blocks:
            ranges, first = self._ranges.get(block.lot.id, []), block.first
            start = bisect_left(ranges, first, key=lambda each: each[1])
            for low, high in ranges[start : bisect_left(ranges, (block.last + 1, 0))]:
                if low > first:
                    yield block.part(first, low - 1)
                first = high + 1
            if first <= block.last:
                yield block.part(first, block.last)
