from datetime import date

from calc.days import WorkingDays
from calc.ledger import Ledger, Row, Run
from calc.problems import NOWHERE, Problems, RefusedError, Source, did_you_mean, notice
from calc.records import record
from calc.roster import Roster


@record
class Note(Row):
    who: str


def march(day):
    return date(2025, 3, day)


CLOSED = [Note(on=march(1), who="A"), Note(on=march(2), who="B"), Note(on=march(3), who="A")]


def test_rows_are_found_closed_then_open_even_when_added_after_a_search():
    ledger = Ledger(lambda kind, since: CLOSED)
    assert (ledger.find(Note, who="A"), ledger.open(Note)) == ([CLOSED[0], CLOSED[2]], ())
    first, second = (ledger.add(Note(on=march(day), who="A")) for day in (4, 5))
    assert ledger.find(Note, march(3), who="A") == [CLOSED[2], first, second]
    assert (ledger.find(Note, march(5)), ledger.find(Note, who="C"), ledger.kinds()) == ([second], [], [Note])


def test_closed_rows_are_read_only_as_far_back_as_is_asked():
    asked = []

    def recall(kind, since):
        asked.append(since.day)
        return [row for row in CLOSED if row.on >= since]

    ledger = Ledger(recall)
    assert (ledger.recalled(Note), asked) == ([], [])
    assert [len(ledger.find(Note, march(day), who="A")) for day in (2, 2, 3, 1)] == [1, 1, 1, 2]
    assert (asked, ledger.recalled(Note)) == ([2, 1], [CLOSED[0], CLOSED[2]])
    ledger.forget_closed()
    assert (ledger.recalled(Note), ledger.find(Note, march(2), who="A"), asked) == ([], [CLOSED[2]], [2, 1, 2])


def test_a_run_covers_the_days_after_the_closing_through_its_last():
    run = Run(march(2), march(4), Roster(), WorkingDays(), Ledger(), Problems())
    assert [day for day in range(1, 7) if run.covers(march(day))] == [3, 4]


def test_a_problem_reads_file_line_cause_and_remedy():
    lines = Source.of("inputs/a.csv", 2, 745)
    assert (lines, Source.of("inputs/a.csv", 2, 2)) == ("inputs/a.csv:2-745", "inputs/a.csv:2")
    assert str(RefusedError(lines, "it is wrong", "fix it", "wrong")) == "inputs/a.csv:2: it is wrong; fix it"
    assert (str(notice(NOWHERE, "it is odd", code="odd")), NOWHERE.line) == ("it is odd", 0)
    assert [did_you_mean(typed, ["Burgos"], "no idea") for typed in ("BURGO", "x")] == [
        "did you mean Burgos?",
        "no idea",
    ]
