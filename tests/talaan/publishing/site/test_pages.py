import csv
import hashlib
import io
import json
from dataclasses import replace
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import openpyxl
import pytest

from calc.periods import Period
from talaan.publishing.kinds import KINDS
from talaan.publishing.pdf import Printer, assets_of
from talaan.publishing.site import write_public
from talaan.publishing.site.bulletin import bulletin
from talaan.publishing.site.model import Logo
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from tests.closings import plainly
from tests.figures import series
from tests.histories import as_files
from tests.sites import Page, built, market, transfers
from tests.support import ROOT, calculated, pdf_text, table, talaan, write

ATOM = "{http://www.w3.org/2005/Atom}"
URL = "https://registrar.example/recs"


@pytest.fixture(scope="module")
def out():
    return built(market(url=URL))


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def test_the_home_page_leads_with_the_three_figures_and_their_changes(out):
    text = Page(out["site/index.html"]).text
    assert "traded at an average of ₱189.00 in May 2025, down ₱21.00 (10.0%) on the month before." in text
    assert "RECs issued 3,600 May 2025 Up 600 (20.0%) on April 2025" in text
    assert "RECs available 14,100 At 25 May 2025 Up 3,600 (34.3%) on April 2025" in text


def test_after_a_thin_month_the_home_page_shows_the_last_figure_with_its_period():
    text = Page(built(market(), as_of=date(2025, 2, 25))["site/index.html"]).text
    assert "too little trading in February 2025" in text
    assert "₱200.00 a REC January 2025" in text
    assert "February 2025: withheld. Too few transfers or traders" in text


def test_a_site_without_an_ended_period_says_so():
    out = built(market(), as_of=date(2024, 12, 1))
    assert "There are no figures yet" in Page(out["site/index.html"]).text
    assert rows_of(out["site/data/market.csv"]) == []


def test_a_rolled_figure_shows_its_span_and_is_not_compared(out):
    assert "RECs issued 1,500 February to March 2025 One total" in Page(out["site/months/2025-03.html"]).text
    rows = Page(out["site/prices.html"]).rows
    assert "Apr 2025 ₱210.00" in rows
    assert "Dec 2024 No trades No RECs were transferred." in rows


def test_a_withheld_figure_says_why_and_where_it_went(out):
    text = Page(out["site/months/2025-02.html"]).text
    assert "RECs issued Withheld February 2025 Too few participants received RECs" in text
    assert "It is counted in the figure for February to March 2025" in text


def test_a_year_is_made_of_published_figures(out):
    assert "published total 14,100 January to May 2025" in Page(out["site/years/2025.html"]).text
    text = Page(built(market(disclosure={"thin_months": "suppress"}))["site/years/2025.html"]).text
    assert "published total 12,600 January to May 2025 It leaves out what was withheld: Feb 2025, Mar 2025." in text


def test_members_are_current_pending_or_former_with_their_dates(out):
    rows = Page(out["site/members.html"]).rows
    assert rows[1] == "Member A Generation company On-grid mandated participant Active 15 Jan 2024"
    assert rows[-2:] == [
        "New Meters Data provider Pending 2 Apr 2025: Applied",
        "Añejo Power On-grid mandated participant Deregistered 1 Dec 2021 30 Nov 2024: Deregistered",
    ]


def test_the_member_list_stands_at_the_stated_date():
    documents = market(as_of="2025-04-01")
    documents["inputs/members.yaml"]["changes"] = [
        {"member": "A", "date": "2025-03-30", "name": "Alpha", "categories": ["generation_company"]},
        {"member": "B", "date": "2025-04-02", "name": "Beta"},
    ]
    page = Page(built(documents)["site/members.html"])
    assert page.rows[1].startswith("Alpha Generation company Active 15 Jan 2024 30 Mar 2025: Categories changed")
    assert "Renamed from Member A" in page.rows[1]
    assert not any(name in page.text for name in ("Beta", "New Meters"))


def test_the_catalogue_lists_each_kind_of_market_document_under_its_class(out):
    public, _, confidential = Page(out["site/catalogue.html"]).text.partition("Confidential information")
    assert "Monthly market bulletin" in public
    for kind in KINDS.values():
        assert (f"{kind.title} {kind.clause} {kind.audience} {kind.timing}" in confidential) == (kind.part == "market")


def test_the_calendar_counts_from_the_end_of_each_period(out):
    text = Page(out["site/calendar.html"]).text
    assert "24 Tue Issue the WESM RECs for May 2025" in text  # 30 days after 25 May
    assert "8 Sun Issue the FiT RECs for March 2025" in text  # 75 days after 25 March
    assert b"DTSTART;VALUE=DATE:20250624" in out["site/data/calendar.ics"]


def test_the_calendar_has_the_surrender_deadline_once_it_is_announced():
    year = {"surrender_deadline": "2026-06-30", "preliminary_issued_on": "2026-02-05"}
    documents = market() | {"inputs/compliance/2025.yaml": year | {"obligations": [{"participant": "A", "recs": 1}]}}
    before, after = (Page(built(documents, as_of=date(2026, month, 25))["site/calendar.html"]).text for month in (1, 2))
    assert "Surrender RECs" not in before
    assert "30 Tue Surrender RECs for 2025" in after
    assert "14 Tue Issue the Final REC Statements for 2025" in after  # ten working days later


def test_the_downloads_agree(out):
    rows = rows_of(out["site/data/market.csv"])
    assert {
        "period": "2025-03",
        "figure": "issued",
        "status": "rolled",
        "value": "1500",
        "from_period": "2025-02",
    } in rows
    listed = json.loads(out["site/data/market.json"], parse_float=Decimal)
    assert [{key: "" if value is None else str(value) for key, value in row.items()} for row in listed] == rows
    assert rows_of(out["site/data/price.csv"]) == [row for row in rows if row["figure"] == "price"]
    book = openpyxl.load_workbook(io.BytesIO(out["site/data/market.xlsx"]))
    assert [cell.value for cell in book["Average price"]["B"][3:]] == ["[z]", 200, "[c]", 165, 210, 189]


def test_each_sheet_of_the_workbook_is_one_named_table_with_no_blank_or_merged_cell(out):
    cover, *sheets = openpyxl.load_workbook(io.BytesIO(out["site/data/market.xlsx"]))
    assert (cover.title, len(sheets)) == ("Cover", 3)
    for sheet in sheets:
        ((_, cells),) = sheet.tables.items()
        assert sheet["A1"].value.startswith(sheet.title)
        assert (cells, list(sheet.merged_cells.ranges)) == ("A3:E9", [])
        assert all(cell.value is not None for row in sheet[cells] for cell in row)


def test_the_data_package_describes_its_files(out):
    resources = json.loads(out["site/data/datapackage.json"])["resources"]
    assert len(resources) == 4
    for resource in resources:
        content = out[f"site/data/{resource['path']}"]
        assert (resource["bytes"], resource["hash"]) == (len(content), f"sha256:{hashlib.sha256(content).hexdigest()}")
        assert [field["name"] for field in resource["schema"]["fields"]] == list(rows_of(content)[0])


def test_the_feed_and_the_sitemap_give_full_addresses(out):
    entries = ElementTree.fromstring(out["site/feed.xml"]).findall(f"{ATOM}entry")
    assert entries[0].find(f"{ATOM}link").get("href") == f"{URL}/months/2025-05.html"
    assert "Average price, May 2025: ₱189.00." in entries[0].findtext(f"{ATOM}summary")
    assert len({entry.findtext(f"{ATOM}id") for entry in entries}) == 6
    pages = {name.removeprefix("site/") for name in out if name.startswith("site/") and name.endswith(".html")}
    listed = {url[0].text for url in ElementTree.fromstring(out["site/sitemap.xml"])}
    assert listed == {f"{URL}/{name}" for name in pages - {"404.html", "index.html"} | {""}}


def test_the_board_has_only_open_postings_of_members_who_may_trade():
    documents = market()
    documents["inputs/members.yaml"]["status_changes"] += [{"member": "F", "date": "2025-05-20", "status": "suspended"}]
    bid = {"participant": "D", "posted_on": "2025-05-01", "recs": 1}
    documents["inputs/2025-05/board.yaml"]["bids"] += [
        bid | {"price": 91, "until": "2025-05-25"},
        bid | {"price": 92, "until": "2025-05-24"},
        bid | {"price": 93, "posted_on": "2025-05-26"},
        bid | {"price": 94, "participant": "F"},
    ]
    page = Page(built(documents, as_of=date(2025, 5, 25))["private/board/index.html"])
    assert [row.split()[5] for row in page.rows if "desk of" in row and "₱" in row] == ["₱99", "₱222", "₱91", "₱90"]
    assert "Member F Suspended: cannot trade" in page.text
    assert not any(name in page.text for name in ("Añejo", "New Meters"))
    assert "May 2025 ₱189.00 3,600 14,100" in page.rows


def test_the_disclosure_report_gives_each_decision_and_warns_of_a_dominant_participant(out):
    page = Page(out["private/registrar/disclosure-report.html"])
    assert len(page.rows) == 1 + 6 * 3
    assert "Feb 2025 RECs issued Withheld 2 participants Too few participants in the pool since 2025-02" in page.rows
    assert "No participant makes up more than half" in page.text
    for recs, warned in ((50, False), (51, True)):  # the other five transfers come to 50
        documents = market()
        documents["inputs/2025-05/transactions.yaml"]["transfers"] = [
            *transfers("2025-05-10", "BE CF CE BF EB"),
            *transfers("2025-05-11", "AD", recs=recs),
        ]
        text = Page(built(documents)["private/registrar/disclosure-report.html"]).text
        assert ("Member A bought or sold 50.5% of the RECs" in text, "more than half." in text) == (warned, warned)


def test_later_months_leave_a_bulletin_as_it_was(tmp_path):
    root, printed = write(tmp_path, as_files(market())), []
    for day in ("2025-02-25", "2025-03-25"):
        assert plainly("build", "--workspace", root, "--as-of", day).status == 0
        printed.append((root / "out/site/bulletins/market-bulletin-2025-02.pdf").read_bytes())
    assert printed[0] == printed[1]
    assert Page(printed[0]).rows[-3:-1] == [
        "February 2025 Withheld Withheld Withheld",
        "January 2025 ₱200.00 6,000 6,000",
    ]


def test_the_fullest_bulletin_fits_its_page(tmp_path):
    results, templates = calculated(as_files(market())), Templates()
    site = write_public(results, Stage(tmp_path, tmp_path), templates, None, results.as_of)
    months = [*[98_765_432] * 11, "withheld", (98_765_432, "2025-12")]
    figures = [row for figure in ("price", "issued") for row in series(figure, "2025-01", *months).rows]
    figures += series("available", "2025-01", *["withheld"] * 13).rows
    logo = Logo("logo.svg", b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"/>')
    job = bulletin(replace(site, figures=figures, logo=logo), Period("2026-01"), templates)
    (tmp_path / "full.pdf").write_bytes(Printer(assets_of(templates)).pdf(job.html, job.images))
    assert "page 1 of 1" in pdf_text(tmp_path / "full.pdf")


def test_the_example_ends_on_a_full_month_and_has_thin_ones(tmp_path):
    outcome = talaan("build", "--workspace", ROOT, "--no-pdf", "--out", tmp_path / "out")
    assert (outcome.status, "content/" in outcome.err) == (0, False)
    statuses = [row["status"] for row in table(tmp_path / "out/site/data/market.csv")]
    assert statuses[-3:] == ["published"] * 3
    assert {"rolled", "withheld"} <= {*statuses}
    loaded = ("index.html", "assets/site.css", "assets/fonts.css", "assets/icon.svg")
    assert sum((tmp_path / "out/site" / name).stat().st_size for name in loaded) < 150_000
