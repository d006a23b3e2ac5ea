"""Each slip in the Registry's inputs draws one warning, and its clean twin none."""

import pytest

from tests.calc.rem.market import REGISTRY_WARNINGS, Market

OWED = {"DU1": 1000, "DU2": 1000, "DU3": 1000}


def market():
    made = Market().plant("WIND", registered_mw=100).holding("GEN1", 30_000).holding("DU1", 5000)
    return made.row("parameters", "rec_price_cap", value="241.56", **{"from": "2024-12-26"})


def trades(*numbers):
    made = market()
    for number in numbers:
        made.transfer(f"T{number}", f"2025-01-{number:02}", "GEN1", "DU2", 200 + 10 * number, 190 + number)
    return made


def one(recs=300, price=200, **keys):
    return trades(1, 2, 3, 4).transfer("X", "2025-01-20", "GEN1", "DU3", recs, price, **keys)


def copied():
    made = trades(1, 2, 3)
    for number in (1, 2, 3):
        made.transfer(f"U{number}", f"2025-02-0{number}", "GEN1", "DU2", 200 + 10 * number, 190 + number)
    return made


def logged(last):
    made = market()
    for number, day in enumerate(("2025-01-10", "2025-02-10", last)):
        made.row(
            "transactions",
            "transfers",
            id=f"T{number}",
            date=day,
            seller="GEN1",
            buyer="DU2",
            recs=9 + number,
            price=200,
        )
    return made


def posted(kind="offers", **keys):
    row = {"participant": "GEN1", "posted_on": "2025-01-10", "recs": 100, "price": 200}
    row |= {"technology": "wind", "vintage": 2020, "expires_on": "2027-06-20"} if kind == "offers" else {}
    return market().file("site", as_of="2025-01-25").row("2025-01/board", kind, **row | keys)


def loaded(recs):
    made = market().plant("FIT", fit="yes").year(OWED | {"DU3": recs})
    return made.fit("2025-01", 90, loads=[{"participant": name, "mwh": 800} for name in OWED])


def surrendered(recs, year=2025):
    return market().year(OWED).year(OWED, 2026).surrender("2026-01-20", "DU1", recs, year)


def dying(**keys):
    return market().holding("GEN1", 50, "2022-01-28").transfer("T1", "2025-01-20", "GEN1", "DU2", 100, **keys)


def ended():
    return market().file("site", as_of="2025-02-25")


def by_sales(*percentages, sales_mwh=40_000):
    made = ended().year(dict(list(OWED.items())[len(percentages) :]))
    for name, percentage in zip(OWED, percentages, strict=False):
        made.row("compliance/2025", "obligations", participant=name, net_sales_mwh=sales_mwh, percentage=percentage)
    return made


SLIPS = [
    ("price-out-of-line", one(price=20), one()),
    (
        "price-out-of-line",
        market().transfer("T1", "2025-01-10", "GEN1", "DU2", 5, 2),
        market().transfer("T1", "2025-01-10", "GEN1", "DU2", 5, 90),
    ),
    ("price-out-of-line", posted("bids", price=20), posted("bids")),
    ("price-out-of-line", ended().row("parameters", "rec_price_cap", value=2415, **{"from": "2025-02-01"}), ended()),
    ("transfer-at-no-price", one(price=0), one(price=0).reversal("X", "2025-01-21")),
    ("trade-size-out-of-line", one(3000), one(600)),
    ("trade-size-out-of-line", one(30), one(100)),
    (
        "trade-repeated",
        one().transfer("Y", "2025-01-22", "GEN1", "DU3", 300),
        one().transfer("Y", "2025-01-25", "GEN1", "DU3", 300),
    ),
    ("trades-copied", copied(), trades(1, 2, 3)),
    ("transfer-id-skipped", trades(1, 2, 3, 4, 5, 7, 8, 9), trades(1, 2, 3, 4, 5, 6, 7, 8, 9)),
    ("entry-date-far-off", one(traded_on="2024-01-19"), one(traded_on="2025-01-19")),
    ("entry-date-far-off", logged("2026-03-10"), logged("2025-03-10")),
    ("entry-date-far-off", ended().year(OWED, surrender_deadline="2062-05-29"), ended().year(OWED)),
    ("sold-near-expiry", dying(), dying(min_life_months=6)),
    (
        "order-not-covered",
        ended().order("S1", "2025-01-10", "DU1", "DU2", 9000),
        ended().order("S1", "2025-01-10", "DU1", "DU2", 900),
    ),
    (
        "dispute-holds-nothing",
        one().transfer("Y", "2025-01-21", "DU3", "DU1", 300).dispute("D1", "X", "2025-01-22"),
        one().dispute("D1", "X", "2025-01-22"),
    ),
    ("surrender-out-of-line", surrendered(4000), surrendered(1100)),
    ("surrender-out-of-line", surrendered(100), surrendered(150)),
    ("surrender-year", surrendered(1000, 2026), surrendered(1000)),
    (
        "entry-repeated",
        surrendered(400).surrender("2026-01-21", "DU1", 400),
        surrendered(400).surrender("2026-01-21", "DU1", 600),
    ),
    ("deduction-out-of-line", ended().audit("2025-02-10", "DU1", 900), ended().audit("2025-02-10", "DU1", 90)),
    ("obligation-missing", ended().year({"DU1": 5, "DU2": 5}), ended().year({"DU1": 5, "DU2": 5, "DU3": 0})),
    ("obligation-out-of-line", loaded(100), loaded(1200)),
    (
        "obligation-out-of-line",
        ended().year(OWED).year(OWED | {"DU2": 12_000}, 2026),
        ended().year(OWED).year(OWED, 2026),
    ),
    (
        "obligation-out-of-line",
        ended().year(OWED).revision("2025-02-01", "DU1", 50),
        ended().year(OWED).revision("2025-02-01", "DU1", 950),
    ),
    (
        "shortfall-with-free-recs",
        market().year(OWED, final_issued_on="2026-06-05"),
        market()
        .year(OWED, final_issued_on="2026-06-05")
        .surrender("2026-06-10", "DU1", 1000, received_on="2026-05-20"),
    ),
    ("opening-total", ended().file("opening", total_recs=35_500), ended().file("opening", total_recs=35_000)),
    ("opening-over-capacity", ended().holding("DU2", 40_000), ended().holding("DU2", 4000)),
    (
        "opening-dates",
        ended().holding("DU2", 9, "2022-01-02", expires_on="2025-01-02"),
        ended().holding("DU2", 9, "2022-02-20"),
    ),
    ("opening-holder", ended().holding("OWNER", 9), ended()),
    ("opening-holder", ended().plant("FIT", fit="yes").holding("DU2", 9, facility="FIT"), ended()),
    ("opening-dates", ended().holding("DU2", 9, expires_on="2072-06-20"), ended().holding("DU2", 9)),
    (
        "posting-left-off",
        *(
            posted(price=price).row("parameters", "rec_price_cap", value=240, **{"from": "2025-01-01"})
            for price in (241, 240)
        ),
    ),
    ("posting-left-off", posted(participant="OWNER"), posted()),
    ("member-categories", ended().member("A", kind="cooperative", categories="generation_company"), ended()),
    ("member-dates", ended().member("A", registered_on="2025-03-01").status("A", "2025-02-01", "suspended"), ended()),
    ("obligation-out-of-line", by_sales("0.0252%", "2.52%", "2.52%"), by_sales("2.52%", "2.52%", "2.52%")),
    ("obligation-out-of-line", by_sales("0.0252%"), by_sales("2.52%")),
    ("obligation-out-of-line", by_sales("2.52%", sales_mwh=400_000_000), by_sales("2.52%")),
    (
        "opening-debt",
        ended().row("opening", "debts", participant="DU1", recs=5),
        ended().row("opening", "debts", participant="DU2", recs=5),
    ),
    (
        "opening-deferral",
        *(
            ended().row("opening", "fit_deferrals", participant="DU1", period="2024-10", mwh=mwh, owed=96_000)
            for mwh in (41_000, 41)
        ),
    ),
    ("posting-out-of-line", posted(recs=100_000), posted()),
    ("posting-out-of-line", posted(expires_on="2072-06-20"), posted()),
    (
        "member-repeated",
        ended().member("A", email="a@example.org").member("B", email="A@example.org"),
        ended().member("A", email="a@example.org"),
    ),
    ("member-dates", ended().member("A", applied_on="2024-05-01", registered_on="2023-06-01"), ended()),
    ("member-dates", ended().status("DU2", "2025-02-01", "active"), ended().status("DU2", "2025-02-01", "suspended")),
    (
        "member-categories",
        ended().succession("DU1", "GEN2", "2025-02-01"),
        ended().succession("DU1", "DU2", "2025-02-01"),
    ),
    (
        "deregistered-with-recs",
        ended().status("DU1", "2025-02-01", "deregistered"),
        ended().status("DU2", "2025-02-01", "deregistered"),
    ),
]


@pytest.mark.parametrize(("code", "slipped", "clean"), SLIPS, ids=[row[0] for row in SLIPS])
def test_a_slip_draws_one_warning_and_its_clean_twin_none(code, slipped, clean):
    assert [each.code for each in slipped.run().warnings(*REGISTRY_WARNINGS)] == [code]
    assert clean.run().warnings(*REGISTRY_WARNINGS) == []


def test_a_warning_says_what_was_seen_what_was_expected_and_what_is_at_stake():
    (found,) = one(price=20).run().warnings(*REGISTRY_WARNINGS)
    assert "X is at ₱20 a REC, but recent trades are at about ₱192 (at stake: ₱51,600.00); is a digit missing?" in str(
        found
    )


def test_a_workspace_may_set_its_own_thresholds():
    assert (
        one(3000)
        .file("parameters", warnings={"trading": {"out_of_line_factor": 20}})
        .run()
        .warnings(*REGISTRY_WARNINGS)
        == []
    )


def test_a_buyer_and_a_seller_that_are_swapped_are_questioned():
    def codes(seller, buyer):
        made = trades(1, 2, 3).transfer("X", "2025-01-20", seller, buyer, 200, 200)
        return [each.code for each in made.run().results.run.problems.warnings]

    assert codes("DU2", "GEN1") == ["parties-swapped"]
    assert codes("GEN1", "DU1") == codes("DU1", "DU3") == []


def test_a_doubt_about_one_holding_does_not_hide_a_wrong_total():
    found = ended().holding("OWNER", 9).file("opening", total_recs=38_009).run().warnings(*REGISTRY_WARNINGS)
    assert [(each.code, each.stake.amount) for each in found] == [("opening-holder", 9), ("opening-total", -3000)]


def test_a_reversed_surrender_does_not_hide_a_repeated_deduction():
    made = market().year(OWED).audit("2025-02-03", "DU1", 20).audit("2025-02-04", "DU1", 20)
    made.surrender("2025-02-05", "DU1", 1000, id="S1").unsurrender("S1", "2025-02-06")
    assert len(made.run().warnings("entry-repeated")) == 1


@pytest.mark.parametrize(("transfers", "stakes"), [(5, [11, 12, 13, 14, 15]), (6, [81])])
def test_many_transfers_of_recs_about_to_expire_make_one_warning(transfers, stakes):
    made = market().holding("GEN1", 500, "2022-01-28")
    for number in range(1, transfers + 1):
        made.transfer(f"T{number}", "2025-01-20", "GEN1", "DU2", 10 + number)
    assert [each.stake.amount for each in made.run().warnings("sold-near-expiry")] == stakes
