"""How a formula was read: as LaTeX, and as plain text that reads back to the same value."""

from decimal import Decimal

from grader.answers.formula.functions import Literal
from grader.answers.formula.symbols import Symbols
from problems.formulas.nodes import Arithmetic, Call, Constant, Name, Negate, Node, Number, WithUnit
from problems.presentation.latex import Binding

_ENGLISH_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_RUSSIAN_NAMES = {**_ENGLISH_NAMES, "tan": "tg", "cot": "ctg", "atan": "arctg"}
_LONGEST_WITHOUT_POWER = 25

Piece = tuple[str, Binding]


def as_text(node: Node, symbols: Symbols, lang: str) -> str:
    return _Plain(symbols, lang).piece(node)[0]


def as_latex(node: Node, symbols: Symbols, lang: str) -> str:
    return _Latex(symbols, lang).piece(node)[0]


class _Plain:
    brackets, times, minus, degree, comma = "({})", "·", "−", "°", ","

    def __init__(self, symbols: Symbols, lang: str) -> None:
        self.symbols, self.lang = symbols, lang

    def piece(self, node: Node) -> Piece:
        match node:
            case Name(name=name) | Constant(name=name):
                return self.symbol(name), Binding.ATOM
            case Number():
                return self.number(node)
            case WithUnit(operand=operand):
                return self.within(operand, Binding.ATOM) + self.degree, Binding.FRACTION
            case Negate(operand=operand):
                return self.minus + self.within(operand, Binding.PRODUCT), Binding.NEGATIVE
            case Arithmetic(op="+" | "-" as op, left=left, right=right):
                sign = "+" if op == "+" else self.minus
                return f"{self.piece(left)[0]} {sign} {self.within(right, Binding.PRODUCT)}", Binding.SUM
            case Arithmetic(op="*", left=left, right=right):
                return self.leading(left) + self.times + self.within(right, Binding.FRACTION), Binding.PRODUCT
            case Arithmetic(op="/", left=left, right=right):
                return self.fraction(left, right)
            case Arithmetic(left=left, right=right):
                return self.power(left, right), Binding.FRACTION
            case Call(function=function, arguments=arguments):
                return self.call(function, "; ".join(self.piece(each)[0] for each in arguments)), Binding.FRACTION
        raise TypeError(f"{type(node).__name__} is not part of a typed formula")

    def within(self, node: Node, least: Binding) -> str:
        text, binding = self.piece(node)
        return text if binding >= least else self.brackets.format(text)

    def leading(self, node: Node) -> str:
        text, binding = self.piece(node)
        is_bare = binding is not Binding.SUM and not (
            isinstance(node, Arithmetic) and binding is Binding.PRODUCT and node.op == "/"
        )
        return text if is_bare else self.brackets.format(text)

    def number(self, node: Number) -> Piece:
        size = Decimal(node.exact) if isinstance(node, Literal) else Decimal(repr(abs(node.number))).normalize()
        digits, binding = f"{size:f}", Binding.ATOM
        if len(digits) > _LONGEST_WITHOUT_POWER and not isinstance(node, Literal):
            mantissa, _, exponent = f"{size:e}".partition("e")
            digits, binding = mantissa + self.times + self.power(Number(10.0), Number(float(exponent))), Binding.PRODUCT
        digits = digits.replace(".", self.comma) if self.lang == "ru" else digits
        if node.unit.text:
            digits, binding = digits + self.degree, min(binding, Binding.FRACTION)
        return (self.minus + digits, Binding.NEGATIVE) if node.number < 0 else (digits, binding)

    def symbol(self, name: str) -> str:
        return "π" if name == "pi" else self.symbols.typed_as(name, self.lang)

    def fraction(self, above: Node, below: Node) -> Piece:
        return f"{self.leading(above)}/{self.within(below, Binding.FRACTION)}", Binding.PRODUCT

    def power(self, base: Node, exponent: Node) -> str:
        raised = self.piece(exponent)[0]
        return self.within(base, Binding.ATOM) + {"2": "²", "3": "³"}.get(raised, f"^({raised})")

    def call(self, function: str, inside: str) -> str:
        return f"{'√' if function == 'sqrt' else self.name_of(function)}({inside})"

    def name_of(self, function: str) -> str:
        return (_RUSSIAN_NAMES if self.lang == "ru" else _ENGLISH_NAMES).get(function, function)


class _Latex(_Plain):
    brackets, times, minus, degree, comma = r"\left({}\right)", r" \cdot ", "-", r"^{\circ}", "{,}"

    def symbol(self, name: str) -> str:
        symbol = self.symbols.by_name.get(name)
        return symbol.latex(self.lang) if symbol else r"\pi" if name == "pi" else name

    def fraction(self, above: Node, below: Node) -> Piece:
        return rf"\frac{{{self.piece(above)[0]}}}{{{self.piece(below)[0]}}}", Binding.FRACTION

    def power(self, base: Node, exponent: Node) -> str:
        return f"{{{self.within(base, Binding.ATOM)}}}^{{{self.piece(exponent)[0]}}}"

    def call(self, function: str, inside: str) -> str:
        shapes = {"sqrt": r"\sqrt{%s}", "cbrt": r"\sqrt[3]{%s}", "exp": "e^{%s}", "abs": r"\left|%s\right|"}
        name = self.name_of(function).replace("_", r"\_")
        return shapes.get(function, rf"\operatorname{{{name}}}\left(%s\right)") % inside
