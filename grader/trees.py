"""Changed copies of a formula's tree."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from problems.formulas.calculus import Calculus
from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import (
    Arithmetic,
    Branch,
    Call,
    ComplexPower,
    Compute,
    InUnit,
    Name,
    Negate,
    Node,
    Number,
    Values,
    WithUnit,
)
from problems.formulas.operations import Apply, Fixed
from problems.formulas.shapes import REAL
from problems.formulas.variables import FormulaAt
from problems.model import Step
from problems.steps.equation import Rearranged, Root
from problems.tables import Table
from problems.units import NO_UNIT, Unit
from problems.values.arrays import Array

# Where a slip of arithmetic can be made: not in a condition, a table search or a procedure.
_WORKED_PARTS: dict[type[Node], tuple[str, ...]] = {
    Arithmetic: ("left", "right"),
    Branch: ("then", "otherwise"),
    ComplexPower: ("left", "right"),
    Interpolate: ("argument",),
    InUnit: ("operand",),
    Negate: ("operand",),
    Rearranged: ("solution",),
    Root: ("left", "right"),
    WithUnit: ("operand",),
}


def rewritten(node: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with `change` applied to every node, leaves first."""
    return change(node.map_children(lambda child: rewritten(child, change)))


def with_table(node: Node, old: Table, new: Table) -> Node:
    def swap(part: Node) -> Node:
        return replace(part, table=new) if isinstance(part, Cell | Interpolate | Search) and part.table is old else part

    return rewritten(node, swap)


def edits(node: Node, edit: Callable[[Node], Iterable[Node]]) -> Iterator[tuple[Node, Node]]:
    """Each tree in which one node is replaced by something that `edit` offers for it, with the node replaced."""
    for changed in edit(node):
        yield changed, node
    if isinstance(node, Call | Apply | FormulaAt):
        for index, argument in enumerate(node.arguments):
            for changed, site in edits(argument, edit):
                yield replace(node, arguments=(*node.arguments[:index], changed, *node.arguments[index + 1 :])), site
    for field in _WORKED_PARTS.get(type(node), ()):
        for changed, site in edits(getattr(node, field), edit):
            yield replace(node, **{field: changed}), site


def unit_of(node: Node) -> Unit:
    """The unit that a name, a number or a cell is written in, or that a conversion names."""
    if isinstance(node, Cell):
        return node.table.columns[node.column].unit
    return node.unit if isinstance(node, Name | Number | InUnit | WithUnit) else NO_UNIT


@lru_cache(maxsize=8192)
def meets_compound(step: Step) -> bool:
    """Whether anything but real numbers and options comes into the step's formulas, or out of them."""
    nodes = (node for formula in (step.formula, *step.also) for node in formula.node.walk())
    return step.value_kind.is_compound or any(
        isinstance(node, Apply | Calculus | Fixed | FormulaAt) or (isinstance(node, Name) and node.shape != REAL)
        for node in nodes
    )


def settling(step: Step, compute: Compute) -> Compute:
    """A way to the step that gives a value of its kind, or else raises one of `nodes.FAILURES`."""

    def settled(values: Values) -> Any:
        try:
            value = step.value_kind.settled(compute(values), step.unit)
        except AttributeError:  # a slip has left a number where a vector was, or an input does not apply
            raise TypeError(step.name) from None
        if isinstance(value, Array) and _size(value) != (step.value_kind.shape.size or (len(value),)):
            raise TypeError(step.name)
        return value

    return settled if meets_compound(step) else compute


def _size(value: Any) -> tuple[int, ...]:
    return (len(value), *_size(value.items[0])) if isinstance(value, Array) else ()
