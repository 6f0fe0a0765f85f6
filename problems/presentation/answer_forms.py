"""What a paper says of the form of an answer. It knows what a step declares, and never its value or its formula."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from markupsafe import Markup

from problems.model import Step
from problems.presentation.wording import ALL_DIGITS, Wording
from problems.text import Text
from problems.values.arrays import Listed
from problems.values.formulas import Symbolic
from problems.values.matrices import Matrix
from problems.values.numbers import Sexagesimal
from problems.values.vectors import Vector

_FORMULA_SIGNS = ("/", "^", "√(", "(", ")", "π")
_COMPLEX_SIGNS = ("j", "∠", "°")
_SIGNS = {
    "complex": (*_COMPLEX_SIGNS, "+"),
    "vector": ("(", ";", ")"),
    "matrix": ("[", ";", "]"),
    "set": (";", "±"),
    "measurement": ("±",),
    "reaction": ("+", "→", "(", ")"),
    "formula": _FORMULA_SIGNS,
}
_EXAMPLES = {
    "complex": Text("3 + j4 or 5∠53.1°", "3 + j4 или 5∠53,1°"),
    "vector": Text("(1.5; −2; …)", "(1,5; −2; …)"),
    "matrix": Text("[1 2; 3 4]", "[1 2; 3 4]"),
    "set": Text("1.5; −2; …", "1,5; −2; …"),
    "measurement": Text("9.81 ± 0.03", "9,81 ± 0,03"),
    "reaction": Text("2A + B -> 2C", "2A + B -> 2C"),
    "formula": Text("a b^2/(2c), sqrt(a)", "a b^2/(2c), sqrt(a)"),
}
_ASKS = {
    "complex": Text("A complex number, in any form.", "Комплексное число в любой форме."),
    "set": Text("All the values, in any order.", "Все значения в любом порядке."),
    "measurement": Text("The value ± its uncertainty, both rounded.", "Значение ± погрешность, с округлением."),
    "reaction": Text("The whole equation, balanced.", "Уравнение целиком, с коэффициентами."),
}
_UP_TO = {
    "constant": Text("An added constant does not matter.", "Постоянное слагаемое не учитывается."),
    "factor": Text("Any multiple will do.", "С точностью до множителя."),
}


class Key(NamedTuple):
    """A button that types `text`. A symbol is kept apart from the letter before it."""

    text: str
    label: str
    is_symbol: bool = False


@dataclass(frozen=True, slots=True)
class AnswerForm:
    """`asks` holds on a printed paper too. `example` and `keys` help with typing."""

    asks: str = ""
    example: str = ""
    keys: tuple[Key, ...] = ()
    has_numbers: bool = True
    has_own_digits: bool = False
    rows: int = 0  # the lines that it takes in handwriting, if it is more than a number


def form_of(step: Step, words: Wording) -> AnswerForm:
    kind, lang = step.value_kind, words.lang
    signs = _SIGNS.get(kind.name, ())
    if isinstance(kind, Listed) and kind.is_complex:
        signs += _COMPLEX_SIGNS
    elif isinstance(kind, Sexagesimal):
        signs = ("°", "′", "″")
    symbols = _symbol_keys(kind.symbols, words) if isinstance(kind, Symbolic) else ()
    senses = (step.direction.positive, step.direction.negative) if step.direction else ()
    directions = (Key(f" ({sense.label[lang]})", sense.label[lang]) for sense in senses)
    has_numbers = kind.name not in ("formula", "reaction")
    return AnswerForm(
        asks=Markup(" ").join(filter(None, (_what(step, words), _how_exactly(step, words), _directions(step, words)))),
        example=_EXAMPLES[kind.name][lang] if kind.name in _EXAMPLES else "",
        keys=(*symbols, *(Key(sign, sign) for sign in signs), *directions),
        has_numbers=has_numbers,
        has_own_digits=has_numbers and not has_usual_digits(step),
        rows=kind.rows if isinstance(kind, Matrix) else int(kind.is_compound),
    )


def form_of_formula(step: Step, names: list[str], words: Wording) -> AnswerForm:
    """For the formula of a step with a number. `names` are all that the paper offers, so they single out none."""
    asks = words.say(
        "In the symbols of this problem, without the data.", "В обозначениях задачи, без подстановки чисел."
    )
    # A plain letter is on every keyboard.
    hard = [name for name in names if not (len(symbol := words.symbol(name)) == 1 and symbol.isascii())]
    keys = (*_symbol_keys(hard, words), *(Key(sign, sign) for sign in _FORMULA_SIGNS))
    asks = Markup(" ").join(filter(None, (asks, _signs([step.name, *names], words))))
    return AnswerForm(asks, _EXAMPLES["formula"][words.lang], keys, has_numbers=False, rows=1)


def has_usual_digits(step: Step) -> bool:
    """Whether the paper's general word on significant digits holds for this step."""
    is_numbers = step.value_kind.name not in ("formula", "reaction", "measurement")
    return is_numbers and not step.significant_digits and not _is_absolute(step)


def _is_absolute(step: Step) -> bool:
    return bool(step.absolute_tolerance and step.tolerance and step.tolerance < 10**-ALL_DIGITS)


def _symbol_keys(names: Iterable[str], words: Wording) -> tuple[Key, ...]:
    return tuple(Key(name, words.math(words.symbol(name)), is_symbol=True) for name in names)


def _what(step: Step, words: Wording) -> str:
    kind, lang = step.value_kind, words.lang
    if isinstance(kind, Symbolic):
        letters = Markup(", ").join(words.math(words.symbol(name)) for name in kind.symbols)
        sentences = [Markup(words.say("A formula in {}.", "Формула через {}.")).format(letters)]
        in_si = words.say("Other values go in as numbers, in SI.", "Остальные величины — числами, в СИ.")
        sentences += [Markup.escape(in_si)] if step.unit.text else []
        sentences += [Markup.escape(_UP_TO[kind.up_to][lang])] if kind.up_to else []
        sentences += filter(None, [_signs(kind.symbols, words)])
        return Markup(" ").join(sentences)
    if isinstance(kind, Vector):
        listed = words.say("Components: {}.", "Компоненты: {}.").format(", ".join(kind.components) or kind.size)
        return f"{listed} {_UP_TO[kind.up_to][lang]}" if kind.up_to else listed
    if isinstance(kind, Matrix):
        return words.say("A {}×{} matrix, row by row.", "Матрица {}×{}, по строкам.").format(kind.rows, kind.columns)
    return _ASKS[kind.name][lang] if kind.name in _ASKS else ""


def _how_exactly(step: Step, words: Wording) -> str:
    if digits := step.significant_digits:
        return words.say("Significant digits: exactly {}.", "Значащих цифр: ровно {}.").format(digits)
    if step.absolute_tolerance and _is_absolute(step):
        margin = words.amount(step.absolute_tolerance, replace(step.unit, offset=0.0), 2)
        return words.say("To within {}.", "С точностью до {}.").format(margin)
    return ""


def _directions(step: Step, words: Wording) -> str:
    if step.direction is None:
        return ""
    sentence = words.say(
        "Add “{0}” or “{1}”, or use a sign: plus is “{0}”.",
        "Допишите «{0}» или «{1}» либо поставьте знак: плюс — «{0}».",
    )
    return sentence.format(step.direction.positive.label[words.lang], step.direction.negative.label[words.lang])


def _signs(names: Iterable[str], words: Wording) -> Markup:
    """A formula has no room for a direction in words, so its letters need a stated sign convention."""
    by_sense: dict[str, list[Markup]] = {}
    for name in names:
        quantity = words.problem.steps.get(name) or words.problem.givens.get(name)
        if quantity and quantity.direction:
            sense = quantity.direction.positive.label[words.lang]
            by_sense.setdefault(sense, []).append(words.math(words.symbol(name)))
    if not by_sense:
        return Markup()
    phrase = Markup(words.say("“{}” for {}", "«{}» для {}"))
    phrases = (phrase.format(sense, Markup(", ").join(symbols)) for sense, symbols in by_sense.items())
    return Markup(words.say("Plus is {}.", "Плюс — {}.")).format(Markup("; ").join(phrases))
