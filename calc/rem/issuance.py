"""One monthly or quarterly issuance (3.1.4 to 3.1.10).

Each plant's month is divided into shares. The shares and corrections of one plant, recipient and mechanism make a line,
and the whole MWh of a line become RECs.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from calc.amounts import ZERO, drop_residue, floor_with_carry
from calc.facilities import Facility
from calc.ledger import Run
from calc.periods import Period
from calc.rem.applications import forfeiture_of, judge_applications
from calc.rem.attribution import PlantMonth, attribute
from calc.rem.checks.issuance_errors import (
    adjustment_errors,
    order_errors,
    unchanged_contracts_errors,
    valid_readings,
    valid_restatements,
)
from calc.rem.entitlement import counted_contracts, member_ineligibility, shares
from calc.rem.inputs.issuance import Adjustment, Issuance, Mechanism, Quarterly, Restatement
from calc.rem.inputs.quantities import Quantity
from calc.rem.reasons import Ineligibility, reason_for
from calc.rem.rows.issuance import Generation, IssuanceLine, LineCorrection, Origin, Share, Unissued
from calc.rem.serials import Lot, Mint
from calc.rem.state import State, line_key
from calc.rem.timetable import correction_deadline, issued_row, mark_issued

LineKey = tuple[str, str, Mechanism]  # plant, recipient and mechanism


@dataclass
class _Line:
    quantity_mwh: Decimal = ZERO
    corrections: list[LineCorrection] = field(default_factory=list)
    estimated: bool = False
    generated_in: Period | None = None


def issue(state: State, file: Issuance | Quarterly, mint: Mint, run: Run) -> list[IssuanceLine]:
    """Calculate an issuance, add its rows to the ledger, and give the lines to deposit."""
    issuance = _Issuance(state, file, run)
    if file.periods:
        run.problems.extend(order_errors(state, file))
        mark_issued(state, file)
    if isinstance(file, Quarterly):
        judge_applications(file, run)
    for month in valid_readings(file.metered, file.contracts, file.stream, run):
        issuance.count(month)
    for restatement, month, first_issued_on in valid_restatements(state, file, run):
        issuance.restate(restatement, month, first_issued_on)
    for adjustment in sorted(file.adjustments, key=lambda row: (row.reason, row.mwh)):
        issuance.adjust(adjustment)
    return issuance.finish(mint)


class _Issuance:
    def __init__(self, state: State, file: Issuance | Quarterly, run: Run) -> None:
        self.state, self.file, self.run = state, file, run
        self.lines: dict[LineKey, _Line] = defaultdict(_Line)
        self.unissued: dict[tuple[str, Ineligibility, Origin], dict[str, Decimal]] = defaultdict(
            lambda: defaultdict(Decimal)
        )

    def count(self, month: PlantMonth) -> None:
        """3.1.4.6(a), 3.1.4.7(a), 3.1.8.7(a): a line's quantity is its recipient's share of the eligible energy."""
        generation = self._generation(month, self.file.issued_on)
        for share in generation.shares:
            if share.ineligibility:
                self.unissued[generation.facility, share.ineligibility, "generation"][share.party] += share.mwh
                continue
            line = self.lines[generation.facility, share.recipient, share.mechanism]
            line.quantity_mwh += share.mwh
            line.estimated |= generation.estimated
            line.generated_in = generation.period

    def restate(self, restatement: Restatement, month: PlantMonth, first_issued_on: date) -> None:
        """3.1.7.1, 3.1.10.1: an error is corrected in a later issuance.

        The old month is calculated again, and each share's difference is an adjustment now.
        """
        facility, period = month.facility, month.reading.period
        counted = self.run.ledger.find(Generation, first_issued_on, facility=facility.id, period=period)
        before = counted[-1] if counted else None
        old_shares = before.shares if before else ()
        if restatement.contracts_unchanged and before:
            self.run.problems.extend(unchanged_contracts_errors(restatement, month, before))
            month = _with_earlier_contracts(month, before)
        buyers = {row.buyer for row in month.contracts} | {share.buyer for share in old_shares}
        now = self._generation(
            month, first_issued_on, self._reason(restatement, facility, facility.owner, buyers), before
        )
        differences_mwh: dict[object, Decimal] = defaultdict(Decimal)
        for sign, its_shares in ((1, now.shares), (-1, old_shares)):
            for share in its_shares:
                differences_mwh[share.claim] += sign * share.mwh
        for share in {share.claim: share for share in (*now.shares, *old_shares)}.values():
            if drop_residue(mwh := differences_mwh[share.claim]):
                reason = self._reason(restatement, facility, share.recipient, buyers)
                correction = LineCorrection(mwh, reason, period, month.reading.at)
                self._correct((facility.id, share.recipient, share.mechanism), correction, share)

    def adjust(self, adjustment: Adjustment) -> None:
        """3.1.7.1, 3.1.10.1: an error whose size the Registrar has found is added to its line as it is."""
        recipient = self.run.roster.successor(adjustment.recipient, self.file.issued_on)
        key = (adjustment.facility, recipient, adjustment.mechanism)
        facility = self.run.roster.facility(adjustment.facility, self.file.period)
        if key not in self.lines and line_key(*key) not in self.state.carry_overs_mwh:
            self.run.problems.extend(adjustment_errors(adjustment, facility, self.file, self.run.roster))
        reason = self._reason(adjustment, facility, adjustment.recipient, ())
        self._correct(key, LineCorrection(adjustment.mwh, reason, None, adjustment.at))

    def finish(self, mint: Mint) -> list[IssuanceLine]:
        """Record the energy that earned nothing, the issuance itself, and its lines."""
        file, ledger = self.file, self.run.ledger
        for facility, reason, origin in sorted(self.unissued, key=lambda key: (key[0], key[1].order, key[2])):
            by_party = self.unissued[facility, reason, origin]
            if parts_mwh := {party: mwh for party, mwh in sorted(by_party.items()) if drop_residue(mwh)}:
                ledger.add(
                    Unissued(
                        on=file.issued_on, stream=file.stream, period=file.period, facility=facility,
                        parts_mwh=parts_mwh, reason=reason, origin=origin,
                    )
                )  # fmt: skip
        ledger.add(issued_row(file, file.restated, self._open_estimates()))
        return [ledger.add(self._issue_line(key, line, mint)) for key, line in sorted(self.lines.items())]

    def _issue_line(self, key: LineKey, line: _Line, mint: Mint) -> IssuanceLine:
        """3.1.4.6-7, 3.1.5.8-9, 3.1.8.7: the quantity, the adjustments and the last carry-over are added.

        Each whole MWh of the total is one REC, and the fraction is carried to the next issuance.
        """
        adjustment_mwh = sum((correction.mwh for correction in line.corrections), ZERO)
        carry_in_mwh = self.state.carry_overs_mwh.get(line_key(*key), ZERO)
        recs, carry_out_mwh = floor_with_carry(line.quantity_mwh + adjustment_mwh + carry_in_mwh)
        self.state.carry_overs_mwh[line_key(*key)] = carry_out_mwh

        (facility_id, recipient, mechanism), file = key, self.file
        facility = self.run.roster.facility(facility_id, line.generated_in or file.period)
        lot = Lot.of(facility, file.period, len(file.periods) > 1, mechanism, recipient, file.issued_on)
        pool_clause, contract_clause = ("3.1.4.6", "3.1.4.7") if file.stream == "wesm" else ("3.1.5.8", "3.1.5.9")
        return IssuanceLine(
            on=file.issued_on,
            stream=file.stream,
            period=file.period,
            facility=facility_id,
            recipient=recipient,
            mechanism=mechanism,
            quantity_mwh=line.quantity_mwh,
            adjustment_mwh=adjustment_mwh,
            corrections=tuple(line.corrections),
            carry_in_mwh=carry_in_mwh,
            recs=recs,
            carry_out_mwh=carry_out_mwh,
            block=mint.block(lot, recs),
            estimated=line.estimated,
            clause={"wesm_pool": pool_clause, "psa": contract_clause}.get(mechanism, "3.1.8.7"),
        )

    def _generation(
        self, month: PlantMonth, issued_on: date, restatement: str = "", before: Generation | None = None
    ) -> Generation:
        """Find a month's eligible energy and its shares, and record them."""
        facility, reading, quarterly = month.facility, month.reading, self.file.stream == "quarterly"
        month = counted_contracts(month, self.run)
        attribution = attribute(month)
        forfeiture = forfeiture_of(facility.id, reading.period, self.run) if quarterly else None
        estimates = {*self.state.estimates.get(facility.id, ())} - {reading.period}
        self.state.estimates[facility.id] = sorted(estimates | {reading.period} if reading.estimated else estimates)
        capacity_mw = (facility.eligible_mw or ZERO, facility.registered_mw or ZERO)
        return self.run.ledger.add(
            Generation(
                on=self.file.issued_on,
                stream=self.file.stream,
                issuance=self.file.period,
                period=reading.period,
                facility=facility.id,
                facility_at=facility.at,
                owner=facility.owner,
                metered_mwh=reading.mwh,
                renewable_mwh=reading.renewable_mwh,
                capacity_mw=capacity_mw if facility.partially_eligible else None,
                estimated=reading.estimated,
                method=attribution.method,
                eligible_mwh=attribution.eligible_mwh,
                shares=shares(month, attribution, forfeiture, issued_on, self.run),
                restatement=restatement,
                replaces_mwh=before.eligible_mwh if before else ZERO,
                clause="3.1.8.5" if facility.kind != "wesm" else "3.1.5.5-6" if quarterly else "3.1.4.2-5",
                at=reading.at,
            )
        )

    def _correct(self, key: LineKey, correction: LineCorrection, share: Share | None = None) -> None:
        """Add a correction to its line, or list it as unissued if its share or its recipient earns nothing."""
        facility, earned_by, mechanism = key
        recipient = self.run.roster.successor(earned_by, self.file.issued_on)
        origin: Origin = "restatement" if correction.restates else "adjustment"
        if share and share.ineligibility:
            self.unissued[facility, share.ineligibility, origin][share.party] += correction.mwh
        elif ineligibility := member_ineligibility(self.run.roster, recipient, self.file.issued_on):
            self.unissued[facility, ineligibility, origin][recipient] += correction.mwh
        else:
            self.lines[facility, recipient, mechanism].corrections.append(correction)

    def _reason(self, row: Restatement | Adjustment, facility: Facility, reader: str, buyers: Iterable[str]) -> str:
        known = {reader, facility.id, facility.owner, facility.host or ""}
        return reason_for(row.reason, known.union(buyers) if reader == facility.owner else known, self.run.roster)

    def _open_estimates(self) -> list[tuple[str, Period]]:
        """3.1.7.2-3: an estimated reading waits for its correction, and stands once the time for that has passed."""
        estimates = [
            (facility_id, period)
            for facility_id, periods in sorted(self.state.estimates.items())
            for period in periods
            if self.file.issued_on <= correction_deadline(self.run.roster.facility(facility_id, period), period)[0]
        ]
        self.state.estimates.clear()
        for facility_id, period in estimates:
            self.state.estimates.setdefault(facility_id, []).append(period)
        return estimates


def _with_earlier_contracts(month: PlantMonth, before: Generation) -> PlantMonth:
    """Add the contracts that were counted before, of each buyer that the restatement does not name."""
    contracts = {
        share.buyer: Quantity(
            facility=before.facility, period=before.period, buyer=share.buyer, mwh=share.contract_mwh,
            hourly_mwh=None, at=share.at,
        )
        for share in before.shares
        if share.contract_mwh is not None
    }  # fmt: skip
    contracts |= {row.buyer: row for row in month.contracts}
    return month._replace(contracts=[contracts[buyer] for buyer in sorted(contracts)])
