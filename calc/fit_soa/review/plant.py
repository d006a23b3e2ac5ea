"""A statement against the reviewer's list of plants, and against the register of earlier batches."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from difflib import SequenceMatcher
from functools import partial

from calc.amounts import ZERO
from calc.facilities import Facility
from calc.fit_soa.checks.context import php
from calc.fit_soa.form import captions
from calc.fit_soa.review.claims import Recomputation
from calc.fit_soa.review.findings import Check, Consequence, Finding, Review, Subject
from calc.fit_soa.review.rows import FitBillApproved
from calc.fit_soa.review.submission import Books, Sender, Submission
from calc.roster import Roster
from calc.wording import counted, listed

_LEGAL_FORMS = re.compile(r"\b(?:the|inc|incorporated|corp|corporation|co|company|ltd|limited|opc|and)\b")
_LONG_WORD = 6  # letters
_PAID_TO = {"developer": "paid to the developer", "transco": "paid to TransCo"}
_MARKET = {True: "in the WESM", False: "outside the WESM"}


def check_plant(review: Review, subject: Subject, sender: Sender, plant: Facility | None, own: Roster) -> None:
    """Item 2 pays the FIT only for an eligible plant, and item 9 pays it to that plant's developer."""
    finding = partial(Finding, check=Check.PLANT, item="2", effect_php=subject.total_php)
    if not own.facilities:
        review.leave(Check.PLANT, "you have no list of plants; give --workspace")
    elif not plant:
        text = f"{subject.plant_name} is not in the register of plants"
        if namesake := next((each for each in own.facilities.values() if each.name == subject.plant_name), None):
            text += f" as {subject.facility}: the plant of that name is registered as {namesake.id}"
        review.findings.append(finding(code="plant-unknown", text=text, claimed="a FIT plant", recomputed="not listed"))
    elif not plant.fit:
        text = f"{plant.name} is not under the FIT in the {subject.period.label} billing period"
        review.findings.append(
            finding(code="plant-not-fit", text=text, claimed="a FIT plant", recomputed="not under it")
        )
    elif not sender.company:
        review.remarks[Check.PLANT] = "the statement names no company, so it is taken as the registered owner's"
    elif not any(
        is_company(sender, own.name(plant.owner, day)) for day in (subject.period.first_day, subject.issued_on)
    ):
        owner = own.name(plant.owner, subject.issued_on)
        text = f"The statement comes from {sender.company}, which is not the registered owner of {plant.name}"
        review.findings.append(
            finding(code="owner-differs", item="9", text=text, claimed=sender.company, recomputed=owner)
        )


def is_company(sender: Sender, name: str) -> bool:
    """Names decide, since each workspace chooses its own ids.

    "Corp." makes no difference, nor does a slip of one letter in a long word. Sister companies often differ by a word.
    """
    one, other = (re.findall(r"\w+", _LEGAL_FORMS.sub("", each.casefold())) for each in (sender.company or "", name))
    return "".join(one) == "".join(other) or (len(one) == len(other) and all(map(_is_same_word, one, other)))


def _is_same_word(one: str, other: str) -> bool:
    longest = max(len(one), len(other))
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return one == other or (longest >= _LONG_WORD and shared == longest - 1 and (one + other).isalpha())


def in_other_market(submission: Submission, plant: Facility | None) -> bool:
    """Tell whether the statement is worked for a plant in the WESM and the plant is outside it, or the reverse."""
    if not plant:
        return False
    statement = submission.statement
    return bool(statement.host_du_report if plant.kind == "wesm" else statement.wesm_bill or statement.settlement)


def check_regime(
    review: Review, submission: Submission, subject: Subject, stated: Recomputation, plant: Facility | None
) -> None:
    """Items 5 to 7: who receives the ACRR decides Part C, and where the plant trades decides the ACRR."""
    statement = submission.statement
    other = "developer" if statement.acrr_paid_to == "transco" else "transco"
    figures, otherwise = stated.figures(), under_regime(stated, other).figures()
    effect_php = figures.total_due - otherwise.total_due
    if plant and in_other_market(submission, plant):
        claimed, registered = _MARKET[plant.kind != "wesm"], _MARKET[plant.kind == "wesm"]
        source = "the WESM Settlement Data" if plant.kind == "wesm" else "the host utility's report"
        text = f"The statement is for a plant {claimed}, but {plant.name} is {registered}: its ACRR comes from {source}"
        review.findings.append(
            Finding(
                code="market-differs", check=Check.REGIME, item="7", text=text, claimed=claimed, recomputed=registered
            )
        )
    elif submission.lacks("regime"):
        review.leave(Check.REGIME, "the log does not say who received the ACRR")
    elif not plant or not plant.acrr_paid_to:
        review.leave(Check.REGIME, "your list of plants does not say who receives this plant's ACRR (`acrr_paid_to`)")
        if statement.acrr_paid_to == "transco":
            review.take_on_word(
                "6", "The ACRR is not deducted, since it is said to go to TransCo", max(effect_php, ZERO)
            )
    elif plant.acrr_paid_to == other:
        names = captions(subject.working)
        review.findings.append(
            Finding(
                code="regime-differs",
                check=Check.REGIME,
                item="5" if other == "developer" else "6",
                text=f"The ACRR is treated as {_PAID_TO[statement.acrr_paid_to]}, but it is {_PAID_TO[other]}",
                claimed=_PAID_TO[statement.acrr_paid_to],
                recomputed=_PAID_TO[other],
                effect_php=effect_php,
                consequences=tuple(
                    Consequence(names[name].text, getattr(figures, name), getattr(otherwise, name), "PHP", name)
                    for name in ("part_c", "total_due")
                ),
                at=statement.at,
            )
        )


def under_regime(stated: Recomputation, paid_to: str) -> Recomputation:
    """Give the same statement with the ACRR paid to the other party."""
    if paid_to == stated.statement.acrr_paid_to:
        return stated
    statement = replace(stated.statement, acrr_paid_to="developer" if paid_to == "developer" else "transco")
    return Recomputation(
        statement, stated.given, {name: stated.taken[name] for name in stated.taken.keys() - {"part_c"}}
    )


def check_earlier(review: Review, subject: Subject, books: Books | None) -> None:
    """Item 9: a period is billed once. The very statement that was approved may be reviewed again."""
    if not books or not books.has_register:
        review.remarks[Check.EARLIER] = "you keep no register of statements, so earlier batches were not searched"
    if not books:
        return
    approved = [row for row in books.statements(subject.period, subject.facility) if row.approved_on]
    if approved and (approved[-1].statement, approved[-1].received_on) == (review.mark, review.received):
        review.approved_on = approved[-1].approved_on
        return
    account, day = books.account, review.received or subject.issued_on
    said = [f"approved on {row.approved_on}" for row in approved[-1:]]
    bills_php = [
        row.bill_php for row in books.run.ledger.find(FitBillApproved, facility=subject.facility, period=subject.period)
    ]
    paid_php = ZERO
    if account:
        key = (subject.facility, subject.period)
        opening = [row.amount for row in account.opening if (row.facility, row.period) == key]
        if opening and not approved:
            said.append("entered in the FIT account")
        payments = [
            row for row in account.payments if (row.facility, row.period) == key and (approved or row.date < day)
        ]
        bills_php = opening + bills_php
        if (paid_php := sum((row.amount for row in payments), ZERO)) > 0:
            said.append(f"paid {php(paid_php)} by {max(row.date for row in payments)}")
    if said:
        review.remarks.pop(Check.EARLIER, None)
        review.findings.append(_billed_before(subject, listed(said), bills_php[-1] if bills_php else paid_php))


def _billed_before(subject: Subject, said: str, earlier_php: Decimal) -> Finding:
    advice = ". Any correction is billed as the difference alone" if subject.replaces else ""
    return Finding(
        code="billed-before",
        check=Check.EARLIER,
        item="9",
        text=f"The {subject.period.label} billing period was billed before: it was {said}{advice}",
        claimed="a new bill",
        recomputed="billed before",
        effect_php=earlier_php if subject.replaces or subject.bill_php is None else subject.bill_php,
    )


def check_dates(review: Review, subject: Subject, books: Books | None) -> None:
    """Item 10: the statement is due on the 15th of the month after the period closes."""
    if not review.received:
        review.leave(Check.ON_TIME, "give the day with --received")
        return
    earlier = [row.received_on for row in books.statements(subject.period, subject.facility)] if books else []
    first = min([review.received, *earlier])
    if first <= subject.due_on < review.received:
        review.remarks[Check.ON_TIME] = f"this is a resubmission, and the first statement came on time, on {first}"
    elif subject.due_on < first < review.received:
        review.remarks[Check.ON_TIME] = f"this is a resubmission; the first statement came late, on {first}"
    else:
        review.findings += _untimely(subject, review.received)


def _untimely(subject: Subject, received: date) -> Iterator[Finding]:
    finding = partial(Finding, check=Check.ON_TIME, item="10", claimed=f"received {received}")
    if (days := (received - subject.due_on).days) > 0:
        text = f"Late submission, by {counted(days, 'day')}"
        yield finding(
            code="received-late",
            text=text + ("; it is a replacement, so see when the first arrived" if subject.replaces else ""),
            for_developer=text,
            recomputed=f"due {subject.due_on}",
            effect_php=ZERO,
        )
    elif received < subject.period.last_day:
        yield finding(
            code="period-not-ended",
            text=f"The statement arrived before the {subject.period.label} billing period had ended",
            recomputed=f"ends {subject.period.last_day}",
            effect_php=subject.total_php,
        )
