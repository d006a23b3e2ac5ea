"""Warnings about the generation and loads of fit_allocation.yaml."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import pairwise

from calc.amounts import ONE, ZERO
from calc.ledger import Run
from calc.periods import Period
from calc.problems import Problem, Source, notice, warning
from calc.rem.checks.fit_all import late_payment_doubts, remittance_doubts
from calc.rem.checks.issuance import reading_missing
from calc.rem.checks.issuance_results import restates_nothing
from calc.rem.checks.plants import Plants
from calc.rem.checks.usual import History, Seen, copied, energy, grouped, recs, slip
from calc.rem.entitlement import plant_ineligibility, plants_expected
from calc.rem.fit_shares import share_out
from calc.rem.inputs.fit_allocation import (
    ROW_KEYS,
    DirectContract,
    DirectCustomer,
    FitAllocation,
    FitData,
    FitRestatement,
    Load,
)
from calc.rem.inputs.issuance_thresholds import IssuanceThresholds
from calc.rem.rows.fit_allocation import FitMonth, FitShare
from calc.wording import listed


class FitChecks:
    """Holds open allocations against the months that were counted, closed and open."""

    def __init__(self, months: Sequence[FitMonth], limits: IssuanceThresholds, run: Run) -> None:
        self._limits, self._run = limits, run
        self._months = {month.period: month for month in months}  # each as last counted
        readings = [
            (row.facility, period, row.mwh) for period, month in self._months.items() for row in month.data.generation
        ]
        self._plants, self._history = Plants(readings, run.roster, limits), History()
        for period, month in self._months.items():
            for seen in self._consumption(month.data, period):
                self._history.add(seen.subject, period, seen.mwh)

    def _consumption(self, data: FitData, period: Period) -> list[Seen]:
        """List the loads, direct customers and direct contracts. A member and its successor count as one."""
        now = partial(self._run.roster.successor, day=self._run.through)
        rows: list[tuple[str, tuple[str, ...], Load | DirectCustomer | DirectContract]] = [
            *((f"{row.participant}'s load", (now(row.participant), "loads"), row) for row in data.loads),
            *((f"{row.customer}'s meter", (row.customer, "direct_customers"), row) for row in data.direct_customers),
            *(
                (
                    f"{row.supplier}'s contract with {row.customer}",
                    (row.customer, "direct_contracts", now(row.supplier)),
                    row,
                )
                for row in data.direct_contracts
            ),
        ]
        totals: dict[tuple[str, ...], Seen] = {}
        for name, subject, row in rows:
            earlier = totals.get(subject, Seen(name, subject, period, ZERO, row.at))
            totals[subject] = replace(earlier, mwh=earlier.mwh + row.mwh)
        return list(totals.values())

    def check(self, file: FitAllocation) -> Iterator[Problem]:
        """Question one file's own month, its late payments, and the months that it restates."""
        counted = self._run.ledger.find(FitMonth, file.period.last_day, period=file.period)
        if not counted:
            return
        yield from self._figures(counted[0])
        yield from self._missing(file, counted[0])
        yield from self._copies(counted[0])
        for payment in file.late_payments:
            yield from late_payment_doubts(payment, file, self._run)
        for row in file.restated:
            versions = self._run.ledger.find(FitMonth, row.period.last_day, period=row.period)
            for before, now in pairwise(versions):
                if now.data.at == row.at and now.on == file.issued_on:
                    yield from _restatement(row, before, now)
                    unchanged = _places(before.data)
                    yield from (each for each in self._figures(now, before) if each.at not in unchanged)

    def _copies(self, month: FitMonth) -> Iterator[Problem]:
        consumption = [
            seen for seen in self._consumption(month.data, month.period) if seen.subject[1] != "direct_contracts"
        ]
        lists = [
            (_generation(month), self._plants.as_given, "plants' figures"),
            (consumption, self._history, "loads"),
        ]
        copies = [each for rows, history, what in lists for each in grouped(copied(rows, history, what), len(rows))]
        whole = all(seen.is_copy(history) for rows, history, _ in lists for seen in rows if seen.mwh)
        yield from copies[-1:] if whole else copies

    def _figures(self, month: FitMonth, before: FitMonth | None = None) -> Iterator[Problem]:
        data, period, limits, roster = month.data, month.period, self._limits, self._run.roster
        replaced_mwh = {seen.subject: seen.mwh for seen in _generation(before)} if before else {}
        plants = [
            self._plants.doubt(
                seen, roster.facility(seen.subject[0], period), None, replaced_mwh.get(seen.subject, ZERO)
            )
            for seen in _generation(month)
        ]
        recs_per_mwh = month.totals.generation_mwh / month.totals.basis_mwh if month.totals.basis_mwh else ONE
        consumption = {}
        for seen in self._consumption(data, period):
            factor = limits.load_factor if seen.subject[1] == "loads" else limits.out_of_line_factor
            if seen.mwh or seen.subject[1] != "direct_contracts":
                consumption[seen.subject] = seen.against(
                    self._history, factor, limits.least_difference_mwh, recs_per_mwh
                )
        doubted = {subject[0] for subject, doubt in consumption.items() if doubt}
        others = [
            *remittance_doubts(month, doubted, limits, self._run),
            *_over_contracted(data, period, doubted, limits),
        ]
        found = [
            *grouped(plants, len(plants)),
            *grouped(consumption.values(), len(consumption)),
            *grouped(others, len(data.fit_all)),
        ]
        yield from found
        if not found and month.totals.generation_mwh > month.totals.basis_mwh:
            cause = (
                f"FiT plants gave {energy(month.totals.generation_mwh)} in {period}, "
                f"but all loads total only {energy(month.totals.basis_mwh)}"
            )
            figures = (period, month.totals.generation_mwh, month.totals.basis_mwh)
            yield warning(data.at, cause, "are the units the same?", code="generation-above-load", figures=figures)
        for row in data.direct_contracts:
            if "on_grid_mandated" not in roster.categories(row.supplier, period.last_day):
                cause = f"{row.supplier} is not an on-grid mandated participant in {period}"
                yield notice(
                    row.at,
                    cause,
                    "it has its FiT share, but 2.4.2.1(c) has it register as one",
                    code="supplier-not-mandated",
                )
        for seen in _generation(month):
            if seen.mwh and (why := plant_ineligibility(roster.facility(seen.subject[0], period), period, self._run)):
                remedy = "it is shared out all the same: remove the row, or correct the plant's or its owner's status"
                yield seen.warning(
                    f"but {why.as_clause}", remedy, code="fit-plant-not-registered", stake=recs(seen.mwh)
                )

    def _missing(self, file: FitAllocation, month: FitMonth) -> Iterator[Problem]:
        period, roster = file.period, self._run.roster
        latest = self._months[period].data  # a later restatement may have added what was left out
        metered = {row.facility for row in (*file.generation, *latest.generation)}
        plants = plants_expected("fit", period, self._run)
        missing = (
            reading_missing(plant, [period], file, self._plants.history) for plant in plants if plant.id not in metered
        )
        yield from grouped(missing, len(plants))
        # The first allocation has only the next one to be held against.
        other = self._months.get(period.plus(-1)) or self._months.get(period.plus(1))
        expected = {
            seen.subject: seen for seen in (self._consumption(other.data, other.period) if other else ()) if seen.mwh
        }
        subject: tuple[str, ...]
        for name in roster.members:
            categories = roster.categories(name, period.last_day)
            if "on_grid_mandated" in categories and "generation_company" not in categories:
                subject = (roster.successor(name, self._run.through), "loads")
                if roster.status(name, period.first_day) in ("active", "suspended"):
                    expected.setdefault(subject, Seen(f"{name}'s load", subject, period, ZERO, file.at))
        given = {seen.subject for data in (month.data, latest) for seen in self._consumption(data, period)}
        doubts = []
        for subject, seen in expected.items():
            party = subject[-1] if subject[1] == "direct_contracts" else subject[0]
            has_left = party in roster.members and (
                roster.status(party, period.first_day) in ("pending", "deregistered")
                or (subject[1] == "loads" and "on_grid_mandated" not in roster.categories(party, period.last_day))
            )
            customer_is_missing = subject[1] == "direct_contracts" and (subject[0], "direct_customers") not in given
            if subject not in given and not has_left and not customer_is_missing:
                cause = f"{seen.name} is not in `{subject[1]}` for {period}"
                cause += (
                    f", but was {energy(seen.mwh)} for {seen.period}"
                    if seen.mwh
                    else ", although it is a mandated participant"
                )
                remedy = "is a row missing? Its share goes to the others. Write 0 if there was none"
                stake = recs(month.totals.generation_mwh * seen.mwh / ((month.totals.basis_mwh + seen.mwh) or ONE))
                doubts.append(
                    warning(file.at, cause, remedy, code="load-missing", figures=(*subject, period), stake=stake)
                )
        yield from grouped(doubts, len(expected))


def _generation(month: FitMonth) -> list[Seen]:
    return [
        Seen(f"{row.facility}'s generation", (row.facility,), month.period, row.mwh, row.at)
        for row in month.data.generation
    ]


def _places(data: FitData) -> set[Source]:
    return {row.at for name in ROW_KEYS for row in getattr(data, name)}


def _over_contracted(data: FitData, period: Period, doubted: set[str], limits: IssuanceThresholds) -> Iterator[Problem]:
    declared_mwh: dict[str, Decimal] = defaultdict(Decimal)
    for contract in data.direct_contracts:
        declared_mwh[contract.customer] += contract.mwh
    for row in data.direct_customers:
        if row.customer not in doubted and declared_mwh[row.customer] > row.mwh * limits.contracts_factor:
            seen = Seen(
                f"{row.customer}'s meter",
                (row.customer, f"{declared_mwh[row.customer].normalize():f}"),
                period,
                row.mwh,
                row.at,
            )
            remedy = f"check both: {slip(row.mwh, declared_mwh[row.customer])}"
            doubt = f"but its contracts total {energy(declared_mwh[row.customer])}"
            yield seen.warning(doubt, remedy, code="contracts-above-meter", stake=None)


def _restatement(row: FitRestatement, before: FitMonth, now: FitMonth) -> Iterator[Problem]:
    dropped = {
        name: gone
        for name, key in ROW_KEYS.items()
        if (gone := sorted({*map(key, getattr(before.data, name))} - {*map(key, getattr(now.data, name))}))
    }
    if dropped:
        old, new = share_out(before.data)[1], share_out(now.data)[1]
        lost_mwh = sum(
            (max(share.share_mwh - new.get(name, FitShare()).share_mwh, ZERO) for name, share in old.items()), ZERO
        )
        cause = f"{row.period} is restated without " + "; ".join(
            f"{listed(gone)} in `{name}`" for name, gone in dropped.items()
        )
        remedy = "a restated list replaces the old one whole: add `others_unchanged: yes`, or give every row"
        figures = (row.period, row.received_on, *(each for gone in dropped.values() for each in gone))
        yield warning(row.at, cause, remedy, code="restatement-drops-rows", figures=figures, stake=recs(lost_mwh))
    elif before.data == now.data:
        yield restates_nothing(row, ["FiT"])
