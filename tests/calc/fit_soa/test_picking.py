"""A file that names another plant must not go into a packet whole."""

import pytest

from calc.fit_soa.picking import others_named_in
from tests.calc.rem.market import Market


@pytest.fixture(scope="module")
def roster():
    market = Market().plant("SAPA_2", fit="yes", meters=["MTR7"]).plant("SAPA", fit="yes", meters=["MTR8"])
    market.plant("ABO", fit="yes", resources=["01ULAP_G01"]).plant("AB", fit="yes")
    return market.run().results.workspace.roster


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", ()),
        ("readings of sapa_2, meter mtr7", ()),
        ("sapa_2 and sapa", ("sapa",)),
        ("mtr8 beside 01ulap_g01", ("01ulap_g01", "mtr8")),
        ("mtr80 is above it", ()),
        ("abo", ("abo",)),
        ("ab", ()),
    ],
)
def test_the_other_plants_that_a_text_names(roster, text, named):
    assert others_named_in(text, "SAPA_2", roster) == named
