"""Article 6 §2: the three years that a utility files for review, and Formulas 7 to 12 over them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calc.amounts import ZERO, billed_rate, centavos
from calc.corrections import Correction
from calc.du.accounts import GENERATION, Account, RateUnit
from calc.du.filing import Needed, needed_documents
from calc.du.inputs.filing import SupportingDocument
from calc.du.inputs.month import BalanceAdjustment, UtilityMonth
from calc.du.recovery import GenerationSums
from calc.du.rows import RateReport, Recovered, RecoveryMonth, RestatedFigures
from calc.du.terms import column_sums, ratio
from calc.ledger import Row, Run
from calc.members import Region
from calc.periods import Month
from calc.records import record

REVIEW_YEARS = 3
FIRST_REVIEW_ENDS: dict[Region, int] = {"luzon": 2022, "visayas": 2023, "mindanao": 2024}
ENTRIES_IN_TOTALS = Correction(
    "1.1.0",
    "ERC Resolution 14 s.2022, Art. 6 §6",
    "The triennial totals now count `balance_adjustments`, such as an approved audit fee, unless they belong to an "
    "earlier review period. No rate or running balance changes.",
)


def last_year_of_review(region: Region, year: int) -> int:
    """Each region files for three years at a time, in turn."""
    return year + (FIRST_REVIEW_ENDS[region] - year) % REVIEW_YEARS


def filing_due_on(last_year: int) -> date:
    """The application is due on the next 31 March."""
    return date(last_year + 1, 3, 31)


class Sum(NamedTuple):
    allowable_php: Decimal = ZERO
    billed_php: Decimal = ZERO
    recovery_php: Decimal = ZERO
    sales: Decimal = ZERO


class ReviewYear(NamedTuple):
    year: int
    months: tuple[tuple[Month, Sum], ...]
    total: Sum | None  # none if no month of it is known


@record
class AccountReview:
    """One account over the period. `rate` is GOUR, TOUR, SLOUR, LSOUR or SCSOUR, in pesos a `unit`."""

    account: Account
    unit: RateUnit
    years: tuple[ReviewYear, ...]
    missing: tuple[Month, ...]
    total: Sum
    adjusted_php: Decimal  # entries to the running balance that belong to an earlier period, and are left out
    confirmed_php: Decimal  # the e-term
    claim_php: Decimal
    rate: Decimal | None
    entered_php: Decimal = ZERO  # the other entries, which count as allowable


@record
class AsPrinted:
    """Formula 7 to the letter: the pooled cost, against AGR times sales."""

    revenue_php: Decimal
    claim_php: Decimal
    rate: Decimal
    months_as_billed: tuple[Month, ...]  # their AGR is not on record, so their revenue is what was billed


@record
class MonthFiling:
    """The documents that went with one month's report."""

    month: Month
    issued_on: date
    documents: tuple[SupportingDocument, ...]
    missing: tuple[Needed, ...]


@record
class Pooled:
    """Formula 7 with one average cost for the whole period, against the revenue billed."""

    sums: GenerationSums
    allowable_php: Decimal
    recovery_php: Decimal
    claim_php: Decimal
    rate: Decimal


@record
class TriennialSchedule(Row):
    """A review period so far."""

    utility: str
    month: Month
    region: Region | None
    first_month: Month
    last_month: Month
    due_on: date | None  # unknown without a region
    missing: tuple[Month, ...]  # up to `month`
    reviews: tuple[AccountReview, ...]
    years_php: tuple[tuple[int, Decimal | None], ...]  # the recovery of all accounts; none if no month is known
    recovery_php: Decimal
    claim_php: Decimal
    running_balance_php: Decimal  # of Article 5, which also holds what came before these months
    pooled: Pooled | None
    as_printed: AsPrinted | None = None
    filings: tuple[MonthFiling, ...] = ()


def schedule(report: RateReport, run: Run) -> TriennialSchedule:
    """Without a region, it covers the three years that end with this one."""
    member, month = run.roster.members[report.utility], report.month
    last_year = last_year_of_review(member.region, month.year) if member.region else month.year
    first = Month.of(last_year + 1 - REVIEW_YEARS, 1)
    rows = [row for row in run.ledger.find(RecoveryMonth, first.first_day, utility=member.id) if row.month >= first]
    by_key: dict[str, dict[Month, Recovered]] = defaultdict(dict)
    for row in rows:
        for recovered in row.accounts:
            by_key[recovered.account.key][row.month] = recovered
    reports = {
        each.month: each
        for each in run.ledger.find(RateReport, first.first_day, utility=member.id)
        if each.month >= first
    }
    entered = _entries_of_period(reports.values()) if run.corrected(ENTRIES_IN_TOTALS) else {}
    confirmed = {entry.account.key: entry for entry in report.entries if entry.confirmed_php}
    accounts = {key: entry.account for key, entry in confirmed.items()}
    accounts = {key: months[max(months)].account for key, months in by_key.items()} | accounts
    reviews = [
        _review(
            account,
            by_key[key],
            first.through(month),
            confirmed[key].confirmed_php if key in confirmed else ZERO,
            entered.get(key, {}),
        )
        for key, account in sorted(accounts.items(), key=lambda item: item[1].rank)
    ]
    known = {row.month for row in rows if any(each.sales for each in row.accounts)}
    generation = next((review for review in reviews if review.account == GENERATION), None)
    pooled = as_printed = None
    if generation and (pooled := _pooled(rows, generation)):
        as_printed = _as_printed(pooled, generation, by_key[GENERATION.key], reports, run)
    return TriennialSchedule(
        on=report.on,
        utility=member.id,
        month=month,
        region=member.region,
        first_month=first,
        last_month=Month.of(last_year, 12),
        due_on=filing_due_on(last_year) if member.region else None,
        missing=tuple(each for each in first.through(month) if each not in known),
        reviews=tuple(reviews),
        years_php=tuple((year, _recovered_in(year, reviews)) for year in range(first.year, last_year + 1)),
        recovery_php=sum((review.total.recovery_php for review in reviews), ZERO),
        claim_php=sum((review.claim_php for review in reviews), ZERO),
        running_balance_php=report.totals.balance_php,
        pooled=pooled,
        as_printed=as_printed,
        filings=tuple(_filing(each.filed) for each in reports.values()),
    )


def _entries_of_period(reports: Iterable[RateReport]) -> dict[str, dict[Month, Decimal]]:
    """Art. 6 §6: an approved audit fee counts in the period's recovery. So does any other entry of the period."""
    found: dict[str, dict[Month, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for report in reports:
        for row in report.filed.balance_adjustments:
            if not _is_of_earlier_period(row, report.filed):
                found[row.account.key][report.month] += row.amount
    return {key: {month: centavos(php) for month, php in months.items()} for key, months in found.items()}


def _is_of_earlier_period(row: BalanceAdjustment, filed: UtilityMonth) -> bool:
    """An entry that takes a newly confirmed amount out of the balance is already in the e-term."""
    if row.prior_period is not None:
        return row.prior_period
    return any(
        each.account.key == row.account.key and each.amount * row.amount < 0 for each in filed.confirmed_balances
    )


def _filing(filed: UtilityMonth) -> MonthFiling:
    """Art. 6 §2: the application lists the documents that went with the monthly reports."""
    missing = tuple(each for each in needed_documents(filed) if each.is_missing)
    return MonthFiling(month=filed.month, issued_on=filed.issued_on, documents=filed.documents, missing=missing)


def _review(
    account: Account,
    months: dict[Month, Recovered],
    span: Sequence[Month],
    confirmed_php: Decimal,
    entered_php: Mapping[Month, Decimal],
) -> AccountReview:
    """(allowable - billed + e) / sales. If the class changed its unit, only sales in the latest one are counted."""
    unit: RateUnit = next((each.unit for each in reversed(months.values()) if each.sales), "kWh")
    sums = {
        month: Sum(
            each.allowable_php + entered_php.get(month, ZERO),
            each.billed_php,
            each.allowable_php + entered_php.get(month, ZERO) - each.billed_php,
            each.sales if each.sales and each.unit == unit else ZERO,
        )
        for month, each in months.items()
    }
    years = []
    for year in range(span[0].year, span[0].year + REVIEW_YEARS):
        lines = tuple((month, line) for month, line in sums.items() if month.year == year)
        years.append(ReviewYear(year, lines, _sum(line for _, line in lines) if lines else None))
    total = _sum(sums.values())
    claim_php = total.recovery_php + confirmed_php
    return AccountReview(
        account=account,
        unit=unit,
        years=tuple(years),
        missing=tuple(month for month in span if month not in months or not months[month].sales),
        total=total,
        adjusted_php=sum((each.adjusted_php for each in months.values()), ZERO) - sum(entered_php.values()),
        entered_php=sum(entered_php.values(), ZERO),
        confirmed_php=confirmed_php,
        claim_php=claim_php,
        rate=billed_rate(ratio(claim_php, total.sales)) if total.sales else None,
    )


def _recovered_in(year: int, reviews: Sequence[AccountReview]) -> Decimal | None:
    totals = [each.total for review in reviews for each in review.years if each.year == year and each.total]
    return _sum(totals).recovery_php if totals else None


def _sum(lines: Iterable[Sum]) -> Sum:
    return Sum(*column_sums([Sum(), *lines]))


def _pooled(rows: Sequence[RecoveryMonth], review: AccountReview) -> Pooled | None:
    known = [row.generation for row in rows if row.generation is not None]
    sums = GenerationSums(*column_sums(known))
    if len(known) < len(rows) or sums.input_kwh <= 0 or not review.total.sales:
        return None
    allowable_php = centavos(ratio(sums.cost_php * sums.sales_kwh, sums.input_kwh))
    recovery_php = allowable_php + review.entered_php - review.total.billed_php
    claim_php = recovery_php + review.confirmed_php
    rate = billed_rate(ratio(claim_php, review.total.sales))
    return Pooled(sums=sums, allowable_php=allowable_php, recovery_php=recovery_php, claim_php=claim_php, rate=rate)


def _as_printed(
    pooled: Pooled,
    review: AccountReview,
    months: Mapping[Month, Recovered],
    reports: Mapping[Month, RateReport],
    run: Run,
) -> AsPrinted:
    """GRR = AGR * S_non-TOU + TOU_rev, where AGR is the formula's rate for the month, without any adjustment."""
    revenue_php, as_billed = ZERO, []
    for month, recovered in months.items():
        report = reports.get(month)
        rate = report.in_force.get(GENERATION.key) if report else None
        if report and rate and rate.by_formula is not None and recovered.sales:
            restated = run.ledger.find(RestatedFigures, month.first_day, utility=report.utility, month=month)
            figures = restated[-1].figures if restated else report.filed
            timed = figures.generation.time_of_use if figures.generation else None
            timed_kwh, timed_php = (timed.kwh, timed.revenue) if timed else (ZERO, ZERO)
            revenue_php += centavos(rate.by_formula * (figures.captive_sales_kwh - timed_kwh) + timed_php)
        elif recovered.sales:
            as_billed.append(month)
            revenue_php += recovered.billed_php - (_restated_billing_php(report) if report else 0)
    for report in reports.values():
        revenue_php += _restated_billing_php(report, as_billed)
    claim_php = pooled.claim_php + review.total.billed_php - revenue_php
    rate_php_per_kwh = billed_rate(ratio(claim_php, pooled.sums.sales_kwh))
    return AsPrinted(
        revenue_php=revenue_php, claim_php=claim_php, rate=rate_php_per_kwh, months_as_billed=tuple(as_billed)
    )


def _restated_billing_php(report: RateReport, of_months: Sequence[Month] | None = None) -> Decimal:
    restated = [each for each in report.restated if of_months is None or each.month in of_months]
    return sum((row.billed_php for each in restated for row in each.differences if row.account == GENERATION), ZERO)
