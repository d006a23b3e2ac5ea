"""Prices, the bill's figures and the adjustments, against each other and against the plant's history."""

import re
from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import KWH_PER_MWH, ZERO
from calc.fit_soa.checks.context import Checked, php, usual_of
from calc.fit_soa.rows import Entry, Working
from calc.fit_soa.settlement import Settlement
from calc.plausibility import likely_slip, median
from calc.problems import Problem
from calc.wording import listed

_TYPED = ("trading", "other")
_LAST_OF_A_SERIES = re.compile(r"\b(\d+) ?(?:of|/) ?\1\b")


def amount_warnings(checked: Checked) -> Iterator[Problem]:
    """Question the pesos of a statement whose energy is in no doubt."""
    if found := next(_prices(checked), None):
        yield found
    else:
        yield from _cover_page(checked)
    yield from _market_fee(checked)
    yield from _adjustments(checked)
    yield from _left_out(checked)


def _entries(working: Working) -> list[Entry]:
    return [*working.trading_adjustments, *working.part_c]


def _of_kind(working: Working, kind: str) -> Decimal:
    return sum((entry.amount_php for entry in working.part_c if entry.kind == kind), ZERO)


def _name(entry: Entry) -> tuple[str, str]:
    """The same for a line that comes back each month with another number in its name."""
    return entry.kind, re.sub(r"[\W\d_]+", "", entry.name.casefold())


def _prices(checked: Checked) -> Iterator[Problem]:
    statement, figures, limits = checked.statement, checked.working.figures, checked.limits
    report, settlement = statement.host_du_report, statement.settlement
    if report and not limits.lowest_rate <= report.cost_recovery_rate <= limits.highest_rate:
        rates = (row.working.cost_recovery_rate for row in checked.earlier)
        usual = median(filter(None, rates)) or (limits.lowest_rate * limits.highest_rate).sqrt()
        yield checked.warning(
            report.at,
            f"the cost recovery rate is {report.cost_recovery_rate} a kWh, where {limits.lowest_rate} to "
            f"{limits.highest_rate} is usual",
            likely_slip(report.cost_recovery_rate, usual, smaller_unit="pesos a MWh"),
            code="fit-price-unusual",
            values=(report.cost_recovery_rate,),
            stake_php=(report.cost_recovery_rate - usual) * figures.generation_kwh,
        )
    if not settlement or not settlement.injected_mwh:
        return
    average = figures.sales / settlement.injected_mwh
    yield from _hourly_prices(checked, settlement)
    lowest, highest = limits.lowest_rate * KWH_PER_MWH / limits.out_of_line_factor, limits.highest_rate * KWH_PER_MWH
    if not lowest <= average <= highest:
        usual = (lowest * highest).sqrt()
        yield checked.warning(
            settlement.classified.resources[0].coverage.at,
            f"Sales come to {php(average)} a MWh, where {php(lowest)} to {php(highest)} is usual",
            f"{likely_slip(average, usual)} Check that the column is the trading amount, in pesos",
            code="fit-price-unusual",
            values=(figures.sales,),
            stake_php=(average - usual) * settlement.injected_mwh,
        )


def _hourly_prices(checked: Checked, settlement: Settlement) -> Iterator[Problem]:
    """A row priced above any spike and far above its neighbours, or a withdrawal that earns money while they do not."""
    figures, limits = checked.working.figures, checked.limits
    for row in (*settlement.extreme_amounts, *settlement.extreme_quantities):
        mq_mwh, amount_php = row.values
        if not mq_mwh or not (prices := [near_php / near_mwh for near_mwh, near_php in row.nearby if near_mwh]):
            continue
        price, usual = amount_php / mq_mwh, max(map(abs, prices))
        stake_php = amount_php - mq_mwh * usual
        matters = abs(stake_php) >= max(
            limits.least_stake, abs(figures.sales if mq_mwh > 0 else figures.purchases) / 100
        )
        too_dear = abs(price) > max(usual * limits.out_of_line_factor, limits.highest_price * KWH_PER_MWH)
        if matters and (too_dear or (mq_mwh < 0 < amount_php and min(prices) > 0)):
            yield checked.warning(
                row.at,
                f"the interval ending {row.end:%Y-%m-%d %H:%M} has {php(amount_php)} for {mq_mwh} MWh, which is "
                f"{php(price)} a MWh; the rows around it have at most {php(usual)}",
                likely_slip(price, usual),
                code="fit-interval-price",
                values=(row.end, mq_mwh, amount_php),
                stake_php=stake_php,
            )


def _cover_page(checked: Checked) -> Iterator[Problem]:
    bill, figures = checked.statement.wesm_bill, checked.working.figures
    if not bill:
        return
    if bill.sales is not None and checked.is_unusual(bill.sales, figures.sales):
        yield checked.warning(
            bill.at,
            f"the bill's Sales are {php(bill.sales)}, but the settlement data gives {php(figures.sales)}",
            f"{likely_slip(bill.sales, figures.sales)} If not, check that both are of this plant and period",
            code="fit-sales-differ",
            values=(bill.sales, figures.sales),
            stake_php=bill.sales - figures.sales,
        )
    if checked.statement.acrr_paid_to != "transco":
        return
    earlier = (row.working for row in checked.earlier if row.working.figures.purchases < 0)
    share = median(tax_php / each.figures.purchases for each in earlier if (tax_php := _of_kind(each, "input_vat")))
    usual_php = abs(figures.purchases) * (share or checked.limits.input_vat)
    if bill.input_vat is None and figures.purchases:
        cause, remedy = "no input tax is deducted with the Purchases (item 6)", "add `input_vat`, even if it is 0"
        yield checked.warning(bill.at, cause, remedy, code="fit-input-tax-missing", values=(), stake_php=usual_php)
    elif (
        bill.input_vat is not None
        and (share or bill.input_vat > usual_php)
        and checked.is_unusual(bill.input_vat, usual_php)
    ):
        yield checked.warning(
            bill.at,
            f"the input tax is {php(bill.input_vat)}, but Purchases of {php(abs(figures.purchases))} usually bear "
            f"about {php(usual_php)}",
            likely_slip(bill.input_vat, usual_php),
            code="fit-amount-unusual",
            values=("input_vat", bill.input_vat),
            stake_php=bill.input_vat - usual_php,
        )


def _market_fee(checked: Checked) -> Iterator[Problem]:
    statement, bill = checked.statement, checked.statement.wesm_bill
    fee_php = bill.market_fee or ZERO if bill else ZERO
    if statement.market_fee_withheld and not statement.deducts_market_fee:
        yield checked.warning(
            statement.at,
            "the market fee is not deducted, since the ACRR went to the developer (item 5)",
            "correct `acrr_paid_to`, or remove `market_fee_withheld`",
            code="fit-market-fee-not-deducted",
            values=(fee_php,),
            stake_php=fee_php,
        )
    elif bill and statement.deducts_market_fee:
        earlier = (row.working for row in checked.earlier if row.working.market_fees_php and row.working.generation.kwh)
        rate = median(-each.market_fees_php / each.generation.kwh for each in earlier) or checked.limits.market_fee
        if checked.is_unusual(fee_php, usual_php := rate * checked.working.generation.kwh):
            yield checked.warning(
                bill.at,
                f"the market fee is {php(fee_php)}, but this much energy usually bears about {php(usual_php)}",
                likely_slip(fee_php, usual_php),
                code="fit-amount-unusual",
                values=("market_fee", fee_php),
                stake_php=fee_php - usual_php,
            )


def _adjustments(checked: Checked) -> Iterator[Problem]:
    figures, seen = checked.working.figures, dict[Decimal, Entry]()
    earlier = [entry for row in checked.earlier for entry in _entries(row.working)]
    worked_out = {abs(entry.amount_php): entry for entry in checked.working.part_c if entry.kind not in _TYPED}
    for entry in (entry for entry in _entries(checked.working) if entry.kind in _TYPED):
        amount_php, said = entry.amount_php, f"“{entry.name}” is {php(entry.amount_php)}"
        usual_php = usual_of((each.amount_php for each in earlier if _name(each) == _name(entry)), amount_php)
        base, base_php = (
            ("Sales", figures.sales) if entry.kind == "trading" else ("the FIT Revenue", figures.fit_revenue)
        )
        twin = worked_out.get(abs(amount_php)) or seen.setdefault(amount_php, entry)
        if abs(amount_php) >= checked.limits.least_stake and twin is not entry:
            cause, remedy = f"{said}, and so is “{twin.name}”", "is it the same amount, entered twice?"
            yield checked.warning(
                entry.at, cause, remedy, code="fit-amount-repeated", values=(amount_php,), stake_php=amount_php
            )
            continue
        if usual_php and checked.is_unusual(amount_php, usual_php):
            cause, remedy = f"{said}, but it is usually about {php(usual_php)}", likely_slip(amount_php, usual_php)
        elif not usual_php and abs(amount_php) > max(
            checked.limits.least_stake, abs(base_php) * checked.limits.adjustment_share
        ):
            cause, remedy = f"{said}, which is large beside {base} of {php(base_php)}", "is there a digit too many?"
        else:
            continue
        values, stake_php = (entry.name, amount_php), amount_php - (usual_php or ZERO)
        yield checked.warning(entry.at, cause, remedy, code="fit-amount-unusual", values=values, stake_php=stake_php)


def _left_out(checked: Checked) -> Iterator[Problem]:
    """A line that each of the last three statements had, or both if there are two, and that this one lacks."""
    if len(checked.earlier) < 2 or checked.earlier[-1].working.acrr_paid_to != checked.working.acrr_paid_to:
        return
    *before, last = ({_name(entry): entry for entry in _entries(row.working)} for row in checked.earlier[-3:])
    now = {_name(entry) for entry in _entries(checked.working)}
    for name, entry in last.items():
        regular = (
            entry.kind in (*_TYPED, "market_fee")
            and all(name in each for each in before)
            and not _LAST_OF_A_SERIES.search(entry.name)
        )
        if regular and name not in now and abs(entry.amount_php) >= checked.limits.least_stake:
            yield checked.warning(
                checked.statement.at,
                f"the last statements had “{entry.name}”, last at {php(entry.amount_php)}, and this one does not",
                "was it left out?",
                code="fit-line-left-out",
                values=(entry.name,),
                stake_php=entry.amount_php,
            )


def copy_warning(checked: Checked) -> Problem | None:
    """Name the figures that are last month's to the last digit, as when a folder is copied and not all is changed."""
    if not checked.earlier or checked.earlier[-1].period != checked.statement.period.plus(-1):
        return None
    now, last = _changing(checked.working), _changing(checked.earlier[-1].working)
    before = _changing(checked.earlier[-2].working) if len(checked.earlier) > 1 else {}
    fixed = {f"“{entry.name}”" for entry in checked.working.part_c if entry.kind == "other"}
    same = {
        name: value
        for name, value in now.items()
        if value == last.get(name) and abs(value) >= checked.limits.least_stake
        if not (name in fixed and value == before.get(name))  # a fixed monthly amount is questioned only once
    }
    if not same:
        return None
    stake_php = checked.working.figures.fit_revenue if "line e" in same else sum(map(abs, same.values()), ZERO)
    return checked.warning(
        checked.statement.at,
        f"{listed(list(same))} {'is' if len(same) == 1 else 'are'} exactly as in {checked.earlier[-1].period}",
        "was last month's file copied, and not brought up to date?",
        code="fit-month-copied",
        values=tuple(same.values()),
        stake_php=stake_php,
    )


def _changing(working: Working) -> dict[str, Decimal]:
    typed = (entry for entry in _entries(working) if entry.kind in (*_TYPED, "market_fee", "input_vat"))
    named = {f"“{entry.name}”": entry.amount_php for entry in typed}
    return {"line e": working.generation.kwh, "the Sales figure": working.figures.sales, **named}
