"""Warnings about the readings, contracts and applications of issuance.yaml and quarterly.yaml."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from calc.amounts import ZERO
from calc.facilities import Facility
from calc.ledger import Run
from calc.periods import Period
from calc.problems import Problem, Source, notice, warning
from calc.records import Record
from calc.rem.attribution import PlantMonth
from calc.rem.checks.plants import Plants, register_doubts
from calc.rem.checks.usual import MONTHS_COMPARED, History, Seen, about, copied, energy, grouped, recs, slip
from calc.rem.entitlement import counted_contracts, plants_expected
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.inputs.quantities import Quantity
from calc.rem.rows.issuance import Generation
from calc.rem.timetable import HOSTED
from calc.wording import listed


class IssuanceChecks:
    """Holds open files against the months that were counted, closed and open."""

    def __init__(self, months: Sequence[Generation], limits: IssuanceThresholds, run: Run) -> None:
        self._limits, self._run = limits, run
        self._months = {(month.facility, month.period): month for month in months}  # each as last counted
        self._replaced_mwh: dict[tuple[str, Period, Source], Decimal] = {}  # by the restated reading
        latest_mwh: dict[tuple[str, Period], Decimal] = {}
        for month in months:
            key = (month.facility, month.period)
            self._replaced_mwh[*key, month.at] = latest_mwh.get(key, ZERO)
            latest_mwh[key] = month.metered_mwh
        self.plants = Plants(((*key, month.metered_mwh) for key, month in self._months.items()), run.roster, limits)
        self._parts = History()  # renewable parts, and contracts by the member that now stands for the buyer
        for (name, period), month in self._months.items():
            self._parts.add((name, "renewable_mwh"), period, month.renewable_mwh or ZERO)
            for share in month.shares:
                if share.contract_mwh is not None:
                    self._parts.add((name, self._buyer(share.buyer)), period, share.contract_mwh)

    def _buyer(self, party: str) -> str:
        return self._run.roster.successor(party, self._run.through)

    def check(self, file: Issuance | Quarterly) -> Iterator[Problem]:
        """Question one file's own readings and contracts, and those that it restates."""
        months = self._plant_months(file.metered, file.contracts)
        yield from self._quantities(months)
        yield from grouped((each for month in months for each in self._contracts_missing(month)), len(months))
        measured = [_seen(month) for month in months if not month.reading.estimated]
        for months_apart in (len(file.periods), 1):
            if copies := list(copied(measured, self.plants.as_given, "readings", months_apart)):
                yield from grouped(copies, len(measured))
                break
        yield from grouped(self._readings_missing(file), len(self._run.roster.facilities) // 2)
        for restatement in file.restated:
            yield from self._quantities(self._plant_months(restatement.metered, restatement.contracts))
        if isinstance(file, Quarterly):
            yield from _applied_early(file)

    def _plant_months(self, metered: Sequence[Quantity], contracts: Sequence[Quantity]) -> list[PlantMonth]:
        by_plant = defaultdict(list)
        for row in contracts:
            by_plant[row.facility, row.period].append(row)
        facility = self._run.roster.facility
        return [
            PlantMonth(facility(row.facility, row.period), row, by_plant[row.facility, row.period]) for row in metered
        ]

    def _quantities(self, months: Sequence[PlantMonth]) -> Iterator[Problem]:
        doubts, contract_doubts = [], []
        for month in months:
            plant, reading, _ = month
            if plant.fit:  # it is reported as energy that earns nothing
                continue
            doubt = self.plants.doubt(
                _seen(month), plant, reading, self._replaced_mwh.get((plant.id, reading.period, reading.at), ZERO)
            ) or self._renewable_part(month)
            doubts.append(doubt)
            contract_doubts += self._contracts(month, meter_is_doubted=bool(doubt and doubt.severity == "warning"))
            counted = self._months.get((plant.id, reading.period))
            if reading.mwh > 0 and counted and any(share.mwh and not share.ineligibility for share in counted.shares):
                yield from register_doubts(plant, _seen(month), self._limits)
            if plant.partially_eligible and plant.kind == "wesm" and (reading.hourly_mwh is None or plant.hybrid):
                cause = f"{plant.id} is partially eligible, and was calculated from monthly totals"
                yield notice(reading.at, cause, "3.1.4.2(a) calculates hour by hour", code="monthly-totals-used")
        yield from grouped(doubts, len(months))
        yield from grouped(contract_doubts, sum(len(month.contracts) for month in months))

    def _renewable_part(self, month: PlantMonth) -> Problem | None:
        plant, reading, _ = month
        if reading.renewable_mwh is None:
            return None
        name, subject = f"{plant.id}'s renewable part", (plant.id, "renewable_mwh")
        seen = Seen(name, subject, reading.period, reading.renewable_mwh, reading.at)
        if not reading.mwh and not seen.mwh:
            return None
        if seen.mwh < 0 <= reading.mwh:
            return seen.warning(
                "which is below zero", "is the sign wrong?", code="negative-energy", stake=recs(2 * seen.mwh)
            )
        return seen.against(self._parts, self._limits.out_of_line_factor, self._limits.least_difference_mwh)

    def _contracts(self, month: PlantMonth, *, meter_is_doubted: bool) -> list[Problem]:
        (plant, reading, contracts), limits = month, self._limits
        if plant.kind in HOSTED and any(row.mwh and row.buyer != plant.host for row in contracts):
            return [self._not_the_host(month)]
        rows = [(self._contract_seen(row), row) for row in counted_contracts(month, self._run).contracts if row.mwh]
        doubts = [
            seen.against(self._parts, limits.out_of_line_factor, limits.least_difference_mwh)
            or self.plants.interval_doubt(row, plant, seen.name)
            for seen, row in rows
        ]
        if any(doubts) or not rows or meter_is_doubted or plant.kind != "wesm" or reading.mwh < 0:
            return list(filter(None, doubts))
        declared_mwh = sum(row.mwh for row in contracts)
        largest = max((seen for seen, _ in rows), key=lambda seen: seen.mwh)
        usual_mwh = max(reading.mwh, self.plants.history.usual((plant.id,), reading.period) or ZERO)
        if reading.mwh and declared_mwh <= usual_mwh * limits.contracts_factor:
            return []
        doubt = f"and its contracts total {energy(Decimal(declared_mwh))}, but its meter reads {energy(reading.mwh)}"
        remedy = (
            f"check both: {slip(largest.mwh, reading.mwh / len(rows)) if reading.mwh else 'was the reading left out?'}"
        )
        return [largest.warning(doubt, remedy, code="contracts-above-meter", stake=recs(usual_mwh))]

    def _contract_seen(self, row: Quantity) -> Seen:
        name, subject = f"{row.facility}'s contract with {row.buyer}", (row.facility, self._buyer(row.buyer))
        return Seen(name, subject, row.period, row.mwh, row.at)

    def _not_the_host(self, month: PlantMonth) -> Problem:
        plant, reading, contracts = month
        buyers = listed([row.buyer for row in contracts if row.buyer != plant.host])
        if plant.host:
            cause = f"{plant.id}'s contract with {buyers} is not counted: its RECs go to its host, {plant.host}"
            remedy = "remove the row, or correct the plant's `kind` or `host` (REM Rules 3.1.1.7, 3.1.1.9)"
        else:
            cause = f"{plant.id} has no `host`, so {buyers} is taken for its host"
            remedy = "give its `host` in facilities.yaml (REM Rules 3.1.1.7, 3.1.1.9)"
        figures = (plant.id, reading.period.quarter[-1], plant.host, buyers)
        return warning(
            contracts[0].at, cause, remedy, code="contract-of-hosted-plant", figures=figures, stake=recs(reading.mwh)
        )

    def _contracts_missing(self, month: PlantMonth) -> Iterator[Problem]:
        (plant, reading, contracts), roster = month, self._run.roster
        # A plant's first month has only the next one to be held against.
        other = self._months.get((plant.id, reading.period.plus(-1)))
        if not any((plant.id, reading.period.plus(-back)) in self._months for back in range(1, MONTHS_COMPARED + 1)):
            other = self._months.get((plant.id, reading.period.plus(1)))
        given = {self._buyer(row.buyer) for row in contracts}
        if not other or not reading.mwh or (plant.kind in HOSTED and plant.host):
            return
        for share in other.shares:
            buyer = self._buyer(share.buyer)
            has_left = buyer in roster.members and roster.status(buyer, reading.period.first_day) == "deregistered"
            if share.contract_mwh and buyer not in given and not has_left:
                yield warning(
                    reading.at,
                    f"{plant.id} has no contract with {share.buyer} for {reading.period}, "
                    f"but has one of {energy(share.contract_mwh)} for {other.period}",
                    "is a row missing? If there was no contract, give the row with 0",
                    code="contract-missing",
                    figures=(plant.id, reading.period, share.buyer),
                    stake=recs(share.mwh),
                )

    def _readings_missing(self, file: Issuance | Quarterly) -> Iterator[Problem]:
        given, missing = {(row.facility, row.period) for row in file.metered}, defaultdict(list)
        for period in file.periods:
            for plant in plants_expected(file.stream, period, self._run):
                if (plant.id, period) not in given and (plant.id, period) not in self._months:
                    missing[plant.id].append(period)
        for name, periods in missing.items():
            yield reading_missing(self._run.roster.facility(name, periods[0]), periods, file, self.plants.history)


def reading_missing(plant: Facility, periods: Sequence[Period], file: Record, history: History) -> Problem:
    """Make the warning for a registered plant that has no row."""
    usual_mwh = history.usual((plant.id,), periods[0])
    cause = f"{plant.id} has no reading for {listed(periods)}" + (
        f", but usually gives {about(usual_mwh)}" if usual_mwh else ""
    )
    remedy = "is a row missing? Write 0 if it generated nothing, or change its `status` in facilities.yaml"
    stake = recs((usual_mwh or ZERO) * len(periods))
    return warning(file.at, cause, remedy, code="reading-missing", figures=(plant.id, *periods), stake=stake)


def _applied_early(file: Quarterly) -> Iterator[Problem]:
    for row in file.applications:
        if row.applied_on < file.period.last_day:
            cause = f"{row.facility} applied on {row.applied_on}, before the quarter ended on {file.period.last_day}"
            remedy, figures = "is the date from the last quarter's file?", (row.facility, file.period, row.applied_on)
            yield warning(row.at, cause, remedy, code="dated-before-period-end", figures=figures)


def _seen(month: PlantMonth) -> Seen:
    plant, reading, _ = month
    return Seen(f"{plant.id}'s reading", (plant.id,), reading.period, reading.mwh, reading.at)
