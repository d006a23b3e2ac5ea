# WESM generation from 26 February to 25 March 2025. A billing period is named by its last month.
issued_on: 2025-04-21

# Each plant's Metered Quantity for the month.
metered:
- {facility: BUKAL, mwh: 3012.621}
- {facility: LIWANAG, mwh: 6986.605}
- {facility: SANIB, mwh: 1536.224, renewable_mwh: 885.010}

# RECs follow the contracts. What no contract covers goes to the owner.
contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1302.799}
- {facility: BUKAL, buyer: BUKID, mwh: 892.747}
- {facility: LIWANAG, buyer: TALA, mwh: 3115.136}
- {facility: LIWANAG, buyer: SINAG, mwh: 900.402}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 583.350}
- {facility: SANIB, buyer: DAGAT, mwh: 996.019}
- {facility: SANIB, buyer: KALAKAL, mwh: 292.257}
