"""A plant's earlier statements and memos, closed ones included, and the bills that they make."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from calc.amounts import ZERO, centavos
from calc.fit_soa.account import Bill, balances, opening_bills
from calc.fit_soa.account_inputs import FitAccount, Payment
from calc.fit_soa.rates import Adjustment, Billed, adjustments
from calc.fit_soa.review.rows import FitBillApproved, FitBillPaid
from calc.fit_soa.rows import Balance, FitMemo, FitStatement
from calc.ledger import Run
from calc.part import Inputs
from calc.periods import Period


def in_force(run: Run, facility: str, first: Period) -> dict[Period, FitStatement]:
    """Give the latest statement of each period from `first`, earliest period first."""
    rows = run.ledger.find(FitStatement, first.first_day, facility=facility)
    return dict(sorted({row.period: row for row in rows if row.period >= first}.items()))


def issued(run: Run, facility: str, first: Period) -> list[FitStatement | FitMemo]:
    """Give the statements and memos of the periods from `first`, in the order of their issue."""
    rows: list[FitStatement | FitMemo] = [
        *run.ledger.find(FitStatement, first.first_day, facility=facility),
        *run.ledger.find(FitMemo, first.first_day, facility=facility),
    ]
    return sorted((row for row in rows if row.period >= first), key=lambda row: row.on)


def rate_adjustments(run: Run, facility: str, day: date) -> list[Adjustment]:
    """Give a plant's back-dated rates that were approved by `day`, with their arrears."""
    rates = run.roster.fit_rates(facility)
    first = min((rate.from_ for rate in rates if rate.approved_on and rate.approved_on <= day), default=None)
    if first is None:
        return []
    billed = [
        Billed(row.issued_on, row.period, row.generation_kwh, row.fit_rate, row.fit_revenue_php, row.at)
        for row in run.ledger.find(FitBillApproved, first.first_day, facility=facility)
    ]
    for row in issued(run, facility, first):
        figures = row.working.figures
        billed.append(Billed(row.on, row.period, figures.generation_kwh, figures.fit_rate, figures.fit_revenue, row.at))
    return adjustments(rates, billed, day)


def account_of(inputs: Inputs, run: Run) -> FitAccount | None:
    """Give the workspace's account, with any payments that TransCo's register records."""
    written = next(iter(inputs.all(FitAccount)), None)
    registered = tuple(
        Payment(
            date=row.on,
            facility=row.facility,
            period=row.period,
            amount=row.amount_php,
            reference=row.reference,
            at=row.at,
        )
        for row in run.ledger.find(FitBillPaid)
    )
    if written:
        return replace(written, payments=written.payments + registered)
    return FitAccount(payment_dates=(), payments=registered) if run.ledger.find(FitBillApproved) else None


def bills(run: Run, account: FitAccount, facility: str) -> dict[Period, Bill]:
    """Give a plant's bills so far. Its statements count from the first period that the account names."""
    found = opening_bills(account, facility)
    for approved in run.ledger.find(FitBillApproved, facility=facility):
        found[approved.period] = Bill(approved.period, approved.bill_php, approved.at)
    named = [row.period for row in account.payment_dates]
    named += [row.period for row in account.payments if row.facility == facility and row.date <= run.through]
    if named:
        for period, row in in_force(run, facility, min(named)).items():
            found[period] = Bill(period, row.working.bill_php, row.at)
    return found


def standing(run: Run, account: FitAccount, facilities: Iterable[str] | None = None) -> dict[str, list[Balance]]:
    """Give the balances of these plants, or of all, at the end of the run, by the plant's id."""
    found = {}
    for facility in sorted(run.roster.facilities if facilities is None else facilities):
        if account.keeps(facility, run.through):
            billed = bills(run, account, facility)
            for row in account.payments:
                if row.facility == facility and row.date <= run.through:
                    billed.setdefault(row.period, Bill(row.period, centavos(ZERO), row.at))  # it stands as a credit
            if billed:
                found[facility] = balances(account, facility, billed, run.through)
    return found
