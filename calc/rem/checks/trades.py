"""Warnings about transfers and standing orders that could be booked, but are probably mistyped."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from calc.ledger import Run
from calc.members import MANDATED
from calc.periods import Period
from calc.plausibility import likely_slip, out_of_line
from calc.problems import Problem, Stake, warning
from calc.rem.checks.usual_sizes import UsualSizes
from calc.rem.inputs.trading_thresholds import TradingThresholds
from calc.rem.inputs.transactions import PriceCap, StandingOrder, TransactionLog, Transfer
from calc.rem.rows.accounts import Movement
from calc.rem.rows.trading import Referenced, Reversed, Transferred
from calc.rem.state import Trade
from calc.rem.trading import price_cap
from calc.wording import counted, listed

_PERIODS_AROUND = 3
FEWEST_PRICES = 3
CAP_FACTOR = Decimal(5)  # with too few trades to go by, a price may be this far below the cap
_FEWEST_COPIED = 3
_FEWEST_NUMBERED = 8
_FEWEST_ONE_WAY = 3  # trades that show a member to be a seller, or a buyer
_MOST_EXPIRIES_APART = 5
_LONGEST_ORDER_DAYS = 3660
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")

Deal = Transfer | StandingOrder


def _day(deal: Deal) -> date:
    return deal.date if isinstance(deal, Transfer) else deal.first_on


def _terms(deal: Deal | Trade) -> tuple[str, str, int, int]:
    return deal.seller, deal.buyer, deal.recs, deal.price_php if isinstance(deal, Trade) else deal.price


def trade_warnings(
    logs: Sequence[TransactionLog], caps: Sequence[PriceCap], limits: TradingThresholds, run: Run
) -> Iterator[Problem]:
    """Hold each open transfer and order against the trades of the periods around it."""
    deals: list[Deal] = [deal for log in logs for deal in log.transfers]
    deals += [order for log in logs for order in log.standing_orders]
    by_period: dict[Period, list[Deal]] = defaultdict(list)
    for deal in deals:
        if run.covers(_day(deal)):
            by_period[Period.containing(_day(deal))].append(deal)
    if not by_period:
        return
    since = min(by_period).plus(-_PERIODS_AROUND).first_day
    undone = {(row.key, row.executed_on) for row in run.ledger.find(Reversed, since)}
    made: dict[Period, list[Transferred]] = defaultdict(list)
    for row in run.ledger.find(Transferred, since):
        made[Period.containing(row.on)].append(row)
    uncovered = {
        row.cause.reference: row.on
        for row in reversed(run.ledger.open(Movement))
        if row.kind == "order_refused" and row.cause.note and row.cause.note.code == "not_covered"
    }
    given = {deal.id.casefold() for deal in deals}
    for period, own in sorted(by_period.items()):
        recent = [row for each in period.plus(-_PERIODS_AROUND).through(period) for row in made[each]]
        around = [
            *recent,
            *(row for each in period.plus(1).through(period.plus(_PERIODS_AROUND)) for row in made[each]),
        ]
        standing = {row.key: row.trade for row in around if (row.key, row.on) not in undone}
        sizes = UsualSizes(((trade.seller, trade.recs) for trade in standing.values()), limits.out_of_line_factor)
        market = _Market([row for row in recent if (row.key, row.on) not in undone], sizes, caps, limits, run)
        sides = _Sides(standing, run)
        yield from _gaps(own, recent, given, run)
        if copied := _copied(own, made[period.plus(-1)], period):
            yield copied
            continue
        checks = (market.price, market.repeat, sides.swapped, market.quantity, market.dates)
        doubts = [
            next(filter(None, (check(deal) for check in checks)), None) or _not_covered(deal, uncovered)
            for deal in own
            if not (isinstance(deal, Transfer) and (deal.id.casefold(), deal.date) in undone)
        ]
        yield from _expiries_together(list(filter(None, doubts)), period)


def _not_covered(deal: Deal, refused_on: Mapping[str, date]) -> Problem | None:
    if deal.id not in refused_on:
        return None
    cause = f"{deal.id} was refused on {refused_on[deal.id]}, as {deal.seller} had too few RECs"
    remedy = "check `recs`, and that the seller's issuances and purchases are all recorded"
    figures, stake = (deal.id, *_terms(deal)), Stake(deal.recs, "RECs")
    return warning(deal.at, cause, remedy, code="order-not-covered", figures=figures, stake=stake)


def _expiries_together(doubts: Sequence[Problem], period: Period) -> Sequence[Problem]:
    """In a market with a surplus most transfers take RECs that are about to expire. That is one warning, not many."""
    dying = [each for each in doubts if each.code == "sold-near-expiry"]
    if len(dying) <= _MOST_EXPIRIES_APART:
        return doubts
    names = listed([str(each.figures[0]) for each in dying[1:]])
    together = replace(
        dying[0],
        cause=f"{dying[0].cause}; {len(dying) - 1:,} more transfers of {period} are like it: {names}",
        figures=tuple(figure for each in dying for figure in each.figures),
        stake=Stake(sum(each.stake.amount for each in dying if each.stake), "RECs"),
    )
    return [together, *(each for each in doubts if each.code != together.code)]


class _Market:
    """The trades that still stand, of four periods."""

    def __init__(
        self,
        rows: Sequence[Transferred],
        sizes: UsualSizes,
        caps: Sequence[PriceCap],
        limits: TradingThresholds,
        run: Run,
    ) -> None:
        self._sizes, self._caps, self._limits, self._run = sizes, caps, limits, run
        self._first = {row.key: row for row in reversed(rows)}  # a standing order counts once
        trades = [row.trade for row in self._first.values()]
        prices = sorted(trade.price_php for trade in trades if trade.price_php)
        self._prices, self._price = len(prices), Decimal(prices[len(prices) // 2] if prices else 0)
        self._before: dict[str, Transferred] = {}  # the nearest earlier trade on the same terms
        latest: dict[tuple[str, str, int, int], Transferred] = {}
        for row in sorted(rows, key=lambda row: row.traded_on):
            earlier = latest.get(_terms(row.trade))
            if earlier and earlier.key != row.key and (row.traded_on - earlier.traded_on).days <= limits.repeat_days:
                self._before[row.key] = earlier
            latest[_terms(row.trade)] = row

    def price(self, deal: Deal) -> Problem | None:
        usual, factor, what = self._price, self._limits.price_factor, "recent trades are at about"
        if self._prices < FEWEST_PRICES and (cap := price_cap(self._caps, _day(deal))):
            usual, factor, what = cap.value, max(factor, CAP_FACTOR), "the cap is"
        if deal.price and not out_of_line(Decimal(deal.price), usual, factor):
            return None
        figures, stake = (deal.id, *_terms(deal)), Stake((usual - deal.price) * deal.recs, "PHP")
        if not deal.price:
            cause = f"{deal.id} has no price, and would pull the published average down"
            remedy = "give its price; a merger or takeover is no trade, and belongs under `successions` in members.yaml"
            return warning(deal.at, cause, remedy, code="transfer-at-no-price", figures=figures, stake=stake)
        cause, is_total = f"{deal.id} is at ₱{deal.price:,} a REC, but {what} ₱{usual:,}", deal.price > 20 * usual
        slip = "is it the price of all its RECs?" if is_total else likely_slip(Decimal(deal.price), usual)
        return warning(deal.at, cause, slip, code="price-out-of-line", figures=figures, stake=stake)

    def repeat(self, deal: Deal) -> Problem | None:
        if not (earlier := self._before.get(deal.id.casefold())):
            return None
        cause = (
            f"{deal.id} has the same seller, buyer, RECs and price as {earlier.trade.transfer} of {earlier.traded_on}"
        )
        remedy = "did both parties report one trade? If so, remove this row"
        return warning(
            deal.at,
            cause,
            remedy,
            code="trade-repeated",
            figures=(deal.id, earlier.key, *_terms(deal)),
            stake=Stake(deal.recs, "RECs"),
        )

    def quantity(self, deal: Deal) -> Problem | None:
        if (usual := self._sizes.instead_of(deal.seller, deal.recs)) is None:
            return None
        cause = f"{deal.id} moves {counted(deal.recs, 'REC')}, but like trades are of about {usual:,}"
        slip = likely_slip(Decimal(deal.recs), Decimal(usual), "thousands", "kWh")
        return warning(
            deal.at,
            cause,
            slip,
            code="trade-size-out-of-line",
            figures=(deal.id, *_terms(deal)),
            stake=Stake(deal.recs - usual, "RECs"),
        )

    def dates(self, deal: Deal) -> Problem | None:
        if isinstance(deal, StandingOrder):
            if (deal.last_on - deal.first_on).days <= _LONGEST_ORDER_DAYS:
                return None
            cause, typed = f"{deal.id} runs for over ten years, to {deal.last_on}", deal.last_on
        elif deal.traded_on and (deal.date - deal.traded_on).days > self._limits.report_days:
            cause, typed = f"{deal.id} was traded on {deal.traded_on}, long before it was recorded", deal.traded_on
        else:
            return self._expiry(deal)
        return warning(
            deal.at, cause, "is the month or the year wrong?", code="entry-date-far-off", figures=(deal.id, typed)
        )

    def _expiry(self, deal: Transfer) -> Problem | None:
        made, soon = self._first.get(deal.id.casefold()), deal.date + timedelta(self._limits.expiry_days)
        dying = [block for block in made.blocks if block.expires_on < soon] if made else []
        if not dying or deal.valid_until or deal.min_life_months:
            return None
        recs, day = sum(block.recs for block in dying), min(block.expires_on for block in dying)
        surrenders = self._run.ledger.find(Movement, deal.date, participant=deal.buyer, kind="surrendered")
        if surrenders and surrenders[0].on <= day:
            return None
        cause = f"{deal.id} gives {deal.buyer} {counted(recs, 'REC')} whose last valid day is as soon as {day}"
        remedy = "a transfer takes those that expire first; give `valid_until` or `min_life_months` to take later ones"
        return warning(
            deal.at, cause, remedy, code="sold-near-expiry", figures=(deal.id, recs, day), stake=Stake(recs, "RECs")
        )


class _Sides:
    """How often each member has sold and bought in the periods around a trade."""

    def __init__(self, trades: Mapping[str, Trade], run: Run) -> None:
        self._trades, self._roster = trades, run.roster
        self._sales = Counter(trade.seller for trade in trades.values())
        self._purchases = Counter(trade.buyer for trade in trades.values())

    def swapped(self, deal: Deal) -> Problem | None:
        """Question a sale by a member that otherwise never sells, to one that otherwise only sells."""
        own = deal.id.casefold() in self._trades
        if self._sales[deal.seller] > own or self._purchases[deal.buyer] > own:
            return None
        sales, purchases = self._sales[deal.buyer], self._purchases[deal.seller]
        seller_needs, buyer_needs = (
            bool(self._roster.categories(party, _day(deal)) & MANDATED) for party in (deal.seller, deal.buyer)
        )
        if not (min(sales, purchases) >= _FEWEST_ONE_WAY or (sales and seller_needs and not buyer_needs)):
            return None
        cause = (
            f"{deal.id} has {deal.seller} selling to {deal.buyer}, but in the months around it {deal.seller} sells "
            f"nothing else, and {deal.buyer} only sells"
        )
        remedy, stake = "are `seller` and `buyer` swapped?", Stake(2 * deal.recs, "RECs")
        return warning(deal.at, cause, remedy, code="parties-swapped", figures=(deal.id, *_terms(deal)), stake=stake)


def _copied(own: Sequence[Deal], before: Sequence[Transferred], period: Period) -> Problem | None:
    transfers = [deal for deal in own if isinstance(deal, Transfer)]
    terms = Counter(map(_terms, transfers))
    if len(transfers) < _FEWEST_COPIED or not terms <= Counter(_terms(row.trade) for row in before):
        return None
    cause = f"all {len(transfers):,} transfers of {period} have the parties, RECs and prices of the period before"
    stake = Stake(sum(deal.recs for deal in transfers), "RECs")
    return warning(
        transfers[0].at,
        cause,
        "is this list a copy of that one?",
        code="trades-copied",
        figures=(period, *sorted(terms)),
        stake=stake,
    )


def _gaps(own: Sequence[Deal], recent: Sequence[Transferred], given: set[str], run: Run) -> Iterator[Problem]:
    """Where ids run on, as T17, T18 and T19 do, one that is skipped may be a row that was lost."""
    series: dict[str, dict[int, str]] = defaultdict(dict)
    for name in (*(row.trade.transfer for row in recent), *(deal.id for deal in own)):
        if match := _NUMBERED.fullmatch(name):
            series[match[1]][int(match[2])] = name
    by_id = {deal.id: deal for deal in own}
    for prefix, names in series.items():
        jumps = [(low, high) for low, high in pairwise(sorted(names)) if high > low + 1]
        if len(names) < _FEWEST_NUMBERED * len(jumps):  # these ids do not run on
            continue
        for low, high in jumps:
            if high - low > _FEWEST_NUMBERED or not (deal := by_id.get(names[high])):
                continue
            skipped = [f"{prefix}{number:0{len(names[low]) - len(prefix)}}" for number in range(low + 1, high)]
            lost = [
                name
                for name in skipped
                if name.casefold() not in given and not run.ledger.find(Referenced, key=name.casefold(), of="transfer")
            ]
            if lost:
                cause = f"the ids run from {names[low]} to {deal.id}, without {listed(lost)}"
                yield warning(deal.at, cause, "was a row left out?", code="transfer-id-skipped", figures=tuple(lost))
