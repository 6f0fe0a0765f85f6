"""Pasted LaTeX, as the plain text that it would print."""

import re

_COMMANDS = {
    **dict.fromkeys(("times", "cdot", "cdotp", "ast"), "*"),
    **dict.fromkeys(("approx", "sim", "simeq"), "≈"),
    **dict.fromkeys(("circ", "degree", "textdegree"), "°"),
    **dict.fromkeys(("mu", "upmu", "textmu"), "μ"),
    **dict.fromkeys(("left", "right", "displaystyle", "rm"), ""),
    **{name: f" {name} " for name in ("sin", "cos", "tan", "tg", "cot", "ctg", "exp", "ln", "lg")},
    **dict.fromkeys(("quad", "qquad", "space"), " "),
    **{"div": "/", "pi": "π", "Omega": "Ω", "sqrt": "√", "prime": "'", "min": " min ", "deg": "°", "pm": "±"},
    **dict.fromkeys(("celsius", "degreeCelsius", "textcelsius"), "°C"),
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "ne": "≠", "neq": "≠"},
}
_COMMAND = re.compile(rf"\\({'|'.join(_COMMANDS)})(?![A-Za-z]) *")
_SIUNITX = re.compile(r"\\(?:SI|qty|si|unit|num)((?:\{[^{}]*\}){1,2})")
_SIUNITX_PREFIX = re.compile(r"\\(nano|micro|milli|centi|deci|hecto|kilo|mega|giga)\\")
_DELIMITERS = re.compile(r"\$|\\[()\[\]!]")
_SPACES = re.compile(r"\\[,;: ]|(?<=[\w}])~")
_RAISED_SIGN = re.compile(r"(?:\{\})?\^(?:\{([°'])\}|([°']))")
# Each rule removes one innermost pair of braces.
_GROUPS = (
    (re.compile(r"\\(?:text|math)(?:rm|bf|it|sf|normal)? ?\{([^{}]*)\}"), r"\1"),
    (re.compile(r"\\(?:mbox|boxed|operatorname)\{([^{}]*)\}"), r"\1"),
    (re.compile(r"\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}(?!\^)"), r" \1/\2"),
    (re.compile(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}"), r"((\1)/(\2))"),
    (re.compile(r"(?<=[\^√])\{([^{}]*)\}"), r"(\1)"),
    (re.compile(r"(?<=_)\{([^{}]*)\}"), r"\1"),
)
_DEEPEST = 4


def strip_latex(text: str) -> str:
    text = _SIUNITX.sub(_spell_out, text.replace("{,}", ",").replace("{.}", ".").replace("\\%", "%"))
    text = _COMMAND.sub(lambda command: _COMMANDS[command[1]], _SPACES.sub(" ", text))
    text = _RAISED_SIGN.sub(r"\1\2", _DELIMITERS.sub("", text))
    for _ in range(_DEEPEST):
        if "{" not in text:
            break
        for pattern, plain in _GROUPS:
            text = pattern.sub(plain, text)
    return text


def _spell_out(command: re.Match[str]) -> str:
    r"""`\SI{5}{\kilo\newton}` is `5 kilonewton`."""
    return re.sub(r"[\\{}]", " ", _SIUNITX_PREFIX.sub(r" \1", command[1]))
