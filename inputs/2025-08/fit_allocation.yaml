issued_on: 2025-11-06

generation:
- {facility: AMIHAN, mwh: 6502.810}
- {facility: SAPA, mwh: 1781.172}

loads:
- {participant: ILAWCO, mwh: 9790.446}
- {participant: TALA, mwh: 62693.297}
- {participant: BUKID, mwh: 14386.787}
- {participant: DAGAT, mwh: 7563.607}
- {participant: SINAG, mwh: 19004.489}

direct_customers:
- {customer: SEMENTO, mwh: 2320.812}
direct_contracts:
- {customer: SEMENTO, supplier: ARAW, mwh: 2324.613}

fit_all:
- {participant: ILAWCO, expected: 1164084, remitted: 1164084}
- {participant: TALA, expected: 7454233, remitted: 7454233}
- {participant: BUKID, expected: 1710589, remitted: 1710589}
- {participant: DAGAT, expected: 899313, remitted: 699313}   # that part of its share is deferred
- {participant: SINAG, expected: 2259634, remitted: 2259634}
