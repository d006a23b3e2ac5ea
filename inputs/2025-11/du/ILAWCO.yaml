# The refund brings the balance back within 3%, so the correction stops and the fund can be drawn down.
issued_on: 2025-12-05
generation:
  sources:
  - {name: Example Coal Power, kwh: 6607414, cost: 41098116.19, discount: 493177.38}
  - {name: Example Geothermal, kwh: 1116000, cost: 6375150.00}
  - {name: WESM, kwh: 3639667, cost: 13034994.20}
  - {name: Net metering, kwh: 23100, cost: 139551.72}
  discount_passed_on: 164392.46
  pilferage: 24590.25
energy: {input_kwh: 12013480, contestable_kwh: 627299}
transmission: {cost: 11218117.58, discount: 104235.54, discount_passed_on: 22362.63}
losses: {subtransmission: 1.07%, feeder: 8.28%, feeder_cap: 8.25%}
classes:
- {name: residential, charge: per_kwh, sales_kwh: 6298188, peak_kw: 13518}
- {name: commercial, charge: per_kw, sales_kwh: 2836770, peak_kw: 5022, billing_kw: 8284}
- {name: industrial, charge: both, sales_kwh: 1735787, peak_kw: 2723, billing_kw: 4240, fixed_rate: 0.2150}
lifeline:
  subsidising_kwh: 10801611
  brackets:
  - {name: up to 20 kWh, kwh: 15019, customers: 1155, discount: 50%, rate: 7.4705, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 54115, customers: 1503, discount: 10%, rate: 7.4705, fixed_metering: 5}
senior:
  subsidising_kwh: 10768238
  residential_discount: 5%
  institution_discount: 50%
  residential:
  - {kwh: 8944, customers: 241, rate: 7.4705, fixed_supply: 0, fixed_metering: 5, lifeline_discount: 10%}
  - {kwh: 31269, customers: 411, rate: 7.4705, fixed_supply: 0, fixed_metering: 5}
  institutions:
  - {name: commercial, kwh: 2104, customers: 2, rate: 6.1205, fixed_supply: 42.92, fixed_metering: 28.72}
approved_adjustments:
- {component: generation, rate: 0.0425, prior_period: yes, reference: Example order of May 2025}
fund: {interest: 17342.85}
