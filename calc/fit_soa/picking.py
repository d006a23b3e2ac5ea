"""Which rows of a meter or settlement export are a plant's own."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from calc.roster import Facility
from calc.series import Scope, Series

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
    """A plant that lists its names gets those. One that lists none gets all, unless the export is plainly shared."""
    groups = _by_name(series, naming.column)
    plant_id = scope.keys["facility"].casefold()
    plant = next((plant for plant in scope.roster.facilities.values() if plant.id.casefold() == plant_id), None)
    listed: tuple[str, ...] = getattr(plant, naming.listed_under, ())
    if set(groups) == {""}:
        return Picked(groups)
    wanted = {name.casefold() for name in listed}
    others = [other for other in scope.roster.facilities.values() if other is not plant]
    if not listed and _may_be_shared(groups, plant_id, others, naming):
        wanted = {plant_id}
    own = {name: rows for name, rows in groups.items() if not wanted or name.casefold() in wanted}
    left_out = [name for name in groups if name not in own]
    unknown = [] if listed else [name for name in left_out if not _claimed(name, others, naming)]
    if not own or unknown or "" in left_out:
        scope.problems.error(
            series.at(0),
            f"cannot tell which rows are {scope.keys['facility']}'s: the {naming.noun}s here are {_shown(groups)}"
            + (f", and the plant lists {_shown(listed)}" if listed else ""),
            f"check the file, name the {naming.noun} in every row, and list the plant's own under "
            f"`{naming.listed_under}` in facilities.yaml",
        )
        return Picked({})
    shared_files = sorted({series.files[row] for name in left_out for row in groups[name]})
    if scope.at.file in shared_files:
        scope.problems.error(
            scope.at, f"the rows of {_shown(left_out)} are not this plant's", "remove them from the statement"
        )
    if len(own) > 1 and not listed:
        scope.problems.notice(
            series.at(0),
            f"counted all {len(own)} {naming.noun}s ({_shown(own)}) as {scope.keys['facility']}'s",
            f"list the plant's own under `{naming.listed_under}` in facilities.yaml",
        )
    found = {name.casefold() for name in own}
    return Picked(own, tuple(name for name in listed if name.casefold() not in found), tuple(shared_files))


def _by_name(series: Series, column: str) -> dict[str, Sequence[int]]:
    spellings: dict[str, list[tuple[str, Sequence[int]]]] = {}
    for (name,), rows in sorted(series.groups(column).items()):
        spellings.setdefault(name.casefold(), []).append((name, rows))
    return {
        alike[0][0]: alike[0][1] if len(alike) == 1 else sorted(chain.from_iterable(rows for _, rows in alike))
        for alike in spellings.values()
    }


def _claimed(name: str, plants: Sequence[Facility], naming: Naming) -> bool:
    folded = name.casefold()
    return any(
        folded == known.casefold() for plant in plants for known in (plant.id, *getattr(plant, naming.listed_under))
    )


def _may_be_shared(names: Collection[str], plant_id: str, others: Sequence[Facility], naming: Naming) -> bool:
    """Some name is another plant's, or the names look like different plants' ids (01AMIHAN_G01 and 01SAPA_G01)."""
    if any(_claimed(name, others, naming) for name in names if name.casefold() != plant_id):
        return True
    if len(names) == 1:
        return False
    ids = [
        known for known in (plant_id, *(other.id.casefold() for other in others)) if len(known) >= _SHORTEST_TELLING_ID
    ]
    likest = {max((known for known in ids if known in name.casefold()), key=len, default="") for name in names}
    return len(likest - {""}) > 1


def _shown(names: Collection[str]) -> str:
    shown = [name or "(blank)" for name in list(names)[:_NAMES_SHOWN]]
    return ", ".join(shown) + (f" and {len(names) - len(shown):,} more" if len(names) > len(shown) else "")
