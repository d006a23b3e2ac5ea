"""A utility's workbooks. In the rate report's, change an input, and the band, the rates and the bills all follow."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from calc.du.rows import RateReport
from calc.du.triennial import TriennialSchedule
from talaan.publishing.du import answers
from talaan.publishing.du.checklist import checklist, consolidated_list
from talaan.publishing.du.figure_names import figures_by_name
from talaan.publishing.workbooks import Book, Sheet
from talaan.publishing.working_sheet import WorkingWriter
from talaan.workings.du import customer_bills, rate_workings, recovery_workings, triennial
from talaan.workings.du.rates import rates_to_bill
from talaan.workings.figures import day
from talaan.workings.steps import Step, Working

_WIDTHS = (58, *[18] * 12)


def rate_workbook(
    report: RateReport, utility_name: str, months: Sequence[Working] = (), fund_ledger: Sequence[Working] = ()
) -> bytes:
    """Write the month's workings with live formulas, and the latest twelve months beside them."""
    book = Book(f"Monthly rate report, {report.utility}, {report.month}", utility_name, report.on)
    summary, writer = book.sheet("Rates", (44, 10, *[14] * 7)), WorkingWriter()

    def add_sheet(name: str, title: str, workings: Iterable[Working], widths: Sequence[int] = _WIDTHS) -> None:
        if wanted := [each for each in workings if each.steps]:
            _fill(book.sheet(name, widths), title, wanted, writer)

    add_sheet("Formulas", f"Article 2: the rates from the costs of {report.month.label}", rate_workings(report))
    add_sheet("Recovery", f"Articles 4 and 5: the recovery of {report.month.label}", recovery_workings(report))
    _summary(summary, report, utility_name, writer)
    add_sheet(
        "Bills", f"Rate schedules and typical bills for {report.billing_month.label}", customer_bills.workings(report)
    )
    add_sheet("Twelve months", "The latest twelve months, as reported", months)
    add_sheet(
        "Fund", "The restricted fund over the latest twelve months, to compare with the bank statement", fund_ledger
    )
    names = [Step(name, cells=[figure]) for name, figure in figures_by_name(report, utility_name).items()]
    title = "Names to map to the template. The values are as reported, and do not follow a change"
    add_sheet("Figures", "The month's figures by name", [Working(title, names, headings=("Name", "Value"))], (58, 50))
    return book.finish()


def _fill(sheet: Sheet, title: str, workings: Iterable[Working], writer: WorkingWriter) -> None:
    sheet.add(title, style="title")
    for working in workings:
        writer.write(sheet, working)


def _summary(sheet: Sheet, report: RateReport, utility_name: str, writer: WorkingWriter) -> None:
    sheet.add(f"{utility_name}: rates to bill in {report.billing_month.label}", style="title")
    for note in (
        f"Confidential. From the costs and sales of {report.month.label}, under ERC Resolution 14 s.2022.",
        "This is a schedule to transcribe from. It is not the Commission's URR template, which must be used to file.",
        "Blue figures are inputs. Change one, and the formulas follow, the test of the bands included.",
    ):
        sheet.add(note, style="note")
    writer.write(sheet, replace(rates_to_bill(report), title="Rates"))
    if monitor := report.monitor:
        steps = [
            Step("Under- or (over-) recovery, ₱", monitor.balance_php, formula="{total_balance}", style="pesos"),
            Step("Formula 15", monitor.state, formula="{state}"),
        ]
        writer.write(sheet, Working("The balance, with the inputs as they are now", steps))
    due = f"The report is due at the Commission by {day(report.due_on)}."
    reported = [Step(sentence) for sentence in (*answers.standing(report), *answers.fund_action(report), due)]
    writer.write(sheet, Working("As reported. These sentences do not follow a change", reported))
    writer.write(
        sheet, Working("To send with the report", [Step(line) for line in checklist(report.filed)], "Art. 3 §3")
    )


def triennial_workbook(schedule: TriennialSchedule, utility_name: str) -> bytes:
    """Write the triennial schedule with live sums."""
    book = Book(f"Triennial review schedule, {schedule.utility}, {schedule.month}", utility_name, schedule.on)
    summary, writer = book.sheet("Summary", (52, *[20] * 4)), WorkingWriter()
    months = book.sheet("Months", (30, *[20] * 4), upright=True)
    _fill(months, "Each component, by month", map(triennial.by_month, schedule.reviews), writer)
    workings = list(triennial.summary(schedule))
    if missing := triennial.spans(schedule.missing):
        gap = f"Incomplete: no recovery is on record for {missing}. The totals cover the other months."
        workings.insert(0, Working("Missing months", [Step(gap)]))
    title = f"{utility_name}: {schedule.first_month.label} to {schedule.last_month.label}, up to {schedule.month.label}"
    _fill(summary, title, workings, writer)
    documents = book.sheet("Documents", (80, 60))
    _fill(documents, "Consolidated list of documents submitted", consolidated_list(schedule), writer)
    return book.finish()


def what_if_workbook(title: str, utility_name: str, dated: date, workings: Sequence[Working]) -> bytes:
    """Write the scenarios' figures. They are values: the rate report's workbook has the formulas."""
    book = Book(title, utility_name, dated)
    _fill(book.sheet("What if", (52, *[20] * 5)), title, workings, WorkingWriter())
    return book.finish()
