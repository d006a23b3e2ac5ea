"""The workbook's two long sheets. The other sheets' formulas name their columns, so those keep their places."""

from calc.amounts import ZERO, exactly
from calc.days import ONE_DAY
from calc.fit_soa.inputs import Statement
from calc.fit_soa.intervals import MINUTES_A_DAY
from calc.fit_soa.settlement import is_sale, to_classify
from talaan.publishing.workbooks import Book, Cell, Sheet

METER_SHEET = "Meter hours"
SETTLEMENT_SHEET = "Settlement"


def _long_sheet(book: Book, name: str, heads: dict[str, int]) -> Sheet:
    sheet = book.sheet(name, tuple(heads.values()))
    sheet.add(*heads, style="head")
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.repeat_rows(0)
    return sheet


def fill_meter_hours(book: Book, statement: Statement) -> None:
    if not (statement.meter_reading and statement.meter_reading.export):
        return
    sheet = _long_sheet(book, METER_SHEET, {"Hour ending": 18, "Meter no.": 10, "SEIL": 22, "Delivered, kWh": 18})
    for count, channel in enumerate(statement.meter_reading.export.channels, 1):
        with exactly():
            hours = channel.intervals.hourly(statement.period)
        for end, delivered_kwh in zip(hours.ends, *hours.columns, strict=True):
            sheet.add(end, count, channel.name, Cell(delivered_kwh, "kwh input"))


def fill_settlement(book: Book, statement: Statement) -> None:
    if not (statement.settlement and statement.settlement.export):
        return
    heads = {
        f"{statement.classify_by.capitalize()} ending": 18,
        "Trading day": 13,
        "Resource": 22,
        "MQ, MWh": 15,
        "TA, PHP": 17,
        "Class": 12,
        "Purchases, PHP": 17,
        "Sales, PHP": 17,
    }
    sheet = _long_sheet(book, SETTLEMENT_SHEET, heads)
    for channel in statement.settlement.export.channels:
        with exactly():
            lines = to_classify(channel, statement.period, statement.classify_by)
        for midnight, rows in lines.spans(statement.period, MINUTES_A_DAY):
            for end, mq_mwh, ta_php in zip(lines.ends[rows], *(column[rows] for column in lines.columns), strict=True):
                r, sold = sheet.next_row, is_sale(mq_mwh)
                sheet.add(
                    end,
                    midnight.date() - ONE_DAY,
                    channel.name,
                    Cell(mq_mwh, "mwh input"),
                    Cell(ta_php, "pesos input"),
                    Cell("Sales" if sold else "Purchases", formula=f'=IF(D{r}>=0,"Sales","Purchases")'),
                    Cell(ZERO if sold else ta_php, "pesos", f'=IF(F{r}="Purchases",E{r},0)'),
                    Cell(ta_php if sold else ZERO, "pesos", f'=IF(F{r}="Sales",E{r},0)'),
                )
    sheet.worksheet.autofilter(0, 0, sheet.next_row - 2, len(heads) - 1)
