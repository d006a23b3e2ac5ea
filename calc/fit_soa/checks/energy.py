"""Line e against the plant's capacity, its meter, its bill, its settlement and its own history."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from calc.amounts import KWH_PER_MWH, ZERO
from calc.fit_soa.attachments import unexplained
from calc.fit_soa.checks.context import Checked, usual_of
from calc.plausibility import likely_slip, out_of_line
from calc.problems import Problem, Source

_LEAST_USE_OF_CAPACITY = Decimal("0.005")


def energy_warning(checked: Checked) -> Problem | None:
    """Give the first doubt about the energy. One wrong figure would fail several of these checks."""
    checks = (_register, _interval, _capacity, _meter_against_bill, _against_settlement, _against_history)
    return next((found for check in checks for found in check(checked)), None)


def _kwh(kwh: Decimal) -> str:
    return f"{kwh.normalize():,f} kWh" if kwh < 100 else f"{kwh:,.0f} kWh"


def _capacity_kwh(checked: Checked, minutes: int | None = None) -> Decimal:
    """What the plant makes at full capacity, by default in the whole period. It is 0 if that is not known."""
    period = checked.statement.period
    minutes = minutes or (period.closes_at - period.opens_at) // timedelta(minutes=1)
    return (checked.plant.registered_mw or ZERO) * KWH_PER_MWH * minutes / 60


def _meter_at(checked: Checked) -> Source:
    meters = checked.working.generation.meters
    return meters[0].coverage.at if meters else checked.statement.at


def _line_e_at(checked: Checked) -> Source:
    generation = checked.working.generation
    return _meter_at(checked) if generation.basis == "meter" else generation.billed_at


def _slip(seen_kwh: Decimal, usual_kwh: Decimal, *, in_mwh: bool) -> str:
    """`in_mwh` tells whether the figure that was seen should have been typed in MWh."""
    if in_mwh:
        return likely_slip(seen_kwh, usual_kwh, smaller_unit="kWh")
    return likely_slip(seen_kwh, usual_kwh, larger_unit="MWh")


def _slip_in_line_e(checked: Checked, usual_kwh: Decimal) -> str:
    generation = checked.working.generation
    return _slip(generation.kwh, usual_kwh, in_mwh=generation.basis == "wesm_bill")


def _register(checked: Checked) -> Iterator[Problem]:
    record = checked.statement.meter_reading
    for meter, advance_kwh in record.registers if record else ():
        yield checked.warning(
            meter.coverage.at,
            f"{checked.plant.id}'s meter readings never fall, as on a running register: they add up to "
            f"{_kwh(meter.delivered_kwh)}, but the last less the first is {_kwh(advance_kwh)}",
            "give the energy of each interval, not the register's reading",
            code="fit-running-register",
            values=(meter.delivered_kwh,),
            stake_php=(meter.delivered_kwh - advance_kwh) * checked.working.figures.fit_rate,
            impossible=True,
        )


def _interval(checked: Checked) -> Iterator[Problem]:
    """One row that stands far above the plant's capacity or, where that is not given, above all that is near it."""
    record, settlement, limits = checked.statement.meter_reading, checked.statement.settlement, checked.limits
    rows = [(row, 1) for row in (record.highest if record else ())]
    rows += [(row, KWH_PER_MWH) for row in (settlement.extreme_quantities if settlement else ())]
    generation = checked.working.generation
    for row, to_kwh in rows:
        kwh, full_kwh = abs(row.values[0]) * to_kwh, _capacity_kwh(checked, row.minutes)
        nearby_kwh = max((abs(values[0]) * to_kwh for values in row.nearby), default=kwh)
        seen = f"{checked.plant.id} has {_kwh(kwh)} in the {row.minutes} minutes ending {row.end:%Y-%m-%d %H:%M}"
        if full_kwh:
            whole_month = nearby_kwh > full_kwh and _capacity_kwh(checked) < max(_totals_kwh(checked).values())
            wrong = kwh > full_kwh * (1 + limits.energy_tolerance) and not whole_month
            expected, usual_kwh = f"{checked.plant.registered_mw} MW gives at most {_kwh(full_kwh)}", full_kwh
        else:
            confirmed = generation.difference_kwh is not None and not generation.beyond_rounding and to_kwh == 1
            wrong = kwh > nearby_kwh * limits.out_of_line_factor and kwh * 100 > generation.kwh and not confirmed
            expected, usual_kwh = f"the rows around it have at most {_kwh(nearby_kwh)}", nearby_kwh
        if wrong:
            slip = likely_slip(kwh, nearby_kwh) if kwh > nearby_kwh * 2 else "is `registered_mw` right?"
            yield checked.warning(
                row.at,
                f"{seen}, but {expected}",
                slip,
                code="fit-interval-too-large",
                values=(row.end, kwh),
                stake_php=(kwh - usual_kwh) * checked.working.figures.fit_rate,
                impossible=bool(full_kwh),
            )


def _totals_kwh(checked: Checked) -> dict[str, Decimal]:
    generation, settlement = checked.working.generation, checked.statement.settlement
    return {
        "line e": generation.kwh,
        "meter": generation.metered_kwh or ZERO,
        "settlement": settlement.injected_mwh * KWH_PER_MWH if settlement else ZERO,
    }


def _capacity(checked: Checked) -> Iterator[Problem]:
    full_kwh, settlement = _capacity_kwh(checked), checked.working.settlement
    places = {"line e": _line_e_at(checked), "meter": _meter_at(checked)}
    for name, kwh in _totals_kwh(checked).items():
        if full_kwh and kwh > full_kwh * (1 + checked.limits.energy_tolerance):
            at = settlement.resources[0].coverage.at if settlement and name == "settlement" else places[name]
            in_mwh = name == "settlement" or (name == "line e" and checked.working.generation.basis == "wesm_bill")
            yield checked.warning(
                at,
                f"{checked.plant.id}'s {name} has {_kwh(kwh)} for {checked.statement.period}, but "
                f"{checked.plant.registered_mw} MW gives at most {_kwh(full_kwh)}",
                f"{_slip(kwh, full_kwh / 3, in_mwh=in_mwh)} If not, correct `registered_mw`",
                code="fit-beyond-capacity",
                values=(kwh, checked.plant.registered_mw),
                stake_php=(kwh - full_kwh) * checked.working.figures.fit_rate,
                impossible=True,
            )


def _meter_against_bill(checked: Checked) -> Iterator[Problem]:
    """Item 1. An explanation covers a difference, but not one so large that it is more likely a slip."""
    generation = checked.working.generation
    metered_kwh, billed_kwh = generation.metered_kwh, generation.billed_kwh
    if metered_kwh is None or billed_kwh is None:
        return
    far = out_of_line(billed_kwh, metered_kwh, checked.limits.out_of_line_factor)
    explained_by_gaps = metered_kwh < billed_kwh and any(meter.coverage.missing for meter in generation.meters)
    if far or (unexplained(checked.statement, checked.working) and not explained_by_gaps):
        other = "WESM Bill" if checked.statement.wesm_bill else "host utility's report"
        explain = "attach an `explanation`, and cite it in `meter_prevails` if the meter is right"
        slip = _slip(billed_kwh, metered_kwh, in_mwh=bool(checked.statement.wesm_bill))
        yield checked.warning(
            generation.billed_at,
            f"{checked.plant.id}'s meter gives {metered_kwh:,f} kWh, but the {other} gives "
            f"{billed_kwh:,f} kWh (item 1)",
            f"{slip} Check the meter's figure too" if far else f"check both figures; if they are right, {explain}",
            code="fit-meter-differs",
            values=(metered_kwh, billed_kwh),
            stake_php=(metered_kwh - billed_kwh) * checked.working.figures.fit_rate,
        )


def _against_settlement(checked: Checked) -> Iterator[Problem]:
    settlement, figures = checked.working.settlement, checked.working.figures
    if not settlement or any(resource.coverage.missing for resource in settlement.resources):
        return
    kwh, sold_kwh = figures.generation_kwh, _totals_kwh(checked)["settlement"]
    stake_php = abs(kwh - sold_kwh) * figures.fit_rate
    if abs(kwh - sold_kwh) > kwh * checked.limits.energy_tolerance and stake_php >= checked.limits.least_stake:
        slip = "is the settlement data of this plant and period, and are all its resources in it?"
        yield checked.warning(
            _line_e_at(checked),
            f"{checked.plant.id} bills {_kwh(kwh)}, but its settlement data shows {_kwh(sold_kwh)} delivered",
            _slip_in_line_e(checked, sold_kwh) if out_of_line(kwh, sold_kwh, Decimal(4)) else slip,
            code="fit-settlement-differs",
            values=(kwh, sold_kwh),
            stake_php=stake_php,
        )


def _against_history(checked: Checked) -> Iterator[Problem]:
    """Only where no export confirms line e: a calm or dry month may be far below the usual."""
    generation, kwh, full_kwh = checked.working.generation, checked.working.generation.kwh, _capacity_kwh(checked)
    if checked.working.settlement or (generation.meters and generation.billed_kwh is not None):
        return
    usual_kwh = usual_of((row.working.generation.kwh for row in checked.earlier), kwh)
    if usual_kwh and out_of_line(kwh, usual_kwh, checked.limits.out_of_line_factor):
        expected = f"it usually bills about {_kwh(usual_kwh)}"
    elif not usual_kwh and 0 < kwh < full_kwh * _LEAST_USE_OF_CAPACITY:
        usual_kwh, expected = full_kwh / 3, f"{checked.plant.registered_mw} MW can give {_kwh(full_kwh)}"
    else:
        return
    yield checked.warning(
        _line_e_at(checked),
        f"{checked.plant.id} bills {_kwh(kwh)} for {checked.statement.period}, but {expected}",
        _slip_in_line_e(checked, usual_kwh),
        code="fit-energy-unusual",
        values=(kwh,),
        stake_php=(kwh - usual_kwh) * checked.working.figures.fit_rate,
    )
