"""A step whose value is a formula. `formula/` reads and compares formulas; this fits them to a problem's steps."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any

from grader.answers.entries import Entry
from grader.answers.formula import (
    DifferentialEquation,
    Family,
    FormulaKey,
    FormulaReading,
    Symbol,
    Symbols,
    UpTo,
    judge_family,
    judge_solution,
    read_formula,
)
from grader.answers.formula.families import fault_of_constants
from grader.answers.formula.functions import EULER, Literal
from grader.answers.formula.rounding import rounded_answers
from grader.answers.formula.sampling import candidates, rough_value
from grader.answers.judgement import Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, is_right
from grader.answers.letter_ranges import real_points
from grader.reading import Reading
from grader.trees import rewritten
from grader.verdicts import Verdict
from problems.formulas.calculus import Calculus, Identity
from problems.formulas.nodes import FAILURES, Arithmetic, Call, InUnit, Name, Node, Number, Values, WithUnit
from problems.formulas.unfolding import Unfolder
from problems.formulas.variables import Expression, FormulaAt
from problems.model import Problem, Quantity, Step
from problems.precision import RELATIVE
from problems.step_formulas import Letter, formula_of
from problems.units import NO_UNIT
from problems.values.formulas import Symbolic

_EVERYDAY_POINTS = 5


class Letters:
    """What a step's formula is written in. `symbols` are the author's; `typed` has a student's constants as well."""

    def __init__(self, problem: Problem, letters: Mapping[str, Letter], kind: Symbolic) -> None:
        self.problem, self.kind = problem, kind
        self.in_range = {name: each for name, each in letters.items() if name not in (*kind.signed, *kind.constants)}
        self.symbols = self.typed = symbols_of(letters)
        self.variables = [name for name, each in letters.items() if each.source is None and name not in kind.constants]
        if kind.constants:
            self.typed = self.family(Number(0.0), RELATIVE).symbols
        elif kind.up_to == UpTo.CONSTANT:
            self.typed = self.symbols.with_constants()

    def family(self, key: Node, relative: float) -> Family:
        others = [name for name in self.kind.symbols if name not in self.kind.constants]
        return Family(
            key, self.symbols, self.kind.constants, (self.variables or others or self.kind.symbols)[0], relative
        )


class FormulaAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        letters, lang = letters_of(field.problem, field.quantity), field.asked.lang
        whole = read_formula(typed, letters.typed, lang)
        entry = formula_entry(whole, lang)
        if whole.node is None:
            return entry
        constants = letters.kind.constants
        fault = fault_of_constants(whole, len(constants)) if constants else None
        value = Expression(_with_constants(plain_tree(whole.node), whole.symbols, constants))
        return replace(entry, value=value, fault=fault, whole=(whole, letters), variant=field.values)

    def is_near(self, step: Step, entry: Entry, right: Expression, tolerance: Tolerance) -> bool:
        whole, letters = entry.whole
        if entry.fault or not letters.kind.constants:
            return not entry.fault and _equals(entry, right, letters.kind.up_to, tolerance.relative)
        return _is_of_family(whole, letters, right, tolerance.relative)

    def bears_out(self, step: Step, entry: Entry, values: Values) -> bool:
        """An author's equation is tried in floats, where zero may pass, and a huge term hides a wrong one."""
        whole, letters = entry.whole
        try:
            equation, key = _differential_equation(step, letters, values), step.formula.compute(values).tree
            is_telling = is_right(judge_solution(replace(whole, node=key), equation))
            return not is_telling or is_right(judge_solution(replace(whole, node=entry.value.tree), equation))
        except FAILURES:  # some other condition
            return True

    def carried(self, step: Step, entry: Entry, right: Expression) -> tuple[Any, ...]:
        """The key stands for an answer that equals it: the algebra of later steps is known to work on the key."""
        (whole, letters), relative = entry.whole, step.tolerance or RELATIVE
        if not self.is_near(step, entry, right, Tolerance(relative)):
            return ()
        if letters.kind.constants:
            return (right,)
        if not _equals(entry, right, "", relative):
            return (entry.value,)
        return (right, entry.value) if rounded_answers(whole.node, relative) else (right,)

    def fault(self, step: Step, entry: Entry, right: Expression) -> Judgement | None:
        whole, letters = entry.whole
        key = _key(letters, right, letters.kind.up_to, RELATIVE)
        has_dimensions = key.dimension == step.unit.dimension and not letters.kind.constants
        cause = whole.dimension_fault(key.dimension) if has_dimensions else None
        return Judgement(Verdict.WRONG_UNIT, cause) if cause else entry.fault

    def shows_no_work(self, entry: Entry, right: Expression) -> bool:
        """A constant or a lone symbol, unless the right answer is one too."""
        whole, _ = entry.whole
        if entry.value.tree == Number(0.0):
            return True
        return is_trivial(replace(whole, node=entry.value.tree)) and not is_trivial(replace(whole, node=right.tree))

    def meaning(self, quantity: Quantity, entry: Entry) -> str:
        return sampled(entry.value.tree, entry.whole[1].symbols) or str(entry.read_as)


@lru_cache(maxsize=1024)
def letters_of(problem: Problem, step: Step) -> Letters:
    # The letters are declared, so any formula can stand in for the key.
    formula = formula_of(problem, step, {step.name: Expression(Number(0.0))})
    assert formula
    assert isinstance(step.value_kind, Symbolic)
    return Letters(problem, formula.letters, step.value_kind)


def symbols_of(letters: Mapping[str, Letter]) -> Symbols:
    """In an empirical formula, a letter is a plain number of its unit."""
    units = {name: NO_UNIT if isinstance(each.source, InUnit) else each.unit for name, each in letters.items()}
    return Symbols(Symbol(Name(name, units[name]), each.is_positive, each.latex) for name, each in letters.items())


def formula_entry(whole: FormulaReading, lang: str) -> Entry:
    reading = Reading(whole.status, cause=whole.cause)
    return Entry(reading, whole.node, whole.read_as(lang), whole=whole, latex=whole.latex(lang))


def is_trivial(formula: FormulaReading) -> bool:
    return formula.is_constant() or formula.is_lone_symbol()


def sampled(tree: Node, symbols: Symbols) -> str:
    """Its values at a few points; empty if it has none there."""
    values = [rough_value(tree.compile(), point) for point in islice(candidates(symbols), _EVERYDAY_POINTS)]
    return "" if all(map(math.isnan, values)) else " ".join(f"{value + 0.0:.8g}" for value in values)


def plain_tree(typed: Node) -> Node:
    """With only the nodes that an author's formula unfolds to."""

    def plain(node: Node) -> Node:
        if node == EULER:
            return Call("exp", (Number(1.0),))
        if isinstance(node, WithUnit):
            return Arithmetic("*", node.operand, Number(node.unit.factor))
        return Number(node.number) if isinstance(node, Literal) else node

    return rewritten(typed, plain)


def _differential_equation(step: Step, letters: Letters, values: Values) -> DifferentialEquation:
    """From the step's `accept`. Raises one of `nodes.FAILURES` unless that is an equation in one variable."""
    if not step.accept or not isinstance(step.accept.node, Identity):
        raise TypeError(step.name)
    [variable], unknowns = letters.variables, [step.name]

    def as_unknown(node: Node) -> Node:
        if isinstance(node, FormulaAt) and node.formula.name == step.name:
            if node.arguments != tuple(symbol for _, symbol in node.formula.symbols):
                raise TypeError(step.name)
            return Name(step.name)
        if isinstance(node, Calculus) and node.inputs() & set(unknowns):
            if node.function != "diff" or not isinstance(node.body, Name):
                raise TypeError(step.name)
            order = unknowns.index(node.body.name) + int(node.more[0].compile()({}) if node.more else 1)
            unknowns.extend(step.name + "'" * each for each in range(len(unknowns), order + 1))
            return Name(unknowns[order])
        return node

    equation = step.accept.node.equation
    residual = rewritten(Arithmetic("-", equation.left, equation.right), as_unknown)
    residual = Unfolder(values, {*letters.kind.symbols, *unknowns}).tree(residual)
    return DifferentialEquation(residual, unknowns, variable, letters.symbols)


def _with_constants(tree: Node, symbols: Symbols, constants: Iterable[str]) -> Node:
    """The student's arbitrary constants take the author's names. A `+ C` is dropped; any other spare one is 1."""
    own = sorted(name for name in tree.inputs() if symbols.by_name[name].is_free)
    names = dict(zip(own, own if set(own) <= set(constants) else constants, strict=False))
    if isinstance(tree, Arithmetic) and tree.op == "+" and symbols.is_free(tree.right) and not names:
        tree = tree.left

    def renamed(node: Node) -> Node:
        if not (isinstance(node, Name) and node.name in own):
            return node
        return symbols.by_name[names[node.name]].node if node.name in names else Number(1.0)

    return rewritten(tree, renamed)


@lru_cache(maxsize=2048)
def _key(letters: Letters, right: Expression, up_to: str, relative: float) -> FormulaKey:
    return FormulaKey(right.tree, letters.typed, UpTo(up_to or UpTo.NOTHING), letters.variables, relative)


def _equals(entry: Entry, right: Expression, up_to: str, relative: float) -> bool:
    whole, letters = entry.whole
    places = real_points(letters.problem, letters.in_range, entry.variant or {})
    return _equals_everywhere(whole, letters, right, up_to, relative) or (
        whole.node is not None and _key(letters, right, up_to, relative).equals_at(whole.node, places)
    )


@lru_cache(maxsize=2048)
def _equals_everywhere(whole: FormulaReading, letters: Letters, right: Expression, up_to: str, relative: float) -> bool:
    return whole.node is not None and _key(letters, right, up_to, relative).equals(whole.node)


@lru_cache(maxsize=512)
def _is_of_family(whole: FormulaReading, letters: Letters, right: Expression, relative: float) -> bool:
    return is_right(judge_family(whole, letters.family(right.tree, relative)))


ANSWER = FormulaAnswer()
