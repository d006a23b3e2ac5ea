"""WESM billing periods (26th to 25th) and the calendar months that utilities use."""

from datetime import date, datetime, time, timedelta
from typing import Self

from calc.days import add_months

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


class _YearMonth(str):
    """Text such as `2025-03`, so that it sorts, hashes and is stored as it is written."""

    __slots__ = ()

    @classmethod
    def of(cls, year: int, month: int) -> Self:
        """A month outside 1 to 12 runs into the neighbouring years."""
        years, index = divmod(month - 1, 12)
        return cls(f"{year + years:04d}-{index + 1:02d}")

    @property
    def year(self) -> int:
        return int(self[:4])

    @property
    def month(self) -> int:
        return int(self[5:])

    @property
    def label(self) -> str:
        return f"{MONTH_NAMES[self.month - 1]} {self.year}"

    def plus(self, months: int) -> Self:
        return self.of(self.year, self.month + months)

    def since(self, earlier: Self) -> int:
        return (self.year - earlier.year) * 12 + self.month - earlier.month

    def through(self, last: Self) -> list[Self]:
        return [self.plus(months) for months in range(last.since(self) + 1)]


class Month(_YearMonth):
    """A calendar month."""

    __slots__ = ()

    @classmethod
    def containing(cls, day: date) -> Self:
        return cls.of(day.year, day.month)

    @property
    def first_day(self) -> date:
        return date(self.year, self.month, 1)

    @property
    def last_day(self) -> date:
        return add_months(self.first_day, 1) - timedelta(days=1)


class Period(_YearMonth):
    """A billing period, named by its last month. Its `year` is its RPS compliance year (REM Rules 4.1.2.1)."""

    __slots__ = ()

    @classmethod
    def containing(cls, day: date) -> Self:
        return cls.of(day.year, day.month + (day.day > 25))

    @property
    def first_day(self) -> date:
        return add_months(self.last_day, -1) + timedelta(days=1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.month, 25)

    @property
    def opens_at(self) -> datetime:
        """A time stamp ends its interval, so this one still belongs to the period before."""
        return datetime.combine(self.first_day, time())

    @property
    def closes_at(self) -> datetime:
        return datetime.combine(self.last_day + timedelta(days=1), time())

    @property
    def quarter(self) -> list[Self]:
        """The three periods of its REM Quarter."""
        last = self.plus(-self.month % 3)
        return last.plus(-2).through(last)
