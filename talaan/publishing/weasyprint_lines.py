"""Lets WeasyPrint measure and shape a line of text once, however many documents have it.

Like weasyprint_patches.py, it fits only the versions that pdf.py names, and a test holds that it changes no byte.
"""

import re
from collections.abc import Callable
from operator import itemgetter
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import weasyprint

_MOST_LINES = 10_000
_PDF_UNITS = 1000  # to the em. A font with others has its widths rounded, by the size at which each is first used
_SHAPING = ("font_", "hyphen", "lang", "direction", "white_space", "word_", "letter_", "overflow_wrap", "tab_size")
_shape_of = itemgetter(*(name for name in weasyprint.css.INITIAL_VALUES if name.startswith(_SHAPING)))
_GLYPH = re.compile(rb"[0-9a-f]{4}(?=[0-9a-f]*>)")
_known: WeakKeyDictionary[object, dict[object, Any]] = WeakKeyDictionary()  # for each set of fonts


class _Drawn(NamedTuple):
    """A line in one font, with what the document's tables of that font must say of its glyphs."""

    font_key: int
    font_and_size: tuple[str, float]
    operator: bytes
    widths: dict[int, int]
    letters: dict[int, str]


def remember_lines() -> None:
    """Patch WeasyPrint."""
    inline, draw = weasyprint.layout.inline, weasyprint.draw
    inline.split_first_line = _remembering_breaks(inline.split_first_line)
    draw.draw_text = _remembering_glyphs(draw.draw_text)


def _lines(style: Any) -> dict[object, Any]:
    lines = _known.setdefault(style.font_config, {})
    if len(lines) > _MOST_LINES:
        lines.clear()
    return lines


def _remembering_breaks(split: Callable[..., tuple[Any, ...]]) -> Callable[..., tuple[Any, ...]]:
    def split_first_line(text: str, style: Any, context: object, *room: object, **options: object) -> tuple[Any, ...]:
        if style["text_decoration_line"] != "none":
            return split(text, style, context, *room, **options)
        lines, key = _lines(style), (text, _shape_of(style), *room, *options.items())
        if (found := lines.get(key)) is None:
            found = lines[key] = split(text, style, context, *room, **options)
        layout = object.__new__(type(found[0]))  # a copy, since justifying a line changes it
        vars(layout).update(vars(found[0]))
        return layout, *found[1:]

    return split_first_line


def _remembering_glyphs(draw: Callable[..., None]) -> Callable[..., None]:
    def draw_text(stream: Any, box: Any, offset_x: float, *overflow: object) -> None:
        style, layout = box.style, box.pango_layout
        is_plain = overflow == ("clip", "none") and style["text_decoration_line"] == "none"
        if not (is_plain and style["visibility"] == "visible" and box.text.strip()):
            draw(stream, box, offset_x, *overflow)
            return
        lines, key = _lines(style), (layout.text, layout.justification_spacing, _shape_of(style))
        if (drawn := lines.get(key)) and drawn.font_key in stream._fonts:
            _draw_again(drawn, stream, box)
        else:
            draw(stream, box, offset_x, *overflow)
            lines[key] = _just_drawn(stream, layout.text)

    return draw_text


def _just_drawn(stream: Any, text: str) -> _Drawn | None:
    """Describe the stream's last line, if it is one run of glyphs that would be the same in any document."""
    if [each[-2:] for each in stream.stream[-4:] if each[-2:] != b"Tf"][-3:] != [b"Tm", b"TJ", b"ET"]:
        return None
    key, font = next(each for each in stream._fonts.items() if each[1].hash == stream._old_font[0])
    if font.upem != _PDF_UNITS or font.variations or font.missing or font.bitmap or font.svg or font.png or font.colr:
        return None
    glyphs = [int(each, 16) for each in _GLYPH.findall(stream.stream[-2])]
    letters = {glyph: font.to_unicode[glyph] for glyph in glyphs}
    if not all(letters.values()) or "".join(map(letters.__getitem__, glyphs)) != text:
        return None  # a glyph stands for the letter that it first had in this document
    return _Drawn(key, stream._old_font, stream.stream[-2], {glyph: font.widths[glyph] for glyph in letters}, letters)


def _draw_again(drawn: _Drawn, stream: Any, box: Any) -> None:
    font = stream._fonts[drawn.font_key]
    for glyph, letter in drawn.letters.items():
        if glyph not in font.to_unicode:
            font.to_unicode[glyph], font.widths[glyph] = letter, drawn.widths[glyph]
    stream.set_color(box.style["color"])
    stream.begin_text()
    stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
    stream.set_font_size(*drawn.font_and_size)
    stream.stream.append(drawn.operator)
    stream.end_text()
