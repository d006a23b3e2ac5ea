"""A utility's opening figures, by themselves and against its first month."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ONE, ZERO
from calc.du.checks.doubts import ALL_INPUTS, Doubt, Examined, percent, shown
from calc.du.correction import BAND_MONTHS
from calc.du.inputs.opening import UtilityOpening, YearToDate
from calc.du.loss_year import LossSums
from calc.du.rows import RateReport
from calc.plausibility import likely_slip, out_of_line
from calc.problems import Problem, Source, Stake, warning
from calc.wording import listed

# Where, what, its value, the likely value, and the pesos that turn on each unit of it.
_Comparison = tuple[Source, str, Decimal, Decimal, Decimal]


def of_opening(opening: UtilityOpening) -> Iterator[Problem]:
    """An opening that leaves something out still works, but not as the whole history would."""
    whose = (opening.utility, opening.month)
    total_php = sum((row.amount for row in opening.balances if row.account.monitored), ZERO)
    if opening.total_balance is not None and opening.total_balance != total_php:
        yield warning(
            opening.at,
            f"the opening balances of {opening.utility} add up to {total_php:,.2f}, but `total_balance` is "
            f"{opening.total_balance:,.2f}",
            "is a row missing or mistyped, or a sign wrong? An over-recovery is negative",
            code="opening-total-differs",
            figures=(*whose, total_php, opening.total_balance),
            stake=Stake(total_php - opening.total_balance, "PHP"),
            impossible=True,
        )
    if not (opening.balances or opening.correction):
        return
    given = {row.month for row in opening.revenue}
    if absent := [month for month in opening.month.plus(2 - BAND_MONTHS).through(opening.month) if month not in given]:
        cause = f"{opening.utility} has no revenue for {listed(absent)}, so the bands cannot be tested at first"
        yield warning(
            opening.at, cause, "add it under `revenue`", code="opening-figure-missing", figures=(*whose, *absent)
        )
    has_loss = any(row.component == "system_loss" for row in opening.balances)
    if has_loss and not opening.year_to_date and opening.month.month != 12:
        cause = (
            f"the allowable system loss of {opening.utility} for {opening.month.year} will count only the months after "
            f"{opening.month}"
        )
        yield warning(
            opening.at, cause, "add `year_to_date`", code="opening-figure-missing", figures=(*whose, "year_to_date")
        )


def against_first_month(month: Examined, opening: UtilityOpening, report: RateReport) -> Iterator[Doubt]:
    """The opening has no history, so it is held against the month that follows it."""
    for at, what, seen, usual, weight_php in _comparisons(month, opening, report):
        if out_of_line(seen, usual, Decimal(2)):
            write = percent if abs(usual) < 1 else shown
            yield month.doubt(
                at,
                f"{what} is {write(seen)} in the opening, and about {write(usual)} would fit {month.month}",
                likely_slip(seen, usual),
                code="utility-opening-out-of-line",
                about=("opening", what.partition(" of ")[2] or what),
                seen=(what, seen),
                stake_php=(seen - usual) * weight_php,
                unless=ALL_INPUTS,
            )
    if opening.total_balance is None:
        yield from _balances(month, opening, report)
    own_php = {each.account.key: abs(each.booking.allowable_php) for each in report.entries if each.booking}
    large = [
        (row.at, f"the confirmed balance of {row.account.name}", row.amount, own_php.get(row.account.key, ZERO) * 3)
        for row in opening.confirmed_balances
    ]
    large += [(row.at, f"the deferral of {row.month}", row.amount, month.cost_php / 2) for row in opening.deferrals]
    large.append((opening.at, "`fund_interest`", opening.fund_interest, month.cost_php / 50))
    for at, what, amount_php, most_php in large:
        if most_php and abs(amount_php) > max(most_php, month.cost_php / 100):
            yield month.doubt(
                at,
                f"{what} is {amount_php:,.2f}, which is large beside a month's cost of {month.cost_php:,.2f}",
                "is there a digit too many?",
                code="utility-amount-large",
                about=("opening", what),
                seen=(amount_php,),
                stake_php=amount_php,
                unless=ALL_INPUTS,
            )


def _comparisons(month: Examined, opening: UtilityOpening, report: RateReport) -> Iterator[_Comparison]:
    bookings = {entry.account.key: entry.booking for entry in report.entries if entry.booking}
    # The first month's system loss also holds any slip in the year so far, so it is left out.
    usual_php = sum(
        (each.allowable_php for each in bookings.values() if each.sales.account.component != "system_loss"), ZERO
    )
    for row in opening.revenue:
        yield row.at, f"the revenue of {row.month}", row.amount, usual_php, ONE
    if opening.year_to_date and opening.month.year == month.month.year:
        yield from _year_to_date(month, opening.year_to_date, opening.month.month)
    for past in opening.earlier_months:
        if booking := bookings.get(past.account.key):
            name, usual_php = f"{past.account.name} in {past.month}", booking.billed_php
            yield past.at, f"`allowable` of {name}", past.allowable, usual_php, ONE
            yield past.at, f"`billed` of {name}", past.billed, usual_php, ONE
            if past.unit == booking.sales.unit:
                yield past.at, f"`sales` of {name}", past.sales, booking.sales.quantity, booking.rate or ZERO
            if past.cost is not None and past.input_kwh:
                yield past.at, f"`cost` of {name}", past.cost, usual_php, ONE
                yield past.at, f"`input_kwh` of {name}", past.input_kwh, booking.sales.quantity, booking.rate or ZERO


def _year_to_date(month: Examined, year: YearToDate, months: int) -> Iterator[_Comparison]:
    figures, generation, transmission = month.figures, month.terms.generation, month.terms.transmission
    if not (generation and transmission and figures.energy and figures.losses):
        return
    share = figures.losses.subtransmission + figures.losses.feeder  # of which about this much is system loss cost
    price = month.price_php_per_kwh * share
    for key, own, weight_php in (
        ("generation_cost", generation.allowed_cost_php, share),
        ("generation_kwh", figures.energy.generation_kwh, price),
        ("transmission_cost", transmission.cost_php, share),
        ("transmission_kwh", figures.energy.transmission_kwh, price),
        ("sales_kwh", figures.sales_kwh, price),
    ):
        yield year.at, f"`{key}` of the year to date", getattr(year, key), (own * months).quantize(ONE), weight_php
    for key in ("subtransmission", "feeder", "feeder_cap") if year.losses else ():
        loss, usual = getattr(year.losses, key), getattr(figures.losses, key)
        yield year.at, f"`{key}` of the year to date", loss, usual, month.cost_php * months
    if year.system_loss_cost is not None:
        usual_php = LossSums.of(year).allowable_php(figures.losses)
        yield year.at, "`system_loss_cost` of the year to date", year.system_loss_cost, usual_php, ONE


def _balances(month: Examined, opening: UtilityOpening, report: RateReport) -> Iterator[Doubt]:
    """Without a total to confirm them, only a gap or a very large balance can be seen."""
    given, remedy = {row.account.key: row for row in opening.balances}, "`total_balance` would confirm them all"
    bookings = {
        entry.account.key: entry.booking for entry in report.entries if entry.booking and entry.account.monitored
    }
    for key, row in given.items():
        most_months = 1 if row.component == "generation" else 3
        if key in bookings and abs(row.amount) > abs(bookings[key].allowable_php) * most_months:
            yield month.doubt(
                row.at,
                f"the opening balance of {row.account.name} is {row.amount:,.2f}, and a whole month of it is "
                f"{bookings[key].allowable_php:,.2f}",
                f"is there a digit too many? {remedy}",
                code="utility-amount-large",
                about=("opening", "balances", key),
                seen=(row.amount,),
                stake_php=row.amount,
                unless=[*ALL_INPUTS, ("opening", "the year to date")],
            )
    if given and (absent := [each.sales.account.name for key, each in bookings.items() if key not in given]):
        yield month.doubt(
            opening.at,
            f"the opening has no balance for {listed(absent)}",
            f"add each, even if it is 0; {remedy}",
            code="opening-figure-missing",
            about=("opening", "balances", "absent"),
            seen=absent,
        )
