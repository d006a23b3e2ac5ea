"""HTML to tagged PDF/A, by WeasyPrint. A document reaches the assets that it is given, and no disk or network."""

import contextlib
import importlib.util
import io
import logging
from collections.abc import Mapping
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from calc.problems import NOWHERE, RefusedError
from talaan.publishing import fonts
from talaan.publishing.templates import Templates
from talaan.system.fingerprints import fingerprint
from talaan.system.media_types import media_type

STYLESHEET = "documents/document.css"
ASSETS_URL = "https://assets.invalid/"  # gives relative names something to resolve against; it is never contacted
PATCHED_VERSIONS = {"weasyprint": "70.0", "pydyf": "0.13.0", "tinyhtml5": "2.1.0"}
_IMAGE = "image:"
_LIBRARIES = ("weasyprint", "pydyf", "tinyhtml5", "tinycss2", "cssselect2", "fonttools", "pillow")
_PANGO_FILES = ("libpango-1.0.so.0", "libpango-1.0.dylib", "libpango-1.0-0.dll")


def assets_of(templates: Templates) -> dict[str, bytes]:
    """Give the styles, fonts and images that a document may use."""
    return {
        name: content
        for name, content in templates.files.items()
        if name.startswith(("documents/", "fonts/")) and not name.endswith((".html", ".woff2", ".md"))
    }


def stylesheet_for(html: str, assets: Mapping[str, bytes]) -> bytes:
    """Give the stylesheet. A workspace's added fonts are large, so it names them only if this document needs them."""
    return fonts.with_added_fonts(assets[STYLESHEET], assets) if fonts.beyond_built_in(html) else assets[STYLESHEET]


@cache
def library_version(name: str) -> str:
    """Give a library's version without loading it, or nothing if it is not installed."""
    try:
        return version(name)
    except PackageNotFoundError:
        return ""


def installation() -> str:
    """Give a fingerprint of WeasyPrint and all that it uses, without loading it."""
    import ctypes  # noqa: PLC0415 - Pyodide has none

    found: list[object] = [*map(library_version, _LIBRARIES)]
    with contextlib.suppress(ImportError, OSError, ValueError):
        if (module := importlib.util.find_spec("weasyprint")) and module.origin:
            found.append(Path(module.origin).read_bytes())
    for name in _PANGO_FILES:
        with contextlib.suppress(OSError):
            found.append(ctypes.CDLL(name).pango_version())
    return fingerprint(found)


def can_load() -> bool:
    """Say whether WeasyPrint loads. It does not without the Pango library."""
    try:
        _weasyprint()
    except RefusedError:
        return False
    return True


def _weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):  # its own advice
            import weasyprint  # noqa: PLC0415 - slow to load, and absent without Pango
    except Exception as error:  # a missing, old or foreign Pango fails in many ways
        cause, remedy = "WeasyPrint could not be loaded", "set TALAAN_PDF_ENGINE to browser, or install Pango"
        raise RefusedError(NOWHERE, cause, remedy, code="no-pdf-engine") from error
    logging.getLogger("weasyprint").setLevel(logging.CRITICAL)
    logging.getLogger("fontTools").setLevel(logging.CRITICAL)
    return weasyprint


class Printer:
    """Loads the fonts and styles once, for any number of documents."""

    def __init__(self, assets: Mapping[str, bytes]) -> None:
        self._weasyprint = weasyprint = _weasyprint()
        self._finisher = None
        if all(library_version(library) == tested for library, tested in PATCHED_VERSIONS.items()):
            from talaan.publishing import weasyprint_patches  # noqa: PLC0415 - it fits only those versions

            weasyprint_patches.skip_repeated_work()
            weasyprint_patches.compress_faster()
            self._finisher = weasyprint_patches.serialise_once
        self._assets = assets
        self._images: Mapping[str, bytes] = {}
        self._styles: dict[bytes, tuple[Any, Any]] = {}

        def lookup(url: str) -> bytes:
            if url.startswith(_IMAGE):
                return self._images[url.removeprefix(_IMAGE)]
            return assets[unquote(url.removeprefix(ASSETS_URL))]

        class Fetcher(weasyprint.urls.URLFetcher):  # type: ignore[name-defined,misc]
            def fetch(self, url: str, headers: object = None) -> Any:
                if url.startswith("data:"):
                    return super().fetch(url)
                return weasyprint.urls.URLFetcherResponse(url, lookup(url), {"Content-Type": media_type(url)})

        self._fetcher = Fetcher(allowed_protocols={"data"})

    def pdf(self, html: str, images: Mapping[str, bytes] | None = None) -> bytes:
        """Print one document. `images` are those that it names as `image:NAME`."""
        self._images = images or {}
        style, font_config = self._style(stylesheet_for(html, self._assets))
        page = self._weasyprint.HTML(string=html, base_url=ASSETS_URL + "documents/", url_fetcher=self._fetcher)
        content: bytes = page.write_pdf(
            stylesheets=[style],
            font_config=font_config,
            finisher=self._finisher,
            pdf_variant="pdf/a-3a",
            pdf_tags=True,
            # The built-in font is a subset already, and making one for each document would be most of the time.
            full_fonts=not fonts.beyond_built_in(html),
        )
        return content

    def _style(self, text: bytes) -> tuple[Any, Any]:
        if text not in self._styles:
            config = self._weasyprint.text.fonts.FontConfiguration()
            where = {"base_url": ASSETS_URL + STYLESHEET, "url_fetcher": self._fetcher}
            self._styles[text] = self._weasyprint.CSS(file_obj=io.BytesIO(text), font_config=config, **where), config
        return self._styles[text]
