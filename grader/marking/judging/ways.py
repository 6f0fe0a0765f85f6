"""A step's right ways, prepared once for marking."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from grader.answers.constants import unit_slack, with_rounded_rates, with_usual_constants
from grader.answers.spans import Span
from grader.marking.spans import World, attempt, spread, spread_by_parts
from grader.trees import meets_compound, settling, with_table
from problems.formulas.formula import Formula
from problems.formulas.functions import FUNCTIONS
from problems.formulas.lookups import Interpolate, Search
from problems.formulas.nodes import Call, Compare, Compute, Node, Values, WithUnit
from problems.graph import upstream
from problems.model import Problem, Step
from problems.steps.system import Nonlinear, Simultaneous
from problems.values.kind import ValueKind

Outcomes = Callable[[Values], Any]


@dataclass(frozen=True, slots=True)
class Way:
    """One formula for a step. `outcomes` gives a tuple: several values where the rows of a catalogue tie."""

    compute: Compute
    inputs: tuple[str, ...]
    outcomes: Outcomes
    usual: tuple[Compute, ...]
    slack: tuple[float, float]
    kind: ValueKind | None  # the step's, if compound values come in or go out

    def bare_span(self, world: World) -> Span | None:
        """With no constant or unit rounded."""
        if self.kind:
            return spread_by_parts(self.kind, self.compute, self.inputs, world)
        return spread(self.compute, self.inputs, world)

    def span(self, world: World) -> Span | None:
        if self.kind:
            return spread_by_parts(self.kind, self.compute, self.inputs, world, self.usual)
        if (span := spread(self.compute, self.inputs, world)) is None:
            return None
        value, low, high = span
        slack = abs(value) * self.slack[0] + self.slack[1]
        for usual in self.usual:
            if (moved := attempt(usual, world.values)) is not None:
                low, high = low + min(moved - value, 0.0), high + max(moved - value, 0.0)
        return Span(value, low - slack, high + slack)


@dataclass(frozen=True, slots=True)
class Ways:
    right: tuple[Way, ...]
    inputs: frozenset[str]
    is_exact: bool
    is_stepwise: bool  # a look-up or a rounding, though not marked exactly


@lru_cache(maxsize=8192)
def ways_of(step: Step) -> Ways:
    formulas = (step.formula, *step.also)
    inputs = frozenset[str]().union(*(each.inputs for each in (*formulas, step.only_if) if each))
    if step.accept:
        inputs |= step.accept.inputs - {step.name}
    ways = tuple(_way(step, formula) for formula in formulas)
    return Ways(ways, inputs, step.is_exact, _is_stepwise(step.formula.node))


@lru_cache(maxsize=256)
def earlier_names(problem: Problem) -> dict[str, set[str]]:
    """For each step, all that it depends on."""
    needs = {name: ways_of(step).inputs for name, step in problem.steps.items()}
    return {name: upstream(needs, name) for name in needs}


@lru_cache(maxsize=1024)
def past_the_tables(step: Step) -> tuple[Way, ...]:
    """What a student does whose own value lies outside a table: takes its last row, or extends it."""
    tree = step.formula.node
    tables = {node.table: None for node in tree.walk() if isinstance(node, Interpolate)}
    trees = [with_table(tree, table, replace(table, beyond=rule)) for table in tables for rule in ("clamp", "extend")]
    return tuple(_way(step, Formula.of(each)) for each in trees)


def equations_of(step: Step) -> list[Compare]:
    """Those of the system that the step is an unknown of."""
    node = step.formula.node
    equations = node.equations if isinstance(node, Simultaneous | Nonlinear) else ()
    return [equation for equation in equations if isinstance(equation, Compare)]


def _way(step: Step, formula: Formula) -> Way:
    node, compute, inputs = formula.node, settling(step, formula.compute), tuple(sorted(formula.inputs))
    usual = () if step.options else with_usual_constants(node) + with_rounded_rates(node, step.unit)
    usual, kind = tuple(settling(step, each) for each in usual), step.value_kind if meets_compound(step) else None
    return Way(compute, inputs, _outcomes(node, compute), usual, unit_slack(node, step.unit), kind)


def _outcomes(node: Node, compute: Compute) -> Outcomes:
    if not isinstance(node, Search):
        return lambda values: (compute(values),)
    best_rows = node.compile_rows()
    cells = node.table.columns[node.column].cells if node.column else {row: row for row in node.table.rows}
    return lambda values: tuple(cells[row] for row in best_rows(values)) or (compute(values),)


def _is_stepwise(node: Node) -> bool:
    if isinstance(node, WithUnit):
        return _is_stepwise(node.operand)
    return isinstance(node, Search) or (isinstance(node, Call) and FUNCTIONS[node.function].is_stepwise)
