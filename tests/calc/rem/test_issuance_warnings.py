"""Figures of issuance.yaml, quarterly.yaml and fit_allocation.yaml that are probably wrong."""

from datetime import timedelta

import pytest

from calc.periods import Period
from talaan.operations.loading import calculate_workspace
from tests.calc.rem.doubts import codes, warnings
from tests.calc.rem.market import Market, adjustment, contract, fit_all, loads, reading, restated
from tests.closings import close_figures
from tests.support import calculated, write


def months(*quantities, **plant):
    market = Market().plant("P", **plant)
    for month, mwh in enumerate(quantities, 1):
        market.issuance(f"2025-{month:02}", reading("P", mwh))
    return market


def only(market):
    (doubt,) = warnings(market.run())
    return doubt


def hours(*quantities):
    """January's 744 hours: the quantities given, over and over."""
    opens_at = Period("2025-01").opens_at
    stamps = (opens_at + timedelta(hours=hour + 1) for hour in range(744))
    return [reading("P", quantities[n % len(quantities)], time=f"{at:%Y-%m-%d %H:%M}") for n, at in enumerate(stamps)]


def test_a_month_beyond_capacity_times_hours_is_impossible():
    doubt = only(months(5_000_500, registered_mw=20))
    assert (doubt.code, doubt.impossible) == ("over-capacity", True)
    assert "at most 14,880 MWh" in doubt.cause
    assert "kWh" in doubt.remedy
    assert codes(months(14_880, registered_mw=20).run()) == []
    assert codes(months(14_881, registered_mw=20).run()) == ["over-capacity"]


@pytest.mark.parametrize(
    ("quantities", "period"),
    [((50_000, 5100, 4900), "2025-01"), ((5000, 510, 4900), "2025-02"), ((5000, 51_000), "2025-02")],
)
def test_a_factor_of_ten_is_one_warning_on_the_month_that_is_wrong(quantities, period):
    doubt = only(months(*quantities))
    assert (doubt.code, doubt.file, doubt.impossible) == ("energy-out-of-line", f"inputs/{period}/issuance.yaml", False)


def test_a_season_is_no_slip_unless_the_workspace_says_so():
    market = months(6000, 5000, 2400, 1900, 2600, 5500)
    assert codes(market.run()) == []
    assert "energy-out-of-line" in codes(
        market.file("parameters", warnings={"issuance": {"out_of_line_factor": "1.5"}}).run()
    )


def test_a_reading_of_zero_is_questioned_once_for_each_shutdown():
    doubt = only(months(5000, 0, 0, 5100))
    assert (doubt.code, doubt.file, doubt.stake.amount) == ("plant-stopped", "inputs/2025-02/issuance.yaml", 5000)
    assert codes(months("0.4", 0).run()) == []


def test_a_month_dated_a_year_late_is_one_error_that_points_to_its_date():
    market = months(5000, 5100, 4900).file("site", as_of="2025-04-25").file("2025-02/issuance", issued_on="2026-03-20")
    problems = calculated(market.inputs()).run.problems
    assert [each.code for each in (*problems.errors, *problems.warnings)] == ["issuance-skipped"]
    assert "`issued_on`" in problems.errors[0].remedy


def test_a_wrong_capacity_is_one_warning_on_the_plant():
    for registered_mw, impossible in ((2, True), (200, False)):
        doubt = only(months(5000, 5100, 4900, registered_mw=registered_mw))
        assert (doubt.code, doubt.file, doubt.impossible) == (
            "capacity-disagrees",
            "inputs/facilities.yaml",
            impossible,
        )


def test_a_first_month_is_held_against_its_capacity_or_its_peers():
    assert "20 MW of its technology gives about 4,464 MWh" in only(months(450, registered_mw=20)).cause
    market = Market().plant("A").plant("B").plant("C").plant("P")
    market.issuance("2025-01", reading("A", 300), reading("B", 500), reading("C", 900), reading("P", 400_000))
    assert "plants like it give about 500 MWh" in only(market).cause


def test_a_whole_column_in_kwh_is_one_warning():
    market = Market()
    for name in "ABCD":
        market.plant(name, registered_mw=10)
    doubt = only(market.issuance("2025-01", *(reading(name, 2_000_000 + n) for n, name in enumerate("ABCD"))))
    assert (doubt.impossible, "3 more are like it, of B, C and D" in doubt.cause) == (True, True)


def test_an_hour_beyond_capacity_and_a_running_register_are_impossible():
    spike = hours(4, 6)
    spike[100]["mwh"] = 60
    assert codes(Market().plant("P", registered_mw=10).issuance("2025-01", *hours(4, 11)).run()) == []
    doubt = only(Market().plant("P", registered_mw=10).issuance("2025-01", *spike))
    assert (doubt.code, doubt.impossible, doubt.stake.amount) == ("interval-over-capacity", True, 50)
    assert not only(Market().plant("P").issuance("2025-01", *spike)).impossible
    doubt = only(Market().plant("P").issuance("2025-01", *hours(*range(744))))
    assert (doubt.code, doubt.impossible) == ("running-total", True)


def test_a_copied_month():
    assert only(months("5000.5", "5000.5")).code == "month-copied"
    market = Market().plant("P").plant("Q").issuance("2025-01", reading("P", 50), reading("Q", 70))
    assert codes(market.issuance("2025-02", reading("P", 50), reading("Q", 71)).run()) == []
    assert only(market.issuance("2025-02", reading("P", 50), reading("Q", 70))).code == "month-copied"


def contracted(*rows):
    market = Market().plant("P").issuance("2025-01", reading("P", 1000), contracts=[contract("P", "DU1", 300)])
    return market.issuance("2025-02", reading("P", 1100), contracts=list(rows))


def test_a_contract_that_is_missing_out_of_line_or_far_above_the_meter():
    assert (only(contracted()).code, only(contracted()).stake.amount) == ("contract-missing", 300)
    assert codes(contracted(contract("P", "DU1", 0)).run()) == []
    assert only(contracted(contract("P", "DU1", 30))).code == "energy-out-of-line"
    first = Market().plant("P").issuance("2025-01", reading("P", 1000), contracts=[contract("P", "DU2", 4000)])
    assert only(first).code == "contracts-above-meter"
    assert only(contracted(contract("P", "DU1", 310), contract("P", "DU2", 40))).file == "inputs/2025-01/issuance.yaml"
    assert (
        only(contracted(contract("P", "DU1", 310)).file("2025-02/issuance", metered=[reading("P", 0)])).code
        == "plant-stopped"
    )


def test_a_restatement_without_its_contracts_names_them_unless_it_says_that_they_are_unchanged():
    market, again = (
        contracted(contract("P", "DU1", 310)),
        restated("2025-01", "2025-03-01", metered=[reading("P", 900)]),
    )
    assert "without its contracts with DU1 (300 MWh)" in only(market.file("2025-02/issuance", restated=[again])).cause
    books = market.file("2025-02/issuance", restated=[again | {"contracts_unchanged": "yes"}]).run()
    assert (codes(books), books.recs("2025-02")) == ([], {"DU1": 310, "GEN1": 790 - 100})
    again |= {"contracts_unchanged": "yes", "contracts": [contract("P", "DU2", 50)]}
    assert market.file("2025-02/issuance", restated=[again]).run().recs("2025-02") == {
        "DU1": 310,
        "DU2": 50,
        "GEN1": 640,
    }


def test_hourly_contracts_must_be_given_again():
    rows = hours(4, 6)
    market = Market().plant("P", registered_mw=10, eligible_mw=5)
    market.issuance("2025-01", *rows, contracts=[row | {"buyer": "DU1"} for row in rows])
    again = restated("2025-01", "2025-03-01", metered=rows, contracts_unchanged="yes")
    assert "name the same contract files again" in market.issuance("2025-02", reading("P", 0), restated=[again]).error()


def test_a_correction_that_is_large_repeated_or_changes_nothing():
    market = months(1000, 1100, 900).file("2025-02/issuance", adjustments=[adjustment("P", "GEN1", "wesm_pool", 20)])
    assert codes(market.run()) == []
    for mwh, code in ((20, "adjustment-repeated"), (-200, "adjustment-unusual")):
        assert (
            only(market.file("2025-03/issuance", adjustments=[adjustment("P", "GEN1", "wesm_pool", mwh)])).code == code
        )
    again = restated("2025-01", "2025-03-01", metered=[reading("P", 1000)])
    assert only(months(1000, 1100).file("2025-02/issuance", restated=[again])).code == "restatement-changes-nothing"


def test_dates_that_cannot_be_right():
    assert only(months(1000).file("2025-01/issuance", issued_on="2026-02-20")).code == "issue-date-unlikely"
    again = restated("2025-01", "2024-03-01", metered=[reading("P", 990)])
    assert only(months(1000, 1100).file("2025-02/issuance", restated=[again])).impossible
    quarter = [reading("P", 5 + month, period=f"2025-0{month}") for month in (1, 2, 3)]
    market = Market().plant("P", kind="own_use", host="DU1")
    market.quarterly("2025-03", *quarter, applications=[{"facility": "P", "applied_on": "2025-01-03"}])
    assert only(market).code == "dated-before-period-end"


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        ({"vintage": None}, ["vintage-missing"]),
        ({"vintage": 1979}, ["vintage-too-early"]),
        ({"vintage": 1979, "registered_mw": 10, "eligible_mw": 2}, []),
        ({"vintage": 2009}, []),
        ({"vintage": 2026}, ["vintage-too-late"]),
    ],
)
def test_a_plant_s_vintage_is_questioned_once(plant, expected):
    assert codes(months(2000, 2100, **plant).run()) == expected


def test_energy_that_newly_earns_nothing_is_questioned_in_its_first_month_and_points_to_successions():
    market = contracted(contract("P", "DU1", 310)).status("DU1", "2025-02-01", "deregistered")
    assert ("`successions`" in only(market).remedy, only(market).file) == (True, "inputs/2025-01/issuance.yaml")


def pool(**february):
    market = Market().plant("FIT", fit="yes").status("DU3", "2024-01-01", "deregistered")
    market.fit("2025-01", 90, loads=loads(DU1=1000, DU2=2000), fit_all=fit_all(DU1=(1000, 800), DU2=(2000, 2000)))
    usual = {"loads": loads(DU1=1100, DU2=2100), "fit_all": fit_all(DU1=(1100, 1100), DU2=(2100, 2100))}
    return market.fit("2025-02", 96).file("2025-02/fit_allocation", **usual | february)


def paid(amount, period="2025-01"):
    return {"late_payments": [{"participant": "DU1", "period": period, "amount": amount}]}


@pytest.mark.parametrize(
    ("february", "expected"),
    [
        ({}, []),
        ({"loads": loads(DU2=2100), "fit_all": fit_all(DU2=(2100, 2100))}, ["load-missing"]),
        ({"loads": loads(DU1=11_000, DU2=2100)}, ["energy-out-of-line"]),
        ({"loads": loads(DU1=1000, DU2=2000)}, ["month-copied"]),
        ({"generation": []}, ["reading-missing"]),
        ({"generation": [], "loads": loads(DU1=1000, DU2=2000)}, ["month-copied", "reading-missing"]),
        ({"generation": [reading("FIT", -96)]}, ["negative-energy"]),
        ({"fit_all": fit_all(DU1=(1100, 1100), DU2=(21_000, 2100))}, ["fit-all-disagrees"]),
        ({"fit_all": fit_all(DU1=(1100, 110), DU2=(2100, 2100))}, ["remittance-unusual"]),
        ({"fit_all": fit_all(DU1=(1100, 1050, 500), DU2=(2100, 2100))}, ["remittance-unusual"]),
        ({"fit_all": fit_all(DU1=(1100, 1050, 5), DU2=(2100, 2100))}, ["remittance-unusual"]),
        (paid(200), []),
        (paid(120), []),
        (paid(20), ["late-payment-unusual"]),
        (paid(2000), ["late-payment-unusual"]),
        (paid(200, "2024-12"), ["late-payment-unusual"]),
        ({"restated": [restated("2025-01", "2025-04-20", generation=[reading("FIT", 900)])]}, ["energy-out-of-line"]),
    ],
)
def test_a_fit_allocation(february, expected):
    found = codes(pool(**february).run())
    assert sorted(set(found)) == expected
    assert len(found) == len(expected) or "restated" in february


def test_a_fit_restatement_can_give_only_the_rows_that_change():
    """DU1's share goes from 30 to 45 MWh, of which four fifths is paid. DU2's goes from 60 to 45."""
    again = restated("2025-01", "2025-04-20", loads=loads(DU1=2000), others_unchanged="yes")
    lines = pool(restated=[again]).run().fit("2025-02")
    assert {name: line.adjustment_mwh for name, line in lines.items()} == {"DU1": 12, "DU2": -15}


def test_closed_months_are_history_too(tmp_path):
    market = pool(loads=loads(DU1=11_000, DU2=2100)).plant("P")
    for month, mwh in enumerate((5000, 5100, 49_000), 1):
        market.issuance(f"2025-0{month}", reading("P", mwh), contracts=[contract("P", "DU1", 300)] * (month < 3))
    root = write(tmp_path / "market", market.inputs())

    def doubts():
        return [(each.id, str(each)) for each in calculate_workspace(root).run.problems.warnings]

    never_closed = doubts()
    close_figures(root, "2025-04-10")
    assert (doubts(), len(never_closed)) == (never_closed, 3)


def test_a_restated_reading_is_held_against_the_one_it_replaces_unless_that_was_the_slip():
    def restating(first_mwh, again_mwh):
        again = restated("2025-01", "2025-04-01", metered=[reading("P", again_mwh)])
        return months(first_mwh, 2900, 3100).file("2025-03/issuance", restated=[again])

    assert "was 1,000 MWh before it was restated" in only(restating(1000, 10_000)).cause
    assert only(restating(30_000, 3000)).file == "inputs/2025-01/issuance.yaml"
