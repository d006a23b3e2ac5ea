"""Surrender and retirement (3.3.3, 3.3.4), and what undoes them: a reversal, or a lower obligation."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from calc.days import ONE_DAY
from calc.ledger import Ledger
from calc.rem.checks import surrender_errors as checks
from calc.rem.checks.trading_errors import already_reversed, too_few
from calc.rem.inputs.compliance import ComplianceYear, Revision
from calc.rem.inputs.transactions import Reversal, Surrender
from calc.rem.notes import Note
from calc.rem.obligations import Obligations
from calc.rem.rec_statements import final_statement, issue_statements
from calc.rem.registry import Registry
from calc.rem.rows.accounts import Cause, Movement
from calc.rem.rows.compliance import SurrenderChange
from calc.rem.rows.trading import Referenced
from calc.rem.serials import Block, SerialSet, count, split
from calc.rem.trading import claim_id

_ARRIVING = {"issued", "bought", "sale_reversed", "released", "surrender_returned", "debt_restored"}
_NO_CHANGE_OF_HANDS = {"surrender_reversed", "handed_over", "taken_over"}
_NAMED_BY_DAY = re.compile(r".+-(\d{4}-\d\d-\d\d)(-\d+)?")


def surrenders_on(ledger: Ledger, day: date) -> dict[str, Movement]:
    """Give a day's surrenders by id. One with no id is called DU1-2026-01-20, and the next DU1-2026-01-20-2."""
    found, unnamed = {}, defaultdict[str, int](int)
    for row in ledger.find(Movement, day, on=day, kind="surrendered"):
        if not row.cause.surrender:
            unnamed[row.participant] += 1
        number = f"-{unnamed[row.participant]}" if unnamed[row.participant] > 1 else ""
        found[row.cause.surrender or f"{row.participant}-{day}{number}"] = row
    return found


def surrender_named(ledger: Ledger, name: str) -> Movement | None:
    """Find a surrender by its id, ignoring case."""
    days = [used.on for used in ledger.find(Referenced, key=name.casefold(), of="surrender")]
    if match := _NAMED_BY_DAY.fullmatch(name):
        with suppress(ValueError):
            days.append(date.fromisoformat(match[1]))
    found = (
        row for day in days for key, row in surrenders_on(ledger, day).items() if key.casefold() == name.casefold()
    )
    return next(found, None)


def _for(cause: Cause, holder: str, account: str) -> Cause:
    """A successor's account may act for a member that still has its own Final REC Statement, and then names it."""
    return replace(cause, counterparty=holder if holder != account else "")


class Compliance:
    """Books surrenders and revisions, and then the statements that follow from them."""

    def __init__(self, registry: Registry, years: Sequence[ComplianceYear]) -> None:
        self._registry, self._run = registry, registry.run
        self.obligations = Obligations(registry.state, self._run.roster, years)
        self._changes: dict[tuple[int, str], list[SurrenderChange]] = defaultdict(list)
        for year in years:
            used = registry.state.obligations.get(year.year, {})
            self._run.problems.extend(checks.obligation_errors(year, used, self._run.roster))

    def surrender(self, row: Surrender) -> None:
        """3.3.3.1, 3.3.3.3: RECs surrendered by the deadline are retired up to the obligation. The excess stays."""
        roster, holder = self._run.roster, self.obligations.holder(row.year, row.participant, row.date)
        total, account = self.obligations.total(row.year, holder, row.date), roster.successor(row.participant, row.date)
        year = self.obligations.years.get(row.year) or final_statement(self._run.ledger, row.year, holder)
        if problem := checks.surrender_error(row, bool(total), year.surrender_deadline if year else None, roster):
            self._run.problems.add(problem)
            return
        if total is None or (row.id and not claim_id(self._registry, row.id, "surrender", row.at)):
            return
        too_new = self._arrived_since(account, row.arrived_on) if row.arrived_on < row.date else None
        offered = self._registry.choose(account, row, row.arrived_on, too_new)
        if count(offered) < row.recs:
            self._run.problems.add(too_few(row, account, count(offered), self._registry))
            return
        retired, excess = split(offered, total.obligation - total.retired_by(row.date))
        note = Note("above_obligation", count=count(excess)) if excess else None
        cause = Cause(str(row.year), row.at, note=note, surrender=row.id or "", received_on=row.received_on)
        self._registry.withdraw(account, "surrendered", retired, _for(cause, holder, account))
        own = self.obligations.use(row.year, holder, row.date)[0]
        if retired:
            own.retired.append((row.arrived_on, count(retired)))
            self._changes[row.year, holder].append(SurrenderChange(row.arrived_on, count(retired)))

    def _arrived_since(self, account: str, day: date) -> SerialSet:
        """The RECs that were not free at the end of a day: the first that happened to them since was to arrive."""
        seen, arrived = SerialSet(), SerialSet()
        for row in self._movements(account, day + ONE_DAY):
            if row.kind in _NO_CHANGE_OF_HANDS:
                continue
            for block in row.blocks:
                for part in seen.add(block):
                    if row.kind in _ARRIVING:
                        arrived.add(part)
        return arrived

    def _movements(self, member: str, since: date) -> list[Movement]:
        """Those of a member's account, and of every account that has become one with it, in order."""
        roster, ledger, day = self._run.roster, self._run.ledger, self._registry.day
        account = roster.successor(member, day)
        if others := roster.predecessors(account, day):
            return [row for row in ledger.find(Movement, since) if row.participant in {account, *others}]
        return ledger.find(Movement, since, participant=account)

    def reverse(self, row: Reversal) -> None:
        """Return what is still retired of a surrender that was recorded in error, with its own expiry."""
        ledger, name = self._run.ledger, row.surrender or ""
        if not (made := surrender_named(ledger, name)):
            known = {row.on for row in ledger.find(Movement, kind="surrendered")}
            self._run.problems.add(
                checks.no_such_surrender(row, [key for day in sorted(known) for key in surrenders_on(ledger, day)])
            )
            return
        if undone := ledger.find(Referenced, key=name.casefold(), of="reversed surrender"):
            self._run.problems.add(already_reversed(row.at, name, undone[0].on))
            return
        claim_id(self._registry, name, "reversed surrender", row.at)
        year, received_on = int(made.cause.reference), made.cause.received_on or made.on
        holder = self.obligations.holder(year, made.cause.counterparty or made.participant, row.date)
        blocks = tuple(block for source, block in self._retired(year, holder, made.on) if source is made)
        cause = replace(made.cause, at=row.at, note=Note("given", row.reason), surrender=name, received_on=received_on)
        account = self._run.roster.successor(holder, row.date)
        self._registry.deposit(account, "surrender_reversed", blocks, _for(cause, holder, account))
        if recs := count(blocks):
            lists = [status.retired for status in self.obligations.use(year, holder, row.date)]
            entries = next(entries for entries in lists if (received_on, count(made.blocks)) in entries)
            entries.remove((received_on, count(made.blocks)))
            if recs < count(made.blocks):  # the rest went back under a revision, which has its own entry
                entries.append((received_on, count(made.blocks) - recs))
            self._changes[year, holder].append(SurrenderChange(received_on, -recs, row.reason))

    def revise(self, year: ComplianceYear, row: Revision) -> None:
        """Set all that a holder answers for. If that is below what was retired, the RECs retired last return."""
        if (holder := self.obligations.holder(year.year, row.participant, row.date)) != row.participant:
            self._run.problems.add(checks.succeeded(row.at, row.participant, holder))
            return
        own, *inherited = parts = self.obligations.use(year.year, holder, row.date)
        own.obligation = row.obliged_recs
        for part in inherited:
            part.obligation = 0
        if (excess := sum(part.retired_by(row.date) for part in parts) - own.obligation) > 0:
            since = min(on for part in parts for on, _ in part.retired)
            retired = [block for _, block in self._retired(year.year, holder, since)]
            returned = split(retired, count(retired) - excess)[1]
            cause = Cause(str(year.year), row.at, note=Note("given", row.reason))
            account = self._run.roster.successor(holder, row.date)
            self._registry.deposit(account, "surrender_returned", returned, _for(cause, holder, account))
            own.retired.append((row.date, -count(returned)))

    def _retired(self, year: int, holder: str, since: date) -> list[tuple[Movement, Block]]:
        """What was retired from a day on and has not come back, in order, each with the movement that retired it."""
        group, retired = self.obligations.group(year, holder, self._registry.day), list[tuple[Movement, Block]]()
        for row in self._movements(holder, since):
            if row.cause.reference != str(year) or (row.cause.counterparty or row.participant) not in group:
                continue
            if row.kind in ("surrendered", "opening_retired"):
                retired += [(row, block) for block in row.blocks]
            elif row.kind in ("surrender_returned", "surrender_reversed"):
                back = SerialSet(row.blocks)
                retired = [(source, part) for source, block in retired for part in back.outside([block])]
        return retired

    def end_day(self) -> None:
        """Draw up the day's statements."""
        issue_statements(self._registry, self.obligations, self._changes)
        self._changes.clear()
