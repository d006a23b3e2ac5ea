"""Bad input gets one clear problem, and never a division error."""

import pytest

from tests.calc.du.utility import (
    BRACKET,
    HOMES,
    HOUSEHOLDS,
    LOSSES,
    SHOPS,
    YEAR_SUMS,
    entries,
    errors,
    files,
    full,
    generation,
    notices,
    reports,
    row,
    simple,
)
from tests.support import calculated

SENIOR = {"subsidising_kwh": 1000, "residential_discount": "5%", "residential": []}
UNDER_BILLED = full(billed=[row("transmission/shops", rate=390)])
ONLY_HOMES = full(classes=[HOMES | {"sales_kwh": 900_000}])


def without(month, key):
    return {name: value for name, value in month.items() if name != key}


@pytest.mark.parametrize(
    ("month", "said"),
    [
        ({}, "no rate can be computed"),
        (simple(energy={"input_kwh": 0}), "input_kwh"),
        (simple(energy={"input_kwh": 100, "exported_kwh": 60, "contestable_kwh": 40}), "leave 0 kWh"),
        (simple(energy={"input_kwh": 1_000_000, "contestable_kwh": 900_000}), "no more than `contestable_kwh`"),
        (simple(generation={"sources": []}), "has no source"),
        (simple(generation=generation(time_of_use={"kwh": 900_000, "revenue": 1})), "time-of-use sales leave nothing"),
        (without(simple(), "energy"), "`generation` has no energy"),
        (without(full(), "losses"), "needs the 12-month losses"),
        (full(losses=LOSSES | {"feeder": "98%"}), "add up to 100%"),
        (full(classes=[HOMES | {"sales_kwh": 0}]), "sales_kwh"),
        (full(classes=[HOMES | {"peak_kw": 0}]), "peak of 0 kW"),
        (full(classes=[SHOPS | {"billing_kw": 0}]), "has no demand"),
        (full(classes=[SHOPS | {"charge": "both"}]), "`fixed_rate`"),
        (full(classes=[SHOPS | {"fixed_rate": 0.2}]), "does not use"),
        (full(classes=[HOMES | {"loss": "100%"}]), "under 100%"),
        (full(classes=[HOMES | {"loss": "10%"}, SHOPS]), "shops has no loss"),
        ({"lifeline": {"subsidising_kwh": 0, "brackets": []}}, "subsidising_kwh"),
        ({"senior": SENIOR | {"institutions": [HOUSEHOLDS | {"name": "shops"}]}}, "give `institution_discount`"),
        (full(billed=[row("generation")]), "give `rate` or `amount`"),
        (full(billed=[row("transmission", rate=1)]), "add `class`"),
        (full(billed=[row("system_loss/homes", rate=1)]), "remove `class`"),
        (full(ordered_rates=[row("transmission/shop", rate=1)]), "did you mean shops?"),
        (full(approved_adjustments=[row("senior", rate=1, prior_period=True)]), "no senior rate to adjust"),
        (simple(approved_adjustments=[row("system_loss", rate=1, prior_period=True)]), "no system loss rate to adjust"),
        (full(confirmed_balances=[row("transmission/shop", amount=5)]), "did you mean transmission (shops)?"),
        (full(billed=[row("other/tax", rate=1)]), "nothing in `other_charges` is called tax"),
        (full(issued_on="2024-12-31"), "before January 2025"),
    ],
)
def test_errors_of_one_month(month, said):
    (error,) = errors(month)
    assert error.startswith("inputs/2025-01/du/COOP.yaml:")
    assert said in error


@pytest.mark.parametrize(
    ("months", "said"),
    [
        ([simple(), None, simple(), simple()], "COOP is missing 2025-02; add inputs/2025-02/du/COOP.yaml"),
        ([simple(), None, None, simple()], "COOP is missing 2025-02 to 2025-03"),
        ([simple(issued_on="2025-03-06"), simple()], "2025-02 is issued on 2025-03-05, before 2025-01"),
        ([full(), UNDER_BILLED, ONLY_HOMES, ONLY_HOMES], "transmission (shops) has a balance of 9,000.00"),
        ([full(), full(classes=[HOMES, SHOPS | {"charge": "per_kwh"}])], "now billed by the kWh"),
    ],
)
def test_errors_between_months_do_not_cascade(months, said):
    (error,) = errors(*months)
    assert said in error


def test_one_utility_does_not_hide_another():
    both = files(simple(), None, simple()) | files(full(), UNDER_BILLED, ONLY_HOMES, utility="OTHER")
    both["inputs/members.yaml"] = "members: [{id: COOP, name: A}, {id: OTHER, name: B}]"
    assert [problem.at.file[-9:] for problem in calculated(both).run.problems.errors] == ["COOP.yaml", "THER.yaml"]


@pytest.mark.parametrize(
    ("opening", "said"),
    [
        ({"month": "2025-01"}, "already counted up to 2025-01"),
        ({"month": "2024-11"}, "missing 2024-12"),
        ({"revenue": [{"month": "2025-01", "amount": 1}]}, "after the opening month"),
        ({"earlier_months": [row("generation", month="2024-12", allowable=1, billed=1, sales=1, cost=1)]}, "together"),
        ({"year_to_date": dict.fromkeys(YEAR_SUMS, 1)}, "give `losses` or `system_loss_cost`"),
        ({"correction": {"state": "collecting"}}, "add up to 0.00"),
        ({"correction": {"state": "refunding"}}, "add up to 0.00"),
        ({"correction": {"state": "refunding"}, "balances": [row("generation", amount=5)]}, "add up to 5.00"),
        ({"balances": [row("generation/homes", amount=5)]}, "generation (homes) has a balance of 5.00"),
    ],
)
def test_errors_of_an_opening(opening, said):
    (error,) = errors(simple(), opening=opening)
    assert said in error


@pytest.mark.parametrize(
    ("months", "said"),
    [
        ([simple(generation=generation(discount_passed_on=0.01))], "exceeds the discount availed (0.00)"),
        ([full(transmission={"cost": 1, "discount": 1, "discount_passed_on": 2})], "passed on (2.00) exceeds"),
        ([simple(generation={"sources": [{"name": "Idle", "kwh": 0, "cost": 5}]})], "Idle supplied 0 kWh"),
        ([simple(generation={"sources": [{"name": "WESM", "kwh": -1, "cost": 5}]})], "WESM supplied -1 kWh"),
        ([simple(energy={"input_kwh": 899_999})], "sales of 900,000 kWh exceed"),
        ([without(full(), "transmission")], "no system loss rate"),
        ([without(full(), "classes")], "no transmission rate"),
        ([simple(billed=[row("lifeline", rate=1)])], "no recovery of lifeline"),
        ([simple(), simple(7_500_100)], "moves by more than half, from 5.0000 to 7.5001"),
        ([simple(), simple(2_499_900)], "moves by more than half"),
        ([simple(5000, billed=[row("generation", rate=5)])], "moves by more than half"),
        ([simple(approved_adjustments=[row("generation", rate=-5.0001, prior_period=True)])], "is negative"),
        ([ONLY_HOMES, full()], "transmission (shops) appears"),
        ([full(), ONLY_HOMES], "transmission (shops) had a rate last month"),
        ([simple(billed=[row("generation", rate=4)]), without(simple(), "classes")], "without its sales"),
        (
            [
                simple(approved_adjustments=[row("generation", rate=0.1, prior_period=True)]),
                simple(confirmed_balances=[row("generation", amount=89_999)]),
            ],
            "passed the confirmed balance of generation by 1.00",
        ),
    ],
)
def test_notices(months, said):
    (notice,) = notices(*months)
    assert said in notice


@pytest.mark.parametrize(
    "months",
    [
        [full(), full()],
        [simple(issued_on="2025-01-01", generation={"sources": [{"name": "Tiny", "kwh": 0.5, "cost": 5}]})],
        [simple(), simple(7_500_000)],
        [simple(), simple(2_500_000)],
        [simple(energy={"input_kwh": 900_000})],
        [full(transmission={"cost": 1, "discount": 1, "discount_passed_on": 1})],
        [simple(issued_on="2025-03-05"), simple()],
        [without(simple(), "classes")] * 2,
    ],
)
def test_no_notice_on_the_bounds(months):
    assert notices(*months) == []


def test_a_balance_waits_for_a_section_that_is_left_out():
    subsidised = simple(lifeline={"subsidising_kwh": 1000, "brackets": [BRACKET]}, billed=[row("lifeline", rate=5)])
    months = subsidised, simple(), subsidised
    assert "lifeline has a balance of 250.00 but is not in the figures for 2025-02" in "".join(notices(*months))
    assert [entries(each)["lifeline"] for each in reports(*months)] == [250, 250, 500]


def test_an_opening_that_leaves_things_out_is_told_so():
    balances = [row("generation", amount=5), row("system_loss", amount=5)]
    opening = {"balances": balances, "revenue": [{"month": "2025-06", "amount": 1}]}
    revenue, year, *_ = notices(full(), first="2025-07", opening=opening)
    assert "no revenue for 2025-05," in revenue
    assert "add `year_to_date`" in year
    assert not any("year_to_date" in notice for notice in notices(full(), opening={"balances": opening["balances"]}))
    only_generation = {"balances": balances[:1]}
    assert not any("year_to_date" in notice for notice in notices(full(), first="2025-07", opening=only_generation))
