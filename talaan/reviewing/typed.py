"""Turns a row of the log into a statement that can be examined like any other."""

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from calc.amounts import ZERO, centavos
from calc.facilities import Facility
from calc.fit_soa.inputs import Attachment, AttachmentKind, Claimed, HostReport, NamedAmount, Statement, WesmBill
from calc.fit_soa.review.findings import Check, Review
from calc.fit_soa.review.submission import Blank, Sender, Submission, Typed
from calc.fit_soa.rows import Entry, Figures
from calc.fit_soa.statement import Given
from calc.periods import Period
from calc.problems import Problems, did_you_mean
from calc.wording import listed
from talaan.reading.files import UnreadableError, resolve
from talaan.reading.tables.table import split_sheet
from talaan.reading.workspace.submitted import ReferenceData
from talaan.reviewing.batch_files import BatchFile, as_files
from talaan.reviewing.log_rows import COLUMNS, LogRow
from talaan.reviewing.loose import regime_shown
from talaan.reviewing.opening import TABLES

_STATEMENT = "row of the log.yaml"  # exists only in memory
_EXPORTS = {
    "meter_record": ("meter_reading", Check.METER_INTERVALS),
    "settlement": ("settlement", Check.SETTLEMENT_INTERVALS),
}


def find_named(files: Sequence[BatchFile], written: str, row: LogRow) -> BatchFile | None:
    """Find a file that the log names, from the batch's top or from beside the statement, in any letter case."""
    source = as_files(files, {})
    for beside in ("", (row.file or "").replace("\\", "/")):
        try:
            name = resolve(source, split_sheet(written)[0], beside)
        except UnreadableError:
            continue
        if found := next((file for file in files if file.name == name), None):
            return found
    return None


def incomplete(row: LogRow, files: Sequence[BatchFile]) -> str:
    """Say what the reviewer must put right before this row can be reviewed, or nothing."""
    if absent := [COLUMNS[name].title for name in ("plant", "period", "total_due") if getattr(row, name) is None]:
        return f"fill in {listed(absent)}"
    for written in (*(name for _, name in row.attachments()), *row.named("copies")):
        if not find_named(files, written, row):
            remedy = did_you_mean(written, (file.name for file in files), "correct the name")
            return f"the batch has no file {written}; {remedy}"
    return ""


def submission_of(
    row: LogRow, period: Period, plant: Facility | None, own: ReferenceData, files: Sequence[BatchFile], review: Review
) -> Submission | None:
    """Read the row's meter and settlement files, and put its figures in their places."""
    facility = plant.id if plant else _as_id(row.plant or "")
    read = _read_exports(row, facility, period, own, files, review)
    if read is None:
        return None
    at, claimed = row.at, _claimed(row)
    regime = row.acrr_paid_to or regime_shown(claimed.part_c, claimed.acrr)
    metered = read.meter_reading is not None or row.meter_kwh is not None
    outside = row.cost_recovery_rate is not None
    billed = row.host_kwh if outside else row.bill_mwh
    statement = replace(
        read,
        at=at,
        issued_on=row.issued_on or review.received or period.last_day,
        replaces=row.replaces,
        meter_kwh=None if read.meter_reading else row.meter_kwh,
        meter_prevails=row.meter_prevails if metered else None,
        acrr_paid_to=regime or (plant and plant.acrr_paid_to) or "transco",
        other_adjustments=_line(row, row.other_words or "Other adjustments", row.other_adjustments),
        claimed=claimed,
        attachments=tuple(Attachment(at=at, kind=kind, file=name) for kind, name in row.attachments()),
    )
    blank: dict[Blank, bool] = {
        "generation": billed is None and not metered,
        "bill": billed is None,
        "trading_adjustments": row.trading_adjustments is None and not outside,
        "market_fee": row.market_fee is None,
        "input_vat": row.input_vat is None or row.bill_mwh is None,
        "issued_on": row.issued_on is None,
        "regime": regime is None,
    }
    typed: dict[AttachmentKind, object] = {
        "wesm_bill": row.bill_mwh,
        "host_du_report": row.host_kwh,
        "meter_record": row.meter_kwh,
    }
    return Submission(
        statement=_outside(statement, row) if outside else _in_wesm(statement, row),
        theirs=Given(
            ZERO, carried=(Entry("instalment", "Rate instalment", row.instalment, at),) if row.instalment else ()
        ),
        revision=1 + bool(row.replaces),
        sender=Sender(row.company, row.plant),
        typed=Typed(
            confirmed=row.confirmed,
            blank=frozenset(name for name, is_blank in blank.items() if is_blank),
            on_paper=frozenset(kind for kind, value in typed.items() if value is not None),
            has_file=bool(row.file),
            tbill_rate=row.part_a_rate,
        ),
        part_a_alone=True,
    )


def _as_id(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9]+", "_", plain).strip("_")[:40] or "UNKNOWN"


def _claimed(row: LogRow) -> Claimed:
    """A form leaves a Part empty when it is nil."""
    figures = {name: getattr(row, name) for name in Figures._fields}
    part_b = row.fit_revenue if row.part_b is None else row.part_b
    if row.part_c is None and part_b is not None and row.total_due == part_b + (row.part_a or ZERO):
        figures["part_c"] = centavos(ZERO)
    return Claimed(at=row.at, **figures)


def _line(row: LogRow, name: str, amount_php: Decimal | None) -> tuple[NamedAmount, ...]:
    return (NamedAmount(at=row.at, name=name, amount=amount_php),) if amount_php else ()


def _in_wesm(statement: Statement, row: LogRow) -> Statement:
    fee_php = abs(row.market_fees or ZERO) if row.market_fee is None else row.market_fee
    bill = None
    if row.bill_mwh is not None:
        bill = WesmBill(at=row.at, energy_mwh=row.bill_mwh, market_fee=fee_php, input_vat=row.input_vat)
    trading = _line(row, "Trading adjustments", row.trading_adjustments)
    return replace(statement, wesm_bill=bill, market_fee_withheld=bool(row.market_fees), trading_adjustments=trading)


def _outside(statement: Statement, row: LogRow) -> Statement:
    """Without the host's figure, the meter's total stands in for it, and the comparison is noted as not made."""
    meters = statement.meter_reading.meters if statement.meter_reading else ()
    metered_kwh = sum((meter.delivered_kwh for meter in meters), ZERO) if meters else row.meter_kwh
    kwh = next((each for each in (row.host_kwh, metered_kwh, row.generation_kwh) if each is not None), ZERO)
    report = HostReport(at=row.at, energy_kwh=kwh, cost_recovery_rate=row.cost_recovery_rate or ZERO)
    return replace(statement, host_du_report=report, settlement=None)


def _read_exports(
    row: LogRow, facility: str, period: Period, own: ReferenceData, files: Sequence[BatchFile], review: Review
) -> Statement | None:
    """A file in a layout that Talaan cannot read is no fault of the developer's: it is left unchecked."""
    tables: dict[str, list[str]] = {}
    for column in _EXPORTS:
        for written in row.named(column):
            sheet, file = split_sheet(written)[1], find_named(files, written, row)
            if file and file.name.casefold().endswith(TABLES):
                tables.setdefault(column, []).append(file.name + (f"#{sheet}" if sheet else ""))

    def read(columns: Sequence[str], problems: Problems) -> Statement | None:
        keys: dict[str, object] = {_EXPORTS[column][0]: tables[column] for column in columns}
        keys |= {"facility": facility, "period": period, "issued_on": str(period.last_day), "acrr_paid_to": "transco"}
        if "meter_record" not in columns:
            keys["meter_kwh"] = 0
        return own.read(as_files(files, {_STATEMENT: json.dumps(keys, ensure_ascii=False)}), _STATEMENT, problems)

    if statement := read(list(tables), Problems()):
        return statement
    sound = []
    for column, names in tables.items():
        if read([column], problems := Problems()):
            sound.append(column)
        else:
            why = f"{problems.errors[0].cause}; {problems.errors[0].remedy}" if problems.errors else "see the file"
            review.leave(_EXPORTS[column][1], f"{listed(names)} could not be read: {why}")
    return read(sound, Problems())
