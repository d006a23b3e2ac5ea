transfers:
- {id: T41, date: 2026-01-02, seller: AGOS, buyer: TALA, recs: 400, price: 229}
- {id: T42, date: 2026-01-07, seller: ARAW, buyer: SINAG, recs: 200, price: 217}
- {id: T43, date: 2026-01-09, seller: BUKID, buyer: ILAWCO, recs: 50, price: 222}
- {id: T44, date: 2026-01-13, seller: AGOS, buyer: SINAG, recs: 200, price: 229}
- {id: T45, date: 2026-01-16, seller: ARAW, buyer: TALA, recs: 200, price: 215}
- {id: T46, date: 2026-01-19, seller: ILAWCO, buyer: TALA, recs: 30, price: 225}

# It takes the longest-lived RECs. If the account has too few, the rest becomes a debt.
audit_deductions:
- {date: 2026-01-15, participant: TALA, recs: 9, reason: The metering audit found rooftop exports overstated}

# It retires the RECs that expire first, against the obligation in compliance/2025.yaml.
surrenders:
- {id: TALA-2025A, date: 2026-01-19, participant: TALA, recs: 12000, year: 2025}
- {date: 2026-01-20, received_on: 2026-01-19, participant: TALA, recs: 20000, year: 2025}

# The first of those was mistyped, so its RECs come back.
reversals:
- {surrender: TALA-2025A, date: 2026-01-20, reason: "The letter said 20,000 RECs"}

# For the Annual REC Report: the FiT RECs of 2025 that the earlier system issued.
year_so_far:
- {date: 2026-01-15, participant: ILAWCO, year: 2025, facility: fit_pool, issued: 3900}
- {date: 2026-01-15, participant: TALA, year: 2025, facility: fit_pool, issued: 24800}
- {date: 2026-01-15, participant: BUKID, year: 2025, facility: fit_pool, issued: 5800}
- {date: 2026-01-15, participant: DAGAT, year: 2025, facility: fit_pool, issued: 3100}
- {date: 2026-01-15, participant: SINAG, year: 2025, facility: fit_pool, issued: 7900}
