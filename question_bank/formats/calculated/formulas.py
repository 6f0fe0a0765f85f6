"""Formulas of Moodle and Canvas, rewritten in our formula language. They are parsed, never run."""

import ast
from collections.abc import Mapping

from problems.errors import InputError
from problems.formulas.syntax import read_syntax

Functions = Mapping[tuple[str, int], str]

_SAME = ("sqrt", "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "abs")
_REMAINDER = "({0} - {1} * (floor({0} / {1}) if {0} / {1} >= 0 else ceil({0} / {1})))"
# By name and number of arguments; the arguments come bracketed.
FUNCTIONS: Functions = {
    **{(name, 1): name + "({0})" for name in (*_SAME, "ceil", "floor", "round")},
    ("pi", 0): "pi",
    ("e", 0): "exp(1)",
    ("pow", 2): "({0} ** {1})",
    ("log", 1): "ln({0})",
    ("log", 2): "(ln({0}) / ln({1}))",
    ("log10", 1): "lg({0})",
    ("log1p", 1): "ln(1 + {0})",
    ("expm1", 1): "(exp({0}) - 1)",
    ("round", 2): "round({0}, 10 ** -{1})",
    ("fmod", 2): _REMAINDER,
    ("deg2rad", 1): "({0} * pi / 180)",
    ("deg_to_rad", 1): "({0} * pi / 180)",
    ("rad2deg", 1): "({0} * 180 / pi)",
    ("rad_to_deg", 1): "({0} * 180 / pi)",
    ("sec", 1): "(1 / cos({0}))",
    ("cosec", 1): "(1 / sin({0}))",
    ("cotan", 1): "(1 / tan({0}))",
    ("asinh", 1): "ln({0} + sqrt({0} ** 2 + 1))",
    ("acosh", 1): "ln({0} + sqrt({0} ** 2 - 1))",
    ("atanh", 1): "(ln((1 + {0}) / (1 - {0})) / 2)",
    ("atan2", 2): "(pi if {0} == 0 and {1} < 0 else 2 * atan({0} / (sqrt({0} ** 2 + {1} ** 2) + {1})))",
}
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_LONGEST = 20_000


def translate(text: str, names: Mapping[str, str], functions: Functions = FUNCTIONS) -> str:
    """`names` gives what each of the formula's variables stands for."""

    def write(node: ast.expr) -> str:
        match node:
            case ast.Constant(value=int() | float() as value):
                return repr(value)
            case ast.Name(id=name):
                return names.get(name) or call(name, [])
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return f"(-{write(operand)})" if isinstance(sign, ast.USub) else write(operand)
            case ast.BinOp(left=left, op=ast.Mod(), right=right):
                return call("fmod", [write(left), write(right)])
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return f"({write(left)} {_OPERATORS[type(op)]} {write(right)})"
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return call(name, [write(argument) for argument in arguments])
        raise _unknown(ast.unparse(node))

    def call(name: str, arguments: list[str]) -> str:
        name = name.lower()
        if sum(map(len, arguments)) > _LONGEST:
            raise InputError("its formula is too long", "формула слишком длинная")
        if name in ("min", "max") and arguments:
            return f"{name}({', '.join(arguments)})"
        if name in ("sum", "mean") and arguments:
            return f"(({' + '.join(arguments)}) / {len(arguments) if name == 'mean' else 1})"
        if (name, len(arguments)) not in functions:
            raise _unknown(name)
        return functions[name, len(arguments)].format(*arguments)

    # Reading it once more drops the brackets that are not needed.
    return ast.unparse(read_syntax(write(read_syntax(text))))


def _unknown(part: str) -> InputError:
    return InputError(
        f"its formula uses “{part[:60]}”, which is neither one of its variables nor a function that Stepmark has",
        f"в формуле есть «{part[:60]}»: это не переменная вопроса и не известная Stepmark функция",
    )
