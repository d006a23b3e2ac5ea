"""A small utility with round figures, so that each expected value can be worked on paper.

Its month gives AGR = 5, ATR = 1 and U = u = 1/9, and allows 4,500,000 of generation cost, 540,000 and 360,000 of
transmission cost and 600,000 of system loss cost.
"""

from datetime import timedelta
from decimal import Decimal

import yaml

from calc.du.rows import RateReport
from calc.periods import Month
from tests.support import calculated

HOMES = {"name": "homes", "charge": "per_kwh", "sales_kwh": 600_000, "peak_kw": 600}
SHOPS = {"name": "shops", "charge": "per_kw", "sales_kwh": 300_000, "peak_kw": 400, "billing_kw": 900}
LOSSES = {"subtransmission": "2%", "feeder": "8%", "feeder_cap": "8%"}
BRACKET = {"name": "low", "kwh": 1000, "customers": 100, "discount": "50%", "rate": 10, "fixed_metering": 5}
HOUSEHOLDS = {"kwh": 1000, "customers": 10, "rate": 10, "fixed_supply": 15, "fixed_metering": 5}


def generation(cost=5_000_000, **more):
    return {"sources": [{"name": "Plant", "kwh": 1_000_000, "cost": cost}], **more}


def simple(cost=5_000_000, **more):
    """Generation alone, with 900,000 kWh of sales."""
    return {"generation": generation(cost), "energy": {"input_kwh": 1_000_000}, "classes": [HOMES, SHOPS], **more}


def full(cost=5_000_000, **more):
    return simple(cost, **{"transmission": {"cost": 1_000_000}, "losses": LOSSES, **more})


def row(name, **values):
    """`row("transmission/homes", rate=1)`."""
    component, _, class_ = name.partition("/")
    return {"component": component, **({"class": class_} if class_ else {}), **values}


def as_yaml(data):
    return yaml.safe_dump(data, sort_keys=False)


def files(*months, first="2025-01", opening=None, region="luzon", utility="COOP"):
    """A month that is None has no file. Each is issued five days after it ends, unless it says otherwise."""
    member = {"id": utility, "name": "Example Cooperative", **({"region": region} if region else {})}
    found = {"inputs/members.yaml": as_yaml({"members": [member]})}
    if opening is not None:
        before = Month(first).plus(-1)
        row = {"utility": utility, "month": str(before), **opening}
        found["inputs/opening.yaml"] = as_yaml({"date": before.last_day, "utilities": [row]})
    for index, figures in enumerate(months):
        month = Month(first).plus(index)
        if figures is not None:
            issued = {"issued_on": month.last_day + timedelta(days=5)}
            found[f"inputs/{month}/du/{utility}.yaml"] = as_yaml(issued | figures)
    return found


def results(*months, **options):
    found = calculated(files(*months, **options))
    assert not found.run.problems.errors
    return found


def reports(*months, **options):
    return list(results(*months, **options).ledger.open(RateReport))


def report(*months, **options):
    return reports(*months, **options)[-1]


def errors(*months, **options):
    return [str(problem) for problem in calculated(files(*months, **options)).run.problems.errors]


def notices(*months, **options):
    return [str(problem) for problem in results(*months, **options).run.problems.notices]


def name(account):
    return "/".join(filter(None, account))


def rates(report, part="total"):
    return {name(rate.account): getattr(rate, part) for rate in report.rates}


def entries(report, part="balance_php"):
    return {name(entry.account): getattr(entry, part) for entry in report.entries}


def figures(**values):
    """Decimals by account, with `__` for the slash."""
    return {key.replace("__", "/"): Decimal(str(value)) for key, value in values.items()}
