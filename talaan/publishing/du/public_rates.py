"""What a utility shows the public. `cleared` is the one place where anything passes from its results to its site."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calc.amounts import ZERO, billed_rate
from calc.du.accounts import GENERATION
from calc.du.customer_bills import TypicalBill
from calc.du.rate_schedule import Price
from calc.du.rows import RateReport
from calc.periods import Month
from talaan.workings.du.customer_bills import customer_name, price_name
from talaan.workings.du.names import label


@dataclass(frozen=True)
class Amount:
    """A rate or a bill, with last month's if it is known."""

    name: str
    unit: str
    value: Decimal
    before: Decimal | None

    @property
    def change(self) -> Decimal | None:
        """By how much it rose."""
        return None if self.before is None else self.value - self.before


@dataclass(frozen=True)
class Supplier:
    """One source's part in the generation rate."""

    name: str
    kwh: Decimal
    share: Decimal | None
    price_php_per_kwh: Decimal | None
    part_php_per_kwh: Decimal


@dataclass(frozen=True)
class Charge:
    """One line of a class's rate schedule."""

    name: str
    per_kwh: Decimal
    per_kw: Decimal
    per_month: Decimal
    vat: Decimal


@dataclass(frozen=True)
class PublicMonth:
    """The rates billed in one month."""

    month: Month
    dated: date
    rates: tuple[Amount, ...]
    bills: tuple[Amount, ...]
    generation: Amount | None
    suppliers: tuple[Supplier, ...]
    other_php_per_kwh: Decimal  # the rest of the generation rate: discounts, deferrals, refunds and adjustments
    schedules: tuple[tuple[str, tuple[Charge, ...]], ...]  # by class


def cleared(reports: Sequence[RateReport]) -> tuple[PublicMonth, ...]:
    """Copy out the rates, typical bills and generation breakdown. No balance, invoice, discount or what-if passes."""
    return tuple(map(_month, reports))


def _month(report: RateReport) -> PublicMonth:
    rates, generation = [], None
    for rate in report.rates:
        move = report.moves.get(rate.account.key)
        rates.append(Amount(label(rate.account), f"₱/{rate.unit}", rate.total, move.before if move else None))
        if rate.account == GENERATION:
            generation = rates[-1]
        if rate.fixed_php_per_kwh is not None:
            rates.append(Amount(f"{label(rate.account)}, fixed part", "₱/kWh", rate.fixed_php_per_kwh, None))
    given, terms = report.filed.generation, report.working.generation
    suppliers = tuple(
        Supplier(
            each.name,
            supply.kwh,
            each.share,
            each.price_php_per_kwh and billed_rate(each.price_php_per_kwh),
            billed_rate(each.part_php_per_kwh),
        )
        for supply, each in (zip(given.supplies, terms.supplies, strict=True) if given and terms else ())
    )
    return PublicMonth(
        month=report.billing_month,
        dated=report.on,
        rates=tuple(rates),
        bills=tuple(map(_bill, report.bills)),
        generation=generation,
        suppliers=suppliers,
        other_php_per_kwh=generation.value - sum(each.part_php_per_kwh for each in suppliers) if generation else ZERO,
        schedules=tuple((each.class_, tuple(map(_charge, each.prices))) for each in report.schedules),
    )


def _bill(typical: TypicalBill) -> Amount:
    before_php = typical.before.total_php if typical.before else None
    return Amount(customer_name(typical.customer), "₱", typical.bill.total_php, before_php)


def _charge(price: Price) -> Charge:
    return Charge(price_name(price), price.per_kwh, price.per_kw, price.per_month, price.vat)
