"""Changed copies of a formula's tree."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import Arithmetic, Branch, Call, InUnit, Name, Negate, Node, Number, WithUnit
from problems.steps.equation import Rearranged, Root
from problems.tables import Table
from problems.units import NO_UNIT, Unit

# Where a slip of arithmetic can be made: not in a condition, a table search or a procedure.
_WORKED_PARTS: dict[type[Node], tuple[str, ...]] = {
    Arithmetic: ("left", "right"),
    Branch: ("then", "otherwise"),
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
    if isinstance(node, Call):
        for index, argument in enumerate(node.arguments):
            for changed, site in edits(argument, edit):
                yield Call(node.function, (*node.arguments[:index], changed, *node.arguments[index + 1 :])), site
    for field in _WORKED_PARTS.get(type(node), ()):
        for changed, site in edits(getattr(node, field), edit):
            yield replace(node, **{field: changed}), site


def unit_of(node: Node) -> Unit:
    """The unit that a name, a number or a cell is written in, or that a conversion names."""
    if isinstance(node, Cell):
        return node.table.columns[node.column].unit
    return node.unit if isinstance(node, Name | Number | InUnit | WithUnit) else NO_UNIT
