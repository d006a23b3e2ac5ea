"""The workings of a FIT plant, or of a company's plants, for `explain`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from calc.fit_soa.history import issued, rate_adjustments
from calc.fit_soa.rows import FitMemo, FitStatement
from calc.periods import Period
from talaan.calculation.results import Results
from talaan.publishing.fit_soa.account_documents import adjustment_workings, by_company, plant_name
from talaan.workings.figures import day
from talaan.workings.fit_soa import ageing
from talaan.workings.fit_soa.changes import of_memo, of_replacement
from talaan.workings.fit_soa.overdue import payments_and_interest
from talaan.workings.fit_soa.statement import form, schedules
from talaan.workings.steps import Step, Working


def explain(results: Results, subject: str, period: str) -> list[Working]:
    """Give a billing period's statements, memos and account lines. With no period, give the whole account."""
    if not period:
        return list(_whole_account(results, subject))
    return list(_period(results, subject, Period(period))) if re.fullmatch(r"\d{4}-\d\d", period) else []


def _plants(results: Results, subject: str, period: Period) -> list[str]:
    """The plant with this id, and those that the member with this id owned in the period."""
    roster = results.roster
    if subject not in roster.members:
        return [subject] if subject in roster.facilities else []
    return [plant for plant in roster.facilities if subject in (plant, roster.facility(plant, period).owner)]


def _of(whose: str, results: Results, workings: list[Working]) -> Iterator[Working]:
    return (replace(each, title=f"{whose}, as of {day(results.as_of)}. {each.title}") for each in workings)


def _whole_account(results: Results, subject: str) -> Iterator[Working]:
    current = _plants(results, subject, Period.containing(results.as_of))
    # A member's account has the plants that it once owned, too.
    for owner, plants in by_company(results, None if subject in results.roster.members else current).items():
        if subject == owner:
            names = {plant: plant_name(results, plant) for plant in plants}
            yield from _of(f"FIT account of {owner}", results, ageing.of_company(plants, names))
        for plant, balances in plants.items():
            if subject in (owner, plant):
                yield from _of(f"FIT account of {plant}", results, ageing.of_plant(plant, balances))
    for plant in current:
        for adjustment in rate_adjustments(results.run, plant, results.as_of):
            yield from _of(plant, results, adjustment_workings(results, adjustment))


def _period(results: Results, subject: str, period: Period) -> Iterator[Working]:
    for plant in _plants(results, subject, period):
        before = None
        for row in (row for row in issued(results.run, plant, period) if row.period == period):
            if isinstance(row, FitMemo):
                yield replace(of_memo(row), title=f"{row.title} of {plant}, dated {day(row.on)}: {row.reason}")
                continue
            yield from _statement(row)
            if before:
                yield of_replacement(before.working, row.working)
            before = row
        for adjustment in rate_adjustments(results.run, plant, results.as_of):
            if period in (*adjustment.instalments, *(line.old.period for line in adjustment.lines)):
                yield from _of(plant, results, adjustment_workings(results, adjustment))
        for plants in by_company(results, [plant]).values():
            if own := [each for each in plants.get(plant, ()) if each.period == period]:
                workings = [*payments_and_interest(own, plant), ageing.by_period(plant, own)]
                yield from _of(f"FIT account of {plant}", results, workings)


def _statement(row: FitStatement) -> Iterator[Working]:
    revision = f", revision {row.revision}" if row.revision > 1 else ""
    dates = f"Dated {day(row.on)}, and to be submitted by {day(row.due_on)}. Part D is the amount due."
    steps = [Step(dates, clause="FIT SOA item 10", source=row.at)]
    if row.replaces:
        steps.append(Step(f"Replaces an earlier statement: {row.replaces}"))
    steps += form(row.working, row.rate_at).steps
    yield Working(f"FIT Statement of Account of {row.facility} for {row.period}{revision}", steps)
    yield from chain.from_iterable(schedules(row.working, row.on, daily=False).values())
