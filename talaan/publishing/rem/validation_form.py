"""The REC Validation Form, and the workbook of a notice: its working, and the form to fill in on screen."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Self

from calc.members import Member
from calc.periods import Period
from talaan.calculation.results import Results
from talaan.publishing.workbooks import Book, Cell, Sheet
from talaan.publishing.working_sheet import WorkingWriter
from talaan.reading.values.wordings import choice_for
from talaan.workings.steps import Working

_KINDS_OF_MEMBER = {
    "private_du": "Private utility",
    "cooperative": "Electric cooperative",
    "lgu_du": "LGU-owned utility",
    "ecozone_du": "Economic zone utility",
    "off_grid_du": "Off-grid utility",
    "res": "Retail supplier (RES)",
    "local_res": "Local RES",
}
_KINDS_OF_PLANT = {
    "wesm": "WESM",
    "off_grid": "Off-grid",
    "net_metered": "Net-metered",
    "embedded": "Embedded, non-WESM",
    "own_use": "Own use",
}
_MECHANISMS = {
    "fit": "1. FiT allocation",
    "psa": "2. Power supply agreement",
    "wesm_pool": "3. Others (WESM)",
    "net_metering": "4. Net metering",
    "own_use": "5. Own use",
    "embedded": "6. Embedded, non-WESM",
}
_MECHANISMS_BEYOND_THE_FORM = {"off_grid": "Off-grid", "geop": "Green Energy Option"}


@dataclass(frozen=True)
class ValidationForm:
    """Annex A of the REC Validation Guide, with all that the Registrar knows filled in."""

    name: str
    short_name: str
    period: str
    mandated: list[tuple[str, bool]]
    generators: list[tuple[str, bool]]
    mechanisms: list[tuple[str, int]]
    elsewhere: list[str]  # the form's mechanisms that this issuance does not cover
    total: int
    return_to: str


@dataclass(frozen=True)
class Forms:
    """The validation forms of one issuance."""

    period: str
    covered: frozenset[str]
    kinds_of_plant: Mapping[str, Iterable[str]]
    return_to: str

    @classmethod
    def of(cls, results: Results, period: Period, label: str, covered: Iterable[str]) -> Self:
        """Gather what the forms of a period have in common. `covered` are the mechanisms of this kind of issuance."""
        kinds_of_plant = defaultdict(set)
        for facility_id in results.roster.facilities:
            facility = results.roster.facility(facility_id, period)
            kinds_of_plant[facility.owner].add(facility.kind)
            kinds_of_plant[facility.host or facility.owner].add(facility.kind)
        settings = results.workspace.settings
        return cls(label, frozenset(covered), dict(kinds_of_plant), settings.validation_form_to or settings.publisher)

    def filled_in(self, member: Member, recs: Counter[str]) -> ValidationForm:
        """Fill in one member's form with its RECs by mechanism."""
        supplies_directly = {"generation_company", "on_grid_mandated"} <= {*member.categories}
        mandated = [(label, _kind_meant(member.kind or "") == kind) for kind, label in _KINDS_OF_MEMBER.items()]
        mandated.append(("Supplier of directly connected customers", supplies_directly))
        plants = self.kinds_of_plant.get(member.id, ())
        mechanisms = _MECHANISMS | {key: label for key, label in _MECHANISMS_BEYOND_THE_FORM.items() if key in recs}
        covered = {*self.covered, *recs}
        return ValidationForm(
            name=member.name,
            short_name=member.id,
            period=self.period,
            mandated=mandated,
            generators=[(label, kind in plants) for kind, label in _KINDS_OF_PLANT.items()],
            mechanisms=[(label, recs[key]) for key, label in mechanisms.items() if key in covered],
            elsewhere=[label for key, label in mechanisms.items() if key not in covered],
            total=recs.total(),
            return_to=self.return_to,
        )


@cache
def _kind_meant(written: str) -> str:
    return str(choice_for(written, _KINDS_OF_MEMBER) or "")


def notice_workbook(
    title: str, workings: Sequence[Working], form: ValidationForm, publisher: str, dated: date
) -> bytes:
    """Write a notice's workings with live formulas, and its Validation Form."""
    book = Book(f"{title}, {form.short_name}", publisher, dated)
    sheet = book.sheet("Working", [66, *[19] * 5])
    sheet.add(title, style="title")
    sheet.add(f"{form.name} ({form.short_name}). Issued by {publisher} on {dated}. CONFIDENTIAL.")
    sheet.add("Blue figures are data. Black ones are formulas: change a blue one and they follow.", style="note")
    writer = WorkingWriter()
    for working in workings:
        writer.write(sheet, working)
    _write_form(book, book.sheet("Validation Form", [34, 16, 16, 44], upright=True), form)
    return book.finish()


def _write_form(book: Book, sheet: Sheet, form: ValidationForm) -> None:
    """Only the shaded cells can be typed in, so that the Registrar's figures come back as they went out."""
    worksheet, answer = sheet.worksheet, book.format("answer")

    def text(words: str, lines: int = 1, style: str = "wrap") -> None:
        row = sheet.add() - 1
        worksheet.merge_range(row, 0, row, 3, "", book.format(style))
        worksheet.write_string(row, 0, words, book.format(style))
        worksheet.set_row(row, 16 * lines)

    def field(label: str, choices: Sequence[str] = (), lines: int = 1) -> None:
        row = sheet.add(Cell(label, "wrap")) - 1
        worksheet.merge_range(row, 1, row, 3, "", answer)
        worksheet.set_row(row, 18 * lines)
        if choices:
            worksheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(choices)})

    sheet.add("REC Validation Form", style="title")
    text(f"Fill in the shaded cells, and return this file to {form.return_to} (REC Validation Guide 4.0).", 2)
    for label, value in (("Participant", form.name), ("Short name", form.short_name), ("Period", form.period)):
        sheet.add(label, Cell(value, "bold"))
    for label, boxes in (("Mandated participant", form.mandated), ("RE generator", form.generators)):
        sheet.add(label, ", ".join(kind for kind, ticked in boxes if ticked) or "–")
    sheet.add()
    head = sheet.add("Compliance mechanism", Cell("RECs issued", "right"), "Correct (Y/N)", "Remarks", style="head")
    for label, recs in form.mechanisms:
        row = sheet.add(label, Cell(recs, "count"), Cell(None, "answer"), Cell(None, "answer")) - 1
        worksheet.data_validation(row, 2, row, 2, {"validate": "list", "source": ["Y", "N"]})
    sheet.add("Total", Cell(form.total, "count", f"=SUM(B{head + 1}:B{sheet.next_row - 1})"), None, None, style="total")
    text(f"Issued under other notices: {'; '.join(form.elsewhere)}.", 2, "wrap note")
    field("We confirm that the total is", ("correct", "not correct"))
    field("Other comments", lines=3)
    for label in ("Reviewed and validated by", "Position", "Date"):
        field(label)
    worksheet.hide_gridlines(2)
    worksheet.protect("", {"format_rows": True, "format_columns": True, "objects": True})
