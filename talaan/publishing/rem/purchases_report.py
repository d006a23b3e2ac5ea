"""The quarterly report of mandated participants' purchases, as a PDF and a workbook (REM Rules 1.2.1.2(i))."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from calc.rem.purchases import Purchases, purchases, total
from calc.rem.rows.accounts import Balance
from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.rem.office import Office
from talaan.publishing.workbooks import Book
from talaan.publishing.working_sheet import WorkingWriter
from talaan.workings.figures import day
from talaan.workings.steps import Figure, Step, Style, Working

_HEADINGS = (
    "Participant",
    "RECs bought",
    "Paid (₱)",
    "Average price (₱)",
    "RECs returned",
    "Year: net bought",
    "Year: retired",
)
_NOTE = (
    "Bought and paid count every transfer recorded in the quarter, standing orders included. Returned are purchases, "
    "of any date, that were reversed in it. The last two columns run from 26 December: purchases less returns, and "
    "RECs surrendered for any year's obligation."
)


def purchases_reports(results: Results) -> Iterator[Document]:
    """Make a report at the end of each REM Quarter in which the registry had an account."""
    publisher, images = results.workspace.settings.publisher, Office(results).images
    for quarter in sorted({row.period for row in results.ledger.open(Balance) if row.period == row.period.quarter[-1]}):
        if not (rows := purchases(quarter, results.run)):
            continue
        dated, whole = quarter.last_day, total(rows)
        steps = [
            Step(f"{results.roster.name(row.participant, dated)} ({row.participant})", cells=_cells(row))
            for row in rows
        ]
        steps.append(Step("Total", cells=_cells(whole), total=True))
        title = f"Purchases from {day(quarter.quarter[0].first_day)} to {day(dated)}"
        table = Working(title, steps, headings=_HEADINGS, note=_NOTE)
        yield Document(
            subject="REM",
            period=quarter,
            dated=dated,
            recipient=None,
            context={"quarter": quarter, "table": table, "total": whole},
            images=images,
            workbook=partial(purchases_workbook, table, publisher, dated),
        )


def _cells(row: Purchases) -> list[Figure]:
    def figure(key: str, style: Style = "count") -> Figure:
        value = getattr(row, key)
        return Figure(value, style, key) if row.participant else Figure(value, style, formula=f"SUM({{all[{key}]}})")

    counts = map(figure, ("reversed", "net_bought_in_year", "surrendered_in_year"))
    return [figure("bought"), figure("paid_php"), Figure(row.average_price_php, "pesos"), *counts]


def purchases_workbook(table: Working, publisher: str, dated: date) -> bytes:
    """Write the report as a workbook."""
    title = "REC Purchases by Mandated Participants"
    book = Book(title, publisher, dated)
    sheet = book.sheet("Purchases", [52, *[15] * 6])
    sheet.add(title, style="title")
    sheet.add(f"{publisher}, {dated}. REM Rules 1.2.1.2(i). CONFIDENTIAL.", style="note")
    WorkingWriter().write(sheet, table)
    return book.finish()
