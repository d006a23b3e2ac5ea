# The REM Quarter from 26 December 2024 to 25 March 2025. It goes in its last period.
issued_on: 2025-04-22

# Without an application in time, a plant forgoes the quarter. A multi-fuel plant must also be certified.
applications:
- {facility: IPA, applied_on: 2025-04-03, certified: yes}
- {facility: BUBONG, applied_on: 2025-04-03}
- {facility: LUNTIAN, applied_on: 2025-04-03}
- {facility: PAROLA, applied_on: 2025-04-03}
- {facility: BODEGA, applied_on: 2025-04-04}
- {facility: DUMI, applied_on: 2025-04-04}

metered:
- {facility: IPA, period: 2025-01, mwh: 2190.659, renewable_mwh: 1224.543}
- {facility: IPA, period: 2025-02, mwh: 2347.666, renewable_mwh: 1188.605}
- {facility: IPA, period: 2025-03, mwh: 2152.216, renewable_mwh: 1329.399}
- {facility: BUBONG, period: 2025-01, mwh: 77.687}
- {facility: BUBONG, period: 2025-02, mwh: 82.801}
- {facility: BUBONG, period: 2025-03, mwh: 88.191}
- {facility: LUNTIAN, period: 2025-01, mwh: 323.227}
- {facility: LUNTIAN, period: 2025-02, mwh: 287.216}
- {facility: LUNTIAN, period: 2025-03, mwh: 286.929}
- {facility: PAROLA, period: 2025-01, mwh: 120.902}
- {facility: PAROLA, period: 2025-02, mwh: 138.738}
- {facility: PAROLA, period: 2025-03, mwh: 124.946}
- {facility: BODEGA, period: 2025-01, mwh: 15.888}
- {facility: BODEGA, period: 2025-02, mwh: 14.825}
- {facility: BODEGA, period: 2025-03, mwh: 17.168}
- {facility: DUMI, period: 2025-01, mwh: 57.325}
- {facility: DUMI, period: 2025-02, mwh: 55.998}
- {facility: DUMI, period: 2025-03, mwh: 61.024}

# Outside the WESM there is no pool, so contracts share out all of a plant's energy: here, two parts to one.
contracts:
- {facility: DUMI, period: 2025-01, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-01, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-02, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-02, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-03, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-03, buyer: BUKID, mwh: 20}
