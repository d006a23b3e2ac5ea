"""Serves `out/` on 127.0.0.1. Pages reload after each edit, and give way to the errors of one that fails."""

import re
import secrets
import socketserver
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from urllib.parse import unquote, urlsplit

from calc.problems import RefusedError
from talaan.operations.preview import Preview
from talaan.publishing.templates import Templates
from talaan.system.digests import digest
from talaan.system.media_types import media_type

HOST = "127.0.0.1"
_LATEST = "/.talaan/build"
_SCRIPT = "/.talaan/reload.js"
_HTML = "text/html; charset=utf-8"


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """Of the latest edit. Until it `is_built`, pages come from its `preview`, and all else waits."""

    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()
    preview: Preview | None = None
    is_built: bool = True
    edit: str = field(default_factory=secrets.token_hex)

    @property
    def name(self) -> str:
        return self.edit if self.is_built else f"{self.edit}-preview"


class Server(socketserver.ThreadingTCPServer):
    """Answers from `out`, or from the preview of an edit that is not yet built."""

    daemon_threads = allow_reuse_address = True

    def __init__(self, out: Path, port: int) -> None:
        super().__init__((HOST, port), _Handler)
        self.out, self.outcome = out, Outcome()
        self.templates = Templates()  # the built-in ones, since an override may be what is wrong
        self.address = f"http://{HOST}:{self.server_address[1]}/"
        self._changed = threading.Condition()

    def show(self, outcome: Outcome) -> None:
        """Answer from this outcome from now on."""
        with self._changed:
            self.outcome = outcome
            self._changed.notify_all()

    def previewed(self, name: str) -> tuple[Outcome, bytes | None]:
        """Give the file from a preview that has it. Otherwise wait for the build, or for errors."""
        while not (outcome := self.outcome).is_built and not outcome.errors:
            with suppress(RefusedError):  # the build reports it
                if outcome.preview and (content := outcome.preview.file(name)) is not None:
                    return outcome, content
            with self._changed:
                if self.outcome is outcome:
                    self._changed.wait()
        return outcome, None


class _Handler(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        path, self._outcome = unquote(urlsplit(self.path).path), self.server.outcome
        # Under any other name, a page from elsewhere could be reading the confidential files.
        if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN, f"Use {self.server.address}")
        elif path == _LATEST:
            self._send(self._outcome.name.encode(), "text/plain")
        elif path == _SCRIPT:
            self._send(self.server.templates.files["private/reload.js"], "text/javascript")
        elif path == "/" and not self._outcome.errors:
            self._redirect("/site/" if self._file("/site/index.html") else "/private/")
        else:
            self._send_file(path)

    def do_HEAD(self) -> None:
        self.do_GET()

    def _file(self, path: str) -> Path | None:
        with suppress(OSError, ValueError):
            out = self.server.out.resolve()
            file = (out / path.lstrip("/")).resolve()
            if file.is_relative_to(out) and file.is_file():
                return file
        return None

    def _send_file(self, path: str) -> None:
        name = path + "index.html" if path.endswith("/") else path
        kind = _HTML if name.endswith(".html") else media_type(name)
        self._outcome, previewed = self.server.previewed(name.lstrip("/"))
        if self._outcome.errors:
            page = self.server.templates.render("private/problems.html", {"problems": self._outcome.errors})
            self._send(page.encode(), _HTML, HTTPStatus.INTERNAL_SERVER_ERROR)
        elif previewed is not None:
            self._send(previewed, kind)
        elif file := self._file(name):
            self._send(file.read_bytes(), kind)
        elif index := self._file(f"{path}/index.html"):
            self._redirect(f"/{index.parent.relative_to(self.server.out.resolve()).as_posix()}/")
        else:
            page = self.server.templates.render("private/missing.html", {"path": path})
            self._send(page.encode(), _HTML, HTTPStatus.NOT_FOUND)

    def _redirect(self, location: str) -> None:
        self.send_response(HTTPStatus.FOUND)
        self.send_header("Location", location)
        self.end_headers()

    def _send(self, content: bytes, kind: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        if kind == _HTML and self._outcome.warnings:
            banner = self.server.templates.render("private/warnings-banner.html", {"warnings": self._outcome.warnings})
            content = re.sub(rb"<body[^>]*>", lambda tag: tag[0] + banner.encode(), content, count=1)
        version = digest(content)
        if kind == _HTML:
            script = f'<script src="{_SCRIPT}" data-build="{self._outcome.name}" data-page="{version}"></script></body>'
            content = content.replace(b"</body>", script.encode(), 1)
        self.send_response(status)
        self.send_header("ETag", f'"{version}"')
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        with suppress(ConnectionError):  # the browser has moved on
            self.end_headers()
            if self.command != "HEAD":
                self.wfile.write(content)

    def log_message(self, format: str, *args: object) -> None:
        """The terminal is for the builds."""
