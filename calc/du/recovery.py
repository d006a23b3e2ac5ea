"""Article 4: what a month was allowed to recover, and what it billed. Positive is under-recovery."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from calc.amounts import ZERO, centavos
from calc.du.accounts import GENERATION, LIFELINE, SENIOR, Account, RateUnit
from calc.du.formulas import Formula, apply_formulas, peak_share
from calc.du.inputs.figures import Figures
from calc.du.rates import Rate
from calc.du.terms import Terms, ratio
from calc.periods import Month
from calc.problems import Source
from calc.records import record


@record
class Sales:
    """What an account sold in a month."""

    account: Account
    unit: RateUnit = "kWh"
    quantity: Decimal  # what its rate is billed on: S of Formula 15
    time_of_use_kwh: Decimal = ZERO  # sold as well, at other rates
    other_revenue_php: Decimal = ZERO  # from time-of-use sales, or the fixed part of a transmission rate


@record
class Booking:
    """One account's own month, before restatements."""

    sales: Sales
    rate: Decimal | None  # as billed, without adjustments for prior periods
    amount_given: bool  # the revenue is an input, not rate * quantity
    at: Source
    allowable_php: Decimal  # 0 for system loss until the year's figure is known
    billed_php: Decimal


class GenerationSums(NamedTuple):
    """The terms of AGC in Formula 7."""

    cost_php: Decimal = ZERO
    input_kwh: Decimal = ZERO
    sales_kwh: Decimal = ZERO


@dataclass(frozen=True)
class Assessment:
    """All that follows from one month's figures and the rates then in force. The mappings go by account key."""

    figures: Figures
    formulas: dict[str, Formula]
    working: Terms
    sales: dict[str, Sales]
    bookings: dict[str, Booking]

    @property
    def generation_sums(self) -> GenerationSums:
        generation, energy = self.working.generation, self.figures.energy
        if not (generation and energy and GENERATION.key in self.bookings):
            return GenerationSums()
        return GenerationSums(generation.allowed_cost_php, energy.generation_kwh, self.figures.captive_sales_kwh)


def assess(
    figures: Figures, month: Month, in_force: Mapping[str, Rate], deferred_php: Mapping[str, Decimal]
) -> Assessment:
    """An account is booked if its sales are known, and what they were billed."""
    formulas, working = apply_formulas(figures, month, deferred_php)
    given = {row.account.key: row for row in figures.billed}
    all_sales, bookings = {}, {}
    for sales, allowable_php in _allowable(figures, working):
        key = sales.account.key
        all_sales[key] = sales
        row, last = given.get(key), in_force.get(key)
        rate, at = (last.revenue_rate, last.at) if last and last.unit in (sales.unit, None) else (None, figures.at)
        if row:
            rate = rate if row.rate is None else row.rate
            at = row.at
        billed_php = row.amount if row else None
        if billed_php is None and rate is not None:
            billed_php = rate * sales.quantity + sales.other_revenue_php  # GRR, TRR, ASLR, TS
        if billed_php is not None:
            bookings[key] = Booking(
                sales=sales,
                rate=rate,
                amount_given=row is not None and row.amount is not None,
                at=at,
                allowable_php=centavos(allowable_php),
                billed_php=centavos(billed_php),
            )
    return Assessment(figures, formulas, working, all_sales, bookings)


def _allowable(figures: Figures, working: Terms) -> Iterator[tuple[Sales, Decimal | Fraction]]:
    if figures.classes:
        yield from _allowable_generation(figures, working)
        yield from _allowable_transmission(figures, working)
        class_kwh = {each.name: each.sales_kwh for each in figures.classes}
        for account in figures.accounts():
            if account.component == "system_loss" and (kwh := class_kwh.get(account.class_, figures.sales_kwh)):
                yield Sales(account=account, quantity=kwh), ZERO
    if figures.lifeline and working.lifeline:  # Formula 11
        yield Sales(account=LIFELINE, quantity=figures.lifeline.subsidising_kwh), working.lifeline.given_php
    if figures.senior and working.senior:  # Formula 12
        yield Sales(account=SENIOR, quantity=figures.senior.subsidising_kwh), working.senior.given_php
    for charge in figures.other_charges:
        yield Sales(account=Account("other", charge.name), quantity=charge.kwh), charge.cost


def _allowable_generation(figures: Figures, working: Terms) -> Iterator[tuple[Sales, Fraction]]:
    """Formula 7: the utility may recover the average cost of each kWh sold. AGC = TGC_GOUR / kWh_GOUR * S_GOUR."""
    if figures.generation and figures.energy and working.generation:
        time_of_use = figures.generation.time_of_use
        kwh, revenue_php = (time_of_use.kwh, time_of_use.revenue) if time_of_use else (ZERO, ZERO)
        sold_kwh = figures.captive_sales_kwh
        sales = Sales(account=GENERATION, quantity=sold_kwh - kwh, time_of_use_kwh=kwh, other_revenue_php=revenue_php)
        yield sales, ratio(working.generation.allowed_cost_php * sold_kwh, figures.energy.generation_kwh)


def _allowable_transmission(figures: Figures, working: Terms) -> Iterator[tuple[Sales, Fraction]]:
    """Formulas 8 and 9: a class owes its share of the cost of the kWh sold. ATC_N = PTC / kWh_TOUR * S_TOUR * CP_N."""
    if figures.energy and working.transmission:
        allowable = ratio(working.transmission.cost_php * figures.sales_kwh, figures.energy.transmission_kwh)
        for each, share in zip(figures.active_classes, working.transmission.classes, strict=True):
            account = Account("transmission", each.name)
            sales = Sales(
                account=account, unit=each.unit, quantity=each.billed_quantity, other_revenue_php=share.fixed_php
            )
            yield sales, allowable * peak_share(each, figures)
