# Each date is the day on which you record it, and falls in this period. Prices are whole pesos a REC.
transfers:
- {id: T1, date: 2025-01-14, seller: GEN1, buyer: DU2, recs: 500, price: 200}

# surrenders:
# - {date: 2025-01-20, participant: DU1, recs: 1000, year: 2025}
