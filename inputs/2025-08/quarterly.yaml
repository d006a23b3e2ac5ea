# Between quarters this file may carry just a correction: revised RECs are due 15 days after it arrives.
issued_on: 2025-08-15
restated:
- period: 2025-05
  received_on: 2025-08-06
  reason: Twelve rooftops were left out
  metered:
  - {facility: BUBONG, mwh: 97.310}
