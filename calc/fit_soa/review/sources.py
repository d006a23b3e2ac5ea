"""Checks on a statement's sources: meter, settlement and bill against each other, the intervals and the attachments."""

from collections.abc import Collection, Iterable, Iterator
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from calc.amounts import KWH_PER_MWH, ZERO, centavos
from calc.facilities import Facility
from calc.fit_soa.attachments import TITLES, missing, unexplained
from calc.fit_soa.inputs import AttachmentKind, Statement
from calc.fit_soa.intervals import Export, subject
from calc.fit_soa.review.claims import Recomputation
from calc.fit_soa.review.findings import Check, Finding
from calc.fit_soa.review.mistakes import KWH_FOR_MWH
from calc.fit_soa.rows import Working
from calc.periods import Period
from calc.problems import Source
from calc.series import Coverage

_NEARLY = Decimal("0.01")
_LEAST_KWH = Decimal(2000)  # a smaller difference in a settlement is never a finding


def most_kwh(plant: Facility | None, period: Period) -> Decimal | None:
    """Give what a plant delivers at its registered capacity in every hour of a period."""
    hours = (period.closes_at - period.opens_at) // timedelta(hours=1)
    return plant.registered_mw * KWH_PER_MWH * hours if plant and plant.registered_mw else None


def beyond_capacity(stated: Recomputation, plant: Facility | None, tolerance: Decimal) -> Iterator[Finding]:
    """Item 1 bills what was delivered, and no plant delivers more than its capacity allows."""
    kwh, most = stated.figures().generation_kwh, most_kwh(plant, stated.statement.period)
    if plant and most and kwh > most * (1 + tolerance):
        yield Finding(
            code="beyond-capacity",
            check=Check.CAPACITY,
            item="1",
            text=f"The generation billed is more than a plant of {plant.registered_mw:f} MW can deliver in the period",
            claimed=kwh,
            recomputed=most,
            unit="kWh",
            effect_php=-stated.effect_php("generation_kwh", most),
            estimated=True,
            at=stated.statement.at,
        )


def settled_kwh(statement: Statement) -> Decimal | None:
    """Give the energy that the settlement data shows as injected."""
    return statement.settlement.injected_mwh * KWH_PER_MWH if statement.settlement else None


def agrees(settled: Decimal, delivered_kwh: Decimal, tolerance: Decimal) -> bool:
    """The market nets out station use and adjusts for losses, so the two are never quite equal."""
    return abs(settled - delivered_kwh) <= max(delivered_kwh * tolerance, _LEAST_KWH)


def settlement_against_bill(stated: Recomputation, working: Working, tolerance: Decimal) -> Iterator[Finding]:
    """Item 4 takes the ACRR from the settlement data, so that data must be of the energy that item 1 bills."""
    generation, settled = working.generation, settled_kwh(stated.statement)
    billed_kwh = stated.figures().generation_kwh if generation.billed_kwh is None else generation.billed_kwh
    if settled is None or not working.settlement or agrees(settled, billed_kwh, tolerance):
        return
    sales_php = centavos(working.figures.sales * billed_kwh / settled) if settled else None
    yield Finding(
        code="settlement-differs",
        check=Check.SETTLEMENT_ENERGY,
        item="4",
        text="The energy in the settlement data is not the energy billed, so it may be another plant's or period's",
        claimed=settled.quantize(Decimal(1)),
        recomputed=billed_kwh,
        unit="kWh",
        effect_php=None if sales_php is None else -stated.effect_php("sales", sales_php),
        estimated=True,
        at=next((each.coverage.at for each in working.settlement.resources), stated.statement.at),
    )


def passed_by_meter(
    statement: Statement, working: Working, plant: Facility | None, tolerance: Decimal
) -> Iterator[str]:
    """Give the codes of the two findings above that the meter's total would not raise."""
    if metered_kwh := working.generation.metered_kwh:
        if agrees(settled_kwh(statement) or ZERO, metered_kwh, tolerance):
            yield "settlement-differs"
        if metered_kwh <= (most_kwh(plant, statement.period) or ZERO) * (1 + tolerance):
            yield "beyond-capacity"


def meter_against_bill(stated: Recomputation, working: Working) -> Iterator[Finding]:
    """Item 1: the meter's total and the bill agree, or a written explanation says why not."""
    statement = stated.statement
    metered_kwh, billed_kwh = working.generation.metered_kwh, working.generation.billed_kwh
    if metered_kwh is None or billed_kwh is None or not unexplained(statement, working):
        return
    smaller_kwh, larger_kwh = sorted((metered_kwh, billed_kwh))
    other = "the bill" if statement.wesm_bill else "the host utility's report"
    yield Finding(
        code="meter-differs",
        check=Check.METER,
        item="1",
        text=f"The meter's total differs from {other} by {larger_kwh - smaller_kwh:,f} kWh, with no explanation",
        claimed=billed_kwh,
        recomputed=metered_kwh,
        unit="kWh",
        effect_php=-stated.effect_php("generation_kwh", metered_kwh) if stated.given.fit_rate else None,
        mistake=KWH_FOR_MWH if abs(smaller_kwh * KWH_PER_MWH - larger_kwh) <= larger_kwh * _NEARLY else "",
        at=working.generation.billed_at,
    )


class Effects(NamedTuple):
    """On the amount due: of the rows that an export lacks, and of those that a recomputation leaves out."""

    missing_php: Decimal | None
    strays_php: Decimal | None


def intervals(export: Export, check: Check, item: str, effects: Effects, plant: Facility | None) -> Iterator[Finding]:
    """`plant` is as the reviewer's own workspace has it."""
    finding = partial(Finding, check=check, item=item)
    for channel in export.channels:
        for fault in _faults(channel.coverage, subject(export.naming, channel.name)):
            yield finding(
                code="intervals-missing" if fault.lacking > 0 else "intervals-extra",
                text=fault.text,
                claimed=Decimal(channel.coverage.counted + fault.extra),
                recomputed=Decimal(channel.coverage.counted + fault.lacking),
                unit="rows",
                effect_php=effects.missing_php if fault.lacking else effects.strays_php,
                at=fault.at,
            )
    for name in _absent(export, plant):
        text = f"Every interval of {subject(export.naming, name)} is missing"
        yield finding(
            code="intervals-missing",
            text=text,
            claimed="no rows",
            recomputed="the whole period",
            effect_php=effects.missing_php,
        )


def _absent(export: Export, plant: Facility | None) -> Iterable[str]:
    """What the developer or the reviewer lists for the plant, and the export lacks, if it names its rows at all."""
    present = {channel.name.casefold() for channel in export.channels}
    listed = (*export.absent, *getattr(plant, export.naming.listed_under, ()))
    return {name.casefold(): name for name in listed if not present & {name.casefold(), ""}}.values()


def uncounted(export: Export, check: Check, item: str) -> Iterator[Finding]:
    """A packet holds one plant's rows, so any that its statement passes over may be trades that it leaves out."""
    for file in export.shared_files:
        text = f"The packet has rows of another {export.naming.noun}, which the statement does not count"
        yield Finding(
            code="rows-not-counted",
            check=check,
            item=item,
            text=text,
            claimed="some rows",
            recomputed="every row",
            at=Source.of(file),
        )


class _Fault(NamedTuple):
    text: str
    at: Source
    extra: int = 0
    lacking: int = 0


def _faults(coverage: Coverage, whose: str) -> Iterator[_Fault]:
    if stamp := coverage.first_missing:
        text = f"Intervals missing from {whose}: {coverage.missing:,}, the first ending {stamp:%Y-%m-%d %H:%M}"
        yield _Fault(text, coverage.at, lacking=coverage.missing)
    if coverage.repeated:
        stamp, at = coverage.repeated[0]
        text = f"Intervals repeated in {whose}: {len(coverage.repeated):,}, the first ending {stamp:%Y-%m-%d %H:%M}"
        yield _Fault(f"{text}; each is counted once", at, extra=len(coverage.repeated))
    if stamp := coverage.first_between:
        text = f"Rows between the {coverage.minutes}-minute intervals of {whose}: {coverage.between:,}"
        yield _Fault(
            f"{text}, the first at {stamp:%Y-%m-%d %H:%M}; they are counted", coverage.at, lacking=-coverage.between
        )
    if coverage.outside:
        text = f"Out-of-period intervals in {whose}: {coverage.outside:,}; rows outside the period are left out"
        yield _Fault(text, coverage.at, extra=coverage.outside)


def of_another_plant(export: Export, check: Check, item: str, others: Iterable[Facility]) -> Iterator[Finding]:
    """Name each meter or resource that the reviewer lists under one of the other plants."""
    theirs = {name.casefold() for plant in others for name in getattr(plant, export.naming.listed_under)}
    for channel in export.channels:
        if channel.name.casefold() in theirs:
            yield Finding(
                code="rows-of-another-plant",
                check=check,
                item=item,
                text=f"The statement counts {subject(export.naming, channel.name)}, which belongs to another plant",
                claimed="this plant's",
                recomputed="another plant's",
                at=channel.coverage.at,
            )


def attachments(statement: Statement, working: Working, on_paper: Collection[AttachmentKind]) -> Iterator[Finding]:
    """Item 10: the statement comes with all the necessary attachments."""
    for document in missing(statement, working):
        if document.kind not in on_paper:
            yield Finding(
                code="attachment-missing",
                check=Check.ATTACHMENTS,
                item="10",
                text=f"Missing attachment: {TITLES[document.kind]} ({document.kind}), which item {document.item} needs",
                for_developer=f"This attachment is missing, and item {document.item} needs it: {TITLES[document.kind]}",
                claimed="not attached",
                recomputed="required",
                effect_php=ZERO,
                at=statement.at,
            )
