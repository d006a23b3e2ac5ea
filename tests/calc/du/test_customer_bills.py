"""The rate schedule, typical bills, derived discount rates and what-ifs."""

from decimal import Decimal

import pytest

from tests.calc.du.utility import (
    BRACKET,
    HOMES,
    HOUSEHOLDS,
    SHOPS,
    TARIFFS,
    entries,
    errors,
    full,
    generation,
    rates,
    report,
    reports,
    row,
    simple,
    warnings,
    without,
)

SUBSIDIES = {
    "lifeline": {"subsidising_kwh": 875_000, "brackets": [BRACKET]},  # 5,250 of discounts: 0.0060 a kWh
    "senior": {"subsidising_kwh": 850_000, "residential_discount": "5%", "residential": [HOUSEHOLDS]},  # 510: 0.0006
}


def numbers(text):
    return [Decimal(each) for each in text.split()]


def test_a_typical_bill_equals_one_worked_by_hand():
    bill = report(full(**SUBSIDIES), tariffs=TARIFFS).bills[0].bill
    # 123 kWh at 5, 0.9, 0.6667, 0.006, 0.0006, 1.2, 0.5 with 15, 0.3333 with 5, and 0.25
    assert [each.amount_php for each in bill.charges] == numbers("615 110.70 82.00 0.74 0.07 147.60 76.50 46.00 30.75")
    assert [each.vat_php for each in bill.charges] == numbers("61.50 13.28 9.02 0 0 17.71 9.18 5.52 0")
    assert bill.total_php == Decimal("1225.57")


def test_a_lifeline_senior_pays_no_subsidy_and_gets_both_discounts():
    bill = report(full(**SUBSIDIES), tariffs=TARIFFS).bills[1].bill
    assert [each.amount_php for each in bill.charges] == numbers("100 18 13.33 24 25 11.67 5")
    # Half of 20 kWh at 8.60 and the 5 of metering; then 5% of the other half of that and of the 15 of supply.
    assert [each.amount_php for each in bill.discounts] == numbers("-88.50 -4.80")
    assert [each.vat_php for each in bill.discounts] == numbers("-9.55 -0.52")  # of 19.10666 and 20.90666 of VAT


def test_a_demand_class_pays_by_the_kw():
    bill = report(full(), tariffs=TARIFFS).bills[2].bill
    assert [each.amount_php for each in bill.charges] == numbers("15000 4000 2000.10 2000 750")


def test_only_the_senior_discount_reaches_the_demand_charges():
    meter_rent = {"name": "Metering", "class": "shops", "from": "2024-01", "per_kw": 30}
    customer = {"class": "shops", "kwh": 3000, "kw": 10}
    bills = [customer | {"senior_discount": "50%"}, customer | {"lifeline_discount": "50%"}]
    tariffs = TARIFFS | {"charges": [*TARIFFS["charges"], meter_rent], "typical_bills": bills}
    # Half of 3,000 kWh at 5 + 0.6667. Formula 5 adds half of 10 kW at 400 for transmission and 200 for distribution.
    found = [each.bill.discounts[0].amount_php for each in report(full(), tariffs=tariffs).bills]
    assert found == numbers("-11500.05 -8500.05")


def test_a_bill_without_the_demand_that_it_needs_is_left_out():
    assert report(full(), tariffs=TARIFFS | {"typical_bills": [{"class": "shops", "kwh": 3000}]}).bills == ()


def shops_transmission(found):
    (price,) = (each for each in found.schedules[1].prices if each.component == "transmission")
    return price.per_kwh, price.per_kw


@pytest.mark.parametrize("sold", [{}, {"sales_kwh": 0, "billing_kw": 0, "peak_kw": 0}])
@pytest.mark.parametrize("month", [simple, full])
def test_an_ordered_demand_rate_keeps_its_fixed_part(month, sold):
    classes = [HOMES, SHOPS | {"charge": "both", "fixed_rate": "0.2"} | sold]
    found = report(month(classes=classes, ordered_rates=[row("transmission/shops", rate=350)]), tariffs=TARIFFS)
    assert shops_transmission(found) == (Decimal("0.2"), 350)


def test_a_class_s_own_row_comes_before_one_for_all_and_zero_ends_a_charge():
    def universal(class_, first, per_kwh):
        return {"name": "Universal charge", "class": class_, "from": first, "per_kwh": per_kwh}

    rows = [universal("homes", "2024-01", "0.1"), universal("all", "2025-02", "0.3"), universal("shops", "2025-03", 0)]
    vat = [
        {"component": "generation", "from": month, "rate": rate}
        for month, rate in (("2025-03", "9%"), ("2025-02", "8%"))
    ]
    found = reports(simple(), simple(), tariffs={"charges": rows, "vat": vat})
    charged = [[[price.per_kwh for price in each.prices[1:]] for each in month.schedules] for month in found]
    assert charged == [[numbers("0.1"), numbers("0.3")], [numbers("0.1"), []]]
    assert [month.schedules[0].prices[0].vat for month in found] == numbers("0.08 0.09")


def test_the_schedules_are_those_of_the_month_s_classes_or_else_of_the_tariffs():
    def classes(month):
        return [each.class_ for each in report(month, tariffs=without(TARIFFS, "typical_bills")).schedules]

    assert classes(simple(classes=[HOMES])) == ["homes"]
    assert classes(without(simple(), "classes")) == ["homes", "shops"]


def test_a_rate_that_was_billed_keeps_its_class_s_unit_and_the_adjustment_for_prior_periods():
    adjusted = full(approved_adjustments=[row("generation", rate="0.1", prior_period=True)])
    billed = full(billed=[row("generation", rate="5.2"), row("transmission/shops", rate=390)])
    before = report(adjusted, billed, tariffs=TARIFFS).bills[2].before
    assert [each.amount_php for each in before.charges[:2]] == numbers("15900 3900")  # 3,000 kWh at 5.3; 10 kW at 390


def test_a_discount_rate_needs_the_class_s_own_charges_but_no_other_rate():
    month = simple(lifeline={"subsidising_kwh": 875_000, "brackets": [without(BRACKET, "rate")]})
    assert "cannot be derived" in errors(simple(), month, tariffs=TARIFFS | {"charges": []})[0]
    assert "cannot be derived" in errors(month, tariffs=TARIFFS)[0]
    assert report(simple(), month, tariffs=TARIFFS).filed.lifeline.brackets[0].rate == Decimal("7.0333")


def test_the_bill_before_is_last_month_s_with_last_month_s_charges():
    dearer = TARIFFS["charges"][0] | {"from": "2025-03", "per_kwh": "1.3"}
    first, second = reports(full(), full(), tariffs=TARIFFS | {"charges": [dearer, *TARIFFS["charges"]]})
    assert first.bills[0].before is None
    assert second.bills[0].before == first.bills[0].bill
    assert second.bills[0].change_php == Decimal("13.78")  # 12.30, and its VAT


def test_a_discount_rate_that_is_left_out_is_the_sum_of_the_rates_billed():
    def month(**rate):
        bracket = {key: value for key, value in BRACKET.items() if key != "rate"} | rate
        return full(
            6_000_000,
            lifeline={"subsidising_kwh": 875_000, "brackets": [bracket]},
            billed=[row("generation", rate=5.1)],
        )

    derived, given = (report(full(), each, tariffs=TARIFFS) for each in (month(), month(rate="8.7")))
    assert derived.filed.lifeline.brackets[0].rate == Decimal("8.7")  # 5.1 + 0.9 + 0.6667 + 1.2 + 0.5 + 0.3333
    assert rates(derived) == rates(given)


@pytest.mark.parametrize(("total", "codes"), [("1224.76", []), ("1300", ["sample-bill-differs"])])
def test_a_real_bill_is_compared_with_the_tariffs(total, codes):
    month = full(sample_bills=[{"class": "homes", "kwh": 123, "total": total}])
    assert [each.code for each in warnings(full(), month, tariffs=TARIFFS)] == codes


LARGER = {
    "generation": {"sources": [{"name": "Plant", "kwh": 1_100_000, "cost": 5_500_000}]},
    "energy": {"input_kwh": 1_100_000},
    "classes": [HOMES | {"sales_kwh": 660_000}, SHOPS | {"sales_kwh": 330_000}],
}


@pytest.mark.parametrize(
    ("scenario", "changes"),
    [
        ({"source": "plant", "cost_change": "60%"}, {"generation": generation(8_000_000)}),
        ({"cost_change": "-50%"}, {"generation": generation(2_500_000)}),
        ({"source": "transmission", "cost_change": "10%"}, {"transmission": {"cost": 1_100_000}}),
        ({"sales_change": "10%"}, LARGER),
    ],
)
def test_a_scenario_equals_the_months_rebuilt_and_books_nothing(scenario, changes):
    deferred = full(deferrals=[{"component": "generation", "amount": 300_000, "months": 3, "order": "Example order"}])
    before, options = [full(), full(), deferred], {"first": "2025-08", "tariffs": TARIFFS}
    *_, asked, after = reports(*before, full(scenarios=[{"name": "What if", **scenario}]), full(), **options)
    for outlook, month in zip(asked.outlooks, (full(), full() | changes), strict=True):
        rebuilt = reports(*before, *[month] * 4, **options)[3:]
        assert [list(each.rates.values()) for each in outlook.months] == [
            list(rates(each).values()) for each in rebuilt
        ]
        assert [each.monitor for each in outlook.months] == [each.monitor for each in rebuilt]
        assert [each.bills_php[0][1] for each in outlook.months] == [each.bills[0].bill.total_php for each in rebuilt]
    assert entries(after) == entries(report(*before, full(), full(), **options))


def test_more_sales_bring_more_revenue_except_from_a_charge_by_the_kw():
    billed = [row("transmission/homes", amount=500_000), row("transmission/shops", amount=300_000)]
    found = report(full(billed=billed, scenarios=[{"name": "Growth", "sales_change": "10%"}]))
    # NGCP's bill stays, so 900,000 is allowable either way.
    assert [each.months[0].monitor.balance_php for each in found.outlooks] == [100_000, 50_000]
