"""Which closed documents a run is about."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from calc.problems import NOWHERE, Problems, did_you_mean
from talaan.calculation.history import ClosedHistory, IssuedDocument
from talaan.mail.sent_log import Key
from talaan.publishing.kinds import KINDS


@dataclass(frozen=True)
class Closed:
    """A document in a bundle, and the member that it is for."""

    bundle: str
    member: str
    issued: IssuedDocument

    @property
    def key(self) -> Key:
        return Key(self.bundle, self.issued.kind, self.issued.subject, self.issued.period, self.issued.revision)

    @property
    def digests(self) -> dict[str, str]:
        """By file name."""
        return {path.rpartition("/")[2]: digest for path, digest in self.issued.files.items()}


@dataclass(frozen=True)
class Filters:
    """An empty filter lets everything through."""

    members: Sequence[str] = ()
    kinds: Sequence[str] = ()
    periods: Sequence[str] = ()

    def allow(self, document: Closed) -> bool:
        pairs = (
            (self.members, document.member),
            (self.kinds, document.issued.kind),
            (self.periods, document.issued.period),
        )
        return all(not wanted or value.casefold() in map(str.casefold, wanted) for wanted, value in pairs)

    def check(self, members: Collection[str], problems: Problems) -> None:
        """Report each filter that nothing could match."""
        refuse = partial(problems.error, NOWHERE, code="mail-filter")
        kinds = [name for name, kind in KINDS.items() if kind.mailed]
        for member in _unknown(self.members, members):
            refuse(f"no member is called {member}", did_you_mean(member, members, "see members.yaml"))
        for kind in _unknown(self.kinds, kinds):
            refuse(f"{kind} is not a kind that is mailed", f"choose from {', '.join(kinds)}")
        for period in self.periods:
            if not re.fullmatch(r"\d{4}(-(0[1-9]|1[0-2]))?", period):
                refuse(f"{period} is not a period", "write it as 2025-03, or 2025 for a REC Statement")


def mailed_documents(archive: ClosedHistory) -> list[Closed]:
    """Oldest first."""
    return [
        Closed(bundle, issued.recipient, issued)
        for bundle, documents in archive.documents()
        for issued in documents
        if issued.recipient and issued.kind in KINDS and KINDS[issued.kind].mailed
    ]


def _unknown(typed: Iterable[str], known: Iterable[str]) -> list[str]:
    folded = {word.casefold() for word in known}
    return [word for word in typed if word.casefold() not in folded]
