"""Finds the workings behind a member's or a plant's RECs for a period."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from weakref import WeakKeyDictionary

from calc.ledger import Ledger
from calc.periods import Period
from calc.rem.rows.fit_allocation import FitLine, FitMonth
from calc.rem.rows.issuance import Generation, IssuanceLine, Unissued
from calc.rem.timetable import TIMINGS
from talaan.calculation.results import Results
from talaan.workings.rem.fit_allocation import fit_working
from talaan.workings.rem.issuance import CARRIED_IN, line_working, month_working, share_working
from talaan.workings.steps import Step, Working


def explain_period(results: Results, subject: str, period: Period) -> list[partial[Working]]:
    """Give what makes the workings of the issuances and FiT allocation of a billing period."""
    return [*_issuance(results, subject, period), *_fit(results, subject, period)]


class _PeriodRows:
    """The rows that can bear on one period, by each plant and party that they name."""

    def __init__(self, ledger: Ledger, period: Period) -> None:
        self.months: dict[str, list[Generation]] = defaultdict(list)
        self.lines: dict[str, list[IssuanceLine]] = defaultdict(list)
        self.unissued: dict[str, list[Unissued]] = defaultdict(list)
        since, issuances = period.plus(-3).first_day, {period}  # a revision may go out before its period begins
        for month in ledger.find(Generation, since):
            if period in (month.period, month.issuance):
                issuances.add(month.issuance)
                parties = (party for share in month.shares for party in (share.buyer, share.recipient))
                for name in {month.facility, month.owner, *parties}:
                    self.months[name].append(month)
        for line in ledger.find(IssuanceLine, since):
            if line.period in issuances:
                for name in {line.facility, line.recipient}:
                    self.lines[name].append(line)
        for row in ledger.find(Unissued, since):
            if row.period in issuances:
                for name in {row.facility, *row.parts_mwh}:
                    self.unissued[name].append(row)


# A build explains every member and plant, so each period's rows are sorted once, and kept as long as their ledger.
_SORTED: WeakKeyDictionary[Ledger, dict[Period, _PeriodRows]] = WeakKeyDictionary()


def _issuance(results: Results, subject: str, period: Period) -> Iterator[partial[Working]]:
    """A month of a quarter is shown with the quarter's lines, since it has none of its own."""
    by_period = _SORTED.setdefault(results.ledger, {})
    if period not in by_period:
        by_period[period] = _PeriodRows(results.ledger, period)
    rows, issuances = by_period[period], {(stream, period) for stream in TIMINGS}
    for month in rows.months[subject]:
        its_plant = subject in (month.facility, month.owner)
        issuances.add((month.stream, period if month.restatement else month.issuance))
        yield partial(_titled, f", counted on {month.on}", month_working, month)
        for share in month.shares:
            if its_plant or subject in (share.buyer, share.recipient):
                yield partial(share_working, month, share)
    for line in rows.lines[subject]:
        if (line.stream, line.period) in issuances:
            when = f", for {line.period}, issued on {line.on}"
            yield partial(_titled, when, line_working, line, _carried_in(results, line))
    unissued = [
        Step(f"{row.facility}, for {party}: {row.reason}", part_mwh, "MWh")
        for row in rows.unissued[subject]
        for party, part_mwh in row.parts_mwh.items()
        if (row.stream, row.period) in issuances and subject in (row.facility, party)
    ]
    if unissued:
        yield partial(Working, "Energy that earned no RECs", unissued)


def _fit(results: Results, subject: str, period: Period) -> Iterator[partial[Working]]:
    for line in results.ledger.find(FitLine, period.first_day, period=period, participant=subject):
        yield partial(_titled, f", issued on {line.on}", fit_working, line, _carried_in(results, line))
        lapsed = [row for row in line.ended if row.outcome == "lapsed"]
        if steps := [Step(f"Deferral of {row.period.label}", row.mwh, "MWh", "Guide 3.2(4)") for row in lapsed]:
            yield partial(Working, "Deferred shares that lapsed", steps)
    for month in results.ledger.find(FitMonth, period.first_day, period=period):
        for plant in month.data.generation:
            if plant.facility == subject:
                steps = [
                    Step("Generation", plant.mwh, "MWh", "3.1.1.6", plant.at),
                    Step("Generation of all FiT plants", month.totals.generation_mwh, "MWh", "3.2.2.1"),
                ]
                yield partial(Working, f"{subject} in the FiT pool of {period}, as counted on {month.on}", steps)


def _titled(more: str, working_of: Callable[..., Working], *data: object) -> Working:
    working = working_of(*data)
    return replace(working, title=working.title + more)


def _carried_in(results: Results, line: IssuanceLine | FitLine) -> Step:
    """Say where a carry-over came from: the same line of an earlier issuance, or else the opening balances."""
    names = ("participant",) if isinstance(line, FitLine) else ("facility", "recipient", "mechanism")
    same = {name: getattr(line, name) for name in names}
    # Older closings are read only for a fraction that the last quarter does not explain.
    for since in (line.period.plus(-4).first_day, date.min):
        rows: Sequence[IssuanceLine | FitLine] = results.ledger.find(type(line), since, **same)
        if earlier := rows[: rows.index(line)]:
            return Step(f"{CARRIED_IN.label} from {earlier[-1].period}")
        if not line.carry_in_mwh:
            return CARRIED_IN
    if opening := results.workspace.opening or results.past.opening():
        for row in (*opening.carry_overs, *opening.fit_carry_overs):
            if all(getattr(row, name, None) == value for name, value in same.items()):
                return Step(f"{CARRIED_IN.label} from the opening", source=row.at)
    return CARRIED_IN
