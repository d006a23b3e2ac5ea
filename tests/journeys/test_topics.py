"""The manual's topic pages, each in the workspace that it speaks of."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.closings import key_file
from tests.manual import follow, printed, quick_pdfs
from tests.support import program, table, talaan, write


@pytest.fixture
def registry(monkeypatch):
    """In the Registrar's starter."""
    assert talaan("init", "registry").status == 0
    monkeypatch.chdir("registry")
    with quick_pdfs():
        yield Path()


def test_closing(registry):
    def back_up():
        shutil.copytree("archive", "../rebuilt/archive")
        shutil.copy("../registrar.key.allowed_signers", "../rebuilt")

    said = follow("docs/closing.md", after={"talaan close 2025-02-25 --key ../registrar.key": back_up})
    assert "Signed by registrar" in printed(said, "talaan verify")
    assert list(Path("../registry/archive/withdrawn").glob("*.zip"))
    assert [row["recs"] for row in table(Path("out/private/results/issuance.csv"))] == ["2001", "1000", "2000"]


def test_mail(registry, mail_server, tmp_path):
    assert talaan("close", "2025-02-25", "--key", key_file(tmp_path), "--yes").status == 0
    follow("docs/mail.md", instead=mail_server.instead)
    assert mail_server.reached == ["recs@du1.example"]
    logged = {row["member"]: row["status"] for row in table(registry / "archive/sent.csv")}
    assert logged == {"DU1": "sent", "DU2": "by_hand", "GEN1": "by_hand"}


def test_files(registry):
    plants = (
        f"- {{id: {name}, name: {name}, owner: GEN1, technology: wind, kind: wesm, vintage: 2020}}\n" for name in "AB"
    )
    with (registry / "inputs/facilities.yaml").open("a") as file:
        file.writelines(plants)
    write(registry, {"inputs/2025-01/hourly.csv": "facility,mwh\nA,4000\n"})
    book = openpyxl.Workbook()
    book.active.title = "Totals"
    book.active.append(["facility", "mwh"])
    book.active.append(["B", 3000])
    book.save("inputs/2025-01/january.xlsx")
    follow("docs/files.md")
    assert "3,000 RECs" in talaan("explain", "B", "2025-01").out


def test_the_site_and_disclosure(registry):
    write(registry, {"inputs/seal.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"/>'})
    follow("docs/site.md")
    follow("docs/disclosure.md", instead={"YOUR-SECRET": "k3Vq8Zr1Tn6Wb4Xc9Lm2Hs7D"})


def test_warnings(monkeypatch):
    assert talaan("init", "demo", "--example").status == 0
    monkeypatch.chdir("demo")
    acknowledged = Path("inputs/acknowledged.csv")
    acknowledged.write_bytes(acknowledged.read_bytes().partition(b"W1A2976C")[0])
    assert "[W1A2976C]" in talaan("build", "--no-pdf").err
    assert "no figure changed" in printed(follow("docs/warnings.md"), "talaan diff").lower()
    assert table(acknowledged)[-1]["reason"] == "The application was stamped 16 October"


def test_workbooks(tmp_path):
    follow("docs/workbooks.md")
    assert (tmp_path / "mycoop/inputs/2025-08/du/MYCOOP.xlsx").is_file()
    assert (tmp_path / "mycoop-as-yaml/inputs/2025-08/du/MYCOOP.yaml").is_file()


def test_windows():
    follow("docs/windows.md")
    assert Path("practice/Build.cmd").is_file()


def test_the_offline_page():
    program("npm")
    follow("docs/checker.md")
    assert Path("talaan-checker.html").stat().st_size < 15_000_000
