# The RPS year from 26 December 2024 to 25 December 2025. The RPS Rules set the deadline; this one is made up.
surrender_deadline: 2026-05-29

# A statement exists once its date is given.
# preliminary_issued_on: 2026-02-06
# final_issued_on: 2026-06-05

obligations:
- {participant: DU1, recs: 3000}
- {participant: DU2, net_sales_mwh: 20000, percentage: 11.38%}
