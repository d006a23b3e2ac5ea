"""The Annual REC Report to the Department of Energy, as a PDF and a workbook (REM Rules 4.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from calc.rem.annual import AnnualReport, Gap, Group, ParticipantYear, annual_report, report_days
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.rows.accounts import BroughtIn
from calc.rem.rows.compliance import RecStatement
from calc.rem.timetable import TIMINGS
from calc.wording import listed
from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.rem.office import Office
from talaan.publishing.workbooks import Book, Cell
from talaan.workings.figures import day

_HEADINGS = {
    "obligation": "Obligation",
    "fit_issued": "FiT RECs",
    "surrendered": "Surrendered",
    "shortfall": "Shortfall",
    "issued": "Issued",
    "banked": "Banked",
    "expired": "Expired",
    "geop": "GEOP RECs",
}


@dataclass(frozen=True)
class Schedule:
    """One table of the report."""

    clause: str
    title: str
    subject: str
    headings: Sequence[str]
    rows: Sequence[tuple[str, str, Sequence[int | None]]]  # id, name and figures; None where no obligation is given
    totals: Sequence[int]


def _figure(row: ParticipantYear, column: str) -> int | None:
    """A participant with no obligation has no shortfall to show: a zero would say that it had complied."""
    return None if column in ("obligation", "shortfall") and not row.obligation_given else getattr(row, column)


def _caveats(report: AnnualReport) -> list[str]:
    """Say what the report's figures leave out."""
    found = [_left_out(gap, report) for gap in report.gaps]
    if found:
        found[0] = f"This report does not cover the whole year. {found[0]}"
    if names := [row.participant for row in report.on_grid.rows if not row.obligation_given]:
        found.append(f"No obligation given for {listed(names, len(names))}, so compliance is not assessed there.")
    return found


def _left_out(gap: Gap, report: AnnualReport) -> str:
    first, last = gap.periods[0], gap.periods[-1]
    months = listed([period.label for period in gap.periods], len(gap.periods))
    if len(gap.periods) > 2 and first.through(last) == list(gap.periods):
        months = f"{first.label} to {last.label}"
    why = "this registry has no record of them" if gap.at_start else f"they had not been issued by {day(report.on)}"
    return f"It leaves out the {TIMINGS[gap.stream].title} for {months}: {why}."


def _of_group(clause: str, title: str, group: Group, columns: Sequence[str]) -> Schedule:
    rows = [(row.participant, row.name, [_figure(row, column) for column in columns]) for row in group.rows]
    headings = [_HEADINGS[column] for column in columns]
    return Schedule(clause, title, "Participant", headings, rows, [group.total(column) for column in columns])


def _schedules(report: AnnualReport) -> list[Schedule]:
    plants = [(source, name, [recs]) for source, name, recs in report.generators]
    others = "Generation companies and off-grid mandated participants"
    return [
        _of_group("4.4(a)", "On-grid mandated participants", report.on_grid, list(_HEADINGS)[:-1]),
        _of_group("4.4(b)", others, report.others, ["issued", "banked", "expired"]),
        _of_group("4.4(c)", "RECs for the Green Energy Option Program", report.trading, ["geop"]),
        Schedule(
            "4.4(d)", "RECs issued for each REM Generator", "Generator", ["Issued"], plants, [report.generators_total]
        ),
    ]


def annual_reports(results: Results) -> Iterator[Document]:
    """Make a report with a year's Final REC Statements, and again when one is reissued or earlier totals are added."""
    publisher = results.workspace.settings.publisher
    other_information = {year.year: year.other_information for year in results.workspace.all(ComplianceYear)}
    ledger = results.ledger
    years = {row.year for row in ledger.open(RecStatement)} | {row.total.year for row in ledger.open(BroughtIn)}
    dated = [(year, on) for year in sorted(years) for on in report_days(year, ledger) if results.run.covers(on)]
    for year, on in dated:
        report = annual_report(year, on, results.run)
        schedules, other = _schedules(report), other_information.get(year)
        if year not in other_information:  # its file is closed
            other = f"As in the report of {day(report_days(year, ledger)[0])}."
        yield Document(
            subject="REM",
            period=str(year),
            dated=on,
            recipient=None,
            context={"report": report, "schedules": schedules, "other_information": other, "caveats": _caveats(report)},
            revision=report.revision,
            images=Office(results).images,
            workbook=partial(annual_workbook, report, schedules, other, publisher),
        )


def annual_workbook(report: AnnualReport, schedules: Sequence[Schedule], other: str | None, publisher: str) -> bytes:
    """Write the report as a workbook, a sheet for each item."""
    title = f"Annual REC Report {report.year}"
    book = Book(title, publisher, report.on)
    for schedule in schedules:
        sheet = book.sheet(schedule.clause, [16, 46, *[14] * len(schedule.headings)])
        sheet.add(f"{title}: {schedule.title}", style="title")
        sheet.add(f"{publisher}, {report.on}. In RECs. REM Rules {schedule.clause}. CONFIDENTIAL.", style="note")
        head = sheet.add("ID", schedule.subject, *(Cell(text, "right") for text in schedule.headings), style="head")
        sheet.worksheet.freeze_panes(head, 0)
        for subject, name, figures in schedule.rows:
            sheet.add(
                subject, name, *(Cell("Not given" if figure is None else figure, "count right") for figure in figures)
            )
        last = sheet.next_row - 1
        sums = [f"=SUM({letter}{head}:{letter}{last})" for letter in "CDEFGHI"]
        sheet.add("Total", None, *map(Cell, schedule.totals, ["count"] * len(sums), sums), style="total")
        for caveat in _caveats(report):
            sheet.add(caveat, style="note")
    sheet = book.sheet("4.4(e)", [110])
    sheet.add(f"{title}: Other information", style="title")
    sheet.add(other or "None was required.", style="wrap")
    return book.finish()
