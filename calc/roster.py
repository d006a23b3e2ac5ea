"""Who takes part and with which plants, as things stood on a given day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date
from typing import Annotated, Any, Literal

from calc.periods import Period
from calc.records import (
    NOT_NEGATIVE,
    POSITIVE,
    Email,
    FacilityId,
    Fault,
    FileName,
    Id,
    MemberId,
    Mw,
    PesosPerKwh,
    Record,
    Unique,
    Year,
    record,
)

FIT_POOL = "fit_pool"

Category = Literal["on_grid_mandated", "off_grid_mandated", "generation_company", "rem_generator", "data_provider"]
Status = Literal["pending", "active", "suspended", "deregistered"]
Technology = Literal[
    "biomass", "waste_to_energy", "wind", "solar", "ocean",
    "run_of_river", "impounding_hydro", "geothermal", "hybrid", "other",
]  # fmt: skip
FacilityKind = Literal["wesm", "embedded", "off_grid", "net_metered", "own_use", "geop"]
Hybrid = Literal["separately_metered", "multi_fuel"]
Region = Literal["luzon", "visayas", "mindanao"]

MANDATED: frozenset[Category] = frozenset({"on_grid_mandated", "off_grid_mandated"})
TRADING: frozenset[Category] = MANDATED | {"generation_company"}


@record
class Member(Record):
    """A market member, FIT developer or utility."""

    id: Annotated[Id, "Its short name, used in every other file."]
    name: Annotated[str, "Its registered name."]
    categories: Annotated[tuple[Category, ...], "Its categories under REM Rules 2.2."] = ()
    kind: Annotated[
        str | None,
        "What it is, in any words. `private_du`, `cooperative`, `lgu_du`, `ecozone_du`, `off_grid_du`, `res` and "
        "`local_res` tick their box on the REC Validation Form.",
    ] = None
    applied_on: Annotated[date | None, "When it applied. Without `registered_on`, it is pending."] = None
    registered_on: Annotated[date | None, "When its registration took effect. Before that day it is pending."] = None
    email: Annotated[tuple[Email, ...], "Where its documents are sent: one address or several."] = ()
    contact: Annotated[str | None, "Its trading contact, shown on the members' bulletin board."] = None
    address: Annotated[str | None, "Its postal address, for its documents and its letterhead."] = None
    logo: Annotated[FileName | None, "A PNG, JPEG or SVG file for its letterhead."] = None
    region: Annotated[Region | None, "A utility's region, which sets its triennial review years."] = None


@record
class StatusChange(Record):
    """A suspension, a deregistration or a return (REM Rules 2.7)."""

    member: Annotated[MemberId, "The member."]
    date: Annotated[date, "The first day of the new status."]
    status: Annotated[Literal["active", "suspended", "deregistered"], "The new status."]


@record
class MemberChange(Record):
    """A new name or new categories, such as a move from off-grid to on-grid (REM Rules 2.7.4)."""

    member: Annotated[MemberId, "The member."]
    date: Annotated[date, "The first day of the new values."]
    name: Annotated[str | None, "Its new name."] = None
    categories: Annotated[tuple[Category, ...] | None, "All its categories from that day."] = None


@record
class NonMember(Record):
    """A contract buyer outside the market."""

    id: Annotated[Id, "Its short name."]
    name: Annotated[str, "Its name."]
    directly_connected: Annotated[bool, "Whether it is a Directly Connected Customer (REM Rules 3.1.1.5)."]


@record
class Members(Record):
    """Who takes part."""

    members: Annotated[tuple[Member, ...], "The members.", Unique("id")]
    status_changes: Annotated[tuple[StatusChange, ...], "Changes of status.", Unique("member", "date")] = ()
    changes: Annotated[tuple[MemberChange, ...], "Changes of name or category.", Unique("member", "date")] = ()
    non_members: Annotated[tuple[NonMember, ...], "Contract buyers outside the market.", Unique("id")] = ()

    def faults(self) -> Iterator[Fault]:
        taken = {member.id.casefold() for member in self.members}
        for party in self.non_members:
            if party.id.casefold() in taken:
                yield Fault(f"{party.id} is both a member and a non-member", "remove one of the two", at=party.at)


@record
class Facility(Record):
    """A plant."""

    id: Annotated[Id, "Its short name, used in every other file."]
    name: Annotated[str, "Its name, as its RECs show it."]
    owner: Annotated[MemberId, "The member that registered it."]
    technology: Annotated[Technology, "Its category under REM Rules 2.4.3.1."]
    kind: Annotated[FacilityKind, "How it is connected and settled."]
    vintage: Annotated[Year | None, "The year in which it began commercial operation."] = None
    registered_mw: Annotated[Mw | None, "Its registered capacity.", POSITIVE] = None
    eligible_mw: Annotated[Mw | None, "The part of it that earns RECs, if not all.", NOT_NEGATIVE] = None
    hybrid: Annotated[Hybrid | None, "How a hybrid's renewable part is measured."] = None
    fit: Annotated[bool, "Whether it is paid the feed-in tariff."] = False
    host: Annotated[MemberId | None, "Who receives the RECs of a plant outside the WESM."] = None
    meters: Annotated[tuple[str, ...], "Its meters' SEIL numbers, to pick its rows from a shared file."] = ()
    resources: Annotated[tuple[str, ...], "Its settlement resource names, to pick its rows from a shared file."] = ()

    @property
    def partially_eligible(self) -> bool:
        return self.eligible_mw is not None and self.eligible_mw != self.registered_mw

    @property
    def issues_quarterly(self) -> bool:
        return self.kind != "wesm" or self.hybrid == "multi_fuel"

    def faults(self) -> Iterator[Fault]:
        if self.id.casefold() == FIT_POOL:
            yield Fault(f"{self.id} is the name of the FiT pool", "give the plant another id", "id")
        if self.eligible_mw is None:
            return
        if self.registered_mw is None:
            yield Fault(f"{self.id} has `eligible_mw` but no `registered_mw`", "give both", "eligible_mw")
        elif self.eligible_mw > self.registered_mw:
            yield Fault(
                f"{self.id} has {self.eligible_mw} MW eligible of {self.registered_mw} MW registered",
                "`eligible_mw` cannot be the larger",
                "eligible_mw",
            )


@record
class FacilityChange(Record):
    """New values for a plant. What is left out stays as it was."""

    facility: Annotated[FacilityId, "The plant."]
    from_: Annotated[Period, "The first billing period with the new values."]
    name: Annotated[str | None, "Its new name."] = None
    owner: Annotated[MemberId | None, "Its new owner."] = None
    technology: Annotated[Technology | None, "Its new technology."] = None
    kind: Annotated[FacilityKind | None, "Its new kind."] = None
    vintage: Annotated[Year | None, "Its new vintage."] = None
    registered_mw: Annotated[Mw | None, "Its new registered capacity.", POSITIVE] = None
    eligible_mw: Annotated[Mw | None, "Its new eligible capacity.", NOT_NEGATIVE] = None
    hybrid: Annotated[Literal[Hybrid, "none"] | None, "Its new kind of hybrid, or `none`."] = None
    fit: Annotated[bool | None, "Whether it is now paid the feed-in tariff."] = None
    host: Annotated[MemberId | None, "Its new host."] = None

    def applied_to(self, facility: Facility) -> Facility:
        values: dict[str, Any] = {key.name: getattr(self, key.name) for key in fields(self)}
        values = {name: value for name, value in values.items() if value is not None and hasattr(facility, name)}
        if self.hybrid == "none":
            values["hybrid"] = None
        return replace(facility, **values)


@record
class FitRate(Record):
    """The FIT rate that the Commission approved for a plant."""

    facility: Annotated[FacilityId, "The plant."]
    from_: Annotated[Period, "The first billing period at this rate."]
    rate: Annotated[PesosPerKwh, "The rate.", POSITIVE]


@record
class Facilities(Record):
    """The plants."""

    facilities: Annotated[tuple[Facility, ...], "The plants, as first registered.", Unique("id")]
    changes: Annotated[tuple[FacilityChange, ...], "Dated changes to them.", Unique("facility", "from_")] = ()
    fit_rates: Annotated[tuple[FitRate, ...], "FIT rates by plant.", Unique("facility", "from_")] = ()

    def faults(self) -> Iterator[Fault]:
        current = {facility.id: facility for facility in self.facilities}
        for change in sorted(self.changes, key=lambda change: change.from_):
            current[change.facility] = change.applied_to(current[change.facility])
            for fault in current[change.facility].faults():
                yield Fault(f"from {change.from_}, {fault.cause}", fault.remedy, at=change.at)


class Roster:
    def __init__(self, members: Members | None = None, facilities: Facilities | None = None) -> None:
        members = members or Members(members=())
        facilities = facilities or Facilities(facilities=())
        self.members = {member.id: member for member in members.members}
        self.non_members = {party.id: party for party in members.non_members}
        self.facilities = {facility.id: facility for facility in facilities.facilities}
        self.status_changes: dict[str, list[StatusChange]] = _by(members.status_changes, "member", "date")
        self.member_changes: dict[str, list[MemberChange]] = _by(members.changes, "member", "date")
        self._facility_changes: dict[str, list[FacilityChange]] = _by(facilities.changes, "facility", "from_")
        self._fit_rates: dict[str, list[FitRate]] = _by(facilities.fit_rates, "facility", "from_")

    def member(self, member_id: str, day: date) -> Member:
        member = self.members[member_id]
        for change in self.member_changes.get(member_id, ()):
            if change.date <= day:
                categories = member.categories if change.categories is None else change.categories
                member = replace(member, name=change.name or member.name, categories=categories)
        return member

    def name(self, party_id: str, day: date) -> str:
        if party_id in self.members:
            return self.member(party_id, day).name
        return self.non_members[party_id].name if party_id in self.non_members else party_id

    def categories(self, party_id: str, day: date) -> frozenset[Category]:
        return frozenset(self.member(party_id, day).categories if party_id in self.members else ())

    def status(self, member_id: str, day: date) -> Status:
        for change in reversed(self.status_changes.get(member_id, ())):
            if change.date <= day:
                return change.status
        member = self.members[member_id]
        waiting = member.registered_on > day if member.registered_on else member.applied_on is not None
        return "pending" if waiting else "active"

    def facility(self, facility_id: str, period: Period) -> Facility:
        facility = self.facilities[facility_id]
        for change in self._facility_changes.get(facility_id, ()):
            if change.from_ <= period:
                facility = change.applied_to(facility)
        return facility

    def fit_rate(self, facility_id: str, period: Period) -> FitRate | None:
        return next((rate for rate in reversed(self._fit_rates.get(facility_id, ())) if rate.from_ <= period), None)


def _by(rows: tuple[Any, ...], subject: str, when: str) -> dict[str, list[Any]]:
    grouped = defaultdict(list)
    for row in sorted(rows, key=lambda row: getattr(row, when)):
        grouped[getattr(row, subject)].append(row)
    return dict(grouped)
