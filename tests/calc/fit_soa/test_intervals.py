from datetime import date, timedelta
from decimal import Decimal

import pytest

from calc.fit_soa.intervals import Intervals
from calc.fit_soa.rows import FitStatement
from calc.periods import Period
from tests import soa
from tests.support import calculated

METER, SETTLEMENT = f"{soa.FOLDER}/meter.csv", f"{soa.FOLDER}/settlement.csv"


def run(files=None, **changes):
    results = calculated(soa.workspace(files, **changes))
    rows, problems = results.ledger.open(FitStatement), results.run.problems
    return rows[0].working if rows else None, soa.said(problems.errors), soa.said(problems.notices)


def trades(*rows):
    return [dict(zip(("time", "mq", "ta", "resource"), row, strict=False)) for row in rows]


def test_hours_are_classified_by_quantity_and_tallied_by_trading_day():
    days = run()[0].settlement.days
    assert [day for day, _ in days[::30]] == [date(2025, 1, 26), date(2025, 2, 25)]
    assert days[0][1][1:] == (22, 20 * 3000 - 600, 2, -1200)
    assert days[-1][1] == (24, 24, 72000, 0, 0)


@pytest.mark.parametrize(("by", "sales", "purchases"), [("hour", 25, -1), ("interval", 34, -10)])
def test_shorter_rows_are_netted_into_the_hour_that_they_end_in(by, sales, purchases):
    rows = trades(
        ("2025-02-01 02:00", -3, -5),
        ("2025-02-01 00:30", -1, -5),
        ("2025-02-01 01:00", 1, 30),
        ("2025-02-01 01:30", 2, 4),
    )
    figures = run(settlement=rows, classify_by=by)[0].figures
    assert (figures.sales, figures.purchases) == (sales, purchases)


def test_resources_are_not_netted_against_each_other():
    working, _, notices = run(settlement=trades(("2025-02-01 01:00", 5, 50, "G1"), ("2025-02-01 01:00", -1, -7, "L1")))
    assert (working.figures.sales, working.figures.purchases) == (50, -7)
    assert working.settlement.days == ((date(2025, 2, 1), (4, 1, 50, 1, -7)),)
    assert "counted all 2 resources (G1, L1)" in notices


def test_the_period_takes_in_its_last_midnight_and_not_its_first():
    rows = trades(("2025-01-26 00:00", 1, 1), ("2025-02-26 00:00", 1, 20), ("2025-02-26 01:00", 1, 300))
    working, _, notices = run(settlement=rows)
    assert working.figures.sales == 20
    assert "left out 2 of the rows of the settlement data" in notices


def test_a_repeated_interval_is_an_error_whatever_the_case_of_its_name():
    assert "meter M1 has the interval ending" in run({METER: soa.meter_csv() + "m1,2025-02-01,01:00,5\n"})[1]


def test_several_meters_add_up():
    generation = run({METER: soa.meter_csv("M2", "M1")})[0].generation
    assert ([meter.seil for meter in generation.meters], generation.metered_kwh) == (["M1", "M2"], 1488000)


def test_listed_names_pick_a_plant_s_rows():
    files = {
        METER: soa.meter_csv("M1", "M2", "M3"),
        SETTLEMENT: soa.settlement_csv("R1", "R2"),
        "inputs/facilities.yaml": soa.facilities(wind="meters: [m1, M3, M9], resources: [R2]"),
    }
    working, _, notices = run(files)
    assert (working.generation.metered_kwh, working.figures.sales) == (1488000, 2219400)
    assert "meter M9 has no rows" in notices
    assert "counted all" not in notices


def test_a_plant_s_id_picks_its_rows_from_among_other_plants():
    files = {SETTLEMENT: soa.settlement_csv("wind", "SOLAR", "S2")}
    working = run(files | {"inputs/facilities.yaml": soa.facilities(solar="resources: [S2]")})[0]
    assert [resource.name for resource in working.settlement.resources] == ["wind"]


@pytest.mark.parametrize(
    ("names", "listed"),
    [
        (["SOLAR"], ""),
        (["WIND", "SOLAR", "R3"], ""),
        (["01WIND_G01", "01SOLAR_G01"], ""),
        (["R2"], "resources: [R1]"),
        (["R1", ""], "resources: [R1]"),
        ([f"R{count}" for count in range(2, 9)], "resources: [R1]"),
    ],
)
def test_rows_that_may_be_another_plant_s_are_refused(names, listed):
    errors = run({SETTLEMENT: soa.settlement_csv(*names), "inputs/facilities.yaml": soa.facilities(wind=listed)})[1]
    assert "cannot tell which rows are WIND's" in errors
    assert ("R7 and 1 more" in errors) == (len(names) == 7)


def test_names_that_all_look_like_the_plant_s_own_are_counted():
    assert run({SETTLEMENT: soa.settlement_csv("01WIND_G01", "01WIND_L01", "AUX1")})[0].figures.sales == 3 * 2219400


def test_another_plant_s_rows_may_not_be_typed_into_the_statement():
    rows = trades(("2025-02-01 01:00", 5, 50, "WIND"), ("2025-02-01 01:00", 1, 7, "SOLAR"))
    assert "the rows of SOLAR are not this plant's" in run(settlement=rows)[1]


def test_an_export_with_no_rows_is_not_zero():
    assert "the settlement data has no rows" in run({SETTLEMENT: "time,mq,ta\n"})[1]


@pytest.mark.parametrize(("count", "refused"), [(100, False), (101, True)])
def test_a_plant_has_at_most_a_hundred_meters(count, refused):
    export = soa.meter_csv(*(f"M{each}" for each in range(count)), hours=soa.HOURS[:1])
    assert ("cannot tell" in run({METER: export})[1]) == refused


def test_two_neighbouring_rows_in_the_wrong_order_keep_their_days():
    working = run(settlement=trades(("2025-02-02 01:00", 1, 20), ("2025-02-01 01:00", 1, 1)))[0]
    assert [tally.sales_php for _, tally in working.settlement.days] == [1, 20]


@pytest.mark.parametrize(
    ("other", "names", "refused"),
    [
        ("SUN", ("01WIND_G01", "01SUN_G01"), True),
        ("WIND2", ("WIND_G1", "WIND2_G1"), True),
        ("G1", ("WIND_G1", "G1X"), False),
    ],
)
def test_a_name_looks_like_the_longest_id_in_it_if_that_is_long_enough(other, names, refused):
    files = {SETTLEMENT: soa.settlement_csv(*names), "inputs/facilities.yaml": soa.facilities().replace("SOLAR", other)}
    assert ("cannot tell which rows" in run(files)[1]) == refused


@pytest.mark.parametrize(
    ("resource", "refused"), [("01SOLAR_G01", True), ("01MINDSOLAR_G01", False), ("01WIND_G01", False)]
)
def test_a_lone_resource_that_bears_another_plant_s_id_is_refused(resource, refused):
    assert ("cannot tell which rows are WIND's" in run({SETTLEMENT: soa.settlement_csv(resource)})[1]) == refused


def test_a_row_between_the_intervals_is_counted_with_a_warning():
    results = calculated(soa.workspace({SETTLEMENT: soa.settlement_csv() + "R1,2025-02-01 00:59,1,50000\n"}))
    assert results.ledger.open(FitStatement)[0].working.figures.sales == 2219400 + 50000
    assert "intervals-uneven" in [each.code for each in results.run.problems.warnings]


@pytest.mark.parametrize(("even", "expected"), [(True, [0 + 1, 2 + 3, 4 + 5]), (False, [0 + 1 + 2, 3 + 4, 5])])
def test_a_row_is_added_to_the_hour_that_it_ends_in_however_many_rows_there_are(even, expected):
    period = Period("2025-02")
    ends = [period.opens_at + timedelta(minutes=30 * count) for count in range(1, 2 * 744 + 1)]
    if not even:  # as many rows as a whole month has, but three in the first hour and one in the third
        ends = [period.opens_at + timedelta(minutes=15), *ends[:4], *ends[5:]]
    hours = Intervals(ends, (list(map(Decimal, range(len(ends)))),)).hourly(period)
    assert (hours.ends, hours.columns[0][:3]) == (soa.HOURS, expected)
