"""What a Markdown page says about itself: in its front matter, and in its file's name."""

import re
from datetime import date
from typing import NamedTuple

from calc.problems import Problems, Source, did_you_mean

NAMED_DAY = re.compile(r"(\d{4})(?:[-_./ ](\d\d?)[-_./ ](\d\d?)|(\d\d)(\d\d))(?!\d)")
_FRONT_MATTER = re.compile(r"\A\s*---[ \t]*\n(.*?)^---[ \t]*$", re.DOTALL | re.MULTILINE)
_WITHOUT_ITS_DASHES = re.compile(
    r"\A\s*(?:[-–—]+[ \t]*\n)?(?:(?:(?:title|draft)[ \t]*:|date[ \t]*:[ \t]*\d{4}-\d).*\n?)+(?:[-–—]+[ \t]*$)?",
    re.IGNORECASE | re.MULTILINE,
)
_KEYS = ("title", "date", "draft")
_NOT_A_DRAFT = ("false", "no", "off", "0", "")


class FrontMatter(NamedTuple):
    title: str
    dated: date | None
    draft: bool
    body: str  # the rest of the text


def front_matter(name: str, stem: str, text: str, problems: Problems) -> FrontMatter:
    """Read the keys, in any case. A date in the front matter goes before one that starts the file's name."""
    front, values, places = _FRONT_MATTER.match(text) or _WITHOUT_ITS_DASHES.match(text), {}, {}
    for found in re.finditer(r"(?m)^[ \t]*(\w+)[ \t]*:(.*)$", text[: front.end()] if front else ""):
        key, at = found[1].casefold(), Source.of(f"content/{name}", text.count("\n", 0, found.start()) + 1)
        values[key], places[key] = _unquoted(found[2].strip()), at
        if key not in _KEYS:
            remedy = did_you_mean(key, _KEYS, "a page takes `title`, `date` and `draft`")
            problems.notice(at, f"`{found[1]}` does nothing here", remedy, code="page-key-unknown")
    named = NAMED_DAY.match(stem)
    day = values.get("date") or (named[0] if named else "")
    dated = _day(day, places.get("date") or Source.of(f"content/{name}"), problems) if day else None
    draft = values.get("draft", "").casefold() not in _NOT_A_DRAFT
    return FrontMatter(values.get("title", ""), dated, draft, text[front.end() :] if front else text)


def _unquoted(value: str) -> str:
    """Take off a pair of quotes that stands round the whole value, and no other."""
    whole = re.fullmatch(r""""((?:[^"\\]|\\.)*)"|'((?:[^']|'')*)'""", value)
    if not whole:
        return value
    return whole[1].replace('\\"', '"') if whole[1] is not None else whole[2].replace("''", "'")


def _day(written: str, at: Source, problems: Problems) -> date | None:
    found = NAMED_DAY.match(written)
    try:
        return date(*map(int, filter(None, found.groups()))) if found else date.fromisoformat(written)
    except ValueError:
        problems.error(at, f"{written} is not a date", "write it as 2025-03-25", code="page-date")
        return None
