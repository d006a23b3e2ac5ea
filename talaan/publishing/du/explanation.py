"""`explain` for a utility: the workings of its rate report, with the input line behind each figure."""

from collections.abc import Iterator, Sequence

from calc.du.rows import RateReport
from calc.periods import Month
from talaan.calculation.results import Results
from talaan.publishing.du import answers
from talaan.system.deferred import Deferred
from talaan.workings.du import comparisons
from talaan.workings.du.report import printed, printed_report
from talaan.workings.figures import day
from talaan.workings.steps import Step, Working


def explain(results: Results, subject: str, period: str) -> Sequence[Working]:
    """`period` is the month of the costs. The month after the latest one gives the working of its rates too."""
    known = {utility.casefold(): utility for utility in results.state.utilities.utilities}
    if subject.casefold() not in known or period.count("-") != 1:
        return []
    utility = known[subject.casefold()]
    latest = results.state.utilities.utilities[utility].month
    month = latest if period == latest.plus(1) else Month(period)
    reports = results.ledger.find(RateReport, month.first_day, utility=utility, month=month)
    return Deferred(_sections_of_each, reports) if reports else []


def _sections_of_each(reports: Sequence[RateReport]) -> list[Working]:
    return [section for report in reports for section in _sections(report)]


def _sections(report: RateReport) -> Iterator[Working]:
    summary = [
        Step(f"Issued on {day(report.on)}; due on {day(report.due_on)}.", clause="Art. 3 §1", source=report.filed.at),
        Step(" ".join(answers.standing(report)), clause="Art. 5 §1"),
        Step(" ".join(answers.fund_action(report)), clause="Art. 5 §2"),
    ]
    months = f"costs of {report.month.label}, rates for {report.billing_month.label}"
    yield Working(f"{report.utility}: {months}, under ERC Resolution 14 s.2022", summary)
    for workings in printed_report(report):
        yield from workings
    yield from printed(comparisons.what_ifs(report))
