"""SMTP, always inside verified TLS. Each step is taken singly, to know whether a message may have gone."""

import contextlib
import os
import re
import smtplib
import socket
import ssl
from collections.abc import Sequence
from dataclasses import dataclass

from calc.problems import NOWHERE, Problems, RefusedError
from talaan.mail.login import Login
from talaan.mail.sent_log import Status
from talaan.mail.server_errors import CERTIFICATE_VARIABLE, explained, is_permanent
from talaan.reading.values.addresses import mailbox
from talaan.reading.workspace.mail_settings import MailSettings

_CHUNK_BYTES = 64 * 1024
_START_INPUT = 354
_LOGIN_LAPSED = (530, 535)  # in answer to MAIL, on a connection that had logged in
# RFC 5321 4.5.3.2.6: giving up sooner risks a message that is delivered and not known to be.
_AFTER_MESSAGE_SECONDS = 600


@dataclass(frozen=True)
class Outcome:
    """What became of a message for one address."""

    status: Status
    reply: str
    temporary: bool = False


class Connection:
    def __init__(self, settings: MailSettings, problems: Problems) -> None:
        sender = mailbox(settings.from_)
        assert sender, "MailSettings.faults has checked it"
        self._settings, self._sender = settings, sender.address
        self._trust = _trust()
        self._login = Login(settings, sender.address, self._trust, problems)
        self._smtp: smtplib.SMTP | None = None

    @property
    def limit_bytes(self) -> int | None:
        size = self._smtp.esmtp_features.get("size", "") if self._smtp else ""
        return (int(size) or None) if size.isdecimal() else None

    def make_ready(self) -> None:
        """Keep the connection if it still answers and its token still holds, and otherwise open another."""
        if self._login.has_expired:
            self.close()
        with contextlib.suppress(OSError):
            if self._smtp and _is_success(self._smtp.rset()[0]):
                return
        self._drop()
        try:
            self._open()
        except RefusedError:
            self.close()
            raise
        except (OSError, UnicodeError) as error:
            self._drop()
            raise explained(error, f"{self._settings.host}:{self._settings.port}") from None

    def _open(self) -> None:
        settings, domain = self._settings, self._sender.rpartition("@")[2]
        place, timeout = (settings.host, settings.port), settings.timeout_seconds
        if settings.security == "tls":
            self._smtp = smtplib.SMTP_SSL(*place, local_hostname=domain, timeout=timeout, context=self._trust)
        else:
            self._smtp = smtplib.SMTP(*place, local_hostname=domain, timeout=timeout)
            self._smtp.starttls(context=self._trust)
        if self._smtp.sock:
            self._smtp.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._smtp.ehlo_or_helo_if_needed()
        self._login.log_in(self._smtp)

    def transfer(self, addresses: Sequence[str], content: bytes) -> dict[str, Outcome]:
        """Call `make_ready` first. The message cannot have gone until the line that ends it has been written."""
        smtp = self._smtp
        assert smtp
        outcomes: dict[str, Outcome] = {}
        if_dropped = Status.FAILED
        try:
            code, text = smtp.mail(self._sender, _mail_options(smtp, len(content)))
            if code in _LOGIN_LAPSED and self._login.expire():
                return dict.fromkeys(addresses, Outcome(Status.FAILED, self._login.reply(code, text), temporary=True))
            if _is_success(code):
                for address in addresses:
                    code, text = smtp.rcpt(address, ["NOTIFY=SUCCESS,FAILURE,DELAY"] if smtp.has_extn("dsn") else [])
                    if not _is_success(code):
                        outcomes[address] = self._refusal(code, text)
                if len(outcomes) == len(addresses):
                    return outcomes
                code, text = smtp.docmd("DATA")
            if code == _START_INPUT:
                _write(smtp, content)
                if_dropped = Status.UNCERTAIN
                smtp.send(b".\r\n")
                rest = self._verdict(smtp)
            else:
                rest = self._refusal(code, text)
        except OSError as error:
            self._drop()
            rest = Outcome(if_dropped, f"the connection was lost: {error}", temporary=if_dropped is Status.FAILED)
        return {address: outcomes.get(address, rest) for address in addresses}

    def _refusal(self, code: int, text: bytes) -> Outcome:
        return Outcome(Status.FAILED, self._login.reply(code, text), temporary=not is_permanent(code))

    def _verdict(self, smtp: smtplib.SMTP) -> Outcome:
        """Wait for the answer to a whole message. One that is neither yes nor no leaves it uncertain."""
        assert smtp.sock
        smtp.sock.settimeout(max(_AFTER_MESSAGE_SECONDS, self._settings.timeout_seconds))
        code, text = smtp.getreply()
        smtp.sock.settimeout(self._settings.timeout_seconds)
        if code // 100 in (4, 5):
            return self._refusal(code, text)
        return Outcome(Status.SENT if _is_success(code) else Status.UNCERTAIN, self._login.reply(code, text))

    def close(self) -> None:
        if self._smtp:
            with contextlib.suppress(OSError):
                self._smtp.quit()
        self._drop()

    def _drop(self) -> None:
        if self._smtp:
            self._smtp.close()
        self._smtp = None


def _trust() -> ssl.SSLContext:
    file = os.environ.get(CERTIFICATE_VARIABLE) or None
    try:
        context = ssl.create_default_context(cafile=file)
    except OSError:
        cause = f"{CERTIFICATE_VARIABLE} names {file}, which is not a readable file of certificates"
        remedy = "name a PEM file (Windows exports one as Base-64 .cer), or unset it to use the system's"
        raise RefusedError(NOWHERE, cause, remedy, "mail-certificate") from None
    # From Python 3.13, a certificate that lacks an extension which RFC 5280 asks for is refused, and an office's own
    # authority often does. The chain, the dates and the name are checked all the same.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


def _mail_options(smtp: smtplib.SMTP, size_bytes: int) -> list[str]:
    options = {"size": f"SIZE={size_bytes}", "dsn": "RET=HDRS"}
    return [option for extension, option in options.items() if smtp.has_extn(extension)]


def _write(smtp: smtplib.SMTP, content: bytes) -> None:
    """In pieces, so that the timeout is one of silence and not of a slow line. A leading dot is doubled."""
    stuffed = re.sub(rb"(?m)^\.", b"..", content)
    for start in range(0, len(stuffed), _CHUNK_BYTES):
        smtp.send(stuffed[start : start + _CHUNK_BYTES])


def _is_success(code: int) -> bool:
    return code // 100 == 2
