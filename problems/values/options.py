"""One of a list of options, or a row of a table, held as its id."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from problems.errors import InputError
from problems.units import Unit
from problems.values.kind import Pen, ValueKind

if TYPE_CHECKING:
    from problems.model import Quantity


@dataclass(frozen=True, slots=True)
class OneOption(ValueKind):
    name = "option"
    is_compound = False

    def parts(self, value: str) -> tuple[float, ...]:
        return ()

    def rebuilt(self, parts: Sequence[float], like: str) -> str:
        return like

    def settled(self, value: str, unit: Unit) -> str:
        return value

    def write(self, value: str, quantity: "Quantity") -> str:
        return str(value)

    def read(self, text: str, quantity: "Quantity") -> str:
        if text.strip() not in quantity.options:
            options = ", ".join(quantity.options)
            raise InputError(f"must be one of {options}", f"нужно одно из значений: {options}")
        return text.strip()

    def show(self, value: str, quantity: "Quantity", pen: Pen) -> str:
        return pen.words(quantity.options[value][pen.lang])


OPTION = OneOption()
