"""The first page of a rate report in words: why each rate moved, where the balance stands, and the fund."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import rounded
from calc.du.deferrals import moved_php, remaining_php
from calc.du.rates import Move, Rate
from calc.du.rows import RateReport
from talaan.workings.du.names import label
from talaan.workings.figures import day, percent, pesos, rate, signed

_OWN_DRIVERS = {
    ("generation", "cost"): "the total cost of power",
    ("generation", "energy"): "the kWh bought",
    ("transmission", "cost"): "this class's share of NGCP's bill",
}
_DRIVERS = {
    "cost": "the cost",
    "energy": "the kWh that pay for it",
    "demand": "its demand",
    "discounts": "the discounts given",
    "cost a kWh": "the cost of each kWh lost",
    "loss factor": "the share of energy lost",
}


def why(new: Rate, report: RateReport) -> str:
    """Say in a sentence or two why a rate differs from last month's."""
    move = report.moves.get(new.account.key)
    if new.is_kept:
        return "This class bought nothing, so it keeps its rate."
    if move is None:
        return "The Commission set this rate." if new.ordered else "There is no earlier rate to compare with."
    if not (move.change or any(move.causes.values())):
        return "No change."
    went = f"{'Up' if move.change > 0 else 'Down'} ₱{rate(abs(move.change))}" if move.change else "No change overall"
    if not move.causes:
        return f"{went} from the rate billed, whose working is not on record."
    causes = {name: change for name, change in move.causes.items() if change}
    reasons = {
        "base": _base_reason(new, move, report),
        "correction": _correction_reason(new.correction, move.causes["correction"]),
        "approved": "approved adjustments changed" if new.approved else "an approved adjustment ended",
    }
    if len(causes) == 1:
        return f"{went}, because {reasons[next(iter(causes))]}."
    ordered = sorted(causes, key=lambda name: -abs(causes[name]))
    return " ".join(
        [f"{went}.", *(f"It is {_more_or_less(causes[name])} because {reasons[name]}." for name in ordered)]
    )


def _more_or_less(change: Decimal) -> str:
    return f"₱{rate(abs(change))} {'more' if change > 0 else 'less'}"


def _correction_reason(now: Decimal, change: Decimal) -> str:
    before = now - change
    if not now:
        return f"last month's {'refund' if before < 0 else 'collection'} has ended"
    if now * before > 0:
        what = "the refund of what was collected in excess" if now < 0 else "the collection of an earlier shortfall"
        return f"{what} is {'larger' if abs(now) > abs(before) else 'smaller'} than last month's"
    return "it now refunds what was collected in excess" if now < 0 else "it now collects an earlier shortfall"


def _base_reason(new: Rate, move: Move, report: RateReport) -> str:
    component, last = new.account.component, report.in_force.get(new.account.key)
    if new.ordered or (last and last.ordered):
        return "the Commission set this rate" if new.ordered else "last month's rate was set by the Commission"
    base, pushing, holding = move.causes["base"], list[str](), list[str]()
    for name, growth in move.drivers.items():
        what = _OWN_DRIVERS.get((component, name)) or _DRIVERS[name]
        effect = -growth if name in ("energy", "demand") else growth
        if rounded(growth, 3):
            (pushing if effect * base > 0 else holding).append(
                f"{what} {'rose' if growth > 0 else 'fell'} {percent(abs(growth), 1)}"
            )
    reason = " and ".join(pushing) or "of small changes in cost and sales"
    if holding:
        reason += f", although {' and '.join(holding)}"
    if move.source and rounded(move.source[1], 4) and move.source[1] * base > 0:
        reason += f". Of the sources, {move.source[0]} moved it most"
    if moved := report.working.deferred_php.get(component):
        reason += f". Deferrals {'add' if moved > 0 else 'hold back'} ₱{pesos(abs(moved))} of {component} cost"
    return reason


def standing(report: RateReport) -> tuple[str, str]:
    """The balance, and what follows from it."""
    monitor, billing = report.monitor, report.billing_month.label
    if monitor is None:
        return "This month only sets rates.", "A recovery is booked once a month's sales and billed rates are known."
    balance_php, band = monitor.balance_php, monitor.band
    kind = "Under-recovery" if balance_php > 0 else "Over-recovery"
    headline = f"{kind} of ₱{pesos(abs(balance_php))}" if balance_php else "A balance of zero"
    if band and band.balance_share is not None:
        headline += f", {percent(abs(band.balance_share))} of three months' non-network revenue"
    if monitor.barred:
        outcome = f"Reports are overdue, so nothing may be collected in {billing}, and m waits at {monitor.m}."
    elif monitor.m:
        verb = "collect" if monitor.state == "collecting" else "refund"
        outcome = f"The rates for {billing} {verb} it by Formula 15, with m = {monitor.m}"
        outcome += ", as the Commission directs." if monitor.directed else "."
        if report.correction and report.correction.scale is not None:
            outcome += " The side constraint holds the collection down."
        if band:
            outcome += f" The correction stops at {percent(band.stop_share, 0)} or less, or when the sign changes."
        if report.filed.reports_overdue:
            outcome += _overdue_refund(report)
    elif band:
        outcome = (
            f"No correction applies. One starts beyond {percent(band.start_share, 0)}, or ₱{pesos(band.start_php)}."
        )
    else:
        outcome = "No correction applies: the bands are tested once three months are booked."
    return f"{headline}.", outcome


def _overdue_refund(report: RateReport) -> str:
    adjustments = report.correction.adjustments if report.correction else ()
    rising = [f"{label(each.sales.account)} ({signed(each.rate, 4)})" for each in adjustments if each.rate > 0]
    text = " Reports are overdue, which bars a collection but not this net refund (Art. 5 §1(c))."
    if rising:
        text += f" Within it, these rates still rise to recover their own shortfall: {'; '.join(rising)}."
    return text


def deferrals(report: RateReport) -> Iterator[str]:
    """Say what each deferral does this month, and what is left of it."""
    for each in report.deferrals:
        moved_by, left_php = moved_php(each, report.month), remaining_php(each, report.month)
        what = "is deferred" if each.month == report.month else f"from {each.month.label} returns"
        rest = "This is the last part"
        if left_php:
            rest = f"₱{pesos(left_php)} is still to return, the last of it in {each.last_month.label}'s cost"
        yield f"₱{pesos(abs(moved_by))} of {each.component} cost {what} ({each.order}). {rest}."


def fund_action(report: RateReport) -> tuple[str, str]:
    """What to do about the restricted fund, and why."""
    fund = report.fund
    needed = f"must hold ₱{pesos(fund.required_php)}" if fund.required_php else "need hold nothing"
    reason = f"The restricted fund {needed}"
    if fund.held_is_given or fund.held_php:
        held = "held" if fund.held_is_given or fund.ledger else "is taken to have held"
        reason += f", and {held} ₱{pesos(fund.held_php)} at the month's end"
    if fund.deposit_php and fund.deposited_on:
        action = f"Deposit ₱{pesos(fund.deposit_php)} by {day(fund.deposit_by)}: made on {day(fund.deposited_on)}."
    elif fund.deposit_php:
        action = f"Deposit ₱{pesos(fund.deposit_php)} by {day(fund.deposit_by)}."
        if fund.undeposited_php not in (0, fund.deposit_php):
            reason += f". Of the deposit, ₱{pesos(fund.undeposited_php)} is still to be made"
        if fund.deposit_by < report.on:
            reason += ". The day for the deposit has passed and it is not recorded, so it is overdue"
    else:
        action = f"Up to ₱{pesos(fund.draw_php)} may be drawn." if fund.draw_php else "Nothing to deposit or draw."
    return action, f"{reason}."
