"""An account's free RECs. They are kept sorted by expiry, so no operation looks through the whole account."""

import heapq
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from datetime import date

from calc.rem.serial_text import SerialRange
from calc.rem.serials import Block, Blocks, count, split
from calc.rem.state import Account


def _kind_of(block: Block) -> str:
    return f"{block.lot.technology or ''} {block.lot.vintage or ''}"


def _continues(earlier: Block, later: Block) -> bool:
    return earlier.last + 1 == later.first and earlier[:2] == later[:2]


def put(account: Account, block: Block) -> None:
    """Add a block, joined to its neighbours, so that a range that left and came back is whole again."""
    account.free += block.recs
    listed = account.by_kind.setdefault(_kind_of(block), [])
    start = end = bisect_left(listed, block)
    if start and _continues(listed[start - 1], block):
        start -= 1
        block = block._replace(first=listed[start].first)
    if end < len(listed) and _continues(block, listed[end]):
        block = block._replace(last=listed[end].last)
        end += 1
    listed[start:end] = [block]


def remove(account: Account, blocks: Iterable[Block]) -> None:
    """Take blocks out. Each must be all or part of one that the account has."""
    for block in blocks:
        account.free -= block.recs
        listed = account.by_kind[_kind_of(block)]
        place = bisect_left(listed, (block.expires_on, block.lot, block.first + 1)) - 1
        whole = listed[place]
        sides = ((whole.first, block.first - 1), (block.last + 1, whole.last))
        listed[place : place + 1] = [whole.part(first, last) for first, last in sides if first <= last]
        if not listed:
            del account.by_kind[_kind_of(block)]


def in_order(account: Account, technology: str | None = None, vintage: int | None = None) -> Iterator[Block]:
    """Give the free RECs, with those that expire first at the front."""
    return heapq.merge(
        *(
            listed
            for listed in account.by_kind.values()
            if technology in (None, listed[0].lot.technology) and vintage in (None, listed[0].lot.vintage)
        )
    )


def first_of(blocks: Iterable[Block], recs: int) -> Blocks:
    """Give the first `recs` RECs of these blocks, or all if there are fewer."""
    return split(_enough(iter(blocks), recs), recs)[0]


def last_to_expire(account: Account, recs: int) -> Blocks:
    """Give up to `recs` RECs, of those that expire last."""
    enough = _enough(heapq.merge(*map(reversed, account.by_kind.values()), reverse=True), recs)
    return split(reversed(enough), count(enough) - recs)[1]


def _enough(blocks: Iterator[Block], recs: int) -> list[Block]:
    enough = []
    while recs > 0 and (block := next(blocks, None)):
        enough.append(block)
        recs -= block.recs
    return enough


def expired_by(account: Account, day: date) -> Blocks:
    """Give the free RECs whose last valid day is this one or earlier."""
    kinds = account.by_kind.values()
    return tuple(sorted(block for listed in kinds for block in listed[: _count_expired(listed, day)]))


def _count_expired(listed: list[Block], day: date) -> int:
    return bisect_left(listed, True, key=lambda block: block.expires_on > day)


def within(account: Account, wanted: SerialRange, terms: Iterable[Block]) -> Blocks:
    """Give the account's RECs in a serial range. `terms` has one block of that lot for each expiry that it has had."""
    found = []
    for term in terms:
        listed = account.by_kind.get(_kind_of(term), [])
        start = max(bisect_left(listed, (term.expires_on, term.lot, wanted.first)) - 1, 0)
        end = bisect_left(listed, (term.expires_on, term.lot, wanted.last + 1))
        found += [
            block.part(wanted.first, wanted.last)
            for block in listed[start:end]
            if block[:2] == term[:2] and block.overlaps(wanted)
        ]
    return tuple(sorted(found))
