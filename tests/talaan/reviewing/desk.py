"""A reviewer's workspace, and statements as developers without Talaan send them. The figures are those of tests.soa."""

import io
from datetime import datetime, timedelta

import openpyxl
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from tests import soa

MARCH = [datetime(2025, 2, 26) + timedelta(hours=count) for count in range(1, 673)]
ACCOUNT = """
    payment_dates: [{period: 2025-01, date: 2025-03-05}, {period: 2025-02, date: 2025-04-05}, {period: 2025-03, date: 2025-05-05}]
    tbill_rates: [{from: 2025-01-01, rate: 7%}]
    interest: {spread: 3%, day_count: 365}
"""  # noqa: E501
PLANTS = """
    facilities:
    - {id: WIND, name: Señora Wind, owner: DEV, technology: wind, kind: wesm, fit: yes, acrr_paid_to: transco,
       registered_mw: 2}
    - {id: SOLAR, name: Liwanag Solar Park, owner: SUN, technology: solar, kind: wesm, fit: yes,
       acrr_paid_to: developer}
    - {id: HYDRO, name: Batis Mini-Hydro, owner: SUN, technology: run_of_river, kind: embedded, fit: yes,
       acrr_paid_to: developer}
    - {id: BIO, name: Dayami Biomass, owner: SUN, technology: biomass, kind: wesm, fit: yes, meters: [B1]}
    - {id: OLD, name: Luma Wind, owner: DEV, technology: wind, kind: wesm}
    fit_rates:
    - {facility: WIND, from: 2024-01, rate: 10}
    - {facility: OLD, from: 2024-01, rate: 10}
    - {facility: SOLAR, from: 2024-01, rate: 9.68}
    - {facility: HYDRO, from: 2024-01, rate: 6}
"""
DESK = {
    "inputs/site.yaml": "{format: 1, publisher: Example Fund Administrator}",
    "inputs/members.yaml": """
        members:
        - {id: DEV, name: Dev Corp.}
        - {id: SUN, name: Sinag Example Power Inc., address: 2 Quiet Road}
    """,
    "inputs/facilities.yaml": PLANTS,
    "inputs/fit_account.yaml": ACCOUNT,
}
HEAD = "date,facility,period,event,amount,verdict\n"
RECEIVED = "2025-03-14,WIND,2025-02,received,1000,passed\n"
APPROVED = "2025-03-20,WIND,2025-02,approved\n"


def books(entries, head=HEAD):
    register = {"inputs/fit_register.yaml": "entries: fit_register.csv", "inputs/fit_register.csv": head + entries}
    return DESK | register


def with_account(entries, *payments):
    rows = ", ".join(f"{{date: {day}, facility: WIND, period: 2025-02, amount: {php}}}" for day, php in payments)
    return books(entries) | {"inputs/fit_account.yaml": f"{ACCOUNT}    payments: [{rows}]"}


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def pdf(*lines, beside=()):
    """The least that is a PDF with text. `beside` is a second column."""

    def named(**entries):
        values = {key: NameObject(value) if isinstance(value, str) else value for key, value in entries.items()}
        return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})

    writer, stream = PdfWriter(), DecodedStreamObject()
    page = writer.add_blank_page(595, 842)
    page[NameObject("/Resources")] = named(Font=named(F=named(Type="/Font", Subtype="/Type1", BaseFont="/Helvetica")))
    columns = ((left, " T* ".join(f"({line}) Tj" for line in each)) for left, each in ((40, lines), (400, beside)))
    stream.set_data(" ".join(f"BT /F 9 Tf 14 TL {left} 800 Td {text} ET" for left, text in columns).encode())
    page.replace_contents(stream)
    writer.write(content := io.BytesIO())
    return content.getvalue()


def form(plant, period, dated, kwh, rate, acrr, part_a=0, h=None, total=None):
    """The procedure's form, for a developer that receives the ACRR."""
    revenue = round(kwh * rate, 2)
    return [
        ["Sinag Example Power Inc."],
        ["FIT STATEMENT OF ACCOUNT"],
        ["Plant:", plant, None, "Date:", dated],
        ["Billing Period:", period],
        ["A. Overdue Amount and Interest", None, None, part_a or "-"],
        ["B. Current Amount Due", None, None, revenue],
        ["1. FIT Revenue, This Billing Period, Php (e x f)", None, revenue],
        ["e.", "Actual FIT Eligible RE Generation ¹ , kWh", kwh],
        ["f.", "Applicable FIT Rate, Php/kWh", rate],
        ["2. Actual Cost Recovery Revenue, Php", None, acrr],
        ["h. Applicable Cost Recovery Rate, Php/kWh", None, h],
        ["3. FIT Differential, Php (1-2)", None, revenue - acrr],
        ["C. Add/(Less) Adjustments", None, None, f"({acrr:,.2f})"],
        ["i. Market Fees"],
        ["j. Others, please specify ²", "ACRR paid by PEMC", -acrr],
        ["D. Total Amount Due (A+B+C)", None, None, total or round(part_a + revenue - acrr, 2)],
    ]


def bill(mwh):
    return (
        "We are transmitting to you the Final Statement.\nTotal market fee for the period is P9,000.00 (exclusive of "
        f"VAT)\ncomputed by total energy delivered of {mwh:,.2f} MWh at a market fee rate of P 0.0140/ kWh."
    )


def march_settlement():
    return "resource,time,mq,ta\n" + "".join(f"R1,{hour:%Y-%m-%d %H:%M},1,3000\n" for hour in MARCH)


def solar_february(folder="Liwanag/", **changes):
    """744,000 kWh at 9.68 is 7,201,920. Less Sales of 2,219,400, that leaves 4,982,520."""
    keys = {"kwh": 744000, "rate": 9.68, "acrr": 2219400} | changes
    rows = form("Liwanag Solar Park", "January 26 to February 25, 2025", datetime(2025, 3, 12), **keys)
    return {
        f"{folder}Billing.xlsx": workbook(rows),
        f"{folder}export 1.csv": soa.meter_csv(),
        f"{folder}export 2.csv": soa.settlement_csv(),
        f"{folder}WESM bill.txt": bill(744),
    }


def hydro_february(rate, dated):
    """100,000 kWh at 6 is 600,000. Less 5 a kWh from the host, that leaves 100,000."""
    return workbook(form("Batis Mini-Hydro", "February 2025", dated, 100000, rate, 500000, h=5))


def log_rows(path):
    """The log's sheet, and each row's cells by their headings."""
    sheet = openpyxl.load_workbook(path)["Log"]
    headings, *rows = sheet.iter_rows(min_row=4)
    return sheet, [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in rows]


def fill_in(path, file, values):
    """Types into the last row for a file, or into a new row."""
    sheet, rows = log_rows(path)
    line = next((row["Plant"].row for row in reversed(rows) if file and row["Statement file"].value == file), None)
    line = line or sheet.max_row + 1
    places = {cell.value: cell.column for cell in sheet[4]}
    for heading, value in values.items():
        sheet.cell(line, places[heading]).value = value
    sheet.parent.save(path)
