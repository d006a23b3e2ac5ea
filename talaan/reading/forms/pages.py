"""Where each key of an input goes in its form, and under which heading.

The main sheet has a row for each of the file's own keys. Each list has a sheet, with a column for each key of its rows.
A section's keys stand among those of its owner. A row of a list within a list names the row that it belongs to.
Headings and sheet names are part of the format: a filled form must still be read by later releases.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from calc.records import Form, Record
from talaan.reading.values.wordings import plain
from talaan.reading.yaml.record_schema import STAMP_PARTS, Key, Plan, Shape, plan_of

MAIN = "Main"
ITEM, VALUE, LAST, HELP = "Item", "Value", "Last period", "What it is"
NONE = "none"  # a list with no rows, or a figure that is left out on purpose
FILE_ROW = "File:"  # starts a row that stands for all the rows of a table file

_LONGEST_SHEET_NAME = 31
_NAMING_KEYS = ("id", "name", "utility", "month", "period", "files")
_HEADINGS = {"mwh": "energy", "kwh": "energy", "kw": "demand", "kwh_del": "kWh delivered"}
_SPELLINGS = {
    word.casefold(): word
    for word in (
        "A", "B", "C", "ACRR", "DU", "FIT", "ID", "kW", "kWh", "MB", "MQ", "MW", "MWh", "NPC", "OAuth", "REC", "RECs",
        "SEIL", "TA", "TIN", "URL", "VAT", "WESM",
    )
} | {"tbill": "T-bill"}  # fmt: skip


def in_words(name: str) -> str:
    """Write a key's name as words: `wesm_bill` is WESM bill."""
    words = " ".join(_SPELLINGS.get(word, word) for word in name.split("_"))
    return "FIT-All" if name == "fit_all" else words


def sentence(words: str) -> str:
    """Start with a capital, unless the first word is a unit such as kWh."""
    return words if words.startswith("kW") else words[:1].upper() + words[1:]


@dataclass(frozen=True)
class Entry:
    """One key of a record, or of a section within it. The cell of a list names its table files."""

    path: tuple[Key, ...]

    @property
    def key(self) -> Key:
        return self.path[-1]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(key.name for key in self.path)

    @cached_property
    def heading(self) -> str:
        key, name = self.key, _HEADINGS.get(self.key.name, self.key.name)
        unit = "%" if key.form is Form.PERCENT else "files" if key.shape is Shape.ROWS else key.unit or ""
        if not name.startswith("per_"):
            name = name.removesuffix(f"_{unit.casefold()}")
        words = ": ".join(map(in_words, [*self.names[:-1], name]))
        return sentence(words if not unit or unit in words.split() else f"{words} ({unit})")

    @cached_property
    def help(self) -> str:
        return re.sub(r"\[(.*?)\]\(.*?\)", r"\1", self.key.description).replace("`", "")

    @property
    def spellings(self) -> set[str]:
        """Its heading, and its name as a key."""
        return {plain(self.heading), plain("".join(self.names))}


@dataclass(frozen=True, eq=False)
class Page:
    """One sheet. `place` is its list's entry on the `parent` sheet; the main sheet has neither."""

    plan: Plan
    parent: "Page | None" = None
    place: Entry | None = None

    @cached_property
    def path(self) -> tuple[str, ...]:
        return (*self.parent.path, *self.place.names) if self.parent and self.place else ()

    @cached_property
    def title(self) -> str:
        return sentence(": ".join(map(in_words, self.path)))

    @cached_property
    def name(self) -> str:
        path = list(self.path)
        while len(name := sentence(" ".join(map(in_words, path)))) > _LONGEST_SHEET_NAME and len(path) > 2:
            del path[1]
        return name[:_LONGEST_SHEET_NAME] or MAIN

    @cached_property
    def entries(self) -> list[Entry]:
        return list(_entries(self.plan, (), is_row=bool(self.parent)))

    @cached_property
    def headings(self) -> set[str]:
        """Those that its sheet is always written with. A time stamp in two parts has columns only where it is used."""
        entries = (each for each in self.entries if not self.plan.stamp or each.key.name not in STAMP_PARTS)
        return {*(entry.heading for entry in entries), *(owner.link_heading for owner in self.owners)}

    @cached_property
    def children(self) -> dict[Entry, "Page"]:
        lists = (entry for entry in self.entries if entry.key.shape is Shape.ROWS)
        return {entry: Page(plan_of(entry.key.type), self, entry) for entry in lists}

    @cached_property
    def owners(self) -> list["Page"]:
        """The lists that its rows lie within, the outermost first."""
        return [*self.parent.owners, self.parent] if self.parent and self.parent.parent else []

    @cached_property
    def naming(self) -> Entry:
        """The entry by which other sheets name one of its rows."""
        by_name = {entry.names: entry for entry in self.entries}
        return next((by_name[name,] for name in _NAMING_KEYS if (name,) in by_name), self.entries[0])

    @property
    def link_heading(self) -> str:
        """The heading under which other sheets name one of its rows."""
        return f"For {in_words(self.path[-1])}: {in_words(self.naming.key.name)}"

    def with_descendants(self) -> Iterator["Page"]:
        """Give this sheet, and that of each list within it."""
        yield self
        for child in self.children.values():
            yield from child.with_descendants()


def main_page(kind: type[Record]) -> Page:
    """Give the main sheet of an input's form."""
    return _main_page(plan_of(kind))


@cache
def _main_page(plan: Plan) -> Page:
    return Page(plan)


def last_heading(entry: Entry) -> str:
    """Give the heading of the column that shows last period's figures."""
    return f"{LAST}: {entry.heading}"


def _entries(plan: Plan, above: tuple[Key, ...], *, is_row: bool) -> Iterator[Entry]:
    """In a row, what names it comes first, and then what it must have. Sections come last."""

    def turn(key: Key) -> tuple[bool, bool, bool, bool]:
        is_name = key.name in ("id", "name")
        return key.shape is Shape.RECORD, key.nests, is_row and not is_name, is_row and not key.required

    for key in sorted(plan.written.values(), key=turn):
        if key.shape is Shape.RECORD:
            yield from _entries(plan_of(key.type), (*above, key), is_row=is_row)
        else:
            yield Entry((*above, key))
