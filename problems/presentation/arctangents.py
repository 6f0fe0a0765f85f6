"""`atan2` as it is worked by hand: an arctangent, with a half turn where the quadrant needs one."""

from problems.formulas.nodes import FAILURES, Arithmetic, Call, Node, Number, Values
from problems.units import parse_unit


def with_arctangents(node: Node, values: Values) -> Node:
    if not any(isinstance(part, Call) and part.function == "atan2" for part in node.walk()):
        return node
    node = node.map_children(lambda child: with_arctangents(child, values))
    if not (isinstance(node, Call) and node.function == "atan2"):
        return node
    try:
        y, x = (argument.compile()(values) for argument in node.arguments)
    except FAILURES:
        return node
    if x == 0:
        return node
    arctangent = Call("atan", (Arithmetic("/", *node.arguments),))
    return arctangent if x > 0 else Arithmetic("-" if y < 0 else "+", arctangent, Number(180.0, parse_unit("deg")))
