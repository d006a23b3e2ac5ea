"""One document of every kind, as it would be given to a PDF engine."""

import tempfile
from datetime import datetime
from functools import cache
from pathlib import Path
from unittest import mock

from talaan.publishing.document_builder import DocumentBuilder
from talaan.publishing.templates import Templates
from tests.closings import plainly
from tests.support import ROOT, talaan, write
from tests.talaan.reviewing import desk

REGISTER = {
    "inputs/fit_register.yaml": "entries: fit_register.csv",
    "inputs/fit_register.csv": """
        date,facility,period,event,amount
        2025-03-14,WIND,2025-02,received,7438650
        2025-03-20,WIND,2025-02,approved
    """,
}


@cache
def one_of_each():
    """The longest job of each template, from the example and a reviewer. None of them is printed."""
    kinds, jobs = {}, []

    def render(self, name, context, render=Templates.render):
        kinds[html := render(self, name, context)] = Path(name).stem
        return html

    def run(builder):
        jobs.extend(added.job() for added in builder._added.values())
        return {}

    with (
        tempfile.TemporaryDirectory() as scratch,
        mock.patch.object(Templates, "render", render),
        mock.patch.object(DocumentBuilder, "run", run),
    ):
        root = write(Path(scratch), desk.DESK | REGISTER)
        write(root, {"batch/Batis SOA.xlsx": desk.hydro_february(7, datetime(2025, 3, 10))})
        plainly("build", "--workspace", ROOT, "--out", root / "example")
        talaan("review", root / "batch", "--workspace", root, "--out", root / "reviewed", "--no-pdf")
        talaan("pay", "--date", "2025-04-05", "--workspace", root, "--out", root / "paid", "--no-pdf")
    found = {kinds[job.html]: job for job in sorted(jobs, key=lambda job: len(job.html))}
    templates = ROOT.glob("site_templates/documents/*.html")
    missing = {path.stem for path in templates} - {"base", "macros", "working"} - found.keys()
    assert not missing, f"none was made of {missing}"
    return found
