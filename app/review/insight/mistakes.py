"""Short names for the grader's mistakes. An author's own mistake is shown by its feedback instead."""

from flask_babel import lazy_gettext as _l

MISTAKES = {
    "celsius-kelvin": _l("Celsius and kelvin"),
    "degrees-radians": _l("Degrees and radians"),
    "dropped-factor": _l("A factor left out"),
    "dropped-power": _l("A power or root left out"),
    "dropped-term": _l("A term left out"),
    "early-rounding": _l("Rounding too coarsely"),
    "efficiency": _l("Times or over an efficiency"),
    "fahrenheit-rankine": _l("Fahrenheit and Rankine"),
    "gauge-absolute": _l("Gauge and absolute pressure"),
    "gravity": _l("The factor g"),
    "inverted": _l("An inverted ratio"),
    "kcal-watt": _l("Kilocalories and SI units"),
    "line-phase": _l("Line and phase values"),
    "log-base": _l("The base of a logarithm"),
    "manual-misprint": _l("A misprint in the manual"),
    "mixed-up": _l("One quantity taken for another"),
    "peak-rms": _l("Peak and r.m.s. values"),
    "percent-fraction": _l("Per cent and fraction"),
    "pi": _l("The factor π"),
    "radius-diameter": _l("Radius and diameter"),
    "rounding-direction": _l("Rounding the wrong way"),
    "sign": _l("A wrong sign"),
    "sine-cosine": _l("Sine and cosine"),
    "stopped-early": _l("Iteration stopped too soon"),
    "table-row": _l("The wrong row of a table"),
    "time-unit": _l("Seconds, minutes and hours"),
    "unit-scale": _l("A unit's prefix"),
    "wrong-case": _l("The formula for another case"),
}
