issued_on: 2026-02-20

metered:
- {facility: BUKAL, mwh: 3649.856}
- {facility: LIWANAG, mwh: 6450.862}
- {facility: SANIB, mwh: 1592.206, renewable_mwh: 1019.575}
- talon-metered.csv   # any list, or any item of one, may be a CSV or XLSX file

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1272.772}
- {facility: BUKAL, buyer: BUKID, mwh: 882.516}
- {facility: LIWANAG, buyer: TALA, mwh: 3148.536}
- {facility: LIWANAG, buyer: SINAG, mwh: 885.600}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 599.459}
- {facility: SANIB, buyer: DAGAT, mwh: 1005.347}
- {facility: SANIB, buyer: KALAKAL, mwh: 295.729}
- talon-contracts.csv
