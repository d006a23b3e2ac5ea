"""The monthly bulletin: the hard copy of REM Rules 5.1.3.6."""

from dataclasses import replace

from calc.periods import Period
from talaan.publishing.document_builder import Job, job_of
from talaan.publishing.documents import Document
from talaan.publishing.site.catalogue import BULLETIN
from talaan.publishing.site.model import Site
from talaan.publishing.templates import Templates


def bulletin(site: Site, period: Period, templates: Templates) -> Job:
    """Make a month's bulletin. It is given nothing dated later, so later months leave it as it was."""
    day = period.last_day
    then = replace(
        site,
        stands_at=day,
        figures=[row for row in site.figures if row.on <= day],
        caps=[cap for cap in site.caps if cap.from_day <= day],
    )
    document = Document(
        subject="REM",
        period=period,
        dated=day,
        recipient=None,
        context={"site": then, "period": period},
        images={site.logo.name: site.logo.content} if site.logo else {},
    )
    kind = replace(BULLETIN, confidentiality="Confidential") if site.preview else BULLETIN
    return job_of(kind, document, templates, site.publisher)
