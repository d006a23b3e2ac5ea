"""Positions, the estimate beside them, and who is in the report of purchases."""

from calc.periods import Period
from calc.rem.positions import Forecast
from calc.rem.purchases import purchases, total
from calc.rem.rows.compliance import Position, RecStatement
from tests.calc.rem.market import Market, contract, day, reading


def test_recs_valid_on_the_deadline_do_not_expire_before_it():
    market = Market().plant("WIND").holding("DU1", 3, "2023-05-28").holding("DU1", 40, "2023-05-29")
    books = market.year({"DU1": 100}, preliminary_issued_on="2026-02-06").run()
    position, statement = books.rows(Position, participant="DU1")[-1], books.rows(RecStatement)[0]
    assert position.lapsing == statement.lapsing == ((day("2026-05-28"), 3),)
    assert (position.free, position.to_buy) == (43, 57)


def test_a_position_ends_with_the_final_statement():
    market = Market().plant("WIND").holding("DU1", 1)
    market.year({"DU1": 9}, surrender_deadline="2026-02-25", final_issued_on="2026-02-25")
    assert market.run().rows(Position)[-1].on == day("2026-01-25")


def test_a_position_points_to_the_row_that_sets_its_obligation_on_that_day():
    market = Market().plant("WIND").holding("DU1", 1).year({"DU1": 100, "DU2": 200})
    books = market.revision("2025-02-01", "DU1", 90).revision("2025-02-25", "DU1", 80).run()
    (year,) = (file for file in books.results.inputs.files if hasattr(file, "revisions"))
    assert [(row.obligation, row.at) for row in books.rows(Position)] == [
        (100, year.obligations[0].at),
        (200, year.obligations[1].at),
        (80, year.revisions[1].at),
        (200, year.obligations[1].at),
    ]


def test_the_estimate_averages_twelve_periods_at_most_and_starts_with_the_first_issuance():
    """DU1 is issued 900 RECs in February 2025, and then 100 a month."""
    market = Market().plant("WIND").holding("DU2", 1)
    for period in Period("2025-01").through(Period("2026-01")):
        mwh = 900 if period == "2025-01" else 100
        market.issuance(period, reading("WIND", mwh), contracts=[contract("WIND", "DU1", mwh)])
    results = market.run("2026-02-25").results

    def a_year_from(on, member="DU1"):
        forecast = Forecast(results.ledger, results.roster, day(on))
        assert not forecast.recs(member, day("2025-01-01"))  # a deadline that has passed
        return forecast.months, forecast.recs(member, day(on).replace(year=day(on).year + 1))

    assert a_year_from("2025-02-24") == (0, None)
    assert a_year_from("2025-03-25") == (2, 6000)
    assert a_year_from("2026-01-25") == (12, 2000)
    assert a_year_from("2026-02-25") == (12, 1200)
    assert a_year_from("2026-02-25", "DU2") == (12, 0)


def test_the_report_of_purchases_lists_whoever_was_mandated_and_registered_at_either_end_of_the_quarter():
    market = Market().plant("WIND").holding("GEN2", 1000).transfer("T1", "2025-01-10", "GEN2", "DU1", 100)
    market.status("DU2", "2025-03-01", "deregistered").status("DU3", "2025-05-01", "deregistered")
    market.row("members", "changes", member="OWNER", date="2025-05-01", categories=["off_grid_mandated"])
    market.transfer("T2", "2025-04-01", "GEN2", "ISLE", 30, price=0)
    rows = purchases(Period("2025-06"), market.run("2025-06-25").results.run)
    assert [row.participant for row in rows] == ["DU1", "DU3", "GEN1", "ISLE", "OWNER"]
    assert (total(rows).bought, total(rows).paid_php, total(rows).net_bought_in_year) == (30, 0, 130)
