"""The one entrance for a value, whether it comes from YAML, a CSV file or a workbook."""

import operator
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from calc.periods import Month, Period
from calc.problems import Problem, Source, warning
from calc.records import Form
from talaan.reading import limits
from talaan.reading.errors import BadValueError, shown
from talaan.reading.tables.grids import NumberCell
from talaan.reading.tables.settings import DateOrder, DecimalMark
from talaan.reading.values import dates, numbers, units, wordings
from talaan.reading.values.ids import Ids, check_id
from talaan.reading.yaml.record_schema import Key

FLAGS = {"yes": True, "y": True, "true": True, "1": True, "no": False, "n": False, "false": False, "0": False}
_EMAIL = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[\w-]+(?:\.[\w-]+)*")
# Control characters and overrides of the writing direction would corrupt a feed or a terminal.
_UNPRINTABLE: dict[int, str | None] = dict.fromkeys(
    [*range(0x20), *range(0x7F, 0xA0), *range(0x202A, 0x202F), *range(0x2066, 0x206A), 0xFFFE, 0xFFFF]
) | {ord("\n"): "\n", ord("\t"): " ", ord("\xa0"): " "}
_TESTS = (
    ("at_least", operator.ge, "at least"),
    ("above", operator.gt, "above"),
    ("at_most", operator.le, "at most"),
    ("below", operator.lt, "below"),
)


@dataclass(frozen=True)
class Style:
    """How a column is written. `places` moves the decimal point, from the header's unit to the key's."""

    mark: DecimalMark | None = "point"
    order: DateOrder | None = None
    places: int = 0
    in_percent: bool = False


def parts_of(text: str) -> list[str]:
    """Several values in one cell."""
    return [part.strip() for part in re.split(r"[,;|\n]", text.strip("[]")) if part.strip()]


@dataclass(frozen=True)
class Values:
    """`find_file` gives the workspace's name for a file that the input names.

    Unless `corrected`, a figure such as 1p5 is read as 15, as it was before `TABLE_READING`.
    """

    ids: Ids
    find_file: Callable[[str], str]
    corrected: bool = True

    def parse(self, key: Key, text: str, style: Style) -> Any:
        """Turn text into a value of the key's type, or raise `BadValueError`."""
        if key.type is Decimal or key.type is int:
            if self.corrected and numbers.has_sign_among_digits(text):
                raise numbers.not_a_number(text, style.mark)
            return _number(key, text, style)
        if key.type is str:
            return self._text(key, text)
        if key.type is date:
            return dates.parse_day(text, style.order)
        if key.type is datetime:
            return dates.parse_stamp(text, "", style.order)
        if key.type is Period or key.type is Month:
            return key.type.of(*dates.parse_month(text))
        if text.casefold() not in FLAGS:
            raise BadValueError(f"`{key.name}` cannot be {shown(text)}", "write yes or no", code="unknown-choice")
        return FLAGS[text.casefold()]

    def _text(self, key: Key, text: str) -> Any:
        if len(text) > limits.TEXT_LENGTH:
            raise BadValueError(
                f"`{key.name}` is too long", f"the limit is {limits.TEXT_LENGTH:,} characters", code="over-a-limit"
            )
        if key.refers:
            return (self.ids.resolve_number if isinstance(text, NumberCell) else self.ids.resolve)(key.refers, text)
        if key.choices:
            return _choice(key, text)
        if key.form is Form.ID:
            return check_id(str(text))
        if key.form is Form.FILE:
            return self.find_file(text)
        if key.form is Form.EMAIL and not _EMAIL.fullmatch(text):
            raise BadValueError(
                f"{shown(text)} is not an email address",
                "write each one like name@example.com",
                code="not-an-email-address",
            )
        return unicodedata.normalize("NFC", text.translate(_UNPRINTABLE))


def _choice(key: Key, text: str) -> Any:
    spelling = {str(choice).casefold(): choice for choice in key.choices}
    for typed in (text.casefold(), re.sub(r"[\s-]+", "_", text.casefold())):
        if typed in spelling:
            return spelling[typed]
    if (meant := wordings.choice_for(text, key.choices)) is not None:
        return meant
    words = [str(choice) for choice in key.choices]
    near = words if isinstance(key.choices[0], str) else ()
    raise BadValueError(
        f"`{key.name}` cannot be {shown(text)}", f"write one of {', '.join(words)}", text, near, code="unknown-choice"
    )


def assumptions(key: Key, places: Mapping[str, Source]) -> Iterator[Problem]:
    """Question a utility's category that was taken as on-grid because its wording does not say. `places` is by text."""
    texts = places if "off_grid_mandated" in key.choices else {}
    open_ = {part: texts[text] for text in texts for part in parts_of(text) if wordings.leaves_grid_open(part)}
    if open_:
        yield warning(
            min(open_.values(), key=lambda at: at.line),
            f"the category {shown(' or '.join(sorted(open_)))} is read as `on_grid_mandated`",
            "for a utility that is off the grid, write `off_grid_mandated`",
            code="taken-as-on-grid",
            figures=tuple(sorted(open_)),
        )


def _number(key: Key, text: str, style: Style) -> Decimal | int:
    if key.form is Form.PERCENT:
        mark: DecimalMark = "comma" if "," in text else "point"  # no percentage runs to thousands
        value = numbers.shifted(numbers.parse_number(text.replace("%", "", 1).strip() or text, mark), -2)
        if "%" not in text and not style.in_percent:
            raise BadValueError(
                f"`{key.name}` is a percentage, and a bare {shown(text)} is ambiguous",
                "write its sign, like 8.25%",
                code="bare-percentage",
            )
    else:
        figure, places = _less_its_unit(key, text, style.places) if text[-1] in "hHwW" else (text, style.places)
        value = numbers.shifted(numbers.parse_number(figure, style.mark), places)
        if not key.may_be_pesos and not (text[0] + text[-1]).isdigit():
            _refuse_pesos(key, text)
    if key.type is int and value != int(value):
        raise BadValueError(
            f"`{key.name}` is {shown(text)}, which is not a whole number",
            "give a whole number",
            code="not-a-whole-number",
        )
    if key.bounds and (broken := bounds_in_words(key, value)):
        raise BadValueError(
            f"`{key.name}` is {shown(text)}, but must be {broken[0]}", "correct the figure", code="out-of-bounds"
        )
    return int(value) if key.type is int else value


def _less_its_unit(key: Key, text: str, header_places: int) -> tuple[str, int]:
    """`1,500 kWh` is converted, unless its column's header has to be converted from another unit."""
    unit = units.TRAILING.search(text[-20:])
    places = units.places_from(unit[1].casefold(), key) if unit else None
    if not unit or places is None:
        return text, header_places
    if header_places not in (0, places):
        raise BadValueError(
            f"{shown(text)} is not in the unit of its column's header", "make the two agree", code="wrong-unit"
        )
    return text.removesuffix(unit[0]), places


def _refuse_pesos(key: Key, text: str) -> None:
    if numbers.in_pesos(text):
        raise BadValueError(
            f"`{key.name}` is in {key.unit}, but {shown(text)} is in pesos", "check the figure", code="wrong-unit"
        )


def bounds_in_words(key: Key, value: Decimal | None = None) -> list[str]:
    """The key's bounds, or only those that `value` breaks."""
    return [
        f"{words} {bound:.0%}" if key.form is Form.PERCENT else f"{words} {bound}"
        for bounds in key.bounds
        for name, holds, words in _TESTS
        if (bound := getattr(bounds, name)) is not None and (value is None or not holds(value, bound))
    ]
