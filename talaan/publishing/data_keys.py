"""A quick digest of all that a template is given. Where it is unchanged, the template need not be filled again."""

import json
import weakref
from collections.abc import Callable, Mapping, Set
from dataclasses import fields, is_dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import partial
from operator import attrgetter
from types import FunctionType, MethodType
from typing import Any

from calc.ledger import Row
from calc.roster import Roster
from talaan.publishing.documents import Kind
from talaan.publishing.templates import Templates
from talaan.system.deferred import Deferred
from talaan.system.digests import digest
from talaan.system.fingerprints import fingerprint
from talaan.system.installation import installed_code
from talaan.workings.steps import Working

_SHARED = (Roster, Row, Working, Kind, bytes)  # large, and met many times


class DataKeys:
    """A key covers the templates and the code too. Unlike the slower `fingerprint`, it counts the input lines."""

    def __init__(self, templates: Templates) -> None:
        self._rendering = fingerprint((installed_code(), templates.files))
        self._encode = json.JSONEncoder(default=self._plain, check_circular=False).encode
        self._writers: dict[type, Callable[[Any], object]] = {}
        self._known: dict[int, tuple[Callable[[], object], str]] = {}  # by id, which a later value may be given

    def of(self, *data: object) -> str | None:
        """Give the key, or None unless this is plain data, which cannot hold anything that the key misses."""
        try:
            return digest(self._encode((self._rendering, data)).encode())
        except TypeError:
            return None

    def _plain(self, value: object) -> object:
        kind = type(value)
        if kind not in self._writers:
            self._writers[kind] = partial(self._once, _writer(kind)) if issubclass(kind, _SHARED) else _writer(kind)
        return self._writers[kind](value)

    def _once(self, writer: Callable[[Any], object], value: object) -> str:
        known = self._known.get(id(value))
        if known is None or known[0]() is not value:
            reference = (lambda: value) if isinstance(value, bytes) else weakref.ref(value)
            known = self._known[id(value)] = reference, digest(self._encode(writer(value)).encode())
        return known[1]


def _writer(kind: Any) -> Callable[[Any], object]:
    """Choose how to turn values of one type into what JSON can write."""
    if is_dataclass(kind):
        return attrgetter("__class__.__name__", *(field.name for field in fields(kind)))
    writers: dict[Any, Callable[[Any], object]] = {
        (Decimal, Fraction, date, time, timedelta, Enum, range): repr,
        bytes: digest,
        Roster: vars,
        Deferred: attrgetter("recipe"),
        Mapping: lambda mapping: list(mapping.items()),
        Set: fingerprint,
        partial: attrgetter("func", "args", "keywords"),
        MethodType: attrgetter("__name__", "__self__"),
        (FunctionType, type): _name,
    }
    for kinds, writer in writers.items():
        if issubclass(kind, kinds):
            return writer
    raise TypeError(f"a {kind.__name__} is not plain data")


def _name(function: FunctionType | type) -> str:
    if "<" in function.__qualname__:
        raise TypeError("an inner function may hold data")
    return f"{function.__module__}.{function.__qualname__}"
