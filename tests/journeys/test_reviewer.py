"""The reviewer's guide, wholly in Excel, on the packet of the developer's starter."""

import shutil
from pathlib import Path

from tests.manual import follow, printed, quick_pdfs
from tests.support import table, talaan


def test_from_the_mail_to_the_payment(tmp_path):
    assert talaan("init", "plant", "--for", "fit").status == talaan("build", "--workspace", "plant").status == 0
    [billed] = table(tmp_path / "plant/out/private/results/fit_soa.csv")

    def mail_arrives():
        Path("received").mkdir()
        shutil.copy(tmp_path / "plant/out/private/members/MYCOMPANY/PLANT1-fit-soa-2026-01.zip", "received")

    with quick_pdfs():
        said = follow("docs/guides/reviewer.md", after={"cd desk": mail_arrives})
    assert "Reviewed 1 statement: no findings." in printed(said, "talaan review")
    assert "20,000,000.00" in printed(said, "talaan explain")
    [entry] = table(Path("out/private/results/fit_register.csv"))
    assert (entry["bill"], entry["approved_on"], entry["paid_on"]) == (billed["total_due"], "2026-02-20", "2026-03-05")
    assert [path.name for path in Path("inputs").rglob("*.yaml")] == ["closed.yaml"]
