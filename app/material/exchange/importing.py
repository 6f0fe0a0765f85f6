"""Another system's file into a course. It is read twice: for the preview, and again to save.

Nothing here touches the database, so a large file can be read in a process of its own.
"""

from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from app.material.library.preparing import Delivery
from app.material.library.trial import try_problem
from generators.questions import draw_question
from problems.errors import InputError
from problems.text import Lang
from question_bank.formats.drafts import Entry
from question_bank.formats.reading import read_file
from question_bank.presentation import right_answer

_LONGEST_SHOWN = 1_000


def preview_lines(data: bytes, lang: Lang) -> list[dict[str, Any]]:
    """What the preview says of each question, as plain data. Reasons and warnings have both languages."""
    return [
        {
            "title": entry.title[:_LONGEST_SHOWN],
            "category": entry.category,
            "text": entry.text[:_LONGEST_SHOWN],
            "type": entry.type,
            "source_type": entry.source_type,
            "reason": entry.reason.to_json() if entry.reason else None,
            "warnings": [warning.to_json() for warning in entry.warnings],
            "key": _key_of(entry, lang),
        }
        for entry in map(_tried, read_file(data).entries)
    ]


def filled(data: bytes, delivery: Delivery, left_out: Collection[int]) -> tuple[Delivery, int]:
    """The delivery with the file's usable questions, and how many questions the file has."""
    entries, left_out = read_file(data).entries, set(left_out)
    for entry in (_tried(entry) for place, entry in enumerate(entries) if place not in left_out):
        if content := entry.question or entry.problem:
            delivery.add_copy(content)
        if entry.problem:  # A problem's file has no place for points.
            delivery.pieces[-1] = replace(delivery.pieces[-1], points=entry.points)
    return delivery, len(entries)


def _key_of(entry: Entry, lang: Lang) -> list[dict[str, Any]]:
    """What a question takes as right, for the teacher to check before saving."""
    lines = right_answer(entry.question, draw_question(entry.question, 0), lang) if entry.question else []
    return [asdict(line) for line in lines]


def _tried(entry: Entry) -> Entry:
    if entry.problem:
        try:
            try_problem(entry.problem)
        except InputError as error:
            return replace(entry, problem=None, reason=error.cause)
    return entry
