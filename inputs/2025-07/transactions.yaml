transfers:
- {id: T17, date: 2025-07-04, seller: AGOS, buyer: TALA, recs: 150, price: 191, technology: biomass}   # otherwise, those that expire first
- {id: T18, date: 2025-07-07, seller: ARAW, buyer: SINAG, recs: 150, price: 190}
- {id: T19, date: 2025-07-10, seller: BUKID, buyer: ILAWCO, recs: 80, price: 182}
- {id: T20, date: 2025-07-11, seller: AGOS, buyer: SINAG, recs: 400, price: 180}
- {id: T21, date: 2025-07-16, seller: ARAW, buyer: TALA, recs: 400, price: 183}

# Made monthly on the 10th. The one in August is refused, since the buyer is suspended then.
standing_orders:
- {id: S1, seller: ARAW, buyer: DAGAT, recs: 120, price: 185, first_on: 2025-07-10, last_on: 2026-06-10}
