"""Any bytes yield a record or a located problem, never a traceback."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.talaan.reading.harness import NAME, TABLE, read, workbook

YAML = b"""period: 2025-03
id: A1
count: 3
share: 8.25%
issued_on: 26-Jan-25
email: [a@example.com]
logo: t.csv
loads:
- &a {participant: DU1, energy_kwh: 1.5, date: 03/04/2025}
- {<<: *a, participant: NO}
redone: [{period: 2025-01, amounts: [{name: "a", amount: (5)}]}]
series: [{date: 2025-03-01, hour: 7, mq: 1}]
stamped: [{time: 2025-03-01T01:00+08:00, mq: 1}]
"""
TABLES = {
    "series": b"Title\r\nDATE,Hour,MQ (kWh),TA\r\n"
    b'3/13/2025,Hour 1,1.5,"1,234.50"\r\n3/13/2025,2,-,(3)\r\nTotal,,1.5,\r\nEOF',
    "loads": b"participant;energy_kwh;discount;date\nDU1;1,5;5%;26.01.2025\n0010;2;;\n;3,5;;\n\nA;B\n",
    "amounts": workbook(A=[["name", "amount"], ["a", 1.5], ["Total", 1.5]]),
}
SCRAPS = [
    *(bytes([byte]) for byte in b",;\t\n\r\"'{}[]():-#&*!%|>?\\/. 09e\0\xff"),
    *(b"\xff\xfe", "₱−“²٣\u2028".encode(), b"Total", b"EOF", b"sep=", b"<<: ", b"9" * 40, b"e999", b"24:00", b'"\\U9"'),
]
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


@st.composite
def damaged(draw, original):
    data = original
    for _ in range(draw(st.integers(1, 4))):
        start, length = draw(st.integers(0, len(data))), draw(st.integers(0, 8))
        data = data[:start] + draw(st.sampled_from(SCRAPS) | st.binary(max_size=3)) + data[start + length :]
    return data


def assert_located(result):
    assert (result.record is None) == bool(result.errors)
    for problem in result.errors + result.notices:
        assert re.match(rf"({NAME}|{TABLE}):[1-9]\d*: \S", problem)


def test_the_originals_are_sound():
    assert read(YAML, {TABLE: b""}).sound
    assert all(read(f"{key}: t.csv", {TABLE: data}).sound for key, data in TABLES.items())


@seeded
@given(st.binary() | damaged(YAML))
def test_yaml(data):
    assert_located(read(data, {TABLE: b""}))


@seeded
@given(st.sampled_from(sorted(TABLES)), st.data())
def test_tables(key, data):
    assert_located(read(f"{key}: t.csv", {TABLE: data.draw(st.binary() | damaged(TABLES[key]))}))
