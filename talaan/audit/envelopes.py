"""A bundle's JSON files, each of which says what format its data is in.

Plain data takes several times the memory of its text or its rows, so a long list is written and read in parts.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, get_origin

from talaan.audit import stored
from talaan.audit.bundle_format import NewerFormatError
from talaan.bags.layout import BagError
from talaan.system.garbage import collector_paused

_ROWS_AT_ONCE = 20
_CHARACTERS_AT_ONCE = 400_000
_LIST_START, _LIST_END = b'{"format":%d,"data":[' % stored.FORMAT, b"]}\n"
_COMMA = re.compile(r"[ \t\n\r]*,[ \t\n\r]*")


def list_of(kind: Any) -> Any:
    """Give the type `list[kind]`, for a kind that is known only as the program runs."""
    return list[kind]


@collector_paused()
def packed(value: object, kind: Any, indent: int | None = None) -> bytes:
    """Give a value of the type `kind` as JSON that says which format it is in."""
    encode = json.JSONEncoder(
        ensure_ascii=False, check_circular=False, indent=indent, separators=(",", ": " if indent else ":")
    ).encode
    if isinstance(value, list) and not indent:
        parts = (value[start : start + _ROWS_AT_ONCE] for start in range(0, len(value), _ROWS_AT_ONCE))
        data = b",".join(encode(stored.dump(part, kind))[1:-1].encode(errors="backslashreplace") for part in parts)
        return _LIST_START + data + _LIST_END
    return f"{encode({'format': stored.FORMAT, 'data': stored.dump(value, kind)})}\n".encode(errors="backslashreplace")


@collector_paused()
def unpacked(text: bytes, kind: Any, name: str) -> tuple[Any, int]:
    """Give the value that a file holds, upgraded to today's format, and the format that it was in."""
    with understanding(name):
        parts, format_ = plain_parts(text)
        if get_origin(kind) is list:
            return [row for part in parts for row in stored.load(part, kind, format_)], format_
        return stored.load(next(parts), kind, format_), format_


def plain_parts(text: bytes) -> tuple[Iterator[Any], int]:
    """Give the JSON data that a file holds, a long list in parts, and its format. Use it within `understanding`."""
    if len(text) > 2 * _CHARACTERS_AT_ONCE and text.startswith(_LIST_START) and text.endswith(_LIST_END):
        return _parts_of(str(memoryview(text)[len(_LIST_START) : -len(_LIST_END)], "utf-8")), stored.FORMAT
    envelope = json.loads(text)
    format_ = envelope.get("format") if isinstance(envelope, dict) else None
    if isinstance(format_, int) and format_ > stored.FORMAT:
        raise NewerFormatError(format_)
    if not isinstance(format_, int) or envelope.keys() != {"format", "data"}:
        raise ValueError("it should have the keys format and data, and no others")
    return iter([envelope["data"]]), format_


def _parts_of(values: str) -> Iterator[list[Any]]:
    """Read the values that stand between a list's brackets."""
    decode, part, start, at = json.JSONDecoder().raw_decode, [], 0, 0
    while True:
        value, end = decode(values, at)
        part.append(value)
        if not (comma := _COMMA.match(values, end)):
            break
        if (at := comma.end()) - start > _CHARACTERS_AT_ONCE:
            yield part
            part, start = [], at
    if end < len(values):
        raise ValueError("something stands after its last value")
    yield part


@contextmanager
def understanding(name: str) -> Iterator[None]:
    """Turn whatever does not fit the stored format into a `BagError` that names the file."""
    try:
        yield
    except (ValueError, RecursionError) as error:
        raise BagError(f"{name} cannot be understood ({error!s:.200})") from error
