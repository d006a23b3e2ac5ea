"""The manual's page for an analyst."""

from tests.manual import follow, quick_pdfs


def test_from_a_workspace_to_a_pandas_table_and_on_to_closed_books():
    with quick_pdfs():
        names = follow("docs/python.md")
    rows = [
        row for row in names["results"].table("issuance") if (row["recipient"], row["period"]) == ("TALA", "2025-07")
    ]
    assert names["recs"].loc["TALA", "2025-07"] == sum(row["recs"] for row in rows) > 0
    assert names["statement"].findings == []
    checked = names["checked"]
    assert (checked.digest, bool(checked.failed), bool(checked.not_checked)) == (names["closed"].digest, False, False)
