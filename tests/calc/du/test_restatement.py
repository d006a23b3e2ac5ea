from decimal import Decimal

import pytest

from calc.du.named_figures import is_percent, named_figures
from tests.calc.du.utility import (
    BRACKET,
    HOMES,
    HOUSEHOLDS,
    LOSSES,
    SHOPS,
    entries,
    errors,
    figures,
    full,
    generation,
    rates,
    report,
    reports,
    row,
    simple,
    warnings,
)

BILLED = [
    row("generation", rate=5),
    row("transmission/homes", rate=0.9),
    row("transmission/shops", rate=400),
    row("system_loss", rate=0.6667),
]


def restated(month, **sections):
    return [{"month": month, "reason": "A late invoice", **sections}]


def test_the_difference_is_booked_in_the_month_that_carries_it():
    change = restated("2025-02", generation=generation(5_100_000))
    _, february, march = reports(full(), full(), full(restated=change))
    assert (entries(february)["generation"], rates(february)["generation"], rates(march)["generation"]) == (0, 5, 5)
    assert entries(march, "restated_php") == figures(
        generation=90_000, transmission__homes=0, transmission__shops=0, system_loss=10_000
    )
    assert entries(march, "allowable_php")["generation"] == 4_590_000
    assert entries(march, "allowable_php")["system_loss"] == 610_000
    assert march.restated[0].generation == (100_000, 0, 0)
    assert sorted(march.restated[0].allowable_before_php.values()) == [360_000, 540_000, 4_500_000]


@pytest.mark.parametrize("month", ["2025-11", "2025-12", "2026-01"])
@pytest.mark.parametrize(
    "sections",
    [
        {"generation": generation(5_123_456.78)},
        {"classes": [HOMES | {"sales_kwh": 610_001}, SHOPS | {"billing_kw": 911}]},
        {"losses": LOSSES | {"feeder": "7.3%"}},
        {"energy": {"input_kwh": 1_003_001, "contestable_kwh": 7000}, "transmission": {"cost": 987_654}},
    ],
)
def test_the_balances_end_as_if_the_month_had_been_right_at_first(month, sections):
    plain = {each: full(billed=BILLED) for each in ("2025-11", "2025-12", "2026-01", "2026-02")}
    right = plain | {month: plain[month] | sections}
    late = plain | {"2026-02": plain["2026-02"] | {"restated": restated(month, **sections)}}
    assert entries(report(*late.values(), first="2025-11")) == entries(report(*right.values(), first="2025-11"))


def test_a_second_restatement_starts_from_the_first():
    def month(**sections):
        return full(restated=restated("2025-12", **sections))

    changes = month(generation=generation(5_100_000)), month(billed=[row("generation", rate=5.2)])
    last = report(full(), full(), *changes, month(generation=generation(5_000_000)), first="2025-11")
    assert entries(last)["generation"] == -180_000
    second = report(full(), full(), *changes, first="2025-11")
    assert entries(second, "restated_php")["generation"] == -180_000
    assert entries(last)["system_loss"] == 4 * -30


def test_a_month_that_only_set_rates_is_booked_once_its_billing_is_given():
    found = report(full(), full(restated=restated("2025-12", billed=BILLED)), first="2025-12")
    assert entries(found, "allowable_php")["system_loss"] == 1_200_000
    assert entries(found)["system_loss"] == Decimal(-60)


def test_a_restatement_without_effect_is_questioned():
    change = restated("2025-01", generation=generation(5_100_000))
    assert "only set rates" in warnings(simple(), simple(restated=change))[0].cause


@pytest.mark.parametrize(
    ("sections", "said"),
    [
        ({"transmission": {"cost": 999_000}}, []),
        ({"generation": generation(5_100_000), "losses": LOSSES}, []),
        ({"energy": {"input_kwh": 899_999}}, ["sources-differ-from-input"]),
    ],
)
def test_a_restatement_is_checked_with_the_sections_that_it_leaves_alone(sections, said):
    doubtful = full(lifeline={"subsidising_kwh": 950_000, "brackets": [BRACKET]}, billed=[row("lifeline", rate=0.0055)])
    earlier, *found = warnings(full(), doubtful, full(restated=restated("2025-02", **sections)))[:-1]
    assert earlier.at.startswith("inputs/2025-02/")
    assert [each.code for each in found] == said


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (restated("2024-12", generation=generation()), "has no figures for 2024-12"),
        (restated("2025-02", generation=generation()), "2025-02 is not before 2025-02"),
        (restated("2025-01", energy={"input_kwh": 2_000_000, "contestable_kwh": 900_000}), "in 2025-01 as restated"),
    ],
)
def test_refused(change, said):
    (error,) = errors(simple(), simple(restated=change))
    assert said in error


SOURCES = [
    {"name": "Plant", "kwh": 700_000, "cost": 3_500_000, "discount": 20_000},
    {"name": "WESM", "kwh": 300_000, "cost": 1_500_000},
]
TWO_SUPPLIERS = full(generation={"sources": SOURCES, "pilferage": 1000})
MEMO = {"sources": [SOURCES[0] | {"cost": 3_300_000}]}


def test_one_supplier_is_restated_alone_when_the_others_are_unchanged():
    months = (
        TWO_SUPPLIERS,
        TWO_SUPPLIERS,
        TWO_SUPPLIERS | {"restated": restated("2025-02", generation=MEMO, others_unchanged=True)},
    )
    last = report(*months)
    assert entries(last, "restated_php")["generation"] == -180_000  # 200,000 less, on the 90% of input that was sold
    assert last.restated[0].changes == (("source", "Plant", "cost", 3_500_000, 3_300_000),)
    assert warnings(*months) == []


def test_a_restatement_that_drops_suppliers_names_them():
    (found,) = warnings(
        TWO_SUPPLIERS, TWO_SUPPLIERS, TWO_SUPPLIERS | {"restated": restated("2025-02", generation=MEMO)}
    )
    assert (found.code, found.stake.amount) == ("restatement-drops", 1_500_000)
    assert "the source WESM and `pilferage`" in found.cause


def test_the_amount_of_a_memo_given_as_the_cost_is_questioned():
    change = restated("2025-02", generation={"sources": [SOURCES[0] | {"cost": -200_000}]}, others_unchanged=True)
    (found,) = warnings(TWO_SUPPLIERS, TWO_SUPPLIERS, TWO_SUPPLIERS | {"restated": change})
    assert found.at.startswith("inputs/2025-03/")
    assert "is the sign wrong?" in found.remedy


@pytest.mark.parametrize(
    ("month", "revenues"), [("2025-02", [0, 0, 0]), ("2025-03", [1, 0, 0]), ("2025-04", [1, 1, 0])]
)
def test_a_restatement_is_in_the_band_only_while_its_month_is(month, revenues):
    months = [*[simple()] * 4, simple(restated=restated(month, generation=generation(5_100_000))), simple(), simple()]
    found = [each.monitor.band.revenue_php for each in reports(*months)[-3:]]
    assert found == [13_500_000 + 90_000 * counted for counted in revenues]


def test_what_a_restatement_drops_hides_no_other_slip_in_it():
    sources = [SOURCES[0], SOURCES[1] | {"cost": 15_000_000}]
    late = TWO_SUPPLIERS | {"restated": restated("2025-02", generation={"sources": sources})}
    found = warnings(TWO_SUPPLIERS, TWO_SUPPLIERS, late | {"reports_overdue": True})
    assert [each.code for each in found] == ["restatement-drops", "source-price"]


def test_a_large_change_in_revenue_is_questioned():
    change = restated("2025-02", billed=[row("generation", amount=45_000)])
    (found,) = warnings(simple(), simple(), simple(restated=change))
    assert "the revenue of generation for 2025-02 goes from 4,500,000 to 45,000" in found.cause


def test_keys_that_are_left_out_are_kept_when_the_others_are_unchanged():
    discounted = full(transmission={"cost": 1_000_000, "discount": 20_000})
    change = restated("2025-02", transmission={"cost": 1_010_000}, others_unchanged=True)
    (found,) = report(full(), discounted, full(restated=change)).restated
    assert found.changes == (("transmission", "", "cost", 1_000_000, 1_010_000),)


def test_each_row_of_households_has_a_name_of_its_own_and_only_shares_are_percentages():
    homes = [HOUSEHOLDS | {"lifeline_discount": "40%", "kwh": kwh} for kwh in (200, 300)]
    senior = {"subsidising_kwh": 899_000, "residential_discount": "5%", "residential": homes}
    found = named_figures(
        report(simple(senior=senior, lifeline={"subsidising_kwh": 899_000, "brackets": [BRACKET]})).filed
    )
    assert [path for path in found if is_percent(path)] == [
        ("senior", "", "residential_discount"),
        ("bracket", "low", "discount"),
        ("households", "40% lifeline", "lifeline_discount"),
        ("households", "40% lifeline (2)", "lifeline_discount"),
    ]
