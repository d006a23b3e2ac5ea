"""One Markdown file as a page that runs no script and loads nothing from another host."""

import html
import posixpath
import re
from dataclasses import dataclass
from datetime import date
from textwrap import shorten
from urllib.parse import quote, unquote

import markdown
import nh3
from markupsafe import Markup

from calc.problems import Problems, Source
from talaan.publishing.site.front_matter import NAMED_DAY, front_matter

MARKDOWN = re.compile(r"(?:\.(?:md|markdown))+(?:\.txt)?$", re.IGNORECASE)  # Notepad adds .txt
_ITEM_OR_TABLE_ROW = re.compile(r" {0,3}(?:(?:[-*+]|\d{1,2}\.)[ \t]+\S|\|)")
_ELSEWHERE = re.compile(r"[a-z][a-z0-9+.-]*:|//", re.IGNORECASE)
_TAGS = {
    "a", "abbr", "b", "blockquote", "br", "code", "dd", "del", "dl", "dt", "em", "h1", "h2", "h3", "h4", "h5", "h6",
    "hr", "i", "img", "li", "ol", "p", "pre", "strong", "sub", "sup", "table", "tbody", "td", "th", "thead", "tr", "ul",
}  # fmt: skip
_ATTRIBUTES = {
    "a": {"href"},
    "abbr": {"title"},
    "img": {"src", "alt"},
    "ol": {"start"},
    **{cell: {"align"} for cell in ("td", "th")},
    **{heading: {"id"} for heading in ("h2", "h3", "h4")},
}
_NO_BRACKETS = str.maketrans("<>", "‹›")
_SUMMARY_CHARACTERS = 220


@dataclass(frozen=True)
class Link:
    target: str  # from the site's root
    at: Source


@dataclass(frozen=True, kw_only=True)
class Page:
    path: str
    title: str
    dated: date | None
    draft: bool
    summary: str
    body: Markup
    sections: tuple[tuple[str, str], ...]  # the id and text of each second-level heading
    links: tuple[Link, ...]  # within the site


def page_of(name: str, text: str, problems: Problems) -> Page:
    """Make a page of Markdown. `name` is the file's path under `content/`."""
    addresses = _Addresses(name, text, problems)
    stem = MARKDOWN.sub("", posixpath.basename(name))
    front = front_matter(name, stem, text, problems)
    body = _sanitised(_with_lists_apart(front.body), addresses)
    heading = re.match(r"\s*<h1>(.*?)</h1>", body, re.DOTALL)
    body = re.sub(r"<(/?)h1>", r"<\1h2>", body[heading.end() :] if heading else body)
    paragraph = re.search(r"<p>(.*?)</p>", body, re.DOTALL)
    named = re.sub("[-_]", " ", NAMED_DAY.sub("", stem)).strip().capitalize() or stem
    return Page(
        path=_page_path(name),
        title=front.title or (_plain(heading[1]) if heading else "") or named,
        dated=front.dated,
        draft=front.draft,
        summary=shorten(_plain(paragraph[1]), _SUMMARY_CHARACTERS, placeholder="…") if paragraph else "",
        body=Markup(_with_scrolling_tables(body)),
        sections=tuple(
            (html.unescape(id_), _plain(words)) for id_, words in re.findall(r'<h2 id="(.*?)">(.*?)</h2>', body)
        ),
        links=tuple(addresses.links),
    )


def _page_path(name: str) -> str:
    return MARKDOWN.sub("", name).lower() + ".html"


def _with_lists_apart(text: str) -> str:
    """Put an empty line between a sentence and a list or table straight under it, or Markdown joins them."""
    lines: list[str] = []
    in_code = in_list = False
    for line in text.split("\n"):
        in_code ^= line.startswith(("```", "~~~"))
        is_item = not in_code and bool(_ITEM_OR_TABLE_ROW.match(line))
        if is_item and not in_list and lines and lines[-1].strip() and "|" not in lines[-1]:
            lines.append("")
        in_list = is_item or (in_list and bool(line.strip()) and not line.startswith("#"))
        lines.append(line)
    return "\n".join(lines)


class _Addresses:
    """Makes each address within the site relative, and drops a picture's if it is anywhere else."""

    def __init__(self, name: str, text: str, problems: Problems) -> None:
        self._name, self._text, self._problems = name, text, problems
        self.links: list[Link] = []

    def __call__(self, tag: str, attribute: str, value: str) -> str | None:
        value = value.translate(_NO_BRACKETS)  # so that no later step can take part of an attribute for a tag
        if attribute not in ("href", "src") or (tag == "a" and value.startswith("#")):
            return value
        at = _place(self._name, self._text, value)
        address = re.sub(r"[\x00-\x1f]", "", value).strip().replace("\\", "/")  # as a browser reads it
        if _ELSEWHERE.match(address):
            if tag == "a":
                return value
            cause = "a picture from another site is left out, since it would tell that site who reads this one"
            self._problems.notice(at, cause, "copy it into content/ and name the copy", code="picture-elsewhere")
            return None
        path, mark, fragment = address.partition("#")
        folder = posixpath.dirname(self._name)
        target = posixpath.normpath(posixpath.join("/", folder, unquote(path.partition("?")[0]))).lstrip("/")
        target = _page_path(target) if MARKDOWN.search(target) else target or "index.html"
        self.links.append(Link(target, at))
        return "../" * self._name.count("/") + quote(target) + mark + fragment


def _sanitised(text: str, addresses: _Addresses) -> str:
    rendered = markdown.markdown(
        text,
        extensions=["tables", "def_list", "fenced_code", "sane_lists", "toc"],
        extension_configs={"tables": {"use_align_attribute": True}},
    )
    clean = nh3.clean(
        rendered,
        tags=_TAGS,
        attributes=_ATTRIBUTES,
        attribute_filter=addresses,
        url_schemes={"http", "https", "mailto", "tel"},
    )
    return re.sub(r'<img(?: alt="([^"<>]*)")?>', r"\1", clean)  # a picture that is left out leaves its description


def _with_scrolling_tables(body: str) -> str:
    first, *rest = body.replace("</table>", "</table></div>").split("<table>")
    region = '<div class="scroll" tabindex="0" role="region" aria-label="Table {}"><table>'
    return first + "".join(region.format(count) + part for count, part in enumerate(rest, 1))


def _plain(markup: str) -> str:
    return Markup(markup).striptags()


def _place(name: str, text: str, of: str) -> Source:
    return Source.of(f"content/{name}", text.count("\n", 0, max(text.find(of), 0)) + 1)
