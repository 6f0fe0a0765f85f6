"""Many ways to type one sign, reduced to one."""

import re
import unicodedata

from problems.typed.latex import strip_latex

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—―﹣－˗", "-"),
        **dict.fromkeys("·⋅∙•×✕✖⨯∗・", "*"),
        **dict.fromkeys("∕⁄÷", "/"),
        **dict.fromkeys("º˚ᵒ∘", "°"),
        **dict.fromkeys("′’ʹ´", "'"),
        **dict.fromkeys("″”ʺ", '"'),
        **dict.fromkeys("≅≃∼", "≈"),
        **{digit: f"_{index}" for index, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
        **{sign: " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"},
        **dict(zip("ΑΒΗΚΜΝΠΡΤ", "ABHKMNПPT", strict=True)),  # Greek capitals
        "ˆ": "^",
    }
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUPERSCRIPT = re.compile("([⁻⁺]|-(?=[¹²³⁴-⁹]))?[⁰¹²³⁴-⁹]+")
_RAISED_ZERO_AS_DEGREE = re.compile("(?<![⁰¹²³⁴-⁹⁻⁺])(?<![·⋅∙×*xх]10)(?<![·⋅∙×*xх] 10)⁰(?![⁰¹²³⁴-⁹])")
_UNUSUAL = re.compile("[^ -~А-я°]")
_BRACKETS = str.maketrans("[]{}", "()()")
_MARKUP = re.compile(r"[\\${\[\]}]|[0-9]~[^\W\d]")


def normalise(text: str) -> str:
    """Plain signs and single spaces, with no LaTeX, superscripts or invisible characters."""
    if _UNUSUAL.search(text):
        text = _SUPERSCRIPT.sub(_as_power, _RAISED_ZERO_AS_DEGREE.sub("°", text))
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
        if not text.isprintable():
            text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    if _MARKUP.search(text):
        text = strip_latex(text).translate(_BRACKETS)
    return " ".join(text.replace("**", "^").replace("^o", "°").replace("''", '"').split())


def _as_power(superscript: re.Match[str]) -> str:
    return f"^({superscript[0].translate(_RAISED)})"
