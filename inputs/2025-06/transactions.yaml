transfers:
- {id: T14, date: 2025-06-04, seller: BUKID, buyer: ILAWCO, recs: 30, price: 177}
- {id: T15, date: 2025-06-06, seller: AGOS, buyer: SINAG, recs: 150, price: 186}
- {id: T16, date: 2025-06-10, seller: ARAW, buyer: TALA, recs: 350, price: 186}
