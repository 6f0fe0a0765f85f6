"""A formula tree as LaTeX, in the author's order: in symbols, or with a variant's numbers put in."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from problems.formulas.calculus import InLetters
from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import (
    FAILURES,
    Arithmetic,
    Branch,
    Call,
    Compare,
    Constant,
    InUnit,
    Logic,
    Name,
    Negate,
    Node,
    Number,
    Option,
    Values,
    WithUnit,
)
from problems.formulas.operations import Apply
from problems.formulas.shapes import REAL
from problems.formulas.variables import FormulaAt, Variable
from problems.numbers import round_to_digits
from problems.presentation.binding import Binding, Piece
from problems.presentation.compound_latex import Compound, compound_piece
from problems.presentation.conversions import column_of
from problems.presentation.mathml import upright
from problems.presentation.wording import ALL_DIGITS, RESULT_DIGITS, Wording, goes_by_label
from problems.tables import Column
from problems.units import NO_UNIT, Unit, parse_unit
from problems.values.complex_numbers import rectangular
from problems.values.numbers import Sexagesimal

_RELATIONS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_FENCES = {"abs": ("|", "|"), "ceil": (r"\lceil", r"\rceil"), "floor": (r"\lfloor", r"\rfloor")}
_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_RUSSIAN_NAMES = {**_NAMES, "tan": "tg", "atan": "arctg", "sinh": "sh", "cosh": "ch", "tanh": "th", "round": "окр"}
_RUSSIAN_NAMES["cot"] = "ctg"
_SIGNS = {"normal_cdf": r"\Phi", "normal_inv": r"\Phi^{-1}", "erfinv": r"\,\text{erf}^{-1}"}
# These have their order, or their degrees of freedom, as a subscript.
_INDEXED = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K", "student_inv": "t", "chi2_inv": r"\chi^2"}
_INDEXED |= {"student_cdf": r"{F^{\,t}}", "chi2_cdf": r"{F^{\,\chi^2}}"}
_PICKS = ("[n]", "coefficient")


def converted(value: float, unit: Unit, to: Unit, digits: int) -> tuple[float, int]:
    """The SI value of a number as it is shown in its own unit, and the digits that carry it into another."""
    number = unit.from_si(value)
    value = unit.to_si(round_to_digits(number, max(digits, len(f"{abs(number):.0f}"))))
    other = to.from_si(value)
    ends = math.isclose(other, round_to_digits(other, ALL_DIGITS - 1), rel_tol=1e-12)
    return value, ALL_DIGITS if ends else RESULT_DIGITS + 1 if digits == ALL_DIGITS else digits + 1


@dataclass(frozen=True, slots=True)
class Printer:
    """With `values`, names give way to numbers; a name that `values` lacks stays a symbol. `units` converts."""

    words: Wording
    values: Values | None = None
    digits: int = RESULT_DIGITS
    units: Mapping[Unit, Unit] = field(default_factory=dict)

    def latex(self, node: Node) -> str:
        return self.piece(node)[0]

    def terms(self, node: Node) -> list[str]:
        """The formula cut where a narrow page may break the line."""
        node = self.taken(node.body if isinstance(node, InLetters) else node)
        if isinstance(node, Arithmetic) and node.op != "**" and node.op != "/":
            is_sum = node.op != "*"
            left = self.taken(node.left)
            same_level = isinstance(left, Arithmetic) and left.op in (("+", "-", "*") if is_sum else ("*",))
            first = self.terms(left) if same_level else [self._left(left, node.op)]
            return [*first, f"{{}} {self._sign(node.op)} {self._right(node.right, node.op)}"]
        if isinstance(node, Compare):
            return [*self.terms(node.left), f"{{}} {_RELATIONS[node.op]} {self.other_side(node)}"]
        if isinstance(node, Logic) and node.op != "not":
            first_term, *rest = (self.within(operand, Binding.NEGATIVE) for operand in node.operands)
            return [first_term, *(self._conjunction(node.op) + term for term in rest)]
        return [self.latex(node)]

    def column_symbol(self, column: Column) -> str:
        """Marked as the table's where a given or a step has the same symbol."""
        words = self.words
        if goes_by_label(column):
            return upright(column.label[words.lang])
        symbol = words.symbol(column.name, column.symbol)
        clashes = any(words.symbol(name) == symbol for name in (*words.problem.givens, *words.problem.steps))
        return f"{{{symbol}}}^{{{upright(words.say('tab', 'табл'))}}}" if clashes else symbol

    def taken(self, node: Node) -> Node:
        while isinstance(node, Branch) and (holds := self._value(node.condition)) is not None:
            node = node.then if holds else node.otherwise
        return node

    def _value(self, node: Node) -> Any:
        try:
            return None if self.values is None else node.compile()(self.values)
        except FAILURES:
            return None

    def piece(self, node: Node) -> Piece:
        match node := self.taken(node):
            case Constant() if node.name == "pi" or self.values is None:
                return self.words.symbol(node.name, node.symbol), Binding.ATOM
            case Number():
                return self._amount(node.si, node.unit, ALL_DIGITS)
            case Name() | Cell() | Interpolate() | Search():
                return self._quantity(node)
            case Option():
                return self._option(node.id, None), Binding.ATOM
            case InUnit(Name() as name) if isinstance(value := self._value(name), float):
                value, digits = converted(value, name.unit, node.unit, self.digits_of(name))
                return self._amount(node.unit.from_si(value), NO_UNIT, digits)
            case InUnit() if isinstance(value := self._value(node), float):
                return self._amount(value, NO_UNIT, self.digits_of(node.operand))
            case InUnit():
                return self.piece(node.operand)
            case WithUnit() if node.unit in self.units and isinstance(value := self._value(node), float):
                return self._amount(value, node.unit, self.digits)
            case WithUnit():
                return self.within(node.operand, Binding.PRODUCT) + self.words.latex_unit(node.unit), Binding.PRODUCT
            case Negate():
                return "-" + self.within(node.operand, Binding.PRODUCT), Binding.NEGATIVE
            case Arithmetic():
                return self._arithmetic(node)
            case Call():
                return self._call(node)
            case Compare():
                return " ".join(self.terms(node)), Binding.NEGATIVE
            case Logic(op="not", operands=[operand]):
                return upright(self.words.say("not", "не")) + r"\;" + self.within(
                    operand, Binding.ATOM
                ), Binding.NEGATIVE
            case Logic():
                return " ".join(self.terms(node)), Binding.LOGIC
            case Branch():
                return self._cases(node), Binding.SUM
            case Apply(arguments=[Name() as whole, *_]) if (
                node.operation.name in _PICKS and (part := self._value(node)) is not None
            ):
                return self._part(part, whole)
            case FormulaAt() if not any(isinstance(letter, Variable) for _, letter in node.formula.symbols):
                if isinstance(value := self._value(node), float):
                    return self._amount(value, node.formula.unit, self.digits)
        if isinstance(node, Compound):
            return compound_piece(node, self)
        raise TypeError(f"{type(node).__name__} cannot stand inside a formula")

    def listed(self, nodes: Iterable[Node]) -> str:
        return self.words.say(r",\;", r";\;").join(map(self.latex, nodes))

    def _part(self, value: Any, whole: Name) -> Piece:
        """A component is shown alone, not picked from a list of numbers."""
        if not isinstance(value, complex):
            unit = parse_unit("K") if whole.unit.offset and whole.shape.form == "measurement" else whole.unit
            return self._amount(value, unit, self.digits_of(whole))
        pen = self.words.pen(whole.unit, self.digits_of(whole), is_latex=True)
        return pen.bracketed(rectangular(value / whole.unit.factor, pen)) + pen.unit, Binding.PRODUCT

    def _whole(self, value: Any, name: Name) -> Piece:
        problem = self.words.problem
        if name.shape.form == "reaction" or name.name not in (*problem.givens, *problem.steps):
            return self.words.symbol(name.name), Binding.ATOM
        latex = self.words.latex_value(problem.quantity(name.name), value, self.digits_of(name))
        if name.shape == REAL:
            return latex, Binding.NEGATIVE if value < 0 else Binding.PRODUCT
        if name.shape.form in ("number", "measurement"):
            return latex, Binding.PRODUCT if latex.startswith(r"\left(") else Binding.NEGATIVE
        return latex, Binding.PRODUCT if name.unit.text else Binding.ATOM

    def within(self, node: Node, least: Binding) -> str:
        latex, binding = self.piece(node)
        return latex if binding >= least else rf"\left({latex}\right)"

    def _amount(self, value: float, unit: Unit, digits: int) -> Piece:
        if to := self.units.get(unit):
            (value, digits), unit = converted(value, unit, to, digits), to
        latex = self.words.latex_amount(value, unit, digits)
        if latex.startswith("-"):
            return latex, Binding.NEGATIVE
        return latex, Binding.PRODUCT if unit.text or r"\cdot" in latex else Binding.ATOM

    def digits_of(self, node: Node) -> int:
        is_exact = isinstance(node, Cell | Number) or (
            isinstance(node, Name) and node.name in self.words.problem.givens
        )
        return ALL_DIGITS if is_exact else self.digits

    def _quantity(self, node: Name | Cell | Interpolate | Search) -> Piece:
        value = self._value(node)
        if isinstance(value, str):
            return self._option(value, node), Binding.ATOM
        if value is not None and isinstance(node, Name) and (node.shape != REAL or self._is_sexagesimal(node)):
            return self._whole(value, node)
        if value is not None:
            return self._amount(
                value, node.unit if isinstance(node, Name) else column_of(node).unit, self.digits_of(node)
            )
        if isinstance(node, Name):
            is_option = node.options and node.name in (*self.words.problem.givens, *self.words.problem.steps)
            quantity = self.words.problem.quantity(node.name) if is_option else None
            if quantity and quantity.label and not quantity.symbol:
                return upright(quantity.label[self.words.lang]), Binding.ATOM
            return self.words.symbol(node.name), Binding.ATOM
        symbol = self.column_symbol(column_of(node))
        if isinstance(node, Interpolate):
            return rf"{symbol}\left({self.latex(node.argument)}\right)", Binding.FRACTION
        return symbol, Binding.ATOM

    def _is_sexagesimal(self, name: Name) -> bool:
        """And is to be shown so, rather than converted to radians."""
        quantity = self.words.problem.givens.get(name.name) or self.words.problem.steps.get(name.name)
        return quantity is not None and isinstance(quantity.value_kind, Sexagesimal) and name.unit not in self.units

    def _option(self, option: str, owner: Node | None) -> str:
        problem = self.words.problem
        labels = [quantity.options for quantity in (*problem.givens.values(), *problem.steps.values())]
        if isinstance(owner, Cell | Search) and owner.column:
            labels.insert(0, column_of(owner).options)
        elif isinstance(owner, Name) and owner.name in (*problem.givens, *problem.steps):
            labels.insert(0, problem.quantity(owner.name).options)
        label = next((options[option][self.words.lang] for options in labels if option in options), option)
        return upright(self.words.say("“{}”", "«{}»").format(label))

    def other_side(self, node: Compare) -> str:
        return self._option(node.right.id, node.left) if isinstance(node.right, Option) else self.latex(node.right)

    def _conjunction(self, op: str) -> str:
        return r"\;" + upright(self.words.say(op, "и" if op == "and" else "или")) + r"\;"

    def _sign(self, op: str) -> str:
        return r"\cdot" if op == "*" else op

    def _left(self, node: Node, op: str) -> str:
        return self.within(node, Binding.PRODUCT if op == "*" else Binding.NEGATIVE)

    def _right(self, node: Node, op: str) -> str:
        return self.within(node, Binding.SUM if op == "+" else Binding.PRODUCT)

    def _arithmetic(self, node: Arithmetic) -> Piece:
        if node.op == "/":
            return rf"\frac{{{self.latex(node.left)}}}{{{self.latex(node.right)}}}", Binding.FRACTION
        if node.op == "**":
            base = self.within(node.left, Binding.ATOM)
            # A power stands over a subscript, unless the symbol has something there already.
            symbol = node.left.operand if isinstance(node.left, InUnit) else node.left
            is_free = isinstance(symbol, Name) and not any(sign in base for sign in "^'′")
            return (base if is_free else f"{{{base}}}") + f"^{{{self.latex(node.right)}}}", Binding.FRACTION
        latex = f"{self._left(node.left, node.op)} {self._sign(node.op)} {self._right(node.right, node.op)}"
        return latex, Binding.PRODUCT if node.op == "*" else Binding.SUM

    def _call(self, node: Call) -> Piece:
        name, first = node.function, node.arguments[0]
        if name == "celsius":
            return self.piece(first)
        if name == "kelvin":
            if isinstance(value := self._value(first), float):
                return self._amount(value, parse_unit("K"), max(self.digits, 5))
            return f"{self.latex(first)} + {self.words.latex_amount(273.15, NO_UNIT)}", Binding.SUM
        if name in ("ceil", "floor", "round") and len(node.arguments) == 2:
            multiple = node.arguments[1]
            return self.piece(Arithmetic("*", Call(name, (Arithmetic("/", first, multiple),)), multiple))
        if name in _INDEXED:
            index, argument = node.arguments if name.startswith("bessel") else node.arguments[::-1]
            return rf"{_INDEXED[name]}_{{{self.latex(index)}}}\left({self.latex(argument)}\right)", Binding.FRACTION
        if name == "atan2":
            angle = upright(self.words.say("angle of the vector", "угол вектора"))
            return rf"\,{angle}\,\left({self.listed(node.arguments[::-1])}\right)", Binding.FRACTION
        inner = self.listed(node.arguments)
        if name in _SIGNS:
            return rf"{_SIGNS[name]}\left({inner}\right)", Binding.FRACTION
        if name in ("sqrt", "cbrt"):
            return rf"\sqrt{'[3]' if name == 'cbrt' else ''}{{{inner}}}", Binding.FRACTION
        if name == "exp":
            return f"e^{{{inner}}}", Binding.FRACTION
        if name in _FENCES:
            return rf"\left{_FENCES[name][0]} {inner} \right{_FENCES[name][1]}", Binding.ATOM
        shown = (_RUSSIAN_NAMES if self.words.lang == "ru" else _NAMES).get(name, name)
        return rf"\,{upright(shown)}\left({inner}\right)", Binding.FRACTION

    def _cases(self, node: Node) -> str:
        rows = []
        while isinstance(node, Branch):
            rows.append(
                rf"{self.latex(node.then)} & {upright(self.words.say('if', 'если'))}\;{self.latex(node.condition)}"
            )
            node = node.otherwise
        rows.append(f"{self.latex(node)} & {upright(self.words.say('otherwise', 'иначе'))}")
        return r"\begin{cases}" + r"\\".join(rows) + r"\end{cases}"
