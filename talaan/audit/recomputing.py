"""Runs a closing's calculations again, with today's code, from what its bundle holds."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache, cached_property
from typing import Any, NamedTuple

from calc.corrections import Correction
from calc.ledger import R, Row
from calc.parts import CORRECTIONS
from calc.problems import Problems
from calc.rem.annual import AnnualReport
from calc.state import State
from talaan.audit import bundle_format, differences, stored
from talaan.audit.bundle import Bundle
from talaan.audit.bundle_format import EARLIER_ROWS, NEW_ROWS, RESULTS, rows_file
from talaan.audit.envelopes import list_of, packed, unpacked
from talaan.bags.layout import PAYLOAD
from talaan.calculation.history import ClosedHistory
from talaan.calculation.results import Results
from talaan.calculation.running import calculate
from talaan.publishing.changes import Change, Tables, changes
from talaan.publishing.kinds import TABLES
from talaan.publishing.rem.annual_report import annual_reports
from talaan.reading.files import InMemory
from talaan.reading.workspace.loading import read_workspace
from talaan.system.digests import digest
from talaan.system.resources import source_files

_YEARS = range(1900, 2200)


class Corrected(NamedTuple):
    """What a later release's correction would change in a bundle that was right by its own release."""

    correction: Correction
    figures: tuple[str, ...]  # those of the result tables, in words; if it changes none of those, the `details`
    details: tuple[str, ...]  # each stored value that it changes


def row_kinds(format_: int = stored.FORMAT) -> list[type[Row]]:
    """List every kind of row that a bundle in that format can hold."""
    records = (record for part in stored.declarations().values() for record in part)
    return [record.kind for record in records if issubclass(record.kind, Row) and record.since <= format_]


def annual_figures(results: Results) -> list[AnnualReport]:
    """Give the one set of figures that is worked out for its document, and kept in no row."""
    contexts: list[Any] = [document.context for document in annual_reports(results)]
    return [context["report"] for context in contexts]


def frozen_tables(results: Results) -> dict[str, bytes]:
    """Give the result tables that this closing adds rows to, with those rows alone."""
    texts = {table.name: table.text(results.ledger) for table in TABLES}
    return {name: text.encode() for name, text in texts.items() if text.count("\n") > 1}


def rows_until(results: Results, format_: int = stored.FORMAT) -> dict[str, date]:
    """Give the date of the last new row of each kind."""
    found = {stored.stored_name(kind): results.ledger.open(kind) for kind in row_kinds(format_)}
    return {name: max(row.on for row in rows) for name, rows in sorted(found.items()) if rows}


class _Opening(ClosedHistory):
    """The past as one bundle gives it. With the `chain` before it at hand, closed rows come from there instead."""

    def __init__(self, bundle: Bundle, chain: ClosedHistory | None) -> None:
        self.closed_on, self.first_folder = bundle.closing.previous_closed_on, bundle.closing.first_folder
        self._bundle, self._chain = bundle, chain
        self.rows: Callable[[str, Any], list[Any]] = cache(bundle.rows)

    def state(self) -> State:
        return self._bundle.load(bundle_format.OPENING_STATE, State)

    def recall(self, kind: type[R], since: date) -> Sequence[R]:
        return self._chain.recall(kind, since) if self._chain else self.rows(EARLIER_ROWS, kind)


class Recomputation:
    """One bundle, worked out again as its own release did: with the corrections of later releases switched off."""

    def __init__(self, bundle: Bundle, chain: ClosedHistory | None = None) -> None:
        self._bundle, self._chain, self._past = bundle, chain, _Opening(bundle, chain)
        release = _numbers(bundle.closing.talaan)
        self._later = frozenset(each for each in CORRECTIONS if _numbers(each.release) > release)

    def _calculated(self, uncorrected: frozenset[Correction]) -> Results:
        problems = Problems()
        workspace = read_workspace(InMemory(self._bundle.workspace), problems, uncorrected=uncorrected)
        return calculate(workspace, problems, self._past, self._bundle.closing.closed_on, uncorrected)

    @cached_property
    def as_closed(self) -> Results:
        """The bundle's figures, as its own release worked them out."""
        return self._calculated(self._later)

    def mismatches(self) -> Iterator[str]:
        """Say where the bundle does not follow from its inputs. Each line begins with the file that is wrong."""
        closing = self._bundle.closing
        if any(day and day.year not in _YEARS for day in (closing.closed_on, closing.previous_closed_on)):
            yield f"{PAYLOAD}{bundle_format.CLOSING}: its dates are not those of any closing"
            return
        results = self.as_closed
        if errors := results.run.problems.errors:
            yield from (f"its inputs are refused: {error}" for error in errors)
            return
        yield from (f"{PAYLOAD}{name}: no calculation makes this file" for name in self._unknown_files(results))
        yield from map(str, self._in_figures(results))
        yield from (str(each) for each in self._in_tables(results) if not self._is_reworded(each))
        yield from self._in_account(results)
        if self._chain:
            yield from self._not_from_the_chain(self._chain)

    def reworded(self) -> list[differences.Difference]:
        """Give the sentences in its tables that cannot be checked, as this release words their codes otherwise."""
        return [each for each in self._in_tables(self.as_closed) if self._is_reworded(each)]

    def corrections(self) -> Iterator[Corrected]:
        """Give each later correction that changes a figure. It has a meaning only where there is no mismatch."""
        for correction in (each for each in CORRECTIONS if each in self._later):
            results = self._calculated(self._later - {correction})
            if errors := results.run.problems.errors:
                yield Corrected(correction, tuple(f"its inputs would be refused: {error}" for error in errors), ())
            elif found := [
                f"{each.place} is {each.stored}, and would be {each.today}" for each in self._in_figures(results)
            ]:
                of_record = changes(_table_texts(self.as_closed), _table_texts(results))
                yield Corrected(correction, tuple(map(_in_words, of_record)) or tuple(found), tuple(found))

    def _in_figures(self, results: Results) -> Iterator[differences.Difference]:
        """A kind of row or a field that the bundle's format did not have is passed over."""
        bundle, format_ = self._bundle, self._bundle.format
        kinds = row_kinds(format_)
        figures: list[tuple[str, Any, object]] = [
            *((rows_file(NEW_ROWS, kind), list_of(kind), results.ledger.open(kind)) for kind in kinds),
            (bundle_format.ANNUAL_REPORTS, list[AnnualReport], annual_figures(results)),
            (bundle_format.CLOSING_STATE, State, results.state),
        ]
        for name, kind, today in figures:
            text = bundle.read(name) if bundle.digest_of(name) else packed([], list[str])
            if format_ < stored.FORMAT or text != packed(today, kind):
                closed, written_in = unpacked(text, kind, PAYLOAD + name)
                if written_in != format_ and bundle.digest_of(name):
                    yield differences.Difference(f"{PAYLOAD}{name}: its format", str(written_in), str(format_))
                ours, theirs = (stored.comparable(value, kind, format_) for value in (today, closed))
                yield from differences.in_data(PAYLOAD + name, ours, theirs)

    def _tables(self, results: Results) -> dict[str, bytes]:
        """Give the tables that the bundle's format has."""
        tables, is_first = frozen_tables(results), self._bundle.format == 1
        return {name: text for name, text in tables.items() if not is_first or name in bundle_format.FORMAT_1_TABLES}

    def _unknown_files(self, results: Results) -> list[str]:
        bundle, kinds = self._bundle, row_kinds(self._bundle.format)
        folders = (NEW_ROWS, EARLIER_ROWS) if bundle.closing.previous else (NEW_ROWS,)
        known = {rows_file(folder, kind) for folder in folders for kind in kinds} | {bundle_format.ANNUAL_REPORTS}
        known |= {f"{RESULTS}{table}.csv" for table in self._tables(results)}
        return sorted({folder + name for folder in ("rows/", RESULTS) for name in bundle.names(folder)} - known)

    def _in_tables(self, results: Results) -> Iterator[differences.Difference]:
        for table, today in self._tables(results).items():
            name = f"{RESULTS}{table}.csv"
            closed = self._bundle.read(name) if self._bundle.digest_of(name) else b""
            if today != closed:
                yield from differences.in_table(PAYLOAD + name, today.decode(), closed.decode(errors="replace"))

    def _is_reworded(self, difference: differences.Difference) -> bool:
        """Format 1 has each sentence in its rows too, which are checked. A later one is worded by its `source/`."""
        if not difference.sentence:
            return False
        if self._bundle.format == 1:
            return json.dumps(difference.sentence, ensure_ascii=False).encode() in self._stored_rows
        return self._has_other_source

    @cached_property
    def _stored_rows(self) -> bytes:
        return b"".join(self._bundle.read(NEW_ROWS + name) for name in self._bundle.names(NEW_ROWS))

    @cached_property
    def _has_other_source(self) -> bool:
        files = source_files("calc").items()
        return any(self._bundle.digest_of(bundle_format.SOURCE + name) != digest(code) for name, code in files)

    def _in_account(self, results: Results) -> Iterator[str]:
        """Later commands find a bundle's rows and tables, and guard its inputs, by what closing.json says of them."""
        bundle, closing, name = self._bundle, self._bundle.closing, PAYLOAD + bundle_format.CLOSING
        if closing.rows_until != rows_until(results, bundle.format):
            yield f"{name}: rows_until does not give the last date of each kind of row"
        if set(closing.tables) != self._tables(results).keys():
            yield f"{name}: tables does not list the tables that have rows"
        for kept in (*closing.frozen.values(), *closing.settings.values()):
            for file, wanted in kept.digests.items():
                if bundle.digest_of(bundle_format.WORKSPACE + file) != wanted:
                    yield f"{name}: it gives another digest for {file}"

    def _not_from_the_chain(self, chain: ClosedHistory) -> Iterator[str]:
        for kind in row_kinds():
            if copied := self._past.rows(EARLIER_ROWS, kind):
                closed = {packed(row, kind) for row in chain.recall(kind, min(row.on for row in copied))}
                if not closed.issuperset(packed(row, kind) for row in copied):
                    yield f"{PAYLOAD}{rows_file(EARLIER_ROWS, kind)}: it has a row that no earlier bundle closed"


def _table_texts(results: Results) -> Tables:
    return {table.name: table.text(results.ledger) for table in TABLES}


def _in_words(change: Change) -> str:
    figures = f"{change.shown(change.before)} would be {change.shown(change.after)}"
    return f"{change.title}, {change.subject}, {change.what}: {figures}"


def _numbers(release: str) -> tuple[int, ...]:
    return tuple(int(number) for number in re.findall("[0-9]{1,9}", release)[:3])
