"""Warnings about a plant's energy for a month, and about the entries in facilities.yaml that it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta
from decimal import Decimal
from functools import cache
from heapq import nlargest
from operator import gt, lt

from calc.amounts import ZERO
from calc.facilities import Facility, Technology
from calc.parameters import EARLIEST_VINTAGE
from calc.periods import Period
from calc.plausibility import out_of_line
from calc.problems import Problem, notice, warning
from calc.rem.checks.usual import History, Seen, about, disagreeing, energy, recs, slip
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.inputs.quantities import Interval, Quantity
from calc.roster import Roster

# The part of its capacity that a plant of each technology ordinarily uses over a month.
_USUAL_USE: dict[Technology, Decimal] = {
    "solar": Decimal("0.16"),
    "wind": Decimal("0.30"),
    "run_of_river": Decimal("0.40"),
    "impounding_hydro": Decimal("0.35"),
    "geothermal": Decimal("0.65"),
    "biomass": Decimal("0.45"),
    "waste_to_energy": Decimal("0.45"),
}
_OTHER_USE = Decimal("0.3")
_MOST_SOLAR_USE = Decimal("0.5")  # the sun is up for half the hours
_HOURS_A_DAY = 24
_FEWEST_PEERS = 3


class Plants:
    """The plants' readings, closed and open, against which each open one is held."""

    def __init__(
        self, readings: Iterable[tuple[str, Period, Decimal]], roster: Roster, limits: IssuanceThresholds
    ) -> None:
        self._roster, self._limits = roster, limits
        self.as_given, self.history = History(), History()  # the second leaves out what cannot be true
        self._peers: dict[tuple[object, ...], dict[str, Decimal]] = defaultdict(dict)  # readings above zero
        for name, period, mwh in readings:
            if name in roster.facilities:
                plant = roster.facility(name, period)
                self.as_given.add((name,), period, mwh)
                self.history.add((name,), period, mwh if mwh <= self._most_mwh(plant, period) else ZERO)
                if mwh > 0:
                    self._peers[plant.technology, plant.kind, period][name] = mwh

    def doubt(
        self, seen: Seen, plant: Facility, reading: Quantity | None = None, replaces_mwh: Decimal = ZERO
    ) -> Problem | None:
        """Give the gravest doubt about a month's reading, if there is any."""
        limits = self._limits
        return (
            (_running_total(seen, reading) if reading else None)
            or self._wrong_capacity(seen, plant)
            or self._over_capacity(seen, plant)
            or (self.interval_doubt(reading, plant, plant.id) if reading else None)
            or self._negative(seen)
            or self._stopped(seen)
            or seen.against(self.history, limits.out_of_line_factor, limits.least_difference_mwh)
            or self._far_from_replaced(seen, replaces_mwh)
            or self._without_history(seen, plant)
        )

    def _most_mwh(self, plant: Facility, period: Period) -> Decimal:
        return (plant.registered_mw or self._limits.largest_plant_mw) * _hours(period)

    def _wrong_capacity(self, seen: Seen, plant: Facility) -> Problem | None:
        """When every month disagrees with the capacity, it is the capacity that is questioned."""
        months = self.as_given.around((plant.id,), seen.period) | {seen.period: seen.mwh}
        if len(months) < 2 or not plant.registered_mw:
            return None
        over = all(mwh > self._most_mwh(plant, period) for period, mwh in months.items())
        if not over and not all(self._too_little(mwh, plant, period) for period, mwh in months.items()):
            return None
        most_mwh = self._most_mwh(plant, seen.period)
        cause = (
            f"{plant.id} is registered at {plant.registered_mw} MW, which gives at most {energy(most_mwh)} in a month, "
            f"but reads {'more' if over else 'very little'} in each of {len(months)} months: "
            f"{energy(seen.mwh)} at {seen.at}"
        )
        remedy = "is `registered_mw` wrong, or are the readings in " + ("kWh?" if over else "the wrong unit?")
        stake, figures = recs(seen.mwh - most_mwh) if over else None, (plant.id, plant.registered_mw, over)
        return warning(
            plant.at, cause, remedy, code="capacity-disagrees", figures=figures, stake=stake, impossible=over
        )

    def _too_little(self, mwh: Decimal, plant: Facility, period: Period) -> bool:
        """A net-metered or own-use plant reports only what it exports, which may be next to nothing."""
        usual_mwh = _USUAL_USE.get(plant.technology, ZERO) * self._most_mwh(plant, period)
        return plant.kind not in ("net_metered", "own_use") and 0 < mwh * self._limits.out_of_line_factor < usual_mwh

    def _over_capacity(self, seen: Seen, plant: Facility) -> Problem | None:
        most_mwh, is_solar = self._most_mwh(plant, seen.period), plant.technology == "solar" and not plant.hybrid
        if abs(seen.mwh) <= (most_mwh * _MOST_SOLAR_USE if is_solar else most_mwh):
            return None
        usual_use = _USUAL_USE.get(plant.technology, _OTHER_USE)
        usual_mwh = self.history.usual((plant.id,), seen.period) or most_mwh * usual_use
        remedy, stake = slip(seen.mwh, usual_mwh), recs(seen.mwh - usual_mwh)
        if not plant.registered_mw:
            doubt = f"more than a plant of {self._limits.largest_plant_mw} MW could give"
            remedy = "is it in kWh, under `mwh`? If not, give the plant its `registered_mw`"
            return seen.warning(doubt, remedy, code="over-capacity", stake=recs(seen.mwh))
        if abs(seen.mwh) <= most_mwh:
            doubt = f"but {plant.registered_mw} MW of solar gives {about(usual_mwh)}"
            return seen.warning(doubt, remedy, code="energy-out-of-line", stake=stake)
        doubt = f"but its {plant.registered_mw} MW can give at most {energy(most_mwh)}"
        return seen.warning(doubt, remedy, code="over-capacity", stake=stake, impossible=True)

    def interval_doubt(self, quantity: Quantity, plant: Facility, name: str) -> Problem | None:
        """Question an interval that is beyond the plant's capacity or, if none is given, far above all the others."""
        if not quantity.hourly_mwh or not quantity.largest:
            return None
        sizes_mwh = list(map(abs, quantity.hourly_mwh.values()))
        peaks_mwh = nlargest(1 if plant.registered_mw else _HOURS_A_DAY, sizes_mwh)
        hour = list(quantity.hourly_mwh)[sizes_mwh.index(peaks_mwh[0])]
        for interval in (quantity.largest, Interval(quantity.hourly_mwh[hour], 60, hour, quantity.at)):
            if plant.registered_mw:
                usual_mwh = plant.registered_mw * interval.minutes / 60
                most_mwh = usual_mwh * (1 + self._limits.interval_overload)
                doubt = f"but {plant.registered_mw} MW can give at most {energy(usual_mwh)} in that time"
            else:
                usual_mwh = peaks_mwh[-1] * interval.minutes / 60
                most_mwh = usual_mwh * self._limits.out_of_line_factor + self._limits.least_difference_mwh
                doubt = f"but {about(usual_mwh)} at its other peaks"
            if usual_mwh and abs(interval.mwh) > most_mwh:
                when = f"the {interval.minutes} minutes ending {interval.ending:%Y-%m-%d %H:%M}"
                return warning(
                    interval.at,
                    f"{name} has {energy(interval.mwh)} in {when}, {doubt}",
                    "is it a typing slip, or power in MW in place of energy?",
                    code="interval-over-capacity",
                    figures=(plant.id, quantity.buyer, interval.ending, interval.mwh, quantity.mwh),
                    stake=recs(abs(interval.mwh) - usual_mwh),
                    impossible=bool(plant.registered_mw) and not quantity.buyer,
                )
        return None

    def _negative(self, seen: Seen) -> Problem | None:
        if seen.mwh >= 0:
            return None
        doubt, before_mwh = "so it drew more than it generated", self.as_given.get(seen.subject, seen.period.plus(-1))
        if before_mwh and before_mwh < 0 and seen.mwh >= before_mwh * self._limits.out_of_line_factor:
            return notice(
                seen.at, f"{seen.name} for {seen.period} is {energy(seen.mwh)}, {doubt}", code="still-negative"
            )
        return seen.warning(doubt, "is the sign wrong?", code="negative-energy", stake=recs(2 * seen.mwh))

    def _stopped(self, seen: Seen) -> Problem | None:
        """A zero may be a reading that never came. A long shutdown is questioned only in its first month."""
        before_mwh = self.history.get(seen.subject, seen.period.plus(-1))
        if seen.mwh or not before_mwh or before_mwh < self._limits.least_difference_mwh:
            return None
        remedy = "is the reading missing? If the plant was shut down, acknowledge this"
        return seen.warning(f"after {energy(before_mwh)}", remedy, code="plant-stopped", stake=recs(before_mwh))

    def _far_from_replaced(self, seen: Seen, replaces_mwh: Decimal) -> Problem | None:
        """Question a restated reading that is far from the one it replaces, unless that one was itself unusual."""
        factor = self._limits.out_of_line_factor
        others = list(self.history.around(seen.subject, seen.period).values())
        if not out_of_line(seen.mwh, replaces_mwh, factor) or not others or disagreeing(replaces_mwh, others, factor):
            return None
        doubt, stake = f"but was {energy(replaces_mwh)} before it was restated", recs(seen.mwh - replaces_mwh)
        return seen.warning(doubt, slip(seen.mwh, replaces_mwh), code="energy-out-of-line", stake=stake)

    def _without_history(self, seen: Seen, plant: Facility) -> Problem | None:
        """Hold a plant with no earlier month against its capacity or, failing that, against plants like it."""
        around = self.history.around((plant.id,), seen.period)
        if not seen.mwh or len(around) > 1 or any(period < seen.period for period in around):
            return None
        usual_mwh: Decimal | None = None
        if plant.registered_mw and self._too_little(seen.mwh, plant, seen.period):
            usual_mwh = _USUAL_USE[plant.technology] * self._most_mwh(plant, seen.period)
            source = f"{plant.registered_mw} MW of its technology gives"
        elif not plant.registered_mw:
            like = self._peers[plant.technology, plant.kind, seen.period]
            peers = [mwh for name, mwh in like.items() if name != plant.id]
            usual_mwh = disagreeing(seen.mwh, peers, self._limits.peer_factor) if len(peers) >= _FEWEST_PEERS else None
            source = "plants like it give"
        if usual_mwh is None:
            return None
        doubt, stake = f"but {source} {about(usual_mwh)}", recs(seen.mwh - usual_mwh)
        return seen.warning(doubt, slip(seen.mwh, usual_mwh), code="energy-out-of-line", stake=stake)


@cache
def _hours(period: Period) -> int:
    return (period.closes_at - period.opens_at) // timedelta(hours=1)


def _running_total(seen: Seen, reading: Quantity) -> Problem | None:
    """A meter's register only rises. Energy by the hour also falls."""
    by_hour = reading.hourly_mwh or {}
    hourly_mwh = [by_hour[hour] for hour in sorted(by_hour)]
    falls, rises = (sum(map(compare, hourly_mwh, hourly_mwh[1:])) for compare in (gt, lt))
    if falls > 2 or rises < 2 * _HOURS_A_DAY:
        return None
    remedy = "are these a register's running totals? Give the energy of each interval"
    return seen.warning("from rows that only rise", remedy, code="running-total", stake=recs(seen.mwh), impossible=True)


def register_doubts(plant: Facility, seen: Seen, limits: IssuanceThresholds) -> Iterator[Problem]:
    """Question the vintage and the eligible capacity of a plant that earns RECs."""
    if plant.eligible_mw and plant.registered_mw and plant.eligible_mw < plant.registered_mw * limits.least_eligible:
        cause = f"only {plant.eligible_mw} MW of {plant.id}'s {plant.registered_mw} MW is eligible"
        capacity = (plant.id, plant.eligible_mw, plant.registered_mw)
        yield warning(plant.at, cause, "is a decimal point misplaced?", code="eligible-part-small", figures=capacity)
    rule, stake, figures = EARLIEST_VINTAGE, recs(seen.mwh), (plant.id, plant.vintage)
    earliest = rule.on(seen.period.last_day)
    if plant.vintage is None:
        cause = f"{plant.id} has no `vintage`, which each of its RECs must show (REM Rules 3.1.2)"
        remedy = f"give the year in which it began operating: only capacity from {earliest} on earns RECs"
        yield warning(plant.at, cause, remedy, code="vintage-missing", figures=figures, stake=stake)
    elif plant.vintage < earliest and plant.eligible_mw is None:
        cause = (
            f"{plant.id} dates from {plant.vintage}, and all of it earns RECs, but only capacity from {earliest} on may"
        )
        remedy = f"give `eligible_mw` for the part added since, or correct `vintage` ({rule.clause})"
        yield warning(plant.at, cause, remedy, code="vintage-too-early", figures=figures, stake=stake)
    elif plant.vintage > seen.period.year:
        cause = f"{plant.id} has energy for {seen.period}, but its `vintage` says that it began in {plant.vintage}"
        remedy = "correct `vintage`, or the plant that the reading names"
        yield warning(plant.at, cause, remedy, code="vintage-too-late", figures=figures, stake=stake)
