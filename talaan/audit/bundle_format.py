"""What a bundle holds, and where. Every later release must go on reading each earlier format."""

from dataclasses import dataclass, field
from datetime import date

from calc.periods import Period
from talaan.audit import stored
from talaan.bags.layout import BagError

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


@dataclass(frozen=True, slots=True)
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
