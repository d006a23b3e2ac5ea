"""The restricted fund of Article 5 §2 with its numbers, and its ledger."""

from collections.abc import Iterator, Sequence
from functools import partial

from calc.amounts import ZERO
from calc.du.fund import FundEntry
from calc.du.rows import RateReport
from talaan.workings.figures import pesos, short_day
from talaan.workings.steps import Figure, Step, Working

_KINDS = {
    "deposit": "Deposit",
    "withdrawal": "Withdrawal",
    "interest": "Interest, net of tax",
    "difference": "Unexplained difference from the bank's balance",
}


def workings(report: RateReport) -> Iterator[Working]:
    """Give what the fund must hold, and the month's ledger if one is kept."""
    fund, at = report.fund, report.filed.fund.at if report.filed.fund else ""
    if any(entry.account.monitored for entry in report.entries):
        step = partial(Step, unit="₱", workbook_only=not (fund.required_php or fund.held_php or fund.interest_php))
        known = fund.held_is_given or fund.ledger
        held = "Held at the month's end" if known else "Taken as held: last month's figure and interest"
        over_php, required = ZERO - report.totals.balance_php, "MAX(0,ROUND({over}+{interest},2))"
        least = "Required closing balance, never below zero"
        steps = [
            step("Over-recovery, or (under-recovery)", over_php, key="over", formula="-{total_balance}"),
            step("All interest earned, net of tax", fund.interest_php, source=at, key="interest"),
            step(least, fund.required_php, key="need", formula=required, total=True),
            step(held, fund.held_php, source=at, key="held"),
            step("To deposit", fund.deposit_php, formula="MAX(0,ROUND({need}-{held},2))"),
            step("May be drawn", fund.draw_php, formula="MAX(0,ROUND({held}-{need},2))"),
        ]
        yield Working("Restricted fund", steps, "Art. 5 §2")
    if fund.ledger:
        yield ledger([report])


def ledger(reports: Sequence[RateReport]) -> Working:
    """Give the fund's ledger over these months, as a bank statement would show it."""
    kept = [(each.month, each.fund.ledger) for each in reports if each.fund.ledger]
    (first, opening), (last, closing) = kept[0], kept[-1]
    cells = [Figure(None), Figure(None), Figure(opening.opening_php, "pesos", "fund")]
    steps = [Step(f"Balance at the start of {first.label}", cells=cells)]
    for month, book in kept:
        for entry, balance_php in zip(book.entries, book.balances_php()[1:], strict=True):
            balance = Figure(balance_php, "pesos", "fund", "{fund}+{moved}")
            cells = [Figure(entry.on, "date"), Figure(entry.amount_php, "pesos", "moved"), balance]
            steps.append(Step(_name(entry), source=entry.at, cells=cells))
        cells = [Figure(month.last_day, "date"), Figure(None), Figure(book.closing_php, "pesos", "fund", "{fund}")]
        steps.append(Step(f"Balance at the end of {month.label}", total=True, cells=cells))
    later = [f"{_name(each)}, ₱{pesos(abs(each.amount_php))} on {short_day(each.on)}" for each in closing.later]
    return Working(
        "Ledger of the restricted fund",
        steps,
        "Art. 5 §2",
        ("Entry", "Date", "In or (out), ₱", "Balance, ₱"),
        note=f"After {last.label}: {'; '.join(later)}." if later else "",
    )


def _name(entry: FundEntry) -> str:
    return _KINDS[entry.kind] + (f" ({entry.reference})" if entry.reference else "")
