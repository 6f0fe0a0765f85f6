"""Moodle's embedded answers, such as `{2:NUMERICAL:=9.8:0.1~%50%10:0.5#Too rough}`."""

import re
from html import unescape

from problems.errors import InputError
from question_bank.formats import bodies
from question_bank.formats.bodies import Answer, number
from question_bank.formats.drafts import Data, Draft, Files, unknown_kind

FIELD = re.compile(
    r"\{(\d*(?:\.\d+)?): ?([A-Z_]{2,20}|(?i:numerical|shortanswer|multichoice)) ?:((?:\\.|(?!\{\d*:[A-Z])[^}\\])*+)\}",
    re.S,
)
_BROKEN_FIELD = re.compile(r"\{ ?\d* ?: ?(?:NUMERICAL|SHORTANSWER|MULTI\w+|NM|SAC?|MC\w{0,2})\b.{0,30}", re.I)
_ALTERNATIVE = re.compile(r"\s*(?:(=)|%(-?[\d.,]+)%)?((?:\\.|&(?:amp;)?#|[^#])*)(?:#(.*))?", re.S)
_KINDS = {
    "numeric": re.compile("NUMERICAL|NM"),
    "short": re.compile("SHORTANSWER(_C)?|(SA|MW)C?"),
    "single": re.compile("(MULTICHOICE_?|MC)[VH]?S?"),
    "multiple": re.compile("(MULTIRESPONSE_?|MR)H?S?"),
}


def read_cloze(draft: Draft, markup: str, dialect: str, files: Files) -> Data:
    fields: dict[str, re.Match[str]] = {}

    def mark(field: re.Match[str]) -> str:
        fields[name := f"g{len(fields) + 1}"] = field
        return f"[[{name}]]"

    draft.stem(FIELD.sub(mark, markup), dialect, files)
    if broken := _BROKEN_FIELD.search(draft.text):  # Left in the text, it would show its key.
        raise InputError(f"cannot read the gap “{broken[0]}”", f"не удаётся прочитать пропуск «{broken[0]}»")
    weights = {name: number(field[1], 1) for name, field in fields.items()}
    if 0 in weights.values():
        draft.warn("a gap worth nothing now carries a tiny weight", "пропуск без баллов получил очень малый вес")
    draft.points = sum(weights.values())
    return bodies.gaps(
        {name: _gap(draft, field, files) | {"weight": weights[name] or 0.001} for name, field in fields.items()}
    )


def _gap(draft: Draft, field: re.Match[str], files: Files) -> Data:
    kind = next((kind for kind, names in _KINDS.items() if names.fullmatch(field[2].upper())), None)
    if kind is None:
        raise unknown_kind(field[2])
    answers = [_answer(draft, part, kind, files) for part in re.split(r"(?<!\\)~", field[3]) if part.strip()]
    if kind == "numeric":
        return bodies.numeric(draft, answers)
    if kind == "short":
        return bodies.short(draft, answers, case_sensitive=field[2].endswith("C"))
    return bodies.choice(draft, answers, several=kind == "multiple", shuffle=field[2].endswith("S"))


def _answer(draft: Draft, alternative: str, kind: str, files: Files) -> Answer:
    parts = _ALTERNATIVE.match(alternative)
    assert parts  # each part of the pattern is optional
    credit = 1.0 if parts[1] else number(parts[2] or "0") / 100
    text, feedback = (re.sub(r'\\([}#~/"])', r"\1", part or "") for part in (parts[3], parts[4]))
    feedback = draft.rich(feedback, "html", files)
    if kind in ("single", "multiple"):
        return Answer(draft.rich(text, "html", files), credit, feedback)
    text = unescape(re.sub(r"</?(?:span|br|p)\b[^<>]*>", "", text)).strip()
    if kind == "short":
        return Answer(text, credit, feedback)
    value, _, tolerance = text.partition(":")
    return Answer(value.strip(), credit, feedback, number(tolerance or "0"))
