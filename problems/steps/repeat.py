"""A value after a procedure that repeats while a condition holds, such as enlarging pipes one size at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from problems import limits
from problems.errors import SolveError, at
from problems.fields import Fields, check_name, expect, unknown
from problems.formulas import sorts
from problems.formulas.nodes import Compute, Name, Node, Values
from problems.formulas.parsing import parse
from problems.formulas.scope import Scope
from problems.formulas.sorts import TRUTH, Sort
from problems.repetition import repeat_keys
from problems.steps.kind import Context, StepKind
from problems.units import NO_UNIT, Unit


@dataclass(frozen=True, slots=True)
class Assignment(Node):
    target: str
    value: Node


@dataclass(frozen=True, slots=True)
class Repeat(Node):
    """Sets `start`; then computes `each`, and while `condition` holds sets all of `next` at once and goes round."""

    start: tuple[Assignment, ...]
    each: tuple[Assignment, ...]
    condition: Node
    next: tuple[Assignment, ...]
    result: Node

    def sort(self) -> Sort:
        return self.result.sort()

    def inputs(self) -> frozenset[str]:
        own = {assignment.target for assignment in self.start + self.each}
        return (Node.inputs(self) - own).union(*(assignment.inputs() for assignment in self.start))

    def work(self) -> int:
        return limits.LOOP_PASSES * Node.work(self)

    def compile_passes(self) -> Compute:
        """A function that yields the values of each pass, the last being the one where the condition fails."""
        start, each, update = (
            [(a.target, a.value.compile()) for a in part] for part in (self.start, self.each, self.next)
        )
        condition = self.condition.compile()

        def passes(values: Values) -> Iterator[dict[str, Any]]:
            state = {**values, **{name: compute(values) for name, compute in start}}
            for _ in range(limits.LOOP_PASSES):
                for name, compute in each:
                    state[name] = compute(state)
                yield state
                if not condition(state):
                    return
                state = {**state, **{name: compute(state) for name, compute in update}}
            raise SolveError("the procedure does not come to an end", "процедура не заканчивается")

        return passes

    def compile(self) -> Compute:
        passes, result = self.compile_passes(), self.result.compile()
        return lambda values: result(list(passes(values))[-1])


def same_procedure(a: Node, b: Node) -> bool:
    """Whether two steps take their values from one `[repeat]` block."""
    if not (isinstance(a, Repeat) and isinstance(b, Repeat)):
        return False
    return (a.start, a.condition, a.next) == (b.start, b.condition, b.next)


def read(fields: Fields, context: Context) -> Node:
    name, scope = fields.need("after", str), context.plain_scope
    block = context.block("repeat", name)
    with at("repeat", name), Fields(block) as procedure:
        start = [_assignment(target, text, scope) for target, text in _entries(procedure, "start")]
        scope = scope.with_names({assignment.target: _local(assignment) for assignment in start})
        each = []
        for target, text in _entries(procedure, "each"):
            each.append(_assignment(target, text, scope))
            scope = scope.with_names({target: _local(each[-1])})
        condition = parse(procedure.need("while", str), scope)
        sorts.require(condition.sort(), TRUTH)
        update = [_assignment(target, text, scope) for target, text in _entries(procedure, "next")]
        _check_updates(update, start)
    with at("take"):
        result = parse(fields.need("take", str), scope)
    return Repeat(tuple(start), tuple(each), condition, tuple(update), result)


def _entries(procedure: Fields, key: str) -> list[tuple[str, Any]]:
    return list(repeat_keys(procedure.get(key, dict, {}), procedure.get("for_each", list, [])).items())


def _assignment(target: str, text: Any, scope: Scope) -> Assignment:
    with at(target):
        value = parse(expect(text, str), scope)
        value.sort()
        return Assignment(check_name(target), value)


def _local(assignment: Assignment) -> Name:
    value, sort = assignment.value, assignment.value.sort()
    if isinstance(value, Name):
        return Name(assignment.target, value.unit, value.options, value.shape)
    unit = Unit("", 1.0, 0.0, sort.dimension) if sort.dimension else NO_UNIT
    return Name(assignment.target, unit, sort.options, sort.shape)


def _check_updates(update: list[Assignment], start: list[Assignment]) -> None:
    state = {assignment.target: _local(assignment) for assignment in start}
    for assignment in update:
        with at("next", assignment.target):
            if assignment.target not in state:
                raise unknown(assignment.target, state, "name in “start”", "в «start» имени")
            sorts.require(assignment.value.sort(), state[assignment.target].sort())


REPEAT = StepKind(read)
