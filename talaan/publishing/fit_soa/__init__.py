"""The FIT Statement of Account as a document, a packet, a result table and an explanation."""

from talaan.publishing.fit_soa.document import KIND
from talaan.publishing.fit_soa.explanation import explain
from talaan.publishing.fit_soa.table import TABLE

__all__ = ["KINDS", "TABLES", "explain"]

KINDS = (KIND,)
TABLES = (TABLE,)
