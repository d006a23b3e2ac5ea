"""A digest of any plain data, by which a document is known to be unchanged."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import fields, is_dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cache, partial
from types import FunctionType, NoneType
from typing import Any

from calc.problems import Source
from talaan.system.deferred import Deferred
from talaan.system.digests import digest

_SIMPLE = (NoneType, int, float, str, Decimal, Fraction, date, time, timedelta, Enum, range)


def fingerprint(value: object) -> str:
    """Give a digest that is equal for equal data in the same order, whichever input lines it came from.

    A `Source` counts for nothing, so whatever shows one must hold it as plain text.
    """
    return digest(_text(value).encode(errors="surrogatepass"))


def _text(value: object) -> str:
    kind: Any = type(value)
    return _writer(kind)(value)


def _listed(values: Iterable[object]) -> str:
    return "[" + ",".join([_text(value) for value in values]) + "]"


@cache
def _writer(kind: Any) -> Callable[[Any], str]:
    """Choose how to write values of one type, so that no two different ones give the same text."""
    writers: dict[Any, Callable[[Any], str]] = {
        Source: lambda _: "@",
        _SIMPLE: repr,
        bytes: lambda content: "#" + hashlib.sha256(content).hexdigest(),
        (tuple, list, Deferred): _listed,
        Mapping: lambda mapping: "{" + _listed(mapping) + _listed(mapping.values()) + "}",
        Set: lambda values: "{" + ",".join(sorted(map(_text, values))) + "}",
        partial: lambda call: "call" + _listed((call.func, call.args, call.keywords)),
        FunctionType: lambda function: f"{function.__module__}.{function.__qualname__}",
    }
    if is_dataclass(kind):
        names = [field.name for field in fields(kind)]
        return lambda value: type(value).__name__ + _listed([getattr(value, name) for name in names])
    for kinds, writer in writers.items():
        if issubclass(kind, kinds):
            return writer
    raise TypeError(f"a {kind.__name__} is not plain data, so it has no fingerprint")
