"""Exporting questions to another system's format."""

from collections.abc import Iterable
from types import ModuleType

from problems.errors import InputError
from problems.text import Lang
from question_bank.formats.gift import writer as gift
from question_bank.formats.moodle import writer as moodle
from question_bank.formats.outgoing import Exported, Outgoing
from question_bank.formats.qti import writer as qti
from question_bank.model import Question

# Each module has `NAME`, `EXTENSION`, `MEDIA_TYPE` and `write(outgoing) -> bytes`.
WRITERS: dict[str, ModuleType] = {
    "moodle-xml": moodle,
    "gift": gift,
    "qti-2.1": qti,
}


def export_questions(questions: Iterable[Question], format: str, lang: Lang) -> Exported:
    """One file in one language. A question that the format cannot hold is left out, and named among the losses."""
    if format not in WRITERS:
        raise InputError(f"the format must be one of: {', '.join(WRITERS)}", f"допустимы форматы: {', '.join(WRITERS)}")
    writer, outgoing = WRITERS[format], [Outgoing(question, lang) for question in questions]
    data = writer.write(outgoing)
    losses = tuple(loss for out in outgoing for loss in out.losses)
    count = len(outgoing) - sum(loss.is_whole for loss in losses)
    return Exported(data, writer.EXTENSION, writer.MEDIA_TYPE, count, losses)
