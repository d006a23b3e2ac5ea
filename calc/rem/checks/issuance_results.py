"""Warnings about any issuance's date, its corrections, and energy that newly earns nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from calc.amounts import ZERO, rounded
from calc.facilities import FIT_POOL
from calc.ledger import Run
from calc.plausibility import median
from calc.problems import Problem, Source, notice, warning
from calc.rem.checks.usual import MONTHS_COMPARED, about, energy, recs, slip
from calc.rem.inputs.fit_allocation import FitAdjustment, FitAllocation
from calc.rem.inputs.issuance import Adjustment, Issuance, Quarterly, Restated, Restatement
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.reasons import WITHHELD, IneligibilityCode, named_in
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import Applied, Generation, IssuanceLine, Issued, Unissued
from calc.rem.timetable import HOSTED, TIMINGS, issuance_deadline
from calc.wording import listed

File = Issuance | Quarterly | FitAllocation

_CATEGORIES = "check the party, and its `categories` in members.yaml"
_REMEDIES: dict[IneligibilityCode, str] = {
    "not_applied": "if it did apply, add it to `applications`",
    "applied_late": "check `applied_on`",
    "not_certified": "if they were, add `certified: yes` to its application",
    "under_fit": "give its generation in fit_allocation.yaml instead",
    "recipient_deregistered": "if another member took it over, record that under `successions` in members.yaml",
    "recipient_pending": "check its `registered_on` in members.yaml",
    "owner_not_registered": "check the owner's dates; if another member took it over, record that under `successions`",
    "plant_not_registered": "check its `status` in facilities.yaml",
}


def check(file: File, limits: IssuanceThresholds, run: Run) -> Iterator[Problem]:
    """Question what the three kinds of issuance have in common."""
    yield from _dates(file, limits, run)
    yield from _newly_unissued(file, run)
    for row in file.adjustments:
        yield from _adjustment(row, file, limits, run)
    if not isinstance(file, FitAllocation):
        for restatement in file.restated:
            yield from _restatement(restatement, file, run)
    yield from _reasons_withheld(file, run)


def _since(file: File) -> date:
    return file.period.plus(-MONTHS_COMPARED).last_day


def _dates(file: File, limits: IssuanceThresholds, run: Run) -> Iterator[Problem]:
    timing, due_on = TIMINGS[file.stream], issuance_deadline(file.stream, file.period)
    earlier = [row for row in run.ledger.find(Issued, _since(file), stream=file.stream) if row.period < file.period]
    earlier = [row for row in earlier if row.period.month % timing.periods_apart == 0]
    figures = (file.stream, file.period, file.issued_on)
    if (days_late := (file.issued_on - due_on).days) > limits.days_late:
        cause = (
            f"the {timing.title} for {file.period} are dated {file.issued_on}, {days_late:,} days after they were due"
        )
        remedy = "is the year or the month wrong? The date also sets when the RECs expire"
        yield warning(file.at, cause, remedy, code="issue-date-unlikely", figures=figures)
    elif earlier and earlier[-1].on == file.issued_on <= issuance_deadline(file.stream, earlier[-1].period):
        cause = (
            f"the {timing.title} for {file.period} are dated {file.issued_on}, as those for {earlier[-1].period} were"
        )
        yield warning(
            file.at, cause, "was the date copied and not updated?", code="issue-date-unlikely", figures=figures
        )
    is_a_quarter = file.stream == "quarterly" and file.periods  # a skipped month is an error
    if earlier and is_a_quarter and (skipped := earlier[-1].period.plus(timing.periods_apart)) < file.period:
        cause = f"no {timing.title} were issued for {skipped}, between {earlier[-1].period} and {file.period}"
        remedy = f"unless no one applied, add {skipped}/{timing.file}, issued by {file.issued_on}"
        yield warning(file.at, cause, remedy, code="quarter-skipped", figures=(skipped,))
    for row in file.restated:
        if row.received_on < row.period.plus(-2 if file.stream == "quarterly" else 0).last_day:
            cause = f"this correction of {row.period} was received on {row.received_on}, before that period ended"
            figures = (file.stream, row.period, row.received_on)
            remedy = "correct `received_on` or `period`"
            yield warning(row.at, cause, remedy, code="dated-before-period-end", figures=figures, impossible=True)


def _newly_unissued(file: File, run: Run) -> Iterator[Problem]:
    """Warn once for each plant. Energy that has lately earned nothing for the same lasting reason is not questioned."""
    rows = [row for row in run.ledger.find(Unissued, _since(file), stream=file.stream) if row.period < file.period]
    known = {(row.facility, party, row.reason.code) for row in rows for party in row.parts_mwh}
    by_plant: dict[str, list[tuple[Unissued, str, Decimal]]] = defaultdict(list)
    for row in run.ledger.find(Unissued, file.issued_on, stream=file.stream, period=file.period):
        forfeited = row.reason.code in ("not_applied", "applied_late", "not_certified")
        for party, mwh in row.parts_mwh.items():
            if row.origin != "generation" and mwh < 0 and row.reason.code == "recipient_deregistered":
                cause = f"{party} is not registered now, so a correction of {energy(mwh)} takes back none of its RECs"
                remedy = "if it still holds them, add a row to `audit_deductions`"
                figures = (row.facility, row.period, party, mwh)
                yield warning(file.at, cause, remedy, code="correction-not-collected", figures=figures, stake=recs(mwh))
            elif row.origin != "restatement" and (forfeited or (row.facility, party, row.reason.code) not in known):
                by_plant[row.facility].append((row, party, mwh))
    for name, parts in by_plant.items():
        months = run.ledger.find(Generation, _since(file), facility=name)
        # A plant's first contracts with parties that are declared to be outside the market are not news.
        if not any(month.issuance < file.period for month in months):
            parts = [part for part in parts if part[1] not in run.roster.non_members]  # noqa: PLW2901
        if parts:
            yield _unissued(name, parts, file, months, run)


def _unissued(
    name: str, parts: Sequence[tuple[Unissued, str, Decimal]], file: File, months: Sequence[Generation], run: Run
) -> Problem:
    reason, total_mwh = max(parts, key=lambda part: abs(part[2]))[0].reason, sum((mwh for _, _, mwh in parts), ZERO)
    parties = list(dict.fromkeys(party for _, party, _ in parts))
    places = [
        each.at
        for month in months
        if month.issuance == file.period
        for each in month.shares
        if each.ineligibility == reason
    ]
    remedy = _REMEDIES.get(reason.code, _CATEGORIES)
    if reason.code in ("applied_late", "not_certified"):
        places = [row.at for row in run.ledger.find(Applied, file.issued_on, facility=name, quarter=file.period)]
    if reason.due_on and run.working_days.depends_on_estimate(file.period.last_day, reason.due_on):
        remedy += ", and the holidays: that deadline depends on one whose date is an estimate"
    source = "the FiT pool" if name == FIT_POOL else name
    cause = f"{energy(total_mwh)} of {source} for {file.period} earns no RECs for {listed(parties)}: {reason.as_clause}"
    figures = (name, file.period, *parties, reason.code, rounded(total_mwh, 3))
    return warning(
        next(iter(places), file.at), cause, remedy, code="newly-unissued", figures=figures, stake=recs(total_mwh)
    )


def _adjustment(row: Adjustment | FitAdjustment, file: File, limits: IssuanceThresholds, run: Run) -> Iterator[Problem]:
    lines: Sequence[IssuanceLine | FitLine]
    if isinstance(row, Adjustment):
        recipient = run.roster.successor(row.recipient, file.issued_on)
        name = f"{recipient}'s {row.mechanism} RECs from {row.facility}"
        lines = run.ledger.find(
            IssuanceLine, _since(file), facility=row.facility, recipient=recipient, mechanism=row.mechanism
        )
    else:
        recipient = run.roster.successor(row.participant, file.issued_on)
        name, lines = f"{recipient}'s FiT share", run.ledger.find(FitLine, _since(file), participant=recipient)
    lines = [line for line in lines if line.period <= file.period]
    if not lines:  # it is reported as unissued
        return
    quantities_mwh = [line.quantity_mwh if isinstance(line, IssuanceLine) else line.share.share_mwh for line in lines]
    usual_mwh = median(mwh for mwh in quantities_mwh if mwh > 0)
    alike = [part.at for line in lines for part in line.corrections if rounded(part.mwh, 3) == rounded(row.mwh, 3)]
    if row.at in alike:
        alike = alike[: alike.index(row.at)]
    cause, figures, stake = f"this adjusts {name} by {energy(row.mwh)}", (name, file.period, row.mwh), recs(row.mwh)
    if alike and row.mwh:
        cause += f", as the correction at {alike[0]} already did"
        yield warning(row.at, cause, "is it counted twice?", code="adjustment-repeated", figures=figures, stake=stake)
    elif not usual_mwh:
        cause += f", but it has had none in the last {MONTHS_COMPARED} months"
        yield warning(
            row.at, cause, "does it name the right line?", code="adjustment-unusual", figures=figures, stake=stake
        )
    elif abs(row.mwh) > max(usual_mwh * limits.adjustment_share, limits.least_difference_mwh):
        cause += f", but a whole issuance gives it {about(usual_mwh)}"
        remedy = slip(abs(row.mwh), usual_mwh * limits.adjustment_share / 5)
        yield warning(row.at, cause, remedy, code="adjustment-unusual", figures=figures, stake=stake)


def _restatement(row: Restatement, file: Issuance | Quarterly, run: Run) -> Iterator[Problem]:
    changed = False
    for reading in row.metered:
        counted = run.ledger.find(Generation, reading.period.last_day, facility=reading.facility, period=reading.period)
        pairs = [pair for pair in pairwise(counted) if pair[1].at == reading.at and pair[1].issuance == file.period]
        changed |= not pairs
        for before, now in pairs:
            changed |= _quantities(before) != _quantities(now) or before.estimated
            name, buyers = f"{now.facility}'s {now.period}", {share.buyer for share in now.shares}
            plant = run.roster.facility(now.facility, now.period)
            dropped = [share for share in before.shares if share.contract_mwh and share.buyer not in buyers]
            if dropped and not (plant.kind in HOSTED and plant.host):
                yield warning(
                    reading.at,
                    f"{name} is restated without its contracts with "
                    + listed([f"{share.buyer} ({energy(share.contract_mwh or ZERO)})" for share in dropped]),
                    "add `contracts_unchanged: yes` to keep them, or give each again, with 0 if it was wrong",
                    code="restatement-drops-rows",
                    figures=(name, row.received_on, *(share.buyer for share in dropped)),
                    stake=recs(sum((share.mwh for share in dropped), ZERO)),
                )
            if _terms(before, now) != _terms(now, before):
                cause = f"{now.facility} or a recipient was registered differently when {now.period} was issued"
                remedy = "the restatement uses today's values; if they changed later, date that under `changes`"
                figures = (name, row.received_on, now.owner, now.eligible_mwh)
                yield warning(reading.at, cause, remedy, code="restated-under-other-terms", figures=figures)
    if not changed:
        yield restates_nothing(row, [reading.facility for reading in row.metered])


def restates_nothing(row: Restated, names: Sequence[str]) -> Problem:
    """Make the warning for a restatement whose figures are those already counted."""
    cause = f"this restates {row.period} with the figures that were already counted"
    figures = (row.period, row.received_on, *names)
    return warning(
        row.at, cause, "was it copied from an earlier file?", code="restatement-changes-nothing", figures=figures
    )


def _quantities(month: Generation) -> tuple[object, ...]:
    return (
        month.metered_mwh,
        month.renewable_mwh,
        [(share.claim, share.contract_mwh, share.mwh) for share in month.shares],
    )


def _terms(month: Generation, other: Generation) -> tuple[object, ...]:
    """Give what the register decided, and not the data: for the plant, and for each buyer that both countings have."""
    common = {share.buyer for share in other.shares}
    return month.owner, month.capacity_mw, {share.buyer: share.claim for share in month.shares if share.buyer in common}


def _reasons_withheld(file: File, run: Run) -> Iterator[Problem]:
    if not (file.adjustments or file.restated):
        return
    lines: list[IssuanceLine | FitLine] = [*run.ledger.open(IssuanceLine), *run.ledger.open(FitLine)]
    withheld: set[Source] = {part.at for line in lines for part in line.corrections if part.reason == WITHHELD}
    withheld |= {month.at for month in run.ledger.open(Generation) if month.restatement == WITHHELD}
    for row in (*file.adjustments, *file.restated):
        places = {row.at, *(reading.at for reading in row.metered)} if isinstance(row, Restatement) else {row.at}
        if places & withheld and (names := sorted(named_in(row.reason, run.roster))):
            cause = f"this `reason` names {listed(names)}, so it is left off other members' notices"
            yield notice(
                row.at,
                cause,
                "word it without names or figures, and everyone affected will see it",
                code="reason-withheld",
            )
