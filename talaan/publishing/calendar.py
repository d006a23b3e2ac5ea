"""Everything that is due under the four regulations, as a page and as an iCalendar file."""

from collections.abc import Sequence

from calc.deadlines import Deadline
from talaan.calculation.results import Results
from talaan.publishing.icalendar import icalendar
from talaan.publishing.page_context import page_context
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.reading.workspace.national_holidays import last_proclaimed_year


def holiday_note(results: Results, due: Sequence[Deadline]) -> str:
    """Name the years of these deadlines whose holidays are not yet proclaimed, if there are any."""
    listed = {day.year for day in results.workspace.parameters.non_working_days}
    years = sorted({row.due_on.year for row in due if row.due_on.year > last_proclaimed_year()} - listed)
    if not years:
        return ""
    named = ", ".join(map(str, years)) if len(years) < 4 else f"{years[0]} to {years[-1]}"
    return (
        f"The holidays of {named} are not yet known, apart from those fixed by law, so working-day deadlines there "
        "may move. Once they are proclaimed, list them under `non_working_days` in parameters.yaml."
    )


def write(results: Results, due: Sequence[Deadline], stage: Stage, templates: Templates) -> None:
    """Write the Registrar's page of deadlines, and its iCalendar file."""
    publisher = results.workspace.settings.publisher
    warning = holiday_note(results, due)
    context = {
        **page_context(results, "../"),
        "rows": [(row, row.standing(results.as_of)) for row in due],
        "warning": warning,
    }
    stage.write("private/registrar/deadlines.html", templates.render("private/deadlines.html", context))
    stage.write("private/registrar/deadlines.ics", icalendar(due, results.as_of, publisher, warning))
