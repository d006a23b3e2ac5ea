"""The names by which an officer puts a month's figures into the Commission's template."""

from collections.abc import Iterator
from dataclasses import fields

from calc.du.accounts import Account
from calc.du.named_figures import is_percent, named_figures
from calc.du.rows import RateReport
from talaan.workings.steps import Figure, Value

_TERMS = {
    "generation": {
        "kwh": "bought_kwh",
        "cost": "cost_php",
        "discount": "availed_php",
        "net_discount": "net_discount_php",
        "total_cost": "total_cost_php",
        "allowed_cost": "allowed_cost_php",
    },
    "transmission": {
        "net_discount": "net_discount_php",
        "total_cost": "cost_php",
        "average_rate": "average_php_per_kwh",
        "loss_factor": "loss_factor",
    },
    "loss": {"gross_up": "gross_up"},
    "lifeline": {"total_discount": "total_php", "discount_given": "given_php"},
    "senior": {"total_discount": "total_php", "discount_given": "given_php"},
}


def figures_by_name(report: RateReport, utility_name: str) -> dict[str, Figure]:
    """Give every input and result of the month under its name."""
    found = {
        "utility": Figure(utility_name),
        "month": Figure(report.month.label),
        "billing_month": Figure(report.billing_month.label),
        "issued_on": Figure(report.on, "date"),
    }
    for each in named_figures(report.filed).values():
        found[_name(each.section, each.row, each.key)] = Figure(
            each.value, "exact_percent" if is_percent(each.path) else "exact_quantity"
        )
    return found | {
        name: Figure(value, "text" if isinstance(value, str) else "exact_quantity") for name, value in _results(report)
    }


def _results(report: RateReport) -> Iterator[tuple[str, Value]]:
    for section, keys in _TERMS.items():
        if terms := getattr(report.working, section):
            yield from ((_name(section, key), getattr(terms, attribute)) for key, attribute in keys.items())
    for supply in report.working.generation.supplies if report.working.generation else ():
        yield _name("source", supply.name, "allowed_cost"), supply.cost_php
        yield _name("source", supply.name, "price"), supply.price_php_per_kwh
    if energy := report.filed.energy:
        yield "energy.generation_kwh", energy.generation_kwh
        yield "energy.transmission_kwh", energy.transmission_kwh
    yield "sales.kwh", report.filed.sales_kwh
    yield "sales.captive_kwh", report.filed.captive_sales_kwh
    for rate in report.rates:
        parts = {"rate": rate.total, "base": rate.base, "correction": rate.correction, "approved": rate.approved}
        yield from ((_of(key, rate.account), value) for key, value in parts.items())
    for entry in report.entries:
        for key in ("opening", "allowable", "billed", "recovery", "balance", "confirmed"):
            yield _of(key, entry.account), getattr(entry, f"{key}_php")
        yield _of("billed_rate", entry.account), entry.booking.rate if entry.booking else None
    yield from ((_name(key.removesuffix("_php"), "total"), value) for key, value in report.totals._asdict().items())
    monitor = report.monitor
    band = monitor.band if monitor else None
    yield "band.state", monitor.state if monitor else None
    yield "band.m", monitor.m if monitor else None
    yield "band.revenue", band.revenue_php if band else None
    yield "band.share", band.balance_share if band else None
    for key in (each.name for each in fields(report.fund) if each.name.endswith("_php")):
        yield _name("fund", key.removesuffix("_php")), getattr(report.fund, key)


def _name(*parts: str) -> str:
    return ".".join(filter(None, parts))


def _of(key: str, account: Account) -> str:
    return _name(key, *account)
