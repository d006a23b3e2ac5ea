"""The running balance against the bands of Article 5, month by month, as SVG."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import ROUND_UP, Context, Decimal

from calc.amounts import ZERO
from calc.du.rows import BalancePoint
from calc.parameters import CORRECTION_START_BAND, CORRECTION_STOP_BAND
from talaan.workings.du.comparisons import short_month
from talaan.workings.figures import number, percent, signed

_WIDTH, _HEIGHT = 504, 150
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 434, 8, 120
_WIDEST_COLUMN = 130
_HEADROOM = Decimal("1.05")
_INK, _GREY, _OUTER, _INNER, _BEYOND = "#12403a", "#4d5a57", "#dfebe7", "#aecbc2", "#8c1d18"
_SCALES = ((10**9, "bn"), (10**6, "m"), (10**3, "k"), (1, ""))


def balance_chart(trail: Sequence[BalancePoint]) -> bytes | None:
    """Draw the months that have a balance, if there are any."""
    points = [(point, point.balance_php) for point in trail if point.balance_php is not None]
    if not points:
        return None
    reach_php = max(Decimal(1), *(max(abs(balance_php), abs(point.start_php or ZERO)) for point, balance_php in points))
    reach_php = Context(prec=2, rounding=ROUND_UP).plus(reach_php * _HEADROOM)
    column = min(_WIDEST_COLUMN, (_RIGHT - _LEFT) / len(points))
    middle, right = (_TOP + _BOTTOM) / 2, _LEFT + column * len(points)

    def y(amount_php: Decimal) -> float:
        return middle - float(amount_php / reach_php) * (middle - _TOP - 4)

    shapes, line, dots = [], [], []
    for index, (point, balance_php) in enumerate(points):
        x = _LEFT + column * (index + 0.5)
        for limit_php, colour in ((point.start_php, _OUTER), (point.stop_php, _INNER)):
            if limit_php:
                top = y(abs(limit_php))
                box = f'x="{x - column / 2 + 0.5:.1f}" y="{top:.1f}" width="{column - 1:.1f}"'
                shapes.append(f'<rect {box} height="{2 * (middle - top):.1f}" fill="{colour}"/>')
        colour = _BEYOND if point.start_php is not None and abs(balance_php) > point.start_php else _INK
        line.append(f"{x:.1f},{y(balance_php):.1f}")
        dots.append(f'<circle cx="{x:.1f}" cy="{y(balance_php):.1f}" r="2.6" fill="{colour}"/>')
        month = short_month(point.month)
        share = "untested" if point.share is None else f"{signed(point.share * 100, 1)}%"
        shapes += [_text(x, _BOTTOM + 12, month, "middle"), _text(x, _BOTTOM + 22, share, "middle", colour)]
    ticks = (_text(_LEFT - 5, y(php) + 2.5, _short(php), "end") for php in (reach_php, ZERO, -reach_php))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="Talaan Sans" '
        f'font-size="7.5">{"".join((*shapes, *ticks, *_legend(right + 10, trail[-1].month.last_day)))}'
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}M{_LEFT} {middle}H{right:.1f}" stroke="{_GREY}" stroke-width="0.4"/>'
        f'<polyline points="{" ".join(line)}" fill="none" stroke="{_INK}" stroke-width="1.2"/>{"".join(dots)}</svg>'
    ).encode()


def _legend(x: float, day: date) -> Iterator[str]:
    yield _text(x, _TOP + 7, "▲ Under-recovery")
    yield _text(x, _BOTTOM - 2, "▼ Over-recovery")
    for top, colour, band in ((52, _OUTER, CORRECTION_START_BAND), (66, _INNER, CORRECTION_STOP_BAND)):
        name = f"±{percent(band.on(day), 0)} band"
        yield f'<rect x="{x:.1f}" y="{top}" width="8" height="8" fill="{colour}"/>{_text(x + 11, top + 7, name)}'


def _text(x: float, y: float, text: str, anchor: str = "start", colour: str = _GREY) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{text}</text>'


def _short(amount_php: Decimal) -> str:
    scale, suffix = next((each for each in _SCALES if abs(amount_php) >= each[0]), _SCALES[-1])
    return f"{signed(amount_php / scale, 1)[:1]}₱{number(abs(amount_php) / scale, 1)}{suffix}" if amount_php else "0"
