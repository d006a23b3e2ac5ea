# Another thin month. Pooled with the last, it has enough participants to be published.
issued_on: 2025-06-20

metered:
- {facility: BUKAL, mwh: 2484.867}
- {facility: LIWANAG, mwh: 0}
- {facility: SANIB, mwh: 0, renewable_mwh: 0}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1309.940}
- {facility: BUKAL, buyer: BUKID, mwh: 924.176}
