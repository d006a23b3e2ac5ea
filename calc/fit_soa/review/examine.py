"""Puts one statement through every check, and notes what could not be checked."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from calc.amounts import ZERO, exactly
from calc.facilities import Facility
from calc.fit_soa.attachments import TITLES, missing
from calc.fit_soa.inputs import Statement
from calc.fit_soa.intervals import Export
from calc.fit_soa.rates import rate_in_force
from calc.fit_soa.review import claims, sources
from calc.fit_soa.review import plant as against_list
from calc.fit_soa.review.causes import grouped
from calc.fit_soa.review.claims import Recomputation
from calc.fit_soa.review.findings import Check, Finding, Review, Subject
from calc.fit_soa.review.mistakes import as_claimed
from calc.fit_soa.review.part_a import check_part_a
from calc.fit_soa.review.part_c import check_adjustments, question_acrr
from calc.fit_soa.review.submission import Books, Submission, plant_in
from calc.fit_soa.review.unchecked import note_unchecked
from calc.fit_soa.statement import Given, due_on, work_out
from calc.fit_soa.thresholds import FitThresholds
from calc.roster import Roster

_USUAL = FitThresholds()
_ANOTHER_VALUE = Decimal(1_000_003)
_MARKET_FIGURES = ("sales", "purchases", "acrr", "fit_differential", "part_c", "total_due")


def rate_in(roster: Roster, statement: Statement) -> Decimal | None:
    """Give the plant's FIT rate for the statement's period, as it stood on the statement's date."""
    plant = plant_in(roster, statement)
    rate = rate_in_force(roster.fit_rates(plant.id), statement.period, statement.issued_on) if plant else None
    return rate.rate if rate else None


def examine(
    review: Review,
    submission: Submission,
    own: Roster,
    received: date | None,
    books: Books | None = None,
    thresholds: FitThresholds = _USUAL,
) -> None:
    """Fill in `review`. `own` is the reviewer's list of plants, whose rate and regime the recomputation uses."""
    statement, theirs = submission.statement, submission.theirs or Given(ZERO)
    plant, approved_rate = plant_in(own, statement), rate_in(own, statement)
    billed_rate = statement.fit_rate or theirs.fit_rate
    claimed = {"fit_rate": billed_rate} if billed_rate else {}
    claimed |= claims.figures_of(submission.packed or statement.claimed)
    given = theirs._replace(fit_rate=approved_rate or billed_rate or claimed.get("fit_rate", ZERO))
    review.received = received
    with exactly():
        stated, varied = (_recomputation(submission, given, claimed, value) for value in (ZERO, _ANOTHER_VALUE))
        subject = _subject(submission, plant, own, stated, claimed, _known(stated, varied))
        against_list.check_plant(review, subject, submission.sender, plant, own)
        against_list.check_regime(review, submission, subject, stated, plant)
        review.findings += _claims(submission, stated, subject)
        _check_sources(review, submission, subject, stated, plant, own, thresholds.energy_tolerance)
        note_unchecked(review, submission, subject, stated, plant, approved_rate)
        part_a_php = check_part_a(review, submission, subject, plant, books, thresholds.highest_interest)
        excess_php = check_adjustments(review, subject, plant, own, books)
        question_acrr(review, submission, subject, thresholds)
        paid_to = (plant and plant.acrr_paid_to) or statement.acrr_paid_to
        right = _known(*(_corrected(each, paid_to, part_a_php, excess_php) for each in (stated, varied)))
    if against_list.in_other_market(submission, plant):
        right = {name: value for name, value in right.items() if name not in _MARKET_FIGURES}
    review.subject = subject = replace(subject, recomputed=right, differences=claims.differences(claimed, right))
    _check_attachments(review, submission, subject)
    against_list.check_dates(review, subject, books)
    against_list.check_earlier(review, subject, books)
    meter_fits = sources.passed_by_meter(statement, subject.working, plant, thresholds.energy_tolerance)
    review.findings = grouped(review.findings, set(meter_fits))


def _recomputation(
    submission: Submission, given: Given, claimed: Mapping[str, Decimal], unknown: Decimal
) -> Recomputation:
    """A figure that no source gives is taken as claimed, so that the rest can still be checked."""
    statement, taken = submission.statement, {}
    given = given._replace(fit_rate=given.fit_rate or unknown)
    if not statement.settlement and not statement.host_du_report:
        adjustments_php = sum(row.amount for row in statement.trading_adjustments)
        taken["sales"] = claimed.get("sales", claimed["acrr"] - adjustments_php if "acrr" in claimed else unknown)
        taken["purchases"] = claimed.get("purchases", unknown)
    if submission.part_a_alone:
        taken["part_a"] = claimed.get("part_a", ZERO)
    if not submission.typed:
        return Recomputation(statement, given, taken)
    if submission.lacks("generation"):
        taken["generation_kwh"] = claimed.get("generation_kwh", unknown)
    if submission.lacks("trading_adjustments") and "acrr" in claimed:
        taken["acrr"] = claimed["acrr"]
    if statement.acrr_paid_to == "transco" and "part_c" in claimed and not statement.host_du_report:
        no_purchases = not statement.settlement and "purchases" not in claimed
        deducts_enough = claimed["part_c"] <= Recomputation(statement, given, taken).figures().part_c
        if no_purchases or (submission.lacks("input_vat") and deducts_enough):
            taken["part_c"] = claimed["part_c"]
    return Recomputation(statement, given, taken)


def _known(one: Recomputation, other: Recomputation) -> dict[str, Decimal]:
    """A figure that moves with a value that nothing gives is not known."""
    others = other.figures()
    return {name: value for name, value in one.figures()._asdict().items() if value == getattr(others, name)}


def _corrected(stated: Recomputation, paid_to: str, part_a_php: Decimal, excess_php: Decimal) -> Recomputation:
    """Give the statement under the reviewer's own regime, Part A and rate instalments."""
    right = against_list.under_regime(stated, paid_to)
    return replace(right, taken={**right.taken, "part_a": part_a_php, "part_c": right.figures().part_c - excess_php})


def _subject(
    submission: Submission,
    plant: Facility | None,
    own: Roster,
    stated: Recomputation,
    claimed: dict[str, Decimal],
    known: dict[str, Decimal],
) -> Subject:
    statement, sender = submission.statement, submission.sender
    owner = own.member(plant.owner, statement.issued_on) if plant else None
    is_owner = owner and (not sender.company or against_list.is_company(sender, owner.name))
    return Subject(
        facility=plant.id if plant else statement.facility,
        plant_name=plant.name if plant else sender.plant_name or statement.facility,
        company=owner.name if owner and is_owner else sender.company or "",
        address=owner.address if owner and is_owner else None,
        technology=plant.technology if plant and plant.fit else None,
        period=statement.period,
        issued_on=statement.issued_on,
        due_on=due_on(statement.period),
        number=statement.number,
        revision=submission.revision,
        replaces=statement.replaces,
        working=work_out(statement, as_claimed(stated.given, stated.taken)),
        claimed=claimed,
        recomputed=known,
        differences=claims.differences(claimed, known),
    )


def _claims(submission: Submission, stated: Recomputation, subject: Subject) -> Iterator[Finding]:
    statement = submission.statement
    first = submission.packed or statement.claimed or statement
    wrong = {name: subject.claimed[name] for name, difference in subject.differences.items() if difference}
    yield from claims.compare(stated, wrong, first.at)
    if submission.packed and statement.claimed:
        typed = claims.figures_of(statement.claimed)
        differing = [name for name, difference in claims.differences(typed, subject.recomputed).items() if difference]
        wrong = {name: typed[name] for name in differing if typed[name] != subject.claimed.get(name)}
        yield from claims.compare(stated, wrong, statement.claimed.at)
    for claimed in filter(None, (submission.packed, statement.claimed)):
        for key, word in (("facility", "plant"), ("period", "billing period")):
            said, read = getattr(claimed, key), getattr(statement, key)
            if said and said.casefold() != read.casefold():
                yield Finding(
                    code="sources-of-another",
                    check=Check.FIGURES,
                    item="1",
                    text=f"The figures are claimed for another {word} than the sources are",
                    claimed=said,
                    recomputed=read,
                    at=claimed.at,
                )


def _check_sources(
    review: Review,
    submission: Submission,
    subject: Subject,
    stated: Recomputation,
    plant: Facility | None,
    own: Roster,
    tolerance: Decimal,
) -> None:
    """Rows that are left out change nothing unless the claim counts them. Nor does a meter that is not billed."""
    statement, working = submission.statement, work_out(stated.statement, stated.given)
    effects = sources.Effects(missing_php=None, strays_php=None if subject.differences.get("total_due") else ZERO)
    others = [each for each in own.facilities.values() if plant and each.id != plant.id]

    def check(export: Export, kind: Check, item: str, effects: sources.Effects) -> None:
        review.findings += sources.intervals(export, kind, item, effects, plant)
        review.findings += sources.of_another_plant(export, kind, item, others)
        if submission.packed:
            review.findings += sources.uncounted(export, kind, item)

    review.findings += sources.meter_against_bill(stated, working)
    review.findings += sources.beyond_capacity(stated, plant, tolerance)
    review.findings += sources.settlement_against_bill(stated, working, tolerance)
    if statement.meter_reading and statement.meter_reading.export:
        of_meter = effects if working.generation.basis == "meter" else sources.Effects(ZERO, ZERO)
        check(statement.meter_reading.export, Check.METER_INTERVALS, "1", of_meter)
    if statement.settlement and statement.settlement.export:
        check(statement.settlement.export, Check.SETTLEMENT_INTERVALS, "4", effects)


def _check_attachments(review: Review, submission: Submission, subject: Subject) -> None:
    """A loose statement's attachments are missing only once the reviewer has confirmed its row."""
    statement, typed = submission.statement, submission.typed
    on_paper = typed.on_paper if typed else frozenset()
    if typed and not (typed.confirmed and typed.has_file):
        if absent := [TITLES[each.kind] for each in missing(statement, subject.working) if each.kind not in on_paper]:
            review.leave(Check.ATTACHMENTS, f"the log names no file for: {', '.join(absent)}")
    elif typed or submission.packed or statement.attachments:
        review.findings += sources.attachments(statement, subject.working, on_paper)
    else:
        review.leave(Check.ATTACHMENTS, "the statement file lists none; look for them with the paper")
