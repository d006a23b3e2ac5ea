from decimal import Decimal

import pytest

from calc.periods import Period
from calc.rem.published import Change, FigureSeries, YearTotal
from tests.figures import series

# October 2024 to June 2025
ISSUED = series("issued", "2024-10", "withheld", 30, "withheld", "none", (50, "2024-12"), 70, "withheld", 0, "withheld")


def test_a_series_holds_one_figure():
    prices = series("price", "2025-01", 1, 2)
    assert FigureSeries.of("price", [*ISSUED.rows, *prices.rows]) == prices


def test_a_span_includes_both_ends():
    assert [row.period for row in ISSUED.between(Period("2024-11"), Period("2024-12")).rows] == ["2024-11", "2024-12"]
    assert len(series("issued", "2024-12", *range(14)).in_year(2025).rows) == 12
    assert ISSUED.at(Period("2024-09")) is None


def test_the_latest_figure_is_the_last_with_a_value_even_of_zero():
    assert ISSUED.latest.period == "2025-05"
    assert series("price", "2025-01", "none", "withheld").latest is None


@pytest.mark.parametrize(
    ("earlier", "later", "amount", "fraction"),
    [(300, 400, 100, "0.333"), (400, 300, -100, "-0.25"), (1, 1, 0, "0"), (0, 5, 5, None), (-5, 5, 10, None)],
)
def test_a_change_on_the_month_before(earlier, later, amount, fraction):
    change = series("issued", "2024-12", earlier, later).change(Period("2025-01"))
    assert change == Change("2024-12", amount, fraction and Decimal(fraction))


def test_there_is_no_change_unless_both_months_were_published_alone():
    assert [ISSUED.change(row.period) for row in ISSUED.rows] == [None] * 9


def test_a_withheld_month_is_found_in_the_pool_that_took_it_in():
    pools = {row.period: pool.period for row in ISSUED.rows if (pool := ISSUED.pooled_in(row.period))}
    assert pools == {"2024-12": "2025-02", "2025-01": "2025-02"}


def test_a_year_adds_published_figures_and_names_what_it_leaves_out():
    assert ISSUED.year_total(2024) == YearTotal(30, ("2024-10", "2024-12"), None)
    assert ISSUED.year_total(2025) == YearTotal(120, ("2025-04", "2025-06"), "2024-12")
    assert series("issued", "2025-01", "withheld", (9, "2025-01")).year_total(2025) == YearTotal(9, (), None)


def test_a_year_with_nothing_published_has_no_total():
    assert series("issued", "2025-01", "withheld", "none").year_total(2025) == YearTotal(None, ("2025-01",), None)
