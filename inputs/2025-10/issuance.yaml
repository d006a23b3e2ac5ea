issued_on: 2025-11-21

metered:
- {facility: BUKAL, mwh: 5156.236}
- {facility: LIWANAG, mwh: 6090.595}
- {facility: SANIB, mwh: 1519.175, renewable_mwh: 943.343}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1326.517}
- {facility: BUKAL, buyer: BUKID, mwh: 924.013}
- {facility: LIWANAG, buyer: TALA, mwh: 3195.027}
- {facility: LIWANAG, buyer: SINAG, mwh: 908.864}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 584.184}
- {facility: SANIB, buyer: DAGAT, mwh: 1012.090}
- {facility: SANIB, buyer: KALAKAL, mwh: 302.648}
