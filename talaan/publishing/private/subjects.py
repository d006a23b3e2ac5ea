"""What the page of one member, plant or utility shows. Its figures are rows of the result tables."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple

from calc.periods import Month
from talaan.calculation.results import Results
from talaan.publishing.changes import with_unit
from talaan.publishing.kinds import EXPLAINER_OF_TABLE, TABLES
from talaan.publishing.private.history_chart import CHARTED_MONTHS, HistoryChart, history_chart
from talaan.publishing.tables import Cells, Table, Unit
from talaan.system.deferred import Deferred
from talaan.workings.figures import MINUS, words
from talaan.workings.steps import Working

Folder = Literal["members", "plants"]

_TOO_LONG_TO_SHOW = "serials"
OWNER_COLUMNS: dict[Folder, tuple[str, ...]] = {
    "members": ("participant", "recipient", "utility"),
    "plants": ("facility",),
}
_MOST_ROWS = 60


class _Headline(NamedTuple):
    title: str
    table: str
    period: str  # this and the next are columns
    figure: str
    unit: Unit
    over: Literal["period", "last row", "all periods"] = "period"  # which rows are added up
    component: str = ""
    charted: bool = False


_HEADLINES = (
    _Headline("RECs held", "balances", "period", "closing", "RECs", charted=True),
    _Headline("RECs to buy", "position", "year", "to_buy", "RECs", over="all periods"),
    _Headline("Shortfall", "compliance", "year", "shortfall", "RECs", over="last row"),
    _Headline("RECs issued", "issuance", "period", "recs", "RECs", charted=True),
    _Headline("FiT RECs", "fit_allocation", "period", "recs", "RECs"),
    _Headline("Total due on the FIT statement", "fit_soa", "period", "total_due", "₱", charted=True),
    _Headline("Outstanding on the FIT account", "fit_account", "period", "outstanding", "₱", over="all periods"),
    _Headline(
        "Generation rate a kWh", "du_rates", "billing_month", "rate", "rate", component="generation", charted=True
    ),
    _Headline("Under-recovery", "du_monitor", "month", "balance", "₱", charted=True),
)


class Card(NamedTuple):
    """A headline figure."""

    headline: _Headline
    value: Decimal
    period: str
    history: Mapping[str, Decimal]

    @property
    def anchor(self) -> str:
        """The place on its page that opens its working."""
        return f"working-{self.headline.table.replace('_', '-')}"

    @property
    def figure(self) -> str:
        return with_unit(self.value, self.headline.unit)

    @property
    def when(self) -> str:
        return "In all" if self.headline.over == "all periods" else _label(self.period)

    def chart(self) -> HistoryChart | None:
        """Draw its history, if it has one worth a chart."""
        return history_chart(self.history) if self.headline.charted and len(self.history) > 1 else None


class Workings(NamedTuple):
    """What `explain` gives for one period of one part."""

    cards: list[Card]  # that they lie behind
    when: str
    each: Sequence[tuple[Working, list[str]]]  # with the anchors of the cards that lead to it


class Rows(NamedTuple):
    """A subject's part of one result table."""

    table: str
    title: str
    headings: list[tuple[str, bool]]  # each with whether it stands over figures
    cells: list[list[str]]  # the latest rows, newest first


@dataclass(frozen=True)
class Subject:
    """A member or a plant. Give it its rows of each result table with `take`."""

    id: str
    name: str
    folder: Folder
    cards: list[Card] = field(default_factory=list)
    rows: dict[str, str] = field(default_factory=dict)  # the latest, by table; as JSON, in a fifth of the memory

    @property
    def page(self) -> str:
        return page_of(self.folder, self.id)

    def take(self, table: Table, rows: Sequence[Cells]) -> None:
        """Keep what its page shows of these rows."""
        self.rows[table.name] = json.dumps(list(map(_shown(table, self.folder)[1], rows[: -_MOST_ROWS - 1 : -1])))
        cards = (_card(headline, table, rows) for headline in _HEADLINES if headline.table == table.name)
        self.cards.extend(filter(None, cards))
        self.cards.sort(key=lambda card: _HEADLINES.index(card.headline))

    def tables(self) -> list[Rows]:
        """Give its latest rows of each table, as they are shown."""
        own = (table for table in TABLES if table.name in self.rows)
        return [_rows(table, json.loads(self.rows[table.name]), self.folder) for table in own]


def page_of(folder: Folder, id_: str) -> str:
    """Give a page's path under private/."""
    return f"pages/{folder}/{id_}.html"


def workings_of(subject: Subject, results: Results) -> list[Workings]:
    """Give the workings behind a subject's cards. Each card leads to the one whose total is its figure."""
    groups = defaultdict(list)
    for card in subject.cards:
        groups[EXPLAINER_OF_TABLE[card.headline.table], card.period].append(card)
    found = []
    for (explain, period), cards in groups.items():
        workings = explain(results, subject.id, period)
        if isinstance(workings, Deferred) or (workings := workings or explain(results, subject.id, "")):
            found.append(Workings(cards, _label(period), Deferred(_with_anchors, workings, cards)))
    return found


def _with_anchors(workings: Sequence[Working], cards: Sequence[Card]) -> list[tuple[Working, list[str]]]:
    each: list[tuple[Working, list[str]]] = [(working, []) for working in workings]
    for card in cards:
        next((pair for pair in each if _gives(pair[0], card.value)), each[0])[1].append(card.anchor)
    return each


def _label(period: str) -> str:
    return Month(period).label if "-" in period else period


def _card(headline: _Headline, table: Table, rows: Sequence[Cells]) -> Card | None:
    if headline.component:
        component = table.columns.index("component")
        rows = [row for row in rows if row[component] == headline.component]
    values: dict[str, Decimal] = {}
    for period, figure in map(table.getter(headline.period, headline.figure), rows):
        if figure:
            values[period] = (0 if headline.over == "last row" else values.get(period, 0)) + Decimal(figure)
    if not values:
        return None
    period = max(values)
    value = sum(values.values(), Decimal(0)) if headline.over == "all periods" else values[period]
    return Card(headline, value, period, {each: values[each] for each in sorted(values)[-CHARTED_MONTHS:]})


def _gives(working: Working, value: Decimal) -> bool:
    totals = (step for step in working.steps if step.total)
    return any(step.value == value or any(cell.value == value for cell in step.cells) for step in totals)


@cache
def _shown(table: Table, folder: Folder) -> tuple[list[str], Callable[[Cells], Any]]:
    """Give the columns that a page may show, and what picks their cells from a row."""
    columns = [each for each in table.columns if each not in (*OWNER_COLUMNS[folder], _TOO_LONG_TO_SHOW)]
    return columns, table.getter(*columns)


def _rows(table: Table, shown: Sequence[Cells], folder: Folder) -> Rows:
    names = _shown(table, folder)[0]
    latest = [dict(zip(names, row, strict=True)) for row in shown]
    columns = [each for each in names if any(row[each] for row in latest)]
    is_figure = {each: table.types[each] in ("int", "decimal") and each not in ("year", "vintage") for each in columns}
    cells = [[_figure(row[each]) if is_figure[each] else _words(row[each], each) for each in columns] for row in latest]
    title = table.comparison.title if table.comparison else words(table.name)
    return Rows(table.name, title, [(words(each), is_figure[each]) for each in columns], cells)


def _figure(text: str) -> str:
    return text and f"{Decimal(text):,f}".replace("-", MINUS)


def _words(text: str, column: str) -> str:
    return words(text) if text and column in ("kind", "mechanism", "component", "technology", "stage") else text
