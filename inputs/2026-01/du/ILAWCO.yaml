# From 2026 the lifeline subsidy is an ordered rate. Two bills are given line by line, part of the cost is deferred, and
# the discounted rates come from inputs/tariffs/ILAWCO.yaml.
issued_on: 2026-02-06
generation:
  sources:
  - name: Example Coal Power
    kwh: 6376871
    discount: 487448.02
    invoice_total: 45507650.53
    lines:
    - {name: Capacity fee, amount: 14850000.00}
    - {name: Fuel, amount: 23412885.40}
    - {name: Variable O&M, amount: 2542784.72}
    - {name: Credit memo for outage allowance, amount: -185000.00}
    - {name: VAT, amount: 4874480.41, kind: vat}
    - {name: Late payment charge, amount: 12500.00, kind: penalty}
  - {name: Example Geothermal, kwh: 1116000, cost: 6375150.00}
  - {name: WESM, kwh: 3464461, cost: 16322357.62}
  - {name: Net metering, kwh: 24500, cost: 148009.40}
  discount_passed_on: 162482.67
  pilferage: 28816.75
energy: {input_kwh: 11594310, contestable_kwh: 612478}
transmission:
  discount: 116189.43
  discount_passed_on: 22645.46
  invoice_total: 12196119.41
  lines:
  - {name: Power delivery service, amount: 6102455.18}
  - {name: Ancillary services, amount: 4361270.90}
  - {name: System operator and metering, amount: 425666.25}
  - {name: VAT, amount: 1306727.08, kind: vat}
losses: {subtransmission: 1.03%, feeder: 8.16%, feeder_cap: 8.25%}
classes:
- {name: residential, charge: per_kwh, sales_kwh: 6023874, peak_kw: 12843}
- {name: commercial, charge: per_kw, sales_kwh: 2685481, peak_kw: 4836, billing_kw: 7866}
- {name: industrial, charge: both, sales_kwh: 1740378, peak_kw: 2734, billing_kw: 4234, fixed_rate: 0.2150}
lifeline:
  subsidising_kwh: 10380384
  brackets:
  - {name: up to 20 kWh, kwh: 15561, customers: 1197, discount: 50%, fixed_metering: 5}
  - {name: 21 to 50 kWh, kwh: 53788, customers: 1494, discount: 10%, fixed_metering: 5}
senior:
  subsidising_kwh: 10345960
  residential_discount: 5%
  institution_discount: 50%
  residential:
  - {kwh: 8942, customers: 241, fixed_supply: 0, fixed_metering: 5, lifeline_discount: 10%}
  - {kwh: 32272, customers: 424, fixed_supply: 0, fixed_metering: 5}
  institutions:
  - {name: commercial, kwh: 2152, customers: 2, fixed_supply: 42.92, fixed_metering: 28.72}
ordered_rates:  # replaces the formula's rate for February
- {component: lifeline, rate: 0.0100}
deferrals:  # returns in the costs of February, March and April
- {component: generation, amount: 2000000.00, months: 3, order: Example order of January 2026}
sample_bills:  # real bills of January. If the tariffs do not give these totals, there is a warning
- {class: residential, kwh: 163, total: 1787.94}
- {class: commercial, kwh: 8420, kw: 27, total: 89594.50}
scenarios:  # what-ifs, which book nothing
- {name: WESM up by half, source: WESM, cost_change: 50%}
- {name: Hot season, cost_change: 15%, sales_change: 12%}
fund:
  interest: 3120.47
  withdrawals: [{date: 2026-01-12, amount: 1631209.62, reference: Cheque 1058}]
