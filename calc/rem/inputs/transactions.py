"""`transactions.yaml` and the price cap."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Any

from calc.dated_rows import DatedRows
from calc.days import add_months
from calc.facilities import Technology
from calc.periods import Period
from calc.records import (
    NOT_NEGATIVE,
    POSITIVE,
    Bounds,
    Fault,
    FromPath,
    Id,
    InOrder,
    MemberId,
    Pesos,
    Record,
    Unique,
    Unit,
    Year,
    record,
)
from calc.rem.inputs.responses import Decision, Objection, ReturnedForm
from calc.rem.inputs.year_so_far import LaterYearSoFar
from calc.rem.serial_text import serial_faults

Day = datetime.date
Recs = Annotated[int, POSITIVE, Unit("RECs")]
Price = Annotated[int, NOT_NEGATIVE, Unit("PHP/REC")]
_RECORDED = "The day on which the Registrar records it."


@record
class PriceCap(Record):
    """The limit on the REC Price (REM Rules 3.3.5.2)."""

    from_: Annotated[Day, "The first day on which it holds."]
    value: Annotated[Pesos, "Pesos a REC.", POSITIVE]


@record
class Deal(Record):
    id: Annotated[Id, "Its reference, used once in the whole history."]
    seller: Annotated[MemberId, "The account that the RECs leave."]
    buyer: Annotated[MemberId, "The account that they enter."]
    recs: Annotated[Recs, "How many."]
    price: Annotated[Price, "Whole pesos a REC (REM Rules 3.3.5.1)."]

    def faults(self) -> Iterator[Fault]:
        if self.seller == self.buyer:
            yield Fault(
                f"{self.id} has {self.seller} as both seller and buyer",
                "correct one of them",
                "buyer",
                code="seller-is-buyer",
            )


@record
class Transfer(Deal):
    """A one-off transfer (REM Rules 3.3.1.2(a)). It takes the RECs that expire first, of those that it names."""

    date: Annotated[Day, _RECORDED]
    traded_on: Annotated[Day | None, "The day of the trade, if it was reported later."] = None
    technology: Annotated[Technology | None, "Take only RECs of this technology."] = None
    vintage: Annotated[Year | None, "Take only RECs of this vintage."] = None
    serials: Annotated[tuple[str, ...], "Take exactly these serial ranges, as a statement prints them."] = ()
    valid_until: Annotated[Day | None, "Take only RECs that are still valid on this day."] = None
    min_life_months: Annotated[
        int | None, "Take only RECs that are still valid this many months after `date`.", Bounds(above=0, at_most=120)
    ] = None

    @property
    def valid_on(self) -> Day:
        """The day on which its RECs must still be valid."""
        least = add_months(self.date, self.min_life_months) if self.min_life_months else self.date
        return max(self.valid_until or least, least)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from serial_faults(self.serials, self.recs)
        if self.traded_on and self.traded_on > self.date:
            yield Fault(
                f"{self.id} was traded after it was recorded",
                "correct one of the dates",
                "traded_on",
                code="market-dates-out-of-order",
            )


@record
class StandingOrder(Deal):
    """A transfer made each month, on the day of `first_on` or the month's last (REM Rules 3.3.1.2(b))."""

    first_on: Annotated[Day, "The day of the first transfer."]
    last_on: Annotated[Day, "No transfer is made after this day."]

    def due_on(self, day: Day) -> bool:
        months = (day.year - self.first_on.year) * 12 + day.month - self.first_on.month
        return self.first_on <= day <= self.last_on and add_months(self.first_on, months) == day

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.last_on < self.first_on:
            yield Fault(
                f"{self.id} ends before it begins", "correct `last_on`", "last_on", code="market-dates-out-of-order"
            )


@record
class Cancellation(Record):
    """The end of a standing order."""

    standing_order: Annotated[Id, "The order's id."]
    date: Annotated[Day, "No transfer is made on or after this day."]


_EXECUTED_ON = "Which of a standing order's transfers; by default, its latest."


@record
class Reversal(Record):
    """Undoes a transfer or a surrender that was recorded in error. It is no trade."""

    transfer: Annotated[Id | None, "The id of the transfer or standing order."] = None
    executed_on: Annotated[Day | None, _EXECUTED_ON] = None
    surrender: Annotated[Id | None, "The id of the surrender. One with no id is called like `DU1-2026-01-20`."] = None
    date: Annotated[Day, _RECORDED]
    reason: Annotated[str, "Why. It is printed on the statements."]

    def faults(self) -> Iterator[Fault]:
        if bool(self.transfer) == bool(self.surrender):
            cause = f"this reversal names {'both a transfer and a surrender' if self.transfer else 'nothing to undo'}"
            yield Fault(cause, "give either `transfer` or `surrender`", code="reversal-form")


@record
class Dispute(Record):
    """A dispute over a transfer (REM Rules 3.5.1.4). It holds those of its RECs that the buyer still has."""

    transfer: Annotated[Id, "The id of the transfer or standing order."]
    executed_on: Annotated[Day | None, _EXECUTED_ON] = None
    id: Annotated[Id, "Its reference."]
    lodged_on: Annotated[Day, "The day on which it was lodged."]


@record
class Resolution(Record):
    """The end of a dispute."""

    dispute: Annotated[Id, "The dispute's id."]
    resolved_on: Annotated[Day, "The day on which it was finally resolved."]
    reversed: Annotated[bool, "Whether the held RECs go back to the seller."] = False


@record
class Surrender(Record):
    """RECs surrendered for RPS compliance (REM Rules 3.3.3)."""

    date: Annotated[Day, _RECORDED]
    participant: Annotated[MemberId, "The mandated participant."]
    recs: Annotated[Recs, "How many. Any above its obligation stay in its account."]
    year: Annotated[Year, "The RPS compliance year."]
    technology: Annotated[Technology | None, "Take only RECs of this technology."] = None
    vintage: Annotated[Year | None, "Take only RECs of this vintage."] = None
    serials: Annotated[tuple[str, ...], "Take exactly these serial ranges."] = ()
    id: Annotated[Id | None, "Its reference, by which a reversal can name it."] = None
    received_on: Annotated[Day | None, "The day on which it arrived, if it is recorded later."] = None

    @property
    def arrived_on(self) -> Day:
        """The day that decides whether it was on time."""
        return self.received_on or self.date

    def faults(self) -> Iterator[Fault]:
        yield from serial_faults(self.serials, self.recs)
        if self.arrived_on > self.date:
            cause = "this surrender was received after it was recorded"
            yield Fault(cause, "correct one of the dates", "received_on", code="market-dates-out-of-order")


@record
class AuditDeduction(Record):
    """RECs taken back after a metering audit (REM Rules 6.2.4.4)."""

    date: Annotated[Day, _RECORDED]
    participant: Annotated[MemberId, "The participant."]
    recs: Annotated[Recs, "How many."]
    reason: Annotated[str, "Why. It is printed on the account statement."]


DATE_KEYS = {
    "transfers": "date",
    "reversals": "date",
    "standing_orders": "first_on",
    "cancellations": "date",
    "surrenders": "date",
    "disputes": "lodged_on",
    "resolutions": "resolved_on",
    "audit_deductions": "date",
    "objections": "received_on",
    "decisions": "date",
    "validation_forms": "received_on",
    "year_so_far": "date",
}


@record
class TransactionLog(DatedRows):
    """What the Registrar recorded, on any dates. It may run on across periods and closings."""

    transfers: Annotated[tuple[Transfer, ...], "Made in this order within a day.", Unique("id"), InOrder()] = ()
    reversals: Annotated[
        tuple[Reversal, ...], "Transfers and surrenders undone.", Unique("transfer", "executed_on", "surrender", "date")
    ] = ()
    standing_orders: Annotated[
        tuple[StandingOrder, ...], "Standing orders, each dated by its first transfer.", Unique("id")
    ] = ()
    cancellations: Annotated[tuple[Cancellation, ...], "Orders ended.", Unique("standing_order")] = ()
    surrenders: Annotated[
        tuple[Surrender, ...],
        "Surrenders.",
        Unique("date", "participant", "recs", "year", "technology", "vintage", "serials", "id", "received_on"),
    ] = ()
    disputes: Annotated[tuple[Dispute, ...], "Disputes lodged.", Unique("id")] = ()
    resolutions: Annotated[tuple[Resolution, ...], "Disputes resolved.", Unique("dispute")] = ()
    audit_deductions: Annotated[
        tuple[AuditDeduction, ...], "Audit deductions.", Unique("date", "participant", "recs", "reason")
    ] = ()
    objections: Annotated[
        tuple[Objection, ...], "Objections and disputes about an issuance, a FiT share or a statement.", Unique("id")
    ] = ()
    decisions: Annotated[tuple[Decision, ...], "Their outcomes.", Unique("objection")] = ()
    validation_forms: Annotated[
        tuple[ReturnedForm, ...],
        "REC Validation Forms that came back.",
        Unique("participant", "about", "period", "received_on"),
    ] = ()
    year_so_far: Annotated[
        tuple[LaterYearSoFar, ...],
        "An earlier system's totals for the annual report.",
        Unique("date", "participant", "year", "facility", "mechanism"),
    ] = ()

    def dated_rows(self) -> Iterator[tuple[Day, Any]]:
        for key, date_key in DATE_KEYS.items():
            for row in getattr(self, key):
                yield getattr(row, date_key), row

    def dates(self) -> list[Day]:
        return [day for day, row in self.dated_rows() if not isinstance(row, StandingOrder)]


@record
class Transactions(TransactionLog):
    """What the Registrar recorded in one billing period."""

    period: Annotated[Period, "The billing period.", FromPath("folder")]

    def faults(self) -> Iterator[Fault]:
        first_day, last_day = self.period.first_day, self.period.last_day
        for day, row in self.dated_rows():
            if not first_day <= day <= last_day:
                yield Fault(
                    f"{day} is outside {self.period}, which runs from {first_day} to {last_day}",
                    f"correct the date, or move the row to {Period.containing(day)}/transactions.yaml",
                    at=row.at,
                    code="transaction-outside-period",
                )
