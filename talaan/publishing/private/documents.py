"""Every document, open or closed, with where its files are and when it was mailed."""

from collections.abc import Sequence
from datetime import date, datetime
from itertools import chain
from typing import Literal, NamedTuple

from calc.periods import Month
from talaan.calculation.history import IssuedDocument
from talaan.calculation.results import Results
from talaan.publishing.kinds import KINDS

Mailing = Literal["", "unsent", "uncertain", "sent"]

_MOST_ON_FRONT_PAGE = 2500


class Listed(NamedTuple):
    """One document. Five national years have 70,000, so it holds only what the pages show."""

    kind: str
    title: str
    subject: str
    period: str
    dated: date
    recipient: str | None
    revision: int
    bundle: str  # empty while it is open
    files: tuple[str, ...]  # from private/; none if it is only in its bundle
    mailing: Mailing  # empty while it is open, and for a kind that is not mailed
    sent_at: datetime | None

    @property
    def period_label(self) -> str:
        """Its period as people say it: `March 2025`, or a year."""
        return Month(self.period).label if len(self.period) == len("2025-03") else self.period


def listed_documents(results: Results, issued: Sequence[IssuedDocument] = (), with_files: bool = False) -> list[Listed]:
    """List the closed documents and the `issued` ones, newest first. Only the latest closing's files are in out/."""
    mailings, in_out = results.past.mailings(), ("", f"{results.past.closed_on}.zip") if with_files else ()
    found = []
    for bundle, documents in chain(results.past.documents(), [("", issued)]):
        for each in documents:
            kind, key = KINDS.get(each.kind), (each.kind, each.subject, each.period, each.revision)
            files = tuple(name.removeprefix("private/") for name in each.files) if bundle in in_out else ()
            mailing: Mailing = ""
            if key in mailings:
                mailing = "sent" if mailings[key] else "uncertain"
            elif bundle and each.recipient and kind and kind.mailed:
                mailing = "unsent"
            about = each.subject, each.period, each.dated, each.recipient, each.revision
            title = kind.title if kind else each.kind
            found.append(Listed(each.kind, title, *about, bundle, files, mailing, mailings.get(key)))
    return sorted(found, key=lambda row: (-row.dated.toordinal(), row.title, row.subject))


def latest_documents(documents: Sequence[Listed]) -> list[Listed]:
    """Choose those for the front page: the newest, all that are open, and those that no member's page lists."""
    return [
        row for place, row in enumerate(documents) if place < _MOST_ON_FRONT_PAGE or not row.bundle or not row.recipient
    ]
