"""The `disclosure` settings of `site.yaml`."""

from typing import Annotated, Literal

from calc.records import Bounds, Record, record


@record
class DisclosureSettings(Record):
    """How REM Rules 5.1.4.4 is applied."""

    minimum_sample: Annotated[int, "The smallest sample published. The Rules set five.", Bounds(at_least=5)] = 5
    thin_months: Annotated[Literal["roll", "suppress"], "Pool thin months until they pass, or never publish them."] = (
        "roll"
    )
    protection: Annotated[
        Literal["full", "rule_only"], "`full` also withholds what would let a reader work out a withheld figure."
    ] = "full"
