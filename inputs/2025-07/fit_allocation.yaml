# FiT generation is shared among the on-grid mandated participants by their load. The example allocates it from July.
issued_on: 2025-10-06

generation:
- {facility: AMIHAN, mwh: 6597.677}
- {facility: SAPA, mwh: 1731.411}

loads:
- {participant: ILAWCO, mwh: 9280.575}
- {participant: TALA, mwh: 59030.542}
- {participant: BUKID, mwh: 14198.268}
- {participant: DAGAT, mwh: 7930.897}
- {participant: SINAG, mwh: 18421.505}

# A supplier's contract with a directly connected customer counts as load, up to what the customer consumed.
direct_customers:
- {customer: SEMENTO, mwh: 2297.931}
direct_contracts:
- {customer: SEMENTO, supplier: ARAW, mwh: 2269.397}

# In pesos.
fit_all:
- {participant: ILAWCO, expected: 1103460, remitted: 1103460}
- {participant: TALA, expected: 7018731, remitted: 7018731}
- {participant: BUKID, expected: 1688174, remitted: 1688174}
- {participant: DAGAT, expected: 942984, remitted: 942984}
- {participant: SINAG, expected: 2190317, remitted: 2190317}

# A deferral is released whole, by the payment that completes it.
late_payments:
- {participant: BUKID, period: 2024-10, amount: 96000}
