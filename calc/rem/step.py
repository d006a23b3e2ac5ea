"""The market, day by day. Time moves by date, never by folder: January's FiT RECs follow February's WESM RECs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any, TypeVar

from calc.days import ONE_DAY
from calc.ledger import Run
from calc.members import Succession
from calc.periods import Period
from calc.problems import NOWHERE
from calc.records import Record
from calc.rem import disputes
from calc.rem.balances import balances, begin_next_period, holdings
from calc.rem.checks import closed_books, conservation
from calc.rem.compliance import Compliance
from calc.rem.disclosure import disclose
from calc.rem.fit_allocation import allocate
from calc.rem.inputs.compliance import ComplianceYear, Revision
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.parameters import SerialSecret, secret_on
from calc.rem.inputs.transactions import (
    AuditDeduction,
    Cancellation,
    Dispute,
    PriceCap,
    Resolution,
    Reversal,
    StandingOrder,
    Surrender,
    TransactionLog,
    Transfer,
)
from calc.rem.issuance import issue
from calc.rem.notes import Note
from calc.rem.opening import bring_in
from calc.rem.positions import positions
from calc.rem.registry import Registry
from calc.rem.rows.accounts import Cause
from calc.rem.serials import Block, Mint
from calc.rem.state import State
from calc.rem.succession import succeed
from calc.rem.trading import Trading

T = TypeVar("T", bound=Record)


@dataclass(frozen=True, kw_only=True)
class MarketInputs:
    """The open files and the settings that the days are booked from."""

    first_folder: Period | None = None
    opening: MarketOpening | None = None
    issuances: Sequence[Issuance | Quarterly | FitAllocation] = ()
    transactions: Sequence[TransactionLog] = ()
    years: Sequence[ComplianceYear] = ()
    price_caps: Sequence[PriceCap] = ()
    secrets: Sequence[SerialSecret] = ()
    disclosure: DisclosureSettings = field(default_factory=DisclosureSettings)

    def dated(self) -> Iterator[tuple[date, Record]]:
        for issuance in self.issuances:
            yield issuance.issued_on, issuance
        for file in self.transactions:
            yield from file.dated_rows()
        for year in self.years:
            yield from ((day, year) for day in (year.preliminary_issued_on, year.final_issued_on) if day)
            yield from ((revision.date, revision) for revision in year.revisions)


def advance(state: State, inputs: MarketInputs, run: Run) -> None:
    """Book each day of the run."""
    first_day = _first_day(state, inputs, run)
    if first_day is None:
        return
    if errors := list(closed_books.roster_errors(state, run)):
        run.problems.extend(errors)
        return
    errors_before, blocks_before = len(run.problems.errors), conservation.live_blocks(state)
    market = _Market(state, inputs, run)
    if state.first_period is None:
        state.first_period = Period.containing(first_day)
        if inputs.opening and run.covers(inputs.opening.date):
            mint = Mint(secret_on(inputs.secrets, inputs.opening.date))
            bring_in(inputs.opening, market.registry, market.trading, market.compliance, mint)
    market.schedule(inputs, first_day)
    for ordinal in range(first_day.toordinal(), run.through.toordinal() + 1):
        market.pass_day(date.fromordinal(ordinal))
    if len(run.problems.errors) == errors_before:
        for breach in conservation.breaches(blocks_before, state, run.ledger):
            run.problems.error(
                NOWHERE,
                breach,
                "this is a fault in Talaan, so please report it with these inputs",
                code="books-do-not-add-up",
            )


def _first_day(state: State, inputs: MarketInputs, run: Run) -> date | None:
    """Where this run's days begin: after the closing, else after the opening date, else with the first folder."""
    reopens_on = run.after + ONE_DAY if run.after else date.min
    if state.first_period:
        return reopens_on
    opening = inputs.opening
    if not (inputs.issuances or inputs.transactions or inputs.years or (opening and opening.opens_market)):
        return None
    if opening:
        return max(opening.date + ONE_DAY, reopens_on) if opening.date <= run.through else None
    periods = [Period.containing(day) for day, _ in inputs.dated()]
    first_period = min(filter(None, [inputs.first_folder, *periods]), default=None)
    if first_period is None or first_period.first_day > run.through:
        return None
    return max(first_period.first_day, reopens_on)


class _Market:
    def __init__(self, state: State, inputs: MarketInputs, run: Run) -> None:
        self._state, self._run, self._settings = state, run, inputs.disclosure
        self.registry = Registry(state, run)
        self.trading = Trading(self.registry, inputs.price_caps)
        self.compliance = Compliance(self.registry, inputs.years)
        self._years = sorted(inputs.years, key=lambda year: year.year)
        self._orders = [order for file in inputs.transactions for order in file.standing_orders]
        self._secrets, self._newest_first = inputs.secrets, _listed_newest_first(inputs.transactions)
        self._agenda: dict[tuple[date, type[Record]], list[Any]] = defaultdict(list)

    def schedule(self, inputs: MarketInputs, first_day: date) -> None:
        for succession in self._run.roster.successions.values():
            if succession.member not in self._state.successions:
                self._agenda[max(succession.date, first_day), Succession].append(succession)
        for day, row in inputs.dated():
            if not self._run.covers(day):
                continue
            if day >= first_day:
                self._agenda[day, type(row)].append(row)
            elif not isinstance(row, ComplianceYear):  # a statement that the earlier system issued is not made again
                cause = f"this is dated {day}, but the opening balances already stand at {self._state.opened_on}"
                self._run.problems.error(
                    row.at, cause, "remove it, or date the opening balances earlier", code="before-opening"
                )

    def _today(self, kind: type[T]) -> list[T]:
        """Transfers keep their file's order. The order of any other rows has no meaning, so they are sorted."""
        rows: list[T] = self._agenda.pop((self.registry.day, kind), [])
        return rows if kind is Transfer or len(rows) < 2 else sorted(rows, key=_place_in_day)

    def pass_day(self, day: date) -> None:
        registry, trading = self.registry, self.trading
        registry.day = day
        for succession in self._today(Succession):
            succeed(registry, succession)
        for resolution in self._today(Resolution):
            disputes.resolve(registry, resolution)
        reversals = self._today(Reversal)
        for reversal in reversals:
            if reversal.surrender:
                self.compliance.reverse(reversal)
        trading.reverse_all([reversal for reversal in reversals if reversal.transfer])
        self._issue()
        for order in self._today(StandingOrder):
            trading.place(order)
        for cancellation in self._today(Cancellation):
            trading.cancel(cancellation, self._orders)
        trading.run_standing_orders()
        transfers = self._today(Transfer)
        trading.transfer_all(transfers, all(row.at.file in self._newest_first for row in transfers))
        for dispute in self._today(Dispute):
            disputes.lodge(registry, dispute)
        self._comply()
        for row in self._today(AuditDeduction):
            registry.deduct(
                row.participant, "audit_deduction", row.recs, Cause(at=row.at, note=Note("given", row.reason))
            )
        registry.expire()
        self.compliance.end_day()
        if day == Period.containing(day).last_day:
            self._end_period(day)

    def _issue(self) -> None:
        """All the day's deposits come before its deductions."""
        state, run, mint = self._state, self._run, Mint(secret_on(self._secrets, self.registry.day))
        lines: list[tuple[str, int, Block | None, Cause]] = []
        files: list[Issuance | Quarterly] = [*self._today(Issuance), *self._today(Quarterly)]
        for file in files:
            for line in issue(state, file, mint, run):
                cause = Cause(line.period, file.at, note=Note("given", line.facility))
                lines.append((line.recipient, line.recs, line.block, cause))
        for allocation in self._today(FitAllocation):
            for share in allocate(state, allocation, mint, run):
                cause = Cause(share.period, allocation.at, note=Note("fit_pool"))
                lines.append((share.participant, share.recs, share.block, cause))
        for participant, _, block, cause in lines:
            if block:
                self.registry.deposit(participant, "issued", (block,), cause)
        for participant, recs, _, cause in lines:
            if recs < 0:
                self.registry.deduct(participant, "issuance_deduction", -recs, cause)

    def _comply(self) -> None:
        for surrender in self._today(Surrender):
            self.compliance.surrender(surrender)
        revisions = self._today(Revision)
        for year in self._years:
            for revision in revisions:
                if any(revision is own for own in year.revisions):
                    self.compliance.revise(year, revision)

    def _end_period(self, day: date) -> None:
        closing = balances(self._state, day)
        for row in (*closing, *holdings(self._state, [balance.participant for balance in closing], day)):
            self._run.ledger.add(row)
        for position in positions(self._state, self.compliance.obligations, day):
            self._run.ledger.add(position)
        disclose(self._state.pools, Period.containing(day), closing, self._settings, self._run)
        begin_next_period(self._state, closing)


def _listed_newest_first(logs: Sequence[TransactionLog]) -> set[str]:
    """The files or sheets whose transfers go back in time."""
    days: dict[str, list[date]] = defaultdict(list)
    for row in (row for log in logs for row in log.transfers):
        days[row.at.file].append(row.date)
    return {file for file, each in days.items() if each[0] > each[-1] and all(a >= b for a, b in pairwise(each))}


def _place_in_day(row: Record) -> tuple[object, ...]:
    if isinstance(row, Issuance | Quarterly | FitAllocation):
        return (row.period,)
    if isinstance(row, Surrender):  # named RECs before a row that takes any, and then the earliest year
        named = (not row.serials, not row.technology, not row.vintage)
        return (row.participant, named, row.year, row.arrived_on, *row.values())
    if isinstance(row, Succession):
        return (row.date, row.member)
    return tuple(row.values())
