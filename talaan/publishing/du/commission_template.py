"""Fills the utility's own copy of the Commission's template (Art. 3 §2), by the cells that its officer has mapped."""

from collections.abc import Iterator, Sequence
from functools import partial

from calc.du.inputs.filing import CELL, Template, TemplateCell
from calc.du.inputs.tariffs import Tariffs
from calc.du.rows import RateReport
from calc.problems import Problem, did_you_mean, error, notice, warning
from talaan.calculation.results import Results
from talaan.publishing.du.cell_filling import Address, NotAWorkbookError, Workbook
from talaan.publishing.du.figure_names import figures_by_name
from talaan.workings.steps import Figure, Step, Value, Working


def check(results: Results) -> Iterator[Problem]:
    """Report each mapped cell that cannot be filled, and what a filled copy cannot keep."""
    for tariffs in results.inputs.all(Tariffs):
        if not (template := tariffs.template):
            continue
        try:
            book = Workbook(results.workspace.files.read(template.file))
            yield from _cell_errors(template, book)
        except NotAWorkbookError as refusal:
            remedy = "open it in Excel, and save it as an Excel Workbook (.xlsx) without a password"
            yield error(template.at, f"{template.file} cannot be filled: {refusal}", remedy, code="template-unreadable")
            continue
        for text in book.not_kept():
            yield notice(template.at, f"in a filled copy of {template.file}, {text}", code="template-not-kept")
        for report in results.ledger.open(RateReport):
            if report.utility == tariffs.utility:
                yield from _unknown_figures(template, report)


def _cell_errors(template: Template, book: Workbook) -> Iterator[Problem]:
    rows: dict[Address, TemplateCell] = {}
    for row in template.cells:
        address = _address(row, book)
        if address.sheet not in book.sheets:
            remedy = did_you_mean(address.sheet, book.sheets, f"its sheets are {', '.join(book.sheets)}")
            yield error(row.at, f"{template.file} has no sheet called {address.sheet}", remedy, code="template-cell")
        elif rows.setdefault(address, row) is not row or address.column > 16_384:
            cause = f"{row.cell} is mapped twice, or lies outside the sheet"
            yield error(row.at, cause, "fix the address", code="template-cell")
    for address, reason in book.obstacles(list(rows)):
        cause = f"{rows[address].cell} {reason} in {template.file}, and Talaan does not write over that"
        remedy = "map the figure to the cell that one would type it in"
        yield error(rows[address].at, cause, remedy, code="template-cell")


def _unknown_figures(template: Template, report: RateReport) -> Iterator[Problem]:
    names = figures_by_name(report, "")
    known = set(map(str.casefold, names))
    for row in template.cells:
        if row.figure.casefold() not in known:
            yield warning(
                row.at,
                f"{report.month} has no figure called {row.figure}, so {row.cell} is left empty",
                did_you_mean(row.figure, names, "the Figures sheet of the rate report's workbook lists the names"),
                code="template-figure-unknown",
                figures=(report.utility, report.month, row.figure),
            )


def _address(row: TemplateCell, book: Workbook) -> Address:
    found = CELL.fullmatch(row.cell)
    assert found  # the record checks this
    typed = found["sheet"].replace("''", "'")
    sheet = next((name for name in book.sheets if name.casefold() == typed.casefold()), typed)
    return Address.of(sheet, found["column"] + found["row"])


def filling(
    template: Template, content: bytes, report: RateReport, utility_name: str
) -> tuple[Working, partial[bytes]]:
    """Give the list of the cells filled, and the call that makes the filled copy."""
    figures = {name.casefold(): each for name, each in figures_by_name(report, utility_name).items()}
    found = [(row, figures.get(row.figure.casefold())) for row in template.cells]
    steps = [
        Step(row.cell, source=row.at, cells=[Figure(row.figure), each or Figure("not in this month: left empty")])
        for row, each in found
    ]
    values = [(row, each.value if each else None) for row, each in found]
    listing = Working("Cells filled", steps, "Art. 3 §2", ("Cell", "Figure", "Value"))
    return listing, partial(filled_copy, content, values)


def filled_copy(content: bytes, values: Sequence[tuple[TemplateCell, Value]]) -> bytes:
    """Fill a template that `check` has passed."""
    book = Workbook(content)
    return book.filled({_address(row, book): value for row, value in values})
