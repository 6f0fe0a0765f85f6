"""Many ways to type a formula's signs and letters, reduced to one.

Unlike a quantity's text, a formula keeps its braces: they say where a fraction or a subscript ends.
"""

import re
import unicodedata

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_SMALL_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL_GREEK | {name.title(): letter.upper() for name, letter in _SMALL_GREEK.items()}

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХУаеорсухкіјΑΒΕΖΗΙΚΜΝΟΡΤΥΧοФф", "ABEKMHOPCTXYaeopcyxkijABEZHIKMNOPTYXoΦφ")
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—―﹣－˗", "-"),
        **dict.fromkeys("·⋅∙•×✕✖⨯∗・", "*"),
        **dict.fromkeys("∕⁄÷", "/"),
        **dict.fromkeys("º˚∘", "°"),
        **dict.fromkeys("′’ʹ´", "'"),
        **dict.fromkeys("≈≅≃≡", "="),
        **dict.fromkeys("∡∢∟⦟", "∠"),
        **{"″": "''", "ˆ": "^", "∆": "Δ", "∣": "|", "│": "|", "⟨": "<", "⟩": ">"},
    }
)
_COMMANDS = {
    **GREEK,
    **{f"var{name}": GREEK[name] for name in ("epsilon", "theta", "kappa", "rho", "sigma", "phi")},
    **dict.fromkeys(("cdot", "times", "ast", "cdotp"), "*"),
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "bigg", "Bigg"), ""),
    **dict.fromkeys(("displaystyle", "textstyle", "rm", "limits"), ""),
    **dict.fromkeys(("vert", "lvert", "rvert", "mid"), "|"),
    **dict.fromkeys(("circ", "degree"), "°"),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "\\frac"),
    **{"div": "/", "approx": "=", "pm": "±", "mp": "∓", "angle": "∠", "prime": "'", "int": "∫", "ell": "l"},
    **{"quad": " ", "qquad": " ", "imath": "i", "jmath": "j", "langle": "<", "rangle": ">", "Omega": "Ω"},
}
_COMMAND = re.compile(r"\\([A-Za-z]+) *")
_FONT = re.compile(r"\\(?:(?:text|math)(?:rm|bf|it|sf|normal)?|operatorname|mbox|vec|hat) *\{([^{}]*)\}")
_BAR = re.compile(r"\\(?:bar|overline) *(?:\{(\w)\}|(\w))")
_DOUBLE_STAR = re.compile(r"(?<!\^)\*\*")  # in `T^**x`, the first star belongs to the symbol
_BOXED = re.compile(r"\\boxed *\{(.*)\}")
_DELIMITERS = re.compile(r"\$|\\[()\[\]!]")
_SPACES = re.compile(r"\\[,;: ]|~")
_SHORT_FRACTION = re.compile(r"\\frac *([0-9]) *([0-9]?)")
_RAISED_SIGN = re.compile(r"\^(?:\{([°']+)\}|([°']))")
_SUBSCRIPT = re.compile(r" ?_ ?\{+([^{}]*)\}")
_RAISED_ZERO_AS_DEGREE = re.compile("(?<=[0-9 ])(?<![·⋅∙×*xх]10)(?<![·⋅∙×*xх] 10)⁰(?![⁰¹²³⁴-⁹])")
_VULGAR_FRACTION = re.compile(r"([0-9]*) ?([¼-¾⅐-⅞])")


def _placed(tag: str) -> re.Pattern[str]:
    """A run of raised or lowered characters."""
    blocks = (*range(0xB2, 0xBA), *range(0x2B0, 0x2E5), *range(0x1D2C, 0x1DC0), *range(0x2070, 0x20A0), 0x2C7C)
    return re.compile(f"[{''.join(chr(at) for at in blocks if unicodedata.decomposition(chr(at)).startswith(tag))}]+")


_RAISED, _LOWERED = _placed("<super>"), _placed("<sub>")


def plain_signs(text: str) -> str:
    """Plain signs and single spaces. Of LaTeX only `\\frac`, braces and the names of functions are left."""
    if not text.isascii():
        text = _RAISED_ZERO_AS_DEGREE.sub("°", text)
        text = _RAISED.sub(r"^{\g<0>}", _LOWERED.sub(r"_{\g<0>}", text.translate(_SIGNS)))
        text = unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(_as_fraction, text)).translate(_SIGNS)
        if not text.isprintable():
            text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    if "\\" in text or "$" in text or "{" in text:
        text = _without_markup(text)
    return " ".join(_DOUBLE_STAR.sub("^", text).split())


def in_latin(text: str) -> str:
    """Cyrillic and Greek letters that look Latin become Latin. Each character keeps its place."""
    return text if text.isascii() else text.translate(_LOOK_ALIKES)


def _as_fraction(found: re.Match[str]) -> str:
    whole, fraction = found.groups()
    return f"({whole}+{fraction})" if whole else f" ({fraction})"


def _without_markup(text: str) -> str:
    text = _DELIMITERS.sub("", _SPACES.sub(" ", text)).replace("{,}", ",").replace("\\{", "{").replace("\\}", "}")
    text = _FONT.sub(r"\1", _COMMAND.sub(_as_sign, _BOXED.sub(r"\1", text)))
    text = unicodedata.normalize("NFC", _BAR.sub("\\1\\2\u0304", text)).replace("^{*}", "^*")
    text = _SHORT_FRACTION.sub(lambda found: "\\frac" + "".join(f"{{{d}}}" for d in found.groups() if d), text)
    text = _RAISED_SIGN.sub(r"\1\2", text.replace("\\%", "%"))
    return _SUBSCRIPT.sub(lambda found: "_{" + re.sub("[ ,.]", "", found[1]) + "}", text)


def _as_sign(command: re.Match[str]) -> str:
    sign = _COMMANDS.get(command[1], command[0])
    return sign + " " if sign == "\\frac" else sign
