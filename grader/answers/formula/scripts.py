"""A formula as a script gives it: in Python's syntax, which is only ever read, never run."""

import ast
from collections.abc import Mapping

from grader.answers.formula.functions import EULER, IMAGINARY, NAMES, PI, Literal, call, logarithm, power, takes
from problems.fields import unknown
from problems.formulas.nodes import Arithmetic, Name, Negate, Node, Number
from problems.formulas.syntax import own_name, read_syntax, unreadable
from problems.units import Unit

_OPERATIONS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_CONSTANTS = {"pi": PI, "e": EULER, "E": EULER, "I": IMAGINARY, "i": IMAGINARY, "j": IMAGINARY}
_EXACT_IN_FLOAT = 10**15


def read_script_formula(text: str, units: Mapping[str, Unit]) -> Node:
    """Raises `FormatError`."""

    def node(tree: ast.expr) -> Node:
        match tree:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool) and number < 1e300:
                is_long = isinstance(number, int) and number > _EXACT_IN_FLOAT
                return Literal(float(number), exact=str(number)) if is_long else Number(float(number))
            case ast.Constant(value=complex() as imaginary) if imaginary.imag < 1e300:
                return Arithmetic("*", Number(imaginary.imag), IMAGINARY)
            case ast.Name(id=escaped):
                if (name := own_name(escaped)) not in (*units, *_CONSTANTS):
                    raise unknown(name, units, "symbol", "обозначения")
                return Name(name, units[name]) if name in units else _CONSTANTS[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return Negate(node(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return node(operand)
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return power(node(left), node(right))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATIONS:
                return Arithmetic(_OPERATIONS[type(op)], node(left), node(right))
            case ast.Call(func=ast.Name(id="log"), args=[argument, *base], keywords=[]) if len(base) < 2:
                return logarithm(node(base[0]) if base else EULER, node(argument))
            case ast.Call(func=ast.Name(id=written), args=arguments, keywords=[]):
                if (function := NAMES.get(written.lower())) is None:
                    raise unknown(written, NAMES, "function", "функции")
                if function != "log" and len(arguments) in takes(function):
                    return call(function, *map(node, arguments))
        raise unreadable(text)

    return node(read_syntax(text))
