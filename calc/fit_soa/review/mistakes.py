"""The figures that each common mistake would give, so that a claim that matches one can be told what went wrong."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any, get_args

from calc.amounts import KWH_PER_MWH, ZERO
from calc.fit_soa.inputs import NamedAmount, Statement
from calc.fit_soa.intervals import Channel
from calc.fit_soa.rows import Figures, Working
from calc.fit_soa.settlement import ClassifyBy, classify, is_sale, to_classify
from calc.fit_soa.statement import Given, work_out
from calc.series import hour_ending

BY_AMOUNT = "classified by the sign of the amount, not of MQ"
ZERO_MQ = "zero-MQ rows put under Purchases"
COVER = "the bill's cover figures used"
SIGN_DROPPED = "an adjustment's sign dropped"
KWH_FOR_MWH = "kWh for MWh, or MWh for kWh"
METER_USED = "the meter's total used, although the bill prevails"
ADJUSTMENTS_OMITTED = "the trading adjustments left out"
DIFFERENTIAL_BILLED = "the FIT Differential billed as Part B"
PART_C_OMITTED = "the deductions of Part C left out"
STRAYS_COUNTED = "repeated or out-of-period rows counted"
OTHER_BASIS = {"hour": "netted into hours before classifying", "interval": "each interval classified, not each hour"}

ROUNDING_PHP = Decimal("0.01")  # two amounts, each rounded, against their sum

_STANDS_IN_FOR = {
    "generation_kwh": "generation_kwh",
    "fit_rate": "fit_rate",
    "sales": "sales_php",
    "purchases": "purchases_php",
}

Mistaken = Iterator[tuple[str, Figures]]
_Source = Callable[[Statement, Given, Working], Mistaken]

_WRONG_RULES: dict[str, Callable[[Decimal, Decimal], bool]] = {
    BY_AMOUNT: lambda mq_mwh, ta_php: ta_php > 0,
    ZERO_MQ: lambda mq_mwh, ta_php: mq_mwh > 0,
}


def name_mistakes(statement: Statement, given: Given, wrong: Mapping[str, Decimal]) -> dict[str, str]:
    """For each `wrong` figure that one explains, the mistake. Of several, those that explain the most figures win."""
    named = _matches(statement, given, wrong, (_classifying, _strays, _generation, _signs))
    working = work_out(statement, given)
    if "sales" not in named and _split_differently(working, wrong):
        split = given._replace(sales_php=wrong["sales"], purchases_php=wrong["purchases"])
        named |= dict.fromkeys(_explained(wrong, working.figures, work_out(statement, split).figures), COVER)
    # A second mistake shows once the figures that the first one made wrong are taken as claimed.
    return _matches(statement, as_claimed(given, wrong), wrong, (_signs,)) | named


def as_claimed(given: Given, claimed: Mapping[str, Decimal]) -> Given:
    """Put claimed figures in place of those that the sources give."""
    standing_in: dict[str, Any] = {key: claimed[name] for name, key in _STANDS_IN_FOR.items() if name in claimed}
    return given._replace(**standing_in)


def _matches(
    statement: Statement, given: Given, wrong: Mapping[str, Decimal], sources: Sequence[_Source]
) -> dict[str, str]:
    working = work_out(statement, given)
    matches = [
        (mistake, _explained(wrong, working.figures, figures))
        for source in sources
        for mistake, figures in source(statement, given, working)
    ]
    named = {}
    for name in wrong:
        most = max((len(names) for _, names in matches if name in names), default=0)
        if best := [mistake for mistake, names in matches if name in names and len(names) == most]:
            named[name] = "; or ".join(dict.fromkeys(best))
    return named


def _explained(wrong: Mapping[str, Decimal], right: Figures, mistaken: Figures) -> list[str]:
    return [name for name in wrong if getattr(right, name) != wrong[name] == getattr(mistaken, name)]


def _split_differently(working: Working, wrong: Mapping[str, Decimal]) -> bool:
    """Item 3: the bill's cover divides the same trading amount in its own way, and may take in an adjustment."""
    if not (working.settlement and "sales" in wrong and "purchases" in wrong):
        return False
    figures = working.figures
    extra_php = wrong["sales"] + wrong["purchases"] - figures.sales - figures.purchases
    taken_in = (ZERO, figures.acrr - figures.sales, *(entry.amount_php for entry in working.trading_adjustments))
    return any(abs(extra_php - amount_php) <= ROUNDING_PHP for amount_php in taken_in)


def _classifying(statement: Statement, given: Given, working: Working) -> Mistaken:
    export = statement.settlement.export if statement.settlement else None
    if not export or not working.settlement:
        return
    net_php = working.settlement.total.sales_php + working.settlement.total.purchases_php

    def split(sales_php: Decimal, purchases_php: Decimal | None = None) -> Figures:
        purchases_php = net_php - sales_php if purchases_php is None else purchases_php
        return work_out(statement, given._replace(sales_php=sales_php, purchases_php=purchases_php)).figures

    for by in get_args(ClassifyBy):
        right_php = classify(export, statement.period, by).total.sales_php
        yield OTHER_BASIS[by], split(right_php)
        lines = [
            line
            for channel in export.channels
            for line in zip(*to_classify(channel, statement.period, by).columns, strict=True)
        ]
        for mistake, sells in _WRONG_RULES.items():
            sales_php = sum((ta_php for mq_mwh, ta_php in lines if sells(mq_mwh, ta_php)), ZERO)
            if sales_php != right_php:
                yield mistake, split(sales_php)
    yield COVER, split(net_php)  # its net Trading Amount
    yield COVER, split(net_php, working.figures.purchases)
    unadjusted = replace(statement, trading_adjustments=())
    yield COVER, work_out(unadjusted, given._replace(sales_php=net_php)).figures  # taken for the whole ACRR
    if (bill := statement.wesm_bill) and bill.sales is not None:
        yield COVER, split(bill.sales, None if bill.purchases is None else -abs(bill.purchases))


def _strays(statement: Statement, given: Given, working: Working) -> Mistaken:
    """The exports added up as they are, with the rows that a recomputation leaves out."""
    meters = statement.meter_reading.export if statement.meter_reading else None
    if meters and working.generation.basis == "meter":
        stray_kwh = sum((kwh for channel in meters.channels for kwh in channel.strays.columns[0]), ZERO)
        given = given._replace(generation_kwh=working.generation.kwh + stray_kwh)
    if statement.settlement and statement.settlement.export:
        channels = statement.settlement.export.channels
        lines = [line for channel in channels for line in _with_strays(channel, statement.classify_by)]
        given = given._replace(
            sales_php=sum((ta_php for mq_mwh, ta_php in lines if is_sale(mq_mwh)), ZERO),
            purchases_php=sum((ta_php for mq_mwh, ta_php in lines if not is_sale(mq_mwh)), ZERO),
        )
    yield STRAYS_COUNTED, work_out(statement, given).figures


def _with_strays(channel: Channel, by: ClassifyBy) -> list[tuple[Decimal, Decimal]]:
    """The quantity and the amount of each hour or interval."""
    sums: dict[datetime, tuple[Decimal, Decimal]] = {}
    for rows in (channel.intervals, channel.strays):
        for end, mq_mwh, ta_php in zip(rows.ends, *rows.columns, strict=True):
            key = hour_ending(end) if by == "hour" else end
            earlier_mwh, earlier_php = sums.get(key, (ZERO, ZERO))
            sums[key] = earlier_mwh + mq_mwh, earlier_php + ta_php
    return list(sums.values())


def _generation(statement: Statement, given: Given, working: Working) -> Mistaken:
    generation = working.generation
    for mistake, kwh in (
        (KWH_FOR_MWH, generation.kwh / KWH_PER_MWH),
        (KWH_FOR_MWH, generation.kwh * KWH_PER_MWH),
        (COVER, generation.billed_kwh if statement.wesm_bill else None),
        (METER_USED, generation.metered_kwh),
    ):
        yield mistake, work_out(statement, given._replace(generation_kwh=kwh)).figures


def _signs(statement: Statement, given: Given, working: Working) -> Mistaken:
    figures = working.figures
    for trading in _unsigned(statement.trading_adjustments):
        yield SIGN_DROPPED, work_out(replace(statement, trading_adjustments=trading), given).figures
    deductions_php = [entry.amount_php for entry in working.part_c if entry.amount_php < 0]
    others_php = [entry.amount_php for entry in working.part_c if entry.amount_php < 0 and entry.kind == "other"]
    for dropped_php in (*deductions_php, sum(others_php), sum(deductions_php), figures.part_c):
        part_c = figures.part_c - 2 * dropped_php
        yield SIGN_DROPPED, figures._replace(part_c=part_c, total_due=figures.part_a + figures.part_b + part_c)
    yield SIGN_DROPPED, work_out(statement, given._replace(purchases_php=abs(figures.purchases))).figures
    yield PART_C_OMITTED, figures._replace(part_c=ZERO, total_due=figures.part_a + figures.part_b)
    yield ADJUSTMENTS_OMITTED, work_out(replace(statement, trading_adjustments=()), given).figures
    yield (
        DIFFERENTIAL_BILLED,
        figures._replace(part_b=figures.fit_differential, total_due=figures.total_due - figures.acrr),
    )


def _unsigned(rows: tuple[NamedAmount, ...], most: int = 50) -> Iterator[tuple[NamedAmount, ...]]:
    """The rows with every minus dropped, then with one at a time."""
    yield tuple(replace(row, amount=abs(row.amount)) for row in rows)
    for dropped in [row for row in rows if row.amount < 0][:most]:
        yield tuple(replace(row, amount=-row.amount) if row is dropped else row for row in rows)
