issued_on: 2025-10-22

applications:
- {facility: IPA, applied_on: 2025-10-03, certified: yes}
- {facility: BUBONG, applied_on: 2025-10-03}
- {facility: LUNTIAN, applied_on: 2025-10-03}
- {facility: PAROLA, applied_on: 2025-10-16}   # later than ten working days, so nothing is issued
- {facility: BODEGA, applied_on: 2025-10-03}
- {facility: DUMI, applied_on: 2025-10-03}

metered:
- {facility: IPA, period: 2025-07, mwh: 2032.538, renewable_mwh: 1196.773}
- {facility: IPA, period: 2025-08, mwh: 2191.267, renewable_mwh: 1341.356}
- {facility: IPA, period: 2025-09, mwh: 2359.777, renewable_mwh: 1227.303}
- {facility: BUBONG, period: 2025-07, mwh: 80.654}
- {facility: BUBONG, period: 2025-08, mwh: 83.058}
- {facility: BUBONG, period: 2025-09, mwh: 83.912}
- {facility: LUNTIAN, period: 2025-07, mwh: 331.234}
- {facility: LUNTIAN, period: 2025-08, mwh: 294.274}
- {facility: LUNTIAN, period: 2025-09, mwh: 325.007}
- {facility: PAROLA, period: 2025-07, mwh: 134.961}
- {facility: PAROLA, period: 2025-08, mwh: 136.713}
- {facility: PAROLA, period: 2025-09, mwh: 135.674}
- {facility: BODEGA, period: 2025-07, mwh: 15.381}
- {facility: BODEGA, period: 2025-08, mwh: 14.849}
- {facility: BODEGA, period: 2025-09, mwh: 15.715}
- {facility: DUMI, period: 2025-07, mwh: 68.912}
- {facility: DUMI, period: 2025-08, mwh: 67.434}
- {facility: DUMI, period: 2025-09, mwh: 67.100}

contracts:
- {facility: DUMI, period: 2025-07, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-07, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-08, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-08, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-09, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-09, buyer: BUKID, mwh: 20}
