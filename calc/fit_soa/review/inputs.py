"""`fit_register.yaml`: what TransCo received, and what it decided."""

from collections.abc import Iterator
from datetime import date as Day  # noqa: N812 - `date` is a key
from typing import Annotated, Any, Literal

from calc.dated_rows import DatedRows
from calc.periods import Period
from calc.records import NOT_NEGATIVE, FacilityId, Fault, InOrder, Kwh, Pesos, PesosPerKwh, Record, record

Event = Literal["received", "returned", "approved", "paid"]
Decision = Literal["approved", "returned"]
Verdict = Literal["passed", "to_return", "not_fully_checked"]


@record
class RegisterEntry(Record):
    """One thing that happened to a statement. `review --record`, `decide` and `pay --record` add these rows."""

    date: Annotated[Day, "The day on which it happened."]
    facility: Annotated[FacilityId, "The plant."]
    period: Annotated[Period, "The billing period."]
    event: Annotated[Event, "What happened."]
    amount: Annotated[
        Pesos | None,
        "If received, the bill as recomputed: Parts B and C. If approved, the bill, where it is not that one. "
        "If paid, the payment.",
    ] = None
    reference: Annotated[str | None, "The voucher or transfer of a payment."] = None
    note: Annotated[str | None, "The reason for a decision."] = None
    statement: Annotated[str | None, "The mark that the review gave the statement. By default, the latest one."] = None
    verdict: Annotated[Verdict | None, "If received, the review's verdict."] = None
    issued_on: Annotated[Day | None, "If received, the statement's own date."] = None
    generation_kwh: Annotated[Kwh | None, "If received, line e.", NOT_NEGATIVE] = None
    fit_rate: Annotated[PesosPerKwh | None, "If received, line f.", NOT_NEGATIVE] = None
    fit_revenue: Annotated[Pesos | None, "If received, line B.1."] = None
    acrr: Annotated[Pesos | None, "If received, line B.2."] = None

    def faults(self) -> Iterator[Fault]:
        if self.event == "paid" and (self.amount is None or self.amount <= 0):
            yield Fault("a payment needs an amount above zero", "fill in `amount`", code="register-amount-missing")
        if self.date < self.period.first_day:
            cause = f"this is dated {self.date}, before the {self.period} billing period began"
            yield Fault(cause, "correct the date or the period", code="register-out-of-order")


@record
class Register(DatedRows):
    """TransCo's register of FIT statements, across batches."""

    entries: Annotated[tuple[RegisterEntry, ...], "Taken in this order within a day.", InOrder()] = ()

    def dated_rows(self) -> Iterator[tuple[Day, Any]]:
        return ((entry.date, entry) for entry in self.entries)
