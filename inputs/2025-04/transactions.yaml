transfers:
- {id: T6, date: 2025-04-04, seller: AGOS, buyer: TALA, recs: 200, price: 169}
- {id: T7, date: 2025-04-07, seller: ARAW, buyer: SINAG, recs: 300, price: 178, serials: OLD-LIW-2501.6001-6300}   # these very RECs
- {id: T8, date: 2025-04-10, seller: BUKID, buyer: ILAWCO, recs: 40, price: 169}
- {id: T9, date: 2025-04-11, seller: AGOS, buyer: SINAG, recs: 200, price: 176}
- {id: T10, date: 2025-04-16, seller: ARAW, buyer: TALA, recs: 150, price: 174}
- {id: T11, date: 2025-04-16, seller: ILAWCO, buyer: TALA, recs: 30, price: 178}
