"""A formula, which may be empirical: true only in stated units."""

from dataclasses import replace

from problems.errors import at
from problems.fields import Fields, expect
from problems.formulas.nodes import Node, WithUnit
from problems.formulas.parsing import parse
from problems.formulas.sorts import NUMBER, fits
from problems.steps.kind import Context, StepKind
from problems.units import parse_unit


def with_stated_units(fields: Fields, context: Context) -> Context:
    """The context in which the names of `in_units` enter as plain numbers."""
    if "in_units" not in fields:
        return context
    stated = fields.need("in_units", dict)
    with at("in_units"):
        for name in stated:
            context.scope.name(name.partition(".")[0])
        units = {name: parse_unit(expect(unit, str)) for name, unit in stated.items()}
    return replace(context, scope=replace(context.scope, in_units=units))


def read(fields: Fields, context: Context) -> Node:
    text, stated, own = fields.need("formula", str), context.scope.in_units, context.own
    with at("formula"):
        node = context.value_kind.own_notation(text) or parse(text, context.scope)
        sort = node.sort()
    unit = stated.get(own.name, own.unit)
    return WithUnit(node, unit) if stated and unit.text and fits(sort, NUMBER) and not sort.is_zero else node


FORMULA = StepKind(read)
