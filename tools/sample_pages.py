"""`python -m tools.sample_pages WORKSPACE FOLDER N` writes the HTML of N documents, for the benchmark's yardstick.

They are evenly spaced, so each kind has its share. The file `count` says how many documents they stand for.
"""

import sys
from pathlib import Path

from talaan.commands.common import examined
from talaan.publishing.output import open_documents
from talaan.publishing.press import job_of
from talaan.publishing.templates import Templates

if __name__ == "__main__":
    results, folder, wanted = examined(Path(sys.argv[1])), Path(sys.argv[2]), int(sys.argv[3])
    documents, templates = open_documents(results), Templates()
    for number in range(wanted):
        kind, document = documents[(2 * number + 1) * len(documents) // (2 * wanted)]
        html = job_of(kind, document, templates, results.workspace.settings.publisher).html
        (folder / f"{number}.html").write_bytes(html.encode())
    (folder / "count").write_bytes(b"%d" % len(documents))
