from datetime import date
from decimal import Decimal

import pytest

from calc.du.triennial import TriennialSchedule
from calc.periods import Month
from tests.calc.du.utility import HOMES, SHOPS, full, generation, name, notices, results, row, simple

AT_FIVE = {"billed": [row("generation", rate=5)]}


def schedules(*months, **options):
    return list(results(*months, **options).ledger.open(TriennialSchedule))


@pytest.mark.parametrize(
    ("region", "first", "last", "due_on"),
    [
        ("luzon", "2023-01", "2025-12", date(2026, 3, 31)),
        ("visayas", "2024-01", "2026-12", date(2027, 3, 31)),
        ("mindanao", "2025-01", "2027-12", date(2028, 3, 31)),
        (None, "2023-01", "2025-12", None),
    ],
)
def test_the_region_sets_the_period(region, first, last, due_on):
    (found,) = schedules(simple(), simple(), simple(), first="2025-11", region=region)
    assert (found.first_month, found.last_month, found.due_on) == (first, last, due_on)
    assert list(found.missing) == Month(first).through(Month("2025-11"))


def test_without_a_region_the_utility_is_told_what_to_add():
    (notice,) = notices(simple(**AT_FIVE), first="2025-12", region=None)
    assert notice.startswith("inputs/members.yaml:")
    assert "add `region: luzon`" in notice


def test_a_schedule_on_request_leaves_out_the_period_before():
    _, found = schedules(
        simple(9_000_000, **AT_FIVE), simple(6_000_000, **AT_FIVE, triennial_schedule=True), first="2025-12"
    )
    assert (found.first_month, found.missing, found.claim_php) == ("2026-01", (), 900_000)
    assert [year.total and year.total.recovery_php for year in found.reviews[0].years] == [900_000, None, None]
    assert (found.years_php, found.recovery_php) == (((2026, 900_000), (2027, None), (2028, None)), 900_000)


def test_the_indicative_rate_has_the_e_term_and_the_sales_of_the_period():
    confirmed = [row("transmission/shops", amount=-1800), row("generation", amount=90_000)]
    timed = generation(time_of_use={"kwh": 100_000, "revenue": 410_000})
    december = full(generation=timed, confirmed_balances=confirmed, billed=[row("transmission/shops", rate=390)])
    (found,) = schedules(full(), full(), december, first="2025-10")
    assert {name(each.account): (each.claim_php, each.total.sales, each.unit, each.rate) for each in found.reviews} == {
        "generation": (180_000, 1_800_000, "kWh", Decimal("0.1")),
        "transmission/homes": (0, 1_200_000, "kWh", 0),
        "transmission/shops": (7200, 1800, "kW", 4),
        "system_loss": (-60, 1_800_000, "kWh", 0),
    }


def test_formula_7_is_shown_pooled_too():
    # Month by month 5 * 900,000 + 7 * 600,000. Pooled, and with the restatement, 6 * 1,500,000. The e-term adds 0.1.
    change = [{"month": "2025-11", "reason": "A late invoice", "generation": generation()}]
    december = simple(
        7_000_000, classes=[HOMES], restated=change, **AT_FIVE, confirmed_balances=[row("generation", amount=150_000)]
    )
    (found,) = schedules(simple(4_800_000, **AT_FIVE), december, first="2025-11")
    assert (found.reviews[0].total.allowable_php, found.reviews[0].rate) == (8_700_000, Decimal("0.9"))
    assert (found.pooled.allowable_php, found.pooled.rate) == (9_000_000, Decimal("1.1"))


def test_a_class_has_its_own_missing_months_and_unit():
    by_kwh = full(classes=[HOMES, SHOPS | {"charge": "per_kwh"}], billed=[row("transmission/shops", rate=1)])
    by_kw = full(billed=[row("transmission/shops", rate=400)])
    (found,) = schedules(
        full(classes=[HOMES]), full(classes=[HOMES]), by_kwh, by_kw, first="2025-09", region="mindanao"
    )
    _, homes, shops, _ = found.reviews
    assert (homes.missing[-1], shops.missing[-1], shops.unit, shops.total.sales) == ("2025-09", "2025-10", "kW", 900)


def test_an_e_term_without_sales_has_no_rate():
    (found,) = schedules(simple(confirmed_balances=[row("generation", amount=100)]), first="2025-12")
    assert (found.claim_php, found.reviews[0].rate, found.pooled, len(found.missing)) == (100, None, None, 36)


@pytest.mark.parametrize(
    ("terms", "pooled_php"), [({}, None), ({"cost": 5_000_000, "input_kwh": 1_000_000}, 162_000_000)]
)
def test_months_from_the_opening_complete_the_schedule(terms, pooled_php):
    earlier = [
        row("generation", month=str(month), allowable=4_500_000, billed=4_491_000, sales=900_000, **terms)
        for month in reversed(Month("2022-12").through(Month("2025-10")))
    ]
    (found,) = schedules(simple(**AT_FIVE), simple(), first="2025-11", opening={"earlier_months": earlier})
    assert (found.missing, found.claim_php, found.running_balance_php) == ((), 34 * 9000, 0)
    assert [year.total.recovery_php for year in found.reviews[0].years] == [108_000, 108_000, 90_000]
    assert (found.pooled and found.pooled.allowable_php) == pooled_php


def test_an_audit_fee_is_in_the_totals_and_a_confirmed_amount_is_not_counted_twice():
    def generation_of(**keys):
        months = simple(), simple(**keys), simple(triennial_schedule=True)
        review = results(*months).ledger.open(TriennialSchedule)[-1].reviews[0]
        return review.total.recovery_php, review.claim_php

    def entry(amount, **more):
        return [row("generation", amount=amount, reason="As ordered", **more)]

    assert generation_of(balance_adjustments=entry(500_000)) == (500_000, 500_000)
    assert generation_of(balance_adjustments=entry(500_000, prior_period=True)) == (0, 0)
    confirmed = [row("generation", amount=70_000)]
    assert generation_of(balance_adjustments=entry(-70_000), confirmed_balances=confirmed) == (0, 70_000)


def test_formula_7_as_printed_takes_agr_and_not_what_was_billed():
    adjusted = simple(6_000_000, approved_adjustments=[row("generation", rate=0.5, prior_period=False)])
    (found,) = results(simple(), adjusted, simple(6_000_000), first="2025-10").ledger.open(TriennialSchedule)
    # 10,800,000 was allowable. 900,000 kWh a month were billed at 5 and 6.5, while AGR was 5 and 6.
    assert (found.pooled.claim_php, found.as_printed.claim_php) == (450_000, 900_000)
    assert (found.as_printed.rate, found.as_printed.months_as_billed) == (Decimal("0.5"), ())


def test_an_entry_counts_from_the_period_s_first_month_unless_its_own_balance_is_confirmed_against_it():
    fee, old = {"amount": 1000, "reason": "An audit fee"}, {"amount": 70, "reason": "Of 2025", "prior_period": True}
    confirmed = [row("generation", amount="0.0001"), row("senior", amount=-5)]
    entries = [row("generation", **fee), row("generation", **old)]
    month = simple(**AT_FIVE, balance_adjustments=entries, confirmed_balances=confirmed, triennial_schedule=True)
    (found,) = schedules(month, first="2026-01")
    review = found.reviews[0]
    assert (review.total.allowable_php, review.entered_php, review.adjusted_php) == (4_501_000, 1000, 70)
    assert found.pooled.claim_php == 1000


def restating(month, **sections):
    return {"month": month, "reason": "A new reading", **sections}


def test_formula_7_as_printed_takes_the_latest_time_of_use_sales():
    def timed(kwh):
        return generation(time_of_use={"kwh": kwh, "revenue": kwh * 4})

    later = (simple(restated=[restating("2025-09", generation=timed(kwh))]) for kwh in (9, 200_000, 300_000))
    (found,) = schedules(simple(), simple(generation=timed(100_000)), *later, first="2025-08")
    assert found.as_printed.revenue_php == (600_000 * 5 + 1_200_000) + 3 * 900_000 * 5


def test_formula_7_as_printed_takes_what_was_billed_where_agr_is_not_on_record():
    september = row("generation", month="2025-09", allowable=9, billed=4_000_000, sales=9, cost=9, input_kwh=9)
    october = full(billed=[row("generation", rate="4.9"), row("transmission/homes", rate=1)])
    billed = [row("generation", rate="5.1"), row("transmission/homes", rate=2)]
    months = (
        october,
        {"ordered_rates": [row("generation", rate=5)]},
        full(restated=[restating("2025-10", billed=billed)]),
    )
    (found,) = schedules(*months, first="2025-10", opening={"earlier_months": [september]})
    assert found.as_printed.revenue_php == 4_000_000 + 4_590_000 + 4_500_000
    assert found.as_printed.months_as_billed == ("2025-09", "2025-10", "2025-12")
    (found,) = schedules(october, full(), months[2], first="2025-10")
    assert (found.as_printed.revenue_php, found.as_printed.months_as_billed) == (13_590_000, ("2025-10",))
