"""The workbook that comes with an account statement. It has every movement and every serial, however many."""

from collections.abc import Sequence
from datetime import date

from calc.rem.rows.accounts import Holdings, Movement
from calc.rem.serials import Block
from talaan.publishing.workbooks import Book, Cell, Sheet, Value
from talaan.publishing.working_sheet import WorkingWriter
from talaan.workings.figures import words
from talaan.workings.steps import Working

_OF_A_BLOCK = (
    ("Serials", 50), ("RECs", 10), ("Last valid day", 13), ("Source", 32), ("Technology", 14), ("Vintage", 9),
    ("Generated from", 12), ("Generated to", 12), ("Issued on", 12),
)  # fmt: skip


def account_workbook(
    title: str,
    publisher: str,
    dated: date,
    workings: Sequence[Working],
    movements: Sequence[tuple[str, Movement]],
    held: Holdings,
) -> bytes:
    """Write the statement's workings, its movements, their serials and the closing holdings."""
    book, writer = Book(title, publisher, dated), WorkingWriter()
    sheet = book.sheet("Statement", [58, 14, 8, 12], upright=True)
    sheet.add(title, style="title")
    for working in workings:
        writer.write(sheet, working)
    sheet = _table(
        book, "Movements", len(movements),
        ("No.", 7), ("Date", 12), ("Kind", 19), ("Reference", 12), ("Other party", 12), ("Price (₱)", 10), ("RECs", 11),
        ("Balance", 11), ("Movement", 100),
    )  # fmt: skip
    for number, (what, row) in enumerate(movements, 1):
        cause, figures = row.cause, (Cell(row.recs, "count"), Cell(row.balance, "count"))
        sheet.add(number, row.on, words(row.kind), cause.reference, cause.counterparty, cause.price_php, *figures, what)
    moved = [(number, row, block) for number, (_, row) in enumerate(movements, 1) for block in row.blocks]
    sheet = _table(book, "Serials moved", len(moved), ("Movement no.", 11), ("Date", 12), ("Kind", 19), *_OF_A_BLOCK)
    for number, row, block in moved:
        sheet.add(number, row.on, words(row.kind), *_block_cells(block))
    blocks = [(block, "") for block in held.free] + [
        (block, hold.dispute) for hold in held.holds for block in hold.blocks
    ]
    sheet = _table(book, "Holdings", len(blocks), *_OF_A_BLOCK, ("On hold under", 14))
    for block, dispute in blocks:
        sheet.add(*_block_cells(block), dispute or None)
    return book.finish()


def _table(book: Book, name: str, rows: int, *columns: tuple[str, int]) -> Sheet:
    sheet = book.sheet(name, [width for _, width in columns])
    sheet.add(*(heading for heading, _ in columns), style="head")
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.repeat_rows(0)
    sheet.worksheet.autofilter(0, 0, rows, len(columns) - 1)
    return sheet


def _block_cells(block: Block) -> tuple[Cell | Value, ...]:
    lot = block.lot
    source = (lot.source_name, lot.technology and words(lot.technology), lot.vintage)
    dates = (lot.generated_from, lot.period.last_day, lot.issued_on)
    return block.serials, Cell(block.recs, "count"), block.expires_on, *source, *dates
