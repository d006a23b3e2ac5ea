# One calendar month of Ilaw's costs and sales. It gives August's recovery and the rates to bill in September.
# The balances and rates that it starts from are under `utilities` in opening.yaml.
issued_on: 2025-09-08
generation:
  sources:  # give the whole discount: the formula takes half of what is not passed on
  - {name: Example Coal Power, kwh: 7062715, cost: 46755173.30, discount: 561062.08}
  - {name: Example Geothermal, kwh: 1116000, cost: 6375150.00}
  - {name: WESM, kwh: 4045865, cost: 24078439.59}
  - {name: Net metering, kwh: 21000, cost: 126865.20}
  discount_passed_on: 187020.69
  pilferage: 18250.50
energy: {input_kwh: 12841300, contestable_kwh: 595720}  # contestable customers buy their power elsewhere
transmission: {cost: 12003225.18, discount: 96697.98, discount_passed_on: 29014.63}
losses: {subtransmission: 1.04%, feeder: 8.46%, feeder_cap: 8.25%}  # over the latest 12 months
classes:  # `peak_kw` shares out the transmission cost; `charge` says how each class is billed for it
- {name: residential, charge: per_kwh, sales_kwh: 6739348, peak_kw: 14270}
- {name: commercial, charge: per_kw, sales_kwh: 3058783, peak_kw: 5495, billing_kw: 9020}
- {name: industrial, charge: both, sales_kwh: 1842172, peak_kw: 2858, billing_kw: 4498, fixed_rate: 0.2150}
lifeline:
  subsidising_kwh: 11572144
  brackets:  # `rate` is the sum of the per-kWh charges that the discount applies to
  - {name: up to 20 kWh, kwh: 15664, customers: 1204, discount: 50%, rate: 10.4126, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 52495, customers: 1458, discount: 10%, rate: 10.4126, fixed_metering: 5}
senior:
  subsidising_kwh: 11539674
  residential_discount: 5%
  institution_discount: 50%
  residential:
  - {kwh: 8652, customers: 233, rate: 10.4126, fixed_supply: 0, fixed_metering: 5, lifeline_discount: 10%}
  - {kwh: 30369, customers: 399, rate: 10.4126, fixed_supply: 0, fixed_metering: 5}
  institutions:
  - {name: commercial, kwh: 2101, customers: 2, rate: 9.0626, fixed_supply: 42.92, fixed_metering: 28.72}
approved_adjustments:  # billed next month. This one runs down the confirmed balance in opening.yaml
- {component: generation, rate: 0.0425, prior_period: yes, reference: Example order of May 2025}
fund:
  balance: 15851294.59  # by the bank, at the month's end
  interest: 11480.20  # net of tax
  deposits: [{date: 2025-09-05, amount: 2129821.39, reference: Slip 2207}]  # or, if it was made in full, just `deposited_on`
