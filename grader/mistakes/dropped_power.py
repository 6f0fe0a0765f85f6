"""A power or a root left out."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.formulas.nodes import Arithmetic, Call, Node, Number
from problems.text import Text

_SLIP = Slip(
    "dropped-power",
    Text("the power or root of {what} was left out", "потеряна степень или корень при величине {what}"),
    Text("Check each power and root against the formula.", "Сверьте степени и корни с формулой."),
)
_UNNAMED = Text("a power or root in {step} was left out", "при расчёте величины {step} потеряна степень или корень")


def slips(site: Site) -> Iterator[Slip]:
    yield from site.of_dropped(_SLIP, _UNNAMED, _without_a_power)
    # A root that is left out at the end leaves the number that stood under it, in the step's own unit.
    if isinstance(root := site.step.formula.node, Call) and root.function == "sqrt":
        factor = site.step.unit.factor
        yield from site.of_result(_SLIP, [lambda value: value**2 / factor])


def _without_a_power(node: Node) -> Iterator[tuple[Node, Node]]:
    match node:
        case Arithmetic("**", base, power):
            yield base, base
            if isinstance(power, Number) and power.number in (3, 4, 5):
                yield Arithmetic("**", base, Number(power.number - 1)), base
        case Call("sqrt" | "cbrt", (under,)):
            yield under, under
