"""The rates to bill next month: the formula's, with its correction and approved adjustments, and how each moved."""

from collections.abc import Iterable, Mapping
from dataclasses import field
from decimal import Decimal

from calc.amounts import ZERO, billed_rate
from calc.du.accounts import GENERATION, Account, RateUnit
from calc.du.formulas import Formula
from calc.du.inputs.month import UtilityMonth
from calc.du.terms import Terms, ratio, round_for_display
from calc.problems import Source
from calc.records import record


@record
class Rate:
    """In pesos a `unit`. One that was brought in from elsewhere has no unit, and all but `prior_period` is its base."""

    account: Account
    unit: RateUnit | None = None
    clause: str = ""
    at: Source
    by_formula: Decimal | None = None
    ordered: bool = False
    base: Decimal
    correction: Decimal = ZERO
    approved: Decimal = ZERO
    prior_period: Decimal = ZERO  # the part of `approved` that settles confirmed balances
    fixed_php_per_kwh: Decimal | None = None
    drivers: dict[str, Decimal] = field(default_factory=dict)
    sources_php_per_kwh: dict[str, Decimal] = field(default_factory=dict)  # what each adds to a generation rate

    @property
    def is_kept(self) -> bool:
        """Whether it is last month's, because its class sold nothing."""
        return self.by_formula is None and not self.ordered

    @property
    def total(self) -> Decimal:
        """The rate to bill."""
        return self.base + self.correction + self.approved

    @property
    def revenue_rate(self) -> Decimal:
        """Art. 4 §1: all that is billed is revenue, except adjustments for prior periods."""
        return self.total - self.prior_period


@record
class Move:
    """How a rate differs from the one before."""

    before: Decimal
    change: Decimal
    causes: dict[str, Decimal]  # the parts of `change`: base, correction, approved
    drivers: dict[str, Decimal]  # by what fraction each term of the formula grew
    source: tuple[str, Decimal] | None  # the source of power that moved the generation rate most, and by how much


def next_rates(
    filed: UtilityMonth,
    formulas: Mapping[str, Formula],
    working: Terms,
    corrections: Mapping[str, Decimal],
    in_force: Mapping[str, Rate],
) -> dict[str, Rate]:
    """Formulas 1 to 5 whole. OGA, OTCA, OSLA, OLRA and OSrRA are the correction plus the approved adjustments."""
    orders = {row.account.key: row for row in filed.ordered_rates}
    supplies = working.generation.supplies if working.generation else ()
    idle = _idle_accounts(filed, formulas)
    rates = []
    for key in dict.fromkeys([*formulas, *orders, *(key for key in idle if key in in_force)]):
        formula, order = formulas.get(key), orders.get(key)
        approved = [row for row in filed.approved_adjustments if row.account.key == key]
        set_by = order or formula or in_force[key]
        rates.append(
            Rate(
                account=(formula or set_by).account,
                unit=formula.unit if formula else _ordered_unit(set_by.account, filed),
                clause=formula.clause if formula else "",
                at=set_by.at,
                by_formula=billed_rate(formula.rate) if formula else None,
                ordered=order is not None,
                base=set_by.base if isinstance(set_by, Rate) else billed_rate(set_by.rate),
                correction=corrections.get(key, ZERO),
                approved=_added(row.rate for row in approved),
                prior_period=_added(row.rate for row in approved if row.prior_period),
                fixed_php_per_kwh=formula.fixed_php_per_kwh if formula else idle.get(key),
                drivers=formula.drivers if formula else {},
                sources_php_per_kwh={each.name: each.part_php_per_kwh for each in supplies if key == GENERATION.key},
            )
        )
    return {rate.account.key: rate for rate in sorted(rates, key=lambda rate: rate.account.rank)}


def _ordered_unit(account: Account, filed: UtilityMonth) -> RateUnit:
    units = {Account("transmission", each.name).key: each.unit for each in filed.classes}
    return units.get(account.key, "kWh")


def _idle_accounts(filed: UtilityMonth, formulas: Mapping[str, Formula]) -> dict[str, Decimal | None]:
    """Give the key of each account whose class sold nothing, with any fixed part of its rate, which stays constant."""
    fixed = {Account("transmission", each.name).key: each.fixed_rate for each in filed.classes if each.charge == "both"}
    return {account.key: fixed.get(account.key) for account in filed.accounts() if account.key not in formulas}


def _added(rates: Iterable[Decimal]) -> Decimal:
    return billed_rate(sum(rates, ZERO))


def comparable(filed: UtilityMonth, in_force: Mapping[str, Rate], rates: Mapping[str, Rate]) -> dict[str, Rate]:
    """This month's rate for each of next month's: last month's result, or failing that what was billed."""
    billed = {
        row.account.key: Rate(account=row.account, at=row.at, base=row.rate)
        for row in filed.billed
        if row.rate is not None
    }
    results = {key: rate for key, rate in in_force.items() if key in rates and rate.unit in (rates[key].unit, None)}
    return {key: rate for key, rate in (billed | results).items() if key in rates}


def move(before: Rate, after: Rate) -> Move:
    """Say by how much a rate changed, and which of its parts and terms did."""
    causes = {
        "base": after.base - before.base,
        "correction": after.correction - before.correction,
        "approved": after.approved - before.approved,
    }
    by_formula = not (before.ordered or after.ordered)
    drivers = {
        name: round_for_display(ratio(value, before.drivers[name]) - 1)
        for name, value in after.drivers.items()
        if by_formula and before.drivers.get(name, ZERO) > 0
    }
    was, now = before.sources_php_per_kwh, after.sources_php_per_kwh
    shifts = [(name, now.get(name, ZERO) - was.get(name, ZERO)) for name in sorted({*was, *now})]
    return Move(
        before=before.total,
        change=after.total - before.total,
        causes=causes if before.unit else {},
        drivers=drivers,
        source=max(shifts, key=lambda shift: abs(shift[1])) if by_formula and was and len(shifts) > 1 else None,
    )
