"""Times a FIT statement in WeasyPrint, the browser and Typst, on one core: `python -m tools.printers WORKSPACE DIR`.

Each gets the same statements, and none twice, since a line that WeasyPrint has printed before costs it less. It leaves
each one's last PDF in DIR, and prints each one's name and its median seconds. The first two get the same HTML, and are
timed once they have started, as in a build. Typst gets that HTML's text and tables, in the same font and a like layout,
and starts anew each time.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from pathlib import Path
from xml.etree.ElementTree import Element

import tinyhtml5

from talaan.operations.loading import calculate_workspace
from talaan.publishing.browser_pdf import print_all
from talaan.publishing.document_builder import job_of
from talaan.publishing.engines import ENGINE_VARIABLE, find_engine
from talaan.publishing.kinds import KINDS
from talaan.publishing.pdf import Printer, assets_of
from talaan.publishing.templates import Templates
from talaan.system.garbage import collector_paused
from talaan.system.resources import shipped
from tools.conda import program

_STATEMENTS = 21
_SETUP = """
#set document(title: TITLE, date: datetime(year: 2022, month: 1, day: 1))
#set text(font: "Talaan Sans", size: 9.5pt)
#set page(margin: (top: 20mm, x: 16mm, bottom: 18mm), header: align(right, text(8pt, MARK)),
  footer: context text(8pt)[#FOOT #h(1fr) page #counter(page).display("1 of 1", both: true)])
#set table(inset: (x: 1.2mm, y: 1.5mm), stroke: (x, y) => (bottom: 0.4pt + rgb("cfd8d5")))
#show table: set text(8.5pt)
"""


def _inline(element: Element) -> str:
    """Give an element's content as Typst markup."""
    parts = [_string(element.text)]
    for child in element:
        function = {"b": "strong", "sub": "sub"}.get(child.tag)
        parts += [
            "#linebreak();" if child.tag == "br" else f"#{function}[{_inline(child)}];" if function else _inline(child)
        ]
        parts += [_string(child.tail)]
    return "".join(parts)


def _string(text: str | None) -> str:
    return f"#{json.dumps(text.replace(chr(10), ' '), ensure_ascii=False)};" if text else ""


def _cell(cell: Element, is_total: bool) -> str:
    align = "right" if cell.get("class") in ("n", "neg") else "left"
    fill = 'rgb("e6efec")' if is_total or cell.tag == "th" else "none"
    return f"table.cell(colspan: {cell.get('colspan', 1)}, align: {align}, fill: {fill})[{_inline(cell)}],"


def _table(table: Element) -> str:
    columns = max(sum(int(cell.get("colspan", 1)) for cell in row) for row in table.iter("tr"))
    rows = []
    for row in table.iter("tr"):
        cells = "".join(_cell(cell, row.get("class") == "total") for cell in row)
        cells += "[]," * (columns - sum(int(cell.get("colspan", 1)) for cell in row))
        rows.append(f"table.header({cells})," if all(cell.tag == "th" for cell in row) else cells)
    stated = [re.search(r"\d+%", each.get("style", "")) for each in [*table.iter("col"), *table.iter("th")][:columns]]
    widths = [width[0] if width else "1fr" for width in stated] + ["1fr"] * (columns - len(stated))
    return f"#table(columns: ({', '.join(widths)},), {''.join(rows)})"


def _blocks(parent: Element) -> Iterator[str]:
    for element in parent:
        if element.tag == "table":
            yield _table(element)
        elif element.tag == "p":
            yield f"#text({8 if 'note' in element.get('class', '') else 9.5}pt)[{_inline(element)}]"
        elif element.tag in ("h1", "h2", "h3"):
            yield f"#heading(level: {1 if element.tag == 'h1' else 2})[{_inline(element)}]"
        else:
            yield from _blocks(element)


def as_typst(html: str) -> str:
    """Give a document's headings, paragraphs and tables as Typst source."""
    root = tinyhtml5.parse(html, namespace_html_elements=False)
    body, setup = next(root.iter("body")), _SETUP
    for name, text in (
        ("TITLE", root.findtext(".//title")),
        ("MARK", body.get("data-mark")),
        ("FOOT", body.get("data-foot")),
    ):
        setup = setup.replace(name, json.dumps(text, ensure_ascii=False))
    return "\n\n".join([setup, *_blocks(body)])


def _by_weasyprint(statements: Sequence[str]) -> Iterator[bytes]:
    printer = Printer(assets_of(Templates()))
    for html in statements:
        with collector_paused():
            pdf = printer.pdf(html, {})
        yield pdf


def _by_browser(statements: Sequence[str]) -> Iterator[bytes]:
    os.environ[ENGINE_VARIABLE] = "browser"
    pages = {str(number): (html, dict[str, bytes]()) for number, html in enumerate(statements)}
    if browser := find_engine().program:
        yield from (pdf for _, pdf in print_all(browser, assets_of(Templates()), pages, 1))


def _by_typst(statements: Sequence[str]) -> Iterator[bytes]:
    fonts = ["--ignore-system-fonts", "--font-path", str(shipped("site_templates") / "fonts")]
    command = [*program("typst"), "compile", "--pdf-standard", "a-3a", *fonts, "-", "-"]
    for source in [as_typst(html) for html in statements]:  # all are converted before the timing starts
        yield subprocess.run(command, input=source.encode(), stdout=subprocess.PIPE, check=True).stdout


def _median_seconds(pdfs: Iterable[bytes], last: Path) -> float:
    finished = []
    for pdf in pdfs:
        finished.append(time.perf_counter())
        last.write_bytes(pdf)
    return statistics.median(later - earlier for earlier, later in pairwise(finished))


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    results, kind = calculate_workspace(Path(sys.argv[1])), KINDS["fit-soa"]
    templates, publisher = Templates(), results.workspace.settings.publisher
    pages = [job_of(kind, each, templates, publisher).html for each in islice(kind.documents(results), _STATEMENTS)]
    for name, printer in (("WeasyPrint", _by_weasyprint), ("the browser", _by_browser), ("Typst", _by_typst)):
        print(name, _median_seconds(printer(pages), Path(sys.argv[2], f"{name}.pdf")), sep="\t")
