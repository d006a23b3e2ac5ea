"""A statement as it was submitted, and the reviewer's own books to hold it against."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from calc.facilities import Facility
from calc.fit_soa import history
from calc.fit_soa.account import Bill
from calc.fit_soa.account_inputs import FitAccount
from calc.fit_soa.inputs import AttachmentKind, Claimed, Statement
from calc.fit_soa.review.rows import RegisteredStatement
from calc.fit_soa.review.step import registered
from calc.fit_soa.statement import Given
from calc.ledger import Run
from calc.periods import Period
from calc.roster import Roster

Blank = Literal["generation", "bill", "trading_adjustments", "market_fee", "input_vat", "issued_on", "regime"]


class Sender(NamedTuple):
    """The names that the statement itself gives."""

    company: str | None = None
    plant_name: str | None = None


class Typed(NamedTuple):
    """What a row of the log adds, for a statement that Talaan did not make."""

    confirmed: bool
    blank: frozenset[Blank]  # what the log does not give
    on_paper: frozenset[AttachmentKind]  # documents whose figures the reviewer typed
    has_file: bool
    tbill_rate: Decimal | None = None  # the highest that Part A shows


@dataclass(frozen=True, kw_only=True)
class Submission:
    statement: Statement
    theirs: Given | None = None  # the developer's own rate, account and carried lines
    packed: Claimed | None = None  # the figures on a packet's statement; a bare statement file has none
    revision: int = 1
    sender: Sender = Sender()  # noqa: RUF009 - immutable
    typed: Typed | None = None
    part_a_alone: bool = False  # it is one figure, with no lines to work it out from

    def lacks(self, blank: Blank) -> bool:
        return self.typed is not None and blank in self.typed.blank


@dataclass(frozen=True)
class Books:
    """The reviewer's register of statements and FIT account, closed days included."""

    run: Run
    account: FitAccount | None  # with the register's payments
    has_register: bool

    def statements(self, period: Period, facility: str | None = None) -> list[RegisteredStatement]:
        return registered(self.run.ledger, period, facility)

    def bills(self, facility: str) -> dict[Period, Bill]:
        return history.bills(self.run, self.account, facility) if self.account else {}


def plant_in(roster: Roster, statement: Statement) -> Facility | None:
    """Find the statement's plant by its id, in any letter case, as it stood in that period."""
    known = next((each for each in roster.facilities if each.casefold() == statement.facility.casefold()), None)
    return roster.facility(known, statement.period) if known else None
