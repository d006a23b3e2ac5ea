"""Spares WeasyPrint work that it repeats for every document.

These patches use the internals of WeasyPrint, pydyf and tinyhtml5, so pdf.py imports them only with the versions that
it names. A test holds that `skip_repeated_work` and `serialise_once` change no byte of a PDF.
"""

import io
import re
import zlib
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from operator import attrgetter, itemgetter
from types import SimpleNamespace
from typing import Any

import pydyf
import tinyhtml5
import weasyprint
from fontTools.ttLib import TTFont

from talaan.publishing.weasyprint_lines import remember_lines

_SPECIAL_PROPERTIES = ("position", "float", "display", "page", "text_decoration_")
_FONT_PROPERTIES = ("style", "stretch", "weight", "size", "variant_caps", "variation_settings")
_LINE_PROPERTIES = (
    "lang",
    "line_height",
    *(name for name in weasyprint.css.INITIAL_VALUES if name.startswith("font_")),
)
_SIDES = ("top", "right", "bottom", "left")
_BORDERS = tuple(f"border_{side}_width" for side in _SIDES)
_LENGTHS = (
    *(f"{part}_{side}" for part in ("margin", "padding") for side in _SIDES),
    *(bound + axis for bound in ("", "min_", "max_") for axis in ("width", "height")),
    *_BORDERS,
)
_MOST_BOXES = 5000
_size_of = attrgetter("width", "height")


class _Patterns(dict[tuple[Iterable[str], bool], re.Pattern[str]]):
    """tinyhtml5 files each pattern under the wrong key, and so would write it out again for every word."""

    def __missing__(self, key: tuple[Iterable[str], bool]) -> re.Pattern[str]:
        characters, matches_them = key
        self[key] = re.compile(f"[{'' if matches_them else '^'}{re.escape(''.join(characters))}]+")
        return self[key]


class _Serialised(pydyf.Object):  # type: ignore[misc]
    """An object of a finished PDF. pydyf asks for its bytes twice: to write them, and for the file's identifier."""

    data = b""
    compressible = False

    def __init__(self, original: Any) -> None:
        self.number, self.generation, self.free = original.number, original.generation, original.free
        self.offset, self.compressible = original.offset, original.compressible
        is_font = isinstance(original, pydyf.Stream) and original.extra.keys() == {"Length1"}
        self.data = _font_stream(original.stream[0], original.compress) if is_font else original.data


@lru_cache(maxsize=4)
def _font_stream(font: bytes, compress: bool) -> bytes:
    data: bytes = pydyf.Stream([font], {"Length1": len(font)}, compress).data
    return data


def serialise_once(_document: object, pdf: Any) -> None:
    """Turn each object into bytes once. This is a `finisher` for `write_pdf`."""
    pdf.objects[:] = [each if each.free == "f" else _Serialised(each) for each in pdf.objects]


@cache
def skip_repeated_work() -> None:
    """Make WeasyPrint remember default styles, font descriptions, font metrics, lengths and lines of text."""
    css, layout, line_break = weasyprint.css, weasyprint.layout, weasyprint.text.line_break
    css.ComputedStyle.__missing__ = _with_plain_defaults(css.ComputedStyle.__missing__)
    line_break.get_font_description = _remembering_fonts(line_break.get_font_description)
    line_break._font_style_cache_key = _keyed_by_values(line_break._font_style_cache_key)
    weasyprint.pdf.fonts.TTFont = _font
    remember_lines()
    resolve = _remembering_lengths(layout.percent.resolve_percentages)
    layout.block.resolve_percentages = layout.inline.resolve_percentages = layout.table.resolve_percentages = resolve
    tinyhtml5.inputstream.characters_until_regex = _Patterns()


def compress_faster() -> None:
    """Use zlib's default level, since pydyf's slowest gains almost nothing. This alone changes the bytes."""
    pydyf.zlib = SimpleNamespace(compressobj=lambda level: zlib.compressobj())


def _with_plain_defaults(compute: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
    """Most properties of most elements are set by no rule, and are simply inherited or initial."""
    css = weasyprint.css
    plain = {
        name: (name in css.INHERITED, initial, _logical_names(name) | {name})
        for name, initial in css.INITIAL_VALUES.items()
        if not name.startswith(_SPECIAL_PROPERTIES) and (name in css.INHERITED or name not in css.INITIAL_NOT_COMPUTED)
    }

    def missing(style: Any, name: str) -> Any:
        if name in plain and style.parent_style is not None:
            inherited, initial, set_by = plain[name]
            if style.cascaded.keys().isdisjoint(set_by):
                style[name] = value = style.parent_style[name] if inherited else initial
                return value
        return compute(style, name)

    return missing


def _logical_names(name: str) -> set[str]:
    """`margin_inline_start` may set `margin_left`."""
    logical = weasyprint.css.PHYSICAL_FUNCTIONS.get(name)
    return {logical(block="ttb", inline=direction) for direction in ("ltr", "rtl")} if logical else set()


def _remembering_fonts(describe: Callable[[Any], Any]) -> Callable[[Any], Any]:
    names = [f"font_{name}" for name in _FONT_PROPERTIES]
    described: dict[tuple[object, ...], Any] = {}

    def description(style: Any) -> Any:
        key = (*style["font_family"], *map(style.__getitem__, names))
        if key not in described:
            described[key] = describe(style)
        return described[key]

    return description


def _remembering_lengths(resolve: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    """Boxes with the same style have the same margins, padding and size in the same room."""
    styled = itemgetter(*_LENGTHS, "border_collapse", "box_sizing")
    known: dict[tuple[object, ...], dict[str, object]] = {}

    def resolve_percentages(box: Any, containing_block: Any) -> None:
        values, own = styled(box.style), vars(box)
        room = containing_block if isinstance(containing_block, tuple) else _size_of(containing_block)
        if lengths := known.get(key := (type(box), values, room, *map(own.get, _BORDERS))):
            own.update(lengths)
            return
        resolve(box, room)
        if len(known) > _MOST_BOXES:
            known.clear()
        if not any(map(weasyprint.css.functions.check_math, values)):  # `calc()` may depend on more
            known[key] = {name: own[name] for name in _LENGTHS}

    return resolve_percentages


def _keyed_by_values(key_as_text: Callable[[Any], str]) -> Callable[..., object]:
    """Each line looks its height up under a key, which need not be written out as text."""
    values = itemgetter(*_LINE_PROPERTIES)
    return lambda style, include_size=False: values(style) if include_size else key_as_text(style)


def _font(file: io.BytesIO, fontNumber: int) -> Any:  # noqa: N803 - fontTools' name
    return _metrics(file.getvalue(), fontNumber) or TTFont(file, fontNumber=fontNumber)


@lru_cache(maxsize=4)
def _metrics(content: bytes, number: int) -> Any:
    """A static outline font is only read, for its widths and characters. WeasyPrint rewrites any other."""
    font = TTFont(io.BytesIO(content), fontNumber=number)
    if "glyf" not in font or any(table in font for table in ("fvar", "COLR", "SVG ", "CBDT", "sbix", "EBDT")):
        return None
    glyphs = dict(font.getGlyphSet())
    return SimpleNamespace(getGlyphSet=lambda: glyphs, getBestCmap=font.getBestCmap, getGlyphID=font.getGlyphID)
