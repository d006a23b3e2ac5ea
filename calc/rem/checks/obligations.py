"""Warnings about compliance/YEAR.yaml."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import timedelta
from decimal import Decimal

from calc.ledger import Run
from calc.periods import Period
from calc.plausibility import likely_slip, median, out_of_line
from calc.problems import Problem, Stake, warning
from calc.rem.inputs.compliance import ComplianceYear, Obligation
from calc.rem.obligations import Obligations
from calc.rem.rows.accounts import Movement
from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.fit_allocation import FitLine

_FEWEST = 3  # months of load, or peers, to go by
_LOAD_DAYS = 200
_NATIONAL_SALES_MWH = 200_000_000  # well above the whole country's in a year
_USUAL_PERCENTAGES = (Decimal("0.01"), Decimal("0.6"))
_FAR_DAYS = 366


def obligation_warnings(obligations: Obligations, factor: Decimal, run: Run) -> Iterator[Problem]:
    """Question each year's open obligations, revisions and dates."""
    for year in obligations.years.values():
        stated = [
            day for day in (year.preliminary_issued_on, year.final_issued_on) if day and run.after and day <= run.after
        ]
        if not stated:
            yield from _out_of_line(year, obligations, factor, run)
        if year.final_issued_on not in stated:
            yield from _missing(year, obligations, run)
            yield from _far_dates(year)
        yield from _revisions(year, obligations, factor, run)
    finals = {(row.year, row.participant): row for row in run.ledger.open(RecStatement) if row.stage == "final"}
    for statement in finals.values():
        yield from _short_with_recs_to_spare(statement, run)


def _missing(year: ComplianceYear, obligations: Obligations, run: Run) -> Iterator[Problem]:
    """A generation company or an off-grid participant is expected to have one only if it had one the year before."""
    roster, last_day = run.roster, Period.of(year.year, 12).last_day
    day = min(last_day, max(run.through, Period.of(year.year, 1).first_day))
    given = {*obligations.holders(year.year, last_day)}
    given |= {row.participant for row in (*year.obligations, *year.revisions)}
    for member in sorted(roster.members.keys() - given):
        categories, before = roster.categories(member, day), obligations.own(year.year - 1, member)
        expected = "on_grid_mandated" in categories and "generation_company" not in categories
        if (expected or (before and before.obligation)) and roster.status(member, day) in ("active", "suspended"):
            cause = f"{member} is mandated, but has no obligation for {year.year}, so it gets no REC Statement"
            remedy = (
                "add its row, with `recs: 0` if it owes nothing; once a statement is closed, add it under `revisions`"
            )
            stake = Stake(before.obligation, "RECs") if before else None
            yield warning(year.at, cause, remedy, code="obligation-missing", figures=(member, year.year), stake=stake)


def _yearly_loads(year: int, run: Run) -> tuple[dict[str, Decimal], int]:
    """Each participant's load at the rate of the latest FiT allocations, and how many months those are."""
    until = min(run.through, Period.of(year, 12).last_day + timedelta(90))
    months: dict[str, dict[Period, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for line in run.ledger.find(FitLine, until - timedelta(_LOAD_DAYS)):
        if line.on <= until and line.share.basis_mwh:
            months[line.participant][line.period] += line.share.basis_mwh
    loads = {member: 12 * (median(each.values()) or 0) for member, each in months.items()}
    return {member: Decimal(load) for member, load in loads.items()}, max(map(len, months.values()), default=0)


def _usual(values: Mapping[str, Decimal]) -> Decimal | None:
    return median(values.values()) if len(values) >= _FEWEST else None


def _out_of_line(year: ComplianceYear, obligations: Obligations, factor: Decimal, run: Run) -> Iterator[Problem]:
    (loads, months), rows = _yearly_loads(year.year, run), year.obligations
    share = _usual(
        {row.participant: row.obliged_recs / loads[row.participant] for row in rows if row.participant in loads}
    )
    percentage = _usual({row.participant: row.percentage for row in rows if row.percentage})
    for row in rows:
        load = loads.get(row.participant)
        before = obligations.own(year.year - 1, row.participant)
        recs = Decimal(row.obliged_recs)
        sales, low, high = row.net_sales_mwh, *_USUAL_PERCENTAGES
        if row.percentage and percentage and out_of_line(row.percentage, percentage, factor):
            seen = f"a percentage of {row.percentage:%}, where the others have about {percentage:%}"
            yield _questioned(row, year, seen, recs * percentage / row.percentage)
        elif row.percentage and not low <= row.percentage <= high:
            seen = f"a percentage of {row.percentage:%}, where {low:%} to {high:%} is expected"
            yield _questioned(row, year, seen, recs * 10 if row.percentage < low else recs / 10)
        elif sales and load and months >= _FEWEST and out_of_line(sales, load, factor):
            seen = f"net sales of {sales:,.0f} MWh, but a load of about {load:,.0f} MWh a year"
            yield _questioned(row, year, seen, recs * load / sales)
        elif max(sales or 0, recs * 5) > _NATIONAL_SALES_MWH:
            yield _questioned(
                row, year, f"an obligation of {recs:,} RECs, which is too much for the whole country", recs / 1000
            )
        elif load and ((recs and share and out_of_line(recs, share * load, factor)) or recs > load):
            usual = (share or high) * load
            peers = f", where the others' is about {share:.1%}" if share else ""
            yield _questioned(
                row, year, f"an obligation of {recs:,} RECs, which is {recs / load:.1%} of its load{peers}", usual
            )
        elif before and before.obligation and out_of_line(recs, Decimal(before.obligation), factor):
            seen = f"an obligation of {recs:,} RECs, after {before.obligation:,} the year before"
            yield _questioned(row, year, seen, Decimal(before.obligation))


def _questioned(row: Obligation, year: ComplianceYear, seen: str, usual_recs: Decimal) -> Problem:
    return warning(
        row.at,
        f"for {year.year}, {row.participant} has {seen}",
        likely_slip(Decimal(row.obliged_recs), usual_recs, "GWh", "kWh"),
        code="obligation-out-of-line",
        figures=(row.participant, year.year, row.recs, row.net_sales_mwh, row.percentage),
        stake=Stake(row.obliged_recs - usual_recs, "RECs"),
    )


def _revisions(year: ComplianceYear, obligations: Obligations, factor: Decimal, run: Run) -> Iterator[Problem]:
    for row in year.revisions:
        group = obligations.group(year.year, row.participant, row.date)
        earlier = (obligations.latest_row(year.year, member, row.date - timedelta(1)) for member in group)
        before = sum(each.obliged_recs for each in earlier if each)
        if run.covers(row.date) and out_of_line(Decimal(row.obliged_recs), Decimal(before), factor):
            seen = (
                f"its obligation revised from {before:,} to {row.obliged_recs:,} RECs (a revision gives the new total)"
            )
            yield _questioned(row, year, seen, Decimal(before))


def _far_dates(year: ComplianceYear) -> Iterator[Problem]:
    ends_on = Period.of(year.year, 12).last_day
    for key in ("surrender_deadline", "preliminary_issued_on", "final_issued_on"):
        day, start = getattr(year, key), year.surrender_deadline if key == "final_issued_on" else ends_on
        if day and (day - start).days >= _FAR_DAYS:
            cause = f"`{key}` is {day}, over a year after {start}"
            yield warning(
                year.at, cause, "is the year wrong?", code="entry-date-far-off", figures=(year.year, key, day)
            )


def _short_with_recs_to_spare(row: RecStatement, run: Run) -> Iterator[Problem]:
    """It could have covered its whole shortfall on the last day, so a surrender may not have been recorded."""
    if 20 * row.shortfall <= row.obligation:
        return
    since = run.ledger.find(Movement, row.surrender_deadline + timedelta(1), participant=row.participant)
    free = row.free - sum(each.recs for each in since if each.on <= row.on and not each.cause.received_on)
    if free >= row.shortfall:
        cause = (
            f"{row.participant} is {row.shortfall:,} short for {row.year}, but had {free:,} RECs free on the last day"
        )
        remedy = "was a surrender left out or mistyped? One that came in time can still be recorded, with `received_on`"
        figures = (row.participant, row.year, row.obligation, row.surrendered)
        yield warning(
            row.at, cause, remedy, code="shortfall-with-free-recs", figures=figures, stake=Stake(row.shortfall, "RECs")
        )
