# Any list may be a CSV or XLSX file instead, as in `members: members.csv`. The forms/ folder has blank ones.
# Categories: on_grid_mandated, off_grid_mandated, generation_company, rem_generator, data_provider.
members:
- id: DU1
  name: First Example Electric Cooperative
  categories: [on_grid_mandated]
  kind: cooperative
  registered_on: 2024-01-15
  email: recs@du1.example
- id: DU2
  name: Second Example Light and Power
  categories: [on_grid_mandated]
  kind: private_du
  registered_on: 2024-01-15
  email: recs@du2.example
- id: GEN1
  name: Example Generation Corp.
  categories: [generation_company, rem_generator]
  registered_on: 2024-01-15
  email: recs@gen1.example

# status_changes:
# - {member: DU2, date: 2025-06-01, status: suspended}

# Contract buyers that are not members.
# non_members:
# - {id: MILL1, name: Example Steel Mill, directly_connected: yes}
