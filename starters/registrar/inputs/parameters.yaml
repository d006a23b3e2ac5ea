# The limit on the REC price that the Commission has approved, in pesos. Check it before you rely on it.
rec_price_cap:
- {from: 2024-12-26, value: 241.56}

# Days off beside weekends and the national holidays.
# non_working_days: [2025-07-22]
