"""Follows a page of the manual as its reader would: runs its commands, and types what it says to type.

| On the page | Is |
|---|---|
| A block of `sh` or `bat` | Commands. Each must succeed with no warning. A question is answered with yes |
| A block of `python` | Run |
| A block of `yaml`, under a comment that names a file | Keys to set in that file |
| A table headed Sheet, Row, Type | Cells to type in the workbook that was named last |
| A name in italics, in a guide | A sheet, label or heading of one of the user's workbooks |
"""

import io
import os
import re
import shlex
import socket
import subprocess
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import openpyxl
import pikepdf

from talaan.publishing.engines import Engine
from tests.forms import HEADER, editing
from tests.support import ROOT, program, talaan, write

PASSPHRASE = "known to the reader alone"
CANNOT_RUN = {
    "python3 build.py": "it would build in the checkout; tests/test_bootstrap.py runs it, and the tour builds the same",
    "python3 noxfile.py": "it runs this suite, or the benchmark",
    "py -m pip install": "it needs Windows and a package index; `nox -s install` does it on Linux",
}
_STEP = re.compile(
    r"^(?P<indent> *)```(?P<language>\w*)\n(?P<code>.*?)^ *```$"
    r"|^ *\| Sheet \| Row \| Type \|\n *[-|]+\n(?P<cells>(?: *\|[^\n]*\n)+)",
    re.DOTALL | re.MULTILINE,
)


class Step(NamedTuple):
    language: str
    text: str
    workbook: str | None = None


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def steps(page):
    """Each code block and each table of cells, in order. The page is named from the project's root."""
    text = read(page)
    for found in _STEP.finditer(text):
        if found["cells"]:
            yield Step("cells", found["cells"], re.findall(r"`([^`]+\.xlsx)`", text[: found.start()])[-1])
        else:
            yield Step(found["language"], re.sub(rf"(?m)^{found['indent']}", "", found["code"]))


def commands(step):
    """A block's lines, without their comments."""
    lines = step.text.splitlines() if step.language in ("sh", "bat") else []
    return [re.sub(r" +# .*", "", line) for line in lines]


def can_run(command):
    return not command.startswith(tuple(CANNOT_RUN))


def _type(cell, text):
    """As Excel takes what is typed."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        cell.value = date.fromisoformat(text)
    elif re.fullmatch(r"-?[\d.]+%", text):
        cell.value, cell.number_format = Decimal(text[:-1]) / 100, "0.00%"
    else:
        cell.value = Decimal(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text


def _row_number(sheet, name):
    """`new` is the first empty row, and a number is that row of the list. Otherwise these are its first cells."""
    rows = [[str(cell) for cell in row if cell is not None] for row in sheet.iter_rows(HEADER + 1, values_only=True)]
    if name == "new":
        return [*rows, []].index([]) + 1
    first = name.split(", ")
    return int(name) if name.isdigit() else [row[: len(first)] for row in rows].index(first) + 1


def type_in(workbook, cells):
    """Types a table's rows. An empty Sheet is the one above."""
    with editing(Path(workbook)) as form:
        sheet = None
        for line in cells.strip().splitlines():
            named, row, typed = (cell.strip() for cell in line.strip()[1:-1].split("|"))
            sheet = named or sheet
            number = None if sheet == "Main" else _row_number(form.book[sheet], row)
            for heading, text in re.findall(r"(?:, )?([^`]*?) ?`([^`]*)`", typed):
                _type(form.cell(sheet, number, heading) if number else form.item(row), text)


def _set_keys(text):
    name = re.match(r"# (\S+)\n", text)[1]
    before = Path(name).read_text(encoding="utf-8") if Path(name).exists() else ""
    for key in re.findall(r"(?m)^(\w+):", text):
        before = re.sub(rf"(?m)^{key}:.*\n([ -].*\n)*", "", before)
    write(Path(), {name: before + text})
    if name.startswith("inputs/"):
        _run("talaan check")


def _run(command):
    name, *words = shlex.split(re.sub("^py -m ", "", command))
    if name == "cd":
        return os.chdir(*words)
    assert name == "talaan", command
    with mock.patch("sys.stdin", io.StringIO("yes\n")):
        outcome = talaan(*words)
    assert (outcome.status, "warning:" in outcome.err) == (0, False), (command, outcome.out, outcome.err)
    return outcome.out


def _run_in_a_shell(lines):
    """Windows has no such shell, so there they print nothing."""
    if os.name == "nt":
        return ""
    for name in {line.split()[0] for line in lines} - {"cd"}:
        program(name)
    return subprocess.run([program("sh"), "-ec", "\n".join(lines)], capture_output=True, check=True, text=True).stdout


class _QuickPrinter:
    """A blank page that carries the document's HTML. Unlike text, it can be encrypted and mailed."""

    def __init__(self, assets):
        pass

    def pdf(self, html, images=None):
        with pikepdf.new() as pdf:
            pdf.add_blank_page()
            pdf.Root.Html = pdf.make_stream(html.encode())
            pdf.save(content := io.BytesIO(), deterministic_id=True)
        return content.getvalue()


def quick_pdfs():
    """A context in which documents are not laid out."""
    engine = mock.Mock(return_value=Engine("WeasyPrint", "stand-in"))
    return mock.patch.multiple(
        "talaan.publishing.document_builder", Printer=_QuickPrinter, find_engine=engine, cores=lambda: 1
    )


@contextmanager
def _at_a_desk():
    """The manual names real mail servers, so no host but this machine may be looked up."""

    def only_loopback(host, *more, look_up=socket.getaddrinfo, **options):
        assert host == "127.0.0.1", host
        return look_up(host, *more, **options)

    with (
        mock.patch.dict(os.environ, TALAAN_KEY_PASSPHRASE=PASSPHRASE),
        mock.patch("socket.getaddrinfo", only_loopback),
    ):
        yield


def _names_in_workbooks():
    names = set()
    for path in Path().rglob("*.xlsx"):
        if path.parts[0] != "out":
            for sheet in openpyxl.load_workbook(path):
                labels = sheet["A"] if sheet.title == "Main" else sheet[HEADER]
                names |= {sheet.title, *(cell.value for cell in labels)}
    return names


def follow(page, *, after=(), instead=()):
    """Takes every step of a page, from the current folder. Gives what each command last printed, and Python's names.

    `after` has, by command, what happens outside Talaan once it has run, such as mail that arrives.
    `instead` has the test's own words for some of the page's, such as its mail server.
    """
    said, after = {}, dict(after)
    with _at_a_desk():
        for step in steps(page):
            text = step.text
            for old, new in dict(instead).items():
                text = text.replace(old, new)
            lines = list(filter(can_run, commands(step._replace(text=text))))
            if step.language == "cells":
                type_in(step.workbook, text)
            elif step.language == "yaml":
                _set_keys(text)
            elif step.language == "python":
                exec(text, said)
            elif lines and not any("talaan" in line.split()[:3] for line in lines):
                said[lines[0]] = _run_in_a_shell(lines)
            else:
                for line in lines:
                    said[line] = _run(line)
                    after.pop(line, lambda: None)()
    assert not after, f"{page} has no such command"
    if "guides/" in page and (named := set(re.findall(r"(?<!\*)\*([^*\n]+)\*(?!\*)", read(page)))):
        assert named - _names_in_workbooks() == set()
    return said


def printed(said, start):
    """What the one command that starts so printed, on one line."""
    [out] = (out for command, out in said.items() if command.startswith(start))
    return " ".join(out.split())
