"""Sending: for each attempt the intent is on the disk before the server hears of it, and the outcome after."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from calc.days import WorkingDays
from calc.problems import NOWHERE, Problems, RefusedError, error, notice
from talaan.mail import receipt, recovery
from talaan.mail.connection import Connection, Outcome
from talaan.mail.messages import Composer, Message, intent
from talaan.mail.plan import Parcel
from talaan.mail.sent_log import SENT_LOG, Entry, Status
from talaan.mail.server_errors import ServerError
from talaan.mail.tally import Tally
from talaan.reading.workspace.mail_settings import MailSettings
from talaan.system import clock

_LONGEST_WAIT_SECONDS = 600


class Dispatcher:
    def __init__(self, root: Path, settings: MailSettings, working_days: WorkingDays, tally: Tally, note: str) -> None:
        self._root, self._settings, self._working_days = root, settings, working_days
        self._tally, self._note = tally, note
        problems = Problems()
        self._connection = Connection(settings, problems)
        tally.report(*problems)
        self._next_turn = time.monotonic()

    def send(self, parcels: Sequence[Parcel], composer: Composer) -> None:
        """It goes on past a refusal, and stops if the server, the log or a bundle cannot be used at all."""
        left = len(parcels)
        try:
            self._log([])
            for parcel in parcels:
                self._connect()
                messages, too_large = composer.messages(parcel, self._connection.limit_bytes)
                for problem in too_large:
                    self._tally.fail(problem)
                for message in messages:
                    self._deliver(message)
                left -= 1
        except RefusedError as refusal:
            self._tally.fail(refusal.problem, left)
        self._connection.close()

    def _tries(self) -> Iterator[bool]:
        """Waits longer before each further try, and says whether it is the last."""
        for number in range(self._settings.retries + 1):
            if number:
                time.sleep(min(self._settings.retry_seconds * 2 ** (number - 1), _LONGEST_WAIT_SECONDS))
            yield number == self._settings.retries

    def _connect(self) -> None:
        for is_last in self._tries():
            try:
                self._connection.make_ready()
                return
            except ServerError as refusal:
                if is_last or not refusal.temporary:
                    raise

    def _wait_turn(self) -> None:
        if per_minute := self._settings.messages_per_minute:
            time.sleep(max(0.0, self._next_turn - time.monotonic()))
            self._next_turn = time.monotonic() + 60 / per_minute

    def _deliver(self, message: Message) -> None:
        """Only the addresses that were refused for the time being are tried again."""
        entry = intent(message.parcel, message.id, self._note)
        latest: dict[str, Outcome] = {}
        ends: list[Entry] = []
        try:
            for is_last in self._tries():
                self._wait_turn()
                self._connect()
                self._log([replace(entry, time=clock.now())])
                outcomes = self._connection.transfer(entry.recipients, message.content)
                latest |= outcomes
                new_ends = self._ends(entry, outcomes)
                ends += new_ends
                self._log(new_ends)
                entry = replace(entry, recipients=tuple(a for a, outcome in outcomes.items() if outcome.temporary))
                if is_last or not entry.recipients:
                    break
                cause = f"{entry.member}: trying again after {outcomes[entry.recipients[0]].reply}"
                self._tally.report(notice(NOWHERE, cause, code="mail-retried"))
        finally:
            self._count(ends)
        refused = [f"{address} ({end.reply})" for address, end in latest.items() if end.status is Status.FAILED]
        if refused:
            cause = f"{entry.member}: not sent to {', '.join(refused)}"
            self._tally.fail(error(NOWHERE, cause, "run the same command to try again", code="mail-refused"))

    def _ends(self, entry: Entry, outcomes: Mapping[str, Outcome]) -> list[Entry]:
        alike = defaultdict(list)
        for address, outcome in outcomes.items():
            alike[outcome].append(address)
        now = clock.now()
        return [
            replace(
                entry,
                status=outcome.status,
                time=now,
                recipients=tuple(addresses),
                reply=outcome.reply,
                received_on=receipt.received_on(now, self._working_days) if outcome.status is Status.SENT else None,
            )
            for outcome, addresses in alike.items()
        ]

    def _count(self, ends: Sequence[Entry]) -> None:
        if sent := [end for end in ends if end.status is Status.SENT]:
            self._tally.done(replace(sent[0], recipients=tuple(a for end in sent for a in end.recipients)))
        if doubts := [end for end in ends if end.status is Status.UNCERTAIN]:
            self._tally.doubt(doubts[0].member, doubts[0], [a for end in doubts for a in end.recipients])

    def _log(self, entries: Sequence[Entry]) -> None:
        try:
            recovery.record(self._root, entries)
        except OSError as trouble:
            name = recovery.COPY if str(trouble.filename).endswith(recovery.COPY) else SENT_LOG
            cause = f"{name} cannot be written ({trouble.strerror}), so nothing more is sent"
            remedy = "close it in other programs, and check its permissions and the free disk space"
            raise RefusedError(NOWHERE, cause, remedy, "mail-log-unwritable") from None
