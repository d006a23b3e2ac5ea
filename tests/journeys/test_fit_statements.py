"""The FIT developer's guide, wholly in Excel, and then the page on packets."""

import zipfile
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

from talaan.bags.layout import SIGNATURE
from talaan.bags.opening import open_bag
from tests.closings import key_file
from tests.forms import editing
from tests.manual import follow, printed, quick_pdfs, read, type_in
from tests.support import ROOT, pdf_text, table, talaan

DOCUMENTS = Path("out/private/members/MYCOMPANY")
FEBRUARY = """
| Main | Issued on | `2026-03-04` |
| | WESM bill: energy (MWh) | `2232` |
| | WESM bill: market fee (PHP) | `25000` |
| | WESM bill: input VAT (PHP) | `3000` |
| Trading adjustments | 1 | Amount (PHP) `0` |
"""


def test_from_three_exports_through_a_part_payment_and_a_rate_adjustment():
    said, guide = follow("docs/guides/fit-developer.md"), read("docs/guides/fit-developer.md")
    account = "26,473,392.70", "17,534.25", "14,094.95", "2,505,021.90"
    assert [figure for figure in account if figure not in printed(said, "talaan explain")] == []
    for figures, name in (
        (account, "MYCOMPANY-fit-ageing"),
        (("803,325.00", "133,887.50"), "PLANT1-fit-rate-adjustment"),
    ):
        for text in (guide, pdf_text(DOCUMENTS / f"{name}-2026-03-31.pdf")):
            assert [figure for figure in figures if figure not in text] == []

    assert "my-company" in printed(follow("docs/review.md"), "talaan review")


def test_a_month_may_be_pasted_into_its_form_and_the_user_s_own_sheet_is_not_sent(monkeypatch):
    assert talaan("init", "plant", "--for", "fit", "--xlsx").status == 0
    monkeypatch.chdir("plant")
    assert talaan("new", "2026-02").status == 0
    february = Path("inputs/2026-02/fit_soa/PLANT1.xlsx")
    type_in(february, FEBRUARY)
    with editing(february) as form:
        form.book.create_sheet("Mine").append(["Our other plant's figures"])
        for label in ("Meter reading (files)", "Settlement (files)"):
            form.item(label).value = None
        for hour in range(1, 745):
            time = datetime(2026, 1, 26) + timedelta(hours=hour)
            form.book["Meter reading"].append([time, 3000])
            form.book["Settlement"].append([time, 3, 12000])
    february.with_name("PLANT1-bill.txt").write_text("February's bill")
    with quick_pdfs():
        assert talaan("build").status == 0
    assert Decimal(table(Path("out/private/results/fit_soa.csv"))[1]["fit_revenue"]) == 2_232_000 * Decimal("9.8976")
    with zipfile.ZipFile(DOCUMENTS / "PLANT1-fit-soa-2026-02.zip") as sent:
        assert [name for name in sent.namelist() if "/workspace/" in name and name.endswith(".xlsx")] == []
    assert "Reviewed 1 statement" in talaan("review", february).out


def test_only_a_packet_as_it_was_built_is_signed(tmp_path):
    root, key = tmp_path / "plant", key_file(tmp_path)
    talaan("init", root, "--for", "fit")
    with quick_pdfs():
        talaan("build", "--workspace", root)
    [packet] = root.glob("out/private/members/*/*.zip")
    signed = root / "signed" / packet.name
    for source in (packet, signed):  # signing again replaces the signature
        assert talaan("sign", source, "--key", key, "--workspace", root).status == 0
        with open_bag(signed) as bag:
            assert SIGNATURE in bag
    packet.write_bytes(packet.read_bytes().replace(b"%PDF-", b"%PDF+"))
    for refused in (packet, packet.with_suffix(".xlsx"), root, root / "absent.zip"):
        outcome = talaan("sign", signed, refused, "--key", key, "--out", tmp_path / "none")
        assert (outcome.status, "cannot be signed" in outcome.err) == (1, True)
    assert not (tmp_path / "none").exists()


def test_the_example_s_statements_would_not_be_returned():
    outcome = talaan("review", *sorted(ROOT.glob("inputs/*/fit_soa/*.yaml")), "--workspace", ROOT)
    assert (outcome.status, "Reviewed 3 statements" in outcome.out, "to return" in outcome.out) == (0, True, False)
