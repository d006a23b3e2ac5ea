# A FIT Statement of Account for a plant in the WESM. The file's name gives the plant and its folder the period.
# The FIT rate comes from `fit_rates` in facilities.yaml.
issued_on: 2026-01-13
number: AMIHAN-2025-12

# The three exports. The two tables are read as they were saved, title row, totals row and all.
meter_reading: AMIHAN-meter.csv
settlement: AMIHAN-settlement.csv
wesm_bill: {energy_mwh: 5920.90, market_fee: 66314.08, input_vat: 3856.15}

# These are added to Sales, each with its own sign, to give the ACRR.
trading_adjustments:
  - {name: Net settlement surplus, amount: 118204.37}
  - {name: Price substitution, amount: -17650.00}

# The market paid TransCo, so Part C deducts the Purchases and the input tax.
acrr_paid_to: transco

# The two tables go into the packet without being listed here.
attachments:
  - {kind: wesm_bill, file: AMIHAN-bill.txt}
