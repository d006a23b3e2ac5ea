"""What a utility's month leaves in the ledger."""

from dataclasses import field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO
from calc.du.accounts import Account, RateUnit
from calc.du.correction import Correction, Monitor
from calc.du.customer_bills import TypicalBill
from calc.du.fund import FundPosition
from calc.du.inputs.figures import Figures
from calc.du.inputs.month import Scenario, UtilityMonth
from calc.du.inputs.opening import RunningCorrection, RunningDeferral
from calc.du.inputs.tariffs import Customer
from calc.du.loss_year import LossYear
from calc.du.rate_schedule import ClassSchedule, DerivedRate
from calc.du.rates import Move, Rate
from calc.du.recovery import Booking, GenerationSums, Sales
from calc.du.terms import Terms
from calc.ledger import Row
from calc.periods import Month
from calc.problems import Source
from calc.records import record


class Difference(NamedTuple):
    """What a restatement adds to one account."""

    account: Account
    allowable_php: Decimal
    billed_php: Decimal
    recovery_php: Decimal


class ChangedFigure(NamedTuple):
    """An input that a restatement changed, named as in `named_figures`."""

    section: str
    row: str
    key: str
    before: Decimal | None
    after: Decimal | None


@record
class Restated:
    """What a restatement changed."""

    month: Month
    reason: str
    at: Source
    differences: tuple[Difference, ...]
    generation: GenerationSums  # what it adds to the terms of Formula 7
    changes: tuple[ChangedFigure, ...] = ()
    allowable_before_php: dict[str, Decimal] = field(default_factory=dict)  # by account key, except for system loss


@record
class Entry:
    """One account in one month. `allowable_php` and `billed_php` include what was restated."""

    account: Account
    booking: Booking | None
    opening_php: Decimal
    allowable_php: Decimal
    billed_php: Decimal
    restated_php: Decimal
    adjusted_php: Decimal
    confirmed_opening_php: Decimal  # the e-term
    confirmed_billed_php: Decimal

    @property
    def recovery_php(self) -> Decimal:
        return self.allowable_php - self.billed_php

    @property
    def balance_php(self) -> Decimal:
        return self.opening_php + self.recovery_php + self.adjusted_php

    @property
    def confirmed_php(self) -> Decimal:
        return self.confirmed_opening_php - self.confirmed_billed_php

    @property
    def moved(self) -> bool:
        return bool(self.booking or self.allowable_php or self.billed_php or self.adjusted_php)


class Totals(NamedTuple):
    """Of the accounts that Article 5 monitors."""

    opening_php: Decimal
    allowable_php: Decimal
    billed_php: Decimal
    adjusted_php: Decimal
    balance_php: Decimal


@record
class BalancePoint:
    """A month in brief, for the chart and the calendar."""

    month: Month
    issued_on: date
    balance_php: Decimal | None  # none in a month that only sets rates
    share: Decimal | None = None
    start_php: Decimal | None = None
    stop_php: Decimal | None = None
    deposit_by: date | None = None
    deposited_on: date | None = None
    undeposited_php: Decimal = ZERO


@record
class OutlookMonth:
    """One month of a what-if, with the rates and bills that it gives for the month after."""

    month: Month
    rates: dict[str, Decimal]  # by account key
    bills_php: tuple[tuple[Customer, Decimal], ...]
    monitor: Monitor | None


@record
class Outlook:
    """A month and the three after it, under a scenario or as booked."""

    scenario: Scenario | None
    months: tuple[OutlookMonth, ...]


@record
class RateReport(Row):
    """A month with all its working. The mappings go by account key.

    A field with a plain default would be loaded with every closed report, so the bulky ones have a factory.
    """

    utility: str
    month: Month
    filed: UtilityMonth
    in_force: dict[str, Rate]  # last month's result.
    working: Terms
    rates: tuple[Rate, ...]
    moves: dict[str, Move]
    entries: tuple[Entry, ...]
    billed_less_computed: dict[str, Decimal]
    totals: Totals
    restated: tuple[Restated, ...]
    loss_year: LossYear | None
    loss_year_before: LossYear  # after any restatement
    monitor: Monitor | None  # none in a month that only sets rates
    correction: Correction | None
    fund: FundPosition
    due_on: date
    trail: tuple[BalancePoint, ...]  # the latest months, ending with this one
    sales: tuple[Sales, ...] = field(default_factory=tuple)
    correction_before: RunningCorrection | None = None
    deferrals: tuple[RunningDeferral, ...] = field(default_factory=tuple)  # those that move this month's cost
    derived_rates: tuple[DerivedRate, ...] = field(default_factory=tuple)
    schedules: tuple[ClassSchedule, ...] = field(default_factory=tuple)  # of the billing month
    bills: tuple[TypicalBill, ...] = field(default_factory=tuple)
    outlooks: tuple[Outlook, ...] = field(default_factory=tuple)

    @property
    def billing_month(self) -> Month:
        return self.month.plus(1)

    @property
    def loss_change_php(self) -> Decimal:
        return (self.loss_year or self.loss_year_before).allowable_php - self.loss_year_before.allowable_php


@record
class RestatedFigures(Row):
    """A month's figures as they stand after a restatement, for the next one to start from."""

    utility: str
    month: Month
    figures: Figures


@record
class EndedLossYear(Row):
    """A past year of Formula 10. A restatement adds a newer row."""

    utility: str
    year: int
    figures: LossYear


class Recovered(NamedTuple):
    account: Account
    allowable_php: Decimal
    billed_php: Decimal
    adjusted_php: Decimal = ZERO
    sales: Decimal | None = None  # none if the account had no booking of its own
    unit: RateUnit = "kWh"


@record
class RecoveryMonth(Row):
    """The little of a month that the triennial schedule needs."""

    utility: str
    month: Month
    accounts: tuple[Recovered, ...]
    generation: GenerationSums | None  # unknown for a month brought in without them
