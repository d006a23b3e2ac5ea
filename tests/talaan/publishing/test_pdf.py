import io
import pickle
import socket
import subprocess
import sys
from importlib.metadata import version

import pikepdf
import pytest
from PIL import Image

from talaan.publishing.pdf import PATCHED_VERSIONS, Printer, assets_of
from talaan.publishing.templates import Templates
from tests.documents import one_of_each
from tests.support import ROOT, pdf_text, program

PAGE = '<html lang="en"><title>A test</title><body data-mark="CONFIDENTIAL" data-foot="A test">{}'
UNUSUAL_STYLES = """
<p style="margin-inline-start: 9mm; text-decoration: underline; font-size: 120%">one <b>two <i>three</i></b></p>
<div dir="rtl" style="direction: rtl; padding-inline-start: 4mm; border-block-end: 1pt dotted"><p>four</p></div>
<div style="display: flex"><p style="float: left; width: 20%">five</p><p style="all: inherit; top: 1em">six</p></div>
<p style="font-feature-settings: 'liga' 0; font-variant: small-caps no-common-ligatures; line-height: 5mm">seven</p>
<p style="font-variation-settings: 'wght' 500; line-height: calc(1em + 20%)">eight</p>
<p style="hyphens: auto; hyphenate-limit-chars: 4 2; hyphenate-limit-zone: 5%; width: 9mm">nine hyphenations</p>
<p style="tab-size: 9mm; white-space: pre; word-spacing: 1em; width: calc(50% + 2em); margin: 1vw">ten\televen</p>
"""
SAME_WORDS_STYLED = "".join(
    f'<p style="width: 30mm; {style}">Net amount due to the plant, ₱1,204.50 in office</p>'
    for style in (
        "",
        "font-weight: bold",
        "font-size: 7pt",
        "letter-spacing: 1pt",
        "word-spacing: 3pt",
        "text-align: justify",
        "text-decoration: underline",
        "visibility: hidden",
        "color: red",
        "white-space: nowrap",
        "white-space: nowrap; overflow: hidden; text-overflow: ellipsis",
        "word-break: break-all",
        "padding-left: 10%",
        "padding-left: 10%; box-sizing: border-box",
        "width: 50mm",
    )
)
SAME_WORDS_AFTER_OTHERS = [  # two letters may share a glyph, and a missing one is numbered when it is met
    f"<p>{first}</p><p>a b</p><p>a&nbsp;b</p><p>c \U000f0001</p>" for first in ("x&nbsp;y", "x", "x \U000f0002", "x y")
]
WITHOUT_SHORTCUTS = """
import pickle, sys
from talaan.publishing import weasyprint_patches
from talaan.publishing import pdf, templates

weasyprint_patches.skip_repeated_work, weasyprint_patches.serialise_once = lambda: None, None
printer = pdf.Printer(pdf.assets_of(templates.Templates()))
pickle.dump([printer.pdf(*page) for page in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)
"""


@pytest.fixture(scope="module")
def printer():
    return Printer(assets_of(Templates()))


def test_the_shortcuts_change_no_byte_of_any_kind_of_document(printer):
    assert {library: version(library) for library in PATCHED_VERSIONS} == PATCHED_VERSIONS
    bodies = [UNUSUAL_STYLES, SAME_WORDS_STYLED, *SAME_WORDS_AFTER_OTHERS] * 2  # the second time from memory
    pages = [(job.html, job.images) for job in one_of_each().values()] + [(PAGE.format(each), {}) for each in bodies]
    command = [sys.executable, "-c", WITHOUT_SHORTCUTS]
    plain = subprocess.run(command, cwd=ROOT, input=pickle.dumps(pages), stdout=subprocess.PIPE, check=True)
    assert [printer.pdf(*page) for page in pages] == pickle.loads(plain.stdout)


def test_another_version_of_weasyprint_prints_without_the_patches(monkeypatch):
    monkeypatch.setitem(PATCHED_VERSIONS, "weasyprint", "0.1")
    monkeypatch.setitem(sys.modules, "talaan.publishing.weasyprint_patches", None)  # so importing it would fail
    monkeypatch.delattr("talaan.publishing.weasyprint_patches", raising=False)
    assert Printer(assets_of(Templates())).pdf(PAGE.format("plain")).startswith(b"%PDF")


def test_a_long_table_is_tagged_a4_with_its_head_mark_and_count_on_each_page(printer, tmp_path):
    table = "<table><thead><tr><th>Amount (₱)</th></tr></thead>" + "<tr><td>Parañaque −1</td></tr>" * 60
    (path := tmp_path / "long.pdf").write_bytes(printer.pdf(PAGE.format(table)))
    for number, page in enumerate(pdf_text(path).split("\f")[:-1], 1):
        for said in ("Amount (₱)", "Parañaque −1", "CONFIDENTIAL", f"page {number} of 2"):
            assert said in page
    fonts = subprocess.run([program("pdffonts"), path], capture_output=True, text=True, check=True).stdout
    assert all("Talaan-Sans" in line and " yes " in line for line in fonts.splitlines()[2:])
    with pikepdf.open(path) as pdf:
        assert (pdf.open_metadata().pdfa_status, pdf.Root.MarkInfo.Marked) == ("3A", True)
        assert [round(float(side)) for side in pdf.pages[1].MediaBox] == [0, 0, 595, 842]


def test_a_document_reaches_neither_the_disk_nor_the_network(printer, tmp_path):
    Image.new("RGB", (8, 8)).save(picture := tmp_path / "secret.png")
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.png"
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{picture.as_uri()}"/></svg>'
        body = f'<link rel="attachment" href="{picture.as_uri()}"><link rel="stylesheet" href="{address}">'
        body += "".join(f'<img alt="x" src="{each}">' for each in (picture.as_uri(), picture, address, "image:a.svg"))
        reaching = printer.pdf(PAGE.format(body), {"a.svg": svg.encode()})
        with pytest.raises(BlockingIOError):
            server.accept()
    given = printer.pdf(PAGE.format('<img alt="x" src="image:a.png">'), {"a.png": picture.read_bytes()})
    assert (embedded(reaching), embedded(given)) == (0, 1)


def embedded(content):
    with pikepdf.open(io.BytesIO(content)) as pdf:
        streams = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        return sum(each.get("/Subtype") == "/Image" or each.get("/Type") == "/EmbeddedFile" for each in streams)
