"""A least remaining life, and a day's transfers that are listed newest first."""

import pytest

from tests.calc.rem.market import Market


def seller():
    return (
        Market()
        .plant("WIND")
        .holding("GEN1", 100, "2022-03-10")
        .holding("GEN1", 100, "2023-01-10")
        .holding("GEN1", 100)
    )


@pytest.mark.parametrize(
    ("keys", "bought"),
    [
        ({}, {"2025-03-10": 100, "2026-01-10": 50}),
        ({"valid_until": "2026-01-10"}, {"2026-01-10": 100, "2027-06-20": 50}),
        ({"min_life_months": 12}, {"2026-01-10": 100, "2027-06-20": 50}),
    ],
)
def test_a_transfer_takes_the_first_to_expire_of_those_that_live_long_enough(keys, bought):
    assert seller().transfer("T1", "2025-01-10", "GEN1", "DU1", 150, **keys).run().free("DU1") == bought


def test_too_few_that_live_long_enough_is_an_error():
    error = seller().transfer("T1", "2025-01-11", "GEN1", "DU1", 150, min_life_months=12).error()
    assert "GEN1 has 100 free and valid to 2026-01-11" in error


TRADES = [
    ("T1", "2025-01-02", "GEN1", "DU1", 20),
    ("T2", "2025-01-10", "GEN1", "DU2", 250),
    ("T3", "2025-01-10", "DU2", "DU1", 90),
]


def listed(trades):
    market = seller()
    for trade in trades:
        market.transfer(*trade)
    return market


def test_a_list_that_is_newest_first_gives_the_same_books():
    forwards, backwards = listed(TRADES).run(), listed(TRADES[::-1]).run()
    assert backwards.state == forwards.state
    assert (forwards.noticed("newest first"), backwards.noticed("newest first")) == (0, 1)


def test_in_any_other_list_the_remedy_is_to_move_the_row():
    assert listed([TRADES[0], TRADES[2], TRADES[1]]).error().endswith("move T3 below T2")


def test_a_transfer_can_ask_for_one_vintage_of_a_technology():
    market = seller().plant("NEW", vintage=2021).holding("GEN1", 30, "2024-03-01", "NEW")
    books = market.transfer("T1", "2025-01-10", "GEN1", "DU1", 30, vintage=2021).run()
    assert books.free("DU1") == {"2027-03-01": 30}


def test_a_transfer_can_ask_for_one_technology_of_a_vintage():
    market = seller().plant("SUN", technology="solar").holding("GEN1", 30, "2024-03-01", "SUN")
    books = market.transfer("T1", "2025-01-10", "GEN1", "DU1", 30, technology="solar").run()
    assert books.free("DU1") == {"2027-03-01": 30}


def test_a_range_splits_down_to_one_serial_and_is_whole_again_when_the_rest_comes_back():
    market = Market().plant("WIND").holding("GEN1", 7, serials=["A.1-2", "A.5-9"])
    market.transfer("T1", "2025-01-10", "GEN1", "DU1", 3, serials="A.6-8")
    assert market.run().serials("GEN1") == ["A.1-2", "A.5", "A.9"]
    assert market.reversal("T1", "2025-01-11").run().serials("GEN1") == ["A.1-2", "A.5-9"]
