"""Turns plain data back into rows and state, upgrading an earlier format and refusing whatever does not fit.

Values are loaded a column at a time: one field of all the rows, and then the next. Each check then runs once for
thousands of values, and equal texts give one object between them.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import chain, islice, repeat
from operator import itemgetter
from typing import Any, get_origin

from talaan.audit.stored.declaration import FORMAT, Field, Stored, StoredFormatError, declaration_of, shape_of

Column = list[Any]
_Loader = Callable[[Column], Column]


def load(data: object, kind: Any, format_: int = FORMAT) -> Any:
    """Give the value of the type `kind` that JSON data in that format stands for, or raise `StoredFormatError`."""
    if not 1 <= format_ <= FORMAT:
        raise StoredFormatError(f"there is no format {format_}")
    return _loader(kind, format_)([data])[0]


def load_field(field: Field, column: Column, format_: int = FORMAT) -> Column:
    """Give one field's values in several records."""
    try:
        return _loader(field.kind, format_)(column)
    except StoredFormatError as error:
        error.path.insert(0, field.name)
        raise


def expect(column: Column, kind: type) -> Column:
    """Give the column back, if all its values are of this JSON type."""
    if not {kind}.issuperset(map(type, column)):
        wrong = next(data for data in column if type(data) is not kind)
        raise StoredFormatError(f"{wrong!r:.60} is not of the kind that is stored here")
    return column


@cache
def _loader(kind: Any, format_: int) -> _Loader:
    shape, within = shape_of(kind)
    if shape == "record":
        return _record_loader(declaration_of(kind), format_)
    if shape == "code":
        return lambda column: _codes(column, within)
    if shape == "value":
        return _value_loader(kind)
    loaders = [_loader(each, format_) for each in within]
    inner = loaders[-1]
    if shape == "optional":
        return lambda column: _optionals(column, inner)
    if shape == "list":
        collect = list if get_origin(kind) is list else tuple
        return lambda column: list(map(collect, _grouped(expect(column, list), inner)))
    if shape == "tuple":
        return lambda column: _tuples(column, loaders)
    key_loader = _parsed(int) if within[0] is int else loaders[0]
    return lambda column: _mappings(column, key_loader, inner)


def _codes(column: Column, codes: tuple[Any, ...]) -> Column:
    try:
        return [codes[place] for place in map(codes.index, column)]
    except ValueError:
        unknown = next(each for each in column if each not in codes)
        raise StoredFormatError(f"{unknown!r:.60} is not a known code") from None


def _optionals(column: Column, inner: _Loader) -> Column:
    loaded = iter(inner([data for data in column if data is not None]))
    return [None if data is None else next(loaded) for data in column]


def _grouped(groups: list[Collection[Any]], inner: _Loader) -> Iterable[Iterable[Any]]:
    """Load the members of all the groups as one column. Each group must be used up before the next."""
    loaded = iter(inner(list(chain.from_iterable(groups))))
    return map(islice, repeat(loaded), map(len, groups))


def _mappings(column: Column, key_loader: _Loader, inner: _Loader) -> Column:
    keys, values = _grouped(expect(column, dict), key_loader), _grouped(list(map(dict.values, column)), inner)
    return list(map(dict, map(zip, keys, values)))


def _tuples(column: Column, loaders: list[_Loader]) -> Column:
    columns = _by_place(column, len(loaders))
    return list(zip(*(loader(each) for loader, each in zip(loaders, columns, strict=True)), strict=True))


def _by_place(column: Column, count: int) -> list[Column]:
    if wrong := set(map(len, expect(column, list))) - {count}:
        raise StoredFormatError(f"it has {min(wrong)} values, not {count}")
    return [list(map(itemgetter(place), column)) for place in range(count)]


def fields_of(column: Column, record: Stored, format_: int) -> dict[str, Column]:
    """Give the plain data of these records by field, or refuse a key too many or too few."""
    names = [field.name for field in record.fields if field.since <= format_]
    if record.as_list:
        return dict(zip(names, _by_place(column, len(names)), strict=True))
    for keys in dict.fromkeys(map(tuple, expect(column, dict))):
        if differing := set(keys) ^ set(names):
            key = min(differing)
            raise StoredFormatError(f"{record.name} {'lacks the' if key in names else 'has an unknown'} key {key:.60}")
    return {name: list(map(itemgetter(name), column)) for name in names}


def _record_loader(record: Stored, format_: int) -> _Loader:
    format_ = max(format_, record.since)  # an upgrade may give a record that the earlier format lacked
    declared = {field.name: field for field in record.fields}
    upgrade = record.upgrade if format_ < FORMAT else None

    def built(fields: Mapping[str, Column]) -> Column:
        values = {declared[name].attribute: load_field(declared[name], each, format_) for name, each in fields.items()}
        return _constructed(record.kind, values)

    def loader(column: Column) -> Column:
        if not column:
            return []
        fields = fields_of(column, record, format_)
        if not upgrade:
            return built(fields)
        given = (dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=True))
        return [built({name: [value] for name, value in _upgraded(upgrade, each).items()})[0] for each in given]

    return loader


def _constructed(kind: Any, values: Mapping[str, Column]) -> Column:
    if tuple(values) == getattr(kind, "_fields", None):
        return list(map(kind._make, zip(*values.values(), strict=True)))
    return [kind(**each) for each in map(dict, map(zip, repeat(list(values)), zip(*values.values(), strict=True)))]


def _upgraded(upgrade: Callable[[dict[str, Any]], dict[str, Any]], data: dict[str, Any]) -> dict[str, Any]:
    try:
        return upgrade(data)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, StopIteration) as error:
        raise StoredFormatError(f"it is not as format 1 had it ({error!s:.80})") from error


def _value_loader(kind: Any) -> _Loader:
    if kind in (int, bool):
        return lambda column: expect(column, kind)
    if kind in (date, datetime):
        return _parsed(kind.fromisoformat)
    if kind is Decimal:
        return _parsed(_finite_decimal)
    if isinstance(kind, type) and issubclass(kind, str):  # also Period, Month and Source
        return _parsed(kind)
    raise TypeError(f"a {kind} cannot be stored")


def _finite_decimal(text: str) -> Decimal:
    if not (value := Decimal(text)).is_finite():
        raise ValueError(text)
    return value


def _parsed(parse: Callable[[str], Any]) -> _Loader:
    def loader(column: Column) -> Column:
        values: dict[str, Any] = dict.fromkeys(expect(column, str))
        for text in values:
            try:
                values[text] = parse(text)
            except (ValueError, ArithmeticError) as error:
                raise StoredFormatError(f"{text!r:.60} cannot be read") from error
        return list(map(values.__getitem__, column))

    return loader
