"""A chemical equation: its substances, and their coefficients up to a factor."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields
from problems.formulas.nodes import Node
from problems.formulas.operations import Fixed, Operation
from problems.formulas.shapes import Shape
from problems.formulas.sorts import NUMBER, Sort, fault
from problems.units import Unit
from problems.values.arrays import nth
from problems.values.kind import Pen, ValueKind, up_to_factor

if TYPE_CHECKING:
    from problems.model import Quantity

_SHAPE = Shape("reaction")
_ARROW = re.compile(r"->|→|=")
_TERM = re.compile(r"(?:([1-9]\d{0,3}(?:\.\d+)?|0\.\d*[1-9]) *)?([A-Ze(\[]\S{0,39})")
_SUBSTANCE = re.compile(r"(?P<atoms>[^^]+)(?:\^(?P<charge>[1-9]?)(?P<sign>[+-]))?")
_PIECE = re.compile(r"([(\[])|([A-Z][a-z]?|[)\]])([1-9]\d{0,2})?")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
_CHARGE = "+"


@dataclass(frozen=True, slots=True)
class Reaction:
    """`coefficients` are those of the reactants, and then of the products."""

    reactants: tuple[str, ...]
    products: tuple[str, ...]
    coefficients: tuple[float, ...]

    @property
    def substances(self) -> tuple[str, ...]:
        return self.reactants + self.products

    def balances(self) -> list[list[int]]:
        """For each element, and for charge: what one of each substance brings, with products counted negative."""
        contents = [composition(substance) for substance in self.substances]
        signs = [1] * len(self.reactants) + [-1] * len(self.products)
        elements = sorted({element for content in contents for element in content})
        return [
            [sign * content[element] for sign, content in zip(signs, contents, strict=True)] for element in elements
        ]

    @property
    def is_balanced(self) -> bool:
        sums = (sum(n * c for n, c in zip(row, self.coefficients, strict=True)) for row in self.balances())
        return all(abs(total) < 1e-6 for total in sums)

    def written(self, arrow: str = "->", names: Sequence[str] = (), space: str = " ") -> str:
        pairs = zip(self.coefficients, names or self.substances, strict=True)
        terms = [name if count == 1 else f"{count:g}{space}{name}" for count, name in pairs]
        return f"{' + '.join(terms[: len(self.reactants)])} {arrow} {' + '.join(terms[len(self.reactants) :])}"

    def typeset(self) -> str:
        return self.written("→", [_typeset(substance) for substance in self.substances], "")


@dataclass(frozen=True, slots=True)
class Chemical(ValueKind):
    name = "reaction"

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        if unit.text:
            with at("unit"):
                raise FormatError("a chemical equation has no unit", "у уравнения реакции нет единицы")
        return cls()

    @property
    def shape(self) -> Shape:
        return _SHAPE

    def own_notation(self, text: str) -> Node:
        """With no coefficients written, it is balanced here. The method shows it bare, so as not to give them away."""
        reaction = read_reaction(text)
        bare = replace(reaction, coefficients=(1.0,) * len(reaction.substances))
        return Fixed(_balanced(bare) if reaction == bare else reaction, _SHAPE, rf"\text{{{bare.typeset()}}}")

    def check_key(self, node: Node) -> None:
        for part in node.walk():
            if isinstance(part, Fixed) and part.shape == _SHAPE and not part.value.is_balanced:
                raise FormatError(
                    f"“{part.value.written()}” is not balanced; leave the coefficients out to have them found",
                    f"«{part.value.written()}» не уравнено; уберите коэффициенты, и они будут найдены",
                )

    def parts(self, value: Reaction) -> tuple[float, ...]:
        return value.coefficients

    def rebuilt(self, parts: Sequence[float], like: Reaction) -> Reaction:
        return replace(like, coefficients=tuple(parts))

    def figures(self, value: Reaction) -> tuple[float, ...]:
        return up_to_factor(value.coefficients)

    def write(self, value: Reaction, quantity: "Quantity") -> str:
        return value.written()

    def read(self, text: str, quantity: "Quantity") -> Reaction:
        return read_reaction(text)

    def show(self, value: Reaction, quantity: "Quantity", pen: Pen) -> str:
        return pen.words(value.typeset())


def read_reaction(text: str) -> Reaction:
    """As an author writes it, with spaces round each plus, since a charge has one too."""
    sides = [[_TERM.fullmatch(term.strip()) for term in side.split(" + ")] for side in _ARROW.split(text)]
    terms = [term for side in sides for term in side if term]
    if len(sides) != 2 or len(terms) != sum(map(len, sides)) or len(terms) > limits.PARTS:
        raise FormatError(
            f"write a chemical equation as H2 + O2 -> H2O, with at most {limits.PARTS} substances",
            f"уравнение реакции пишите так: H2 + O2 -> H2O; веществ не больше {limits.PARTS}",
        )
    names = tuple(term[2] for term in terms)
    for name in names:
        composition(name)
    return Reaction(names[: len(sides[0])], names[len(sides[0]) :], tuple(float(term[1] or 1) for term in terms))


def composition(substance: str) -> Counter[str]:
    """The atoms of `Al2(SO4)3` or `SO4^2-`, and under “+” its charge. An electron is `e^-`."""
    unreadable = FormatError(f"cannot read the substance “{substance}”", f"не удаётся прочитать вещество «{substance}»")
    match = _SUBSTANCE.fullmatch(substance)
    if not match or (substance != "e^-" and _PIECE.sub("", match["atoms"])):
        raise unreadable
    groups: list[Counter[str]] = [Counter()]
    for opening, piece, count in _PIECE.findall(match["atoms"]):
        if opening:
            groups.append(Counter())
        elif piece.isalpha() or len(groups) > 1:
            inner = {piece: 1} if piece.isalpha() else groups.pop()
            groups[-1].update({element: n * int(count or 1) for element, n in inner.items()})
        else:
            raise unreadable
    if len(groups) > 1:
        raise unreadable
    if match["sign"]:
        groups[0][_CHARGE] = int(match["sign"] + (match["charge"] or "1"))
    return groups[0]


def _balanced(reaction: Reaction) -> Reaction:
    """With the smallest whole coefficients."""
    if reaction.is_balanced:
        return reaction
    import sympy

    ways = sympy.Matrix(reaction.balances()).nullspace()
    if len(ways) != 1 or not all(share > 0 for share in ways[0]):
        raise FormatError(
            "the equation cannot be balanced in just one way; check the substances, or write the coefficients",
            "уравнение нельзя уравнять единственным способом; проверьте вещества или расставьте коэффициенты",
        )
    common = math.lcm(*(share.q for share in ways[0]))
    return replace(reaction, coefficients=tuple(float(share * common) for share in ways[0]))


def _typeset(substance: str) -> str:
    atoms, _, charge = substance.partition("^")
    return atoms.translate(_SUBSCRIPTS) + charge.translate(_SUPERSCRIPTS)


def _coefficient_sort(_: Sort, substance: Sort) -> Sort:
    if not substance.options:
        raise fault(
            "{a} stands where a substance in quotes is needed", "вместо вещества в кавычках стоит {a}", a=substance
        )
    return NUMBER


def _coefficient(reaction: Reaction, substance: str) -> float:
    return reaction.coefficients[reaction.substances.index(substance)]


OPERATIONS = (
    Operation("[n]", "reaction", lambda r, place: nth(r.coefficients, place), lambda *_: NUMBER, r"\nu_{#2}", 2, 2),
    Operation("coefficient", "reaction", _coefficient, _coefficient_sort, r"\nu\left(#2\right)", 2, 2),
)
