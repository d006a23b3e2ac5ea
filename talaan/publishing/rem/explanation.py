"""Chooses the workings that answer a question about the market."""

from collections.abc import Sequence
from datetime import date

from calc.periods import Period
from talaan.calculation.results import Results
from talaan.system.deferred import each_deferred
from talaan.workings.rem.accounts import explain_account
from talaan.workings.rem.compliance import explain_statements
from talaan.workings.rem.enquiries import explain_day, explain_entry, explain_member
from talaan.workings.rem.periods import explain_period
from talaan.workings.rem.serial_history import explain_serials
from talaan.workings.steps import Working


def explain(results: Results, subject: str, period: str) -> Sequence[Working]:
    """Explain a subject in a billing period, in a compliance year, on a day, or with no `period` as it stands."""
    if not results.has_market:
        return []
    if not period:
        if subject in results.roster.members:
            return list(explain_member(results, subject))
        return list(explain_entry(results, subject)) or explain_serials(results, subject)
    if period.isdecimal():
        return list(explain_statements(results, subject, int(period)))
    if len(period) > len("2025-03"):
        return _day(results, subject, period)
    month = Period(period)
    return each_deferred([*explain_period(results, subject, month), *explain_account(results, subject, month)])


def _day(results: Results, subject: str, typed: str) -> list[Working]:
    try:
        day = date.fromisoformat(typed)
    except ValueError:
        return []
    return list(explain_day(results, subject, day)) if day <= results.as_of else []
