"""The sheet that is read before signing: what a closing freezes, in figures."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from calc.du.inputs.tariffs import Tariffs
from calc.du.rows import RateReport
from calc.rem.rows.disclosure import PublicFigure
from talaan.calculation.results import Results
from talaan.publishing.changes import Change
from talaan.publishing.du.public_rates import cleared
from talaan.publishing.kinds import TABLES
from talaan.publishing.tables import Comparison, Table, TextRow, read_rows
from talaan.workings.figures import number, percent, words

_MOVERS = 5  # of each table
_LOOK_BACK = timedelta(days=460)  # far enough for a yearly figure's last value, even if this one is a quarter late
_NEVER_ADDED = ("stage",)  # a Final REC Statement repeats the Preliminary one
_NO_TOTAL = ("du_bills",)  # a home's bill and a factory's do not add up to anything

_Series = Mapping[tuple[str, str, str], Mapping[str, Decimal]]  # by subject, detail and column, and then by period


class Section(NamedTuple):
    """One table of the sheet. Its first `text_columns` hold words, and the rest figures."""

    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]
    text_columns: int


def sections(results: Results) -> list[Section]:
    """Give the tables of the sheet for these results, leaving out any that is empty."""
    new = {table.name: list(read_rows(table.text(results.ledger))) for table in TABLES}
    since = (results.past.closed_on or results.as_of) - _LOOK_BACK
    totals: list[Change] = []
    movers: list[Change] = []
    for table in TABLES:
        if table.comparison and new[table.name]:
            rows = list(read_rows(table.text(results.ledger, results.past.tables(table.name, since))))
            periods = sorted({row[table.comparison.period] for row in new[table.name]})
            if table.name not in _NO_TOTAL:
                totals += _totals(table, table.comparison, rows, periods)
            movers += _movers(table, table.comparison, rows, periods)
    compared = ("Before", "Now", "Change", "%")
    found = [
        Section("Totals, against the period before", ("What", "Figure", *compared), [_row(each) for each in totals], 2),
        Section("Largest movers", ("What", "Who", "Figure", *compared), [_row(each) for each in movers], 3),
        _trades(new["movements"]),
        _unissued(new["unissued"]),
        _public_figures(results.ledger.open(PublicFigure)),
        _public_rates(results),
    ]
    return [section for section in found if section.rows]


def _series(how: Comparison, rows: Sequence[TextRow], subject: str | None, detail: Sequence[str]) -> _Series:
    series: dict[tuple[str, str, str], dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for row in rows:
        about = row[subject] if subject else "", ", ".join(row[column] for column in detail if row[column])
        for column in how.figures:
            if row[column]:
                series[*about, column][row[how.period]] += Decimal(row[column])
    return series


def _against_before(table: Table, how: Comparison, series: _Series, periods: Sequence[str]) -> Iterator[Change]:
    """A figure is held against its own last value, which for a quarterly plant is three months back.

    One that is absent counts only if it was there in each of the two periods before.
    """
    every = sorted({period for values in series.values() for period in values})
    for period in periods:
        last_two = [each for each in every if each < period][-2:]
        for (subject, detail, column), values in series.items():
            if period in values or (last_two and all(each in values for each in last_two)):
                before = values.get(max((each for each in values if each < period), default=""))
                unit = how.figures[column]
                yield Change(table.name, how.title, subject, period, detail, column, unit, before, values.get(period))


def _totals(table: Table, how: Comparison, rows: Sequence[TextRow], periods: Sequence[str]) -> list[Change]:
    series = _series(how, rows, None, [column for column in how.detail if column in _NEVER_ADDED])
    found = _against_before(table, how, series, periods)
    return [each for each in found if each.unit != "rate" and (each.before or each.after)]


def _movers(table: Table, how: Comparison, rows: Sequence[TextRow], periods: Sequence[str]) -> Iterator[Change]:
    first = min(row[how.period] for row in rows)
    series = _series(how, rows, how.subject, how.detail)
    found = [each for each in _against_before(table, how, series, periods) if each.difference and each.period > first]
    for unit in dict.fromkeys(how.figures.values()):
        yield from sorted((each for each in found if each.unit == unit), key=_size, reverse=True)[:_MOVERS]


def _size(change: Change) -> Decimal:
    """A rate goes by the share that it moved, or one per kW would always hide those per kWh."""
    if change.unit == "rate" and change.before:
        return abs(change.difference / change.before)
    return abs(change.difference)


def _row(change: Change) -> tuple[str, ...]:
    who = [change.subject] if change.subject else []
    share = percent(change.difference / abs(change.before), 1) if change.before else ""
    figures = change.shown(change.before), change.shown(change.after), change.shown_difference, share
    column = "" if change.column in ("recs", "mwh") else words(change.column)  # the unit says as much
    column = column.title() if column.startswith("Part ") else column
    return change.title, *who, ", ".join(filter(None, [change.period, change.detail, column])), *figures


def _trades(movements: Sequence[TextRow]) -> Section:
    trades = [(int(row["recs"]), int(row["price"])) for row in movements if row["kind"] == "bought" and row["price"]]
    rows: list[tuple[str, ...]] = []
    if trades:
        prices, value_php = [price for _, price in trades], sum(recs * price for recs, price in trades)
        counts = number(len(trades)), number(sum(recs for recs, _ in trades))
        rows.append((*counts, _pesos(value_php), _pesos(min(prices)), _pesos(max(prices))))
    return Section("Trades", ("Transfers", "RECs", "Value", "Lowest price", "Highest price"), rows, 0)


def _unissued(rows: Sequence[TextRow]) -> Section:
    listed = [
        (row["period"], row["facility"], row["parties"], row["reason"], number(Decimal(row["mwh"]), 4)) for row in rows
    ]
    return Section("Energy that earns no RECs", ("Period", "Plant", "Parties", "Why", "MWh"), list(listed), 4)


def _public_figures(figures: Sequence[PublicFigure]) -> Section:
    listed: list[tuple[str, ...]] = []
    for row in figures:
        period = str(row.period) if row.from_period in (None, row.period) else f"{row.from_period} to {row.period}"
        value = "" if row.value is None else _pesos(row.value) if row.figure == "price" else f"{number(row.value)} RECs"
        listed.append((period, words(row.figure), words(row.status), value))
    return Section("Figures that become public", ("Period", "Figure", "Status", "Value"), listed, 3)


def _public_rates(results: Results) -> Section:
    listed: list[tuple[str, ...]] = []
    for utility in (each.utility for each in results.inputs.all(Tariffs) if each.publish):
        for month in cleared([row for row in results.ledger.open(RateReport) if row.utility == utility]):
            listed += [
                (utility, str(month.month), each.name, f"{number(each.value, 4)} {each.unit}") for each in month.rates
            ]
            listed += [(utility, str(month.month), each.name, _pesos(each.value)) for each in month.bills]
    return Section("Rates and bills that become public", ("Utility", "Month", "What", "Amount"), listed, 3)


def _pesos(amount_php: Decimal | int) -> str:
    return f"₱{number(amount_php, 2)}"
