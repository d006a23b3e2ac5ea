"""A utility's own charges and its VAT, against their earlier rows, each other and the month's figures."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from calc.amounts import ZERO
from calc.du.checks.doubts import Doubt, Examined, Path, percent, shown
from calc.du.checks.history import row_name
from calc.du.inputs.sections import Discounted, SeniorInstitutions
from calc.du.inputs.tariffs import ALL_CLASSES, Tariffs, UtilityCharge
from calc.du.named_figures import rows_of
from calc.du.rate_schedule import POWER, Price, charges_in_force
from calc.du.rows import RateReport
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Source, did_you_mean

_OWN_SERVICES = ("distribution", "supply", "metering")
_BY_USE = ("per_kwh", "per_kw")
_FILLER_WORDS = {"charge", "charges", "rate", "system", "subsidy", "citizen", "demand"}
_CREDIT = re.compile("refund|true.?up|adjust|discount|rebate|reduc|condon|subsid|credit|recover", re.IGNORECASE)


def standing_doubt(
    month: Examined,
    at: Source,
    cause: str,
    remedy: str,
    about: Path,
    seen: Iterable[object] = (),
    stake_php: Decimal = ZERO,
) -> Doubt:
    """Make a warning about the tariffs, with the same id in each month that uses the row.

    One acknowledgement serves for all those months, so it must not hide a warning about one month's bills.
    """
    found = month.doubt(at, cause, remedy, code="tariff-unlikely", about=("row", *about), seen=(), stake_php=stake_php)
    return found._replace(warning=replace(found.warning, figures=(month.utility, *about, *seen)))


def doubts(month: Examined, report: RateReport, tariffs: Tariffs) -> Iterator[Doubt]:
    """Question the rows in force for the billing month."""
    in_force = {each.class_: charges_in_force(tariffs, each.class_, report.billing_month) for each in report.schedules}
    yield from _classes(month, report, tariffs, in_force)
    rows = list(dict.fromkeys(row for each in in_force.values() for row in each))
    yield from _charged_twice(month, report, rows)
    for row in rows:
        for key in (*_BY_USE, "per_month"):
            if (value := getattr(row, key)) and (found := _expected(month, row, key, rows, tariffs)):
                usual, reason = found
                yield standing_doubt(
                    month,
                    row.at,
                    f"`{key}` of {row.name} for {row.class_} is {shown(value)}, but {reason}",
                    f"check it against the approved rates{f': {likely_slip(value, usual)}' if usual else ''}",
                    _path(row),
                    (key, value),
                    (value - usual) * _billed_on(month, row.class_, key),
                )
        yield from _fixed_charge(month, row, rows, tariffs)
    yield from _vat(month, report, tariffs)


def _path(row: UtilityCharge) -> Path:
    return row.name.casefold(), row.class_.casefold(), row.from_


def _charged_twice(month: Examined, report: RateReport, rows: Sequence[UtilityCharge]) -> Iterator[Doubt]:
    """A rate schedule that is copied whole into the tariffs brings the pass-through charges with it."""
    accounts = (rate.account for rate in report.rates)
    computed = {_key_words(each.class_ if each.component == "other" else each.component) for each in accounts}
    for row in rows:
        if (row.per_kwh or row.per_kw) and _key_words(row.name) in computed:
            cause = f"{row.name} is also worked out from the monthly files, so the bills of {row.class_} have it twice"
            remedy = "remove this row; a rate that the Commission set goes under `ordered_rates` in the monthly file"
            parts_php = ((getattr(row, key) or ZERO) * _billed_on(month, row.class_, key) for key in _BY_USE)
            yield standing_doubt(month, row.at, cause, remedy, _path(row), ["twice"], sum(parts_php, ZERO))


def _key_words(name: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", name.casefold())) - _FILLER_WORDS


def _billed_on(month: Examined, class_: str, key: str) -> Decimal:
    """Give the month's kWh or kW that bear a charge. The number of customers is not known."""
    classes = [each for each in month.figures.classes if class_.casefold() in (ALL_CLASSES, each.name.casefold())]
    if key == "per_month":
        return ZERO
    return sum((each.sales_kwh if key == "per_kwh" else each.billing_kw or ZERO for each in classes), ZERO)


def _classes(
    month: Examined, report: RateReport, tariffs: Tariffs, in_force: dict[str, list[UtilityCharge]]
) -> Iterator[Doubt]:
    """Each row names a class. Each class pays for distribution, and households pay for every service that others do."""
    known = (ALL_CLASSES, *map(str.casefold, in_force))
    unknown = [
        row for row in tariffs.charges if row.from_ <= report.billing_month and row.class_.casefold() not in known
    ]
    for row in unknown:
        cause = f"no class is called {row.class_}, so nobody is billed this charge"
        remedy = did_you_mean(row.class_, list(in_force), "use the name that the monthly files give it")
        yield standing_doubt(month, row.at, cause, remedy, ("class", row.class_.casefold()))
    homes = tariffs.household_class
    if tariffs.charges and (report.filed.lifeline or report.filed.senior) and homes.casefold() not in known:
        cause = f"no class is called {homes}, so the lifeline and senior rows are not compared with the tariffs"
        remedy = f"give `household_class`: {did_you_mean(homes, list(in_force), 'name the class of households')}"
        yield standing_doubt(month, tariffs.at, cause, remedy, ("household class", homes.casefold()))
    charged = {row.kind_for_discounts for rows in in_force.values() for row in rows}
    if "supply" in charged and any(getattr(row, "fixed_metering", 0) for *_, row in rows_of(month.figures)):
        charged.add("metering")
    discounted = {each.schedule.class_.casefold() for each in report.derived_rates}
    discounted |= {each.customer.class_.casefold() for each in report.bills if each.bill.discounts}
    for name, own in in_force.items() if tariffs.charges and not unknown else ():
        usual = _OWN_SERVICES if name.casefold() == tariffs.household_class.casefold() else ("distribution",)
        needed = charged | ({"distribution"} if name.casefold() in discounted or not own else set())
        given = {row.kind_for_discounts for row in own}
        if absent := [kind for kind in usual if kind in needed - given]:
            cause = f"the class {name} has no {' or '.join(absent)} charge in force"
            remedy = f"add it, or check its `from`; if it has another name, add `kind: {absent[0]}` to its row"
            yield standing_doubt(month, tariffs.at, cause, remedy, ("class", name.casefold()), absent)


def _expected(
    month: Examined, row: UtilityCharge, key: str, in_force: Sequence[UtilityCharge], tariffs: Tariffs
) -> tuple[Decimal, str] | None:
    """If an amount is unlikely, give the likely one, or zero if there is none, and the reason."""
    value, limits = getattr(row, key), month.limits
    same = [each for each in tariffs.charges if each.name.casefold() == row.name.casefold() and getattr(each, key)]
    earlier = [each for each in same if each.class_.casefold() == row.class_.casefold() and each.from_ < row.from_]
    was = getattr(max(earlier, key=lambda each: each.from_), key) if earlier else ZERO
    if out_of_line(value, was, limits.out_of_line_factor):
        return was, f"it was {shown(was)} before"
    least, most = _likely_range(month, row, key, tariffs)
    if abs(value) > most:
        return most / 5, f"more than {shown(most)} is unlikely"
    if not _CREDIT.search(row.name):
        if value < 0:
            return -value, "its name is not that of a refund or a discount"
        alike = _alike(row, in_force) if row.kind_for_discounts in _OWN_SERVICES else []
        if alike and all((getattr(each, key) or ZERO) < least for each in alike):
            return least * 5, f"less than {shown(least)} is unlikely"
    peers = [getattr(each, key) for each in same if each in in_force and each is not row and key != "per_month"]
    if peers and not earlier and all(out_of_line(value, each, limits.irregular_factor) for each in peers):
        return peers[0], f"another class pays {shown(peers[0])}"
    return None


def _likely_range(month: Examined, row: UtilityCharge, key: str, tariffs: Tariffs) -> tuple[Decimal, Decimal]:
    """Households' charges lie close together. Those of larger customers vary too much to have a floor by the kWh."""
    limits, kind = month.limits, row.kind_for_discounts
    is_household = row.class_.casefold() == tariffs.household_class.casefold()
    if key == "per_kw":
        return limits.highest_demand_charge / 30, limits.highest_demand_charge
    if key == "per_month":
        return ZERO, limits.highest_charge * (20 if is_household else 10_000)
    most = limits.highest_charge if kind == "distribution" else limits.highest_charge * 2 / 5
    return most / 20 if is_household else ZERO, most


def _fixed_charge(
    month: Examined, row: UtilityCharge, in_force: Sequence[UtilityCharge], tariffs: Tariffs
) -> Iterator[Doubt]:
    """The month's lifeline and senior rows repeat the fixed metering and supply charges of their class."""
    kind, class_ = row.kind_for_discounts, row.class_.casefold()
    if not row.per_month or row.from_ > month.month or kind not in ("metering", "supply"):
        return
    fixed_php = sum((each.per_month or ZERO for each in _alike(row, in_force)), ZERO)
    for section, name, given in rows_of(month.figures):
        whose = name if isinstance(given, SeniorInstitutions) else tariffs.household_class
        if not isinstance(given, Discounted) or given.area or whose.casefold() != class_:
            continue
        if (given_php := getattr(given, f"fixed_{kind}", ZERO)) and given_php != fixed_php:
            yield month.doubt(
                given.at,
                f"`fixed_{kind}` of {row_name(section, name)} is {given_php:,.2f}, but the tariffs charge "
                f"{fixed_php:,.2f} a month for {kind} at {row.at}",
                "one of the two is wrong: check them against the approved rates",
                code="fixed-charge-differs",
                about=("tariffs", row.name.casefold(), class_),
                seen=(given_php, fixed_php),
                stake_php=(given_php - fixed_php) * given.customers,
                unless=[(section, name.casefold()), ("row", row.name.casefold(), class_)],
            )


def _alike(row: UtilityCharge, in_force: Sequence[UtilityCharge]) -> list[UtilityCharge]:
    """Give the charges of the same class and kind, with this one."""
    key = row.class_.casefold(), row.kind_for_discounts
    return [each for each in in_force if (each.class_.casefold(), each.kind_for_discounts) == key]


def _vat(month: Examined, report: RateReport, tariffs: Tariffs) -> Iterator[Doubt]:
    prices = {price.at if price.name else price.component: price for each in report.schedules for price in each.prices}
    taxed = [price for price in prices.values() if price.vat]
    usual, highest = median(price.vat for price in taxed) or ZERO, month.limits.highest_vat
    for price in taxed:
        if price.vat > highest:
            reason = f"more than {percent(highest)} is unlikely"
        elif out_of_line(price.vat, usual, month.limits.irregular_factor):
            reason = f"most charges bear {percent(usual)}"
        else:
            continue
        row = next((each for each in tariffs.vat if (each.component, each.rate) == (price.component, price.vat)), price)
        cause, remedy = f"the VAT on {_name(price)} is {percent(price.vat)}, but {reason}", "check the decimal point"
        yield standing_doubt(month, row.at, cause, remedy, ("vat", _name(price).casefold()), [price.vat])
    if len(absent := without_vat(report, tariffs)) == 1 and set(POWER) <= prices.keys():
        name = absent[0].replace("_", " ")
        cause = f"`vat` has no row in force for {name}, but it has one for the rest of the cost of power"
        yield standing_doubt(month, tariffs.at, cause, "add the row, with 0% if none is billed", ("vat", *absent))


def without_vat(report: RateReport, tariffs: Tariffs) -> list[str]:
    """Give the parts of the cost of power that have a rate, and no row of VAT."""
    taxed = {row.component for row in tariffs.vat if row.from_ <= report.billing_month}
    return [name for name in POWER if name in {rate.account.component for rate in report.rates} - taxed]


def _name(price: Price) -> str:
    return price.name or price.component.replace("_", " ")
