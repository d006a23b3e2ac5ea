"""The public list of members (REM Rules 2.1.4.3, 5.1.3.5): names, categories and dates, and nothing else."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calc.members import Category, Status
from calc.roster import Roster
from talaan.workings.figures import words

_GROUPS: dict[Status, str] = {
    "active": "current",
    "suspended": "current",
    "pending": "pending",
    "deregistered": "former",
}
_EVENTS = {"active": "Reinstated", "suspended": "Suspended", "deregistered": "Deregistered"}


@dataclass(frozen=True)
class ListedMember:
    id: str
    name: str
    categories: tuple[Category, ...]
    status: Status
    registered_on: date | None
    history: tuple[tuple[date, str], ...]

    @property
    def group(self) -> str:
        return _GROUPS[self.status]


def listed_members(roster: Roster, day: date) -> tuple[ListedMember, ...]:
    """List the members and applicants as they stood on a day, former ones last."""
    listed = []
    for member_id in roster.members:
        member = roster.member(member_id, day)
        if member.applied_on and member.applied_on > day:
            continue
        registered_on = member.registered_on if member.registered_on and member.registered_on <= day else None
        history = tuple(sorted(event for event in _events(roster, member_id) if event[0] <= day))
        listed.append(
            ListedMember(
                member.id, member.name, member.categories, roster.status(member_id, day), registered_on, history
            )
        )
    return tuple(sorted(listed, key=lambda member: (member.group == "former", member.name.casefold(), repr(member))))


def _events(roster: Roster, member_id: str) -> Iterator[tuple[date, str]]:
    member = roster.members[member_id]
    if member.applied_on:
        yield member.applied_on, "Applied"
    for status in roster.status_changes.get(member_id, ()):
        category = f" as {words(status.category).lower()}" if status.category else ""
        successor = roster.successions[member_id].successor if member_id in roster.successions else None
        merged = (
            f", and succeeded by {roster.name(successor, status.date)}"
            if successor and status.status == "deregistered"
            else ""
        )
        yield status.date, _EVENTS[status.status] + category + merged
    name = member.name
    for change in roster.member_changes.get(member_id, ()):
        if change.name and change.name != name:
            yield change.date, f"Renamed from {name}"
            name = change.name
        if change.categories is not None:
            yield change.date, f"Categories changed to {', '.join(map(words, change.categories)) or 'none'}"
