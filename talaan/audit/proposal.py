"""What a closing would freeze, and what speaks against it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc.ledger import Row
from calc.problems import NOWHERE, Problem, Source, error
from calc.rem.annual import AnnualReport
from calc.rem.inputs.transactions import TransactionLog
from calc.rem.rows.disclosure import PublicFigure
from calc.wording import counted
from talaan.audit.bundle_inputs import Kept, kept_inputs
from talaan.audit.envelopes import list_of, packed
from talaan.audit.recomputing import annual_figures
from talaan.audit.sheet import Section, sections
from talaan.calculation.acknowledgements import Acknowledgement
from talaan.calculation.results import Results
from talaan.publishing.documents import Document, Kind
from talaan.publishing.output import open_documents
from talaan.publishing.templates import Templates
from talaan.reading.workspace.layout import remedy_for_unread


@dataclass(frozen=True)
class Proposal:
    results: Results  # as of the closing's date
    annual_reports: list[AnnualReport]
    earlier_rows: dict[type[Row], bytes]  # the closed rows that the figures draw on, by kind, as they are stored
    kept: Kept
    documents: list[tuple[Kind, Document]]
    objections: list[Problem]
    open_warnings: list[Problem]  # worst first
    acknowledged: list[tuple[Problem, Acknowledgement]]
    sections: list[Section]  # the tables of its sheet

    def sheet(self, templates: Templates, anyway: str | None) -> bytes:
        """Write the page that is read, printed and signed before closing."""
        context = {
            "publisher": self.results.workspace.settings.publisher,
            "closed_on": self.results.as_of,
            "after": self.results.past.closed_on,
            "summary": self.summary(),
            "objections": self.stated_objections(),
            "anyway": anyway,
            "open_warnings": self.open_warnings,
            "acknowledged": self.acknowledged,
            "sections": self.sections,
        }
        return templates.render("private/closing-sheet.html", context).encode()

    def stated_objections(self) -> tuple[str, ...]:
        """Give each objection without its remedy."""
        return tuple(str(replace(objection, remedy="")) for objection in self.objections)

    def summary(self) -> list[str]:
        """Count what is frozen, a line for each kind of thing."""
        lines = [*self._documents(), *self._transactions(), *self._public_figures()]
        if frozen := self.kept.frozen:
            partly = [kept.name for kept in frozen.values() if not kept.whole]
            files = counted(len({name for kept in frozen.values() for name in kept.digests}), "input file")
            lines.append(files + (f", of which only the rows up to then in {', '.join(partly)}" if partly else ""))
        return lines

    def _documents(self) -> Iterator[str]:
        for title in dict.fromkeys(kind.title for kind, _ in self.documents):
            periods = [document.period for kind, document in self.documents if kind.title == title]
            yield f"{title} for {_span(periods)}: {counted(len(periods), 'document')}"

    def _transactions(self) -> Iterator[str]:
        files, run = self.results.inputs.all(TransactionLog), self.results.run
        counts = Counter(type(row).__name__ for file in files for day, row in file.dated_rows() if run.covers(day))
        if counts:
            yield ", ".join(
                counted(count, re.sub(r"\B([A-Z])", r" \1", kind).lower()) for kind, count in counts.items()
            )

    def _public_figures(self) -> Iterator[str]:
        if periods := [str(row.period) for row in self.results.ledger.open(PublicFigure)]:
            yield f"the public figures for {_span(periods)}"


def _span(periods: list[str]) -> str:
    return min(periods) if min(periods) == max(periods) else f"{min(periods)} to {max(periods)}"


def propose(results: Results, today: date, strict: bool = False) -> Proposal:
    """Gather what closing up to `results.as_of` would freeze. With `strict`, any open warning is an objection."""
    annual, ledger, kept = annual_figures(results), results.ledger, kept_inputs(results)
    # Taken before the calendar and the site look through the whole history.
    earlier = {kind: packed(rows, list_of(kind)) for kind in ledger.kinds() if (rows := ledger.recalled(kind))}
    documents = open_documents(results)
    results.forget_closed_rows()
    later_files = {name for read in results.workspace.reads.values() for name in read.digests} - kept.digests.keys()
    warnings = [each for each in results.open_warnings if each.at.path not in later_files]
    return Proposal(
        results=results,
        annual_reports=annual,
        earlier_rows=earlier,
        kept=kept,
        documents=documents,
        objections=[*_objections(results, today), *_warnings_that_object(warnings, strict)],
        open_warnings=warnings,
        acknowledged=[pair for pair in results.acknowledged if pair[0].at.path not in later_files],
        sections=sections(results),
    )


def _warnings_that_object(warnings: Sequence[Problem], strict: bool) -> Iterator[Problem]:
    for each in warnings:
        if each.impossible:
            remedy = f"fix it; if it is right after all, run `talaan acknowledge {each.id} --reason TEXT`"
            yield error(each.at, f"this cannot be true: {each.message}", remedy, code="closing-impossible-figure")
    if strict and (others := [each.id or "" for each in warnings if not each.impossible]):
        cause = (
            f"closing is strict, and there {'is' if len(others) == 1 else 'are'} {counted(len(others), 'open warning')}"
        )
        cause += f": {', '.join(others)}"
        remedy = "fix the figures, or run `talaan acknowledge ID --reason TEXT` for any that are right"
        yield error(NOWHERE, cause, remedy, code="closing-warnings-open")


def _objections(results: Results, today: date) -> Iterator[Problem]:
    day = results.as_of
    if day > today:
        yield error(NOWHERE, f"{day} is after today", "close a day that has come", code="closing-in-the-future")
    for name in results.workspace.unread:
        yield error(
            Source.of(name),
            "nothing reads this file, so it would not be closed",
            remedy_for_unread(name),
            code="closing-unread-file",
        )
    for due in results.deadlines():
        if due.blocks_closing and due.due_on <= day and not due.done_on:
            cause = f"“{due.what}” was due on {due.due_on} ({due.clause}), but its file is absent"
            yield error(NOWHERE, cause, "add the file, or close an earlier day", code="closing-issuance-missing")
