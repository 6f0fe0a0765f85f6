"""Numbers that are right up to a common factor: an eigenvector, or the coefficients of a chemical equation."""

import re
from collections.abc import Sequence

from grader.answers.formula.characters import in_latin, plain_signs
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.lists import all_near
from grader.answers.parts import Asked, Compound, Part, guarded, in_both, without_lead_in
from grader.answers.vectors import fault_of_size, read_vector
from grader.reading import Status
from problems.numbers import format_number
from problems.precision import RELATIVE
from problems.text import Text
from problems.typed.causes import UnreadableError
from problems.units import NO_UNIT

_ONE_ARROW = Text("An equation has one = or → sign.", "В уравнении должен быть один знак = или →.")
_UNKNOWN = Text("“{word}” is not a substance of this reaction.", "Вещества «{word}» в этой реакции нет.")
_ARROW = re.compile(r"<?[-=]>|<?-->|[=→⟶⇒⇌⇄↔]|\\(?:to|(?:long)?rightarrow)\b")
_STATE = re.compile(r" ?(?:\((?:s|l|g|aq|[тжгk]|тв|p-p)\.?\)|[↑↓])")
_PLUS = re.compile(r"(?<![\^{])\+(?= ?[\w(\[])")
_TERM = re.compile(r"(\(?[0-9][0-9.,/]*\)?)? ?\*? ?(.*)")


def read_coefficients(typed: str, lang: str, size: int) -> Compound:
    """A list as for a vector, or a ratio: `2 : 3 : 1`. Never raises."""
    is_ratio = re.fullmatch(r"[^:]*[0-9] ?:[^a-zа-я]*", typed)
    return read_vector(typed.replace(":", ";") if is_ratio else typed, Asked(NO_UNIT, lang), size)


def read_reaction(typed: str, lang: str, reactants: Sequence[str], products: Sequence[str]) -> Compound:
    """A whole equation, or its coefficients alone. A substance left out has 0; on the other side it is negative."""
    substances = [*reactants, *products]
    if not re.search("[A-ZА-Я][^:]*$", typed):
        return read_coefficients(typed, lang, len(substances))

    def read() -> Compound:
        sides = _ARROW.split(_STATE.sub("", in_latin(without_lead_in(plain_signs(typed)))))
        if len(sides) != 2:
            raise UnreadableError(_ONE_ARROW)
        places = {_bare(name): place for place, name in enumerate(substances)}
        counts = [0.0] * len(substances)
        terms = [[_term(text.strip(), lang) for text in _PLUS.split(side)] for side in sides]
        for side, found in enumerate(terms):
            for count, name in found:
                if (place := places.get(_bare(name))) is None:
                    raise UnreadableError(_UNKNOWN.format(word=_bare(name)))
                counts[place] += count if (place >= len(reactants)) == side else -count

        def written(shown_in: str) -> str:
            return " → ".join(
                " + ".join(
                    f"{format_number(count, shown_in)} {substances[places[_bare(name)]]}" for count, name in found
                )
                for found in terms
            )

        return Compound(Status.QUANTITY, tuple(map(Part, counts)), in_both(written), shape=(len(counts),))

    return guarded(typed, read)


def judge_up_to_factor(
    reading: Compound, expected: Sequence[complex], relative: float = RELATIVE, *, is_positive: bool = False
) -> Judgement:
    """The factor is not zero. For a reaction, give `is_positive` and no allowance."""
    if fault := reading.fault_of_form() or fault_of_size(reading, len(expected)):
        return fault
    typed = reading.numbers
    place = max(range(len(expected)), key=lambda n: abs(expected[n]))
    if not typed[place] or (is_positive and (typed[place] * expected[place]).real < 0):
        return WRONG
    scaled = [number / typed[place] * expected[place] for number in typed]
    return CORRECT if all_near(scaled, expected, relative) else WRONG


def _term(text: str, lang: str) -> tuple[float, str]:
    found = _TERM.fullmatch(text)
    assert found
    return Asked(NO_UNIT, lang).quantity(found[1]).value if found[1] else 1.0, found[2]


def _bare(substance: str) -> str:
    return re.sub(r"[_^{} ]", "", substance)
