"""FiT shares that wait for their FIT-All: deferred, released whole, or lapsed (3.2.2.2(a); Guide 3.2(4))."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from calc.ledger import Row, Run
from calc.parameters import FIT_DEFERRAL_PERIODS
from calc.periods import Period
from calc.problems import Source
from calc.records import record
from calc.rem.inputs.fit_allocation import FitAllocation, LatePayment
from calc.rem.state import Deferral, State


@record
class DeferralEnded(Row):
    participant: str
    period: Period  # generated
    outcome: Literal["released", "lapsed"]
    mwh: Decimal
    owed_php: Decimal
    paid_php: Decimal
    at: Source


@dataclass(frozen=True)
class Waiting:
    """An open deferral, as a notice shows it."""

    period: Period
    mwh: Decimal
    still_owed_php: Decimal
    last_allocation: Period


def last_allocation(period: Period) -> Period:
    """The last allocation in which a payment still releases this period's deferral."""
    return period.plus(FIT_DEFERRAL_PERIODS.on(period.last_day))


def set_deferral(state: State, participant: str, period: Period, mwh: Decimal, owed_php: Decimal) -> None:
    """Opens a deferral, or changes one and keeps what was paid toward it. With nothing owed there is none."""
    deferrals = state.deferrals.setdefault(participant, {})
    before = deferrals.pop(period, None)
    if owed_php:
        deferrals[period] = Deferral(mwh, owed_php, before.paid_php) if before else Deferral(mwh, owed_php)


def settle(state: State, file: FitAllocation, run: Run) -> list[DeferralEnded]:
    """Lapses what is too old, takes the month's late payments, and releases what is paid in full."""
    ended = list(_end(state, file, "lapsed"))
    _pay(state, file.late_payments, run)
    ended += _end(state, file, "released")
    for participant in [name for name, deferrals in state.deferrals.items() if not deferrals]:
        del state.deferrals[participant]
    return [run.ledger.add(row) for row in ended]


def waiting(state: State, participant: str) -> tuple[Waiting, ...]:
    return tuple(
        Waiting(period, deferral.mwh, deferral.owed_php - deferral.paid_php, last_allocation(period))
        for period, deferral in sorted(state.deferrals.get(participant, {}).items())
    )


def _pay(state: State, payments: Sequence[LatePayment], run: Run) -> None:
    for payment in payments:
        if deferral := state.deferrals.get(payment.participant, {}).get(payment.period):
            deferral.paid_php += payment.amount
        else:
            cause = f"{payment.participant} has no deferral open for {payment.period}, so this releases nothing"
            run.problems.notice(payment.at, cause, "it was paid, has lapsed, or `period` is wrong")


def _end(state: State, file: FitAllocation, outcome: Literal["released", "lapsed"]) -> Iterator[DeferralEnded]:
    payments = {(payment.participant, payment.period): payment for payment in file.late_payments}
    for participant, deferrals in sorted(state.deferrals.items()):
        for period, deferral in sorted(deferrals.items()):
            if file.period > last_allocation(period) if outcome == "lapsed" else deferral.paid_php >= deferral.owed_php:
                del deferrals[period]
                yield DeferralEnded(
                    on=file.issued_on,
                    participant=participant,
                    period=period,
                    outcome=outcome,
                    mwh=deferral.mwh,
                    owed_php=deferral.owed_php,
                    paid_php=deferral.paid_php,
                    at=payments.get((participant, period), file).at,
                )
