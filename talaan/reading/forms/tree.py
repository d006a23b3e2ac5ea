"""A form as the same tree of located text that its YAML would give, so that both are checked by the same code."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from yaml import MappingNode, Node, SequenceNode

from calc.problems import Problems, Source, did_you_mean
from calc.records import Record
from talaan.reading.errors import shown
from talaan.reading.files import UnreadableError
from talaan.reading.forms import cells, doubts, pages
from talaan.reading.forms.marker import MARKER_SHEET, form_name
from talaan.reading.forms.pages import Entry, Page
from talaan.reading.forms.rows import Row, list_rows, main_row
from talaan.reading.tables.grids import Grid
from talaan.reading.tables.table import place_of_sheet
from talaan.reading.values.ids import Ids
from talaan.reading.values.wordings import plain
from talaan.reading.workbooks.formats import sheets_of
from talaan.reading.workbooks.sheets import Sheet
from talaan.reading.workspace.layout import input_name
from talaan.reading.yaml.record_schema import Shape
from talaan.reading.yaml.yaml_tree import compose, is_empty, sheet_node

_HEAD_ROWS = 10


def form_tree(data: bytes, file: str, kind: type[Record], ids: Ids, problems: Problems) -> Node:
    """Turn a form's bytes into a tree, which is not whole if there was an error. Raises `UnreadableError`."""
    sheets = sheets_of(data)
    if (name := form_name(sheets)) != input_name(kind):
        cause = f"this is the form for {shown(name)}, and its name is that of {input_name(kind)}"
        raise UnreadableError(cause, "rename it, or move it to its own folder", code="wrong-form")
    return _Form(sheets, file, pages.main_page(kind), ids, problems).tree()


class _FoundSheet(NamedTuple):
    name: str
    visible: bool
    grid: Grid


class _Form:
    def __init__(self, sheets: list[Sheet], file: str, main: Page, ids: Ids, problems: Problems) -> None:
        self._file, self._main, self._ids, self._problems = file, main, ids, problems
        self._sheets = self._found(sheets)
        self._within: dict[tuple[int, Page], list[Row]] = defaultdict(list)  # by their owner's id()

    def tree(self) -> Node:
        if self._main not in self._sheets:
            remedy = f"give it its name, {pages.MAIN}, again. If it is deleted, copy the other sheets to a new form"
            raise UnreadableError("the form's first sheet is gone", remedy, code="no-such-sheet")
        root = main_row(self._main, self._sheets[self._main].grid, self._place(self._main), self._problems)
        self._gather(self._main, root)
        return self._record(self._main, root, self._main.entries, 0)

    def _found(self, sheets: list[Sheet]) -> dict[Page, _FoundSheet]:
        """Find each page by its name or, if that has been changed, by what heads it. Question a copy of one."""
        by_name = {plain(page.name): page for page in self._main.with_descendants()}
        exact_names = {page.name for page in by_name.values()}

        def turn(sheet: Sheet) -> tuple[bool, bool, bool]:
            return sheet.name not in exact_names, plain(sheet.name) not in by_name, not sheet.visible

        found: dict[Page, _FoundSheet] = {}
        for sheet in sorted((each for each in sheets if each.name != MARKER_SHEET), key=turn):
            page = by_name.get(plain(sheet.name))
            try:
                read = _FoundSheet(sheet.name, sheet.visible, sheet.read())
            except UnreadableError:
                if page:
                    raise
                continue  # one of the user's own
            page = page or self._titled(read.grid)
            fitting = [page] if page else self._headed(read.grid)
            if len(fitting) == 1 and fitting[0] not in found:
                found[fitting[0]] = read
            elif fitting and sheet.visible:
                meant = min(fitting, key=found.__contains__)  # one that has no sheet, if there is one
                self._question_copy(meant, read, found.get(meant))
        return found

    def _titled(self, grid: Grid) -> Page | None:
        heads = [[cell for cell in grid.row(row) if cell] for row in range(min(len(grid.lines), _HEAD_ROWS))]
        if [pages.ITEM, pages.VALUE] in (cells[:2] for cells in heads) and any(pages.HELP in cells for cells in heads):
            return self._main
        lists = (page for page in self._main.with_descendants() if page.parent)
        return next((page for page in lists if [page.title] in (cells[:1] for cells in heads[:3])), None)

    def _headed(self, grid: Grid) -> list[Page]:
        """Give each list whose every heading is in one row of the sheet. Two lists may have the same headings."""
        heads = [set(grid.row(row)) for row in range(min(len(grid.lines), _HEAD_ROWS))]
        lists = (page for page in self._main.with_descendants() if page.parent)
        return [page for page in lists if any(map(page.headings.issubset, heads))]

    def _question_copy(self, page: Page, copy: _FoundSheet, original: _FoundSheet | None) -> None:
        place = place_of_sheet(self._file, copy.name)
        if page is self._main and original:
            row = main_row(page, copy.grid, place, Problems())
            rows = [row] if row.cells and row.cells != main_row(page, original.grid, place, Problems()).cells else []
        else:
            rows = list_rows(page, copy.grid, place, self._ids, Problems())
        if rows:
            at, name = Source.of(place, rows[0].line), original.name if original else page.name
            self._problems.add(doubts.copied_sheet(copy.name, name, _texts(rows), at))

    def _name(self, page: Page) -> str:
        return self._sheets[page].name

    def _place(self, page: Page) -> str:
        return place_of_sheet(self._file, self._name(page))

    def _at(self, page: Page, row: Row) -> Source:
        return Source.of(self._place(page), row.line)

    def _gather(self, main: Page, root: Row) -> None:
        """Put each row of each list under the row that it belongs to."""
        labels: dict[tuple[int, Page], dict[str, Row]] = {}
        for page in main.with_descendants():
            if not page.parent or page not in self._sheets:
                continue
            rows = list_rows(page, self._sheets[page].grid, self._place(page), self._ids, self._problems)
            if rows and not self._sheets[page].visible:
                self._problems.add(doubts.hidden_sheet(self._name(page), _texts(rows), self._at(page, rows[0])))
            for row in rows:
                owner: Row | None = root
                for above, text in zip(page.owners, row.links, strict=True):
                    if owner and (id(owner), above) not in labels:
                        labels[id(owner), above] = _by_label(above, self._within[id(owner), above])
                    owner = owner and self._owner(labels[id(owner), above], above, text, self._at(page, row))
                if owner:
                    self._within[id(owner), page].append(row)

    def _owner(self, rows: dict[str, Row], page: Page, text: str, at: Source) -> Row | None:
        label = cells.label_in(text, page.naming.key).casefold()
        named = [row for each, row in rows.items() if each.casefold() == label or (not label and len(rows) == 1)]
        if named:
            return named[0]
        if not text:
            cause, remedy = f"{page.link_heading} is empty", f"say which row of the sheet {page.name} this belongs to"
        elif any(each.casefold() == f"{label} #1" for each in rows):
            cause = f"the sheet {page.name} has several rows for {shown(text)}"
            remedy = f"write {shown(text)} #1 for the first, {shown(text)} #2 for the second, and so on"
        else:
            cause = f"the sheet {page.name} has no row for {shown(text)}"
            remedy = did_you_mean(text, rows, "add it there, or remove this row")
        self._problems.error(at, cause, remedy, code="form-row-without-owner")
        return None

    def _record(self, page: Page, row: Row, entries: list[Entry], depth: int) -> Node:
        """Make the keys of a row, or of the section of it that lies `depth` levels down."""
        by_key: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            by_key[entry.names[depth]].append(entry)
        pairs, sheet = [], self._name(page)
        for name, (first, *others) in by_key.items():
            if len(first.path) > depth + 1:
                section = [first, *others]
                node: Node | None = self._record(page, row, section, depth + 1)
                is_used = row.asked.intersection(section) - row.cells.keys() or (node and _has_values(node))
                node = node if is_used else None
            else:
                node = self._value(page, row, first)
            if node:
                pairs.append((sheet_node(name, sheet, row.lines.get(first, row.line)), node))
        return sheet_node(pairs, sheet, row.line, keyed=True)

    def _item(self, page: Page, row: Row) -> Node:
        if row.file:
            return sheet_node(row.file, self._name(page), row.line)
        if not row.pasted:
            return self._record(page, row, page.entries, 0)
        try:
            return _moved(compose(row.pasted.encode(), self._file, Problems()), self._name(page), row.line)
        except UnreadableError as error:
            self._problems.error(self._at(page, row), error.cause, error.remedy, code=error.code)
            return _moved(None, self._name(page), row.line)

    def _value(self, page: Page, row: Row, entry: Entry) -> Node | None:
        key, text = entry.key, row.cells.get(entry, "")
        sheet, line = self._name(page), row.lines.get(entry, row.line)
        if key.shape is Shape.ROWS:
            child, is_none = page.children[entry], text.casefold() in (pages.NONE, "[]")
            items = [sheet_node(file, sheet, line) for file in cells.values_in("" if is_none else text, key)]
            items += [self._item(child, each) for each in self._within.get((id(row), child), ())]
            if items or is_none:
                return sheet_node(items, sheet, line)
        elif text and cells.says_nothing(text, key):
            return None
        elif text and key.shape is Shape.VALUES:
            return sheet_node([sheet_node(each, sheet, line) for each in cells.values_in(text, key)], sheet, line)
        is_wanted = key.required or (entry in row.asked and key.type is Decimal)
        return sheet_node(text, sheet, line) if text or (is_wanted and key is not page.plan.stamp) else None


def _moved(node: Node | None, sheet: str, line: int) -> Node:
    """Give a YAML tree the place of one cell."""
    if isinstance(node, MappingNode):
        pairs = [(_moved(key, sheet, line), _moved(value, sheet, line)) for key, value in node.value]
        return sheet_node(pairs, sheet, line, keyed=True)
    if isinstance(node, SequenceNode):
        return sheet_node([_moved(item, sheet, line) for item in node.value], sheet, line)
    return sheet_node("" if node is None or is_empty(node) else node.value, sheet, line)


def _texts(rows: list[Row]) -> tuple[str, ...]:
    return tuple(text for row in rows for text in (*row.cells.values(), row.file, row.pasted) if text)


def _has_values(node: Node) -> bool:
    return any(not is_empty(value) for _, value in node.value)


def _by_label(page: Page, rows: list[Row]) -> dict[str, Row]:
    rows = [row for row in rows if row.cells]
    return dict(
        zip(cells.row_labels((row.cells.get(page.naming, "") for row in rows), page.naming.key), rows, strict=True)
    )
