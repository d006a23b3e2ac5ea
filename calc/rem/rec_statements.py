"""The Preliminary and Final REC Statements (4.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from calc.days import ONE_DAY
from calc.ledger import Ledger
from calc.parameters import PRELIMINARY_STATEMENT_DAYS
from calc.periods import Period
from calc.rem import inventory
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.obligations import Obligations
from calc.rem.registry import Registry
from calc.rem.rows.compliance import RecStatement, Revised, Stage, SurrenderChange
from calc.rem.serials import by_expiry
from calc.rem.timetable import days_after

Changes = Mapping[tuple[int, str], Sequence[SurrenderChange]]
"""The day's surrenders and reversals, by year and holder."""


def preliminary_deadline(year: int) -> date:
    """4.1.2.2: the Preliminary REC Statement is due within 45 days of the compliance period's end."""
    return days_after(Period.of(year, 12).last_day, PRELIMINARY_STATEMENT_DAYS)


def final_statement(ledger: Ledger, year: int, holder: str) -> RecStatement | None:
    """Give the Final REC Statement in force, if there is one."""
    finals = ledger.find(RecStatement, Period.of(year, 12).last_day, year=year, participant=holder, stage="final")
    return finals[-1] if finals else None


def issue_statements(registry: Registry, obligations: Obligations, changes: Changes) -> None:
    """Draw up the day's statements. 4.2.2.3: a Final REC Statement that turns out wrong is corrected and reissued."""
    day, ledger = registry.day, registry.run.ledger
    for year in obligations.years.values():
        if day == year.preliminary_issued_on:
            for holder in obligations.holders(year.year, day):
                ledger.add(_statement(registry, obligations, year, holder, "preliminary"))
        if year.final_issued_on and day >= year.final_issued_on:
            revised = sorted(row.participant for row in year.revisions if row.date == day)
            for holder in obligations.holders(year.year, day) if day == year.final_issued_on else revised:
                row = _statement(registry, obligations, year, holder, "final")
                ledger.add(
                    replace(row, changes=tuple(changes.get((year.year, holder), ()))) if row.revision > 1 else row
                )
    for (number, holder), made in sorted(changes.items()):
        if (
            sum(change.recs for change in made)
            and (before := final_statement(ledger, number, holder))
            and before.on < day
        ):
            ledger.add(_with_surrenders(replace(before, on=day, changes=tuple(made)), registry, obligations))


def _statement(
    registry: Registry, obligations: Obligations, year: ComplianceYear, holder: str, stage: Stage
) -> RecStatement:
    """4.2.1.1, 4.2.2.1: the preliminary one counts surrenders up to day 45, and the final one up to the deadline."""
    day, final = registry.day, stage == "final"
    others = {name: obligations.own(year.year, name) for name in obligations.group(year.year, holder, day)[1:]}
    inherited = tuple((name, other.obligation) for name, other in others.items() if other and other.obligation)
    own, latest = obligations.use(year.year, holder, day)[0], obligations.latest_row(year.year, holder, day)
    basis = None if inherited else latest
    revisions = [Revised(row.date, row.obliged_recs, row.reason) for row in year.revisions if row.participant == holder]
    lapsing = () if final else inventory.expired_by(registry.account(holder), year.surrender_deadline - ONE_DAY)
    row = RecStatement(
        on=day,
        year=year.year,
        stage=stage,
        revision=1,
        participant=holder,
        obligation=own.obligation + sum(recs for _, recs in inherited),
        first_obligation=own.first_obligation,
        net_sales_mwh=basis.net_sales_mwh if basis else None,
        percentage=basis.percentage if basis else None,
        revisions=tuple(sorted((row for row in revisions if row.on <= day), key=lambda row: row.on)),
        retirements=(),
        counted_through=year.surrender_deadline if final else min(day, preliminary_deadline(year.year)),
        surrendered=0,
        shortfall=0,
        surrender_deadline=year.surrender_deadline,
        free=0,
        on_hold=0,
        at=(latest or year).at,
        inherited=inherited,
        lapsing=by_expiry(lapsing),
    )
    return _with_surrenders(row, registry, obligations)


def _with_surrenders(row: RecStatement, registry: Registry, obligations: Obligations) -> RecStatement:
    """The shortfall is the obligation less the RECs surrendered. Any that a revision returned no longer count."""
    own = obligations.use(row.year, row.participant, row.on)[0]
    total = obligations.total(row.year, row.participant, row.on)
    assert total is not None
    surrendered = min(total.retired_by(row.counted_through), total.retired_by(row.on))
    if row.stage == "final":
        own.final_statements += 1
    return replace(
        row,
        revision=own.final_statements if row.stage == "final" else 1,
        retirements=tuple(total.retired),
        surrendered=surrendered,
        shortfall=max(row.obligation - surrendered, 0),
        free=registry.free(row.participant),
        on_hold=registry.on_hold[row.participant],
    )
