"""The words and signs around an answer: `Ответ: Q ≈ … .`"""

import re

from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError

_ABOUT = (
    r"about|approx(?:imately|\.)?|around|roughly|circa|ca\.|"
    r"примерно|приблизительно|прибл\.?|приближ[её]нно|около|порядка|прим\.|ок\."
)
_ANSWER = r"(?:the |my |final )*(?:answer|ans|result)|(?:мой )?ответ|отв\.|итого|результат|получается|получилось"
_BY = r"(?:в|на|by|plus|плюс)(?= [0-9])"  # в 2 раза, на 15 %
_LEAD_IN = re.compile(
    rf"(?:(?:[^\W\d][^:0-9]*[0-9]?:|(?:{_ABOUT}|{_ANSWER}|{_BY}|DN|Ду|PN|Ру|Ø)(?![^\W\d])\.?|[~⌀]) ?)+", re.I
)
_SIGN_WORD = re.compile(r"(?:minus|negative|минус) ", re.I)
_TRAILER = re.compile(rf" \(?(?:{_ABOUT})\)?$|(?<=[0-9])(?: ?\(-\)| \(?б/р\)?)$", re.I)
_BY_MASS = re.compile(r"(?<=%) ?\(?(?:масс?\.?|по массе|by (?:mass|weight)|wt\.?|w/w)\)?$", re.I)
_EQUALITY = re.compile(r"[=≈]|(?<=\w) ~|\b(?:equals?(?: to)?|is|равн[аоы]|равен|составляет)\b")
_LIMIT = re.compile(r"[<>≤≥≠±]|!=|\b(?:not|не)\b")
_LIST = re.compile(r";|[0-9].*, |\b(?:or|and|или|либо|и)\b|^[-0-9.,]+ [^\W\d].* [^\W\d]\w*$")
_EXCLAMATION = re.compile(r"(?<=[^\W\d]|[%°])!+$")  # after a number it would be a factorial
_ENCLOSED = re.compile(r'\(([^()]*[^\W\d][^()]*)\)|«(.*)»|"(.*)"|`(.*)`')


def split_working(text: str) -> tuple[list[str], str]:
    """`Q = 2*3 = 6 kW.` gives the earlier members, `Q` and `2*3`, and the answer itself, `6 kW`."""
    if _LIMIT.search(text):
        raise UnreadableError(causes.NOT_ONE_VALUE)
    *working, answer = map(str.strip, _EQUALITY.split(text))
    if any(map(_LIST.search, working[1:])):
        raise UnreadableError(causes.NOT_ONE_VALUE)
    return working, _unframed(answer)


def _unframed(text: str) -> str:
    text = _EXCLAMATION.sub("", text) if "!" in text else text
    text = text.rstrip(" .,;")
    if enclosed := _ENCLOSED.fullmatch(text):
        text = enclosed[enclosed.lastindex or 0].strip()
    if lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
        if text.startswith("- ") and ":" not in lead_in[0]:
            # After a word, a dash may be punctuation.
            raise causes.ambiguous((Text(text[2:]), Text("−" + text[2:])))
    if sign := _SIGN_WORD.match(text):
        text = "-" + text[sign.end() :]
    return _BY_MASS.sub("", _TRAILER.sub("", text))
