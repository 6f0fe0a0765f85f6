"""The common logarithm for the natural one, or the other way."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.formulas.nodes import Arithmetic, Call, Node, Number
from problems.text import Text

_SLIP = Slip(
    "log-base",
    Text(
        "the natural and the common logarithm were mixed up in {step}",
        "при расчёте величины {step} перепутаны натуральный и десятичный логарифмы",
    ),
    Text("The base of ln is e, and that of lg is 10.", "У ln основание e, у lg — 10."),
)


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_parts(_SLIP, _other_base)


def _other_base(node: Node) -> Iterator[Node]:
    match node:
        case Call("ln" | "lg" as function, arguments):
            yield Call("lg" if function == "ln" else "ln", arguments)
        case Call("exp", (power,)):
            yield Arithmetic("**", Number(10.0), power)
        case Arithmetic("**", Number(10), power):
            yield Call("exp", (power,))
