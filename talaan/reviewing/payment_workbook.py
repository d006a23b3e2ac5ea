"""The payment list as a workbook: a row for each plant, summed by formulas from a row for each period."""

from calc.amounts import ZERO
from calc.fit_soa.review.payments import PaymentList
from talaan.publishing.workbooks import Book, Cell, Sheet

_FIGURES = ("current_php", "arrears_php", "interest_php", "due_php", "pay_php", "left_php")
_HEADS = ("Current bill", "Arrears", "Interest", "Total owed", "To pay", "Still owed")


def payment_workbook(payments: PaymentList, reviewer: str) -> bytes:
    book = Book(f"FIT payment list, {payments.day}", reviewer, payments.day)
    plants = book.sheet("Payment list", (34, 34, 12, *[18] * len(_FIGURES), 24))
    _periods(book.sheet("By period", (12, 10, 13, *[18] * 7, 24)), payments)
    plants.add("FIT payment list", style="title")
    plants.add(f"{reviewer}. Amounts in pesos, as owed on {payments.day}. Confidential.")
    if payments.cash_php is not None:
        plants.add("Cash available", Cell(payments.cash_php, "pesos"))
        plants.add(
            "Each share is in proportion to the total owed, in whole centavos that add up to the cash.", style="note"
        )
    if periods := payments.without_interest:
        plants.add(f"No interest is included for {', '.join(periods)}: the FIT account lacks its terms.", style="note")
    plants.add()
    first = (
        plants.add("Company", "Plant", "Id", *(Cell(head, "right") for head in _HEADS), "Approval", style="head") + 1
    )
    for row, payee in enumerate(payments.payees, first):
        current, arrears, interest, pay = (
            f"=SUMIF('By period'!A:A,C{row},'By period'!{column}:{column})" for column in "FGHJ"
        )
        formulas = (current, arrears, interest, f"=SUM(D{row}:F{row})", pay, f"=G{row}-H{row}")
        amounts = (
            Cell(getattr(payee, name), "pesos", formula) for name, formula in zip(_FIGURES, formulas, strict=True)
        )
        plants.add(payee.company, payee.plant_name, payee.facility, *amounts, _approval(payee.approved))
    last = plants.next_row - 1
    totals = (
        Cell(payments.total(name), "pesos", f"=SUM({column}{first - 1}:{column}{last})")
        for name, column in zip(_FIGURES, "DEFGHI", strict=True)
    )
    plants.add("Total", None, None, *totals, None, style="total")
    for payee in payments.in_credit:
        credit = (Cell(payee.due_php, "pesos") if name == "due_php" else None for name in _FIGURES)
        plants.add(payee.company, payee.plant_name, payee.facility, *credit, "In credit: not in the total")
    return book.finish()


def _approval(approved: bool) -> str:
    return "Approved" if approved else "Not yet approved"


def _periods(sheet: Sheet, payments: PaymentList) -> None:
    heads = ("Billed", "Paid so far", "Current bill", "Arrears", "Interest", "Total owed", "To pay")
    sheet.add("Id", "Period", *(Cell(head, "right") for head in ("Payment Date", *heads)), "Approval", style="head")
    for payee in payments.payees:
        for owed in payee.periods:
            balance, row = owed.balance, sheet.next_row
            split = (
                (ZERO, balance.unpaid_php, balance.interest_due_php)
                if owed.is_arrears
                else (balance.outstanding_php, ZERO, ZERO)
            )
            sheet.add(
                payee.facility,
                balance.period,
                balance.payment_date,
                *(Cell(amount_php, "pesos input") for amount_php in (balance.billed_php, balance.paid_php, *split)),
                Cell(balance.outstanding_php, "pesos", f"=SUM(F{row}:H{row})"),
                Cell(owed.pay_php, "pesos input"),
                _approval(owed.approved),
            )
