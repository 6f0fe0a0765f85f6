"""Formulas as values: the letters that they are written in, and their use in later steps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from problems import limits
from problems.errors import SolveError
from problems.formulas.nodes import Arithmetic, Call, Compute, Name, Node, Values
from problems.formulas.operations import Apply
from problems.formulas.shapes import COMPLEX, REAL
from problems.formulas.sorts import Sort, require
from problems.text import NO_TEXT, Text


@dataclass(frozen=True, slots=True)
class Variable(Name):
    """A letter with no value of its own, such as the t of v(t)."""

    label: Text = NO_TEXT
    symbol: Text = NO_TEXT


@dataclass(frozen=True, slots=True)
class FormulaName(Name):
    """A step whose value is a formula. `symbols` are what its letters stand for: variables, quantities, constants."""

    symbols: tuple[tuple[str, Node], ...] = ()


@dataclass(frozen=True)
class Expression:
    """The value of a formula step. Its tree has only `Number`, π, `Name`, `Negate`, `Arithmetic` and `Call`."""

    tree: Node

    def at(self, numbers: Values) -> Any:
        """Its value where each letter has its SI number. Raises one of `nodes.FAILURES`."""
        is_complex = any(isinstance(number, complex) for number in numbers.values())
        return (self._over_complex if is_complex else self._over_reals)(numbers)

    @cached_property
    def _over_reals(self) -> Compute:
        return self.tree.compile()

    @cached_property
    def _over_complex(self) -> Compute:
        from problems.values.complex_numbers import COUNTERPARTS  # the kinds of value are built on this package

        def change(node: Node) -> Node:
            name = node.op if isinstance(node, Arithmetic) else node.function if isinstance(node, Call) else ""
            return Apply(COUNTERPARTS[name], tuple(node.children())) if name in COUNTERPARTS else node

        return _from_leaves(self.tree, change).compile()


@dataclass(frozen=True, slots=True)
class FormulaAt(Node):
    """A formula step with something put for each of its letters: `v(t_1)`, or just `v`."""

    formula: FormulaName
    arguments: tuple[Node, ...]

    @property
    def letters(self) -> list[str]:
        return [letter for letter, _ in self.formula.symbols]

    def sort(self) -> Sort:
        sorts = [argument.sort() for argument in self.arguments]
        for sort, (_, symbol) in zip(sorts, self.formula.symbols, strict=True):
            require(sort, symbol.sort().shaped(sort.shape.element))
        return self.formula.sort().shaped(COMPLEX if any(sort.shape.is_complex for sort in sorts) else REAL)

    def work(self) -> int:
        return limits.EXPRESSION_NODES + Node.work(self)

    def compile(self) -> Compute:
        name = self.formula.name
        arguments = {letter: each.compile() for letter, each in zip(self.letters, self.arguments, strict=True)}

        def formula_at(values: Values) -> Any:
            numbers = {letter: argument(values) for letter, argument in arguments.items()}
            return expression_of(name, values).at(numbers)

        return formula_at


def expression_of(name: str, values: Values) -> Expression:
    if not isinstance(expression := values[name], Expression):  # the step does not apply to this variant
        raise TypeError(name)
    return expression


def free_variables(node: Node) -> frozenset[str]:
    names = {part.name for part in node.walk() if isinstance(part, Variable)}
    return node.inputs() & names if names else frozenset()


def substituted(tree: Node, parts: Mapping[str, Node]) -> Node:
    return bounded(_from_leaves(tree, lambda node: parts.get(node.name, node) if isinstance(node, Name) else node))


def bounded(tree: Node) -> Node:
    """Formulas that use one another can double in size at each step."""
    level, count = [tree], 0
    for _ in range(limits.FORMULA_DEPTH):
        count += len(level)
        if count > limits.EXPRESSION_NODES:
            break
        if not (level := [child for node in level for child in node.children()]):
            return tree
    raise too_hard()


def too_hard() -> SolveError:
    return SolveError(
        "the formula is too large or too hard to work out; write it in a simpler form",
        "формула слишком велика или сложна для преобразования; запишите её проще",
    )


def _from_leaves(node: Node, change: Callable[[Node], Node]) -> Node:
    return change(node.map_children(lambda child: _from_leaves(child, change)))
