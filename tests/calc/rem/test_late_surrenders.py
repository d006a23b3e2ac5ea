"""A surrender that is keyed late or wrongly, and the corrected Final REC Statement (REM Rules 3.3.3, 4.2.2.3)."""

import pytest

from calc.problems import Problems
from calc.rem.registry import EXPIRED_ON_RETURN
from calc.rem.rows.compliance import RecStatement
from talaan.calculation.running import calculate
from tests.calc.rem.market import Books, Market
from tests.talaan.publishing.rem.documents import jobs_of, words_of


def stated():
    """DU1 has 1,000 RECs and owes 600. The deadline is 29 May, and the Final Statement is of 5 June."""
    market = Market().plant("WIND").holding("DU1", 1000).holding("GEN1", 500, "2024-01-20")
    return market.year({"DU1": 600}, preliminary_issued_on="2026-02-06", final_issued_on="2026-06-05")


def test_one_that_came_in_time_counts_and_reissues_the_final_statement():
    books = stated().surrender("2026-06-10", "DU1", 450, received_on="2026-05-29").run()
    assert books.statements("DU1") == {
        "preliminary": (600, 0, 600),
        "final": (600, 0, 600),
        "final-r2": (600, 450, 150),
    }
    assert books.moved("DU1", "surrendered") == [("2026-06-10", -450)]
    words = words_of(jobs_of(books.results)["DU1/DU1-final-rec-statement-2025-r2"])
    assert "A surrender of 450 RECs, received on 29 May 2026, is now counted" in words


def test_one_keyed_before_the_final_statement_is_simply_in_it():
    books = stated().surrender("2026-06-01", "DU1", 450, received_on="2026-05-20").run()
    assert books.statements("DU1") == {"preliminary": (600, 0, 600), "final": (600, 450, 150)}


@pytest.mark.parametrize(
    ("received_on", "said"), [("2026-05-30", "passed on 2026-05-29"), ("2026-06-11", "received after")]
)
def test_one_that_came_late_is_refused(received_on, said):
    assert said in stated().surrender("2026-06-10", "DU1", 450, received_on=received_on).error()


def test_it_takes_only_recs_that_were_free_on_both_days():
    """The 500 bought since expire first, but DU1 did not have them in time. Of its own 1,000, 700 have gone."""
    market = stated().transfer("T1", "2026-05-30", "DU1", "DU2", 700).transfer("T2", "2026-06-01", "GEN1", "DU1", 500)
    assert market.surrender("2026-06-10", "DU1", 300, received_on="2026-05-29").run().free("DU1") == {"2027-01-20": 500}
    market.files["2026-06/transactions"]["surrenders"][0]["recs"] = 301
    assert "DU1 has 300 free on both 2026-05-29 and 2026-06-10" in market.error()


def test_recs_that_left_and_came_back_were_free_on_both_days():
    market = stated().transfer("T1", "2026-05-30", "DU1", "DU2", 1000).reversal("T1", "2026-06-02")
    assert market.surrender("2026-06-10", "DU1", 600, received_on="2026-05-29").run().statements("DU1")["final-r2"] == (
        600,
        600,
        0,
    )


def test_recs_that_were_on_hold_then_were_not_free():
    market = (
        stated()
        .transfer("T1", "2026-05-01", "GEN1", "DU1", 500)
        .dispute("D1", "T1", "2026-05-02")
        .resolution("D1", "2026-06-01")
    )
    assert "has 1,000 free on both" in market.surrender("2026-06-10", "DU1", 1001, received_on="2026-05-29").error()


@pytest.mark.parametrize(("keys", "name"), [({"id": "S-1"}, "s-1"), ({}, "DU1-2026-05-20")])
def test_a_mistyped_one_is_reversed_and_keyed_again(keys, name):
    market = (
        stated()
        .holding("DU1", 7, "2024-02-20")
        .surrender("2026-05-20", "DU1", 600, **keys)
        .unsurrender(name, "2026-06-10")
    )
    books = market.surrender("2026-06-10", "DU1", 60, received_on="2026-05-20").run()
    assert list(books.statements("DU1").values())[1:] == [(600, 600, 0), (600, 60, 540)]
    assert books.free("DU1") == {"2027-06-20": 947}
    assert "600 RECs, received on 20 May 2026, is reversed. Reason: Mistyped" in words_of(
        jobs_of(books.results)["DU1/DU1-final-rec-statement-2025-r2"]
    )


def test_a_correction_that_changes_no_figure_reissues_nothing():
    market = stated().surrender("2026-05-20", "DU1", 600, id="S1").unsurrender("S1", "2026-06-10")
    assert "final-r2" not in market.surrender("2026-06-10", "DU1", 600, received_on="2026-05-20").run().statements(
        "DU1"
    )


def test_a_reversal_returns_only_what_a_revision_has_not():
    market = stated().surrender("2026-05-01", "DU1", 200).surrender("2026-05-20", "DU1", 400, id="S2")
    books = (
        market.revision("2026-06-08", "DU1", 500)
        .unsurrender("S2", "2026-06-10")
        .revision("2026-06-12", "DU1", 150)
        .run()
    )
    assert books.moved("DU1", "surrender_reversed") == [("2026-06-10", 300)]
    assert list(books.statements("DU1").values())[2:] == [(500, 500, 0), (500, 200, 300), (150, 150, 0)]
    assert books.serials("DU1") == ["WIND.2022-01.opening.DU1.20240620.151-1000"]


def test_a_reversed_one_leaves_the_preliminary_statement_too():
    market = stated().surrender("2026-01-10", "DU1", 100).unsurrender("DU1-2026-01-10", "2026-01-12")
    assert market.run().statements("DU1")["preliminary"] == (600, 0, 600)


def test_the_second_of_a_day_is_numbered():
    market = stated().surrender("2026-05-20", "DU1", 100).surrender("2026-05-20", "DU1", 200)
    assert market.unsurrender("DU1-2026-05-20-2", "2026-05-21").run().statements("DU1")["final"] == (600, 100, 500)


def test_a_reversal_that_cannot_be_made_is_an_error():
    def market():
        return stated().surrender("2026-05-20", "DU1", 100)

    assert "did you mean DU1-2026-05-20?" in market().unsurrender("DU1-2026-05-21", "2026-06-10").error()
    twice = market().unsurrender("DU1-2026-05-20", "2026-06-10").unsurrender("DU1-2026-05-20", "2026-06-11")
    assert "already reversed on 2026-06-10" in twice.error()
    assert "names nothing to undo" in market().event("reversals", date="2026-06-10", reason="Slip").error()


def test_recs_that_come_back_after_their_term_serve_only_a_surrender_that_came_within_it():
    """The 50 that expire first are valid to 31 January. They are retired on the 20th, and come back on 2 March."""

    def market():
        made = stated().holding("DU1", 50, "2023-01-31").surrender("2026-01-20", "DU1", 50, id="S1")
        return made.unsurrender("S1", "2026-03-02")

    sold = (
        market().transfer("T1", "2026-03-02", "DU1", "DU2", 5).order("O1", "2026-03-02", "DU1", "DU2", 7, "2026-03-02")
    )
    books = sold.surrender("2026-03-02", "DU1", 20).run()
    assert (books.free("DU2"), books.moved("DU1", "expired")) == ({"2027-06-20": 12}, [("2026-03-02", -50)])
    assert market().order("O1", "2026-03-02", "DU1", "DU2", 1001, "2026-03-02").run().noticed("was refused") == 1
    books = market().surrender("2026-03-02", "DU1", 20, received_on="2026-01-20").run()
    assert books.moved("DU1", "expired") == [("2026-03-02", -30)]

    workspace = market().transfer("T1", "2026-03-02", "DU1", "DU2", 5).run().results.workspace
    uncorrected = Books(calculate(workspace, Problems(), uncorrected=frozenset([EXPIRED_ON_RETURN])))
    assert [uncorrected.moved(each, "expired") for each in ("DU1", "DU2")] == [[("2026-03-02", n)] for n in (-45, -5)]


def test_only_a_reissued_statement_lists_the_day_s_surrenders():
    market = stated().surrender("2026-06-05", "DU1", 100, received_on="2026-05-20")
    market.surrender("2026-06-10", "DU1", 50, received_on="2026-05-21").revision("2026-06-10", "DU1", 500)
    finals = market.run().rows(RecStatement, stage="final")
    assert [(row.revision, row.shortfall, [each.recs for each in row.changes]) for row in finals] == [
        (1, 500, []),
        (2, 350, [50]),
    ]
