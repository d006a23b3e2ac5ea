issued_on: 2025-07-23

applications:
- {facility: IPA, applied_on: 2025-07-03, certified: yes}
- {facility: BUBONG, applied_on: 2025-07-03}
- {facility: LUNTIAN, applied_on: 2025-07-03}
- {facility: PAROLA, applied_on: 2025-07-03}
- {facility: BODEGA, applied_on: 2025-07-04}
- {facility: DUMI, applied_on: 2025-07-04}

metered:
- {facility: IPA, period: 2025-04, mwh: 2287.045, renewable_mwh: 1329.710}
- {facility: IPA, period: 2025-05, mwh: 2143.352, renewable_mwh: 1204.463}
- {facility: IPA, period: 2025-06, mwh: 2361.107, renewable_mwh: 1273.396}
- {facility: BUBONG, period: 2025-04, mwh: 80.804}
- {facility: BUBONG, period: 2025-05, mwh: 86.912}
- {facility: BUBONG, period: 2025-06, mwh: 81.534}
- {facility: LUNTIAN, period: 2025-04, mwh: 298.871}
- {facility: LUNTIAN, period: 2025-05, mwh: 285.387}
- {facility: LUNTIAN, period: 2025-06, mwh: 322.680}
- {facility: PAROLA, period: 2025-04, mwh: 138.662}
- {facility: PAROLA, period: 2025-05, mwh: 132.787}
- {facility: PAROLA, period: 2025-06, mwh: 139.220}
- {facility: BODEGA, period: 2025-04, mwh: 21.344}
- {facility: BODEGA, period: 2025-05, mwh: 20.404}
- {facility: BODEGA, period: 2025-06, mwh: 20.121}
- {facility: DUMI, period: 2025-04, mwh: 58.329}
- {facility: DUMI, period: 2025-05, mwh: 63.050}
- {facility: DUMI, period: 2025-06, mwh: 59.150}

contracts:
- {facility: DUMI, period: 2025-04, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-04, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-05, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-05, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-06, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-06, buyer: BUKID, mwh: 20}
