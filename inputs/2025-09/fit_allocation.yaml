issued_on: 2025-12-05

generation:
- {facility: AMIHAN, mwh: 6505.044}
- {facility: SAPA, mwh: 1788.949}

loads:
- {participant: ILAWCO, mwh: 9368.978}
- {participant: TALA, mwh: 59767.454}
- {participant: BUKID, mwh: 13910.707}
- {participant: DAGAT, mwh: 7583.673}
- {participant: SINAG, mwh: 19068.568}

direct_customers:
- {customer: SEMENTO, mwh: 2430.060}
direct_contracts:
- {customer: SEMENTO, supplier: ARAW, mwh: 2236.092}

fit_all:
- {participant: ILAWCO, expected: 1113971, remitted: 1113971}
- {participant: TALA, expected: 7106350, remitted: 7106350}
- {participant: BUKID, expected: 1653983, remitted: 1568983, unpaid_by_end_users: 85000}   # that part is shared out again
- {participant: DAGAT, expected: 901699, remitted: 901699}
- {participant: SINAG, expected: 2267253, remitted: 2267253}
