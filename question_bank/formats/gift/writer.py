"""Writing GIFT."""

from collections.abc import Sequence

from problems.errors import InputError
from problems.text import Text
from question_bank.formats.gift.syntax import escape
from question_bank.formats.markup.to_html import to_html
from question_bank.formats.moodle.grades import category_line, moodle_options, percent
from question_bank.formats.outgoing import Outgoing, decimal, each_written, no_such_kind
from question_bank.kinds.base import Body
from question_bank.kinds.choice import Multiple, Pool
from question_bank.kinds.description import Description
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.short import Short
from question_bank.kinds.true_false import TrueFalse
from question_bank.kinds.written import Written

NAME = "GIFT"
EXTENSION = "gift.txt"
MEDIA_TYPE = "text/plain; charset=utf-8"


def write(outgoing: Sequence[Outgoing]) -> bytes:
    blocks: list[str] = []
    current: list[str] = []
    for out, block in each_written(outgoing, _question):
        if out.category != current:
            blocks.append(f"$CATEGORY: {category_line(current := out.category)}")
        blocks.append(block)
    return ("\n\n".join(blocks) + "\n").encode()


def _question(out: Outgoing) -> str:
    question, body = out.question, out.question.body
    out.note_overall_feedback()
    if question.points != 1:
        out.lose("its points are left out", "число баллов не перенесено")
    tags = " ".join(f"[tag:{' '.join(tag.replace(']', ' ').split())}]" for tag in question.tags)
    head = (f"// {tags}\n" if tags else "") + f"::{escape(out.title)}::[html]"
    text = _rich(out, out.wording())
    if isinstance(body, Description):
        return head + text
    if not isinstance(body, Gaps):
        return head + text + _braces(out, body)
    if len(body.gaps) > 1:
        raise InputError("GIFT holds only one gap in a question", "в GIFT у вопроса может быть только один пропуск")
    gap = body.gaps[0]
    out.note_draws(gap.body)
    unit = f" {escape(gap.body.unit_name(out.lang))}" if isinstance(gap.body, Numeric) else ""
    return head + text.replace(_rich(out, f"[[{gap.name}]]")[3:-4], _braces(out, gap.body) + unit)


def _braces(out: Outgoing, body: Body) -> str:
    lines = _answers(out, body) + ([f"####{_rich(out, out.explanation)}"] if out.explanation else [])
    return "{" + ("#" if isinstance(body, Numeric) else "") + "".join(f"\n\t{line}" for line in lines) + "\n}"


def _answers(out: Outgoing, body: Body) -> list[str]:
    match body:
        case Pool():
            return _options(out, body)
        case TrueFalse():
            wrong, right = (one.feedback[out.lang] for one in sorted(out.options(body), key=lambda one: one.credit))
            return [f"{str(body.answer).upper()}#{_rich(out, wrong)}#{_rich(out, right)}".rstrip("#")]
        case Short():
            return _phrases(out, body)
        case Numeric():
            return [
                f"=%{percent(out, one.credit)}%{decimal(one.value)}:{decimal(one.tolerance)}{_note(out, one.feedback)}"
                for one in out.numbers(body)
            ]
        case Matching():
            return [f"={_rich(out, left)} -> {escape(out.plain(right))}" for left, right in out.matches(body)]
        case Ordering():
            out.lose("the items are matched with their places instead", "пункты сопоставляются с номерами мест")
            return [f"={_rich(out, item[out.lang])} -> {place}" for place, item in enumerate(body.items, 1)]
        case Written():
            if body.guide:
                out.lose("the marking guide is left out", "указания для проверки не перенесены")
            return []
    raise no_such_kind(out)


def _options(out: Outgoing, body: Pool) -> list[str]:
    """An `=` is what tells Moodle that only one may be picked."""
    options = moodle_options(out, body)
    key = None if isinstance(body, Multiple) else next(option for option in options if option.credit == 1)
    if not body.shuffle:
        out.lose("the options will be shuffled", "варианты будут перемешиваться")
    signs = ("=" if one is key else f"~%{percent(out, one.credit)}%" if one.credit else "~" for one in options)
    return [
        sign + _rich(out, option.text[out.lang]) + _note(out, option.feedback)
        for sign, option in zip(signs, options, strict=True)
    ]


def _phrases(out: Outgoing, body: Short) -> list[str]:
    if any("->" in text for text, _ in out.phrases(body)):
        raise InputError("GIFT would take “->” in an answer for a pair", "GIFT примет «->» в ответе за пару")
    if body.case_sensitive:
        out.lose("case will not matter", "регистр букв не будет учитываться")
    return [f"=%{percent(out, one.credit)}%{escape(text)}{_note(out, one.feedback)}" for text, one in out.phrases(body)]


def _note(out: Outgoing, feedback: Text) -> str:
    return f"#{_rich(out, feedback[out.lang])}" if feedback else ""


def _rich(out: Outgoing, text: str) -> str:
    def inline(name: str) -> str:
        out.lose(
            "GIFT has no files, so pictures are written into the text, where Moodle may filter them out",
            "в GIFT нет файлов: изображения вписаны в текст, и Moodle может их отфильтровать",
        )
        return out.question.images[name]

    return escape(to_html(text, inline))
