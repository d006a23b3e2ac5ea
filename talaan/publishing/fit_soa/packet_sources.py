"""A packet's own small workspace: one statement, its sources, its plant and its owner, and nothing of anyone else's."""

import glob
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from calc.fit_soa.checks.context import percent
from calc.fit_soa.inputs import Statement
from calc.fit_soa.picking import others_named_in
from calc.fit_soa.rates import rate_in_force
from calc.fit_soa.rows import FitStatement
from calc.problems import NOWHERE, RefusedError, Source
from calc.roster import Roster
from talaan.calculation.results import Results
from talaan.publishing.fit_soa.extracts import Use, extract, holds_more, uses
from talaan.publishing.forms.inputs import as_yaml
from talaan.reading.files import Folder, InMemory, UnreadableError
from talaan.reading.tables.settings import TableSettings, settings_for
from talaan.reading.yaml.record_schema import plan_of
from talaan.system.digests import digest

ACCOUNT = "inputs/fit_account.yaml"

_PLAIN_TEXT = (".csv", ".tsv", ".txt")


@dataclass(frozen=True)
class PacketSources:
    """Names and digests only. The sources are read when a packet is made, which an unchanged build never does."""

    root: Source  # as a Source it stays out of the fingerprint, so a workspace may move
    statement: str
    facility: str
    dated: date
    digests: dict[str, str]
    extracts: dict[str, tuple[Use, ...]]
    tables: tuple[TableSettings, ...]  # the workspace's own, if there is an extract to make
    written: dict[str, str]

    def contents(self) -> dict[str, bytes]:
        """Read or make each file, by its name in the workspace."""
        originals = {name: self._original(name) for name in self.digests if name not in self.written}
        extracts = {
            name: extract(InMemory(originals), used, self.tables, self._label(name), self.dated)
            for name, used in self.extracts.items()
        }
        return originals | extracts | {name: text.encode() for name, text in self.written.items()}

    def _original(self, name: str) -> bytes:
        try:
            content = Folder(Path(self.root)).read(name)
        except UnreadableError:
            content = None
        if content is None or digest(content) != self.digests[name]:
            raise RefusedError(NOWHERE, f"{name} changed during the build", "build again", "input-changed-meanwhile")
        return content

    def _label(self, name: str) -> str:
        return f"Extract of the rows of {self.facility} alone. The original has the SHA-256 {self.digests[name]}"


def sources_of(results: Results, row: FitStatement, statement: Statement) -> PacketSources:
    """Work out which files go into a statement's packet, and which of them as extracts."""
    workspace, name = results.workspace, statement.at.path
    files, tables, digests = workspace.files, workspace.settings.tables, workspace.reads[name].digests
    unread = workspace.reads[name].unread_words
    others = {file: others_named_in(words, row.facility, results.roster) for file, words in unread.items()}
    exports = (statement.meter_reading, statement.settlement)
    shared = any(others.values()) or any(export and export.shared_files for export in exports)
    simple = not tables and not shared and all(file.casefold().endswith(_PLAIN_TEXT) for file in unread)
    used = [] if simple else list(uses(statement, files, others))
    by_file = {use.file: tuple(each for each in used if each.file == use.file) for use in used}
    extracts = {file: each for file, each in by_file.items() if holds_more(files.read(file), each)}
    site = {
        "format": 1,
        "publisher": results.roster.name(row.owner, row.on),
        "tables": [kept for use in used if (kept := _table_settings(use, tables, extracted=use.file in extracts))],
    }
    written = {"inputs/site.yaml": _as_yaml(site), **_roster_files(results.roster, row), **_account_file(row)}
    if workspace.places[name].is_form:  # its drop-down lists, and its user's own sheets, may name other plants
        digests = {file: each for file, each in digests.items() if file != name}
        name, text = as_yaml(files, workspace.places[name])
        written[name], digests = text, {name: digest(text.encode()), **digests}
    return PacketSources(
        root=Source(files.root if isinstance(files, Folder) else ""),
        statement=name,
        facility=row.facility,
        dated=row.on,
        digests=digests,
        extracts=extracts,
        tables=tables if extracts else (),
        written=written,
    )


def _roster_files(roster: Roster, row: FitStatement) -> dict[str, str]:
    plant = roster.facility(row.facility, row.period)
    rate = rate_in_force(roster.fit_rates(row.facility), row.period, row.on)
    described = ("id", "name", "owner", "technology", "kind", "fit", "meters", "resources")
    facilities = {
        "facilities": [{key: getattr(plant, key) for key in described}],
        "fit_rates": [{"facility": plant.id, "from": rate.from_, "rate": f"{rate.rate:f}"}] if rate else [],
    }
    members = {"members": [{"id": row.owner, "name": roster.name(row.owner, row.on)}]}
    return {"inputs/members.yaml": _as_yaml(members), "inputs/facilities.yaml": _as_yaml(facilities)}


def _account_file(row: FitStatement) -> dict[str, str]:
    """As much of the account as gives this statement's Part A, and the lines that its Part C carries."""
    plant, balances = row.facility, row.working.account
    carried = [entry for entry in row.working.part_c if entry.is_carried]
    if not balances and not carried:
        return {}
    rates = {each.payment_date: each.tbill_rate for each in balances if each.tbill_rate is not None}
    terms = next(
        ({"spread": percent(each.spread), "day_count": each.day_count} for each in balances if each.spread is not None),
        None,
    )
    account = {
        "opening": [{"facility": plant, "period": each.period, "amount": each.billed_php} for each in balances],
        "payments": [
            {
                "date": paid.on,
                "facility": plant,
                "period": each.period,
                "amount": paid.amount_php,
                "reference": paid.reference,
            }
            for each in balances
            for paid in each.payments
        ],
        "tbill_rates": [{"from": due_on, "rate": percent(rate)} for due_on, rate in rates.items()],
        "interest": terms,
        "carried": [
            {
                "facility": plant,
                "period": row.period,
                "kind": entry.kind,
                "name": entry.name,
                "amount": entry.amount_php,
            }
            for entry in carried
        ],
    }
    dates = [{"period": each.period, "date": each.payment_date} for each in balances]
    return {ACCOUNT: (_as_yaml({"payment_dates": dates}) if dates else "payment_dates: []\n") + _as_yaml(account)}


def _table_settings(use: Use, tables: tuple[TableSettings, ...], *, extracted: bool) -> dict[str, Any]:
    """Only what bears on this table: the workspace's own patterns may name other plants' files."""
    merged = settings_for(use.name, tables)
    dropped = ("at", "files", "encoding") if extracted else ("at", "files")  # an extract is UTF-8
    kept = {
        key.name: value for key in fields(merged) if key.name not in dropped and (value := getattr(merged, key.name))
    }
    if "columns" in kept:
        latest = {column.header.casefold(): column for column in merged.columns}
        kept["columns"] = [{"header": each.header, "key": each.key, "unit": each.unit} for each in latest.values()]
    if "words" in kept:
        keys = plan_of(plan_of(Statement).written[use.key].type).written
        kept["words"] = [
            {"key": each.key, "text": each.text, "means": each.means} for each in merged.words if each.key in keys
        ]
    return kept and {"files": glob.escape(use.name), **kept}


def _as_yaml(value: dict[str, Any]) -> str:
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return yaml.dump(_plain(value), Dumper=dumper, sort_keys=False, allow_unicode=True, width=10_000)


def _plain(value: Any) -> Any:
    """Leave out empty keys, and turn amounts, dates and each kind of text and list into built-in text and lists."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items() if each or isinstance(each, Decimal)}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value) if isinstance(value, str | date) else value
