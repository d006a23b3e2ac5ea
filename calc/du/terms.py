"""The terms of Formulas 1 to 5 as one month gave them. Sums are exact; quotients are rounded for display."""

from collections.abc import Iterable
from dataclasses import field
from decimal import Decimal
from fractions import Fraction

from calc.amounts import ZERO, rounded
from calc.records import record

_DISPLAY_PLACES = 12


def ratio(dividend: Decimal, divisor: Decimal) -> Fraction:
    """Exact, so that a quotient that is multiplied again still rounds as the formula does."""
    (top, bottom), (by_top, by_bottom) = dividend.as_integer_ratio(), divisor.as_integer_ratio()
    return Fraction(top * by_bottom, bottom * by_top)  # quicker than dividing two fractions


def column_sums(rows: Iterable[Iterable[Decimal]]) -> list[Decimal]:
    """Add rows of figures, column by column."""
    return [sum(column, ZERO) for column in zip(*rows, strict=True)]


def round_for_display(quotient: Fraction) -> Decimal:
    """For showing only: no figure is calculated from it."""
    return rounded(quotient, _DISPLAY_PLACES)


@record
class SupplyTerms:
    name: str
    cost_php: Decimal  # after the cap on an ineligible contract
    share: Decimal | None  # of all kWh bought
    price_php_per_kwh: Decimal | None
    part_php_per_kwh: Decimal  # what its cost adds to AGR


@record
class GenerationTerms:
    supplies: tuple[SupplyTerms, ...]  # in the order of `supplies`
    bought_kwh: Decimal
    cost_php: Decimal  # ΣGC, before what is excluded
    price_php_per_kwh: Decimal | None
    availed_php: Decimal
    net_discount_php: Decimal  # PPD
    total_cost_php: Decimal  # TGC
    allowed_cost_php: Decimal  # TGC_GOUR, which has de-loading too
    rate_php_per_kwh: Decimal  # AGR


@record
class ClassTerms:
    name: str
    peak_share: Decimal  # CP_N
    cost_php: Decimal  # t_N
    fixed_php: Decimal  # S_TR * TKR
    divisor: Decimal  # kWh_TR_N, or D_N in kW


@record
class TransmissionTerms:
    net_discount_php: Decimal  # PFD
    cost_php: Decimal  # PTC
    average_php_per_kwh: Decimal  # ATR
    loss_factor: Decimal | None  # u
    classes: tuple[ClassTerms, ...]  # in the order of `active_classes`


@record
class ClassLossTerms:
    average_php_per_kwh: Decimal  # its own ATR
    gross_up: Decimal  # its own U


@record
class LossTerms:
    gross_up: Decimal  # U
    classes: tuple[ClassLossTerms, ...]  # in the order of `selling_classes`; none if all pay one rate


@record
class DiscountTerms:
    amounts_php: tuple[Decimal, ...]  # by the formula, in the order of the rows: households before institutions
    total_php: Decimal  # TD
    given_php: Decimal  # with the amounts really billed, where they are known


@record
class Terms:
    discount_share: Decimal
    generation: GenerationTerms | None = None
    transmission: TransmissionTerms | None = None
    loss: LossTerms | None = None
    lifeline: DiscountTerms | None = None
    senior: DiscountTerms | None = None
    deferred_php: dict[str, Decimal] = field(default_factory=dict)  # what deferrals add to each component's cost
