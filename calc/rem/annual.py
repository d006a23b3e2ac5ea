"""The Annual REC Report (4.4): a query over the rows dated up to the day of the report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date

from calc.corrections import Correction
from calc.facilities import FIT_POOL
from calc.ledger import Ledger, Run
from calc.members import MANDATED, TRADING
from calc.periods import Period
from calc.rem.entitlement import plants_expected
from calc.rem.inputs.issuance import Stream
from calc.rem.inputs.year_so_far import LaterYearSoFar, YearSoFar
from calc.rem.rows.accounts import Balance, BroughtIn, Movement
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.fit_allocation import FitLine
from calc.rem.rows.issuance import IssuanceLine, Issued
from calc.rem.timetable import TIMINGS, stream_of
from calc.roster import Roster

ON_GRID_ONLY = Correction(
    "1.1.0",
    "REM Rules 4.4(a)",
    "An off-grid participant with an obligation is left out of item (a) of the annual report.",
)


@dataclass(frozen=True, kw_only=True)
class ParticipantYear:
    """One participant's row of the report."""

    participant: str
    name: str
    obligation: int
    fit_issued: int
    surrendered: int
    shortfall: int
    issued: int  # under 3.1, which takes in FiT RECs (3.1.1.6)
    banked: int
    expired: int
    geop: int
    obligation_given: bool = True


@dataclass(frozen=True)
class Group:
    """The participants of one item of the report."""

    rows: tuple[ParticipantYear, ...]

    def total(self, column: str) -> int:
        """Add up one column."""
        return sum(getattr(row, column) for row in self.rows)


@dataclass(frozen=True)
class Gap:
    """Periods of the year whose RECs, of one kind, are not in the report."""

    stream: Stream
    periods: tuple[Period, ...]
    at_start: bool  # they are before this registry's first issuance, and no earlier totals are given


@dataclass(frozen=True, kw_only=True)
class AnnualReport:
    """The figures of one revision of a year's report."""

    year: int
    on: date
    revision: int
    surrender_deadline: date
    on_grid: Group  # 4.4(a)
    others: Group  # 4.4(b)
    trading: Group  # 4.4(c)
    generators: tuple[tuple[str, str, int], ...]  # 4.4(d): id, name and RECs
    generators_total: int
    last_periods: tuple[Period | None, Period | None]  # the latest of the year with plant RECs, and with FiT RECs
    gaps: tuple[Gap, ...] = ()


def annual_report(year: int, on: date, run: Run) -> AnnualReport:
    """4.4: the report gives each participant's obligation, and the RECs issued, surrendered, banked and expired.

    RECs count in the year of their generation, and expiries in the year in which they happened. A member that has been
    succeeded, and has no Final Statement of its own, counts with its successor.
    """
    ledger, roster = run.ledger, run.roster
    first, last = Period.of(year, 1), Period.of(year, 12)
    finals = [row for row in ledger.find(RecStatement, last.last_day, year=year, stage="final") if row.on <= on]
    statements = {row.participant: row for row in finals}
    deadline = finals[0].surrender_deadline
    issued, fit, geop, by_source = Counter[str](), Counter[str](), Counter[str](), Counter[str]()
    latest: dict[bool, Period] = {}

    def row_of(member: str) -> str:
        return member if member in statements else roster.successor(member, on)

    for member, source, mechanism, recs, period in _issuances(year, on, ledger):
        participant = row_of(member)
        issued[participant] += recs
        by_source[source] += recs
        fit[participant] += recs if source == FIT_POOL else 0
        geop[participant] += recs if mechanism == "geop" else 0
        if period:
            latest[source == FIT_POOL] = period
    expired = Counter[str]()
    for total in earlier_totals(year, on, ledger):
        expired[row_of(total.participant)] += total.expired
    for balance in ledger.find(Balance, first.last_day):
        expired[row_of(balance.participant)] += balance.expired if balance.period.year == year else 0
    banked = Counter[str]()
    for member, recs in _balances_on(deadline, ledger).items():
        banked[row_of(member)] += recs

    def categories(participant: str) -> frozenset[str]:
        return roster.categories(participant, last.last_day)

    counted = {*statements, *issued, *+expired, *(name for name, recs in banked.items() if recs)}
    members = {row_of(name) for name in roster.members if categories(name) & TRADING and _took_part(name, year, roster)}
    rows = [
        ParticipantYear(
            participant=name,
            name=roster.name(name, on),
            obligation=statements[name].obligation if name in statements else 0,
            fit_issued=fit[name],
            surrendered=statements[name].surrendered if name in statements else 0,
            shortfall=statements[name].shortfall if name in statements else 0,
            issued=issued[name],
            banked=banked[name],
            expired=expired[name],
            geop=geop[name],
            obligation_given=name in statements,
        )
        for name in sorted(counted | members)
    ]
    on_grid = {name for name in counted | members if name in statements or "on_grid_mandated" in categories(name)}
    if run.corrected(ON_GRID_ONLY):
        on_grid -= {name for name in on_grid if categories(name) & MANDATED == {"off_grid_mandated"}}
    also_others = {name for name in on_grid if categories(name) & {"generation_company", "off_grid_mandated"}}
    plants = {name for name in roster.facilities if not roster.facility(name, last).fit} | by_source.keys()
    names = {name: roster.facility(name, last).name for name in roster.facilities} | {FIT_POOL: "All FiT plants"}
    return AnnualReport(
        year=year,
        on=on,
        revision=sum(day <= on for day in report_days(year, ledger)),
        surrender_deadline=deadline,
        on_grid=Group(tuple(row for row in rows if row.participant in on_grid)),
        others=Group(tuple(row for row in rows if row.participant not in on_grid - also_others)),
        trading=Group(tuple(rows)),
        generators=tuple((name, names.get(name, name), by_source[name]) for name in sorted(plants)),
        generators_total=by_source.total(),
        last_periods=(latest.get(False), latest.get(True)),
        gaps=tuple(gaps(year, on, run)),
    )


def report_days(year: int, ledger: Ledger) -> list[date]:
    """List the dates of a year's report: each day of Final Statements, and each later day on which totals are added."""
    days = {row.on for row in ledger.find(RecStatement, Period.of(year, 12).last_day, year=year, stage="final")}
    added = {row.on for row in ledger.find(BroughtIn) if row.total.year == year and days and row.on > min(days)}
    return sorted(days | added)


def record_earlier_totals(rows: Sequence[tuple[date, object]], ledger: Ledger) -> None:
    """Add the totals of an earlier system among these dated rows to the ledger."""
    for day, row in rows:
        if isinstance(row, LaterYearSoFar):
            total = YearSoFar(**{field.name: getattr(row, field.name) for field in fields(YearSoFar)})
            ledger.add(BroughtIn(on=day, total=total))


def earlier_totals(year: int, on: date, ledger: Ledger) -> list[YearSoFar]:
    """Give the totals of an earlier system that were recorded by a day. A later one replaces one like it."""
    totals = [row.total for row in ledger.find(BroughtIn) if row.total.year == year and row.on <= on]
    return list({(total.participant, total.facility, total.mechanism): total for total in totals}.values())


def gaps(year: int, on: date, run: Run) -> Iterator[Gap]:
    """Find the periods of a year in which plants were registered, and for which no RECs had been issued by a day."""
    months = Period.of(year, 1).through(Period.of(year, 12))
    issued = {(row.stream, row.period) for row in run.ledger.find(Issued, months[0].last_day) if row.on <= on}
    sources = {total.facility for total in earlier_totals(year, on, run.ledger) if total.facility}
    plants = [run.roster.facility(name, months[0]) for name in sources if name in run.roster.facilities]
    brought_in = {*map(stream_of, plants), *(["fit"] if FIT_POOL in sources else [])}
    for stream in TIMINGS:
        done = [each for each in months if (stream, each.quarter[-1] if stream == "quarterly" else each) in issued]
        missing = [each for each in months if each not in done and plants_expected(stream, each, run)]
        earlier = tuple(each for each in missing if not done or each < done[0])
        if earlier and stream not in brought_in:
            yield Gap(stream, earlier, at_start=True)
        if later := tuple(missing[len(earlier) :]):
            yield Gap(stream, later, at_start=False)


def _took_part(member: str, year: int, roster: Roster) -> bool:
    joined = roster.status(member, Period.of(year, 12).last_day) != "pending"
    return joined and roster.status(member, Period.of(year, 1).first_day) != "deregistered"


def _issuances(year: int, on: date, ledger: Ledger) -> Iterator[tuple[str, str, str | None, int, Period | None]]:
    for total in earlier_totals(year, on, ledger):
        if total.facility:
            yield total.participant, total.facility, total.mechanism, total.issued, None
    since = Period.of(year, 1).first_day
    for line in ledger.find(IssuanceLine, since):
        if line.period.year == year and line.on <= on:
            yield line.recipient, line.facility, line.mechanism, line.recs, line.period
    for share in ledger.find(FitLine, since):
        if share.period.year == year and share.on <= on:
            yield share.participant, FIT_POOL, None, share.recs, share.period


def _balances_on(day: date, ledger: Ledger) -> Counter[str]:
    period = Period.containing(day)
    before = ledger.find(Balance, period.plus(-1).last_day, period=period.plus(-1))
    found = Counter({balance.participant: balance.closing for balance in before})
    for movement in ledger.find(Movement, period.plus(-1).last_day):
        if movement.on <= day:
            found[movement.participant] = movement.balance
    return found
