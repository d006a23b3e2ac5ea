"""What one calculation of a workspace gives."""

from dataclasses import dataclass, field
from datetime import date

from calc.du import step as du
from calc.fit_soa import step as fit_soa
from calc.ledger import Ledger, Run
from calc.rem.state import State as MarketState
from calc.roster import Roster
from talaan.reading.workspace import Workspace


@dataclass
class State:
    """All that one day hands to the next. It is plain data, and is stored in each audit bundle."""

    market: MarketState = field(default_factory=MarketState)
    statements: fit_soa.State = field(default_factory=fit_soa.State)
    utilities: du.State = field(default_factory=du.State)


@dataclass(frozen=True)
class Results:
    workspace: Workspace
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
