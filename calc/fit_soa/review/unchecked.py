"""Says which checks a statement gave too little for, and how many pesos then rest on the developer's word."""

from decimal import Decimal

from calc.amounts import centavos
from calc.facilities import Facility
from calc.fit_soa.form import captions
from calc.fit_soa.review.claims import Recomputation, figures_of
from calc.fit_soa.review.findings import Check, Review, Subject
from calc.fit_soa.review.submission import Submission
from calc.wording import listed

_NOT_IN_THE_WESM = "a plant outside the WESM has no settlement data"


def note_unchecked(
    review: Review,
    submission: Submission,
    subject: Subject,
    stated: Recomputation,
    plant: Facility | None,
    approved_rate: Decimal | None,
) -> None:
    """Fill in `not_checked`, `remarks` and `unsupported`, for all but Part A and the adjustments."""
    _note_files(review, submission)
    if not figures_of(submission.packed or submission.statement.claimed):
        review.leave(Check.FIGURES, "the statement claims none")
    elif unknown := [name for name in subject.claimed if name not in subject.recomputed]:
        names = captions(subject.working)
        review.leave(Check.FIGURES, f"no source gives {listed([names[name].label for name in unknown], most=11)}")
    elif "total_due" not in subject.claimed:
        review.leave(Check.FIGURES, "the total amount due is not given")
    if not approved_rate:
        review.leave(Check.RATE, f"your own workspace has none for {subject.facility} in {subject.period}")
    elif not subject.claimed.keys() & {"fit_rate", "fit_revenue", "part_b", "total_due"}:
        review.leave(Check.RATE, "the statement gives no rate, so that of your own workspace is used")
    if not plant or not plant.registered_mw:
        review.remarks[Check.CAPACITY] = "your list of plants gives no capacity for it"
    supported = _note_generation(review, submission, subject)
    if not approved_rate or not supported:
        why = "its rate is not in your list" if supported else "no meter rows or settlement data bear out its energy"
        review.take_on_word("1", f"The FIT Revenue: {why}", subject.figures.get("fit_revenue"), "The FIT Revenue")
    _note_market(review, submission, subject, stated)


def _note_files(review: Review, submission: Submission) -> None:
    if not submission.packed:
        for check in (Check.FILES, Check.SIGNATURE, Check.PRINTED):
            review.remarks.setdefault(check, "")  # only a packet has these
    if not submission.typed:
        review.remarks[Check.CONFIRMED] = ""
    elif not submission.typed.confirmed:
        review.leave(
            Check.CONFIRMED, f"check {submission.statement.at} against the papers, and choose yes under Confirmed"
        )


def _note_generation(review: Review, submission: Submission, subject: Subject) -> bool:
    """Tell whether interval data, or the reviewer's own reading of the papers, bears out line e."""
    statement, generation, typed = submission.statement, subject.working.generation, submission.typed
    if generation.difference_kwh is None or submission.lacks("bill") or submission.lacks("generation"):
        review.leave(Check.METER, "both the meter's total and the energy on the bill or host's report are needed")
    elif generation.beyond_rounding and not any(finding.check is Check.METER for finding in review.findings):
        review.remarks[Check.METER] = f"they differ by {abs(generation.difference_kwh):,f} kWh; read the explanation"
        if generation.basis == "meter" and generation.difference_kwh > 0:
            more_php = centavos(generation.difference_kwh * subject.working.figures.fit_rate)
            review.take_on_word("1", "The meter's energy above the bill's, by the explanation", more_php)
    seen = bool(typed and typed.confirmed and "meter_record" in typed.on_paper)
    if seen and not statement.meter_reading:
        review.remarks[Check.METER_INTERVALS] = "you typed the meter's total"
    elif not statement.meter_reading:
        review.leave(Check.METER_INTERVALS, "the statement gives no meter rows")
    return seen or bool(statement.meter_reading or statement.settlement)


def _note_market(review: Review, submission: Submission, subject: Subject, stated: Recomputation) -> None:
    statement, figures, item = submission.statement, stated.figures(), subject.working.payment_item
    to_developer = statement.acrr_paid_to == "developer"
    if statement.host_du_report:
        review.remarks[Check.SETTLEMENT_INTERVALS], review.remarks[Check.SETTLEMENT_ENERGY] = _NOT_IN_THE_WESM, ""
        return
    if not statement.settlement:
        review.leave(Check.SETTLEMENT_INTERVALS, "no settlement data, so Sales and Purchases are taken as claimed")
        review.remarks[Check.SETTLEMENT_ENERGY] = ""
        name, text = ("acrr", "The ACRR deducted") if to_developer else ("part_c", "The Purchases and tax deducted")
        review.take_on_word(item, f"{text}, with no settlement data", subject.figures.get(name))
        return
    if "acrr" in stated.taken and figures.acrr != figures.sales:
        review.leave(Check.PART_C, "the ACRR is not the Sales alone; give the trading adjustments in the log")
        if to_developer:
            review.take_on_word(item, "The ACRR's difference from Sales", figures.acrr - figures.sales)
    bill = statement.wesm_bill
    if not to_developer and (figures.purchases or "part_c" in stated.taken) and (not bill or bill.input_vat is None):
        review.leave(Check.PART_C, "the bill's input tax, which item 6 deducts, is not given")
    if statement.deducts_market_fee and submission.lacks("market_fee"):
        review.leave(Check.PART_C, "the bill's market fee is not given, so line i is taken as claimed")
