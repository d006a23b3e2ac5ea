# Offers and bids on the members' bulletin board. Copy this file into any period's folder.
bids:
- {participant: DU2, posted_on: 2025-01-20, until: 2025-02-25, recs: 500, price: 200}
