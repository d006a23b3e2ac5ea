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
YEAR_SUMS = ("generation_cost", "generation_kwh", "transmission_cost", "transmission_kwh", "sales_kwh")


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


def without(keys, *names):
    return {name: value for name, value in keys.items() if name not in names}


def as_yaml(data):
    return yaml.safe_dump(data, sort_keys=False)


def files(*months, first="2025-01", opening=None, region="luzon", utility="COOP", tariffs=None):
    """A month that is None has no file. Each is issued five days after it ends, unless it says otherwise."""
    member = {"id": utility, "name": "Example Cooperative", **({"region": region} if region else {})}
    found = {"inputs/members.yaml": as_yaml({"members": [member]})}
    if tariffs:
        found[f"inputs/tariffs/{utility}.yaml"] = as_yaml(tariffs)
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


def warnings(*months, code=None, **options):
    """The warnings, without the one that the tests' equal months would always draw."""
    found = results(*months, **options).run.problems.warnings
    return [each for each in found if (each.code == code if code else each.code != "utility-month-copied")]


def name(account):
    return "/".join(filter(None, account))


def rates(report, part="total"):
    return {name(rate.account): getattr(rate, part) for rate in report.rates}


def entries(report, part="balance_php"):
    return {name(entry.account): getattr(entry, part) for entry in report.entries}


def figures(**values):
    """Decimals by account, with `__` for the slash."""
    return {key.replace("__", "/"): Decimal(str(value)) for key, value in values.items()}


def every_term(by_class, last_cost):
    """Four months that use every key. The last one's cost decides which way it is corrected."""
    sources = [
        {"name": "Plant", "kwh": 700_000, "cost": 3_456_789.12, "discount": 54_321.5},
        {"name": "Unapproved", "kwh": 100_000, "cost": 700_000, "ineligible_npc_rate": 5.5626},
    ]
    terms = {"discount_passed_on": 1234.5, "pilferage": 2345.6, "excluded_cost": 34_567.8, "deloading_cost": 4567.89}
    terms["time_of_use"] = {"kwh": 20_000, "revenue": 98_765.43}
    mills = {
        "name": "mills",
        "charge": "both",
        "sales_kwh": 51_234,
        "peak_kw": 77,
        "billing_kw": 131,
        "fixed_rate": 0.215,
    }
    classes = [
        each | ({"loss": loss} if by_class else {}) for each, loss in ((HOMES, "12%"), (SHOPS, "7%"), (mills, "3%"))
    ]
    homes = HOUSEHOLDS | {"name": "shops", "kw": 4, "transmission_per_kw": 300, "distribution_per_kw": 200}
    sections = {
        "energy": {"input_kwh": 1_071_003, "exported_kwh": 2000, "special_kwh": 5000, "contestable_kwh": 70_001},
        "transmission": {"cost": 987_654.32, "discount": 12_345.67, "discount_passed_on": 2345.67},
        "losses": LOSSES | {"feeder": "8.61%"},
        "classes": classes,
        "lifeline": {
            "subsidising_kwh": 912_345,
            "brackets": [BRACKET | {"area": "north"}, BRACKET | {"area": "south", "discount_given": 5111.11}],
        },
        "senior": {
            "subsidising_kwh": 901_234,
            "residential_discount": "5%",
            "institution_discount": "50%",
            "residential": [HOUSEHOLDS | {"lifeline_discount": "40%"}],
            "institutions": [homes],
        },
        "other_charges": [{"name": "Property tax", "cost": 45_678.9, "kwh": 951_234}],
        "approved_adjustments": [row("generation", rate=-0.0332, prior_period=True, reference="Example order")],
        "ordered_rates": [row("lifeline", rate=0.01)],
    }

    def month(cost, **more):
        wesm = {"name": "WESM", "kwh": 200_000, "cost": cost - 3_900_000}
        return {"generation": {"sources": [*sources, wesm], **terms}, **sections, **more}

    last = month(
        last_cost,
        billed=[row("generation", rate=4.9876), row("transmission/shops", amount=333_333.33)],
        confirmed_balances=[row("generation", amount=-400_000)],
        balance_adjustments=[row("senior", amount=123.45, reason="An audit finding")],
        restated=[{"month": "2025-02", "reason": "A late invoice", "transmission": {"cost": 999_999}}],
        fund={"balance": 1000, "interest": 12.34},
        triennial_schedule=True,
    )
    return month(5_000_000), month(5_100_000), month(4_950_000), last


TARIFFS = {
    "household_class": "homes",
    "charges": [
        {"name": "Distribution", "class": "homes", "from": "2024-01", "per_kwh": "1.2", "vat": "12%"},
        {"name": "Supply", "class": "homes", "from": "2024-01", "per_kwh": "0.5", "per_month": 15, "vat": "12%"},
        {"name": "Metering", "class": "homes", "from": "2024-01", "per_kwh": "0.3333", "per_month": 5, "vat": "12%"},
        {"name": "Distribution", "class": "shops", "from": "2024-01", "per_kw": 200, "vat": "12%"},
        {"name": "Universal charge", "class": "all", "from": "2024-01", "per_kwh": "0.25"},
    ],
    "vat": [
        {"component": name, "from": "2024-01", "rate": rate}
        for name, rate in (("generation", "10%"), ("transmission", "12%"), ("system_loss", "11%"))
    ],
    "typical_bills": [
        {"class": "homes", "kwh": 123},
        {"class": "homes", "kwh": 20, "lifeline_discount": "50%", "senior_discount": "5%"},
        {"class": "shops", "kwh": 3000, "kw": 10},
    ],
}
