"""Issuance notices. A buyer sees its own lines alone; only a plant's owner sees its meter and its other buyers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

from calc.periods import Period
from calc.rem.inputs.issuance import Stream
from calc.rem.rows.issuance import Generation, IssuanceLine, Issued, Share, Unissued
from calc.rem.timetable import TIMINGS
from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.rem.office import Office
from talaan.publishing.rem.validation_form import Forms, notice_workbook
from talaan.system.deferred import Deferred
from talaan.workings.rem.issuance import line_working, month_working, share_working, side_by_side
from talaan.workings.steps import Working

_COVERED = {"wesm": ("psa", "wesm_pool"), "quarterly": ("psa", "wesm_pool", "net_metering", "own_use", "embedded")}
_LINES_NOTE = (
    "The quantity, what was carried in and the adjustments are added. Each whole MWh is one REC, and the fraction is "
    "carried to the next issuance (REM Rules {}). MWh are cut to four places, not rounded."
)
_CONTRACTS_NOTE = (
    "A contract counts at the plant's eligible share. Where a plant's contracts exceed what it generated, each is "
    "scaled down in the same proportion. Outside the WESM, contracts give only the proportions."
)


@dataclass
class _View:
    """All that one participant may see of one issuance."""

    lines: list[IssuanceLine] = field(default_factory=list)
    purchases: list[tuple[Generation, Share]] = field(default_factory=list)
    plants: list[Generation] = field(default_factory=list)
    buyers_lines: list[IssuanceLine] = field(default_factory=list)
    unissued: list[tuple[Unissued, str, Decimal]] = field(default_factory=list)

    def tables(self) -> list[Working]:
        """Give its workings, as the PDF and the workbook show them."""
        clauses = ", ".join(sorted({line.clause for line in self.lines}))
        divided = [month for month in self.plants if any(share.buyer for share in month.shares)]
        shares = [share_working(month, each) for month in divided for each in month.shares if each.buyer or each.mwh]
        tables = (
            (
                "Your RECs",
                "Plant and mechanism",
                [line_working(line) for line in self.lines],
                _LINES_NOTE.format(clauses),
            ),
            ("Your contracts", "Plant and period", [share_working(*each) for each in self.purchases], _CONTRACTS_NOTE),
            ("Your plants", "Plant and period", [month_working(month) for month in self.plants], ""),
            ("Where your plants' energy went", "Plant and buyer", shares, ""),
            ("What your buyers received", "Plant and buyer", [_for_owner(line) for line in self.buyers_lines], ""),
        )
        return [side_by_side(title, subject, rows, note) for title, subject, rows, note in tables if rows]


def _for_owner(line: IssuanceLine) -> Working:
    """An owner sees a buyer's figures, but not its serials or the reasons for its corrections."""
    return line_working(replace(line, block=None, corrections=()))


@dataclass
class _Issuance:
    generation: list[Generation] = field(default_factory=list)
    lines: list[IssuanceLine] = field(default_factory=list)
    unissued: list[Unissued] = field(default_factory=list)


def notices(results: Results, stream: Stream) -> Iterator[Document]:
    """Make the notices of each open monthly or quarterly issuance."""
    ledger, office = results.ledger, Office(results)
    issuances: dict[tuple[Stream, Period], _Issuance] = defaultdict(_Issuance)
    for month in ledger.open(Generation):
        issuances[month.stream, month.issuance].generation.append(month)
    for line in ledger.open(IssuanceLine):
        issuances[line.stream, line.period].lines.append(line)
    for row in ledger.open(Unissued):
        issuances[row.stream, row.period].unissued.append(row)
    for issued in ledger.open(Issued):
        if issued.stream == stream:
            yield from _notices_of(issued, issuances[stream, issued.period], results, office)


def _notices_of(issued: Issued, issuance: _Issuance, results: Results, office: Office) -> Iterator[Document]:
    period = issued.period
    for_quarter = issued.stream == "quarterly" and period == period.quarter[-1]
    label = f"{period.month // 3}Q {period.year}" if for_quarter else period.label
    forms = Forms.of(results, period, label, _COVERED[issued.stream])
    for participant, view in sorted(_views(issued, issuance, results).items()):
        if participant not in results.roster.members:
            continue
        recs: Counter[str] = Counter()
        for line in view.lines:
            recs[line.mechanism] += line.recs
        its_plants = {line.facility for line in view.lines} | {month.facility for month in view.plants}
        tables, form = Deferred(view.tables), forms.filled_in(results.roster.member(participant, issued.on), recs)
        context = {
            "issued": issued,
            "timing": TIMINGS[issued.stream],
            "label": label,
            "first_day": (period.quarter[0] if for_quarter else period).first_day,
            "tables": tables,
            "unissued": view.unissued,
            "estimates": [estimate for estimate in issued.estimates if estimate[0] in its_plants],
            "form": form,
        }
        title, publisher = f"REC issuance for {label}", results.workspace.settings.publisher
        workbook = partial(notice_workbook, title, tables, form, publisher, issued.on)
        yield office.document(participant, period, issued.on, context, workbook=workbook)


def _views(issued: Issued, issuance: _Issuance, results: Results) -> dict[str, _View]:
    views: dict[str, _View] = defaultdict(_View)
    owners: dict[str, set[str]] = defaultdict(set)

    def reader_for(party: str) -> str:
        return results.roster.successor(party, issued.on)

    def sole_owner(facility: str) -> set[str]:
        """Where a plant changed hands between the months counted, a total would show one owner the other's."""
        found = owners[facility] or {reader_for(results.roster.facility(facility, issued.period).owner)}
        return found if len(found) == 1 else set()

    for month in issuance.generation:
        its_owner = reader_for(month.owner)
        owners[month.facility].add(its_owner)
        # A host that takes all of a plant's RECs is the one that submitted its readings (3.1.8.1-2).
        sole_host = (
            {reader_for(month.shares[0].recipient)}
            if month.method == "proportions" and len(month.shares) == 1
            else set()
        )
        for reader in {its_owner} | sole_host:
            views[reader].plants.append(month)
        for share in month.shares:
            if share.buyer and reader_for(share.buyer) not in {its_owner} | sole_host:
                views[reader_for(share.buyer)].purchases.append((month, share))
    for line in issuance.lines:
        views[line.recipient].lines.append(line)
        others = set() if line.mechanism == "wesm_pool" else sole_owner(line.facility) - {line.recipient}
        for owner in others:
            views[owner].buyers_lines.append(line)
    for row in issuance.unissued:
        for party, mwh in row.parts_mwh.items():
            for reader in {reader_for(party)} | sole_owner(row.facility):
                views[reader].unissued.append((row, party, mwh))
    return views
