"""Days, periods, deadlines and dated parameters."""

from datetime import date, datetime

import pytest

from calc import parameters
from calc.days import WorkingDays, add_months
from calc.deadlines import Deadline
from calc.parameters import Parameter
from calc.periods import Month, Period


@pytest.mark.parametrize(
    ("months", "expected"),
    [(1, date(2024, 2, 29)), (13, date(2025, 2, 28)), (11, date(2024, 12, 31)), (-2, date(2023, 11, 30))],
)
def test_a_month_later_is_the_same_day_or_the_month_s_last(months, expected):
    assert add_months(date(2024, 1, 31), months) == expected


def test_a_working_day_is_a_weekday_that_is_no_holiday_or_any_day_listed():
    def march(*days):
        return frozenset(date(2025, 3, day) for day in days)

    working = WorkingDays(holidays=march(4, 6), non_working_days=march(5, 7), working_days=march(6, 7, 8))
    assert {day for day in march(*range(1, 11)) if day in working} == march(3, 6, 7, 8, 10)
    assert working.after(date(2025, 3, 3), 4) == date(2025, 3, 10)
    assert working.after(date(2025, 3, 1), 1) == working.on_or_after(date(2025, 3, 3)) == date(2025, 3, 3)


def test_a_billing_period_runs_from_the_26th_to_the_25th():
    january = Period("2025-01")
    assert (january.first_day, january.last_day) == (date(2024, 12, 26), date(2025, 1, 25))
    assert (january.opens_at, january.closes_at) == (datetime(2024, 12, 26), datetime(2025, 1, 26))
    assert [Period.containing(date(2024, 12, day)) for day in (25, 26)] == ["2024-12", "2025-01"]
    assert (january.label, january.year) == ("January 2025", 2025)


def test_a_calendar_month_is_not_a_billing_period():
    february = Month.containing(date(2024, 2, 27))
    assert (february, february.first_day, february.last_day) == ("2024-02", date(2024, 2, 1), date(2024, 2, 29))
    assert type(february.plus(1)) is Month


def test_periods_count_across_years():
    assert Period("2024-11").through(Period("2025-01")) == ["2024-11", "2024-12", "2025-01"]
    assert (Period("2025-01").plus(-13), Period("2025-01").since(Period("2023-12"))) == ("2023-12", 13)
    assert Period("2025-02").through(Period("2025-01")) == []


@pytest.mark.parametrize("period", ["2025-10", "2025-11", "2025-12"])
def test_a_rem_quarter_ends_on_the_25th_of_every_third_month(period):
    assert Period(period).quarter == ["2025-10", "2025-11", "2025-12"]


@pytest.mark.parametrize(
    ("done", "as_of", "tracked", "standing"),
    [
        (10, 20, True, "done"),
        (11, 20, True, "late"),
        (0, 10, True, "due"),
        (0, 11, True, "overdue"),
        (0, 11, False, "passed"),
    ],
)
def test_a_deadline_includes_its_last_day(done, as_of, tracked, standing):
    done_on = date(2025, 3, done) if done else None
    deadline = Deadline(due_on=date(2025, 3, 10), who="A", what="B", clause="C", done_on=done_on, tracked=tracked)
    assert deadline.standing(date(2025, 3, as_of)) == standing


def test_a_changed_rule_leaves_earlier_days_alone():
    rule = Parameter("1.1", 30, ((date(2025, 1, 1), 45), (date(2026, 1, 1), 60)))
    assert [rule.on(day) for day in (date(2024, 12, 31), date(2025, 1, 1), date(2026, 1, 1))] == [30, 45, 60]


def test_each_parameter_cites_a_regulation_and_has_its_changes_in_order():
    rules = [rule for rule in vars(parameters).values() if isinstance(rule, Parameter)]
    assert rules
    for rule in rules:
        assert rule.clause.startswith(("REM Rules", "REC Validation Guide", "FIT SOA procedure", "ERC Resolution"))
        assert list(rule.later_values) == sorted(rule.later_values)
