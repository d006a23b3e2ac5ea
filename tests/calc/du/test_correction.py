"""Article 5. The three months' revenue is 13,500,000, so the bands are 1,350,000 and 405,000."""

from datetime import date
from decimal import Decimal

import pytest

from tests.calc.du.utility import HOMES, SHOPS, figures, full, generation, rates, report, reports, row, simple

REVENUE = [{"month": month, "amount": 4_500_000} for month in ("2024-11", "2024-12")]
FLAT = {"billed": [row("generation", rate=5)]}  # billed at cost, so that the balance stays as it is


def opening(balance, running=None, **more):
    correction = {"correction": running} if running else {}
    return {"balances": [row("generation", amount=balance)], "revenue": REVENUE, **correction, **more}


def month_with(balance, running=None, **more):
    return report(simple(**FLAT, **more), opening=opening(balance, running))


@pytest.mark.parametrize(
    ("balance", "running", "state", "m"),
    [
        (1_350_000, None, "within", None),
        (1_350_000.01, None, "collecting", 6),
        (-1_350_000, None, "within", None),
        (-1_350_000.01, None, "refunding", 1),
        (405_000, {"state": "collecting", "m": 4}, "within", None),
        (405_000.01, {"state": "collecting", "m": 4}, "collecting", 3),
        (405_000.01, {"state": "collecting", "m": 4, "paused": True}, "collecting", 4),
        (-405_000, {"state": "refunding"}, "within", None),
        (-405_000.01, {"state": "refunding"}, "refunding", 1),
    ],
)
def test_the_bands(balance, running, state, m):
    monitor = month_with(balance, running).monitor
    assert (monitor.state, monitor.m) == (state, m)


@pytest.mark.parametrize(("after", "state", "m"), [(1_350_000, "within", None), (1_350_001, "collecting", 6)])
def test_a_change_of_sign_ends_a_correction_and_may_start_another(after, state, m):
    month = simple(billed=[row("generation", amount=4_500_000 - 2_000_000 - after)])
    monitor = report(month, opening=opening(-2_000_000, {"state": "refunding"})).monitor
    assert (monitor.balance_php, monitor.state, monitor.m) == (after, state, m)


def test_no_test_until_three_months_are_booked():
    months = reports(simple(), *[simple(billed=[row("generation", rate=1)])] * 3)
    assert [each.monitor and each.monitor.state for each in months] == [None, "untested", "untested", "collecting"]
    assert (months[3].monitor.band.revenue_php, months[3].monitor.band.balance_share) == (13_500_000, Decimal("0.8"))


def test_a_running_correction_goes_on_while_it_cannot_be_tested():
    start = opening(540_000, {"state": "collecting", "m": 4}, revenue=[])
    assert rates(report(simple(**FLAT), opening=start), "correction") == figures(generation=0.2)


def test_m_counts_down_and_overdue_reports_pause_it():
    overdue = [False, False, True, True, False, False, False, False, False]
    months = reports(*(simple(**FLAT, reports_overdue=flag) for flag in overdue), opening=opening(1_400_000))
    assert [each.monitor.m for each in months] == [6, 5, 4, 4, 4, 3, 2, 1, 1]
    assert [each.rates[0].correction == 0 for each in months] == overdue


def test_overdue_reports_do_not_bar_a_refund_and_no_side_constraint_limits_it():
    assert rates(month_with(-1_800_000, reports_overdue=True)) == figures(generation=3)


def test_a_refund_clears_the_balance():
    months = reports(simple(**FLAT), simple(), opening=opening(-1_800_000))
    assert (months[1].monitor.balance_php, months[1].monitor.state) == (0, "within")


@pytest.mark.parametrize(
    ("balance", "correction", "scaled"),
    [(1_400_000, "0.2593", False), (1_620_000, "0.3", False), (1_620_001, "0.3", True), (9_000_000, "0.3", True)],
)
def test_the_side_constraint(balance, correction, scaled):
    found = month_with(balance)
    assert (found.rates[0].correction, found.correction.scale is not None) == (Decimal(correction), scaled)


def test_the_highest_class_sets_the_scale_and_each_correction_is_floored():
    # Over 6 months: generation 0.4, homes -0.01, and shops 100 a kW, which is 0.3 a kWh. The scale is 0.3 / 0.7.
    balances = [
        row("generation", amount=2_160_000),
        row("transmission/homes", amount=-36_000),
        row("transmission/shops", amount=540_000),
    ]
    billed = [*FLAT["billed"], row("transmission/homes", rate=0.9), row("transmission/shops", rate=400)]
    found = report(full(billed=billed), opening=opening(0, balances=balances))
    assert rates(found, "correction") == figures(
        generation=0.1714, transmission__homes=-0.0043, transmission__shops=42.8571, system_loss=0
    )


def test_system_loss_by_class_is_corrected_by_class():
    balances = [row("system_loss/homes", amount=360_000), row("system_loss/shops", amount=1_080_000)]  # 0.1 and 0.6
    month = full(classes=[HOMES | {"loss": "20%"}, SHOPS | {"loss": "10%"}], **FLAT)
    found = rates(report(month, opening=opening(0, balances=balances)), "correction")
    assert (found["system_loss/homes"], found["system_loss/shops"]) == (Decimal("0.05"), Decimal("0.3"))


def test_a_correction_is_spread_over_the_sales_that_pay_the_rate():
    timed = generation(time_of_use={"kwh": 100_000, "revenue": 500_000})
    assert month_with(-1_600_000, generation=timed).rates[0].correction == -2


def test_an_ordered_rate_still_takes_its_correction():
    assert rates(month_with(-1_800_000, ordered_rates=[row("generation", rate=4.5)])) == figures(generation=2.5)


def test_the_commission_may_direct_a_correction_and_set_m():
    assert month_with(270_000, correction_directed=True).rates[0].correction == Decimal("0.05")
    assert month_with(-270_000, correction_directed=True, correction_months=3).rates[0].correction == Decimal("-0.1")
    assert month_with(0, correction_directed=True).monitor.state == "within"
    assert month_with(270_000, correction_directed=True, reports_overdue=True).rates[0].correction == 0


def test_a_directed_correction_runs_on_to_the_inner_band():
    months = reports(simple(**FLAT, correction_directed=True), simple(**FLAT), opening=opening(900_000))
    assert [(each.monitor.m, each.monitor.directed) for each in months] == [(6, True), (5, False)]


@pytest.mark.parametrize(
    ("balance", "fund", "expected"),
    [
        (-100_000, {"balance": 60_000, "interest": 50}, (100_250, 40_250, 0)),
        (-100_000, {"balance": 130_000}, (100_200, 0, 29_800)),
        (-100_000, {"interest": 50}, (100_250, 0, 0)),
        (150, {"balance": 200}, (50, 0, 150)),
        (201, {"balance": 200}, (0, 0, 200)),
    ],
)
def test_the_fund_holds_the_over_recovery_and_all_interest(balance, fund, expected):
    found = report(simple(**FLAT, fund=fund), opening=opening(balance, fund_interest=200)).fund
    assert (found.required_php, found.deposit_php, found.draw_php) == expected


def test_a_deposit_is_due_in_five_working_days():
    # 1 May 2025 is Labour Day, and 3 and 4 May are a weekend.
    found = report(simple(), simple(4_000_000), first="2025-03").fund
    assert (found.deposit_php, found.deposit_by) == (900_000, date(2025, 5, 8))


@pytest.mark.parametrize(("balance", "state"), [(0.01, "collecting"), (-0.01, "refunding")])
def test_the_sign_of_a_single_centavo_sets_the_direction(balance, state):
    assert month_with(balance, correction_directed=True).monitor.state == state


def test_months_without_revenue_have_a_band_of_nothing():
    band = report(*[simple(0)] * 4).monitor.band
    assert (band.revenue_php, band.balance_share) == (0, None)
