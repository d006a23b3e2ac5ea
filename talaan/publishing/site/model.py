"""All that a public template can reach. `cleared` is the one place where anything passes from the results to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from calc.days import ONE_DAY
from calc.deadlines import Deadline
from calc.periods import Period
from calc.rem.inputs.disclosure import DisclosureSettings
from calc.rem.published import FigureSeries
from calc.rem.rows.disclosure import FigureName, PublicFigure
from talaan.calculation.results import Results
from talaan.publishing.letterhead import letterhead
from talaan.publishing.palette import Palette
from talaan.publishing.site import market_calendar
from talaan.publishing.site.catalogue import Entry, catalogue
from talaan.publishing.site.charts import Cap, Chart, chart
from talaan.publishing.site.content import Content
from talaan.publishing.site.members import ListedMember, listed_members
from talaan.publishing.site.method import method_notes, settings_spans

FIGURES: tuple[FigureName, ...] = ("price", "issued", "available")
_TREND_MONTHS = 13  # so that a month can be set beside the same month a year before


@dataclass(frozen=True)
class Logo:
    name: str
    content: bytes


@dataclass(frozen=True)
class Checker:
    """The offline page, as a download."""

    name: str
    version: str
    digest: str
    content: bytes


@dataclass(frozen=True, kw_only=True)
class Site:
    publisher: str
    url: str | None  # ends in a slash
    logo: Logo | None
    palette: Palette
    validation_form_to: str | None
    disclosure: DisclosureSettings  # of the latest figures
    method_notes: Sequence[str]  # the settings under which each figure was decided
    stands_at: date  # the end of the latest billing period that has ended
    figures: Sequence[PublicFigure]
    caps: Sequence[Cap]
    members_at: date
    members: Sequence[ListedMember]
    catalogue: Sequence[Entry]
    deadlines: Sequence[Deadline]
    windows: Sequence[market_calendar.Window]
    content: Content
    bulletins: Sequence[Period] = ()
    preview: bool = False
    checker: Checker | None = None

    @cached_property
    def series(self) -> Mapping[FigureName, FigureSeries]:
        return {figure: FigureSeries.of(figure, self.figures) for figure in FIGURES}

    @cached_property
    def periods(self) -> Sequence[Period]:
        return sorted({row.period for row in self.figures})

    @cached_property
    def years(self) -> Sequence[int]:
        return sorted({period.year for period in self.periods})

    def trend(self, figure: FigureName, last: Period) -> FigureSeries:
        return self.series[figure].between(last.plus(1 - _TREND_MONTHS), last)

    def chart(self, series: FigureSeries, width: int = 100, height: int = 200) -> Chart:
        return chart(series, self.caps, width, height)

    def cap_on(self, day: date) -> Cap | None:
        return max((cap for cap in self.caps if cap.from_day <= day), default=None)


def latest_period_end(day: date) -> date:
    """Give the last day of the latest billing period that has ended by the end of `day`."""
    return Period.containing(day + ONE_DAY).plus(-1).last_day


def cleared(results: Results, content: Content, through: date) -> Site:
    """Give what is public up to `through`. The site shows that day, so it must not be that of anyone's transaction."""
    workspace, settings = results.workspace, results.workspace.settings
    day = latest_period_end(through)
    figures = [row for row in results.ledger.find(PublicFigure) if row.on <= day]
    spans = settings_spans(results, sorted({row.period for row in figures}))
    return Site(
        publisher=settings.publisher,
        url=settings.url and settings.url.rstrip("/") + "/",
        logo=next((Logo(*image) for image in letterhead(results, settings).items()), None),
        palette=Palette.of(settings.colour),
        validation_form_to=settings.validation_form_to,
        disclosure=spans[-1].settings,
        method_notes=method_notes(spans),
        stands_at=day,
        figures=figures,
        caps=sorted(Cap(cap.from_, cap.value) for cap in workspace.parameters.rec_price_cap if cap.from_ <= day),
        members_at=through,
        members=listed_members(results.roster, through),
        catalogue=catalogue(day),
        deadlines=market_calendar.deadlines_after(results, day, through),
        windows=market_calendar.windows(day),
        content=content,
    )
