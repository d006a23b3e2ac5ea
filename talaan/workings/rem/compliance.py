"""The shortfall on a Preliminary or Final REC Statement."""

from collections.abc import Iterator
from dataclasses import replace

from calc.periods import Period
from calc.rem.rec_statements import final_statement
from calc.rem.rows.accounts import Movement
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.trading import Referenced
from calc.rem.serials import count
from calc.wording import listed
from talaan.calculation.results import Results
from talaan.workings.figures import day, number, percent
from talaan.workings.rem.accounts import movement_step
from talaan.workings.steps import Figure, Step, Working

_RETIRING = ("surrendered", "opening_retired", "surrender_returned", "surrender_reversed")


def shortfall_working(row: RecStatement, replaced: RecStatement | None = None) -> Working:
    """Take the RECs surrendered from the obligation, beside the figures of any statement that this one replaces."""
    final = row.stage == "final"
    clause, basis = "4.2.2.1" if final else "4.2.1.1", ""
    if row.net_sales_mwh is not None and row.percentage is not None:
        basis = f": {percent(row.percentage, 4)} of net sales of {number(row.net_sales_mwh, 3)} MWh, rounded up"
    if row.inherited:
        basis = ", with " + listed([f"{number(recs)} taken over from {member}" for member, recs in row.inherited])
    surrendered = f"{'Total' if final else 'Preliminary'} Surrendered RECs, up to {day(row.counted_through)}"
    steps = [
        Step(f"Annual RPS Obligation{basis}", row.obligation, "RECs", "4.1.1", row.at, key="obligation"),
        Step(surrendered, row.surrendered, "RECs", f"{clause}(a)", key="surrendered"),
        Step(
            f"{row.stage.capitalize()} Shortfall Amount",
            row.shortfall,
            "RECs",
            f"{clause}(b)",
            key="shortfall",
            total=True,
        ),
    ]
    issued = f"revision {row.revision}, issued" if row.revision > 1 else "issued"
    title = f"{row.stage.capitalize()} REC Statement of {row.participant} for {row.year}, {issued} on {row.on}"
    if replaced is None:
        return Working(title, steps)
    steps = [
        replace(step, value=None, cells=[Figure(getattr(each, step.key), "count") for each in (replaced, row)])
        for step in steps
    ]
    return Working(title, steps, headings=("", "Before", "Now"))


def explain_statements(results: Results, member: str, year: int) -> Iterator[Working]:
    """Give each of a member's statements for a year, with the retirements behind it."""
    for row in results.ledger.find(RecStatement, Period.of(year, 12).last_day, year=year, participant=member):
        retirements = [
            movement_step(moved, results.roster, str(moved.on), -moved.recs or count(moved.blocks))
            for moved in _retirements(results, row)
        ]
        working = shortfall_working(row)
        obligation, *rest = working.steps
        yield replace(working, steps=[obligation, *retirements, *rest])


def _retirements(results: Results, row: RecStatement) -> list[Movement]:
    """List what was surrendered for a statement's obligation, and what came back, by its date."""
    ledger, roster, member = results.ledger, results.roster, row.participant
    group = {name for name in roster.predecessors(member, row.on) if not final_statement(ledger, row.year, name)}
    group.add(member)
    since, year_began = min((on for on, _ in row.retirements), default=row.on), Period.of(row.year, 1).first_day
    if ledger.find(Referenced, year_began, of="reversed surrender"):  # `retirements` no longer lists such a one
        since = min(since, year_began)
    found = [
        moved
        for account in sorted({*group, roster.successor(member, row.on)})
        for moved in ledger.find(Movement, since, participant=account)
        if moved.kind in _RETIRING
        and moved.cause.reference == str(row.year)
        and moved.on <= row.on
        and (moved.cause.counterparty or moved.participant) in group
    ]
    return sorted(found, key=lambda moved: moved.on)
