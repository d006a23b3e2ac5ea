"""An earlier system's serials, and serials that name no holder."""

import re

import pytest

from calc.rem.serial_text import parse_ranges, written
from talaan.operations.explain import explain
from talaan.operations.serial_secret import add_serial_secret
from talaan.workings.text import as_text
from tests.calc.rem.market import Market, contract, reading
from tests.support import ROOT, calculated, contents, write

SECRET = "Example0Secret1For2Tests3"


@pytest.mark.parametrize(
    ("typed", "recs", "shown"),
    [
        ("REC-0001000001", 1, "REC-0001000001"),
        ("REC-0001000001..REC-0001000500", 500, "REC-0001000001..REC-0001000500"),
        ("REC-0001000001-REC-0001000500", 500, "REC-0001000001..REC-0001000500"),
        ("REC-0001000001 to rec-0001000500", 500, "REC-0001000001..REC-0001000500"),
        ("REC-0001000001 \N{EN DASH} REC-0001000500", 500, "REC-0001000001..REC-0001000500"),
        ("REC-0001000001-0001000500", 500, "REC-0001000001..REC-0001000500"),
        ("PH/0099/2024-PH/0101/2024", 3, "PH/0099/2024..PH/0101/2024"),
        ("R9..R12", 4, "R9..R12"),
        ("1001-1500", 500, "1001..1500"),
        ("R8-12", 5, "R8..R12"),
        ("REC-2024-000123", 1, "REC-2024-000123"),
        ("REC-2024-2030", 1, "REC-2024-2030"),
        ("A.1-A.5", 5, "A.1..A.5"),
        ("PH REC 001 to PH REC 009", 9, "PH REC 001..PH REC 009"),
        ("ABCDEF, 12345678901234567890123", 2, "ABCDEF 12345678901234567890123"),
        ("LOT#4.1-500; LOT#4.777", 501, "LOT#4.1-500 LOT#4.777"),
    ],
)
def test_a_serial_of_any_shape_is_read_and_reads_back(typed, recs, shown):
    ranges = parse_ranges((typed,), recs)
    assert " ".join(written(each.lot_as_written, each.first, each.last) for each in ranges) == shown
    assert parse_ranges((shown,), recs) == ranges


def test_leading_zeros_do_not_tell_serials_apart():
    assert parse_ranges(("R-007",), 1)[0][:3] == parse_ranges(("r-7",), 1)[0][:3]
    assert len({parse_ranges((typed,), 1)[0].lot_id for typed in ("A-007", "B-007", "A-007X")}) == 3


def old():
    market = (
        Market()
        .plant("WIND")
        .plant("SUN", technology="solar")
        .holding("DU1", 500, serials="REC-0001000001..REC-0001000500")
    )
    return market.holding("DU1", 100, "2024-01-20", "SUN", serials="REC-0001000501..REC-0001000600")


def test_old_serials_move_under_their_own_names():
    books = old().transfer("T1", "2025-01-10", "DU1", "DU2", 12, serials="rec-0001000499..rec-0001000510").run()
    assert books.serials("DU2") == ["REC-0001000501..REC-0001000510", "REC-0001000499..REC-0001000500"]
    life = "\n".join(line for working in explain(books.results, "REC-0001000505") for line in as_text(working))
    assert "Plant SUN" in life
    assert "Held by DU2 [REC-0001000505], valid to 2027-01-20" in life


def test_one_serial_is_found_whichever_of_its_numbers_counts():
    market = Market().plant("WIND").holding("DU1", 9, serials="PH/001/2024..PH/009/2024")
    assert market.transfer("T1", "2025-01-10", "DU1", "DU2", 1, serials="PH/005/2024").run().serials("DU2") == [
        "PH/005/2024"
    ]


def test_an_old_serial_is_in_one_place():
    assert "is also given at" in old().holding("DU2", 1, serials="REC-0001000007").error()


def issued(**secret):
    market = Market().plant("WIND").plant("FIT", fit="yes").holding("DU3", 5).fit("2025-01", 400)
    for period in ("2025-01", "2025-02"):
        market.issuance(period, reading("WIND", 100), contracts=[contract("WIND", "DU1", 60)])
    books = (market.row("parameters", "private_serials", **secret) if secret else market).run()
    return [serials for name in ("DU1", "DU3", "GEN1") for serials in books.serials(name)]


def test_a_private_serial_shows_only_source_period_and_day():
    serials = issued(secret=SECRET)
    assert all(re.fullmatch(r"(WIND|fit_pool)\.20\d\d-\d\d\.\d{12}\.\d{8}\.1-\d+", each) for each in serials)
    marks = {each.split(".")[2] for each in serials}
    assert len(marks) == len(serials) == 6  # so one holder's lots cannot be linked
    assert issued(secret=SECRET) == serials
    assert not marks & {each.split(".")[2] for each in issued(secret=SECRET + "x")}


def test_a_workspace_switches_from_a_date_and_keeps_its_earlier_serials():
    kept = {*issued()} & {*issued(secret=SECRET, **{"from": "2025-03-01"})}
    assert sorted(each.split(".")[1:4] for each in kept) == [
        ["2022-01", "opening", "DU3"],
        ["2025-01", "psa", "DU1"],
        ["2025-01", "wesm_pool", "GEN1"],
    ]


@pytest.mark.parametrize("secret", ["short", "a" * 40])
def test_a_secret_that_can_be_guessed_is_refused(secret):
    assert "guessed" in Market().row("parameters", "private_serials", secret=secret).error()


def test_each_new_workspace_gets_a_secret_of_its_own(tmp_path):
    secrets = set()
    for name in "ab":
        add_serial_secret(write(tmp_path / name, contents(ROOT / "starters" / "registrar")))
        results = calculated(contents(tmp_path / name))
        assert not results.run.problems.errors
        secrets |= {row.secret for row in results.workspace.parameters.private_serials}
    assert len(secrets) == 2
