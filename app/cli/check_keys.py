"""What a line of `stepmark check` expects, for each kind of value. Numbers are given back in SI."""

import cmath
import math
from functools import lru_cache
from typing import Any

from app.cli.lines import Line, text_field, values_field
from grader.answers.formula import FormulaKey, Symbols, UpTo, read_script_formula
from grader.answers.formula.functions import IMAGINARY
from problems.errors import InputError
from problems.fields import Fields
from problems.formulas.sorts import same_dimension
from problems.numbers import stored_number
from problems.units import Unit, parse_unit
from problems.values.directions import Direction, read_direction

_MOST_SYMBOLS, _LONGEST_NAME, _MOST_DIGITS = 40, 40, 15


def _direction(words: Any) -> Direction:
    direction = read_direction(Fields({"direction": words}))
    assert direction
    return direction


_UPWARD = _direction({"positive": "up", "negative": "down"})
_TENSILE = _direction({"positive": "tension", "negative": "compression"})
_MAY_BE_TENSILE = {parse_unit(unit).dimension for unit in ("N", "Pa", "N/m")}


def _must_be(en: str, ru: str, field: str = "expect") -> InputError:
    return InputError(f'"{field}" must be {en}', f"поле «{field}» должно содержать {ru}")


@lru_cache(maxsize=4096)
def quantity(text: str) -> tuple[float, Unit]:
    digits, _, unit_text = text.strip().partition(" ")
    unit, number = parse_unit(unit_text), stored_number(digits)
    if number is None or not math.isfinite(value := unit.to_si(number)):
        raise _must_be(
            'a number, then a space and a unit, such as "150 mm"', "число, пробел и единицу, например «150 mm»"
        )
    return value, unit


def directions(line: Line, unit: Unit) -> tuple[Direction, ...]:
    """Unless the line says otherwise, up and tension are positive."""
    if line.get("direction") is not None:
        return (_direction(line["direction"]),)
    return (_UPWARD, _TENSILE) if unit.dimension in _MAY_BE_TENSILE else (_UPWARD,)


def digits(line: Line) -> int:
    if type(count := line["digits"]) is not int or not 0 < count <= _MOST_DIGITS:
        raise _must_be(f"a whole number from 1 to {_MOST_DIGITS}", f"целое число от 1 до {_MOST_DIGITS}", "digits")
    return count


def complex_number(text: str) -> tuple[complex, Unit]:
    written, _, unit_text = text.strip().partition(" ")
    unit = parse_unit(unit_text)
    try:
        value = complex(written) * unit.factor + unit.offset
    except ValueError:
        value = cmath.nan
    if not cmath.isfinite(value):
        raise _must_be('a number and its unit, such as "3+4j ohm"', "число и единицу, например «3+4j ohm»")
    return value, unit


def numbers(written: Any) -> tuple[list[complex], Unit]:
    if not isinstance(written, list) or not written:
        raise _must_be('a list of values, such as ["3 m", "4 m"]', 'список значений, например ["3 m", "4 m"]')
    values, units = zip(*(complex_number(str(item)) for item in written), strict=True)
    if not all(same_dimension(unit.dimension, units[0].dimension) for unit in units):
        raise _must_be("values of one dimension", "значения одной размерности")
    return list(values), units[0]


def rows(written: Any) -> tuple[list[list[complex]], Unit]:
    is_table = isinstance(written, list) and all(isinstance(row, list) for row in written)
    if not is_table or len({len(row) for row in written}) != 1:
        raise _must_be("a list of rows of one length", "список строк одной длины")
    (values, unit), width = numbers([item for row in written for item in row]), len(written[0])
    return [values[at : at + width] for at in range(0, len(values), width)], unit


def measurement(text: str) -> tuple[float, float, Unit]:
    first, _, rest = text.replace("+/-", "±").partition("±")
    second, _, unit_text = rest.strip().partition(" ")
    unit, value, error = parse_unit(unit_text), stored_number(first), stored_number(second)
    if value is None or error is None or error <= 0:
        raise _must_be('a measurement, such as "9.81237 ± 0.03412 m/s**2"', "запись вида «9.81237 ± 0.03412 m/s**2»")
    return unit.to_si(value), error * unit.factor, unit


def formula(line: Line) -> FormulaKey:
    units = {} if line.get("symbols") is None else values_field(line, "symbols")
    if len(units) > _MOST_SYMBOLS or not all(name.isidentifier() and len(name) <= _LONGEST_NAME for name in units):
        raise _must_be(
            f'at most {_MOST_SYMBOLS} names, such as "v_0"', f"до {_MOST_SYMBOLS} имён вида «v_0»", "symbols"
        )
    if (up_to := line.get("up_to") or UpTo.NOTHING) not in list(UpTo):
        raise _must_be('"constant" or "factor"', "«constant» или «factor»", "up_to")
    positive, variables = (_symbols_listed(line, field, units) for field in ("positive", "variables"))
    return _formula_key(text_field(line, "expect"), tuple(units.items()), positive, UpTo(up_to), variables)


def _symbols_listed(line: Line, field: str, symbols: dict[str, str]) -> tuple[str, ...]:
    names = line.get(field) or []
    if not isinstance(names, list) or not all(isinstance(name, str) and name in symbols for name in names):
        raise _must_be('a list of names from "symbols"', "список имён из поля «symbols»", field)
    return tuple(names)


@lru_cache(maxsize=256)
def _formula_key(
    text: str, symbols: tuple[tuple[str, str], ...], positive: tuple[str, ...], up_to: UpTo, variables: tuple[str, ...]
) -> FormulaKey:
    units = {name: parse_unit(unit) for name, unit in symbols}
    node = read_script_formula(text, units)
    is_complex = not units or IMAGINARY in node.walk()
    return FormulaKey(node, Symbols.of_units(units, positive, is_complex), up_to, variables, relative=0)
