"""What the checks share: the month under examination, and the rule that one cause gives one warning."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, centavos
from calc.du.inputs.figures import Figures
from calc.du.terms import Terms
from calc.du.thresholds import UtilityThresholds
from calc.periods import Month
from calc.problems import Problem, Source, Stake, warning

Path = tuple[str, ...]
"""A section, a row of it or one number, as `named_figures` names them. It stands for all that lies within it."""

GENERATION_INPUTS: list[Path] = [("source",), ("generation",), ("energy",)]
TRANSMISSION_INPUTS: list[Path] = [("transmission",), ("class",), ("energy",), ("losses",)]
INPUTS_OF: dict[str, list[Path]] = {
    "generation": GENERATION_INPUTS,
    "transmission": TRANSMISSION_INPUTS,
    "system_loss": GENERATION_INPUTS + TRANSMISSION_INPUTS,
    "lifeline": [("lifeline",), ("bracket",)],
    "senior": [("senior",), ("households",), ("institutions",)],
    "other": [("other_charge",)],
}
ALL_INPUTS = [path for paths in INPUTS_OF.values() for path in paths]


class Doubt(NamedTuple):
    """A warning, with the figures that it questions and those whose slip would explain it."""

    warning: Problem
    about: Path
    unless: Sequence[Path]

    def is_explained_by(self, slip: Path) -> bool:
        """Whether a slip in those figures would have drawn this warning."""
        return any(_overlap(slip, path) for path in (self.about, *self.unless))


@dataclass(frozen=True)
class Examined:
    """One month's figures, with those of the months before it, oldest first."""

    utility: str
    month: Month
    figures: Figures
    terms: Terms
    earlier: Sequence[Figures]
    limits: UtilityThresholds
    tariff_rates: Collection[Decimal] = ()  # each class's TRate by the tariffs; a `rate` that equals one is no slip

    @property
    def cost_php(self) -> Decimal:
        """About what the month's power and transmission cost."""
        return sum((abs(each.cost_php) for each in (self.terms.generation, self.terms.transmission) if each), ZERO)

    @property
    def price_php_per_kwh(self) -> Decimal:
        """About what a kWh cost, to put pesos on a doubt about energy."""
        latest = self.earlier[-1] if self.earlier else self.figures
        supplies = [each for each in latest.generation.supplies if each.kwh > 0] if latest.generation else []
        if not supplies:
            return ZERO
        return sum((each.cost_php for each in supplies), ZERO) / sum(each.kwh for each in supplies)

    def doubt(
        self,
        at: Source,
        cause: str,
        remedy: str,
        *,
        code: str,
        about: Path,
        seen: Iterable[object],
        stake_php: Decimal = ZERO,
        unless: Sequence[Path] = (),
        impossible: bool = False,
    ) -> Doubt:
        """Make a warning about this month. `seen` are the values that it questions."""
        stake = Stake(centavos(abs(stake_php)), "PHP") if stake_php else None
        figures = (self.utility, self.month, *about, *seen)
        found = warning(at, cause, remedy, code=code, figures=figures, stake=stake, impossible=impossible)
        return Doubt(found, about, unless)


def one_for_each_cause(doubts: Iterable[Doubt]) -> list[Problem]:
    """Drop each doubt that an earlier one explains. If the later one is impossible, so is the earlier."""
    kept: list[Doubt] = []
    for doubt in doubts:
        cause = next((at for at, each in enumerate(kept) if doubt.is_explained_by(each.about)), None)
        if cause is None:
            kept.append(doubt)
        elif doubt.warning.impossible:
            kept[cause] = kept[cause]._replace(warning=replace(kept[cause].warning, impossible=True))
    return [each.warning for each in kept]


def _overlap(one: Path, other: Path) -> bool:
    return all(mine == theirs for mine, theirs in zip(one, other, strict=False))


def differs(seen: Decimal, expected: Decimal, share: Decimal) -> bool:
    """Whether `seen` is further from `expected` than a share of it."""
    return abs(seen - expected) > abs(expected) * share


def shown(value: Decimal | int) -> str:
    """Write a number for a message: with up to four decimals if it is small, and two if it is large."""
    if -1000 < value < 1000:
        return f"{value:.4f}".rstrip("0").rstrip(".")
    return f"{value:,.2f}".removesuffix(".00")


def percent(share: Decimal) -> str:
    """Write a fraction as a percentage for a message."""
    return f"{share * 100:,.2f}".rstrip("0").rstrip(".") + "%"
