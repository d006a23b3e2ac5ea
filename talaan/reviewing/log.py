"""The reviewer's log as a workbook. Talaan adds rows to it, and keeps whatever the reviewer typed."""

import io
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from calc.amounts import centavos
from calc.problems import Problem, RefusedError, Source, error
from calc.records import Form
from calc.roster import Roster
from talaan.reading.errors import BadValueError, no_value
from talaan.reading.files import UnreadableError
from talaan.reading.tables.grids import BrokenCell
from talaan.reading.values.ids import Ids
from talaan.reading.values.parsing import Style, Values
from talaan.reading.workbooks.formats import named_sheet, sheets_of
from talaan.reading.yaml.record_schema import Key, plan_of
from talaan.reviewing.batch_files import BatchFile
from talaan.reviewing.log_rows import COLUMNS, LogRow
from talaan.reviewing.opening import workbook_rows

NAME = "log.xlsx"
SHEET = "Log"

_KEYS = {key.field: key for key in plan_of(LogRow).keys}
_FIELDS = {column.title.casefold(): name for name, column in COLUMNS.items()}
_ESSENTIAL = {"file", "plant", "period", "confirmed", "mark"}
_HEADER_LINE = 4
_LAST_LINE = 5000  # that offers a list to choose from
_LINE_POINTS, _MOST_LINES = 15, 6
_GUESSED, _FIXED, _HEAD = "FFF2B3", "EDEDED", "E6EFEC"
_FORMATS = {"PHP": "#,##0.00;-#,##0.00", "PHP/kWh": "0.0000##", "kWh": "#,##0.00#", "MWh": "#,##0.00####"}
_ADVICE = (
    "Talaan guessed the yellow cells. Check them against the papers, fill in the rest, choose yes under Confirmed, "
    "save, and review again. Grey cells come from a packet and are not read."
)
_YOURS = ("received", "confirmed", "decision", "decided_on", "reason")


@dataclass(frozen=True)
class NewRow:
    row: LogRow
    guessed: Collection[str] = ()
    packed: bool = False


@dataclass
class Log:
    name: str
    content: bytes | None = None  # none until it is first written
    rows: list[LogRow] = field(default_factory=list)
    slips: dict[Source, list[Problem]] = field(default_factory=dict)  # by row
    added: list[NewRow] = field(default_factory=list)
    changed: list[LogRow] = field(default_factory=list)  # rows whose day received the command has moved
    places: dict[str, int] = field(default_factory=lambda: {name: index for index, name in enumerate(COLUMNS, 1)})
    last_line: int = _HEADER_LINE

    def add(self, new: NewRow) -> LogRow:
        """Give the row, with the place that it will have."""
        self.last_line += 1
        self.added.append(replace(new, row=replace(new.row, at=Source.of(f"{self.name}#{SHEET}", self.last_line))))
        return self.added[-1].row

    def dated(self, row: LogRow, received: date | None) -> LogRow:
        """A day that the reviewer typed stays. Otherwise the command's day holds, and no old decision goes with it."""
        if received is None or row.received not in (None, row.received_as_given) or row.received == received:
            if received and not row.received_as_given:
                self.changed.append(row := replace(row, received_as_given=received))
            return row
        moved = replace(row, received=received, received_as_given=received)
        if row.decision and row.received:
            return self.add(NewRow(replace(moved, decision=None, decided_on=None, reason=None)))
        self.changed.append(moved)
        return moved


def _places(cells: Sequence[str]) -> dict[str, int]:
    places = {_FIELDS[cell.casefold()]: index for index, cell in enumerate(cells, 1) if cell.casefold() in _FIELDS}
    return places if places.keys() >= _ESSENTIAL else {}


def is_log(file: BatchFile) -> bool:
    """Tell whether a file of the batch is a reviewer's log, by its sheet and its headings."""
    try:
        rows = workbook_rows(file.read(), SHEET) if file.name.casefold().endswith(".xlsx") else []
    except UnreadableError:
        return False
    return any(_places(row) for sheet in rows for row in sheet)


def read_log(name: str, content: bytes) -> Log:
    """Read every row. A cell that cannot be read is a slip of its row alone."""
    try:
        grid = named_sheet(sheets_of(content), SHEET).read()
    except UnreadableError as bad:
        raise RefusedError(Source.of(name), bad.cause, bad.remedy, "review-log-unreadable") from None
    top = next((index for index in range(len(grid.lines)) if _places(grid.row(index))), None)
    places = {} if top is None else _places(grid.row(top))
    if top is None or places.keys() != COLUMNS.keys():
        lost = [column.title for key, column in COLUMNS.items() if key not in places]
        cause = f"the log has lost the column {', '.join(lost)}" if places else "this is not a reviewer's log"
        remedy = "put the headings back, or name a new file with --log"
        raise RefusedError(Source.of(name), cause, remedy, "review-log-unreadable")
    log = Log(name, content, places=places, last_line=max(grid.lines))
    for index in range(top + 1, len(grid.lines)):
        cells = {key: text for key, place in places.items() if (text := grid.row(index)[place - 1])}
        if cells:
            log.rows.append(_row(cells, Source.of(f"{name}#{SHEET}", grid.lines[index]), log))
    return log


def _row(cells: dict[str, str], at: Source, log: Log) -> LogRow:
    values: dict[str, Any] = {}
    parser = Values(Ids(Roster()), str)
    for name, text in cells.items():
        try:
            if isinstance(text, BrokenCell):
                raise no_value(text)
            value = parser.parse(_KEYS[name], text, Style())
            values[name] = centavos(value) if _KEYS[name].unit == "PHP" else value
        except BadValueError as bad:
            cause = f"under {COLUMNS[name].title}, " + bad.cause.replace(f"`{name}`", "the cell")
            log.slips.setdefault(at, []).append(error(at, cause, bad.remedy, code="review-log-slip"))
    return LogRow(at=at, **values)


def updated(log: Log) -> bytes | None:
    """Give the workbook with its new rows, or None if nothing has changed. A formula becomes its value."""
    import openpyxl  # noqa: PLC0415

    if log.content and not log.added and not log.changed:
        return None
    book = openpyxl.load_workbook(io.BytesIO(log.content), data_only=True) if log.content else _blank()
    sheet = next(each for each in book.worksheets if each.title.strip().casefold() == SHEET.casefold())
    for row in log.changed:
        for name in ("received", "received_as_given"):
            _write(sheet.cell(row.at.line, log.places[name]), _KEYS[name], getattr(row, name))
    for new in log.added:
        for name, place in log.places.items():
            colour = _GUESSED if name in new.guessed else _FIXED if new.packed and name not in _YOURS else ""
            _write(sheet.cell(new.row.at.line, place), _KEYS[name], getattr(new.row, name), colour)
        lines = (
            len(str(getattr(new.row, name) or "")) // each.width + 1
            for name, each in COLUMNS.items()
            if _KEYS[name].type is str
        )
        sheet.row_dimensions[new.row.at.line].height = _LINE_POINTS * min(max(lines), _MOST_LINES) + 3
    target = io.BytesIO()
    book.save(target)
    return target.getvalue()


def _write(cell: Any, key: Key, value: object, colour: str = "") -> None:
    from openpyxl.styles import Alignment, PatternFill  # noqa: PLC0415

    if isinstance(value, bool):
        value = "yes" if value else None
    if isinstance(value, str):
        cell.value = "".join(letter if letter.isprintable() else " " for letter in value)
        cell.data_type = "s"  # never a formula
    else:
        cell.value = value
    cell.number_format = _number_format(key)
    cell.alignment = Alignment(None if key.type is Decimal else "left", "top", wrap_text=key.type is str)
    if colour:
        cell.fill = PatternFill("solid", start_color=colour)


def _number_format(key: Key) -> str:
    if key.form is Form.PERCENT:
        return "0.00##%"
    if key.type is Decimal:
        return _FORMATS[key.unit or "PHP"]
    return "yyyy-mm-dd" if key.type is date else "@"


def _blank() -> Any:
    from openpyxl import Workbook  # noqa: PLC0415
    from openpyxl.styles import Alignment, Font, PatternFill  # noqa: PLC0415
    from openpyxl.utils import get_column_letter  # noqa: PLC0415
    from openpyxl.worksheet.datavalidation import DataValidation  # noqa: PLC0415

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = SHEET
    sheet["A1"], sheet["A2"] = "Log of FIT Statements of Account", _ADVICE
    sheet["A1"].font = Font("Calibri", bold=True, size=15, color="12403A")
    for group, columns in groupby(enumerate(COLUMNS.values(), 1), lambda each: each[1].group):
        sheet.cell(_HEADER_LINE - 1, next(columns)[0], group).font = Font("Calibri", 11, bold=True, color="12403A")
    for place, (name, column) in enumerate(COLUMNS.items(), 1):
        head, key = sheet.cell(_HEADER_LINE, place, column.title), _KEYS[name]
        head.font, head.fill = Font("Calibri", 11, bold=True), PatternFill("solid", start_color=_HEAD)
        head.alignment = Alignment("right" if key.type is Decimal else "left", "bottom", wrap_text=True)
        letter = get_column_letter(place)
        sheet.column_dimensions[letter].width = column.width
        sheet.column_dimensions[letter].number_format = _number_format(key)
        advice = DataValidation(showInputMessage=True, prompt=key.description.replace("`", ""), allow_blank=True)
        if choices := ("yes", "no") if key.type is bool else key.choices:
            advice.type, advice.formula1 = "list", f'"{",".join(choices)}"'
        advice.add(f"{letter}{_HEADER_LINE + 1}:{letter}{_LAST_LINE}")
        sheet.add_data_validation(advice)
    sheet.freeze_panes = f"D{_HEADER_LINE + 1}"
    return book
