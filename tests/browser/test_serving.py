"""An open page follows the edits of a workspace that `serve` watches."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.closings import SMALL
from tests.support import ROOT, write

READING = "inputs/2025-01/metered.csv"
PATIENCE = {"timeout": 120_000}


@pytest.fixture
def serving(tmp_path):
    command = [
        sys.executable,
        "-m",
        "talaan",
        "serve",
        "--no-pdf",
        "--port",
        "0",
        "--workspace",
        write(tmp_path, SMALL),
    ]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield (found[1] for line in process.stdout if (found := re.match(r"Open (\S+)", line)))
        finally:
            process.kill()


def test_a_page_reloads_once_for_an_edit_and_a_missing_page_recovers(browser, serving, tmp_path):
    address, page = next(serving), browser.new_page()
    page.goto(f"{address}private/pages/plants/WIND.html")
    write(tmp_path, {READING: "facility,mwh\nWIND,123.25\n"})
    expect(page.locator("body")).to_contain_text("123.25", **PATIENCE)

    page.evaluate("window.isTheSameLoad = true")
    next(serving)  # the build has finished
    for _ in range(3):  # the page has heard of that, and has gone on asking
        with page.expect_response("**/.talaan/build"):
            pass
    assert page.evaluate("window.isTheSameLoad")

    assert page.goto(f"{address}site/fees.html").status == 404
    write(tmp_path, {"content/fees.md": "# Registration fees"})
    expect(page.locator("h1")).to_have_text("Registration fees", **PATIENCE)
