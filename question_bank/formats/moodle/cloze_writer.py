"""Gaps as Moodle's embedded answers."""

import re
from collections.abc import Iterable
from html import escape

from question_bank.formats.markup.to_html import to_plain
from question_bank.formats.moodle.grades import moodle_options
from question_bank.formats.outgoing import Outgoing, decimal
from question_bank.kinds.choice import Multiple, Pool
from question_bank.kinds.gaps import Gap, Gaps
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.short import Short
from question_bank.kinds.true_false import TrueFalse

Alternative = tuple[float, str, str]  # credit, answer, feedback


def field(kind: str, alternatives: Iterable[Alternative], weight: int = 1) -> str:
    """The answers and the feedback are plain text."""
    parts = [
        ("=" if credit == 1 else f"%{round(100 * credit)}%") + _guarded(answer) + (f"#{_guarded(note)}" if note else "")
        for credit, answer, note in alternatives
    ]
    return f"{{{weight}:{kind}:{'~'.join(parts)}}}"


def with_fields(out: Outgoing, html: str, body: Gaps) -> str:
    least = min(gap.weight for gap in body.gaps)
    for gap in body.gaps:
        weight = round(gap.weight / min(least, 1))
        if abs(weight - gap.weight / min(least, 1)) > 0.01:
            out.lose("the gaps' weights are rounded", "веса пропусков округлены")
        html = html.replace(f"[[{escape(gap.name, quote=False)}]]", _field_of(out, gap, weight))
    return html


def _field_of(out: Outgoing, gap: Gap, weight: int) -> str:
    body, lang = gap.body, out.lang
    out.note_draws(body)
    if isinstance(body, Numeric):
        rows = [
            (a.credit, f"{decimal(a.value)}:{decimal(a.tolerance)}", to_plain(a.feedback[lang]))
            for a in out.numbers(body)
        ]
        return f"{field('NUMERICAL', rows, weight)} {escape(body.unit_name(lang))}".strip()
    if isinstance(body, Short):
        rows = [(phrase.credit, text, to_plain(phrase.feedback[lang])) for text, phrase in out.phrases(body)]
        return field("SHORTANSWER_C" if body.case_sensitive else "SHORTANSWER", rows, weight)
    assert isinstance(body, Pool | TrueFalse)
    rows = [(one.credit, out.plain(one.text), to_plain(one.feedback[lang])) for one in moodle_options(out, body)]
    # A drop-down list cannot show a formula, and radio buttons can.
    layout = "V" if not isinstance(body, Multiple) and any("\\(" in text for _, text, _ in rows) else ""
    suffix = layout + ("S" if isinstance(body, Pool) and body.shuffle else "")
    name = "MULTIRESPONSE" if isinstance(body, Multiple) else "MULTICHOICE"
    return field(f"{name}_{suffix}".rstrip("_"), rows, weight)


def _guarded(text: str) -> str:
    """Moodle decodes entities in an answer, and has no other escape for some of these signs."""
    return re.sub(r"[~#{}]|\\$", lambda sign: f"&#{ord(sign[0])};", escape(text, quote=False))
