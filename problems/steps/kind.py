"""What a kind of step is given and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from problems.errors import at
from problems.fields import Fields, unknown
from problems.formulas.nodes import Name, Node
from problems.formulas.scope import Scope
from problems.tables import Table
from problems.text import Text
from problems.values.kind import ValueKind


@dataclass(frozen=True, slots=True)
class Context:
    """`own` is the step being read, and `document` the whole problem file."""

    own: Name
    scope: Scope
    document: Fields
    value_kind: ValueKind

    @property
    def plain_scope(self) -> Scope:
        """For conditions, which compare quantities whatever units the formula is stated in."""
        return replace(self.scope, in_units={})

    def block(self, section: str, name: str) -> Any:
        """A `[section.name]` table that several steps share."""
        blocks = self.document.get(section, dict, {})
        if name not in blocks:
            with at(section):
                raise unknown(name, blocks, "block", "блока")
        return blocks[name]


def declared_options(fields: Fields, scope: Scope) -> tuple[Mapping[str, Text], Table | None]:
    """What an entry may be answered with, if not a number: rows of a `table`, its own `options`, or both."""
    if "table" not in fields:
        return fields.options(), None
    with at("table"):
        table = scope.table(fields.need("table", str))
    return {**table.rows, **fields.options()}, table


@dataclass(frozen=True, slots=True)
class StepKind:
    """`options` runs for every step before any `read`, because a formula may name a later step."""

    read: Callable[[Fields, Context], Node]
    options: Callable[[Fields, Scope], tuple[Mapping[str, Text], Table | None]] = declared_options
