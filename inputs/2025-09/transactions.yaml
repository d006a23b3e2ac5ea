transfers:
- {id: T22, date: 2025-09-04, seller: AGOS, buyer: TALA, recs: 300, price: 191}
- {id: T23, date: 2025-09-05, seller: ARAW, buyer: SINAG, recs: 300, price: 192}
- {id: T24, date: 2025-09-10, seller: BUKID, buyer: ILAWCO, recs: 80, price: 192}
- {id: T25, date: 2025-09-12, seller: AGOS, buyer: SINAG, recs: 300, price: 184}
- {id: T26, date: 2025-09-16, seller: ARAW, buyer: TALA, recs: 250, price: 194, vintage: 2022}   # the plant's first year
- {id: T27, date: 2025-09-19, seller: ILAWCO, buyer: TALA, recs: 60, price: 196}

# The hold ends, and the RECs' term grows by its 39 days.
resolutions:
- {dispute: D1, resolved_on: 2025-09-12, reversed: no}
