"""FiT notices, each with the workbook that the REC Validation Guide (3.2) promises the participant."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import Issued
from calc.rem.timetable import TIMINGS
from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.rem.office import Office
from talaan.publishing.rem.validation_form import Forms, notice_workbook
from talaan.workings.rem.fit_allocation import fit_working


def fit_notices(results: Results) -> Iterator[Document]:
    """Make the notices of each open FiT allocation."""
    office, publisher = Office(results), results.workspace.settings.publisher
    issuances = {row.period: row for row in results.ledger.open(Issued) if row.stream == "fit"}
    forms = {period: Forms.of(results, period, period.label, ["fit"]) for period in issuances}
    for line in results.ledger.open(FitLine):
        member = results.roster.member(line.participant, line.on)
        share, form = fit_working(line), forms[line.period].filled_in(member, Counter(fit=line.recs))
        context = {
            "issued": issuances[line.period],
            "timing": TIMINGS["fit"],
            "line": line,
            "share": share,
            "form": form,
        }
        workbook = partial(
            notice_workbook, f"FiT allocation for {line.period.label}", [share], form, publisher, line.on
        )
        yield office.document(line.participant, line.period, line.on, context, workbook=workbook)
