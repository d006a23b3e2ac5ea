"""The FIT account, back-dated rates and memos. tests/fit_account.py describes the plant."""

import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from calc.fit_soa.ageing import age_of
from calc.fit_soa.carrying import given_in_packet
from calc.fit_soa.history import account_of, rate_adjustments, standing
from calc.fit_soa.inputs import Statement
from calc.fit_soa.rows import FitMemo, FitStatement
from talaan.publishing.fit_soa.table import ACCOUNT_TABLE
from tests.fit_account import BACK_DATED, account, facilities, month, paid, statement, workspace
from tests.support import calculated


def sound(files, as_of=None):
    results = calculated(files, as_of)
    assert not [str(each) for each in results.run.problems.errors]
    return results


def figures(results, name):
    return [getattr(row.working.figures, name) for row in results.ledger.open(FitStatement)]


def balances(results):
    rows = ACCOUNT_TABLE.typed_rows(results)
    return {row["period"]: (row["billed"], row["interest"], row["paid"], row["outstanding"]) for row in rows}


def errors(files):
    return {each.code for each in calculated(files).run.problems.errors}


def test_a_part_payment_leaves_the_rest_in_part_a_with_interest():
    results = sound(workspace(3, account(paid("03-05", 1, 5_635_000), paid("04-05", 2, 6_600_000))))
    assert figures(results, "part_a") == [0, 365_000 + 500, 365_000 + 3600]  # 5 and 36 days late
    assert [row["days_overdue"] for row in ACCOUNT_TABLE.typed_rows(results)] == [36, 0, 0]


def test_a_payment_settles_the_bill_then_the_interest_and_the_rest_is_a_credit():
    payments = paid("03-05", 1, 5_635_000), paid("03-15", 1, 365_400), paid("06-01", 1, 700)
    files = workspace(1, account(*payments))
    assert balances(sound(files, date(2025, 5, 31)))["2025-01"] == (6_000_000, 1000, 6_000_400, 600)
    assert balances(sound(files))["2025-01"] == (6_000_000, 1000, 6_001_100, -100)


def test_a_bill_that_falls_due_on_the_statement_s_date_is_not_yet_in_part_a():
    files = workspace(1, statement(2, issued_on="2025-03-05"), account(interest=None, tbill_rates=None))
    assert figures(sound(files), "part_a") == [0, 0]


def test_a_negative_payment_takes_back_the_latest_one():
    files = workspace(1, account(paid("03-05", 1, 6_000_000), paid("03-15", 1, -365_000)))
    assert balances(sound(files))["2025-01"] == (6_000_000, 1000, 5_635_000, 366_000)


def balance(files, as_of=None):
    results = sound(files, as_of)
    return standing(results.run, account_of(results.inputs, results.run))["HYDRO"][0]


def test_each_part_that_is_late_is_one_line_however_small():
    payments = (
        paid("03-06", 1, "0.50"), paid("03-07", 1, 1), paid("03-08", 1, "-0.75"),
        paid("03-09", 1, 70), paid("03-10", 1, -70), paid("03-11", 1, 5_999_999),
    )  # fmt: skip
    lines = balance(workspace(1, account(*payments))).lines
    assert [(str(line.amount_php), line.days) for line in lines] == [
        ("0.50", 1), ("0.25", 2), ("5999999.00", 6), ("0.25", 6)
    ]  # fmt: skip
    settled = balance(workspace(1, account(paid("03-06", 1, 6_000_000), paid("03-07", 1, 5))))
    assert [line.amount_php for line in settled.lines] == [6_000_000]


@pytest.mark.parametrize(
    ("days", "age"),
    [
        (0, "Not yet due"), (1, "1 to 30 days"), (30, "1 to 30 days"), (31, "31 to 60 days"), (90, "61 to 90 days"),
        (91, "Over 90 days"),
    ],
)  # fmt: skip
def test_a_balance_s_age_runs_from_its_payment_date(days, age):
    files = workspace(1, account(paid("03-01", 1, "5999999.50")))
    assert age_of(balance(files, date(2025, 3, 5) + timedelta(days))) == age


def test_a_balance_that_is_settled_or_has_no_payment_date_has_no_age():
    assert age_of(balance(workspace(1, account(paid("03-05", 1, 6_000_000))))) == "Settled or in credit"
    undated = account(paid("03-05", 1, 5), payment_dates=[{"period": "2025-02", "date": "2025-04-05"}])
    assert age_of(balance(workspace(1, undated))) == "No Payment Date"


def test_a_late_replacement_does_not_carry_the_bill_that_it_replaces():
    files = workspace(1, statement(1, "r2", replaces="Returned", issued_on="2025-03-20"), account())
    assert figures(sound(files), "part_a") == [0, 0]


def test_a_packet_s_own_account_gives_its_part_a_and_its_carried_lines():
    opening = [{"facility": "HYDRO", "period": "2025-01", "amount": 365_000}]
    carried = [
        {"facility": "HYDRO", "period": period, "kind": "memo", "name": "Memo", "amount": amount}
        for period, amount in (("2025-02", 456), ("2025-03", 7))
    ]
    results = sound(workspace(0, statement(2), account(opening=opening, carried=carried)))
    [sent] = results.inputs.all(Statement)
    given = given_in_packet(account_of(results.inputs, results.run), replace(sent, facility="hydro"), Decimal(6))
    assert [each.outstanding_php for each in given.account] == figures(results, "part_a") == [365_500]
    assert [each.amount_php for each in given.carried] == figures(results, "part_c") == [456]


def test_an_opening_bill_is_in_the_first_statement_s_part_a():
    dates = [{"period": "2024-11", "date": "2025-01-31"}]
    opening = [{"facility": "HYDRO", "period": "2024-11", "amount": 365_000}]
    assert figures(sound(workspace(1, account(payment_dates=dates, opening=opening))), "part_a") == [366_000]


def test_statements_from_before_the_account_starts_stay_as_they_were():
    files = workspace(3, account(paid("03-05", 1, 5_635_000), paid("04-05", 2, 6_600_000), starts_on="2025-04-01"))
    assert figures(sound(files), "part_a") == [0, 0, 368_600]


def test_lateness_needs_the_terms_and_a_rate():
    assert errors(workspace(2, account(interest=None))) == {"fit-interest-terms-missing"}
    assert errors(workspace(2, account(tbill_rates=[{"from": "2025-03-06", "rate": "7%"}]))) == {
        "fit-tbill-rate-missing"
    }


def by_hand(period):
    row = {"period": period, "amount": 365_000, "due_on": "2025-03-05", "tbill_rate": "7%"}
    return statement(2, overdue=[row], interest={"spread": "3%", "day_count": 365})


def test_a_period_is_kept_by_the_account_or_by_hand_and_never_both():
    assert errors(workspace(2, by_hand("2025-01"), account(paid("03-05", 1, 5_635_000)))) == {"fit-kept-both-ways"}
    assert (
        figures(sound(workspace(2, by_hand("2024-12"), account(paid("03-05", 1, 5_635_000)))), "part_a")[1] == 731_000
    )
    unsaid = sound(workspace(2, by_hand("2025-01"), account()))
    said = sound(workspace(2, by_hand("2025-01"), account(kept_by_hand=["HYDRO"])))
    assert figures(unsaid, "part_a") == figures(said, "part_a") == [0, 365_500]
    assert [each.code for each in unsaid.run.problems.warnings] == ["fit-kept-by-hand"]
    assert not said.run.problems.warnings
    assert not balances(said)


def test_a_back_dated_rate_leaves_issued_statements_and_bills_equal_instalments():
    results = sound(workspace(7, facilities(BACK_DATED)))
    assert figures(results, "fit_rate") == [6, 6, 6, *[Decimal("6.5")] * 4]
    third = Decimal("383333.33")  # of 0.5 x (1,100,000 + 1,200,000)
    assert figures(results, "part_c") == [0, 0, 0, third, third, Decimal("383333.34"), 0]


def test_an_instalment_whose_month_has_no_statement_goes_into_the_next():
    results = sound(workspace(3, statement(5), statement(6), facilities(BACK_DATED)))
    assert figures(results, "part_c")[3:] == [Decimal("766666.66"), Decimal("383333.34")]
    assert [entry.name for row in results.ledger.open(FitStatement) for entry in row.working.part_c] == [
        "FIT rate adjustment from February 2025, instalment 2 of 3, with any difference on earlier instalments",
        "FIT rate adjustment from February 2025, instalment 3 of 3",
    ]


def test_a_statement_dated_on_the_day_of_approval_has_the_new_rate_and_the_first_instalment():
    rate = BACK_DATED | {"approved_on": "2025-04-10", "first_instalment": "2025-03", "instalments": 1}
    results = sound(workspace(3, facilities(rate)))
    assert (figures(results, "fit_rate")[2], figures(results, "part_c")) == (Decimal("6.5"), [0, 0, 550_000])
    [adjustment] = rate_adjustments(results.run, "HYDRO", results.as_of)
    assert [line.old.period for line in adjustment.lines] == ["2025-02"]


def test_a_replacement_of_the_latest_statement_bills_its_instalment_afresh():
    results = sound(
        workspace(4, statement(4, "r2", replaces="Returned", issued_on="2025-05-20"), facilities(BACK_DATED))
    )
    assert figures(results, "part_c")[3:] == [Decimal("383333.33")] * 2


def test_a_second_adjustment_bills_only_what_the_first_did_not():
    again = {"from": "2025-02", "rate": 7, "approved_on": "2025-07-20", "first_instalment": "2025-07"}
    results = sound(workspace(7, facilities(BACK_DATED, again)))
    assert figures(results, "part_c")[-1] == (1_100_000 + 1_200_000 + 1_300_000 + 1_400_000 + 1_500_000) / 2
    keys = [each.key for each in rate_adjustments(results.run, "HYDRO", results.as_of)]
    assert keys == ["2025-02/1", "2025-02/2"]  # closed statements name their instalments by these


def test_a_revised_bill_gives_a_memo_that_the_next_statement_carries_once():
    memos = [
        statement(1, "memo", 1_000_076, revises="Revised", issued_on="2025-03-20"),
        statement(1, "memo2", 1_000_050, revises="Revised again", issued_on="2025-04-20"),
    ]
    results = sound(workspace(5, *memos, statement(3, "r2", replaces="Returned", issued_on="2025-04-25")))
    assert [(memo.title, memo.amount_php) for memo in results.ledger.open(FitMemo)] == [
        ("Debit memo 1 for January 2025", 456),
        ("Credit memo 2 for January 2025", -156),
    ]
    assert figures(results, "part_c") == [0, 0, 456, 456, -156, 0]  # March is there twice
    assert figures(results, "part_b")[0] == 6_000_000


def test_a_memo_needs_a_statement_to_revise():
    assert errors(workspace(1, statement(2, revises="Revised"))) == {"fit-nothing-to-revise"}


def test_a_replacement_keeps_the_payments_made():
    replacement = statement(1, "r2", 1_000_076, replaces="Returned", issued_on="2025-03-05")
    results = sound(workspace(1, replacement, account(paid("03-01", 1, 6_000_000))))
    assert balances(results)["2025-01"] == (6_000_456, 0, 6_000_000, 456)


@pytest.mark.parametrize("seed", range(10))
def test_however_a_period_is_corrected_its_latest_energy_is_billed_once_at_the_latest_rate(seed):
    chance, kwh, corrections = random.Random(seed), {number: 900_000 + 100_000 * number for number in range(1, 9)}, []
    for day in sorted(chance.sample(range(170), 6)):
        on = date(2025, 3, 11) + timedelta(day)
        number = chance.randint(1, on.month - 2)
        kwh[number] += chance.randint(-900, 900)
        reason = {chance.choice(["replaces", "revises"]): "Corrected"}
        corrections.append(statement(number, f"fix{day}", kwh[number], issued_on=on, **reason))
    results = sound(workspace(8, facilities(BACK_DATED), *corrections))
    in_force = {row.period: row.working.bill_php for row in results.ledger.open(FitStatement)}
    assert sum(in_force.values()) == sum(each * (6 if number == 1 else Decimal("6.5")) for number, each in kwh.items())


def centavos(amount):
    return Fraction(int(abs(amount) * 100 + Fraction(1, 2)), 100) * (1 if amount > 0 else -1)


def reckoned(bill, due_on, yearly, payments, day):
    """A separate calculation, which walks through the calendar. It gives the interest and what was paid."""
    left, interest, received, today = bill, 0, 0, date(2025, 1, 1)
    while today <= day:
        for amount in sorted(amount for on, amount in payments if on == today):
            settled = max(0, min(left, amount))
            interest += centavos(settled * yearly * max(0, (today - due_on).days) / 360)
            left, received = left - settled, received + amount
        today += timedelta(1)
    return interest + centavos(max(0, left) * yearly * max(0, (day - due_on).days) / 360), received


@pytest.mark.parametrize("seed", range(25))
def test_random_accounts_agree_with_a_separate_calculation(seed):
    chance, numbers, as_of = random.Random(seed), range(1, 9), date(2025, 12, 31)
    kwh = {each: chance.randint(500_000, 3_000_000) for each in numbers}
    recovery = {each: Fraction(chance.randint(35_000, 64_000), 10_000) for each in numbers}  # some bills are negative
    dated = {each: date(2025, each + 1, chance.randint(3, 15)) for each in numbers}
    due = {each: date(2025, each + 2, chance.randint(3, 15)) for each in numbers}
    tbills = {
        date(2025, 1, 1) + timedelta(day): chance.randint(3000, 7000) for day in (0, *chance.sample(range(300), 9))
    }
    start, first, count = chance.randint(1, 3), chance.randint(5, 7), chance.randint(1, 7)
    approved_on, new_rate = (
        dated[first] - timedelta(chance.randint(0, 40)),
        Fraction(chance.randint(56_000, 69_000), 10_000),
    )
    rate = {each: new_rate if each >= start and dated[each] >= approved_on else 6 for each in numbers}
    arrears = sum(
        centavos(kwh[each] * new_rate) - centavos(kwh[each] * rate[each]) for each in numbers if each >= start
    )
    parts = [centavos(arrears / count)] * (count - 1)
    instalments = dict(enumerate([*parts, arrears - sum(parts)], first))
    bills = {
        each: centavos(kwh[each] * rate[each]) - centavos(kwh[each] * recovery[each]) + instalments.get(each, 0)
        for each in numbers
    }
    payments = {
        each: [
            (
                due[each] + timedelta(chance.choice([-2, 0, 1, 30, 55])),
                centavos(abs(bills[each]) * chance.randint(1, 70) / 100),
            )
            for _ in range(chance.randint(0, 3))
        ]
        for each in numbers
    }

    def row(each, day):
        yearly = Fraction(tbills[max(on for on in tbills if on <= due[each])], 100_000) + Fraction(25, 1000)
        interest, received = reckoned(bills[each], due[each], yearly, payments[each], day)
        return bills[each], interest, received, bills[each] + interest - received

    def text(value):
        return f"{Decimal(value.numerator) / value.denominator:f}"

    back_dated = {"from": str(month(start)), "rate": text(new_rate), "approved_on": approved_on}
    files = workspace(
        0,
        *(
            statement(
                each,
                kwh=kwh[each],
                issued_on=dated[each],
                acrr_paid_to="developer",
                host_du_report={"energy_kwh": kwh[each], "cost_recovery_rate": text(recovery[each])},
            )
            for each in numbers
        ),
        facilities(back_dated | {"first_instalment": str(month(first)), "instalments": count}),
        account(
            *(paid(f"{on:%m-%d}", each, text(amount)) for each in numbers for on, amount in payments[each]),
            payment_dates=[{"period": str(month(each)), "date": due[each]} for each in numbers],
            tbill_rates=[{"from": on, "rate": f"{Decimal(value) / 1000}%"} for on, value in tbills.items()],
            interest={"spread": "2.5%", "day_count": 360},
        ),
    )
    results = sound(files, as_of)
    assert balances(results) == {month(each): row(each, as_of) for each in numbers}
    assert figures(results, "part_a") == [
        sum(row(earlier, dated[each])[3] for earlier in range(1, each) if due[earlier] < dated[each])
        for each in numbers
    ]
