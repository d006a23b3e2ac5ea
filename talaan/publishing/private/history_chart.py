"""One figure's history as bars. Widths are percentages and heights are pixels, as in the public charts."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, rounded
from calc.periods import Month
from talaan.publishing.site.charts import Box, tick_text, ticks_between

_TOP, _FLOOR = 10, 160
CHARTED_MONTHS = 24
_LABELS = 4
_WIDEST_SLOT = Decimal(14)


class Bar(NamedTuple):
    month: Month
    value: Decimal
    box: Box
    middle: Decimal
    labelled: bool


class HistoryChart(NamedTuple):
    bars: list[Bar]
    grid: list[tuple[Decimal, str]]  # each line's height and text
    floor: int = _FLOOR


def history_chart(values: Mapping[str, Decimal]) -> HistoryChart:
    """Draw the last two years. A month without a value is left empty."""
    last = Month(max(values))
    months = max(Month(min(values)), last.plus(1 - CHARTED_MONTHS)).through(last)
    shown = {month: values[month] for month in months if month in values}
    ticks = ticks_between(min([ZERO, *shown.values()]), max([ZERO, *shown.values()]))
    slot, apart = min(Decimal(100) / len(months), _WIDEST_SLOT), -(-len(months) // _LABELS)

    def y(value: Decimal) -> Decimal:
        return rounded(_FLOOR - (value - ticks[0]) / (ticks[-1] - ticks[0]) * (_FLOOR - _TOP), 1)

    bars = []
    for month, value in shown.items():
        middle, width = rounded(slot * month.since(months[0]) + slot / 2, 2), rounded(slot * 2 / 3, 2)
        box = Box(middle - width / 2, min(y(value), y(ZERO)), width, abs(y(value) - y(ZERO)))
        bars.append(Bar(month, value, box, middle, last.since(month) % max(apart, 2) == 0))
    return HistoryChart(bars, [(y(tick), tick_text(tick, ticks)) for tick in ticks])
