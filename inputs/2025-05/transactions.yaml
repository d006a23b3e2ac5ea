# Fewer than five transfers: the price waits until the pool has enough.
transfers:
- {id: T12, date: 2025-05-02, seller: AGOS, buyer: TALA, recs: 300, price: 184}
- {id: T13, date: 2025-05-07, seller: ARAW, buyer: SINAG, recs: 200, price: 182}
