"""What must add up in every calculation. A failure here is a fault in Talaan or a damaged state, never bad input."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise

from calc.amounts import ZERO, rounded
from calc.ledger import Ledger
from calc.rem.rows.accounts import Balance, Movement
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import Generation, IssuanceLine, Unissued
from calc.rem.serials import Block, count
from calc.rem.state import State

_CREATING = {"opening", "issued", "surrender_returned", "surrender_reversed", "debt_restored"}
_ENDING = {"surrendered", "expired", "issuance_deduction", "audit_deduction", "opening_debt", "debt_settled"}


def live_blocks(state: State) -> list[Block]:
    """List every REC that is free or on hold."""
    free = [block for account in state.accounts.values() for listed in account.by_kind.values() for block in listed]
    return free + [block for hold in state.holds.values() for block in hold.blocks]


def breaches(blocks_before: list[Block], state: State, ledger: Ledger) -> Iterator[str]:
    """Describe each sum that does not hold."""
    yield from _plant_energy(ledger)
    yield from _fit_energy(ledger)
    yield from _serials(blocks_before, live_blocks(state), ledger.open(Movement))
    yield from _deposits(ledger)
    if lost := sum(row.recs for row in ledger.open(Movement) if row.kind in ("handed_over", "taken_over")):
        yield f"successors took over {lost:,} RECs more than were handed over"
    for participant, account in state.accounts.items():
        if account.free != sum(map(count, account.by_kind.values())):
            yield f"{participant}'s count of free RECs is not that of its serials"
    for row in ledger.open(Balance):
        change = row.issued + row.bought - row.sold - row.surrendered - row.expired - row.deducted + row.succession
        if row.opening + change != row.closing:
            yield f"{row.participant}'s movements in {row.period} do not lead to its closing balance"


def _differs(remainder_mwh: Decimal) -> bool:
    return bool(rounded(remainder_mwh, 12))


def _plant_energy(ledger: Ledger) -> Iterator[str]:
    """RECs issued, the growth in carry-overs and unissued energy equal eligible energy, adjustments aside."""
    remainders_mwh: dict[tuple[str, str, str], Decimal] = defaultdict(Decimal)
    for month in ledger.open(Generation):
        remainders_mwh[month.stream, month.issuance, month.facility] += month.eligible_mwh - month.replaces_mwh
    for line in ledger.open(IssuanceLine):
        adjusted_mwh = sum((part.mwh for part in line.corrections if not part.restates), ZERO)
        issued_mwh = line.recs + line.carry_out_mwh - line.carry_in_mwh
        remainders_mwh[line.stream, line.period, line.facility] -= issued_mwh - adjusted_mwh
    for row in ledger.open(Unissued):
        if row.stream != "fit" and row.origin != "adjustment":
            remainders_mwh[row.stream, row.period, row.facility] -= row.mwh
    for (_, period, facility), remainder_mwh in remainders_mwh.items():
        if _differs(remainder_mwh):
            yield f"{remainder_mwh:.6f} MWh of {facility}'s eligible energy in {period} is not accounted for"


def _fit_energy(ledger: Ledger) -> Iterator[str]:
    """All of a month's FiT generation is issued, carried, deferred or unissued."""
    remainders_mwh: dict[str, Decimal] = {}
    for line in ledger.open(FitLine):
        placed_mwh = line.recs + line.carry_out_mwh + line.share.deferred_mwh + line.unissued_mwh
        from_other_months_mwh = line.carry_in_mwh + line.released_mwh + line.adjustment_mwh
        remainder_mwh = remainders_mwh.get(line.period, line.totals.generation_mwh)
        remainders_mwh[line.period] = remainder_mwh - placed_mwh + from_other_months_mwh
    for period, remainder_mwh in remainders_mwh.items():
        if _differs(remainder_mwh):
            yield f"{remainder_mwh:.6f} MWh of the FiT generation of {period} is not accounted for"


def _deposits(ledger: Ledger) -> Iterator[str]:
    """3.1.6.3, 3.1.9.2: what the issuances worked out is what the accounts gained or lost."""
    remainders: Counter[str] = Counter()
    for line in ledger.open(IssuanceLine):
        remainders[line.recipient] += line.recs
    for share in ledger.open(FitLine):
        remainders[share.participant] += share.recs
    for movement in ledger.open(Movement):
        if movement.kind in ("issued", "issuance_deduction"):
            remainders[movement.participant] -= movement.recs
    for participant, recs in remainders.items():
        if recs:
            yield f"{recs:,} RECs of {participant}'s issuances did not reach its account"


def _edges(blocks: Iterable[Block]) -> Counter[tuple[str, int]]:
    """By how many places a serial's count differs from that of the serial before it."""
    edges: Counter[tuple[str, int]] = Counter()
    for block in blocks:
        edges[block.lot.id, block.first] += 1
        edges[block.lot.id, block.last + 1] -= 1
    return edges


def _serials(before: list[Block], after: list[Block], movements: Iterable[Movement]) -> Iterator[str]:
    """Each serial that was live or was issued is now in one account, or was retired, expired or deducted."""
    unmoved = set(map(id, before)) & set(map(id, after))  # the very same blocks cancel, and are most of the market
    came, went = ([block for block in blocks if id(block) not in unmoved] for blocks in (before, after))
    for movement in movements:
        if movement.kind in _CREATING:
            came += movement.blocks
        elif movement.kind in _ENDING:
            went += movement.blocks
    unmatched = _edges(came)
    unmatched.subtract(_edges(went))
    live = sorted((block.lot.id, block.first, block.last) for block in after)
    doubled = {lot for (lot, _, last), (other, first, _) in pairwise(live) if lot == other and first <= last}
    for lot in sorted({lot for (lot, _), change in unmatched.items() if change} | doubled):
        yield f"a serial of the lot {lot} is not in exactly one place"
