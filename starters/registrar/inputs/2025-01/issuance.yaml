# One folder a billing period. This one runs from 26 December 2024 to 25 January 2025.
issued_on: 2025-02-21

# Each WESM plant's Metered Quantity. A partially eligible plant needs a row an hour, with a `time`.
metered:
- {facility: WIND1, mwh: 5000.5}

# RECs follow the contracts. What no contract covers goes to the owner.
contracts:
- {facility: WIND1, buyer: DU1, mwh: 2000.5}
- {facility: WIND1, buyer: DU2, mwh: 1000}
