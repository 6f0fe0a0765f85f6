"""A count or a size rounded the wrong way."""

from collections.abc import Iterator
from dataclasses import replace

from grader.mistakes.slip import Site, Slip
from problems.formulas.lookups import Cell, SizeSearch, scanned_row
from problems.formulas.nodes import Call, Compare, Negate, Node
from problems.text import Text

_SLIP = Slip(
    "rounding-direction",
    Text("{step} was rounded the wrong way", "значение величины {step} округлено не в ту сторону"),
    Text(
        "Check whether this step rounds up, down or to the nearest.",
        "Проверьте, куда здесь нужно округлять: вверх, вниз или до ближайшего.",
    ),
)

_ROUNDINGS = ("ceil", "floor", "round")


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_parts(_SLIP, _other_way)


def _other_way(node: Node) -> Iterator[Node]:
    if isinstance(node, Call) and node.function in _ROUNDINGS:
        yield from (Call(other, node.arguments) for other in _ROUNDINGS[:2] if other != node.function)
    elif isinstance(node, SizeSearch) and node.column and node.needed:
        size = Cell(node.table, scanned_row(node.table), node.column)
        yield replace(node, where=Compare("<=", size, node.needed), least=Negate(size))
        yield replace(node, where=Compare(">=", size, node.needed), least=size)
