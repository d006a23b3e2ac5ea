"""A plant's eligible energy in one period, and how much of it falls to each buyer (3.1.4.2-5, 3.1.5.5-6, 3.1.8.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import repeat
from typing import Literal, NamedTuple

from calc.amounts import ONE, ZERO, round_internal
from calc.facilities import Facility
from calc.rem.inputs.quantities import Quantity

Method = Literal["monthly", "hourly", "proportions"]


class PlantMonth(NamedTuple):
    """A plant as it was in one period, with its reading and contracts."""

    facility: Facility
    reading: Quantity
    contracts: Sequence[Quantity]


@dataclass(frozen=True)
class Attribution:
    """A month's eligible energy, and the part of it that each contract covers."""

    method: Method
    eligible_mwh: Decimal
    bundled_mwh: dict[str, Decimal]  # by buyer

    @property
    def unbundled_mwh(self) -> Decimal:
        """3.1.4.6(a): what no contract covers."""
        return self.eligible_mwh - sum(self.bundled_mwh.values(), ZERO)


def attribute(month: PlantMonth) -> Attribution:
    """Find a month's eligible energy and divide it among the buyers, by the method that the plant's kind requires."""
    facility, reading, contracts = month
    if facility.kind != "wesm":
        return _by_proportions(facility, reading, contracts)
    if facility.partially_eligible and not facility.hybrid and reading.hourly_mwh is not None:
        return _by_hour(facility, reading, contracts)
    return _by_month(facility, reading, contracts)


def _eligible_part(facility: Facility, quantity_mwh: Decimal) -> Decimal:
    """3.1.1.3: of a partially eligible plant, only the Eligible Capacity earns RECs."""
    return round_internal(quantity_mwh * (facility.eligible_mw or ZERO) / (facility.registered_mw or ONE))


def _monthly_eligible_mwh(facility: Facility, reading: Quantity) -> Decimal:
    renewable_mwh = reading.mwh if reading.renewable_mwh is None else reading.renewable_mwh
    return _eligible_part(facility, max(renewable_mwh, ZERO)) if facility.partially_eligible else renewable_mwh


def _pro_rata(quantity_mwh: Decimal, contracts: Sequence[Quantity]) -> dict[str, Decimal]:
    declared_mwh = sum(contract.mwh for contract in contracts)
    return {
        contract.buyer: round_internal(quantity_mwh * contract.mwh / (declared_mwh or ONE)) for contract in contracts
    }


def _by_month(facility: Facility, reading: Quantity, contracts: Sequence[Quantity]) -> Attribution:
    """3.1.4.3(b)-(c): contracts count at the eligible share of the meter, up to the eligible quantity."""
    eligible_mwh = _monthly_eligible_mwh(facility, reading)
    declared_mwh = sum(contract.mwh for contract in contracts)
    contracted_mwh = min(eligible_mwh, declared_mwh * eligible_mwh / reading.mwh if reading.mwh else ZERO)
    return Attribution("monthly", eligible_mwh, _pro_rata(contracted_mwh, contracts))


def _by_hour(facility: Facility, reading: Quantity, contracts: Sequence[Quantity]) -> Attribution:
    """3.1.4.2(a) to 3.1.4.5: each hour alone. Its contracts count up to its meter, and nothing with no net injection.

    The eligible share is the same in every hour, so it is applied once, to the sums.
    """
    injected = {hour: mwh for hour, mwh in sorted((reading.hourly_mwh or {}).items()) if mwh > 0}
    hourly = {row.buyer: list(map((row.hourly_mwh or {}).get, injected, repeat(ZERO))) for row in contracts}
    all_declared = list(map(sum, zip(*hourly.values(), strict=True)))
    bundled_mwh = {}
    for buyer, own in hourly.items():
        covered = (
            mwh if declared_mwh <= metered_mwh else mwh * metered_mwh / declared_mwh
            for mwh, metered_mwh, declared_mwh in zip(own, injected.values(), all_declared, strict=True)
        )
        bundled_mwh[buyer] = _eligible_part(facility, sum(covered, ZERO))
    return Attribution("hourly", _eligible_part(facility, sum(injected.values(), ZERO)), bundled_mwh)


def _by_proportions(facility: Facility, reading: Quantity, contracts: Sequence[Quantity]) -> Attribution:
    """3.1.8.7(a): outside the WESM there is no pool, so contracts only say how the whole is shared."""
    if facility.partially_eligible and not facility.hybrid and reading.hourly_mwh is not None:
        eligible_mwh = _by_hour(facility, reading, ()).eligible_mwh
    else:
        eligible_mwh = _monthly_eligible_mwh(facility, reading)
    return Attribution("proportions", eligible_mwh, _pro_rata(eligible_mwh, contracts))
