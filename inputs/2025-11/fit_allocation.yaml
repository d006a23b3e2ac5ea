issued_on: 2026-02-06

generation:
- {facility: AMIHAN, mwh: 7525.564}
- {facility: SAPA, mwh: 1801.412}

loads:
- {participant: ILAWCO, mwh: 9918.240}
- {participant: TALA, mwh: 58756.966}
- {participant: BUKID, mwh: 13965.618}
- {participant: DAGAT, mwh: 7562.391}
- {participant: SINAG, mwh: 18040.568}

direct_customers:
- {customer: SEMENTO, mwh: 2581.619}
direct_contracts:
- {customer: SEMENTO, supplier: ARAW, mwh: 2330.615}

fit_all:
- {participant: ILAWCO, expected: 1179279, remitted: 1179279}
- {participant: TALA, expected: 6986203, remitted: 6986203}
- {participant: BUKID, expected: 1660512, remitted: 1660512}
- {participant: DAGAT, expected: 899168, remitted: 899168}
- {participant: SINAG, expected: 2145024, remitted: 2145024}

late_payments:
- {participant: DAGAT, period: 2025-08, amount: 80000}

adjustments:
- {participant: SINAG, mwh: 3.2, reason: An objection was upheld}
