"""The auditor's guide, in a folder that has only the bundles and the signers' file."""

import os
import re
import shutil

from tests.closings import close, key_file
from tests.manual import follow, printed
from tests.support import talaan


def test_an_auditor_verifies_and_recomputes_with_nothing_else(tmp_path, monkeypatch):
    books, office = tmp_path / "registrar/books", tmp_path / "auditor"
    assert talaan("init", books, "--example").status == 0
    key = key_file(books.parent, name="registrar")
    first, second = (
        re.search(r"Digest: (\w+)", close(books, day, key=key).out)[1] for day in ("2025-04-25", "2025-05-25")
    )
    shutil.copytree(books / "archive", office / "archive")
    shutil.copy(key.with_suffix(".signers"), office / "allowed_signers")
    shutil.rmtree(books.parent)
    monkeypatch.chdir(office)

    said = follow("docs/guides/auditor.md")
    chain = printed(said, "talaan verify")
    for words in (f"Newest digest: {second}", f"It follows 2025-04-25.zip, {first}", "was acknowledged because"):
        assert words in chain
    assert (chain.count("Recomputed: every figure"), "Not checked" in chain) == (2, False)
    assert "inputs/2025-04/issuance.yaml:" in printed(said, "talaan explain")
    if os.name != "nt":
        by_hand = printed(said, "unzip")
        assert 'Good "talaan" signature for registrar' in by_hand
        assert f"{second} tagmanifest-sha256.txt Previous-Bundle: 2025-04-25.zip {first}" in by_hand
