"""Degrees taken for radians, or the other way."""

import math
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways
from problems.formulas.nodes import Arithmetic, Call, Node, Number
from problems.text import Text
from problems.units import Kind

_SLIP = Slip(
    "degrees-radians",
    Text("degrees and radians were mixed up in {what}", "в величине {what} перепутаны градусы и радианы"),
    Text("Check the angle mode of your calculator.", "Проверьте, в каком режиме углов работает калькулятор."),
)

_RADIAN = math.degrees(1)


def slips(site: Site) -> Iterator[Slip]:
    if site.step.unit.kind is Kind.ANGLE:
        yield from site.of_result(_SLIP, both_ways(_RADIAN))
    angles = [operand for operand in site.operands if operand.unit.kind is Kind.ANGLE]
    for operand in angles:
        yield from site.of_operand(_SLIP, operand, both_ways(_RADIAN))
    yield from site.of_all(_SLIP, angles, both_ways(_RADIAN))
    yield from site.of_parts(_SLIP, _in_other_mode)


def _in_other_mode(node: Node) -> Iterator[Node]:
    match node:
        case Call("sin" | "cos" | "tan" as function, (angle,)):
            yield from (Call(function, (Arithmetic(op, angle, Number(_RADIAN)),)) for op in "*/")
        case Call("asin" | "acos" | "atan"):
            yield Arithmetic("*", node, Number(_RADIAN))
