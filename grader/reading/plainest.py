"""How to read a unit that does not fit the step. With no dimension to confirm it, a far-fetched reading is none."""

from collections.abc import Sequence
from itertools import pairwise

from grader.reading.kinds import PRESSURE_ORIGINS
from grader.reading.lexicon import EXACT, OTHER_CASE, RUN_TOGETHER, Meaning
from grader.reading.products import go_together
from grader.reading.substances import UNKNOWN_COLUMN
from grader.reading.unit_grammar import Factor
from problems.spellings import Role
from problems.typed import causes
from problems.typed.causes import UnreadableError

_EVERYDAY = ("meter", "kilogram", "second", "hour", "force_kilogram", "degree_Celsius")
_RARE_PREFIXES = ("pico", "nano", "micro", "centi", "deci", "hecto", "tera")


def plainest_meanings(factors: Sequence[Factor]) -> list[Meaning]:
    """One for each factor. Raises `UnreadableError` for a word that is more likely no unit at all."""
    chosen: list[Meaning] = []
    for factor in factors:
        likely = [each for each in factor.meanings if _is_likely(factor, each, is_alone=len(factors) == 1)]
        if not likely:
            raise UnreadableError(causes.UNKNOWN_UNIT.format(word=factor.word))
        if factor.has_no_sign and factor.power * factor.group_power == 1:
            likely = [each for each in likely if _may_follow(chosen[-1], each, factor.word)]
        if not likely or likely[0].spellings[0].name == UNKNOWN_COLUMN:
            raise UnreadableError(causes.STRAY_WORD.format(word=factor.word))
        chosen.append(min(likely, key=lambda meaning: meaning.cost))
    return chosen


def _is_likely(factor: Factor, meaning: Meaning, *, is_alone: bool) -> bool:
    """`up` is no micropoise, `sin` no s·in, `4.7k` no kelvins, and `5 a` no absolute pressure."""
    first, *others = meaning.spellings
    word = factor.word
    if others:
        is_unit = any(len(each.spellings) == 1 and each.cost <= EXACT for each in factor.meanings)
        may_be_word = word.islower() and not all(row.name in _EVERYDAY for row in meaning.spellings)
        is_usual = factor.power < 0 or all(go_together(*pair) for pair in pairwise(meaning.spellings))
        return meaning.cost <= RUN_TOGETHER and is_usual and not (is_unit or may_be_word)
    if meaning.cost >= OTHER_CASE and ((is_alone and len(word) == 1) or first.prefix in _RARE_PREFIXES):
        return False
    return not (is_alone and first.unit == "1" and first.role in (*PRESSURE_ORIGINS, Role.COLUMN))


def _may_follow(before: Meaning, meaning: Meaning, word: str) -> bool:
    """`кВт ч` is a product, but in `kN (T)` the T is no tesla."""
    last, first = before.spellings[-1], meaning.spellings[0]
    if first.role in PRESSURE_ORIGINS and len(word) > 1:
        return True
    return last.role is Role.MULTIPLE or first.role in (Role.COUNT, Role.MULTIPLE) or go_together(last, first)
