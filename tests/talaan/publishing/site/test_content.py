"""Markdown in content/, the publisher's settings, and templates that a workspace overrides."""

from datetime import date

import pytest

from calc.problems import Problems
from talaan.publishing.site.content import read_content
from talaan.publishing.site.markup import page_of
from talaan.reading.files import InMemory
from tests.histories import as_files
from tests.sites import Page, built, market
from tests.support import contents, talaan, write

AWAY = "elsewhere.invalid"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"/>'


def page(text, name="fees.md"):
    problems = Problems()
    return page_of(name, text, problems), [str(each) for each in (*problems.errors, *problems.notices)]


@pytest.mark.parametrize(
    "text",
    [
        f"![](https://{AWAY}/a.png)",
        f"![](//{AWAY}/a.png)",
        f"![][a]\n\n[a]: HTTP://{AWAY}/a.png",
        f'<img src="\\\\{AWAY}/a.png"> <img src=" /&#9;/{AWAY}/a.png"> <img src="ht&#10;tps:{AWAY}">',
        f'<img srcset="https://{AWAY}/a.png 2x"> <picture><source srcset="//{AWAY}/a"></picture>',
        f'<script src="//{AWAY}/a.js"></script> <iframe src="//{AWAY}"></iframe> <object data="//{AWAY}"></object>',
        f'<link rel="stylesheet" href="//{AWAY}"> <style>@import "//{AWAY}";</style> <base href="//{AWAY}">',
        f'<p style="background: url(//{AWAY})">a</p> <table background="//{AWAY}"></table>',
        f'<video poster="//{AWAY}"></video> <svg><image href="//{AWAY}"/></svg> <input type=image src="//{AWAY}">',
        f'<meta http-equiv="refresh" content="0;url=//{AWAY}"> <a ping="//{AWAY}">a</a> <form action="//{AWAY}">',
        f"<a href=\"javascript:fetch('//{AWAY}')\">a</a> <b onclick=\"fetch('//{AWAY}')\">b</b>",
    ],
)
def test_markdown_loads_nothing_from_another_host(text):
    assert AWAY not in page(text)[0].body


@pytest.mark.parametrize("inside", ["<table>", "</table>", "</h1>", "<img>", "<img alt='"])
def test_a_tag_inside_an_attribute_stays_there(inside):
    text = (
        f'<h1><abbr title="{inside}<img src=//{AWAY}>">a</abbr></h1><abbr title="{inside}<img src=//{AWAY}>">b</abbr>'
    )
    assert [tag for tag, _ in Page(page(text)[0].body.encode()).tags] == ["p", "abbr"]


def test_a_remote_picture_gets_a_notice_and_a_remote_link_stays():
    made, said = page(f"# Fees\n\n![A map](https://{AWAY}/a.png) [The law](https://{AWAY}/law)")
    assert made.body.strip().startswith(f'<p>A map <a href="https://{AWAY}/law"')
    assert said[0].startswith("content/fees.md:3: a picture from another site is left out")


def test_links_are_relative_and_stay_inside_the_site():
    made, _ = page(
        "[a](../Fees.md#top) [b](/prices.html) [c](<my form.pdf>) [d](../../../private/x) [e](/)", "notices/a.md"
    )
    links = [link["href"] for link in Page(made.body.encode()).all("a")]
    assert links == ["../fees.html#top", "../prices.html", "../notices/my%20form.pdf", "../private/x", "../index.html"]


@pytest.mark.parametrize(
    ("name", "text", "title", "dated"),
    [
        ("a.md", "# Q & *A*\n\nText", "Q & A", None),
        ("notices/2025-03-04-new-cap.md", "Text", "New cap", date(2025, 3, 4)),
        ("notices/a.md", "---\ntitle: 'Cap: new'\ndate: 2025-06-07\n---\nText", "Cap: new", date(2025, 6, 7)),
    ],
)
def test_a_page_has_a_title_and_may_have_a_date(name, text, title, dated):
    made, said = page(text, name)
    assert (made.title, made.dated, made.summary, said) == (title, dated, "Text", [])


def test_a_workspace_adds_pages_and_replaces_built_in_ones():
    files = {
        "content/manuals/trading.md": "# Trading\n\n![The form](form.svg) {{ 7*7 }}",
        "content/manuals/form.svg": SVG,
        "content/unlinked.pdf": "Not for the site",
        "content/_draft.md": "# Draft",
        "content/glossary.md": "# Our words",
        "content/prices.md": "Prices exclude VAT.",
        "content/notices/2025-01-01-first.md": "# First",
        "content/notices/2025-02-01-second.md": "# Second",
    }
    out = built(market(), files)
    assert "{{ 7*7 }}" in Page(out["site/manuals/trading.html"]).text
    assert "site/manuals/form.svg" in out
    assert not any("unlinked" in name or "draft" in name for name in out)
    assert "Our words" in Page(out["site/glossary.html"]).text
    assert all(text in Page(out["site/prices.html"]).text for text in ("Prices exclude VAT.", "₱189.00"))
    assert "1 February 2025 Second 1 January 2025 First" in Page(out["site/notices.html"]).text
    assert {"href": "manuals/trading.html"} in Page(out["site/index.html"]).all("a")


def test_problems_in_content_are_reported_together_and_leave_the_last_site(tmp_path):
    root = write(tmp_path, as_files(market()))
    assert talaan("build", "--workspace", root, "--no-pdf").status == 0
    before = contents(root / "out")
    files = {
        "notices/2025-02-30-a.md": "A",
        "b.md": "---\ndate: 3 May\n---\n",
        "c.md": "C\n\n[D](d.md)",
        "data/e.md": "E",
    }
    write(root / "content", files)
    for command in (["check"], ["build", "--no-pdf"]):
        outcome = talaan(*command, "--workspace", root)
        assert outcome.status == 1
        assert "content/notices/2025-02-30-a.md:1: 2025-02-30 is not a date" in outcome.err
        assert "content/b.md:2: 3 May is not a date" in outcome.err
        assert "notice: content/c.md:3: the site has no d.html" in outcome.err
        assert "notice: content/data/e.md:1: this is left out" in outcome.err
    assert contents(root / "out") == before


def test_the_logo_the_colour_and_an_overridden_template(tmp_path):
    override = '{% extends "public/base.html" %}{% block content %}Ours: {{ site.periods | length }}{% endblock %}'
    files = {"inputs/seal.svg": SVG, "site_templates/public/prices.html": override}
    root = write(tmp_path, as_files(market(logo="seal.svg", colour="#003087")) | files)
    assert talaan("build", "--workspace", root, "--no-pdf").status == 0
    out = contents(root / "out")
    assert out["site/assets/logo.svg"] == out["private/board/assets/logo.svg"] == SVG.encode()
    assert {"src": "../assets/logo.svg", "alt": ""} in Page(out["site/years/2025.html"]).all("img")
    assert b"--brand-on-light: #003087" in out["site/index.html"]
    assert "Ours: 6" in Page(out["site/prices.html"]).text


def test_a_new_workspace_has_the_guidance_and_none_of_the_examples_pages(tmp_path):
    assert talaan("init", tmp_path / "new", "--for", "registrar").status == 0
    assert talaan("build", "--workspace", tmp_path / "new", "--no-pdf").status == 0
    names = set(contents(tmp_path / "new/out/site"))
    assert {"method.html", "glossary.html", "validate.html", "notices.html"} < names
    assert not any(name.startswith(("notices/", "fees")) for name in names)


def content(files):
    problems = Problems()
    found = read_content(InMemory({f"content/notices/{name}": text.encode() for name, text in files.items()}), problems)
    return [(each.title, each.dated) for each in found.notices], [each.code for each in problems]


@pytest.mark.parametrize(
    "name", ["2026-2-5-hours.md", "2026_02_05 hours.MD", "20260205-hours.md", "2026-02-05-hours.md.txt"]
)
def test_a_notice_is_dated_however_its_name_is_typed(name):
    assert content({name: "We close at noon."}) == ([("Hours", date(2026, 2, 5))], [])


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("Title: Fees", "Fees"),
        ('title: The "new fees"', 'The "new fees"'),
        ('title: "Old" and "new"', '"Old" and "new"'),
        ("TITLE : 'Members'' fees'", "Members' fees"),
        ("title: For the members'", "For the members'"),
    ],
)
def test_a_title_is_kept_as_it_is_meant(line, title):
    assert content({"a.md": f"---\n{line}\nDate: 2026-2-5\n---\nText"}) == ([(title, date(2026, 2, 5))], [])


@pytest.mark.parametrize(
    ("name", "text", "listed", "code"),
    [
        ("2026-02-05-a.md", "---\ndraft: true\n---\nSecret", 0, "page-left-out"),
        ("2026-02-05-a.md", "Draft: yes\n\nSecret", 0, "page-left-out"),
        ("2026-02-05-a.md", "---\ntitle: A\ndraft: true\nSecret", 0, "page-left-out"),
        ("2026-02-05-a.md", "—\ndraft: true\n—\nSecret", 0, "page-left-out"),
        ("2026-02-05-a.docx", "Not Markdown", 0, "page-left-out"),
        ("5-feb-a.md", "Text", 1, "notice-undated"),
        ("2026-02-05-a.md", "---\ntitel: A\n---\nText", 1, "page-key-unknown"),
    ],
)
def test_no_notice_fails_in_silence(name, text, listed, code):
    notices, codes = content({name: text})
    assert (len(notices), codes) == (listed, [code])


def test_a_list_straight_under_a_line_is_a_list():
    body = page("Bring:\n- the form,\n  signed\n- an id\n\n```\na\n- b\n```")[0].body
    assert (body.count("<li>"), "<li>\n<p>" in body, "a\n- b" in body) == (2, False, True)


@pytest.mark.parametrize(
    ("text", "tag"),
    [(" - a\n - b", "<ul>"), ("| a | b |\n|---|---|\n| 1 | 2 |", "<table>"), ("\na | b\n--|--\n| 1 | 2", "<td>1</td>")],
)
def test_so_is_an_indented_list_and_a_table(text, tag):
    assert tag in page(f"Bring:\n{text}")[0].body


def test_a_title_needs_no_dashes_round_it_and_a_memos_date_stays_in_its_text():
    made, said = page("Title: Fees\nDate: next Monday\n\nText")
    assert (made.title, made.summary, said) == ("Fees", "Date: next Monday", [])


def test_two_files_for_one_page_do_not_pass_in_silence():
    notices, codes = content({"2026-02-05-a.md": "# Old", "2026-02-05-a.md.txt": "# New"})
    assert (notices, codes) == ([("New", date(2026, 2, 5))], ["page-left-out"])


def test_a_draft_of_a_built_in_page_leaves_that_page_in_place():
    found = read_content(InMemory({"content/method.md": "---\ndraft: true\n---\nSecret"}), Problems())
    assert ["Secret" in each.body for each in found.pages if each.path == "method.html"] == [False]
