"""The ageing report and the schedule of rate adjustments, as they stand on the latest day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import partial

from calc.amounts import ZERO
from calc.fit_soa.carrying import billed_of
from calc.fit_soa.history import account_of, in_force, rate_adjustments, standing
from calc.fit_soa.rates import Adjustment
from calc.fit_soa.rows import Balance
from calc.periods import Period
from talaan.calculation.results import Results
from talaan.publishing.documents import Document, Kind
from talaan.publishing.letterhead import letterhead
from talaan.publishing.workbooks import Book
from talaan.publishing.working_sheet import WorkingWriter
from talaan.workings.figures import day
from talaan.workings.fit_soa import ageing
from talaan.workings.fit_soa.overdue import total_of
from talaan.workings.fit_soa.rates import rate_adjustment
from talaan.workings.steps import Working

_LONGEST_SHEET_NAME = 31


def by_company(results: Results, plants: Iterable[str] | None = None) -> dict[str, dict[str, list[Balance]]]:
    """Give the balances of these plants, or of all, by company. A bill is that of the plant's owner in its period."""
    account, found = account_of(results.inputs, results.run), defaultdict[str, dict[str, list[Balance]]](dict)
    for plant, balances in standing(results.run, account, plants).items() if account else ():
        for balance in balances:
            found[results.roster.facility(plant, balance.period).owner].setdefault(plant, []).append(balance)
    return dict(sorted(found.items()))


def plant_name(results: Results, plant: str) -> str:
    """Give a plant's name on the latest day."""
    return results.roster.facility(plant, Period.containing(results.as_of)).name


def adjustment_workings(results: Results, adjustment: Adjustment) -> list[Working]:
    """Give an adjustment's arrears and instalments, with what the statements in force have billed of them."""
    statements = in_force(results.run, adjustment.rate.facility, adjustment.rate.from_)
    entries = {period: billed_of(adjustment, row) for period, row in statements.items()}
    billed_php = {period: sum((each.amount_php for each in own), ZERO) for period, own in entries.items() if own}
    return rate_adjustment(adjustment, billed_php)


def _document(
    results: Results, subject: str, owner: str, title: str, sheets: Mapping[str, Sequence[Working]], **context: object
) -> Document:
    """A developer's own report is on its letterhead. TransCo's, about a developer, is not."""
    company = results.roster.member(owner, results.as_of)
    own = any(
        results.roster.facilities[plant].owner == owner
        for plant in results.state.statements.first
        if plant in results.roster.facilities
    )
    author = company.name if own else results.workspace.settings.publisher
    return Document(
        subject=subject,
        period=str(results.as_of),
        dated=results.as_of,
        recipient=owner,
        context={"company": company, "issuer": company if own else None, **context},
        images=letterhead(results, company) if own else {},
        workbook=partial(make_workbook, f"{title}, as of {day(results.as_of)}", author, results.as_of, sheets),
    )


def make_workbook(title: str, author: str, dated: date, sheets: Mapping[str, Sequence[Working]]) -> bytes:
    """Write a sheet of workings for each name. The first sheet's formulas may add up those of the others."""
    book, writer = Book(title, author, dated), WorkingWriter()
    first, *others = [(book.sheet(name, (30, *[19] * 7)), workings) for name, workings in sheets.items()]
    for sheet, workings in (*others, first):
        sheet.add(title, style="title")
        sheet.add("Blue figures are inputs. Every other figure is a formula. Confidential.", style="note")
        for working in workings:
            writer.write(sheet, working)
    return book.finish()


def _ageing(results: Results) -> Iterator[Document]:
    if not results.run.covers(results.as_of):
        return
    for owner, plants in by_company(results).items():
        names = {plant: plant_name(results, plant) for plant in plants}
        company = ageing.of_company(plants, names)
        own = {plant: ageing.of_plant(plant, balances) for plant, balances in plants.items()}
        sheets = {f"{count} {plant}"[:_LONGEST_SHEET_NAME]: own[plant] for count, plant in enumerate(own, 1)}
        every = [each for balances in plants.values() for each in balances]
        yield _document(
            results,
            owner,
            owner,
            f"FIT account of {results.roster.name(owner, results.as_of)}",
            {"Company": company, **sheets},
            totals=company if len(plants) > 1 else [],
            plants=[(names[plant], workings[::-1]) for plant, workings in own.items()],
            outstanding_php=total_of(every, "outstanding"),
            overdue_php=total_of((each for each in every if each.days_overdue), "outstanding"),
        )


def _rate_adjustments(results: Results) -> Iterator[Document]:
    if not results.run.covers(results.as_of):
        return
    for plant in sorted(results.roster.facilities):
        adjusted = [each for each in rate_adjustments(results.run, plant, results.as_of) if each.lines]
        if sheets := {f"Adjustment {n}": adjustment_workings(results, each) for n, each in enumerate(adjusted, 1)}:
            facility = results.roster.facility(plant, Period.containing(results.as_of))
            yield _document(
                results,
                plant,
                facility.owner,
                f"FIT rate adjustments of {facility.name}",
                sheets,
                plant=facility,
                schedules=[working for workings in sheets.values() for working in workings],
                arrears_php=sum(each.arrears_php for each in adjusted),
            )


AGEING = Kind(
    name="fit-ageing",
    title="FIT Account Ageing Report",
    part="fit_soa",
    audience="A FIT developer, or TransCo",
    timing="As of the latest day, once there is a FIT account",
    clause="FIT SOA procedure, item 8",
    documents=_ageing,
)
RATE_ADJUSTMENT = Kind(
    name="fit-rate-adjustment",
    title="FIT Rate Adjustment Schedule",
    part="fit_soa",
    audience="The plant's owner, who sends it to TransCo with each instalment",
    timing="As of the latest day, once a back-dated rate is approved",
    clause="FIT SOA procedure, item 2",
    documents=_rate_adjustments,
)
