"""Reading a file's `[[step]]` entries."""

from collections.abc import Iterator
from typing import Any

from problems import limits
from problems.declarations import Declaration, declare, name_of
from problems.errors import FormatError, at
from problems.fields import Fields, check_option_id, too_many
from problems.formulas.calculus import Identity
from problems.formulas.formula import Formula, checked, fixed_value, read_amount
from problems.formulas.nodes import Number, WithUnit
from problems.formulas.scope import Scope
from problems.formulas.sorts import TRUTH
from problems.givens import optional_condition
from problems.model import Assumption, KnownPath, Step
from problems.repetition import repeat_entry
from problems.steps import cases, conclusion, equation, formula, pick, repeat, system
from problems.steps.kind import Context, StepKind
from problems.units import Unit
from problems.values.formulas import Symbolic

MISPRINT = "manual-misprint"
_NO_SHARE = 1e-12  # for `tolerance = 0`, which leaves only the absolute one and the dust of floating point

# A step's kind is told by the one of these keys that it has.
KINDS: dict[str, StepKind] = {
    "formula": formula.FORMULA,
    "cases": cases.CASES,
    "conclusion": conclusion.CONCLUSION,
    "yes_if": conclusion.YES_IF,
    "pick": pick.PICK,
    "equation": equation.EQUATION,
    "system": system.SYSTEM,
    "after": repeat.REPEAT,
}


def step_entries(document: Fields) -> Iterator[dict[str, Any]]:
    for number, entry in enumerate(document.items("step"), 1):
        with at("step", str(number)):
            entries = repeat_entry(entry)
            Fields(entry).need("name", str)
        yield from entries


def declare_steps(document: Fields, scope: Scope) -> list[Declaration]:
    declarations: list[Declaration] = []
    for entry in step_entries(document):
        if len(declarations) == limits.STEPS:
            raise too_many(limits.STEPS, "steps", "шагов")
        fields = Fields(entry)
        name = fields.need("name", str)
        with at("step", name):
            declarations.append(declare(name, fields, *KINDS[_kind_key(fields)].options(fields, scope)))
    return declarations


def read_step(declaration: Declaration, scope: Scope, document: Fields) -> Step:
    quantity = declaration.quantity
    with at("step", quantity.name), declaration.fields as fields:
        context = Context(name_of(quantity), scope, document, quantity.value_kind)
        context = formula.with_stated_units(fields, context)
        absolute = _read_absolute_tolerance(fields, quantity.unit, scope)
        step = Step(
            **declaration.shared(),
            formula=_read_way(fields, context),
            also=tuple(_read_other_ways(fields, context)),
            accept=_read_accept(fields, context, scope),
            known_paths=(*_read_known_paths(fields, "misprint", context), *_read_known_paths(fields, "slip", context)),
            only_if=optional_condition(fields, "only_if", scope),
            assumption=_read_assumption(fields, context),
            tolerance=_NO_SHARE
            if absolute and fields.get("tolerance", float, 1.0) == 0
            else fields.positive("tolerance"),
            absolute_tolerance=absolute,
            hint=fields.text("hint"),
            formula_given=fields.get("formula_given", bool, False),
            weight=fields.positive("weight") or 1.0,
            ask_formula=fields.get("ask_formula", bool, False),
        )
        quantity.value_kind.check_key(step.formula.node)
        return step


def _read_absolute_tolerance(fields: Fields, unit: Unit, scope: Scope) -> float | None:
    """In SI. It is a number of the step's unit, or has a unit of its own: "5 [arcsec]"."""
    key = "absolute_tolerance"
    if key not in fields or not isinstance(fields.raw(key), str):
        number = fields.positive(key)
        return number and number * unit.factor
    with at(key):
        formula = read_amount(fields.raw(key), scope, unit)
        # 0.2 °C would count from absolute zero.
        is_on_a_scale = any(isinstance(node, Number | WithUnit) and node.unit.offset for node in formula.node.walk())
        if is_on_a_scale or (amount := fixed_value(formula)) is None or amount <= 0:
            raise FormatError(
                "must be a fixed amount above zero, such as 0.02, “5 [arcsec]” or “0.2 [K]”",
                "нужна постоянная величина больше нуля, например 0.02, «5 [arcsec]» или «0.2 [K]»",
            )
    return amount


def _read_accept(fields: Fields, context: Context, scope: Scope) -> Formula | None:
    """For a formula it is an equation, such as a differential one, that holds whatever its variables are."""
    if "accept" not in fields or not isinstance(context.value_kind, Symbolic):
        return optional_condition(fields, "accept", scope)
    with at("accept"):
        return checked(Identity(equation.read_equation(fields.raw("accept"), scope)), TRUTH)


def _kind_key(fields: Fields) -> str:
    keys = [key for key in KINDS if key in fields]
    if len(keys) != 1:
        names = ", ".join(KINDS)
        raise FormatError(f"needs exactly one of: {names}", f"нужен ровно один из ключей: {names}")
    return keys[0]


def _read_way(fields: Fields, context: Context) -> Formula:
    key = _kind_key(fields)
    node = KINDS[key].read(fields, formula.with_stated_units(fields, context))
    with at(key):
        return checked(context.value_kind.finished(node), context.own.sort())


def _read_other_ways(fields: Fields, context: Context) -> Iterator[Formula]:
    for entry in fields.items("also"):
        with at("also"), Fields({"formula": entry} if isinstance(entry, str) else entry) as way:
            yield _read_way(way, context)


def _read_known_paths(fields: Fields, key: str, context: Context) -> Iterator[KnownPath]:
    for entry in fields.items(key):
        with at(key), Fields(entry) as path:
            mistake = MISPRINT if key == "misprint" else check_option_id(path.raw("id"))
            yield KnownPath(mistake, _read_way(path, context), path.text("note", required=True))


def _read_assumption(fields: Fields, context: Context) -> Assumption | None:
    if "assume" not in fields:
        return None
    with at("assume"), Fields(fields.raw("assume")) as assume:
        within, unit = assume.positive("within"), context.own.unit
        if within is None or context.own.options or context.value_kind.is_compound:
            raise FormatError(
                "an assumed step is a number, and “within” says how close is enough",
                "принимаемый шаг должен быть числом, а «within» задаёт достаточную близость",
            )
        return Assumption(read_amount(assume.raw("start"), context.plain_scope, unit), within * unit.factor)
