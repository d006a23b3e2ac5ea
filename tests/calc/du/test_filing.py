"""Which documents Art. 3 §3 asks for, given a month's figures."""

import pytest

from calc.du.filing import needed_documents
from calc.du.rows import RateReport
from tests.calc.du.utility import HOMES, SHOPS, files, full, generation, report, simple
from tests.support import calculated

ALWAYS = {("consumer_bill", "homes"), ("consumer_bill", "shops"), ("technical_data", ""), ("sworn_discounts", "")}
BOUGHT = {("invoice", "Plant"), ("payment", "Plant")}
GRID = {("transmission_invoice", ""), ("transmission_payment", ""), ("sworn_power_factor", "")}
OWN = [{"name": "Dam", "kwh": 9, "cost": 9}, {"name": "Dam", "item": "Upkeep", "kwh": 0, "cost": 1, "own_plant": True}]
IDLE = {"name": "farms", "charge": "per_kwh", "sales_kwh": 0, "peak_kw": 0}


def source(**keys):
    return simple(generation={"sources": [{"name": "Plant", "kwh": 1_000_000, **keys}]})


def lines(**amounts):
    return [{"name": name, "amount": amount} for name, amount in amounts.items()]


def restating(**sections):
    return simple(restated=[{"month": "2025-01", "reason": "A late paper", **sections}])


@pytest.mark.parametrize(
    ("months", "needed"),
    [
        ([simple(classes=[HOMES, SHOPS, IDLE])], BOUGHT),
        ([full()], BOUGHT | GRID),
        ([full(transmission={"cost": 0})], BOUGHT),
        ([simple(generation={"sources": [*generation()["sources"], *OWN]})], BOUGHT | {("generation_report", "")}),
        ([source(cost=1, name="Net metering")], set()),
        ([source(lines=lines(Capacity=9, Fuel=1))], BOUGHT | {("fuel_cost", "Plant")}),
        ([source(lines=lines(Capacity=9, Fuel=0))], BOUGHT),
        ([full(transmission={"lines": lines(Delivery=9, Memo=-1)})], BOUGHT | GRID | {("memo", "")}),
        ([simple(), restating(generation=generation(1))], BOUGHT | {("memo", "")}),
        ([simple(), restating(classes=[HOMES])], BOUGHT),
    ],
)
def test_what_is_needed(months, needed):
    assert {each[:2] for each in needed_documents(report(*months).filed)} == ALWAYS | needed


def test_a_class_needs_three_different_bills():
    documents = [
        {"item": "consumer_bill", "for": "Homes", "file": ["a.txt", "b.txt", "c.txt"]},
        {"item": "consumer_bill", "for": "shops", "file": ["d.txt", "e.txt"]},
        {"item": "consumer_bill", "for": "shops", "file": "e.txt"},
        {"item": "technical_data", "file": "a.txt"},
    ]
    found = calculated(
        files(simple(documents=documents)) | {f"inputs/2025-01/du/{name}.txt": "A scan" for name in "abcde"}
    )
    (filed,) = (each.filed for each in found.ledger.open(RateReport))
    assert [each[:2] for each in needed_documents(filed) if not each.is_missing] == [
        ("consumer_bill", "homes"),
        ("technical_data", ""),
    ]
    assert "lacks 4 items" in found.run.problems.notices[0].cause
