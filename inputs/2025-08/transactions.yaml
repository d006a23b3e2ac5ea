# The RECs go on hold, and their term stops running.
disputes:
- {id: D1, transfer: T18, lodged_on: 2025-08-04}
