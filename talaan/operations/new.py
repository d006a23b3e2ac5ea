"""Writes a period's input files, ready to fill in."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from calc.du.inputs import UtilityMonth
from calc.fit_soa.inputs import Statement
from calc.fit_soa.review.inputs import Register
from calc.periods import Period
from calc.problems import NOWHERE, Problems, RefusedError, Source, stop_at_errors
from calc.records import IssuedFile, Record
from calc.rem.inputs.fit_allocation import FitAllocation
from calc.rem.inputs.issuance import Issuance, Quarterly
from calc.rem.inputs.transactions import TransactionLog, Transactions
from calc.roster import Roster
from talaan.audit.archive import Archive, open_archive, reading
from talaan.audit.frozen import frozen_inputs
from talaan.operations.loading import workspace_files
from talaan.publishing.forms.from_roster import first_content, plants_of, with_plants
from talaan.publishing.forms.inputs import input_file, read_content, renamed, schema_line, schema_name, with_files
from talaan.publishing.forms.next_period import carried
from talaan.reading.files import InMemory, UnreadableError
from talaan.reading.forms.content import Content
from talaan.reading.workspace.layout import LAYOUT, Place, input_name, place_by_name, places_in
from talaan.reading.workspace.settings import Settings
from talaan.reading.workspace.submitted import read_reference_data
from talaan.reading.yaml.record_schema import plan_of
from talaan.system import durable

_MARKET = (Issuance, Quarterly, FitAllocation, Transactions, TransactionLog)


@dataclass(frozen=True)
class NewFiles:
    written: list[str] = field(default_factory=list)
    left_alone: list[str] = field(default_factory=list)  # the period's files that were there already, or are closed


class _Model(NamedTuple):
    """The filled file that a new one follows."""

    place: Place
    period: Period
    content: Content


class _Inputs:
    """A workspace's input files, with the closed ones that have since been deleted."""

    def __init__(self, root: Path) -> None:
        self.files, past = workspace_files(root), open_archive(root)
        problems = Problems()
        self.roster = read_reference_data(self.files, problems).roster
        stop_at_errors(problems)
        self.closed_on = past.closed_on
        self.places = {place.plain_name: place for place in places_in(self.files)}
        frozen = frozen_inputs(past) if isinstance(past, Archive) else {}
        self._deleted = {plain: each for plain, each in frozen.items() if plain not in self.places}
        closed = (place_by_name(each.copy.name) for each in self._deleted.values())
        self.places |= {place.plain_name: place for place in closed if place}

    def of(self, *kinds: type[Record]) -> list[Place]:
        return [place for place in self.places.values() if place.kind in kinds]

    def content(self, place: Place) -> Content:
        """Give what a file says. To pass over one that cannot be read would bring back an older month's rows."""
        try:
            if not (frozen := self._deleted.get(place.plain_name)):
                return read_content(self.files, place, self.roster)
            with reading(frozen.bundle.closing.bundle):
                return read_content(InMemory(frozen.bundle.workspace), place, self.roster)
        except UnreadableError as error:
            raise RefusedError(Source.of(place.name, error.line), error.cause, error.remedy, error.code) from None


def new(workspace: Path, period: Period, *, xlsx: bool = False) -> NewFiles:
    """Write each file that the period lacks. It is a form if `xlsx`, or if the file that it follows is one."""
    inputs, done = _Inputs(workspace), NewFiles()
    roster = inputs.roster
    in_forms = any(place.is_form for place in inputs.of(Settings))
    contents: dict[str, bytes] = {}
    for kind, subject, model in _wanted(inputs, roster, period):
        as_form = xlsx or (model.place.is_form if model else in_forms)
        place = renamed(Place(f"inputs/{_shape(kind, subject, period)}", kind, period), as_form=as_form)
        there = inputs.places.get(place.plain_name) or (model.place if model and model.period == period else None)
        if there or place.name.casefold() in map(str.casefold, inputs.files.names()):
            done.left_alone.append((there or place).name)
            continue
        last = model.period if model and model.period < period else ""
        content = _content(place, subject, model, roster, period)
        contents[place.name] = input_file(place, content, roster, is_new=True, last=last)
        if not as_form and (workspace / schema_name(kind)).is_file():
            contents[place.name] += schema_line(place)
    if not contents and not done.left_alone:
        cause = f"this workspace needs no file for {period}"
        remedy = "`new` serves a Registrar, a FIT developer and a utility, once their members and plants are listed"
        raise RefusedError(NOWHERE, cause, remedy, code="no-period-files")
    for name, content_bytes in contents.items():
        durable.write(workspace / name, content_bytes)
        done.written.append(name)
    return done


def _shape(kind: type[Record], subject: str, period: Period) -> str:
    shape = next(shape for shape, its_kind in LAYOUT.items() if its_kind is kind).replace("PERIOD", period)
    return f"{shape.rpartition('/')[0]}/{subject}.yaml" if subject else shape


def _content(place: Place, subject: str, model: _Model | None, roster: Roster, period: Period) -> Content:
    if not issubclass(place.kind, IssuedFile):
        return {}
    plan, own_name = plan_of(place.kind), place.name.rpartition("/")[2].casefold()
    if model:
        content = carried(model.content, plan, model.period, period)
    else:
        content = first_content(place.kind, subject, roster, period)

    def not_the_form(written: str) -> str:
        file, mark, sheet = written.partition("#")
        return f"{file[:-5]}-table.xlsx{mark}{sheet}" if file.casefold() == own_name else written

    return with_files(with_plants(content, place.kind, roster, period), plan, not_the_form)


def _wanted(inputs: _Inputs, roster: Roster, period: Period) -> Iterator[tuple[type[Record], str, _Model | None]]:
    """Give each file that the period should have: its kind, its plant or utility, and the file that it follows."""
    is_fresh = not any(place.folder for place in inputs.places.values())
    is_market = bool(inputs.of(*_MARKET)) or (is_fresh and any(each.categories for each in roster.members.values()))
    for kind in (Issuance, FitAllocation, Quarterly) if is_market else ():
        model = _models(inputs, kind, period).get("")
        if (model or plants_of(kind, roster, period)) and (kind is not Quarterly or period == period.quarter[-1]):
            yield kind, "", model
    if is_market and not inputs.of(TransactionLog) and not (inputs.closed_on and period.last_day <= inputs.closed_on):
        yield Transactions, "", None
    statements = _models(inputs, Statement, period)
    is_developer = not is_market and (inputs.of(Statement) or (is_fresh and not inputs.of(Register)))
    for plant in plants_of(Statement, roster, period):
        if is_developer or plant.id.casefold() in statements:
            yield Statement, plant.id, statements.get(plant.id.casefold())
    months = _models(inputs, UtilityMonth, period)
    known = {place.stem for place in inputs.places.values() if input_name(place.kind) in ("du", "tariffs")}
    is_utility = is_fresh and not is_market and not roster.facilities and not known
    for member in roster.members:
        if is_utility or member.casefold() in known:
            yield UtilityMonth, member, months.get(member.casefold())


def _models(inputs: _Inputs, kind: type[Record], period: Period) -> dict[str, _Model]:
    """Give, by plant or utility, the latest filled file up to the period, or else the first after it."""
    dated = [(place.folder, place) for place in inputs.of(kind) if place.folder]
    found: dict[str, _Model] = {}
    for folder, place in sorted(dated, key=lambda each: (each[0] > period, abs(period.since(each[0])), each[1].stem)):
        stem = place.stem if kind in (Statement, UtilityMonth) else ""
        if stem not in found and (content := inputs.content(place)).get("issued_on"):
            subject = str(content.get("facility") or stem).casefold()
            if subject not in found:
                found[subject] = _Model(place, folder, content)
    return found
