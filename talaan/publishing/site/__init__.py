"""The public website, and the private pages that go with it: a preview, the board and the disclosure report."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from calc.problems import Problems
from talaan import __version__
from talaan.calculation.history import ClosedHistory
from talaan.calculation.results import Results
from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.rem.positions import positions_workbook
from talaan.publishing.site import wording
from talaan.publishing.site.board import board_files
from talaan.publishing.site.bulletin import bulletin
from talaan.publishing.site.content import read_content
from talaan.publishing.site.disclosure_report import disclosure_report
from talaan.publishing.site.model import Checker, Site, cleared, latest_period_end
from talaan.publishing.site.pages import bulletin_file, month_page, period_of, site_files
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.system.digests import digest

__all__ = ["check", "period_of", "write", "write_public"]


def write(results: Results, stage: Stage, templates: Templates, builder: DocumentBuilder | None) -> None:
    """Write the site, the board, the Registrar's own reports and, once there is a closing, the preview."""
    checker = _checker() if results.workspace.settings.checker else None
    site = write_public(results, stage, templates, builder, _public_day(results), checker)
    _write_folder(stage, "private/board", board_files(results, site, templates))
    stage.write("private/registrar/disclosure-report.html", disclosure_report(results, templates))
    stage.write("private/registrar/positions.xlsx", positions_workbook(results))
    if results.past.closed_on:
        preview = cleared(results, site.content, results.as_of)
        still_open = preview.periods[len(site.periods) :] if builder else ()
        preview = replace(preview, preview=True, url=None, bulletins=still_open)
        _write_folder(stage, "private/preview", site_files(preview, templates))
        if builder:
            _print_bulletins(preview, "private/preview", stage, templates, builder, results.past)


def write_public(
    results: Results,
    stage: Stage,
    templates: Templates,
    builder: DocumentBuilder | None,
    through: date,
    checker: Checker | None = None,  # a closing gives none: a bundle must not bring its own checker
) -> Site:
    """Write `site/` alone, with the figures dated up to `through`. Without a builder it has no bulletins."""
    site, files = _checked(results, templates, through, with_bulletins=builder is not None, checker=checker)
    _write_folder(stage, "site", files | ({checker.name: checker.content} if checker else {}))
    if builder:
        _print_bulletins(site, "site", stage, templates, builder, results.past)
    return site


def check(results: Results, templates: Templates) -> None:
    """Report what a build would find in content/ and in the public templates."""
    _checked(results, templates, _public_day(results), with_bulletins=True)


def _checker() -> Checker:
    from talaan.publishing.checker import checker_page  # noqa: PLC0415 - few sites offer it

    page = checker_page()
    return Checker("talaan-checker.html", __version__, digest(page), page)


def _public_day(results: Results) -> date:
    """Unless the settings state it, `as_of` is the day of the latest issuance or transaction, which is confidential."""
    stated = results.as_of == results.workspace.settings.as_of
    return results.past.closed_on or (results.as_of if stated else latest_period_end(results.as_of))


def _checked(
    results: Results, templates: Templates, through: date, with_bulletins: bool, checker: Checker | None = None
) -> tuple[Site, dict[str, bytes]]:
    filters = (*wording.FILTERS, month_page, bulletin_file)
    templates.environment.filters.update({function.__name__: function for function in filters})
    problems = Problems()
    site = cleared(results, read_content(results.workspace.files, problems), through)
    site = replace(site, bulletins=site.periods if with_bulletins else (), checker=checker)
    files = site_files(site, templates)
    addresses = {*files, *map(bulletin_file, site.periods)}
    for link in site.content.links:
        if link.target not in addresses:
            remedy = "correct the link, or add the page, picture or document to content/"
            problems.notice(link.at, f"the site has no {link.target}", remedy, code="dead-link")
    results.run.problems.extend(problems)
    results.stop_at_errors()
    return site, files


def _print_bulletins(
    site: Site, folder: str, stage: Stage, templates: Templates, builder: DocumentBuilder, past: ClosedHistory
) -> None:
    for period in site.bulletins:
        name = f"{folder}/{bulletin_file(period)}"
        if as_issued := past.issued(name, period.last_day):
            stage.write(name, as_issued)
        else:
            builder.add(name.removesuffix(".pdf"), bulletin(site, period, templates))


def _write_folder(stage: Stage, folder: str, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        stage.write(f"{folder}/{name}", content)
