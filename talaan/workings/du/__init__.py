"""The steps of a utility's month. Each list is in an order in which a formula names only what came before."""

from calc.du.rows import RateReport
from talaan.workings.du import band, fund, generation, recovery, subsidies, transmission
from talaan.workings.steps import Working


def rate_workings(report: RateReport) -> list[Working]:
    """Give Article 2 with its numbers."""
    return [working for part in (generation, transmission, subsidies) for working in part.workings(report)]


def recovery_workings(report: RateReport) -> list[Working]:
    """Give Articles 4 and 5 with their numbers."""
    return [working for part in (recovery, band, fund) for working in part.workings(report) if working.steps]
