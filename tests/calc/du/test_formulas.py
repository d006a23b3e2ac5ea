"""Article 2, term by term."""

from decimal import Decimal

import pytest

from tests.calc.du.utility import (
    BRACKET,
    HOMES,
    HOUSEHOLDS,
    LOSSES,
    SHOPS,
    entries,
    figures,
    full,
    generation,
    rates,
    report,
    row,
    simple,
)


def generation_rate(section, **energy):
    return rates(report({"generation": section, "energy": {"input_kwh": 1_000_000, **energy}}))["generation"]


def source(**more):
    return {"sources": [{"name": "Plant", "kwh": 1_000_000, "cost": 5_000_000, **more}]}


def test_the_plain_month():
    assert rates(report(full())) == figures(
        generation=5, transmission__homes=0.9, transmission__shops=400, system_loss=0.6667
    )


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (source(discount=200_000), "4.9"),
        (source(discount=200_000) | {"discount_passed_on": 80_000}, "4.94"),
        (source(discount=200_000) | {"discount_passed_on": 300_000}, "5"),
        (generation(pilferage=30_000), "4.97"),
        (generation(excluded_cost=500_000), "4.5"),
        (generation(deloading_cost=100_000), "5"),
        (source(ineligible_npc_rate=4.25), "4.25"),
        (source(ineligible_npc_rate=5.25), "5"),
        (generation(5_000_050), "5.0001"),
        (generation(5_000_049.99), "5"),
    ],
)
def test_formula_1_costs(section, expected):
    assert generation_rate(section) == Decimal(expected)


@pytest.mark.parametrize("key", ["exported_kwh", "special_kwh", "contestable_kwh"])
def test_formula_1_nets_energy(key):
    assert generation_rate(generation(), **{key: 200_000}) == Decimal("6.25")


def test_sources_have_shares_and_prices_only_where_they_mean_something():
    sources = [{"name": "A", "kwh": 1200, "cost": 6000}, {"name": "B", "kwh": -200, "cost": 500}]
    sources.append({"name": "C", "kwh": 0, "cost": 100})
    working = report({"generation": {"sources": sources}, "energy": {"input_kwh": 1000}}).working.generation
    assert [(each.share, each.price_php_per_kwh, each.part_php_per_kwh) for each in working.supplies] == [
        (Decimal("1.2"), 5, 6),
        (Decimal("-0.2"), None, Decimal("0.5")),
        (0, None, Decimal("0.1")),
    ]
    assert working.price_php_per_kwh == Decimal("6.6")
    nothing = report({"generation": {"sources": sources[2:]}, "energy": {"input_kwh": 1000}}).working.generation
    assert (nothing.price_php_per_kwh, nothing.supplies[0].share) == (None, None)


def test_transmission_counts_half_the_net_discount():
    transmission = {"cost": 1_000_000, "discount": 300_000, "discount_passed_on": 100_000}
    assert rates(report(full(transmission=transmission))) == figures(
        generation=5, transmission__homes=0.81, transmission__shops=360, system_loss=0.6556
    )


def test_contestable_energy_stays_in_transmission_and_special_energy_does_not():
    def homes(**energy):
        return rates(report(full(energy={"input_kwh": 1_200_000, **energy})))["transmission/homes"]

    assert (homes(contestable_kwh=200_000), homes(special_kwh=200_000)) == (Decimal("0.75"), Decimal("0.9"))


def test_formula_2c_takes_the_fixed_part_off_first():
    shops = report(full(classes=[HOMES, SHOPS | {"charge": "both", "fixed_rate": 0.5}])).rates[2]
    assert (shops.total, shops.unit, shops.fixed_php_per_kwh, shops.clause) == (250, "kW", 0.5, "Formula 2.C")


def test_the_cap_limits_only_the_numerator_of_u():
    capped = rates(report(full(losses=LOSSES | {"feeder_cap": "7%"})))
    assert (capped["system_loss"], capped["transmission/shops"]) == (Decimal("0.6"), 400)
    assert rates(report(full(losses=LOSSES | {"feeder_cap": "12%"})))["system_loss"] == Decimal("0.6667")


def test_system_loss_uses_unrounded_rates_and_rounds_a_tie_up():
    # AGR + ATR = 2/3 + 5/6 and U = 0.0001, so the rate is exactly 0.00015.
    losses = {"subtransmission": "0%", "feeder": "50%", "feeder_cap": "0.005%"}
    month = full(2_000_000, energy={"input_kwh": 3_000_000}, transmission={"cost": 2_500_000}, losses=losses)
    assert rates(report(month))["system_loss"] == Decimal("0.0002")


def test_system_loss_by_class_recovers_the_overall_loss():
    # Own factors 1/4 and 1/9 bear 183,333.33 kWh, and U allows 100,000: the scale is 6/11. ATR is 0.9 and 1.2.
    found = rates(report(full(classes=[HOMES | {"loss": "20%"}, SHOPS | {"loss": "10%"}])))
    assert (found["system_loss/homes"], found["system_loss/shops"]) == (Decimal("0.8045"), Decimal("0.3758"))
    assert "system_loss" not in found
    working = report(full(classes=[HOMES | {"loss": "20%"}, SHOPS | {"loss": "10%"}])).working.loss
    assert [round(each.gross_up * 66, 6) for each in working.classes] == [9, 4]


def test_an_off_grid_utility_has_a_system_loss_rate_and_no_transmission_rate():
    month = {key: value for key, value in full(transmission={"cost": 0}).items() if key != "classes"}
    assert rates(report(month)) == figures(generation=5, system_loss=0.5556)


def test_formula_4_sums_over_areas():
    brackets = [BRACKET | {"area": "north"}, BRACKET | {"area": "south", "rate": 12}]  # 5,250 and 6,250
    assert rates(report({"lifeline": {"subsidising_kwh": 100_000, "brackets": brackets}})) == figures(lifeline=0.115)


def test_formula_5():
    demand = {"name": "shops", "kw": 4, "transmission_per_kw": 300, "distribution_per_kw": 200}
    senior = {
        "subsidising_kwh": 10_000,
        "residential_discount": "5%",
        "institution_discount": "50%",
        "residential": [HOUSEHOLDS, HOUSEHOLDS | {"lifeline_discount": "40%"}],
        "institutions": [HOUSEHOLDS | demand],
    }
    found = report({"senior": senior})
    assert found.working.senior.amounts_php == (510, 306, 6100)
    assert rates(found) == figures(senior=0.6916)


def test_another_pass_through_charge():
    charge = {"name": "Property tax", "cost": 45_000, "kwh": 900_000}
    assert rates(report(simple(other_charges=[charge])))["other/Property tax"] == Decimal("0.05")


def test_approved_adjustments_add_up_and_last_one_month():
    approved = [row("generation", rate=0.25, prior_period=True), row("generation", rate=-0.05, prior_period=False)]
    rate = report(simple(approved_adjustments=approved)).rates[0]
    assert (rate.approved, rate.total, rate.revenue_rate) == (Decimal("0.2"), Decimal("5.2"), Decimal("4.95"))
    assert rates(report(simple(approved_adjustments=approved), simple())) == figures(generation=5)


def test_an_ordered_rate_replaces_the_formula_and_needs_no_sections():
    ordered = [row("lifeline", rate=0.01), row("generation", rate=4.5), row("transmission/SHOPS", rate=380)]
    found = report(simple(ordered_rates=ordered))
    assert [(rate.account.component, rate.by_formula, rate.total, rate.unit) for rate in found.rates] == [
        ("generation", 5, Decimal("4.5"), "kWh"),
        ("transmission", None, 380, "kW"),
        ("lifeline", None, Decimal("0.01"), "kWh"),
    ]


def test_a_move_is_split_into_its_causes():
    def month(plant, wesm, kwh, **more):
        sources = [{"name": "Plant", "kwh": 1, "cost": plant}, {"name": "WESM", "kwh": 1, "cost": wesm}]
        return {"generation": {"sources": sources}, "energy": {"input_kwh": kwh}, **more}

    approved = [row("generation", rate=0.1, prior_period=True)]
    move = report(month(3000, 2000, 1000), month(4000, 1500, 1250, approved_adjustments=approved)).moves["generation/"]
    assert (move.before, move.change) == (5, Decimal("-0.5"))
    assert move.causes == figures(base=-0.6, correction=0, approved=0.1)
    assert move.drivers == figures(cost=0.1, energy=0.25)
    assert move.source == ("WESM", Decimal("-0.8"))


def test_a_move_counts_only_the_change_in_corrections_and_adjustments():
    def month(approved, **more):
        billed = {"billed": [row("generation", rate=5.1)], "correction_directed": True}
        return simple(**billed, approved_adjustments=[row("generation", rate=approved, prior_period=True)], **more)

    assert report(month(0.1), month(0.3)).moves["generation/"].causes == figures(base=0, correction=-0.1, approved=0.2)
    ordered = report(month(0), month(0, ordered_rates=[row("generation", rate=4)])).moves["generation/"]
    assert (ordered.causes["base"], ordered.drivers) == (-1, {})


def test_each_rate_moves_with_its_own_terms():
    losses = LOSSES | {"feeder": "18%", "feeder_cap": "18%"}  # U and u go from 1/9 to 1/4
    moves = report(full(), full(8_000_000, losses=losses)).moves
    assert moves["transmission/homes"].drivers == figures(cost=0, energy=0)
    assert moves["transmission/shops"].drivers == figures(cost=0, demand=0.125)
    assert {name: round(growth, 6) for name, growth in moves["system_loss/"].drivers.items()} == {
        "cost a kWh": Decimal("0.5"),
        "loss factor": Decimal("1.25"),
    }
    assert moves["generation/"].source is None  # there is only one


def test_a_class_with_no_share_of_the_peak_pays_no_transmission():
    found = rates(report(full(classes=[HOMES, SHOPS | {"peak_kw": 0}])))
    assert (found["transmission/homes"], found["transmission/shops"]) == (Decimal("1.5"), 0)


@pytest.mark.parametrize(
    ("sections", "computed"),
    [
        (("generation", "energy", "transmission", "classes"), ["generation", "transmission/homes"]),
        (("energy", "transmission", "classes", "losses"), ["transmission/homes"]),
        (("generation", "energy", "classes", "losses"), ["generation"]),
    ],
)
def test_a_rate_is_set_and_booked_only_where_its_sections_are(sections, computed):
    month = {key: value for key, value in full(classes=[HOMES]).items() if key in sections}
    second = report(month, month)
    assert list(rates(second)) == list(entries(second)) == computed
