"""Where a member stands: what it holds, and what it must still buy."""

from collections.abc import Sequence

from calc.rem.balances import balances, holdings
from calc.rem.inputs.compliance import ComplianceYear
from calc.rem.obligations import Obligations
from calc.rem.positions import Forecast, positions
from calc.rem.rows.accounts import Balance, Holdings
from calc.rem.rows.compliance import Position
from calc.rem.serials import by_expiry
from calc.wording import counted
from talaan.calculation.results import Results
from talaan.workings.figures import day
from talaan.workings.steps import Step, Working

ESTIMATE = "Estimate of RECs still to be issued by then"


def positions_now(results: Results, only: str | None = None) -> list[Position]:
    """Give every position, or `only` one member's, as it stands on `as_of`."""
    obligations = Obligations(results.state.market, results.roster, results.inputs.all(ComplianceYear))
    return list(positions(results.state.market, obligations, results.as_of, only))


def accounts_now(results: Results, only: str | None = None) -> dict[str, tuple[Balance, Holdings]]:
    """Give each account, or `only` one, as it stands on `as_of`, if it has a balance or has moved in this period."""
    rows = balances(results.state.market, results.as_of, only)
    held = holdings(results.state.market, [row.participant for row in rows], results.as_of)
    return {row.participant: (row, each) for row, each in zip(rows, held, strict=True)}


def holdings_working(balance: Balance, held: Holdings) -> Working:
    """List what an account has, whatever its obligations."""
    first_day, first_recs = next(iter(by_expiry(held.free)), (None, 0))
    steps = [
        Step("Free to transfer or surrender", held.free_recs, "RECs"),
        Step("Of those, expiring first", first_recs, "RECs", "3.3.2.2"),
        Step("Their last valid day", first_day or "None"),
        Step("On hold in a dispute", balance.on_hold, "RECs", "3.5.1.8"),
        Step("Owed", balance.debt, "RECs"),
        Step("FiT share deferred until its FIT-All is paid", held.fit_deferred_mwh, "MWh", "3.2.2.2(a)"),
    ]
    return Working(f"RECs of {balance.participant} on {balance.on}", steps)


def position_workings(rows: Sequence[Position], forecast: Forecast) -> list[Working]:
    """Work out the RECs to buy for each of one member's open years, earliest first."""
    workings, earlier_deadline = [], None
    for row in rows:
        estimate = forecast.recs(row.participant, row.surrender_deadline, earlier_deadline)
        formula = "MAX(0,{obligation}-{surrendered}-{free})"
        steps = [
            Step("Last day to surrender", row.surrender_deadline),
            Step("Annual RPS Obligation", row.obligation, "RECs", "4.1.1", row.at, key="obligation"),
            Step("Surrendered", row.surrendered, "RECs", key="surrendered"),
            Step("Free for this year, less any owed", row.free, "RECs", key="free"),
            Step("Of those, expiring before that day unless surrendered", row.expiring, "RECs"),
            Step("To buy", row.to_buy, "RECs", key="to_buy", formula=formula, total=True),
            Step(ESTIMATE, "None yet" if estimate is None else estimate, "RECs"),
        ]
        note = ""
        if estimate is not None:
            start = f", counted from {day(earlier_deadline)}" if earlier_deadline else ""
            months = counted(forecast.months, "month")
            note = f"The estimate is at the average of the last {months}{start}. It is no promise."
        workings.append(Working(f"Obligation for {row.year}", steps, note=note))
        earlier_deadline = row.surrender_deadline
    return workings
