"""Claimed figures against recomputed ones."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, rounded
from calc.fit_soa.inputs import Claimed, Statement
from calc.fit_soa.review.findings import Check, Finding
from calc.fit_soa.review.mistakes import STANDS_IN_FOR, as_claimed, name_mistakes
from calc.fit_soa.rows import Figures, Working
from calc.fit_soa.statement import Given, work_out
from calc.problems import Source

FOLLOWS = "follows from a figure above"

_KWH_PLACES = 3


class Caption(NamedTuple):
    text: str
    item: str
    unit: str = "PHP"


def captions(working: Working) -> dict[str, Caption]:
    """What the form calls each figure, and the item that governs it for this statement."""
    regime = working.payment_item
    return {
        "generation_kwh": Caption("Line e, generation", "1", "kWh"),
        "fit_rate": Caption("Line f, FIT rate", "2", "PHP/kWh"),
        "fit_revenue": Caption("B.1, FIT Revenue", "1"),
        "sales": Caption("Sales", "4"),
        "purchases": Caption("Purchases", "4"),
        "acrr": Caption("B.2, ACRR", working.acrr_item),
        "fit_differential": Caption("B.3, FIT Differential", regime),
        "part_a": Caption("Part A, overdue and interest", "8"),
        "part_b": Caption("Part B, current amount due", regime),
        "part_c": Caption("Part C, adjustments", regime),
        "total_due": Caption("Part D, total amount due", "9"),
    }


def figures_of(claimed: Claimed | None) -> dict[str, Decimal]:
    return {name: value for name in Figures._fields if (value := getattr(claimed, name, None)) is not None}


def differences(claimed: Mapping[str, Decimal], recomputed: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Claimed less recomputed. Generation also agrees as the result table rounds it."""
    found = {name: value - recomputed[name] for name, value in claimed.items() if name in recomputed}
    if "generation_kwh" in found and claimed["generation_kwh"] == rounded(recomputed["generation_kwh"], _KWH_PLACES):
        found["generation_kwh"] = ZERO
    return found


def compare(statement: Statement, given: Given, wrong: Mapping[str, Decimal], at: Source) -> Iterator[Finding]:
    """A finding for each claimed figure that is known to differ, in the order of the form."""
    if not wrong:
        return
    working = work_out(statement, given)
    followed = work_out(statement, as_claimed(given, wrong)).figures
    mistakes = name_mistakes(statement, given._replace(fit_rate=wrong.get("fit_rate", given.fit_rate)), wrong)
    for name, caption in captions(working).items():
        if name in wrong:
            follows = name not in STANDS_IN_FOR and getattr(followed, name) == wrong[name]
            yield Finding(
                check=Check.RATE if name == "fit_rate" else Check.FIGURES,
                item=caption.item,
                text=f"A claimed figure differs: {caption.text}"
                + ("" if name == caption.text.lower() else f" ({name})"),
                claimed=wrong[name],
                recomputed=getattr(working.figures, name),
                unit=caption.unit,
                effect_php=effect_php(statement, given, name, wrong[name]),
                mistake=mistakes.get(name, FOLLOWS if follows else ""),
                at=at,
            )


def effect_php(statement: Statement, given: Given, name: str, claimed: Decimal) -> Decimal:
    """What Part D would gain if this one figure were as claimed."""
    figures = work_out(statement, given).figures
    if name in STANDS_IN_FOR:
        return work_out(statement, as_claimed(given, {name: claimed})).figures.total_due - figures.total_due
    difference_php: Decimal = claimed - getattr(figures, name)
    if name == "acrr":
        return -difference_php if statement.acrr_paid_to == "developer" else ZERO
    return ZERO if name == "fit_differential" else difference_php
