"""What the Registrar is asked on the telephone: about a member, a transfer or a day."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from weakref import WeakKeyDictionary

from calc.ledger import Ledger
from calc.periods import Period
from calc.rem.compliance import surrender_named
from calc.rem.objections import Case, cases
from calc.rem.positions import Forecast
from calc.rem.rows.accounts import Balance, Holdings, Movement
from calc.rem.rows.compliance import Position, RecStatement
from calc.rem.rows.trading import Referenced, Reversed, Transferred
from calc.rem.serials import Block, by_expiry
from talaan.calculation.results import Results
from talaan.workings.figures import words
from talaan.workings.rem.accounts import explain_account, movement_step
from talaan.workings.rem.compliance import shortfall_working
from talaan.workings.rem.positions import accounts_now, holdings_working, position_workings, positions_now
from talaan.workings.steps import Step, Working

_OF_A_TRADE = {
    "sold",
    "bought",
    "purchase_reversed",
    "sale_reversed",
    "order_refused",
    "held",
    "released",
    "opening",
    "debt_settled",
    "debt_restored",
}
_COMING = {
    "opening",
    "issued",
    "bought",
    "sale_reversed",
    "released",
    "surrender_returned",
    "surrender_reversed",
    "debt_restored",
    "taken_over",
}
_STAYING = {"held", "opening_retired"}
_FORECASTS: WeakKeyDictionary[Ledger, Forecast] = WeakKeyDictionary()  # a build explains every member


def explain_member(results: Results, member: str) -> Iterator[Working]:
    """Say where a member stands on `as_of`."""
    roster, day, state = results.roster, results.as_of, results.state.market
    steps = [
        Step(f"{words(each)}: {roster.status(member, day, frozenset([each]))}")
        for each in roster.member(member, day).categories
    ]
    steps = steps or [Step(f"Status: {roster.status(member, day)}")]
    for row in roster.successions.values():
        if member in (row.member, row.successor) and row.date <= day:
            steps.append(Step(f"{row.successor} succeeded {row.member} on {row.date}", source=row.at))
    yield Working(f"{roster.name(member, day)} ({member}) on {day}", steps)
    if account := accounts_now(results, member).get(member):
        yield holdings_working(*account)
        if account[1].free:
            yield Working("Free RECs by last valid day", _by_day(by_expiry(account[1].free)))
    elif member in state.accounts:
        yield Working(f"RECs of {member} on {day}", [Step("Balance", 0, "RECs")])
    if rows := positions_now(results, member):
        yield from position_workings(rows, _forecast_now(results))
    if statements := results.ledger.find(RecStatement, participant=member):
        yield shortfall_working(statements[-1])
    running = [
        Step(
            f"{order.id}: {order.seller} to {order.buyer} at ₱{order.price}, monthly to {order.last_on}",
            order.recs,
            "RECs",
            source=order.at,
        )
        for order in state.standing_orders.values()
        if member in (order.seller, order.buyer)
    ]
    running += [
        Step(f"Dispute {hold.dispute} between {hold.seller} and {hold.buyer}, open since {hold.lodged_on}")
        for hold in state.holds.values()
        if member in (hold.seller, hold.buyer)
    ]
    if running:
        yield Working("Standing orders and disputes", running)
    for case in cases(results.run):
        if case.standing in ("open", "upheld") and roster.successor(case.objection.participant, day) == member:
            yield _objection(case)
    yield from (working() for working in explain_account(results, member, Period.containing(day)))


def _forecast_now(results: Results) -> Forecast:
    if results.ledger not in _FORECASTS:
        _FORECASTS[results.ledger] = Forecast(results.ledger, results.roster, results.as_of)
    return _FORECASTS[results.ledger]


def _by_day(terms: Iterable[tuple[date, int]]) -> list[Step]:
    return [Step(f"Valid to {day}", recs, "RECs") for day, recs in terms if recs]


def _serials(blocks: Iterable[Block]) -> list[Step]:
    return [Step(f"{block.serials}, valid to {block.expires_on}", block.recs, "RECs") for block in blocks]


def explain_entry(results: Results, typed: str) -> Iterator[Working]:
    """Follow a transfer, standing order, dispute, surrender or objection, by its id."""
    ledger, key = results.ledger, typed.casefold()
    if used := [row for row in ledger.find(Referenced, key=key) if row.of in ("transfer", "dispute")]:
        for made in ledger.find(Transferred, used[0].on, key=key):
            yield _transfer(results, made, used[0])
        keys, steps = {key}, []
        for row in ledger.find(Movement, used[0].on):
            if (note := row.cause.note) and note.code == "disputed" and note.text.casefold() == key:
                keys.add(row.cause.reference.casefold())
            if row.kind in _OF_A_TRADE and row.cause.reference.casefold() in keys:
                steps.append(movement_step(row, results.roster, f"{row.on} {row.participant}"))
        yield Working(f"Movements under {typed}", steps or [Step("None so far", source=used[0].at)])
    if surrendered := surrender_named(ledger, typed):
        reversals = ledger.find(Movement, surrendered.on, kind="surrender_reversed")
        rows = [surrendered, *(row for row in reversals if row.cause.surrender.casefold() == key)]
        steps = [movement_step(row, results.roster, f"{row.on} {row.participant}") for row in rows]
        yield Working(f"Surrender {typed}", [*steps, *_serials(surrendered.blocks)])
    yield from (_objection(case) for case in cases(results.run) if case.objection.key == key)


def _objection(case: Case) -> Working:
    row, decision = case.objection, case.decision
    steps = [Step(f"About the {row.about.replace('_', ' ')} for {row.period}: {row.grounds}", source=row.at)]
    if decision:
        outcome = "Upheld" if decision.upheld else "Rejected"
        steps.append(Step(f"{outcome} on {decision.on}: {decision.reason}", source=decision.at))
    else:
        steps.append(Step("Not yet decided"))
    if case.remedy:
        steps.append(Step(f"Corrected on {case.remedy.on}, in {case.remedy.carried_by}"))
    elif case.reply and case.standing != "rejected":
        estimate = ", which depends on an estimated holiday" if case.reply.estimated else ""
        steps.append(Step(f"Any error must be corrected by {case.reply.due_on}{estimate}", clause=case.reply.clause))
    return Working(f"{'Dispute' if row.dispute else 'Objection'} {row.id} of {row.participant}, of {row.on}", steps)


def _transfer(results: Results, made: Transferred, used: Referenced) -> Working:
    trade = made.trade
    seller, buyer = (f"{results.roster.name(party, made.on)} ({party})" for party in (trade.seller, trade.buyer))
    undone = results.ledger.find(Reversed, made.on, key=made.key, executed_on=made.on)
    steps = [
        Step(f"From {seller} to {buyer}, traded on {made.traded_on}", clause="3.3.1", source=used.at),
        Step("Quantity", trade.recs, "RECs"),
        Step("Price of each", trade.price_php, "₱", "3.3.5.1"),
        Step("Value", trade.recs * trade.price_php, "₱"),
        *_serials(made.blocks),
        Step(
            f"Reversed on {undone[0].on}"
            if undone
            else f"It belongs to the billing period {Period.containing(made.on)}"
        ),
    ]
    return Working(f"Transfer {trade.transfer}, recorded on {made.on}", steps)


def explain_day(results: Results, member: str, day: date) -> Iterator[Working]:
    """Give a day's movements and statements, and the balances at its end: of one member, or else of all."""
    ledger, before = results.ledger, Period.containing(day).plus(-1)
    whose = {"participant": member} if member else {}
    movements = [row for row in ledger.find(Movement, before.last_day, **whose) if row.on <= day]
    balances = {row.participant: row.closing for row in ledger.find(Balance, before.last_day, period=before, **whose)}
    balances |= {row.participant: row.balance for row in movements}
    if not balances:
        return
    steps = [movement_step(row, results.roster, row.participant) for row in movements if row.on == day]
    yield Working(f"Movements on {day}", steps or [Step("None")])
    yield from map(shortfall_working, ledger.find(RecStatement, day, on=day, **whose))
    yield Working(
        f"Balances at the end of {day}", [Step(name, recs, "RECs") for name, recs in sorted(balances.items())]
    )
    if member:
        start = ledger.find(Holdings, before.last_day, period=before, participant=member)
        since = [row for row in movements if row.on > before.last_day or not start]
        if held := _by_day(_held_after(start, since)):
            yield Working("RECs in the account, free or on hold, by last valid day", held)
        if rows := ledger.find(Position, day, on=day, participant=member):
            yield from position_workings(rows, Forecast(ledger, results.roster, day))


def _held_after(start: Iterable[Holdings], movements: Iterable[Movement]) -> list[tuple[date, int]]:
    held: Counter[date] = Counter()
    for row in start:
        held.update(dict(by_expiry([*row.free, *(block for hold in row.holds for block in hold.blocks)])))
    for moved in movements:
        if moved.kind in _STAYING:
            continue
        note = moved.cause.note
        tolled = timedelta(note.count if note and note.code == "resolved" else 0)
        for day, recs in by_expiry(moved.blocks):
            if moved.kind in _COMING:
                held[day] += recs
            if moved.kind == "released" or moved.kind not in _COMING:
                held[day - tolled] -= recs  # under the term that they had before any dispute ended
    return sorted(held.items())
