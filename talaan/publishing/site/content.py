"""Pages from `content/`: the built-in ones, and a workspace's own, which add to them or replace them by name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePosixPath

from calc.problems import Problems, Source
from talaan.publishing.site.markup import MARKDOWN, Link, Page, page_of
from talaan.reading.files import Files, UnreadableError
from talaan.reading.text import decode
from talaan.system.resources import shipped

BUILT_PAGES = (
    "index.html", "prices.html", "volumes.html", "releases.html", "members.html", "calendar.html", "notices.html",
    "downloads.html", "catalogue.html", "404.html",
)  # fmt: skip
BUILT_IN = ("method.md", "glossary.md", "validate.md")  # the rest of the shipped folder belongs to the example
_OWN_FOLDERS = ("assets/", "bulletins/", "data/", "months/", "years/")
_ATTACHMENTS = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg", ".csv", ".txt", ".xlsx", ".docx", ".zip")
_DEEPEST = 4


@dataclass(frozen=True)
class Content:
    pages: Sequence[Page]
    notices: Sequence[Page]  # newest first
    introductions: Mapping[str, Page]  # to the pages that Talaan builds, by their address
    files: Mapping[str, bytes]  # what the pages link to

    @cached_property
    def linked_from_footer(self) -> list[Page]:
        """The top-level pages, and each page in a folder that nothing else leads to."""
        linked = {link.target for link in self.links}
        return [page for page in self.pages if "/" not in page.path or page.path not in linked]

    @property
    def links(self) -> Iterator[Link]:
        for page in (*self.pages, *self.notices, *self.introductions.values()):
            yield from page.links


def read_content(files: Files, problems: Problems) -> Content:
    """Read the pages, and the files that they link to. No other file is published."""
    names = list(_names(files, problems))
    texts = _read(files, [name for name in names if MARKDOWN.search(name)], problems)
    built_in = {name: (shipped("content") / name).read_bytes() for name in BUILT_IN}
    by_path = _pages(built_in, problems) | _pages(texts, problems)
    linked = {link.target for page in by_path.values() for link in page.links}
    attached = [name for name in names if name in linked and PurePosixPath(name).suffix.lower() in _ATTACHMENTS]
    for name in names:
        if name.lower().startswith("notices/") and name not in texts and name not in attached:
            remedy = "save a notice as NAME.md, or link to this file from one"
            problems.notice(Source.of(f"content/{name}"), "this is not published", remedy, code="page-left-out")
    introductions = {path: by_path.pop(path) for path in BUILT_PAGES if path in by_path}
    notices = [by_path.pop(path) for path in list(by_path) if path.startswith("notices/")]
    notices.sort(key=lambda page: (page.dated or date.min, page.path), reverse=True)
    return Content(list(by_path.values()), notices, introductions, _read(files, attached, problems))


def _pages(texts: Mapping[str, bytes], problems: Problems) -> dict[str, Page]:
    """Give the pages to publish, by their address."""
    pages: dict[str, Page] = {}
    names: dict[str, str] = {}
    for name, text in texts.items():
        at = Source.of(f"content/{name}")
        try:
            page = page_of(name, decode(text), problems)
        except UnreadableError as error:
            problems.error(Source.of(at.file, error.line), error.cause, error.remedy, code="page-unreadable")
            continue
        if page.draft:
            cause, remedy = "this is a draft, and is not published", "remove `draft` to publish it"
            problems.notice(at, cause, remedy, code="page-left-out")
            continue
        if earlier := names.get(page.path):
            cause = f"this is not published, since {name} makes the same page"
            problems.notice(Source.of(f"content/{earlier}"), cause, "keep one of the two", code="page-left-out")
        pages[page.path], names[page.path] = page, name
        if page.path.startswith("notices/") and not page.dated:
            cause = "this notice has no date, so it is listed last and is not in the feed"
            problems.notice(at, cause, "start its name with the date, as in 2026-02-05-name.md", code="notice-undated")
    return pages


def _names(files: Files, problems: Problems) -> Iterator[str]:
    for name in _under(files, "content", _DEEPEST):
        inside = name.removeprefix("content/")
        if inside.lower().startswith(_OWN_FOLDERS):
            cause = f"this is left out, because the site makes its own {inside.partition('/')[0]}/ folder"
            problems.notice(Source.of(name), cause, "move it to a folder of another name", code="page-left-out")
        else:
            yield inside


def _under(files: Files, folder: str, depth: int) -> Iterator[str]:
    for entry in files.listing(folder):
        name = f"{folder}/{entry}"
        if not re.match(r"[._~#]", entry):
            yield from _under(files, name, depth - 1) if depth and files.listing(name) else [name]


def _read(files: Files, names: Sequence[str], problems: Problems) -> dict[str, bytes]:
    found = {}
    for name in names:
        try:
            found[name] = files.read(f"content/{name}")
        except UnreadableError as error:
            problems.error(Source.of(f"content/{name}"), error.cause, error.remedy, code="page-unreadable")
    return found
