"""Each doubt draws one warning, and ordinary months draw none."""

import pytest

from tests.calc.du.utility import (
    BRACKET,
    HOMES,
    HOUSEHOLDS,
    LOSSES,
    SHOPS,
    TARIFFS,
    YEAR_SUMS,
    full,
    generation,
    notices,
    row,
    simple,
    warnings,
    without,
)

PLANT, WESM = {"name": "Plant", "kwh": 700_000, "cost": 3_500_000}, {"name": "WESM", "kwh": 300_000, "cost": 1_500_000}
LINES = [{"name": "Energy", "amount": 5_000_000}, {"name": "VAT", "amount": 600_000, "kind": "vat"}]
ALL_POWER, TAX_ROW = generation()["sources"][0], {"name": "Plant", "kwh": 0, "cost": 600_000}
LIFELINE = {"subsidising_kwh": 899_000, "brackets": [BRACKET]}
SENIOR = {"subsidising_kwh": 899_000, "residential_discount": "5%", "residential": [HOUSEHOLDS]}
DEFERRAL = {"component": "generation", "amount": 500_000, "months": 3, "order": "Example order"}
ENTERED = simple(balance_adjustments=[row("generation", amount=500, reason="An audit fee")])
ONLY_HOMES = full(classes=[HOMES | {"sales_kwh": 900_000}])
AT_FIVE = {"billed": [row("generation", rate=5)]}
IDLE = {"name": "farms", "charge": "per_kwh", "sales_kwh": 0, "peak_kw": 0}
TOO_LARGE = "utility-amount-large", "a whole month of generation is 4,500,000.00"
OUT_OF_LINE = "utility-figure-out-of-line"


def bracket(**changes):
    return LIFELINE | {"brackets": [BRACKET | changes]}


def two_lines(energy):
    return [{"name": "Energy", "amount": energy}, {"name": "Capacity", "amount": 5_000_000 - energy}]


def adjusted(rate, **more):
    return simple(approved_adjustments=[row("generation", rate=rate, prior_period=True)], **more)


def bought(*sources):
    return simple(generation={"sources": list(sources)})


def billed_as(lines, **more):
    return bought({"name": "Plant", "kwh": 1_000_000, "lines": lines, **more})


@pytest.mark.parametrize(
    ("months", "code", "said"),
    [
        ([bought(PLANT)], "sources-differ-from-input", "supplied 700,000 kWh"),
        ([bought(PLANT, WESM), bought(PLANT)], "utility-row-missing", "the source WESM"),
        ([bought(PLANT, WESM, WESM | {"name": "Spot"})], "sources-differ-from-input", "counted twice"),
        ([bought(PLANT, WESM | {"kwh": 300})], "source-price", "is `kwh` in MWh?"),
        ([bought(PLANT, WESM), bought(PLANT, WESM | {"cost": 15_000_000})], "source-price", "a digit too many"),
        ([bought(PLANT, WESM), bought(PLANT, WESM | {"kwh": -300_000})], "source-without-energy", "-300,000 kWh"),
        ([billed_as(LINES, invoice_total=5_650_000)], "invoice-total-differs", "adds up to 5,600,000.00"),
        ([billed_as([LINES[0], without(LINES[1], "kind")])], "bill-line-not-cost", "₱600,000.00"),
        ([bought(ALL_POWER, TAX_ROW | {"kind": "Penalties"})], "bill-line-not-cost", "₱600,000.00"),
        ([bought(ALL_POWER, TAX_ROW | {"kind": "vta"})], "bill-line-not-cost", '"vta" is not a kind'),
        ([bought(ALL_POWER, TAX_ROW | {"kind": "VAT 12%", "item": "VAT"})], "bill-line-not-cost", "₱600,000.00"),
        ([simple(generation=generation(pilferage=600_000))], "part-of-bill-too-large", "`pilferage`"),
        ([simple(generation=generation(discount_passed_on=0.01))], "discount-passed-on-too-large", "availed (0.00)"),
        ([simple(generation=generation(time_of_use={"kwh": 1000, "revenue": 50}))], "time-of-use-price", "50.00"),
        ([simple(energy={"input_kwh": 10_000_000})], "sources-differ-from-input", "check `energy`"),
        ([full(), full(energy={"input_kwh": 1000})], "utility-figure-out-of-line", "is it in MWh?"),
        ([full(classes=[HOMES])], "sales-differ-from-input", "40% below"),
        ([full(losses=LOSSES | {"feeder_cap": "0.8%"})], "loss-unlikely", "`feeder_cap`"),
        ([full(), full(losses=LOSSES | {"feeder_cap": "8.52%"})], "utility-figure-out-of-line", "really changed"),
        ([full(transmission={"cost": 10_000_000})], "transmission-price", "₱10 a kWh"),
        ([full(classes=[HOMES, SHOPS | {"billing_kw": 90}])], "class-demand", "90 kW"),
        ([full(classes=[HOMES, SHOPS | {"peak_kw": 40}])], "class-demand", "6.25% of the peak"),
        ([simple(lifeline=LIFELINE | {"subsidising_kwh": 1_300_000})], "subsidising-sales", "1,300,000 kWh"),
        ([simple(senior=SENIOR | {"residential": [HOUSEHOLDS | {"kwh": 2000}]})], "discount-row", "200.0 kWh each"),
        ([simple(lifeline=LIFELINE | {"brackets": [BRACKET | {"name": "21 to 50 kWh"}]})], "discount-row", "20 to 50"),
        ([simple(lifeline=LIFELINE | {"brackets": [BRACKET | {"rate": 1}]})], "discounted-rate", "₱1 a kWh"),
        ([simple(senior=SENIOR | {"residential_discount": "50%"})], "senior-discount", "sets 5%"),
        ([simple(issued_on="2025-01-08")], "report-dated-early", "before January 2025 ended"),
        ([simple(issued_on="2026-02-05")], "report-dated-late", "year"),
        ([*[simple()] * 3, simple(7_000_000, issued_on="2025-06-20")], "late-report-collects", "Art. 5 §1(c)"),
        ([simple(correction_months=3)], "correction-months", "no correction applies"),
        (
            [simple(), simple(7_000_000, ordered_rates=[row("generation", rate=5.5)])],
            "staggered-increase",
            "`deferrals`",
        ),
        ([simple(ordered_rates=[row("generation", rate=50)])], "ordered-rate", "a digit too many"),
        ([simple(deferrals=[DEFERRAL])] * 2, "utility-row-repeated", "defers the amount again"),
        ([simple(deferrals=[DEFERRAL | {"amount": 5_500_000}])], "deferral-large", "5,500,000.00"),
        ([simple(), ENTERED, ENTERED], "utility-row-repeated", "enters the amount again"),
        ([adjusted(0.1), simple()], "utility-order-ended", "0.1 for generation"),
        (
            [adjusted(3.32)],
            "approved-adjustment",
            "3.32",
        ),
        (
            [adjusted(0.1), adjusted(0.1) | {"confirmed_balances": [row("generation", amount=89_999)]}],
            "confirmed-balance-passed",
            "by 1.00",
        ),
        ([simple(), simple(billed=[row("generation", rate=0.5)])], "billed-differs", "450,000.00"),
        ([simple(), simple(7_500_100)], "rate-jumps", "from 5.0000 to 7.5001"),
        ([without(full(), "transmission")], "recovery-not-booked", "no system loss rate"),
        ([without(full(), "classes")], "recovery-not-booked", "no transmission rate"),
        ([simple(billed=[row("lifeline", rate=1)])], "recovery-not-booked", "no recovery of lifeline"),
        ([simple(), simple(lifeline=LIFELINE)], "recovery-not-booked", "lifeline appears"),
        ([full(), ONLY_HOMES], "utility-row-missing", "the class shops"),
        ([simple(), simple(4_000_000, fund={"deposited_on": "2025-02-05"})], "fund-deposit-date", "last month's"),
        ([simple(), simple(4_000_000, fund={"deposited_on": "2052-03-05"})], "fund-deposit-date", "its year"),
        ([simple(), simple(fund={"balance": 1000, "interest": 100})], "fund-interest", "100.00"),
        ([simple(deferrals=[DEFERRAL, DEFERRAL | {"amount": 9, "months": 60}])], "deferral-large", "over 60 months"),
        (
            [simple(ordered_rates=[row("lifeline", rate=0.01)]), simple(lifeline=LIFELINE)],
            "utility-order-ended",
            "0.01",
        ),
        ([simple(ordered_rates=[row("senior", rate=rate)]) for rate in (0.01, 0.1)], "ordered-rate", "0.01 would be"),
        ([simple(balance_adjustments=[row("generation", amount=5_000_000, reason="A fee")], **AT_FIVE)], *TOO_LARGE),
        ([simple(confirmed_balances=[row("generation", amount=14_000_000)], **AT_FIVE)], *TOO_LARGE),
        ([simple(billed=[row("generation", rate=4.9)])] * 2, "utility-row-repeated", "takes it as billed again"),
        ([simple(billed=[row("generation", amount=450_000)])], "billed-differs", "its allowable cost is 4,500,000.00"),
        ([bought(ALL_POWER | {"ineligible_npc_rate": 55})], "source-price", "the NPC rate for Plant is ₱55"),
        ([full(classes=[HOMES, SHOPS, IDLE | {"peak_kw": 50}])], "class-demand", "its peak of 50 kW bears no"),
        ([full(classes=[HOMES | {"loss": "0.1%"}, SHOPS | {"loss": "9%"}])], "loss-unlikely", "`loss` is 0.1%"),
        ([simple(lifeline=bracket(fixed_metering=500))], "discount-row", "a fixed charge is 500.00"),
        ([simple(lifeline=bracket(discount_given=52_500))], "discount-row", "the formula gives 5,250.00"),
        ([simple(lifeline=bracket(kwh=950_000, customers=9500))], "discount-row", "more than all sales"),
        ([simple(lifeline=LIFELINE), simple(lifeline=bracket(discount="5%"))], OUT_OF_LINE, "is 5% in 2025-02"),
        ([full(), full(classes=[HOMES, SHOPS | {"peak_kw": 4000}])], OUT_OF_LINE, "`peak_kw` of the class shops"),
        ([simple(generation=generation(pilferage=9000)), simple()], OUT_OF_LINE, "was it left out?"),
        ([billed_as(two_lines(4_000_000)), billed_as(two_lines(4_900_000))], OUT_OF_LINE, "the line capacity"),
        ([adjusted(0.1), adjusted(0.2)], "approved-adjustment", "it was 0.1 last month"),
        ([adjusted(0.1, confirmed_balances=[row("generation", amount=-9000)])], "approved-adjustment", "other sign"),
    ],
)
def test_one_cause_gives_one_warning(months, code, said):
    (found,) = warnings(*months)
    assert found.code == code
    assert said in str(found)


@pytest.mark.parametrize(
    "months",
    [
        [full(), full()],
        [simple(), simple(7_500_000)],
        [simple(), simple(2_500_000)],
        [without(simple(), "classes")] * 2,
        [billed_as(LINES, invoice_total=5_600_000)],
        [bought(PLANT | {"kind": "PSA"}, WESM | {"kind": "Spot"})],
        [billed_as([{"name": "Energy, net of VAT", "amount": 5_000_000}])],
        [
            bought(PLANT, WESM),
            bought(PLANT | {"kwh": 990_000, "cost": 4_950_000}, WESM | {"kwh": 10_000, "cost": 70_000}),
        ],
        [simple(lifeline=LIFELINE, senior=SENIOR)],
    ],
)
def test_ordinary_months_draw_none(months):
    assert warnings(*months) == []


def test_a_copied_month_is_named_once():
    (found,) = warnings(full(), full(), code="utility-month-copied")
    assert "`generation`, `energy`, `classes` and `transmission` in 2025-02" in found.cause


def test_only_what_cannot_be_true_is_impossible():
    subsidised = simple(lifeline=LIFELINE)
    too_many = subsidised | {"lifeline": LIFELINE | {"subsidising_kwh": 8_990_000}}
    assert [each.impossible for each in warnings(subsidised, too_many)] == [True]
    assert [each.impossible for each in warnings(bought(PLANT))] == [False]


def test_one_odd_month_does_not_spoil_the_next():
    found = warnings(simple(), simple(), simple(50_000_000, reports_overdue=True), simple(reports_overdue=True))
    assert [each.at.file for each in found] == ["inputs/2025-03/du/COOP.yaml"]


def test_a_source_without_energy_gets_a_notice():
    (found,) = notices(bought(PLANT | {"kwh": 1_000_000}, {"name": "Standby", "kwh": 0, "cost": 5}))
    assert "Standby supplied 0 kWh" in found


BALANCES = [row("generation", amount=-50_000)]
OPENING = {
    "balances": BALANCES,
    "rates": [row("generation", rate=5)],
    "revenue": [{"month": month, "amount": 4_500_000} for month in ("2025-05", "2025-06")],
}
JUNE = row("generation", month="2025-06", allowable=4_500_000, billed=4_500_000, sales=900_000)
JUNE |= {"cost": 5_000_000, "input_kwh": 1_000_000}
YEAR = dict(zip(YEAR_SUMS, (30_000_000, 6_000_000, 6_000_000, 6_000_000, 5_400_000), strict=True), losses=LOSSES)


@pytest.mark.parametrize(
    ("changes", "month", "said"),
    [
        ({}, simple(), None),
        ({"total_balance": -50_000}, simple(), None),
        ({"total_balance": 50_000}, simple(), "add up to -50,000.00"),
        ({"fund_interest": 500_000}, simple(), "`fund_interest` is 500,000.00"),
        ({"earlier_months": [JUNE]}, simple(), None),
        ({"earlier_months": [JUNE | {"input_kwh": 1000}]}, simple(), "`input_kwh` of generation in 2025-06 is 1,000"),
        ({"rates": [row("generation", rate=5, prior_period_rate=0.01)]}, adjusted(0.1), "it was 0.01 last month"),
        ({}, simple(lifeline=LIFELINE, billed=[row("lifeline", rate=0.006)]), "no balance for lifeline"),
        ({"revenue": OPENING["revenue"][1:]}, simple(), "no revenue for 2025-05"),
        ({"revenue": [OPENING["revenue"][0], {"month": "2025-06", "amount": 450_000}]}, simple(), "a digit missing"),
        ({"rates": [row("generation", rate=0.5)]}, simple(), "opening.yaml"),
        ({"balances": [row("generation", amount=-5_000_000)]}, simple(), "a whole month of it is 4,500,000.00"),
        (
            {"balances": [row("generation", amount=500_000)]},
            simple(fund={"balance": 500_000}),
            "over-recovery negative",
        ),
    ],
)
def test_the_opening(changes, month, said):
    found = [str(each) for each in warnings(month, first="2025-07", opening=OPENING | changes)]
    assert [said in each for each in found] == ([True] if said else [])


def test_the_year_to_date_is_held_against_the_first_month():
    opening = {"year_to_date": YEAR | {"sales_kwh": 54_000_000}}
    (found,) = warnings(full(), first="2025-07", opening=opening)
    assert "`sales_kwh` of the year to date is 54,000,000 in the opening, and about 5,400,000" in found.cause
    (found,) = warnings(full(), first="2025-07", opening={"year_to_date": YEAR | {"system_loss_cost": 360_000}})
    assert "is 360,000 in the opening, and about 3,600,000" in found.cause  # (5 + 1) / 9 on 5,400,000 kWh
    no_year = {"balances": [row("system_loss", amount=5)]}
    assert "add `year_to_date`" in [each.remedy for each in warnings(full(), first="2025-07", opening=no_year)]


def test_an_adjustment_to_a_rate_that_the_first_month_lacks_is_named():
    opening = {"rates": [row("transmission/shops", rate=400, prior_period_rate=1)]}
    adjustment = row("transmission/shops", rate=1, prior_period=True)
    month = simple(ordered_rates=[row("transmission/homes", rate=1)], approved_adjustments=[adjustment])
    (found,) = warnings(month, opening=opening, code="approved-adjustment")
    assert "there is no rate to add it to" in found.cause


def test_each_other_charge_that_is_gone_is_named():
    charges = [{"name": name, "cost": 9000, "kwh": 900_000} for name in ("Property tax", "Franchise tax")]
    assert len(warnings(simple(other_charges=charges), simple(), code="utility-row-missing")) == 2


def charge(**changes):
    return {"charges": [*TARIFFS["charges"], TARIFFS["charges"][0] | {"from": "2025-02"} | changes]}


def charge_changed(index, **changes):
    return {"charges": [each | changes if at == index else each for at, each in enumerate(TARIFFS["charges"])]}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (charge(), None),
        (charge(per_kwh="0.12"), "it was 1.2 before"),
        (charge(per_kwh="12"), "(at stake: ₱6,480,000.00)"),  # 10.80 too much on 600,000 kWh
        (charge(name="Capital fund", per_kwh="4.004"), "more than 2 is unlikely"),
        (charge(name="Capital fund", per_kwh="-0.4"), "is the sign wrong?"),
        (charge(name="Distribution refund", per_kwh="-0.04"), None),
        (charge_changed(2, per_kwh="0.0333"), "less than 0.1 is unlikely"),
        (charge_changed(3, per_kw=2000), "more than 750 is unlikely"),
        (charge_changed(3, name="Demand charge"), None),
        (charge_changed(1, **{"class": "shops"}), "homes has no supply charge"),
        ({"vat": TARIFFS["vat"][1:]}, "no row in force for generation"),
        ({"vat": [TARIFFS["vat"][0] | {"rate": "0%"}, *TARIFFS["vat"][1:]]}, None),
        (charge(name="System Loss Charge", per_kwh="0.7"), "have it twice (at stake: ₱420,000.00)"),
        (charge(name="Transmission refund", per_kwh="-0.1"), None),
        (charge(vat="21%"), "more than 20% is unlikely"),
        ({"typical_bills": [{"class": "home", "kwh": 100}]}, "did you mean homes?"),
        ({"typical_bills": [{"class": "homes", "kwh": 20_000}]}, "too large for one customer"),
        ({"typical_bills": [{"class": "homes", "kwh": 101, "senior_discount": "5%"}]}, "for smaller households"),
        ({"typical_bills": [{"class": "homes", "kwh": 100, "senior_discount": "50%"}]}, "a household's is 5%"),
        (charge(vat="1.2%"), "most charges bear 12%"),
        (charge(**{"class": "hones"}), "did you mean homes?"),
        ({"typical_bills": [{"class": "shops", "kwh": 1000}]}, "add `kw`"),
        ({"typical_bills": [{"class": "shops", "kwh": 100_000, "kw": 10}]}, "does not fit a demand of 10 kW"),
    ],
)
def test_the_tariffs(changes, said):
    found = warnings(full(), full(), tariffs=TARIFFS | changes)
    assert [said in str(each) for each in found] == ([True] if said else [])


def test_the_fixed_charge_of_a_discount_is_that_of_the_tariffs():
    (found,) = warnings(full(lifeline=LIFELINE), tariffs=TARIFFS | charge_changed(2, per_month=50))
    assert "is 5.00, but the tariffs charge 50.00 a month for metering" in found.cause


def test_a_discount_does_not_pass_over_charges_whose_names_are_unknown():
    unnamed = {"charges": [TARIFFS["charges"][0] | {"name": "DSM", "class": "all"}]}
    (found,) = warnings(full(), tariffs=TARIFFS | unnamed)
    assert "add `kind: distribution`" in found.remedy


def test_a_discounted_rate_is_questioned_once_and_only_if_it_was_typed():
    def months(before, now):
        def month(number, **rate):
            rows = [without(BRACKET, "rate") | rate | {"name": name} for name in ("first", "second")]
            return full(5_000_000 + number, lifeline=LIFELINE | {"brackets": rows})

        refund = {"approved_adjustments": [row("generation", rate=-4, prior_period=False)]}
        return month(0, rate=8.6), month(1, **before) | refund, month(2, **now) | refund

    def about_rates(*given, **options):
        return [each for each in warnings(*given, **options) if "`rate`" in each.cause]

    assert about_rates(*months({}, {}), tariffs=TARIFFS) == []
    assert len(about_rates(*months({"rate": 8.6}, {"rate": 4.6}))) == 1


def test_a_charge_far_from_that_of_another_class_is_questioned():
    found = warnings(full(), tariffs=TARIFFS | charge(name="Universal charge", per_kwh="1.9"))
    assert "for homes is 1.9, but another class pays 0.25" in found[0].cause


def test_a_typed_discounted_rate_is_held_against_the_tariffs():
    (found,) = warnings(full(), full(5_000_001, lifeline=LIFELINE), tariffs=TARIFFS, code="discounted-rate")
    assert "is 10, but the charges of homes add up to 8.6" in found.cause  # 5 + 0.9 + 0.6667 + 1.2 + 0.5 + 0.3333


def test_a_household_class_that_no_month_has_is_named():
    (found,) = warnings(full(lifeline=LIFELINE), tariffs=without(TARIFFS, "household_class"))
    assert "no class is called residential, so the lifeline and senior rows are not compared" in found.cause


def test_a_standing_warning_about_the_tariffs_hides_none_about_a_real_bill():
    month = full(sample_bills=[{"class": "homes", "kwh": 123, "total": 1300}])
    found = warnings(full(), month, tariffs=TARIFFS | charge_changed(3, per_kw=2000))
    assert [each.code for each in found] == ["tariff-unlikely", "sample-bill-differs"]


@pytest.mark.parametrize(
    ("month", "tariffs", "said"),
    [
        (full(sample_bills=[{"class": "homes", "kwh": 1, "total": 9}]), TARIFFS, "could not be compared"),
        (full(), without(TARIFFS, "vat"), "leave out VAT on generation, VAT on transmission and VAT on system loss"),
        (full(), TARIFFS | {"charges": []}, "leave out its own charges"),
        (simple(), TARIFFS, "leave out a transmission charge and a system loss charge"),
    ],
)
def test_what_a_bill_leaves_out_is_said(month, tariffs, said):
    (found,) = notices(month, tariffs=tariffs)
    assert said in found
