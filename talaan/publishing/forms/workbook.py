"""Writes an input as a form: a workbook to fill in."""

import io
import math
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_rowcol_to_cell

from calc.records import Record
from calc.roster import Roster
from talaan.publishing.forms import cells
from talaan.reading.forms import pages
from talaan.reading.forms.cells import one_cell, row_labels
from talaan.reading.forms.content import Blank, Content
from talaan.reading.forms.marker import MARKER_SHEET, VERSION
from talaan.reading.forms.pages import Entry, Page
from talaan.reading.workspace.layout import input_name
from talaan.reading.yaml.record_schema import Key, Shape
from talaan.reading.yaml.schemas import default_in_words, summary

_GREEN, _GREY, _LINE = "#0F5C52", "#595959", "#D0D7D5"
_BOX = {"border": 1, "border_color": _LINE}
_HEADING = {"bold": True, "text_wrap": True, "valign": "vcenter", **_BOX}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _GREEN},
    "note": {"font_color": _GREY},
    "help": {"font_color": _GREY, "font_size": 9, "text_wrap": True},
    "column help": {"font_color": _GREY, "font_size": 9, "text_wrap": True, "valign": "bottom"},
    "needed": {**_HEADING, "font_color": "white", "bg_color": _GREEN},
    "optional": {**_HEADING, "font_color": _GREEN, "bg_color": "#DCEBE8"},
    "last heading": {**_HEADING, "bold": False, "font_color": _GREY, "bg_color": "#EDEDED"},
    "band": {"bold": True, "font_color": _GREEN, "bg_color": "#DCEBE8"},
    "needed item": {"bold": True, "text_wrap": True},
    "item": {"text_wrap": True},
    "link": {"font_color": "#0B57D0", "underline": 1},
    "cell": {},
    "box": {**_BOX, "align": "left", "text_wrap": True},
    "asked box": {**_BOX, "align": "left", "bg_color": "#FFF6CC"},
    "asked": {**_BOX, "bg_color": "#FFF6CC"},
    "last": {"font_color": _GREY, "bg_color": "#F5F5F5"},
    "last box": {"font_color": _GREY, "bg_color": "#F5F5F5", "align": "left"},
}
_HEADER_ROW, _LAST_ROW = 3, 1_048_575
_HELP_WIDTH, _ITEM_WIDTH, _VALUE_WIDTH = 70, 44, 32
_MADE = datetime(2000, 1, 1)  # the same content gives the same bytes
_UNKNOWN = "?"  # last period's figure, where one is asked for and the last is not known


class _Row(NamedTuple):
    links: tuple[str, ...]
    content: Content | str


def form_workbook(kind: type[Record], content: Content, title: str, roster: Roster, last: str = "") -> bytes:
    """Write a form. `roster` gives its drop-down lists, and `last` names the period that its blanks show figures of."""
    return _Writer(kind, roster).write(content, title, last)


class _Writer:
    def __init__(self, kind: type[Record], roster: Roster) -> None:
        self._kind, self._roster, self._main = kind, roster, pages.main_page(kind)
        self._bytes = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._bytes, {"in_memory": True})
        self._formats: dict[tuple[str, str], Any] = {}
        self._lists: dict[tuple[str, ...], str] = {}  # each drop-down list's range
        self._naming_columns: dict[Page, int] = {}
        self._rows: dict[Page, list[_Row]] = {page: [] for page in self._main.with_descendants()}

    def write(self, content: Content, title: str, last: str) -> bytes:
        self._book.set_properties({"title": title, "created": _MADE})
        self._gather(self._main, content, ())
        order = sorted(self._rows, key=lambda page: (bool(page.parent), not self._rows[page], len(page.owners)))
        sheets = {page: self._book.add_worksheet(page.name) for page in order}
        for page in self._rows:
            sheet = sheets[page]
            if page.parent:
                self._list_sheet(sheet, page)
            else:
                self._main_sheet(sheet, content, title, last)
            if self._rows[page] or not page.parent:
                sheet.set_tab_color(_GREEN)
            sheet.set_landscape()
            sheet.set_paper(9)
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(_HEADER_ROW)
            sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._marker_sheet()
        self._book.close()
        return self._bytes.getvalue()

    def _gather(self, page: Page, content: Content, links: tuple[str, ...]) -> None:
        for entry, child in page.children.items():
            items = _value_at(content, entry) or []
            if _are_files(items):
                continue
            records = [item for item in items if isinstance(item, dict)]
            names = (_as_text(_value_at(item, child.naming), child.naming.key) for item in records)
            self._rows[child] += [_Row(links, item) for item in items]
            for item, label in zip(records, row_labels(names, child.naming.key), strict=True):
                self._gather(child, item, (*links, label))

    def _format(self, style: str, number_format: str = "General") -> Any:
        if (style, number_format) not in self._formats:
            looks = {"valign": "top", **_STYLES[style], "num_format": number_format}
            self._formats[style, number_format] = self._book.add_format(looks)
        return self._formats[style, number_format]

    def _put(self, sheet: Any, row: int, column: int, text: str, key: Key, style: str) -> None:
        value = cells.held(text, key)
        if isinstance(value, Decimal):
            sheet.write_number(row, column, float(value), self._format(style, cells.number_format(key, value)))
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self._format(style, cells.DAY))
        elif value:
            sheet.write_string(row, column, value, self._format(style, cells.TEXT))
        else:
            sheet.write_blank(row, column, None, self._format(style, cells.number_format(key)))

    def _validate(self, sheet: Any, key: Key, first: int, last: int, column: int) -> None:
        if offered := cells.choices(key, self._roster):
            letters = xl_col_to_name(len(self._lists))
            source = f"='{MARKER_SHEET}'!${letters}$3:${letters}${len(offered) + 2}"
            rule: dict[str, Any] | None = cells.list_rule(key, self._lists.setdefault(offered, source))
        else:
            rule = cells.value_rule(key, xl_rowcol_to_cell(first, column))
        if rule:
            sheet.data_validation(first, column, last, column, rule)

    def _main_sheet(self, sheet: Any, content: Content, title: str, last: str) -> None:
        entries = self._main.entries
        has_last = any(_last_of(_value_at(content, entry), entry.key) for entry in entries)
        widths = {pages.ITEM: _ITEM_WIDTH, pages.VALUE: _VALUE_WIDTH}
        widths |= {pages.LAST: 18} if has_last else {}
        widths |= {"Rows are on the sheet": 28} if self._main.children else {}
        widths |= {pages.HELP: _HELP_WIDTH}
        sheet.hide_gridlines(2)
        sheet.write_string(0, 0, title, self._format("title"))
        sheet.set_row(0, 24)
        sheet.write_string(1, 0, summary(self._kind).replace("`", ""), self._format("note"))
        steps = f"Fill in the yellow cells, here and on the sheets with green tabs. Last period is {last}."
        general = "Bold items are needed. You may add your own formulas, columns and sheets."
        sheet.write_string(2, 0, f"{steps} {general}" if last else general, self._format("note"))
        for column, (heading, width) in enumerate(widths.items()):
            sheet.set_column(column, column, width)
            sheet.write_string(_HEADER_ROW, column, heading, self._format("needed"))
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.set_selection(_HEADER_ROW + 1, 1, _HEADER_ROW + 1, 1)
        row, above = _HEADER_ROW, ""
        for band, entry in _in_bands(entries, content):
            row += 1
            if band != above:
                above = band
                sheet.write_row(row, 0, [band, *[None] * (len(widths) - 1)], self._format("band"))
                row += 1
            self._main_row(sheet, row, entry, _value_at(content, entry), len(widths) - 1, has_last=has_last)

    def _main_row(self, sheet: Any, row: int, entry: Entry, value: Any, help_column: int, *, has_last: bool) -> None:
        key, text, help_ = entry.key, _as_text(value, entry.key), _help(entry)
        is_needed = all(each.required for each in entry.path)
        sheet.write_string(row, 0, entry.heading, self._format("needed item" if is_needed else "item"))
        self._put(sheet, row, 1, text, key, "asked box" if isinstance(value, Blank) else "box")
        self._validate(sheet, key, row, row, 1)
        if has_last and (last := _last_of(value, key)):
            self._put(sheet, row, 2, last, key, "last box")
        if child := self._main.children.get(entry):
            self._link(sheet, row, help_column - 1, child.name, child.name)
        sheet.write_string(row, help_column, help_, self._format("help"))
        lines = max(_lines(entry.heading, _ITEM_WIDTH), _lines(text, _VALUE_WIDTH))
        sheet.set_row(row, min(max(15 * lines, 12 * _lines(help_, _HELP_WIDTH * 1.2)) + 4, 400))

    def _link(self, sheet: Any, row: int, column: int, to: str, text: str) -> None:
        sheet.write_url(row, column, f"internal:{quote_sheetname(to)}!A1", self._format("link"), text)

    def _list_sheet(self, sheet: Any, page: Page) -> None:
        rows, first = self._rows[page], _HEADER_ROW + 1
        sheet.write_string(0, 0, page.title, self._format("title"))
        sheet.set_row(0, 24)
        about = f"{page.place.help if page.place else ''} Dark headings are needed.".strip()
        sheet.write_string(1, 0, about, self._format("note"))
        helps = []
        for column, owner in enumerate(page.owners):
            help_ = f"Which row of the sheet {owner.name} this belongs to."
            helps.append(self._heading(sheet, column, owner.link_heading, help_, "needed", 22, cells.TEXT))
            letters = xl_col_to_name(self._naming_columns[owner])
            source = f"={quote_sheetname(owner.name)}!${letters}${first + 1}:${letters}${first + 1000}"
            rule = {"validate": "list", "source": source, "show_error": False}
            sheet.data_validation(first, column, _LAST_ROW, column, rule)
            for index, row in enumerate(rows, first):
                sheet.write_string(index, column, row.links[column])
        for entry, values in _columns(page, rows):
            helps += self._column(sheet, page, entry, values, len(helps))
        for index, row in enumerate(rows, first):
            if isinstance(row.content, str):
                sheet.write_string(index, len(page.owners), f"{pages.FILE_ROW} {row.content}")
        sheet.set_row(_HEADER_ROW - 1, min(12 * max(helps) + 6, 110))
        sheet.set_row(_HEADER_ROW, 32)
        sheet.freeze_panes(first, len(page.owners) + 1)
        sheet.set_selection(first, 0, first, 0)

    def _column(self, sheet: Any, page: Page, entry: Entry, values: list[Any], column: int) -> list[int]:
        """Write an entry's column, and that of last period's figures if there are any. Give their lines of help."""
        key, first, help_ = entry.key, _HEADER_ROW + 1, _help(entry)
        texts, lasts = [_as_text(value, key) for value in values], [_last_of(value, key) for value in values]
        if child := page.children.get(entry):
            help_ += f" Type its rows on the sheet {child.name}."
        if entry == page.naming:
            self._naming_columns[page] = column
        longest = max((len(text) * (1.3 if key.is_number else 1.1) + 2 for text in texts), default=0)
        width = min(max(16, longest, len(entry.heading) / 2 + 5, len(help_) / 6), 48)
        style = "needed" if all(each.required for each in entry.path) else "optional"
        lines = [self._heading(sheet, column, entry.heading, help_, style, width, cells.number_format(key))]
        self._validate(sheet, key, first, _LAST_ROW, column)
        for row, (value, text) in enumerate(zip(values, texts, strict=True), first):
            if text or isinstance(value, Blank):
                self._put(sheet, row, column, text, key, "cell" if text else "asked")
        if any(lasts):
            lines.append(self._heading(sheet, column + 1, pages.last_heading(entry), "", "last heading", 18, "General"))
            for row, last in enumerate(lasts, first):
                self._put(sheet, row, column + 1, last, key, "last")
        return lines

    def _heading(
        self, sheet: Any, column: int, heading: str, help_: str, style: str, width: float, number_format: str
    ) -> int:
        sheet.set_column(column, column, width, self._format("cell", number_format))
        sheet.write_string(_HEADER_ROW - 1, column, help_, self._format("column help"))
        sheet.write_string(_HEADER_ROW, column, heading, self._format(style))
        return _lines(help_, width)

    def _marker_sheet(self) -> None:
        sheet = self._book.add_worksheet(MARKER_SHEET)
        sheet.write_row(
            0, 0, [input_name(self._kind), VERSION, "Talaan knows its forms by this sheet. Leave it as it is."]
        )
        for column, offered in enumerate(self._lists):
            for row, choice in enumerate(offered, 2):
                sheet.write_string(row, column, choice)
        sheet.hide()


def _in_bands(entries: list[Entry], content: Content) -> Iterator[tuple[str, Entry]]:
    """Give each entry with the heading that it stands under. What this file uses comes first."""

    def is_unused(entry: Entry) -> bool:
        return bool(content) and not (entry.path[0].required or entry.names[0] in content)

    for entry in sorted(entries, key=is_unused):
        section = Entry(entry.path[:1])
        if entry.names[1:]:
            yield f"{section.heading}. {section.help}", entry
        else:
            yield "Only when they apply" if is_unused(entry) else "", entry


def _columns(page: Page, rows: list[_Row]) -> Iterator[tuple[Entry, list[Any]]]:
    """The columns in use come first. A time stamp in two parts has columns only if it is so written."""
    columns = {entry: [_value_at(row.content, entry) for row in rows] for entry in page.entries}
    used = {entry for entry, values in columns.items() if entry.path[0].required or values.count(None) < len(values)}
    for entry in sorted(columns, key=lambda entry: entry not in used and entry.names != ("id",)):
        if any(columns[entry]) or entry.heading in page.headings:
            yield entry, columns[entry]


def _value_at(content: Content | str, entry: Entry) -> Any:
    value: Any = content
    for name in entry.names:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def _are_files(items: list[Any]) -> bool:
    return all(isinstance(item, str) for item in items)


def _as_text(value: Any, key: Key) -> str:
    if not isinstance(value, list):
        return value or ""
    if key.shape is Shape.ROWS and not value:
        return pages.NONE
    return one_cell(value) if _are_files(value) else ""


def _last_of(value: Any, key: Key) -> str:
    if not isinstance(value, Blank):
        return ""
    return value.last or (_UNKNOWN if key.is_number and not key.required else "")


def _help(entry: Entry) -> str:
    key, said = entry.key, [entry.help]
    if key.shape is Shape.ROWS:
        said.append("To take its rows from CSV or XLSX files, name them here.")
    elif key.shape is Shape.VALUES:
        said.append("Put ; between several.")
    elif not key.required and (default := default_in_words(key).replace("`", "")):
        said.append(f"If empty: {default}.")
    return " ".join(said)


def _lines(text: str, width: float) -> int:
    return sum(max(math.ceil(len(line) / width), 1) for line in text.split("\n"))
