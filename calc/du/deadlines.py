from calc.deadlines import Deadline
from calc.du.step import State
from calc.ledger import Run


def deadlines(state: State, run: Run) -> list[Deadline]:
    return []
