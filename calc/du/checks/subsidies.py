"""Lifeline and senior discounts, and other pass-through charges, against the sales and the law."""

import re
from collections.abc import Iterator
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.checks.doubts import GENERATION_INPUTS, Doubt, Examined, Path, differs, percent, shown
from calc.du.checks.history import row_name
from calc.du.inputs.sections import Bracket, Discounted, SeniorHouseholds
from calc.du.named_figures import rows_of
from calc.plausibility import likely_slip, out_of_line

SENIOR_HOUSEHOLD_KWH = Decimal(100)  # Republic Act 9994, as Formula 5 sums it
LIFELINE_KWH = Decimal(200)  # above any lifeline threshold
SENIOR_DISCOUNTS = {
    "residential_discount": (Decimal("0.05"), Decimal("0.2")),
    "institution_discount": (Decimal("0.5"), Decimal(1)),
}
_LEAST_HOUSEHOLD_KWH = Decimal(5)
_HIGHEST_FIXED_PHP = 100  # a household's metering or supply charge
_LEAST_BEARING_SHARE = Decimal("0.6")
_RANGE = re.compile(r"(?:(\d+)\s*(?:kwh)?\s*(?:to|-|–)|up to|below|under)\s*(\d+)", re.IGNORECASE)


def doubts(month: Examined) -> Iterator[Doubt]:
    """Question each row of discounts, and then the sales that pay for them."""
    figures, terms = month.figures, month.terms
    amounts_php = [php for each in (terms.lifeline, terms.senior) if each for php in each.amounts_php]
    rows = [(section, name, row) for section, name, row in rows_of(figures) if isinstance(row, Discounted)]
    for (section, name, row), amount_php in zip(rows, amounts_php, strict=True):
        for cause, remedy, seen, impossible in _row_findings(month, row, amount_php):
            yield month.doubt(
                row.at,
                f"for {row_name(section, name)}, {cause}",
                remedy,
                code="discount-row",
                about=(section, name.casefold()),
                seen=seen,
                stake_php=amount_php,
                impossible=impossible,
            )
        yield from _discounted_rate(month, (section, name.casefold()), row, amount_php)
    for key, (least, most) in SENIOR_DISCOUNTS.items():
        share = getattr(figures.senior, key, None)
        if figures.senior and terms.senior and share is not None and not least <= share <= most:
            yield month.doubt(
                figures.senior.at,
                f"`{key}` is {percent(share)}, and Republic Act 9994 sets {percent(least)}",
                likely_slip(share, least),
                code="senior-discount",
                about=("senior", "", key),
                seen=(share,),
                stake_php=terms.senior.total_php,
            )
    yield from _bearing(month)


def _row_findings(
    month: Examined, row: Discounted, amount_php: Decimal
) -> Iterator[tuple[str, str, tuple[object, ...], bool]]:
    if isinstance(row, Bracket | SeniorHouseholds):
        least, most = _kwh_range(row)
        if not least * row.customers <= row.kwh <= most * row.customers:
            each = f", or {row.kwh / row.customers:,.1f} kWh each" if row.customers else ""
            cause = (
                f"{row.customers:,} customers used {shown(row.kwh)} kWh{each}, but the discount is for {shown(least)} "
                f"to {shown(most)} kWh"
            )
            yield cause, "check `kwh` and `customers`", (row.kwh, row.customers), False
        fixed_php = max(row.fixed_metering, row.fixed_supply if isinstance(row, SeniorHouseholds) else ZERO)
        if fixed_php > _HIGHEST_FIXED_PHP:
            yield f"a fixed charge is {fixed_php:,.2f}", "give it for one customer and one month", (fixed_php,), False
    if month.figures.classes and row.kwh > month.figures.sales_kwh:
        yield f"{shown(row.kwh)} kWh is more than all sales", "check `kwh`", (row.kwh,), True
    if row.discount_given is not None and differs(row.discount_given, amount_php, month.limits.rate_move):
        cause = f"the discount given is {row.discount_given:,.2f}, but the formula gives {amount_php:,.2f}"
        yield cause, likely_slip(row.discount_given, amount_php), (row.discount_given, amount_php), False


def _kwh_range(row: Bracket | SeniorHouseholds) -> tuple[Decimal, Decimal]:
    """Give what one customer can have used. A bracket's name may say, as in "21 to 50 kWh"."""
    if isinstance(row, SeniorHouseholds):
        return _LEAST_HOUSEHOLD_KWH, SENIOR_HOUSEHOLD_KWH
    if found := _RANGE.search(row.name):
        return max(Decimal(found[1] or 0) - 1, Decimal(found[2]) / 10), Decimal(found[2])
    return _LEAST_HOUSEHOLD_KWH, LIFELINE_KWH


def _discounted_rate(month: Examined, path: Path, row: Discounted, amount_php: Decimal) -> Iterator[Doubt]:
    price = month.price_php_per_kwh
    if (
        row.rate is not None
        and row.rate not in month.tariff_rates
        and price > 0
        and out_of_line(row.rate, price * Decimal("1.5"), month.limits.out_of_line_factor)
    ):
        yield month.doubt(
            row.at,
            f"the discounted `rate` is ₱{shown(row.rate)} a kWh, while power alone cost about ₱{price:,.2f}",
            f"it is the sum of the charges that are discounted: {likely_slip(row.rate, price)}",
            code="discounted-rate",
            about=path,
            seen=(row.rate,),
            stake_php=amount_php,
            unless=GENERATION_INPUTS,
        )


def _bearing(month: Examined) -> Iterator[Doubt]:
    figures, terms = month.figures, month.terms
    if not figures.classes:
        return
    bearing: list[tuple[Path, str, Decimal, Decimal, Decimal]] = []
    for name, section, discounts in (
        ("lifeline", figures.lifeline, terms.lifeline),
        ("senior", figures.senior, terms.senior),
    ):
        if section and discounts:
            least_kwh = figures.captive_sales_kwh * _LEAST_BEARING_SHARE
            bearing.append(
                ((name, "", "subsidising_kwh"), name, section.subsidising_kwh, least_kwh, discounts.total_php)
            )
    bearing += [
        (("other_charge", each.name.casefold()), each.name, each.kwh, figures.sales_kwh / 8, each.cost)
        for each in figures.other_charges
    ]
    places = {(section, row.casefold()): record.at for section, row, record in rows_of(figures)}
    classes = [("class", each.name.casefold()) for past in (figures, *month.earlier[-1:]) for each in past.classes]
    for path, name, kwh, least_kwh, amount_php in bearing:
        is_within_input = figures.energy and kwh <= figures.energy.transmission_kwh
        if not least_kwh <= kwh <= figures.sales_kwh:
            yield month.doubt(
                places[path[0], path[1]],
                f"the {name} rate is spread over {shown(kwh)} kWh, but all sales are {shown(figures.sales_kwh)} kWh",
                "they are a part of the sales, and nearly all of them: check the figure, and that no class is missing",
                code="subsidising-sales",
                about=path,
                seen=(kwh, figures.sales_kwh),
                stake_php=amount_php * min(Decimal(1), abs(1 - figures.sales_kwh / kwh)),
                unless=[*classes, ("class", "*")] if is_within_input else classes,
                impossible=kwh > figures.sales_kwh * Decimal("1.1"),  # some utilities add wheeled kWh
            )
