"""The shape of a typed unit: its factors, each with a power and the meanings that its word may have."""

import re
from itertools import pairwise, takewhile
from typing import NamedTuple

from grader.reading.lexicon import (
    EXACT,
    LONGEST_PHRASE,
    OTHER_CASE,
    WORD,
    Meaning,
    meanings,
    run_together,
    without_underscores,
)
from grader.reading.substances import column_of, is_column_word, is_substance, substance_length
from problems.spellings import Extra, Role
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.units import LENGTH, parse_unit

_MOST_TOKENS = 30
_HIGHEST_POWER = 12
_LENGTHS = ("meter", "millimeter", "kilometer", "inch", "foot", "yard", "mile")
_TOLD_BY_CAPITAL = ("molar", "millimolar", "micromolar", "nanomolar", "food_calorie")
_LAST_RESORT = OTHER_CASE + 2

_DECIMAL = r"[-+]?[0-9]+(?:[.,][0-9]+)?"
_TOKEN = re.compile(
    rf"""(?P<word>{WORD})
    | [ ]?\^[ ]?(?: (?P<power>{_DECIMAL}) | \((?P<above>{_DECIMAL})(?:/(?P<below>[1-9]))?\) )
    | (?<=[^\W\d]|\))(?P<bare>[2-9]|-[1-9])(?![.,]?[0-9])
    | (?<![^ (*])1(?=[ )]*[/\\])
    | (?P<sign>[*/\\()])
    | [ .] | (?<=[\w)])-(?=[^\W\d]|°)""",
    re.VERBOSE,
)
# A normal cubic metre is a cubic metre of gas, not a cubic nanometre.
_NORMAL_CUBIC_METRE = re.compile(r"\b(?:[нН]\.? ?м|Nm)(?=\^?\(?3)")
_PER = ("per", "в", "на", "за")
_A_PERIOD = re.compile(r"\b(?:an?|each|every) (?=(?:second|minute|hour|day|week|month|year)\b)", re.I)
_YEARLY = re.compile(r"\b(?:yearly|annually|p\. ?a|ежегодно|годовых)$", re.I)
_SUBSCRIPT = re.compile(r"_([^\W\d_]{3,})")
_TIMES = ("x", "х")
_POWER_WORDS = (
    (re.compile(r"sq|squared?|кв|квадрат\w*", re.I), 2.0),
    (re.compile(r"cu|cubic|cubed|куб|кубе|кубич\w*", re.I), 3.0),
)
_IN_POWER = re.compile(r"\bв (?=квадрате|кубе)", re.I)


class Factor(NamedTuple):
    """`power` belongs to a word's last unit, as in `kgm2`; `group_power` comes from slashes and brackets."""

    word: str
    meanings: tuple[Meaning, ...]
    power: float = 1.0
    group_power: float = 1.0
    has_no_sign: bool = False  # only a space or a bracket parts it from the factor before


def read_factors(text: str, extra: Extra) -> list[Factor]:
    parser = _Parser(text, extra)
    factors = parser.group()
    if parser.tokens:
        raise UnreadableError(causes.BRACKETS)
    if not all(0 < abs(factor.power * factor.group_power) <= _HIGHEST_POWER for factor in factors):
        raise parser.broken()
    if len(factors) > 1 or any(factor.power != 1 for factor in factors):
        factors = [_in_compound(factor) for factor in factors]
        factors[1:] = [_without_initials(*pair) for pair in pairwise(factors)]
    return [_with_runs(factor, extra) for factor in factors]


def _without_initials(before: Factor, factor: Factor) -> Factor:
    """`р` is roubles in `тыс. р`, but in `кН р` it begins some other word, as `r` does in `kN r`."""
    follows_multiple = any(each.spellings[0].role is Role.MULTIPLE for each in before.meanings)
    if not (factor.has_no_sign and factor.word.isalpha() and len(factor.word) == 1) or follows_multiple:
        return factor
    kept = tuple(each for each in factor.meanings if each.spellings[0].role not in (Role.COUNT, Role.TURN))
    return factor._replace(meanings=kept)


def _in_compound(factor: Factor) -> Factor:
    """Alone, `M` is mol/L and `Cal` a kilocalorie. In `M3/H` and `Cal/g` the capital is more likely careless."""
    return factor._replace(
        meanings=tuple(
            each._replace(cost=_LAST_RESORT) if each.spellings[0].name in _TOLD_BY_CAPITAL else each
            for each in factor.meanings
        )
    )


def _with_runs(factor: Factor, extra: Extra) -> Factor:
    """`W/mK` and `ms-2` have a metre in them, but `mN` above the line is a millinewton."""
    has_m_prefix = any(
        cost <= EXACT and spellings[0].prefix in ("milli", "mega") for cost, spellings in factor.meanings
    )
    runs = () if has_m_prefix and min(factor.power, factor.group_power) > 0 else run_together(factor.word, extra)
    if not (factor.meanings or runs):
        raise UnreadableError(causes.UNKNOWN_UNIT.format(word=factor.word))
    return factor._replace(meanings=(*factor.meanings, *runs))


def _in_plain_words(text: str) -> str:
    text = _SUBSCRIPT.sub(lambda index: f" {index[1]}" if is_substance(index[1]) else index[0], text)
    text = _YEARLY.sub("per year", _A_PERIOD.sub("per ", without_underscores(text)))
    return _IN_POWER.sub("", _NORMAL_CUBIC_METRE.sub("m", text))


class _Parser:
    """A token is a word, a sign or a power."""

    def __init__(self, text: str, extra: Extra) -> None:
        self.text, self.extra = text, extra
        self.tokens = self.split(_in_plain_words(text))
        if len(self.tokens) > _MOST_TOKENS:
            raise UnreadableError(causes.TOO_INVOLVED)

    def broken(self) -> UnreadableError:
        return UnreadableError(causes.BROKEN_UNIT.format(text=self.text))

    def split(self, text: str) -> list[str | float]:
        tokens: list[str | float] = []
        position = 0
        while position < len(text):
            token = _TOKEN.match(text, position)
            if not token:
                raise self.broken()
            position = token.end()
            if power := token["power"] or token["above"] or token["bare"]:
                tokens.append(float(power.replace(",", ".")) / int(token["below"] or 1))
            elif name := token["word"] or token["sign"]:
                tokens.append("*" if name in _TIMES else name.replace("\\", "/"))
            elif token[0] == "1":
                tokens.append("1")
        return tokens

    def words_ahead(self, start: int = 0, stop: int = LONGEST_PHRASE) -> tuple[str, ...]:
        words = []
        for token in self.tokens[start:stop]:
            if not isinstance(token, str) or token in "*/()1":
                break
            words.append(token)
        return tuple(words)

    def group(self) -> list[Factor]:
        """Everything after a slash is the denominator, up to the closing bracket."""
        factors: list[Factor] = []
        side = 1.0
        while True:
            if has_sign := self.take_division():
                side = -1.0
            elif factors:
                has_sign = self.take("*")
            term = [factor._replace(group_power=factor.group_power * side) for factor in self.term()]
            if factors and term and not has_sign:
                term[0] = term[0]._replace(has_no_sign=True)
            factors += term
            if not self.tokens or self.tokens[0] == ")":
                return factors

    def take(self, sign: str) -> bool:
        is_next = self.tokens[:1] == [sign]
        del self.tokens[:is_next]
        return is_next

    def take_division(self) -> bool:
        words = self.words_ahead()
        is_per = len(words) > 1 and words[0].replace("P", "p") in _PER and len(self.phrase(words)) == 1
        return self.take(words[0] if is_per else "/")

    def term(self) -> list[Factor]:
        if self.take("1"):
            return []
        if self.take("("):
            inner = self.group()
            if not self.take(")"):
                raise UnreadableError(causes.BRACKETS)
            power = self.take_power()
            return [factor._replace(group_power=factor.group_power * power) for factor in inner]
        before = self.take_power_word(before_length=True)
        if not (words := self.words_ahead()):
            raise self.broken()
        words = self.phrase(words)
        del self.tokens[: len(words)]
        power = before * self.take_power_word(before_length=False) * self.take_power()
        factor = Factor(" ".join(words), meanings(words, self.extra), power)
        if not self.tokens:
            return [factor]
        if power == 1 and any(parse_unit(each.spellings[0].unit).dimension == LENGTH for each in factor.meanings):
            return [factor, *self.take_column()]
        self.skip_substance()
        return [factor]

    def take_column(self) -> list[Factor]:
        """`ст. нефти` or `of oil` after a length. A column that the table spells is left to be read as a unit."""
        words = tuple(takewhile(self.may_name_column, self.words_ahead(stop=_MOST_TOKENS)))
        is_spelt = meanings(words, self.extra) or len(self.phrase(self.words_ahead())) > len(words)
        if is_spelt or not (column := column_of(words)):
            return []
        del self.tokens[: len(words)]
        return [Factor(" ".join(words), (column,))]

    def may_name_column(self, word: str) -> bool:
        return is_column_word(word) or is_substance(word) or not (word in _PER or meanings((word,), self.extra))

    def skip_substance(self) -> None:
        """`кг воды` and `kg (dry air)` are kilograms."""
        if self.tokens[0] != "(":
            del self.tokens[: substance_length(self.words_ahead(stop=_MOST_TOKENS))]
        elif (count := substance_length(self.words_ahead(1, _MOST_TOKENS))) and self.tokens[count + 1 :][:1] == [")"]:
            del self.tokens[: count + 2]

    def phrase(self, words: tuple[str, ...]) -> tuple[str, ...]:
        """The longest run of these words that names one unit, or else the first word."""
        while len(words) > 1 and not meanings(words, self.extra):
            words = words[:-1]
        return words

    def take_power(self) -> float:
        return float(self.tokens.pop(0)) if self.tokens and isinstance(self.tokens[0], float) else 1.0

    def take_power_word(self, *, before_length: bool) -> float:
        """`кв.` belongs to a length that follows it, and otherwise to the unit before it."""
        words = self.words_ahead()
        for pattern, power in _POWER_WORDS:
            if words and pattern.fullmatch(words[0]) and self.is_length(words[1:2]) == before_length:
                self.take(words[0])
                return power
        return 1.0

    def is_length(self, words: tuple[str, ...]) -> bool:
        return any(meaning.spellings[0].unit in _LENGTHS for meaning in meanings(words, self.extra))
