"""`site.yaml`, `parameters.yaml` and `opening.yaml`: the files that belong to no one regulation."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from calc.du.inputs import UtilityOpening
from calc.records import Bounds, Fault, FileName, Record, Unique, record
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.transactions import PriceCap
from talaan.reading.addresses import mailbox
from talaan.reading.table_settings import TableSettings


@record
class MailSettings(Record):
    """The server that `send` uses. Its password comes from TALAAN_SMTP_PASSWORD."""

    host: Annotated[str, "The SMTP server's name, as on its certificate."]
    port: Annotated[int, "Usually 587 for `starttls` and 465 for `tls`.", Bounds(at_least=1, at_most=65535)]
    from_: Annotated[str, "The sender: `rec@example.org`, or `RE Registrar <rec@example.org>`."]
    security: Annotated[Literal["starttls", "tls"], "How the connection is encrypted."]
    username: Annotated[str | None, "The login, if the server needs one."] = None
    reply_to: Annotated[str | None, "Where replies and read receipts go, if not to the sender."] = None
    messages_per_minute: Annotated[int | None, "The provider's limit, if it has one.", Bounds(at_least=1)] = None
    max_message_mb: Annotated[
        Decimal, "A larger message is split. The server's own limit applies too.", Bounds(above=0, at_most=1000)
    ] = Decimal(20)
    retries: Annotated[int, "Further tries after a temporary refusal.", Bounds(at_least=0, at_most=10)] = 3
    retry_seconds: Annotated[
        int, "The wait before the first retry. It doubles each time.", Bounds(at_least=0, at_most=600)
    ] = 1
    timeout_seconds: Annotated[int, "How long to wait for each answer.", Bounds(at_least=1, at_most=3600)] = 120

    def faults(self) -> Iterator[Fault]:
        if not re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[0-9a-fA-F]*(:[0-9a-fA-F]*){2,7}", self.host):
            yield Fault(f"{self.host} is not a server's name", "write the name alone, like smtp.example.org", "host")
        for key, text in (("from", self.from_), ("reply_to", self.reply_to)):
            if text is not None and not mailbox(text):
                remedy = "write one, like rec@example.org or RE Registrar <rec@example.org>"
                yield Fault(f"{text} is not an email address", remedy, key)


@record
class Settings(Record):
    """The workspace's settings."""

    format: Annotated[int, "The version of this format: 1.", Bounds(at_least=1, at_most=1)]
    publisher: Annotated[str, "Whose workspace this is. It heads the site and the documents."]
    as_of: Annotated[
        date | None, "Leave out everything dated later. By default, the latest issue, transaction or closing."
    ] = None
    url: Annotated[str | None, "The full address of the public site, such as `https://example.org/rem/`."] = None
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
