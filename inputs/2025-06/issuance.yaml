issued_on: 2025-07-21

metered:
- {facility: BUKAL, mwh: 3948.112}
- {facility: LIWANAG, mwh: 6195.854}
- {facility: SANIB, mwh: 1614.301, renewable_mwh: 881.081}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1327.961}
- {facility: BUKAL, buyer: BUKID, mwh: 888.639}
- {facility: LIWANAG, buyer: TALA, mwh: 3131.697}
- {facility: LIWANAG, buyer: SINAG, mwh: 879.361}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 593.105}
- {facility: SANIB, buyer: DAGAT, mwh: 1018.968}
- {facility: SANIB, buyer: KALAKAL, mwh: 294.253}
