"""A factor or a divisor left out."""

from collections.abc import Iterator
from dataclasses import replace

from grader.mistakes.slip import Site, Slip
from grader.trees import unit_of
from problems.formulas.nodes import Arithmetic, Node, Number
from problems.text import Text

_SLIP = Slip(
    "dropped-factor",
    Text("a factor or divisor with {what} was left out", "пропущен множитель или делитель с величиной {what}"),
    Text("Go through the formula factor by factor.", "Проверьте формулу множитель за множителем."),
)
_UNNAMED = Text("a numeric factor of {step} was left out", "при расчёте величины {step} пропущен числовой коэффициент")


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_dropped(_SLIP, _UNNAMED, _without_a_factor)


def _without_a_factor(node: Node) -> Iterator[tuple[Node, Node]]:
    if isinstance(node, Arithmetic) and node.op in ("*", "/"):
        yield from ((replace(node, right=one), node.right) for one in _ones(node.right))
        yield from ((replace(node, left=one), node.left) for one in _ones(node.left))


def _ones(factor: Node) -> list[Node]:
    """What is left of a factor: 1 in SI, or in the unit that it is written in. A product goes factor by factor."""
    if isinstance(factor, Arithmetic) and factor.op in ("*", "/"):
        return []
    return [Number(one) for one in dict.fromkeys([1.0, unit_of(factor).factor])]
