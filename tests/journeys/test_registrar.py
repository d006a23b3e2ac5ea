"""The Registrar's guide, wholly in Excel: its month, and then its tables of the year's end and of corrections."""

import io
import re
from pathlib import Path

import pikepdf

from tests.manual import PASSPHRASE, follow, printed, quick_pdfs, type_in
from tests.support import table, talaan

RESULTS = Path("out/private/results")
CORRECTED_READING = """
| Main | Issued on | `2025-04-22` |
| Metered | WIND1 | Energy (MWh) `4000` |
| Contracts | WIND1, DU1 | Energy (MWh) `2000` |
| | WIND1, DU2 | Energy (MWh) `1000` |
| Restated | new | Period `2025-01`, Received on `2025-04-10`, Reason `Read twice`, Contracts unchanged `yes` |
| Restated metered | new | For restated: period `2025-01`, Facility `WIND1`, Energy (MWh) `4900.5` |
"""
SURRENDERS = """
| Surrenders | new | ID `S1`, Date `2026-01-20`, Participant `DU1`, RECs `3200`, Year `2025` |
| | new | Date `2026-01-21`, Participant `DU2`, RECs `2000`, Year `2025` |
"""
STATEMENTS = """
| Main | Preliminary issued on | `2026-02-06` |
| | Final issued on | `2026-06-05` |
"""
REVISION = "| Revisions | new | Participant `DU2`, Date `2026-06-09`, RECs `1950`, Reason `Own use was counted` |"
CORRECTED_SURRENDER = """
| Reversals | new | Surrender `S1`, Date `2026-06-10`, Reason `Two digits were swapped` |
| Surrenders | new | Date `2026-06-10`, Received on `2026-01-20`, Participant `DU1`, RECs `2300`, Year `2025` |
"""


def run(*words):
    outcome = talaan(*words)
    assert outcome.status == 0, outcome.err


def fill_in(period, form, cells):
    run("new", period)
    type_in(f"inputs/{period}/{form}.xlsx", cells)


def test_from_opening_balances_to_a_corrected_final_statement(mail_server, monkeypatch):
    with quick_pdfs():
        said = follow("docs/guides/registrar.md", instead=mail_server.instead)
        assert [path.name for path in Path("inputs").rglob("*.yaml")] == ["closed.yaml"]
        fill_in("2025-03", "issuance", CORRECTED_READING)
        fill_in("2026-01", "transactions", SURRENDERS)
        type_in("inputs/compliance/2025.xlsx", STATEMENTS)
        monkeypatch.setenv("TALAAN_KEY_PASSPHRASE", PASSPHRASE)
        run("close", "2026-06-05", "--key", "../registrar.key", "--yes", "--anyway", "Months were skipped")
        run("send", "--passwords", "../passwords.csv", "--kind", "final-rec-statement")
        type_in("inputs/compliance/2025.xlsx", REVISION)
        fill_in("2026-06", "transactions", CORRECTED_SURRENDER)
        run("build")

    assert "1,900 RECs [3.1.4.7(c)] Carried out 0.7500 MWh" in printed(said, "talaan explain DU1")  # 0.25 came in
    assert "Issue the WESM RECs for 2025-03" in printed(said, "talaan status")
    assert "To buy 0 RECs" in printed(said, "talaan explain DU2")  # it owes 2,276, and has 500 + 1,000 + 1,100 + 600
    assert "Value 100,000.00" in printed(said, "talaan explain T1")
    assert re.search("Brought in.*Sold to.*Bought from", printed(said, "talaan explain REC-"))
    owner = [row["recs"] for row in table(RESULTS / "issuance.csv") if row["recipient"] == "GEN1"]
    assert owner == ["2000", "1799", "900"]  # what no contract covers; in March, less the 100 that were read twice
    assert [list(row.values())[1:6] for row in table(RESULTS / "compliance.csv")] == [
        ["preliminary", "DU1", "3000", "3000", "0"],
        ["final", "DU1", "3000", "3000", "0"],
        ["final-r2", "DU1", "3000", "2300", "700"],
        ["preliminary", "DU2", "2276", "2000", "276"],
        ["final", "DU2", "2276", "2000", "276"],
        ["final-r2", "DU2", "1950", "1950", "0"],
    ]
    assert len(list(Path("out/private").glob("members/DU2/DU2-final-rec-statement-2025*.pdf"))) == 2
    assert len(list(Path("out/private").glob("registrar/REM-annual-rec-report-2025*"))) == 6
    assert {row["status"] for row in table(Path("out/site/data/market.csv"))} == {"withheld", "none"}

    mailed = {(*mail.recipients, name): content for mail in mail_server.inbox for name, content in mail.files.items()}
    assert all(address == f"recs@{name.partition('-')[0].lower()}.example" for address, name in mailed)
    assert len(mailed) == sum(len(mail.files) for mail in mail_server.inbox)  # nothing went twice
    assert len([name for _, name in mailed if "final-rec-statement" in name]) == 2
    password = next(row["password"] for row in table(Path("../passwords.csv")) if row["member"] == "GEN1")
    notice = io.BytesIO(mailed["recs@gen1.example", "GEN1-issuance-notice-2025-02.pdf"])
    with pikepdf.open(notice, password=password) as pdf:
        assert b"1,799" in pdf.Root.Html.read_bytes()
