"""The Annual REC Report (REM Rules 4.4)."""

from dataclasses import astuple

import pytest

from calc.periods import Period
from calc.rem.annual import annual_report
from calc.rem.purchases import purchases, total
from tests.calc.rem.doubts import codes
from tests.calc.rem.market import Market, contract, day, reading
from tests.talaan.publishing.rem.documents import jobs_of, words_of


@pytest.fixture(scope="module")
def books():
    market = Market().plant("WIND", owner="GEN2").plant("IDLE").plant("FIT", fit="yes")
    market.plant("GREEN", kind="geop", host="DU1").file("opening", date="2025-10-25")
    market.member("LATE", categories=["on_grid_mandated"], registered_on="2025-12-26")
    market.member("JOINED", categories=["on_grid_mandated"], registered_on="2025-12-25")
    market.status("DU3", "2024-12-26", "deregistered").status("ISLE", "2024-12-27", "deregistered")
    market.holding("DU1", 3, "2022-12-25").holding("DU1", 4, "2022-12-26").holding("DU2", 1)
    market.row("opening", "year_so_far", participant="DU1", year=2025, facility="WIND", issued=1000, expired=20)
    market.row("opening", "year_so_far", participant="DU1", year=2024, facility="WIND", issued=7, expired=7)
    market.row("opening", "year_so_far", participant="GEN2", year=2025, expired=6)
    for period in ("2025-12", "2026-01"):
        market.issuance(period, reading("WIND", 100), contracts=[contract("WIND", "DU1", 60)])
    market.quarterly("2025-12", reading("GREEN", 9, period="2025-11")).fit("2025-11", 40)
    market.fit("2025-12", 400, issued_on="2026-06-07").fit("2026-01", 4000, issued_on="2026-06-07")
    market.year({"DU1": 80, "DU2": 50}, final_issued_on="2026-06-05").revision("2026-06-07", "DU2", 40)
    market.surrender("2026-05-29", "DU1", 80).surrender("2026-03-01", "DU2", 30)
    return market.transfer("T1", "2026-05-30", "GEN2", "DU1", 1).run()


def report_on(books, on):
    return annual_report(2025, day(on), books.results.run)


def test_it_has_each_item_of_4_4(books):
    report = report_on(books, "2026-06-05")
    # obligation, FiT, surrendered, shortfall, issued, banked, expired, GEOP
    assert {row.participant: astuple(row)[2:10] for row in report.trading.rows} == {
        "DU1": (80, 10, 80, 0, 1000 + 60 + 9 + 10, 60 + 60 + 9 + 10 - 80, 20 + 3, 9),
        "DU2": (50, 30, 30, 20, 30, 1, 0, 0),
        "GEN1": (0,) * 8,
        "GEN2": (0, 0, 0, 0, 40, 80, 6, 0),
        "ISLE": (0,) * 8,
        "JOINED": (0,) * 8,
    }
    assert [row.participant for row in report.on_grid.rows] == ["DU1", "DU2", "GEN1", "JOINED"]
    assert [row.participant for row in report.others.rows] == ["GEN1", "GEN2", "ISLE"]
    assert [(source, recs) for source, _, recs in report.generators] == [
        ("GREEN", 9),
        ("IDLE", 0),
        ("WIND", 1100),
        ("fit_pool", 40),
    ]
    assert report.generators_total == report.trading.total("issued") == 1149
    assert (report.revision, report.last_periods) == (1, ("2025-12", "2025-11"))


def test_a_reissued_statement_revises_it_with_what_was_issued_since(books):
    report = report_on(books, "2026-06-07")
    totals = [report.on_grid.total(column) for column in ("obligation", "shortfall", "fit_issued", "banked")]
    assert (report.revision, totals) == (2, [120, 10, 440, 60])


def test_the_year_s_first_period_and_the_report_s_own_day_count():
    market = Market().plant("WIND").holding("DU1", 5, "2021-12-26").holding("DU2", 8)
    market.year({"DU1": 1}, surrender_deadline="2025-12-26", final_issued_on="2026-01-10")
    market.issuance("2025-01", reading("WIND", 3), issued_on="2025-01-25").audit("2025-12-25", "DU2", 2)
    report = report_on(market.issuance("2025-02", reading("WIND", 4), issued_on="2026-01-10").run(), "2026-01-10")
    assert [report.trading.total(column) for column in ("issued", "expired", "banked")] == [7, 5, 3 + 6]


def part_year():
    market = Market().plant("WIND").year({"DU1": 80, "ISLE": 5}, final_issued_on="2026-06-05")
    for month in range(8, 12):
        market.issuance(f"2025-{month:02}", reading("WIND", 100 + month))
    return market


def test_it_says_which_months_it_leaves_out_and_who_has_no_obligation():
    books = part_year().run()
    report = report_on(books, "2026-06-05")
    assert [(gap.periods[0], gap.periods[-1], gap.at_start) for gap in report.gaps] == [
        ("2025-01", "2025-07", True),
        ("2025-12", "2025-12", False),
    ]
    assert {row.participant: row.obligation_given for row in report.on_grid.rows} == {
        "DU1": True,
        "DU2": False,
        "DU3": False,
        "GEN1": False,
    }
    assert report.on_grid.total("obligation") == 80
    words = words_of(jobs_of(books.results)["registrar/REM-annual-rec-report-2025"])
    assert "leaves out the WESM RECs for January 2025 to July 2025" in words
    assert "Example DU2 (DU2): no obligation given | – | 0 | 0 | – |" in words
    assert "annual-report-incomplete" in codes(books)


def test_earlier_totals_added_later_reissue_it_and_a_later_total_replaces_one_like_it():
    market, total = part_year(), {"participant": "GEN1", "year": 2025, "facility": "WIND"}
    market.event("year_so_far", **total, issued=7000, date="2026-07-01")
    books = market.event("year_so_far", **total, issued=700, date="2026-07-02").run()
    reports = [report_on(books, on) for on in ("2026-06-05", "2026-07-01", "2026-07-02")]
    assert [(each.revision, each.generators_total, len(each.gaps)) for each in reports] == [
        (1, 438, 2),
        (2, 7438, 1),
        (3, 1138, 1),
    ]
    assert "registrar/REM-annual-rec-report-2025-r3" in jobs_of(books.results)
    assert "annual-report-incomplete" not in codes(books)


def test_the_report_of_purchases_has_each_mandated_participant_s_quarter():
    market = Market().plant("WIND").holding("GEN2", 1000).transfer("T1", "2025-03-25", "GEN2", "DU1", 100)
    market.transfer("T2", "2025-03-26", "GEN2", "DU1", 30, 200).transfer("T3", "2025-05-01", "GEN2", "DU1", 10, 241)
    market.transfer("T4", "2025-06-25", "GEN2", "ISLE", 5, 180).reversal("T1", "2025-04-01")
    words = words_of(jobs_of(market.run().results)["registrar/REM-purchases-report-2025-06"])
    assert "Example DU1 (DU1) | 40 | 8,410 | 210.25 | 100 | 40 | 0 |" in words
    assert "Total | 45 | 9,310 | 206.89 | 100 | 45 | 0 |" in words
    assert "GEN2" not in words


def test_the_year_s_total_of_purchases_keeps_those_of_a_member_that_has_left():
    market = Market().plant("WIND").holding("GEN2", 1000).transfer("T1", "2025-02-01", "GEN2", "DU1", 100)
    market.succession("DU1", "DU2", "2025-03-01").transfer("T2", "2025-04-01", "GEN2", "DU2", 30)
    whole = total(purchases(Period("2025-06"), market.run("2025-06-25").results.run))
    assert (whole.bought, whole.net_bought_in_year) == (30, 130)
