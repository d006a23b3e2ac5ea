"""The Registrar's documents, result tables and explanations."""

from talaan.publishing.rem.tables import TABLES

KINDS = ()


def explain(results, subject, period):
    return []
