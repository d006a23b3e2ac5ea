"""A review in words, for the terminal, the sheets, the letters and the summary alike."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import get_args

from calc.fit_soa.review.findings import Consequence, Finding, Review
from calc.fit_soa.review.inputs import Verdict
from calc.wording import counted, listed
from talaan.publishing.fit_soa.shown import exact
from talaan.reviewing.batch_files import BatchFile
from talaan.reviewing.outcome import Reviewed
from talaan.workings.figures import MINUS, day, number, signed

_PLACES = {"PHP": 2, "PHP/kWh": 4}


def figure(value: Decimal | str | None, unit: str) -> str:
    if isinstance(value, Decimal):
        return exact(value, _PLACES.get(unit, 0))
    return "not known" if value is None else value


def measured(value: Decimal | str, unit: str) -> str:
    return f"{figure(value, unit)} {unit}".rstrip()


def amount(php: Decimal) -> str:
    return f"{MINUS if php < 0 else ''}₱{number(abs(php), 2)}"


def dates_in_words(text: str) -> str:
    """Write each 2026-02-15 in a text as 15 February 2026."""

    def in_words(found: re.Match[str]) -> str:
        try:
            return day(date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return re.sub(r"(?<= )\d{4}-\d\d-\d\d(?=[ .,]|$)", in_words, f" {text}")[1:]


def in_letter(value: Decimal | str, unit: str) -> str:
    """Give a figure as a letter writes it."""
    if isinstance(value, str):
        return dates_in_words(value)
    if not unit.startswith("PHP"):
        return measured(value, unit)
    return amount(value) if unit == "PHP" else f"₱{figure(value, unit)} a kWh"


def effect(finding: Finding) -> str:
    if finding.effect_php is None:
        return "not known"
    about = "about " if finding.estimated else ""
    return f"{about}{signed(finding.effect_php, 2)} PHP" if finding.effect_php else "none"


def effect_in_letter(finding: Finding) -> str:
    if finding.effect_php is None:
        return "We cannot tell the effect on the amount due until this is put right."
    if not finding.effect_php:
        return "This does not change the amount due."
    about, way = "about " if finding.estimated else "", "high" if finding.effect_php > 0 else "low"
    lead = (
        "If the meter is right, the amount due is" if finding.code == "meter-differs" else "This makes the amount due"
    )
    return f"{lead} {about}{amount(abs(finding.effect_php))} too {way}."


def verdict(review: Review) -> str:
    return review.verdict.replace("_", " ")


def verdict_in_full(review: Review) -> str:
    return verdict(review) + (f", {counted(len(review.findings), 'finding')}" if review.findings else "")


def tally(reviewed: Reviewed) -> str:
    """Say "no findings" only if every statement passed and no file was left."""
    said = f"Reviewed {counted(len(reviewed.statements), 'statement')}"
    if reviewed.statements and reviewed.having("passed") == reviewed.statements and not reviewed.not_reviewed:
        return f"{said}: no findings."
    counts = [f"{len(found):,} {verdict(found[0])}" for each in get_args(Verdict) if (found := reviewed.having(each))]
    left = f" Not reviewed: {counted(len(reviewed.not_reviewed), 'file')}." if reviewed.not_reviewed else ""
    return said + (f": {', '.join(counts)}." if counts else ".") + left


def what_became_of(file: BatchFile) -> str:
    return {
        "attached": f"attached to {file.note}",
        "copy": f"the same statement as {file.note}, and counted once",
        "not_reviewed": f"not reviewed: {file.note}",
        "ignored": f"ignored: {file.note}",
    }.get(file.outcome or "", "reviewed")


def remarks(review: Review) -> list[str]:
    return [f"{check.value}: {text}" for check, text in review.remarks.items() if text]


def lines(reviewed: Reviewed) -> Iterator[str]:
    """Give the whole review for the terminal, with plain minus signs, so that a figure can be searched for."""
    notes = [remarks(review) for review in reviewed.statements if review.subject]
    shared = [note for note in notes[0] if all(note in others for others in notes)] if len(notes) > 1 else []
    for review in reviewed.statements:
        yield from (line.replace(MINUS, "-") for line in _lines(review, reviewed.attached_to(review)))
        yield from (f"  note: {note}" for note in remarks(review) if note not in shared)
        yield ""
    others = [
        f"{file.name}: {what_became_of(file)}"
        for file in reviewed.files
        if file.outcome not in ("reviewed", "attached")
    ]
    others += [f"Note on every statement: {note}" for note in shared]
    if reviewed.period and reviewed.not_billed:
        names = [f"{plant.name} ({plant.id})" for plant in reviewed.not_billed]
        others.append(f"Not billed for {reviewed.period}: {listed(names, most=len(names))}")
    if others:
        yield from [*others, ""]
    yield tally(reviewed)


def _named(each: Finding | Consequence) -> str:
    return each.text + (f" ({each.figure})" if each.figure and each.figure != each.text.split()[-1].lower() else "")


def compared(each: Finding | Consequence) -> str:
    return f"claimed {measured(each.claimed, each.unit)}; recomputed {measured(each.recomputed, each.unit)}"


def _lines(review: Review, attached: list[str]) -> Iterator[str]:
    subject = review.subject
    yield f"{review.name}: " + (f"{subject.facility}, {subject.period}: " if subject else "") + verdict_in_full(review)
    if subject:
        totals = {"claimed": subject.claimed.get("total_due"), "recomputed": subject.recomputed.get("total_due")}
        if said := [f"{name} {number(total, 2)} PHP" for name, total in totals.items() if total is not None]:
            yield f"  amount due: {', '.join(said)}"
    facts = {
        "withdrawn:": review.replaced_by and f"{review.replaced_by} replaces it",
        "approved on": review.approved_on,
        "signed by": review.signer,
        "attached:": ", ".join(attached),
    }
    yield from (f"  {label} {value}" for label, value in facts.items() if value)
    for finding in review.findings:
        yield f"  item {finding.item}: {_named(finding)}" + (f" [{finding.at}]" if finding.at else "")
        yield f"    {compared(finding)}; effect on the amount due: {effect(finding)}"
        if finding.mistake:
            yield f"    likely cause: {finding.mistake}"
        yield from (f"    so also: {_named(each)}: {compared(each)}" for each in finding.consequences)
    yield from (f"  not checked: {check.value} ({reason})" for check, reason in review.not_checked.items())
    if review.unsupported:
        yield f"  on the developer's word alone, for you to judge: {number(review.unsupported_php, 2)} PHP"
        yield from (
            f"    item {each.item}: {each.text}: {number(each.amount_php, 2)} PHP" for each in review.unsupported
        )
