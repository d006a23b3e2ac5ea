"""Typical bills, real bills and discounted rates, against the tariffs."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ONE, ZERO
from calc.du.checks.doubts import Doubt, Examined, differs, percent, shown
from calc.du.checks.subsidies import LIFELINE_KWH, SENIOR_DISCOUNTS, SENIOR_HOUSEHOLD_KWH
from calc.du.checks.tariffs import standing_doubt, without_vat
from calc.du.customer_bills import Bill, bill_this_month, can_bill, schedule_of
from calc.du.inputs.sections import Discounted, SeniorInstitutions
from calc.du.inputs.tariffs import Customer, Tariffs
from calc.du.named_figures import rows_of
from calc.du.rate_schedule import POWER, discount_schedule
from calc.du.rows import RateReport
from calc.plausibility import likely_slip
from calc.problems import Problem, did_you_mean, notice
from calc.wording import listed

_HOURS = 744
_LARGEST_HOUSEHOLD_KWH = 10_000
_LEAST_SENIOR, _MOST_SENIOR = SENIOR_DISCOUNTS["residential_discount"]


def notices(report: RateReport, tariffs: Tariffs | None) -> Iterator[Problem]:
    """Say what the bills leave out, and which real bills could not be compared."""
    for row in report.filed.sample_bills:
        if not (tariffs and _as_billed(row, report, tariffs)):
            remedy = "it needs the tariffs, the rates billed this month, and `kw` for a class with a charge by the kW"
            yield notice(row.at, "this bill could not be compared with Talaan's", remedy, code="sample-bill-unchecked")
    if not (tariffs and report.bills):
        return
    charged, untaxed = {rate.account.component for rate in report.rates}, without_vat(report, tariffs)
    absent = [f"a {name} charge" for name in POWER if name not in charged]
    if not tariffs.charges:
        absent.append("its own charges")
    if absent or len(untaxed) > 1:  # one row of VAT missing by itself is a warning
        absent += [f"VAT on {name}" for name in untaxed]
        cause = f"the typical bills of {report.utility} leave out {listed(absent).replace('_', ' ')}"
        yield notice(tariffs.at, cause, "add it, if customers pay it", code="typical-bill-incomplete")


def doubts(month: Examined, report: RateReport, tariffs: Tariffs) -> Iterator[Doubt]:
    """Question the typical customers, and hold what was really billed against the tariffs."""
    for row in tariffs.typical_bills:
        if found := _unlikely_customer(row, report, tariffs):
            cause, remedy = f"the typical bill of {shown(row.kwh)} kWh for {row.class_} {found[0]}", found[1]
            about = ("typical", row.class_.casefold(), shown(row.kwh))
            yield standing_doubt(month, row.at, cause, remedy, about, row.values())
    yield from _sample_bills(month, report, tariffs)
    yield from _given_rates(month, report, tariffs)


def _as_billed(customer: Customer, report: RateReport, tariffs: Tariffs) -> Bill | None:
    schedule = schedule_of(customer, report.schedules)
    return bill_this_month(customer, schedule, report.filed, report.in_force, tariffs) if schedule else None


def _sold_kwh(customer: Customer, report: RateReport) -> Decimal:
    name = customer.class_.casefold()
    return next((each.sales_kwh for each in report.filed.classes if each.name.casefold() == name), ZERO)


def _unlikely_customer(row: Customer, report: RateReport, tariffs: Tariffs) -> tuple[str, str] | None:
    """Give the cause and the remedy, if there is one."""
    schedule = schedule_of(row, report.schedules)
    is_household = row.class_.casefold() == tariffs.household_class.casefold()
    if not schedule:
        classes = [each.class_ for each in report.schedules]
        remedy = did_you_mean(row.class_, classes, "name a class of the monthly files")
        return "is left out, because there is no such class", remedy
    if not can_bill(row, schedule):
        return "is left out, because that class has a charge by the kW", "add `kw`"
    if schedule.total("per_kw") and not row.demand_kw * _HOURS / 15 <= row.kwh <= row.demand_kw * _HOURS:
        return f"does not fit a demand of {shown(row.demand_kw)} kW", "check `kwh` and `kw`"
    if 0 < _sold_kwh(row, report) < row.kwh or (is_household and row.kwh > _LARGEST_HOUSEHOLD_KWH):
        return "is too large for one customer of that class", "is there a digit too many?"
    is_senior_household = is_household and row.senior_discount
    if (row.lifeline_discount and row.kwh > LIFELINE_KWH) or (is_senior_household and row.kwh > SENIOR_HOUSEHOLD_KWH):
        return "has a discount that is for smaller households", "check `kwh`"
    if 0 < row.senior_discount < _LEAST_SENIOR or (is_household and row.senior_discount > _MOST_SENIOR):
        return f"has a senior discount of {percent(row.senior_discount)}", f"a household's is {percent(_LEAST_SENIOR)}"
    return None


def _sample_bills(month: Examined, report: RateReport, tariffs: Tariffs) -> Iterator[Doubt]:
    for row in report.filed.sample_bills:
        ours = _as_billed(row, report, tariffs)
        if ours and abs(gap_php := row.total - ours.total_php) > max(ONE, ours.total_php * month.limits.bill_tolerance):
            yield month.doubt(
                row.at,
                f"a real {row.class_} bill for {shown(row.kwh)} kWh was {row.total:,.2f} in {month.month}, but the "
                f"tariffs and that month's rates give {ours.total_php:,.2f}",
                "compare it line by line with the rate schedule; if other rates were billed, give them under `billed`",
                code="sample-bill-differs",
                about=("tariffs", "sample"),
                seen=(row.class_, row.kwh, row.total, ours.total_php),
                stake_php=gap_php * _sold_kwh(row, report) / row.kwh if row.kwh else ZERO,
                unless=[("tariffs",), ("billed",), ("rate",)],
            )


def _given_rates(month: Examined, report: RateReport, tariffs: Tariffs) -> Iterator[Doubt]:
    for section, name, row in rows_of(report.filed):
        if not isinstance(row, Discounted) or row.rate is None:
            continue
        class_ = row.name if isinstance(row, SeniorInstitutions) else tariffs.household_class
        schedule = discount_schedule(class_, report.filed, report.in_force, tariffs, report.month)
        if schedule and differs(row.rate, expected := schedule.discounted_php_per_kwh, month.limits.billed_tolerance):
            yield month.doubt(
                row.at,
                f"the discounted `rate` is {shown(row.rate)}, but the charges of {class_} add up to {shown(expected)}",
                f"leave it out to use that sum, or check it and the tariffs: {likely_slip(row.rate, expected)}",
                code="discounted-rate",
                about=("tariffs", "discounted", class_.casefold()),
                seen=(row.rate, expected),
                stake_php=(row.rate - expected) * row.kwh * getattr(row, "discount", _LEAST_SENIOR),
                unless=[("tariffs",), (section, name.casefold()), ("billed",), ("rate",)],
            )
