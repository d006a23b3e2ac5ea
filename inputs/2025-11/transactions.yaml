transfers:
- {id: T33, date: 2025-11-04, seller: AGOS, buyer: TALA, recs: 300, price: 192}
- {id: T34, date: 2025-11-07, seller: ARAW, buyer: SINAG, recs: 150, price: 201}
