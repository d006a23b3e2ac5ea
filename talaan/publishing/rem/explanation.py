"""The working behind a member's or a plant's period, a compliance year, and the life of a serial number."""

from collections.abc import Iterator

from calc.periods import Period
from calc.rem.balances import Balance
from calc.rem.compliance import RecStatement
from calc.rem.fit_allocation import FitLine, FitMonth
from calc.rem.issuance_rows import Correction, Generation, IssuanceLine, Unissued
from calc.rem.registry import Movement
from calc.rem.serials import Block, SerialRange
from talaan.publishing.figures import mwh, number, pesos, signed, words
from talaan.publishing.rem.statements import described
from talaan.publishing.working import Line, Section
from talaan.results import Results


def explain(results: Results, subject: str, period: str) -> list[Section]:
    if period.isdecimal():
        statements = results.ledger.find(RecStatement, year=int(period), participant=subject)
        return [Section(_statement_title(row), list(_statement(row))) for row in statements]
    billed = Period(period)
    return [*_issuance(results, subject, billed), *_fit(results, subject, billed), *_account(results, subject, billed)]


def _issuance(results: Results, subject: str, period: Period) -> Iterator[Section]:
    ledger, since = results.ledger, period.first_day
    for month in ledger.find(Generation, since):
        parties = {month.facility, month.owner, *(share.recipient for share in month.shares)}
        if period in (month.period, month.issuance) and subject in parties:
            restated = f", restated on {month.on}: {month.restatement}" if month.restatement else ""
            yield Section(f"{month.facility} in {month.period}{restated}", list(_generation(month, subject)))
    for line in ledger.find(IssuanceLine, since, period=period):
        if subject in (line.facility, line.recipient):
            title = f"{line.facility} to {line.recipient} ({line.mechanism}) for {period}, issued on {line.on}"
            yield Section(title, list(_line(line)))
    unissued = [
        Line(f"{row.facility}, for {party}: {row.reason}", mwh(part_mwh), "MWh")
        for row in ledger.find(Unissued, since, period=period)
        for party, part_mwh in row.parts_mwh.items()
        if subject in (row.facility, party)
    ]
    if unissued:
        yield Section(f"Energy that earned nothing in {period}", unissued)


def _generation(month: Generation, subject: str) -> Iterator[Line]:
    yield Line("Metered" + (" (estimated)" if month.estimated else ""), mwh(month.metered_mwh), "MWh", at=month.at)
    if month.renewable_mwh is not None:
        yield Line("Renewable part", mwh(month.renewable_mwh), "MWh", at=month.at)
    if month.capacity_mw:
        eligible_mw, registered_mw = month.capacity_mw
        yield Line(f"Eligible capacity, of {registered_mw} MW", str(eligible_mw), "MW", "3.1.1.3", month.facility_at)
    by_hour = ", hour by hour" if month.method == "hourly" else ""
    yield Line(f"Eligible{by_hour}", mwh(month.eligible_mwh), "MWh", month.clause)
    if month.restatement:
        yield Line("Eligible as counted before", mwh(month.replaces_mwh), "MWh", "3.1.7.1")
    if month.declared_mwh:
        yield Line("All its contracts", mwh(month.declared_mwh), "MWh")
    for share in month.shares:
        if subject in (month.facility, month.owner, share.recipient):
            if share.contract_mwh is not None:
                yield Line(f"Contract with {share.buyer}", mwh(share.contract_mwh), "MWh", at=share.at)
            fate = "unissued" if share.refusal else f"attributed to {share.recipient}"
            yield Line(
                f"  {fate}" if share.buyer else f"Under no contract, {fate}", mwh(share.mwh), "MWh", month.clause
            )


def _corrections(corrections: tuple[Correction, ...], clause: str) -> Iterator[Line]:
    for part in corrections:
        what = f"Restatement of {part.restates}" if part.restates else "Adjustment"
        yield Line(f"{what}: {part.reason}", mwh(part.mwh), "MWh", clause, part.at)


def _outcome(line: IssuanceLine | FitLine, recs_clause: str, carry_clause: str) -> Iterator[Line]:
    yield Line("RECs: the whole MWh of the total", number(line.recs), "RECs", recs_clause)
    yield Line("Carried out", mwh(line.carry_out_mwh), "MWh", carry_clause)
    if line.block:
        yield Line(f"Serials {line.block.serials}, valid to {line.block.expires_on}", clause="3.1.2, 3.3.2.2")


def _line(line: IssuanceLine) -> Iterator[Line]:
    yield Line("Quantity", mwh(line.quantity_mwh), "MWh", f"{line.clause}(a)")
    yield Line("Carried in", mwh(line.carry_in_mwh), "MWh", f"{line.clause}(b)")
    yield from _corrections(line.corrections, "3.1.10" if line.clause == "3.1.8.7" else "3.1.7")
    yield from _outcome(line, f"{line.clause}(c)", f"{line.clause}(d)")


def _fit(results: Results, subject: str, period: Period) -> Iterator[Section]:
    for line in results.ledger.find(FitLine, period.first_day, period=period, participant=subject):
        yield Section(f"FiT allocation to {subject} for {period}, issued on {line.on}", list(_fit_line(line)))
    for month in results.ledger.find(FitMonth, period.first_day, period=period):
        for plant in month.data.generation:
            if plant.facility == subject:
                lines = [
                    Line("Generation", mwh(plant.mwh), "MWh", "3.1.1.6", plant.at),
                    Line("All FiT plants, shared by load", mwh(month.totals.generation_mwh), "MWh", "3.2.2.1"),
                ]
                yield Section(f"{subject} in the FiT pool of {period}, as counted on {month.on}", lines)


def _fit_line(line: FitLine) -> Iterator[Line]:
    share, totals = line.share, line.totals
    yield Line("Generation of all FiT plants", mwh(totals.generation_mwh), "MWh", "3.2.2.1", line.at)
    yield Line("Metered load", mwh(share.load_mwh), "MWh", at=share.load_at or "")
    for supply in share.supplies:
        label = f"Contract of {mwh(supply.contract_mwh)} MWh with {supply.customer}, up to its meter"
        yield Line(label, mwh(supply.counted_mwh), "MWh", "Guide 3.2(6)", supply.at)
    yield Line("Basis", mwh(share.basis_mwh), "MWh", "Guide 3.2(1)")
    yield Line("All participants' bases", mwh(totals.basis_mwh), "MWh", at=line.at)
    yield Line("Share", mwh(share.share_mwh), "MWh", "3.2.2.1(a)")
    if paid := share.remittance:
        yield Line("FIT-All expected", pesos(paid.expected), "PHP", at=paid.at)
        yield Line("FIT-All remitted", pesos(paid.remitted), "PHP", at=paid.at)
        yield Line("FIT-All unpaid by end users", pesos(paid.unpaid_by_end_users), "PHP", at=paid.at)
    yield Line("Less: unpaid by end users", mwh(share.pooled_mwh), "MWh", "3.2.2.2(b)")
    yield Line("Less: deferred", mwh(share.deferred_mwh), "MWh", "3.2.2.2(a)")
    yield Line(
        f"Add: its part of the {mwh(totals.pooled_mwh)} MWh pool", mwh(share.reapportioned_mwh), "MWh", "3.2.2.2(b)"
    )
    for ended in line.ended:
        yield Line(f"Deferral of {ended.period}, {ended.outcome}", mwh(ended.mwh), "MWh", "Guide 3.2(4)", ended.at)
    yield from _corrections(line.corrections, "3.2.3.2")
    if line.refusal:
        yield Line(f"Not issued: {line.refusal}", mwh(line.unissued_mwh), "MWh")
    yield Line("Carried in", mwh(line.carry_in_mwh), "MWh", "3.2.2.1(c)")
    yield from _outcome(line, "3.2.2.1(b)", "3.2.2.1(c)")


_CLAUSES = {
    "issued": "3.1.1", "issuance_deduction": "3.1.6.3", "audit_deduction": "6.2.4.4", "bought": "3.3.1",
    "sold": "3.3.1", "order_refused": "3.3.1.4", "held": "3.5.1.8", "released": "3.5.1.9", "surrendered": "3.3.4.1",
    "surrender_returned": "3.3.3.3", "expired": "3.3.2.2",
}  # fmt: skip


def _movement(row: Movement, lead: str, figure: str) -> Line:
    cause = row.cause
    price = "" if cause.price_php is None else f"at {cause.price_php} PHP"
    label = ", ".join(
        filter(None, [described(row), cause.counterparty and f"with {cause.counterparty}", price, cause.note])
    )
    return Line(f"{lead} {label}", figure, "RECs", _CLAUSES.get(row.kind, ""), cause.at)


def _account(results: Results, subject: str, period: Period) -> Iterator[Section]:
    movements = results.ledger.find(Movement, period.first_day, participant=subject)
    lines = [_movement(row, str(row.on), signed(row.recs)) for row in movements if row.on <= period.last_day]
    for balance in results.ledger.find(Balance, period.first_day, period=period, participant=subject):
        lines.insert(0, Line("Opening balance", number(balance.opening), "RECs"))
        lines += [
            Line("Closing balance", number(balance.closing), "RECs"),
            Line("On hold", number(balance.on_hold), "RECs"),
        ]
    if lines:
        yield Section(f"Account of {subject}, {period.first_day} to {period.last_day}", lines)


def _statement_title(row: RecStatement) -> str:
    return f"{row.stage_label.capitalize()} REC Statement of {row.participant} for {row.year}, issued on {row.on}"


def _statement(row: RecStatement) -> Iterator[Line]:
    clause = "4.2.1.1" if row.stage == "preliminary" else "4.2.2.1"
    if row.net_sales_mwh is not None and row.percentage is not None:
        yield Line(f"Net sales, of which {row.percentage:%}", mwh(row.net_sales_mwh), "MWh", at=row.at)
    yield Line("Obligation", number(row.obligation), "RECs", "4.1.1", row.at)
    for on, recs in row.retirements:
        yield Line(f"{'Retired' if recs > 0 else 'Returned'} on {on}", number(recs), "RECs", "3.3.4.1")
    yield Line(f"Surrendered up to {row.counted_through}", number(row.surrendered), "RECs", f"{clause}(a)")
    yield Line("Shortfall", number(row.shortfall), "RECs", f"{clause}(b)")


def life_of(results: Results, wanted: SerialRange) -> list[Section]:
    """Every movement of these serials, with the facts of REM Rules 3.1.2."""
    events: list[tuple[Movement, Block]] = [
        (row, block.part(wanted.first, wanted.last))
        for row in results.ledger.find(Movement)
        for block in row.blocks
        if block.overlaps(wanted)
    ]
    if not events:
        return []
    lot = events[0][1].lot
    kind = [words(lot.technology) if lot.technology else "", f"vintage {lot.vintage}" if lot.vintage else ""]
    facts = [
        Line(", ".join(filter(None, [f"Source: {lot.source_name} ({lot.source})", *kind])), clause="3.1.2(a)"),
        Line(f"Generated from {lot.generated_from} to {lot.period.last_day}", clause="3.1.2(b)"),
        Line(f"Issued on {lot.issued_on}", clause="3.1.2(c)"),
    ]
    life = [
        _movement(row, f"{row.on} {row.participant} [{_numbers(block)}]", number(block.recs)) for row, block in events
    ]
    return [
        Section(f"Lot {lot.id}", facts),
        Section("Life", life),
        Section(f"On {results.as_of}", _now(results, wanted)),
    ]


def _numbers(block: Block) -> str:
    return block.serials.rpartition(".")[2]


def _now(results: Results, wanted: SerialRange) -> list[Line]:
    state = results.state.market
    places = [
        (f"Held by {name}", shelf) for name, account in state.accounts.items() for shelf in account.shelves.values()
    ]
    places += [(f"On hold with {hold.buyer} under {hold.dispute}", list(hold.blocks)) for hold in state.holds.values()]
    parts = [
        (block.part(wanted.first, wanted.last), place)
        for place, blocks in places
        for block in blocks
        if block.overlaps(wanted)
    ]
    lines = [
        Line(f"{place} [{_numbers(part)}], valid to {part.expires_on}", number(part.recs), "RECs", "3.1.2(d)")
        for part, place in sorted(parts)
    ]
    return lines or [Line("In no account: the last line above ended its life.")]
