"""Runs the market's warnings, once its days have been booked."""

from collections.abc import Iterator, Sequence
from datetime import date

from calc.ledger import Run
from calc.part import Inputs
from calc.problems import Problem, warning
from calc.records import DatedFile
from calc.rem import annual
from calc.rem.checks import issuance_results
from calc.rem.checks.board import board_warnings, cap_warnings
from calc.rem.checks.entries import entry_warnings, stray_dates
from calc.rem.checks.fit_allocation import FitChecks
from calc.rem.checks.issuance import IssuanceChecks
from calc.rem.checks.members import member_warnings
from calc.rem.checks.obligations import obligation_warnings
from calc.rem.checks.opening import opening_warnings
from calc.rem.checks.trades import trade_warnings
from calc.rem.checks.usual import MONTHS_COMPARED
from calc.rem.inputs.board import Board
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.parameters import MarketParameters
from calc.rem.inputs.trading_thresholds import TradingThresholds
from calc.rem.inputs.transactions import TransactionLog
from calc.rem.obligations import Obligations
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.fit_allocation import FitMonth
from calc.rem.rows.issuance import Generation
from calc.rem.state import State
from calc.rem.timetable import TIMINGS
from calc.wording import listed


def registry_warnings(state: State, inputs: Inputs, run: Run) -> Iterator[Problem]:
    """Question the transactions, obligations, opening balances, postings and members."""
    limits, caps = inputs.setting(TradingThresholds), inputs.setting(MarketParameters).rec_price_cap
    logs, obligations = inputs.all(TransactionLog), Obligations(state, run.roster, inputs.all(ComplianceYear))
    other_days = [day for file in inputs.all(DatedFile) if not isinstance(file, TransactionLog) for day in file.dates()]
    yield from trade_warnings(logs, caps, limits, run)
    yield from entry_warnings(logs, obligations, limits, run)
    yield from stray_dates(logs, other_days, run)
    yield from obligation_warnings(obligations, limits.obligation_factor, run)
    for opening in inputs.all(MarketOpening):
        if run.covers(opening.date):
            yield from opening_warnings(opening, limits.out_of_line_factor, run.roster)
    yield from board_warnings(inputs.all(Board), state, caps, limits.price_factor, run)
    yield from cap_warnings(caps, limits.price_factor, run)
    yield from member_warnings(state, run)


def issuance_warnings(inputs: Inputs, run: Run) -> list[Problem]:
    """Question the issuances and annual reports. A doubt that arises in several months is given once."""
    doubts: dict[object, Problem] = {}
    for each in (*_issuances(inputs, run), *_annual_reports(run)):
        doubts.setdefault(each.id or each, each)
    return list(doubts.values())


def _issuances(inputs: Inputs, run: Run) -> Iterator[Problem]:
    limits = inputs.setting(IssuanceThresholds)
    plant_files: list[Issuance | Quarterly] = [*inputs.all(Issuance), *inputs.all(Quarterly)]
    if plant_files := [file for file in plant_files if run.covers(file.issued_on)]:
        checks = IssuanceChecks(run.ledger.find(Generation, _history_from(plant_files)), limits, run)
        yield from (each for file in plant_files for each in checks.check(file))
    if fit_files := [file for file in inputs.all(FitAllocation) if run.covers(file.issued_on)]:
        fit_checks = FitChecks(run.ledger.find(FitMonth, _history_from(fit_files)), limits, run)
        yield from (each for file in fit_files for each in fit_checks.check(file))
    for file in (*plant_files, *fit_files):
        yield from issuance_results.check(file, limits, run)


def _history_from(files: Sequence[Issuance | Quarterly | FitAllocation]) -> date:
    """Give the earliest day on which a month that these files are compared with can have been counted."""
    periods = [(file.stream, each.period) for file in files for each in (file, *file.restated)]
    first = min(period.quarter[0] if stream == "quarterly" else period for stream, period in periods)
    return first.plus(-MONTHS_COMPARED).last_day


def _annual_reports(run: Run) -> Iterator[Problem]:
    places = {row.year: row.at for row in reversed(run.ledger.open(RecStatement)) if row.stage == "final"}
    for year, at in places.items():
        gaps = [gap for gap in annual.gaps(year, run.through, run) if gap.at_start]
        if left_out := [f"the {TIMINGS[gap.stream].title} for {gap.periods[0]} to {gap.periods[-1]}" for gap in gaps]:
            cause = f"the Annual REC Report for {year} leaves out {listed(left_out)}, and says so"
            remedy = "if an earlier system issued them, add its totals under `year_so_far` in transactions.yaml"
            figures = (year, *(gap.stream for gap in gaps))
            yield warning(at, cause, remedy, code="annual-report-incomplete", figures=figures)
