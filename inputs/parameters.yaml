# No transfer may be priced above the cap in force, in pesos a REC.
rec_price_cap:
- {from: 2024-12-26, value: 241.56}

# National holidays are known already. List any other day on which the Registrar's banks are shut.
non_working_days: [2025-07-22]

# Each warning has a threshold that you may change. This market questions a price sooner than the default of 2 times the usual.
warnings:
  trading: {price_factor: 1.5}

# From this day, new serial numbers name neither their first holder nor the mechanism. Use a secret of your own.
private_serials:
- {from: 2026-02-01, secret: ExampleOnly7Kq2Vx9Tb4Mz8Rw}
