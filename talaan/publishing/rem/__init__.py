"""The Registrar's documents, result tables and explanations."""

from functools import partial

from calc import parameters as rules
from talaan.publishing.documents import Kind
from talaan.publishing.rem import response_tables, tables
from talaan.publishing.rem.annual_report import annual_reports
from talaan.publishing.rem.explanation import explain
from talaan.publishing.rem.fit_notices import fit_notices
from talaan.publishing.rem.notices import notices
from talaan.publishing.rem.purchases_report import purchases_reports
from talaan.publishing.rem.statements import account_statements, rec_statements

__all__ = ["KINDS", "TABLES", "explain"]

_mailed = partial(Kind, part="market", mailed=True)

KINDS = (
    _mailed(
        name="issuance-notice",
        title="REC Issuance Notice",
        audience="Each participant in a month's WESM issuance",
        timing=f"Monthly, within {rules.WESM_ISSUANCE_DAYS.latest} days of the billing period's end",
        clause="REM Rules 3.1.3.2, 3.1.6.1",
        documents=partial(notices, stream="wesm"),
    ),
    _mailed(
        name="quarterly-notice",
        title="Quarterly REC Issuance Notice",
        audience="Each participant in a quarter's issuance",
        timing=f"Quarterly, within {rules.QUARTERLY_ISSUANCE_DAYS.latest} days of the REM Quarter's end",
        clause="REM Rules 3.1.6.2, 3.1.9",
        documents=partial(notices, stream="quarterly"),
    ),
    _mailed(
        name="fit-notice",
        title="FiT Allocation Notice",
        audience="Each on-grid mandated participant, with its workbook",
        timing=f"Monthly, within {rules.FIT_ISSUANCE_DAYS.latest} days of the billing period's end",
        clause="REM Rules 3.2.2.3",
        documents=fit_notices,
    ),
    _mailed(
        name="account-statement",
        title="Registry Account Statement",
        audience="Each account with a balance or a movement, with its workbook",
        timing="Monthly, at the billing period's end",
        clause="REM Rules 3.4.1",
        documents=account_statements,
    ),
    _mailed(
        name="preliminary-rec-statement",
        title="Preliminary REC Statement",
        audience="Each participant with an obligation",
        timing=f"Yearly, within {rules.PRELIMINARY_STATEMENT_DAYS.latest} days of the compliance period's end",
        clause="REM Rules 4.1.2.2, 4.2.1",
        documents=partial(rec_statements, stage="preliminary"),
    ),
    _mailed(
        name="final-rec-statement",
        title="Final REC Statement",
        audience="Each participant with an obligation",
        timing=f"Yearly, within {rules.FINAL_STATEMENT_WORKING_DAYS.latest} working days of the surrender deadline",
        clause="REM Rules 4.1.2.4, 4.2.2",
        documents=partial(rec_statements, stage="final"),
    ),
    Kind(
        name="annual-rec-report",
        title="Annual REC Report",
        part="market",
        audience="The Department of Energy",
        timing="Yearly, with the Final REC Statements",
        clause="REM Rules 4.1.2.5, 4.4",
        documents=annual_reports,
    ),
    Kind(
        name="purchases-report",
        title="REC Purchases by Mandated Participants",
        part="market",
        audience="The REM Governance Committee, the PEM Board, the DOE and the ERC",
        timing="Quarterly, at the REM Quarter's end",
        clause="REM Rules 1.2.1.2(i)",
        documents=purchases_reports,
    ),
)
TABLES = (*tables.TABLES, *response_tables.TABLES)
