"""A row of the reviewer's log, and its columns."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import date
from typing import Annotated, NamedTuple, get_args, get_type_hints

from calc.facilities import PaidTo
from calc.fit_soa.inputs import AttachmentKind
from calc.fit_soa.review.inputs import Decision
from calc.periods import Period
from calc.records import NOT_NEGATIVE, POSITIVE, Kwh, Mwh, Percent, Pesos, PesosPerKwh, Record, record

FILE_SEPARATOR = "; "


class Column(NamedTuple):
    title: str
    group: str
    width: int = 16


def _statement(title: str, width: int = 16) -> Column:
    return Column(title, "The statement", width)


def _yours(title: str, width: int = 12) -> Column:
    return Column(title, "For you to fill in", width)


def _claimed(title: str, width: int = 17) -> Column:
    return Column(title, "As the statement claims", width)


def _source(title: str, width: int = 16) -> Column:
    return Column(title, "From the bill and the other attachments", width)


def _files(title: str) -> Column:
    return Column(title, "Files: several are separated by ;", 28)


@record
class LogRow(Record):
    """One statement. Of a packet or a statement file, only the day received and the decision are read."""

    file: Annotated[
        str | None, "Its file in the batch. Leave it empty for paper.", _statement("Statement file", 34)
    ] = None
    plant: Annotated[str | None, "The plant's id or name.", _statement("Plant", 14)] = None
    period: Annotated[Period | None, "The billing period, such as 2026-01.", _statement("Period", 10)] = None
    received: Annotated[date | None, "The day on which it arrived.", _statement("Received", 12)] = None
    to_confirm: Annotated[str | None, "What Talaan guessed, or could not find.", _yours("To check", 44)] = None
    confirmed: Annotated[bool, "Yes, once you have checked this row against the papers.", _yours("Confirmed")] = False
    decision: Annotated[Decision | None, "`review --record` enters it in the register.", _yours("Decision")] = None
    decided_on: Annotated[date | None, "If left empty, the day on which it is recorded.", _yours("Decided on")] = None
    reason: Annotated[str | None, "Needed to approve a statement that has findings.", _yours("Reason", 24)] = None

    company: Annotated[str | None, "The company that bills.", _claimed("Company", 30)] = None
    issued_on: Annotated[date | None, "The date that it bears.", _claimed("Statement date")] = None
    replaces: Annotated[str | None, "Why, if it replaces an earlier statement.", _claimed("Replaces")] = None
    acrr_paid_to: Annotated[PaidTo | None, "Developer, if Part C deducts the ACRR.", _claimed("ACRR paid to")] = None
    part_a: Annotated[Pesos | None, "Overdue amount and interest.", _claimed("Part A")] = None
    part_a_rate: Annotated[Percent | None, "The highest that Part A shows.", _claimed("T-bill rate", 12)] = None
    part_b: Annotated[Pesos | None, "Current amount due.", _claimed("Part B")] = None
    fit_revenue: Annotated[Pesos | None, "Line B.1.", _claimed("FIT Revenue")] = None
    generation_kwh: Annotated[Kwh | None, "Line e.", NOT_NEGATIVE, _claimed("Generation, kWh")] = None
    fit_rate: Annotated[PesosPerKwh | None, "Line f.", POSITIVE, _claimed("FIT rate")] = None
    sales: Annotated[Pesos | None, "Before trading adjustments, if it shows them.", _claimed("Sales")] = None
    purchases: Annotated[Pesos | None, "With their minus, if it shows them.", _claimed("Purchases")] = None
    acrr: Annotated[Pesos | None, "Line B.2.", _claimed("ACRR")] = None
    cost_recovery_rate: Annotated[
        PesosPerKwh | None, "Line h, outside the WESM.", NOT_NEGATIVE, _claimed("Cost recovery rate")
    ] = None
    fit_differential: Annotated[Pesos | None, "Line B.3.", _claimed("FIT Differential")] = None
    part_c: Annotated[Pesos | None, "With its minus, if it is deducted.", _claimed("Part C")] = None
    market_fees: Annotated[Pesos | None, "Line i, if the market withheld its fee.", _claimed("Market fees")] = None
    instalment: Annotated[Pesos | None, "Any instalment of a back-dated rate.", _claimed("Rate instalment")] = None
    other_adjustments: Annotated[
        Pesos | None, "The rest of line j: not the ACRR, Purchases or input tax.", _claimed("Other adjustments")
    ] = None
    other_words: Annotated[str | None, "What the statement calls them.", _claimed("What they are for", 28)] = None
    total_due: Annotated[Pesos | None, "Total amount due.", _claimed("Part D")] = None

    bill_mwh: Annotated[Mwh | None, "The WESM Bill's energy delivered.", NOT_NEGATIVE, _source("Bill, MWh")] = None
    market_fee: Annotated[Pesos | None, "The bill's market fee.", NOT_NEGATIVE, _source("Bill's market fee")] = None
    input_vat: Annotated[Pesos | None, "Its VAT on purchases, or 0.", NOT_NEGATIVE, _source("Bill's input tax")] = None
    trading_adjustments: Annotated[Pesos | None, "Their sum, or 0.", _source("Trading adjustments")] = None
    host_kwh: Annotated[Kwh | None, "Outside the WESM.", NOT_NEGATIVE, _source("Host's report, kWh")] = None
    meter_kwh: Annotated[Kwh | None, "If there is no meter file.", NOT_NEGATIVE, _source("Meter total, kWh")] = None
    meter_prevails: Annotated[str | None, "The certificate that says so, if any.", _source("Meter prevails")] = None

    meter_record: Annotated[str | None, "The Record of Meter Reading.", _files("Meter file")] = None
    settlement: Annotated[str | None, "The WESM Settlement Data.", _files("Settlement file")] = None
    wesm_bill: Annotated[str | None, "The WESM Bill.", _files("Bill file")] = None
    host_du_report: Annotated[str | None, "The host utility's report.", _files("Host's report file")] = None
    explanation: Annotated[str | None, "Why meter and bill differ.", _files("Explanation file")] = None
    tbill_rate: Annotated[str | None, "The source of the T-bill rate.", _files("T-bill file")] = None
    copies: Annotated[str | None, "Such as a signed PDF of the workbook.", _files("Copies of the statement")] = None
    other: Annotated[str | None, "Anything else that came with it.", _files("Other files")] = None

    mark: Annotated[str | None, "It ties this row to its file.", Column("Mark", "Leave as it is", 13)] = None
    received_as_given: Annotated[
        date | None, "The day that the command gave.", Column("Batch of", "Leave as it is", 12)
    ] = None

    def named(self, column: str) -> list[str]:
        """Give the files that one column names."""
        names = (getattr(self, column) or "").replace("\n", ";").replace("\\", "/").split(";")
        return [name.strip() for name in names if name.strip()]

    def attachments(self) -> Iterator[tuple[AttachmentKind, str]]:
        for kind in get_args(AttachmentKind):
            yield from ((kind, name) for name in self.named(kind))


_HINTS = get_type_hints(LogRow, include_extras=True)
COLUMNS: dict[str, Column] = {
    each.name: _HINTS[each.name].__metadata__[-1] for each in fields(LogRow) if each.name != "at"
}
