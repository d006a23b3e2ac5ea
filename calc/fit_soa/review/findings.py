"""What a review says about one statement."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum

from calc.amounts import ZERO
from calc.fit_soa.rows import Working
from calc.periods import Period
from calc.problems import NOWHERE, Source


class Check(Enum):
    FILES = "Files as packed"
    FIGURES = "Claimed figures"
    METER = "Meter against bill"
    METER_INTERVALS = "Meter intervals"
    SETTLEMENT_INTERVALS = "Settlement intervals"
    RATE = "Approved FIT rate"
    ATTACHMENTS = "Attachments"
    ON_TIME = "Received on time"
    BILLED_ONCE = "Billed once in this batch"


@dataclass(frozen=True, kw_only=True)
class Finding:
    check: Check
    item: str
    text: str
    claimed: Decimal | str
    recomputed: Decimal | str
    unit: str = ""
    effect_php: Decimal | None = None  # what this alone adds to the amount claimed; none if it cannot be told
    mistake: str = ""
    at: Source = NOWHERE


@dataclass(frozen=True, kw_only=True)
class Subject:
    """The statement that was read. `recomputed` leaves out the figures that its sources cannot give."""

    facility: str
    period: Period
    issued_on: date
    due_on: date
    revision: int
    replaces: str | None
    working: Working
    claimed: dict[str, Decimal]
    recomputed: dict[str, Decimal]
    differences: dict[str, Decimal]


@dataclass
class Review:
    name: str  # of the packet or file, as the reviewer gave it
    subject: Subject | None = None  # none if it could not be read
    findings: list[Finding] = field(default_factory=list)
    not_checked: dict[Check, str] = field(default_factory=dict)  # with the reason
    replaced_by: str | None = None

    @property
    def passed(self) -> list[Check]:
        failed = {finding.check for finding in self.findings}
        return [check for check in Check if self.subject and check not in failed and check not in self.not_checked]

    @property
    def at_stake_php(self) -> Decimal:
        """The largest effect. Effects overlap, since one wrong figure carries into the next, so they are not added."""
        return max((abs(finding.effect_php or ZERO) for finding in self.findings), default=ZERO)


def worst_first(reviews: Iterable[Review]) -> list[Review]:
    return sorted(reviews, key=lambda each: (bool(each.subject), -each.at_stake_php, -len(each.findings), each.name))
