"""Warnings about the other entries of transactions.yaml: surrenders, audit deductions, disputes and dates."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

from calc.ledger import Run
from calc.periods import Period
from calc.problems import Problem, Stake, warning
from calc.rem.inputs.trading_thresholds import TradingThresholds
from calc.rem.inputs.transactions import AuditDeduction, Surrender, TransactionLog, Transactions
from calc.rem.obligations import Obligations
from calc.rem.rows.accounts import Balance, Movement
from calc.rem.serials import count
from calc.wording import counted

_FAR_DAYS = 300
_USUAL_DEDUCTION = Decimal("0.05")  # at most, of a year's RECs: a faulty meter is off by a few percent


def entry_warnings(
    logs: Sequence[TransactionLog], obligations: Obligations, limits: TradingThresholds, run: Run
) -> Iterator[Problem]:
    """Question each open surrender, audit deduction and dispute."""
    booked = {
        (row.cause.at, row.kind): row
        for row in run.ledger.open(Movement)
        if row.kind in ("surrendered", "audit_deduction", "held")
    }
    for log in logs:
        for surrender in log.surrenders:
            if (row := booked.get((surrender.at, "surrendered"))) and row.on == surrender.date:
                yield from filter(None, [_repeated(row, limits, run) or _surrender(surrender, row, obligations)])
        for deduction in log.audit_deductions:
            if (row := booked.get((deduction.at, "audit_deduction"))) and row.on == deduction.date:
                yield from filter(None, [_repeated(row, limits, run) or _deduction(deduction, run)])
        for dispute in log.disputes:
            if (row := booked.get((dispute.at, "held"))) and not row.blocks:
                cause = f"{dispute.id} holds nothing, since {row.participant} no longer has {dispute.transfer}'s RECs"
                yield warning(
                    dispute.at,
                    cause,
                    "is it the right transfer?",
                    code="dispute-holds-nothing",
                    figures=(dispute.id, dispute.transfer),
                )


def _excess(row: Movement) -> int:
    return row.cause.note.count if row.cause.note else 0


def _offered(row: Movement) -> int:
    return _excess(row) - row.recs


def _repeated(row: Movement, limits: TradingThresholds, run: Run) -> Problem | None:
    since = (row.cause.received_on or row.on) - timedelta(limits.repeat_days)
    is_surrender = row.kind == "surrendered"
    if is_surrender and run.ledger.find(Movement, since, participant=row.participant, kind="surrender_reversed"):
        return None
    for other in run.ledger.find(Movement, since, participant=row.participant, kind=row.kind):
        if other is row:
            break
        same_days = (
            abs((other.cause.received_on or other.on) - (row.cause.received_on or row.on)).days <= limits.repeat_days
        )
        if same_days and (other.cause.reference, _offered(other)) == (row.cause.reference, _offered(row)):
            what = "surrender" if is_surrender else "deduction"
            cause = f"{row.participant} already has a {what} of {counted(_offered(row), 'REC')}, recorded on {other.on}"
            figures = (row.participant, row.kind, row.on, _offered(row))
            return warning(
                row.cause.at,
                cause,
                "was it entered twice?",
                code="entry-repeated",
                figures=figures,
                stake=Stake(row.recs, "RECs"),
            )
    return None


def _surrender(given: Surrender, row: Movement, obligations: Obligations) -> Problem | None:
    holder, retired = obligations.holder(given.year, given.participant, given.date), count(row.blocks)
    total = obligations.total(given.year, holder, given.date)
    figures = (given.participant, given.date, given.year, given.recs)
    said = f"{given.participant} surrenders {counted(given.recs, 'REC')} for {given.year}"
    if total is None:
        return None
    if 2 * _excess(row) > total.obligation:
        cause = f"{said}, but only {retired:,} of its obligation of {total.obligation:,} were left"
        remedy = "check `recs`, `year` and the obligation; the excess stays in its account"
        return warning(
            given.at, cause, remedy, code="surrender-out-of-line", figures=figures, stake=Stake(_excess(row), "RECs")
        )
    short = total.obligation - total.retired_by(date.max)
    if short and given.recs == (short + retired) // 10:
        cause = f"{said}, a tenth of the {short + retired:,} that it needs"
        return warning(
            given.at,
            cause,
            "is a digit missing?",
            code="surrender-out-of-line",
            figures=figures,
            stake=Stake(short, "RECs"),
        )
    earlier, before = obligations.years.get(given.year - 1), obligations.total(given.year - 1, holder, given.date)
    unmet = before.obligation - before.retired_by(date.max) if before else 0
    if given.arrived_on < Period.of(given.year, 1).first_day:
        cause = f"{said} on {given.arrived_on}, before that year begins"
    elif earlier and unmet > 0 and given.arrived_on <= earlier.surrender_deadline:
        cause = f"{said}, while {given.year - 1} is still open and {unmet:,} short"
    else:
        return None
    return warning(
        given.at, cause, "is the year wrong?", code="surrender-year", figures=figures, stake=Stake(retired, "RECs")
    )


def _deduction(given: AuditDeduction, run: Run) -> Problem | None:
    since = Period.containing(given.date).plus(-12).first_day
    months = [row for row in run.ledger.find(Balance, since, participant=given.participant) if row.on < given.date]
    yearly = 12 * sum(row.issued for row in months) // len(months) if months else 0
    had = max([yearly, *(row.closing for row in months)])
    if not months or given.recs <= had * _USUAL_DEDUCTION:
        return None
    cause = (
        f"this takes {counted(given.recs, 'REC')} from {given.participant}, which holds or earns about {had:,} a year"
    )
    slip = "is it in kWh?" if given.recs > 10 * had else "is there a digit too many?"
    figures = (given.participant, given.date, given.recs)
    return warning(
        given.at, cause, slip, code="deduction-out-of-line", figures=figures, stake=Stake(given.recs, "RECs")
    )


def stray_dates(logs: Sequence[TransactionLog], other_days: Sequence[date], run: Run) -> Iterator[Problem]:
    """A running log has no folder to hold its dates against, so find one that is far from all the others."""
    rows = [(day, row) for log in logs if not isinstance(log, Transactions) for day, row in log.dated_rows()]
    days = sorted([*other_days, *(day for log in logs for day, _ in log.dated_rows()), *filter(None, [run.after])])
    if not rows:
        return
    for end, nearest in ((days[0], days[1:2]), (days[-1], days[-2:-1])):
        if len(days) > 2 and abs(end - nearest[0]).days > _FAR_DAYS and (run.after is None or end > run.after):
            for row in (row for day, row in rows if day == end):
                cause = f"this is dated {end}, but the nearest other date in the books is {nearest[0]}"
                yield warning(
                    row.at, cause, "is the year wrong?", code="entry-date-far-off", figures=(end, *row.values())
                )
