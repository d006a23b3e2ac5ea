"""What `review --out` writes: the batch page, its tables, a sheet for each statement, letters and the payment list."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from calc.fit_soa.form import captions
from calc.fit_soa.review.findings import Check, Review
from calc.problems import Problem
from talaan.publishing.staging import staged
from talaan.publishing.tables import csv_text
from talaan.reading.workspace.settings import Settings
from talaan.reviewing import wording
from talaan.reviewing.outcome import Reviewed, total_php
from talaan.reviewing.papers import LETTER, PAYMENT_LIST, SHEET, Papers
from talaan.system.progress import OnProgress

SUMMARY = "index.html"

_FIGURES = ("generation_kwh", "fit_revenue", "acrr", "fit_differential", "part_a", "part_b", "part_c")
_PARTS = _FIGURES[-3:]
_SUMMARY_COLUMNS = (
    "packet", "facility", "period", "findings", "items", "claimed_total", "recomputed_total", "at_stake",
    "not_checked", "replaced_by", "sheet", "verdict", "on_developers_word", "company", "plant", "technology",
    "received", *_FIGURES, *(f"claimed_{name}" for name in _PARTS), "signed_by", "letter",
)  # fmt: skip
_FINDING_COLUMNS = (
    "packet", "facility", "period", "item", "check", "finding", "claimed", "recomputed", "unit", "effect",
    "likely_cause", "at", "code", "figure", "consequences",
)  # fmt: skip
_TECHNOLOGY_COLUMNS = (
    "period", "technology", "plants", "to_return", "generation_kwh", "fit_revenue", "acrr", "fit_differential",
)  # fmt: skip
_UNDATED = date(2000, 1, 1)  # for the metadata of a sheet on which no date is known; PDF/A wants one
_LONGEST_NAME = 80


def write_report(
    reviewed: Reviewed, out: Path, workspace: Path, settings: Settings | None, pdfs: bool, progress: OnProgress
) -> list[Problem]:
    """Replace what Talaan last wrote in `out`, and give any notices. The reviewer's own files stay."""
    stems = list(zip(reviewed.statements, _stems(reviewed.statements), strict=True))
    with staged(out) as stage:
        papers = Papers(workspace, settings, stage)
        for review, stem in stems:
            _add_papers(papers, reviewed, review, stem)
        if reviewed.payment_list:
            papers.add_payment_list(reviewed.payment_list, {"held": reviewed.held, "waiting": []})
        problems = papers.write(pdfs, progress)
        entries = [(review, stem, papers.name_of(stem), papers.name_of(_letter(stem))) for review, stem in stems]
        context = {
            "reviewed": reviewed,
            "entries": entries,
            "wording": wording,
            "total_php": total_php,
            "payment_list": papers.name_of(PAYMENT_LIST),
            "log": reviewed.log.name if reviewed.log and reviewed.log.parent.resolve() == out.resolve() else None,
        }
        stage.write(SUMMARY, papers.templates.render("private/review.html", context))
        rows = (_summary_row(review, sheet, letter) for review, _, sheet, letter in entries)
        stage.write("summary.csv", csv_text(_SUMMARY_COLUMNS, rows))
        findings = (row for review in reviewed.statements for row in _finding_rows(review))
        stage.write("findings.csv", csv_text(_FINDING_COLUMNS, findings))
        files = ((file.name, file.outcome, file.note) for file in reviewed.files)
        stage.write("files.csv", csv_text(("file", "outcome", "note"), files))
        totals = (
            (each.period, each.technology or "all", *each[2:], each.differential_php) for each in reviewed.technologies
        )
        stage.write("technologies.csv", csv_text(_TECHNOLOGY_COLUMNS, totals))
    return problems + stage.problems


def _letter(stem: str) -> str:
    return "letters/" + "-return".join(stem.rsplit("-review", 1))


def _add_papers(papers: Papers, reviewed: Reviewed, review: Review, stem: str) -> None:
    subject = review.subject
    period = subject.period if subject else "unread"
    dated = review.received or (subject.issued_on if subject else _UNDATED)
    context = {"review": review, "received": review.received, "captions": captions}
    attached = {"attached": reviewed.attached_to(review)}
    papers.add(stem, SHEET, subject.facility if subject else review.name, period, dated, context | attached)
    if review.findings and not review.replaced_by and not review.approved_on:
        sent_as = review.name.rpartition("/")[2]
        draft = {"is_draft": Check.CONFIRMED in review.not_checked, "sent_as": sent_as}
        papers.add(_letter(stem), LETTER, subject.plant_name if subject else sent_as, period, dated, context | draft)


def _stems(reviews: Sequence[Review]) -> Iterator[str]:
    """Names come from outside, so they are made safe, and distinct even where case is ignored."""
    taken = set()
    for review in reviews:
        subject = review.subject
        name = re.sub(r"[^A-Za-z0-9_-]+", "_", subject.facility if subject else Path(review.name).stem)[:_LONGEST_NAME]
        stem = first = f"{name}-review"
        if subject:
            stem = first = f"{stem}-{subject.period}" + (f"-r{subject.revision}" if subject.revision > 1 else "")
        copy = 1
        while stem.casefold() in taken:
            copy += 1
            stem = f"{first}-copy{copy}"
        taken.add(stem.casefold())
        yield stem


def _named(review: Review) -> tuple[str, str, str]:
    return (review.name, review.subject.facility, review.subject.period) if review.subject else (review.name, "", "")


def _summary_row(review: Review, sheet: str | None, letter: str | None) -> tuple[object, ...]:
    subject = review.subject
    claimed, recomputed = (subject.claimed, subject.recomputed) if subject else ({}, {})
    return (
        *_named(review),
        len(review.findings),
        " ".join(sorted({finding.item for finding in review.findings}, key=int)),
        claimed.get("total_due"),
        recomputed.get("total_due"),
        review.at_stake_php,
        "; ".join(check.value for check in review.not_checked),
        review.replaced_by,
        sheet,
        wording.verdict(review),
        review.unsupported_php,
        *((subject.company, subject.plant_name, subject.technology) if subject else (None, None, None)),
        review.received,
        *map(recomputed.get, _FIGURES),
        *map(claimed.get, _PARTS),
        review.signer,
        letter,
    )


def _finding_rows(review: Review) -> Iterator[tuple[object, ...]]:
    for each in review.findings:
        figures = (each.claimed, each.recomputed, each.unit, each.effect_php)
        under = ". ".join(f"{line.text}: {wording.compared(line)}" for line in each.consequences)
        named = (*_named(review), each.item, each.check.value, each.text)
        yield (*named, *figures, each.mistake, each.at, each.code, each.figure, under)
