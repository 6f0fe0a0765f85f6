"""A step's formula as a student would write it: a plain tree in the letters of the paper."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problems.errors import FormatError
from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import (
    FAILURES,
    Arithmetic,
    Branch,
    Call,
    Constant,
    InUnit,
    Name,
    Negate,
    Node,
    Number,
    Values,
    WithUnit,
)
from problems.formulas.shapes import REAL
from problems.formulas.sorts import Sort, fits
from problems.formulas.unfolding import WRITTEN_FUNCTIONS
from problems.formulas.variables import FormulaName, Variable, bounded
from problems.model import Problem, Step
from problems.presentation.conversions import column_of
from problems.presentation.wording import Wording
from problems.steps.equation import Rearranged
from problems.text import Text
from problems.units import NO_UNIT, PLAIN, Unit, parse_unit
from problems.values.formulas import Symbolic

_MOST_WRITTEN_OUT = 30  # hidden steps in one formula


@dataclass(frozen=True, slots=True)
class Letter:
    """`source` computes the number that it stands for. A variable has none."""

    unit: Unit
    latex: Text
    label: Text
    is_positive: bool
    source: Node | None


@dataclass(frozen=True, slots=True)
class StepFormula:
    """`tree` has only `Number`, π, `Name`, `Negate`, `Arithmetic` and `Call`, and its names are keys of `letters`.

    It gives SI, or for an empirical formula a plain number of `result_unit`. Unless `has_dimensions`, some of its
    numbers hide a unit, and the dimensions of a student's formula say nothing.
    """

    tree: Node
    letters: Mapping[str, Letter]
    result_unit: Unit | None
    has_dimensions: bool


def formula_of(problem: Problem, step: Step, values: Values | None = None) -> StepFormula | None:
    """None for a step that has no formula to ask for: a pick, a look-up, a root, a lone letter, a compound value.

    A formula step needs a solved variant's `values`. For a branch they choose the case, which is otherwise the first.
    """
    if isinstance(kind := step.value_kind, Symbolic):
        if values is None or values[step.name] is None:
            return None
        return _of_formula_step(problem, step, kind, values[step.name].tree)
    if step.options or kind.is_compound:
        return None
    writer = _Writer(problem, values)
    try:
        node = writer.taken(step.formula.node)
        unit = node.unit if isinstance(node, WithUnit) else None
        tree = bounded(writer.tree(node.operand if isinstance(node, WithUnit) else node))
    except (_NoFormulaError, RecursionError, *FAILURES):
        return None
    if isinstance(tree, Name) or not writer.letters:
        return None
    return StepFormula(tree, writer.letters, unit, writer.has_dimensions and unit is None)


def _of_formula_step(problem: Problem, step: Step, kind: Symbolic, tree: Node) -> StepFormula:
    own = problem.scope.name(step.name)
    assert isinstance(own, FormulaName)
    letters = {}
    for name, node in own.symbols:
        has_unit = node.sort().dimension != PLAIN
        letters[name] = _letter(problem, node, name in kind.positive or (has_unit and name not in kind.signed))
    return StepFormula(tree, letters, None, _gives_dimension(tree, step))


def _gives_dimension(tree: Node, step: Step) -> bool:
    try:
        return fits(tree.sort(), Sort(step.unit.dimension))
    except FormatError:
        return False


def _letter(problem: Problem, node: Node, is_positive: bool, source: Node | None = None) -> Letter:
    if isinstance(node, Cell | Interpolate | Search):
        column = column_of(node)
        name, unit, symbol, label = column.name, column.unit, column.symbol, column.label
    elif isinstance(node, Constant | Variable):
        name, unit, symbol, label = node.name, node.unit, node.symbol, node.label
    else:
        assert isinstance(node, Name)
        quantity = problem.quantity(node.name)
        name, unit, symbol, label = node.name, node.unit, quantity.symbol, quantity.label
    latex = Text(*(Wording(problem, lang).symbol(name, symbol) for lang in ("en", "ru")))
    return Letter(unit, latex, label, is_positive, None if isinstance(node, Variable) else source or node)


class _NoFormulaError(Exception):
    pass


@dataclass(slots=True)
class _Writer:
    problem: Problem
    values: Values | None
    letters: dict[str, Letter] = field(default_factory=dict)
    has_dimensions: bool = True
    written_out: int = 0

    def taken(self, node: Node) -> Node:
        while isinstance(node, Branch | Rearranged):
            if isinstance(node, Rearranged):
                node = node.solution
            else:
                node = node.then if self.values is None or node.condition.compile()(self.values) else node.otherwise
        return node

    def tree(self, node: Node) -> Node:
        match node := self.taken(node):
            case Constant(name="pi"):
                return node
            case Name() if self._is_unseen(node):
                return self._written_out(self.problem.steps[node.name])
            case Constant() | Name() | Cell() | Interpolate() | Search():
                return self._as_letter(node, node)
            case Number():
                self.has_dimensions &= node.unit.dimension == PLAIN
                return Number(node.si)
            case Arithmetic() | Negate():
                return node.map_children(self.tree)
            case Call() if node.function in WRITTEN_FUNCTIONS:
                return node.map_children(self.tree)
            case Call(function="kelvin"):
                return self.tree(node.arguments[0])
            case Call(function="celsius"):
                return self.tree(InUnit(node.arguments[0], parse_unit("degC")))
            case InUnit(operand=Constant() | Name() | Cell() | Interpolate() | Search() as operand):
                self.has_dimensions = False
                return self._as_letter(operand, node)
        raise _NoFormulaError

    def _is_unseen(self, name: Name) -> bool:
        """The letter of a hidden step stands on the paper only if its formula is given there."""
        step = self.problem.steps.get(name.name)
        return step is not None and step.hidden and not step.formula_given and step.assumption is None

    def _written_out(self, step: Step) -> Node:
        self.written_out += 1
        if self.written_out > _MOST_WRITTEN_OUT:
            raise _NoFormulaError
        return self.tree(step.formula.node)

    def _as_letter(self, node: Constant | Name | Cell | Interpolate | Search, source: Node) -> Name:
        sort = node.sort()
        if sort.options or sort.shape != REAL:
            raise _NoFormulaError
        name = node.name if isinstance(node, Constant | Name) else column_of(node).name
        letter = _letter(self.problem, node, self._is_positive(node, source), source)
        if self.letters.setdefault(name, letter).source != source:  # one letter cannot stand for two numbers
            raise _NoFormulaError
        return Name(name, NO_UNIT if isinstance(source, InUnit) else letter.unit)

    def _is_positive(self, node: Node, source: Node) -> bool:
        if self.values is not None and source.compile()(self.values) < 0:
            return False
        if isinstance(node, Name) and node.name in self.problem.givens:
            return self.problem.givens[node.name].least >= 0
        return not (isinstance(node, Name) and self.problem.steps[node.name].direction)
