"""REM Rules 5.1.2.4: a document leaves only under its recipient's password."""

import io
from collections.abc import Callable
from typing import NamedTuple

import pikepdf
from msoffcrypto.format.ooxml import OOXMLFile


class FileType(NamedTuple):
    media_subtype: str
    encrypted: Callable[[bytes, str], bytes]


def _pdf(content: bytes, password: str) -> bytes:
    """AES-256. PDF/A forbids encryption, so the copy stops claiming to be PDF/A."""
    result = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        with pdf.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as metadata:
            for claim in ("pdfaid:part", "pdfaid:conformance"):
                metadata.pop(claim, None)
        pdf.save(result, encryption=pikepdf.Encryption(user=password, owner=password, R=6))
    return result.getvalue()


def _workbook(content: bytes, password: str) -> bytes:
    """Office's own scheme: ECMA-376 agile encryption, with AES-256."""
    result = io.BytesIO()
    OOXMLFile(io.BytesIO(content)).encrypt(password, result)
    return result.getvalue()


FILE_TYPES = {
    "pdf": FileType("pdf", _pdf),
    "xlsx": FileType("vnd.openxmlformats-officedocument.spreadsheetml.sheet", _workbook),
}
