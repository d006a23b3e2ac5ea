"""The record, in each output folder, of the files that Talaan wrote there."""

import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from calc.problems import NOWHERE, RefusedError
from talaan.system.folders import OUTPUT_MARKER

FORMAT = 2

# Format 1 listed only the documents. These are the names of all that a build or a review wrote beside it.
_SITE = "(site|private/preview|private/board)"
_FORMAT_1_FOLDERS = re.compile(
    rf"private(/(results|registrar|members(/[^/]+)?))?|{_SITE}(/(assets(/fonts)?|bulletins|data|months|notices|years))?"
)
_FORMAT_1_FILES = re.compile(
    rf"""
    {_SITE}/(
        (404|calendar|catalogue|downloads|glossary|index|members|method|notices|prices|releases|validate|volumes)\.html
        | (feed|sitemap)\.xml | (months|notices|years)/\d{{4}}[^/]*\.html | bulletins/market-bulletin-[\d-]+\.pdf
        | assets/(fonts\.css|site\.css|tables\.js|icon\.svg|fonts/(OFL\.txt|TalaanSans-(Bold|Regular)\.woff2))
        | data/((available|issued|price)\.csv|market\.(csv|json|xlsx)|calendar\.ics|datapackage\.json))
    | private/(index\.html | registrar/(deadlines\.(html|ics)|disclosure-report\.html)
        | results/(balances|compliance|du_(monitor|rates|recovery)|fit_(allocation|soa)|holdings|issuance|movements
            |unissued)\.csv
        | (registrar|members/[^/]+)/[\w-]+-(notice|statement|report|schedule|soa)-[\dQ-]+(-r\d+)?\.(pdf|xlsx|zip))
    | index\.html | summary\.csv | findings\.csv
    """,
    re.VERBOSE,
)


@dataclass
class OutputRecord:
    """`files` has each file's SHA-256 by its path, and `documents` each document's fingerprint by its stem.

    `keys` has, for each document and private page, a digest of all that its template was given.
    A record is not `complete` if it is of format 1, or damaged.
    """

    files: dict[str, str] = field(default_factory=dict)
    documents: dict[str, str] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)
    weasyprint: str = ""  # the fingerprint of its installation, if it printed the PDFs
    complete: bool = True
    sources: str = ""  # the fingerprint of all that a build was made from

    def to_json(self) -> bytes:
        """Give the content of the record's file."""
        return json.dumps({"format": FORMAT, **vars(self)}, indent=0, sort_keys=True).encode()

    def may_have_written(self, name: str) -> bool:
        """Say whether a file that an incomplete record does not list has a name that Talaan gives."""
        return not self.complete and bool(_FORMAT_1_FILES.fullmatch(name))

    def may_have_made_folder(self, name: str) -> bool:
        """Say the same of a folder."""
        return not self.complete and bool(_FORMAT_1_FOLDERS.fullmatch(name))


def read_record(folder: Path) -> OutputRecord:
    """Read a folder's record. One that a newer Talaan wrote is refused."""
    try:
        content = json.loads((folder / OUTPUT_MARKER).read_bytes())
        if "format" not in content:
            files = {name: digest for made in content.values() for name, digest in made["files"].items()}
            return OutputRecord(files, complete=False)
        if content["format"] > FORMAT:
            cause = f"the folder {folder.name} was written by a newer Talaan"
            raise RefusedError(NOWHERE, cause, "upgrade Talaan, or give --out another folder", code="output-too-new")
        record = OutputRecord(**{key: value for key, value in content.items() if key != "format"})
        return replace(record, files={**content["files"]}, documents={**content["documents"]}, keys={**record.keys})
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return OutputRecord(complete=False)
