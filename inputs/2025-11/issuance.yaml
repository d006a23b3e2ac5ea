# Any input may be an Excel form instead, as transactions.xlsx beside this file is.
issued_on: 2025-12-22

metered:
- {facility: BUKAL, mwh: 4855.029}
- {facility: LIWANAG, mwh: 6519.349}
- {facility: SANIB, mwh: 1448.303, renewable_mwh: 932.640}

contracts:
- {facility: BUKAL, buyer: ILAWCO, mwh: 1313.155}
- {facility: BUKAL, buyer: BUKID, mwh: 874.218}
- {facility: LIWANAG, buyer: TALA, mwh: 3192.645}
- {facility: LIWANAG, buyer: SINAG, mwh: 882.075}
- {facility: LIWANAG, buyer: SEMENTO, mwh: 586.215}
- {facility: SANIB, buyer: DAGAT, mwh: 973.537}
- {facility: SANIB, buyer: KALAKAL, mwh: 304.828}

# A correction whose size is known.
adjustments:
- {facility: LIWANAG, recipient: SINAG, mechanism: psa, mwh: -12.5, reason: A contract hour was declared twice}
