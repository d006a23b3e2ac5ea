"""Art. 3 §3: the documents that must go to the Commission with a month's report."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from calc.du.inputs.bills import Supply, Transmission
from calc.du.inputs.filing import DocumentItem
from calc.du.inputs.month import UtilityMonth

BILLS_FOR_EACH_CLASS = 3
_WITHOUT_INVOICE = re.compile(r"net.?meter", re.IGNORECASE)  # its customers are credited on their own bills


class Needed(NamedTuple):
    """Documents of one kind that the month calls for, and how many files of them it names."""

    item: DocumentItem
    for_: str = ""
    files: int = 1
    given: int = 0

    @property
    def is_missing(self) -> bool:
        """Whether fewer are named than are needed."""
        return self.given < self.files


def needed_documents(filed: UtilityMonth) -> tuple[Needed, ...]:
    """List what this month's own figures show to be needed. Only the utility knows whether more applies."""
    return tuple(each._replace(given=_given(each, filed)) for each in _needed(filed))


def _needed(filed: UtilityMonth) -> Iterator[Needed]:
    supplies = filed.generation.supplies if filed.generation else ()
    bills: list[Supply | Transmission] = [*supplies]
    for supply in supplies:
        if not (supply.own_plant or _WITHOUT_INVOICE.search(supply.name)):
            yield from (Needed("invoice", supply.name), Needed("payment", supply.name))
        if any("fuel" in line.name.casefold() and line.amount > 0 for line in supply.lines):
            yield Needed("fuel_cost", supply.name)
    if filed.transmission and filed.transmission.cost_php:
        bills.append(filed.transmission)
        yield from (Needed("transmission_invoice"), Needed("transmission_payment"))
    memos = (line for each in bills for line in each.lines if "memo" in line.name.casefold())
    if any(memos) or any(change.generation or change.transmission for change in filed.restated):
        yield Needed("memo")
    yield from (Needed("consumer_bill", each.name, BILLS_FOR_EACH_CLASS) for each in filed.classes if each.sales_kwh)
    yield Needed("technical_data")
    if any(supply.own_plant for supply in supplies):
        yield Needed("generation_report")
    if filed.generation:
        yield Needed("sworn_discounts")
    if filed.transmission and filed.transmission.cost_php:
        yield Needed("sworn_power_factor")


def _given(needed: Needed, filed: UtilityMonth) -> int:
    rows = [row for row in filed.documents if row.item == needed.item]
    own = [row for row in rows if needed.for_.casefold() in ("", (row.for_ or "").casefold())]
    return len({name for row in own for name in row.file})
