"""Everything that a class is charged in one month: the pass-through rates, the utility's own charges, and VAT."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from calc.amounts import ZERO
from calc.du.accounts import Account
from calc.du.inputs.figures import Figures
from calc.du.inputs.sections import Discounted
from calc.du.inputs.tariffs import ALL_CLASSES, ChargeKind, Tariffs, UtilityCharge
from calc.du.rates import Rate
from calc.periods import Month
from calc.problems import Source
from calc.records import record

F = TypeVar("F", bound=Figures)
D = TypeVar("D", bound=Discounted)

POWER = ("generation", "transmission", "system_loss")


@record
class Price:
    """One line of a rate schedule. A pass-through charge has an `account`, and the utility's own has a `name`."""

    account: Account | None = None
    name: str = ""
    kind: ChargeKind
    per_kwh: Decimal = ZERO
    per_kw: Decimal = ZERO
    per_month: Decimal = ZERO
    vat: Decimal = ZERO
    at: Source

    @property
    def component(self) -> str:
        """The pass-through component, if it is one."""
        return self.account.component if self.account else ""


@record
class ClassSchedule:
    """All that one class is charged."""

    class_: str
    prices: tuple[Price, ...]

    @property
    def discounted_php_per_kwh(self) -> Decimal:
        """TRate of Formulas 4 and 5: the sum of the charges by the kWh that a discount applies to."""
        return sum((price.per_kwh for price in self.prices if price.kind != "other"), ZERO)

    def total(self, part: str) -> Decimal:
        """Add up `per_kwh`, `per_kw` or `per_month`, before VAT."""
        return sum((getattr(price, part) for price in self.prices), ZERO)


@record
class DerivedRate:
    """A TRate that the month's file left out, with the charges behind it."""

    section: str  # lifeline or senior
    schedule: ClassSchedule


def charges_in_force(tariffs: Tariffs, class_: str, month: Month) -> list[UtilityCharge]:
    """Give the latest row of each of a class's charges. Its own row comes before one for all classes."""
    rows = [
        row
        for row in tariffs.charges
        if row.from_ <= month and row.class_.casefold() in (class_.casefold(), ALL_CLASSES)
    ]
    ordered = sorted(rows, key=lambda row: (row.class_.casefold() != ALL_CLASSES, row.from_))
    latest = {row.name.casefold(): row for row in ordered}
    return [latest[name] for name in dict.fromkeys(row.name.casefold() for row in rows)]


def class_names(figures: Figures, tariffs: Tariffs) -> list[str]:
    """Give the month's classes, or those of the tariffs in a month that has none."""
    named = [row.class_ for row in tariffs.charges if row.class_.casefold() != ALL_CLASSES]
    named += [row.class_ for row in tariffs.typical_bills]
    return list({name.casefold(): name for name in [each.name for each in figures.classes] or named}.values())


def class_schedule(
    class_: str, rates: Mapping[str, Rate], figures: Figures, tariffs: Tariffs, month: Month
) -> ClassSchedule:
    """Give what a class is charged in `month`, whose pass-through rates are `rates`."""
    own = [
        Price(
            name=row.name,
            kind=row.kind_for_discounts,
            per_kwh=row.per_kwh or ZERO,
            per_kw=row.per_kw or ZERO,
            per_month=row.per_month or ZERO,
            vat=row.vat,
            at=row.at,
        )
        for row in charges_in_force(tariffs, class_, month)
        if row.per_kwh or row.per_kw or row.per_month
    ]
    return ClassSchedule(class_=class_, prices=(*_pass_through(class_, rates, figures, tariffs, month), *own))


def _pass_through(
    class_: str, rates: Mapping[str, Rate], figures: Figures, tariffs: Tariffs, month: Month
) -> Iterator[Price]:
    vat = {row.component: row.rate for row in sorted(tariffs.vat, key=lambda row: row.from_) if row.from_ <= month}
    customers = next((each for each in figures.classes if each.name.casefold() == class_.casefold()), None)
    for rate in sorted(rates.values(), key=lambda rate: rate.account.rank):
        component, unit, fixed = rate.account.component, rate.unit, rate.fixed_php_per_kwh
        if component != "other" and rate.account.class_.casefold() not in ("", class_.casefold()):
            continue
        if component == "transmission" and customers and rate.by_formula is None:  # so billed as the class is now
            unit, fixed = unit or customers.unit, customers.fixed_rate
        yield Price(
            account=rate.account,
            kind="discounted" if component in POWER else "other",
            per_kwh=(fixed or ZERO) if unit == "kW" else rate.total,
            per_kw=rate.total if unit == "kW" else ZERO,
            vat=vat.get(component, ZERO),
            at=rate.at,
        )


def rates_as_billed(figures: Figures, in_force: Mapping[str, Rate]) -> dict[str, Rate]:
    """Give the rates that this month's customers paid: last month's result, except where `billed` gives a rate."""
    rates = dict(in_force)
    for row in figures.billed:
        if row.rate is not None:
            prior = in_force[row.account.key].prior_period if row.account.key in in_force else ZERO
            rates[row.account.key] = Rate(account=row.account, at=row.at, base=row.rate, approved=prior)
    return rates


def is_complete(schedule: ClassSchedule, figures: Figures) -> bool:
    """Whether it has a generation rate, and a rate for each other part of the power's cost that the month has."""
    needed = {"generation", *(account.component for account in figures.accounts() if account.component in POWER)}
    return needed <= {price.component for price in schedule.prices}


def discount_schedule(
    class_: str, figures: Figures, in_force: Mapping[str, Rate], tariffs: Tariffs | None, month: Month
) -> ClassSchedule | None:
    """Give the charges on which a class's discounts were given this month, if they are all known."""
    if not (tariffs and charges_in_force(tariffs, class_, month)):
        return None
    schedule = class_schedule(class_, rates_as_billed(figures, in_force), figures, tariffs, month)
    return schedule if is_complete(schedule, figures) else None


def with_discount_rates(
    figures: F, in_force: Mapping[str, Rate], tariffs: Tariffs | None, month: Month
) -> tuple[F, tuple[DerivedRate, ...]]:
    """Art. 2 §§5-6: TRate adds the generation, transmission, system loss, distribution, supply and metering rates.

    Fill in each `rate` that was left out and can be derived.
    """
    derived: dict[tuple[str, str], DerivedRate] = {}

    def filled(section: str, row: D, class_: str) -> D:
        if row.rate is not None or not (schedule := discount_schedule(class_, figures, in_force, tariffs, month)):
            return row
        derived[section, class_.casefold()] = DerivedRate(section=section, schedule=schedule)
        return replace(row, rate=schedule.discounted_php_per_kwh)

    homes, lifeline, senior = tariffs.household_class if tariffs else "", figures.lifeline, figures.senior
    if lifeline:
        lifeline = replace(lifeline, brackets=tuple(filled("lifeline", row, homes) for row in lifeline.brackets))
    if senior:
        senior = replace(
            senior,
            residential=tuple(filled("senior", row, homes) for row in senior.residential),
            institutions=tuple(filled("senior", row, row.name) for row in senior.institutions),
        )
    return replace(figures, lifeline=lifeline, senior=senior), tuple(derived.values())
