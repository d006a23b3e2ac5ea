"""Each slip draws its own warning, and no other."""

from decimal import Decimal

import pytest

from calc.fit_soa.extremes import register_advance
from tests import soa
from tests.fit_account import BACK_DATED, account, facilities, paid, statement, workspace
from tests.support import calculated

METER, SETTLEMENT = f"{soa.FOLDER}/meter.csv", f"{soa.FOLDER}/settlement.csv"
SMALL = {"inputs/facilities.yaml": soa.facilities(wind="registered_mw: 2")}
REGISTER = "time,kwh_del\n" + "".join(f"{hour:%Y-%m-%d %H:%M},{1000 * n}\n" for n, hour in enumerate(soa.HOURS, 1))
IMPOSSIBLE = "!"


def warned(files):
    problems = calculated(files).run.problems
    assert not [str(each) for each in problems.errors]
    return [each.code + IMPOSSIBLE * each.impossible for each in dict.fromkeys(problems.warnings)]


def bill(**changes):
    return {"wesm_bill": soa.KEYS["wesm_bill"] | changes}


def one_hour(trade):
    return {SETTLEMENT: soa.settlement_csv().replace("02-10 12:00,1,3000", f"02-10 12:00,{trade}")}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"files": {METER: REGISTER}, "wesm_bill": None}, "fit-running-register!"),
        ({"files": SMALL, **bill(energy_mwh=744000)}, "fit-beyond-capacity!"),
        ({"files": SMALL | one_hour("10,3000")}, "fit-interval-too-large!"),
        (
            {"files": {METER: soa.meter_csv().replace(",1000", ",1000000", 1)}, "wesm_bill": None},
            "fit-interval-too-large",
        ),
        (bill(energy_mwh=743), "fit-meter-differs"),
        ({**bill(energy_mwh=74.4), "meter_prevails": "Certificate 1"}, "fit-meter-differs"),
        ({**bill(energy_mwh=1400), "meter_reading": None}, "fit-settlement-differs"),
        ({"files": one_hour("1,3000000")}, "fit-interval-price"),
        ({"files": one_hour("-1,3000")}, "fit-interval-price"),
        ({"files": {SETTLEMENT: soa.settlement_csv().replace(",3000", ",3")}}, "fit-price-unusual"),
        (bill(sales=22194000), "fit-sales-differ"),
        (bill(input_vat=1500), "fit-amount-unusual"),
        (bill(input_vat=None), "fit-input-tax-missing"),
        ({**bill(market_fee=90000), "market_fee_withheld": True}, "fit-amount-unusual"),
        ({"acrr_paid_to": "developer", "market_fee_withheld": True}, "fit-market-fee-not-deducted"),
        ({"trading_adjustments": [{"name": "Surplus", "amount": 1000000}]}, "fit-amount-unusual"),
        ({"other_adjustments": [{"name": "Purchases", "amount": -1200}]}, "fit-amount-repeated"),
        ({"fit_rate": 9}, "fit-rate-unusual"),
        ({"files": {"inputs/facilities.yaml": soa.facilities(rate=100)}}, "fit-rate-unusual"),
        ({"issued_on": "2025-02-24"}, "fit-statement-date!"),
        ({"issued_on": "2026-03-14"}, "fit-statement-date"),
        ({"claimed": {"part_c": 0, "total_due": 7440000}}, "fit-claim-differs"),
        (soa.OUTSIDE, "fit-market-differs"),
        ({"files": {"inputs/facilities.yaml": soa.facilities(wind="acrr_paid_to: developer")}}, "fit-regime-differs"),
        ({"files": {"inputs/facilities.yaml": soa.facilities().replace("yes", "no")}}, "fit-not-a-fit-plant"),
        ({"files": {f"{soa.FOLDER}/SOLAR.yaml": soa.statement()}}, "fit-rows-billed-twice"),
    ],
)
def test_a_plant_in_the_wesm(changes, code):
    assert warned(soa.workspace(**changes)) == [code]


def test_another_plant_s_export_as_an_attachment():
    attached = soa.OUTSIDE | {"meter_reading": None, "attachments": [{"kind": "other", "file": "meter.csv"}]}
    files = soa.workspace({f"{soa.FOLDER}/SOLAR.yaml": soa.statement(**attached)})
    assert "fit-attachment-of-another" in warned(files)


def overdue(number, *rows, spread="3%"):
    usual = {"period": "2025-01", "amount": 6_000_000, "due_on": "2025-03-05", "tbill_rate": "7%"}
    return statement(number, overdue=[usual | row for row in rows], interest={"spread": spread, "day_count": 365})


def refund(number, amount):
    return statement(number, other_adjustments=[{"name": f"Refund {number}", "amount": amount}])


LATE = {"paid_on": "2025-03-08"}
ON_TIME = [paid("03-05", 1, 6_000_000, reference="A1"), paid("04-05", 2, 6_600_000, reference="A2")]
MONTHLY = [{"from": f"2024-{number}-01", "rate": "7%"} for number in ("09", "10", "11", "12")]
DATES = [{"period": "2025-01", "date": "2025-03-05"}, {"period": "2025-02", "date": "2025-04-05"}]
DECEMBER = [{"period": "2024-12", "date": "2025-02-05"}, *DATES]


def opening(amount):
    return [{"facility": "HYDRO", "period": "2024-12", "amount": amount}]


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ([statement(3, kwh=12_000_000)], "fit-energy-unusual"),
        ([statement(3, kwh=1_100_000)], "fit-month-copied"),
        ([statement(3, host_du_report={"energy_kwh": 1_200_000, "cost_recovery_rate": 40})], "fit-price-unusual"),
        ([statement(3, acrr_paid_to="developer")], "fit-regime-differs"),
        ([statement(5)], "fit-statement-missing"),
        ([refund(1, 20_000), refund(2, 21_000)], "fit-line-left-out"),
        ([refund(2, 21_000), refund(3, -22_000)], "fit-amount-unusual"),
        ([statement(1, "memo", revises="Revised", issued_on="2025-03-20")], "fit-memo-empty"),
        ([overdue(3, {"period": "2025-03", "due_on": "2025-04-05"})], "fit-overdue-dates!"),
        ([overdue(3, {"due_on": "2024-03-05"})], "fit-overdue-dates!"),
        ([overdue(3, {"amount": 60_000_000})], "fit-overdue-amount!"),
        ([overdue(3, {"amount": 600_000})], "fit-overdue-amount"),
        ([overdue(2, {})], "fit-overdue-changed"),
        ([overdue(2, {}), overdue(3, {"tbill_rate": "6%"})], "fit-overdue-changed"),
        ([overdue(2, LATE), overdue(3, LATE)], "fit-interest-twice"),
        ([overdue(3, {"tbill_rate": "70%"})], "fit-interest-rate"),
        ([overdue(2, {}), overdue(3, {}, spread="2%")], "fit-interest-rate"),
        ([facilities({"from": "2025-03", "rate": 9})], "fit-rate-unusual"),
        ([facilities(BACK_DATED | {"instalments": 70})], "fit-instalments-unusual"),
        ([facilities({"from": "2025-02", "rate": 7, "approved_on": "2025-04-01"})], "fit-arrears-not-billed"),
        ([facilities(BACK_DATED | {"from": "2024-06", "approved_on": "2025-04-01"})], "fit-arrears-incomplete"),
        ([account(*ON_TIME, paid("04-08", 3, 100, reference="a 1"))], "fit-payment-repeated"),
        ([account(paid("03-05", 1, 2_000_000), paid("03-05", 1, 2_000_000))], "fit-payment-repeated"),
        ([account(*ON_TIME, paid("04-08", 0, 100_000))], "fit-payment-without-bill"),
        ([account(paid("03-05", 1, 60_000_000))], "fit-payment-above-bill"),
        ([account(paid("03-05", 1, 600_000))], "fit-payment-short"),
        ([account(paid("03-05", 1, -6_000_000))], "fit-payment-negative"),
        ([account(paid("01-05", 1, 6_000_000))], "fit-payment-dated!"),
        ([account(ON_TIME[1])], "fit-payment-missing"),
        ([account()], "fit-payment-missing"),
        ([account(*ON_TIME, payment_dates=[*DATES, {"period": "2025-03", "date": "2025-03-05"}])], "fit-payment-date!"),
        ([account(*ON_TIME, payment_dates=DATES[:1])], "fit-payment-date-missing"),
        ([account(*ON_TIME, tbill_rates=[{"from": "2025-01-01", "rate": "0.07%"}])], "fit-interest-rate"),
        ([account(ON_TIME[0], tbill_rates=MONTHLY)], "fit-tbill-rate-old"),
        ([account(*ON_TIME, opening=[{"facility": "HYDRO", "period": "2025-01", "amount": 5}])], "fit-opening-bill"),
        ([account(*ON_TIME, interest={"spread": "30%", "day_count": 365})], "fit-interest-rate"),
        ([account(*ON_TIME, tbill_rates=[*MONTHLY, {"from": "2025-01-01", "rate": "1%"}])], "fit-interest-rate"),
        (
            [account(*ON_TIME, paid("02-05", 0, 900), payment_dates=DECEMBER, opening=opening(60_000_000))],
            "fit-opening-bill",
        ),
        ([account(*ON_TIME, paid("12-05", 3, 7_200_000))], "fit-payment-dated"),
        ([overdue(3, {"paid_on": "2025-01-20"})], "fit-overdue-dates!"),
        ([overdue(3, {"due_on": "2026-03-05"})], "fit-overdue-dates"),
        ([overdue(3, {}, spread="30%")], "fit-interest-rate"),
        (
            [facilities(BACK_DATED | {"first_instalment": "2025-03", "approved_on": "2025-04-26"})],
            "fit-instalments-unusual",
        ),
        ([account(*ON_TIME), statement(2, kwh=110_000)], "fit-energy-unusual"),
    ],
)
def test_three_months_outside_the_wesm(more, code):
    assert warned(workspace(3, *more)) == [code]


@pytest.mark.parametrize(
    "more",
    [
        [account(*ON_TIME)],
        [account(paid("03-05", 1, 2_000_000), paid("03-25", 1, 4_000_500))],
        [overdue(2, {}), overdue(3, {"amount": 1_000_000, "paid_on": "2025-03-20"}, {"amount": 5_000_000})],
        [statement(3, kwh=400_000)],
        [account(*ON_TIME, paid("02-05", 0, 900), payment_dates=DECEMBER, opening=opening(5_000_000))],
    ],
)
def test_what_is_ordinary_draws_no_warning(more):
    assert not warned(workspace(3, *more))


def test_a_payment_for_a_plant_that_is_kept_by_hand_is_refused():
    files = workspace(1, account(ON_TIME[0], kept_by_hand=["HYDRO"]))
    assert [each.code for each in calculated(files).run.problems.errors] == ["fit-kept-both-ways"]


def test_a_statement_s_number_is_its_own():
    files = workspace(0, statement(1, number="A-1"), statement(2, number="a-1"), statement(3, number="A-3"))
    repeated = [each.file for each in calculated(files).run.problems if each.code == "fit-number-repeated"]
    assert repeated == ["inputs/2025-02/fit_soa/HYDRO.yaml"]


@pytest.mark.parametrize(
    ("readings", "advance"),
    [(range(100, 121), 20), (range(100, 120), 0), ([100, *range(100, 121), 120], 20), ([*range(100, 130), 128], 0)],
)
def test_a_running_register_never_falls_and_rises_at_least_twenty_times(readings, advance):
    assert register_advance(list(map(Decimal, readings))) == advance


def test_a_payment_for_an_unknown_plant_is_refused_at_its_line():
    [refused] = calculated(workspace(1, account(paid("03-05", 1, 5, facility="HYDOR")))).run.problems.errors
    assert (refused.file, refused.remedy) == ("inputs/fit_account.yaml", "did you mean HYDRO?")
