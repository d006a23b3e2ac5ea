"""The public website, and the private pages that go with it: a preview, the board and the disclosure report."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from calc.problems import NOWHERE, Problems, RefusedError
from talaan import console
from talaan.past import Past
from talaan.publishing.press import Press
from talaan.publishing.site import wording
from talaan.publishing.site.board import board_files
from talaan.publishing.site.bulletin import bulletin
from talaan.publishing.site.content import Content, read_content
from talaan.publishing.site.disclosure_report import disclosure_report
from talaan.publishing.site.model import Site, cleared, latest_period_end
from talaan.publishing.site.pages import bulletin_file, month_page, period_of, site_files
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.results import Results

__all__ = ["period_of", "write", "write_public"]


def write(results: Results, stage: Stage, templates: Templates, press: Press | None) -> None:
    closed_on = results.past.closed_on
    site = write_public(results, stage, templates, press, closed_on or _public_day(results))
    _write_folder(stage, "private/board", board_files(results, site, templates))
    stage.write("private/registrar/disclosure-report.html", disclosure_report(results, templates))
    if closed_on:
        preview = replace(cleared(results, site.content, results.as_of), preview=True, url=None)
        unpublished = preview.periods[len(site.periods) :]
        preview = replace(preview, bulletins=unpublished if press else ())
        _write_site(preview, "private/preview", stage, templates, press, results.past)


def _public_day(results: Results) -> date:
    """Unless the settings state it, `as_of` is the day of the latest issuance or transaction, which is confidential."""
    return results.as_of if results.as_of == results.workspace.settings.as_of else latest_period_end(results.as_of)


def write_public(results: Results, stage: Stage, templates: Templates, press: Press | None, through: date) -> Site:
    """Only `site/`, with the figures dated up to `through`. Without a press it has no bulletins."""
    filters = (*wording.FILTERS, month_page, bulletin_file)
    templates.environment.filters.update({function.__name__: function for function in filters})
    problems = Problems()
    site = cleared(results, read_content(results.workspace.files, problems), through)
    site = replace(site, bulletins=site.periods if press else ())
    _check_links(site.content, _write_site(site, "site", stage, templates, press, results.past), problems)
    console.report(problems)
    results.run.problems.notices += problems.notices  # for the private index
    if problems.errors:
        found = console.counted(len(problems.errors), "problem")
        raise RefusedError(NOWHERE, f"Found {found} in content/", "nothing was written")
    return site


def _write_site(
    site: Site, folder: str, stage: Stage, templates: Templates, press: Press | None, past: Past
) -> set[str]:
    files = site_files(site, templates)
    _write_folder(stage, folder, files)
    if press:
        for period in site.bulletins:
            name = f"{folder}/{bulletin_file(period)}"
            if as_issued := past.issued(name, period.last_day):
                stage.write(name, as_issued)
            else:
                press.add(name.removesuffix(".pdf"), bulletin(site, period, templates))
    return {*files, *map(bulletin_file, site.periods)}


def _write_folder(stage: Stage, folder: str, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        stage.write(f"{folder}/{name}", content)


def _check_links(content: Content, addresses: set[str], problems: Problems) -> None:
    for link in content.links:
        if link.target not in addresses:
            remedy = "correct the link, or add the page, picture or document to content/"
            problems.notice(link.at, f"the site has no {link.target}", remedy)
