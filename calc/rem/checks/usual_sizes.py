"""Whether a number of RECs is far from those like it. How far is too far depends on how much they vary."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

_FEWEST = 4  # figures, with the one in question, that make a usual size
_ERRATIC = 3  # where one figure in ten is this many times off, a small one is no surprise


def _middle(values: Sequence[int]) -> int:
    return sorted(values)[len(values) // 2]


class UsualSizes:
    """The usual size of each member's figures, or of everyone's where a member has too few."""

    def __init__(self, figures: Iterable[tuple[str, int]], factor: Decimal) -> None:
        groups: dict[str, list[int]] = defaultdict(list)
        for member, recs in figures:
            groups[member].append(recs)
            groups[""].append(recs)
        self._usual = {name: _middle(group) for name, group in groups.items() if len(group) >= _FEWEST}
        self._own = _spread((recs, self._usual[name]) for name in self._usual if name for recs in groups[name])
        self._all = _spread((recs, self._usual[""]) for recs in groups[""] if "" in self._usual)
        self._factor = factor

    def instead_of(self, member: str, recs: int) -> int | None:
        """Give the usual size, if `recs` is too far from it."""
        usual, spread = (self._usual[member], self._own) if member in self._usual else (self._usual.get(""), self._all)
        if usual is None or (usual <= recs * self._factor and recs <= usual * self._factor):
            return None
        limit = max(self._factor, spread**2)
        return usual if recs > usual * limit or (recs * limit < usual and spread < _ERRATIC) else None


def _spread(pairs: Iterable[tuple[int, int]]) -> Decimal:
    """The factor from its usual size within which nine figures in ten lie. The farthest is never counted."""
    percents = sorted(100 * max(pair) // min(pair) for pair in pairs)
    return Decimal(percents[min(len(percents) * 9 // 10, len(percents) - 2)] if percents else 100) / 100
