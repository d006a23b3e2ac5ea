"""How a form's cell holds a value, and what the spreadsheet lets a user type into it."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from calc.facilities import FIT_POOL
from calc.periods import Month, Period
from calc.records import Form
from calc.roster import Roster
from talaan.reading import limits
from talaan.reading.errors import BadValueError
from talaan.reading.forms.pages import NONE
from talaan.reading.values import numbers
from talaan.reading.values.parsing import bounds_in_words
from talaan.reading.yaml.record_schema import Key, Shape

TEXT, DAY = "@", "yyyy-mm-dd"

_FLOAT_DIGITS = 15
_SMALLEST = Decimal("1e-9")
_SHOWN_PLACES = 6
_LEAST_PLACES = {"MWh": 3, "PHP/kWh": 4, "PHP/kW": 4, "PHP/kWh or PHP/kW": 4}


def held(text: str, key: Key) -> str | Decimal | date:
    """Give a value as a number or a date if a spreadsheet can hold it exactly, and else as text."""
    if key.shape is not Shape.VALUE:
        return text
    if key.type is date and re.fullmatch(r"(?:19|20)\d\d-\d\d-\d\d", text):
        with suppress(ValueError):
            return date.fromisoformat(text)
    if key.is_number and text.endswith("%") == (key.form is Form.PERCENT) and re.fullmatch(r"-?[\d.]+%?", text):
        with suppress(BadValueError):
            value = numbers.shifted(numbers.parse_number(text.removesuffix("%"), "point"), -2 * text.endswith("%"))
            digits = f"{abs(value):f}".replace(".", "").strip("0")
            if not value or (len(digits) <= _FLOAT_DIGITS and abs(value) >= _SMALLEST):
                return value
    return text


def number_format(key: Key, value: Decimal | None = None) -> str:
    """Give the format that shows every digit of a value, or of one that is yet to be typed."""
    if not key.is_number:
        return DAY if key.type is date and key.shape is Shape.VALUE else TEXT
    if key.type is int:
        return "#,##0" if key.unit else "0"
    is_percent = key.form is Form.PERCENT
    places = None if value is None else max(numbers.places_of(value) - 2 * is_percent, 0)
    least = _LEAST_PLACES.get(key.unit or "", 2)
    if places == 0 and key.unit in ("kWh", "kW"):
        return "#,##0"
    decimals = "0" * least + "#" * (max(places or 0, _SHOWN_PLACES) - least)
    return f"0.{decimals}%" if is_percent else f"#,##0.{decimals}"


def choices(key: Key, roster: Roster) -> tuple[str, ...]:
    """Give what a cell's drop-down list offers."""
    if key.type is bool:
        return "yes", "no"
    known = {
        "member": [*roster.members],
        "party": [*roster.members, *roster.non_members],
        "facility": [*roster.facilities],
        "source": [*roster.facilities, FIT_POOL],
        "resource": [*roster.facilities],
    }
    return tuple(sorted(known[key.refers], key=str.casefold) if key.refers else map(str, key.choices))


def list_rule(key: Key, source: str) -> dict[str, Any]:
    """Give the validation for a drop-down list. Members and plants may be added later, so their lists only warn."""
    rule = {"validate": "list", "source": source, "error_title": "Not in the list"}
    if key.shape is Shape.VALUES:
        return rule | {"show_error": False}
    if key.refers:
        message = "This id was not known when the form was made. Keep it if it has been added since."
        return rule | {"error_type": "warning", "error_message": message}
    return rule | {"error_message": "Choose one from the list."}


def value_rule(key: Key, cell: str) -> dict[str, Any] | None:
    """Give the validation for a date, a month or a number. `cell` is the first that it covers."""
    if key.shape is not Shape.VALUE:
        return None
    if key.type is date:
        first, last = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 12, 31)
        message = "Type a date, like 2025-03-26."
        return _rule("date", "Not a date", message) | {"criteria": "between", "minimum": first, "maximum": last}
    if key.type in (Period, Month):
        test = f'=AND(LEN({cell})=7,MID({cell},5,1)="-",ABS(VALUE(RIGHT({cell},2))-6.5)<6)'
        return _rule("custom", "Not a month", "Type the year and the month, like 2025-03.") | {"value": test}
    if not key.is_number:
        return None
    what = "a percentage" if key.form is Form.PERCENT else "a whole number" if key.type is int else "a number"
    message = f"Type {', '.join([what, *bounds_in_words(key)])}." + ("" if key.required else f" Or type {NONE}.")
    signs = {"at_least": ">=", "above": ">", "at_most": "<=", "below": "<"}
    tests = [
        f"{cell}{sign}{bound}"
        for bounds in key.bounds
        for name, sign in signs.items()
        if (bound := getattr(bounds, name)) is not None
    ]
    if key.type is int:
        tests.append(f"{cell}=INT({cell})")
    otherwise = "FALSE" if key.required else f'{cell}="{NONE}"'
    test = f"=IF(ISNUMBER({cell}),AND({','.join(tests) or 'TRUE'}),{otherwise})"
    return _rule("custom", "Check this figure", message) | {"value": test}


def _rule(kind: str, title: str, message: str) -> dict[str, Any]:
    return {"validate": kind, "error_title": title, "error_message": message}
