"""The keys of a YAML mapping, held against those that its record declares."""

import re

from yaml import MappingNode, Node, ScalarNode

from calc.problems import nearest_word
from talaan.reading.errors import BadValueError, Log, shown
from talaan.reading.yaml.record_schema import Plan, Shape
from talaan.reading.yaml.yaml_tree import entries, line_of, place_of_node

Given = dict[str, tuple[Node, Node]]

_JOINED = re.compile(r"([a-z_]+)(?:[:=]| (?=\d))(.+)")
_PREFIX = re.compile(r"(?<![a-z])[kmg](?=wh?(?![a-z]))")  # of kwh, mwh and mw
_CURLY = "“”‘’"


def given_keys(node: MappingNode, plan: Plan, file: str, log: Log) -> tuple[Given, list[str]]:
    """The known keys with their key and value nodes, and the unknown keys, which have been reported."""
    given: Given = {}
    unknown: list[str] = []
    for key, value, merged, pieces in _rejoined(node, plan):
        name = key.value if isinstance(key, ScalarNode) else "{…}"
        if pieces:
            log.refuse(place_of_node(key, file), _split(name, value.value, pieces))
        if name not in plan.written:
            unknown.append(name)
            log.refuse(place_of_node(key, file), _unknown(name, plan))
        elif name not in given:
            given[name] = key, value
        elif not merged:
            cause = f"`{name}` is given twice, here and on line {line_of(given[name][0])}"
            lists = plan.written[name].shape is Shape.ROWS
            remedy = "put both lists under one key" if lists else "keep one, or start each new row with a dash"
            log.error(place_of_node(key, file), cause, remedy, code="key-given-twice")
    return given, unknown


def _rejoined(node: MappingNode, plan: Plan) -> list[tuple[Node, Node, bool, list[str]]]:
    """Inside {…}, a comma ends a value, and what follows it turns into a key with no value. Those are `pieces`."""
    found: list[tuple[Node, Node, bool, list[str]]] = []
    for key, value, merged in entries(node):
        loose = node.flow_style and value.value == "" and isinstance(key, ScalarNode) and key.value not in plan.written
        if loose and found and isinstance(found[-1][1], ScalarNode) and not _JOINED.fullmatch(key.value):
            found[-1][3].append(key.value)
        else:
            found.append((key, value, merged, []))
    return found


def _split(name: str, start: str, pieces: list[str]) -> BadValueError:
    whole = ",".join([start, *pieces])
    if re.fullmatch(r"[-(₱PH ]*\d[\d,.]*[)%]?", whole):
        fixed = whole.replace(",", "" if re.match(r"\d{3}(?!\d)", pieces[0]) and start.strip("-") != "0" else ".")
    else:
        whole = ", ".join([start, *pieces])
        fixed = f'"{whole.strip(_CURLY)}"'
    return BadValueError(
        f"inside {{…}}, the comma splits {shown(whole)} apart",
        f"write {shown(name)}: {shown(fixed)}",
        code="yaml-syntax",
    )


def is_misspelt(name: str, unknown: list[str], plan: Plan) -> bool:
    """Whether a missing key has been reported already, as the likely meaning of an unknown one."""
    words = (re.split("[:= ]", typed)[0] for typed in unknown[:3])
    return any(nearest_word(word, plan.written) == name for word in words)


def _unknown(name: str, plan: Plan) -> BadValueError:
    if (joined := _JOINED.fullmatch(name)) and joined[1] in plan.written:
        return BadValueError(
            f"`{shown(name)}` lacks a colon and a space", f"write {joined[1]}: {shown(joined[2])}", code="yaml-syntax"
        )
    if name != name.strip():
        return BadValueError(
            f"the key {shown(name.strip())} has a no-break space beside it", "use ordinary spaces", code="yaml-syntax"
        )
    if re.search("[“”‘’]", name):
        return BadValueError(
            f"the key {shown(name)} is in curly quotes", f"write {shown(name.strip(_CURLY))}", code="yaml-syntax"
        )
    for known in plan.written:
        if known != name.casefold() and _PREFIX.sub("", known) == _PREFIX.sub("", name.casefold()):
            return BadValueError(
                f"no key is called {shown(name)}", f"convert the figure, and give it as `{known}`", code="unknown-key"
            )
    return BadValueError(
        f"no key is called {shown(name)}",
        f"the keys are {', '.join(plan.written)}",
        name,
        plan.written,
        code="unknown-key",
    )
