# The FIT plants, under the ids that their packets use.
facilities:
  - {id: PLANT1, name: Example Wind Farm, owner: MYCOMPANY, technology: wind, kind: wesm, fit: yes}
  - {id: AMIHAN, name: Amihan Example Wind Farm, owner: HANGIN, technology: wind, kind: wesm, fit: yes}
  - {id: SAPA, name: Sapa Example Hydro Plant, owner: HANGIN, technology: run_of_river, kind: embedded, fit: yes}

# The rates that the ERC approved, in pesos a kWh. `talaan review` recomputes each statement at these.
# When a rate is adjusted, add a row. The name of a CSV or XLSX file may stand in place of the list.
fit_rates:
  - {facility: PLANT1, from: 2025-01, rate: 9.8976}
  - {facility: AMIHAN, from: 2025-01, rate: 9.8976}
  - {facility: SAPA, from: 2025-01, rate: 6.1110}
