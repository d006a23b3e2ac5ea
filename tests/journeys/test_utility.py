"""The rate officer's guide, wholly in Excel, and then the page on filing."""

from pathlib import Path

import openpyxl

from tests.forms import editing
from tests.manual import follow, printed, quick_pdfs, type_in
from tests.support import pdf_text, table, talaan

RESULTS, DOCUMENTS = Path("out/private/results"), Path("out/private/members/MYCOOP")
MEMO_AND_WHAT_IF = """
| Main | Issued on | `2025-10-07` |
| Restated | new | Month `2025-07`, Reason `A credit memo`, Others unchanged `yes` |
| Restated generation sources | new | For restated: month `2025-07`, Name `Example Power`, Energy (kWh) `3500000` |
| | 1 | Cost (PHP) `20400000`, Discount (PHP) `280000` |
| Scenarios | new | Name `WESM doubles`, Source `WESM`, Cost change (%) `100%` |
"""


def test_an_officer_sets_the_rates_closes_and_then_books_a_credit_memo():
    said = follow("docs/guides/utility.md")
    assert "inputs/2025-08/du/MYCOOP.xlsx#" in printed(said, "talaan explain")
    assert "Monthly rate report to the Commission for 2025-09" in printed(said, "talaan status")
    rates = [row["rate"] for row in table(RESULTS / "du_rates.csv") if row["component"] == "generation"]
    # (30,507,500 - 50% of 200,000 - 7,500) / 5,000,000 and (31,261,000 - 50% of 200,000 - 9,000) / 5,100,000
    assert rates == ["6.0800", "6.1082"]
    first_page = pdf_text(DOCUMENTS / "MYCOOP-rate-report-2025-08.pdf").partition("\f")[0]
    for words in ("Rates to bill in September 2025", "6.1082", "Over-recovery of ₱", "30 September 2025"):
        assert words in first_page

    assert talaan("new", "2025-09").status == 0
    september = Path("inputs/2025-09/du/MYCOOP.xlsx")
    with editing(september) as form:
        form.fill_from_last_period()
    type_in(september, MEMO_AND_WHAT_IF)
    with quick_pdfs():
        built = talaan("build")
    assert (built.status, "was last month's file copied?" in built.err) == (0, True)
    restated = [row["restated"] for row in table(RESULTS / "du_recovery.csv") if row["component"] == "generation"]
    assert restated[-1] == "-1822000.00"  # 2,000,000 less cost, on the 91.1% of July's input that was sold
    assert "WESM doubles" in {row["scenario"] for row in table(RESULTS / "du_scenarios.csv")}

    type_in("inputs/2025-08/du/MYCOOP.xlsx", "| Generation sources | 1 | Cost (PHP) `20400000` |")
    assert "give the new figures under `restated`" in talaan("check").err


def test_the_commission_s_template_is_filled(monkeypatch):
    assert talaan("init", "coop", "--for", "utility").status == 0
    monkeypatch.chdir("coop")
    template = openpyxl.Workbook()
    for name in ("Generation", "Transmission"):
        template.create_sheet(name)
    Path("inputs/tariffs/template").mkdir()
    template.save("inputs/tariffs/template/urr.xlsx")
    follow("docs/filing.md")
    with quick_pdfs():
        assert talaan("build").status == 0
    filled = openpyxl.load_workbook(DOCUMENTS / "MYCOOP-filled-template-2025-07.xlsx")
    assert (filled["Generation"]["D12"].value, filled["Transmission"]["F8"].value) == (22_400_000, 7000)
