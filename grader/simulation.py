"""Simulated students, who can work any problem from its step graph."""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from random import Random
from typing import Any, Literal

from grader.answers.asked_formulas import SUFFIX, asked_formulas, typed_formula
from grader.answers.kinds import read_entry
from grader.reading import read_answer
from grader.tolerance import EXACT_DIGITS, safe_digits
from grader.trees import rewritten, settling
from problems.formulas.nodes import FAILURES, Arithmetic, Call, Compute, Constant, Node, Number, Values
from problems.formulas.variables import Expression
from problems.model import Block, Problem, Step
from problems.numbers import round_to_digits
from problems.precision import SAFE_DIGITS
from problems.solver import solve
from problems.spellings import unit_label
from problems.text import Lang
from problems.units import Kind, Unit, parse_unit
from problems.values import read_givens
from problems.values.kind import Pen

_PASSES = 50
_GUARD_DIGITS = 2
_OTHER_UNITS = (
    "m mm cm m**2 cm**2 m**3 L kg t s min h m/s km/h m**3/s m**3/h L/s L/min kg/s kg/h t/h Pa kPa MPa bar atm mmHg "
    "N kN kgf W kW kcal/h J/kg kJ/kg kcal/kg W/m kcal/(m*h) W/m**2 kcal/(m**2*h) W/(m*K) kcal/(m*h*K) W/(m**2*K) "
    "kcal/(m**2*h*K) m*K/W m**2*K/W kg/m**3 g/cm**3 K degC"
)


@dataclass(frozen=True, slots=True)
class Student:
    """`slips` says how a step is computed instead, from SI values. A `blank` step is worked but not written down.

    `carries` is what goes on to later steps: the number as typed, all its digits, or now one and now the other.
    One who does not `iterate_again` slips in the last pass of a loop only.
    """

    digits: int = 4
    carries: Literal["typed", "full", "mixed"] = "typed"
    usual_constants: bool = False
    any_units: bool = False
    slips: Mapping[str, Compute] = field(default_factory=dict)
    iterates_again: bool = True
    blank: Collection[str] = ()


def simulate(
    problem: Problem,
    given: Mapping[str, str],
    student: Student,
    lang: Lang,
    seed: int | str,
    ask_formulas: Collection[str] = (),
) -> dict[str, str]:
    """The student's answers as typed. A step that cannot be computed from the student's values is left out."""
    values = solve(problem, read_givens(problem, given))
    needed = max((safe_digits(problem, step, values[name]) for name, step in problem.steps.items()), default=0)
    if needed > SAFE_DIGITS and student.digits >= SAFE_DIGITS:  # a careful student heeds a tight tolerance
        student = replace(student, digits=max(student.digits, needed + _GUARD_DIGITS), usual_constants=False)
    asked = asked_formulas(problem, values, ask_formulas)
    formulas = {name + SUFFIX: typed_formula(problem, problem.steps[name], key, lang) for name, key in asked.items()}
    work = _Work(problem, student, lang, Random(seed), values)
    for block in problem.blocks:
        if block.assumed:
            work.iterate(block)
        else:
            work.compute(block.steps[0], student.slips)
    typed, names = work.typed | formulas, (each for name in problem.results for each in (name + SUFFIX, name))
    return {name: typed[name] for name in names if name in typed and name not in student.blank}


def scaled(step: Step, factor: float) -> Compute:
    """A slip that multiplies the step's number, or each of its numbers, or its formula."""
    unit, kind, compute = step.unit, step.value_kind, settling(step, step.formula.compute)

    def slipped(values: Values) -> Any:
        if isinstance(value := compute(values), Expression):
            return Expression(Arithmetic("*", Number(factor), value.tree))
        return kind.rebuilt([unit.to_si(unit.from_si(part) * factor) for part in kind.parts(value)], value)

    return slipped


def other_option(step: Step, shift: int = 1) -> Compute:
    """A slip that takes the option after the right one."""
    options, compute = list(step.options), step.formula.compute
    return lambda values: options[(options.index(compute(values)) + shift) % len(options)]


def typed_number(number: float, unit: Unit, lang: Lang, digits: int, problem: Problem) -> str:
    """With its trailing zeros, which say how many digits were kept."""
    return f"{_digits(number, lang, digits)} {unit_label(unit, lang, problem.spellings)}".strip()


def typed_value(problem: Problem, step: Step, value: Any, lang: Lang, digits: int) -> str:
    """A compound value, written as the worked solution shows it."""
    label = unit_label(step.unit, lang, problem.spellings)
    pen = Pen(lang, False, lambda number: _digits(number, lang, digits) if number else "0", str, f" {label}".rstrip())
    return step.value_kind.show(value, step, pen)


def _digits(number: float, lang: Lang, digits: int) -> str:
    text = f"{number:#.{digits}g}".replace(".e", "e").rstrip(".")
    return text.replace(".", ",") if lang == "ru" else text


@dataclass(slots=True)
class _Work:
    problem: Problem
    student: Student
    lang: Lang
    random: Random
    values: dict[str, Any]
    typed: dict[str, str] = field(default_factory=dict)
    stuck: set[str] = field(default_factory=set)

    def iterate(self, loop: Block) -> None:
        """From a guess near the right value, until a pass ends within the stated closeness of where it began."""
        closeness = {step.name: step.assumption.within for step in loop.assumed if step.assumption}
        for name, within in closeness.items():
            with suppress(TypeError):
                self.values[name] += self.random.uniform(-within, within)
        guess, slips = {name: self.values[name] for name in closeness}, self.student.slips
        if self.student.iterates_again and self._settle(loop, closeness, slips):
            return
        self.values |= guess
        self.stuck -= {step.name for step in loop.steps}
        self.values |= self._settle(loop, closeness, {}) or guess
        for step in loop.steps:
            self.compute(step, slips)

    def compute(self, step: Step, slips: Mapping[str, Compute]) -> None:
        usual = _with_usual_constants(step) if self.student.usual_constants else step.formula.compute
        self.typed.pop(step.name, None)
        try:
            if not self.stuck.isdisjoint(step.formula.inputs):
                raise LookupError(step.name)
            applies = not step.only_if or step.only_if.compute(self.values)
            way = settling(step, slips.get(step.name, usual))
            self.values[step.name] = self._write(step, way(self.values)) if applies else None
        except FAILURES:
            self.values[step.name] = None
            self.stuck.add(step.name)

    def _settle(self, loop: Block, closeness: Mapping[str, float], slips: Mapping[str, Compute]) -> dict[str, Any]:
        """What was assumed in the last pass; nothing if the passes break down or do not settle."""
        for _ in range(_PASSES):
            assumed = {name: self.values[name] for name in closeness}
            for step in loop.steps:
                self.compute(step, slips)
            if not self.stuck.isdisjoint(closeness):
                break
            ends = [(self.values[name], assumed[name], within) for name, within in closeness.items()]
            if all(None in (result, guess) or abs(result - guess) <= within for result, guess, within in ends):
                return assumed
        return {}

    def _write(self, step: Step, value: Any) -> Any:
        """Types the value, and returns what is carried on."""
        if step.options:
            self.typed[step.name] = value
            return value
        student = self.student
        if step.value_kind.is_compound:
            text = self.typed[step.name] = typed_value(self.problem, step, value, self.lang, student.digits)
            is_rounded = step.value_kind.parts(value) and not self._keeps_digits()
            return read_entry(self.problem, step, text, self.lang, False, self.values).value if is_rounded else value
        is_seen = not step.hidden and step.name not in student.blank
        unit = self.random.choice(_units_for(step.unit)) if student.any_units and is_seen else step.unit
        digits = EXACT_DIGITS if step.is_exact else step.significant_digits or student.digits
        number = round_to_digits(unit.from_si(value), digits)
        if not math.isfinite(number):
            raise OverflowError
        if step.is_exact:
            digits = len(f"{abs(number):.{digits}g}".replace(".", "").lstrip("0")) or 1
        self.typed[step.name] = typed_number(number, unit, self.lang, digits, self.problem)
        if step.direction and number:
            size = typed_number(abs(number), unit, self.lang, digits, self.problem)
            self.typed[step.name] = f"{size} ({step.direction.of(number).label[self.lang]})"
        return value if self._keeps_digits() or step.is_exact else unit.to_si(number)

    def _keeps_digits(self) -> bool:
        return self.student.carries == "full" or (self.student.carries == "mixed" and self.random.random() < 0.5)


@cache
def _units_for(unit: Unit) -> list[Unit]:
    others = [other for other in map(parse_unit, _OTHER_UNITS.split()) if other.dimension == unit.dimension]
    return [unit] if unit.kind is Kind.DIFFERENCE else [unit, *(each for each in others if _fits(each, unit))]


def _fits(other: Unit, unit: Unit) -> bool:
    """Watts have the dimension of vars and of volt-amperes, but are no unit for them."""
    typed = read_answer(f"1 {unit_label(other, 'en')}", unit, "en").shown_unit
    return not (typed and typed.is_other_power)


@lru_cache(maxsize=4096)
def _with_usual_constants(step: Step) -> Compute:
    def usual(node: Node) -> Node:
        if isinstance(node, Constant) and node.name in ("pi", "g"):
            return replace(node, number=3.14 if node.name == "pi" else 9.8)
        return Arithmetic("-", node, Number(0.15)) if isinstance(node, Call) and node.function == "kelvin" else node

    return rewritten(step.formula.node, usual).compile()
