"""Whether a typed formula's dimensions are possible, and are those of the quantity asked for."""

import math
from itertools import islice

from grader.answers.formula.sampling import candidates, rough_value
from grader.answers.formula.symbols import Symbols
from problems.errors import FormatError
from problems.formulas.nodes import Node, Number
from problems.formulas.sorts import Sort, fits
from problems.text import NO_TEXT, Text
from problems.units import Dimension

_IMPOSSIBLE = Text("The dimensions are impossible: {why}.", "Размерности не согласуются: {why}.")
_OTHER = Text("The formula gives {got}, but {wanted} is needed.", "Формула даёт {got}, а нужно {wanted}.")
# New sizes for the seven base units, with no simple relation between them.
_RESCALING = (1.31, 0.77, 1.13, 0.89, 1.47, 0.61, 1.07)


def dimension_fault(node: Node, symbols: Symbols, wanted: Dimension | None) -> Text:
    try:
        got = _without_free_constants(node, symbols).sort()
    except FormatError as error:
        if wanted is not None and _scales_as(node, symbols, wanted):
            return NO_TEXT
        return _IMPOSSIBLE.format(why=error.cause)
    if wanted is None or fits(got, Sort(wanted)):
        return NO_TEXT
    return _OTHER.format(got=got.describe(), wanted=Sort(wanted).describe())


def _without_free_constants(node: Node, symbols: Symbols) -> Node:
    """An arbitrary constant fits any dimension, as a zero does."""
    if symbols.is_free(node):
        return Number(0.0)
    return node.map_children(lambda child: _without_free_constants(child, symbols))


def _scales_as(node: Node, symbols: Symbols, wanted: Dimension) -> bool:
    """`ln V₂ − ln V₁` is sound as a whole, though its terms are not: a change of units changes it as it should."""
    compute = node.compile()
    for point in islice(candidates(symbols), 8):
        if (value := rough_value(compute, point)) and not math.isnan(value):
            rescaled = {name: size * _scale(symbols.by_name[name].node.unit.dimension) for name, size in point.items()}
            return math.isclose(rough_value(compute, rescaled), value * _scale(wanted), rel_tol=1e-9)
    return False


def _scale(dimension: Dimension) -> float:
    return math.prod(size**power for size, power in zip(_RESCALING, dimension, strict=True))
