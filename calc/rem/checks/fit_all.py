"""Warnings about the FIT-All remittances and late payments of fit_allocation.yaml."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ONE, ZERO
from calc.ledger import Run
from calc.plausibility import likely_slip
from calc.problems import Problem, Stake, warning
from calc.rem.checks.usual import disagreeing, energy, recs
from calc.rem.inputs.fit_allocation import (
    FitAllocation,
    LatePayment,
    Remittance,
)
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.rows.fit_allocation import FitLine, FitMonth

_PEERS = 9  # enough for one slip among them not to matter


def remittance_doubts(month: FitMonth, doubted: set[str], limits: IssuanceThresholds, run: Run) -> Iterator[Problem]:
    """Question each remittance. FIT-All is one rate for all, so what is expected goes with the load."""
    loads_mwh = {row.participant: row.mwh for row in month.data.loads if row.mwh}
    rates = {
        row.participant: row.expected / loads_mwh[row.participant]
        for row in month.data.fit_all
        if row.participant in loads_mwh
    }
    trusted = [name for name in rates if rates[name] and run.roster.successor(name, run.through) not in doubted]
    for row in month.data.fit_all:
        name = row.participant
        figures = (row.participant, month.period, row.expected, row.remitted, row.unpaid_by_end_users)
        share_mwh = month.totals.generation_mwh * loads_mwh.get(name, ZERO) / (month.totals.basis_mwh or ONE)
        peers = [rates[each] for each in trusted[:_PEERS] if each != name]
        # Of two participants that disagree, only the second is questioned.
        compared = (
            name in rates
            and run.roster.successor(name, run.through) not in doubted
            and not (len(peers) == 1 and name == trusted[0])
        )
        if compared and (usual := disagreeing(rates[name], peers, limits.fit_all_factor)):
            cause = (
                f"{name}'s FIT-All expected for {month.period} is {_pesos(row.expected)} "
                f"on a load of {energy(loads_mwh[name])}, but the others' rate gives {_pesos(usual * loads_mwh[name])}"
            )
            remedy = f"check `expected` and the load: {likely_slip(rates[name], usual)}"
            yield warning(
                row.at,
                cause,
                remedy,
                code="fit-all-disagrees",
                figures=(*figures, loads_mwh[name]),
                stake=recs(share_mwh),
            )
        elif doubt := _paid_doubt(row, limits):
            shortfall = abs(row.expected - row.remitted) / row.expected if row.expected else ONE
            cause = f"{name} remitted {_pesos(row.remitted)} of {_pesos(row.expected)} for {month.period}"
            cause += f", with {_pesos(row.unpaid_by_end_users)} unpaid by end users" if row.unpaid_by_end_users else ""
            yield warning(
                row.at,
                cause,
                doubt,
                code="remittance-unusual",
                figures=figures,
                stake=recs(share_mwh * min(shortfall, ONE)),
            )


def _paid_doubt(row: Remittance, limits: IssuanceThresholds) -> str:
    gap_php = row.expected - row.remitted
    if row.remitted + row.unpaid_by_end_users > row.expected * Decimal("1.02"):
        return "that is more than was expected: is a figure too large, or does it include a late payment?"
    if row.remitted < row.expected * limits.least_remitted:
        return "most of its share is held back: is a digit missing from `remitted`?"
    if row.unpaid_by_end_users and _slipped_point(row.unpaid_by_end_users, gap_php):
        return f"the difference is {_pesos(gap_php)}: is the decimal point misplaced in `unpaid_by_end_users`?"
    return ""


def _slipped_point(seen: Decimal, expected: Decimal) -> bool:
    """Whether one amount is the other times a power of ten, to within a hundredth."""
    ratios = (seen * Decimal(10) ** power / expected for power in (-3, -2, -1, 1, 2, 3)) if expected > 0 else ()
    return any(abs(ratio - 1) < Decimal("0.01") for ratio in ratios)


def late_payment_doubts(payment: LatePayment, file: FitAllocation, run: Run) -> Iterator[Problem]:
    """Hold a late payment against what was owed."""
    payer = run.roster.successor(payment.participant, file.issued_on)
    lines = run.ledger.find(FitLine, file.issued_on, period=file.period, participant=payer)
    paid_php = sum(
        (
            row.amount
            for row in file.late_payments
            if (row.participant, row.period) == (payment.participant, payment.period)
        ),
        ZERO,
    )
    released = [
        row for line in lines for row in line.ended if row.period == payment.period and row.outcome == "released"
    ]
    waiting = [row for line in lines for row in line.waiting if row.period == payment.period]
    cause = f"{payment.participant} pays {_pesos(paid_php)} for {payment.period}"
    figures = (payment.participant, file.period, payment.period, paid_php)
    if released:
        owed_php, stake = released[0].owed_php - released[0].paid_php + paid_php, recs(released[0].mwh)
        doubted = paid_php > owed_php * Decimal("1.25")  # interest may come with it
    elif waiting:
        owed_php, stake = waiting[0].still_owed_php + paid_php, recs(waiting[0].mwh)
        doubted = _slipped_point(paid_php, owed_php) or waiting[0].still_owed_php * 100 < owed_php
    else:
        cause += ", but no deferred share of that period is on this month's notice, so this releases nothing"
        remedy = "is `period` wrong, or was it recorded before?"
        yield warning(
            payment.at, cause, remedy, code="late-payment-unusual", figures=figures, stake=Stake(paid_php, "PHP")
        )
        return
    if doubted:
        cause += f", but owed {_pesos(owed_php)}" + (", so nothing is released" if waiting else "")
        yield warning(
            payment.at,
            cause,
            likely_slip(paid_php, owed_php),
            code="late-payment-unusual",
            figures=figures,
            stake=stake,
        )


def _pesos(amount_php: Decimal) -> str:
    return f"₱{amount_php:,.2f}"
