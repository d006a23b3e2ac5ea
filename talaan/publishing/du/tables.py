"""The utilities' result tables."""

from collections.abc import Iterator

from calc.amounts import billed_rate, centavos
from calc.du.rows import RateReport
from calc.ledger import Ledger
from talaan.publishing.tables import Table


def _rates(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for rate in report.rates:
            parts = map(billed_rate, (rate.base, rate.correction, rate.approved, rate.total))
            yield (
                report.utility,
                report.billing_month,
                *rate.account,
                *parts,
                f"PHP/{rate.unit}",
                rate.fixed_php_per_kwh,
            )


def _recovery(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for entry in report.entries:
            if entry.moved or report.monitor:
                amounts = (entry.allowable_php, entry.billed_php, entry.balance_php)
                further = (entry.restated_php, entry.adjusted_php, entry.confirmed_php)
                yield report.utility, report.month, *entry.account, *map(centavos, (*amounts, *further))


def _monitor(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        if monitor := report.monitor:
            revenue_php = centavos(monitor.band.revenue_php) if monitor.band else None
            status = (monitor.balance_php, revenue_php, monitor.state, monitor.m)
            fund = (report.fund.required_php, report.fund.deposit_php, report.fund.draw_php)
            yield report.utility, report.month, *status, *map(centavos, fund), monitor.barred


TABLES = (
    Table(
        "du_rates",
        (
            "utility",
            "billing_month",
            "component",
            "class",
            "base",
            "correction",
            "approved",
            "rate",
            "unit",
            "fixed_rate",
        ),
        ("utility", "billing_month"),
        _rates,
    ),
    Table(
        "du_recovery",
        (
            "utility",
            "month",
            "component",
            "class",
            "allowable",
            "billed",
            "balance",
            "restated",
            "adjusted",
            "confirmed",
        ),
        ("utility", "month"),
        _recovery,
    ),
    Table(
        "du_monitor",
        ("utility", "month", "balance", "revenue_3m", "state", "m", "fund_required", "deposit", "draw", "barred"),
        ("utility", "month"),
        _monitor,
    ),
)
