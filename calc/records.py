"""How an input is declared. Reading, the editor schemas and the manual's key reference all follow from it.

An input is a `@record` class. Each field is `Annotated[type, "what it is", *markers]`; one with a default may be
left out, and a trailing underscore is not part of the key (`from_` is `from`). The types are `str`, `int`, `Decimal`,
`bool`, `date`, `datetime` (the end of an interval), `Period`, `Month`, a `Literal`, another record, `X | None`, and
`tuple[X, ...]`. A tuple of records may be given as CSV or XLSX files; a tuple of values may be given as one value.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import Annotated, Literal, Self, TypeVar, dataclass_transform

from calc.corrections import Correction
from calc.problems import NOWHERE, Source

T = TypeVar("T")

TABLE_READING = Correction(
    "1.1.0",
    "Reading tables",
    "A column under a common wording, such as Eligible Capacity (MW), is read. A figure whose number format scales it "
    "and names its unit is read as it is shown. Codes such as _x000D_, and line breaks in a name, are not kept. "
    "A figure with a P, ₱ or % between its digits, such as 1p5, is refused.",
)


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """Declare a record: a frozen dataclass whose fields are given by name."""
    return dataclass(frozen=True, kw_only=True)(cls)


@dataclass(frozen=True)
class Fault:
    """Keys of one record that do not fit together. It is reported at `at`, else at `key`, else at the record."""

    cause: str
    remedy: str
    key: str = ""
    at: Source = NOWHERE
    code: str = "keys-disagree"


@record
class Record:
    at: Source = field(default=NOWHERE, compare=False)

    def faults(self) -> Iterator[Fault]:
        """Give each way in which its keys do not fit together."""
        yield from ()

    def values(self) -> list[str]:
        """A key to sort by, wherever the order in which rows were written must change nothing."""
        return [str(value) for name, value in sorted(vars(self).items()) if name != "at"]


@record
class DatedFile(Record):
    """An input file that takes effect on certain days, and is frozen once those days are closed."""

    def dates(self) -> list[date]:
        """The days of its issues and one-off events. The latest in a workspace is the default `as_of`."""
        raise NotImplementedError

    def up_to(self, day: date) -> Self | None:
        """What of this file has taken effect by the end of `day`. It is wholly closed once that is all of it."""
        raise NotImplementedError


@record
class IssuedFile(DatedFile):
    """A file that takes effect whole, on one day."""

    issued_on: Annotated[date, "The day on which the documents are issued."]

    def dates(self) -> list[date]:
        return [self.issued_on]

    def up_to(self, day: date) -> Self | None:
        return self if self.issued_on <= day else None


class Form(Enum):
    """Marks text or a number that is written in a certain way."""

    ID = auto()  # letters, digits, _ and -
    PERCENT = auto()  # written 8.25%, held as 0.0825
    FILE = auto()  # written relative to the YAML file, held relative to the workspace
    EMAIL = auto()


@dataclass(frozen=True)
class Refers:
    """An id that must be known. It is matched ignoring case, and held as its owner spells it.

    A `party` is a member or a non-member. A `source` is a facility or `fit_pool`. A `resource` is a facility, or
    one of its `resources` or `meters`.
    """

    to: Literal["member", "party", "facility", "source", "resource"]


@dataclass(frozen=True)
class Bounds:
    at_least: int | None = None
    above: int | None = None
    at_most: int | None = None
    below: int | None = None


@dataclass(frozen=True)
class Unit:
    """The unit that a value is held in. A column headed with another is converted or refused."""

    name: Literal["MWh", "kWh", "MW", "kW", "PHP", "PHP/kWh", "PHP/kW", "PHP/kWh or PHP/kW", "PHP/REC", "RECs"]


class Headed:
    """Other names that the regulations and the market give a column."""

    def __init__(self, *names: str) -> None:
        self.names = names


class Unique:
    """On a list: no two rows may agree in all these fields, ignoring case."""

    def __init__(self, *fields: str) -> None:
        self.fields = fields


class InOrder:
    """On a list: the order of its rows has a meaning."""


@dataclass(frozen=True)
class FromPath:
    """Filled from the file's period folder or its name. Only a `settable` one is also a key."""

    part: Literal["folder", "name"]
    settable: bool = False


NOT_NEGATIVE = Bounds(at_least=0)
POSITIVE = Bounds(above=0)

Id = Annotated[str, Form.ID]
FileName = Annotated[str, Form.FILE]
Email = Annotated[str, Form.EMAIL]
MemberId = Annotated[str, Form.ID, Refers("member")]
PartyId = Annotated[str, Form.ID, Refers("party")]
FacilityId = Annotated[str, Form.ID, Refers("facility")]
Year = Annotated[int, Bounds(at_least=1900, at_most=2199)]
Percent = Annotated[Decimal, Form.PERCENT, Bounds(at_least=0, at_most=1)]
Mwh = Annotated[Decimal, Unit("MWh")]
Kwh = Annotated[Decimal, Unit("kWh")]
Mw = Annotated[Decimal, Unit("MW")]
Kw = Annotated[Decimal, Unit("kW")]
Pesos = Annotated[Decimal, Unit("PHP")]
PesosPerKwh = Annotated[Decimal, Unit("PHP/kWh")]
PesosPerKw = Annotated[Decimal, Unit("PHP/kW")]
PesosPerUnit = Annotated[Decimal, Unit("PHP/kWh or PHP/kW")]  # as the row's class is charged
