"""Loads closed rows without their bulky fields, each of which is loaded when it is first used.

A check that looks back at a year of rows mostly wants one or two fields of each, and never the serial ranges.
"""

import marshal
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from itertools import count, repeat
from types import GenericAlias
from typing import Any, cast

from calc.ledger import CLOSED_COLUMN, PLACE_IN_COLUMN, R
from calc.problems import Source
from talaan.audit.stored.declaration import FORMAT, Field, declaration_of, shape_of
from talaan.audit.stored.loading import expect, fields_of, load, load_field


def load_rows_lazily(
    data: Any, kind: type[R], format_: int, guard: Callable[[], AbstractContextManager[None]]
) -> list[R]:
    """Give the rows that JSON data in that format stands for. Each later loading runs within `guard`."""
    record = declaration_of(cast(type, kind))
    later = {field.attribute: field for field in record.fields if _is_bulky(field, kind)}
    if format_ != FORMAT or not later:
        return list(load(data, GenericAlias(list, kind), format_))
    columns = fields_of(expect([data], list)[0], record, FORMAT)
    packed = {name: zlib.compress(marshal.dumps(columns[field.name]), 1) for name, field in later.items()}
    now = {
        each.attribute: load_field(each, columns[each.name]) for each in record.fields if each.attribute not in later
    }

    @cache
    def column(name: str) -> list[Any]:
        with guard():
            values = load_field(later[name], marshal.loads(zlib.decompress(packed[name])))
        del packed[name]
        return values

    rows, names = list[R](), (*now, CLOSED_COLUMN, PLACE_IN_COLUMN)
    for values in zip(*now.values(), repeat(column), count()):
        rows.append(row := object.__new__(kind))
        for name, value in zip(names, values, strict=True):
            object.__setattr__(row, name, value)
    return rows


def _is_bulky(field: Field, kind: type) -> bool:
    """A field with a default cannot wait, since the default would be found in its place."""
    shape, within = shape_of(field.kind)
    shape = shape_of(within[0])[0] if shape == "optional" else shape
    return (shape not in ("value", "code") or field.kind is Source) and not hasattr(kind, field.attribute)
