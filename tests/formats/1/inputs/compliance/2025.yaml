# The RPS year from 26 December 2024 to 25 December 2025. The RPS Rules set the real deadline; this one is made up.
surrender_deadline: 2026-02-13

# A statement exists once its date is given.
preliminary_issued_on: 2026-02-05
final_issued_on: 2026-02-20

obligations:
- {participant: ILAWCO, recs: 9850}
- {participant: TALA, recs: 41000}
- {participant: BUKID, recs: 9800}
- {participant: DAGAT, recs: 5200}
- {participant: SINAG, net_sales_mwh: 138400, percentage: 11.38%}   # in place of `recs`

# After the Final Statement, a revision reissues it. RECs retired above the new obligation return.
revisions:
- {date: 2026-02-24, participant: BUKID, recs: 9560, reason: Own consumption was counted in net sales}
