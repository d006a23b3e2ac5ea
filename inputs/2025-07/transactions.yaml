# The trading desk's own list. `tables` in site.yaml says how to read it.
# A transfer takes the RECs that expire first, among those of any technology that it names.
transfers: transfers.csv

# Made monthly on the 10th. The one in August is refused, since the buyer is suspended then.
standing_orders:
- {id: S1, seller: ARAW, buyer: DAGAT, recs: 120, price: 185, first_on: 2025-07-10, last_on: 2026-06-10}
