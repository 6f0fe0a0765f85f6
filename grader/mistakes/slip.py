"""A slip, and the three ways to make one: change the result, an input or a part of the formula."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from grader.trees import edits, rewritten, unit_of
from problems.formulas.lookups import Cell
from problems.formulas.nodes import Arithmetic, Compute, Constant, Name, Node, Number
from problems.model import Problem, Quantity, Step
from problems.text import NO_TEXT, Text
from problems.units import Unit

Change = Callable[[Any], Any]


@dataclass(frozen=True, slots=True, eq=False)
class Slip:
    """`clause` completes "It looks as if …", with gaps for the `{step}` and for `{what}` was mishandled.

    An author's clause is a whole note instead. `inputs` are names that it reads beyond the step's own.
    """

    mistake: str
    clause: Text
    advice: Text = NO_TEXT
    what: Text = NO_TEXT
    compute: Compute = lambda _: None
    inputs: frozenset[str] = frozenset()
    is_authors: bool = False

    def made(self, compute: Compute, what: Text = NO_TEXT) -> "Slip":
        return Slip(self.mistake, self.clause, self.advice, what, compute)


@dataclass(frozen=True, slots=True)
class Operand:
    """A number that enters a formula: a given, an earlier step, a table's cell or a constant."""

    node: Node
    name: str
    label: Text
    unit: Unit


def quoted(label: Text, name: str) -> Text:
    return Text(f"“{label['en'] or name}”", f"«{label['ru'] or name}»")


def named(quantity: Quantity) -> Text:
    return quoted(quantity.label, quantity.name)


def times(factor: float) -> Change:
    return lambda value: value * factor


def plus(amount: float) -> Change:
    return lambda value: value + amount


def both_ways(*factors: float) -> list[Change]:
    return [times(each) for factor in factors for each in (factor, 1 / factor)]


@dataclass(frozen=True)
class Site:
    """A step that slips are made in."""

    problem: Problem
    step: Step

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.step.formula.node.walk())

    @cached_property
    def operands(self) -> list[Operand]:
        found = (self._operand(node) for node in self.nodes)
        return list({operand.name: operand for operand in found if operand}.values())

    @cached_property
    def units(self) -> set[Unit]:
        return {self.step.unit, *map(unit_of, self.nodes)}

    def of_result(self, slip: Slip, changes: Iterable[Change]) -> Iterator[Slip]:
        for change in changes:
            yield slip.made(
                _then(self.step.formula.compute, self._in_each_part(self.step.name, change)), named(self.step)
            )

    def of_operand(self, slip: Slip, operand: Operand, changes: Iterable[Change]) -> Iterator[Slip]:
        """The operand is changed wherever it stands."""
        formula, what = self.step.formula, quoted(operand.label, operand.name)
        if isinstance(operand.node, Name):
            compute, read, key = formula.compute, operand.node.compile(), operand.name
        else:
            key = "@operand"
            tree = rewritten(formula.node, lambda node: Name(key) if node == operand.node else node)
            compute, read = tree.compile(), operand.node.compile()
        for change in changes:
            yield slip.made(with_changed(compute, key, _then(read, self._in_each_part(key, change))), what)

    def of_all(self, slip: Slip, operands: Iterable[Operand], changes: Iterable[Change]) -> Iterator[Slip]:
        """The same change in each of several inputs."""
        names = [operand.name for operand in operands if isinstance(operand.node, Name)]
        for change in changes if len(names) > 1 else ():
            yield slip.made(_with_all_changed(self.step.formula.compute, names, change), named(self.step))

    def of_each_use(self, slip: Slip, operand: Operand, factor: float) -> Iterator[Slip]:
        """An operand that stands in several places is multiplied in one of them."""
        if self.nodes.count(operand.node) > 1:
            scaled = Arithmetic("*", operand.node, Number(factor))
            yield from self.of_parts(slip, lambda node: [scaled] if node == operand.node else [])

    def of_parts(self, slip: Slip, edit: Callable[[Node], Iterable[Node]]) -> Iterator[Slip]:
        """One part of the formula at a time is replaced by what `edit` offers for it."""
        for tree, _ in edits(self.step.formula.node, edit):
            yield slip.made(tree.compile(), named(self.step))

    def of_dropped(
        self, slip: Slip, unnamed: Text, keep: Callable[[Node], Iterable[tuple[Node, Node]]]
    ) -> Iterator[Slip]:
        """As `of_parts`, where `keep` gives what is left and the part concerned, which is named if it can be."""
        parts: list[Node] = []

        def edit(node: Node) -> Iterator[Node]:
            for left, part in keep(node):
                parts.append(part)
                yield left

        for tree, _ in edits(self.step.formula.node, edit):
            operand = next(filter(None, map(self._operand, parts[-1].walk())), None)
            made = slip.made(tree.compile(), quoted(operand.label, operand.name) if operand else NO_TEXT)
            yield made if operand else replace(made, clause=unnamed)

    def _quantity(self, name: str) -> Quantity | None:
        """None for a letter that is only a variable."""
        return self.step if name == self.step.name else self.problem.steps.get(name) or self.problem.givens.get(name)

    def _in_each_part(self, name: str, change: Change) -> Change:
        quantity = self._quantity(name)
        if quantity is None or not (kind := quantity.value_kind).is_compound:
            return change
        return lambda value: kind.rebuilt([change(part) for part in kind.parts(value)], value)

    def _operand(self, node: Node) -> Operand | None:
        if isinstance(node, Name) and not node.options and node.name in self.step.formula.inputs:
            quantity = self._quantity(node.name)
            return Operand(node, node.name, quantity.label if quantity else NO_TEXT, node.unit)
        if isinstance(node, Constant):
            return Operand(node, "π" if node.name == "pi" else node.name, node.label, node.unit)
        if isinstance(node, Cell) and node.row in self.step.formula.inputs:
            column = node.table.columns[node.column]
            return None if column.options else Operand(node, f"{node.row}.{column.name}", column.label, column.unit)
        return None


def with_changed(compute: Compute, name: str, instead: Compute) -> Compute:
    return lambda values: compute({**values, name: instead(values)})


def _with_all_changed(compute: Compute, names: list[str], change: Change) -> Compute:
    return lambda values: compute({**values, **{name: change(values[name]) for name in names}})


def _then(compute: Compute, change: Change) -> Compute:
    return lambda values: change(compute(values))
