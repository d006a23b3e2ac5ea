"""The month's date, and what the Commission ordered: adjustments, rates, balances and deferrals."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.accounts import Account
from calc.du.checks.doubts import INPUTS_OF, Doubt, Examined, shown
from calc.du.rows import RateReport
from calc.plausibility import likely_slip, out_of_line

_FIRST_POSSIBLE_DAY = 26  # suppliers' billing periods end on the 25th
_LONGEST_DELAY_DAYS = 180
_MOST_MONTHS = 36  # over which an order is likely to spread an amount
_ONCE_ONLY = {
    "deferrals": "a deferral is given once, and then runs by itself; this defers the amount again",
    "balance_adjustments": "this enters the amount again",
    "confirmed_balances": "this undoes what was billed against it since",
    "billed": "this takes it as billed again",
}


def sales_of(report: RateReport, account: Account) -> Decimal:
    """Give the kWh or kW that an account's rate is billed on, or zero if they are unknown."""
    return next((each.quantity for each in report.sales if each.account.key == account.key), ZERO)


def doubts(month: Examined, report: RateReport, earlier: Sequence[RateReport]) -> Iterator[Doubt]:
    """Question the keys of the month's file that are not its costs and sales."""
    yield from _date(month, report)
    yield from _correction_months(month, report)
    if earlier:
        yield from _repeated(month, report, earlier[-1])
        yield from _ended(month, report, earlier[-1])
    yield from _adjustments(month, report, earlier[-1] if earlier else None)
    yield from _ordered_rates(month, report)
    yield from _amounts(month, report)


def _date(month: Examined, report: RateReport) -> Iterator[Doubt]:
    filed, path = report.filed, ("issued_on",)
    if report.on < month.month.last_day:
        cause = f"the report is dated {report.on}, before {month.month.label} ended"
        early = report.on.day < _FIRST_POSSIBLE_DAY
        remedy = "is `issued_on` still last month's?"
        yield month.doubt(
            filed.at, cause, remedy, code="report-dated-early", about=path, seen=(report.on,), impossible=early
        )
    elif report.on > report.due_on and report.correction and report.monitor and report.monitor.state == "collecting":
        yield month.doubt(
            filed.at,
            f"the report is dated {report.on}, after it was due on {report.due_on}, and its rates collect an "
            "under-recovery, which Art. 5 §1(c) forbids while a report is overdue",
            "add `reports_overdue: yes`, or fix `issued_on`",
            code="late-report-collects",
            about=path,
            seen=(report.on, report.monitor.balance_php),
            stake_php=sum((each.rate * each.sales.quantity for each in report.correction.adjustments), ZERO),
        )
    elif (report.on - report.due_on).days > _LONGEST_DELAY_DAYS:
        cause = f"the report is dated {report.on}, long after it was due on {report.due_on}"
        remedy = "is the year of `issued_on` right?"
        yield month.doubt(filed.at, cause, remedy, code="report-dated-late", about=path, seen=(report.on,))


def _correction_months(month: Examined, report: RateReport) -> Iterator[Doubt]:
    filed, m = report.filed, report.filed.correction_months
    if m and (m > _MOST_MONTHS or not (report.monitor and report.monitor.m)):
        found = "no correction applies" if m <= _MOST_MONTHS else "Formula 15 starts from 6"
        yield month.doubt(
            filed.at,
            f"`correction_months` is {m}, but {found}",
            "check it against the order; if the Commission directed a correction, add `correction_directed: yes`",
            code="correction-months",
            about=("correction_months",),
            seen=(m,),
        )


def _repeated(month: Examined, report: RateReport, last: RateReport) -> Iterator[Doubt]:
    for key, effect in _ONCE_ONLY.items():
        for row in getattr(report.filed, key):
            if row not in getattr(last.filed, key):
                continue
            amount_php = row.amount or ZERO
            if key == "billed" and row.amount is None:
                amount_php = report.billed_less_computed.get(row.account.key, ZERO) * sales_of(report, row.account)
            if amount_php:
                yield month.doubt(
                    row.at,
                    f"this row of `{key}` is the same as in {last.month}, and {effect}",
                    "if it was copied with last month's file, remove it",
                    code="utility-row-repeated",
                    about=(key, row.component if key == "deferrals" else row.account.key),
                    seen=row.values(),
                    stake_php=amount_php,
                )


def _ended(month: Examined, report: RateReport, last: RateReport) -> Iterator[Doubt]:
    """An adjustment or an order must be repeated for as long as it runs."""
    filed = report.filed
    left_php = {entry.account.key: entry.confirmed_php for entry in report.entries}
    gone = []
    for row in last.filed.approved_adjustments:
        before, now = (
            sum(each.account.key == row.account.key for each in side.approved_adjustments)
            for side in (last.filed, filed)
        )
        monthly_php = row.rate * sales_of(report, row.account)
        settled = row.prior_period and row.account.key in left_php and abs(left_php[row.account.key]) < abs(monthly_php)
        had_balance = any(each.account.key == row.account.key and each.confirmed_opening_php for each in report.entries)
        if now < before and row not in filed.approved_adjustments and not (settled and had_balance):
            gone.append(("approved_adjustments", row.account, row.rate, monthly_php))
    rates = {rate.account.key: rate for rate in report.rates}
    for order in last.filed.ordered_rates:
        rate = rates.get(order.account.key)
        is_for_one_month = order.component in ("generation", "transmission")
        if rate and not rate.ordered and not is_for_one_month:
            monthly_php = (order.rate - rate.base) * sales_of(report, order.account)
            gone.append(("ordered_rates", order.account, order.rate, monthly_php))
    for key, account, value, stake_php in gone:
        yield month.doubt(
            filed.at,
            f"{last.month} had {shown(value)} for {account.name} under `{key}`, and {month.month} does not",
            "repeat it, unless the order has ended",
            code="utility-order-ended",
            about=(key, account.key),
            seen=(value,),
            stake_php=stake_php,
        )


def _adjustments(month: Examined, report: RateReport, last: RateReport | None) -> Iterator[Doubt]:
    rates = {rate.account.key: rate for rate in report.rates}
    entries = {each.account.key: each for each in report.entries}
    for row in report.filed.approved_adjustments:
        key, found = row.account.key, ""
        before = [each for each in last.filed.approved_adjustments if each.account.key == key] if last else []
        same = [
            each.rate for each in before if (each.reference, each.prior_period) == (row.reference, row.prior_period)
        ]
        if not last and row.prior_period and key in rates and key in report.in_force:
            opened_with = report.in_force[key].prior_period
            same = [opened_with] if opened_with not in (0, rates[key].prior_period) else []
        left_php = entries[key].confirmed_php if key in entries else ZERO
        if key not in rates:
            found = "there is no rate to add it to"
        elif same and row.rate not in same:
            found = f"it was {shown(same[0])} last month"
        elif row.prior_period and left_php * row.rate < 0 < left_php * entries[key].confirmed_opening_php and not same:
            found = f"the confirmed balance that it settles is {left_php:,.2f}, which has the other sign"
        elif (
            not same
            and row.component in ("generation", "transmission", "system_loss")
            and abs(row.rate) > abs(rates[key].base) * month.limits.rate_move
        ):
            found = f"the rate itself is {shown(rates[key].base)}"
        if found:
            yield month.doubt(
                row.at,
                f"the approved adjustment to {row.account.name} is {shown(row.rate)}, but {found}",
                "check it against the order: a refund is negative, and 5 centavos is 0.05",
                code="approved-adjustment",
                about=("approved_adjustments", key),
                seen=(row.rate,),
                stake_php=(row.rate - sum(same[:1])) * sales_of(report, row.account),
                unless=INPUTS_OF[row.component] if not same else (),
            )


def _ordered_rates(month: Examined, report: RateReport) -> Iterator[Doubt]:
    for rate in report.rates:
        if not rate.ordered:
            continue
        account, last = rate.account, report.in_force.get(rate.account.key)
        usual = list(filter(None, (rate.by_formula, last.base if last else None)))
        if last and last.ordered:
            usual = [last.base]
        held_back_php = ((rate.by_formula or ZERO) - rate.base) * sales_of(report, account)
        if usual and all(out_of_line(rate.base, each, month.limits.out_of_line_factor) for each in usual):
            yield month.doubt(
                rate.at,
                f"the ordered {account.name} rate is {shown(rate.base)}, and {shown(usual[0])} would be usual",
                f"check it against the order: {likely_slip(rate.base, usual[0])}",
                code="ordered-rate",
                about=("ordered_rates", account.key),
                seen=(rate.base,),
                stake_php=(rate.base - usual[0]) * sales_of(report, account),
            )
        elif (
            account.component in ("generation", "transmission")
            and rate.by_formula
            and rate.base < rate.by_formula * Decimal("0.99")
        ):
            yield month.doubt(
                rate.at,
                f"the ordered {account.name} rate, {shown(rate.base)}, is below the formula's "
                f"{shown(rate.by_formula)}. The difference becomes an under-recovery, which Formula 15 may collect on "
                "top of any later adjustments",
                "if the Commission ordered an increase to be spread over later months, give it under `deferrals` "
                "instead",
                code="staggered-increase",
                about=("ordered_rates", account.key),
                seen=(rate.base, rate.by_formula),
                stake_php=held_back_php,
            )


def _amounts(month: Examined, report: RateReport) -> Iterator[Doubt]:
    filed, factor = report.filed, month.limits.out_of_line_factor
    own_php = {each.account.key: abs(each.booking.allowable_php) for each in report.entries if each.booking}
    for key, rows, times in (
        ("balance_adjustments", filed.balance_adjustments, 1),
        ("confirmed_balances", filed.confirmed_balances, factor),
    ):
        for row in rows:
            usual_php = own_php.get(row.account.key, ZERO)
            if usual_php and abs(row.amount) > max(usual_php * times, month.cost_php / 100):
                yield month.doubt(
                    row.at,
                    f"this row of `{key}` is {row.amount:,.2f}, and a whole month of {row.account.name} is "
                    f"{usual_php:,.2f}",
                    "is there a digit too many?",
                    code="utility-amount-large",
                    about=(key, row.account.key),
                    seen=(row.amount,),
                    stake_php=row.amount,
                    unless=INPUTS_OF[row.component],
                )
    for component, terms in (("generation", month.terms.generation), ("transmission", filed.transmission)):
        own = [row for row in filed.deferrals if row.component == component]
        amount_php = sum((row.amount for row in own), ZERO)
        months = max((row.months for row in own), default=0)
        if terms and own and (amount_php > terms.cost_php * month.limits.rate_move or months > _MOST_MONTHS):
            yield month.doubt(
                own[0].at,
                f"{amount_php:,.2f} of a {component} cost of {terms.cost_php:,.2f} is deferred, over {months} months",
                "check both against the order: is there a digit too many?",
                code="deferral-large",
                about=("deferrals", component),
                seen=(amount_php, months, terms.cost_php),
                stake_php=amount_php,
                unless=INPUTS_OF[component],
                impossible=amount_php > terms.cost_php,
            )
