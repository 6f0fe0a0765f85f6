"""Degrees Celsius where kelvins belong, or the other way."""

from collections.abc import Iterator

from grader.mistakes.slip import Operand, Site, Slip, named, plus
from grader.trees import rewritten
from problems.formulas.functions import ICE_POINT
from problems.formulas.nodes import Arithmetic, Call, Compute, Node, Number
from problems.text import Text
from problems.units import TEMPERATURE, Kind

_SLIP = Slip(
    "celsius-kelvin",
    Text(
        "degrees Celsius and kelvins were mixed up in {what}", "в величине {what} перепутаны градусы Цельсия и кельвины"
    ),
    Text(
        "A temperature in kelvins is 273.15 higher, but a difference is the same in both.",
        "Температура в кельвинах больше на 273,15, а разность температур в обеих шкалах одна.",
    ),
)

_SHIFTS = [plus(shift) for shift in (-ICE_POINT, ICE_POINT, -273, 273)]


def slips(site: Site) -> Iterator[Slip]:
    temperatures = [operand for operand in site.operands if operand.unit.kind is Kind.TEMPERATURE]
    if site.step.unit.dimension == TEMPERATURE:
        yield from site.of_result(_SLIP, _SHIFTS)
    for operand in site.operands:
        if operand.unit.dimension == TEMPERATURE:
            yield from site.of_operand(_SLIP, operand, _SHIFTS)
    if temperatures:
        for shift in (-ICE_POINT, ICE_POINT):
            yield _SLIP.made(_all_shifted(site, temperatures, shift), named(site.step))
        yield from site.of_parts(_SLIP, _other_scale)


def _all_shifted(site: Site, temperatures: list[Operand], shift: float) -> Compute:
    nodes = [operand.node for operand in temperatures]
    tree = site.step.formula.node
    return rewritten(tree, lambda node: Arithmetic("+", node, Number(shift)) if node in nodes else node).compile()


def _other_scale(node: Node) -> Iterator[Node]:
    match node:
        case Call("kelvin" | "celsius" as scale, arguments):
            yield Call("celsius" if scale == "kelvin" else "kelvin", arguments)
        case Arithmetic("+", temperature, Number(273 | 273.15)) | Arithmetic("+", Number(273 | 273.15), temperature):
            yield temperature
