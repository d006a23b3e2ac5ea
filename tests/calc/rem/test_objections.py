"""Objections, decisions and returned forms. Each date is counted by hand from its clause."""

import pytest

from calc.rem.objections import cases
from talaan.operations.loading import calculate_workspace
from talaan.publishing.rem.response_tables import TABLES
from tests.calc.rem.doubts import codes
from tests.calc.rem.market import Market, adjustment, contract, day, reading, restated
from tests.calc.rem.test_deadlines import due
from tests.closings import close_figures, key_file
from tests.support import talaan, write
from tests.talaan.publishing.rem.documents import jobs_of, words_of


def objection(market, about, period, on, name="O1", **keys):
    row = {"id": name, "participant": "DU1", "about": about, "period": period, "grounds": f"Too few ({name})"}
    return market.event("objections", **row, received_on=on, **keys)


def decision(market, on, upheld="yes", name="O1"):
    return market.event("decisions", objection=name, date=on, upheld=upheld, reason="Checked")


def january():
    """Issued on 20 February."""
    return Market().plant("P").issuance("2025-01", reading("P", 1000), contracts=[contract("P", "DU1", 400)])


def table(books, name):
    return next(each for each in TABLES if each.name == name).text_rows(books.results)


def test_an_objection_to_recs_is_answered_by_the_next_issuance_which_carries_the_correction():
    market = objection(january(), "issuance", "2025-01", "2025-03-07")
    assert due(market, "2025-03-28")["Registrar", "Decide DU1's objection O1"] == ("2025-03-27", "overdue", "3.1.7.1")
    found = due(decision(market, "2025-03-10"), "2025-03-28")
    assert found["Registrar", "Decide DU1's objection O1"][1] == "done"
    assert found["Registrar", "Issue the correction for DU1's objection O1"][:2] == ("2025-03-27", "overdue")
    more = {"contracts": [contract("P", "DU1", 410)], "adjustments": [adjustment("P", "DU1", "psa", 12)]}
    books = market.issuance("2025-02", reading("P", 900), **more).run()
    (row,) = table(books, "objections")
    shown = [row[column] for column in ("last_day", "standing", "corrected_on", "corrected_in", "correction_mwh")]
    assert (shown, codes(books)) == (["2025-03-07", "corrected", "2025-03-23", "2025-02", "12.000000"], [])


@pytest.mark.parametrize(
    ("on", "dispute", "late"),
    [
        ("2025-03-07", "no", False),
        ("2025-03-08", "no", True),
        ("2025-04-21", "yes", False),
        ("2025-04-22", "yes", True),
    ],
)
def test_there_are_15_days_to_object_and_60_to_dispute(on, dispute, late):
    books = objection(january(), "issuance", "2025-01", on, dispute=dispute).run()
    assert codes(books) == ["objection-late"] * late
    assert (next(cases(books.results.run)).reply is None) == (dispute == "yes")


def test_the_days_for_a_fit_share_run_from_its_receipt():
    market = Market().plant("FIT", fit="yes").fit("2025-01", 400)  # issued on 5 April
    found = due(market, "2025-04-10", receipts={("fit-notice", "DU1", "2025-01", 1): day("2025-04-08")})
    assert {(who, what.split()[3]): value[0] for (who, what), value in found.items() if "Last day" in what} == {
        ("DU1", "object"): "2025-04-23",
        ("DU1", "dispute"): "2025-06-07",
        ("DU2", "object"): "2025-04-20",
        ("DU2", "dispute"): "2025-06-04",
    }
    books = objection(market, "fit", "2025-01", "2025-04-22").run()
    assert ("objection-late" in codes(books), books.noticed("may be late")) == (False, 1)


def test_a_final_statement_is_reissued_in_two_working_days_and_a_preliminary_one_is_corrected_in_the_final():
    market = Market().year({"DU1": 10}, preliminary_issued_on="2026-02-06", final_issued_on="2026-06-09")
    objection(market, "statement", 2025, "2026-02-10", "O0")
    decision(objection(market, "statement", 2025, "2026-06-10"), "2026-06-11").revision("2026-06-16", "DU1", 8)
    first, second = cases(market.run().results.run)
    # Ten working days from Friday 29 May, and two from Wednesday 10 June. Friday 12 June is Independence Day.
    assert (first.objection.about, first.reply.due_on, first.standing) == (
        "preliminary_statement",
        day("2026-06-15"),
        "open",
    )
    assert (second.reply.due_on, second.remedy.carried_by) == (day("2026-06-15"), "final-r2")
    assert due(market, "2026-06-16")["Registrar", "Issue the correction for DU1's objection O1"][1] == "late"


def case(market, as_of=None):
    (found,) = cases(market.run(as_of).results.run)
    return found


def quarter():
    """Issued on 21 April."""
    market = Market().plant("E", kind="embedded", host="DU1")
    return market.quarterly("2025-03", *(reading("E", 100, period=f"2025-0{month}") for month in (1, 2, 3)))


def stated():
    return Market().year({"DU1": 10}, preliminary_issued_on="2026-02-06", final_issued_on="2026-06-09")


@pytest.mark.parametrize(
    ("market", "about", "period", "on", "reply_by"),
    [
        (january(), "issuance", "2025-01", "2025-03-27", "2025-03-27"),  # 30 days after 25 February
        (january(), "issuance", "2025-01", "2025-03-28", "2025-04-24"),
        (january().issuance("2025-02", reading("P", 900)), "issuance", "2025-01", "2025-03-23", "2025-04-24"),
        (quarter(), "quarterly", "2025-03", "2025-04-22", "2025-07-25"),
        (quarter().quarterly("2025-04"), "quarterly", "2025-04", "2025-05-23", "2025-07-25"),
    ],
)
def test_the_reply_is_due_with_the_first_issuance_that_is_still_to_come(market, about, period, on, reply_by):
    assert case(objection(market, about, period, on)).reply.due_on == day(reply_by)


@pytest.mark.parametrize(
    ("about", "on", "found"),
    [
        ("statement", "2026-06-08", ("preliminary_statement", 1, day("2026-02-06"))),
        ("statement", "2026-06-09", ("final_statement", 1, day("2026-06-09"))),
        ("preliminary_statement", "2026-02-05", ("preliminary_statement", 0, None)),
        ("final_statement", "2026-06-08", ("final_statement", 0, None)),
    ],
)
def test_an_objection_is_about_the_statement_that_had_been_issued_by_its_day(about, on, found):
    row = case(objection(stated(), about, 2025, on)).objection
    assert (row.about, row.revision, row.issued_on) == found


def test_an_error_in_a_statement_is_corrected_only_by_a_later_final_one():
    def upheld(on):
        return decision(objection(stated(), "statement", 2025, on), on)

    assert case(upheld("2026-02-10")).remedy.carried_by == "final"
    assert case(upheld("2026-06-09")).standing == "upheld"
    assert case(upheld("2026-06-10").revision("2026-06-10", "DU1", 8)).remedy.carried_by == "final-r2"
    against_the_reissue = objection(stated().revision("2026-06-10", "DU1", 8), "statement", 2025, "2026-06-10")
    assert case(decision(against_the_reissue, "2026-06-11")).standing == "upheld"
    assert (
        case(decision(objection(stated(), "statement", 2025, "2026-06-10"), "2026-06-11", "no")).standing == "rejected"
    )


def test_the_remedy_is_the_first_correction_of_the_period_objected_to():
    def again(period, mwh):
        return restated(period, "2025-04-01", metered=[reading("P", 1000)], contracts=[contract("P", "DU1", mwh)])

    market = january().issuance("2025-02", reading("P", 1000), contracts=[contract("P", "DU1", 400)])
    decision(objection(market, "issuance", "2025-02", "2025-03-24"), "2025-03-25")
    market.issuance("2025-03", reading("P", 900), restated=[again("2025-01", 405)])
    assert case(market).standing == "upheld"
    market.issuance("2025-04", reading("P", 900), restated=[again("2025-02", 407)])
    remedy = case(market.issuance("2025-05", reading("P", 900), adjustments=[adjustment("P", "DU1", "psa", 2)])).remedy
    assert (remedy.carried_by, remedy.mwh) == ("2025-04", 7)


def test_a_quarter_is_corrected_by_any_of_its_months_and_a_fit_share_by_a_later_allocation():
    market = decision(objection(quarter(), "quarterly", "2025-03", "2025-04-22"), "2025-04-23")
    market.quarterly("2025-04", restated=[restated("2025-01", "2025-04-30", metered=[reading("E", 104)])])
    assert case(market).remedy.mwh == 4
    market = Market().plant("FIT", fit="yes").fit("2025-01", 400)
    decision(objection(market, "fit", "2025-01", "2025-04-10"), "2025-04-11")
    market.fit("2025-02", 380, adjustments=[{"participant": "DU1", "mwh": 3, "reason": "Review"}])
    assert case(market).remedy.mwh == 3


def test_the_issuance_objected_to_is_not_its_own_correction():
    market = january().issuance("2025-02", reading("P", 900), adjustments=[adjustment("P", "DU1", "psa", 12)])
    found = case(decision(objection(market, "issuance", "2025-02", "2025-03-23"), "2025-03-24"))
    assert (found.objection.issued_on, found.standing) == (day("2025-03-23"), "upheld")


def test_what_does_not_fit_is_refused_or_questioned():
    def objected():
        return objection(january(), "issuance", "2025-01", "2025-03-01")

    assert "did you mean O1?" in decision(objected(), "2025-03-02", name="O11").error()
    assert "before it was received" in decision(objected(), "2025-02-28").error()
    assert "already decided" in decision(decision(objected(), "2025-03-02"), "2025-04-02", "no").error()
    assert "already used" in objection(objected(), "issuance", "2025-01", "2025-04-01", "o1").error()
    assert "such as 2025-03" in objection(january(), "issuance", 2025, "2025-03-01").error()
    assert codes(objection(january(), "issuance", "2025-02", "2025-03-01").run()) == ["document-not-issued"]


def test_the_table_of_forms_shows_which_came_back():
    form = {"participant": "DU1", "about": "issuance", "period": "2025-01", "received_on": "2025-02-27"}
    rows = table(january().event("validation_forms", **form, remarks="Thanks").run(), "validation_forms")
    assert rows[0]["remarks"] == "Thanks"
    assert [(row["participant"], row["standing"]) for row in rows] == [("DU1", "confirmed"), ("GEN1", "not_returned")]
    assert codes(january().event("validation_forms", **form, correct="no").run()) == ["form-without-objection"]


def test_a_case_and_earlier_totals_run_on_across_closings(tmp_path):
    market = january().year({"DU1": 10}, surrender_deadline="2026-01-30", final_issued_on="2026-02-06")
    decision(objection(market, "issuance", "2025-01", "2025-03-07"), "2025-03-20")
    market.issuance("2025-02", reading("P", 900), adjustments=[adjustment("P", "DU1", "psa", 12)])
    market.event("year_so_far", participant="GEN1", year=2025, facility="P", issued=50, date="2026-03-02")
    root = write(tmp_path / "market", market.inputs())
    never_closed = TABLES[0].text_rows(calculate_workspace(root))
    for closing in ("2025-03-10", "2025-03-25", "2026-02-25"):
        close_figures(root, closing)
    results = calculate_workspace(root)
    assert (TABLES[0].text_rows(results), never_closed[0]["standing"]) == (never_closed, "corrected")
    words = words_of(jobs_of(results)["registrar/REM-annual-rec-report-2025-r2"])
    assert ("1,962 RECs were issued" in words, "As in the report of 6 February 2026" in words) == (True, True)
    close_figures(root, "2026-03-25")
    signers = key_file(tmp_path).with_suffix(".signers")
    for bundle in (root / "archive").glob("*.zip"):
        outcome = talaan("verify", bundle, "--recompute", "--signers", signers, "--workspace", root)
        assert outcome.status == 0, outcome
