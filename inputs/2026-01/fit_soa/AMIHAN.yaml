# A month with a withheld market fee, a further adjustment and overdue amounts.
issued_on: 2026-02-12
number: AMIHAN-2026-01

meter_reading: AMIHAN-meter.csv
settlement: AMIHAN-settlement.csv
wesm_bill: {energy_mwh: 6969.32, market_fee: 78056.38, input_vat: 3482.91}
trading_adjustments:
  - {name: Net settlement surplus, amount: 96310.82}

acrr_paid_to: transco
market_fee_withheld: yes      # line i: the market took its fee out of the remittance to TransCo
other_adjustments:            # line j: a positive amount is added
  - {name: "Rate adjustment, instalment 3 of 12", amount: 212500.00}

# Part A. The spread and the day count are in the plant's payment agreement, and have no default.
interest: {spread: 3%, day_count: 365}
overdue:
  - {period: 2025-10, amount: 4200000.00, due_on: 2026-01-05, tbill_rate: 4.875%, paid_on: 2026-01-20}  # interest only
  - {period: 2025-11, amount: 6150000.00, due_on: 2026-02-05, tbill_rate: 4.910%}                       # still unpaid

attachments:
  - {kind: wesm_bill, file: AMIHAN-bill.txt}
  - {kind: tbill_rate, file: tbill-rates.txt}
