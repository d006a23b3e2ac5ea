"""Which rows of a meter or settlement export are a plant's own."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from calc.facilities import Facility
from calc.problems import Source
from calc.roster import Roster
from calc.series import Scope, Series

MOST_NAMES = 100  # meters or resources of one plant

_NAMES_SHOWN = 6
_SHORTEST_TELLING_ID = 3  # a shorter id turns up in other names by chance


class Naming(NamedTuple):
    whole: str
    noun: str
    column: str
    listed_under: str  # the key in facilities.yaml


METERS = Naming("the meter record", "meter", "seil", "meters")
RESOURCES = Naming("the settlement data", "resource", "resource", "resources")


@dataclass(frozen=True)
class Picked:
    rows: dict[str, Sequence[int]]  # by meter or resource; the name is empty if the export gives none
    absent: tuple[str, ...] = ()  # listed for the plant, but not in the export
    shared_files: tuple[str, ...] = ()  # these also hold another plant's rows


def pick(series: Series, naming: Naming, scope: Scope) -> Picked:
    """Pick the rows of the names that a plant lists. If it lists none, take all, unless the export is shared."""
    groups, plant_id = _by_name(series, naming.column), scope.keys["facility"]
    if set(groups) == {""}:
        return Picked(groups)
    plants, _ = _register(scope.roster, naming)
    listed: tuple[str, ...] = getattr(plants.get(plant_id.casefold()), naming.listed_under, ())
    wanted = {name.casefold() for name in listed}
    own = (
        [name for name in groups if name.casefold() in wanted]
        if listed
        else _unlisted(groups, plant_id, scope.roster, naming)
    )
    left_out = sorted(groups.keys() - own)
    if not 0 < len(own) <= MOST_NAMES or "" in left_out:
        scope.problems.error(
            series.at(0),
            f"cannot tell which rows are {plant_id}'s: the {naming.noun}s here are {_shown(groups)}"
            + (f", and the plant lists {_shown(listed)}" if listed else ""),
            f"check the file, name the {naming.noun} in every row, and list the plant's own (at most {MOST_NAMES}) "
            f"under `{naming.listed_under}` in facilities.yaml",
            code="fit-rows-unclear",
        )
        return Picked({})
    shared_files = sorted({Source.of(file).path for name in left_out for file in series.files_of(groups[name])})
    if scope.at.path in shared_files:
        scope.problems.error(
            scope.at,
            f"the rows of {_shown(left_out)} are not this plant's",
            "remove them from the statement",
            code="fit-rows-unclear",
        )
    if len(own) > 1 and not listed:
        scope.problems.notice(
            series.at(0),
            f"counted all {len(own)} {naming.noun}s ({_shown(own)}) as {plant_id}'s",
            f"list the plant's own under `{naming.listed_under}` in facilities.yaml",
            code="fit-all-names-counted",
        )
    found = {name.casefold() for name in own}
    absent = tuple(name for name in listed if name.casefold() not in found)
    return Picked({name: groups[name] for name in own}, absent, tuple(shared_files))


def _by_name(series: Series, column: str) -> dict[str, Sequence[int]]:
    spellings: dict[str, list[tuple[str, Sequence[int]]]] = {}
    for (name,), rows in sorted(series.groups(column).items()):
        spellings.setdefault(name.casefold(), []).append((name, rows))
    return {
        alike[0][0]: alike[0][1] if len(alike) == 1 else sorted(chain.from_iterable(rows for _, rows in alike))
        for alike in spellings.values()
    }


@lru_cache(maxsize=2)
def _register(roster: Roster, naming: Naming) -> tuple[dict[str, Facility], set[str]]:
    """The plants by folded id, and every name that one of them goes by. Found once for all the statements."""
    plants = {plant.id.casefold(): plant for plant in roster.facilities.values()}
    listed = (name.casefold() for plant in plants.values() for name in getattr(plant, naming.listed_under))
    return plants, {*plants, *listed}


def _unlisted(names: Collection[str], plant_id: str, roster: Roster, naming: Naming) -> list[str]:
    """The names of a plant that lists none, or no name if that would be a guess."""
    own_id, (plants, taken) = plant_id.casefold(), _register(roster, naming)
    rest = [name for name in names if name.casefold() == own_id or name.casefold() not in taken]
    if len(rest) < len(names):
        return rest if [name.casefold() for name in rest] == [own_id] else []
    # 01SAPA_G01 is no id, but it is not AMIHAN's if a plant is called SAPA.
    ids = [known for known in (own_id, *plants) if len(known) >= _SHORTEST_TELLING_ID]
    closest = {
        name: max((known for known in ids if known in name.casefold()), key=len, default="")
        for name in rest[:MOST_NAMES]
    }
    others = (name for name, known in closest.items() if known not in own_id and is_named_in(name.casefold(), known))
    return [] if any(others) or len(set(closest.values()) - {""}) > 1 else rest


def is_named_in(text: str, name: str) -> bool:
    """Both are folded. `sapa` is named in `01sapa_g01`, but `wind` is not in `northwind`, nor `wind1` in `wind10`."""
    if name not in text:
        return False
    longer = r"\d" if name[-1].isdigit() else "[a-z]"
    return bool(re.search(rf"(?<![a-z]){re.escape(name)}(?!{longer})", text))


def others_named_in(text: str, plant_id: str, roster: Roster) -> tuple[str, ...]:
    """Give the other plants' ids, meters and resources that a folded text names."""
    taken = _register(roster, METERS)[1] | _register(roster, RESOURCES)[1] if text.strip() else set()
    plant = roster.facilities[plant_id]
    own = [name.casefold() for name in (plant.id, *plant.meters, *plant.resources)]
    named = []
    for name in sorted(name for name in taken if len(name) >= _SHORTEST_TELLING_ID and name in text):
        rest = text
        for mine in (mine for mine in own if name in mine):  # a title that says SAPA_2 does not name SAPA
            rest = rest.replace(mine, " ")
        if is_named_in(rest, name):
            named.append(name)
    return tuple(named)


def _shown(names: Collection[str]) -> str:
    shown = [name or "(blank)" for name in list(names)[:_NAMES_SHOWN]]
    return ", ".join(shown) + (f" and {len(names) - len(shown):,} more" if len(names) > len(shown) else "")
