"""For any history and any closing dates, the results are those of never closing."""

import random
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from calc.ledger import Row
from calc.periods import Period
from calc.rem.rows.accounts import Movement
from calc.rem.serial_text import SerialRange
from calc.state import State
from talaan.audit.archive import open_archive
from talaan.audit.frozen import frozen_inputs
from talaan.operations.loading import calculate_workspace
from talaan.publishing.kinds import EXPLAINERS, TABLES
from talaan.publishing.output import open_documents
from talaan.publishing.templates import Templates
from talaan.workings.rem.serial_history import life_of
from talaan.workings.text import as_text
from tests.calc.rem.market import REGISTRY_WARNINGS
from tests.calc.rem.resuming import to_json
from tests.closings import close_figures
from tests.histories import FIRST, as_files, random_documents
from tests.support import CASES, ROOT, case, write

TEMPLATES = Templates()
AT_EACH_CLOSING = ("fit-ageing", "fit-rate-adjustment")  # they show the account as it stands on that day


def utility_figures(chance):
    kwh = chance.randrange(900_000, 1_100_000)
    return {
        "generation": {"sources": [{"name": "Example Coal", "kwh": kwh, "cost": chance.randrange(3 * kwh, 9 * kwh)}]},
        "energy": {"input_kwh": kwh},
        "transmission": {"cost": chance.randrange(kwh // 2, kwh)},
        "losses": {"subtransmission": "1%", "feeder": f"{chance.randrange(5, 11)}%", "feeder_cap": "8.25%"},
        "classes": [{"name": "homes", "charge": "per_kwh", "sales_kwh": kwh * 9 // 10, "peak_kw": 2000}],
    }


def fit_statement(chance, issued_on):
    kwh = chance.randrange(100_000, 900_000)
    report = {"energy_kwh": kwh, "cost_recovery_rate": "5.5"}
    return {"issued_on": issued_on, "fit_rate": "8.53", "meter_kwh": kwh, "host_du_report": report} | {
        "acrr_paid_to": "developer"
    }


def random_history(seed, months=14):
    """A random market, with a utility that restates its months and a plant that replaces its statements."""
    chance, documents = random.Random(seed), random_documents(seed, months)
    for period in FIRST.through(FIRST.plus(months - 1)):
        issued_on = period.last_day + timedelta(chance.randrange(10, 20))
        month = documents[f"inputs/{period}/du/DU1.yaml"] = {"issued_on": issued_on, **utility_figures(chance)}
        documents[f"inputs/{period}/fit_soa/FIT.yaml"] = fit_statement(chance, issued_on)
        if period > FIRST and chance.random() < 0.5:
            earlier = chance.choice(FIRST.through(period.plus(-1)))
            month["restated"] = [{"month": earlier, "reason": "Credit memo", **utility_figures(chance)}]
            again = {"facility": "FIT", "period": earlier, "replaces": "Meter error"}
            documents[f"inputs/{period}/fit_soa/again.yaml"] = fit_statement(chance, issued_on + timedelta(1)) | again
    return as_files(documents)


def documents_of(results, chosen):
    """Each chosen document's HTML, and None for each of the others."""
    found = {}
    for kind, document in open_documents(results):
        if kind.name in AT_EACH_CLOSING:
            continue
        context = {"kind": kind, "document": document, "publisher": "", **document.context}
        stem = kind.stem(document)
        found[stem] = TEMPLATES.render(f"documents/{kind.name}.html", context) if chosen(kind, document) else None
    return found


def explanations(results, subjects, periods):
    sections = [
        part for each in EXPLAINERS for who in subjects for when in periods for part in each(results, who, when)
    ]
    for block in [block for row in results.ledger.find(Movement) for block in row.blocks][::97]:
        sections += life_of(results, SerialRange.parse(block.serials))
    return [line for section in sections for line in as_text(section)]


def assert_closing_changes_nothing(root, chance, closings):
    never = calculate_workspace(root)
    assert not never.run.problems.errors
    first = (never.workspace.first_folder or Period.containing(never.as_of)).first_day - timedelta(3)
    anywhere = [first + timedelta(days) for days in range((never.as_of - first).days + 1)]
    eventful = sorted({row.on for kind in never.ledger.kinds() for row in never.ledger.open(kind)})
    days = {chance.choice(chance.choice([anywhere, eventful])) for _ in range(closings)}
    subjects = sorted({*never.roster.members, *never.roster.facilities})
    subjects = {*chance.sample(subjects, 1), *({"DU1", "FIT"} & {*subjects})}

    def chosen(kind, document):
        return document.subject in subjects or not kind.mailed

    expected_documents, documents = documents_of(never, chosen), {}
    for day in sorted(days):
        closed = documents_of(close_figures(root, day), chosen)
        assert not closed.keys() & documents.keys()
        documents |= closed
        for frozen in frozen_inputs(open_archive(root)).values():
            if frozen.known.whole and chance.random() < 0.5:
                (root / frozen.known.name).unlink(missing_ok=True)
    after = calculate_workspace(root)

    assert (after.as_of, after.run.problems.errors) == (never.as_of, []), days
    assert to_json(after.state, State) == to_json(never.state, State), days
    for kind in (each for each in Row.__subclasses__() if each.__module__.startswith("calc.")):
        ours, theirs = (to_json(each.ledger.find(kind), list[kind]) for each in (after, never))
        assert ours == theirs, (kind, days)
    for table in TABLES:
        texts = (table.text_rows(each) for each in (after, never))
        assert next(texts) == next(texts), (table.name, days)
    assert documents | documents_of(after, chosen) == expected_documents, days
    listed, expected = (
        {replace(row, blocks_closing=False, action="") for row in each.deadlines()} for each in (after, never)
    )
    assert listed <= expected, days
    long_ago = min(max(days), never.as_of - timedelta(270))  # the calendar lets go of what was closed by then
    assert all(row.due_on <= long_ago for row in expected - listed), days
    periods = sorted({text for day in eventful for text in (str(day.year), str(Period.containing(day).plus(-1)))})
    periods += ["", *map(str, sorted(days))]
    questioned, expected = (
        {each.id for each in results.run.problems.warnings if each.code in REGISTRY_WARNINGS}
        for results in (after, never)
    )
    assert questioned <= expected, days
    assert explanations(after, sorted(subjects), periods) == explanations(never, sorted(subjects), periods), days


@pytest.mark.parametrize("seed", range(3))
def test_a_random_history(seed, tmp_path):
    assert_closing_changes_nothing(write(tmp_path, random_history(seed)), random.Random(seed), closings=7)


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir()))
def test_each_case(name, tmp_path):
    assert_closing_changes_nothing(case(name, tmp_path), random.Random(name), closings=3)


def test_the_example(tmp_path):
    shutil.copytree(ROOT / "inputs", tmp_path / "inputs")
    assert_closing_changes_nothing(tmp_path, random.Random(0), closings=6)
