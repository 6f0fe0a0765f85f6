"""Whether a variant lies so near a threshold that honest rounding could change a pick, a count or a branch.

Each step that decides something is computed again with its computed values nudged up, and down, where it decides.
"""

from collections.abc import Set
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from generators.closeness import is_within
from problems.errors import SolveError
from problems.formulas.formula import Formula
from problems.formulas.functions import FUNCTIONS
from problems.formulas.lookups import Search, scanned_row
from problems.formulas.nodes import (
    Arithmetic,
    Branch,
    Call,
    Compare,
    Compute,
    InUnit,
    Name,
    Negate,
    Node,
    Values,
    WithUnit,
    equal,
)
from problems.formulas.shapes import REAL
from problems.model import Problem, Step
from problems.precision import KELVINS, RELATIVE, WORST_ROUNDING
from problems.solver import compute_step
from problems.steps.repeat import Assignment, Repeat
from problems.units import TEMPERATURE, Kind

_OF_ROUNDING_STEP = 0.15  # 1 % of a count of 200 would leave no number clear
_RELAXED = 0.25
_KEEP_DIGITS = {"min", "max", "abs", "kelvin", "celsius"}


def close_calls(problem: Problem, values: Values) -> int:
    """0 for a clear variant. A step near a threshold counts once, and twice if it is very near."""
    return sum(
        1 + _changes(slightly, values) for fully, slightly in _deciding_steps(problem) if _changes(fully, values)
    )


def _changes(nudged: list[Step], values: Values) -> bool:
    try:
        return not all(_is_same(step, compute_step(step, values), values[step.name]) for step in nudged)
    except SolveError:
        return True


def _is_same(step: Step, value: Any, reference: Any) -> bool:
    if step.is_exact or value is None or reference is None:
        return equal(value, reference)
    if step.value_kind.is_compound:
        return is_within(step, value, reference, WORST_ROUNDING)
    scale = KELVINS / RELATIVE if step.unit.kind is Kind.TEMPERATURE else abs(reference)
    return bool(abs(value - reference) <= WORST_ROUNDING * scale)


@lru_cache(maxsize=256)
def _deciding_steps(problem: Problem) -> list[tuple[list[Step], list[Step]]]:
    """For each such step, its copies nudged both ways by the whole clearance, and by a part of it."""
    measured = {name for name, given in problem.givens.items() if not given.is_exact}
    rounded = {step.name for block in problem.blocks for step in block.assumed}
    deciding = []
    for step in problem.steps.values() if problem.clearance > 0 else ():
        nudger = _Nudger(problem, measured, set(rounded), problem.clearance)
        nudger.note_locals(step.formula.node)
        if not step.is_exact and nudger.is_rounded(step.formula.node):
            rounded.add(step.name)
        parts = [formula.node for formula in (step.formula, step.only_if) if formula]
        if any(isinstance(node, _Nudged) for part in parts for node in nudger.tree(part).walk()):
            deciding.append((nudger.both_ways(step, 1), nudger.both_ways(step, _RELAXED)))
    return deciding


@dataclass(frozen=True, slots=True)
class _Nudged(Node):
    operand: Node
    margin: Compute
    sign: float

    def compile(self) -> Compute:
        operand, margin, sign = self.operand.compile(), self.margin, self.sign
        return lambda values: operand(values) + sign * margin(values)


@dataclass(frozen=True, slots=True)
class _Nudger:
    """`rounded` names the values that a student carries rounded; `measured` are the givens that are not whole."""

    problem: Problem
    measured: Set[str]
    rounded: set[str]
    share: float
    sign: float = 1.0

    def note_locals(self, node: Node) -> None:
        assignments = [part for part in node.walk() if isinstance(part, Assignment)]
        while fresh := {a.target for a in assignments if a.target not in self.rounded and self.is_rounded(a.value)}:
            self.rounded.update(fresh)

    def is_rounded(self, node: Node) -> bool:
        """Givens, table cells, whole numbers and their sums are known exactly, so one on a limit is no trap."""
        match node:
            case Name(name=name):
                return name in self.rounded
            case Call(function=function) if FUNCTIONS[function].is_stepwise:
                return False
            case Search():
                return False
            case Branch(then=then, otherwise=otherwise):
                return self.is_rounded(then) or self.is_rounded(otherwise)
            case Repeat(result=result):
                return self.is_rounded(result)
            case Call(function=function) if function in _KEEP_DIGITS:
                return any(map(self.is_rounded, node.children()))
            case Arithmetic(op="+" | "-") | Negate() | InUnit() | WithUnit():
                return any(map(self.is_rounded, node.children()))
        return self._is_measured(node)

    def both_ways(self, step: Step, part: float) -> list[Step]:
        return [replace(self, sign=sign * part)._step(step) for sign in (1, -1)]

    def tree(self, node: Node) -> Node:
        changed = node.map_children(self.tree)
        match node, changed:
            case Compare(op="<" | "<=" | ">" | ">="), Compare():
                if self.is_rounded(node.left):
                    return replace(changed, left=_Nudged(changed.left, self._margin(node.left), self.sign))
                if self.is_rounded(node.right):
                    return replace(changed, right=_Nudged(changed.right, self._margin(node.right), -self.sign))
            case Call(), Call() if FUNCTIONS[node.function].is_stepwise and self.is_rounded(node.arguments[0]):
                value, *multiple = changed.arguments
                return replace(changed, arguments=(_Nudged(value, self._rounding_margin(node), self.sign), *multiple))
            case Search(least=Node() as least), Search():
                return replace(changed, least=self._score(least, scanned_row(node.table)))
        return changed

    def _step(self, step: Step) -> Step:
        only_if = step.only_if and Formula.of(self.tree(step.only_if.node))
        return replace(step, formula=Formula.of(self.tree(step.formula.node)), only_if=only_if)

    def _is_measured(self, node: Node) -> bool:
        return any(name in self.rounded or name in self.measured for name in node.inputs())

    def _score(self, node: Node, row: str) -> Node:
        """What ranks a table's rows, with the parts that are the same for every row nudged."""
        if row in node.inputs():
            return node.map_children(lambda child: self._score(child, row))
        if node.sort().dimension is None or node.sort().shape != REAL or not self._is_measured(node):
            return node
        return _Nudged(node, self._margin(node), self.sign)

    def _rounding_margin(self, call: Call) -> Compute:
        value, *rest = call.arguments
        margin, multiple = self._margin(value), rest[0].compile() if rest else lambda _: 1.0
        return lambda values: min(margin(values), _OF_ROUNDING_STEP * abs(multiple(values)))

    def _margin(self, node: Node) -> Compute:
        """How far off a student's value may be. A difference is as uncertain as its larger term."""
        if isinstance(node, Arithmetic) and node.op in ("+", "-"):
            terms = [self._margin(term) for term in node.children() if self.is_rounded(term)]
            return lambda values: max((term(values) for term in terms), default=0.0)
        if isinstance(node, InUnit):
            inner, factor = self._margin(node.operand), node.unit.factor
            return lambda values: inner(values) / factor
        step = self.problem.steps.get(node.name) if isinstance(node, Name) else None
        compute, share, times = node.compile(), self.share, self.share / RELATIVE
        least = times * (step.absolute_tolerance or 0.0) if step else 0.0
        most = times * KELVINS if node.sort().dimension == TEMPERATURE else float("inf")
        return lambda values: max(min(share * abs(compute(values)), most), least)
