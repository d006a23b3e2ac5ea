"""The public market website."""

from calc.rem.disclosure import PublicFigure
from talaan.publishing.press import Press
from talaan.publishing.staging import Stage
from talaan.publishing.tables import csv_text
from talaan.publishing.templates import Templates
from talaan.results import Results


def write(results: Results, stage: Stage, templates: Templates, press: Press | None) -> None:
    rows = [
        (row.period, row.figure, row.status, row.value, row.from_period) for row in results.ledger.find(PublicFigure)
    ]
    stage.write("site/data/market.csv", csv_text(("period", "figure", "status", "value", "from_period"), rows))
