"""A record's declaration, compiled once into the keys that a file may give."""

from dataclasses import MISSING, Field, dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from calc.records import Bounds, Form, FromPath, Headed, Record, Refers, Unique, Unit
from calc.series import Reduced

M = TypeVar("M")


class Shape(Enum):
    VALUE = auto()
    VALUES = auto()
    RECORD = auto()
    ROWS = auto()


@dataclass(frozen=True, eq=False)
class Key:
    """One key of a record. `type` is that of a single value or row."""

    field: str
    name: str
    description: str
    shape: Shape
    type: Any
    default: Any = MISSING
    choices: tuple[Any, ...] = ()
    form: Form | None = None
    refers: str | None = None
    bounds: tuple[Bounds, ...] = ()
    unit: str | None = None
    headed: tuple[str, ...] = ()
    unique: tuple[Unique, ...] = ()
    from_path: FromPath | None = None
    reduced: Reduced | None = None

    @property
    def required(self) -> bool:
        return self.default is MISSING and self.from_path is None

    @property
    def is_number(self) -> bool:
        """Whether it takes one number or percentage."""
        return self.type in (int, Decimal) and self.shape is Shape.VALUE

    @property
    def may_be_pesos(self) -> bool:
        return not self.unit or self.unit.startswith("PHP")

    @property
    def sets_scope(self) -> bool:
        """Whether it says whose, or of which period, the record's other keys are."""
        return self.from_path is not None or self.name in ("period", "month")

    @property
    def nests(self) -> bool:
        return self.shape in (Shape.RECORD, Shape.ROWS)


_DAY = "The day, where the time stamp is given in two parts."
_COMPANIONS = (
    Key("date", "date", _DAY, Shape.VALUE, date, None),
    Key("bdate", "bdate", _DAY, Shape.VALUE, date, None),
    Key("hour", "hour", "With `date`, the hour ending, from 1 to 24.", Shape.VALUE, int, None),
)
STAMP_PARTS = tuple(key.name for key in _COMPANIONS)


@dataclass(frozen=True, eq=False)
class Plan:
    """`keys` fill the record's fields. `written` is what a file may give, by name, the parts of a `stamp` included."""

    kind: type[Record]
    keys: tuple[Key, ...]
    written: dict[str, Key]
    stamp: Key | None

    @cached_property
    def in_reading_order(self) -> list[Key]:
        return sorted(self.keys, key=lambda key: not key.sets_scope)

    @property
    def needed(self) -> list[Key]:
        return [key for key in self.written.values() if key.required]


_PLANS: dict[type[Record], Plan] = {}


def plan_of(kind: type[Record]) -> Plan:
    """Give the keys that a record declares."""
    if kind not in _PLANS:
        _PLANS[kind] = _compiled(kind)
    return _PLANS[kind]


def names_within(kind: type[Record]) -> set[str]:
    """The names of a record's keys, and of those nested in them."""
    plan = plan_of(kind)
    return set(plan.written).union(*(names_within(key.type) for key in plan.keys if key.nests))


def _compiled(kind: type[Record]) -> Plan:
    hints = get_type_hints(kind, include_extras=True)
    keys = tuple(_key(field, hints[field.name]) for field in fields(kind) if field.init and field.name != "at")
    written = {key.name: key for key in keys if key.from_path is None or key.from_path.settable}
    stamp = next((key for key in keys if key.type is datetime and key.shape is Shape.VALUE), None)
    if stamp:
        written |= {key.name: key for key in _COMPANIONS if key.name not in written}
    return Plan(kind, keys, written, stamp)


def _key(field: Field[Any], hint: Any) -> Key:
    marks: list[Any] = []
    kind, many = _unwrapped(hint, marks)
    if reduced := _last(marks, Reduced):
        kind, many = reduced.row, True
    choices = get_args(kind) if get_origin(kind) is Literal else ()
    if isinstance(kind, type) and issubclass(kind, Record):
        shape = Shape.ROWS if many else Shape.RECORD
    else:
        shape = Shape.VALUES if many else Shape.VALUE
    refers, unit = _last(marks, Refers), _last(marks, Unit)
    return Key(
        field=field.name,
        name=field.name.removesuffix("_"),
        description=_last(marks, str) or "",
        shape=shape,
        type=str if choices else kind,
        default=field.default if field.default_factory is MISSING else field.default_factory(),
        choices=choices,
        form=_last(marks, Form),
        refers=refers.to if refers else None,
        bounds=tuple(mark for mark in marks if isinstance(mark, Bounds)),
        unit=unit.name if unit else None,
        headed=tuple(name for mark in marks if isinstance(mark, Headed) for name in mark.names),
        unique=tuple(mark for mark in marks if isinstance(mark, Unique)),
        from_path=_last(marks, FromPath),
        reduced=reduced,
    )


def _unwrapped(hint: Any, marks: list[Any]) -> tuple[Any, bool]:
    """The innermost type, and whether there are many of it. Gathers the marks, the outermost last."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        inner = _unwrapped(arguments[0], marks)
        marks.extend(arguments[1:])
        return inner
    if origin in (Union, UnionType):
        return _unwrapped(next(argument for argument in arguments if argument is not NoneType), marks)
    if origin is tuple:
        return _unwrapped(arguments[0], marks)[0], True
    return hint, False


def _last(marks: list[Any], kind: type[M]) -> M | None:
    return next((mark for mark in reversed(marks) if isinstance(mark, kind)), None)
