# A running log, for rows of any date. It takes the same lists as a period's transactions.yaml, and may replace them all.

# An objection and its outcome. The correction that follows is in 2025-11/fit_allocation.yaml.
objections:
- {id: O1, participant: SINAG, about: fit_allocation, period: 2025-10, received_on: 2026-01-12, grounds: Our load for 3 October is missing}
decisions:
- {objection: O1, date: 2026-01-20, upheld: yes, reason: The Market Operator confirmed the missing hours}

# The REC Validation Forms that came back.
validation_forms:
- {participant: TALA, about: fit_allocation, period: 2025-10, received_on: 2026-01-09}
- {participant: SINAG, about: fit_allocation, period: 2025-10, received_on: 2026-01-12, correct: no, remarks: See our objection}
