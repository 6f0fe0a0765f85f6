"""What a student is shown of a problem. Nothing here is computed from a step, so it can leak no result."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from markupsafe import Markup

from problems.formulas.lookups import Search
from problems.formulas.nodes import FAILURES, Constant, Values
from problems.model import Given, OneOf, Problem, Quantity, Range, Step
from problems.presentation.answer_forms import AnswerForm, form_of, form_of_formula
from problems.presentation.figures import draw_figure
from problems.presentation.markup import rich_text
from problems.presentation.math_gaps import with_values_in_math
from problems.presentation.mathml import to_mathml
from problems.presentation.method import Rule, label_of, shown_method
from problems.presentation.table_views import TableView, rows_in_play, table_view
from problems.presentation.wording import Wording
from problems.step_formulas import formula_of
from problems.text import Text
from problems.units import NO_UNIT, Kind, Unit
from problems.values import read_givens

_PLAIN_FORM = AnswerForm()


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    symbol: Markup
    label: Markup
    value: str


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    symbol: Markup
    label: Markup
    unit: Unit
    unit_label: str
    options: list[tuple[str, str]]
    is_choice: bool
    hint: Markup
    form: AnswerForm = _PLAIN_FORM


@dataclass(frozen=True, slots=True)
class Statement:
    """`given_method` is data, and always shows. `method` holds the other formulas, if the paper shows them."""

    title: str
    body: Markup
    givens: list[Row]
    notes: list[Markup]
    tables: list[TableView]
    given_method: list[Rule]
    method: list[Rule]
    figure: str | None
    figure_alt: str
    fields: list[Field]


def formula_field(step: str) -> str:
    """The name under which the formula of a step with a number is answered and marked."""
    return f"{step}.formula"


def formula_label(step: Step, words: Wording) -> Markup:
    return Markup(words.say("{}: the formula", "{}: формула")).format(label_of(step, words))


@lru_cache(maxsize=256)
def steps_with_formula(problem: Problem) -> frozenset[str]:
    """Those whose formula can be asked for as well as their number."""
    return frozenset(name for name in problem.results if formula_of(problem, problem.steps[name]))


@lru_cache(maxsize=256)
def asking_formulas(problem: Problem, names: frozenset[str]) -> Problem:
    """The problem as it is shown when the formulas of these steps are asked for."""
    steps = {name: replace(problem.steps[name], ask_formula=True, formula_given=False) for name in names}
    return replace(problem, steps={**problem.steps, **steps}) if steps else problem


def statement(
    problem: Problem, given: Mapping[str, str], lang: str, asked: Collection[str] | None = None, formulas: bool = False
) -> Statement:
    return statement_for_values(problem, read_givens(problem, given), lang, asked, formulas)


def statement_for_values(
    problem: Problem, values: Values, lang: str, asked: Collection[str] | None = None, formulas: bool = False
) -> Statement:
    """For givens in SI, which need not make sense: in a project they are the student's own."""
    words = Wording(problem, lang)
    shown = {name: words.value(quantity, values[name]) for name, quantity in problem.givens.items()}
    fixed = [quantity for quantity in problem.givens.values() if not quantity.choice]
    steps = [problem.steps[name] for name in problem.results if asked is None or name in asked]
    given_method, method = shown_method(words, frozenset(step.name for step in steps), formulas)
    matrices = {
        name: to_mathml(words.latex_value(quantity, values[name]))
        for name, quantity in problem.givens.items()
        if quantity.value_kind.name == "matrix"
    }

    def filled(text: Text) -> Markup:
        return rich_text(with_values_in_math(text, words, values), lang, shown | matrices)

    return Statement(
        title=problem.title[lang],
        body=filled(problem.statement),
        givens=[Row(q.name, _symbol(q, words), _noted_label(q, words), shown[q.name]) for q in fixed]
        + _constants(words),
        notes=[*map(filled, problem.notes), *_general_notes(words)],
        tables=[table_view(table, words, values) for table in problem.tables],
        given_method=given_method,
        method=method,
        figure=draw_figure(problem.figure, values, shown, lang) if problem.figure else None,
        figure_alt=problem.figure.alt[lang] if problem.figure else "",
        fields=[
            *(
                _field(problem.givens[name], words, values, _choice_hint(problem.givens[name], values, words))
                for name in problem.choices
            ),
            *(field for step in steps for field in _step_fields(step, steps, words, values)),
        ],
    )


def _noted_label(given: Given, words: Wording) -> Markup:
    note = Markup(" <small>{}</small>").format(rich_text(given.note, words.lang)) if given.note else Markup()
    return label_of(given, words) + note


def _symbol(quantity: Quantity, words: Wording) -> Markup:
    return Markup() if quantity.options and not quantity.symbol else to_mathml(words.symbol(quantity.name))


def _offered(quantity: Quantity, problem: Problem, values: Values) -> Collection[object]:
    if isinstance(quantity, Given) and isinstance(quantity.draw, OneOf):
        return quantity.draw.values
    if isinstance(quantity, Step) and isinstance(search := quantity.formula.node, Search) and not search.column:
        ruled_out = search.table.rows.keys() - set(rows_in_play(search.table, problem, values))
        return quantity.options.keys() - ruled_out
    return quantity.options


def _field(quantity: Quantity, words: Wording, values: Values, hint: Markup) -> Field:
    is_choice, offered = isinstance(quantity, Given), _offered(quantity, words.problem, values)
    options = [(option, label[words.lang]) for option, label in quantity.options.items() if option in offered]
    symbol, label = _symbol(quantity, words), label_of(quantity, words)
    return Field(quantity.name, symbol, label, quantity.unit, words.unit(quantity.unit), options, is_choice, hint)


def _step_fields(step: Step, asked: list[Step], words: Wording, values: Values) -> Iterator[Field]:
    field = _field(step, words, values, rich_text(step.note, words.lang))
    # The unit of a formula is not typed.
    no_unit = replace(field, unit=NO_UNIT, unit_label="")
    if step.ask_formula and step.name in steps_with_formula(words.problem):
        known = (*words.problem.givens.values(), *asked[: asked.index(step)])
        names = [each.name for each in known if each.value_kind.name == "quantity"]
        name, label = formula_field(step.name), formula_label(step, words)
        yield replace(no_unit, name=name, label=label, hint=Markup(), form=form_of_formula(step, names, words))
    form = form_of(step, words)
    yield replace(field if form.has_numbers else no_unit, form=form)


def _choice_hint(choice: Given, values: Values, words: Wording) -> Markup:
    default = words.say("Left blank, it is {}.", "Если не заполнить, принимается {}.")
    parts = [_choice_limits(choice, values, words), rich_text(choice.note, words.lang)]
    return Markup(" ").join([*filter(None, parts), default.format(words.value(choice, values[choice.name]))])


def _choice_limits(choice: Given, values: Values, words: Wording) -> str:
    if isinstance(choice.draw, OneOf) and not choice.options:
        listed = "; ".join(words.value(choice, value) for value in dict.fromkeys(choice.draw.values))
        return words.say("Your choice, one of: {}.", "На ваш выбор, одно из: {}.").format(listed)
    if isinstance(choice.draw, Range):
        try:
            low, high = (
                words.amount(bound.compute(values), choice.unit, 4) for bound in (choice.draw.low, choice.draw.high)
            )
        except FAILURES:
            return ""
        return words.say("Your choice, from {} to {}.", "На ваш выбор, от {} до {}.").format(low, high)
    return words.say("Your choice.", "На ваш выбор.")


# They are the same for every variant, and a whole class opens them at once.
@lru_cache(maxsize=256)
def _constants(words: Wording) -> list[Row]:
    nodes = (node for step in words.problem.steps.values() for node in step.formula.node.walk())
    used = {node.name: node for node in nodes if isinstance(node, Constant) and node.name != "pi"}
    return [
        Row(
            name,
            to_mathml(words.symbol(name, constant.symbol)),
            rich_text(constant.label or name, words.lang),
            words.amount(constant.si, constant.unit),
        )
        for name, constant in used.items()
    ]


def _general_notes(words: Wording) -> Iterator[Markup]:
    for step in (step for block in words.problem.blocks for step in block.assumed):
        if step.assumption:
            unit = step.unit.of_kind(Kind.DIFFERENCE) if step.unit.kind is Kind.TEMPERATURE else step.unit
            yield Markup(
                words.say(
                    "Assume a value of {0}, work the steps through, and repeat until the {0} that you get is "
                    "within {1} of the one assumed. Enter the values of your last pass.",
                    "Задайтесь значением {0}, выполните расчёт и повторяйте его, пока полученное {0} не будет "
                    "отличаться от принятого не более чем на {1}. Введите значения последнего приближения.",
                )
            ).format(to_mathml(words.symbol(step.name)), words.amount(step.assumption.within, unit))
    yield from (rich_text(caveat, words.lang) for caveat in words.problem.caveats)
