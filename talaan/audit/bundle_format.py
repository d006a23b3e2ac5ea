"""What a bundle holds, and where. Every later release must go on reading each earlier format."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from calc.periods import Period
from talaan.audit import stored
from talaan.bags.layout import BagError
from talaan.system.garbage import collector_paused

WITHDRAWN = "withdrawn"  # the folder in archive/ for bundles that `reopen` took back
FORMAT_FIELD = "Talaan-Bundle-Format"  # in bag-info.txt
HOW_TO_VERIFY = "VERIFY.txt"  # beside it

# In the payload
INDEX = "index.html"
SHEET = "closing-sheet.html"
CLOSING = "closing.json"
DOCUMENTS = "documents.json"
OPENING_STATE = "state/opening.json"
CLOSING_STATE = "state/closing.json"
NEW_ROWS = "rows/new/"
EARLIER_ROWS = "rows/earlier/"
ANNUAL_REPORTS = "rows/annual-reports.json"
RESULTS = "results/"
WORKSPACE = "workspace/"
OUT = "out/"
SOURCE = "source/"
SENT = "sent.csv"

FORMAT_1_TABLES = (
    "issuance", "unissued", "fit_allocation", "balances", "compliance", "movements", "fit_soa",
    "du_rates", "du_recovery", "du_monitor",
)  # fmt: skip


class NewerFormatError(BagError):
    def __init__(self, found: object, known: int = stored.FORMAT) -> None:
        super().__init__(f"it is in format {found!s:.20}, and this version of Talaan reads up to format {known}")


@dataclass(frozen=True)
class Link:
    """`digest` is the SHA-256 of the bundle's tag manifest, which stands for every file in it."""

    bundle: str
    digest: str


@dataclass(frozen=True)
class KeptInput:
    """An input file. `digests` has its SHA-256 and that of each file that it names."""

    name: str
    digests: dict[str, str]
    whole: bool = False  # nothing in it is dated after the closing


@dataclass(frozen=True)
class Withdrawal:
    """A closing that `reopen` took back."""

    bundle: str
    digest: str
    kept_as: str
    reason: str


@dataclass(frozen=True)
class LogMark:
    """How far the log of sent mail went."""

    size: int = 0
    digest: str = ""


@dataclass(frozen=True)
class ClosedWarning:
    """A warning that stood at the closing."""

    id: str
    code: str
    place: str
    message: str  # as it was shown to the signer
    reason: str | None  # of its acknowledgement; None if it was left open


@dataclass(frozen=True, kw_only=True)
class Closing:
    """A bundle's account of itself. Inputs go by their plain names, and each list covers this closing alone."""

    closed_on: date
    publisher: str
    previous: Link | None
    previous_closed_on: date | None
    first_folder: Period | None
    talaan: str
    libraries: dict[str, str]
    frozen: dict[str, KeptInput]
    settings: dict[str, KeptInput]  # kept, but free to change
    resaved: dict[str, KeptInput] = field(default_factory=dict)  # frozen earlier: the same data in other bytes
    rows_until: dict[str, date] = field(default_factory=dict)  # the date of the last new row of each kind
    tables: tuple[str, ...] = ()
    anyway: str | None = None
    objections: tuple[str, ...] = ()
    withdrawn: tuple[Withdrawal, ...] = ()
    sent_log: LogMark = LogMark()
    warnings: tuple[ClosedWarning, ...] = ()
    pdf_engine: str | None = None

    @property
    def bundle(self) -> str:
        return f"{self.closed_on}.zip"


def rows_file(folder: str, kind: type) -> str:
    """Name the file that holds one kind of row."""
    return f"{folder}{stored.stored_name(kind)}.json"


def list_of(kind: Any) -> Any:
    """Give the type `list[kind]`, for a kind that is known only as the program runs."""
    return list[kind]


@collector_paused()
def packed(value: object, kind: Any, indent: int | None = None) -> bytes:
    """Give a value of the type `kind` as JSON that says which format it is in."""
    envelope = {"format": stored.FORMAT, "data": stored.dump(value, kind)}
    separators = (",", ": " if indent else ":")
    text = json.dumps(envelope, ensure_ascii=False, check_circular=False, indent=indent, separators=separators)
    return f"{text}\n".encode(errors="backslashreplace")


@collector_paused()
def unpacked(text: bytes, kind: Any, name: str) -> tuple[Any, int]:
    """Give the value that a file holds, upgraded to today's format, and the format that it was in."""
    with understanding(name):
        data, format_ = plain_data(text)
        return stored.load(data, kind, format_), format_


def plain_data(text: bytes) -> tuple[Any, int]:
    """Give the JSON data that a file holds, and its format. Call it within `understanding`."""
    envelope = json.loads(text)
    format_ = envelope.get("format") if isinstance(envelope, dict) else None
    if isinstance(format_, int) and format_ > stored.FORMAT:
        raise NewerFormatError(format_)
    if not isinstance(format_, int) or envelope.keys() != {"format", "data"}:
        raise ValueError("it should have the keys format and data, and no others")
    return envelope["data"], format_


@contextmanager
def understanding(name: str) -> Iterator[None]:
    """Turn whatever does not fit the stored format into a `BagError` that names the file."""
    try:
        yield
    except (ValueError, RecursionError) as error:
        raise BagError(f"{name} cannot be understood ({error!s:.200})") from error
