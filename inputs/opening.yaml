# What the earlier system held at the end of this day.
date: 2025-02-25

holdings:
# These expire on 2025-10-21 unless they are used.
- {participant: ILAWCO, facility: BUKAL, period: 2022-09, recs: 610, issued_on: 2022-10-21}
- {participant: TALA, facility: BUKAL, period: 2022-09, recs: 2480, issued_on: 2022-10-21}
- {participant: BUKID, facility: BUKAL, period: 2022-09, recs: 890, issued_on: 2022-10-21}
- {participant: DAGAT, facility: BUKAL, period: 2022-09, recs: 420, issued_on: 2022-10-21}
- {participant: AGOS, facility: BUKAL, period: 2022-08, recs: 5200, issued_on: 2022-10-21}
# `serials` keeps the earlier system's numbers, of any shape. Without it, the RECs are numbered as a new lot.
- {participant: SINAG, facility: fit_pool, period: 2024-06, recs: 1350, issued_on: 2024-09-06, serials: REC-0001000001..REC-0001001350}
- {participant: ARAW, facility: LIWANAG, period: 2025-01, recs: 6400, issued_on: 2025-02-21, serials: OLD-LIW-2501.1-6400}
# These are on hold, under a dispute that was still open.
- {participant: DAGAT, facility: BUKAL, period: 2024-11, recs: 75, issued_on: 2024-12-20, dispute: D0}

# The earlier system's own total of those rows, so that a slip in any of them is found.
total_recs: 17425

disputes:
- {id: D0, seller: AGOS, buyer: DAGAT, lodged_on: 2025-02-10}

# A negative balance. The next RECs to arrive settle it.
debts:
- {participant: PULO, recs: 12}

# Fractions of a MWh that wait for the next issuance.
carry_overs:
- {facility: BUKAL, recipient: ILAWCO, mechanism: psa, mwh: 0.6011}
fit_carry_overs:
- {participant: TALA, mwh: 0.7482}

# A FiT share that waits until its FIT-All is remitted.
fit_deferrals:
- {participant: BUKID, period: 2024-10, mwh: 41.25, owed: 96000}
- {participant: DAGAT, period: 2022-08, mwh: 12.5, owed: 30500}   # never paid, so it lapses after 36 periods

# For the Annual REC Report: what 2025 had seen before the opening date.
year_so_far:
- {participant: ARAW, year: 2025, facility: LIWANAG, issued: 6400}
- {participant: BUKID, year: 2025, expired: 140}

# A utility that starts mid-year: where it stood at the end of the month before its first file.
utilities:
- utility: ILAWCO
  month: 2025-07
  balances:  # negative is an over-recovery, owed to customers
  - {component: generation, amount: -14862310.45}
  - {component: transmission, class: residential, amount: 312480.12}
  - {component: transmission, class: commercial, amount: -95220.70}
  - {component: transmission, class: industrial, amount: 41875.33}
  - {component: system_loss, amount: -1204655.08}
  - {component: lifeline, amount: 18342.60}
  - {component: senior, amount: -2110.85}
  total_balance: -15791599.03  # the total on its last report, which confirms the rows above
  confirmed_balances:  # what is left of a balance that the Commission confirmed earlier
  - {component: generation, amount: 2310400.00}
  rates:  # billed in August
  - {component: generation, rate: 6.4418, prior_period_rate: 0.0425}
  - {component: transmission, class: residential, rate: 1.0372}
  - {component: transmission, class: commercial, rate: 291.4406}
  - {component: transmission, class: industrial, rate: 224.1873}
  - {component: system_loss, rate: 0.7586}
  - {component: lifeline, rate: 0.0121}
  - {component: senior, rate: 0.0027}
  revenue:  # for the bands, which look back three months
  - {month: 2025-06, amount: 93418250.16}
  - {month: 2025-07, amount: 91764903.72}
  year_to_date:  # January to July, for the annual system loss cost
    generation_cost: 561204318.40
    generation_kwh: 85412760
    transmission_cost: 84906122.75
    transmission_kwh: 89688140
    sales_kwh: 81150230
    losses: {subtransmission: 1.06%, feeder: 8.51%, feeder_cap: 8.25%}
  fund_interest: 48215.36
  fund_balance: 15839814.39  # the fund's ledger starts here
