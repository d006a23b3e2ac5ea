"""What the declarations give an editor and a reader of the manual: JSON Schemas, blank forms and the list of keys."""

import inspect
from collections.abc import Iterator, Mapping
from dataclasses import MISSING
from datetime import date, datetime
from decimal import Decimal
from pathlib import PurePosixPath
from typing import Any

from calc.periods import Month, Period
from calc.records import Form, Record
from talaan.reading.values.parsing import FLAGS, bounds_in_words
from talaan.reading.yaml.record_schema import STAMP_PARTS, Key, Plan, Shape, plan_of

Schema = dict[str, Any]

_TABLE: Schema = {"type": "string", "description": "A CSV or XLSX file of rows.", "pattern": r"\.[A-Za-z]+(#.+)?$"}
_KEYWORDS = {"at_least": "minimum", "above": "exclusiveMinimum", "at_most": "maximum", "below": "exclusiveMaximum"}
_FORMS = {Form.ID: "id", Form.PERCENT: "percentage", Form.FILE: "file name", Form.EMAIL: "email address"}
_TYPES = {
    str: "text", int: "whole number", Decimal: "number", bool: "`yes` or `no`",
    date: "date", datetime: "time stamp", Period: "billing period", Month: "month",
}  # fmt: skip
_REFERENCES = {
    "member": "member",
    "party": "member or non-member",
    "facility": "plant",
    "source": "plant or `fit_pool`",
    "resource": "plant, or one of its `resources` or `meters`",
}


def json_schema(kind: type[Record]) -> Schema:
    """An editor reads 0010 as a number and NO as a flag, so text of any type is let through."""
    whole = _record_schema(plan_of(kind))
    return {"$schema": "http://json-schema.org/draft-07/schema#", **whole, "type": ["object", "null"]}


def _record_schema(plan: Plan) -> Schema:
    schema: Schema = {
        "description": summary(plan.kind),
        "type": "object",
        "properties": {name: _key_schema(key) for name, key in plan.written.items()},
        "patternProperties": {"^<<$": {}},
        "additionalProperties": False,
        "required": [key.name for key in plan.needed if key is not plan.stamp],
    }
    if plan.stamp and plan.stamp.required:
        schema["anyOf"] = [{"required": [plan.stamp.name]}, {"required": ["hour"]}]
    return schema


def _key_schema(key: Key) -> Schema:
    one = _record_schema(plan_of(key.type)) if key.nests else _value_schema(key)
    if key.shape is Shape.ROWS:
        forms = [{"type": "array", "items": {"anyOf": [one, _TABLE]}}, _TABLE, one]
    else:
        forms = [one, {"type": "array", "items": one}] if key.shape is Shape.VALUES else [one]
    return {"description": key.description, "anyOf": forms if key.required else [*forms, {"type": "null"}]}


def _value_schema(key: Key) -> Schema:
    if key.choices:
        return {"enum": list(key.choices)}
    if key.type is bool:
        return {"enum": ["yes", "no", True, False]}
    if key.form is Form.PERCENT:
        return {"type": "string", "pattern": "%$", "examples": ["8.25%"]}
    if key.type in (int, Decimal):
        bounds = {word: getattr(each, name) for each in key.bounds for name, word in _KEYWORDS.items()}
        limits = {word: bound for word, bound in bounds.items() if bound is not None}
        return {"type": ["integer" if key.type is int else "number", "string"], "pattern": r"\d|^-$", **limits}
    if key.form is Form.ID:
        return {"type": ["string", "number", "boolean"], "pattern": "^[A-Za-z0-9_-]+$"}
    return {"type": ["string", "number", "boolean"]}


def summary(kind: type[Record]) -> str:
    """Give the first paragraph of a record's docstring. A dataclass with none is given its signature as one."""
    text = inspect.cleandoc(kind.__doc__ or "")
    return "" if text.startswith(f"{kind.__name__}(") else " ".join(text.partition("\n\n")[0].split())


def _nested(plan: Plan, path: str = "") -> Iterator[tuple[str, Key]]:
    for key in plan.written.values():
        if key.nests:
            yield path + key.name, key
            yield from _nested(plan_of(key.type), f"{path}{key.name}.")


def blank_forms(kinds: Mapping[str, type[Record]]) -> dict[str, str]:
    """A CSV header for each list of plain rows, named like `issuance-metered.csv`. `kinds` is by file name."""
    forms: dict[str, str] = {}
    for file, kind in kinds.items():
        word = next(part for part in reversed(PurePosixPath(file).with_suffix("").parts) if not part.isupper())
        seen: set[type[Record]] = set()
        for path, key in sorted(_nested(plan_of(kind)), key=lambda found: found[0].count(".")):
            plan = plan_of(key.type)
            repeated = "." in path and key.type in seen
            if key.shape is Shape.ROWS and not repeated and not any(each.nests for each in plan.keys):
                seen.add(key.type)
                header = ",".join(each.name for each in plan.keys if each.name in plan.written)
                forms[f"{word}-{path.replace('.', '-')}.csv"] = header + "\n"
    return forms


def key_reference(kinds: Mapping[str, type[Record]]) -> str:
    """Markdown, with a second-level heading for each file. A kind of row is listed once, where it is first used."""
    parts: list[str] = []
    listed: dict[type[Record], str] = {}
    for file, kind in kinds.items():
        parts += [f"## {file}", summary(kind), _key_table(plan_of(kind))]
        for path, key in _nested(plan_of(kind)):
            parts.append(f"### {file}: {path}")
            if key.type in listed:
                parts.append(f"The same keys as {listed[key.type]}.")
            else:
                listed[key.type] = f"`{path}` in `{file}`"
                parts += [summary(key.type), _key_table(plan_of(key.type))]
    return "\n\n".join(filter(None, parts)) + "\n"


def _key_table(plan: Plan) -> str:
    rows = ["| Key | Value | If left out | Meaning |", "|---|---|---|---|"]
    for key in plan.written.values():
        if key in plan.keys or key.name not in STAMP_PARTS:
            also = f" As a column, also {', '.join(f'`{name}`' for name in key.headed)}." if key.headed else ""
            cells = (f"`{key.name}`", _value_in_words(key), default_in_words(key), key.description + also)
            rows.append("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |")
    return "\n".join(rows)


def _value_in_words(key: Key) -> str:
    if key.nests:
        return "rows or a table" if key.shape is Shape.ROWS else "keys, as below"
    if key.choices:
        one = ", ".join(f"`{choice}`" for choice in key.choices)
    elif key.refers:
        one = f"id of a {_REFERENCES[key.refers]}"
    else:
        one = key.unit or (_FORMS[key.form] if key.form else _TYPES[key.type])
    one = ", ".join([one, *bounds_in_words(key)])
    return f"one or several: {one}" if key.shape is Shape.VALUES else one


def default_in_words(key: Key) -> str:
    """Say, in Markdown, what a key is taken to be if it is left out."""
    if key.from_path:
        return f"the file's {key.from_path.part}"
    if key.default is MISSING:
        return "**required**"
    if key.default in (None, (), "") or key.nests:
        return ""
    if key.type is bool:
        return f"`{next(word for word, flag in FLAGS.items() if flag is key.default)}`"
    if key.form is Form.PERCENT:
        return f"`{key.default:%}`"
    return f"`{', '.join(map(str, key.default)) if key.shape is Shape.VALUES else key.default}`"
