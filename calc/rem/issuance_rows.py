"""What an issuance leaves in the ledger, with the working of each figure."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from calc.amounts import ZERO
from calc.ledger import Row
from calc.periods import Period
from calc.problems import Source
from calc.records import record
from calc.rem.attribution import Method
from calc.rem.entitlement import Share
from calc.rem.inputs.issuance import Mechanism
from calc.rem.serials import Block
from calc.rem.timetable import Stream

Origin = Literal["generation", "restatement", "adjustment"]


@record
class Generation(Row):
    """One plant's month, as first counted or as restated."""

    stream: Stream
    issuance: Period  # the issuance that carries it
    period: Period
    facility: str
    facility_at: Source
    owner: str
    metered_mwh: Decimal
    renewable_mwh: Decimal | None
    capacity_mw: tuple[Decimal, Decimal] | None  # eligible and registered, if they differ
    estimated: bool
    method: Method
    eligible_mwh: Decimal
    shares: tuple[Share, ...]
    restatement: str = ""  # its reason
    replaces_mwh: Decimal = ZERO  # the eligible energy counted before
    clause: str
    at: Source

    @property
    def declared_mwh(self) -> Decimal:
        return sum((share.contract_mwh or ZERO for share in self.shares), ZERO)


@dataclass(frozen=True)
class Correction:
    """One part of a line's adjustment."""

    mwh: Decimal
    reason: str
    restates: Period | None
    at: Source


@record
class IssuanceLine(Row):
    """RECs for one facility, recipient and mechanism (3.1.4.6-7, 3.1.5.8-9, 3.1.8.7)."""

    stream: Stream
    period: Period
    facility: str
    recipient: str
    mechanism: Mechanism
    quantity_mwh: Decimal
    adjustment_mwh: Decimal
    corrections: tuple[Correction, ...]
    carry_in_mwh: Decimal
    recs: int
    carry_out_mwh: Decimal
    block: Block | None  # none unless `recs` is above zero
    estimated: bool
    clause: str


@record
class Unissued(Row):
    """Energy that earned nothing. It is never carried."""

    stream: Stream
    period: Period
    facility: str
    parts_mwh: dict[str, Decimal]  # by the party whose share it would have been
    reason: str
    origin: Origin = "generation"

    @property
    def mwh(self) -> Decimal:
        return sum(self.parts_mwh.values(), ZERO)
