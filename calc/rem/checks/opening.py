"""Checks on the opening balances."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from calc.facilities import FIT_POOL
from calc.members import TRADING
from calc.periods import Period
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Problem, Stake, error, warning
from calc.rem.checks.usual_sizes import UsualSizes
from calc.rem.inputs.opening import MarketOpening, OpeningHolding
from calc.rem.serial_text import is_series
from calc.rem.serials import Blocks, last_valid_day
from calc.roster import Roster

_HOURS_A_PERIOD = 31 * 24
_LONGEST_DISPUTE_DAYS = 730
_PESOS_A_MWH = (100, 100_000)  # FIT-All owed for each MWh deferred: wide bounds about the FIT rates


def serial_clashes(rows: Sequence[tuple[OpeningHolding, Blocks]]) -> Iterator[Problem]:
    """Find a serial that is given twice, or a lot that two rows describe differently."""
    listed = sorted(((block, row) for row, blocks in rows for block in blocks), key=lambda pair: pair[0].range)
    for (earlier, earlier_row), (block, row) in pairwise(listed):
        if block.overlaps(earlier.range):
            cause = f"{block.serials} is also given at {earlier_row.at}"
            yield error(row.at, cause, "each serial is in one place, so correct `serials`", code="serial-given-twice")
        elif block.range.lot_id == earlier.range.lot_id and block.lot != earlier.lot and not is_series(block.lot.id):
            cause = f"the lot {block.lot.id} has another source, period, mechanism or date at {earlier_row.at}"
            yield error(row.at, cause, "make the rows agree, or give each lot its own name", code="lot-disagrees")


def retired_above_obligation(row: OpeningHolding, year: int) -> Problem:
    """Refuse RECs brought in as retired for an obligation that has no room for them."""
    cause = f"{row.participant} has more RECs retired for {year} than its obligation"
    return error(row.at, cause, f"give its obligation in compliance/{year}.yaml", code="retired-above-obligation")


def opening_warnings(opening: MarketOpening, factor: Decimal, roster: Roster) -> Iterator[Problem]:
    """Question the balances that were brought in."""
    rows = [*_over_capacity(opening, roster), *_holdings(opening, factor, roster)]
    yield from {problem.at: problem for problem in reversed(rows)}.values()
    held = sum(row.recs for row in opening.holdings)
    if opening.total_recs is not None and opening.total_recs != held:
        cause = f"the holdings add up to {held:,} RECs, but `total_recs` is {opening.total_recs:,}"
        remedy = "is a row mistyped, missing or there twice?"
        stake = Stake(held - opening.total_recs, "RECs")
        yield warning(opening.at, cause, remedy, code="opening-total", figures=(held, opening.total_recs), stake=stake)
    yield from _others(opening)


def _over_capacity(opening: MarketOpening, roster: Roster) -> Iterator[Problem]:
    lots: dict[tuple[str, Period], list[OpeningHolding]] = defaultdict(list)
    for row in opening.holdings:
        if row.facility != FIT_POOL:
            lots[row.facility, row.period].append(row)
    for (name, period), rows in lots.items():
        plant, recs = roster.facility(name, period), sum(row.recs for row in rows)
        most = (plant.registered_mw or 0) * _HOURS_A_PERIOD * (3 if plant.issues_quarterly else 1)
        if most and recs > most:
            cause = (
                f"{recs:,} RECs are of {name} in {period}, but its {plant.registered_mw} MW give at most {most:,.0f}"
            )
            remedy = f"{likely_slip(Decimal(recs), Decimal(most) / 2, smaller_unit='kWh')} Give each period its own row"
            at, stake = max(rows, key=lambda row: row.recs).at, Stake(recs - most, "RECs")
            yield warning(at, cause, remedy, code="opening-over-capacity", figures=(name, period, recs), stake=stake)


def _holdings(opening: MarketOpening, factor: Decimal, roster: Roster) -> Iterator[Problem]:
    sizes = UsualSizes(((f"{row.participant} {row.facility}", row.recs) for row in opening.holdings), factor)
    seen: dict[tuple[object, ...], OpeningHolding] = {}
    for row in opening.holdings:
        figures, stake = (row.participant, row.facility, row.period, row.recs), Stake(row.recs, "RECs")
        twin = seen.setdefault((*figures, row.serials, row.dispute, row.surrendered_for), row)
        categories, term_ends = roster.categories(row.participant, opening.date), last_valid_day(row.issued_on)
        if row.issued_on <= row.period.last_day:
            cause = f"these RECs were issued on {row.issued_on}, before {row.period} had ended"
            yield warning(
                row.at,
                cause,
                "correct `period` or `issued_on`",
                code="opening-dates",
                figures=(*figures, row.issued_on),
                stake=stake,
                impossible=True,
            )
        elif not -1 <= (row.last_valid_on - term_ends).days <= _LONGEST_DISPUTE_DAYS:
            cause = f"these RECs expire on {row.expires_on}, but their three years end on {term_ends}"
            yield warning(
                row.at,
                cause,
                "correct `expires_on` or `issued_on`",
                code="opening-dates",
                figures=(*figures, row.expires_on),
                stake=stake,
            )
        elif twin is not row:
            cause = f"{row.participant} has the same RECs of the same source and period at {twin.at}"
            yield warning(row.at, cause, "is the row there twice?", code="entry-repeated", figures=figures, stake=stake)
        elif categories and not categories & TRADING:
            cause = f"{row.participant} is not a trading participant, so it can never use these RECs"
            yield warning(
                row.at,
                cause,
                "correct `participant`, or its categories",
                code="opening-holder",
                figures=figures,
                stake=stake,
            )
        elif row.facility != FIT_POOL and roster.facility(row.facility, row.period).fit:
            cause = f"{row.facility} is under the FiT, so its RECs come from the FiT pool"
            yield warning(
                row.at,
                cause,
                "write `fit_pool`, or correct the plant",
                code="opening-holder",
                figures=figures,
                stake=stake,
            )
        elif opening.total_recs is None and (usual := sizes.instead_of(f"{row.participant} {row.facility}", row.recs)):
            cause = f"this holding is of {row.recs:,} RECs, but like ones are of about {usual:,}"
            remedy = (
                f"{likely_slip(Decimal(row.recs), Decimal(usual), smaller_unit='kWh')} `total_recs` would settle it"
            )
            yield warning(
                row.at,
                cause,
                remedy,
                code="opening-holding-out-of-line",
                figures=figures,
                stake=Stake(row.recs - usual, "RECs"),
            )


def _others(opening: MarketOpening) -> Iterator[Problem]:
    free = {row.participant for row in opening.holdings if not (row.dispute or row.surrendered_for)}
    usual = median(Decimal(row.recs) for row in opening.holdings)
    for debt in opening.debts:
        figures, stake = (debt.participant, debt.recs), Stake(debt.recs, "RECs")
        if debt.participant in free:
            cause = f"{debt.participant} both holds free RECs and owes {debt.recs:,}, so the debt is taken from them"
            yield warning(
                debt.at,
                cause,
                "is it already taken off its holdings?",
                code="opening-debt",
                figures=figures,
                stake=stake,
            )
        elif usual and debt.recs > usual:
            cause = f"{debt.participant} owes {debt.recs:,} RECs, which is more than a usual holding of {usual:,}"
            yield warning(
                debt.at, cause, "is there a digit too many?", code="opening-debt", figures=figures, stake=stake
            )
    rates = [row.owed / row.mwh for row in opening.fit_deferrals if row.mwh > 0]
    rate = median(rates) if len(rates) > 2 else None
    for row in opening.fit_deferrals:
        low, high = _PESOS_A_MWH
        far = (
            row.mwh <= 0
            or not low <= row.owed / row.mwh <= high
            or (rate and out_of_line(row.owed / row.mwh, rate, Decimal(4)))
        )
        cause = f"{row.participant} owes ₱{row.owed:,.2f} for {row.mwh:,} MWh deferred"
        if row.period.last_day > opening.date:
            cause = f"this deferral is of {row.period}, which had not ended on the opening date"
        elif far:
            cause += (
                f", where about ₱{rate:,.0f} a MWh is usual"
                if rate
                else ", where some thousands of pesos a MWh are usual"
            )
        else:
            continue
        yield warning(
            row.at,
            cause,
            "check `period`, `mwh` and `owed`",
            code="opening-deferral",
            figures=(row.participant, row.period, row.mwh, row.owed),
            stake=Stake(row.mwh, "RECs"),
        )
