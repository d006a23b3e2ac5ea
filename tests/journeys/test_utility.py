"""The commands printed in the utility officer's guide, run in order, and the month after."""

from decimal import Decimal

from tests.manual import blocks, follow
from tests.support import pdf_text, table, talaan, write


def test_an_officer_starts_mid_year_and_gets_next_month_s_rates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    *_, explained, calendar = follow("docs/guides/utility.md")
    assert "inputs/2025-07/du/MYCOOP.yaml:" in explained
    assert "Monthly rate report to the Commission for 2025-08" in calendar

    workspace = tmp_path / "my-utility"
    private = workspace / "out/private"
    generation = table(private / "results/du_rates.csv")[0]
    # (30,507,500 - 50% of 200,000 - 7,500) / 5,000,000
    assert (generation["billing_month"], generation["rate"]) == ("2025-08", "6.0800")
    assert table(private / "results/du_monitor.csv")[0]["state"] == "within"
    first_page = pdf_text(private / "members/MYCOOP/MYCOOP-rate-report-2025-07.pdf").partition("\f")[0]
    for said in ("Rates to bill in August 2025", "6.0800", "Over-recovery of ₱", "Deposit ₱", "1 September 2025"):
        assert said in first_page
    assert (private / "members/MYCOOP/MYCOOP-rate-report-2025-07.xlsx").exists()

    july = (workspace / "inputs/2025-07/du/MYCOOP.yaml").read_text(encoding="utf-8")
    august = july.replace("2025-08-08", "2025-09-08") + blocks("docs/guides/utility.md", "yaml")[0]
    write(workspace, {"inputs/2025-08/du/MYCOOP.yaml": august})
    assert talaan("build", "--no-pdf", "--workspace", workspace).status == 0
    recovery = table(private / "results/du_recovery.csv")
    restated = [Decimal(row["restated"]) for row in recovery if row["component"] == "transmission"]
    assert sum(restated) == -91_100  # 100,000 less cost, on the 91.1% of input that was sold
