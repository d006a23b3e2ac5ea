"""Counting days. A count leaves out the first day and takes in the last (REM Rules 8.1.4.4)."""

import calendar
from collections.abc import Container
from dataclasses import dataclass
from datetime import date, timedelta

ONE_DAY = timedelta(days=1)


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day."""
    year, index = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, index + 1, min(day.day, calendar.monthrange(year, index + 1)[1]))


@dataclass(frozen=True)
class WorkingDays:
    holidays: Container[date] = frozenset()
    non_working_days: frozenset[date] = frozenset()
    working_days: frozenset[date] = frozenset()

    def __contains__(self, day: date) -> bool:
        if day in self.working_days:
            return True
        return day.weekday() < calendar.SATURDAY and day not in self.non_working_days and day not in self.holidays

    def on_or_after(self, day: date) -> date:
        while day not in self:
            day += ONE_DAY
        return day

    def after(self, day: date, count: int) -> date:
        for _ in range(count):
            day = self.on_or_after(day + ONE_DAY)
        return day
