"""How an item is scored, in the terms that both versions of QTI share, and the kinds of question that follow."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from question_bank.formats import bodies
from question_bank.formats.bodies import Answer
from question_bank.formats.drafts import Data, Draft

# What Canvas, Respondus, Blackboard and others call feedback that belongs to no one answer.
RIGHT_FEEDBACK = re.compile(r"correct(_fb)?|.*\d_C", re.I)
_USUAL_NAMES = {
    "explanation": re.compile(r"general(_fb)?|.*_ALL|solution|common", re.I),
    "feedback_right": RIGHT_FEEDBACK,
    "feedback_wrong": re.compile(r"(general_)?incorrect(_fb)?|.*\d_IC|wrong", re.I),
}


@dataclass(frozen=True, slots=True)
class Key:
    """An answer that the item names for one `response`. A number may have a `tolerance`; a pattern, `*`."""

    response: str
    value: str
    score: float = 0.0
    tolerance: float | None = None
    case_sensitive: bool = False
    is_pattern: bool = False
    feedback: str = ""


@dataclass(frozen=True, slots=True)
class Rule:
    """When its `keys` are answered (or, with none, otherwise), it gives `score` and shows the feedback `links`."""

    keys: tuple[Key, ...]
    score: float
    links: tuple[str, ...]


def scored_keys(draft: Draft, rules: Sequence[Rule], feedback: Mapping[str, str], choices: Iterable[str]) -> list[Key]:
    """The rules' keys with their scores and their own feedback. The rest of the feedback goes to the draft."""
    choices = set(choices)
    own = {}
    for name, text in feedback.items():
        if name not in choices and (place := _place(name, rules)):
            draft.note(place, text)
        else:
            own[name] = text
    return [Key("", name, feedback=text) for name, text in own.items() if name in choices] + [
        replace(
            key, score=rule.score, feedback="\n\n".join(own[n] for n in rule.links if n in own and n not in choices)
        )
        for rule in rules
        for key in rule.keys
    ]


def choice_body(draft: Draft, choices: Mapping[str, str], keys: Sequence[Key], *, several: bool, shuffle: bool) -> Data:
    answers = [_answer(text, [key for key in keys if key.value == name], keys) for name, text in choices.items()]
    return bodies.choice(draft, answers, several=several, shuffle=shuffle)


def typed_body(draft: Draft, keys: Sequence[Key], *, is_numeric: bool) -> Data:
    """The best answers come first, since the first match counts."""
    groups: dict[tuple[str, float | None], list[Key]] = {}
    for key in keys:
        groups.setdefault((key.value, key.tolerance), []).append(key)
    if is_numeric or any(key.tolerance is not None for key in keys):
        numbers = [replace(_answer(text, own, keys), tolerance=gap or 0) for (text, gap), own in groups.items()]
        return bodies.numeric(draft, sorted(numbers, key=lambda answer: -answer.credit))
    phrases = [_answer(_pattern(own[0]), own, keys) for own in groups.values()]
    case_sensitive = all(key.case_sensitive for key in keys if key.score > 0)
    return bodies.short(draft, sorted(phrases, key=lambda answer: -answer.credit), case_sensitive=case_sensitive)


def top_score(keys: Iterable[Key]) -> float:
    return max((0.0, *(key.score for key in keys)))


def range_key(response: str, low: float, high: float) -> Key:
    value, tolerance = bodies.between(low, high)
    return Key(response, value, tolerance=tolerance)


def containing(key: Key) -> Key:
    return replace(key, value=f"*{_pattern(key)}*", is_pattern=True)


def _answer(text: str, own: Sequence[Key], every: Sequence[Key]) -> Answer:
    score = top_score(own) or min((0.0, *(key.score for key in own)))
    feedback = "\n\n".join(dict.fromkeys(key.feedback for key in own if key.feedback))
    return Answer(text, score / (top_score(every) or 1), feedback)


def _pattern(key: Key) -> str:
    return key.value if key.is_pattern else key.value.replace("*", r"\*")


def _place(name: str, rules: Sequence[Rule]) -> str | None:
    """Where feedback belongs in the question; None if it is about particular answers."""
    for place, names in _USUAL_NAMES.items():
        if names.fullmatch(name):
            return place
    users = [rule for rule in rules if name in rule.links]
    if not users or len({rule.score > 0 for rule in users}) == 2:
        return "explanation"
    if all(len(rule.keys) == 1 for rule in users):
        return None
    return "feedback_right" if users[0].score > 0 else "feedback_wrong"
