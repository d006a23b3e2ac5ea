"""A utility's documents: the monthly report and what goes with it, what-ifs, and the triennial schedule."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from calc.du.history import recent_reports
from calc.du.inputs.tariffs import Tariffs
from calc.du.rows import RateReport
from calc.du.triennial import TriennialSchedule
from talaan.calculation.results import Results
from talaan.publishing.documents import Document, Kind
from talaan.publishing.du import answers, commission_template
from talaan.publishing.du.chart import balance_chart
from talaan.publishing.du.checklist import checklist, consolidated_list
from talaan.publishing.du.pack import filing_pack
from talaan.publishing.du.workbook import rate_workbook, triennial_workbook, what_if_workbook
from talaan.publishing.letterhead import letterhead
from talaan.system.deferred import Deferred
from talaan.workings.du import comparisons, customer_bills, fund, triennial
from talaan.workings.du.names import label
from talaan.workings.du.report import printed_report
from talaan.workings.steps import Step, Working

_MONTHS_SHOWN = 12


def _tariffs(results: Results, utility: str) -> Tariffs:
    return next((each for each in results.inputs.all(Tariffs) if each.utility == utility), Tariffs(utility=utility))


def _document(results: Results, row: RateReport | TriennialSchedule, context: Mapping[str, object]) -> Document:
    utility = results.roster.member(row.utility, row.on)
    signatories = {each.role: each for each in _tariffs(results, row.utility).signatories}
    return Document(
        subject=row.utility,
        period=row.month,
        dated=row.on,
        recipient=row.utility,
        context={"utility": utility, "signatories": signatories, **context},
        images=letterhead(results, utility),
    )


def _name(results: Results, row: RateReport | TriennialSchedule) -> str:
    return results.roster.member(row.utility, row.on).name


def _rates(report: RateReport) -> Iterator[object]:
    for rate in report.rates:
        yield label(rate.account), rate, report.moves.get(rate.account.key), answers.why(rate, report)


def _printed(report: RateReport, part: str) -> Sequence[Working]:
    workings: Sequence[Working] = getattr(printed_report(report), part)
    return workings


def _rate_reports(results: Results) -> Iterator[Document]:
    for report in results.ledger.open(RateReport):
        context = {
            "report": report,
            "rates": Deferred(_rates, report),
            "bills": [(customer_bills.customer_name(each.customer), each) for each in report.bills],
            "standing": answers.standing(report),
            "deferrals": list(answers.deferrals(report)),
            "fund": answers.fund_action(report),
            "checklist": list(checklist(report.filed)),
            "rate_workings": Deferred(_printed, report, "rates"),
            "recovery_workings": Deferred(_printed, report, "recovery"),
            "bill_workings": Deferred(_printed, report, "bills"),
        }
        document, name = _document(results, report, context), _name(results, report)
        recent = recent_reports(results.ledger, report.utility, report.month, _MONTHS_SHOWN)
        ledger = [fund.ledger(recent)] if report.fund.ledger else []
        files = {path: results.workspace.files.read(path) for row in report.filed.documents for path in row.file}
        chart = balance_chart(report.trail) if report.monitor else None
        yield replace(
            document,
            images={**document.images, **({"chart.svg": chart} if chart else {})},
            workbook=partial(rate_workbook, report, name, list(comparisons.twelve_months(recent)), ledger),
            packet=partial(filing_pack, report.filed, name, files) if files else None,
        )


def _triennial_schedules(results: Results) -> Iterator[Document]:
    for schedule in results.ledger.open(TriennialSchedule):
        context = {
            "schedule": schedule,
            "label": label,
            "spans": triennial.spans,
            "summary": list(triennial.summary(schedule)),
            "by_month": [triennial.by_month(review) for review in schedule.reviews],
            "documents": list(consolidated_list(schedule)),
        }
        workbook = partial(triennial_workbook, schedule, _name(results, schedule))
        yield replace(_document(results, schedule, context), workbook=workbook)


def _sworn_statements(results: Results) -> Iterator[Document]:
    for report in results.ledger.open(RateReport):
        filed = report.filed
        if filed.generation or (filed.transmission and filed.transmission.cost_php):
            yield _document(results, report, {"report": report})


def _what_ifs(results: Results) -> Iterator[Document]:
    for report in results.ledger.open(RateReport):
        if report.outlooks:
            described = [Step(f"{each.name}: {comparisons.describe(each)}.") for each in report.filed.scenarios]
            workings = [Working("The scenarios", described), *comparisons.what_ifs(report)]
            title = f"What if: {report.utility}, {report.month.label}. Nothing here is booked"
            workbook = partial(what_if_workbook, title, _name(results, report), report.on, workings)
            yield replace(_document(results, report, {"report": report, "workings": workings}), workbook=workbook)


def _filled_templates(results: Results) -> Iterator[Document]:
    for report in results.ledger.open(RateReport):
        if template := _tariffs(results, report.utility).template:
            content = results.workspace.files.read(template.file)
            cells, workbook = commission_template.filling(template, content, report, _name(results, report))
            context = {"report": report, "cells": cells, "file": template.file.rpartition("/")[2]}
            yield replace(_document(results, report, context), workbook=workbook)


_kind = partial(Kind, part="du", audience="The utility, for its submission to the Energy Regulatory Commission")
KINDS = (
    _kind(
        name="rate-report",
        title="Monthly rate report",
        timing="Monthly, by the last day of the month in which its rates are billed",
        clause="ERC Resolution 14 s.2022, Art. 3",
        documents=_rate_reports,
    ),
    _kind(
        name="triennial-schedule",
        title="Triennial review schedule",
        audience="The utility, for its application to the Energy Regulatory Commission",
        timing="With each December's report, and on request; filed by 31 March after the third year",
        clause="ERC Resolution 14 s.2022, Art. 6 §2",
        documents=_triennial_schedules,
    ),
    _kind(
        name="sworn-statements",
        title="Sworn statements",
        timing="With each monthly report, signed before a notary",
        clause="ERC Resolution 14 s.2022, Art. 3 §§3.2-3.3",
        documents=_sworn_statements,
    ),
    _kind(
        name="filled-template",
        title="The Commission's template, filled",
        timing="With each monthly report, once its cells are mapped",
        clause="ERC Resolution 14 s.2022, Art. 3 §2",
        documents=_filled_templates,
    ),
    _kind(
        name="what-if",
        title="What if",
        audience="The utility's management and board",
        timing="With a month that has scenarios",
        clause="ERC Resolution 14 s.2022, Arts. 2 and 5",
        documents=_what_ifs,
    ),
)
