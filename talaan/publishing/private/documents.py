"""Every document, open or closed, with where its files are and when it was mailed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from calc.periods import Month
from talaan.calculation.history import IssuedDocument
from talaan.calculation.results import Results
from talaan.publishing.kinds import KINDS

Mailing = Literal["", "unsent", "uncertain", "sent"]

_MOST_ON_FRONT_PAGE = 2500


@dataclass(frozen=True)
class Listed:
    document: IssuedDocument
    title: str
    bundle: str  # empty while it is open
    links: dict[str, str]  # from private/, by extension; none if it is only in its bundle
    mailing: Mailing  # empty while it is open, and for a kind that is not mailed
    sent_at: datetime | None

    @property
    def period(self) -> str:
        """Its period as people say it: `March 2025`, or a year."""
        return (
            Month(self.document.period).label if len(self.document.period) == len("2025-03") else self.document.period
        )


def listed_documents(results: Results, issued: Sequence[IssuedDocument] = (), with_files: bool = False) -> list[Listed]:
    """List the closed documents and the `issued` ones, newest first. Only the latest closing's files are in out/."""
    closings, mailings = results.past.documents(), results.past.mailings()
    in_out = {"", *(bundle for bundle, _ in closings[-1:])} if with_files else set()
    found = []
    for bundle, documents in (*closings, ("", issued)):
        for each in documents:
            kind, key = KINDS.get(each.kind), (each.kind, each.subject, each.period, each.revision)
            links = {name.rpartition(".")[2]: name.removeprefix("private/") for name in each.files if bundle in in_out}
            mailing: Mailing = ""
            if key in mailings:
                mailing = "sent" if mailings[key] else "uncertain"
            elif bundle and each.recipient and kind and kind.mailed:
                mailing = "unsent"
            found.append(Listed(each, kind.title if kind else each.kind, bundle, links, mailing, mailings.get(key)))
    return sorted(found, key=lambda row: (-row.document.dated.toordinal(), row.title, row.document.subject))


def latest_documents(documents: Sequence[Listed]) -> list[Listed]:
    """Choose those for the front page: the newest, all that are open, and those that no member's page lists."""
    return [
        row
        for place, row in enumerate(documents)
        if place < _MOST_ON_FRONT_PAGE or not row.bundle or not row.document.recipient
    ]
