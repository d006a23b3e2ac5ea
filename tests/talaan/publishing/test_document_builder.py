"""A warm build equals a cold one byte for byte, and makes only what changed."""

import io
import random
import re
import shutil
from collections import Counter
from unittest import mock

import pytest
from PIL import Image

from talaan.publishing import document_builder, kept_reads, refreshing
from talaan.publishing.staging import Stage
from talaan.publishing.templates import Templates
from talaan.reading.workspace.reader import Reader
from talaan.system.resources import shipped
from talaan.workings.du import report
from tests.closings import SMALL, close, plainly
from tests.support import contents, talaan, write
from tools.national import FIRST, Market

SETTLEMENT = "inputs/2022-01/fit_soa/FIT0000-settlement.csv"
IN_KWH = "tables: [{files: metered.csv, columns: [{key: mwh, header: mwh, unit: kWh}]}]"


def picture(colour):
    file = io.BytesIO()
    Image.new("RGB", (8, 8), colour).save(file, "PNG")
    return file.getvalue()


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.setattr(kept_reads, "_WORTH_KEEPING_BYTES", 0)
    root = tmp_path / "work"
    Market(scale=0.017).write(root)
    for path in root.glob("inputs/*/fit_soa/*.csv"):  # two days of intervals will do
        path.write_text("".join(path.read_text().splitlines(keepends=True)[:200]))
    write(root, {"inputs/logo.png": picture("red")})
    replace(root / "inputs/site.yaml", "format: 1", "format: 1\nlogo: logo.png")
    return root


def replace(path, pattern, new):
    text, count = re.subn(pattern, new, path.read_text(encoding="utf-8"), count=1)
    assert count
    path.write_text(text, encoding="utf-8")


def build(root, *options, run=plainly):
    outcome = run("build", "--workspace", root, *options)
    assert outcome.status == 0, outcome.err
    return int(re.search(r"(\d+) made", outcome.out)[1])


def assert_as_if_cold(root):
    cold = root.parent / "cold"
    shutil.rmtree(cold, ignore_errors=True)
    build(root, "--out", cold)
    shutil.rmtree(root / "out/set-aside", ignore_errors=True)
    warm, cold = contents(root / "out"), contents(cold)
    assert [name for name in warm | cold if warm.get(name) != cold.get(name)] == []


def override(root, name, more):
    write(root, {f"site_templates/{name}": (shipped("site_templates") / name).read_bytes() + more})


def a_document(root, chance):
    return chance.choice(sorted(root.glob("out/private/members/*/*")))


def rename_plant(root, _):
    for path in root.glob("inputs/**/*.yaml"):
        path.write_text(path.read_text().replace("PLANT0001", "RENAMED"))


def rename_attachment(root, _):
    bill = next(root.glob("inputs/2022-01/fit_soa/*.txt"))
    bill.rename(bill.with_name(f"a{bill.name}"))
    replace(bill.with_name("FIT0000.yaml"), re.escape(bill.name), f"a{bill.name}")


def move_lines(root, _):
    for path in root.glob("inputs/**/*.yaml"):
        replace(path, "^", "# Every line moves down.\n")


def swap_documents(root, chance):
    first, second = chance.sample(sorted(root.glob("out/private/members/*/*.pdf")), 2)
    contents_before = first.read_bytes(), second.read_bytes()
    second.write_bytes(contents_before[0])
    first.write_bytes(contents_before[1])


EDITS = {
    "reading": lambda root, _: replace(root / "inputs/2022-01/issuance.yaml", r"mwh: ", "mwh: 1"),
    "contract": lambda root, _: replace(root / "inputs/2022-01/contracts.csv", r"(\.\d+)\n", r"\g<1>7\n"),
    "trade": lambda root, _: replace(next(root.glob("inputs/*/transactions.yaml")), r"price: \d", "price: 1"),
    "interval": lambda root, _: replace(root / SETTLEMENT, r"(\.\d\d)\n", r"\g<1>0\n"),
    "attachment": lambda root, _: next(root.glob("inputs/2022-01/fit_soa/*.txt")).write_text("Another bill"),
    "comment": lambda root, _: replace(root / "inputs/2022-01/fit_soa/FIT0000.yaml", "^", "# checked\n"),
    "name": lambda root, _: replace(root / "inputs/members.yaml", "Example Company", "Example Cooperative"),
    "cost": lambda root, _: replace(root / "inputs/2022-01/du/DU0000.yaml", r"\{cost: 1", "{cost: 2"),
    "logo": lambda root, _: write(root, {"inputs/logo.png": picture("blue")}),
    "style": lambda root, _: override(root, "documents/document.css", b"h1 { color: red }"),
    "font": lambda root, _: override(root, "fonts/TalaanSans-Bold.ttf", b"\0"),
    "template": lambda root, _: override(root, "documents/base.html", b"<!-- ours -->"),
    "deleted input": lambda root, _: (root / "inputs/2022-01/du/DU0001.yaml").unlink(),
    "renamed plant": rename_plant,
    "renamed attachment": rename_attachment,
    "damaged output": lambda root, chance: a_document(root, chance).write_bytes(b"damaged"),
    "deleted output": lambda root, chance: a_document(root, chance).unlink(),
    "swapped output": swap_documents,
    "moved lines": move_lines,
    "table setting": lambda root, _: replace(root / "inputs/site.yaml", "format: 1", f"format: 1\n{IN_KWH}"),
    "page template": lambda root, _: override(root, "private/workspace.html", b"<!-- ours -->"),
    "damaged page": lambda root, _: (root / "out/private/pages/members/DU0000.html").write_bytes(b"damaged"),
    "damaged reads": lambda root, _: (root / "out" / kept_reads.NAME).write_bytes(b"damaged"),
    "damaged marker": lambda root, _: (root / "out/.talaan-output").write_bytes(b"\xff{"),
}


def test_a_warm_build_equals_a_cold_one_after_each_edit(workspace):
    chance = random.Random(1)
    build(workspace)
    for name in chance.sample(sorted(EDITS), len(EDITS)):
        EDITS[name](workspace, chance)
        build(workspace)
        assert_as_if_cold(workspace)


def test_so_it_does_where_the_workings_draw_on_closed_months(tmp_path):
    root, market = tmp_path / "work", Market(scale=0.017)
    market.write_month(root, FIRST)
    assert close(root, FIRST.last_day, "--anyway", "A test").status == 0
    market.write_month(root, FIRST.plus(1))
    build(root)
    edits = {
        "2022-02/issuance.yaml": ("mwh: ", "mwh: 1"),
        "2022-02/du/DU0000.yaml": (r"\{cost: 1", "{cost: 2"),
        "2022-03/transactions.yaml": (r"price: \d", "price: 1"),
        "members.yaml": ("Example Company", "Example Cooperative"),
    }
    for name, change in edits.items():
        replace(root / "inputs" / name, *change)
        assert build(root)
        assert_as_if_cold(root)


def test_only_what_changed_is_made_again(workspace, monkeypatch):
    everything = build(workspace)
    assert build(workspace) == 0
    replace(workspace / "inputs/2022-01/du/DU0001.yaml", "^", "# Every line moves down.\n")
    assert build(workspace) == 0
    EDITS["cost"](workspace, None)
    assert build(workspace) == 1
    EDITS["damaged output"](workspace, random.Random(1))
    assert build(workspace) == 1
    monkeypatch.setattr(document_builder, "_versions", lambda: "a later release")
    assert build(workspace) == everything


def test_only_what_changed_is_read_and_rendered_again(workspace):
    build(workspace)
    EDITS["cost"](workspace, None)
    with (
        mock.patch.object(Reader, "read", autospec=True, side_effect=Reader.read) as read,
        mock.patch.object(Templates, "render", autospec=True, side_effect=Templates.render) as render,
        mock.patch.object(report, "rate_workings", side_effect=report.rate_workings) as worked_out,
    ):
        build(workspace)
    dated = [call.args[1] for call in read.call_args_list if "/du/" in call.args[1]]
    rendered = Counter(call.args[1] for call in render.call_args_list)
    assert dated == ["inputs/2022-01/du/DU0000.yaml"]
    assert [rendered[f"{name}.html"] for name in ("private/subject", "documents/rate-report")] == [1, 1]
    assert not rendered["documents/account-statement.html"]
    assert [call.args[0].utility for call in worked_out.call_args_list] == ["DU0000"]


def test_a_build_with_nothing_changed_writes_nothing_and_says_the_same(tmp_path, monkeypatch):
    write(tmp_path, SMALL | {"content/fees.md": "# Fees\n\nSee [the list](list.pdf)."})
    first = plainly("build", "--workspace", tmp_path)
    write(tmp_path, {"out/site/CNAME": "rem.example.org"})
    monkeypatch.setattr(Stage, "write", None)
    second = plainly("build", "--workspace", tmp_path)
    assert second.status == 0
    assert all("the site has no list.pdf" in each.err for each in (first, second))
    assert "CNAME" in second.err
    assert f"0 made, {re.search(r'([0-9]+) made', first.out)[1]} unchanged" in second.out


def test_a_deleted_file_comes_back_even_if_the_record_has_lost_its_digest(tmp_path):
    write(tmp_path, SMALL)
    build(tmp_path)
    replace(tmp_path / "out/.talaan-output", r'(results/balances.csv": )"\w+"', r"\1null")
    (table := tmp_path / "out/private/results/balances.csv").unlink()
    build(tmp_path)
    assert table.is_file()


def test_whatever_else_an_output_is_made_from_is_noticed(tmp_path):
    root = write(tmp_path / "work", SMALL)
    build(root)
    for change in (
        lambda: write(root, {"content/fees.md": "# Fees"}),
        lambda: write(root, {"content/fees.md": "# Feet"}),
        lambda: write(root, {"inputs/unread.csv": "a,b"}),
        lambda: build(root, "--as-of", "2025-03-25"),
        lambda: plainly("build", "--workspace", root, "--no-pdf"),
        lambda: close(root, "2025-02-25", "--dry-run"),
        lambda: close(root, "2025-02-25"),
        (root / "out/site/index.html").unlink,
    ):
        change()
        build(root)
        assert_as_if_cold(root)


def test_an_edit_during_a_build_that_is_then_undone_leaves_nothing_stale(tmp_path, monkeypatch):
    root = write(tmp_path / "work", SMALL | {"content/fees.md": "# Fees"})

    def edited_first(*args, write_output=refreshing.write_output):
        write(root, {"content/fees.md": "# Other fees"})
        return write_output(*args)

    with monkeypatch.context() as patch:
        patch.setattr(refreshing, "write_output", edited_first)
        build(root)
    write(root, {"content/fees.md": "# Fees"})
    build(root)
    assert_as_if_cold(root)


def test_any_number_of_jobs_gives_the_same_bytes(tmp_path):
    write(tmp_path, SMALL)
    assert build(tmp_path, "--jobs", 2, run=talaan) >= 8  # enough for two workers
    build(tmp_path, "--jobs", 1, "--out", tmp_path / "alone", run=talaan)
    assert contents(tmp_path / "out") == contents(tmp_path / "alone")
