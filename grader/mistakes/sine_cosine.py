"""A sine for a cosine, or the other way: the angle was taken from the other axis."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, named
from grader.trees import rewritten
from problems.formulas.nodes import Call, Node
from problems.text import Text

_SLIP = Slip(
    "sine-cosine",
    Text("a sine and a cosine were mixed up in {step}", "при расчёте величины {step} перепутаны синус и косинус"),
    Text("Check which line the angle is measured from.", "Проверьте, от какого направления отсчитывается угол."),
)
_OTHER = {"sin": "cos", "cos": "sin", "asin": "acos", "acos": "asin"}


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_parts(_SLIP, lambda node: [_swapped(node)] if _has_other(node) else [])
    if sum(map(_has_other, site.nodes)) > 1:
        yield _SLIP.made(rewritten(site.step.formula.node, _swapped).compile(), named(site.step))


def _has_other(node: Node) -> bool:
    return isinstance(node, Call) and node.function in _OTHER


def _swapped(node: Node) -> Node:
    return Call(_OTHER.get(node.function, node.function), node.arguments) if isinstance(node, Call) else node
