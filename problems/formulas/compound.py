"""The part of the grammar that deals with compound values and with formulas as values."""

from collections.abc import Sequence, Sized

from problems.errors import FormatError
from problems.fields import unknown
from problems.formulas.calculus import ARGUMENTS, Calculus
from problems.formulas.nodes import Arithmetic, Compare, Node, Number
from problems.formulas.operations import Apply
from problems.formulas.sorts import dimension_of, fault
from problems.formulas.variables import FormulaAt, FormulaName, Variable
from problems.units import parse_unit
from problems.values.complex_numbers import refuse_offset
from problems.values.kinds import OPERATIONS
from problems.values.sets import REAL_ONLY


def call(function: str, arguments: Sequence[Node]) -> Node:
    if function == REAL_ONLY.name and len(arguments) == 2:
        return Apply(REAL_ONLY, (call("roots", arguments),))
    if function in ARGUMENTS and (function not in OPERATIONS or isinstance((None, *arguments)[-1], Variable)):
        return _calculus(function, arguments)
    operations = OPERATIONS[function]
    check_count(function, arguments, min(o.fewest for o in operations), max(o.most for o in operations))
    first = arguments[0].sort()
    for operation in operations:
        if operation.takes == first.shape.form:
            check_count(function, arguments, operation.fewest, operation.most)
            return Apply(operation, tuple(arguments))
    raise fault(f"{function} does not work on {{a}}", f"для {function} не годится {{a}}", a=first)


def bracketed(whole: Node, text: str) -> Node:
    """`v[2]` is a part, and `[3, 4] [m]` has a unit."""
    if text.strip().isdecimal():
        return part(whole, [Number(float(text))])
    unit = parse_unit(text)
    refuse_offset(unit)
    if any(dimension_of(whole.sort().real)):
        raise fault("{a} has a unit already", "единица уже есть: {a}", a=whole.sort())
    return Arithmetic("*", whole, Number(1.0, unit))


def named_part(whole: Node, name: str) -> Node:
    names = whole.sort().shape.names
    if name not in names:
        raise unknown(name, names, "component", "компоненты")
    return part(whole, [Number(names.index(name) + 1.0)])


def part(whole: Node, places: Sequence[Node]) -> Node:
    sort = whole.sort()
    size = sort.shape.size or (99,)  # a set's or a reaction's is known only later
    pairs = zip(places, size, strict=False)
    is_inside = all(type(place) is Number and place.si in range(1, most + 1) for place, most in pairs)
    if sort.shape.form == "number" or len(places) != len(size) or not is_inside:
        raise fault("{a} has no such part; places count from 1", "нет такого элемента: {a}; счёт идёт с 1", a=sort)
    return call("[n]", [whole, *places])


def formula_at(formula: FormulaName, arguments: Sequence[Node]) -> FormulaAt:
    """The arguments go to its variables in order. Any left over, and its other letters, stand for themselves."""
    check_count(formula.name, arguments, 0, sum(isinstance(symbol, Variable) for _, symbol in formula.symbols))
    rest = iter(arguments)
    return FormulaAt(formula, tuple(next(rest, s) if isinstance(s, Variable) else s for _, s in formula.symbols))


def _calculus(function: str, arguments: Sequence[Node]) -> Calculus:
    check_count(function, arguments, *ARGUMENTS[function])
    body, *rest = arguments
    if isinstance(body, Compare) and body.op == "==" and function in ("solve", "roots"):
        body = body.left if body.right == Number(0.0) else Arithmetic("-", body.left, body.right)
    if not rest:
        return Calculus(function, body)
    if not isinstance(rest[0], Variable):
        raise FormatError(
            f"the second argument of {function} must be a name from [variable]",
            f"вторым аргументом {function} должно быть имя из [variable]",
        )
    return Calculus(function, body, rest[0], tuple(rest[1:]))


def check_count(function: str, arguments: Sized, fewest: int, most: int) -> None:
    if not fewest <= len(arguments) <= most:
        wanted = str(fewest) if fewest == most else f"{fewest}–{most}"
        raise FormatError(
            f"{function} has {len(arguments)} arguments, and takes {wanted}",
            f"у функции {function} аргументов {len(arguments)}, а нужно {wanted}",
        )
