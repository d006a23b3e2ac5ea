"""A working is a list of steps. `explain`, the PDF, the workbook and the web pages each render that same list."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import compress, zip_longest
from typing import Any, Literal, Self

from talaan.workings import figures

Value = Decimal | int | date | str | None
Style = Literal[
    "count", "quantity", "kwh", "mwh", "pesos", "rate", "factor", "percent", "date", "text",
    "exact_quantity", "exact_rate", "exact_percent",  # with every place that the value has
]  # fmt: skip


def _exact(value: Decimal | int, least_places: int) -> str:
    return figures.number(value, max(least_places, len(f"{value:f}".partition(".")[2].rstrip("0"))))


_SHOWN: dict[Style, Callable[[Any], str]] = {
    "count": figures.number,
    "quantity": figures.quantity,
    "kwh": partial(figures.number, places=3),
    "mwh": figures.mwh,
    "pesos": figures.pesos,
    "rate": figures.rate,
    "factor": partial(figures.number, places=6),
    "percent": figures.percent,
    "date": figures.short_day,
    "text": str,
    "exact_quantity": partial(_exact, least_places=2),
    "exact_rate": partial(_exact, least_places=4),
    "exact_percent": lambda value: _exact(value * 100, 2) + "%",
}
_USUAL_STYLE: dict[str, Style] = {
    "RECs": "count",
    "MWh": "mwh",
    "kWh": "quantity",
    "kW": "quantity",
    "₱": "pesos",
    "₱/kWh": "rate",
    "₱/kW": "rate",
}


@dataclass(unsafe_hash=True)  # never changed; but a build makes so many that `frozen` would slow it
class Figure:
    """One value as calc gave it.

    In a workbook, a figure with a `formula` is live, and any other with a `key` is an input. A formula names figures of
    this working or an earlier one by `key`. `{kwh}` is the nearest: in the same row, above, below, or in an earlier
    working. `{all[kwh]}` is their whole column, and `cell_in` names the one in a given row.
    """

    value: Value
    style: Style = "text"
    key: str = ""
    formula: str = ""
    workbook_only: bool = False  # a formula needs it and a reader does not, such as a term that is zero

    @property
    def shown(self) -> str:
        """The value as a reader sees it."""
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        return _SHOWN[self.style](self.value)


_EMPTY = Figure(None)


@dataclass(unsafe_hash=True)
class Step:
    """One line of a working: a value, a row of `cells` under the working's headings, or a sentence alone."""

    label: str
    value: Value = None
    unit: str = ""
    clause: str = ""
    source: str = ""  # the input file and line
    key: str = ""  # of its value; or, with `cells`, the name of its row
    formula: str = ""
    style: Style | None = None  # by default, that of its unit
    symbol: str = ""  # the regulation's. Here, in headings and in a rule, `kWh_{GR}` has a subscript
    total: bool = False
    cells: Sequence[Figure] = ()
    workbook_only: bool = False

    @property
    def full_label(self) -> str:
        """The label after its symbol, in plain text."""
        return f"{plain(self.symbol)}: {self.label}" if self.symbol else self.label

    @property
    def figure(self) -> Figure:
        """The step's own value, with the style in which it is shown."""
        usual = "date" if isinstance(self.value, date) else _USUAL_STYLE.get(self.unit, "quantity")
        return Figure(self.value, self.style or usual, self.key, self.formula)


@dataclass(frozen=True)
class Working:
    """The steps that lead to one figure. The first of any `headings` stands over the labels."""

    title: str
    steps: Sequence[Step]
    clause: str = ""  # of each step that has none of its own
    headings: Sequence[str] = ()
    rule: str = ""  # the regulation's formula, in its symbols
    note: str = ""

    def without_empty_columns(self) -> Self:
        """Drop each column in which no row has a value."""
        return self._with_columns([any(cell.shown for cell in column) for column in self._columns()])

    def printed(self) -> Self:
        """Drop what only the workbook needs, and each column that this leaves empty."""
        steps = [step for step in self.steps if not step.workbook_only]
        visible = self if len(steps) == len(self.steps) else replace(self, steps=steps)
        if not any(cell.workbook_only for step in steps for cell in step.cells):
            return visible
        wanted = [
            not any(cell.workbook_only for cell in column)
            or any(not cell.workbook_only and cell.shown for cell in column)
            for column in visible._columns()
        ]
        steps = [_with_cells(step, [_EMPTY if cell.workbook_only else cell for cell in step.cells]) for step in steps]
        return replace(self, steps=steps)._with_columns(wanted)

    def _columns(self) -> list[tuple[Figure, ...]]:
        return list(zip_longest(*(step.cells for step in self.steps if step.cells), fillvalue=_EMPTY))

    def _with_columns(self, wanted: Sequence[bool]) -> Self:
        if all(wanted):
            return self
        steps = [_with_cells(step, list(compress(step.cells, wanted))) for step in self.steps]
        return replace(self, steps=steps, headings=list(compress(self.headings, [True, *wanted])))


def _with_cells(step: Step, cells: Sequence[Figure]) -> Step:
    fields: dict[str, Any] = vars(step) | {"cells": cells}  # several times as quick as `replace`
    return Step(**fields)


def cell_in(row: str, key: str) -> str:
    """Name, for a formula, the figure with this `key` in the step whose own key is `row`, which may be any text."""
    return f"{{{key}@{row.encode().hex()}}}"


def plain(symbols: str) -> str:
    """Write `kWh_{GR}` as `kWh_GR`, where there are no subscripts."""
    return symbols.replace("{", "").replace("}", "")
