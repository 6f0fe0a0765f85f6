"""One student's variant of a question: which options, in what order. A variant is plain JSON."""

from collections.abc import Iterable, Mapping
from functools import singledispatch
from random import Random
from typing import Any

from problems.errors import InputError
from problems.text import LANGUAGES, Text
from question_bank.kinds.base import Body
from question_bank.kinds.choice import Pool
from question_bank.kinds.computed import Computed
from question_bank.kinds.gaps import Gaps
from question_bank.model import Question

Drawn = dict[str, Any]


def draw_question(question: Question, seed: int | str) -> Drawn:
    """The same seed gives the same variant. A `computed` question needs `draw_computed` instead."""
    if isinstance(question.body, Computed):
        raise InputError(
            f"the options of “{question.id}” have to be computed from its problem",
            f"варианты ответа на вопрос «{question.id}» нужно вычислить по его задаче",
        )
    return _draw(question.body, _random(question, seed))


def draw_computed(
    question: Question,
    seed: int | str,
    given: Mapping[str, str],
    statement: Text,
    right: Text,
    wrong: Iterable[tuple[Text, Text]],
) -> Drawn:
    """A variant of a `computed` question. `wrong` is values with their feedback, the most tempting first."""
    assert isinstance(question.body, Computed)
    options = [(right, 1.0, Text())]
    for value, feedback in wrong:
        if all(value[lang] != taken[lang] for taken, _, _ in options for lang in LANGUAGES):
            options.append((value, 0.0, feedback))
    if len(options) < 2:
        raise InputError(f"“{question.id}” has no wrong option", f"у вопроса «{question.id}» нет неверных вариантов")
    rows = [
        {"text": value.to_json(), "credit": credit, "feedback": feedback.to_json()}
        for value, credit, feedback in options[: question.body.show]
    ]
    _random(question, seed).shuffle(rows)
    return {"given": dict(given), "statement": statement.to_json(), "options": rows}


def _random(question: Question, seed: int | str) -> Random:
    # With the seed alone, two questions of a paper would have their right options in the same place.
    return Random(f"{seed}/{question.digest}")


@singledispatch
def _draw(body: Body, random: Random) -> Drawn:
    """Every selection and order of a deck is as likely as any other. A kind that needs more registers below."""
    return {name: random.sample(range(len(deck.texts)), deck.show) for name, deck in body.decks.items()}


@_draw.register
def _draw_options(body: Pool, random: Random) -> Drawn:
    shown = list(range(len(body.options)))
    if body.show:
        right, kept, wrong = body.parts()
        right_count = random.choice(body.right_counts())
        wrong_count = body.show - right_count - len(kept)
        shown = sorted([*random.sample(right, right_count), *kept, *random.sample(wrong, wrong_count)])
    movable = [index for index in shown if not body.options[index].last]
    if body.shuffle:
        random.shuffle(movable)
    return {"options": movable + [index for index in shown if body.options[index].last]}


@_draw.register
def _draw_gaps(body: Gaps, random: Random) -> Drawn:
    return {"gaps": [_draw(gap.body, random) for gap in body.gaps]}
