from talaan.publishing.documents import Kind
from talaan.publishing.du.tables import TABLES
from talaan.publishing.working import Section
from talaan.results import Results

KINDS: tuple[Kind, ...] = ()


def explain(results: Results, subject: str, period: str) -> list[Section]:
    return []


__all__ = ["KINDS", "TABLES", "explain"]
