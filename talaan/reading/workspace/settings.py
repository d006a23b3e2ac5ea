"""`site.yaml`, `parameters.yaml` and `opening.yaml`: the files that belong to no one regulation."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Annotated

from calc.du.inputs import UtilityOpenings
from calc.du.thresholds import UtilityThresholds
from calc.fit_soa.thresholds import FitThresholds
from calc.records import Bounds, Fault, FileName, Record, record
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.parameters import MarketParameters
from calc.rem.inputs.trading_thresholds import TradingThresholds
from talaan.reading import limits
from talaan.reading.tables.settings import TableSettings
from talaan.reading.workspace.mail_settings import MailSettings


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
    checker: Annotated[bool, "Whether the site offers the offline page as a download."] = False
    strict: Annotated[bool, "Whether `close` stops while a warning is not acknowledged."] = False
    row_limit: Annotated[
        int,
        "The most rows of one list, such as `transfers`, in all open files. 100,000 need about 1 GB of memory.",
        Bounds(above=0),
    ] = limits.LIST_ROWS
    mail: Annotated[MailSettings | None, "The mail server."] = None
    disclosure: Annotated[DisclosureSettings, "What the public may see."] = DisclosureSettings()
    tables: Annotated[tuple[TableSettings, ...], "How to read tables that would otherwise be ambiguous."] = ()

    def faults(self) -> Iterator[Fault]:
        if self.url and not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", self.url):
            yield Fault(
                f"{self.url} is not a site's address",
                "write it as https://example.org/recs",
                "url",
                code="bad-site-setting",
            )
        if self.colour and not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", self.colour):
            yield Fault(
                f"{self.colour} is not a colour", "write it as '#0f5c52', in quotes", "colour", code="bad-site-setting"
            )


@record
class Thresholds(Record):
    """When a figure draws a warning."""

    issuance: Annotated[IssuanceThresholds, "For issuances and FiT allocations."] = IssuanceThresholds()
    trading: Annotated[TradingThresholds, "For transactions and obligations."] = TradingThresholds()
    fit: Annotated[FitThresholds, "For FIT statements and payments."] = FitThresholds()
    utility: Annotated[UtilityThresholds, "For a utility's months."] = UtilityThresholds()


@record
class Parameters(MarketParameters):
    """Dated values and holidays."""

    non_working_days: Annotated[tuple[date, ...], "Days off beside weekends and the national holidays."] = ()
    working_days: Annotated[tuple[date, ...], "Days that count as working days in any case."] = ()
    warnings: Annotated[Thresholds, "When a figure draws a warning."] = Thresholds()


@record
class Opening(UtilityOpenings, MarketOpening):
    """Balances brought in from an earlier system."""
