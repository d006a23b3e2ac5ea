# A plant outside the WESM. Its host utility's report takes the place of the bill and the settlement data.
issued_on: 2026-02-10
meter_kwh: 1873420            # the meter record's total, in place of its rows
host_du_report: {energy_kwh: 1873420, cost_recovery_rate: 5.4312}

# The host paid the plant directly, so Part C deducts the whole ACRR and TransCo owes the differential.
acrr_paid_to: developer

attachments:
  - {kind: meter_record, file: SAPA-meter.txt}
  - {kind: host_du_report, file: SAPA-host-report.txt}
