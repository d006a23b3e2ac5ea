"""Article 4, term by term."""

from decimal import Decimal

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
    report,
    reports,
    row,
    simple,
)


def test_a_first_month_only_sets_rates():
    first = report(full())
    assert (first.entries, first.monitor, first.loss_year) == ((), None, None)


def test_a_month_is_billed_at_the_rates_of_the_month_before():
    second = report(full(), full(6_000_000))
    assert entries(second, "allowable_php") == figures(
        generation=5_400_000, transmission__homes=540_000, transmission__shops=360_000, system_loss=700_000
    )
    assert entries(second) == figures(
        generation=900_000, transmission__homes=0, transmission__shops=0, system_loss=700_000 - 600_030
    )


def test_what_was_really_billed_prevails():
    billed = [row("generation", rate=4.9), row("transmission/Shops", amount=350_000.55)]
    second = report(full(), full(billed=billed))
    assert entries(second)["generation"] == 90_000
    assert entries(second)["transmission/shops"] == Decimal("9999.45")
    assert second.billed_less_computed["generation/"] == Decimal("-0.1")


def test_a_first_month_books_only_what_it_was_billed():
    assert entries(report(full(billed=[row("generation", amount=4_000_000)]))) == figures(generation=500_000)


def test_contestable_sales_leave_generation_and_stay_in_the_rest():
    month = full(4_000_000, energy={"input_kwh": 1_000_000, "contestable_kwh": 200_000})
    assert entries(report(month, month), "allowable_php") == figures(
        generation=3_500_000, transmission__homes=540_000, transmission__shops=360_000, system_loss=600_000
    )


def test_deloading_counts_in_allowable_generation_and_system_loss():
    found = entries(report(full(), full(generation=generation(deloading_cost=100_000))), "allowable_php")
    assert (found["generation"], found["system_loss"]) == (4_590_000, 610_000)


def test_time_of_use_sales_bring_their_own_revenue():
    timed = generation(time_of_use={"kwh": 100_000, "revenue": 420_000})
    entry = report(simple(), simple(generation=timed)).entries[0]
    assert (entry.allowable_php, entry.billed_php) == (4_500_000, 5 * 800_000 + 420_000)


def test_a_class_billed_both_ways_earns_both():
    month = full(classes=[HOMES, SHOPS | {"charge": "both", "fixed_rate": 0.5}])
    assert entries(report(month, month), "billed_php")["transmission/shops"] == 250 * 900 + 150_000


def test_only_adjustments_for_prior_periods_are_no_revenue():
    approved = [row("generation", rate=0.3, prior_period=True), row("generation", rate=0.1, prior_period=False)]
    assert entries(report(simple(approved_adjustments=approved), simple())) == figures(generation=-90_000)


def test_system_loss_books_the_change_in_the_year_and_starts_again_in_january():
    higher = {"subtransmission": "2%", "feeder": "18%", "feeder_cap": "18%"}  # U = 1/4
    months = reports(full(), full(), full(7_000_000, losses=higher), full(), first="2025-10")[1:]
    year_php = Decimal(6 + 1) / 4 * 1_800_000
    assert [entries(each, "allowable_php")["system_loss"] for each in months] == [600_000, year_php - 600_000, 600_000]
    assert [each.loss_change_php for each in months] == [600_000, year_php - 600_000, 600_000]


def test_an_off_grid_utility_recovers_system_loss_on_generation_alone():
    month = full(transmission={"cost": 0})
    assert entries(report(month, month), "allowable_php")["system_loss"] == 5 * 900_000 / 9


def test_classes_share_the_allowable_system_loss_to_the_centavo():
    # Formula 3 bills them 5.9 * 3/22 * 600,000 and 6.2 * 2/33 * 300,000, which is 531 to 124.
    month = full(classes=[HOMES | {"loss": "20%"}, SHOPS | {"loss": "10%"}])
    found = entries(report(month, month), "allowable_php")
    assert (found["system_loss/homes"], found["system_loss/shops"]) == (Decimal("486412.21"), Decimal("113587.79"))


def test_no_loss_allows_no_cost():
    month = full(losses=LOSSES | {"subtransmission": "0%", "feeder": "0%"})
    assert entries(report(month, month))["system_loss"] == 0


def test_discounts_really_given_count_in_the_recovery_and_not_in_the_rate():
    def month(lifeline, senior):
        brackets = [BRACKET | lifeline, BRACKET | {"name": "next"}]
        households = {"residential_discount": "5%", "residential": [HOUSEHOLDS | senior]}
        return {
            "lifeline": {"subsidising_kwh": 100_000, "brackets": brackets},
            "senior": {"subsidising_kwh": 100_000, **households},
        }

    second = report(month({}, {}), month({"discount_given": 5000}, {"discount_given": 0}))
    assert entries(second) == figures(lifeline=-250, senior=-510)
    assert [rate.total for rate in second.rates] == [Decimal("0.105"), Decimal("0.0051")]


def test_an_e_term_runs_down_and_stays_out_of_article_5():
    approved = [row("generation", rate=-0.1, prior_period=True)]
    confirmed = [row("generation", amount=-9_000_000)]
    months = reports(
        simple(),
        simple(confirmed_balances=confirmed, approved_adjustments=approved),
        simple(approved_adjustments=approved),
        simple(confirmed_balances=[row("generation", amount=-500_000)]),
        simple(confirmed_balances=[row("generation", amount=0)]),
    )
    assert [each.entries[0].confirmed_php for each in months[1:]] == [-9_000_000, -8_910_000, -410_000, 0]
    assert {(each.monitor.balance_php, each.fund.required_php, each.correction) for each in months[1:]} == {
        (0, 0, None)
    }


def test_a_prior_period_adjustment_makes_no_e_term_of_its_own():
    approved = [row("generation", rate=0.1, prior_period=True)]
    assert entries(report(simple(approved_adjustments=approved), simple()), "confirmed_php") == figures(generation=0)


def test_other_charges_keep_a_balance_outside_article_5():
    def month(cost, **more):
        return simple(other_charges=[{"name": "tax", "cost": cost, "kwh": 900_000}], **more)

    second = report(month(45_000), month(50_000, billed=[row("generation", rate=5.1)], correction_directed=True))
    assert entries(second) == figures(generation=-90_000, other__tax=5000)
    assert (second.monitor.balance_php, second.totals.allowable_php, second.rates[1].correction) == (
        -90_000,
        4_500_000,
        0,
    )


def test_a_closed_class_hands_its_balance_to_another():
    moved = [
        row("transmission/shops", amount=-9000, reason="Merged"),
        row("transmission/homes", amount=9000, reason="Merged"),
    ]
    merged = full(classes=[HOMES | {"sales_kwh": 900_000}], balance_adjustments=moved)
    third = report(full(), full(billed=[row("transmission/shops", rate=390)]), merged)
    assert entries(third)["transmission/homes"] == 9000 + 900_000 - 810_000
    assert entries(third)["transmission/shops"] == 0


def test_a_month_with_other_charges_alone_is_not_tested():
    month = {"other_charges": [{"name": "tax", "cost": 45_000, "kwh": 900_000}]}
    second = report(month, month)
    assert (entries(second), second.monitor) == (figures(other__tax=0), None)
