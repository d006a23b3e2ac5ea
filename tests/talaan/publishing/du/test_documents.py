"""What the rate report and the triennial schedule say."""

import html
import re
from functools import cache
from xml.etree import ElementTree

import pytest

from calc.periods import Month
from talaan.publishing.du import KINDS
from talaan.publishing.du.chart import balance_chart
from talaan.publishing.templates import Templates
from talaan.workings.du.triennial import spans
from tests.calc.du.utility import HOMES, every_term, full, generation, report, results, row, simple

RATE_REPORT, TRIENNIAL, SWORN, _, WHAT_IF = KINDS
templates = cache(Templates)


def text(kind, *months, **options):
    """The words of the last document of this kind."""
    document = list(kind.documents(results(*months, **options)))[-1]
    context = {"kind": kind, "document": document, "publisher": "Example", **document.context}
    page = templates().render(f"documents/{kind.name}.html", context)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", re.sub("</?sub>", "", page))).split())


def test_the_first_page_answers_the_officers_questions():
    first_page = text(RATE_REPORT, full(), full(), full(), full(3_000_000)).partition("formula by formula")[0]
    for said in (
        "Rates to bill in May 2025",
        "Generation ₱/kWh 1.0000 5.0000 −4.0000 Down ₱4.0000. "
        "It is ₱2.0000 less because the total cost of power fell 40.0%. "
        "It is ₱2.0000 less because it now refunds what was collected in excess.",
        "Transmission, shops ₱/kW 400.0000 400.0000 0.0000 No change.",
        "Over-recovery of ₱2,000,090.00, 12.50% of three months' non-network revenue.",
        "refund it by Formula 15, with m = 1",
        "Deposit ₱2,000,030.00 by 8 May 2025.",
        "Due at the Commission by 2 June 2025",
        "are not that template",
    ):
        assert said in first_page


@pytest.mark.parametrize(
    ("months", "said"),
    [
        ([simple()], "This month only sets rates."),
        ([simple(issued_on="2025-03-01")], "so it is late"),
        (
            [simple(), simple(5_500_000)],
            "5.5000 5.0000 +0.5000 Up ₱0.5000, because the total cost of power rose 10.0%.",
        ),
        ([simple(), simple()], "the bands are tested once three months are booked"),
        ([simple()] * 4, "One starts beyond 10%, or ₱1,350,000.00"),
        ([simple()] * 3 + [simple(9_000_000)], "The side constraint holds the collection down"),
        ([simple()] * 3 + [simple(9_000_000, reports_overdue=True)], "nothing may be collected in May 2025"),
        ([simple(), simple(5_100_000, correction_directed=True)], "m = 6, as the Commission directs"),
        (  # 1,800,000 is refunded at ₱2 a kWh, and then the 450,000 that the next fall in cost brings at ₱0.50
            [simple()] * 3 + [simple(3_000_000), simple(2_500_000)],
            "₱1.5000 more because the refund of what was collected in excess is smaller than last month's.",
        ),
        ([simple(), simple(fund={"balance": 70})], "Up to ₱70.00 may be drawn"),
        ([simple(), simple(4_000_000, issued_on="2025-03-20")], "The day for the deposit has passed"),
        ([simple(), simple(billed=[row("generation", rate=4.9)])], "₱/kWh 5.0000 4.9000 −0.1000 900,000 4,410,000.00"),
    ],
)
def test_what_the_report_says(months, said):
    assert said in text(RATE_REPORT, *months)


@pytest.mark.parametrize("by_class", [True, False])
def test_every_term_is_shown(by_class):
    found = text(RATE_REPORT, *every_term(by_class, 9_000_000))
    for said in (
        "Unapproved 100,000 10.00% 556,260.00 5.5626",
        "AGR = TGC ÷ kWhGR",
        "time-of-use rates, kWh 20,000",
        "February 2025 restated",
        "An audit finding, ₱ 123.45",
        "the e-terms",
        "low, south",
        "Property tax 45,678.90 951,234 0.0480",
        "Three actual consumer bills",
    ):
        assert said in found
    assert ("System loss rates by class" in found) == by_class


def test_a_plain_month_shows_no_table_or_column_that_would_be_empty():
    found = text(RATE_REPORT, full(), full(5_100_000))
    for said in (
        "and excluded = PPD = PCR = 0",
        "No billed rate differs",
        "AGC Allowable generation cost, ₱ 4,590,000",
    ):
        assert said in found
    assert not any(said in found for said in ("Orders, corrections", "Difference", "Discount, ₱", "Required closing"))


def test_names_are_never_markup():
    name = "<script>{{ 7*7 }} kWh_{GR}"
    month = simple(classes=[HOMES | {"name": name}], other_charges=[{"name": name, "cost": 1, "kwh": 1}])
    month |= {"generation": {"sources": [{"name": name, "kwh": 1, "cost": 1}]}, "transmission": {"cost": 1}}
    for kind in (RATE_REPORT, TRIENNIAL):
        found = text(kind, month, month, first="2025-11")
        assert found.count("7*7") == found.count(name) > 2


def test_the_schedule_names_what_is_missing():
    found = text(TRIENNIAL, simple(), simple(6_000_000), simple(6_000_000), first="2025-10")
    assert "Missing: January 2023 to October 2025." in found
    assert "Generation missing missing 900,000.00 900,000.00" in found
    assert "All components missing missing 900,000.00 900,000.00" in found
    assert "₱/kWh 0.00 900,000.00 1,800,000 0.5000" in found
    assert "31 March 2026" in found


def test_a_running_schedule_without_gaps_gives_its_total():
    month = simple(billed=[row("generation", rate=6)], triennial_schedule=True)
    found = text(TRIENNIAL, month, region="mindanao")
    assert "To refund so far, with the e-terms ₱900,000.00" in found
    assert "To come: February 2025 to December 2027" in found
    assert "Missing" not in found


def test_a_component_s_own_gap_is_named_beside_the_total():
    billed = [row("generation", rate=5)]
    months = simple(billed=billed), full(), full(triennial_schedule=True)
    summary = text(TRIENNIAL, *months, region="mindanao").partition("by year")[0]
    assert "System loss has no recovery on record for January 2025 to February 2025." in summary
    assert "Generation" not in summary


def test_a_schedule_without_a_region_says_what_to_add():
    assert "Add region to the utility's row" in text(TRIENNIAL, *every_term(True, 5_000_000), region=None)


def test_spans():
    months = [Month(each) for each in ("2024-11", "2024-12", "2025-01", "2025-03")]
    assert spans(months) == "November 2024 to January 2025, March 2025"


def test_the_chart_puts_a_breach_outside_the_band():
    chart = ElementTree.fromstring(balance_chart(report(*[simple()] * 4, simple(9_000_000)).trail))
    *_, inside, beyond = (float(dot.get("cy")) for dot in chart.findall("{*}circle"))
    band = chart.findall("{*}rect")[2]
    assert beyond < float(band.get("y")) < inside < float(band.get("y")) + float(band.get("height"))


def test_page_one_names_the_rates_that_rise_within_an_overdue_refund():
    under_billed = full(2_000_000, billed=[row("transmission/homes", rate=0.4)], reports_overdue=True)
    first_page = text(RATE_REPORT, full(), full(), full(), under_billed).partition("formula by formula")[0]
    assert "Reports are overdue, which bars a collection but not this net refund" in first_page
    assert "Transmission, homes (+0.5000)" in first_page  # 300,000 short, over 600,000 kWh


def test_a_restatement_is_shown_before_and_after():
    change = {"month": "2025-02", "reason": "A credit memo", "generation": generation(4_800_000)}
    found = text(RATE_REPORT, simple(), simple(), simple(restated=[change]))
    assert "Plant: cost 5,000,000.00 4,800,000.00 −200,000.00" in found
    assert "Generation 4,500,000.00 4,320,000.00 (180,000.00)" in found


def test_a_deferral_is_shown_with_its_schedule_and_what_remains():
    deferral = {"component": "generation", "amount": 100_000, "months": 3, "order": "Example order"}
    found = text(RATE_REPORT, simple(deferrals=[deferral]), simple())
    assert "₱33,333.33 of generation cost from January 2025 returns (Example order). ₱66,666.67 is still" in found
    assert "April 2025 33,333.34 0.00" in found


def test_the_sworn_statements_are_filled_in_and_signatures_take_names():
    people = [
        {"role": "sworn", "name": "A. Halimbawa", "position": "General Manager"},
        {"role": "checked", "name": "B. Example"},
    ]
    sources = [{"name": "Plant", "kwh": 1_000_000, "cost": 5_000_000, "discount": 60_000}]
    month = full(
        generation={"sources": sources, "discount_passed_on": 1500, "pilferage": 250},
        transmission={"cost": 1_000_000, "discount": 7000, "discount_passed_on": 800},
    )
    found = text(SWORN, month, tariffs={"signatories": people})
    for said in (
        "I, A. Halimbawa , of legal age, General Manager",
        "from Plant 60,000.00",
        "end-users 1,500.00",
        "recoveries 250.00",
        "NGCP 7,000.00",
        "third parties 800.00",
    ):
        assert said in found
    assert "Checked by B. Example" in text(RATE_REPORT, month, tariffs={"signatories": people})


def test_scenarios_stand_beside_the_booked_month_and_not_in_the_report():
    month = simple(scenarios=[{"name": "Dearer coal", "source": "Plant", "cost_change": "20%"}])
    found = text(WHAT_IF, simple(), month)
    assert "As booked Dearer coal Generation, ₱/kWh 5.0000 6.0000" in found
    assert "rates for June 2025, from the costs of May 2025" in found
    assert "Dearer coal" not in text(RATE_REPORT, simple(), month)
