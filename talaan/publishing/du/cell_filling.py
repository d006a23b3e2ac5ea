"""Puts values into cells of someone else's workbook, and leaves every other part of the file as it is.

A library that loads a workbook and saves it again drops charts, shapes and other things that it does not know. So this
edits the XML of the sheets alone.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple, cast
from xml.dom import minidom
from xml.dom.minidom import Document, Element
from xml.parsers.expat import ExpatError

from talaan.workings.steps import Value

_LARGEST_BYTES = 200_000_000
_ADDRESS = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_DATE_FORMATS = {*range(14, 18), 22}
_AFTER_CALCULATION = (
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)
_NOT_KEPT = {
    "_xmlsignatures/": "its digital signature no longer holds",
    "xl/pivotTables/": "its pivot tables show the new figures only once they are refreshed",
    "xl/externalLinks/": "its links to other workbooks work only beside those workbooks",
}


class NotAWorkbookError(ValueError):
    """The file cannot be filled. The message says why."""


class Address(NamedTuple):
    """One cell."""

    sheet: str
    row: int
    column: int  # A is 1

    @classmethod
    def of(cls, sheet: str, text: str) -> "Address":
        """Read an address such as `D12`."""
        found = _ADDRESS.fullmatch(text)
        if not found:
            raise NotAWorkbookError(f"it has a cell at {text}")
        column = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(found[1].upper())))
        return cls(sheet, int(found[2]), column)

    @property
    def text(self) -> str:
        """Its address within its sheet."""
        letters, column = "", self.column
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(65 + letter) + letters
        return f"{letters}{self.row}"

    def is_within(self, first: "Address", last: "Address") -> bool:
        """Whether it lies in the block with these corners."""
        in_rows = self.sheet == first.sheet and first.row <= self.row <= last.row
        return in_rows and first.column <= self.column <= last.column


class Workbook:
    """An XLSX file, opened to be filled."""

    def __init__(self, content: bytes) -> None:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_BYTES:
                    raise NotAWorkbookError("it is too large")
                self._parts = {name: archive.read(name) for name in archive.namelist()}
        except (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError):
            raise NotAWorkbookError("it is not an XLSX file, or it has a password") from None
        self._trees: dict[str, Document] = {}
        self._found: dict[tuple[str, str], list[Element]] = {}
        if b"macroEnabled" in self._parts.get("[Content_Types].xml", b""):
            raise NotAWorkbookError("it has macros, which an XLSX file cannot keep")
        targets = {
            each.getAttribute("Id"): each.getAttribute("Target")
            for each in self._all("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self.sheets: dict[str, str] = {}  # each sheet's part, by its name
        for sheet in self._all("xl/workbook.xml", "sheet"):
            link = next((value for (_, name), value in sheet.attributes.itemsNS() if name == "id"), "")
            part = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
            if self._all(part, "sheetData"):
                self.sheets[sheet.getAttribute("name")] = part

    def _all(self, part: str, name: str) -> list[Element]:
        """Give a part's own elements of this name, as it was opened. Excel's extensions reuse names such as `f`."""
        if part not in self._trees:
            content = self._parts.get(part, b"")
            try:
                self._trees[part] = minidom.parseString(b"" if b"<!DOCTYPE" in content else content)
            except ExpatError:
                raise NotAWorkbookError("it is damaged, or is not an XLSX file") from None
        if (part, name) not in self._found:
            namespace = cast(Element, self._trees[part].documentElement).namespaceURI or "*"
            self._found[part, name] = list(self._trees[part].getElementsByTagNameNS(namespace, name))
        return self._found[part, name]

    def not_kept(self) -> list[str]:
        """Say what of this workbook a filled copy cannot keep up to date."""
        return [text for folder, text in _NOT_KEPT.items() if any(name.startswith(folder) for name in self._parts)]

    def obstacles(self, addresses: list[Address]) -> Iterator[tuple[Address, str]]:
        """Give each cell that cannot be filled, with the reason."""
        for sheet in dict.fromkeys(each.sheet for each in addresses):
            part = self.sheets[sheet]
            for merged in self._all(part, "mergeCell"):
                first, last = _corners(sheet, merged.getAttribute("ref"))
                hidden = (each for each in addresses if each.is_within(first, last) and each != first)
                yield from ((each, "is hidden within merged cells") for each in hidden)
            for formula in self._all(part, "f"):
                cells = formula.getAttribute("ref") if formula.getAttribute("t") == "array" else ""
                first, last = _corners(sheet, cells or cast(Element, formula.parentNode).getAttribute("r"))
                yield from ((each, "has a formula") for each in addresses if each.is_within(first, last))

    def filled(self, values: Mapping[Address, Value]) -> bytes:
        """Give the file with these values. No formula keeps its old result: each is worked out when the file opens."""
        for address, value in values.items():
            self._set(self._cell(address), value)
        for part in self.sheets.values():
            for size in self._all(part, "dimension"):  # it is optional, and may now be too small
                cast(Element, size.parentNode).removeChild(size)
            for formula in self._all(part, "f"):
                cell = cast(Element, formula.parentNode)
                for old in cell.getElementsByTagNameNS("*", "v"):
                    cell.removeChild(old)
        root = self._all("xl/workbook.xml", "workbook")[0]
        settings = self._all("xl/workbook.xml", "calcPr")
        following = next((each for each in _children(root) if each.localName in _AFTER_CALCULATION), None)
        (settings[0] if settings else _insert(root, "calcPr", following)).setAttribute("fullCalcOnLoad", "1")
        edited = {
            part: self._trees[part].toxml("UTF-8", standalone=True)
            for part in ("xl/workbook.xml", *self.sheets.values())
        }
        target = io.BytesIO()
        with zipfile.ZipFile(target, "w") as archive:
            for name, content in (self._parts | edited).items():
                entry = zipfile.ZipInfo(name)
                entry.create_system = 0  # the same on every system
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return target.getvalue()

    def _cell(self, address: Address) -> Element:
        """Find a cell, or add it in its place with the style of its row or column."""
        part = self.sheets[address.sheet]
        data = self._all(part, "sheetData")[0]
        row, _ = _child_at(data, "row", address.row, str(address.row))
        if row.hasAttribute("spans"):
            row.removeAttribute("spans")
        cell, is_new = _child_at(row, "c", address.column, address.text)
        if is_new:
            columns = [
                each
                for each in self._all(part, "col")
                if int(each.getAttribute("min")) <= address.column <= int(each.getAttribute("max"))
            ]
            if style := row.getAttribute("s") or (columns and columns[0].getAttribute("style")):
                cell.setAttribute("s", str(style))
        return cell

    def _set(self, cell: Element, value: Value) -> None:
        for child in list(cell.childNodes):
            cell.removeChild(child)
        if cell.hasAttribute("t"):
            cell.removeAttribute("t")
        if isinstance(value, date):
            value = (value - self._day_zero()).days if self._shows_date(cell) else str(value)
        if isinstance(value, str):
            cell.setAttribute("t", "inlineStr")
            holder, text = _insert(_insert(cell, "is"), "t"), _CONTROL.sub(" ", value)
        elif value is not None:
            holder, text = _insert(cell, "v"), f"{Decimal(value):f}"
        else:
            return
        holder.appendChild(cast(Document, cell.ownerDocument).createTextNode(text))

    def _day_zero(self) -> date:
        settings = self._all("xl/workbook.xml", "workbookPr")
        from_1904 = any(each.getAttribute("date1904") in ("1", "true") for each in settings)
        return date(1904, 1, 1) if from_1904 else date(1899, 12, 30)

    def _shows_date(self, cell: Element) -> bool:
        if "xl/styles.xml" not in self._parts:
            return False
        styles = [each for group in self._all("xl/styles.xml", "cellXfs") for each in _children(group)]
        formats = [each.getAttribute("numFmtId") for each in styles[int(cell.getAttribute("s") or 0) :][:1]]
        own = (
            each.getAttribute("formatCode")
            for each in self._all("xl/styles.xml", "numFmt")
            if each.getAttribute("numFmtId") in formats
        )
        return any(int(each or 0) in _DATE_FORMATS for each in formats) or any("yy" in code.casefold() for code in own)


def _corners(sheet: str, cells: str) -> tuple[Address, Address]:
    ends = cells.split(":")
    return Address.of(sheet, ends[0]), Address.of(sheet, ends[-1])


def _children(parent: Element) -> list[Element]:
    return [each for each in parent.childNodes if isinstance(each, Element)]


def _insert(parent: Element, name: str, before: Element | None = None) -> Element:
    tag = f"{parent.prefix}:{name}" if parent.prefix else name
    child = cast(Document, parent.ownerDocument).createElementNS(parent.namespaceURI, tag)
    parent.insertBefore(child, before)
    return child


def _child_at(parent: Element, name: str, number: int, reference: str) -> tuple[Element, bool]:
    """Give the row or cell of this number, and whether it had to be added."""
    position, following = 0, None
    for child in _children(parent):
        written = child.getAttribute("r")
        position = position + 1 if not written else int(written) if name == "row" else Address.of("", written).column
        if position == number:
            return child, False
        if position > number:
            following = child
            break
    added = _insert(parent, name, following)
    added.setAttribute("r", reference)
    return added, True
