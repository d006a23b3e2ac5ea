"""Takes each utility through its months."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.du.inputs import UtilityMonth, UtilityOpening
from calc.ledger import Run


@dataclass
class State:
    pass


def advance(state: State, months: Sequence[UtilityMonth], openings: Sequence[UtilityOpening], run: Run) -> None:
    pass
