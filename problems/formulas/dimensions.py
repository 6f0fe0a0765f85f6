"""A dimension in words that an engineer knows, for messages about a formula."""

from problems.numbers import superscript
from problems.text import Text
from problems.units import Dimension

_BASE_UNITS = (
    Text("m", "м"),
    Text("kg", "кг"),
    Text("s", "с"),
    Text("K", "К"),
    Text("mol", "моль"),
    Text("A", "А"),
    Text("cd", "кд"),
)
_SECONDS = 2
# In powers of metre, kilogram, second, kelvin, mole, ampere and candela.
_NAMED_UNITS = (
    (Text("N", "Н"), (1, 1, -2, 0, 0, 0, 0)),
    (Text("Pa", "Па"), (-1, 1, -2, 0, 0, 0, 0)),
    (Text("W", "Вт"), (2, 1, -3, 0, 0, 0, 0)),
    (Text("J", "Дж"), (2, 1, -2, 0, 0, 0, 0)),
    (Text("V", "В"), (2, 1, -3, 0, 0, -1, 0)),
    (Text("Ω", "Ом"), (2, 1, -3, 0, 0, -2, 0)),
)

Factors = list[tuple[Text, float]]


def dimension_label(dimension: Dimension) -> Text:
    """The spelling with the fewest units: N·m² rather than m³·kg/s²."""
    rests = {name: tuple(a - b for a, b in zip(dimension, own, strict=True)) for name, own in _NAMED_UNITS}
    # Among equals, the one that leaves no seconds over: W/m, not N/s.
    name = min(rests, key=lambda name: (len(_in_base_units(rests[name])), abs(rests[name][_SECONDS])))
    factors = min(_in_base_units(dimension), [(name, 1.0), *_in_base_units(rests[name])], key=len)
    return Text(_written(factors, "en"), _written(factors, "ru"))


def _in_base_units(dimension: Dimension) -> Factors:
    return [(name, power) for name, part in zip(_BASE_UNITS, dimension, strict=True) if (power := round(part, 4))]


def _written(factors: Factors, lang: str) -> str:
    above = "·".join(name[lang] + _exponent(power) for name, power in factors if power > 0) or "1"
    below = [name[lang] + _exponent(-power) for name, power in factors if power < 0]
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({'·'.join(below)})"


def _exponent(part: float) -> str:
    if part == 1:
        return ""
    return superscript(int(part)) if part % 1 == 0 else f"^{part:g}"
