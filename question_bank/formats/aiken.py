"""Aiken: a question, lettered options, and an `ANSWER:` line."""

import re
from collections.abc import Iterator
from functools import partial

from problems.errors import InputError
from question_bank.formats import bodies
from question_bank.formats.bodies import Answer
from question_bank.formats.drafts import MAX_MARKUP_LENGTH, Data, Document, Draft, Entry

_ANSWER = re.compile(
    r"(?im)^[ \t\xa0]*(?:(?:CORRECT|ПРАВИЛЬНЫЙ|ВЕРНЫЙ) )?(?:ANSWER|ОТВЕТ)(?:[ \xa0]*:|[ \xa0](?=[^\W\d]\s*$))"
    r"[ \t\xa0]*\(?(\w(?:[ ,;]+\w)*)(?:[.)].*|[ \t\xa0]*)$"
)
_OPTION = re.compile(r"\(?([A-Za-zА-Яа-я]) ?[.)](?:\s+|(?<=\))|(?=\w\w|\d|\w$|[-−+(«\"$]))(.*)")
_FEEDBACK = re.compile(r"(?i)(?:FEEDBACK|EXPLANATION|ПОЯСНЕНИЕ) ?:\s*(.*)")
# Typed on a Russian keyboard, the letters of a Latin list often come out as their look-alikes.
_LOOK_ALIKES = str.maketrans("АВСЕН", "ABCEH")


def recognises(text: str) -> bool:
    """A line such as “Answer: 5” may stand in GIFT's feedback too."""
    return len(_ANSWER.findall(text)) > len(re.findall(r"\{\s*[=~#]", text))


def read(document: Document) -> Iterator[Entry]:
    for lines in _questions(document.text):
        draft = Draft(document, "multichoice", raw_text=lines[0])
        if len(lines) > 1 and _ANSWER.match(lines[-2]) and (feedback := _FEEDBACK.match(lines.pop())):
            draft.note("explanation", draft.rich(feedback[1][:MAX_MARKUP_LENGTH], "plain"))
        yield draft.entry(partial(_choice, draft, lines))


def _questions(text: str) -> Iterator[list[str]]:
    """A question ends with its answer and feedback, or else where text that is no option follows a blank line."""
    lines: list[str] = []
    after_blank = False
    for line in (line.strip() for line in text.split("\n")):
        if lines and _ANSWER.match(lines[-1]):
            has_feedback = bool(_FEEDBACK.match(line))
            yield [*lines, line] if has_feedback else lines
            lines, line = [], "" if has_feedback else line
        is_prose = line and not _OPTION.match(line) and not _ANSWER.match(line)
        if is_prose and after_blank and len(lines) > 2 and all(map(_OPTION.match, lines[-2:])):
            yield lines
            lines = []
        after_blank = not line
        lines += [line] if line else []
    if lines:
        yield lines


def _choice(draft: Draft, lines: list[str]) -> Data:
    *body, last = lines
    starts = [place for place, line in enumerate(body) if place and _letter(line) == "A"]
    first = starts[-1] if starts else len(body)
    draft.stem("\n".join(body[:first]), "plain")
    if not (answer := _ANSWER.match(last)):
        raise InputError("it has no line such as “ANSWER: B”", "нет строки вида «ANSWER: B»")
    if sum(bool(_OPTION.match(line)) for line in body[1:first]) > 1:
        draft.warn(
            "its text holds a lettered list; if that is another question, give it its “ANSWER:” line",
            "в тексте есть список с буквами; если это другой вопрос, добавьте ему строку «ANSWER:»",
        )
    options: list[list[str]] = []
    for line in body[first:]:
        if option := _OPTION.match(line):
            options.append([option[1].upper().translate(_LOOK_ALIKES), option[2]])
        else:
            options[-1][1] += f" {line}"
    right = set(re.findall(r"\w", answer[1].upper().translate(_LOOK_ALIKES)))
    letters = [letter for letter, _ in options]
    if "Б" in letters and "B" in answer[1].upper():
        raise InputError(
            "the answer is a Latin “B”, which may mean the option “Б” or “В”; type it in Cyrillic",
            "в ответе латинская «B»: это может быть и вариант «Б», и «В»; наберите букву кириллицей",
        )
    if any(letters.count(letter) != 1 for letter in right):
        raise InputError(
            f"the answer “{answer[1]}” does not name one of its options",
            f"ответ «{answer[1]}» не указывает на один из вариантов",
        )
    answers = [Answer(draft.rich(option, "plain"), float(letter in right)) for letter, option in options]
    return bodies.choice(draft, answers, several=len(right) > 1)


def _letter(line: str) -> str:
    return option[1].upper().translate(_LOOK_ALIKES) if (option := _OPTION.match(line)) else ""
