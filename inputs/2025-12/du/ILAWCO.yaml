# December also makes the triennial schedule. Ilaw is in Luzon, so it files 2023 to 2025 by 31 March 2026.
issued_on: 2026-01-08
generation:
  sources:
  - {name: Example Coal Power, kwh: 6501528, cost: 40894612.60, discount: 490735.33}
  - {name: Example Geothermal, kwh: 1116000, cost: 6375150.00}
  - {name: WESM, kwh: 3551957, cost: 14390292.03}
  - {name: Net metering, kwh: 23800, cost: 143780.56}
  discount_passed_on: 163578.44
  pilferage: 26703.50
energy: {input_kwh: 11820960, contestable_kwh: 627675}
transmission: {cost: 11136424.85, discount: 95661.32, discount_passed_on: 26284.18}
losses: {subtransmission: 1.05%, feeder: 8.22%, feeder_cap: 8.25%}
classes:
- {name: residential, charge: per_kwh, sales_kwh: 6255636, peak_kw: 13245}
- {name: commercial, charge: per_kw, sales_kwh: 2757866, peak_kw: 4914, billing_kw: 8036}
- {name: industrial, charge: both, sales_kwh: 1691030, peak_kw: 2632, billing_kw: 4164, fixed_rate: 0.2150}
lifeline:
  subsidising_kwh: 10636098
  brackets:
  - {name: up to 20 kWh, kwh: 15586, customers: 1198, discount: 50%, rate: 9.3318, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 52848, customers: 1468, discount: 10%, rate: 9.3318, fixed_metering: 5}
senior:
  subsidising_kwh: 10602948
  residential_discount: 5%
  institution_discount: 50%
  residential:
  - {kwh: 8936, customers: 241, rate: 9.3318, fixed_supply: 0, fixed_metering: 5, lifeline_discount: 10%}
  - {kwh: 31075, customers: 408, rate: 9.3318, fixed_supply: 0, fixed_metering: 5}
  institutions:
  - {name: commercial, kwh: 2075, customers: 2, rate: 7.9818, fixed_supply: 42.92, fixed_metering: 28.72}
fund:
  interest: 4266.31
  withdrawals: [{date: 2025-12-10, amount: 19991568.18, reference: Cheque 1041}]
documents:  # they go into the month's pack, which lists those that are still missing
- {item: invoice, for: Example Coal Power, file: coal-invoice.txt}
- {item: transmission_invoice, file: transmission-invoice.txt}
