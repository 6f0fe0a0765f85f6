"""The formula of a numeric step, asked for beside its number under the answer name `STEP.formula`."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from grader.answers.entries import Entry
from grader.answers.formula import FormulaKey, FormulaReading, Symbols, read_formula
from grader.answers.formula.typesetting import as_text
from grader.answers.formulas import formula_entry, is_trivial, plain_tree, symbols_of
from grader.answers.letter_ranges import real_points
from grader.trees import rewritten
from problems.errors import InputError
from problems.formulas.formula import Formula
from problems.formulas.functions import ICE_POINT
from problems.formulas.nodes import Arithmetic, Branch, Constant, Name, Negate, Node, Number, Values, WithUnit
from problems.formulas.variables import substituted
from problems.model import Problem, Step
from problems.precision import RELATIVE
from problems.step_formulas import Letter, StepFormula, formula_of
from problems.text import NO_TEXT, Lang, Text

SUFFIX = ".formula"


def asked_formulas(problem: Problem, values: Values, ask_formulas: Collection[str] = ()) -> dict[str, StepFormula]:
    """By the name of the step, for a solved variant: those that the file asks for, and those that the teacher does."""
    steps = [step for step in problem.steps.values() if step.ask_formula or step.name in ask_formulas]
    steps = [step for step in steps if not (step.hidden or step.value_kind.is_compound or values[step.name] is None)]
    return {step.name: formula for step in steps if (formula := formula_of(problem, step, values))}


def read_asked_formula(problem: Problem, step: Step, typed: str, lang: Lang, key: StepFormula | None = None) -> Entry:
    """Any letter of the paper may stand in it, so that reading tells nothing of which are needed."""
    whole = read_formula(typed, _symbols(_letters(problem, step, key)), lang)
    entry = formula_entry(whole, lang)
    return replace(entry, value=rewritten(whole.node, _without_ice_point)) if whole.node else entry


def typed_formula(problem: Problem, step: Step, key: StepFormula, lang: Lang) -> str:
    """The right answer, as text that reads back."""
    return as_text(key.tree, _symbols(_letters(problem, step, key)), lang)


def is_right_formula(problem: Problem, step: Step, tree: Node, values: Values) -> bool:
    """It is the step's formula or another right one, perhaps with earlier steps written out, or gathered in."""
    for way in (step.formula, *step.also):
        if key := formula_of(problem, replace(step, formula=way), values):
            letters = dict(_letters(problem, step, key))
            if tree.inputs() <= letters.keys() and (
                _equal(problem, tree, key.tree, letters, values)
                or _equal_in_full(problem, tree, key.tree, letters, values)
            ):
                return True
    return False


def dimension_fault(step: Step, entry: Entry, key: StepFormula) -> Text:
    """Empty for an empirical formula, whose numbers hide units."""
    return _reading(entry).dimension_fault(step.unit.dimension) if key.has_dimensions else NO_TEXT


def shows_no_work(entry: Entry) -> bool:
    return is_trivial(_reading(entry))


def computed(problem: Problem, step: Step, tree: Node, key: StepFormula) -> Node:
    """A typed formula as a tree that gives the step's SI value from those of the givens and steps."""
    sources = {name: letter.source for name, letter in _letters(problem, step, key) if letter.source}
    node = rewritten(plain_tree(tree), lambda part: sources[part.name] if isinstance(part, Name) else part)
    return WithUnit(node, key.result_unit) if key.result_unit else node


def _reading(entry: Entry) -> FormulaReading:
    whole: FormulaReading = entry.whole
    return replace(whole, node=entry.value)


def _without_ice_point(node: Node) -> Node:
    """A letter in °C already stands for the temperature itself, so `t + 273` is that letter."""
    if isinstance(node, Arithmetic) and node.op == "+":
        for letter, number in ((node.left, node.right), (node.right, node.left)):
            is_celsius = isinstance(letter, Name) and letter.unit.offset == ICE_POINT
            if is_celsius and isinstance(number, Number) and number.number in (273, ICE_POINT):
                return letter
    return node


def _equal_in_full(problem: Problem, tree: Node, key: Node, letters: dict[str, Letter], values: Values) -> bool:
    """With the formula of each earlier step put for its letter, in both."""
    trees = [tree, key]
    with suppress(InputError):  # too large to write out
        for step in reversed(list(problem.steps.values())):
            if step.assumption or not any(step.name in each.inputs() for each in trees):
                continue
            formula = formula_of(problem, step, values)
            if formula and not formula.result_unit and _can_join(step.name, formula.letters, letters):
                letters = {**letters, **formula.letters}
                trees = [substituted(each, {step.name: formula.tree}) for each in trees]
    return trees != [tree, key] and _equal(problem, trees[0], trees[1], letters, values)


def _equal(problem: Problem, tree: Node, right: Node, letters: Mapping[str, Letter], values: Values) -> bool:
    key, used = _key(right, tuple(letters.items())), tree.inputs() | right.inputs()
    places = real_points(problem, {name: each for name, each in letters.items() if name in used}, values)
    return key.equals(tree) or key.equals_at(tree, places)


def _can_join(name: str, more: Mapping[str, Letter], letters: Mapping[str, Letter]) -> bool:
    """Each letter must stand for one number throughout, and the step's own for its SI value."""
    is_in_si = isinstance(letters[name].source, Name)
    return is_in_si and all(letters.get(each, letter).source == letter.source for each, letter in more.items())


def _letters(problem: Problem, step: Step, key: StepFormula | None) -> tuple[tuple[str, Letter], ...]:
    return tuple({**_letters_of_paper(problem, step), **(key.letters if key else {})}.items())


@lru_cache(maxsize=1024)
def _letters_of_paper(problem: Problem, step: Step) -> dict[str, Letter]:
    """Gravity if it acts, the givens, the earlier steps, and what any case of its own formula reads from tables."""
    names = [*problem.givens, *list(problem.steps)[: list(problem.steps).index(step.name)]]
    nodes: list[Node] = []
    gravity = ["g"] if _has_gravity(problem) else []
    for name in (*gravity, *(name for name in names if not problem.quantity(name).value_kind.is_compound)):
        with suppress(InputError):
            nodes.append(Negate(problem.scope.name(name)))
    nodes += [case for way in (*step.also, step.formula) for case in _cases(way.node)]
    formulas = (formula_of(problem, replace(step, formula=Formula.of(node))) for node in nodes)
    return {name: letter for formula in formulas if formula for name, letter in formula.letters.items()}


def _has_gravity(problem: Problem) -> bool:
    ways = (way for step in problem.steps.values() for way in (step.formula, *step.also))
    return any(isinstance(node, Constant) and node.name == "g" for way in ways for node in way.node.walk())


def _cases(node: Node) -> Iterator[Node]:
    if isinstance(node, Branch):
        yield from (*_cases(node.otherwise), *_cases(node.then))
    else:
        yield node


@lru_cache(maxsize=1024)
def _symbols(letters: tuple[tuple[str, Letter], ...]) -> Symbols:
    return symbols_of(dict(letters))


@lru_cache(maxsize=1024)
def _key(tree: Node, letters: tuple[tuple[str, Letter], ...]) -> FormulaKey:
    return FormulaKey(tree, _symbols(letters), relative=RELATIVE)
