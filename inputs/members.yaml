# Who takes part. An id is letters, digits, _ and -, and is used in every other file.
members:
- id: ILAWCO
  name: Ilaw Example Electric Cooperative
  categories: [on_grid_mandated]
  kind: cooperative
  registered_on: 2021-03-01
  email: recs@ilawco.example
  address: 12 Halimbawa Street, Santo Niño
  contact: REC trading desk, trading@ilawco.example
  region: luzon   # sets the years of its triennial review
- id: TALA
  name: Tala Example Light and Power Co.
  categories: [on_grid_mandated]
  kind: private_du
  registered_on: 2021-03-01
  email: [recs@tala.example, finance@tala.example]   # one address or several
  address: 88 Halimbawa Avenue, San Ejemplo
  contact: REC trading desk, trading@tala.example
- id: BUKID
  name: Bukid Example Electric Cooperative
  categories: [on_grid_mandated]
  kind: cooperative
  registered_on: 2021-06-14
  email: recs@bukid.example
  address: 3 Palay Road, Bayan ng Halimbawa
  contact: REC trading desk, trading@bukid.example
- id: DAGAT
  name: Dagat Example City Utility
  categories: [on_grid_mandated]
  kind: lgu_du
  registered_on: 2022-01-17
  email: recs@dagat.example
  address: City Hall Annex, Puerto Ejemplo
  contact: REC trading desk, trading@dagat.example
- id: SINAG
  name: Sinag Example Retail Energy, Inc.
  categories: [on_grid_mandated]
  kind: res
  registered_on: 2022-09-05
  email: recs@sinag.example
  address: 21F Halimbawa Tower, San Ejemplo
  contact: REC trading desk, trading@sinag.example
- id: PULO
  name: Pulo Example Island Power
  categories: [off_grid_mandated]
  kind: off_grid_du
  registered_on: 2023-02-20
  email: recs@pulo.example
  address: Pantalan Road, Isla Ejemplo
  contact: REC trading desk, trading@pulo.example
- id: ARAW
  name: Araw Example Solar Corp.
  categories: [generation_company, on_grid_mandated, rem_generator]
  registered_on: 2021-03-01
  email: recs@araw.example
  address: 5 Sikat Drive, San Ejemplo
  contact: REC trading desk, trading@araw.example
- id: AGOS
  name: Agos Example Hydro and Biomass, Inc.
  categories: [generation_company, rem_generator]
  registered_on: 2021-04-12
  email: recs@agos.example
  address: Km 40 Ilog Road, Bayan ng Halimbawa
  contact: REC trading desk, trading@agos.example
- id: HANGIN
  name: Hangin Example Renewables Corp.
  categories: [rem_generator]
  registered_on: 2021-05-03
  email: recs@hangin.example
  address: 7 Amihan Ridge, Santo Niño
  tin: 000-000-000-000   # with the bank account, for its FIT statements
  bank: {name: Example Bank, account_name: Hangin Example Renewables Corp., account_number: 0000-0000-00}
- id: SUKAT
  name: Sukat Example Metering Services
  categories: [data_provider]
  registered_on: 2021-03-01
  email: recs@sukat.example
- id: DATI
  name: Dati Example Energy Supply
  categories: [on_grid_mandated]
  kind: res
  registered_on: 2021-08-02
  email: recs@dati.example
- id: BAGO
  name: Bago Example Wind Power, Inc.
  categories: [generation_company]
  applied_on: 2026-01-19   # pending until it has a `registered_on`
  information_requested_on: 2026-01-23
  requirements_complete_on: 2026-02-16   # the time to decide runs from here, until there is a `decided_on`

# A suspended member still receives RECs and may surrender them, but cannot trade.
status_changes:
- {member: DAGAT, date: 2025-08-01, status: suspended}
- {member: DAGAT, date: 2025-08-22, status: active}
# In one category only. It goes on trading as a mandated participant.
- {member: ARAW, date: 2025-11-10, status: suspended, category: generation_company}
- {member: ARAW, date: 2025-11-17, status: active, category: generation_company}

# A merger. The successor takes all that the member has and owes, and the member is deregistered.
successions:
- {member: DATI, successor: SINAG, date: 2024-11-30}

# The island joins the main grid.
changes:
- {member: PULO, date: 2025-12-26, categories: [on_grid_mandated]}

# Buyers that are not members. A directly connected one's RECs go to its supplier; the other's are not issued.
non_members:
- {id: SEMENTO, name: Semento Example Works, directly_connected: yes}
- {id: KALAKAL, name: Kalakal Example Trading, directly_connected: no}
