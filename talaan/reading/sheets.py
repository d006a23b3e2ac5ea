"""A workbook's sheet as a grid of the text that its cells stand for."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import VALUE_TAG, WorkSheetParser

from calc.problems import did_you_mean
from talaan.reading import limits
from talaan.reading.complaints import shown
from talaan.reading.files import UnreadableError
from talaan.reading.grids import BrokenCell, Grid, NumberCell, by_column, check_size
from talaan.reading.numbers import shifted

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_TAGS_A_CELL = 6
_NOISE = 1e-12  # what is left when a spreadsheet subtracts equal amounts
_LAST_DAY_OF_CLOCK = date(1900, 1, 1)  # a time of day is stored as a moment of the calendar's first days


def read_sheet(data: bytes, sheet: str | None, fits: Callable[[Grid], bool]) -> Grid:
    """With no sheet named, the one visible sheet that `fits` is read."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_parts(archive)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            with closing(book):
                return _grid(_named(book, sheet)) if sheet else _only_fit(book, fits)
    except UnreadableError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise UnreadableError("this is not a readable XLSX workbook", "open it and save it again as XLSX") from None


def _check_parts(archive: zipfile.ZipFile) -> None:
    """Parsing is slow, so the parts are measured first."""
    if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise _too_large(f"{limits.WORKBOOK_BYTES // limits.MEGABYTE} MB unzipped")
    tags = cells = 0
    for part in archive.infolist():
        if part.filename.endswith((".xml", ".rels")):
            content = archive.read(part)
            tags, cells = tags + content.count(b"<"), cells + content.count(b"<c ") + content.count(b"<c>")
    if max(cells, tags // _TAGS_A_CELL) > limits.WORKBOOK_CELLS:
        raise _too_large(f"{limits.WORKBOOK_CELLS:,} cells")


def _too_large(limit: str) -> UnreadableError:
    return UnreadableError(f"the workbook is larger than the limit of {limit}", "save the sheet as CSV")


def _named(book: Any, name: str) -> Any:
    for sheet in book.worksheets:
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    titles = [sheet.title for sheet in book.worksheets]
    raise UnreadableError(
        f"the workbook has no sheet {shown(name)}", did_you_mean(name, titles, f"it has {shown(', '.join(titles))}")
    )


def _only_fit(book: Any, fits: Callable[[Grid], bool]) -> Grid:
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    fitting = [sheet for sheet in visible if len(visible) == 1 or fits(_grid(sheet, limits.TITLE_ROWS))]
    if len(fitting) > 1:
        raise UnreadableError(
            f"the sheets {shown(fitting[0].title)} and {shown(fitting[1].title)} both have these columns",
            f"name the one to read after the file's name, as in `book.xlsx#{shown(fitting[0].title)}`",
        )
    return _grid((fitting or visible)[0])


def _grid(sheet: Any, last_line: int | None = None) -> Grid:
    rows: list[list[str]] = []
    lines: list[int] = []
    widest = 1
    for line, cells in _parsed_rows(sheet):
        if last_line and line > last_line:
            break
        texts = {cell["column"]: text for cell in cells if (text := _text(sheet, cell))}
        widest = max(widest, *texts, 1)
        check_size(len(rows), widest, limits.WORKBOOK_CELLS)
        if texts:
            if lines and line > lines[-1] + 1:
                rows.append([])
                lines.append(line - 1)
            rows.append([texts.get(column, "") for column in range(1, max(texts) + 1)])
            lines.append(line)
    return Grid(by_column(rows), lines)


class _Parser(WorkSheetParser):
    """openpyxl's public reader gives a formula or its value, and so shows a formula with no value as an empty cell."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        is_formula = any(child.tag.endswith("}f") for child in element)
        is_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        cell["uncalculated"] = is_formula and cell["value"] is None and not is_empty_text
        return cell


def _parsed_rows(sheet: Any) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    book = sheet.parent
    with sheet._get_source() as source:
        yield from _Parser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        ).parse()


def _text(sheet: Any, cell: dict[str, Any]) -> str:
    value = cell["value"]
    if cell["uncalculated"] or cell["data_type"] == "e":
        place = f"cell {get_column_letter(cell['column'])}{cell['row']} of sheet {shown(sheet.title)}"
        return BrokenCell(f"{place} holds {'a formula with no stored value' if value is None else shown(value)}")
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(value, ReadOnlyCell(sheet, 0, 0, 0, "n", cell["style_id"]).number_format)
    if isinstance(value, datetime | time | timedelta):
        return _moment(value)
    return str(value).strip()


def _number(value: float, number_format: str) -> str:
    """A spreadsheet keeps 15 digits; any beyond them are binary noise."""
    exact = Decimal(f"{value:.15g}") if abs(value) >= _NOISE else Decimal(0)
    if not exact.is_finite():
        return str(value)
    exact = Decimal(f"{exact:.{limits.DECIMAL_PLACES}f}") if exact.adjusted() < -5 else exact
    if "%" in _LITERAL.sub("", number_format):
        return NumberCell(f"{shifted(exact, 2):f}%")
    if set(number_format) == {"0"} and len(number_format) > 1 and exact == int(exact) >= 0:
        return f"{exact:f}".zfill(len(number_format))
    return NumberCell(f"{exact:f}")


def _moment(value: datetime | time | timedelta) -> str:
    """To the nearest second, since a column filled by adding 1/24 drifts."""
    if isinstance(value, datetime):
        if value.date() > _LAST_DAY_OF_CLOCK:
            return f"{value + timedelta(milliseconds=500):%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
        value = value - datetime(1899, 12, 31)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{seconds:02d}" if seconds else "")
