"""An account is one rate with its own balance: a component, or one class of it."""

from typing import Annotated, Literal, NamedTuple, get_args

from calc.records import Record, record

Component = Literal["generation", "transmission", "system_loss", "lifeline", "senior", "other"]
RateUnit = Literal["kWh", "kW"]


class Account(NamedTuple):
    component: Component
    class_: str = ""

    @property
    def key(self) -> str:
        """Class names are matched ignoring case."""
        return f"{self.component}/{self.class_.casefold()}"

    @property
    def rank(self) -> int:
        """Its component's place in the Resolution."""
        return get_args(Component).index(self.component)

    @property
    def name(self) -> str:
        component = self.component.replace("_", " ")
        return f"{component} ({self.class_})" if self.class_ else component

    @property
    def monitored(self) -> bool:
        """Article 5 covers the five components of Art. 1 §3.30. Other costs follow the Commission's own mechanism."""
        return self.component != "other"


GENERATION = Account("generation")
SYSTEM_LOSS = Account("system_loss")
LIFELINE = Account("lifeline")
SENIOR = Account("senior")


@record
class AccountRow(Record):
    component: Annotated[Component, "The component."]
    class_: Annotated[
        str | None, "The customer class, for transmission and for system loss by class; or the `other` charge's name."
    ] = None

    @property
    def account(self) -> Account:
        return Account(self.component, self.class_ or "")
