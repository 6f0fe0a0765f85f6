"""The lines that show how a step is found: its method alone, or worked through with a variant's numbers."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from markupsafe import Markup

from problems.formulas.calculus import Calculus, InLetters
from problems.formulas.lookups import Cell, Interpolate, Search, SizeSearch, scanned_row
from problems.formulas.nodes import (
    FAILURES,
    Arithmetic,
    Branch,
    Call,
    Compare,
    InUnit,
    Logic,
    Name,
    Node,
    Number,
    Option,
    Values,
    WithUnit,
)
from problems.formulas.operations import Apply, Fixed
from problems.formulas.shapes import REAL
from problems.formulas.variables import FormulaAt, FormulaName, Variable
from problems.model import Step
from problems.presentation.arctangents import with_arctangents
from problems.presentation.conversions import Conversions, column_of, conversions_for, empirical_conversions
from problems.presentation.latex import Printer, converted
from problems.presentation.wording import ALL_DIGITS, RESULT_DIGITS, Wording
from problems.steps.equation import Rearranged, Root
from problems.steps.repeat import Assignment, Repeat, same_procedure
from problems.steps.system import Nonlinear, Simultaneous
from problems.tables import Table
from problems.units import NO_UNIT, Unit

Lines = Iterator[Markup]
_SHOWN_CLOSENESS = 0.002
_WORDS = re.compile(r"\\text\{([^{}]*)\}")
_AS_WRITTEN = Conversions()


def method_lines(step: Step, words: Wording) -> list[Markup]:
    working = _Working(step, words, None)
    lines = list(working.lines(step.formula.node))
    if step.only_if:
        lines.append(working.sentence("Only if {}.", "Только если {}.", working.formula(step.only_if.node)))
    return lines


def solution_lines(step: Step, words: Wording, values: Values) -> list[Markup]:
    working = _Working(step, words, values)
    lines = list(working.lines(step.formula.node))
    return lines + [line for line in working.result() if line not in lines]


def number_of_formula(step: Step, words: Wording, values: Values) -> float | None:
    """What a formula step comes to in this variant. One with a variable has no number."""
    own = words.problem.scope.name(step.name)
    if not isinstance(own, FormulaName) or any(isinstance(letter, Variable) for _, letter in own.symbols):
        return None
    try:
        return float(FormulaAt(own, tuple(letter for _, letter in own.symbols)).compile()(values))
    except FAILURES:
        return None


@dataclass(frozen=True, slots=True)
class _Working:
    step: Step
    words: Wording
    values: Values | None

    def lines(self, node: Node) -> Lines:
        match node := _cases_first(node):
            case Branch() if self.values is None:
                yield from self._all_cases(node, self._outcome)
            case Branch():
                yield from self._taken_case(node)
            case Option():
                return
            case Search():
                yield from self._search(node)
            case Root():
                yield from self._equations([Compare("==", node.left, node.right)], {self.step.name})
            case Rearranged():
                yield self.formula(node.equation[0])
                yield from self._formula(node.solution)
            case InLetters():
                yield from replace(self, values=None).lines(Printer(self.words, self.values).taken(node.body))
            case Simultaneous() | Nonlinear():
                yield from self._system(node)
            case Repeat():
                yield from self._procedure(node)
            case _:
                yield from self._formula(node)

    def result(self) -> Lines:
        """Typeset, where the one line of text that stands beside the step does it no justice."""
        value, node = (self.values or {})[self.step.name], self.step.formula.node
        if isinstance(node, InLetters):
            yield replace(self, values=None)._equals(value.tree)
            if number_of_formula(self.step, self.words, self.values or {}) is not None:
                yield self._equals(node.body, self.values)
        elif self.step.value_kind.name == "matrix":
            shown = self.words.latex_value(self.step, value, RESULT_DIGITS)
            yield self._math_line([f"{self.words.symbol(self.step.name)} = {shown}"])

    def sentence(self, en: str, ru: str, *parts: object) -> Markup:
        return Markup(self.words.say(en, ru)).format(*parts)

    def formula(self, node: Node, values: Values | None = None, how: Conversions = _AS_WRITTEN) -> Markup:
        """What is said in words is set as text, which wraps."""
        if isinstance(node, Logic) and node.op != "not":
            parts = [
                (self.formula(part, values), isinstance(part, Logic) and part.op != node.op) for part in node.operands
            ]
            word = self.words.say(node.op, "и" if node.op == "and" else "или")
            return Markup(f" {word} ").join(Markup("({})").format(part) if nested else part for part, nested in parts)
        printer = Printer(self.words, values, self._digits_needed(node), how.units)
        if isinstance(node, Option):
            return self._words_or_math(printer.latex(node))
        if isinstance(node, Compare) and node.left.sort().options:
            left, right = self._words_or_math(printer.latex(node.left)), self._words_or_math(printer.other_side(node))
            return Markup("{} {} {}").format(left, "=" if node.op == "==" else "≠", right)
        return self._math_line(printer.terms(node))

    def _math_line(self, terms: list[str]) -> Markup:
        """MathML never wraps, so each term is an element of its own, with room for a break between."""
        return Markup("<wbr>").join(self.words.math(term, display=True) for term in terms)

    def _words_or_math(self, latex: str) -> Markup:
        words = _WORDS.fullmatch(latex)
        return Markup("{}").format(words[1].replace(r"\%", "%")) if words else self.words.math(latex)

    def _shown_steps(self) -> list[Step]:
        """Those that surely stand beside this one. A formula that is given cannot refer to one that is not."""
        is_data = self.values is None and self.step.formula_given
        return [step for step in self.words.problem.steps.values() if step.formula_given or not is_data]

    def _equals(
        self, node: Node, values: Values | None = None, name: str = "", how: Conversions = _AS_WRITTEN
    ) -> Markup:
        """`name = …`. The unit of an empirical result is said in the legend instead."""
        printer = Printer(self.words, values, self._digits_needed(node), how.units)
        first, *rest = printer.terms(node.operand if isinstance(node, WithUnit) else node)
        return self._math_line([f"{self.words.symbol(name or self.step.name)} = {first}", *rest])

    def _formula(self, node: Node) -> Lines:
        if isinstance(node, Fixed) and node.shape.form == "reaction":
            yield self.sentence("Balance: {}", "Уравниваем: {}", self.formula(node))
            return
        node = node if self.values is None else with_arctangents(node, self.values)
        yield self._equals(node)
        yield from self._legend(node)
        if self.values is None or isinstance(node, Number):
            return
        if isinstance(node, Interpolate):
            yield self._between_rows(node)
            return
        if isinstance(node, WithUnit):
            how = Conversions(result=node.unit if node.unit.factor != self.step.unit.factor else None)
        elif isinstance(node, Name | Cell) or is_compound(node):
            how = _AS_WRITTEN
        else:
            how = conversions_for(node, self.values, self.step.unit)
        yield from self._conversions(node, how)
        line = self._equals(node, self.values, how=how)
        if how.result:
            digits = RESULT_DIGITS + bool(self.step.unit.offset)
            result = self.words.latex_amount(node.compile()(self.values), how.result, digits)
            line += Markup("<wbr>") + self._math_line(["{} = " + result])
        if not (is_compound(node) and line == self._equals(node)):  # there was nothing to put in
            yield line

    def _conversions(self, node: Node, how: Conversions) -> Lines:
        printer, entries = Printer(self.words, digits=self._digits_needed(node)), []
        changes = [(amount, how.units[amount.unit]) for amount in how.amounts]
        for amount, to in (*changes, *empirical_conversions(node, self.values or {})):
            digits = printer.digits_of(amount.node)
            value, carried = converted(amount.value, amount.unit, to, digits)
            sides = [self.words.amount(value, amount.unit, digits), self.words.amount(value, to, carried)]
            symbol = [] if type(amount.node) in (Number, WithUnit) else [self.words.math(printer.latex(amount.node))]
            entries.append(Markup(" = ").join([*symbol, *sides]))
        if entries:
            phrases = Markup(';</span> <span class="phrase">').join(dict.fromkeys(entries))
            yield Markup('<small><span class="phrase">{}</span></small>').format(phrases)

    def _all_cases(self, node: Node, outcome: Callable[[Node], list[Markup]]) -> Lines:
        en, ru = "If {}: {}", "Если {}: {}"
        while isinstance(node, Branch):
            first, *rest = outcome(node.then)
            yield self.sentence(en, ru, self.formula(node.condition), first)
            if not _is_about_options(node.condition):  # limits overlap, so their order matters
                en, ru = "Otherwise, if {}: {}", "Иначе, если {}: {}"
            yield from (*rest, *self._legend(node.condition))
            node = node.otherwise
        first, *rest = outcome(node)
        yield self.sentence("Otherwise: {}", "Иначе: {}", first)
        yield from rest

    def _outcome(self, node: Node) -> list[Markup]:
        if isinstance(node, Option):
            return [self.sentence("“{}”", "«{}»", self.step.options[node.id][self.words.lang])]
        return list(self.lines(node))

    def _taken_case(self, node: Node) -> Lines:
        while isinstance(node, Branch) and self.values is not None:
            holds = node.condition.compile()(self.values)
            answer = self.words.say("yes", "да") if holds else self.words.say("no", "нет")
            if not _is_about_options(node.condition):
                numbers = self.formula(node.condition, self.values)
                yield Markup("{}? &ensp;{}: {}").format(self.formula(node.condition), numbers, answer)
            elif holds or self.step.options:
                yield Markup("{}: {}").format(self.formula(node.condition), answer)
            node = node.then if holds else node.otherwise
        yield from self.lines(node)

    def _search(self, node: Search) -> Lines:
        yield self._rule(node)
        for part in node.children():
            yield from self._legend(part) if not isinstance(node, SizeSearch) or part is node.needed else ()
        if self.values is None:
            return
        for row in node.compile_rows()(self.values)[:1]:
            shown = node.needed if isinstance(node, SizeSearch) and node.nearest else node.where
            if shown:
                yield self.formula(shown, {**self.values, scanned_row(node.table): row})

    def _rule(self, node: Search) -> Markup:
        title = self._title(node.table)
        if isinstance(node, SizeSearch) and node.nearest and node.needed:
            en, ru = "From the table “{}”, the size nearest to {}", "По таблице «{}»: размер, ближайший к {}"
            rule = self.sentence(en, ru, title, self.formula(node.needed))
        elif node.least:
            en, ru = "From the table “{}”, the row with the least {}", "По таблице «{}»: строка с наименьшим {}"
            rule = self.sentence(en, ru, title, self.formula(node.least))
        else:
            rule = self.sentence("From the table “{}”, the first row", "По таблице «{}»: первая строка", title)
        if node.where:
            rule += self.sentence(" for which {}", ", для которой {}", self.formula(node.where))
        if node.otherwise:
            rule += self.sentence("; if there is none, {}", "; если такой нет — {}", self.formula(node.otherwise))
        return rule

    def _system(self, node: Simultaneous | Nonlinear) -> Lines:
        """Written out at its first unknown only."""
        unknowns = {name for equation in node.equations for name in equation.inputs()} - node.inputs()
        if self.step.name == next(step.name for step in self._shown_steps() if step.name in unknowns):
            yield from self._equations(node.equations, unknowns)
        else:
            yield self.sentence("From the same system of equations.", "Из той же системы уравнений.")

    def _equations(self, equations: Sequence[Node], unknowns: set[str]) -> Lines:
        symbols = [self.words.symbol(name) for name in self.words.problem.steps if name in unknowns]
        yield self.sentence("Solve for {}:", "Решаем относительно {}:", self.words.math(", ".join(symbols)))
        for equation in equations:
            yield self.formula(equation)
            yield from self._legend(equation)
        if self.values is not None:
            known = {name: value for name, value in self.values.items() if name not in unknowns}
            for equation in equations:
                how = _AS_WRITTEN if is_compound(equation) else conversions_for(equation, self.values, NO_UNIT)
                given = tuple(amount for amount in how.amounts if not amount.node.inputs() & unknowns)
                yield from self._conversions(equation, replace(how, amounts=given))
                yield self.formula(equation, known, how)

    def _procedure(self, node: Repeat) -> Lines:
        def assigned(name: str, value: Node) -> list[Markup]:
            if isinstance(value := _cases_first(value), Branch):
                return list(self._all_cases(value, partial(assigned, name)))
            return [self._equals(value, name=name), *self._legend(value, name)]

        def assignments(part: tuple[Assignment, ...]) -> Lines:
            for assignment in part:
                yield from assigned(assignment.target, assignment.value)

        first = next(step for step in self._shown_steps() if same_procedure(step.formula.node, node))
        if first is self.step:
            yield self.sentence("Start with:", "Начальные значения:")
            yield from assignments(node.start)
            yield from (
                (self.sentence("On each pass:", "На каждом проходе:"), *assignments(node.each)) if node.each else ()
            )
            yield self.sentence("While {}, set:", "Пока {}, принимаем:", self.formula(node.condition))
            yield from assignments(node.next)
        yield self.sentence("When the procedure ends, {}", "По окончании процедуры {}", self._equals(node.result))
        if self.values is not None and first is self.step:
            passes = sum(1 for _ in node.compile_passes()(self.values)) - 1
            yield self.sentence("Changes made: {}", "Сделано изменений: {}", passes)

    def _between_rows(self, node: Interpolate) -> Markup:
        x_column, y_column = node.table.columns[node.x], node.table.columns[node.y]
        argument = node.argument.compile()(self.values or {})
        points = [
            f"{self.words.amount(x, x_column.unit)} → {self.words.amount(y, y_column.unit)}"
            for x, y in node.neighbours(argument)
        ]
        at = self.words.amount(argument, x_column.unit, RESULT_DIGITS + 1)
        return self.sentence("At {}, from the rows {} and {}", "При {}, по строкам {} и {}", at, *points)

    def _legend(self, node: Node, name: str = "") -> Lines:
        """What the symbols that are not givens or steps stand for, and the units of an empirical formula."""
        printer, entries = Printer(self.words), []
        looked_up: dict[tuple[Table, bool], dict[str, None]] = {}
        for part in node.walk():
            if isinstance(part, InUnit) and part.unit.text:
                entries.append(self._in_unit(printer.latex(part.operand), part.unit))
            elif isinstance(part, Search):
                entries.append(Markup("{} — {}").format(self.words.math(printer.latex(part)), self._rule(part)))
            elif isinstance(part, Interpolate) or (isinstance(part, Cell) and not part.row.startswith("@")):
                symbols = looked_up.setdefault((part.table, isinstance(part, Interpolate)), {})
                symbols[printer.column_symbol(column_of(part))] = None
        entries += [self._from_table(*how, self.words.math(", ".join(symbols))) for how, symbols in looked_up.items()]
        if isinstance(node, WithUnit):
            entries.append(self._in_unit(self.words.symbol(name or self.step.name), node.unit))
        if entries:
            yield Markup("<small>{}</small>").format(Markup("; ").join(dict.fromkeys(entries)))

    def _in_unit(self, latex: str, unit: Unit) -> Markup:
        return self.sentence("{} in {}", "{} — в {}", self.words.math(latex), self.words.unit(unit))

    def _from_table(self, table: Table, is_interpolated: bool, symbols: Markup) -> Markup:
        if is_interpolated:
            en, ru = "{} interpolated in the table “{}”", "{} — интерполяцией по таблице «{}»"
        else:
            en, ru = "{} from the table “{}”", "{} — из таблицы «{}»"
        return self.sentence(en, ru, symbols, self._title(table))

    def _title(self, table: Table) -> Markup:
        return self.words.prose(table.title or table.name)

    def _digits_needed(self, node: Node) -> int:
        """Enough digits that the numbers shown give the result shown, even across a small difference."""
        if self.values is None:
            return RESULT_DIGITS
        compute = node.compile()
        names = {part.name for part in node.walk() if isinstance(part, Name)}
        steps = [step for name, step in self.words.problem.steps.items() if name in names]
        for digits in range(RESULT_DIGITS, ALL_DIGITS):
            try:
                shown = {
                    step.name: step.value_kind.rounded(value, step.unit, digits)
                    for step in steps
                    if (value := self.values[step.name]) is not None
                }
                exact, rounded = compute(self.values), compute({**self.values, **shown})
                if exact == rounded or math.isclose(exact, rounded, rel_tol=_SHOWN_CLOSENESS):
                    return digits
            except FAILURES:
                return digits
        return ALL_DIGITS


def is_compound(node: Node) -> bool:
    """Such a substitution keeps its units, since it is not keyed into a calculator as it stands."""
    match node:
        case Apply(arguments=[Name(shape=shape), *_]) if shape.form == "reaction":
            return False  # a coefficient is shown as a plain number
        case Apply() | Fixed() | FormulaAt() | Calculus():
            return True
        case Name() if node.shape != REAL:
            return True
    return any(map(is_compound, node.children()))


def _is_about_options(condition: Node) -> bool:
    return any(isinstance(part, Option) for part in condition.walk())


def _cases_first(node: Node) -> Node:
    """A formula with one choice of cases inside it, as cases of whole formulas: these fit a phone, line by line."""
    parts = list(node.children()) if isinstance(node, Arithmetic | Call | WithUnit) else []
    forks = [(place, fork) for place, part in enumerate(parts) if isinstance(fork := _cases_first(part), Branch)]
    if len(forks) != 1:
        return node
    [(place, fork)] = forks

    def holding(part: Node) -> Node:
        changed = (*parts[:place], part, *parts[place + 1 :])
        if isinstance(node, Arithmetic):
            return type(node)(node.op, *changed)
        return Call(node.function, changed) if isinstance(node, Call) else replace(node, operand=part)  # type: ignore[call-arg]

    return Branch(fork.condition, holding(fork.then), _cases_first(holding(fork.otherwise)))
