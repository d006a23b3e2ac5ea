"""Claimed figures against recomputed ones. One mistake is one finding, with what follows from it underneath."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from calc.amounts import ZERO, rounded
from calc.fit_soa.form import captions
from calc.fit_soa.inputs import Claimed, Statement
from calc.fit_soa.review.findings import Check, Consequence, Finding
from calc.fit_soa.review.mistakes import ROUNDING_PHP, as_claimed, name_mistakes
from calc.fit_soa.rows import Figures
from calc.fit_soa.statement import Given, work_out
from calc.problems import Source

_KWH_PLACES = 3


@dataclass(frozen=True)
class Recomputation:
    """A statement worked out from its sources. Figures that no source gives are `taken` as claimed."""

    statement: Statement
    given: Given
    taken: Mapping[str, Decimal]

    def figures(self, instead: Mapping[str, Decimal] | None = None) -> Figures:
        """Follow the form's arithmetic down to Part D, with some figures put in place of their own."""
        put = {**self.taken, **(instead or {})}
        own = work_out(self.statement, as_claimed(self.given, put)).figures
        revenue, acrr = put.get("fit_revenue", own.fit_revenue), put.get("acrr", own.acrr)
        more_acrr_php = acrr - own.acrr if self.statement.acrr_paid_to == "developer" else ZERO
        part_a, part_b = put.get("part_a", own.part_a), put.get("part_b", revenue)
        part_c = put.get("part_c", own.part_c - more_acrr_php)
        return own._replace(
            fit_revenue=revenue,
            acrr=acrr,
            fit_differential=put.get("fit_differential", revenue - acrr),
            part_a=part_a,
            part_b=part_b,
            part_c=part_c,
            total_due=put.get("total_due", part_a + part_b + part_c),
        )

    def effect_php(self, name: str, value: Decimal) -> Decimal:
        """Give what Part D would gain if this one figure had this value."""
        return self.figures({name: value}).total_due - self.figures().total_due


def figures_of(claimed: Claimed | None) -> dict[str, Decimal]:
    return {name: value for name in Figures._fields if (value := getattr(claimed, name, None)) is not None}


def differences(claimed: Mapping[str, Decimal], recomputed: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Give claimed less recomputed. Generation also agrees as the result table rounds it."""
    found = {name: value - recomputed[name] for name, value in claimed.items() if name in recomputed}
    if "generation_kwh" in found and claimed["generation_kwh"] == rounded(recomputed["generation_kwh"], _KWH_PLACES):
        found["generation_kwh"] = ZERO
    return found


@dataclass
class _Mistake:
    finding: Finding
    figures: dict[str, Decimal]  # those that it puts wrong by itself


def compare(recomputation: Recomputation, wrong: Mapping[str, Decimal], at: Source) -> list[Finding]:
    """Go down the form. A wrong figure is a new mistake only if those above it do not account for it."""
    if not wrong:
        return []
    statement, given = recomputation.statement, as_claimed(recomputation.given, recomputation.taken)
    named = name_mistakes(statement, given._replace(fit_rate=wrong.get("fit_rate", given.fit_rate)), wrong)
    right = recomputation.figures()
    found: list[_Mistake] = []
    so_far: dict[str, Decimal] = {}
    for name, caption in captions(work_out(statement, given)).items():
        if name not in wrong:
            continue
        before = recomputation.figures(so_far)
        consequence = Consequence(caption.text, wrong[name], getattr(right, name), caption.unit, name)
        if getattr(before, name) == wrong[name]:
            moving = (
                each for each in found if getattr(recomputation.figures(each.figures), name) != getattr(right, name)
            )
            _add(next(moving, found[0]), consequence, ZERO)
            continue
        so_far[name] = wrong[name]
        effect_php = recomputation.figures(so_far).total_due - before.total_due
        if same := next((each for each in found if _is_same(each.finding, consequence, named.get(name))), None):
            same.figures[name] = wrong[name]
            _add(same, consequence, effect_php)
            continue
        finding = Finding(
            code="rate-not-approved" if name == "fit_rate" else "figure-differs",
            check=Check.RATE if name == "fit_rate" else Check.FIGURES,
            item=caption.item,
            text=f"A claimed figure differs: {caption.text}",
            for_developer=f"{caption.text}: "
            + ("this is not the approved rate" if name == "fit_rate" else "our recomputation gives another figure"),
            figure=name,
            claimed=wrong[name],
            recomputed=getattr(right, name),
            unit=caption.unit,
            effect_php=effect_php,
            mistake=named.get(name, ""),
            at=at,
        )
        found.append(_Mistake(finding, {name: wrong[name]}))
    return [each.finding for each in found]


def _is_same(earlier: Finding, later: Consequence, mistake: str | None) -> bool:
    """One named mistake may spoil several figures, and an amount in the wrong class spoils both classes."""
    if mistake and mistake == earlier.mistake:
        return True
    if (earlier.figure, later.figure) != ("sales", "purchases"):
        return False
    claimed = Decimal(earlier.claimed) + Decimal(later.claimed)
    return abs(claimed - Decimal(earlier.recomputed) - Decimal(later.recomputed)) <= ROUNDING_PHP


def _add(mistake: _Mistake, consequence: Consequence, effect_php: Decimal) -> None:
    finding = mistake.finding
    mistake.finding = replace(
        finding, consequences=(*finding.consequences, consequence), effect_php=(finding.effect_php or ZERO) + effect_php
    )
