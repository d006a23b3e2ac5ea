"""The restricted fund's ledger. February over-recovers 900,000, which must be deposited by 7 March."""

from datetime import date

import pytest

from calc.du.deadlines import deadlines
from tests.calc.du.utility import reports, results, simple, warnings

CHEAP = simple(4_000_000)


def fund(**keys):
    for name in ("deposits", "withdrawals"):
        keys[name] = [{"date": day, "amount": amount} for day, amount in keys.get(name, {}).items()]
    return {"fund": keys}


def deposit_for_february(*months):
    found = results(simple(), *months)
    due = next(each for each in deadlines(found.state.utilities, found.run) if each.due_on == date(2025, 3, 7))
    return due.standing(found.as_of), due.done_on


def test_the_ledger_runs_by_date_whichever_file_records_it():
    february = CHEAP | fund(deposits={"2025-03-04": 600_000})
    march = CHEAP | fund(interest=500, deposits={"2025-03-20": 300_000}, withdrawals={"2025-03-25": 100})
    last = reports(simple(), february, march)[-1].fund
    assert last.ledger.balances_php() == [0, 600_000, 900_000, 899_900, 900_400]
    assert (last.held_php, last.required_php, last.deposit_php) == (900_400, 900_500, 100)


def test_a_deposit_is_overdue_until_all_of_it_is_recorded():
    part = CHEAP | fund(deposits={"2025-03-04": 600_000})
    assert deposit_for_february(CHEAP, CHEAP) == ("overdue", None)
    assert deposit_for_february(part, CHEAP) == ("overdue", None)
    assert deposit_for_february(part, CHEAP | fund(deposits={"2025-03-07": 300_000})) == ("done", date(2025, 3, 7))
    assert deposit_for_february(CHEAP, CHEAP | fund(deposits={"2025-03-20": 900_000})) == ("late", date(2025, 3, 20))


def test_the_bank_s_balance_prevails_and_a_difference_is_questioned():
    months = simple(), CHEAP | fund(deposits={"2025-03-04": 900_000}), CHEAP | fund(balance=899_750)
    (found,) = warnings(*months)
    assert (found.code, found.stake.amount) == ("fund-ledger-differs", 250)
    assert reports(*months)[-1].fund.ledger.closing_php == 899_750


def test_a_withdrawal_beyond_the_surplus_and_a_copied_deposit_are_questioned():
    february = CHEAP | fund(deposits={"2025-03-04": 900_000})
    assert [each.code for each in warnings(simple(), february, february)] == ["utility-row-repeated"]
    (found,) = warnings(simple(), february, CHEAP | fund(withdrawals={"2025-04-02": 50_000}))
    assert (found.code, found.stake.amount) == ("fund-overdrawn", 50_000)


def test_the_ledger_can_start_from_the_opening():
    (first,) = reports(simple() | fund(interest=10, withdrawals={"2025-01-09": 4000}), opening={"fund_balance": 5000})
    assert first.fund.ledger.balances_php() == [5000, 1000, 1010]


def test_a_deposit_that_deposited_on_recorded_enters_the_ledger_and_is_questioned_if_listed_again():
    months, options = [simple(), CHEAP | fund(deposited_on="2025-03-04")], {"opening": {"fund_balance": 0}}
    assert reports(*months, CHEAP, **options)[-1].fund.ledger.balances_php() == [0, 900_000]
    (found,) = warnings(*months, CHEAP | fund(deposits={"2025-03-04": 900_000}), **options)
    assert (found.code, found.stake.amount) == ("utility-row-repeated", 900_000)


@pytest.mark.parametrize(
    ("february", "march", "balances"),
    [
        ({}, {"balance": 7000, "interest": 10, "deposits": {"2025-03-31": 4000}}, [2990, 6990, 7000]),
        ({"balance": 500}, {"deposits": {"2025-03-31": 4000}}, [500, 4500]),
        ({"balance": 500, "deposited_on": "2025-03-04"}, {"withdrawals": {"2025-03-31": 1}}, [900_000, 899_999]),
        ({"balance": 500}, {"deposits": {"2025-04-01": 4000}}, [900_000]),
    ],
)
def test_a_new_ledger_starts_from_the_best_figure_at_hand(february, march, balances):
    assert reports(simple(), CHEAP | fund(**february), CHEAP | fund(**march))[-1].fund.ledger.balances_php() == balances


def test_a_deposit_on_the_month_s_last_day_is_held_and_not_counted_again():
    position = reports(simple(), CHEAP | fund(deposits={"2025-02-28": 600_000}), opening={"fund_balance": 0})[-1].fund
    assert (position.held_php, position.undeposited_php, position.ledger.later) == (600_000, 300_000, ())
    assert deposit_for_february(CHEAP, CHEAP | fund(deposits={"2025-02-28": 900_000})) == ("overdue", None)
    assert deposit_for_february(CHEAP, CHEAP | fund(deposits={"2025-03-04": 899_999})) == ("overdue", None)


def test_without_a_ledger_the_interest_is_taken_as_held_and_a_surplus_may_be_drawn():
    # March's 900,000 kWh cost 4.5 and were billed at 4, which halves the over-recovery.
    position = reports(simple(), CHEAP, simple(4_500_000) | fund(interest=100))[-1].fund
    assert (position.held_php, position.required_php, position.draw_php) == (900_100, 450_100, 450_000)


def test_deposited_on_settles_what_a_deposit_within_the_month_left():
    february = CHEAP | fund(deposits={"2025-02-28": 600_000}, deposited_on="2025-03-04")
    (made,) = reports(simple(), february)[-1].fund.ledger.later
    assert (made.on, made.amount_php) == (date(2025, 3, 4), 300_000)
