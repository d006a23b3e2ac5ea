"""The utilities' result tables."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import billed_rate, centavos
from calc.du.deferrals import moved_php, remaining_php
from calc.du.rows import RateReport
from calc.ledger import Ledger
from talaan.publishing.tables import Comparison, Table
from talaan.workings.du.customer_bills import customer_name, price_name
from talaan.workings.du.names import label


def _rates(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for rate in report.rates:
            parts = map(billed_rate, (rate.base, rate.correction, rate.approved, rate.total))
            further = (f"PHP/{rate.unit}", rate.fixed_php_per_kwh)
            yield report.utility, report.billing_month, *rate.account, *parts, *further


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


def _bills(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for each in report.bills:
            who, before_php = each.customer, each.before.total_php if each.before else None
            discounts = (who.lifeline_discount or None, who.senior_discount or None)
            further = (who.kw, *discounts, each.bill.vat_php, before_php)
            yield report.utility, report.billing_month, who.class_, who.kwh, each.bill.total_php, *further


def _schedules(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for schedule in report.schedules:
            for price in schedule.prices:
                parts = (price.per_kwh, price.per_kw, price.per_month, price.vat)
                yield report.utility, report.billing_month, schedule.class_, price_name(price), *parts


def _deferrals(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for each in report.deferrals:
            amounts = (moved_php(each, report.month), remaining_php(each, report.month))
            yield report.utility, report.month, each.component, each.month, each.order, *map(centavos, amounts)


def _fund(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        if book := report.fund.ledger:
            for entry, balance_php in zip(book.entries, book.balances_php()[1:], strict=True):
                amounts = map(centavos, (entry.amount_php, balance_php))
                yield report.utility, report.month, entry.on, entry.kind, *amounts, entry.reference


def _scenarios(ledger: Ledger) -> Iterator[tuple[object, ...]]:
    for report in ledger.open(RateReport):
        for outlook in report.outlooks:
            for month in outlook.months:
                lines: list[tuple[str, Decimal | int | None]] = [
                    (label(each.account), month.rates.get(each.account.key)) for each in report.rates
                ]
                lines += [(f"Bill: {customer_name(customer)}", php) for customer, php in month.bills_php]
                if monitor := month.monitor:
                    lines += [("Balance", monitor.balance_php), ("m", monitor.m)]
                whose = (report.utility, report.month, outlook.scenario and outlook.scenario.name, month.month.plus(1))
                yield from ((*whose, *line, monitor and monitor.state) for line in lines)


TABLES = (
    Table(
        "du_rates",
        [
            "utility",
            "billing_month",
            "component",
            "class",
            "base:decimal",
            "correction:decimal",
            "approved:decimal",
            "rate:decimal",
            "unit",
            "fixed_rate:decimal",
        ],
        ("utility", "billing_month"),
        _rates,
        comparison=Comparison(
            title="Rates",
            subject="utility",
            period="billing_month",
            figures={"rate": "rate"},
            detail=("component", "class"),
            earlier_remedy="give the new figures under `restated` in the latest month's file",
        ),
    ),
    Table(
        "du_recovery",
        [
            "utility",
            "month",
            "component",
            "class",
            "allowable:decimal",
            "billed:decimal",
            "balance:decimal",
            "restated:decimal",
            "adjusted:decimal",
            "confirmed:decimal",
        ],
        ("utility", "month"),
        _recovery,
    ),
    Table(
        "du_monitor",
        [
            "utility",
            "month",
            "balance:decimal",
            "revenue_3m:decimal",
            "state",
            "m:int",
            "fund_required:decimal",
            "deposit:decimal",
            "draw:decimal",
            "barred",
        ],
        ("utility", "month"),
        _monitor,
        comparison=Comparison(
            title="Over- and under-recovery", subject="utility", period="month", figures={"balance": "₱"}
        ),
    ),
    Table(
        "du_bills",
        [
            "utility",
            "billing_month",
            "class",
            "kwh:decimal",
            "total:decimal",
            "kw:decimal",
            "lifeline_discount:decimal",
            "senior_discount:decimal",
            "vat:decimal",
            "previous_total:decimal",
        ],
        ("utility", "billing_month"),
        _bills,
        comparison=Comparison(
            title="Typical bills",
            subject="utility",
            period="billing_month",
            figures={"total": "₱"},
            detail=("class", "kwh", "kw", "lifeline_discount", "senior_discount"),
        ),
    ),
    Table(
        "du_schedule",
        [
            "utility",
            "billing_month",
            "class",
            "charge",
            "per_kwh:decimal",
            "per_kw:decimal",
            "per_month:decimal",
            "vat:decimal",
        ],
        ("utility", "billing_month"),
        _schedules,
    ),
    Table(
        "du_deferrals",
        ["utility", "month", "component", "deferred_in", "order", "added:decimal", "remaining:decimal"],
        ("utility", "month"),
        _deferrals,
    ),
    Table(
        "du_fund",
        ["utility", "month", "date:date", "entry", "amount:decimal", "balance:decimal", "reference"],
        ("utility", "month"),
        _fund,
    ),
    Table(
        "du_scenarios",
        ["utility", "month", "scenario", "billing_month", "figure", "value:decimal", "state"],
        ("utility", "month"),
        _scenarios,
    ),
)
