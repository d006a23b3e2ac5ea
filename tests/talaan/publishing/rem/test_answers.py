"""`explain`, for an account's period, a year and a serial number."""

import re

import pytest

from talaan.operations.explain import explain
from tests.calc.rem.market import Market, contract, reading
from tests.support import talaan, write

LOT = "WIND.2025-01.psa.DU1.20250220"


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    market = Market().plant("WIND")
    market.holding("DU2", 1).row(
        "opening", "carry_overs", facility="WIND", recipient="DU1", mechanism="psa", mwh="0.75"
    )
    contracts = [contract("WIND", "DU1", "300.5"), contract("WIND", "TRADER", 50)]
    market.issuance("2025-01", reading("WIND", 1000), contracts=contracts)
    market.transfer("T1", "2025-03-03", "DU1", "DU2", 25).dispute("D1", "T1", "2025-03-10").resolution(
        "D1", "2025-03-20"
    )
    market.year({"DU1": 400}, preliminary_issued_on="2026-02-06").surrender("2025-05-05", "DU1", 10)
    return write(tmp_path_factory.mktemp("market"), market.inputs())


def explained(workspace, *words):
    """Its lines, each with the text of the input line that it cites in place of that line's number."""
    outcome = talaan("explain", *words, "--workspace", workspace)
    assert outcome.status == 0

    def cited(match):
        return f"{match[1]} {(workspace / match[1]).read_text(encoding='utf-8').splitlines()[int(match[2]) - 1]}"

    return "\n".join(" ".join(line.split()) for line in re.sub(r"(inputs/\S+):(\d+)", cited, outcome.out).splitlines())


def has(text, *phrases):
    assert [phrase for phrase in phrases if phrase not in text] == [], text


def test_a_member_s_period_has_each_figure_with_its_clause_and_its_input_line(workspace):
    has(
        explained(workspace, "DU1", "2025-03"),
        "Opening balance 301 RECs",
        'Sold to Example DU2 at ₱200 each, under T1 −25 RECs [3.3.1] inputs/2025-03/transactions.yaml - {"id": "T1"',
        "Closing balance 276 RECs",
    )


def test_a_year_has_its_obligation_and_each_surrender(workspace):
    has(
        explained(workspace, "DU1", "2025"),
        'Obligation 400 RECs [4.1.1] inputs/compliance/2025.yaml - {"participant": "DU1"',
        "2025-05-05 Surrendered and retired for 2025 10 RECs [3.3.4.1] inputs/2025-05/transactions.yaml",
        "Shortfall Amount 390 RECs [4.2.1.1(b)]",
    )


def test_a_serial_has_its_whole_life(workspace):
    life = explained(workspace, f"{LOT.lower()}.25")
    steps = re.findall(r"^(\S+ \S+) \[25\] .*?(Issued|Sold|Bought|put on hold|released)", life, re.MULTILINE)
    assert steps == [
        ("2025-02-20 DU1", "Issued"),
        ("2025-03-03 DU1", "Sold"),
        ("2025-03-03 DU2", "Bought"),
        ("2025-03-10 DU2", "put on hold"),
        ("2025-03-20 DU2", "released"),
    ]
    facts = "Plant WIND (WIND), Wind, vintage 2020", "Generated from 2024-12-26 to 2025-01-25", "Valid to 2028-02-20"
    has(life, *facts, "Held by DU2 [25], valid to 2028-03-01")
    has(explained(workspace, f"{LOT}.26"), "Surrendered and retired for 2025", "In no account")
    has(
        explained(workspace, f"{LOT}.20-30", "--as-of", "2025-03-15"),
        "On hold with DU2 under D1 [20-25]",
        "DU1 [26-30]",
    )


def test_an_objection_is_told_by_its_id_and_with_its_member_until_it_is_settled(tmp_path):
    market = Market().plant("WIND").file("site", as_of="2025-03-10")
    market.issuance("2025-01", reading("WIND", 1000), contracts=[contract("WIND", "DU1", 300)])
    asked = {"participant": "DU1", "about": "issuance", "period": "2025-01", "received_on": "2025-02-24"}
    market.row("transactions", "objections", id="O1", grounds="Too low", **asked)
    market.row("transactions", "objections", id="O2", grounds="Wrong plant", **asked)
    market.row("transactions", "decisions", objection="O2", date="2025-03-03", upheld="no", reason="It is right")
    root = write(tmp_path, market.inputs())
    has(explained(root, "O2"), "Objection O2 of DU1", "Rejected on 2025-03-03: It is right")
    standing = explained(root, "DU1")
    has(
        standing, "Too low", "Not yet decided", "corrected by 2025-03-27"
    )  # February's issuance, 30 days after the 25th
    assert "O2" not in standing


def test_a_statement_s_working_shows_a_surrender_that_was_reversed():
    market = Market().plant("WIND").holding("DU1", 100).year({"DU1": 60}, final_issued_on="2026-06-05")
    market.surrender("2026-01-10", "DU1", 6, id="S1").unsurrender("S1", "2026-02-01").surrender("2026-03-01", "DU1", 60)
    (working,) = explain(market.run().results, "DU1", "2025")
    assert [step.value for step in working.steps] == [60, 6, -6, 60, 60, 0]
