"""The keys of a YAML mapping, held against those that its record declares."""

import re

from yaml import MappingNode, Node, ScalarNode

from calc.problems import Source, did_you_mean
from talaan.reading.complaints import BadValueError, Log, shown
from talaan.reading.documents import entries, is_empty, line_of
from talaan.reading.plans import Plan

Given = dict[str, tuple[Node, Node]]

_CURLY = "“”‘’"


def given_keys(node: MappingNode, plan: Plan, file: str, log: Log) -> tuple[Given, list[str]]:
    """The known keys with their key and value nodes, and the unknown keys, which have been reported."""
    given: Given = {}
    unknown: list[str] = []
    before: tuple[Node, Node] | None = None
    for key, value, merged in entries(node):
        name = key.value if isinstance(key, ScalarNode) else "{…}"
        if name in plan.written and name not in given:
            given[name] = key, value
        elif name not in plan.written:
            unknown.append(name)
            split = before if node.flow_style and is_empty(value) else None
            log.refuse(Source.of(file, line_of(key)), _unknown(name, plan, split), "unknown key")
        elif not merged:
            cause = f"`{name}` is given twice, here and on line {line_of(given[name][0])}"
            log.error(Source.of(file, line_of(key)), cause, "keep one, or put both lists under one key")
        before = key, value
    return given, unknown


def is_misspelt(name: str, unknown: list[str], plan: Plan) -> bool:
    """Whether a missing key has been reported already, as the likely meaning of an unknown one."""
    return any(did_you_mean(typed, plan.written, "") == f"did you mean {name}?" for typed in unknown[:3])


def _unknown(name: str, plan: Plan, before: tuple[Node, Node] | None) -> BadValueError:
    if (joined := re.fullmatch(r"(\w+)[:=](.+)", name)) and joined[1] in plan.written:
        return BadValueError(f"`{shown(name)}` lacks a colon and a space", f"write {joined[1]}: {shown(joined[2])}")
    if before and isinstance(before[1], ScalarNode) and before[1].value:
        key, start = shown(str(before[0].value)), shown(before[1].value)
        if name[:1].isdigit() and start[-1].isdigit() and not re.search("[a-z] ", start):
            whole = f"{start},{shown(name)}"
            plain = whole.replace(",", "" if re.match(r"\d{3}(?!\d)", name) else ".")
            return BadValueError(f"the comma splits {whole} in two inside {{…}}", f"write {key}: {plain}")
        whole = f"{start}, {shown(name)}"
        return BadValueError(f"the comma splits {whole} in two inside {{…}}", f'write {key}: "{whole.strip(_CURLY)}"')
    if name != name.strip():
        return BadValueError(f"the key {shown(name.strip())} has a no-break space beside it", "use ordinary spaces")
    if re.search("[“”‘’]", name):
        return BadValueError(f"the key {shown(name)} is in curly quotes", f"write {shown(name.strip(_CURLY))}")
    return BadValueError(
        f"no key is called {shown(name)}", f"the keys are {', '.join(plan.written)}", name, plan.written
    )
