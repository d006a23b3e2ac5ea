"""A small FIT developer's workspace, for the tests of statements, packets and reviews.

February 2025 has 744 hours. The plant delivers 1,000 kWh in each, and sells 1 MWh for 3,000 pesos in all but the first
four. Those four are a sale at a negative price, a zero quantity, a purchase and a purchase with a positive amount.
So Sales are 740 x 3,000 - 500 - 100 = 2,219,400, and Purchases are -1,500 + 300 = -1,200.
"""

from datetime import datetime, timedelta

import yaml

FOLDER = "inputs/2025-02/fit_soa"
STATEMENT = f"{FOLDER}/WIND.yaml"
HOURS = [datetime(2025, 1, 26) + timedelta(hours=count) for count in range(1, 745)]
TRADES = ["1,-500", "0,-100", "-0.5,-1500", "-0.1,300"] + ["1,3000"] * 740

KEYS = {
    "issued_on": "2025-03-14",
    "meter_reading": "meter.csv",
    "wesm_bill": {"energy_mwh": 744, "market_fee": 9000, "input_vat": 150},
    "settlement": "settlement.csv",
    "trading_adjustments": [{"name": "Surplus", "amount": 1000}, {"name": "Substitution", "amount": -400}],
    "acrr_paid_to": "transco",
    "attachments": [{"kind": "wesm_bill", "file": "bill.txt"}],
}
OUTSIDE = {
    "host_du_report": {"energy_kwh": 744000, "cost_recovery_rate": "5.5"},
    "wesm_bill": None,
    "settlement": None,
    "trading_adjustments": None,
}
OVERDUE = {
    "interest": {"spread": "3%", "day_count": 365},
    "overdue": [{"period": "2024-12", "amount": 365000, "due_on": "2025-03-04", "tbill_rate": "7%"}],
}


def meter_csv(*seils, hours=HOURS):
    rows = [f"{seil},{hour:%Y-%m-%d,%H:%M},1000\n" for hour in hours for seil in seils or ["M1"]]
    return "seil,bdate,time,kwh_del\n" + "".join(rows)


def settlement_csv(*resources):
    trades = zip(HOURS, TRADES, strict=True)
    rows = [f"{name},{hour:%Y-%m-%d %H:%M},{trade}\n" for hour, trade in trades for name in resources or ["R1"]]
    return "resource,time,mq,ta\n" + "".join(rows)


def statement(**changes):
    """A key that is set to None is left out."""
    return yaml.safe_dump({key: value for key, value in (KEYS | changes).items() if value is not None}, sort_keys=False)


def facilities(wind="", solar="", rate=10):
    return f"""
        facilities:
        - {{id: WIND, name: Señora Wind, owner: DEV, technology: wind, kind: wesm, fit: yes, {wind}}}
        - {{id: SOLAR, name: Another Plant, owner: RIVAL, technology: solar, kind: wesm, fit: yes, {solar}}}
        fit_rates:
        - {{facility: WIND, from: 2025-02, rate: {rate}}}
        - {{facility: WIND, from: 2025-04, rate: 11}}
        - {{facility: SOLAR, from: 2025-01, rate: 9.68}}
    """


def workspace(files=None, **changes):
    return {
        "inputs/site.yaml": "{format: 1, publisher: Example Publisher}",
        "inputs/members.yaml": "members: [{id: DEV, name: Dev Corp., address: 1 Quiet Road}, {id: RIVAL, name: Rival}]",
        "inputs/facilities.yaml": facilities(),
        STATEMENT: statement(**changes),
        f"{FOLDER}/meter.csv": meter_csv(),
        f"{FOLDER}/settlement.csv": settlement_csv(),
        f"{FOLDER}/bill.txt": "The bill.",
    } | (files or {})


def said(problems):
    """Leaves out the notices about files that a changed statement no longer reads."""
    return "\n".join(
        str(each) for each in problems if each.remedy != "name it in a YAML file, or move it out of inputs/"
    )
