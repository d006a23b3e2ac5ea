"""A hydro plant outside the WESM, billed at 6 pesos a kWh, with a FIT account. Its figures are easy to work by hand.

January is 1,000,000 kWh, and each later month 100,000 more. Each month is billed on the 10th of the next and falls due
on the 5th of the month after. Interest is 7% + 3% over 365 days, so 365,000 pesos earn 100 a day.
"""

import yaml

from calc.periods import Period

ACCOUNT = "inputs/fit_account.yaml"
BACK_DATED = {
    "from": "2025-02",
    "rate": "6.5",
    "approved_on": "2025-04-20",
    "first_instalment": "2025-04",
    "instalments": 3,
}


def month(number):
    return Period.of(2025, number)


def statement(number, /, name="HYDRO", kwh=None, **changes):
    kwh, period = kwh or 900_000 + 100_000 * number, month(number)
    keys = {
        "facility": "HYDRO",
        "issued_on": f"{period.plus(1)}-10",
        "meter_kwh": kwh,
        "host_du_report": {"energy_kwh": kwh, "cost_recovery_rate": 4},
        "acrr_paid_to": "transco",
    }
    return {f"inputs/{period}/fit_soa/{name}.yaml": yaml.safe_dump(keys | changes)}


def paid(day, number, amount, **more):
    return {"date": f"2025-{day}", "facility": "HYDRO", "period": str(month(number)), "amount": amount, **more}


def account(*payments, **changes):
    keys = {
        "payment_dates": [{"period": str(month(each)), "date": f"{month(each + 2)}-05"} for each in range(1, 9)],
        "payments": list(payments),
        "tbill_rates": [{"from": "2025-01-01", "rate": "7%"}],
        "interest": {"spread": "3%", "day_count": 365},
    }
    return {ACCOUNT: yaml.safe_dump({key: value for key, value in (keys | changes).items() if value is not None})}


def facilities(*rates, **plant):
    hydro = {"id": "HYDRO", "name": "Example Falls", "owner": "DEV", "technology": "run_of_river", "kind": "embedded"}
    rows = [{"facility": "HYDRO", **rate} for rate in ({"from": "2024-01", "rate": 6}, *rates)]
    return {
        "inputs/facilities.yaml": yaml.safe_dump({"facilities": [hydro | {"fit": True} | plant], "fit_rates": rows})
    }


def workspace(months, *more):
    files = {
        "inputs/site.yaml": "{format: 1, publisher: Example Developer}",
        "inputs/members.yaml": """
            members:
            - {id: DEV, name: Example Developer, tin: 000-111-222, bank: {name: Example Bank, account_number: 0012-34}}
        """,
        **facilities(),
    }
    for each in (*map(statement, range(1, months + 1)), *more):
        files |= each
    return files
