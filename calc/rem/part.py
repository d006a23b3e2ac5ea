"""The market's entry among the parts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from calc.days import ONE_DAY
from calc.ledger import Run
from calc.part import InputFile, Inputs, Part
from calc.records import Record
from calc.rem import annual, entitlement, objections, step
from calc.rem.checks import responses
from calc.rem.checks.all_warnings import issuance_warnings, registry_warnings
from calc.rem.deadlines import list_deadlines
from calc.rem.disclosure import SETTINGS_CHANGED
from calc.rem.inputs.board import Board
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.opening import MarketOpening
from calc.rem.inputs.parameters import MarketParameters
from calc.rem.inputs.responses import Decision, Objection, ReturnedForm
from calc.rem.inputs.transactions import TransactionLog, Transactions
from calc.rem.inputs.year_so_far import LaterYearSoFar
from calc.rem.registry import EXPIRED_ON_RETURN
from calc.rem.state import State

_RESTATE = "give the new figures under `restated`, or the difference under `adjustments`, in a later file"
_REVERSE = "record a reversal (`reversals`) or a new row, dated after the closing"


def _advance(state: State, inputs: Inputs, run: Run) -> None:
    for file in inputs.broken:
        if file.kind in (ComplianceYear, TransactionLog):
            return
        if file.folder and file.kind in (Transactions, Issuance, Quarterly, FitAllocation):
            earliest = file.folder.first_day if file.kind is Transactions else file.folder.last_day
            run = replace(run, through=min(run.through, earliest - ONE_DAY))
    market = step.MarketInputs(
        first_folder=inputs.first_folder,
        opening=next(iter(inputs.all(MarketOpening)), None),
        issuances=[*inputs.all(Issuance), *inputs.all(Quarterly), *inputs.all(FitAllocation)],
        transactions=inputs.all(TransactionLog),
        years=inputs.all(ComplianceYear),
        price_caps=inputs.setting(MarketParameters).rec_price_cap,
        secrets=inputs.setting(MarketParameters).private_serials,
        disclosure=inputs.setting(DisclosureSettings),
    )
    errors_before = len(run.problems.errors)
    step.advance(state, market, run)
    if state.first_period is None:
        return
    if not inputs.broken and len(run.problems.errors) == errors_before:
        run.problems.extend(registry_warnings(state, inputs, run))
    rows = _paperwork(market.transactions, run)
    objections.record_responses(rows, run.ledger)
    annual.record_earlier_totals(rows, run.ledger)
    run.problems.extend(responses.check(inputs, run))
    run.problems.extend(issuance_warnings(inputs, run))


def _paperwork(logs: Sequence[TransactionLog], run: Run) -> list[tuple[date, Record]]:
    """List the run's rows that change no account. The order in which they were written has no meaning."""
    rows = [
        (day, row)
        for log in logs
        for day, row in log.dated_rows()
        if isinstance(row, Objection | Decision | ReturnedForm | LaterYearSoFar) and run.covers(day)
    ]
    return sorted(rows, key=lambda each: (each[0], each[1].values()))


PART = Part(
    name="rem",
    state="market",
    files=(
        InputFile("compliance/YEAR.yaml", ComplianceYear, "add a revision (`revisions`), dated after the closing"),
        InputFile("PERIOD/issuance.yaml", Issuance, _RESTATE),
        InputFile("PERIOD/quarterly.yaml", Quarterly, _RESTATE),
        InputFile("PERIOD/fit_allocation.yaml", FitAllocation, _RESTATE),
        InputFile("PERIOD/transactions.yaml", Transactions, _REVERSE),
        InputFile("transactions.yaml", TransactionLog, _REVERSE),
        InputFile("PERIOD/board.yaml", Board),
    ),
    advance=_advance,
    deadlines=list_deadlines,
    corrections=(*entitlement.CORRECTIONS, annual.ON_GRID_ONLY, SETTINGS_CHANGED, EXPIRED_ON_RETURN),
)
