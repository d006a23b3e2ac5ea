"""Energy bought, taken in, sold and lost, and demand: figures that should match or bound each other."""

from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.checks.doubts import Doubt, Examined, percent, shown
from calc.du.inputs.sections import Energy, Losses
from calc.plausibility import likely_slip, out_of_line

_LOWEST_LOAD_FACTOR = Decimal("0.08")


def of_losses(month: Examined, losses: Losses) -> Iterator[Doubt]:
    """Each loss, and the cap, lies in a likely range."""
    highest = month.limits.highest_loss
    ranges = [
        (("losses", "", "subtransmission"), losses.at, losses.subtransmission, ZERO, highest / 5),
        (("losses", "", "feeder"), losses.at, losses.feeder, highest / 20, highest),
        (("losses", "", "feeder_cap"), losses.at, losses.feeder_cap, highest / 10, highest),
    ]
    for each in month.figures.selling_classes:
        if each.loss:
            least = (losses.subtransmission + losses.feeder) / 8
            ranges.append((("class", each.name.casefold(), "loss"), each.at, each.loss, least, highest))
    for path, at, loss, least, most in ranges:
        if not least <= loss <= most:
            yield month.doubt(
                at,
                f"`{path[-1]}` is {percent(loss)}, and between {percent(least)} and {percent(most)} is likely",
                "is the decimal point in the wrong place?",
                code="loss-unlikely",
                about=path,
                seen=(loss,),
                stake_php=month.cost_php * min(abs(loss - least), abs(loss - most)),
                unless=[("losses",)] if path[0] == "class" else (),
            )


def of_energy(month: Examined, energy: Energy) -> Iterator[Doubt]:
    """What was bought, what entered the system, and what was sold and lost are three measures of the same energy."""
    figures, limits, terms = month.figures, month.limits, month.terms.generation
    sold_kwh, net_kwh = figures.sales_kwh, energy.transmission_kwh
    loss = 1 - sold_kwh / net_kwh
    usual = figures.losses.subtransmission + figures.losses.feeder if figures.losses else None
    is_odd_loss = loss > limits.highest_loss if usual is None else abs(loss - usual) > limits.loss_tolerance
    sales_differ = bool(figures.classes) and (loss < 0 or is_odd_loss)
    least_kwh = energy.generation_kwh * (1 - limits.sources_tolerance)
    most_kwh = energy.input_kwh * (1 + 2 * limits.sources_tolerance)
    if figures.generation and terms and not least_kwh <= (bought_kwh := terms.bought_kwh) <= most_kwh:
        remedy = f"check each source's `kwh`: {likely_slip(bought_kwh, energy.generation_kwh, 'MWh')}"
        if sales_differ:
            slip = likely_slip(energy.generation_kwh, bought_kwh, "MWh")
            remedy = f"check `energy`, which does not fit the sales either: {slip}"
        yield month.doubt(
            energy.at if sales_differ else figures.generation.at,
            f"the sources supplied {shown(bought_kwh)} kWh in {month.month}, but the energy input for generation is "
            f"{shown(energy.generation_kwh)} kWh",
            remedy,
            code="sources-differ-from-input",
            about=("energy",) if sales_differ else ("source",),
            seen=(bought_kwh, energy.generation_kwh),
            stake_php=(bought_kwh - energy.generation_kwh) * month.price_php_per_kwh,
            unless=[("energy",), ("source",)],
        )
    if sales_differ:
        found = "exceed" if loss < 0 else f"are {percent(loss)} below"
        expected = "" if usual is None else f", but the loss over 12 months is {percent(usual)}"
        yield month.doubt(
            energy.at,
            f"sales of {shown(sold_kwh)} kWh {found} the net energy input of {shown(net_kwh)} kWh{expected}",
            "is a class missing or mistyped? Check that sales and input are in kWh and cover the same days",
            code="sales-differ-from-input",
            about=("class", "*"),
            seen=(sold_kwh, net_kwh, usual),
            stake_php=(loss - (usual or ZERO)) * net_kwh * month.price_php_per_kwh,
            unless=[("energy",), ("class",), ("losses",)],
        )


def of_demand(month: Examined) -> Iterator[Doubt]:
    """A class's billing demand and its peak fit its sales."""
    figures, hours = month.figures, 24 * month.month.last_day.day
    known = {each.name.casefold() for past in month.earlier for each in past.classes}
    peaks_kw = sum((each.peak_kw for each in figures.active_classes), ZERO)
    transmission_php = month.terms.transmission.cost_php if month.terms.transmission else ZERO
    for each in figures.classes:
        path, share = ("class", each.name.casefold()), each.sales_kwh / figures.sales_kwh
        load = each.sales_kwh / each.billing_kw / hours if each.unit == "kW" and each.billing_kw else None
        if load and (load > 1 or (load < _LOWEST_LOAD_FACTOR and path[1] not in known)):
            yield month.doubt(
                each.at,
                f"{each.name} used {shown(each.sales_kwh)} kWh on a billing demand of {shown(each.billed_quantity)} "
                f"kW, which is {percent(load)} of what that demand could draw in the month",
                "check `billing_kw` and `sales_kwh`: is a digit missing, or one too many?",
                code="class-demand",
                about=path,
                seen=(each.sales_kwh, each.billing_kw),
                stake_php=transmission_php * share,
                impossible=load > Decimal("1.2"),  # a reading cycle can be some days longer than the month
            )
        if not each.billed_quantity and each.peak_kw:
            cause = f"{each.name} sold nothing, so its peak of {shown(each.peak_kw)} kW bears no transmission cost"
            yield month.doubt(
                each.at, cause, "give its sales, or a peak of 0", code="class-demand", about=path, seen=(each.peak_kw,)
            )
    odd = [
        (each, each.peak_kw / peaks_kw, each.sales_kwh / figures.sales_kwh)
        for each in figures.selling_classes
        if each.name.casefold() not in known and each.peak_kw
    ]
    odd = [found for found in odd if out_of_line(found[1], found[2], month.limits.out_of_line_factor)]
    for each, peak, share in sorted(odd, key=lambda found: -abs(found[1] - found[2]))[:1]:
        yield month.doubt(
            each.at,
            f"{each.name} has {percent(peak)} of the peak but {percent(share)} of the sales",
            "check `peak_kw` and `sales_kwh` of each class: is a digit missing, or one too many?",
            code="class-demand",
            about=("class", each.name.casefold()),
            seen=(each.peak_kw, peaks_kw, each.sales_kwh),
            stake_php=transmission_php * (peak - share),
            unless=[("class",), ("energy",)],
        )
