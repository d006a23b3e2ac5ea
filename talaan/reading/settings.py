"""`site.yaml`, `parameters.yaml` and `opening.yaml`: the files that belong to no one regulation."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal

from calc.du.inputs import UtilityOpening
from calc.records import Bounds, Fault, FileName, Record, Unique, record
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.transactions import PriceCap
from talaan.reading.table_settings import TableSettings


@record
class MailSettings(Record):
    """The server that `send` uses. Its password comes from TALAAN_SMTP_PASSWORD."""

    host: Annotated[str, "The SMTP server's name, as on its certificate."]
    port: Annotated[int, "Usually 587 for `starttls` and 465 for `tls`.", Bounds(at_least=1, at_most=65535)]
    from_: Annotated[str, "The sender's address."]
    security: Annotated[Literal["starttls", "tls"], "How the connection is encrypted."]
    username: Annotated[str | None, "The login, if the server needs one."] = None


@record
class Settings(Record):
    """The workspace's settings."""

    format: Annotated[int, "The version of this format: 1.", Bounds(at_least=1, at_most=1)]
    publisher: Annotated[str, "Whose workspace this is. It heads the site and the documents."]
    as_of: Annotated[
        date | None, "Leave out everything dated later. By default, the latest issue, transaction or closing."
    ] = None
    url: Annotated[str | None, "Where the site will be served, a sub-path included."] = None
    logo: Annotated[FileName | None, "The publisher's logo: a PNG, JPEG or SVG file."] = None
    colour: Annotated[str | None, "The site's colour, in quotes, such as '#0f5c52'."] = None
    validation_form_to: Annotated[str | None, "Where participants return the REC Validation Form."] = None
    mail: Annotated[MailSettings | None, "The mail server."] = None
    disclosure: Annotated[DisclosureSettings, "What the public may see."] = DisclosureSettings()
    tables: Annotated[tuple[TableSettings, ...], "How to read tables that would otherwise be ambiguous."] = ()

    def faults(self) -> Iterator[Fault]:
        if self.url and not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", self.url):
            yield Fault(f"{self.url} is not a site's address", "write it as https://example.org/recs", "url")
        if self.colour and not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", self.colour):
            yield Fault(f"{self.colour} is not a colour", "write it as '#0f5c52', in quotes", "colour")


@record
class Parameters(Record):
    """Dated values and holidays."""

    rec_price_cap: Annotated[tuple[PriceCap, ...], "The limit on the REC price.", Unique("from_")] = ()
    non_working_days: Annotated[tuple[date, ...], "Days off beside weekends and the national holidays."] = ()
    working_days: Annotated[tuple[date, ...], "Days that count as working days in any case."] = ()


@record
class Opening(MarketOpening):
    """Balances brought in from an earlier system."""

    utilities: Annotated[tuple[UtilityOpening, ...], "Where each utility stood.", Unique("utility")] = ()
