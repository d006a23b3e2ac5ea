"""What one calculation of a workspace gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from calc.deadlines import Deadline
from calc.ledger import Ledger, Run
from calc.part import Inputs
from calc.parts import PARTS
from calc.problems import Problem, stop_at_errors, summarised
from calc.roster import Roster
from calc.state import State
from talaan.calculation.acknowledgements import Acknowledgement
from talaan.calculation.history import ClosedHistory
from talaan.reading.workspace.loading import Workspace


@dataclass(frozen=True)
class Results:
    workspace: Workspace
    past: ClosedHistory
    run: Run
    state: State  # at the end of `as_of`
    inputs: Inputs
    acknowledgements: Mapping[str, Acknowledgement] = field(default_factory=dict)  # by the warning's id

    @property
    def problems(self) -> list[Problem]:
        """The errors, the warnings that are not acknowledged, worst first, and the notices."""
        found = self.run.problems
        return [*summarised(found.errors), *self.open_warnings, *summarised(found.notices)]

    @property
    def open_warnings(self) -> list[Problem]:
        return [each for each in summarised(self.run.problems.warnings) if each.id not in self.acknowledgements]

    @property
    def acknowledged(self) -> list[tuple[Problem, Acknowledgement]]:
        """Each warning that stands and was looked into. An acknowledgement of other figures has lapsed."""
        warnings = summarised(self.run.problems.warnings)
        return [(each, self.acknowledgements[each.id]) for each in warnings if each.id in self.acknowledgements]

    def stop_at_errors(self) -> None:
        """Raise `RefusedError`, with all the `problems`, if there is an error."""
        stop_at_errors(replace(self.run.problems, warnings=self.open_warnings))

    def forget_closed_rows(self) -> None:
        """Free the memory of the closed rows that were looked back at. Any that are needed later are read again."""
        self.ledger.forget_closed()
        self.past.forget_rows()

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

    def deadlines(self, today: date = date.min) -> list[Deadline]:
        """List all that is or was due, earliest first, with what has arisen between `as_of` and a later `today`."""
        run = replace(self.run, through=max(today, self.as_of))
        found = (due for part in PARTS for due in part.deadlines(getattr(self.state, part.state), self.inputs, run))
        worded = (replace(due, action=self.workspace.own_names.text(due.action)) for due in found)
        return sorted(worded, key=lambda due: (due.due_on, due.who, due.what))
