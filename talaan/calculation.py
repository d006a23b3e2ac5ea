"""Runs the three parts over a workspace, from the latest closing to `as_of`."""

from dataclasses import replace
from datetime import date

from calc.amounts import exactly
from calc.days import ONE_DAY
from calc.du import step as du
from calc.du.inputs import UtilityMonth
from calc.fit_soa import step as fit_soa
from calc.fit_soa.inputs import Statement
from calc.ledger import Ledger, Run
from calc.periods import Period
from calc.problems import NOWHERE, Problems
from calc.records import DatedFile
from calc.rem import step as rem
from calc.rem.inputs.board import Board
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.transactions import Transactions
from calc.state import State
from talaan.garbage import collector_paused
from talaan.past import Past
from talaan.reading.workspace import Workspace
from talaan.results import Results

NOTHING_DATED = date(1900, 1, 1)
LEFT_OUT = "is left out as of"


@collector_paused()
def calculate(workspace: Workspace, problems: Problems, past: Past | None = None, as_of: date | None = None) -> Results:
    """Where a file could not be read, what does not depend on it is still calculated, to find its problems too."""
    past = past or Past()
    through = _as_of(workspace, past, as_of, problems)
    run = Run(past.closed_on, through, workspace.roster, workspace.working_days, Ledger(past.recall), problems)
    state = past.state()
    if all(place.folder or place.kind is ComplianceYear for place in workspace.broken):
        with exactly():
            _advance_market(state, workspace, run, first_folder(workspace, past))
            fit_soa.advance(state.statements, workspace.all(Statement), run)
            _advance_utilities(state, workspace, run)
    return Results(workspace, past, run, state)


def first_folder(workspace: Workspace, past: Past) -> Period | None:
    return min(filter(None, (workspace.first_folder, past.first_folder)), default=None)


def _as_of(workspace: Workspace, past: Past, asked: date | None, problems: Problems) -> date:
    files = [read.record for read in workspace.reads.values() if isinstance(read.record, DatedFile)]
    as_of = asked or workspace.settings.as_of
    if as_of is None:
        return max([past.closed_on or NOTHING_DATED, *(day for file in files for day in file.dates())])
    if past.closed_on and as_of < past.closed_on:
        cause = f"{as_of} is before the latest closing, {past.closed_on}"
        if asked:
            problems.error(NOWHERE, cause, "closed days are not calculated again; their results are in archive/")
        else:
            problems.notice(workspace.settings.at, f"`as_of` {cause}, so that is used", "move it on, or remove it")
        as_of = past.closed_on
    for file in files:
        if later := [day for day in file.dates() if day > as_of]:
            what = "part of this file" if file.up_to(as_of) else "this file"
            problems.notice(file.at, f"{what} is dated {min(later)} or later, and {LEFT_OUT} {as_of}")
    return as_of


def _advance_market(state: State, workspace: Workspace, run: Run, folder: Period | None) -> None:
    for place in workspace.broken:
        if place.kind is ComplianceYear:
            return
        if place.folder and place.kind not in (Statement, UtilityMonth, Board):
            earliest = place.folder.first_day if place.kind is Transactions else place.folder.last_day
            run = replace(run, through=min(run.through, earliest - ONE_DAY))
    inputs = rem.MarketInputs(
        first_folder=folder,
        opening=workspace.opening,
        issuances=[*workspace.all(Issuance), *workspace.all(Quarterly), *workspace.all(FitAllocation)],
        transactions=workspace.all(Transactions),
        years=workspace.all(ComplianceYear),
        price_caps=workspace.parameters.rec_price_cap,
        disclosure=workspace.settings.disclosure,
    )
    rem.advance(state.market, inputs, run)


def _advance_utilities(state: State, workspace: Workspace, run: Run) -> None:
    broken = [place for place in workspace.broken if place.kind is UtilityMonth]
    months = [
        month
        for month in workspace.all(UtilityMonth)
        if not any(place.stem == month.utility.casefold() and str(place.folder) < month.month for place in broken)
    ]
    du.advance(state.utilities, months, workspace.opening.utilities if workspace.opening else (), run)
