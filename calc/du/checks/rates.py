"""The rates that a month gives, and those that it was billed at, against the earlier ones."""

from collections.abc import Iterator, Sequence

from calc.du.checks.doubts import INPUTS_OF, Doubt, Examined, differs, shown
from calc.du.checks.orders import sales_of
from calc.du.rates import comparable
from calc.du.rows import RateReport
from calc.plausibility import likely_slip


def doubts(month: Examined, report: RateReport, earlier: Sequence[RateReport]) -> Iterator[Doubt]:
    """A rate that jumps shows a slip that no single figure gave away."""
    yield from _billed(month, report)
    before = comparable(report.filed, report.in_force, {rate.account.key: rate for rate in report.rates})
    for rate in report.rates:
        account, key = rate.account, rate.account.key
        past = [each for old in earlier for each in old.rates if each.account.key == key and each.unit == rate.unit]
        compared = past or ([before[key]] if key in before else [])
        usual = [value for each in compared if (value := each.by_formula or each.base)]
        power = [("rate", "generation"), ("rate", "transmission")] if account.component == "system_loss" else []
        unless = [*INPUTS_OF[account.component], *power, ("deferrals",), ("billed", key), ("ordered_rates",)]
        if (
            rate.by_formula is not None
            and usual
            and not (rate.ordered and not past)
            and all(differs(rate.by_formula, each, month.limits.rate_move) for each in usual)
        ):
            where = "this month's figures" + ("" if past else " and the rate billed, which opening.yaml may give")
            yield month.doubt(
                rate.at,
                f"the {account.name} rate moves from {usual[-1]:f} to {rate.by_formula:f}",
                f"check {where}: energy is in kWh, demand in kW and money in pesos",
                code="rate-jumps",
                about=("rate", account.component),
                seen=(account.key, rate.by_formula),
                stake_php=(rate.by_formula - usual[-1]) * sales_of(report, account),
                unless=unless,
            )
        elif rate.total < 0 and account.monitored and not rate.correction:
            yield month.doubt(
                rate.at,
                f"the {account.name} rate is negative, at {rate.total:f}",
                "check the signs of its figures",
                code="rate-negative",
                about=("rate", account.component),
                seen=(account.key, rate.total),
                stake_php=rate.total * sales_of(report, account),
                unless=[*unless, ("approved_adjustments", key)],
            )


def _billed(month: Examined, report: RateReport) -> Iterator[Doubt]:
    bookings = {entry.account.key: entry.booking for entry in report.entries if entry.booking}
    for row in report.filed.billed:
        if not (booking := bookings.get(row.account.key)):
            continue
        sales, computed = booking.sales, report.in_force.get(row.account.key)
        if computed and computed.unit in (sales.unit, None):
            expected_php = computed.revenue_rate * sales.quantity + sales.other_revenue_php
            tolerance = month.limits.billed_tolerance
            basis = f"at the computed rate of {shown(computed.revenue_rate)} it would be"
        else:
            expected_php, tolerance, basis = booking.allowable_php, month.limits.rate_move, "its allowable cost is"
        if differs(booking.billed_php, expected_php, tolerance):
            yield month.doubt(
                row.at,
                f"the revenue billed for {row.account.name} comes to {booking.billed_php:,.2f}, but {basis} "
                f"{expected_php:,.2f}",
                f"check `billed`: {likely_slip(booking.billed_php, expected_php)}",
                code="billed-differs",
                about=("billed", row.account.key),
                seen=(booking.billed_php, expected_php),
                stake_php=booking.billed_php - expected_php,
                unless=INPUTS_OF[row.component],
            )
