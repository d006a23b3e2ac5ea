import re
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from tests.sites import Page

PUBLIC = (
    "index", "prices", "volumes", "releases", "months/2025-02", "years/2025", "members", "calendar",
    "catalogue", "downloads", "notices", "notices/2025-03-03-long", "method", "glossary", "validate", "fees", "404",
)  # fmt: skip
PRIVATE = (
    "index", "pages/members/A", "pages/plants/PA", "preview/index", "board/index", "registrar/deadlines",
    "registrar/disclosure-report",
)  # fmt: skip
PAGES = (
    *(f"market/out/site/{name}.html" for name in PUBLIC),
    *(f"market/out/private/{name}.html" for name in PRIVATE),
    *(f"example/out/private/{name}.html" for name in ("index", "pages/members/ILAWCO", "pages/plants/AMIHAN")),
    "bundle/2025-03-25/data/index.html",
    "bundle/2025-03-25/data/closing-sheet.html",
    "packet/WIND-fit-soa-2025-02/data/index.html",
    "review/index.html",
)
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
BY_LOOK = ["color-contrast", "link-in-text-block", "scrollable-region-focusable", "target-size"]
VIOLATIONS = """async (runOnly) => (await axe.run({runOnly, resultTypes: ["violations"], preload: false})).violations
    .flatMap((rule) => rule.nodes.slice(0, 3).map((node) => `${rule.id}: ${node.html} ${node.failureSummary}`))"""
SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
OPEN_ALL = "document.querySelectorAll('details').forEach((details) => details.open = true)"


def look(page, width, scheme="light"):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_accessible_on_a_desk_and_on_a_phone(page, served, axe, name):
    look(page, 1280)
    assert page.goto(f"{served.url}/{name}").ok
    page.evaluate(OPEN_ALL)
    page.add_script_tag(url=axe)
    assert page.evaluate(VIOLATIONS, WCAG_22_AA) == []
    assert page.evaluate(SIDEWAYS) == 0
    look(page, 360, "dark")
    assert page.evaluate(VIOLATIONS, BY_LOOK) == []
    assert page.evaluate(SIDEWAYS) == 0
    for width in (320, 880):  # WCAG's narrowest, and just too wide for stacked tables
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(SIDEWAYS) == 0, width


def test_the_checks_notice_a_bad_page(page, served, axe):
    look(page, 360)
    page.goto(f"{served.url}/review/index.html")
    page.set_content('<p style="width: 500px; color: #ccc">Faint and wide</p>')
    page.add_script_tag(url=axe)
    assert {"color-contrast", "document-title"} < {line.split(":")[0] for line in page.evaluate(VIOLATIONS, WCAG_22_AA)}
    assert page.evaluate(SIDEWAYS) > 0


def test_the_list_has_every_kind_of_page(served):
    def kind(name):
        name = re.sub(r"(pages/\w+)/.*", r"\1", name)
        return re.sub(r"\d+", "0", name.replace("private/preview/", "site/").split("out/")[-1])

    made = {path.relative_to(served.folder).as_posix() for path in served.folder.rglob("*.html")}
    made = {name for name in made if not name.startswith("example/out/site/")}
    assert set(map(kind, made)) == set(map(kind, PAGES))


def test_no_link_is_broken_or_leaves_a_folder_that_is_served_alone(served):
    pages = {path: Page(path.read_bytes()) for path in served.folder.rglob("*.html")}
    links = 0
    for path, page in pages.items():
        alone = next((above for above in path.parents if above.name in ("site", "preview", "board")), served.folder)
        for address in filter(None, (attributes.get("href") or attributes.get("src") for _, attributes in page.tags)):
            parts = urlsplit(address)
            if parts.scheme:
                own_sites = f"{served.url}/market/out/site/", "https://registrar.example/recs/"
                assert address.startswith((*own_sites, "data:")), (path, address)
                continue
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            assert (target.is_file(), target.is_relative_to(alone)) == (True, True), (path, address)
            if parts.fragment:
                assert parts.fragment in {attributes.get("id") for _, attributes in pages[target].tags}, (path, address)
            links += 1
    assert links > 1000


def test_the_site_works_from_a_file_with_scripts_off(browser, served):
    page = browser.new_page(java_script_enabled=False)
    page.goto((served.folder / "market/out/site/months/2025-03.html").as_uri())
    assert page.evaluate("[...document.fonts].map((font) => font.status)") == ["loaded", "loaded"]
    assert page.get_by_role("img", name=re.compile("Chart: Average price.*price cap is ₱241.56")).is_visible()
    page.locator("summary").first.click()
    assert page.get_by_role("cell", name="₱165.00").is_visible()
    page.get_by_role("link", name="Members").click()
    assert page.locator("tbody tr:visible").count() == 7
    assert page.get_by_role("searchbox").count() == 0
    page.close()


def test_the_404_page_works_at_any_depth(page, served):
    page.goto(f"{served.url}/market/out/site/months/deeper/nowhere.html")
    assert page.evaluate("getComputedStyle(document.body).display") == "flex"  # it has its styles
    page.get_by_role("link", name="The latest figures").click()
    assert page.get_by_role("heading", level=1).inner_text() == "The REC market in March 2025"


def test_members_can_be_searched_and_sorted_on_a_phone(page, served):
    look(page, 360)
    page.goto(f"{served.url}/market/out/private/preview/members.html")
    names = page.locator("tbody tr:visible th").all_inner_texts
    page.get_by_role("searchbox").fill("POWER anejo")
    assert (names(), page.locator("output").inner_text()) == (["Añejo Power"], "1 of 8 members")
    page.get_by_role("searchbox").fill("")
    page.get_by_role("combobox", name="Status").select_option("Pending")
    assert names() == ["New Meters"]
    page.get_by_role("combobox", name="Status").select_option("All")
    page.get_by_role("button", name="Registered").press("Enter")
    assert (names()[0], names()[-1]) == ("Añejo Power", "New Meters")  # one without a date comes last
    page.get_by_role("button", name="Registered").click()
    assert names()[-2:] == ["Añejo Power", "New Meters"]
    assert page.locator("[aria-sort=descending]").inner_text() == "Registered"


def test_the_private_index_finds_a_document_among_closed_groups(page, served):
    look(page, 1280)
    page.goto((served.folder / "market/out/private/index.html").as_uri())
    assert page.locator("#documents tbody tr:visible").count() == 0
    page.get_by_role("searchbox").fill("member 2025-05 statement")
    assert page.locator("#documents summary:visible").count() == 2  # the others have hostile names
    link = page.locator("#documents a:visible", has_text="PDF").last
    assert link.get_attribute("href") == "members/F/F-account-statement-2025-05.pdf"


def test_a_filter_still_holds_after_back(page, served):
    look(page, 1280)
    page.goto(f"{served.url}/market/out/private/preview/members.html")
    page.get_by_role("combobox", name="Status").select_option("Pending")
    page.goto(f"{served.url}/market/out/private/preview/glossary.html")
    page.go_back()
    expect(page.get_by_role("combobox", name="Status")).to_have_value("pending")
    expect(page.locator("tbody tr:visible th")).to_have_text(["New Meters"])


def test_a_member_is_found_by_its_id(page, served):
    page.goto(f"{served.url}/market/out/private/preview/members.html")
    page.get_by_role("searchbox").fill("old")
    assert page.locator("tbody tr:visible th").all_inner_texts() == ["Añejo Power"]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Ilaw", "pages/members/ILAWCO.html"),
        ("bukal", "pages/plants/BUKAL.html"),
        ("March", "members/TALA/TALA-account-statement-2025-03.pdf"),
        ("February 2026 tala", "members/TALA/TALA-account-statement-2026-02.pdf"),
    ],
)
def test_the_search_takes_names_ids_and_months_as_people_type_them(page, served, typed, found):
    page.goto((served.folder / "example/out/private/index.html").as_uri())
    page.get_by_role("searchbox").fill(typed)
    links = [link.get_attribute("href") for link in page.locator("#documents a:visible").all()]
    assert found in links
    assert "members/TALA/TALA-account-statement-2025-12.pdf" not in links


def test_a_headline_figure_opens_its_working_down_to_the_clause_and_line(page, served):
    page.goto((served.folder / "example/out/private/pages/plants/AMIHAN.html").as_uri())
    card = page.locator(".card", has_text="Total due")
    total = card.locator(".value").inner_text().removeprefix("₱")
    card.get_by_role("link").click()
    working = page.locator(".scroll:has(:target)")
    expect(working).to_be_visible()
    assert (total in working.inner_text(), "item" in working.inner_text()) == (True, True)
    assert "inputs/2026-01/fit_soa/AMIHAN" in page.locator(".within", has=working).text_content()


def test_a_phone_keeps_the_charts_word_for_a_month_without_trades(page, served):
    look(page, 360)
    page.goto(f"{served.url}/market/out/site/index.html")
    assert "No trades" in page.locator(".price .word:visible").all_text_contents()
