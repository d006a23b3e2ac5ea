"""The README's tour."""

from pathlib import Path

from tests.manual import follow, printed, quick_pdfs
from tests.support import table


def test_the_tour():
    with quick_pdfs():
        said = follow("README.md")

    assert said["talaan build"].splitlines()[-1].startswith("Open out")
    assert [row["status"] for row in table(Path("out/site/data/market.csv"))[-3:]] == ["published"] * 3
    assert Path("out/site/utilities/ILAWCO/index.html").is_file()
    assert "no figure changed" in printed(said, "talaan diff")
    assert "talaan close" in printed(said, "talaan status")
    assert "inputs/2025-07/issuance.yaml:" in printed(said, "talaan explain")
    assert "word alone, for you to judge: 212,500.00" in printed(said, "talaan review")  # its one typed adjustment
    assert "Recomputed: every figure" in printed(said, "talaan verify")
    assert "Dry run: 5 to send" in printed(said, "talaan send")  # compliance/2025.yaml has five obligations
    assert not Path("archive/sent.csv").exists()
