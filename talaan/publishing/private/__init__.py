"""The confidential pages to work from: `out/private/index.html`, and a page for each member, plant and utility."""

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from posixpath import normpath
from typing import NamedTuple

from calc.deadlines import Deadline
from calc.facilities import Facility
from calc.periods import Period
from talaan.calculation.results import Results
from talaan.publishing.changes import with_unit
from talaan.publishing.page_context import page_context
from talaan.publishing.private.attention import attention
from talaan.publishing.private.documents import Listed, latest_documents
from talaan.publishing.private.figures import Figures
from talaan.publishing.private.subjects import Subject, page_of, workings_of
from talaan.publishing.templates import Templates

FRONT_PAGE = "private/index.html"

_OTHER_PAGES = {
    "../site/index.html": ("Public site", "The one folder to upload"),
    "preview/index.html": ("Preview of the site", "With the figures that are still open"),
    "board/index.html": ("Bulletin board", "For members only: host it where they must log in"),
    "registrar/disclosure-report.html": ("Disclosure report", "Why each figure was published or withheld"),
    "registrar/positions.xlsx": ("Positions", "Where each member stands against its obligations"),
    "registrar/deadlines.html": ("Deadlines", "Everything that is or was due"),
}
_ASSETS = {
    "site.css": "public/assets/site.css",
    "fonts.css": "public/assets/fonts.css",
    "tables.js": "public/assets/tables.js",
    "workspace.css": "private/workspace.css",
    "workspace.js": "private/workspace.js",
    "fonts/TalaanSans-Regular.woff2": "fonts/TalaanSans-Regular.woff2",
    "fonts/TalaanSans-Bold.woff2": "fonts/TalaanSans-Bold.woff2",
    "fonts/OFL.txt": "fonts/OFL.md",
}


class Page(NamedTuple):
    """A template, and all that it is given."""

    template: str
    context: dict[str, object]


def assets(templates: Templates) -> dict[str, bytes]:
    """Give the pages' styles, scripts and fonts, by their paths under out/."""
    return {f"private/assets/{name}": templates.files[template] for name, template in _ASSETS.items()}


@dataclass
class PrivatePages:
    """Makes any one of the pages. Like every result, they stand at `as_of` and do not depend on the clock."""

    results: Results
    figures: Figures
    documents: Sequence[Listed]
    with_documents: bool
    other_files: Container[str]  # of the output, by their paths
    templates: Templates

    def all(self) -> dict[str, Callable[[], Page]]:
        """Give what prepares each page, by its path under out/."""
        own = {f"private/{subject.page}": partial(self._page, subject) for subject in self.figures.subjects}
        return own | {FRONT_PAGE: self._front_page}

    def render(self, page: Page) -> str:
        """Give a page's HTML."""
        self.templates.environment.filters["with_unit"] = with_unit
        return self.templates.render(*page)

    @cached_property
    def deadlines(self) -> list[Deadline]:
        return self.results.deadlines()

    @cached_property
    def _plants(self) -> dict[str, Facility]:
        roster, period = self.results.roster, Period.containing(self.results.as_of)
        return {id_: roster.facility(id_, period) for id_ in roster.facilities}

    @cached_property
    def _documents_by_page(self) -> dict[str, list[Listed]]:
        own: dict[str, list[Listed]] = defaultdict(list)
        for row in self.documents:
            if row.recipient:
                own[page_of("members", row.recipient)].append(row)
            if row.subject != row.recipient:
                own[page_of("plants", row.subject)].append(row)
        return own

    @cached_property
    def _shared_by_pages(self) -> dict[str, object]:
        return page_context(self.results, "../../")

    def _page(self, subject: Subject) -> Page:
        roster, day = self.results.roster, self.results.as_of
        context = {
            **self._shared_by_pages,
            "subject": subject,
            "workings": workings_of(subject, self.results),
            "documents": self._documents_by_page[subject.page],
            "member": None,
            "plant": None,
        }
        if subject.folder == "members":
            context["member"], context["status"] = roster.member(subject.id, day), roster.status(subject.id, day)
            context["plants"] = [plant for plant in self._plants.values() if subject.id in (plant.owner, plant.host)]
        else:
            context["plant"] = plant = self._plants[subject.id]
            context["owner"] = roster.name(plant.owner, day)
        return Page("private/subject.html", context)

    def _front_page(self) -> Page:
        results, recent = self.results, latest_documents(self.documents)
        by_recipient: dict[str, list[Listed]] = defaultdict(list)
        for row in recent:
            by_recipient[row.recipient or ""].append(row)
        context = {
            **page_context(results, ""),
            "attention": attention(results, results.as_of, self.deadlines, self.documents),
            "movers": self.figures.movers,
            "notices": [problem for problem in results.problems if problem.severity == "notice"],
            "acknowledged": results.acknowledged,
            "pages": {
                name: each for name, each in _OTHER_PAGES.items() if normpath(f"private/{name}") in self.other_files
            },
            "tables": self.figures.tables,
            "subjects": self.figures.subjects,
            "with_documents": self.with_documents,
            "not_listed": len(self.documents) - len(recent),
            "kinds": sorted({(row.kind, row.title) for row in recent}),
            "names": {id_: plant.name for id_, plant in self._plants.items()},
            "own": by_recipient.pop("", []),
            "members": [
                (id_, results.roster.name(id_, results.as_of), rows) for id_, rows in sorted(by_recipient.items())
            ],
        }
        return Page("private/index.html", context)
