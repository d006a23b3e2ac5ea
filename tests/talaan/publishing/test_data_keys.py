"""A key changes whenever a template could be given something else."""

import pickle
from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from calc.rem.rows.accounts import BroughtIn
from talaan.publishing.data_keys import DataKeys
from talaan.publishing.templates import Templates
from talaan.system.deferred import Deferred, each_deferred
from talaan.system.fingerprints import fingerprint
from talaan.workings.steps import Step, Working


@pytest.fixture(scope="module")
def keys():
    return DataKeys(Templates())


def twice(value):
    return [value, value]


def never(value):
    raise AssertionError(value)


def test_a_deferred_list_is_known_by_its_function_and_data_without_being_worked_out(keys):
    values = [Deferred(never, 1), Deferred(never, 2), Deferred(twice, 1), Deferred(never, Decimal("1.0"))]
    values += [each_deferred([partial(kind, "A", ())]) for kind in (Step, Working)]
    assert len(set(map(keys.of, values)) - {None}) == len(values)
    assert keys.of(Deferred(never, 1)) == keys.of(values[0])


def test_a_function_that_may_hold_data_has_no_key(keys):
    assert keys.of(Deferred(lambda: [keys])) is None


def test_a_deferred_list_is_otherwise_what_it_holds():
    assert pickle.loads(pickle.dumps(Deferred(twice, 1))) == [1, 1]
    assert fingerprint(Deferred(twice, 1)) == fingerprint([1, 1])


def test_a_row_is_not_taken_for_an_earlier_one_that_had_its_place_in_memory(keys):
    assert len({keys.of(BroughtIn(on=date(2025, 1, 1), total=total)) for total in range(50)}) == 50
