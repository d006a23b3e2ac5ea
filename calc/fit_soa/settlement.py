"""The WESM Settlement Data, classified as Sales and Purchases (item 4)."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import compress
from typing import Annotated, Literal, NamedTuple

from calc.amounts import ZERO, exactly
from calc.days import ONE_DAY
from calc.fit_soa.extremes import Extreme, extremes
from calc.fit_soa.intervals import MINUTES_A_DAY, Channel, Export, Intervals, read_export, report_export
from calc.fit_soa.picking import RESOURCES
from calc.periods import Period
from calc.records import Headed, Mwh, Pesos, Record, record
from calc.series import Coverage, Scope, Series

ClassifyBy = Literal["hour", "interval"]


@record
class SettlementRow(Record):
    """One interval of the WESM Settlement Data."""

    time: Annotated[
        datetime,
        "The end of the interval. `date` and `hour` (1 to 24) may stand for it.",
        Headed("time_interval", "timestamp"),
    ]
    mq: Annotated[Mwh, "The metered quantity: injection is positive, withdrawal negative.", Headed("metered_quantity")]
    ta: Annotated[Pesos, "The trading amount.", Headed("trading_amount", "total_trading_amount")]
    resource: Annotated[str, "The settlement resource.", Headed("resource_name", "resource_id")] = ""


class Tally(NamedTuple):
    """Unrounded sums over classified hours or intervals."""

    mq_mwh: Decimal = ZERO
    sales_count: int = 0
    sales_php: Decimal = ZERO
    purchases_count: int = 0
    purchases_php: Decimal = ZERO


def added(tallies: list[Tally]) -> Tally:
    return Tally._make(map(sum, zip(Tally(), *tallies, strict=True)))


@dataclass(frozen=True)
class Resource:
    name: str
    coverage: Coverage
    tally: Tally


@dataclass(frozen=True)
class Classified:
    by: ClassifyBy
    resources: tuple[Resource, ...]
    days: tuple[tuple[date, Tally], ...]
    total: Tally


@dataclass(frozen=True)
class Settlement:
    classified: Classified
    shared_files: tuple[str, ...]
    export: Export | None = None
    injected_mwh: Decimal = field(default=ZERO, compare=False)  # withdrawals are not taken off
    extreme_quantities: tuple[Extreme, ...] = field(default=(), compare=False)
    extreme_amounts: tuple[Extreme, ...] = field(default=(), compare=False)


def is_sale(mq_mwh: Decimal) -> bool:
    """Item 4: the sign of the quantity decides, never that of the amount, and a zero quantity is a sale."""
    return mq_mwh >= ZERO


def to_classify(channel: Channel, period: Period, by: ClassifyBy) -> Intervals:
    """Item 4 speaks of hours, so each resource's shorter intervals are netted into hours unless `by` says not to."""
    return channel.intervals.hourly(period) if by == "hour" else channel.intervals


def classify(export: Export, period: Period, by: ClassifyBy) -> Classified:
    """Add up Sales and Purchases by resource and by day. Item 3 rules out the bill's own totals."""
    resources, days = [], defaultdict(list)
    with exactly():
        for channel in export.channels:
            daily = _daily(to_classify(channel, period, by), period)
            resources.append(Resource(channel.name, channel.coverage, added(list(daily.values()))))
            for day, tally in daily.items():
                days[day].append(tally)
        total = added([resource.tally for resource in resources])
        return Classified(by, tuple(resources), tuple((day, added(days[day])) for day in sorted(days)), total)


def _daily(intervals: Intervals, period: Period) -> dict[date, Tally]:
    quantities_mwh, amounts_php = intervals.columns
    days = {}
    for midnight, rows in intervals.spans(period, MINUTES_A_DAY):
        sold = list(map(is_sale, quantities_mwh[rows]))
        sales_php = sum(compress(amounts_php[rows], sold), ZERO)
        days[midnight.date() - ONE_DAY] = Tally(
            mq_mwh=sum(quantities_mwh[rows], ZERO),
            sales_count=sold.count(True),
            sales_php=sales_php,
            purchases_count=sold.count(False),
            purchases_php=sum(amounts_php[rows], ZERO) - sales_php,
        )
    return days


def sum_settlement(series: Series, scope: Scope) -> Settlement:
    """Report what is wrong with the rows, and keep only the daily sums: for a build."""
    export = read_export(series, scope, RESOURCES, "mq", "ta")
    report_export(export, scope)
    return replace(
        _summed(export, scope),
        extreme_quantities=tuple(row for channel in export.channels for row in extremes(series, channel, 0)),
        extreme_amounts=tuple(row for channel in export.channels for row in extremes(series, channel, 1)),
    )


def keep_settlement(series: Series, scope: Scope) -> Settlement:
    """Keep the intervals, and report nothing about them: for a review or a workbook."""
    export = read_export(series, scope, RESOURCES, "mq", "ta")
    return replace(_summed(export, scope), export=export)


def _summed(export: Export, scope: Scope) -> Settlement:
    classified = classify(export, scope.keys["period"], scope.keys["classify_by"])
    injected_mwh = sum((sum(filter(ZERO.__lt__, each.intervals.columns[0]), ZERO) for each in export.channels), ZERO)
    return Settlement(classified, export.shared_files, injected_mwh=injected_mwh)
