"""Suppliers' bills line by line, deferrals, and classes that buy nothing."""

from decimal import Decimal

import pytest

from calc.du.rows import RateReport
from tests.calc.du.utility import HOMES, SHOPS, entries, files, full, rates, reports, row, warnings
from tests.support import calculated

LINES = [
    {"name": "Capacity", "amount": 2_000_000},
    {"name": "Fuel", "amount": 3_250_000},
    {"name": "Credit memo", "amount": -150_000},
    {"name": "VAT", "amount": 612_000, "kind": "vat"},
    {"name": "Late payment", "amount": 9000, "kind": "penalty"},
    {"name": "Deposit", "amount": 40_000, "kind": "excluded"},
]


def outcome(found):
    return [(rates(each), entries(each), each.monitor) for each in found]


def test_lines_equal_their_lump_sum():
    source = {"name": "Plant", "kwh": 1_000_000, "lines": LINES, "invoice_total": 5_761_000}
    grid = {"lines": [{"name": "Delivery", "amount": 1_000_000}, LINES[3]], "invoice_total": 1_612_000}
    itemised = full(generation={"sources": [source]}, transmission=grid)
    assert outcome(reports(full(), itemised)) == outcome(reports(full(), full(5_100_000)))
    assert warnings(full(), itemised) == []


def test_rows_of_one_name_are_the_lines_of_one_bill():
    table = """
        name,item,kind,kwh,cost
        Plant,capacity,,0,2000000
        plant,,,700000,1600000
        Plant,VAT,VAT,0,432000
        WESM,,,300000,1500000
    """
    found = calculated(files(full(generation={"sources": "bill.csv"})) | {"inputs/2025-01/du/bill.csv": table})
    (report,) = found.ledger.open(RateReport)
    assert [(each.name, each.cost_php) for each in report.working.generation.supplies] == [
        ("Plant", 3_600_000),
        ("WESM", 1_500_000),
    ]
    assert [line.name for line in report.filed.generation.supplies[0].lines] == ["capacity", "Row 2", "VAT"]
    assert (rates(report)["generation"], list(found.run.problems)) == (Decimal("5.1"), [])


@pytest.mark.parametrize("component", ["generation", "transmission"])
def test_a_deferral_equals_moving_the_cost_by_hand(component):
    def month(more, **keys):
        cost = {"generation": 5_000_000, "transmission": 1_000_000}
        cost[component] = str(cost[component] + Decimal(more))
        return full(cost["generation"], transmission={"cost": cost["transmission"]}, **keys)

    late = {"restated": [{"month": "2025-12", "reason": "A new reading", "energy": {"input_kwh": 1_010_000}}]}
    deferral = {"component": component, "amount": 500_000, "months": 3, "order": "Example order"}
    ordered = [month(0), month(600_000, deferrals=[deferral]), month(0), month(0), month(0, **late), month(0)]
    by_hand = [month(0), month(100_000), month("166666.67"), month("166666.67"), month("166666.66", **late), month(0)]
    found = reports(*ordered, first="2025-10")
    assert outcome(found) == outcome(reports(*by_hand, first="2025-10"))
    assert [len(each.deferrals) for each in found] == [0, 1, 1, 1, 1, 0]


@pytest.mark.parametrize("more", [{}, {"charge": "per_kw", "billing_kw": 100}])
def test_a_class_that_buys_nothing_keeps_its_rate_and_its_balance(more):
    farms = {"name": "farms", "charge": "per_kwh", "sales_kwh": 30_000, "peak_kw": 50} | more
    watering = full(classes=[HOMES | {"sales_kwh": 570_000}, SHOPS, farms])
    resting = full(classes=[HOMES, SHOPS, farms | {"sales_kwh": 0, "peak_kw": 0} | ({"billing_kw": 0} if more else {})])
    months = watering, watering | {"billed": [row("transmission/farms", amount=40_000)]}, resting, watering
    _, before, idle, after = reports(*months)
    assert rates(idle)["transmission/farms"] == rates(before)["transmission/farms"]
    assert entries(idle)["transmission/farms"] == entries(before)["transmission/farms"] == Decimal("2857.14")
    assert entries(after, "billed_php")["transmission/farms"] > 42_000
    assert rates(idle)["transmission/homes"] == Decimal("0.9")
    assert warnings(*months) == []


def test_a_new_class_that_buys_nothing_has_no_rate_yet():
    (found,) = reports(
        full(classes=[HOMES, SHOPS, {"name": "farms", "charge": "per_kwh", "sales_kwh": 0, "peak_kw": 0}])
    )
    assert rates(found) == rates(reports(full())[0])
