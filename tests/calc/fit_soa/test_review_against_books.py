"""One wrong claim at a time, against the reviewer's own plants, register and account."""

import textwrap
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

import pytest

from calc.amounts import ZERO
from calc.fit_soa.history import account_of
from calc.fit_soa.review import batch
from calc.fit_soa.review.examine import examine, rate_in
from calc.fit_soa.review.findings import Check, Review
from calc.fit_soa.review.submission import Books, Sender, Submission, Typed
from calc.fit_soa.statement import Given
from calc.periods import Period
from calc.problems import Problems
from talaan.reading.files import InMemory
from talaan.reading.workspace.submitted import read_reference_data
from tests import soa
from tests.support import calculated
from tests.talaan.reviewing import desk

BILL = 7438650
HEAD = "date,facility,period,event,amount,generation_kwh,fit_rate,fit_revenue\n"
# January's bill of 365,000 fell due on 5 March. By 14 March it bears 9 days at 10%, which is 900.
JANUARY = "2025-02-14,WIND,2025-01,received,365000,36500,10,365000\n2025-02-20,WIND,2025-01,approved\n"
PAID = "2025-03-05,WIND,2025-01,paid,365000\n"
OVERDUE = {"period": "2025-01", "amount": 365000, "due_on": "2025-03-05", "tbill_rate": "7%"}
ATTACHED = [{"kind": kind, "file": "bill.txt"} for kind in ("wesm_bill", "tbill_rate", "host_du_report", "explanation")]
WITH_METER = [*ATTACHED, {"kind": "meter_record", "file": "bill.txt"}]
# January's 36,500 kWh gain 1 peso each, in two instalments. February is billed at 11.
BACK_DATED = desk.PLANTS + (
    "    - {facility: WIND, from: 2025-01, rate: 11, approved_on: 2025-03-01, "
    "first_instalment: 2025-02, instalments: 2}"
)


@cache
def books(register="", own=()):
    entries = {"inputs/fit_register.yaml": "entries: entries.csv", "inputs/entries.csv": HEAD + register}
    results = calculated({name: text for name, text in (desk.DESK | entries | dict(own)).items() if text})
    assert not [str(each) for each in results.run.problems.errors]
    return Books(results.run, account_of(results.inputs, results.run), has_register=True)


def reviewed(total=BILL, register="", own=None, files=None, received=date(2025, 3, 14), **changes):
    """`own` changes the reviewer's files, and `files` the developer's. With `typed`, it is a row of the log."""
    typed, company, mark = changes.pop("typed", None), changes.pop("company", None), changes.pop("mark", "")
    keys = {"attachments": ATTACHED, "claimed": {"total_due": str(total)}} | changes
    sent = soa.workspace(desk.DESK | (files or {}), **keys)
    source, problems = InMemory({name: textwrap.dedent(text) for name, text in sent.items()}), Problems()
    theirs = read_reference_data(source, problems)
    statement = theirs.read(source, soa.STATEMENT, problems)
    assert not problems.errors
    submission = Submission(
        statement=statement,
        theirs=Given(rate_in(theirs.roster, statement) or ZERO),
        sender=Sender(company),
        typed=typed,
        part_a_alone=bool(typed),
    )
    ours, review = books(register, tuple((own or {}).items())), Review("a", mark=mark)
    examine(review, submission, ours.run.roster, received, ours)
    return review


def row(*blank, confirmed=True, **more):
    return Typed(confirmed, frozenset(blank), frozenset(), has_file=True, **more)


def found(statement):
    return [(each.code, each.effect_php) for each in statement.findings]


def arrears(spread="3%", day_count=365, **changes):
    return {"interest": {"spread": spread, "day_count": day_count}, "overdue": [OVERDUE | changes]}


def test_honest_statements_pass():
    assert reviewed().verdict == "passed"
    assert reviewed(register=JANUARY + PAID).verdict == "passed"
    assert reviewed(BILL + 365900, JANUARY, **arrears()).verdict == "passed"
    assert reviewed(BILL + 365000, JANUARY, **arrears(interest_waived="yes")).verdict == "passed"
    late = JANUARY + PAID.replace("03-05", "03-07")
    assert reviewed(BILL + 200, late, **arrears(paid_on="2025-03-07")).verdict == "passed"


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"facility": "GHOST", "fit_rate": 10}, "plant-unknown"),
        ({"facility": "OLD"}, "plant-not-fit"),
        ({"company": "Sinag Example Power Inc."}, "owner-differs"),
        ({"register": JANUARY.replace("01,", "02,")}, "billed-before"),
        ({"received": date(2025, 2, 24)}, "period-not-ended"),
    ],
)
def test_a_claim_that_must_not_be_paid_at_all(changes, code):
    assert found(reviewed(**changes)) == [(code, BILL)]


def test_a_period_that_the_account_shows_as_paid():
    account = desk.ACCOUNT + "    opening: [{facility: WIND, period: 2025-02, amount: 7438650}]"
    assert found(reviewed(own={"inputs/fit_account.yaml": account})) == [("billed-before", BILL)]


@pytest.mark.parametrize(
    ("company", "is_owner"),
    [
        ("SINAG EXAMPLE POWER, INCORPORATED", True),
        ("The SinagExample Power Corp.", True),
        ("Sinag Exampl Power", True),
        ("Sinag Exampel Power", True),
        ("Sinag Exmpl Power", False),
        ("Sinog Example Power", False),
        ("Sinag Examp1e Power", False),
        ("Sinag Example Power Two", False),
    ],
)
def test_an_owner_is_known_by_its_name_with_one_slip_in_a_long_word(company, is_owner):
    statement = reviewed(7201920 - 2220000, facility="SOLAR", acrr_paid_to="developer", company=company)
    assert found(statement) == ([] if is_owner else [("owner-differs", 4981920)])


def test_a_plant_under_another_id_is_told_its_registered_one():
    plants = {"inputs/facilities.yaml": desk.PLANTS.replace("WIND", "SENORA").replace("Señora Wind", "WIND")}
    assert reviewed(own=plants).findings[0].text.endswith("as WIND: the plant of that name is registered as SENORA")


def test_the_wrong_regime_is_one_finding():
    statement = reviewed(7440000 - 2220000, acrr_paid_to="developer")
    assert found(statement) == [("regime-differs", 5220000 - BILL)]
    assert (statement.findings[0].item, statement.subject.recomputed["total_due"]) == ("6", BILL)


def test_a_regime_that_the_reviewer_does_not_list_rests_on_the_developer_s_word():
    statement = reviewed(own={"inputs/facilities.yaml": desk.PLANTS.replace(" acrr_paid_to: transco,", "")})
    assert (statement.verdict, statement.unsupported_php) == ("not_fully_checked", BILL - 5220000)


def test_in_or_outside_the_wesm():
    [finding] = reviewed(7440000, **soa.OUTSIDE).findings
    assert (finding.code, finding.claimed, finding.recomputed) == ("market-differs", "outside the WESM", "in the WESM")
    assert finding.text.endswith("comes from the WESM Settlement Data")
    statement = reviewed(4464000 - 2220000, facility="HYDRO", acrr_paid_to="developer", wesm_bill=None)
    assert (found(statement), statement.subject.bill_php) == ([("market-differs", None)], None)


def test_a_settlement_of_half_the_energy():
    half = "time,mq,ta\n" + "".join(f"{hour:%Y-%m-%d %H:%M},0.5,1500\n" for hour in soa.HOURS)
    keys = {"facility": "SOLAR", "acrr_paid_to": "developer", "trading_adjustments": None}
    statement = reviewed(7201920 - 1116000, files={f"{soa.FOLDER}/settlement.csv": half}, **keys)
    assert found(statement) == [("settlement-differs", 1116000)]
    nearly = half.replace("0.5,1500", "0.96,2880")
    statement = reviewed(7201920 - 2142720, files={f"{soa.FOLDER}/settlement.csv": nearly}, **keys)
    assert (statement.verdict, statement.unsupported_php) == ("not_fully_checked", 744 * 120)
    assert statement.not_checked[Check.SETTLEMENT_ENERGY] == "it shows 29,760 kWh less than is billed"
    cheap = half.replace("0.5,1500", "1,1999")
    statement = reviewed(7201920 - 1487256, files={f"{soa.FOLDER}/settlement.csv": cheap}, **keys)
    assert (statement.verdict, statement.unsupported_php) == ("not_fully_checked", 7201920 - 1487256)


def test_more_than_the_plant_can_deliver_and_another_plant_s_meter():
    small = {"inputs/facilities.yaml": desk.PLANTS.replace("registered_mw: 2", "registered_mw: 0.5")}
    assert found(reviewed(own=small)) == [("beyond-capacity", 3720000)]
    theirs = {"inputs/facilities.yaml": desk.PLANTS.replace("[B1]", "[M1]")}
    assert found(reviewed(own=theirs)) == [("rows-of-another-plant", None)]


@pytest.mark.parametrize(
    ("register", "claim", "part_a", "code", "excess"),
    [
        (JANUARY, arrears(spread="13%"), 366800, "arrears-terms-differ", 900),
        (JANUARY, arrears(tbill_rate="8%"), 365990, "arrears-terms-differ", 90),
        (JANUARY, arrears(day_count=360), "365912.50", "arrears-terms-differ", Decimal("12.50")),
        (JANUARY, arrears(due_on="2025-03-01"), 366300, "arrears-terms-differ", 400),
        (JANUARY, arrears(amount=730000), 731800, "arrears-differ", 365900),
        (JANUARY + PAID, arrears(), 365900, "arrears-differ", 365900),
        (JANUARY + PAID, arrears(period="2024-12"), 365900, "arrears-differ", 365900),
        (JANUARY, {}, 0, "arrears-differ", -365900),
        ("", arrears(period="2025-02", due_on="2025-03-05"), 365900, "arrears-impossible", 365900),
        ("", arrears(due_on="2025-01-13"), 371000, "arrears-impossible", 371000),
        ("", arrears(amount=365000000), 365900000, "arrears-impossible", 365900000),
    ],
)
def test_part_a_against_the_account(register, claim, part_a, code, excess):
    statement = reviewed(BILL + Decimal(part_a), register, **claim)
    assert found(statement) == [(code, excess)]
    assert statement.subject.recomputed["part_a"] == Decimal(part_a) - excess


def test_part_a_with_no_account():
    own = {"inputs/fit_account.yaml": None}
    statement = reviewed(BILL + 365900, own=own, **arrears())
    assert (statement.verdict, statement.unsupported_php) == ("not_fully_checked", 365900)
    absurd = reviewed(BILL + 365000 + 7119, own=own, **arrears(spread="30%", tbill_rate="49.1%"))
    assert [each.claimed for each in absurd.findings] == ["49.1%", "30%"]


def test_arrears_on_a_bill_that_waits_for_approval_are_left_to_the_reviewer():
    december = "2025-01-14,WIND,2024-12,received,1\n2025-01-20,WIND,2024-12,approved\n2025-01-21,WIND,2024-12,paid,1\n"
    statement = reviewed(BILL + 365900, december + JANUARY.replace("approved", "returned"), **arrears())
    assert (statement.verdict, statement.unsupported_php) == ("not_fully_checked", 365900)


def test_interest_up_to_a_day_that_has_not_come():
    statement = reviewed(BILL + 365900, JANUARY, received=date(2025, 3, 10), **arrears())
    assert found(statement) == [("arrears-impossible", None)]
    assert found(reviewed(BILL + 365900, received=date(2025, 3, 10), **arrears())) == [("arrears-impossible", None)]


@pytest.mark.parametrize(
    ("name", "amount", "register", "expected"),
    [
        ("Rate adjustment, instalment 1 of 2", 18250, JANUARY + PAID, []),
        ("Rate adjustment, instalment 1 of 2", 36500, JANUARY + PAID, [("instalment-differs", 18250)]),
        ("Rate adjustment, instalment 3 of 2", 18250, JANUARY + PAID, [("instalment-impossible", 18250)]),
        ("Rate adjustment", 1000000, "", [("instalment-impossible", 1000000 - 744000)]),
    ],
)
def test_a_rate_instalment(name, amount, register, expected):
    keys = {"fit_rate": 11, "other_adjustments": [{"name": name, "amount": amount}]}
    statement = reviewed(BILL + 744000 + amount, register, {"inputs/facilities.yaml": BACK_DATED}, **keys)
    assert (found(statement), statement.unsupported) == (expected, [])


def test_a_rate_counts_only_from_its_approval():
    later = {"inputs/facilities.yaml": BACK_DATED.replace("2025-03-01", "2025-03-20")}
    assert reviewed(own=later).verdict == "passed"
    assert found(reviewed(BILL + 744000, own=later, fit_rate=11)) == [("rate-not-approved", 744000)]


def test_unexplained_lines_of_part_c_are_listed_for_a_person():
    statement = reviewed(BILL + 5000000, other_adjustments=[{"name": "Misc", "amount": 5000000}])
    assert (statement.verdict, statement.unsupported[0][:3]) == ("not_fully_checked", ("6", "Part C: Misc", 5000000))


def test_three_mistakes_are_three_findings_whose_effects_add_up():
    claimed = {
        "generation_kwh": 784000, "fit_rate": 10, "fit_revenue": 7840000, "acrr": 2219400,
        "fit_differential": 5620600, "part_b": 7840000, "part_c": 0, "total_due": 7840000,
    }  # fmt: skip
    findings = reviewed(claimed=claimed).findings
    assert [(each.figure, each.effect_php) for each in findings] == [
        ("generation_kwh", 400000), ("acrr", 0), ("part_c", 1350)
    ]  # fmt: skip
    under = [each.figure for each in findings[0].consequences]
    assert under == ["fit_revenue", "fit_differential", "part_b", "total_due"]


def test_part_a_as_one_figure():
    def claiming(part_a, register=JANUARY, typed=row(), **more):  # noqa: B008 - immutable
        return reviewed(register=register, typed=typed, claimed={"part_a": part_a, "total_due": BILL + part_a}, **more)

    assert claiming(365900).verdict == claiming(0, "").verdict == "passed"
    assert found(claiming(366000)) == [("arrears-differ", 100)]
    assert claiming(366000).findings[0].text.endswith("shows ₱365,900.00 for January 2025")
    assert claiming(500, JANUARY + PAID).findings[0].text.endswith("shows no arrears")
    undated = claiming(366000, typed=row("issued_on"))
    assert (found(undated), undated.unsupported_php) == ([], 366000)
    assert found(claiming(500, "", row(tbill_rate=Decimal("0.15")))) == []
    assert found(claiming(500, "", row(tbill_rate=Decimal("0.16")))) == [("arrears-impossible", None)]
    december = "2025-01-14,WIND,2024-12,received,500\n"
    assert claiming(366400, december + JANUARY).not_checked == {
        Check.PART_A: "the statement for 2024-12 has not been approved"
    }
    resubmitted = JANUARY + "2025-03-10,WIND,2025-02,received,500\n"
    assert found(claiming(366000, resubmitted)) == [("arrears-differ", 100)]


@pytest.mark.parametrize("typed", [None, row()])
def test_part_a_does_not_pass_while_the_account_cannot_give_its_interest(typed):
    own = {"inputs/fit_account.yaml": desk.ACCOUNT.replace("interest: {spread: 3%, day_count: 365}", "")}
    claim = {"claimed": {"part_a": 365000, "total_due": BILL + 365000}} | arrears(interest_waived="yes")
    statement = reviewed(register=JANUARY, own=own, typed=typed, **claim)
    assert (found(statement), statement.not_checked) == (
        [], {Check.PART_A: "your FIT account lacks `interest` for 2025-01"}
    )  # fmt: skip


def test_arrears_of_a_period_with_no_payment_date_are_left_to_the_reviewer():
    own = {"inputs/fit_account.yaml": desk.ACCOUNT.replace("{period: 2025-01, date: 2025-03-05}, ", "")}
    statement = reviewed(BILL + 365900, JANUARY, own, **arrears())
    assert statement.not_checked == {Check.PART_A: "your FIT account has no Payment Date for 2025-01"}


def test_the_bounds_of_what_part_a_can_claim():
    def codes(**changes):
        statement = reviewed(own={"inputs/fit_account.yaml": None}, claimed=None, **arrears(**changes))
        return [each.code for each in statement.findings]

    twice_capacity = 2 * 2000 * 744 * 10
    assert codes(amount=twice_capacity, due_on="2025-01-26", tbill_rate="15%", spread="15%") == []
    assert codes(amount=twice_capacity + 1) == codes(due_on="2025-01-25") == ["arrears-impossible"]


def instalment(amount, register=JANUARY + PAID, plants=BACK_DATED, **changes):
    lines = [{"name": "Rate adjustment", "amount": amount}] if amount else []
    keys = {"fit_rate": 11, "other_adjustments": lines} | changes
    return reviewed(BILL + 744000 + amount, register, {"inputs/facilities.yaml": plants}, **keys)


def test_an_instalment_that_is_left_out_or_is_not_yet_due():
    assert found(instalment(0)) == [("instalment-differs", -18250)]
    assert "number 1 of 2 on arrears of ₱36,500.00 from January 2025" in instalment(0).findings[0].text
    later = BACK_DATED.replace("first_instalment: 2025-02", "first_instalment: 2025-03")
    assert found(instalment(18250, plants=later)) == [("instalment-differs", 18250)]
    assert instalment(0, plants=later).verdict == instalment(18250, issued_on="2025-03-01").verdict == "passed"


def test_an_instalment_that_the_books_cannot_bear_out_rests_on_the_developer_s_word():
    no_capacity, unscheduled = BACK_DATED.replace("registered_mw: 2", ""), desk.PLANTS.replace("rate: 10", "rate: 11")
    for amount, plants in ((744000, BACK_DATED), (9000000, no_capacity), (18250, unscheduled)):
        statement = instalment(amount, "", plants)
        assert (found(statement), statement.unsupported_php) == ([], amount)
    assert instalment(0, "").verdict == "passed"


DECEMBER = "2025-01-14,WIND,2024-12,received,0,36500,10,365000\n2025-01-20,WIND,2024-12,approved\n"


def from_december(approved_on, instalments):
    """December and January gain 1 peso a kWh. January's statement, of 14 February, was to bill the first instalment."""
    return desk.PLANTS + (
        f"    - {{facility: WIND, from: 2024-12, rate: 11, approved_on: {approved_on}, "
        f"first_instalment: 2025-01, instalments: {instalments}}}"
    )


@pytest.mark.parametrize(
    ("instalments", "approved_on", "amount", "expected"),
    [
        (1, "2025-02-20", 73000, []),
        (2, "2025-02-20", 73000, []),
        (2, "2025-02-20", 36500, []),
        (2, "2025-02-20", 74000, [("instalment-differs", 1000)]),
        (2, "2025-02-14", 36500, [("instalment-differs", 18250)]),
        (1, "2025-02-14", 36500, [("instalment-differs", 36500)]),
    ],
)
def test_an_instalment_approved_after_its_statement_was_issued_goes_into_the_next(
    instalments, approved_on, amount, expected
):
    statement = instalment(amount, DECEMBER + JANUARY + PAID, from_december(approved_on, instalments))
    assert (found(statement), statement.unsupported) == (expected, [])


def test_arrears_on_a_statement_that_is_not_yet_approved_are_left_to_the_reviewer():
    statement = instalment(73000, DECEMBER + JANUARY.replace("approved", "returned"), from_december("2025-02-20", 2))
    assert (found(statement), statement.unsupported_php) == ([], 73000)
    at_capacity = instalment(3000000, "", from_december("2025-02-20", 2))  # 2 MW for 720 and 744 hours, at 1 peso
    assert found(at_capacity) == [("instalment-impossible", 3000000 - 2928000)]


@pytest.mark.parametrize(
    ("changes", "total", "on_word"),
    [
        ({"trading_adjustments": [{"name": "Less", "amount": -221940}]}, 4982520 + 221940, 0),
        ({"trading_adjustments": [{"name": "Less", "amount": -221941}]}, 4982520 + 221941, 221941),
        ({"trading_adjustments": [{"name": "Less", "amount": -221941}], "typed": row()}, 4982520 + 221941, 0),
        ({**soa.OUTSIDE, "host_du_report": {"energy_kwh": 744000, "cost_recovery_rate": 2}}, 744000 * 4, 0),
        ({**soa.OUTSIDE, "host_du_report": {"energy_kwh": 744000, "cost_recovery_rate": 1}}, 744000 * 5, 744000 * 5),
    ],
)
def test_an_acrr_that_looks_too_small(changes, total, on_word):
    plant = "HYDRO" if "host_du_report" in changes else "SOLAR"
    statement = reviewed(total, facility=plant, acrr_paid_to="developer", **changes)
    assert (found(statement), statement.unsupported_php) == ([], on_word)


def test_energy_by_which_the_meter_prevails_rests_on_the_explanation():
    above = reviewed(wesm_bill=soa.KEYS["wesm_bill"] | {"energy_mwh": "743.9939995"}, meter_prevails="Letter")
    assert above.unsupported_php == Decimal("60.01")  # 6.0005 kWh at 10, and a half goes up
    below = reviewed(wesm_bill=soa.KEYS["wesm_bill"] | {"energy_mwh": 745}, meter_prevails="Letter")
    assert (below.verdict, Check.METER in below.passed, Check.METER in reviewed().passed) == ("passed", False, True)


def test_the_amounts_that_rest_on_the_developer_s_word():
    no_rate = {"inputs/facilities.yaml": desk.PLANTS.replace("WIND, from: 2024-01", "WIND, from: 2026-01")}
    assert [each.amount_php for each in reviewed(own=no_rate).unsupported] == [7440000]
    claimed = {"acrr": 2220000, "total_due": 7201920 - 2220000}
    keys = {"facility": "SOLAR", "acrr_paid_to": "developer", "trading_adjustments": None, "claimed": claimed}
    assert reviewed(typed=row("trading_adjustments"), **keys).unsupported_php == 2220000 - 2219400


@pytest.mark.parametrize(
    ("typed", "changes", "left"),
    [
        (row(), {}, set()),
        (row(confirmed=False), {}, {Check.CONFIRMED}),
        (row(confirmed=False), {"attachments": None}, {Check.CONFIRMED, Check.ATTACHMENTS}),
        (row("regime"), {}, {Check.REGIME}),
        (row("bill"), {}, {Check.METER}),
        (row("generation"), {"claimed": {"generation_kwh": 744000, "total_due": BILL}}, {Check.METER}),
        (row("trading_adjustments"), {"claimed": {"acrr": 2219400, "total_due": BILL}}, set()),
        (row("trading_adjustments"), {"claimed": {"acrr": 2220000, "total_due": BILL}}, {Check.PART_C}),
        (row("market_fee"), {}, set()),
        (row("market_fee"), {"market_fee_withheld": True, "total": BILL - 9000}, {Check.PART_C}),
        (row(), {"market_fee_withheld": True, "total": BILL - 9000}, set()),
        (
            row("input_vat"),
            {"wesm_bill": {"energy_mwh": 744}, "claimed": {"part_c": -1350, "total_due": BILL}},
            {Check.PART_C},
        ),
        (row(), {"meter_reading": None, "meter_kwh": 744000, "attachments": WITH_METER}, {Check.METER_INTERVALS}),
        (
            row()._replace(on_paper=frozenset({"meter_record"})),
            {"meter_reading": None, "meter_kwh": 744000},
            set(),
        ),
        (None, {"wesm_bill": {"energy_mwh": 744}, "total": BILL + 150}, {Check.PART_C}),
        (None, {"claimed": {"part_b": 7440000}}, {Check.FIGURES}),
    ],
)
def test_what_a_row_of_the_log_leaves_out_is_not_passed(typed, changes, left):
    statement = reviewed(typed=typed, **changes)
    assert (found(statement), statement.not_checked.keys(), statement.unsupported) == ([], left, [])


FEBRUARY = "2025-03-14,WIND,2025-02,received,7000000\n"
APPROVED = FEBRUARY + "2025-03-20,WIND,2025-02,approved\n"


def test_a_period_is_billed_once_and_a_replacement_only_for_its_difference():
    assert reviewed(register=APPROVED).approved_on == date(2025, 3, 20)
    paid = APPROVED + "2025-04-01,WIND,2025-02,paid,200\n2025-04-05,WIND,2025-02,paid,300\n"
    again = reviewed(register=paid, mark="S2")
    assert (found(again), again.is_correctable) == ([("billed-before", BILL)], False)
    assert again.findings[0].text.endswith("it was approved on 2025-03-20 and paid ₱500.00 by 2025-04-05")
    assert found(reviewed(register=paid, mark="S2", replaces="Revised")) == [("billed-before", 7000000)]


def test_a_payment_counts_as_earlier_only_before_the_day_received():
    payments = "2025-03-13,WIND,2025-02,paid,500\n2025-03-14,WIND,2025-02,paid,70\n"
    assert found(reviewed(register=payments, replaces="Revised")) == [("billed-before", 500)]
    assert not found(reviewed(register=payments, received=date(2025, 3, 13), issued_on="2025-03-14"))


@pytest.mark.parametrize(
    ("first", "received", "remark", "late"),
    [
        ("03-15", 16, "came on time", False),
        ("03-16", 17, "came late", False),
        ("03-16", 16, "", True),
        ("03-14", 15, "", False),
    ],
)
def test_a_resubmission_is_not_found_late(first, received, remark, late):
    statement = reviewed(register=FEBRUARY.replace("03-14", first), received=date(2025, 3, received))
    said = statement.remarks.get(Check.ON_TIME, "")
    assert (bool(said), remark in said, bool(statement.findings)) == (bool(remark), True, late)


def test_a_batch_s_totals_count_each_plant_once_and_by_its_approved_statement():
    register = (
        "2025-03-10,WIND,2025-02,received,7,700,10,7000\n2025-03-11,WIND,2025-02,approved\n"
        "2025-03-10,HYDRO,2025-02,received,6,50,6,300\n2025-03-10,SOLAR,2025-02,received,9,100,9,900\n"
    )
    wind, solar = reviewed(register=register), reviewed(1, facility="SOLAR", acrr_paid_to="developer")
    reviews, ours, february = [wind, solar, Review("unreadable")], books(register), Period("2025-02")
    assert [each[1:] for each in batch.by_technology(reviews, ours.run.roster, ours)] == [
        ("run_of_river", 1, 0, 50, 300, 0),
        ("solar", 1, 1, 744000, 7201920, 2220000),
        ("wind", 1, 0, 700, 7000, 0),
        ("", 3, 1, 744750, 7209220, 2220000),
    ]
    assert [each.id for each in batch.not_billed(reviews, february, ours.run.roster, ours)] == ["BIO"]
    january = replace(wind, subject=replace(wind.subject, period=february.plus(-1)))
    assert (batch.main_period([january, wind]), batch.main_period([january, january, wind])) == (february, "2025-01")


def test_a_wrong_payment_date_is_one_finding_with_its_own_t_bill_rate_and_at_its_own_line():
    rates = desk.ACCOUNT.replace("rate: 7%}", "rate: 6%}, {from: 2025-03-03, rate: 7%}")
    statement = reviewed(
        BILL + 366170, JANUARY, {"inputs/fit_account.yaml": rates}, **arrears(due_on="2025-03-01", tbill_rate="6%")
    )  # 13 days at 9%
    [finding] = statement.findings
    assert (finding.claimed, finding.at.file) == ("2025-03-01", soa.STATEMENT)
    assert [line[1:3] for line in finding.consequences] == [(366170, 365900)]


@pytest.mark.parametrize(
    ("period", "register", "ending"),
    [
        ("2024-12", JANUARY + PAID, "for which no bill was approved"),
        ("2025-01", JANUARY + PAID, "nothing is overdue for that period"),
        ("2025-01", JANUARY + PAID.replace("365000", "5"), "and payments of ₱5.00"),
    ],
)
def test_a_finding_on_part_a_says_what_the_account_shows(period, register, ending):
    assert reviewed(BILL + 365900, register, **arrears(period=period)).findings[0].text.endswith(ending)


def test_only_a_rate_s_arrears_count_as_its_instalment_and_a_wrong_one_is_taken_off():
    lines = [{"name": "Instalment 2 of 2", "amount": 18251}, {"name": "Misc", "amount": 70}]
    statement = instalment(18321, other_adjustments=lines)
    assert (found(statement), statement.unsupported_php) == ([("instalment-differs", 1)], 70)
    assert statement.subject.bill_php == BILL + 744000 + 18250 + 70


def test_the_owner_may_use_the_name_that_it_had_when_the_period_began():
    renamed = desk.DESK["inputs/members.yaml"] + "    changes: [{member: DEV, date: 2025-03-01, name: Bago Corp.}]"
    for company in ("Dev Corp.", "Bago Corp."):
        assert reviewed(own={"inputs/members.yaml": renamed}, company=company).verdict == "passed"
