"""The instalments of a back-dated FIT rate, as facilities.yaml gives them."""

import pytest

from tests.calc.rem.market import Market


def rate(**keys):
    return (
        Market()
        .plant("FIT", fit="yes")
        .row("facilities", "fit_rates", facility="FIT", rate=9, **{"from": "2025-01"}, **keys)
    )


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"first_instalment": "2025-06"}, "needs `approved_on`"),
        ({"approved_on": "2025-05-01", "instalments": 3}, "needs `first_instalment`"),
        ({"approved_on": "2025-05-01", "first_instalment": "2025-01"}, "cannot be billed as early as 2025-01"),
    ],
)
def test_instalments_that_cannot_be_billed_are_refused(keys, said):
    assert said in rate(**keys).error()


def test_they_may_begin_in_the_next_period():
    books = rate(approved_on="2025-02-01", first_instalment="2025-02", instalments=3).run()
    assert books.results.roster.fit_rates("FIT")[0].instalments == 3
