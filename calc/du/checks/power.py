"""The bills for a month's power: their totals, their prices and their parts."""

import re
from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.checks.doubts import Doubt, Examined, Path, percent, shown
from calc.du.checks.energy import of_demand, of_energy, of_losses
from calc.du.inputs.bills import Supply, Transmission
from calc.du.inputs.sections import Energy, Generation
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import did_you_mean

_NOT_COST = re.compile(r"\b(e?vat|value.added|penalty|penalties|surcharge|late payment)\b", re.IGNORECASE)
_NET_OF = re.compile(r"\b(net of|without|before|excl\w*|ex|less|non|zero|exempt)\b", re.IGNORECASE)


def _bills(month: Examined) -> Iterator[tuple[Path, Supply | Transmission]]:
    generation, transmission = month.figures.generation, month.figures.transmission
    yield from ((("source", each.name.casefold()), each) for each in (generation.supplies if generation else ()))
    if transmission:
        yield ("transmission", ""), transmission


def invoices(month: Examined) -> Iterator[Doubt]:
    """A bill's lines add up to its total, and none that is counted as cost looks like a tax or a penalty."""
    for path, bill in _bills(month):
        total_php = sum((line.amount for line in bill.lines), ZERO) if bill.lines else bill.cost_php
        if bill.invoice_total is not None and bill.invoice_total not in (total_php, total_php - bill.discount):
            yield month.doubt(
                bill.at,
                f"the bill of {bill.name} adds up to {total_php:,.2f}, but its invoice total is "
                f"{bill.invoice_total:,.2f}",
                "is a line missing or mistyped? List VAT and penalties under `lines` too, each with its `kind`",
                code="invoice-total-differs",
                about=path,
                seen=(total_php, bill.invoice_total),
                stake_php=total_php - bill.invoice_total,
                impossible=bool(bill.lines),
            )
        for line in bill.lines:
            if line.kind == "cost" and _NOT_COST.search(line.name) and not _NET_OF.search(line.name):
                yield month.doubt(
                    line.at,
                    f'the line "{line.name}" of {bill.name} is counted as cost, and so enters the rate',
                    "if it is VAT or a penalty, add `kind: vat` or `kind: penalty`",
                    code="bill-line-not-cost",
                    about=("line kind", *path, line.name),
                    seen=(line.amount,),
                    stake_php=line.amount,
                )
    for row in month.figures.generation.sources if month.figures.generation else ():
        if row.kind and row.line_kind == "cost" and _is_meant_to_keep_out(row.kind):
            yield month.doubt(
                row.at,
                f'this row of {row.name} is counted as cost, because "{row.kind}" is not a kind that is kept out',
                "to keep it out of the rate, write `vat`, `penalty` or `excluded`",
                code="bill-line-not-cost",
                about=("line kind", "source", row.name.casefold(), row.item or row.kind),
                seen=(row.cost_php,),
                stake_php=row.cost_php,
            )


def _is_meant_to_keep_out(kind: str) -> bool:
    """A table of sources may use `kind` for its own words, such as PSA or WESM, so only a near miss is questioned."""
    return bool(_NOT_COST.search(kind) or did_you_mean(kind, ("vat", "tax", "penalty", "excluded"), ""))


def doubts(month: Examined) -> Iterator[Doubt]:
    """Question the month's power by itself."""
    figures = month.figures
    if figures.generation:
        for supply in figures.generation.supplies:
            yield from _price(month, supply)
    yield from _parts_of_bills(month)
    if figures.losses:
        yield from of_losses(month, figures.losses)
    if figures.energy:
        yield from of_energy(month, figures.energy)
    if figures.generation:
        yield from _time_of_use(month, figures.generation)
    if figures.transmission and figures.energy:
        yield from _transmission(month, figures.transmission, figures.energy)
        yield from of_demand(month)


def _price(month: Examined, supply: Supply) -> Iterator[Doubt]:
    name, limits, path = supply.name.casefold(), month.limits, ("source", supply.name.casefold())
    earlier = [
        each
        for past in month.earlier
        if past.generation
        for each in past.generation.supplies
        if each.name.casefold() == name
    ]
    if supply.ineligible_npc_rate and not limits.lowest_price <= supply.ineligible_npc_rate <= limits.highest_price / 2:
        yield month.doubt(
            supply.at,
            f"the NPC rate for {supply.name} is ₱{shown(supply.ineligible_npc_rate)} a kWh",
            "is the decimal point in the wrong place?",
            code="source-price",
            about=path,
            seen=(supply.ineligible_npc_rate,),
            stake_php=supply.cost_php,
        )
    if supply.kwh <= 0:
        if (supply.kwh or supply.cost_php) and earlier and all(each.kwh > 0 for each in earlier):
            yield month.doubt(
                supply.at,
                f"{supply.name} supplied {shown(supply.kwh)} kWh, and its cost of {supply.cost_php:,.2f} still counts",
                "check `kwh`: only a fee for capacity alone, or a month of net sales to the WESM, gives that",
                code="source-without-energy",
                about=path,
                seen=(supply.kwh, supply.cost_php),
                stake_php=supply.cost_php,
            )
        return
    price, prices = supply.cost_php / supply.kwh, [each.cost_php / each.kwh for each in earlier if each.kwh > 0]
    if prices:
        usual = min(prices, key=lambda each: abs(each - price))
        is_odd = all(out_of_line(price, each, limits.out_of_line_factor) if each else price for each in prices)
        expected = f"its nearest earlier price is ₱{shown(usual)}"
    else:
        supplies = month.figures.generation.supplies if month.figures.generation else ()
        others = (each.cost_php / each.kwh for each in supplies if each.kwh > 0 and each.name != supply.name)
        likely = (each for each in others if limits.lowest_price <= each <= limits.highest_price)
        usual = median(likely) or limits.lowest_price * 6
        is_odd = not limits.lowest_price <= price <= limits.highest_price
        expected = f"a price between ₱{shown(limits.lowest_price)} and ₱{shown(limits.highest_price)} is likely"
    if is_odd:
        yield month.doubt(
            supply.at,
            f"{supply.name} cost ₱{shown(price)} a kWh in {month.month}, and {expected}",
            _price_slip(price, usual),
            code="source-price",
            about=path,
            seen=(supply.kwh, supply.cost_php),
            stake_php=supply.cost_php - usual * supply.kwh,
        )


def _price_slip(price: Decimal, usual: Decimal) -> str:
    if usual and price > usual * 300:
        return "is `kwh` in MWh?"
    slip = likely_slip(price, usual) if out_of_line(price, usual, Decimal(4)) else "has its price really changed?"
    return f"check `kwh` and the cost: {slip}"


def _parts_of_bills(month: Examined) -> Iterator[Doubt]:
    generation, terms, share = month.figures.generation, month.terms.generation, month.limits.largest_discount
    parts = [
        ((*path, "discount"), bill.at, bill.name, bill.discount, abs(bill.cost_php), share)
        for path, bill in _bills(month)
    ]
    if generation and terms:
        shares = {"pilferage": share, "deloading_cost": share, "excluded_cost": Decimal("0.5")}
        for key, most in shares.items():
            part_php = getattr(generation, key)
            parts.append((("generation", "", key), generation.at, "all sources", part_php, abs(terms.cost_php), most))
    for path, at, whose, part_php, whole_php, most in parts:
        if abs(part_php) > whole_php * most:
            yield month.doubt(
                at,
                f"`{path[-1]}` is {part_php:,.2f}, against a cost of {whole_php:,.2f} for {whose}",
                f"up to {percent(most)} of it is likely: is there a digit too many?",
                code="part-of-bill-too-large",
                about=path,
                seen=(part_php, whole_php),
                stake_php=part_php,
                unless=[("source",)] if path[0] == "generation" else [path[:2]],
                impossible=0 < whole_php < part_php and path[-1] != "deloading_cost",
            )
    transmission = month.figures.transmission
    for name, section, availed_php in (
        ("generation", generation, terms.availed_php if terms else ZERO),
        ("transmission", transmission, transmission.discount if transmission else ZERO),
    ):
        if section and section.discount_passed_on > availed_php:
            yield month.doubt(
                section.at,
                f"the discount passed on ({section.discount_passed_on:,.2f}) exceeds the discount availed "
                f"({availed_php:,.2f}), so the net discount counts as 0",
                "check `discount_passed_on`: the excess is not recoverable (Art. 2 §§2-3)",
                code="discount-passed-on-too-large",
                about=(name, "", "discount_passed_on"),
                seen=(section.discount_passed_on, availed_php),
                stake_php=section.discount_passed_on - availed_php,
                unless=[("source",) if name == "generation" else (name,)],
            )


def _time_of_use(month: Examined, generation: Generation) -> Iterator[Doubt]:
    timed, price = generation.time_of_use, month.price_php_per_kwh
    if not (timed and (timed.kwh or timed.revenue)):
        return
    if not timed.kwh or out_of_line(timed.revenue, timed.kwh * price, month.limits.out_of_line_factor):
        yield month.doubt(
            timed.at,
            f"{shown(timed.kwh)} kWh at time-of-use rates brought {timed.revenue:,.2f}, while power cost about "
            f"₱{price:,.2f} a kWh",
            f"check `revenue` and `kwh`: {likely_slip(timed.revenue, timed.kwh * price)}",
            code="time-of-use-price",
            about=("time_of_use",),
            seen=(timed.kwh, timed.revenue),
            stake_php=timed.revenue - timed.kwh * price,
            unless=[("source",)],
        )


def _transmission(month: Examined, transmission: Transmission, energy: Energy) -> Iterator[Doubt]:
    price, most = transmission.cost_php / energy.transmission_kwh, month.limits.highest_charge
    if price and not any(each.transmission for each in month.earlier) and not most / 25 <= price <= most:
        yield month.doubt(
            transmission.at,
            f"transmission cost ₱{shown(price)} a kWh of input, and between ₱{shown(most / 25)} and ₱{shown(most)} is "
            "likely",
            likely_slip(price, most / 5),
            code="transmission-price",
            about=("transmission",),
            seen=(transmission.cost_php, energy.transmission_kwh),
            stake_php=transmission.cost_php - most / 5 * energy.transmission_kwh,
            unless=[("energy",)],
        )
