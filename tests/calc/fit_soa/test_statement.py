from decimal import Decimal

import pytest

from calc.fit_soa.rows import FitStatement
from tests import soa
from tests.support import calculated


def worked(**changes):
    results = calculated(soa.workspace(**changes))
    assert not results.run.problems.errors
    return results.ledger.open(FitStatement)[0].working


def test_item_6_deducts_purchases_and_input_tax():
    assert worked().figures == (744000, 10, 7440000, 2219400, -1200, 2220000, 5220000, 0, 7440000, -1350, 7438650)


def test_item_6_deducts_a_withheld_market_fee_on_line_i():
    working = worked(market_fee_withheld=True, other_adjustments=[{"name": "Refund", "amount": "-0.005"}])
    assert (working.market_fees_php, working.others_php) == (-9000, Decimal("-1350.01"))
    assert working.figures.total_due == Decimal("7429649.99")


def test_item_5_deducts_the_acrr_and_nothing_else_of_the_market():
    working = worked(acrr_paid_to="developer", market_fee_withheld=True)
    assert (working.figures.part_c, working.figures.total_due) == (-2220000, 5220000)
    assert (working.payment_item, working.acrr_item) == ("5", "5")


def test_a_negative_differential_stands():
    figures = worked(acrr_paid_to="developer", fit_rate=2).figures
    assert figures.fit_differential == figures.total_due == 1488000 - 2220000


@pytest.mark.parametrize(("paid_to", "part_c"), [("developer", -4092000), ("transco", 0)])
def test_item_7_multiplies_e_by_h(paid_to, part_c):
    working = worked(**soa.OUTSIDE, acrr_paid_to=paid_to)
    assert (working.figures.acrr, working.figures.part_c, working.acrr_item) == (4092000, part_c, "7")


def test_revenue_is_rounded_half_up():
    assert worked(wesm_bill={"energy_mwh": "0.05"}, fit_rate="8.5301").figures.fit_revenue == Decimal("426.51")


@pytest.mark.parametrize(
    ("changes", "kwh", "basis"),
    [
        ({"wesm_bill": {"energy_mwh": 700}}, 700000, "wesm_bill"),
        ({"wesm_bill": {"energy_mwh": 0}}, 0, "wesm_bill"),
        ({"wesm_bill": {"energy_mwh": 700}, "meter_prevails": "Certificate 1"}, 744000, "meter"),
        ({"wesm_bill": None}, 744000, "meter"),
        (soa.OUTSIDE | {"meter_reading": None, "meter_kwh": 5}, 744000, "host_du_report"),
        (soa.OUTSIDE | {"meter_reading": None, "meter_kwh": 5, "meter_prevails": "Letter"}, 5, "meter"),
    ],
)
def test_item_1_the_bill_prevails_unless_a_reason_is_cited(changes, kwh, basis):
    generation = worked(**changes).generation
    assert (generation.kwh, generation.basis) == (kwh, basis)


@pytest.mark.parametrize(
    ("kwh", "beyond"), [("744005", False), ("744005.001", True), ("743995", False), ("743994", True)]
)
def test_five_kwh_is_the_bill_s_rounding(kwh, beyond):
    generation = worked(meter_reading=None, meter_kwh=kwh).generation
    assert (generation.difference_kwh, generation.beyond_rounding) == (Decimal(kwh) - 744000, beyond)


@pytest.mark.parametrize(
    ("row", "part_a"),
    [  # 365,000 pesos at 10% is 100 pesos a day, and the statement is dated 14 March
        ({}, 366000),
        ({"paid_on": "2025-03-07"}, 300),
        ({"paid_on": "2025-03-14"}, 1000),
        ({"paid_on": "2025-03-15"}, 366000),
        ({"paid_on": "2025-03-01"}, 0),
        ({"interest_waived": True}, 365000),
        ({"due_on": "2025-03-14"}, 365000),
        ({"due_on": "2025-03-15"}, 0),
    ],
)
def test_item_8_interest(row, part_a):
    figures = worked(**soa.OVERDUE | {"overdue": [soa.OVERDUE["overdue"][0] | row]}).figures
    assert (figures.part_a, figures.total_due) == (part_a, 7438650 + part_a)


def test_each_line_of_interest_is_rounded_by_itself():
    row = {"amount": 18, "due_on": "2025-03-13", "tbill_rate": "7%"}  # 18 x 10% / 360 is half a centavo
    rows = [row | {"period": "2024-12"}, row | {"period": "2024-11"}]
    arrears = worked(interest={"spread": "3%", "day_count": 360}, overdue=rows).arrears
    assert arrears.interest_php == Decimal("0.02")
    assert [line.period for line in arrears.lines] == ["2024-11", "2024-12"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"overdue": soa.OVERDUE["overdue"]}, "needs the terms of interest"),
        ({"meter_kwh": 0}, "both `meter_reading` and `meter_kwh`"),
        ({"meter_reading": None, "meter_prevails": "Letter"}, "there is no reading"),
        ({"meter_reading": None, "wesm_bill": None}, "nothing gives the generation"),
        (soa.OUTSIDE | {"settlement": "settlement.csv"}, "`settlement` is for a plant in the WESM"),
        ({"market_fee_withheld": True, "wesm_bill": {"energy_mwh": 744}}, "its amount is not given"),
        ({"market_fee_withheld": True, "wesm_bill": None}, "its amount is not given"),
        ({"issued_on": "2025-01-25"}, "before 2025-02 has begun"),
    ],
)
def test_keys_that_do_not_fit_together_are_refused(changes, cause):
    assert cause in soa.said(calculated(soa.workspace(**changes)).run.problems.errors)
