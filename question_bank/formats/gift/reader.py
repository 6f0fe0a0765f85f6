"""Reading GIFT."""

import re
from collections.abc import Iterator
from functools import partial

from problems.errors import InputError
from problems.fields import too_many
from question_bank.formats import bodies
from question_bank.formats.bodies import Answer, number
from question_bank.formats.drafts import Data, Document, Draft, Entry
from question_bank.formats.gift import syntax
from question_bank.formats.gift.syntax import release
from question_bank.formats.moodle.cloze import FIELD, read_cloze
from question_bank.formats.moodle.elements import category_path

_DIALECT = re.compile(r"\s*\[(html|moodle|plain|markdown)]")
_ANSWER = re.compile(r"(~=|[=~]?)\s*(?:% ?(-?[\d.,]+) ?%)?((?:&#\d|[^#])*)#?(.*)", re.S)
_MOST_SIGNS = 2_000
_TRUTHS = {"t": True, "т": True, "f": False, **bodies.TRUTHS}


def recognises(text: str) -> bool:
    if re.search(r"(?m)^[ \t]*(?:\$CATEGORY:|::.+::)", text):
        return True
    return any(syntax.has_answers("\n".join(block)) for block in syntax.blocks(syntax.hold_escapes(text)))


def read(document: Document) -> Iterator[Entry]:
    category: tuple[str, ...] = ()
    for block in syntax.blocks(syntax.hold_escapes(document.text)):
        if block[0].startswith("$CATEGORY:"):
            category = category_path(release(block[0].partition(":")[2]))
            continue
        title, text = syntax.split_title("\n".join(line for line in block if not line.startswith("//")))
        draft = Draft(document, "description", title, category, release(text))
        comments = " ".join(line for line in block if line.startswith("//"))
        draft.common["tags"] = [release(tag) for tag in re.findall(r"\[tag:([^]]{1,200})]", comments)]
        yield draft.entry(partial(_build, draft, text))


def _build(draft: Draft, text: str) -> Data:
    text, dialect = _dialect(text, "moodle")
    if FIELD.search(text):
        draft.source_type = "cloze"
        return read_cloze(draft, release(text), dialect, {})
    spans = syntax.answer_spans(text)
    if not spans:
        if "{" in text or "}" in text:
            draft.source_type = "unknown"
            raise InputError("a brace { or } has no pair", "у фигурной скобки { или } нет пары")
        draft.stem(release(text), dialect)
        return {"type": "description"}
    answers = {f"g{n}": text[start + 1 : end - 1].strip() for n, (start, end) in enumerate(spans, 1)}
    if len(spans) > 1 and all(text[end : end + 1] in ("\n", "") for _, end in spans):
        draft.warn(
            "it is read as one question with several gaps; if these are questions, put a blank line between them",
            "прочитан как один вопрос с пропусками; если это разные вопросы, разделите их пустой строкой",
        )
    for name, (start, end) in zip(reversed(answers), reversed(spans), strict=True):
        mark = f"[[{name}]]" if len(spans) > 1 else "_____" if text[end:].strip() else ""
        text = text[:start] + mark + text[end:]
    draft.stem(release(text), dialect)
    gaps = {name: _body(draft, held, dialect) for name, held in answers.items()}
    return bodies.gaps(gaps) if len(gaps) > 1 else gaps["g1"]


def _body(draft: Draft, held: str, dialect: str) -> Data:
    if held.count("~") + held.count("=") > _MOST_SIGNS:
        raise too_many(_MOST_SIGNS, "signs “=” and “~” in its answers", "знаков «=» и «~» в ответах")
    held, _, general = held.rpartition("####") if "####" in held else (held, "", "")
    held = held.strip()
    draft.note("explanation", _rich(draft, general, dialect))
    truth, wrong, right = (*held.split("#", 2), "", "")[:3]
    if not held:
        draft.source_type = "essay"
        return {"type": "written"}
    if held.startswith("#"):
        draft.source_type = "numerical"
        return bodies.numeric(draft, [_number(answer) for answer in _answers(draft, held[1:], dialect)])
    if (is_true := _TRUTHS.get(truth.strip().lower())) is not None:
        draft.source_type = "truefalse"
        feedback = [_rich(draft, text, dialect) for text in ((right, wrong) if is_true else (wrong, right))]
        return bodies.true_false(is_true, *feedback)
    if "~" in held:
        return _choice(draft, held, dialect)
    if held.startswith("=") and re.search("[-–—]>", held):
        return _matching(draft, re.sub("[–—]>", "->", held), dialect)
    draft.source_type = "shortanswer"
    answers = _answers(draft, held, dialect)
    return bodies.short(draft, [Answer(release(_dialect(a.text, "")[0]), a.credit, a.feedback) for a in answers])


def _choice(draft: Draft, held: str, dialect: str) -> Data:
    draft.source_type = "multichoice"
    if (mended := syntax.hold_stray_equals(held)) != held:
        held = mended
        draft.warn(
            "an “=” within an option is read as a part of its text; check the key",
            "знак «=» внутри варианта прочитан как часть его текста; проверьте ключ",
        )
    options = [Answer(_rich(draft, a.text, dialect), a.credit, a.feedback) for a in _answers(draft, held, dialect)]
    marked = [part for part in syntax.split_answers(held) if part.startswith(("=", "~="))]
    # Some authors weigh several right options as `=%50%`, where Moodle wants `~%50%`.
    several = not marked or (len(marked) > 1 and all(option.credit < 1 for option in options))
    if not several and sum(option.credit == 1 for option in options) > 1:
        draft.warn(
            "several options are marked “=”, and any one of them earns full marks",
            "знаком «=» отмечено несколько вариантов, и любой из них даёт полный балл",
        )
    return bodies.choice(draft, options, several=several)


def _matching(draft: Draft, held: str, dialect: str) -> Data:
    draft.source_type = "matching"
    sides = [part.removeprefix("=").partition("->") for part in syntax.split_answers(held)]
    if not all(arrow for _, arrow, _ in sides):
        raise InputError("one of its pairs has no “->”", "в одной из пар нет «->»")
    return bodies.matching(draft, [(_rich(draft, a, dialect), _rich(draft, b, "moodle")) for a, _, b in sides])


def _answers(draft: Draft, held: str, dialect: str) -> list[Answer]:
    """Their texts are still as the file has them."""
    found = [match.groups() for match in map(_ANSWER.match, syntax.split_answers(held)) if match]
    return [
        Answer(text, number(weight) / 100 if weight else float(sign != "~"), _rich(draft, feedback, dialect))
        for sign, weight, text, feedback in found
    ]


def _number(answer: Answer) -> Answer:
    text = release(answer.text)
    low, dots, high = text.partition("..")
    value, _, margin = text.partition(":")
    value, tolerance = bodies.between(number(low), number(high)) if dots else (value, number(margin.strip() or "0"))
    return Answer(value or "*", answer.credit, answer.feedback, tolerance)


def _dialect(text: str, usual: str) -> tuple[str, str]:
    return (text[named.end() :], named[1]) if (named := _DIALECT.match(text)) else (text, usual)


def _rich(draft: Draft, text: str, usual: str) -> str:
    text, dialect = _dialect(text, usual)
    return draft.rich(release(text), dialect)
