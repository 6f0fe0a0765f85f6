"""Numbers as each language writes them."""

import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
THIN_SPACE = "\u202f"


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def stored_number(text: str) -> float | None:
    """A finite number as programs write it: `-1.5e3`. What a person types is read by `problems.typed`."""
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def round_to_digits(number: float, digits: int) -> float:
    """Round to significant digits."""
    return float(f"{number:.{digits - 1}e}")


def round_half_up(number: float, decimals: int) -> float:
    """Halves go up, as a teacher rounds; `round` would send 56.25 down."""
    return math.floor(10**decimals * number + 0.5 + 1e-9) / 10**decimals


def last_place(number: float, digits: int) -> int:
    """The power of ten of the last of so many significant digits."""
    return int(f"{number:.{digits - 1}e}".partition("e")[2]) - digits + 1


def format_places(number: float, lang: str, places: int) -> str:
    """With the zeros at its end kept, since they say how well it is known."""
    text = f"{round(number, places) + 0.0:.{max(places, 0)}f}".replace("-", "−")
    return text.replace(".", ",") if lang == "ru" else text


def per_cent(share: float, decimals: int = 1) -> float:
    return round_half_up(100 * share, decimals)


def split_number(number: float, lang: str, digits: int) -> tuple[str, int]:
    """The digits as text, and the power of ten that they go with (0 for an everyday size)."""
    if number == 0 or not math.isfinite(number):
        return f"{number + 0.0:g}", 0
    mantissa, _, power = f"{number:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if -4 <= exponent < max(7, digits):
        mantissa, exponent = f"{number:.{max(0, digits - 1 - exponent)}f}", 0
    whole, _, fraction = mantissa.removeprefix("-").partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN_SPACE)
    if fraction := fraction.rstrip("0"):
        whole += ("," if lang == "ru" else ".") + fraction
    return ("−" if number < 0 else "") + whole, exponent


def format_number(number: float, lang: str, digits: int = 4) -> str:
    """`12 500`, `0,0172` or `1.2·10⁻⁶`: at most `digits` significant digits, but a whole part of up to 7 is not cut."""
    mantissa, exponent = split_number(number, lang, digits)
    return f"{mantissa}·10{superscript(exponent)}" if exponent else mantissa
