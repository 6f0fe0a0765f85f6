"""The functions that a typed number may hold, as in `12·sin 30°`."""

import math
from collections.abc import Callable

Function = Callable[[float], float]

OF_ANGLE: dict[str, Function] = {
    "sin": math.sin,
    "cos": math.cos,
    **dict.fromkeys(("tan", "tg"), math.tan),
    **dict.fromkeys(("cot", "ctg"), lambda angle: 1 / math.tan(angle)),
}
# Plain `log` is left out: it is natural in some books and decimal in others.
OF_NUMBER: dict[str, Function] = {"exp": math.exp, "ln": math.log, "lg": math.log10, "log10": math.log10}
FUNCTION = rf"(?:{'|'.join((*OF_ANGLE, *OF_NUMBER))})(?=[ ]?[(0-9π])"
