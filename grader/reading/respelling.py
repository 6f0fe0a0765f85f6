"""Second readings of a unit. Each is too bold to stand alone, so it counts only if it has the step's dimension."""

import re

_RULES = tuple(
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?i)^(kilo|mega|giga|milli|micro|кило|мега|гига|милли|микро|[kкμ]|мк)[ -](?=[^\W\d])", r"\1"),  # kilo watt
        (r"(?<=[мm])З", "3"),  # the letter for the digit
        (r"(?<=[^\W\d]) (?=[23](?![0-9.,])|-[1-3]\b)", ""),  # м 3/ч, мин -1
        (r"(?<=[0-9])[xх](?=[^\W\d]|°)", "*"),  # м2хК
        (r"(?:(?<=[*( ])0|')(?=[CС]\b)|^[oо]$", "°"),  # 0С, 'C, 30о
        (r"(?i)(?<=ohm)s", ""),
        (r"(/|\b(?:за|на|per) ) ?1 ?(?=[^\W\d])", r"\1"),  # руб. за 1 м³
        (r"(/|\b(?:за|на|per) ) ?1 ?000 ?(?=[^\W\d])", r"\1тыс "),
    )
)


def respelt(text: str) -> str:
    for pattern, plain in _RULES:
        text = pattern.sub(plain, text)
    return text
