"""The workbook's two long sheets. They are most of the cost of a packet, so they have no column to spare."""

from calc.amounts import exactly
from calc.days import ONE_DAY
from calc.fit_soa.inputs import Statement
from calc.fit_soa.intervals import MINUTES_A_DAY
from calc.fit_soa.settlement import is_sale, to_classify
from talaan.publishing.workbooks import Book, Cell, Sheet
from talaan.workings.fit_soa.statement import METER_SHEET, SETTLEMENT_SHEET


def _long_sheet(book: Book, name: str, heads: list[str]) -> Sheet:
    sheet = book.sheet(name, [max(18, len(head) + 2) for head in heads], upright=True)
    sheet.add(*heads, style="head right")
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.repeat_rows(0)
    return sheet


def fill_meter_hours(book: Book, statement: Statement) -> None:
    """Write a column for each meter. An hour that a meter lacks is left blank."""
    if not (statement.meter_reading and statement.meter_reading.export):
        return
    channels = statement.meter_reading.export.channels
    sheet = _long_sheet(book, METER_SHEET, ["Hour ending", *(f"{each.name or 'Delivered'}, kWh" for each in channels)])
    with exactly():
        hourly = [channel.intervals.hourly(statement.period) for channel in channels]
    meters = [dict(zip(hours.ends, *hours.columns, strict=True)) for hours in hourly]
    for end in sorted({end for meter in meters for end in meter}):
        sheet.add(end, *(Cell(meter.get(end), "kwh input") for meter in meters))


def fill_settlement(book: Book, statement: Statement) -> None:
    """Write each hour or interval of the settlement data, with a formula for its class."""
    if not (statement.settlement and statement.settlement.export):
        return
    channels = statement.settlement.export.channels
    several = len(channels) > 1
    heads = [f"{statement.classify_by.capitalize()} ending", "Trading day", "MQ, MWh", "TA, PHP", "Class"]
    if several:
        heads.append("Resource")
    sheet = _long_sheet(book, SETTLEMENT_SHEET, heads)
    for channel in channels:
        with exactly():
            lines = to_classify(channel, statement.period, statement.classify_by)
        resource = [Cell(channel.name, "right")] if several else []
        for midnight, rows in lines.spans(statement.period, MINUTES_A_DAY):
            day = Cell(midnight.date() - ONE_DAY)
            for end, mq_mwh, ta_php in zip(lines.ends[rows], *(column[rows] for column in lines.columns), strict=True):
                formula = f'=IF(C{sheet.next_row}>=0,"Sales","Purchases")'
                class_ = Cell("Sales" if is_sale(mq_mwh) else "Purchases", "right", formula)
                sheet.add(end, day, Cell(mq_mwh, "mwh input"), Cell(ta_php, "pesos input"), class_, *resource)
    sheet.worksheet.autofilter(0, 0, sheet.next_row - 2, len(heads) - 1)
