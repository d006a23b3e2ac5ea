"""A small market with every kind of public figure, and ways to build and read its site."""

import tempfile
from html.parser import HTMLParser
from pathlib import Path

from talaan.publishing import site
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from tests.histories import as_files
from tests.support import calculated, contents

NAMES = "ABCDEF"
HOSTILE = (
    "<script>console.error(1)</script>",
    "{{ 7*7 }}",
    '=HYPERLINK("x","y")',
    '"><img src=x onerror=console.error(2)> & ]]>',
)
_TEMPLATES = Templates()  # compiling them is most of a small site's time


def transfers(day, pairs, recs=10, price=200):
    deal = {"date": day, "recs": recs, "price": price}
    return [{"id": f"T{day}-{pair}", "seller": pair[0], "buyer": pair[1], **deal} for pair in pairs.split()]


def issuance(issued_on, **mwh):
    return {"issued_on": issued_on, "metered": [{"facility": f"P{name}", "mwh": mwh.get(name, 0)} for name in NAMES]}


def market(**settings):
    """Documents by name, for `as_files`. By hand, its figures are:

    period    issued          available   price
    2024-12   none            none        none
    2025-01   6,000           6,000       200
    2025-02   withheld        withheld    withheld
    2025-03   rolled, 1,500   7,500       rolled, (2 x 150 + 3 x 175) / 5 = 165
    2025-04   3,000           10,500      210
    2025-05   3,600           14,100      189
    """
    trader = {"categories": ["generation_company", "on_grid_mandated"], "registered_on": "2024-01-15"}
    members = [{"id": name, "name": f"Member {name}", "contact": f"desk of {name}", **trader} for name in NAMES]
    members += [
        {"id": "OLD", "name": "Añejo Power", "categories": ["on_grid_mandated"], "registered_on": "2021-12-01"},
        {"id": "NEW", "name": "New Meters", "categories": ["data_provider"], "applied_on": "2025-04-02"},
    ]
    plants = [{"id": f"P{name}", "name": name, "owner": name, "technology": "wind", "kind": "wesm"} for name in NAMES]
    offer = {"posted_on": "2025-05-01", "recs": 70, "technology": "wind", "vintage": 2020, "expires_on": "2028-01-20"}
    return {
        "inputs/site.yaml": {"format": 1, "publisher": "Example Registrar", **settings},
        "inputs/parameters.yaml": {"rec_price_cap": [{"from": "2024-12-26", "value": "241.56"}]},
        "inputs/members.yaml": {
            "members": members,
            "status_changes": [{"member": "OLD", "date": "2024-11-30", "status": "deregistered"}],
        },
        "inputs/facilities.yaml": {"facilities": plants},
        "inputs/2024-12/issuance.yaml": issuance("2025-01-20", **dict.fromkeys(NAMES, 1000)),
        "inputs/2025-01/issuance.yaml": issuance("2025-02-20", A=100, B=200),
        "inputs/2025-02/issuance.yaml": issuance("2025-03-20", C=300, D=400, E=500),
        "inputs/2025-03/issuance.yaml": issuance("2025-04-20", **dict.fromkeys(NAMES, 500)),
        "inputs/2025-04/issuance.yaml": issuance("2025-05-25", **dict.fromkeys(NAMES, 600)),
        "inputs/2025-01/transactions.yaml": {"transfers": transfers("2025-01-22", "AD BE CF AE BF")},
        "inputs/2025-02/transactions.yaml": {"transfers": transfers("2025-02-10", "AD BE", price=150)},
        "inputs/2025-03/transactions.yaml": {"transfers": transfers("2025-03-10", "CF AE BF", price=175)},
        "inputs/2025-04/transactions.yaml": {"transfers": transfers("2025-04-10", "AD BE CF AE BF", price=210)},
        "inputs/2025-05/transactions.yaml": {"transfers": transfers("2025-05-10", "AD BE CF AE BF", price=189)},
        "inputs/2025-05/board.yaml": {
            "offers": [{"participant": "A", "price": 222, **offer}, {"participant": "B", "price": 99, **offer}],
            "bids": [{"participant": "C", "posted_on": "2025-05-02", "until": "2025-06-30", "recs": 5, "price": 90}],
        },
    }


def with_hostile_names(documents):
    documents["inputs/site.yaml"] |= {
        "publisher": " ".join(HOSTILE[2:] + HOSTILE[:2]),
        "validation_form_to": HOSTILE[0],
    }
    for member, name in zip(documents["inputs/members.yaml"]["members"], HOSTILE, strict=False):
        member |= {"name": name, "contact": name}
    return documents


def built(documents, files=None, as_of=None):
    """What the site's writer makes, by path under out/. There are no bulletins."""
    results = calculated(as_files(documents) | (files or {}), as_of)
    assert not results.run.problems.errors, [str(error) for error in results.run.problems.errors]
    with tempfile.TemporaryDirectory() as folder:
        site.write(results, Stage(Path(folder), Path(folder)), _TEMPLATES, None)
        return contents(Path(folder))


def public(files):
    return {name: content for name, content in files.items() if name.startswith("site/")}


class Page(HTMLParser):
    """`text` is the page's words, `rows` those of each table row, and `tags` each tag with its attributes."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.rows, self._words, self._row_start = [], [], [], 0
        self.feed(content.decode())
        self.text = " ".join(self._words)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self._row_start = len(self._words)

    def handle_endtag(self, tag):
        if tag == "tr":
            self.rows.append(" ".join(self._words[self._row_start :]))

    def handle_data(self, data):
        self._words += data.split()

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]
