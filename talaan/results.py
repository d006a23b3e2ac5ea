"""What one calculation of a workspace gives."""

from dataclasses import dataclass
from datetime import date

from calc.ledger import Ledger, Run
from calc.roster import Roster
from calc.state import State
from talaan.past import Past
from talaan.reading.workspace import Workspace


@dataclass(frozen=True)
class Results:
    workspace: Workspace
    past: Past
    run: Run
    state: State  # at the end of `as_of`

    @property
    def as_of(self) -> date:
        return self.run.through

    @property
    def ledger(self) -> Ledger:
        return self.run.ledger

    @property
    def roster(self) -> Roster:
        return self.run.roster

    @property
    def has_market(self) -> bool:
        return self.state.market.first_period is not None
