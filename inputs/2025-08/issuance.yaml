issued_on: 2025-09-19

metered:
- {facility: BUKAL, mwh: 5558.053}
- {facility: LIWANAG, mwh: 5130.202}
- {facility: SANIB, mwh: 1570.651, renewable_mwh: 980.247}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1280.040}
- {facility: BUKAL, buyer: BUKID, mwh: 904.019}
- {facility: LIWANAG, buyer: TALA, mwh: 3204.838}
- {facility: LIWANAG, buyer: SINAG, mwh: 920.257}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 608.260}
- {facility: SANIB, buyer: DAGAT, mwh: 987.276}
- {facility: SANIB, buyer: KALAKAL, mwh: 308.643}
