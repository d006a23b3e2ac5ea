"""The state of the market at the end of a day."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from calc.amounts import ZERO
from calc.periods import Period
from calc.rem.inputs.transactions import StandingOrder
from calc.rem.serials import Block, Blocks, count


@dataclass
class Account:
    """A Registry Account. While it has a debt, it has no free RECs."""

    by_kind: dict[str, list[Block]] = field(default_factory=dict)  # free RECs by technology and vintage, each sorted
    free: int = 0
    debt: int = 0
    opening: int = 0  # its balance when this billing period began
    moved: dict[str, int] = field(default_factory=dict)  # this billing period's totals, by column of `balances`


@dataclass(frozen=True)
class Hold:
    """The RECs that an open dispute holds (3.5.1.8)."""

    dispute: str
    seller: str
    buyer: str
    lodged_on: date
    blocks: Blocks


@dataclass
class Deferral:
    """A FiT share that waits for its FIT-All (3.2.2.2(a))."""

    mwh: Decimal
    owed_php: Decimal
    paid_php: Decimal = ZERO


@dataclass
class ObligationStatus:
    """One participant's obligation and retirements in one compliance year."""

    first_obligation: int | None  # as `obligations` gave it, if it did
    obligation: int
    retired: list[tuple[date, int]] = field(default_factory=list)  # by day received; returned RECs are below zero
    final_statements: int = 0

    def retired_by(self, day: date) -> int:
        """Count the RECs that stand retired, of those received up to a day."""
        return sum(recs for on, recs in self.retired if on <= day)


@dataclass(frozen=True)
class Trade:
    """A transfer, as the price counts it."""

    transfer: str
    on: date
    seller: str
    buyer: str
    recs: int
    price_php: int


@dataclass(frozen=True)
class Safeguard:
    """The disclosure settings that a figure must pass."""

    minimum_sample: int = 0
    full_protection: bool = False

    def stricter(self, other: "Safeguard") -> "Safeguard":
        """Give the stricter of each setting."""
        return Safeguard(max(self.minimum_sample, other.minimum_sample), self.full_protection or other.full_protection)


@dataclass
class Pools:
    """What has not been published yet (5.1.4.4)."""

    issued_from: Period | None = None
    issued: dict[str, int] = field(default_factory=dict)  # thin months' net issuance by participant
    month_trades: list[Trade] = field(default_factory=list)
    pooled_trades: list[Trade] = field(default_factory=list)
    unexplained: dict[str, int] = field(default_factory=dict)  # net change since the last published stock
    on_hold: dict[str, int] = field(default_factory=dict)  # at the end of the last period
    issued_in_stock: dict[str, int] = field(default_factory=dict)  # pooled issuance that a published stock has counted
    safeguards: dict[str, Safeguard] = field(default_factory=dict)  # by figure: the strictest over its waiting months


@dataclass
class State:
    first_period: Period | None = None  # of the registry; None in a workspace with no market
    opened_on: date | None = None
    periods_issued: dict[str, list[Period]] = field(default_factory=dict)  # the first and the latest, by stream
    carry_overs_mwh: dict[str, Decimal] = field(default_factory=dict)  # by `line_key`
    estimates: dict[str, list[Period]] = field(default_factory=dict)  # readings not yet corrected, by facility
    fit_carry_overs_mwh: dict[str, Decimal] = field(default_factory=dict)
    deferrals: dict[str, dict[Period, Deferral]] = field(default_factory=dict)  # by participant
    accounts: dict[str, Account] = field(default_factory=dict)
    holds: dict[str, Hold] = field(default_factory=dict)  # by dispute id in lower case
    standing_orders: dict[str, StandingOrder] = field(default_factory=dict)  # by id in lower case
    obligations: dict[int, dict[str, ObligationStatus]] = field(default_factory=dict)  # by year and participant
    pools: Pools = field(default_factory=Pools)
    successions: dict[str, tuple[str, date]] = field(default_factory=dict)  # successor and date, by member

    def recs_on_hold(self) -> Counter[str]:
        """Count the RECs that open disputes hold, by buyer."""
        held = Counter[str]()
        for hold in self.holds.values():
            held[hold.buyer] += count(hold.blocks)
        return held


def line_key(facility: str, recipient: str, mechanism: str) -> str:
    """Name the line that a carry-over belongs to."""
    return f"{facility} {recipient} {mechanism}"
