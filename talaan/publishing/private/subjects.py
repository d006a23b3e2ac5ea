"""What the page of one member, plant or utility shows. Its figures are rows of the result tables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from calc.periods import Month, Period
from talaan.calculation.results import Results
from talaan.publishing.changes import with_unit
from talaan.publishing.kinds import EXPLAINER_OF_TABLE, TABLES
from talaan.publishing.private.history_chart import HistoryChart, history_chart
from talaan.publishing.tables import Table, TextRow, Unit
from talaan.workings.figures import MINUS, words
from talaan.workings.steps import Working

Folder = Literal["members", "plants"]

_OWNER_COLUMNS: dict[Folder, tuple[str, ...]] = {
    "members": ("participant", "recipient", "utility"),
    "plants": ("facility",),
}
_MOST_ROWS = 60
_TOO_LONG_TO_SHOW = "serials"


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
    each: list[tuple[Working, list[str]]]  # with the anchors of the cards that lead to it


class Rows(NamedTuple):
    """A subject's part of one result table."""

    table: str
    title: str
    headings: list[tuple[str, bool]]  # each with whether it stands over figures
    cells: list[list[str]]  # the latest rows, newest first


@dataclass(frozen=True)
class Subject:
    """A member or a plant, with its rows of each result table."""

    id: str
    name: str
    folder: Folder
    rows: Mapping[str, list[TextRow]]

    @property
    def page(self) -> str:
        return page_of(self.folder, self.id)

    @cached_property
    def cards(self) -> list[Card]:
        return [card for each in _HEADLINES if each.table in self.rows and (card := _card(each, self.rows[each.table]))]

    def tables(self) -> list[Rows]:
        """Give its latest rows of each table, as they are shown."""
        return [_rows(table, self.rows[table.name], self.folder) for table in TABLES if table.name in self.rows]


def page_of(folder: Folder, id_: str) -> str:
    """Give a page's path under private/."""
    return f"pages/{folder}/{id_}.html"


def subjects(results: Results, tables: Mapping[str, Sequence[TextRow]]) -> Iterator[Subject]:
    """Give each member and then each plant, by name."""
    roster, day = results.roster, results.as_of
    names: dict[Folder, dict[str, str]] = {
        "members": {each: roster.name(each, day) for each in roster.members},
        "plants": {each: roster.facility(each, Period.containing(day)).name for each in roster.facilities},
    }
    for folder, named in names.items():
        own: dict[str, dict[str, list[TextRow]]] = defaultdict(lambda: defaultdict(list))
        for table in TABLES:
            if column := next((each for each in _OWNER_COLUMNS[folder] if each in table.columns), None):
                for row in tables[table.name]:
                    own[row[column]][table.name].append(row)
        for id_, name in sorted(named.items(), key=lambda pair: (pair[1].casefold(), pair[0])):
            yield Subject(id_, name, folder, dict(own[id_]))


def workings_of(subject: Subject, results: Results) -> list[Workings]:
    """Give the workings behind a subject's cards. Each card leads to the one whose total is its figure."""
    groups = defaultdict(list)
    for card in subject.cards:
        groups[EXPLAINER_OF_TABLE[card.headline.table], card.period].append(card)
    found = []
    for (explain, period), cards in groups.items():
        if workings := explain(results, subject.id, period) or explain(results, subject.id, ""):
            each: list[tuple[Working, list[str]]] = [(working, []) for working in workings]
            for card in cards:
                next((pair for pair in each if _gives(pair[0], card.value)), each[0])[1].append(card.anchor)
            found.append(Workings(cards, _label(period), each))
    return found


def _label(period: str) -> str:
    return Month(period).label if "-" in period else period


def _card(headline: _Headline, rows: Sequence[TextRow]) -> Card | None:
    values: dict[str, Decimal] = {}
    for row in rows:
        if row[headline.figure] and row.get("component", "") == headline.component:
            before = 0 if headline.over == "last row" else values.get(row[headline.period], 0)
            values[row[headline.period]] = before + Decimal(row[headline.figure])
    if not values:
        return None
    period = max(values)
    value = sum(values.values(), Decimal(0)) if headline.over == "all periods" else values[period]
    return Card(headline, value, period, values)


def _gives(working: Working, value: Decimal) -> bool:
    totals = (step for step in working.steps if step.total)
    return any(step.value == value or any(cell.value == value for cell in step.cells) for step in totals)


def _rows(table: Table, rows: Sequence[TextRow], folder: Folder) -> Rows:
    latest = rows[: -_MOST_ROWS - 1 : -1]
    left_out = (*_OWNER_COLUMNS[folder], _TOO_LONG_TO_SHOW)
    columns = [each for each in table.columns if each not in left_out and any(row[each] for row in latest)]
    is_figure = {each: table.types[each] in ("int", "decimal") and each not in ("year", "vintage") for each in columns}
    cells = [[_figure(row[each]) if is_figure[each] else _words(row[each], each) for each in columns] for row in latest]
    title = table.comparison.title if table.comparison else words(table.name)
    return Rows(table.name, title, [(words(each), is_figure[each]) for each in columns], cells)


def _figure(text: str) -> str:
    return text and f"{Decimal(text):,f}".replace("-", MINUS)


def _words(text: str, column: str) -> str:
    return words(text) if text and column in ("kind", "mechanism", "component", "technology", "stage") else text
