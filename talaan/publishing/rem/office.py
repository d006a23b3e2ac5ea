"""What the Registrar's documents share: the addressee and the letterhead."""

from collections.abc import Mapping
from datetime import date
from functools import partial

from talaan.calculation.results import Results
from talaan.publishing.documents import Document
from talaan.publishing.letterhead import letterhead


class Office:
    """Addresses documents to members."""

    def __init__(self, results: Results) -> None:
        self._results, self._settings = results, results.workspace.settings
        self.images = letterhead(results, self._settings)

    def document(
        self,
        participant: str,
        period: str,
        dated: date,
        context: Mapping[str, object],
        revision: int = 1,
        workbook: partial[bytes] | None = None,
    ) -> Document:
        """Make a document for one member, under its name on that date."""
        member = self._results.roster.member(participant, dated)
        return Document(
            subject=participant,
            period=period,
            dated=dated,
            recipient=participant,
            context={"member": member, "name_of": partial(self._results.roster.name, day=dated), **context},
            revision=revision,
            images=self.images,
            workbook=workbook,
        )
