"""A rate report's workings as a reader sees them. The PDF, `explain` and the private pages share one copy."""

import weakref
from collections.abc import Iterable
from typing import NamedTuple

from calc.du.rows import RateReport
from talaan.workings.du import customer_bills, rate_workings, recovery_workings
from talaan.workings.du.rates import rates_to_bill
from talaan.workings.steps import Working


class PrintedReport(NamedTuple):
    """The workings of one month."""

    rates: tuple[Working, ...]
    recovery: tuple[Working, ...]
    bills: tuple[Working, ...]


_MADE: dict[int, PrintedReport] = {}  # by the report's id, while it lives: a report never changes, and has no hash


def printed_report(report: RateReport) -> PrintedReport:
    """Give a report's workings, which are made only once."""
    if id(report) not in _MADE:
        _MADE[id(report)] = PrintedReport(
            rates=printed([rates_to_bill(report), *rate_workings(report)]),
            recovery=printed(recovery_workings(report)),
            bills=printed(customer_bills.workings(report)),
        )
        weakref.finalize(report, _MADE.pop, id(report))
    return _MADE[id(report)]


def printed(workings: Iterable[Working]) -> tuple[Working, ...]:
    """Leave out the steps and workings that only the workbook needs."""
    return tuple(shown for working in workings if (shown := working.printed()).steps)
