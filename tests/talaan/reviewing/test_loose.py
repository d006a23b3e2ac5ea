"""Statements from developers that do not use Talaan, and the reviewer's log."""

from datetime import date, datetime
from decimal import Decimal

import pytest

import talaan
from talaan.reviewing.form_lines import bill_figures, form_figures, rows_of_text
from tests import soa
from tests.support import contents, write
from tests.talaan.reviewing import desk

SOLAR = "Liwanag/Billing.xlsx"
YELLOW = "00FFF2B3"


@pytest.fixture
def review(tmp_path):
    write(tmp_path / "desk", desk.DESK)

    def run(files=None, received=date(2025, 3, 14), **more):
        batch = write(tmp_path / "batch", files or {})
        return talaan.review(batch, tmp_path / "desk", received, **{"log": run.log} | more)

    run.log = tmp_path / "log.xlsx"
    return run


def notes(reviewed):
    return {file.name: file.note for file in reviewed.not_reviewed}


def test_the_procedure_s_sample_as_the_text_of_a_pdf():
    text = """
        B. Current Amount Due 51,180,000.00
        1. FIT Revenue, This Billing Period, Php (e x f) 51,180,000.00
        e. Actual FIT Eligible RE Generation 1 , kWh 6,000,000.00
        f. Applicable FIT Rate, Php/kWh 8.53
        2. Actual Cost Recovery Revenue, Php
        46,082,000.00
        Non-WESM (e x h) -
        h. Applicable Cost Recovery Rate, Php/kWh
        3. FIT Differential, Php (1-2) 5,098,000.00
        C. Add/(Less) Adjustments (140,000.00)
        i. Market Fees (84,000.00)
        D. Total Amount Due (A+B+C) PHP 51,040,000.00
    """
    assert form_figures(rows_of_text(text)) == {
        "part_b": 51180000, "fit_revenue": 51180000, "generation_kwh": 6000000, "fit_rate": Decimal("8.53"),
        "acrr": 46082000, "fit_differential": 5098000, "part_c": -140000, "market_fees": -84000, "total_due": 51040000,
    }  # fmt: skip
    assert bill_figures(desk.bill(6000)) == {"bill_mwh": 6000, "market_fee": 9000}


def test_guesses_are_marked_and_hold_the_verdict_back_until_they_are_confirmed(review):
    assert review(desk.solar_february()).statements[0].verdict == "not_fully_checked"
    _, [row] = desk.log_rows(review.log)
    guessed = {heading: cell.value for heading, cell in row.items() if cell.fill.start_color.rgb == YELLOW}
    assert guessed.items() >= {
        "Plant": "SOLAR", "Period": "2025-02", "Statement date": datetime(2025, 3, 12), "Part D": 4982520,
        "Company": "Sinag Example Power Inc.", "ACRR paid to": "developer", "Bill, MWh": 744,
        "Meter file": "Liwanag/export 1.csv", "Settlement file": "Liwanag/export 2.csv",
    }.items()  # fmt: skip
    desk.fill_in(review.log, SOLAR, {"Confirmed": "Yes"})
    saved = review.log.read_bytes()
    assert (review(strict=True).ok, review.log.read_bytes()) == (True, saved)


@pytest.mark.parametrize(
    ("changes", "typed", "expected"),
    [
        ({"kwh": 745000}, {}, [("figure-differs", 9680)]),
        ({"rate": 9.78}, {}, [("rate-not-approved", 74400)]),
        ({"total": 4982521}, {}, [("figure-differs", 1)]),
        ({"acrr": 2000000}, {"Trading adjustments": 0}, [("figure-differs", 219400)]),
        ({}, {"Company": "Another Example Corp."}, [("owner-differs", 4982520)]),
        ({}, {"Plant": "Ghost Solar"}, [("plant-unknown", 4982520)]),
        ({}, {"Settlement file": None}, [("attachment-missing", 0)]),
        ({}, {"Received": datetime(2025, 3, 16)}, [("received-late", 0)]),
    ],
)
def test_a_wrong_claim_in_a_loose_statement(review, changes, typed, expected):
    review(desk.solar_february(**changes))
    desk.fill_in(review.log, SOLAR, {"Confirmed": "yes"} | typed)
    assert [(each.code, each.effect_php) for each in review().statements[0].findings] == expected


def test_what_the_log_does_not_give_rests_on_the_developer_s_word(review):
    [statement] = review(desk.solar_february(acrr=2000000, part_a=70000)).statements
    assert (statement.findings, statement.unsupported_php) == ([], 219400 + 70000)


def test_a_pdf_is_a_statement_or_the_copy_of_one(review):
    lines = ("Plant: Batis Mini-Hydro", "Billing period: 01/26/2025 - 02/25/2025", "f. Applicable FIT Rate 6.00")
    files = {
        "Liwanag/Billing signed.pdf": desk.pdf("FIT Statement of Account", "D. Total Amount Due 5,982,520.00"),
        "scan.pdf": desk.pdf(*lines, "D. Total Amount Due 100,000.00"),
    }
    solar, hydro = review(desk.solar_february() | files).statements
    assert [(each.code, each.effect_php) for each in solar.findings] == [("printed-total-differs", 1000000)]
    assert (hydro.subject.facility, hydro.subject.period, hydro.verdict) == ("HYDRO", "2025-02", "not_fully_checked")


def test_files_in_one_folder_go_to_the_plant_that_they_name(review):
    files = {f"Liwanag {name}": content for name, content in desk.solar_february("").items()}
    reviewed = review(files | {"Batis.xlsx": desk.hydro_february(6, None), "whose.csv": soa.meter_csv()})
    assert {file.note for file in reviewed.files if file.outcome == "attached"} == {"Liwanag Billing.xlsx"}
    assert "Record of Meter Reading of some statement" in notes(reviewed)["whose.csv"]


def test_each_statement_of_a_workbook_is_reviewed(review):
    sheets = (desk.form(plant, "2025-02", None, kwh, 6, kwh * 5, h=5) for plant, kwh in (("HYDRO", 10), ("BIO", 20)))
    for files in ({"both.xlsx": desk.workbook(*sheets)}, {}):
        assert sorted(each.subject.facility for each in review(files).statements) == ["BIO", "HYDRO"]


def test_a_word_in_a_name_is_not_taken_for_a_plant_s_id(review):
    rows = [["B. Current Amount Due", 5], ["D. Total Amount Due", 5]]
    reviewed = review({"Negros Solar SOA.xlsx": desk.workbook(rows)})
    assert notes(reviewed) == {"Negros Solar SOA.xlsx": "in row 5 of the log, fill in Plant and Period"}
    assert not reviewed.ok


def test_a_layout_that_cannot_be_read_is_no_finding(review):
    files = desk.solar_february() | {"Liwanag/export 2.csv": "time,mq,ta\nsome day,1,2\n"}
    [statement] = review(files).statements
    assert not statement.findings
    assert "export 2.csv could not be read" in " ".join(statement.not_checked.values())


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"Part D": "about 5M"}, "under Part D"),
        ({"Period": "last month"}, "under Period"),
        ({"Meter file": "Liwanag/exprot 1.csv"}, "did you mean Liwanag/export 1.csv?"),
    ],
)
def test_a_slip_in_the_log_holds_back_its_own_row_alone(review, typed, said):
    review(desk.solar_february() | {"Batis.xlsx": desk.hydro_february(6, None)})
    desk.fill_in(review.log, SOLAR, typed)
    reviewed = review()
    assert ([each.name for each in reviewed.statements], said in notes(reviewed)[SOLAR]) == (["Batis.xlsx"], True)


def test_a_statement_on_paper_and_one_log_for_two_batches(review, tmp_path):
    review(desk.solar_february())
    paper = {
        "Plant": "batis mini-hydro", "Period": datetime(2025, 2, 1), "Confirmed": "yes", "Cost recovery rate": 5,
        "ACRR paid to": "developer", "Part D": "₱100,000.00", "Host's report, kWh": 100000, "Meter total, kWh": 100000,
    }  # fmt: skip
    desk.fill_in(review.log, None, paper)
    assert [(each.name, each.verdict) for each in review().statements][1] == ("Paper, row 6 of the log", "passed")
    (tmp_path / "batch").rename(tmp_path / "earlier")
    later = review({"Liwanag/Billing.xlsx": desk.hydro_february(6, None)}, date(2025, 4, 1))
    assert [each.subject.facility for each in later.statements] == ["HYDRO"]
    assert [row["Plant"].value for row in desk.log_rows(review.log)[1]] == ["SOLAR", "batis mini-hydro", "HYDRO"]


def test_a_statement_that_is_sent_again_does_not_inherit_its_approval(review):
    review(desk.solar_february())
    desk.fill_in(review.log, SOLAR, {"Confirmed": "yes", "Decision": "approved", "Decided on": "2025-03-20"})
    assert [entry.event for entry in review(record=True).recorded] == ["received", "approved"]
    again = review(received=date(2025, 4, 14), record=True)
    assert [each.code for each in again.statements[0].findings] == ["billed-before"]
    assert ([entry.event for entry in again.recorded], again.payment_list.total("current_php")) == (["received"], 0)
    assert again.payment_list.total("arrears_php") == 4982520


def test_a_statement_with_findings_is_approved_only_with_a_reason(review):
    review(desk.solar_february(total=5000000))
    desk.fill_in(review.log, SOLAR, {"Confirmed": "yes", "Decision": "approved", "Decided on": "2025-03-20"})
    reviewed = review(record=True)
    assert ([each.code for each in reviewed.problems], reviewed.payment_list.payees) == (["statement-not-recorded"], ())
    desk.fill_in(review.log, SOLAR, {"Reason": "At the recomputed amount"})
    assert review(record=True).payment_list.total("pay_php") == 4982520


def test_text_from_a_statement_is_never_a_formula_in_the_log(review):
    rows = desk.form(" =1+1", "2025-02", None, 10, 6, 50, h=5)
    review({"SOA.xlsx": desk.workbook(rows)})
    cell = desk.log_rows(review.log)[1][0]["Plant"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_review_keeps_the_reviewer_s_files_and_writes_pages_where_no_pdf_can_be_made(review, tmp_path, monkeypatch):
    def no_engine(*_):
        raise talaan.RefusedError("", "nothing prints PDFs", "install one", "no-pdf-engine")

    monkeypatch.setattr("talaan.publishing.document_builder.find_engine", no_engine)
    out, batch = tmp_path / "out", desk.solar_february(total=5000000)
    reviewed = review(batch, out=out, log=None)
    assert [each.code for each in reviewed.problems] == ["review-without-pdfs"]
    assert contents(out).keys() >= {"index.html", "summary.csv", "payment-list.html", "payment-list.xlsx", "log.xlsx"}
    assert 'href="letters/SOLAR-return-2025-02.html"' in (out / "index.html").read_text(encoding="utf-8")
    desk.fill_in(out / "log.xlsx", SOLAR, {"Confirmed": "yes"})
    mine = {"my list.xlsx": b"Mine.", "letters/signed.pdf": b"Signed.", "log.xlsx": (out / "log.xlsx").read_bytes()}
    write(out, mine | {"summary.csv": b"Edited."})
    reviewed = review(out=out, log=None)
    assert contents(out).items() >= mine.items()
    assert b"Edited." in contents(out).values()
    assert any("summary.csv" in str(each) for each in reviewed.problems)
    assert contents(tmp_path / "batch").keys() == batch.keys()


def test_a_log_that_lies_in_the_batch_is_used(review, tmp_path):
    review(desk.solar_february())
    desk.fill_in(review.log, SOLAR, {"Confirmed": "yes"})
    review.log.rename(tmp_path / "batch/my log.xlsx")
    assert review(log=None, strict=True).ok


def test_a_withheld_market_fee_is_asked_for_and_does_not_pass_on_the_claim_alone(review):
    rows = desk.form("Señora Wind", "2025-02", datetime(2025, 3, 12), 744000, 10, 2219400, total=7429800)
    rows[0], rows[12:15] = ["Dev Corp."], [["C. Add/(Less) Adjustments", -10200], ["i. Market Fees", -9000]]
    files = desk.solar_february("Wind/") | {"Wind/Billing.xlsx": desk.workbook(rows), "Wind/WESM bill.txt": "744 MWh"}
    review(files)
    assert "Bill's market fee" in desk.log_rows(review.log)[1][0]["To check"].value
    desk.fill_in(review.log, "Wind/Billing.xlsx", {"Confirmed": "yes", "Bill's input tax": 0})
    assert review().statements[0].verdict == "not_fully_checked"
    desk.fill_in(review.log, "Wind/Billing.xlsx", {"Bill's market fee": 9000})
    assert review().statements[0].verdict == "passed"


def test_a_statement_file_with_part_a_as_one_figure_and_a_lost_attachment(review, tmp_path):
    attachments = [{"kind": "wesm_bill", "file": "Baguio bill.pdf"}]
    sent = write(tmp_path / "sent", soa.workspace(claimed={"part_a": 500}, attachments=attachments))
    opening = "    opening: [{facility: WIND, period: 2025-01, amount: 365000}]"
    write(tmp_path / "desk", {"inputs/fit_account.yaml": desk.ACCOUNT + opening})
    lost, part_a = talaan.review(sent / soa.STATEMENT, tmp_path / "desk").statements[0].findings
    assert lost.for_developer == "The file Baguio bill.pdf is missing"
    assert (part_a.code, part_a.effect_php) == ("arrears-differ", 500 - 365900)
