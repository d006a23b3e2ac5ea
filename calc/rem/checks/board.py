"""Warnings about the postings that are open on the bulletin board, and about the price cap."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from calc.ledger import Run
from calc.periods import Period
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Problem, Stake, warning
from calc.rem import inventory
from calc.rem.board import why_left_off
from calc.rem.checks.trades import CAP_FACTOR, FEWEST_PRICES
from calc.rem.inputs.board import Board, Offer, Posting
from calc.rem.inputs.transactions import PriceCap
from calc.rem.rows.trading import Transferred
from calc.rem.serials import count, last_valid_day
from calc.rem.state import Account, State
from calc.rem.trading import price_cap


def board_warnings(
    boards: Sequence[Board], state: State, caps: Sequence[PriceCap], price_factor: Decimal, run: Run
) -> Iterator[Problem]:
    """Question each posting that is open on the last day of the run."""
    day = run.through
    postings: list[Posting] = [row for board in boards for row in board.offers if row.open_on(day)]
    postings += [row for board in boards for row in board.bids if row.open_on(day)]
    if not postings:
        return
    prices = [row.trade.price_php for row in run.ledger.find(Transferred, Period.containing(day).plus(-3).first_day)]
    cap, usual = price_cap(caps, day), median(map(Decimal, prices)) if len(prices) >= FEWEST_PRICES else None
    everything = sum(account.free for account in state.accounts.values())
    for row in postings:
        said = f"{row.participant}'s {'offer' if isinstance(row, Offer) else 'bid'}"
        figures, reason = (said, row.posted_on, row.recs, row.price), why_left_off(row, day, run.roster, caps)
        if reason in ("not_trading", "above_cap"):
            why = (
                f"₱{row.price:,} is above the cap (3.3.5.2)"
                if reason == "above_cap"
                else "it is not a trading participant (3.6.1.7)"
            )
            yield warning(
                row.at,
                f"{said} is left off the board, since {why}",
                "correct or remove it",
                code="posting-left-off",
                figures=figures,
            )
        elif reason or (run.after and row.posted_on <= run.after):
            continue
        elif (against := usual or (cap and cap.value)) and out_of_line(
            Decimal(row.price), against, price_factor if usual else CAP_FACTOR
        ):
            what = "recent trades are at about" if usual else "the cap is"
            cause = f"{said} is at ₱{row.price:,} a REC, but {what} ₱{against:,}"
            stake = Stake((against - row.price) * row.recs, "PHP")
            yield warning(
                row.at,
                cause,
                likely_slip(Decimal(row.price), against),
                code="price-out-of-line",
                figures=figures,
                stake=stake,
            )
        elif isinstance(row, Offer):
            yield from _offer(row, state.accounts.get(row.participant, Account()), run)
        elif row.recs > everything > 0:
            cause = f"{said} is for {row.recs:,} RECs, but the whole market has {everything:,}"
            yield warning(row.at, cause, "is there a digit too many?", code="posting-out-of-line", figures=figures)


def _offer(row: Offer, account: Account, run: Run) -> Iterator[Problem]:
    """What it has sold since the posting may be the very RECs that it offered."""
    figures = (row.participant, row.posted_on, row.recs, row.technology, row.vintage, row.expires_on)
    blocks = [
        block
        for block in inventory.in_order(account)
        if (block.lot.technology, block.lot.vintage or row.vintage) == (row.technology, row.vintage)
    ]
    sold = sum(
        each.trade.recs for each in run.ledger.find(Transferred, row.posted_on) if each.trade.seller == row.participant
    )
    if row.recs > count(blocks) + sold:
        kind = f"{row.technology} RECs of {row.vintage}" if row.technology else "FiT RECs"
        cause = f"{row.participant} offers {row.recs:,} {kind}, but has {count(blocks):,} free"
        yield warning(
            row.at, cause, "check `recs`, `technology` and `vintage`", code="posting-out-of-line", figures=figures
        )
    elif row.expires_on > max([last_valid_day(row.posted_on), *(block.expires_on for block in blocks)]):
        cause = f"no REC that was issued by {row.posted_on} is valid until {row.expires_on}"
        yield warning(row.at, cause, "correct `expires_on`", code="posting-out-of-line", figures=figures)


def cap_warnings(caps: Sequence[PriceCap], factor: Decimal, run: Run) -> Iterator[Problem]:
    """Question a new price cap that is far from the one before it."""
    for before, cap in pairwise(sorted(caps, key=lambda cap: cap.from_)):
        if (run.after is None or cap.from_ > run.after) and out_of_line(cap.value, before.value, factor):
            cause = f"the price cap goes from ₱{before.value:,} to ₱{cap.value:,} on {cap.from_}"
            yield warning(
                cap.at,
                cause,
                likely_slip(cap.value, before.value),
                code="price-out-of-line",
                figures=(cap.from_, cap.value),
            )
