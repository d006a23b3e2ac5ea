"""A long list that is written and read in parts is the JSON that it would be in one go."""

import json

import pytest

from talaan.audit import envelopes
from talaan.audit.envelopes import packed, unpacked
from talaan.bags.layout import BagError

WORDS = [f'año {number}, "]}}' for number in range(45)]


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(envelopes, "_CHARACTERS_AT_ONCE", 30)


@pytest.mark.parametrize("count", [0, 1, 20, 21, 45])
def test_it_is_written_and_read_whole(count):
    whole = json.dumps({"format": 2, "data": WORDS[:count]}, ensure_ascii=False, separators=(",", ":")) + "\n"
    assert packed(WORDS[:count], list[str]) == whole.encode()
    assert unpacked(whole.encode(), list[str], "words") == (WORDS[:count], 2)


@pytest.mark.parametrize("ending", [b",]}\n", b'],"more":[1]}\n', b' "x"]}\n', b",1]}\n", b',"\xff"]}\n'])
def test_what_does_not_fit_is_refused_in_its_last_part_too(ending):
    with pytest.raises(BagError, match="words cannot be understood"):
        unpacked(packed(WORDS, list[str]).removesuffix(b"]}\n") + ending, list[str], "words")
