"""What a calculation takes from closed books. This class is a workspace that has never closed; see `talaan.audit`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from calc.ledger import R
from calc.periods import Period
from calc.problems import Problem
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.state import State
from talaan.reading.workspace.settings import Opening


@dataclass(frozen=True, kw_only=True)
class IssuedDocument:
    """A document that has been written. Each bundle stores the list of its own."""

    kind: str
    subject: str
    period: str
    dated: date
    recipient: str | None
    revision: int
    files: dict[str, str]  # SHA-256 by path under out/


class ClosedHistory:
    closed_on: date | None = None
    first_folder: Period | None = None  # closed files are not read, and may be gone

    def record(self) -> list[Problem]:
        """Bring closed.yaml and the mail log up to date, and remove temporary files. Give notices of what was lost."""
        return []

    def state(self) -> State:
        """A fresh copy of the state at the latest closing."""
        return State()

    def recall(self, kind: type[R], since: date) -> Sequence[R]:
        """See `calc.ledger.Recall`."""
        return ()

    def forget_rows(self) -> None:
        """Let go of the rows that `recall` has given."""

    def opening(self) -> Opening | None:
        """The opening balances as they were closed. Their file is no longer read, and may be gone."""
        return None

    def disclosure_settings(self) -> Sequence[tuple[date, DisclosureSettings]]:
        """Give each closing's day, with the settings that it was closed under, oldest first."""
        return ()

    def tables(self, name: str, since: date = date.min) -> Sequence[str]:
        """The rows of one result table that each closing from `since` froze, as CSV, oldest first."""
        return ()

    def documents(self) -> Iterator[tuple[str, Sequence[IssuedDocument]]]:
        """Each bundle's file name with its documents, oldest first."""
        return iter(())

    def latest_files(self) -> Iterator[tuple[str, bytes]]:
        """The latest closing's documents as issued, by path under out/."""
        return iter(())

    def issued(self, path_under_out: str, dated: date) -> bytes | None:
        """A file as the closing that covered that day issued it, if there is one."""
        return None

    def receipts(self) -> Mapping[tuple[str, str, str, int], date]:
        """The day on which each sent document counts as received, by its kind, subject, period and revision."""
        return {}

    def mailings(self) -> Mapping[tuple[str, str, str, int], datetime | None]:
        """When each document was first logged as sent, keyed as `receipts` is; None if it may or may not have gone."""
        return {}
