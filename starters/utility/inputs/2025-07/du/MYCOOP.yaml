# July's costs and sales. They give July's recovery and the rates to bill in August.
# For the next month, copy this file to inputs/2025-08/du/ and change the date and the figures.
# Money is in pesos, energy in kWh and demand in kW. Any list may be the name of a CSV or XLSX file instead.
issued_on: 2025-08-08

# `generation` and `energy` alone give the generation rate. Each further section adds its own rate.
generation:
  sources:
  - {name: Example Power, kwh: 3500000, cost: 22400000.00, discount: 280000.00}  # the whole discount, not half
  - {name: WESM, kwh: 1490000, cost: 8046000.00}
  - {name: Net metering, kwh: 10000, cost: 61500.00}
  discount_passed_on: 80000.00
  pilferage: 7500.00
energy: {input_kwh: 5000000}  # also exported_kwh, special_kwh and contestable_kwh, where there are any

transmission: {cost: 4700000.00, discount: 40000.00}  # off the grid, write {cost: 0}
losses: {subtransmission: 1.00%, feeder: 7.90%, feeder_cap: 8.25%}  # over the latest 12 months
classes:  # `peak_kw` shares out the transmission cost. `charge` is per_kwh, per_kw or both
- {name: residential, charge: per_kwh, sales_kwh: 3200000, peak_kw: 7000}
- {name: commercial, charge: per_kw, sales_kwh: 1355000, peak_kw: 2500, billing_kw: 4100}

lifeline:
  subsidising_kwh: 4530000
  brackets:  # `rate` is the sum of the per-kWh charges that the discount applies to
  - {name: up to 20 kWh, kwh: 9000, customers: 700, discount: 50%, rate: 10.2000, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 16000, customers: 450, discount: 10%, rate: 10.2000, fixed_metering: 5}
senior:
  subsidising_kwh: 4513000
  residential_discount: 5%
  residential:
  - {kwh: 17000, customers: 230, rate: 10.2000, fixed_supply: 0, fixed_metering: 5}

fund: {balance: 1283200.00, interest: 900.00}  # the restricted fund at the month's end, and this month's interest

# If July was not billed at the rates that Talaan gave for it:
# billed: [{component: generation, rate: 6.1400}]
# An adjustment that the Commission approved, to bill in August:
# approved_adjustments: [{component: generation, rate: 0.0332, prior_period: yes}]
