"""Fills in a row of the log for each loose statement, from its own file and from those that lie beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import PurePosixPath
from typing import Any

from calc.amounts import ZERO
from calc.facilities import PaidTo
from calc.fit_soa.review.part_c import RATE_ARREARS
from calc.periods import Period
from talaan.reviewing.batch_files import folder_of
from talaan.reviewing.form_lines import bill_figures, further_lines, tbill_rate_in, totals_in
from talaan.reviewing.guessing import Guesser, date_of, period_of
from talaan.reviewing.log import NewRow
from talaan.reviewing.log_rows import COLUMNS, FILE_SEPARATOR, LogRow
from talaan.reviewing.opening import LooseFile

_NEEDED = ("plant", "period", "company", "issued_on", "generation_kwh", "fit_rate", "total_due")
_RATES = ("fit_rate", "cost_recovery_rate")  # a form shows 0 for one that does not apply
_NEEDED_IN_THE_WESM = ("bill_mwh", "input_vat", "trading_adjustments")


@dataclass
class Loose:
    """One statement that has no row in the log yet."""

    file: LooseFile
    plant: str | None
    copies: list[LooseFile] = field(default_factory=list)
    supporting: list[LooseFile] = field(default_factory=list)

    @property
    def period(self) -> Period | None:
        return period_of([self.file, *self.copies], (each for each in self.supporting if each.exports))


def same_stem(one: str, other: str) -> bool:
    """Tell whether two files differ only in their extension, or in a word such as "signed" at the end."""
    first, second = sorted((str(PurePosixPath(name).with_suffix("")).casefold() for name in (one, other)), key=len)
    return second.startswith(first) and second.removeprefix(first).strip(" _-()") in ("", "signed", "scan", "copy")


def gather(statements: Sequence[LooseFile], others: Sequence[LooseFile], guesser: Guesser) -> list[Loose]:
    """Put each statement together with its copies in other forms, and with its supporting files."""
    found: list[Loose] = []
    for file in sorted(statements, key=lambda each: (-len(each.figures), each.name.casefold().endswith(".pdf"))):
        for statement in file.each_statement():
            loose = Loose(statement, guesser.plant(statement))
            if original := next((each for each in found if _is_copy(loose, each)), None):
                original.copies.append(statement)
                original.plant = original.plant or loose.plant
            else:
                found.append(loose)
    for loose in found:
        loose.plant = loose.plant or guesser.plant_of_folder(loose.file.name)
    for file in others:
        if (file.exports or file.document) and (owner := _owner_of(file, found, guesser)):
            owner.supporting.append(file)
    for loose in found:
        named = {plant for file in loose.supporting if (plant := guesser.plant(file))}
        loose.plant = loose.plant or (min(named) if len(named) == 1 else None)
    return sorted(found, key=lambda each: each.file.name)


def _is_copy(loose: Loose, original: Loose) -> bool:
    if loose.file.name == original.file.name:
        return False
    if same_stem(loose.file.name, original.file.name):
        return True
    total_php, original_php = (each.file.figures.get("total_due") for each in (loose, original))
    if not loose.plant or not total_php:
        return False
    return (loose.plant, total_php) == (original.plant, original_php) and loose.period == original.period


def _owner_of(file: LooseFile, statements: Sequence[Loose], guesser: Guesser) -> Loose | None:
    """Look in the file's own folder, and then in those above it. Where several statements could be meant, none is."""
    folder, plant = folder_of(file.name), guesser.plant(file) or guesser.plant_of_folder(file.name)
    while not (near := [each for each in statements if folder_of(each.file.name) == folder]) and folder:
        folder = folder_of(folder)
    own_folder = folder_of(file.name) == folder
    if len(near) == 1 and (folder or (own_folder and (not plant or near[0].plant in (plant, None)))):
        return near[0]
    if plant:
        near = [each for each in near if each.plant == plant]
    else:
        near = [each for each in near if own_folder and _first_word(each.file.name) == _first_word(file.name)]
    if len(near) > 1:
        near = [each for each in near if each.period == period_of([] if file.exports else [file], [file])]
    return near[0] if len(near) == 1 else None


def _first_word(name: str) -> str:
    return PurePosixPath(name).stem.casefold().replace("_", " ").replace("-", " ").partition(" ")[0]


def regime_shown(part_c_php: Decimal | None, acrr_php: Decimal | None) -> PaidTo | None:
    """Items 5 and 6: Part C deducts the whole ACRR only if the developer received it."""
    if part_c_php is None or not acrr_php:
        return None
    return "developer" if abs(part_c_php + acrr_php) < abs(part_c_php) else "transco"


def _further_part_c(statement: LooseFile) -> dict[str, Any]:
    """Give the log's cells for the lines of Part C that no attachment gives."""
    lines = next(filter(None, map(further_lines, statement.sheets)), [])
    instalments = [line for line in lines if RATE_ARREARS.search(line[0])]
    others = [line for line in lines if line not in instalments]
    cells = {
        "instalment": sum(amount_php for _, amount_php in instalments),
        "other_adjustments": sum(amount_php for _, amount_php in others),
        "other_words": "; ".join(words for words, _ in others),
    }
    return {name: value for name, value in cells.items() if value}


def guessed_row(loose: Loose, guesser: Guesser, mark: str) -> NewRow:
    """Fill in all that the files show, and say what the reviewer must still find."""
    statement = loose.file
    values: dict[str, Any] = {}
    for file in loose.supporting:
        kinds = sorted(file.exports) or [file.document or "other"]
        for kind in kinds:
            values[kind] = FILE_SEPARATOR.join(filter(None, (values.get(kind), file.name)))
        if kinds == ["wesm_bill"] and guesser.plant(file) in (None, loose.plant):
            values |= bill_figures(" ".join(file.lines))
        if "trading_adjustments" in file.figures:
            values["trading_adjustments"] = file.figures["trading_adjustments"]
    for kind in statement.exports:
        values.setdefault(kind, statement.name)
    values |= _further_part_c(statement)
    part_c_php = statement.figures.get("part_c")
    if part_c_php is not None:
        part_c_php -= values.get("instalment", ZERO) + values.get("other_adjustments", ZERO)
    values |= statement.figures | {
        "plant": loose.plant,
        "period": loose.period,
        "company": guesser.company(statement),
        "issued_on": next(filter(None, map(date_of, [statement, *loose.copies])), None),
        "part_a_rate": tbill_rate_in("\n".join(statement.lines)),
        "acrr_paid_to": regime_shown(part_c_php, statement.figures.get("acrr")),
        "copies": FILE_SEPARATOR.join(each.name for each in loose.copies) or None,
    }
    values = {name: value for name, value in values.items() if value is not None and (name not in _RATES or value > 0)}
    needed = [*_NEEDED, *(("host_kwh",) if "cost_recovery_rate" in values else _NEEDED_IN_THE_WESM)]
    if values.get("market_fees"):
        needed.append("market_fee")
    advice = ["Check the yellow cells." if values else "Talaan could not read this file."]
    if absent := [COLUMNS[name].title for name in needed if name not in values]:
        advice.append(f"Fill in: {'; '.join(absent)}.")
    if len(totals := totals_in([row for rows in statement.sheets for row in rows])) > 1:
        advice.append(f"The file shows {len(totals)} different totals: give each statement in it a row.")
    return NewRow(LogRow(file=statement.name, mark=mark, to_confirm=" ".join(advice), **values), guessed=values.keys())
