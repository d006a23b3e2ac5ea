"""Every kind of document, result table and explanation, from the three parts."""

from talaan.publishing import du, fit_soa, rem

KINDS = {kind.name: kind for part in (rem, fit_soa, du) for kind in part.KINDS}
TABLES = (*rem.TABLES, *fit_soa.TABLES, *du.TABLES)
EXPLAINERS = (rem.explain, fit_soa.explain, du.explain)
