"""Logging in to a mail server, by password or by OAuth 2 (SASL XOAUTH2)."""

import base64
import os
import re
import smtplib
import ssl

from calc.problems import Problems, RefusedError
from talaan.mail.oauth import Tokens, hidden
from talaan.mail.server_errors import ServerError, is_permanent, reply_line
from talaan.reading.workspace.mail_settings import MailSettings

PASSWORD_VARIABLE = "TALAAN_SMTP_PASSWORD"

_GO_ON, _LOGGED_IN = 334, 235
_BY_PASSWORD = {"PLAIN", "LOGIN", "CRAM-MD5"}
_USE_OAUTH = "add `oauth` under `mail` in site.yaml, as the manual's page on mail shows"
# As Microsoft 365 and Google word them. Microsoft's 5.7.139 alone can also mean a wrong password.
_NO_PASSWORDS = re.compile(r"basic authentication is (disabled|not supported)|application-specific password", re.I)
_NO_SMTP = re.compile("SmtpClientAuthentication is disabled", re.I)


class Login:
    """The credentials of one run. Making it checks that they are given."""

    def __init__(self, settings: MailSettings, sender: str, trust: ssl.SSLContext, problems: Problems) -> None:
        self._server, self._user = f"{settings.host}:{settings.port}", settings.username or ""
        self._password, self._tokens = os.environ.get(PASSWORD_VARIABLE, ""), None
        self._sent: set[str] = set()
        if settings.oauth:
            self._user = self._user or sender
            self._tokens = Tokens(settings.oauth, self._user, trust, settings.timeout_seconds, problems)
        elif self._user and not self._password:
            cause = f"the mail server's password for {self._user} is not given"
            remedy = f"put it in the environment variable {PASSWORD_VARIABLE}"
            raise RefusedError(settings.at, cause, remedy, "mail-secret-missing")

    @property
    def has_expired(self) -> bool:
        """Whether a connection should be opened again, with a new token."""
        return bool(self._tokens and not self._tokens.is_fresh)

    def expire(self) -> bool:
        """Drop the token, since the server no longer takes it. Tell whether logging in again can help."""
        if self._tokens:
            self._tokens.discard()
        return self._tokens is not None

    def reply(self, code: int, text: bytes | str) -> str:
        """Give a server's reply as it may be shown and logged."""
        return hidden(reply_line(code, text), self._sent | (self._tokens.secrets if self._tokens else set()))

    def log_in(self, smtp: smtplib.SMTP) -> None:
        """Log in if the settings ask for it, or raise `ServerError`."""
        if not self._user:
            return
        offered = set(smtp.esmtp_features.get("auth", "").upper().split())
        self._check_offered(offered)
        if self._tokens:
            was_fresh = self._tokens.is_fresh
            code, text = self._by_token(smtp, self._tokens.current())
            if code != _LOGGED_IN and was_fresh:  # it may have been withdrawn early
                self._tokens.discard()
                code, text = self._by_token(smtp, self._tokens.current())
        else:
            code, text = self._by_password(smtp, offered)
        if code != _LOGGED_IN:
            reply = self.reply(code, text)
            cause = f"{self._server} refused the login ({reply})"
            raise ServerError(cause, self._remedy(reply), not is_permanent(code), code="mail-login")

    def _check_offered(self, offered: set[str]) -> None:
        if not offered:
            cause, remedy = "does not offer a login", "remove `username` and `oauth`, or check `port`"
        elif self._tokens and "XOAUTH2" not in offered:
            cause, remedy = "does not offer a login by OAuth", "check `host`, or remove `oauth` to use a password"
        elif not self._tokens and not offered & _BY_PASSWORD:
            cause = f"takes no password, and offers only {', '.join(sorted(offered))}"
            remedy = _USE_OAUTH if "XOAUTH2" in offered else "ask its administrator for a login by password or OAuth"
        else:
            return
        raise ServerError(f"{self._server} {cause}", remedy, code="mail-login")

    def _by_token(self, smtp: smtplib.SMTP, token: str) -> tuple[int, bytes | str]:
        response = self._encoded(f"user={self._user}\x01auth=Bearer {token}\x01\x01")
        code, text = smtp.docmd("AUTH", f"XOAUTH2 {response}")
        return smtp.docmd("") if code == _GO_ON else (code, text)  # Google gives its refusal after an empty line

    def _by_password(self, smtp: smtplib.SMTP, offered: set[str]) -> tuple[int, bytes | str]:
        """smtplib knows only ASCII, and RFC 4616 has UTF-8."""
        if "PLAIN" in offered:
            response = self._encoded(f"\0{self._user}\0{self._password}")
            return smtp.docmd("AUTH", f"PLAIN {response}")
        if "LOGIN" in offered:
            code, text = smtp.docmd("AUTH", "LOGIN")
            for answer in (self._user, self._password):
                if code == _GO_ON:
                    code, text = smtp.docmd(self._encoded(answer))
            return code, text
        try:
            return smtp.login(self._user, self._password)
        except smtplib.SMTPAuthenticationError as error:
            return error.smtp_code, error.smtp_error

    def _encoded(self, secret: str) -> str:
        encoded = base64.b64encode(secret.encode(errors="surrogateescape")).decode()
        self._sent.add(encoded)
        return encoded

    def _remedy(self, reply: str) -> str:
        if _NO_SMTP.search(reply):
            return f"ask your administrator to turn on Authenticated SMTP for {self._user}"
        if self._tokens:
            return f"a token was given, so ask your administrator to let this application send as {self._user}"
        if _NO_PASSWORDS.search(reply):
            return f"the provider no longer takes this kind of login, so {_USE_OAUTH}"
        return f"check `username` and {PASSWORD_VARIABLE}"
