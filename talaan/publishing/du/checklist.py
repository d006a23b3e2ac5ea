"""What goes to the Commission with each monthly report: Art. 3 §3, with each item's number there."""

CHECKLIST = (
    "Power suppliers' invoices and official receipts, and WESM transaction summaries (3.1 i)",
    "The computation of fuel cost, with fuel invoices, receipts, contracts and delivery receipts (3.1 i)",
    "TransCo or NGCP invoices and official receipts, with the Meter Point Profile (3.1 ii)",
    "Debit and credit memos from suppliers and from TransCo or NGCP, if any (3.1 iii)",
    "Official receipts, or other proof, of payments to them (3.1 iv)",
    "Three actual consumer bills for each class (3.1 v)",
    "Bills of customers whose pass-through rates differ from those of captive customers, if any (3.1 vi)",
    "The Other Technical Data Template (3.1 vii), and anything else that the Commission requires (3.1 viii)",
    "For the utility's own plant: a sworn statement, once, and its Monthly Generation Report (3.2 i, ii)",
    "A sworn, notarized statement of prompt payment discounts availed and extended, and of pilferage (3.2 iii)",
    "A sworn, notarized statement of power factor discounts availed and extended (3.3 i)",
)
