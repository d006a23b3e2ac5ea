"""The public site depends on the published figures and the member list, and on nothing else."""

import io
import re
from datetime import date
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.closings import close_figures, plainly
from tests.histories import as_files, random_documents
from tests.sites import HOSTILE, Page, built, issuance, market, public, transfers, with_hostile_names
from tests.support import contents, table, talaan, write

WARNING = "the public figures can still change"


def test_other_confidential_data_with_the_same_figures_gives_the_same_bytes(tmp_path):
    one, other = market(), market()
    other["inputs/2024-12/issuance.yaml"] = issuance("2025-01-03", A=5000, B=400, C=300, D=200, E=100)
    other["inputs/2025-01/issuance.yaml"] = issuance("2025-02-02", F=1400)  # another withheld month, the same pool
    other["inputs/2025-02/issuance.yaml"] = issuance("2025-03-01", A=10, B=20, C=30, D=40)
    other["inputs/2025-02/transactions.yaml"]["transfers"] = transfers("2025-02-05", "AB AC AD AE AF", 2, 160)
    other["inputs/2025-03/transactions.yaml"]["transfers"] = transfers("2025-03-07", "BA CA", 5, 170)
    other["inputs/2025-05/board.yaml"]["offers"][0]["price"] = 1
    other["inputs/members.yaml"]["members"][0] |= {"contact": "Elsewhere", "email": "a@example.org", "address": "Here"}
    one["inputs/2025-06/transactions.yaml"] = {"transfers": transfers("2025-06-01", "AB")}  # each sets `as_of`
    other["inputs/2025-06/transactions.yaml"] = {"transfers": transfers("2025-06-19", "CD EF")}
    outs = []
    for name, documents in (("one", one), ("other", other)):
        documents["inputs/members.yaml"]["changes"] = [{"member": "B", "date": "2025-06-10", "name": "Beta"}]
        assert plainly("build", "--workspace", write(tmp_path / name, as_files(documents))).status == 0
        outs.append(contents(tmp_path / name / "out"))
    assert outs[0]["private/results/balances.csv"] != outs[1]["private/results/balances.csv"]
    assert {"site/bulletins/market-bulletin-2025-02.pdf", "site/data/market.xlsx"} < outs[0].keys()
    assert public(outs[0]) == public(outs[1])


def test_data_dated_after_as_of_changes_nothing():
    earlier = {name: file for name, file in market().items() if not re.search(r"2025-0[345]|02/issuance", name)}
    later = market()
    later["inputs/2025-03/transactions.yaml"] |= {
        "reversals": [{"transfer": "T2025-01-22-AD", "date": "2025-03-01", "reason": "Error"}]
    }
    restated = {"period": "2024-12", "received_on": "2025-03-01", "reason": "Meter"}
    later["inputs/2025-02/issuance.yaml"]["restated"] = [restated | {"metered": [{"facility": "PA", "mwh": 1}]}]
    later["inputs/parameters.yaml"]["rec_price_cap"] += [{"from": "2025-02-26", "value": 300}]
    as_of = date(2025, 2, 25)
    assert public(built(earlier, as_of=as_of)) == public(built(later, as_of=as_of))


@pytest.mark.parametrize("seed", range(2))
def test_moving_as_of_on_only_adds_figures(seed):
    documents = random_documents(seed, months=9)
    days = (date(2025, 5, 24), date(2025, 8, 25), date(2025, 12, 31))
    first, second, third = (built(documents, as_of=day)["site/data/market.csv"] for day in days)
    assert first < second < third
    assert (second.startswith(first), third.startswith(second)) == (True, True)


def test_no_public_page_but_the_member_list_names_a_member():
    files = public(built(market()))
    assert {name for name, content in files.items() if re.search(rb"Member [A-F]\b", content)} == {"site/members.html"}
    assert not any(b"desk of" in content for content in files.values())


def test_the_site_shows_closed_figures_and_the_preview_shows_all(tmp_path):
    root = write(tmp_path, as_files(market()))
    assert WARNING in talaan("build", "--workspace", root, "--no-pdf").err
    assert not (root / "out/private/preview").exists()
    close_figures(root, "2025-04-12")
    outcome = talaan("build", "--workspace", root, "--no-pdf")
    assert (outcome.status, WARNING in outcome.err) == (0, False)
    out = contents(root / "out")
    assert table(root / "out/site/data/market.csv")[-1]["period"] == "2025-03"
    assert table(root / "out/private/preview/data/market.csv")[-1]["period"] == "2025-05"
    assert "Confidential preview" in Page(out["private/preview/index.html"]).text
    for name, content in (*public(out).items(), ("board", out["private/board/index.html"])):
        assert not re.search("₱210.00|₱189.00|10,500|14,100".encode(), content), name


def test_a_posting_stays_on_the_board_after_its_month_is_closed(tmp_path):
    root = write(tmp_path, as_files(market()))
    close_figures(root, "2025-05-25")
    assert talaan("build", "--workspace", root, "--no-pdf", "--as-of", "2025-07-01").status == 0
    text = Page((root / "out/private/board/index.html").read_bytes()).text
    assert ("₱222" in text, "No bid is open" in text) == (True, True)


def test_a_template_cannot_reach_the_results(tmp_path):
    root = write(tmp_path, as_files(market()) | {"site_templates/public/prices.html": "\n\n{{ results.ledger }}"})
    outcome = talaan("check", "--workspace", root)
    assert outcome.status == 1
    assert "site_templates/public/prices.html:1: this template failed: 'results' is undefined" in outcome.err


def test_hostile_names_are_only_ever_text():
    title = " ".join(HOSTILE)
    notice = f"---\ntitle: {title}\n---\n{title}\n"
    out = built(with_hostile_names(market()), {"content/notices/2025-05-01-odd.md": notice})
    for name in (name for name in out if name.endswith(".html")):
        page = Page(out[name])
        assert not any(key.startswith("on") for _, attributes in page.tags for key in attributes), name
        assert b"<script>console" not in out[name], name
    for name in ("site/members.html", "private/board/index.html"):
        assert all(any(row.startswith(hostile) for row in Page(out[name]).rows) for hostile in HOSTILE)
    assert title in Page(out["site/notices.html"]).text
    for name in ("site/feed.xml", "site/sitemap.xml", "site/assets/icon.svg"):
        assert not any(element.tag.endswith(("script", "img")) for element in ElementTree.fromstring(out[name]).iter())
    assert title in ElementTree.fromstring(out["site/feed.xml"]).itertext()
    cells = [
        cell
        for sheet in openpyxl.load_workbook(io.BytesIO(out["site/data/market.xlsx"]))
        for row in sheet
        for cell in row
    ]
    assert any(HOSTILE[2] in str(cell.value) for cell in cells)
    assert not any(cell.data_type == "f" for cell in cells)
    assert not any(b"HYPERLINK" in content for name, content in out.items() if name.endswith(".csv"))
