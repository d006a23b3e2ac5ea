"""Measures Talaan against its speed goals, side by side in one run: `python3 noxfile.py -s bench [-- NAME ...]`.

Each figure is a whole command's wall time, start-up included, with the peak memory of its largest process. A command
that takes seconds is run several times in turn with what it is held against, and the median run counts. A child's
peak memory starts from its parent's, so this process loads and holds little. It needs `wait4`, so not Windows.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from calc.periods import Period
from talaan.system.resources import shipped
from talaan.system.workers import cores
from tools.national import FIRST
from tools.serving import serving

_ROUNDS = 7
_SAMPLED_DOCUMENTS = 40
_CLOSED_MONTHS = (36, 60)
_MOST_MEGABYTES = 500
_ITERATE_CSV = """
import csv, pathlib, sys
for path in pathlib.Path(sys.argv[1]).rglob("*.*"):
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.reader(file):
            pass
"""
_BUILD_AND_TIME_THE_MAKING = """
import pathlib, sys, time
from talaan.__main__ import program
from talaan.publishing.document_builder import DocumentBuilder
note, make = pathlib.Path(sys.argv.pop()), DocumentBuilder._make
note.write_text("0 0")
def timed(builder, jobs):
    started = time.perf_counter()
    made = make(builder, jobs)
    note.write_text(f"{len(made)} {time.perf_counter() - started}")
    return made
DocumentBuilder._make = timed
program()
"""
_EDITS = {  # the file, what stands before the digit that is changed, and the page that shows it
    "one plant's reading": ("issuance.yaml", rb"(PLANT0100, mwh: \d)\d", "plants/PLANT0100"),
    "one utility's file": ("du/DU0070.yaml", rb"(transmission: \{cost: \d\d)\d", "members/DU0070"),
}


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float
    aside: str = ""


@dataclass(frozen=True)
class Line:
    work: str
    measured: float
    against: str
    yardstick: float
    goal: float | None
    unit: str = "s"
    is_speed_up: bool = False

    def __str__(self) -> str:
        ratio = self.yardstick / self.measured if self.is_speed_up else self.measured / self.yardstick
        sizes = [f"{size:,.{2 if size < 10 else 0}f} {self.unit}" for size in (self.measured, self.yardstick)]
        shown = f"{ratio:.2f} times as fast" if self.is_speed_up else f"{ratio:.2f}"
        return f"| {self.work} | {sizes[0]} | {self.against} | {sizes[1]} | {shown} | {self._verdict(ratio)} |"

    def _verdict(self, ratio: float) -> str:
        if self.goal is None:
            return "none | "
        bound, holds = ("at least", ratio >= self.goal) if self.is_speed_up else ("at most", ratio <= self.goal)
        return f"{bound} {self.goal:g} | {'holds' if holds else 'MISSED'}"


def python(*words: object) -> Cost:
    command = [sys.executable, *map(str, words)]
    with tempfile.TemporaryFile() as said:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=said, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, status
        if status:
            said.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{said.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def talaan(command: str, workspace: Path, *words: object) -> Callable[[], Cost]:
    return lambda: python("-m", "talaan", command, "--workspace", workspace, *words)


def medians(*runs: Callable[[], Cost], rounds: int = _ROUNDS) -> list[Cost]:
    return [sorted(costs)[rounds // 2] for costs in zip(*([run() for run in runs] for _ in range(rounds)), strict=True)]


def memory(work: str, cost: Cost) -> Line:
    return Line(f"{work}: memory", cost.megabytes, "the limit", _MOST_MEGABYTES, 1, "MB")


def write_market(folder: Path, scale: float) -> Path:
    python("-m", "tools.national", folder, "--scale", scale)
    return folder


class Bench:
    def __init__(self, scratch: Path, history: Path | None) -> None:
        self._scratch, self._history = scratch, history
        self._national = write_market(scratch / "national", 1)
        self._check, self._build = talaan("check", self._national), talaan("build", self._national)

    @cached_property
    def _cold_build(self) -> Cost:
        return self._build()

    def pdfs(self) -> Iterator[Line]:
        """The goal is for the PDFs. The whole cold build, which also reads and makes workbooks, is shown beside it."""
        (pages := self._scratch / "pages").mkdir()
        python("-m", "tools.pages", "html", self._national, pages)
        count = len(list(pages.iterdir()))
        stylesheet = shipped("site_templates") / "documents/document.css"
        options = ["--stylesheet", stylesheet, "--pdf-variant", "pdf/a-3a", "--pdf-tags"]
        evenly_spaced = [(2 * step + 1) * count // (2 * _SAMPLED_DOCUMENTS) for step in range(_SAMPLED_DOCUMENTS)]

        def sample(third: int) -> float:
            """Taken before, between and after Talaan's runs, in case the machine's speed drifts."""
            names = (pages / f"{number}.html" for number in evenly_spaced[third::3])
            return sum(python("-m", "weasyprint", *options, name, pages / "out.pdf").seconds for name in names)

        before, printed, between = sample(0), python("-m", "tools.pages", "pdf", pages), sample(1)
        built, after = self._cold_build, sample(2)
        against, one_by_one = "`weasyprint` once for each", (before + between + after) / _SAMPLED_DOCUMENTS * count
        yield Line(
            f"{count:,} PDFs, cold, on {cores()} cores", printed.seconds, against, one_by_one, 10, is_speed_up=True
        )
        yield Line("The whole cold build", built.seconds, against, one_by_one, None, is_speed_up=True)
        yield memory("The whole cold build", built)

    def check(self) -> Iterator[Line]:
        check, iterate = medians(self._check, lambda: python("-c", _ITERATE_CSV, self._national / "inputs"))
        yield Line("`check`", check.seconds, "`csv.reader` over the same files", iterate.seconds, 8)
        yield memory("`check`", check)

    def excel(self) -> Iterator[Line]:
        python("-m", "tools.excel_twin", self._national, twin := self._scratch / "excel")
        from_csv, from_excel = medians(self._check, talaan("check", twin), rounds=3)
        yield Line("`check`, interval data in XLSX", from_excel.seconds, "the same in CSV", from_csv.seconds, 3)

    def movements(self) -> Iterator[Line]:
        def cold_build(count: int) -> Callable[[], Cost]:
            python("-m", "tools.busy_traders", folder := self._scratch / f"movements-{count}", count)
            return lambda: python("-m", "talaan", "build", "--workspace", folder, "--out", tempfile.mkdtemp(dir=folder))

        few, many = medians(cold_build(200), cold_build(2000), rounds=3)
        yield from _compared("Build, two statements of 2,000 movements", many, "of 200", few, 2)

    def reversals(self) -> Iterator[Line]:
        folders = {count: self._scratch / f"reversals-{count}" for count in (2000, 20_000)}
        for count, folder in folders.items():
            python("-m", "tools.busy_traders", folder, count, "--reverse")
        few, many = medians(*(talaan("check", folder) for folder in folders.values()), rounds=3)
        yield Line("`check`, 20,000 transfers with a tenth reversed", many.seconds, "2,000", few.seconds, 12)

    def printers(self) -> Iterator[Line]:
        command = [sys.executable, "-m", "tools.printers", str(self._national), str(self._scratch)]
        said = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        (against, usual), *others = (line.split("\t") for line in said.splitlines())
        for name, seconds in others:
            work = f"One FIT statement on one core, by {name}"
            yield Line(work, float(seconds) * 1000, f"by {against}", float(usual) * 1000, None, "ms")

    def warm(self) -> Iterator[Line]:
        _ = self._cold_build
        check, *builds = medians(self._check, self._build, *(partial(self._after_editing, each) for each in _EDITS))
        for name, cost in zip(("nothing changed", *(f"{each} edited" for each in _EDITS)), builds, strict=True):
            yield Line(f"Build, {name}{cost.aside}", cost.seconds, "`check`", check.seconds, 1.3)
        yield memory("Build after an edit", builds[1])

    def _after_editing(self, edit: str) -> Cost:
        """The goal leaves out the documents that changed, so the time spent on making them is taken off."""
        _edit(self._national, FIRST, edit)
        note = self._scratch / "making"
        whole = python("-c", _BUILD_AND_TIME_THE_MAKING, "build", "--workspace", self._national, note)
        count, seconds = map(float, note.read_bytes().split())
        return Cost(whole.seconds - seconds, whole.megabytes, f", less {seconds:.1f} s to remake {count:g}")

    def serve(self) -> Iterator[Line]:
        _ = self._cold_build
        pages = {f"{edit} to its page": (edit, f"/private/pages/{page}.html") for edit, (_, _, page) in _EDITS.items()}
        pages["one plant's reading to the front page"] = ("one plant's reading", "/private/")
        with serving(self._national) as served:

            def timed(edit: str, page: str) -> Cost:
                return Cost(served.seconds_to_page(partial(_edit, self._national, FIRST, edit), page), 0)

            check, *costs = medians(self._check, *(partial(timed, *each) for each in pages.values()), rounds=3)
        for name, cost in zip(pages, costs, strict=True):
            yield Line(f"`serve`, from saving {name}", cost.seconds, "`check`", check.seconds, 0.5)

    def review(self) -> Iterator[Line]:
        _ = self._cold_build
        packets = sorted(self._national.glob("out/private/members/*/*-fit-soa-*.zip"))
        check, review = medians(self._check, talaan("review", self._national, *packets))
        yield Line(f"`review` of {len(packets)} packets", review.seconds, "`check`", check.seconds, 2)
        yield memory("`review`", review)

    def tenfold(self) -> Iterator[Line]:
        large = write_market(self._scratch / "tenfold", 10)
        national, tenfold = medians(self._check, talaan("check", large), rounds=3)
        shutil.rmtree(large)
        work, against = "`check`, ten times the market", "the national month"
        yield Line(work, tenfold.seconds, against, national.seconds, 12)
        yield Line(f"{work}: memory", tenfold.megabytes, against, national.megabytes, 10, "MB")

    def history(self) -> Iterator[Line]:
        """`tools/history.py` says what stands in for parts of the earlier closings. The open month is real."""
        _, against, tenth = self._cold_build, "one open month", self._scratch / "tenth"
        python("-m", "tools.history", tenth, "--months", 36, "--scale", 0.1)
        alone, after = medians(talaan("check", write_market(tenth / "0", 0.1)), talaan("check", tenth / "36"))
        yield from _compared("`check`, 36 closed months of a tenth of the market", after, against, alone, 2)
        folders = {count: self._scratch / "history" / str(count) for count in _CLOSED_MONTHS}
        if self._history:
            for folder in folders.values():
                shutil.copytree(self._history / folder.name, folder, copy_function=os.link)
        else:
            python("-m", "tools.history", self._scratch / "history", "--months", *_CLOSED_MONTHS)
        alone, *costs = medians(self._check, *(talaan("check", folder) for folder in folders.values()))
        for count, cost, goal in zip(_CLOSED_MONTHS, costs, (2, None), strict=True):
            yield from _compared(f"`check`, {count} closed months", cost, against, alone, goal)
        os.environ["TALAAN_KEY_PASSPHRASE"] = "for this benchmark alone"
        talaan("keygen", self._national, self._scratch / "key")()
        self._build()
        first = {"Cold build": self._cold_build, **self._month_end(self._national, 0)}
        for count, folder in folders.items():
            for work, cost in {"Cold build": talaan("build", folder)(), **self._month_end(folder, count)}.items():
                yield from _compared(f"{work}, {count} closed months", cost, against, first[work])
                yield memory(f"{work}, {count} closed months", cost)
            for what, part in (("", ""), (": its states and holdings", "/data/state/|/Holdings.json")):
                sizes = [_bundle_megabytes(each, part) for each in (folder, self._national)]
                yield Line(f"Bundle {count + 1}{what}", sizes[0], "the first", sizes[1], None, "MB")

    def _month_end(self, workspace: Path, closed_months: int) -> dict[str, Cost]:
        """Build a workspace again, edit it, build it, and close its open month."""
        build, period = talaan("build", workspace), FIRST.plus(closed_months)
        costs = {"Build, nothing changed": medians(build, rounds=3)[0]}
        _edit(workspace, period, "one plant's reading")
        costs["Whole build after an edit"] = build()
        options = ("--key", self._scratch / "key", "--yes", "--anyway", "A benchmark")
        return costs | {"`close` after a build": talaan("close", workspace, period.last_day, *options)()}


def _edit(workspace: Path, period: Period, edit: str) -> None:
    """Change a digit among the files of the month that ends with `period`."""
    name, digit_after, _ = _EDITS[edit]
    path = workspace / "inputs" / period.plus(-1) / name
    edited = re.sub(digit_after, _another_digit, path.read_bytes(), count=1)
    if path.stat().st_nlink > 1:  # the history that was given stays as it is
        path.unlink()
    path.write_bytes(edited)


def _bundle_megabytes(workspace: Path, pattern: str) -> float:
    """Give the zipped size of those files of the latest bundle whose names have the pattern."""
    with zipfile.ZipFile(max(workspace.glob("archive/*.zip"))) as bundle:
        return sum(each.compress_size for each in bundle.infolist() if re.search(pattern, each.filename)) / 2**20


def _compared(work: str, cost: Cost, against: str, yardstick: Cost, goal: float | None = None) -> Iterator[Line]:
    yield Line(work, cost.seconds, against, yardstick.seconds, goal)
    yield Line(f"{work}: memory", cost.megabytes, against, yardstick.megabytes, goal, "MB")


def _another_digit(match: re.Match[bytes]) -> bytes:
    return match[1] + b"%d" % (int(match[0][-1:]) % 9 + 1)


if __name__ == "__main__":
    everything = [name for name in vars(Bench) if not name.startswith("_")]  # `history` closes the month, so it is last
    parser = argparse.ArgumentParser(description="Measure Talaan against its speed goals.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(everything)}; default: all")
    parser.add_argument("--history", type=Path, metavar="DIR", help="what `tools.history --months 36 60` wrote earlier")
    options = parser.parse_args()
    names = options.names or everything
    if unknown := set(names) - set(everything):
        parser.error(f"there is no benchmark called {unknown.pop()}")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed Talaan is not compiled anew for each command
    print("| Work | Took | Against | Took | Ratio | Goal | |\n|---|--:|---|--:|--:|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.history)
        for benchmark in sorted(names, key=everything.index):
            for line in getattr(bench, benchmark)():
                print(line, flush=True)
