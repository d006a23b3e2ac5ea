"""Holds a month against the months before it: what was copied, what is gone, and what is far from the usual."""

from collections.abc import Iterator
from decimal import Decimal

from calc import plausibility
from calc.amounts import ONE, ZERO
from calc.du.checks.doubts import Doubt, Examined, percent, shown
from calc.du.inputs.bills import Supply, Transmission
from calc.du.inputs.figures import Figures
from calc.du.named_figures import Named, is_percent, named_figures, rows_of
from calc.wording import listed

_ROW_NAMES = {
    "source": "the source {}",
    "class": "the class {}",
    "bracket": "the lifeline bracket {}",
    "households": "the senior households with {}",
    "institutions": "the senior institutions of {}",
    "other_charge": "the charge {}",
}
_SECTION_OF = {
    "source": "generation",
    "time_of_use": "generation",
    "class": "classes",
    "bracket": "lifeline",
    "households": "senior",
    "institutions": "senior",
    "other_charge": "other_charges",
}
_IRREGULAR = {
    "discount", "discount_passed_on", "pilferage", "excluded_cost", "deloading_cost", "exported_kwh", "special_kwh",
}  # fmt: skip
_CONSTANT = {
    "feeder_cap", "fixed_rate", "residential_discount", "institution_discount", "fixed_metering", "fixed_supply",
}  # fmt: skip
_SLOW = {"rate", "subtransmission", "feeder", "loss", "ineligible_npc_rate"}


def row_name(section: str, row: str) -> str:
    """Name a section or a row for a message."""
    return _ROW_NAMES[section].format(row) if row else f"`{section}`"


def copied(month: Examined) -> Iterator[Doubt]:
    """Measured figures are never the same two months running."""
    if not month.earlier:
        return
    now, last = month.figures, month.earlier[-1]
    sections = ["generation", "energy", "classes", "lifeline", "senior"]
    if now.transmission and now.transmission.cost_php:
        sections.append("transmission")
    numbers = [{path: each.value for path, each in named_figures(side).items()} for side in (now, last)]
    same = []
    for name in sections:
        own, before = (
            {path: value for path, value in side.items() if _SECTION_OF.get(path[0], path[0]) == name}
            for side in numbers
        )
        if own and own == before:
            same.append(name)
    if same:
        first = getattr(now, same[0])
        yield month.doubt(
            first[0].at if same[0] == "classes" else first.at,
            f"{listed([f'`{name}`' for name in same], 6)} in {month.month} "
            f"{'have' if len(same) > 1 else 'has'} the same figures as in {month.month.plus(-1)}",
            "was last month's file copied? Type this month's figures",
            code="utility-month-copied",
            about=("copied",),
            seen=(*same, month.cost_php),
            stake_php=month.cost_php if {"generation", "energy"} & {*same} else ZERO,
        )


def missing(month: Examined) -> Iterator[Doubt]:
    """Whatever was there last month, and is not now."""
    if not month.earlier:
        return
    now, last = month.figures, month.earlier[-1]
    present = {(section, row.casefold()) for section, row, _ in rows_of(now)}
    gone = [(section, row) for section, row, _ in rows_of(last) if (section, row.casefold()) not in present]
    numbers = named_figures(last).values()
    for section, row in sorted(gone, key=lambda each: each[0] in _SECTION_OF):
        own = [each for each in numbers if (each.section, each.row) == (section, row)]
        if own and not any(each.value for each in own if each.key in ("cost", "kwh", "sales_kwh")) and row:
            continue  # it had already stopped
        holder = getattr(now, _SECTION_OF.get(section, section), None)
        whole = section == "class" and not holder
        yield month.doubt(
            holder[0].at if holder and isinstance(holder, tuple) else holder.at if holder else now.at,
            f"{'`classes`' if whole else row_name(section, row)} was in {month.month.plus(-1)} and is not in "
            f"{month.month}",
            "was it left out, or is it spelt differently?",
            code="utility-row-missing",
            about=(section, row.casefold()) if row and not whole else (section,),
            seen=(),
            stake_php=max((_stake_php(month, each, ZERO) for each in own), default=ZERO),
            unless=[(_SECTION_OF.get(section, section),)] if not holder else (),
        )


def out_of_line(month: Examined) -> Iterator[Doubt]:
    """A number is out of line if it is far from that of every earlier month, so one odd month spoils no other."""
    now, past = _numbers(month.figures), [_numbers(each) for each in month.earlier]
    itemised = {path[:2] for path in now if path[2].startswith("line ")}
    present = {(section, row.casefold()) for section, row, _ in rows_of(month.figures)}
    settled_rates = set(month.tariff_rates)  # and each that is questioned, because several rows share one rate
    for path, named in (past[-1] | now).items() if past else ():
        values = [each[path].value for each in past if path in each and each[path].value]
        is_line, seen = path[2].startswith("line "), now[path].value if path in now else ZERO
        if not values or path[:2] not in present or (path[0] == "source" and path[2] in ("kwh", "cost")):
            continue  # a source's kWh and cost may swing, and are judged by its price
        if is_line and (len(values) < len(past) or min(values) < 0 or path[:2] not in itemised):
            continue
        if named.key == "rate" and seen in settled_rates:
            continue
        usual = min(values, key=lambda value: abs(value - seen))
        stake_php = _stake_php(month, named._replace(value=seen), usual)
        irregular = is_line or (named.key in _IRREGULAR and named.section != "bracket")
        if irregular and stake_php < month.cost_php * month.limits.smallest_stake:
            continue
        if seen:
            factor = month.limits.irregular_factor if irregular else _factor(month, named)
            if not all(plausibility.out_of_line(seen, value, factor) for value in values):
                continue
        elif len(values) < len(past) or named.section == "class" or named.key == "rate":
            continue
        if named.key == "rate":
            settled_rates.add(seen)
        at = next(each.at for each in now.values() if each.path[:2] == path[:2]) if path not in now else named.at
        yield _out_of_line(month, named._replace(value=seen, at=at), usual, stake_php)


def _factor(month: Examined, named: Named) -> Decimal:
    if named.key in _CONSTANT or (named.section, named.key) == ("bracket", "discount"):
        return ONE
    return 1 + month.limits.rate_move if named.key in _SLOW else month.limits.out_of_line_factor


def _out_of_line(month: Examined, named: Named, usual: Decimal, stake_php: Decimal) -> Doubt:
    write = percent if is_percent(named.path) else shown
    what = f"the {named.key}" if named.key.startswith("line ") else f"`{named.key}`"
    remedy = "has it really changed?"
    if plausibility.out_of_line(named.value, usual, Decimal(4)):
        units = ("MWh", "Wh") if named.key.endswith("kwh") else ()
        remedy = plausibility.likely_slip(named.value, usual, *units)
    return month.doubt(
        named.at,
        f"{what} of {row_name(named.section, named.row)} is {write(named.value)} in {month.month}, and the nearest in "
        f"earlier months is {write(usual)}",
        remedy,
        code="utility-figure-out-of-line",
        about=named.path,
        seen=(named.value,),
        stake_php=stake_php,
    )


def _numbers(figures: Figures) -> dict[tuple[str, str, str], Named]:
    """Give the month's numbers, and the cost lines of its bills."""
    numbers = named_figures(figures)
    for section, row, record in rows_of(figures):
        for line in record.lines if isinstance(record, Supply | Transmission) else ():
            if line.kind == "cost":
                named = Named(section, row, f"line {line.name.casefold()}", line.amount, line.at)
                numbers[named.path] = named
    if figures.transmission and figures.transmission.lines:  # so that a line is named before the sum that it spoils
        numbers["transmission", "", "cost"] = numbers.pop(("transmission", "", "cost"))
    return numbers


def _stake_php(month: Examined, named: Named, usual: Decimal) -> Decimal:
    """Give about how many pesos turn on this number being what it is, and not `usual`."""
    difference = abs(named.value - usual)
    share = difference / max(abs(named.value), abs(usual)) if difference else ZERO
    if (section := _SECTION_OF.get(named.section, named.section)) in ("lifeline", "senior"):
        terms = getattr(month.terms, section)
        rows = len(terms.amounts_php) if terms and named.row else 1
        return terms.total_php * share / max(rows, 1) if terms else ZERO
    if named.key.endswith("kwh"):
        return difference * month.price_php_per_kwh
    if is_percent(named.path):
        return difference * month.cost_php
    if named.section == "class":
        cost_php = month.terms.transmission.cost_php if month.terms.transmission else ZERO
        return cost_php * share / max(len(month.figures.classes), 1)
    return difference
