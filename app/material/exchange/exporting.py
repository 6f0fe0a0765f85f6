"""What a teacher picked on the export page, as a file for another system."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from app.assignments.sources import Offer
from app.material.library.sources import content_of
from generators.variants import draw_group
from problems.errors import InputError
from problems.loading import load_problem
from problems.source import Source
from problems.text import Lang, Text
from question_bank.formats.moodle.variants import export_problem
from question_bank.formats.outgoing import Exported
from question_bank.formats.writing import WRITERS, export_questions
from question_bank.model import Question

MAX_VARIANTS = 200
FORMAT_NAMES = {format: writer.NAME for format, writer in WRITERS.items()}
_FEW_DISTINCT = Text(
    "only {count} of the variants have clearly different answers",
    "заметно различаются ответы только у {count} вариантов",
)

# What is lost, with the titles of the questions that lose it.
Losses = Mapping[Text, Sequence[Text]]


def of_questions(offers: Sequence[Offer], format: str, lang: Lang) -> tuple[Exported, Losses, Losses]:
    """The file, what is left out whole, and what is changed."""
    questions = [content for content in map(content_of, offers) if isinstance(content, Question)]
    if not questions:
        raise InputError("Tick at least one topic.", "Отметьте хотя бы одну тему.")
    exported = export_questions(questions, format, lang)
    titles = {question.id: question.title or question.text for question in questions}
    losses: dict[bool, dict[Text, list[Text]]] = {True: defaultdict(list), False: defaultdict(list)}
    for loss in exported.losses:
        losses[loss.is_whole][loss.what].append(titles[loss.subject])
    return exported, losses[True], losses[False]


def of_problem(offer: Offer, count: int, seed: str, lang: Lang) -> tuple[Exported, Losses, Losses]:
    if not 0 < count <= MAX_VARIANTS:
        raise InputError(f"Ask for 1 to {MAX_VARIANTS} variants.", f"Укажите от 1 до {MAX_VARIANTS} вариантов.")
    source = content_of(offer)
    assert isinstance(source, Source)
    draw = draw_group(problem := load_problem(source), count, seed)
    exported = export_problem(problem, draw.variants, lang)
    notes = [loss.what for loss in exported.losses] + [_FEW_DISTINCT.format(count=draw.distinct)] * (
        draw.distinct < count
    )
    return exported, {}, dict.fromkeys(notes, ())
