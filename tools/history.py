"""The national market with years of closed months and one open: `python -m tools.history DIR [--help]`.

Each year has its obligations. Mandated participants surrender for it in the next April, and the other RECs expire.
Every month is read, calculated and written as a signed bundle by Talaan's own code, so its state, rows, tables and
list of documents are a real closing's. Its input files stay in the workspace. To save hours, these are stood in:

- A document's files are filler, of their usual size in the newest bundle alone.
- A closed month's FIT data is hourly. Its WESM Bills are padded, so that it has as many bytes as on five-minute data.
- A bundle has no site, no tables on its sheet and no copy of earlier rows, and is not verified as it is closed.

It forks, so not on Windows.
"""

import argparse
import multiprocessing
import random
import shutil
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from calc.ledger import R
from calc.periods import Period
from calc.problems import Problems
from calc.state import State
from talaan.audit.archive import open_archive
from talaan.audit.bundle_format import Link
from talaan.audit.bundle_inputs import Kept, kept_inputs
from talaan.audit.packing import write_bundle
from talaan.audit.pointer import write_pointer
from talaan.audit.printing import Printed
from talaan.audit.proposal import Proposal
from talaan.audit.recomputing import annual_figures
from talaan.calculation.history import ClosedHistory, IssuedDocument
from talaan.calculation.results import Results
from talaan.calculation.running import calculate, first_folder
from talaan.operations.loading import workspace_files
from talaan.publishing.document_builder import Job
from talaan.publishing.output import open_documents
from talaan.reading.workspace.loading import read_workspace
from talaan.system.digests import digest
from talaan.system.folders import ARCHIVE
from talaan.system.garbage import collector_paused
from tools.national import FIRST, Files, Market, rows

_SURRENDER_MONTH = 4
_KEPT_FOR_TRADING_RECS = 5000
_BYTES_SPARED_BY_HOURS = 455_000  # for each statement
_USUAL_BYTES = {"pdf": 40_000, "xlsx": 20_000, "zip": 200_000}


class _MarketWithObligations(Market):
    def __init__(self, scale: float, state: State) -> None:
        super().__init__(scale)
        self._accounts = state.market.accounts

    def _obligations(self, year: int) -> dict[str, int]:
        basis_points = 300 + 252 * (year - FIRST.year)
        return {name: 12 * mwh * basis_points // 10_000 for name, mwh in self.usual_loads_mwh.items()}

    def _month(self, period: Period, chance: random.Random) -> Files:
        yield from super()._month(period, chance)
        if period == FIRST.plus(1) or period.month == 1:
            month = f"{period.year + 1}-{_SURRENDER_MONTH:02}"
            dates = f"preliminary_issued_on: {month}-01\nsurrender_deadline: {month}-15\nfinal_issued_on: {month}-22\n"
            listed = ({"participant": name, "recs": recs} for name, recs in self._obligations(period.year).items())
            yield f"compliance/{period.year}.yaml", dates + rows("obligations", listed)

    def _transactions(self, period: Period, chance: random.Random) -> str:
        transfers = super()._transactions(period, chance)
        if period.year == FIRST.year or period.month != _SURRENDER_MONTH:
            return transfers
        year, day = period.year - 1, period.first_day
        surrenders = (
            {"date": day, "participant": name, "year": year, "recs": min(recs, spare)}
            for name, recs in self._obligations(year).items()
            if (spare := self._accounts[name].free - _KEPT_FOR_TRADING_RECS) > 0
        )
        return transfers + rows("surrenders", surrenders)


class _ClosedMarket(_MarketWithObligations):
    settlement_minutes = meter_minutes = 60

    def _month(self, period: Period, chance: random.Random) -> Files:
        for name, text in super()._month(period, chance):
            if name != "site.yaml" or period == FIRST:  # the month before may still be on its way into a bundle
                yield name, text + " " * _BYTES_SPARED_BY_HOURS if name.endswith("-bill.txt") else text


class _Books(ClosedHistory):
    """The closed months, kept in memory to spare reading each one back."""

    def __init__(self) -> None:
        self._state, self._closed_files = State(), set[str]()
        self._rows: dict[type, list[tuple[date, Sequence[Any]]]] = defaultdict(list)

    def state(self) -> State:
        return self._state

    def recall(self, kind: type[R], since: date) -> Sequence[R]:
        return [row for closed_on, closed in self._rows[kind] if closed_on >= since for row in closed]

    def advance(self, root: Path, day: date) -> tuple[Results, Kept]:
        """Calculate the workspace's open month, and take it as closed."""
        problems = Problems()
        results = calculate(read_workspace(workspace_files(root), problems, self._closed_files), problems, self, day)
        results.stop_at_errors()
        kept = kept_inputs(results)
        self._closed_files |= {name for each in kept.frozen.values() if each.whole for name in each.digests}
        for kind in results.ledger.kinds():
            self._rows[kind].append((results.as_of, results.ledger.open(kind)))
        self.closed_on, self.first_folder = results.as_of, first_folder(results.workspace, self)
        return results, kept


def _filler(proposal: Proposal, full_size: bool) -> Printed:
    contents = {extension: bytes(size if full_size else 1) for extension, size in _USUAL_BYTES.items()}
    digests = {extension: digest(content) for extension, content in contents.items()}
    issued, files = [], dict[str, bytes]()
    for kind, each in proposal.documents:
        names = {f"{kind.stem(each)}.{end}": end for end in Job("", {}, each.workbook, each.packet).extensions(True)}
        files |= {name: contents[end] for name, end in names.items()}
        about = {key: getattr(each, key) for key in ("subject", "period", "dated", "recipient", "revision")}
        issued.append(
            IssuedDocument(kind=kind.name, files={name: digests[end] for name, end in names.items()}, **about)
        )
    return Printed(issued, files)


def _write_bundle(root: Path, results: Results, kept: Kept, key: Ed25519PrivateKey, full_size: bool) -> None:
    proposal = Proposal(
        results=replace(results, past=open_archive(root)),
        annual_reports=annual_figures(results),
        earlier_rows={},
        kept=kept,
        documents=open_documents(results),
        objections=[],
        open_warnings=results.open_warnings,
        acknowledged=[],
        sections=[],
    )
    path = root / ARCHIVE / f"{results.as_of}.zip"
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        link = Link(path.name, write_bundle(file, root, proposal, _filler(proposal, full_size), key, None))
    write_pointer(root, link)


def _finish(writer: BaseProcess | None) -> None:
    if writer:
        writer.join()
        if writer.exitcode:
            raise SystemExit("A bundle could not be written.")


def write_history(folder: Path, months: Sequence[int], scale: float = 1) -> None:
    """Leave a workspace in `folder/N` for each number N of closed months."""
    root, books, key, writer = folder / "growing", _Books(), Ed25519PrivateKey.generate(), None
    whole, hourly = _MarketWithObligations(scale, books.state()), _ClosedMarket(scale, books.state())
    for count, period in enumerate(FIRST.through(FIRST.plus(max(months) - 1)), 1):
        hourly.write_month(root, period)
        results, kept = books.advance(root, period.last_day)
        _finish(writer)
        writer = multiprocessing.get_context("fork").Process(
            target=_write_bundle, args=(root, results, kept, key, count in months)
        )
        writer.start()
        if count in months:
            _finish(writer)
            shutil.copytree(root, folder / str(count))
            whole.write_month(folder / str(count), period.plus(1))
    shutil.rmtree(root)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the national market with closed months, and one open.")
    parser.add_argument("folder", type=Path, help="it gets a workspace for each number of months")
    parser.add_argument("--months", type=int, nargs="+", default=[36, 60], help="how many are closed")
    parser.add_argument("--scale", type=float, default=1, help="0.1 is a tenth of the market")
    options = parser.parse_args()
    with collector_paused():
        write_history(options.folder, options.months, options.scale)
