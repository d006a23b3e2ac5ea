"""Exact arithmetic, and the few places where a figure is rounded."""

import math
from contextlib import AbstractContextManager
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

ZERO = Decimal(0)
ONE = Decimal(1)
KWH_PER_MWH = 1000

_WIDE = Context(prec=80, rounding=ROUND_HALF_UP)
_KEPT_PLACES = 24
_SETTLED_PLACES = 18


def exactly() -> AbstractContextManager[Context]:
    """Enough digits that no sum or product of inputs is ever rounded."""
    return localcontext(_WIDE)


def rounded(value: Decimal | Fraction | int, places: int) -> Decimal:
    """Half away from zero, and never a negative zero."""
    if isinstance(value, Fraction):
        units = (2 * abs(value.numerator) * 10**places + value.denominator) // (2 * value.denominator)
        return Decimal(units if value.numerator > 0 else -units).scaleb(-places, _WIDE)
    return _WIDE.plus(_WIDE.quantize(Decimal(value), ONE.scaleb(-places)))


def centavos(amount_php: Decimal | Fraction) -> Decimal:
    return rounded(amount_php, 2)


def billed_rate(rate: Decimal | Fraction) -> Decimal:
    return rounded(rate, 4)


def round_internal(quantity_mwh: Decimal) -> Decimal:
    """The result of a division, held to far more places than `drop_residue` looks at."""
    return rounded(quantity_mwh, _KEPT_PLACES).normalize(_WIDE) + ZERO


def drop_residue(quantity_mwh: Decimal) -> Decimal:
    """Drops what divisions left over, so that three thirds are one."""
    return rounded(quantity_mwh, _SETTLED_PLACES)


def truncate(quantity_mwh: Decimal, places: int) -> Decimal:
    """Cut, not rounded, as the REC Validation Guide shows a carry-over."""
    return _WIDE.plus(drop_residue(quantity_mwh).quantize(ONE.scaleb(-places), ROUND_DOWN, _WIDE))


class Floored(NamedTuple):
    recs: int
    carry_out_mwh: Decimal


def floor_with_carry(total_mwh: Decimal) -> Floored:
    """REM Rules 3.1.4.7(c)-(d): one REC for each full MWh. What is left over is carried."""
    recs = math.floor(drop_residue(total_mwh))  # towards minus infinity, so a carry-over is never negative
    fraction_mwh = total_mwh - recs  # carried unsettled: settling it each month would add up to an error
    return Floored(recs, fraction_mwh if drop_residue(fraction_mwh) else ZERO)
