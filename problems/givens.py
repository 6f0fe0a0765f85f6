"""Reading a file's `[given]` table."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from problems import limits
from problems.declarations import Declaration, declare
from problems.errors import FormatError, InputError, at
from problems.fields import Fields, expect, too_many, unknown
from problems.formulas.formula import Formula, fixed_value, read_amount, read_condition, read_formula
from problems.formulas.scope import Scope
from problems.graph import in_order
from problems.model import Given, OneOf, Quantity, Range
from problems.repetition import repeat_entry, repeat_keys
from problems.steps.kind import declared_options
from problems.units import Kind
from problems.values.numbers import Sexagesimal
from problems.values.stored import read_value, stored_text

_RANGE_DIGITS = 3
_ALL_DIGITS = 10
_SECOND = math.radians(1 / 3600)


def given_entries(document: Fields) -> Iterator[tuple[str, dict[str, Any]]]:
    for name, entry in document.get("given", dict, {}).items():
        with at("given", name):
            names = list(repeat_keys({name: None}, expect(entry, dict).get("for_each", [])) or [name])
            entries = repeat_entry(entry)
            if len(names) != len(entries):
                raise FormatError("a repeated name needs a # in it", "в повторяемом имени нужен знак #")
        yield from zip(names, entries, strict=True)


def declare_givens(document: Fields, scope: Scope) -> list[Declaration]:
    declarations: list[Declaration] = []
    for name, entry in given_entries(document):
        if len(declarations) == limits.GIVENS:
            raise too_many(limits.GIVENS, "givens", "исходных данных")
        with at("given", name):
            fields = Fields(entry)
            declarations.append(declare(name, fields, *declared_options(fields, scope)))
    return declarations


def define_given(declaration: Declaration, scope: Scope) -> Given:
    quantity = declaration.quantity
    with at("given", quantity.name), declaration.fields as fields:
        _check_kind(fields, quantity)
        draw = _read_draw(fields, quantity, scope)
        least = quantity.unit.to_si(fields.need("min", float)) if "min" in fields else _usual_least(quantity, draw)
        usual_digits = _ALL_DIGITS if isinstance(draw, Formula) else _RANGE_DIGITS
        return Given(
            **declaration.shared(),
            draw=draw,
            digits=min(max(fields.get("digits", int, usual_digits), 1), _ALL_DIGITS),
            where=optional_condition(fields, "where", scope),
            choice=fields.get("choice", bool, False),
            allowed=optional_condition(fields, "allowed", scope),
            least=least,
            most=quantity.unit.to_si(fields.get("max", float, math.inf)),
        )


def _check_kind(fields: Fields, quantity: Quantity) -> None:
    kind = quantity.value_kind
    if kind.name == "formula":
        with at("type"):
            raise FormatError(
                "a formula is a step; make it a hidden one", "формула задаётся шагом; сделайте его скрытым"
            )
    if quantity.significant_digits:
        with at("significant_digits"):
            raise FormatError(
                "is for a step; a given has “digits”", "задаётся для шага; у исходной величины есть «digits»"
            )
    has_range = kind.shape.form in ("vector", "matrix") and not kind.shape.is_complex
    for key in ("choice", "min", "max", *(() if has_range else ("from", "to"))) if kind.is_compound else ():
        if key in fields:
            with at(key):
                raise FormatError(
                    "is not for this type of value; build it by a “formula” from hidden givens",
                    "не подходит для значения этого типа; составьте его в «formula» из скрытых исходных данных",
                )


def optional_condition(fields: Fields, key: str, scope: Scope) -> Formula | None:
    if key not in fields:
        return None
    with at(key):
        return read_condition(fields.raw(key), scope)


def drawing_order(givens: Mapping[str, Given]) -> tuple[Given, ...]:
    """Each given after those that its range depends on."""
    needs = {}
    for name, given in givens.items():
        needs[name] = drawing_inputs(given)
        if steps := sorted(needs[name] - set(givens)):
            with at("given", name):
                raise FormatError(
                    f"it is drawn before the step “{steps[0]}” is known; use “keep” or “allowed”",
                    f"значение выбирается раньше, чем известен шаг «{steps[0]}»; используйте «keep» или «allowed»",
                )
    with at("given"):
        return tuple(givens[name] for name in in_order(needs))


def drawing_inputs(given: Given) -> set[str]:
    parts = [given.draw.low, given.draw.high] if isinstance(given.draw, Range) else [given.draw]
    formulas = [part for part in (*parts, given.where) if isinstance(part, Formula)]
    return {name for formula in formulas for name in formula.inputs} - {given.name}


def _read_draw(fields: Fields, quantity: Quantity, scope: Scope) -> Range | OneOf | Formula | None:
    if "formula" in fields:
        with at("formula"):
            return read_formula(fields.raw("formula"), scope, scope.name(quantity.name).sort())
    if "from" in fields or "to" in fields:
        return _read_range(fields, quantity, scope)
    for key in ("value", "values"):
        if key in fields:
            with at(key):
                is_one = key == "value" and quantity.value_kind.is_compound
                return _read_values([fields.raw(key)] if is_one else fields.items(key), quantity)
    return OneOf(tuple(quantity.options)) if quantity.options and not fields.get("chained", bool, False) else None


def _read_range(fields: Fields, quantity: Quantity, scope: Scope) -> Range:
    bounds = []
    for key in ("from", "to"):
        written = fields.raw(key)
        with at(key):
            bounds.append(read_amount(written, scope, quantity.unit))
    low, high = map(fixed_value, bounds)
    if quantity.options or (low is not None and high is not None and not -math.inf < low <= high < math.inf):
        with at("from"):
            raise FormatError(
                "a range runs from a smaller number to a larger one", "диапазон идёт от меньшего числа к большему"
            )
    return Range(bounds[0], bounds[1], _read_step(fields, quantity, scope))


def _read_step(fields: Fields, quantity: Quantity, scope: Scope) -> float | None:
    """An angle that is shown to a second is drawn in whole seconds, or by a step such as "10 [arcsec]"."""
    if not isinstance(quantity.value_kind, Sexagesimal):
        return fields.positive("step") or (1.0 if quantity.unit.kind is Kind.COUNT else None)
    with at("step"):
        step = fixed_value(read_amount(fields.raw("step"), scope, quantity.unit)) if "step" in fields else _SECOND
        if step is None or not _SECOND / 2 < step < math.tau:
            raise FormatError("must be a fixed angle of a second or more", "нужен постоянный угол не меньше секунды")
    return round(step / _SECOND) * _SECOND / quantity.unit.factor


def _read_values(written: list[Any], quantity: Quantity) -> OneOf:
    if not written:
        raise FormatError("the list is empty", "список пуст")
    if quantity.value_kind.is_compound:
        return OneOf(tuple(_read_compound(value, quantity) for value in written))
    if not quantity.options:
        return OneOf(tuple(quantity.unit.to_si(expect(value, float)) for value in written))
    for value in written:
        if expect(value, str) not in quantity.options:
            raise unknown(value, quantity.options, "option", "варианта")
    return OneOf(tuple(written))


def _read_compound(written: Any, quantity: Quantity) -> Any:
    def with_unit(part: Any) -> Any:
        return [with_unit(item) for item in part] if isinstance(part, list) else f"{part} {quantity.unit.text}".strip()

    try:
        return read_value(quantity, stored_text(with_unit(written)))
    except InputError as error:
        raise FormatError(error.cause.en, error.cause.ru) from None


def _usual_least(quantity: Quantity, draw: Range | OneOf | Formula | None) -> float:
    """What is never drawn negative is taken to make no sense negative."""
    lowest = None
    if isinstance(draw, Range):
        lowest = fixed_value(draw.low)
    elif isinstance(draw, OneOf) and not quantity.options and not quantity.value_kind.is_compound:
        lowest = min(map(float, draw.values))
    is_unsigned = quantity.unit.kind in (Kind.TEMPERATURE, Kind.COUNT, Kind.SIZE, Kind.ABSOLUTE)
    return 0.0 if is_unsigned or (lowest is not None and lowest >= 0) else -math.inf
