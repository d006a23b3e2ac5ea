"""Account statements, and the Preliminary and Final REC Statements."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from calc.parameters import FINAL_DISPUTE_DAYS
from calc.periods import Month, Period
from calc.rem.balances import EXPIRY_WARNING
from calc.rem.objections import in_working_days, objection_days
from calc.rem.positions import Forecast
from calc.rem.rows.accounts import Balance, Holdings, Movement
from calc.rem.rows.compliance import Position, RecStatement, Stage
from calc.rem.serials import Blocks, Lot, by_expiry, count
from calc.rem.timetable import days_after
from calc.roster import Roster
from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.rem.account_workbook import account_workbook
from talaan.publishing.rem.office import Office
from talaan.system.deferred import Deferred
from talaan.workings.figures import short_day, words
from talaan.workings.rem.accounts import balance_working, described
from talaan.workings.rem.compliance import shortfall_working
from talaan.workings.rem.positions import holdings_working, position_workings

# Past these the paper summarises, and leaves the rest to the workbook.
MOST_MOVEMENTS = 120
_MOST_RANGES_A_LINE = 8
_MOST_RANGES_HELD = 200
_MOST_SUMMARY_LINES = 60


class Batch(NamedTuple):
    """RECs that were generated over the same days, issued together, and expire together."""

    expires_on: date
    lot: Lot  # any of theirs, for those dates
    blocks: Blocks
    recs: int


def _batches(blocks: Blocks) -> list[Batch]:
    grouped = defaultdict(list)
    for block in blocks:
        grouped[block.expires_on, block.lot.issued_on, block.lot.period, block.lot.quarterly].append(block)
    return [Batch(key[0], same[0].lot, tuple(same), count(same)) for key, same in sorted(grouped.items())]


def _batches_held(held: Holdings) -> list[Batch]:
    return _batches(held.free)


def _lines(movements: Sequence[Movement], roster: Roster) -> list[tuple[str, Movement]]:
    return [(described(row, roster), row) for row in movements]


def _movement_totals(movements: Sequence[Movement], roster: Roster, day: date) -> list[tuple[str, int, int]]:
    """Their number and net RECs by kind, and by other party too if that fits a page."""
    by_party = len({(row.kind, row.cause.counterparty) for row in movements}) <= _MOST_SUMMARY_LINES
    grouped = defaultdict(list)
    for row in movements:
        grouped[row.kind, row.cause.counterparty if by_party else ""].append(row.recs)
    return [
        (words(kind) + (f": {roster.name(party, day)}" if party else ""), len(recs), sum(recs))
        for (kind, party), recs in sorted(grouped.items())
    ]


def _expiry_totals(terms: Sequence[tuple[date, int]]) -> list[tuple[str, int]]:
    """RECs by last valid day, or by its month if the days do not fit a page."""
    totals: Counter[str] = Counter()
    for day, recs in terms:
        totals[short_day(day) if len(terms) <= _MOST_SUMMARY_LINES else Month.containing(day).label] += recs
    return list(totals.items())


def account_statements(results: Results) -> Iterator[Document]:
    """Give a statement for each account and open period that has ended."""
    ledger, roster, office = results.ledger, results.roster, Office(results)
    if not (balances := ledger.open(Balance)):
        return
    movements, positions = defaultdict(list), defaultdict(list)
    for movement in ledger.find(Movement, balances[0].period.first_day):
        if not movement.kind.startswith("opening"):
            movements[movement.participant, Period.containing(movement.on)].append(movement)
    for position in ledger.open(Position):
        positions[position.participant, position.on].append(position)
    forecast_on, publisher = cache(partial(Forecast, ledger, roster)), results.workspace.settings.publisher
    for balance, held in zip(balances, ledger.open(Holdings), strict=True):
        member, day = balance.participant, balance.on
        moved, terms = movements[member, balance.period], by_expiry(held.free)
        lines = Deferred(_lines, moved, roster)
        summary, standing = balance_working(balance), holdings_working(balance, held)
        years = position_workings(positions[member, day], forecast_on(day)) if positions[member, day] else []
        context = {
            "balance": balance,
            "summary": summary,
            "standing": standing,
            "years": years,
            "positions": positions[member, day],
            "holdings": held,
            "warning_days": EXPIRY_WARNING.days,
            "expiring": [(on, recs) for on, recs in terms if on <= held.expiring_by],
            "free": Deferred(_batches_held, held) if len(held.free) <= _MOST_RANGES_HELD else [],
            "free_totals": _expiry_totals(terms),
            "held": [(hold, batch) for hold in held.holds for batch in _batches(hold.blocks)],
            "movements": lines if len(moved) <= MOST_MOVEMENTS else [],
            "movement_totals": _movement_totals(moved, roster, day) if len(moved) > MOST_MOVEMENTS else [],
            "most_ranges": _MOST_RANGES_A_LINE,
        }
        title = f"Registry Account Statement of {roster.name(member, day)}, {balance.period.label}"
        workbook = partial(account_workbook, title, publisher, day, [summary, standing, *years], lines, held)
        yield office.document(member, balance.period, day, context, workbook=workbook)


def rec_statements(results: Results, stage: Stage) -> Iterator[Document]:
    """Give the open Preliminary or Final REC Statements."""
    office = Office(results)
    for row in results.ledger.open(RecStatement):
        if row.stage != stage:
            continue
        last = Period.of(row.year, 12)
        same_year = results.ledger.find(RecStatement, last.last_day, year=row.year, participant=row.participant)
        before = next((other for other in reversed(same_year) if other.on < row.on), None)
        limit = in_working_days(row.on, objection_days(stage), results.run)
        context = {
            "statement": row,
            "before": before,
            "shortfall": shortfall_working(row, before if row.revision > 1 else None),
            "lapsing": _expiry_totals(row.lapsing),
            "first_day": Period.of(row.year, 1).first_day,
            "last_day": last.last_day,
            "objection": objection_days(stage),
            "object_by": limit.due_on,
            "may_move": limit.estimated,
            "dispute_by": days_after(row.on, FINAL_DISPUTE_DAYS),
        }
        yield office.document(row.participant, str(row.year), row.on, context, row.revision)
