"""The formula of another case: the laminar one for a turbulent flow."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.formulas.nodes import Branch, Call, Node
from problems.text import Text

_SLIP = Slip(
    "wrong-case",
    Text("{step} was found by the formula for another case", "величина {step} найдена по формуле для другого случая"),
    Text("Check which condition holds here.", "Проверьте, какое условие здесь выполняется."),
)


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_parts(_SLIP, _cases)


def _cases(node: Node) -> Iterator[Node]:
    if isinstance(node, Branch):
        yield node.then
        while isinstance(node, Branch):
            node = node.otherwise
            yield node.then if isinstance(node, Branch) else node
    elif isinstance(node, Call) and node.function in ("min", "max"):
        yield from node.arguments
