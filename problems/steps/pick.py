"""A pick from a catalogue: the row that meets a rule."""

from problems.errors import at
from problems.fields import Fields
from problems.formulas.lookups import Search
from problems.formulas.nodes import Node, Option
from problems.formulas.parsing import parse
from problems.formulas.scope import Scope
from problems.steps.kind import Context, StepKind
from problems.tables import Table
from problems.text import Text

NOTHING_FITS = "none"


def _options(fields: Fields, scope: Scope) -> tuple[dict[str, Text], Table]:
    with at("pick"):
        table = scope.table(fields.need("pick", str))
    return {**table.rows, **({NOTHING_FITS: fields.text("none")} if "none" in fields else {})}, table


def read(fields: Fields, context: Context) -> Node:
    def rule(key: str) -> Node | None:
        if key not in fields:
            return None
        text = fields.need(key, str)
        with at(key):
            return parse(text, context.plain_scope)

    options, table = _options(fields, context.scope)
    return Search(table, None, rule("where"), rule("least"), Option(NOTHING_FITS) if NOTHING_FITS in options else None)


PICK = StepKind(read, _options)
