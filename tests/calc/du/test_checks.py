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
    reports,
    row,
    simple,
    warnings,
    without,
)
from tests.support import calculated

SENIOR = {"subsidising_kwh": 1000, "residential_discount": "5%", "residential": []}
UNDER_BILLED = full(billed=[row("transmission/shops", rate=390)])
ONLY_HOMES = full(classes=[HOMES | {"sales_kwh": 900_000}])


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
        (full(billed=[row("generation", rate=5, amount=0)]), "an `amount` of zero"),
        (simple(documents=[{"item": "memo", "file": []}]), "has no file"),
        (full(billed=[row("transmission", rate=1)]), "add `class`"),
        (full(billed=[row("system_loss/homes", rate=1)]), "remove `class`"),
        (full(ordered_rates=[row("transmission/shop", rate=1)]), "did you mean shops?"),
        (full(approved_adjustments=[row("senior", rate=1, prior_period=True)]), "no senior rate to adjust"),
        (simple(approved_adjustments=[row("system_loss", rate=1, prior_period=True)]), "no system loss rate to adjust"),
        (full(confirmed_balances=[row("transmission/shop", amount=5)]), "did you mean transmission (shops)?"),
        (full(billed=[row("other/tax", rate=1)]), "nothing in `other_charges` is called tax"),
        (simple(generation={"sources": [{"name": "Plant", "kwh": 1}]}), "`cost` is missing for Plant"),
        (full(transmission={"cost": 1, "lines": [{"name": "Grid", "amount": 1}]}), "both `cost` and `lines`"),
        (full(transmission={"lines": [{"name": "Credit", "amount": -1}]}), "add up to -1.00"),
        (
            simple(deferrals=[{"component": "transmission", "amount": 1, "months": 1, "order": "X"}]),
            "add `transmission`",
        ),
        (simple(scenarios=[{"name": "A", "source": "Plamt"}]), "did you mean Plant?"),
        (simple(fund={"deposits": [{"date": "2025-02-06", "amount": 1}]}), "after this report's date"),
        (simple(lifeline={"subsidising_kwh": 1, "brackets": [without(BRACKET, "rate")]}), "cannot be derived"),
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


def test_a_balance_waits_for_a_section_that_is_left_out():
    subsidised = simple(
        lifeline={"subsidising_kwh": 890_000, "brackets": [BRACKET]}, billed=[row("lifeline", amount=5000)]
    )
    months = subsidised, simple(), subsidised | {"billed": [row("lifeline", amount=5001)]}
    assert "`lifeline` was in 2025-01 and is not in 2025-02" in warnings(*months, code="utility-row-missing")[0].cause
    assert [entries(each)["lifeline"] for each in reports(*months)] == [250, 250, 499]
