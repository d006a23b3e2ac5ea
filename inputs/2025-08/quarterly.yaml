# Between quarters this file holds corrections alone, so that a revision goes out within 15 days.
issued_on: 2025-08-15
restated:
- period: 2025-05
  received_on: 2025-08-06
  reason: Twelve rooftops were left out
  metered:
  - {facility: BUBONG, mwh: 97.310}
