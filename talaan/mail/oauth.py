"""OAuth 2 access tokens for Microsoft 365 and Google Workspace. Tokens and secrets are held in memory alone."""

import http.client
import json
import os
import ssl
import time
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

import jwt
from oauthlib import oauth2

from calc.problems import NOWHERE, Problems, RefusedError
from talaan.mail.passwords import refuse_exposed
from talaan.mail.server_errors import ServerError, explained
from talaan.reading.workspace.mail_settings import OAuthSettings

SECRET_VARIABLE = "TALAAN_OAUTH_SECRET"
REFRESH_VARIABLE = "TALAAN_OAUTH_REFRESH_TOKEN"
KEY_FILE_VARIABLE = "TALAAN_OAUTH_KEY_FILE"

_GOOGLE_SCOPE = "https://mail.google.com/"
_MICROSOFT_SCOPE = "https://outlook.office365.com/.default"
_MICROSOFT_USER_SCOPE = "https://outlook.office.com/SMTP.Send offline_access"
_RENEWED_EARLY_SECONDS = 120
_USUAL_LIFE_SECONDS = 3600
_MOST_BYTES = 1 << 16
_TOO_MANY_REQUESTS = 429


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: object) -> None:
        """A secret goes to the address in the settings, and to no other."""


class Tokens:
    """Gets a token when one is first needed, and another shortly before it expires."""

    def __init__(
        self, settings: OAuthSettings, user: str, trust: ssl.SSLContext, timeout_seconds: int, problems: Problems
    ) -> None:
        self._settings, self._user, self._timeout_seconds = settings, user, timeout_seconds
        self._opener = urllib.request.build_opener(urllib.request.HTTPSHandler(context=trust), _NoRedirects)
        self._secret, self._refresh_token = (os.environ.get(name, "") for name in (SECRET_VARIABLE, REFRESH_VARIABLE))
        self._token, self._renew_at, self._account = "", 0.0, ("", "")
        self.secrets = {self._secret, self._refresh_token} - {""}  # all that must never be shown or logged
        if self._refresh_token:
            if not settings.client_id:
                cause = f"{REFRESH_VARIABLE} is set, but not the application that it was given to"
                raise RefusedError(settings.at, cause, "add `client_id` under `oauth`", "mail-setting")
        elif settings.provider == "google":
            self._account = _service_account(settings, problems)
        elif not self._secret:
            cause, remedy = "the client secret is not given", f"put it in the environment variable {SECRET_VARIABLE}"
            raise RefusedError(settings.at, cause, remedy, "mail-secret-missing")

    @property
    def is_fresh(self) -> bool:
        return time.time() < self._renew_at  # not the monotonic clock, which stops while a laptop sleeps

    def discard(self) -> None:
        """Forget a token that the mail server no longer takes."""
        self._renew_at = 0.0

    def current(self) -> str:
        """Give an access token, or raise `ServerError`."""
        if not self.is_fresh:
            self._renew()
        return self._token

    def _request_body(self) -> str:
        client_id, secret = self._settings.client_id, self._secret or None
        is_microsoft = self._settings.provider == "microsoft"
        if self._refresh_token:
            scope = _MICROSOFT_USER_SCOPE if is_microsoft else None
            body = oauth2.Client(client_id).prepare_refresh_body(
                refresh_token=self._refresh_token, scope=scope, client_id=client_id, client_secret=secret
            )
        elif is_microsoft:
            client = oauth2.BackendApplicationClient(client_id)
            body = client.prepare_request_body(scope=_MICROSOFT_SCOPE, include_client_id=True, client_secret=secret)
        else:
            issuer, key = self._account
            client = oauth2.ServiceApplicationClient(None, key, self._user, issuer, self._settings.endpoint)
            try:
                body = client.prepare_request_body(extra_claims={"scope": _GOOGLE_SCOPE})
            except (jwt.PyJWTError, ValueError, TypeError):
                raise _bad_key_file() from None
        return str(body)

    def _renew(self) -> None:
        url, asked_at = self._settings.endpoint, time.time()
        server, request = urlsplit(url).netloc, urllib.request.Request(url, self._request_body().encode())
        try:
            try:
                response = self._opener.open(request, timeout=self._timeout_seconds)
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                status, text = response.status, response.read(_MOST_BYTES).decode(errors="replace")
        except (OSError, http.client.HTTPException, UnicodeError) as error:
            reason = error.reason if isinstance(error, urllib.error.URLError) else error
            check = "check the network, and any `token_url` in site.yaml"
            raise explained(reason if isinstance(reason, Exception) else error, server, check) from None
        try:
            token = oauth2.Client(None).parse_request_body_response(text)
            life_seconds = int(token.get("expires_in", _USUAL_LIFE_SECONDS))
            self._token = token["access_token"].encode("ascii").decode()
        except (oauth2.OAuth2Error, ValueError, TypeError, AttributeError) as error:
            raise self._refusal(server, status, error) from None
        self._refresh_token = self._refresh_token and str(token.get("refresh_token") or self._refresh_token)
        self.secrets |= {self._token, self._refresh_token} - {""}
        self._renew_at = asked_at + life_seconds - min(_RENEWED_EARLY_SECONDS, life_seconds / 2)

    def _refusal(self, server: str, status: int, error: Exception) -> ServerError:
        said = f", {error.error}: {error.description}" if isinstance(error, oauth2.OAuth2Error) else ""
        cause = f"{server} gave no token ({' '.join(hidden(f'HTTP {status}{said}', self.secrets).split()):.400})"
        if status >= 500 or status == _TOO_MANY_REQUESTS:
            return ServerError(cause, "try later", temporary=True, code="mail-token")
        if self._refresh_token:
            remedy = f"check `client_id`, {SECRET_VARIABLE} and {REFRESH_VARIABLE}, which may have expired"
        elif self._settings.provider == "microsoft":
            remedy = f"check `tenant`, `client_id` and {SECRET_VARIABLE}, which is the secret's value and can expire"
        else:
            remedy = f"check `username`, this computer's clock, and that the service account may use {_GOOGLE_SCOPE}"
        return ServerError(cause, remedy, code="mail-token")


def hidden(text: str, secrets: set[str]) -> str:
    """Take out of a server's reply any secret that it repeats."""
    for secret in sorted(secrets, key=len, reverse=True):
        text = text.replace(secret, "[hidden]")
    return text


def _service_account(settings: OAuthSettings, problems: Problems) -> tuple[str, str]:
    """Give the address and the private key from the file that Google's console downloads."""
    if not (name := os.environ.get(KEY_FILE_VARIABLE)):
        remedy = f"name a service account's JSON key in {KEY_FILE_VARIABLE}, or set {REFRESH_VARIABLE}"
        raise RefusedError(settings.at, "Google's credentials are not given", remedy, "mail-secret-missing")
    refuse_exposed(Path(name), problems)
    try:
        account = json.loads(Path(name).read_bytes())
        return str(account["client_email"]), str(account["private_key"])
    except (OSError, ValueError, LookupError, TypeError):
        raise _bad_key_file() from None


def _bad_key_file() -> RefusedError:
    cause = f"{KEY_FILE_VARIABLE} does not name a service account's key that can be read"
    return RefusedError(NOWHERE, cause, "download one, as JSON, from the Google Cloud console", "mail-secret-missing")
