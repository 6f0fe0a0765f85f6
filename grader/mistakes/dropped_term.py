"""A term of a sum left out."""

from collections.abc import Iterator
from dataclasses import replace

from grader.mistakes.slip import Site, Slip
from grader.trees import unit_of
from problems.formulas.nodes import Arithmetic, Node, Number
from problems.text import Text

_SLIP = Slip(
    "dropped-term",
    Text("the term with {what} was left out", "пропущено слагаемое с величиной {what}"),
    Text("Go through the formula term by term.", "Проверьте формулу слагаемое за слагаемым."),
)
_UNNAMED = Text("a term of {step} was left out", "при расчёте величины {step} пропущено слагаемое")


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_dropped(_SLIP, _UNNAMED, _without_a_term)


def _without_a_term(node: Node) -> Iterator[tuple[Node, Node]]:
    if isinstance(node, Arithmetic) and node.op in ("+", "-"):
        # To leave out a Celsius temperature is to put 0 °C in its place.
        yield replace(node, right=Number(unit_of(node.right).offset)), node.right
        if not (isinstance(node.left, Arithmetic) and node.left.op in ("+", "-")):
            yield replace(node, left=Number(unit_of(node.left).offset)), node.left
