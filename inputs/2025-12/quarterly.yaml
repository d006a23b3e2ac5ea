issued_on: 2026-01-22

applications:
- {facility: IPA, applied_on: 2026-01-07, certified: yes}
- {facility: BUBONG, applied_on: 2026-01-07}
- {facility: LUNTIAN, applied_on: 2026-01-07}
- {facility: PAROLA, applied_on: 2026-01-07}
- {facility: BODEGA, applied_on: 2026-01-07}
- {facility: DUMI, applied_on: 2026-01-07}

metered:
- {facility: IPA, period: 2025-10, mwh: 2237.753, renewable_mwh: 1215.560}
- {facility: IPA, period: 2025-11, mwh: 2136.481, renewable_mwh: 1222.372}
- {facility: IPA, period: 2025-12, mwh: 2299.352, renewable_mwh: 1165.803}
- {facility: BUBONG, period: 2025-10, mwh: 79.932}
- {facility: BUBONG, period: 2025-11, mwh: 87.399}
- {facility: BUBONG, period: 2025-12, mwh: 80.604}
- {facility: LUNTIAN, period: 2025-10, mwh: 288.411}
- {facility: LUNTIAN, period: 2025-11, mwh: 286.880}
- {facility: LUNTIAN, period: 2025-12, mwh: 312.609}
- {facility: PAROLA, period: 2025-10, mwh: 126.376}
- {facility: PAROLA, period: 2025-11, mwh: 139.989}
- {facility: PAROLA, period: 2025-12, mwh: 137.976}
- {facility: BODEGA, period: 2025-10, mwh: 20.404}
- {facility: BODEGA, period: 2025-11, mwh: 15.547}
- {facility: BODEGA, period: 2025-12, mwh: 16.479}
- {facility: DUMI, period: 2025-10, mwh: 64.405}
- {facility: DUMI, period: 2025-11, mwh: 65.978}
- {facility: DUMI, period: 2025-12, mwh: 67.820}

contracts:
- {facility: DUMI, period: 2025-10, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-10, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-11, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-11, buyer: BUKID, mwh: 20}
- {facility: DUMI, period: 2025-12, buyer: TALA, mwh: 40}
- {facility: DUMI, period: 2025-12, buyer: BUKID, mwh: 20}
