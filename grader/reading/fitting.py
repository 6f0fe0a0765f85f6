"""Of all that a typed unit may mean, the one reading that fits the step."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from grader.reading.kinds import (
    PRESSURE_ORIGINS,
    Powers,
    conversion,
    conversion_through,
    dimension_of,
    is_other_power,
    is_water_column,
    size_of,
)
from grader.reading.lexicon import Meaning
from grader.reading.plainest import plainest_meanings
from grader.reading.respelling import respelt
from grader.reading.unit_grammar import Factor, read_factors
from problems.spellings import Extra, Role, compose, declared_factors, spelling_of, unit_label
from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.units import Unit

_MOST_READINGS = 600
_LARGEST_SIZE = 1e60


class TypedUnit(NamedTuple):
    unit: Unit
    fits: bool
    label: Text
    is_unfitting_water_column: bool = False
    is_other_power: bool = False


@lru_cache(maxsize=8192)
def read_unit(text: str, step: Unit, extra: Extra) -> TypedUnit | Text:
    """The unit, or the cause that it cannot be read: returned, not raised, so that it is cached too."""
    plain = _read_unit(text, step, extra)
    if (isinstance(plain, TypedUnit) and plain.fits) or (other := respelt(text)) == text:
        return plain
    second = _read_unit(other, step, extra)
    return second if isinstance(second, TypedUnit) and second.fits else plain


def _read_unit(text: str, step: Unit, extra: Extra) -> TypedUnit | Text:
    declared = _spelt(step, extra)
    # A declared unit that no table has is read by the name that the author gave it.
    own_names = tuple(spelling for spelling, _ in declared if not spelling.label.ru)
    try:
        return _choose(text, read_factors(text, extra + own_names), step, extra)
    except UnreadableError as error:
        return error.cause
    except OverflowError:
        return causes.TOO_LARGE


@lru_cache(maxsize=1024)
def declared_unit(step: Unit, extra: Extra) -> TypedUnit:
    return TypedUnit(step, True, Text(unit_label(step, "en", extra), unit_label(step, "ru", extra)))


@lru_cache(maxsize=1024)
def _spelt(unit: Unit, extra: Extra) -> Powers:
    return [(spelling_of(name, extra), power) for name, power in declared_factors(unit.text)]


def _conversion(typed: Powers, step: Unit, extra: Extra) -> tuple[float, float] | None:
    for other in step.leeway.also_in if step.leeway else ():
        if found := conversion_through(typed, other, _spelt(other, extra), step):
            return found
    return conversion(typed, step, _spelt(step, extra))


def _choose(text: str, factors: Sequence[Factor], step: Unit, extra: Extra) -> TypedUnit:
    if not factors or math.prod(len(factor.meanings) for factor in factors) > _MOST_READINGS:
        raise UnreadableError(causes.TOO_INVOLVED)
    fitting: dict[str, TypedUnit] = {}
    least_cost = math.inf
    for cost, powers in sorted(_readings(factors), key=lambda reading: reading[0]):
        if cost > least_cost:
            break
        if found := _conversion(powers, step, extra):
            least_cost = cost
            unit = Unit(text, *found, step.dimension, step.kind)
            is_other = is_other_power(powers, step, _spelt(step, extra))
            reading = TypedUnit(unit, True, _label(powers), is_other_power=is_other)
            fitting.setdefault(f"{unit.factor:.9e} {unit.offset:.9e}", reading)
    if len(fitting) > 1:
        raise causes.ambiguous(reading.label for reading in fitting.values())
    chosen = next(iter(fitting.values())) if fitting else _unfitting(text, factors)
    if not 1 / _LARGEST_SIZE < abs(chosen.unit.factor) < _LARGEST_SIZE:
        raise OverflowError
    return chosen


def _readings(factors: Sequence[Factor]) -> Iterator[tuple[int, Powers]]:
    for choice in product(*(factor.meanings for factor in factors)):
        yield sum(meaning.cost for meaning in choice), _powers(factors, choice)


def _powers(factors: Sequence[Factor], choice: Sequence[Meaning]) -> Powers:
    powers = []
    for factor, (_, (*leading, last)) in zip(factors, choice, strict=True):
        powers += [*((spelling, factor.group_power) for spelling in leading), (last, factor.power * factor.group_power)]
    return powers


def _unfitting(text: str, factors: Sequence[Factor]) -> TypedUnit:
    powers = _powers(factors, plainest_meanings(factors))
    return TypedUnit(
        Unit(text, size_of(powers), 0.0, dimension_of(powers)), False, _label(powers), is_water_column(powers)
    )


def _label(powers: Powers) -> Text:
    """A word such as `изб.` follows the whole unit, even where it was typed below the line."""
    suffixes = [row for row, _ in powers if row.unit == "1" and row.role in (*PRESSURE_ORIGINS, Role.COLUMN)]
    rest = [(row, power) for row, power in powers if row not in suffixes]
    en, ru = (" ".join([compose(rest, lang), *(row.label[lang] for row in suffixes)]).strip() for lang in ("en", "ru"))
    return Text(en, ru)
