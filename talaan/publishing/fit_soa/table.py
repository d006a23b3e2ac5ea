"""`fit_soa.csv`: one row for each period and plant, that of its latest statement."""

from calc.amounts import rounded
from calc.fit_soa.rows import Figures, FitStatement
from talaan.publishing.fit_soa.shown import padded
from talaan.publishing.tables import Table


def claim(row: FitStatement) -> dict[str, object]:
    figures = row.working.figures
    shown = figures._replace(generation_kwh=rounded(figures.generation_kwh, 3), fit_rate=padded(figures.fit_rate, 4))
    return {"period": row.period, "facility": row.facility, **shown._asdict()}


TABLE = Table(
    name="fit_soa",
    columns=("period", "facility", *Figures._fields, "issued_on", "due_on", "revision"),
    sorted_by=("period", "facility"),
    rows=lambda ledger: [(*claim(row).values(), row.on, row.due_on, row.revision) for row in ledger.open(FitStatement)],
    latest_only=True,
)
