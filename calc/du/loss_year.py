"""Formula 10. Allowable system loss is annual, so each month books the change in the year's figure so far."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Self

from calc.amounts import ZERO, centavos
from calc.du.formulas import gross_up
from calc.du.inputs.opening import YearToDate
from calc.du.inputs.sections import Losses
from calc.du.recovery import Assessment
from calc.du.terms import ratio
from calc.periods import Month
from calc.records import record


class LossSums(NamedTuple):
    generation_cost_php: Decimal = ZERO  # TGC_Y
    generation_kwh: Decimal = ZERO  # kWh_GOUR
    transmission_cost_php: Decimal = ZERO  # TC_Y - 50% PFD_Y
    transmission_kwh: Decimal = ZERO  # kWh_TOUR
    sales_kwh: Decimal = ZERO  # S_Y

    @classmethod
    def of(cls, year: YearToDate) -> Self:
        """Take the sums that an opening gives."""
        generation = year.generation_cost, year.generation_kwh
        return cls(*generation, year.transmission_cost, year.transmission_kwh, year.sales_kwh)

    def allowable_php(self, losses: Losses) -> Decimal:
        """ASLC_Y."""
        cost = ratio(self.generation_cost_php, self.generation_kwh)
        cost += ratio(self.transmission_cost_php, self.transmission_kwh)
        return centavos(cost * gross_up(losses) * Fraction(self.sales_kwh))


@record
class LossYear:
    """A calendar year so far. `losses` are those of `month`, the latest that was booked."""

    month: Month
    sums: LossSums = LossSums()
    losses: Losses | None = None
    allowable_php: Decimal = ZERO

    def counting(self, month: Month, new: Assessment, old: Assessment | None = None) -> Self:
        """The year with this month's figures in it, in place of `old` if they restate it."""
        added, removed = _sums(new), _sums(old) if old else LossSums()
        if not any(added) and not any(removed):
            return self
        sums = LossSums(*(total + more - less for total, more, less in zip(self.sums, added, removed, strict=True)))
        losses = new.figures.losses if month >= self.month or not self.losses else self.losses
        allowable_php = sums.allowable_php(losses) if losses and any(sums) else ZERO
        return replace(self, month=max(month, self.month), sums=sums, losses=losses, allowable_php=allowable_php)


def _loss_keys(assessment: Assessment) -> list[str]:
    """Sorted, so that the order of the classes cannot move a centavo."""
    return sorted(key for key, each in assessment.bookings.items() if each.sales.account.component == "system_loss")


def _sums(assessment: Assessment) -> LossSums:
    figures = assessment.figures
    generation, transmission = assessment.working.generation, assessment.working.transmission
    if not (_loss_keys(assessment) and figures.energy and generation and transmission):
        return LossSums()
    return LossSums(
        generation.allowed_cost_php,
        figures.energy.generation_kwh,
        transmission.cost_php,
        figures.energy.transmission_kwh,
        figures.sales_kwh,
    )


def share_among_classes(change_php: Decimal, assessment: Assessment) -> dict[str, Decimal]:
    """A change in the year's figure, by account key. Classes with their own rates share it as Formula 3 bills them."""
    keys = _loss_keys(assessment)
    weights = [abs(assessment.formulas[key].rate) * Fraction(assessment.sales[key].quantity) for key in keys]
    shares_php = _apportioned(change_php, weights if any(weights) else [Fraction(1)] * len(keys))
    return dict(zip(keys, shares_php, strict=True))


def _apportioned(amount_php: Decimal, weights: list[Fraction]) -> Iterable[Decimal]:
    """Rounds the running total, so that the parts add up to the whole."""
    whole, so_far, given_php = sum(weights), Fraction(0), ZERO
    for weight in weights:
        so_far += weight
        part_php = centavos(Fraction(amount_php) * so_far / whole) - given_php
        given_php += part_php
        yield part_php
