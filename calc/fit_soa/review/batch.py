"""The check that needs the whole batch: no plant and period is billed twice."""

from collections import defaultdict
from collections.abc import Sequence

from calc.fit_soa.review.findings import Check, Finding, Review, Subject


def check_batch(reviews: Sequence[Review]) -> None:
    """Marks each statement that another replaces, and adds a finding to those that still stand side by side."""
    groups: dict[tuple[str, str], list[tuple[Review, Subject]]] = defaultdict(list)
    for review in reviews:
        if review.subject:
            groups[review.subject.facility.casefold(), review.subject.period].append((review, review.subject))
    for group in groups.values():
        for review, subject in group:
            review.replaced_by = next((other.name for other, later in group if _replaces(later, subject)), None)
        standing = [(review, subject) for review, subject in group if review.replaced_by is None]
        for review, subject in standing:
            if others := [other.name for other, _ in standing if other is not review]:
                review.findings.append(_billed_twice(subject, others))


def _replaces(later: Subject, earlier: Subject) -> bool:
    return _rank(later) > _rank(earlier) and bool(later.replaces)


def _rank(subject: Subject) -> tuple[object, ...]:
    return bool(subject.replaces), subject.issued_on, subject.revision


def _billed_twice(subject: Subject, others: Sequence[str]) -> Finding:
    return Finding(
        check=Check.BILLED_ONCE,
        item="9",
        text=f"{subject.facility} is billed twice for {subject.period}: also in {', '.join(others)}, "
        "and neither replaces the other",
        claimed=f"{len(others) + 1} statements",
        recomputed="1 statement",
        effect_php=subject.claimed.get("total_due", subject.recomputed.get("total_due")),
    )
