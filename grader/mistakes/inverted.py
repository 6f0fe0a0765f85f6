"""A fraction turned upside down, or a product in its place."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.formulas.nodes import Arithmetic, Node
from problems.text import Text

_SLIP = Slip(
    "inverted",
    Text("a fraction in {step} was turned upside down", "при расчёте величины {step} перевёрнута дробь"),
    Text("Check what is divided by what.", "Проверьте, что на что делится."),
)


def slips(site: Site) -> Iterator[Slip]:
    unit = site.step.unit
    yield from site.of_result(_SLIP, [lambda value: unit.to_si(1 / unit.from_si(value)), lambda value: 1 / value])
    yield from site.of_parts(_SLIP, _upside_down)


def _upside_down(node: Node) -> Iterator[Node]:
    match node:
        case Arithmetic("/", above, below):
            yield Arithmetic("/", below, above)
            yield Arithmetic("*", above, below)
