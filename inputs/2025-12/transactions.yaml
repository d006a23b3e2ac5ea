transfers:
- {id: T35, date: 2025-12-04, seller: AGOS, buyer: TALA, recs: 350, price: 211}
- {id: T36, date: 2025-12-05, seller: ARAW, buyer: SINAG, recs: 300, price: 205}
- {id: T37, date: 2025-12-10, seller: BUKID, buyer: ILAWCO, recs: 40, price: 200}
- {id: T38, date: 2025-12-12, seller: AGOS, buyer: SINAG, recs: 150, price: 204}
- {id: T39, date: 2025-12-16, seller: ARAW, buyer: TALA, recs: 400, price: 212}
- {id: T40, date: 2025-12-19, seller: ILAWCO, buyer: TALA, recs: 30, price: 211}

# The same serials go back, and the transfer leaves the month's price.
reversals:
- {transfer: T40, date: 2025-12-22, reason: Recorded for the wrong buyer}

# No transfer is made on or after this day.
cancellations:
- {standing_order: S1, date: 2025-12-15}
