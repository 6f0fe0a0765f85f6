"""Keys a rendered substitution into a calculator, as a student would: its numbers and signs, and none of its units."""

import math
import re
from functools import partial
from xml.etree import ElementTree

from mpmath import fp

_LAYOUTS = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msqrt": "sqrt({})", "mroot": "({})**(1/({}))"}
_SIGNS = {"−": "-", "⋅": "*", "·": "*", "⌈": "ceil(", "⌊": "floor(", "⌉": ")", "⌋": ")", "π": "pi", "%": "/100"}
_BESSEL = {"I": fp.besseli, "K": fp.besselk}
_FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "ceil", "floor", "sin", "cos", "tan", "pi", "e")},
    **{"ln": math.log, "lg": math.log10, "min": min, "max": max, "round": round, "abs": abs},
    **{"arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "atan2": math.atan2},
    **{"cot": fp.cot, "sign": fp.sign, "mod": lambda a, b: a % b, "erf": math.erf, "erfinv": fp.erfinv},
    **{f"{name}{order}": partial(bessel, order) for name, bessel in _BESSEL.items() for order in (0, 1)},
}
_DEGREES_MINUTES_SECONDS = re.compile(r"(\d+)°(\d+)′(\d+)″")


def sides(line):
    """What stands between the equals signs of an English line, as Python."""
    formulas = re.findall(r"<math.*?</math>", re.sub(r"&[A-Z]\w+;", "", str(line)))
    keys = "".join(_keys(ElementTree.fromstring(formula)) for formula in formulas)
    return re.sub(r"\|([^|]*)\|", r"abs(\1)", keys.replace("erf**(-1)", "erfinv")).split("=")


def key_in(keys):
    return eval(keys, {"__builtins__": {}}, _FUNCTIONS)


def _keys(element):
    parts, text = [_keys(child) for child in element], (element.text or "").strip()
    if element.tag == "msqrt":
        parts = ["".join(parts)]
    if element.tag in _LAYOUTS:
        is_unit = not parts[0] or not parts[-1]
        return "" if is_unit else _LAYOUTS[element.tag].format(*parts)
    if text == "°":
        return "*pi/180"
    if angle := _DEGREES_MINUTES_SECONDS.fullmatch(text):
        return "(({}+{}/60+{}/3600)*pi/180)".format(*map(int, angle.groups()))
    if element.tag == "mtext" and not re.fullmatch(r"[\d.]+", text) and text not in (*_FUNCTIONS, "%"):
        return ""
    return _SIGNS.get(text, text.replace("\u2061", "")) + "".join(parts)
