"""The commands printed in the FIT developer's guide and the reviewer's, run in order."""

import shutil

from tests.manual import blocks, follow
from tests.support import ROOT, table, talaan, write


def test_from_three_exports_to_a_reviewed_batch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    *_, explained, own_review = follow("docs/guides/fit-developer.md")
    assert "Part D" in explained
    assert "not checked" not in own_review

    shutil.copytree(tmp_path / "my-plant/out/private/members/MYCOMPANY", tmp_path / "received")
    write(tmp_path, {"paper.yaml": blocks("docs/guides/reviewer.md", "yaml")[0]})
    *_, on_paper = follow("docs/guides/reviewer.md")
    [billed] = table(tmp_path / "my-plant/out/private/results/fit_soa.csv")
    [reviewed] = table(tmp_path / "reviewed/summary.csv")
    assert (reviewed["recomputed_total"], reviewed["not_checked"]) == (billed["total_due"], "")
    assert "recomputed 679,800.00" in on_paper


def test_the_example_s_statements_are_clean():
    statements = sorted(ROOT.glob("inputs/*/fit_soa/*.yaml"))
    assert "Reviewed 3 statements: no findings." in talaan("review", *statements, "--workspace", ROOT).out
