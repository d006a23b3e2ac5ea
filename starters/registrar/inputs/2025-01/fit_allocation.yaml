# FiT RECs are due 75 days after the period ends, so this file comes later than issuance.yaml.
issued_on: 2025-04-08
generation:
- {facility: FIT1, mwh: 900}
loads:
- {participant: DU1, mwh: 10000}
- {participant: DU2, mwh: 20000}
# In pesos. Add `unpaid_by_end_users` for what a participant could not collect.
fit_all:
- {participant: DU1, expected: 1189000, remitted: 1189000}
- {participant: DU2, expected: 2378000, remitted: 2378000}
