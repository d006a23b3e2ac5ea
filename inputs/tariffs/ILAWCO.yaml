# The cooperative's own charges and VAT, from which its rate schedule and typical bills follow.
charges:
- {name: Distribution, class: residential, from: 2025-01, per_kwh: 1.2150, vat: 12%}
- {name: Supply, class: residential, from: 2025-01, per_kwh: 0.6000, vat: 12%}
- {name: Metering, class: residential, from: 2025-01, per_kwh: 0.4326, per_month: 5.00, vat: 12%}
- {name: Distribution, class: commercial, from: 2025-01, per_kwh: 0.9259, per_kw: 95.00, vat: 12%}
- {name: Supply, class: commercial, from: 2025-01, per_kwh: 0.8200, per_month: 42.92, vat: 12%}
- {name: Metering, class: commercial, from: 2025-01, per_month: 28.72, vat: 12%}
- {name: Distribution, class: industrial, from: 2025-01, per_kw: 219.68, vat: 12%}
- {name: Supply, class: industrial, from: 2025-01, per_month: 42.92, vat: 12%}
- {name: Metering, class: industrial, from: 2025-01, per_month: 28.72, vat: 12%}
- {name: Universal charge, class: all, from: 2025-01, per_kwh: 0.2421}
- {name: FIT-All, class: all, from: 2025-01, per_kwh: 0.1189}
- {name: FIT-All, class: all, from: 2025-11, per_kwh: 0.2073}
vat:
- {component: generation, from: 2025-01, rate: 10.4%}
- {component: transmission, from: 2025-01, rate: 12%}
- {component: system_loss, from: 2025-01, rate: 10.6%}
- {component: lifeline, from: 2025-01, rate: 12%}
- {component: senior, from: 2025-01, rate: 12%}
typical_bills:
- {class: residential, kwh: 200}
- {class: residential, kwh: 40, lifeline_discount: 10%}
- {class: residential, kwh: 80, senior_discount: 5%}
- {class: commercial, kwh: 12000, kw: 36}

# The cooperative's own public pages, and a notice to post. They are in out/site/utilities/ILAWCO/, since this example
# plays every role. In a utility's own workspace they are out/site itself.
publish: yes

signatories:
- {role: prepared, name: A. Halimbawa, position: Rate Officer}
- {role: approved, name: B. Halimbawa, position: General Manager}
- {role: sworn, name: B. Halimbawa, position: General Manager}

template:  # a made-up stand-in for the cooperative's copy of the Commission's template
  file: template/example-form.xlsx
  cells:
  - {cell: Generation!B3, figure: utility}
  - {cell: Generation!B4, figure: month}
  - {cell: Generation!B6, figure: generation.total_cost}
  - {cell: Generation!B7, figure: energy.generation_kwh}
