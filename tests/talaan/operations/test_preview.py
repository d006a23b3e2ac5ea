"""A page that is previewed is the page that the build then writes."""

from talaan.operations.preview import Previewer
from tests.closings import SMALL, close, plainly
from tests.support import contents, write


def test_each_previewed_page_equals_the_built_one(tmp_path):
    root = write(tmp_path / "work", SMALL)
    close(root, "2025-02-25")
    plainly("build", "--workspace", root)
    previewer = Previewer(root, None, root / "out", with_documents=True)
    previewer.note_build(previewer.preview())
    before = contents(root / "out")

    write(root, {"inputs/2025-03/issuance.yaml": SMALL["inputs/2025-03/issuance.yaml"].replace("300", "310")})
    preview = previewer.preview()
    pages = {name: preview.file(name) for name in before if name.endswith((".html", ".css", ".js"))}
    assert (preview.file("private/results/issuance.csv"), contents(root / "out")) == (None, before)

    plainly("build", "--workspace", root)
    built = contents(root / "out")
    assert [name for name, page in pages.items() if page != built[name]] == []
    assert pages["private/pages/plants/WIND.html"] != before["private/pages/plants/WIND.html"]
