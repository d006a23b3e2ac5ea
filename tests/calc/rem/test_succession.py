"""A merger, and a status in one category (REM Rules 2.7.2.2, 2.7.3.2)."""

from decimal import Decimal

from calc.rem.rows.compliance import RecStatement
from calc.rem.rows.disclosure import Decision, PublicFigure
from tests.calc.rem.market import Market, contract, day, reading

ON = "2025-02-01"


def merging():
    return Market().plant("WIND").holding("DU1", 100).holding("GEN1", 1000, "2024-01-20").succession("DU1", "DU2", ON)


def test_the_successor_takes_the_holdings_and_it_is_no_trade():
    books = merging().run("2025-02-25")
    assert books.serials("DU2") == ["WIND.2022-01.opening.DU1.20240620.1-100"]
    old, new = (books.balance("2025-02", name) for name in ("DU1", "DU2"))
    assert [(row.bought, row.sold, row.succession, row.closing) for row in (old, new)] == [
        (0, 0, -100, 0),
        (0, 0, 100, 100),
    ]
    assert books.rows(PublicFigure, period="2025-02", figure="price")[0].status == "none"
    assert [books.results.roster.status("DU1", row.on) for row in (books.balance("2025-01", "DU1"), old)] == [
        "active",
        "deregistered",
    ]


def test_a_statement_names_no_inherited_obligation_of_nothing():
    books = merging().year({"DU1": 0, "DU2": 70}, preliminary_issued_on="2026-02-06").run()
    assert [(row.participant, row.obligation, row.inherited) for row in books.rows(RecStatement)] == [("DU2", 70, ())]


def test_it_takes_the_debt_and_the_holds():
    market = (
        merging().holding("DU2", 50).transfer("T1", "2025-01-05", "GEN1", "DU1", 30).dispute("D1", "T1", "2025-01-06")
    )
    books = market.audit("2025-01-10", "DU1", 120).run("2025-02-25")
    row = books.balance("2025-02", "DU2")
    assert (row.closing, row.on_hold, row.debt) == (50 + 130 - 120, 30, 0)
    assert (
        market.resolution("D1", "2025-03-01", reversed="yes").run("2025-03-25").balance("2025-03", "DU2").closing == 30
    )


def test_it_takes_the_orders_and_one_between_the_two_ends():
    market = merging().order("S1", "2025-01-10", "GEN1", "DU1", 10).order("S2", "2025-01-10", "DU1", "DU2", 1)
    books = market.order("S3", "2025-02-11", "GEN1", "DU1", 5).run("2025-02-25")
    assert books.moved("DU2", "bought") == [("2025-01-10", 1), ("2025-02-10", 10), ("2025-02-11", 5)]
    assert sorted(books.state.standing_orders) == ["s1", "s3"]


def test_an_earlier_transfer_is_reversed_from_the_successor_s_account():
    books = merging().transfer("T1", "2025-01-05", "GEN1", "DU1", 30).reversal("T1", "2025-02-05").run()
    assert (books.free("DU2"), books.free("GEN1")) == ({"2027-06-20": 100}, {"2027-01-20": 1000})


def test_carry_overs_and_deferrals_add_up():
    market = merging()
    for name, mwh in (("DU1", "0.75"), ("DU2", "0.5")):
        market.row("opening", "carry_overs", facility="WIND", recipient=name, mechanism="psa", mwh=mwh)
        market.row("opening", "fit_carry_overs", participant=name, mwh=mwh)
        market.row("opening", "fit_deferrals", participant=name, period="2024-10", mwh=7, owed=70)
    state = market.run(ON).state
    assert (state.carry_overs_mwh, state.fit_carry_overs_mwh) == (
        {"WIND DU2 psa": Decimal("1.25")},
        {"DU2": Decimal("1.25")},
    )
    assert {name: (each["2024-10"].mwh, each["2024-10"].owed_php) for name, each in state.deferrals.items()} == {
        "DU2": (14, 140)
    }


def test_what_was_paid_toward_a_deferral_counts_for_the_successor():
    """DU1 owes 70 for 7 MWh and pays 30. Its successor's 40 completes the debt."""
    market = Market().plant("FIT", fit="yes").file("opening", date="2024-12-25").succession("DU1", "DU2", "2025-04-10")
    market.row("opening", "fit_deferrals", participant="DU1", period="2024-10", mwh=7, owed=70)
    for period, payer, amount in (("2025-01", "DU1", 30), ("2025-02", "DU2", 40)):
        market.fit(period, 400, late_payments=[{"participant": payer, "period": "2024-10", "amount": amount}])
    assert market.run().fit("2025-02")["DU2"].released_mwh == 7


def test_it_takes_later_issuances_and_the_plants():
    market = (
        merging()
        .succession("GEN1", "GEN2", ON)
        .issuance("2025-01", reading("WIND", 100), contracts=[contract("WIND", "DU1", 60)])
    )
    books = market.issuance("2025-02", reading("WIND", 10)).issuance("2025-03", reading("WIND", 20)).run()
    assert [books.recs(period) for period in ("2025-01", "2025-02", "2025-03")] == [
        {"DU2": 60, "GEN2": 40},
        {"GEN2": 10},
        {"GEN2": 20},
    ]


def obliged():
    market = merging().holding("DU2", 500).year({"DU1": 80, "DU2": 300}, final_issued_on="2026-06-05")
    return market.surrender("2025-01-15", "DU1", 50)


def test_it_answers_for_both_obligations_with_what_was_surrendered():
    books = obliged().surrender("2026-01-15", "DU2", 500).run()
    assert (books.statements("DU1"), books.statements("DU2")) == ({}, {"final": (380, 380, 0)})
    assert books.rows(RecStatement)[0].inherited == (("DU1", 80),)
    assert books.free("DU2") == {"2027-06-20": 600 - 380}


def test_a_revision_sets_the_sum_and_may_return_what_the_member_retired():
    books = obliged().revision("2026-06-09", "DU2", 20).run()
    assert (books.statements("DU2")["final-r2"], books.moved("DU2", "surrender_returned")) == (
        (20, 20, 0),
        [("2026-06-09", 30)],
    )


def test_the_member_s_surrender_can_be_reversed_or_keyed_late():
    market = (
        obliged()
        .unsurrender("DU1-2025-01-15", "2025-03-01")
        .surrender("2025-03-01", "DU1", 5, received_on="2025-01-15")
    )
    assert market.run().statements("DU2") == {"final": (380, 5, 375)}


def test_an_obligation_that_had_its_final_statement_stays_the_member_s():
    market = Market().plant("WIND").holding("DU1", 100).year({"DU1": 80, "DU2": 9}, final_issued_on="2026-06-05")
    market.surrender("2026-05-01", "DU1", 80, id="S1").succession("DU1", "DU2", "2026-06-08").unsurrender(
        "S1", "2026-06-10"
    )
    books = market.run()
    assert (books.statements("DU1")["final-r2"], books.statements("DU2")) == ((80, 0, 80), {"final": (9, 0, 9)})
    assert books.free("DU2") == {"2027-06-20": 100}


def test_a_later_row_must_name_the_successor():
    assert "name its successor, DU2" in merging().transfer("T1", ON, "GEN1", "DU1", 1).error()
    assert "name DU2" in obliged().surrender(ON, "DU1", 1).error()
    assert "name DU2" in obliged().revision(ON, "DU1", 1).error()


def test_the_successor_must_be_registered():
    assert "it ends itself" in merging().succession("DU2", "DU3", ON).error()
    assert "since it is deregistered" in merging().status("DU2", "2025-01-01", "deregistered").error(ON)


def test_the_two_count_as_one_in_a_sample():
    """Five received RECs in February, but DU1 has become DU2 by its end."""
    buyers = ("DU1", "DU2", "DU3", "GEN1")
    market = Market().plant("WIND", owner="GEN2").succession("DU1", "DU2", "2025-02-22")
    market.issuance("2025-01", reading("WIND", 100), contracts=[contract("WIND", name, 10) for name in buyers])
    (decision,) = market.run("2025-02-25").rows(Decision, period="2025-02", figure="issued")
    assert (decision.status, decision.sample) == ("withheld", 4)


def test_a_suspension_in_one_category_leaves_the_other():
    market = Market().plant("WIND").holding("GEN1", 10).transfer("T1", "2025-01-10", "GEN1", "DU1", 5)
    assert market.status("GEN1", "2025-01-02", "suspended", category="generation_company").run().free("DU1")
    assert "GEN1 is suspended" in market.status("GEN1", "2025-01-03", "suspended", category="on_grid_mandated").error()
    assert market.status("GEN1", "2025-01-04", "active").run().free("DU1")


def test_a_category_that_does_not_trade_does_not_lift_a_suspension():
    market = (
        Market().member("BOTH", categories=["generation_company", "rem_generator"]).plant("WIND").holding("BOTH", 10)
    )
    market.status("BOTH", "2025-01-02", "suspended", category="generation_company")
    assert "BOTH is suspended" in market.transfer("T1", "2025-01-10", "BOTH", "DU1", 5).error()
    assert "does not have the category" in Market().status("DU1", ON, "suspended", category="rem_generator").error()


def test_deregistration_in_one_category_ends_what_that_category_earned():
    market = Market().plant("WIND").status("GEN1", "2025-01-02", "deregistered", category="generation_company")
    books = market.issuance("2025-01", reading("WIND", 100), contracts=[contract("WIND", "GEN1", 60)]).run()
    assert (books.recs("2025-01"), [mwh for mwh, _ in books.unissued("2025-01")]) == ({"GEN1": 60}, [40])


def test_a_status_may_name_a_category_that_was_gained_later():
    market = Market().row("members", "changes", member="DU1", date=ON, categories=["generation_company"])
    roster = market.status("DU1", "2025-03-01", "suspended", category="generation_company").run().results.roster
    assert roster.status("DU1", day("2025-03-01")) == "suspended"
