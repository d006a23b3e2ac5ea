# Each date is the day on which the Registrar records it, and falls in this period. Prices are whole pesos a REC.
transfers:
- {id: T1, date: 2025-03-04, seller: AGOS, buyer: TALA, recs: 150, price: 175}
- {id: T2, date: 2025-03-07, seller: ARAW, buyer: SINAG, recs: 350, price: 169}
- {id: T3, date: 2025-03-10, seller: BUKID, buyer: ILAWCO, recs: 60, price: 172}
- {id: T4, date: 2025-03-13, seller: AGOS, buyer: SINAG, recs: 400, price: 164}
- {id: T5, date: 2025-03-14, seller: ARAW, buyer: TALA, recs: 150, price: 175}

# The dispute in opening.yaml ends, and the held RECs go back to their seller.
resolutions:
- {dispute: D0, resolved_on: 2025-03-18, reversed: yes}
