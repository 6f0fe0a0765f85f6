"""A branch: the first case whose condition holds gives the formula."""

from collections.abc import Callable

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields
from problems.formulas.formula import read_condition
from problems.formulas.nodes import Branch, Node
from problems.steps import formula
from problems.steps.kind import Context, StepKind


def first_that_holds(fields: Fields, key: str, context: Context, outcome: Callable[[Fields], Node]) -> Node:
    """A list of entries that each have a `when`, except the last, which takes the rest."""
    entries = fields.need(key, list)
    if not 0 < len(entries) <= limits.REPEATS:
        with at(key):
            raise FormatError(f"needs 1 to {limits.REPEATS} entries", f"нужно от 1 до {limits.REPEATS} записей")
    with at(key, str(len(entries))), Fields(entries[-1]) as last:
        if "when" in last:
            raise FormatError("the last entry takes the rest, so it has no “when”", "у последней записи нет «when»")
        node = outcome(last)
    for number, entry in reversed(list(enumerate(entries[:-1], 1))):
        with at(key, str(number)), Fields(entry) as case:
            condition = read_condition(case.need("when", str), context.plain_scope)
            node = Branch(condition.node, outcome(case), node)
    return node


def read(fields: Fields, context: Context) -> Node:
    return first_that_holds(
        fields, "cases", context, lambda case: formula.read(case, formula.with_stated_units(case, context))
    )


CASES = StepKind(read)
