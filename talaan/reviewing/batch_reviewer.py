"""Takes a batch through the review. Each file is reviewed, attached to a statement, or listed as not reviewed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from calc.fit_soa.review.batch import check_batch
from calc.fit_soa.review.examine import examine
from calc.fit_soa.review.findings import Check, Review, worst_first
from calc.fit_soa.review.submission import Books, Submission
from calc.fit_soa.thresholds import FitThresholds
from calc.problems import Problem
from talaan.bags.signers import Signer
from talaan.reading.files import UnreadableError
from talaan.reading.workspace.submitted import ReferenceData
from talaan.reviewing import log as logs
from talaan.reviewing import typed
from talaan.reviewing.bare import AsBuilt, is_statement_file, read_bare
from talaan.reviewing.batch_files import BatchFile, folder_of, is_packet, mark_of
from talaan.reviewing.guessing import Guesser, period_of
from talaan.reviewing.leftovers import what_to_do
from talaan.reviewing.log import Log, NewRow
from talaan.reviewing.log_rows import LogRow
from talaan.reviewing.loose import gather, guessed_row, same_stem
from talaan.reviewing.opening import LooseFile, open_loose
from talaan.reviewing.packets import printed_differs, read_packet
from talaan.system.digests import digest
from talaan.system.progress import OnProgress, Progress


@dataclass(frozen=True, kw_only=True)
class BatchReviewer:
    """Use one for one batch. `own` is the reviewer's workspace at `root`, which may be empty."""

    root: Path
    own: ReferenceData
    books: Books | None
    thresholds: FitThresholds
    as_built: AsBuilt
    files: list[BatchFile]
    received: date | None
    signers: Sequence[Signer] | None
    progress: OnProgress
    reviews: list[Review] = field(default_factory=list)
    rows: dict[str, LogRow] = field(default_factory=dict)  # by the review's name
    slips: list[Problem] = field(default_factory=list)  # in the log's rows for this batch
    _opened: dict[str, LooseFile] = field(default_factory=dict)
    _packed: dict[str, str] = field(default_factory=dict)  # the packet that holds a file, by that file's digest

    def logs_in_batch(self) -> list[BatchFile]:
        """List the files of the batch that are a reviewer's log."""
        return [file for file in self._waiting() if logs.is_log(file)]

    def review(self, log: Log) -> list[Review]:
        """Review every statement, worst first, and give the log a row for each that has none."""
        waiting = self._waiting()
        for done, file in enumerate(waiting, 1):
            if file.outcome is None and ((bare := is_statement_file(file)) or is_packet(file)):
                self._review_made(file, log, bare=bare)
            self.progress(Progress("Files", done, len(waiting)))
        rows = self._rows_of_batch(log)
        self._attach_to_made()
        rows += self._new_rows(log)
        for done, row in enumerate(rows, 1):
            self._review_row(row, log)
            self.progress(Progress("Loose statements", done, len(rows)))
        for file in self._waiting():
            file.settle("not_reviewed", what_to_do(self._open(file)))
        check_batch(self.reviews)
        return worst_first(self.reviews)

    def _waiting(self) -> list[BatchFile]:
        return [file for file in self.files if file.outcome is None]

    def _open(self, file: BatchFile) -> LooseFile:
        if file.name not in self._opened:
            try:
                tables = self.own.settings.tables if self.own.settings else ()
                self._opened[file.name] = open_loose(file.name, file.read(), tables)
            except UnreadableError as error:
                self._opened[file.name] = LooseFile(file.name, trouble=error.cause)
        return self._opened[file.name]

    def _review_made(self, file: BatchFile, log: Log, *, bare: bool) -> None:
        """Review a packet, or a `bare` statement file."""
        review, digests, named = Review(file.name, received=self.received), set[str](), list[Path]()
        if bare:
            submission, named = read_bare(file.path, review, self.own, self.root, self.as_built)
        else:
            submission = read_packet(file.path, review, self.signers, digests)
        if submission and submission.statement.revises:
            file.settle("not_reviewed", "this is a debit or credit memo; it is billed in the plant's next statement")
            file.named = False  # naming it was no mistake
            return
        if original := next((each for each in self.reviews if _is_same(each, review, submission)), None):
            file.settle("copy", original.name)
        else:
            file.settle("reviewed")
            self.reviews.append(review)
            self._packed.update(dict.fromkeys(digests, file.name))
        for other in self._waiting() if named else ():
            if other.path.resolve() in named:
                other.settle("attached", (original or review).name)
        if submission and not original:
            known = next((row for row in reversed(log.rows) if row.mark == review.mark and row.file), None)
            row = known and log.dated(known, self.received)
            self.slips.extend(log.slips.get(known.at, ()) if known else ())
            received = (row and row.received) or self.received
            examine(review, submission, self.own.roster, received, self.books, self.thresholds)
            self.rows[review.name] = row or log.add(_row_of(review, self.received))

    def _rows_of_batch(self, log: Log) -> list[LogRow]:
        """Find the log's rows for loose statements of this batch. The others are of earlier batches."""
        made = {review.mark for review in self.reviews}
        marks = {file.name: self._mark(file) for file in self._waiting()} if log.rows else {}
        found: dict[tuple[object, ...], LogRow] = {}
        for row in log.rows:
            if not row.file:
                if self.received is None or row.received_as_given in (None, self.received):
                    found[row.at,] = row
                continue
            file = typed.find_named(self.files, row.file, LogRow())
            name = file.name if file and file.name in marks else None
            if not name or row.mark not in (None, *marks.values(), *made):
                name = next((each for each, mark in marks.items() if mark == row.mark), None)  # it was moved
            if name or not row.mark:
                found[name or row.at, row.plant, row.period] = replace(row, file=name or row.file)
        rows = [log.dated(row, self.received) if row.at not in log.slips else row for row in found.values()]
        for row in rows:
            self._claim(row)
        return rows

    def _mark(self, file: BatchFile) -> str:
        try:
            return mark_of(file.read())
        except UnreadableError:
            return mark_of(file.name)

    def _packet_holding(self, file: BatchFile) -> str | None:
        try:
            return self._packed.get(digest(file.read())) if self._packed else None
        except UnreadableError:
            return None

    def _claim(self, row: LogRow) -> None:
        for file in self.files:
            if file.name == row.file:
                file.settle("reviewed")
        for written in (*(name for _, name in row.attachments()), *row.named("copies")):
            if named := typed.find_named(self.files, written, row):
                named.settle("attached", row.file or row.at)

    def _attach_to_made(self) -> None:
        """A packet often comes with its own PDF and workbook beside it, or with a signed scan."""
        guesser = Guesser(self.own.roster)
        for file in self._waiting():
            packet = self._packet_holding(file)
            if packet and (same_stem(file.name, packet) or self._open(file).is_statement):
                file.settle("attached", packet)
            if file.outcome or not (opened := self._open(file)).is_statement:
                continue
            guess = (guesser.plant(opened), period_of([opened], ()), opened.figures.get("total_due"))
            for review in self.reviews:
                subject = review.subject
                if same_stem(file.name, review.name) or (
                    subject and guess == (subject.facility, subject.period, subject.total_php)
                ):
                    file.settle("attached", review.name)
                    _compare_copy(review, opened)
                    break

    def _new_rows(self, log: Log) -> list[LogRow]:
        guesser, by_name = Guesser(self.own.roster), {file.name: file for file in self.files}
        statements = [opened for file in self._waiting() if (opened := self._open(file)).is_statement]
        folders = {folder_of(each.name) for each in statements} - {""}
        near = [
            file
            for file in self.files
            if file.outcome is None or (file.outcome == "attached" and folder_of(file.name) in folders)
        ]
        others = [opened for file in near if not (opened := self._open(file)).is_statement]
        rows = []
        for loose in gather(statements, others, guesser):
            new = guessed_row(loose, guesser, self._mark(by_name[loose.file.name]))
            rows.append(
                log.add(replace(new, row=replace(new.row, received=self.received, received_as_given=self.received)))
            )
            self._claim(rows[-1])
        for file in self._waiting():
            if packet := self._packet_holding(file):
                file.settle("attached", packet)
        return rows

    def _review_row(self, row: LogRow, log: Log) -> None:
        file = next((each for each in self.files if each.name == row.file), None)
        name = row.file or f"Paper, row {row.at.line} of the log"
        name += f", row {row.at.line} of the log" if name in self.rows else ""
        self.slips.extend(slips := log.slips.get(row.at, ()))
        trouble = "; ".join(f"{each.cause}; {each.remedy}" for each in slips) or typed.incomplete(row, self.files)
        if row.file and not file:
            trouble = "the batch has no such file; correct the name, or leave it empty for a statement on paper"
        review = Review(
            name, mark=self._mark(file) if file else mark_of(f"{row.plant} {row.period}"), received=row.received
        )
        submission = None
        if row.period and not trouble:
            known = Guesser(self.own.roster).plant_called(row.plant or "")
            plant = self.own.roster.facility(known, row.period) if known else None
            submission = typed.submission_of(row, row.period, plant, self.own, self.files, review)
        if not submission:
            if file is None:
                self.files.append(file := BatchFile(name, Path()))
            file.outcome, file.note = "not_reviewed", f"in row {row.at.line} of the log, {trouble or 'correct Plant'}"
            return
        if file and (original := next((each for each in self.reviews if _is_same(each, review, submission)), None)):
            file.outcome, file.note = ("copy", original.name) if original.name != file.name else ("reviewed", "")
            return
        examine(review, submission, self.own.roster, row.received, self.books, self.thresholds)
        for written in row.named("copies"):
            if copy := typed.find_named(self.files, written, row):
                _compare_copy(review, self._open(copy))
        self.reviews.append(review)
        self.rows[name] = row


def _is_same(earlier: Review, review: Review, submission: Submission | None) -> bool:
    """The very same statement, named twice or saved twice, is one statement."""
    if not (submission and earlier.subject and review.mark and earlier.mark == review.mark):
        return False
    subject, statement = earlier.subject, submission.statement
    return (subject.facility.casefold(), subject.period) == (statement.facility.casefold(), statement.period)


def _compare_copy(review: Review, copy: LooseFile) -> None:
    name, printed_php = copy.name.rpartition("/")[2], copy.figures.get("total_due")
    total_php = review.subject.total_php if review.subject else None
    if printed_php is None or total_php is None:
        review.remarks[Check.PRINTED] = f"no total could be read in {name}; see that it shows the amount claimed"
    elif printed_php != total_php:
        review.findings.append(printed_differs(name, printed_php, total_php))
    elif not review.remarks.get(Check.PRINTED):
        review.remarks.pop(Check.PRINTED, None)


def _row_of(review: Review, received: date | None) -> NewRow:
    """Give a packet or a statement file its row, for the day received and the decision."""
    row = LogRow(file=review.name, mark=review.mark, received=received, received_as_given=received, confirmed=True)
    if subject := review.subject:
        figures: dict[str, object] = {**subject.claimed, "plant": subject.facility, "period": subject.period}
        figures |= {"company": subject.company, "issued_on": subject.issued_on, "replaces": subject.replaces}
        row = replace(row, acrr_paid_to=subject.working.acrr_paid_to, **figures)  # type: ignore[arg-type]
    return NewRow(row, packed=True)
