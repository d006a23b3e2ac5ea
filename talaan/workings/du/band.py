"""Article 5 with its numbers. In the workbook the test of the bands is live, so a correction starts and stops there."""

from collections.abc import Iterator
from functools import partial

from calc.amounts import ONE, ZERO
from calc.du.accounts import Account
from calc.du.correction import Band, Monitor
from calc.du.rows import RateReport
from calc.parameters import COLLECTION_MONTHS, SIDE_CONSTRAINT_PHP_PER_KWH
from calc.periods import Month
from talaan.workings.du.names import label, of, of_class
from talaan.workings.du.recovery import sales_formula
from talaan.workings.figures import percent, pesos
from talaan.workings.steps import Figure, Step, Working

_php = partial(Step, unit="₱")
_hidden = partial(Step, style="count", workbook_only=True)


def workings(report: RateReport) -> Iterator[Working]:
    """Give the test of the month's balance, and the correction that follows from it."""
    if monitor := report.monitor:
        if monitor.band:
            yield _band(report, monitor.band)
        yield _test(report, monitor)
        yield _correction(report, monitor)


def _band(report: RateReport, band: Band) -> Working:
    own_php = sum(each.booking.allowable_php for each in report.entries if each.booking and each.account.monitored)
    steps = []
    for month, php in band.revenues_php.items():
        formula = "{total_allowable}" if month == report.month and php == own_php else ""
        steps.append(
            _php(f"Allowable costs and discounts, {Month(month).label}", php, key="month_revenue", formula=formula)
        )
    total = "SUM({all[month_revenue]})"
    steps.append(_php("Non-network revenue of three months", band.revenue_php, key="base", formula=total, total=True))
    for key, text, share, php in (
        ("start", "A correction starts beyond", band.start_share, band.start_php),
        ("stop", "It stops at or within", band.stop_share, band.stop_php),
    ):
        steps.append(_php(text, php, key=key, formula=f"{share}*{{base}}", symbol=f"±{percent(share, 0)}"))
    return Working("The bands", steps, "Art. 5 §1(c)")


def _test(report: RateReport, monitor: Monitor) -> Working:
    """Give `correction.monitor` as formulas. A reader has its outcome in words, on the first page."""
    before, filed, first_m = report.correction_before, report.filed, COLLECTION_MONTHS.on(report.month.first_day)
    was = 0 if before is None else 1 if before.state == "collecting" else -1
    next_m = first_m if before is None else before.m if before.paused else max(1, before.m - 1)
    called_for = "ABS({total_balance})>IF({running}=1,{stop},{start})" if monitor.band else "{running}=1"
    applies = f"IF(AND({{total_balance}}<>0,OR({called_for},{{directed}}=1)),1,0)"
    m = f"IF({{ordered_m}}>0,{{ordered_m}},IF({{total_balance}}<0,1,IF({{running}}=1,{{next_m}},{first_m})))"
    idle = "within" if monitor.band else "untested"
    state = f'IF({{applies}}=0,"{idle}",IF({{total_balance}}>0,"collecting","refunding"))'
    billed = "IF(AND({total_balance}>0,{overdue}=1),0,{applies})"
    steps = [
        _hidden("Last month: 1 collecting, -1 refunding, 0 neither", was, key="was"),
        _hidden("The m with which a collection would go on", next_m, key="next_m"),
        _hidden("The Commission directs a correction (1 or 0)", int(filed.correction_directed), key="directed"),
        _hidden("An m that it set, or 0", filed.correction_months or 0, key="ordered_m"),
        _hidden("Reports are overdue (1 or 0)", int(filed.reports_overdue), key="overdue"),
        _hidden(
            "A correction of the same sign is running",
            int(was * monitor.balance_php > 0),
            key="running",
            formula="IF({was}*{total_balance}>0,1,0)",
        ),
        _hidden("A correction applies", int(monitor.m is not None), key="applies", formula=applies),
        _hidden("State", monitor.state, key="state", formula=state, style="text"),
        _hidden("m", monitor.m or 0, key="m", formula=f"{{applies}}*{m}"),
        _hidden("It is billed", int(report.correction is not None), key="corrected", formula=billed),
    ]
    return Working("Whether a correction applies", steps, "Art. 5 §§1, 3 and 4")


def _correction(report: RateReport, monitor: Monitor) -> Working:
    correction, balances_php = report.correction, {each.account.key: each.balance_php for each in report.entries}
    adjustments = {each.sales.account.key: each for each in correction.adjustments} if correction else {}
    all_sales = [each for each in report.sales if each.account.monitored] or [
        each.sales for each in adjustments.values()
    ]
    rounded = "IF({scale}<1,INT(ROUND({exact}*{scale}*10000,6))/10000,ROUND({exact},4))"
    steps = []
    for sales in all_sales:
        account, each = sales.account, adjustments.get(sales.account.key)
        balance = of(account, "balance") if account.key in balances_php else ""
        cells = [
            Figure(balances_php.get(account.key, ZERO), "pesos", "OUR", balance),
            Figure(sales.quantity, "quantity", "S_i", sales_formula(sales)),
            Figure(each.unconstrained if each else ZERO, "factor", "exact", "IF({corrected}=1,{OUR}/{m}/{S_i},0)"),
            Figure(each.rate if each else ZERO, "rate", "correction", rounded),
        ]
        steps.append(Step(label(account), unit=f"₱/{sales.unit}", key=account.key, cells=cells, workbook_only=not each))
    sums, accounts = dict(correction.sums_php_per_kwh) if correction else {}, [each.account for each in all_sales]
    side = partial(Step, style="factor", workbook_only=not sums)
    for name in [each.name for each in report.filed.selling_classes] or [""]:
        formula = f"IF({{total_balance}}>0,{_sum_for_class(name, accounts)},0)"
        text = f"All corrections of {name or 'a customer'}"
        steps.append(side(text, sums.get(name, ZERO), "₱/kWh", key="class_sum", formula=formula))
    limit = SIDE_CONSTRAINT_PHP_PER_KWH.on(report.month.first_day)
    text = f"Scale that holds the highest to the side constraint of ₱{pesos(limit)}, rounding down"
    scale = correction.scale if correction and correction.scale is not None else ONE
    steps.append(side(text, scale, key="scale", formula=f"{limit}/MAX({limit},{{all[class_sum]}})"))
    rule = "Adj = OUR ÷ m ÷ S" + (f", with m = {monitor.m} as reported" if correction else "")
    return Working("Correction", steps, "Formula 15", ("Rate", "OUR, ₱", "S", "By the formula", "Adj"), rule)


def _sum_for_class(name: str, accounts: list[Account]) -> str:
    terms = [of(each, "exact") for each in accounts if not each.class_]
    for each in accounts:
        if name and each.class_ == name:
            terms.append(f"{of(each, 'exact')}*{of(each, 'S_i')}/{of_class(name, 'class_kwh')}")
    return "+".join(terms) or "0"
