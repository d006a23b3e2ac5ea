"""The register as a file, which `decide` and `pay` add to."""

from datetime import date
from decimal import Decimal

import pytest

from talaan import load
from talaan.operations.pay import pay
from tests.closings import close_figures
from tests.support import talaan, write
from tests.talaan.reviewing.desk import APPROVED, RECEIVED, books, with_account


def test_a_credit_is_set_against_the_plant_s_own_bills_and_takes_no_share(tmp_path):
    entries = "".join(
        f"2025-04-14,{plant},{period},received,{amount}\n2025-04-15,{plant},{period},approved\n"
        for plant, period, amount in (("WIND", "2025-02", -300), ("WIND", "2025-03", 1000), ("SOLAR", "2025-03", -50))
    )
    listed = pay(write(tmp_path, books(entries)), date(2025, 5, 1), Decimal(5000), record=True).payment_list
    assert [(each.facility, each.pay_php) for each in listed.payees] == [("WIND", 700)]
    assert ([each.due_php for each in listed.in_credit], listed.cash_left_php) == ([-50], 4300)
    assert not pay(tmp_path, date(2025, 5, 2)).payment_list.payees


def test_a_register_that_excel_has_saved_keeps_its_own_columns(tmp_path):
    head = "Event;Facility;Period;Date;Amount;Verdict\r\n"
    write(tmp_path, books("received;WIND;Feb-25;14/03/2025;1000;passed\r\n", head))
    outcome = talaan("decide", "approved", "Señora Wind", "--date", "2025-03-20", "--workspace", tmp_path)
    assert outcome.status == 0, outcome
    lines = (tmp_path / "inputs/fit_register.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[2].startswith("approved;WIND;2025-02;2025-03-20;1000.00")


def test_a_decision_that_does_not_fit_leaves_the_register_as_it_was(tmp_path):
    before = (write(tmp_path, books(RECEIVED)) / "inputs/fit_register.csv").read_bytes()
    for words, said in (
        (["WIND", "--date", "2025-03-01"], "has not been received by that day"),
        (["WNID"], "did you mean WIND?"),
        (["SOLAR"], "has no statement of SOLAR"),
        (["WIND", "--amount", "900"], "--reason"),
    ):
        outcome = talaan("decide", "approved", *words, "--workspace", tmp_path)
        assert (outcome.status, said in outcome.err) == (1, True)
    assert (tmp_path / "inputs/fit_register.csv").read_bytes() == before


def test_as_of_hides_no_payment_from_the_list(tmp_path):
    files = books(RECEIVED + APPROVED + "2025-04-05,WIND,2025-02,paid,1000\n")
    write(tmp_path, files | {"inputs/site.yaml": "{format: 1, publisher: Example, as_of: 2025-03-31}"})
    assert not pay(tmp_path, date(2025, 4, 6)).payment_list.payees


@pytest.mark.parametrize("closed_on", [None, "2025-03-19", "2025-04-02"])
def test_a_payment_shows_in_the_register_wherever_it_is_entered(tmp_path, closed_on):
    paid = "2025-04-01,WIND,2025-02,paid,300\n"
    write(tmp_path, with_account(RECEIVED + APPROVED + paid, ("2025-03-18", 50), ("2025-04-05", 200)))
    if closed_on:
        close_figures(tmp_path, closed_on)
    [row] = load(tmp_path).table("fit_register")
    assert (row["paid"], row["paid_on"]) == (550, date(2025, 4, 5))


def test_the_payments_of_one_run_share_its_voucher(tmp_path):
    write(tmp_path, books(RECEIVED + APPROVED + (RECEIVED + APPROVED).replace("WIND", "SOLAR")))
    assert len(pay(tmp_path, date(2025, 4, 5), record=True, reference="DV-1").recorded) == 2
    assert load(tmp_path).problems == []
