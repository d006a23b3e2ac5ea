"""A seeded, fictional workspace the size of the national market: `python -m tools.national DIR [--help]`.

At scale 1 it has 330 members, 400 plants (30 on hourly data), 84 FIT statements on five-minute data and 140 utilities.
A month is all that is dated in one billing period: its trades, the WESM issuance, FIT statements and utility reports
of the period before, and the FiT allocation of three periods before. So closing on a 25th closes a month whole.
"""

import argparse
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from calc.periods import Period

FIRST = Period("2022-02")

Files = Iterator[tuple[str, str]]
Row = Mapping[str, object]

_FIRST_RATES: list[Row] = [
    {"component": "generation", "rate": "6.0000"},
    {"component": "transmission", "class": "residential", "rate": "1.0600"},
    {"component": "transmission", "class": "commercial", "rate": "0.9200"},
    {"component": "transmission", "class": "industrial", "rate": "312.0000"},
    {"component": "system_loss", "rate": "0.7100"},
    {"component": "lifeline", "rate": "0.0096"},
    {"component": "senior", "rate": "0.0024"},
]


def _ids(prefix: str, national_count: int, scale: float) -> list[str]:
    return [f"{prefix}{number:04d}" for number in range(max(1, round(national_count * scale)))]


def _flow(row: Row) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in row.items()) + "}"


def rows(key: str, listed: Iterable[Row | str], indent: str = "") -> str:
    return f"{indent}{key}:\n" + "".join(f"{indent}- {row if isinstance(row, str) else _flow(row)}\n" for row in listed)


def _stamps(period: Period, minutes: int) -> list[str]:
    step = timedelta(minutes=minutes)
    count = (period.closes_at - period.opens_at) // step
    return [f"{period.opens_at + step * number:%Y-%m-%d %H:%M}" for number in range(1, count + 1)]


def _day(period: Period, day: int) -> date:
    return period.last_day.replace(day=day)


class Market:
    settlement_minutes, meter_minutes = 5, 15  # of the FIT statements' data

    def __init__(self, scale: float = 1, seed: int = 1) -> None:
        self.seed, self.transfers = seed, round(1500 * scale)
        self.utilities = _ids("DU", 140, scale)
        self.mandated = self.utilities + _ids("RES", 40, scale)
        self.generators = _ids("GEN", 150, scale)
        self.members = self.mandated + self.generators
        self.monthly_plants, self.hourly_plants = _ids("PLANT", 246, scale), _ids("DAM", 30, scale)
        self.rooftops, self.fit_plants = _ids("ROOF", 40, scale), _ids("FIT", 84, scale)
        chance = random.Random(seed)
        self.buyers = {plant: chance.sample(self.mandated, 3) for plant in self.monthly_plants + self.hourly_plants}
        self.usual_loads_mwh = {name: chance.randint(5_000, 90_000) for name in self.mandated}
        self.regimes = {name: chance.choice(["developer", "transco"]) for name in self.fit_plants}

    def write(self, folder: Path, months: int = 1) -> None:
        for period in FIRST.through(FIRST.plus(months - 1)):
            self.write_month(folder, period)

    def write_month(self, folder: Path, period: Period) -> None:
        """Adds one month to the workspace, and moves `as_of` to its end."""
        for name, text in self._month(period, random.Random(f"{self.seed} {period}")):
            path = folder / "inputs" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())

    def _month(self, period: Period, chance: random.Random) -> Files:
        yield "site.yaml", f"format: 1\npublisher: Example National Registrar\nas_of: {period.last_day}\n"
        if period == FIRST:
            yield from self._standing()
        before = period.plus(-1)
        yield f"{period}/transactions.yaml", self._transactions(period, chance)
        yield from self._issuance(before, _day(period, 20), chance)
        yield f"{period.plus(-3)}/fit_allocation.yaml", self._fit_allocation(_day(period, 6), chance)
        yield from self._statements(before, _day(period, 12), chance)
        billed = rows("billed", _FIRST_RATES) if period == FIRST else ""  # so that the first month has a recovery too
        for utility in self.utilities:
            yield f"{before}/du/{utility}.yaml", _utility_month(_day(period, 8), chance) + billed
        if before.month % 3 == 0:
            yield f"{before}/quarterly.yaml", self._quarterly(before, period, chance)

    def _standing(self) -> Files:
        categories = dict.fromkeys(self.mandated, "on_grid_mandated")
        members = (
            {"id": name, "name": f"Example Company {name}", "categories": categories.get(name, "generation_company")}
            | {"registered_on": "2021-03-01", "email": f"{name.lower()}@members.example", "region": "luzon"}
            for name in self.members
        )
        yield "members.yaml", rows("members", members)
        kinds: list[tuple[Sequence[str], Row]] = [
            (self.monthly_plants, {"technology": "solar", "kind": "wesm"}),
            (self.hourly_plants, {"technology": "geothermal", "kind": "wesm", "registered_mw": 70, "eligible_mw": 50}),
            (self.rooftops, {"technology": "solar", "kind": "net_metered", "host": self.utilities[0]}),
            (self.fit_plants, {"technology": "wind", "kind": "wesm", "fit": "yes"}),
        ]
        plants = [{"id": name, "name": f"Example Plant {name}", **keys} for names, keys in kinds for name in names]
        for number, plant in enumerate(plants):
            plant |= {"owner": self.generators[number % len(self.generators)], "vintage": 2015 + number % 6}
        rates = ({"facility": name, "from": "2021-01", "rate": "9.8976"} for name in self.fit_plants)
        yield "facilities.yaml", rows("facilities", plants) + rows("fit_rates", rates)
        lot = {"facility": self.monthly_plants[0], "period": "2021-09", "recs": 50_000, "issued_on": "2021-10-20"}
        holdings = rows("holdings", ({"participant": name, **lot} for name in self.members))
        yield "opening.yaml", f"date: {FIRST.plus(-1).last_day}\n{holdings}"

    def _transactions(self, period: Period, chance: random.Random) -> str:
        days = sorted(period.first_day + timedelta(days=chance.randrange(28)) for _ in range(self.transfers))
        transfers = []
        for number, day in enumerate(days):
            seller, buyer = chance.sample(self.members, 2)
            terms = {"recs": chance.randint(1, 200), "price": chance.randint(180, 240)}
            transfers.append({"id": f"T{period}-{number}", "date": day, "seller": seller, "buyer": buyer, **terms})
        return rows("transfers", transfers)

    def _issuance(self, period: Period, issued_on: date, chance: random.Random) -> Files:
        metered = [{"facility": name, "mwh": f"{chance.uniform(3000, 9000):.3f}"} for name in self.monthly_plants]
        contracts = [
            {"facility": name, "buyer": buyer, "mwh": f"{chance.uniform(300, 1000):.3f}"}
            for name in self.monthly_plants
            for buyer in self.buyers[name]
        ]
        lists = rows("metered", [*metered, "metered.csv"]) + rows("contracts", [*contracts, "contracts.csv"])
        yield f"{period}/issuance.yaml", f"issued_on: {issued_on}\n{lists}"
        hours = [(name, stamp) for stamp in _stamps(period, 60) for name in self.hourly_plants]
        lines = (f"{name},{stamp},{chance.uniform(-1, 70):.3f}\n" for name, stamp in hours)
        yield f"{period}/metered.csv", "facility,time,mwh\n" + "".join(lines)
        lines = (
            f"{name},{stamp},{buyer},{chance.uniform(0, 20):.3f}\n"
            for name, stamp in hours
            for buyer in self.buyers[name]
        )
        yield f"{period}/contracts.csv", "facility,time,buyer,mwh\n" + "".join(lines)

    def _quarterly(self, last: Period, issued_in: Period, chance: random.Random) -> str:
        applications = ({"facility": name, "applied_on": issued_in.first_day} for name in self.rooftops)
        metered = (
            {"facility": name, "period": period, "mwh": f"{chance.uniform(50, 300):.3f}"}
            for name in self.rooftops
            for period in last.quarter
        )
        return f"issued_on: {_day(issued_in, 22)}\n" + rows("applications", applications) + rows("metered", metered)

    def _fit_allocation(self, issued_on: date, chance: random.Random) -> str:
        generation = ({"facility": name, "mwh": f"{chance.uniform(2000, 6000):.3f}"} for name in self.fit_plants)
        loads = {name: round(mwh * chance.uniform(0.9, 1.1)) for name, mwh in self.usual_loads_mwh.items()}
        fit_all = (
            {"participant": name, "expected": mwh * 119, "remitted": mwh * chance.choice([119] * 9 + [110])}
            for name, mwh in loads.items()
        )
        lists = rows("loads", ({"participant": name, "mwh": mwh} for name, mwh in loads.items()))
        return f"issued_on: {issued_on}\n" + rows("generation", generation) + lists + rows("fit_all", fit_all)

    def _statements(self, period: Period, issued_on: date, chance: random.Random) -> Files:
        settled_at, each_reading = (
            _stamps(period, self.settlement_minutes),
            self.meter_minutes // self.settlement_minutes,
        )
        read_at = [stamp.replace(" ", ",") for stamp in _stamps(period, self.meter_minutes)]
        for name in self.fit_plants:
            kwh = [chance.randrange(-4 * self.settlement_minutes, 240 * self.settlement_minutes) for _ in settled_at]
            lines = (
                f"{stamp},01{name}_G01,{each / 1000:.5f},{each * chance.uniform(-1, 9):.2f}\n"
                for stamp, each in zip(settled_at, kwh, strict=True)
            )
            yield f"{period}/fit_soa/{name}-settlement.csv", "TIME_INTERVAL,RESOURCE_NAME,MQ,TA\n" + "".join(lines)
            starts = range(0, len(kwh), each_reading)
            delivered = [sum(max(each, 0) for each in kwh[start : start + each_reading]) for start in starts]
            lines = (f"M{name},{stamp},{each}\n" for stamp, each in zip(read_at, delivered, strict=True))
            yield f"{period}/fit_soa/{name}-meter.csv", "SEIL,BDATE,TIME,KWH DEL\n" + "".join(lines)
            yield f"{period}/fit_soa/{name}-bill.txt", f"A made-up WESM Bill for {name}, {period}.\n"
            bill = {
                "energy_mwh": f"{sum(delivered) / 1000:.3f}",
                "market_fee": _near(78_056, chance),
                "input_vat": _near(3_483, chance),
            }
            yield (
                f"{period}/fit_soa/{name}.yaml",
                f"issued_on: {issued_on}\nmeter_reading: {name}-meter.csv\nsettlement: {name}-settlement.csv\n"
                f"wesm_bill: {_flow(bill)}\nacrr_paid_to: {self.regimes[name]}\n"
                + rows("trading_adjustments", [{"name": "Net settlement surplus", "amount": _near(96_310, chance)}])
                + rows("attachments", [{"kind": "wesm_bill", "file": f"{name}-bill.txt"}]),
            )


def _near(figure: int, chance: random.Random) -> int:
    return round(figure * chance.uniform(0.98, 1.02))


def _utility_month(issued_on: date, chance: random.Random) -> str:
    near = partial(_near, chance=chance)
    supply = {"Example Coal Power": near(7_000_000), "Example Geothermal": near(1_100_000), "WESM": near(4_100_000)}
    sources = ({"name": name, "kwh": kwh, "cost": near(kwh * 6)} for name, kwh in supply.items())
    classes = [
        {"name": "residential", "charge": "per_kwh", "sales_kwh": near(6_400_000), "peak_kw": near(14_000)},
        {"name": "commercial", "charge": "per_kwh", "sales_kwh": near(2_900_000), "peak_kw": near(5_500)},
        {"name": "industrial", "charge": "per_kw", "sales_kwh": near(1_750_000), "peak_kw": 2900, "billing_kw": 4500},
    ]
    terms = {"kwh": near(50_000), "customers": near(1400), "rate": "10.4126", "fixed_metering": 5}
    return (
        f"issued_on: {issued_on}\ngeneration:\n{rows('sources', sources, '  ')}"
        f"energy: {{input_kwh: {sum(supply.values())}}}\ntransmission: {{cost: {near(12_000_000)}}}\n"
        f"losses: {{subtransmission: 1.04%, feeder: 8.46%, feeder_cap: 8.25%}}\n{rows('classes', classes)}"
        f"lifeline:\n  subsidising_kwh: {near(10_600_000)}\n"
        + rows("brackets", [{"name": "up to 50 kWh", "discount": "20%", **terms}], "  ")
        + f"senior:\n  subsidising_kwh: {near(10_600_000)}\n  residential_discount: 5%\n"
        + rows("residential", [{"fixed_supply": 0, **terms}], "  ")
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write a fictional workspace the size of the national market.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1, help="0.1 is a tenth of the market")
    parser.add_argument("--months", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    Market(options.scale, options.seed).write(options.folder, options.months)
