"""Suppliers' bills line by line, and deferrals, with their numbers."""

from collections.abc import Iterator

from calc.amounts import ZERO, centavos
from calc.du.deferrals import moved_php, remaining_php
from calc.du.inputs.bills import Supply, Transmission
from calc.du.rows import RateReport
from talaan.workings.figures import pesos
from talaan.workings.steps import Figure, Step, Working, cell_in

_KINDS = {"cost": "Cost", "vat": "VAT", "penalty": "Penalty", "excluded": "Excluded"}


def cost_formula(bill: Supply | Transmission) -> str:
    """Give the formula for a bill's cost, if it was given line by line."""
    return cell_in(_row(bill), "bill_cost") if bill.lines else ""


def _row(bill: Supply | Transmission) -> str:
    return f"bill of {bill.name}" if isinstance(bill, Supply) else "transmission bill"


def bill_lines(bill: Supply | Transmission) -> Working:
    """Give a bill that was given line by line."""
    steps = []
    for line in bill.lines:
        cells = [
            Figure(_KINDS[line.kind], key="kind"),
            Figure(line.amount, "pesos", "line"),
            Figure(line.amount if line.kind == "cost" else ZERO, "pesos", "counted", 'IF({kind}="Cost",{line},0)'),
        ]
        steps.append(Step(line.name, source=line.at, cells=cells))
    total_php = sum((line.amount for line in bill.lines), ZERO)
    totals = [
        Figure(None),
        Figure(total_php, "pesos", formula="SUM({all[line]})"),
        Figure(bill.cost_php, "pesos", "bill_cost", "SUM({all[counted]})"),
    ]
    steps.append(Step("All lines", source=bill.at, key=_row(bill), total=True, cells=totals))
    if bill.invoice_total is None:
        note = "No invoice total was given, so the lines are not tied to the invoice."
    elif bill.invoice_total in (total_php, total_php - bill.discount):
        note = f"The lines agree with the invoice total of ₱{pesos(bill.invoice_total)}"
        note += "." if bill.invoice_total == total_php else ", which is net of the discount."
    else:
        note = f"The lines do not agree with the invoice total of ₱{pesos(bill.invoice_total)}."
    return Working(
        f"The bill of {bill.name}", steps, "Art. 2 §§2-3", ("Line", "Kind", "Amount, ₱", "In the rate, ₱"), note=note
    )


def deferred_step(report: RateReport, component: str) -> Step:
    """Give what deferrals add to a component's cost this month."""
    text, amount_php = "Deferred cost that returns, less cost deferred", report.working.deferred_php.get(component)
    return Step(text, amount_php or ZERO, "₱", key="deferred", symbol="deferrals", workbook_only=amount_php is None)


def deferral_schedules(report: RateReport) -> Iterator[Working]:
    """Give each running deferral month by month, with what remains of it."""
    for each in report.deferrals:
        steps = []
        for month in each.month.through(each.last_month):
            cells = [Figure(moved_php(each, month), "pesos"), Figure(remaining_php(each, month), "pesos")]
            name = month.label + (" (this month)" if month == report.month else "")
            steps.append(
                Step(name, source=each.at if month == each.month else "", total=month == report.month, cells=cells)
            )
        yield Working(
            f"Deferral of ₱{pesos(centavos(each.amount))} of {each.component} cost",
            steps,
            each.order,
            ("Month of the cost", "Added to its cost, ₱", "Still to return, ₱"),
            note="It moves the cost for the rates and for the recovery alike, so it is collected only once.",
        )
