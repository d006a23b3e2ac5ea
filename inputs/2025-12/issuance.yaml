issued_on: 2026-01-21

metered:
- {facility: BUKAL, mwh: 3856.847}
- {facility: LIWANAG, mwh: 5853.672}
- {facility: SANIB, mwh: 1473.828, renewable_mwh: 1006.456}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1267.285}
- {facility: BUKAL, buyer: BUKID, mwh: 897.256}
- {facility: LIWANAG, buyer: TALA, mwh: 3209.492}
- {facility: LIWANAG, buyer: SINAG, mwh: 920.703}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 611.494}
- {facility: SANIB, buyer: DAGAT, mwh: 1021.839}
- {facility: SANIB, buyer: KALAKAL, mwh: 296.012}
