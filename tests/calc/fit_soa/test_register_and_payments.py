"""The register's entries, and the payment list. February falls due on 5 April, and 365,000 pesos earn 100 a day."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.fit_soa.account import Bill
from calc.fit_soa.history import account_of
from calc.fit_soa.review.payments import payment_list, pro_rata
from calc.fit_soa.review.rows import FitBillApproved
from calc.fit_soa.review.submission import Books
from calc.periods import Period
from calc.problems import NOWHERE
from tests.support import calculated
from tests.talaan.reviewing.desk import ACCOUNT, APPROVED, HEAD, RECEIVED, books, with_account

FEBRUARY, MARCH = Period("2025-02"), Period("2025-03")


def opened(files):
    results = calculated(files)
    assert not [str(each) for each in results.run.problems.errors]
    return Books(results.run, account_of(results.inputs, results.run), has_register=True)


def approved(plant, period, amount):
    return f"2025-04-01,{plant},{period},received,{amount}\n2025-04-02,{plant},{period},approved\n"


def listed(files, day, cash=None, passed=None):
    ours = opened(files)
    return payment_list(ours.run.roster, ours, date.fromisoformat(day), cash and Decimal(cash), passed)


@given(st.integers(0, 10**12), st.lists(st.integers(1, 10**11), min_size=1, max_size=90))
def test_shares_add_up_to_the_centavo_and_none_is_a_centavo_from_its_exact_part(cash, owed):
    shares = [share * 100 for share in pro_rata(Decimal(cash) / 100, [Decimal(each) / 100 for each in owed])]
    paid = min(cash, sum(owed))
    assert sum(shares) == paid
    for share, each in zip(shares, owed, strict=True):
        assert share == int(share) <= each
        assert abs(int(share) - Fraction(paid * each, sum(owed))) < 1


@pytest.mark.parametrize(
    ("entries", "code"),
    [
        (APPROVED, "register-out-of-order"),
        (RECEIVED + APPROVED.replace("03-20", "03-14") + RECEIVED, "register-out-of-order"),
        (RECEIVED + APPROVED + "2025-04-05,WIND,2025-02,paid,0\n", "register-amount-missing"),
        (RECEIVED + APPROVED * 2, "register-out-of-order"),
        (RECEIVED + APPROVED + APPROVED.replace("approved", "returned"), "register-out-of-order"),
        (RECEIVED + "2025-04-05,WIND,2025-02,paid,1000\n", "register-out-of-order"),
        (RECEIVED.replace("2025-03-14", "2024-03-14"), "register-out-of-order"),
        (RECEIVED + APPROVED + "2025-04-05,WIND,2025-02,paid\n", "register-amount-missing"),
        (RECEIVED.replace("1000", "") + APPROVED, "register-amount-missing"),
    ],
)
def test_entries_that_cannot_be(entries, code):
    assert [each.code for each in calculated(books(entries)).run.problems.errors] == [code]


@pytest.mark.parametrize(
    ("amount", "in_account", "code"),
    [(300, [("2025-04-01", 300)], "fit-payment-repeated"), (1000000, [], "fit-payment-above-bill")],
)
def test_a_payment_in_the_register_is_questioned_like_any_other(amount, in_account, code):
    files = with_account(f"{RECEIVED}{APPROVED}2025-04-01,WIND,2025-02,paid,{amount}\n", *in_account)
    assert [each.code for each in calculated(files).run.problems.warnings] == [code]


def test_the_spare_centavo_goes_to_the_largest_fraction():
    assert pro_rata(Decimal(1), [Decimal(3), Decimal(6)]) == [Decimal("0.33"), Decimal("0.67")]


def test_an_approved_bill_keeps_the_figures_that_a_back_dated_rate_reprices():
    head = "date,facility,period,event,amount,issued_on,generation_kwh,fit_rate,fit_revenue\n"
    ours = opened(books("2025-03-14,WIND,2025-02,received,900,2025-03-12,100,10,1000\n" + APPROVED, head))
    [row] = ours.run.ledger.open(FitBillApproved)
    assert (row.issued_on, row.generation_kwh, row.fit_rate, row.fit_revenue_php) == (date(2025, 3, 12), 100, 10, 1000)


def test_one_voucher_pays_several_plants_and_periods():
    entries = approved("WIND", FEBRUARY, 500) + approved("WIND", MARCH, 500) + approved("SOLAR", MARCH, 500)
    for paid in ("WIND,2025-02", "WIND,2025-03", "SOLAR,2025-03"):
        entries += f"2025-04-05,{paid},paid,500,DV-1\n"
    assert not calculated(books(entries, HEAD.replace("verdict", "reference"))).run.problems.warnings


def test_a_statement_s_row_has_its_decision_and_its_period_s_payments():
    entries = (
        "2025-03-14,WIND,2025-02,received,900,S1\n2025-03-15,WIND,2025-02,received,950,S2\n"
        "2025-03-16,WIND,2025-02,returned,,S1\n2025-03-20,WIND,2025-02,approved,1000\n"
        "2025-04-05,WIND,2025-02,paid,300\n2025-04-05,SOLAR,2025-02,paid,7\n"
    )
    files = with_account("", ("2025-03-18", 50), ("2025-04-06", 200))
    ours = opened(files | {"inputs/fit_register.csv": HEAD.replace("verdict", "statement") + entries})
    assert [
        (row.statement, row.returned_on, row.bill_php, row.paid_on, row.paid_php) for row in ours.statements(FEBRUARY)
    ] == [("S1", date(2025, 3, 16), 900, None, None), ("S2", None, 1000, date(2025, 4, 6), 550)]


@pytest.mark.parametrize(
    ("later", "waiting"),
    [
        ("", ["S1"]),
        ("2025-03-15,WIND,2025-02,received,5,S2\n", ["S2"]),
        ("2025-03-15,WIND,2025-03,received,5,S2\n", ["S1", "S2"]),
        ("2025-03-15,WIND,2025-02,returned\n", []),
        ("2025-03-15,WIND,2025-02,received,5,S2\n2025-03-16,WIND,2025-02,returned,,S1\n", ["S2"]),
    ],
)
def test_only_the_latest_statement_of_a_period_waits_for_a_decision(later, waiting):
    files = books("2025-03-14,WIND,2025-02,received,5,S1\n" + later, HEAD.replace("verdict", "statement"))
    assert [row.statement for row in calculated(files).state.register.undecided] == waiting


def test_short_cash_is_shared_by_all_that_is_owed_and_pays_the_oldest_period_first():
    entries = approved("WIND", FEBRUARY, 365000) + approved("WIND", MARCH, 32000) + approved("SOLAR", MARCH, 100000)
    payments = listed(books(entries + approved("HYDRO", MARCH, "-0.50")), "2025-05-05", 475000)
    assert [
        (each.facility, each.current_php, each.arrears_php, each.interest_php, each.pay_php, each.left_php)
        for each in payments.payees
    ] == [("WIND", 32000, 365000, 3000, 380000, 20000), ("SOLAR", 100000, 0, 0, 95000, 5000)]  # 95% of each
    assert [each.pay_php for each in payments.payees[0].periods] == [368000, 12000]
    assert [each.due_php for each in payments.in_credit] == [Decimal("-0.50")]
    assert (payments.total("due_php"), payments.cash_left_php, payments.without_interest) == (500000, 0, [])


def test_a_plant_s_credit_comes_off_its_own_bills():
    entries = approved("WIND", FEBRUARY, -300) + approved("WIND", MARCH, "300.50")
    entries += approved("SOLAR", FEBRUARY, -7) + approved("SOLAR", MARCH, 7)
    payments = listed(books(entries), "2025-05-05", 2)
    assert [[owed.pay_php for owed in each.periods] for each in payments.payees] == [[0, Decimal("0.50")]]
    assert (payments.in_credit, payments.cash_left_php) == ((), Decimal("1.50"))


@pytest.mark.parametrize("account", [None, ACCOUNT.replace("interest: {spread: 3%, day_count: 365}", "")])
def test_arrears_whose_interest_cannot_be_worked_out_are_named(account):
    files = books(approved("WIND", FEBRUARY, 365000) + approved("WIND", MARCH, 5))
    files = {name: text for name, text in (files | {"inputs/fit_account.yaml": account}).items() if text}
    payments = listed(files, "2025-05-05")
    assert [(each.current_php, each.arrears_php, each.pay_php) for each in payments.payees] == [(5, 365000, 365005)]
    assert payments.without_interest == [FEBRUARY]


def test_a_bill_that_passed_is_not_approved_by_a_payment_and_displaces_none_that_is():
    passed = {plant: [Bill(FEBRUARY, Decimal(1000), NOWHERE)] for plant in ("WIND", "SOLAR")}
    entries = approved("SOLAR", FEBRUARY, 900) + approved("WIND", MARCH, 5)
    payments = listed(with_account(entries, ("2025-04-01", 300)), "2025-04-05", None, passed)
    assert [(each.facility, each.due_php, each.approved) for each in payments.payees] == [
        ("WIND", 705, False),
        ("SOLAR", 900, True),
    ]


def test_a_payment_with_no_bill_is_its_own_plant_s_credit():
    payments = listed(books("2025-04-01,WIND,2025-02,paid,300\n" + approved("SOLAR", FEBRUARY, 900)), "2025-04-05")
    assert [(each.facility, each.due_php) for each in (*payments.payees, *payments.in_credit)] == [
        ("SOLAR", 900),
        ("WIND", -300),
    ]


def test_a_second_review_of_a_day_replaces_the_first_and_a_correction_follows_an_approval():
    entries = RECEIVED + RECEIVED.replace("1000", "900") + APPROVED + approved("WIND", FEBRUARY, 950)
    assert [row.bill_php for row in opened(books(entries)).statements(FEBRUARY)] == [900, 950]
