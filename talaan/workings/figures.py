"""How figures and dates are shown. Each function here is also a template filter of the same name."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from calc.amounts import rounded, truncate
from calc.periods import MONTH_NAMES

MINUS = "\N{MINUS SIGN}"
_WORDS = {
    "wesm": "WESM",
    "geop": "GEOP",
    "psa": "Power supply agreement",
    "wesm_pool": "WESM pool",
    "fit": "FiT allocation",
    "fit_pool": "FiT pool",
    "off_grid": "Off-grid",
    "net_metered": "Net-metered",
    "run_of_river": "Run-of-river",
    "multi_fuel": "Multi-fuel",
    "on_grid_mandated": "On-grid mandated participant",
    "off_grid_mandated": "Off-grid mandated participant",
    "rem_generator": "REM generator",
}
_SPELLINGS = {
    "recs": "RECs",
    "mwh": "MWh",
    "kwh": "kWh",
    "kw": "kW",
    "acrr": "ACRR",
    "fit": "FIT",
    "vat": "VAT",
    "du": "utility",
}


def number(value: Decimal | int, places: int = 0) -> str:
    return f"{rounded(value, places):,f}".replace("-", MINUS)


def quantity(value: Decimal | int) -> str:
    """Energy or demand, with decimals only if it has them."""
    return number(value, 0 if value == int(value) else 2)


def signed(value: Decimal | int, places: int = 0) -> str:
    return ("+" if rounded(value, places) > 0 else "") + number(value, places)


def pesos(amount_php: Decimal | int) -> str:
    """A negative amount stands in brackets, as on the FIT SOA form."""
    text = number(amount_php, 2)
    return f"({text[1:]})" if text.startswith(MINUS) else text


def rate(value: Decimal) -> str:
    return number(value, 4)


def mwh(quantity_mwh: Decimal) -> str:
    """Cut to four places like a carry-over, so that the whole MWh shown are the RECs issued."""
    return number(truncate(quantity_mwh, 4), 4)


def less_mwh(quantity_mwh: Decimal) -> str:
    """A quantity that a working takes off."""
    return mwh(-quantity_mwh)


def percent(fraction: Decimal, places: int = 2) -> str:
    return number(fraction * 100, places) + "%"


def day(value: date) -> str:
    return f"{value.day} {MONTH_NAMES[value.month - 1]} {value.year}"


def short_day(value: date) -> str:
    return f"{value.day} {MONTH_NAMES[value.month - 1][:3]} {value.year}"


@lru_cache(maxsize=1024)
def words(key: str) -> str:
    """A value from the formats, as a reader would say it: `run_of_river` is "Run-of-river"."""
    if key in _WORDS:
        return _WORDS[key]
    text = " ".join(_SPELLINGS.get(word, word) for word in key.lower().split("_"))
    return text if text.startswith("kW") else text[:1].upper() + text[1:]


FILTERS = (number, signed, pesos, rate, mwh, less_mwh, percent, day, short_day, words)
