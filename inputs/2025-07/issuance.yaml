issued_on: 2025-08-20

metered:
- {facility: BUKAL, mwh: 5267.891, estimated: yes}   # marked on its notices until it is restated
- {facility: LIWANAG, mwh: 5622.244}
- {facility: SANIB, mwh: 1469.375, renewable_mwh: 957.257}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1265.898}
- {facility: BUKAL, buyer: BUKID, mwh: 876.218}
- {facility: LIWANAG, buyer: TALA, mwh: 3143.544}
- {facility: LIWANAG, buyer: SINAG, mwh: 909.742}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 597.393}
- {facility: SANIB, buyer: DAGAT, mwh: 988.849}
- {facility: SANIB, buyer: KALAKAL, mwh: 301.540}
