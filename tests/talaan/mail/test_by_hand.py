"""Rehearsals, and an office that sends from its own mail program."""

import io

import pikepdf
import pytest

from tests.support import contents
from tests.talaan.mail.registrar import DU1, DU2, DU2_FINANCE, counts
from tests.talaan.mail.server import Mail


def test_a_dry_run_lists_and_neither_connects_nor_writes(registrar, server, monkeypatch):
    monkeypatch.delenv("TALAAN_SMTP_PASSWORD")
    before = contents(registrar.root)
    outcome = registrar.send_statements("--dry-run")
    assert counts(outcome) == (0, "Dry run: 3 to send, 0 skipped, 0 failed.")
    assert f"DU2: would be sent to {DU2}, {DU2_FINANCE}\n  DU2-account-statement-2026-01.pdf\n" in outcome.out
    assert (server.connections, contents(registrar.root)) == ([], before)


def test_written_messages_are_encrypted_and_exactly_those_are_logged(registrar, server, tmp_path):
    assert registrar.send_statements("--member", "DU1", "--dry-run", "--eml", tmp_path / "outbox").status == 0
    ((name, raw),) = contents(tmp_path / "outbox").items()
    mail = Mail([], raw)
    assert (name, mail.message["To"], registrar.log) == ("DU1.eml", DU1, [])
    pdf = io.BytesIO(mail.files["DU1-account-statement-2026-01.pdf"])
    with pytest.raises(pikepdf.PasswordError):
        pikepdf.open(pdf)
    pikepdf.open(pdf, password=registrar.passwords["DU1"]).close()

    outcome = registrar.send("--by-hand", "2026-01-30", "--at", "16:30")  # a Friday
    assert "GEN1: 2 documents not logged" in outcome.err
    (row,) = registrar.log
    assert (row["status"], row["received_on"], row["message_id"]) == (
        "by_hand",
        "2026-02-02",
        mail.message["Message-ID"],
    )
    registrar.send("--by-hand", "2026-01-31")
    assert (len(registrar.log), server.connections) == (1, [])
    assert counts(registrar.send_statements()) == (0, "2 sent, 1 skipped, 0 failed.")


def test_a_written_message_lapses_once_the_server_has_sent_it(registrar, server, tmp_path):
    registrar.send_statements("--dry-run", "--eml", tmp_path / "outbox")
    registrar.send_statements("--member", "DU1")
    registrar.send_statements("--by-hand", "2026-01-27")
    assert [registrar.statuses(member) for member in ("DU1", "DU2")] == [["sending", "sent"], ["by_hand"]]


def test_by_hand_needs_no_server_and_no_written_messages(registrar):
    assert "no mail server is set" in registrar.send().err
    assert "cannot have been sent on 2026-01-24" in registrar.send("--by-hand", "2026-01-24").err
    assert (registrar.send("--by-hand", "2026-01-27", "--dry-run").status, registrar.log) == (0, [])
    assert counts(registrar.send("--by-hand", "2026-01-27")) == (0, "3 sent by hand, 0 skipped, 0 failed.")
    assert [row["received_on"] for row in registrar.log] == ["2026-01-27"] * 3


def test_messages_are_not_written_where_they_could_be_published_or_sent_twice(registrar, tmp_path):
    assert "is inside out/" in registrar.send_statements("--dry-run", "--eml", registrar.root / "out/mail").err
    options = ("--member", "DU1", "--dry-run", "--eml", tmp_path / "outbox")
    assert registrar.send_statements(*options).status == 0
    assert "already holds messages" in registrar.send_statements(*options).err
