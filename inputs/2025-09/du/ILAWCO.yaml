# WESM prices are falling, so each month bills more than it costs. The fund must hold that over-recovery.
issued_on: 2025-10-07
generation:
  sources:
  - {name: Example Coal Power, kwh: 6931513, cost: 44916204.61, discount: 538994.45}
  - {name: Example Geothermal, kwh: 1116000, cost: 6375150.00}
  - {name: WESM, kwh: 3904997, cost: 19920834.55}
  - {name: Net metering, kwh: 21700, cost: 131094.04}
  discount_passed_on: 179664.82
  pilferage: 20363.75
energy: {input_kwh: 12602750, contestable_kwh: 628540}
transmission: {cost: 11924054.51, discount: 119712.98, discount_passed_on: 24386.48}
losses: {subtransmission: 1.06%, feeder: 8.40%, feeder_cap: 8.25%}
classes:
- {name: residential, charge: per_kwh, sales_kwh: 6557223, peak_kw: 14056}
- {name: commercial, charge: per_kw, sales_kwh: 3008819, peak_kw: 5393, billing_kw: 8781}
- {name: industrial, charge: both, sales_kwh: 1797425, peak_kw: 2813, billing_kw: 4396, fixed_rate: 0.2150}
lifeline:
  subsidising_kwh: 11296002
  brackets:
  - {name: up to 20 kWh, kwh: 15181, customers: 1167, discount: 50%, rate: 10.2874, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 52284, customers: 1452, discount: 10%, rate: 10.2874, fixed_metering: 5}
senior:
  subsidising_kwh: 11262403
  residential_discount: 5%
  institution_discount: 50%
  residential:
  - {kwh: 8875, customers: 239, rate: 10.2874, fixed_supply: 0, fixed_metering: 5, lifeline_discount: 10%}
  - {kwh: 31541, customers: 415, rate: 10.2874, fixed_supply: 0, fixed_metering: 5}
  institutions:
  - {name: commercial, kwh: 2058, customers: 2, rate: 8.9374, fixed_supply: 42.92, fixed_metering: 28.72}
approved_adjustments:
- {component: generation, rate: 0.0425, prior_period: yes, reference: Example order of May 2025}
fund: {balance: 17993991.62, interest: 12875.64, deposited_on: 2025-10-06}
