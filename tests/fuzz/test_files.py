"""A damaged file is refused with a cause, or gives questions that can be shown and marked."""

import io
from pathlib import Path
from zipfile import ZipFile

import pytest

from app.people.rosters.reading import read_roster
from generators.questions import draw_question
from grader.questions import mark_question
from question_bank.files import read_questions, write_questions
from question_bank.formats.reading import read_file
from question_bank.formats.writing import WRITERS, export_questions
from question_bank.presentation import present
from tests.question_bank.samples import SAMPLES
from tests.support.fuzzing import damaged_bytes, damaged_text, rounds, survives

ROSTERS = Path(__file__).parents[1] / "app" / "people" / "rosters" / "samples"


def use(data):
    for question in (entry.question for entry in read_file(data).entries if entry.question):
        variant = draw_question(question, 1)
        present(question, variant, "ru")
        assert read_questions(write_questions([question])) == [question]
        if question.type not in ("written", "description"):
            assert mark_question(question, variant, question.body.right_answers(variant, "en"), "en").credit == 1


def files_in(format_name):
    """One question in each, so that the damage is never far from what is read."""
    for question in (question for question in SAMPLES.values() if question.type != "computed"):
        if (exported := export_questions([question], format_name, "en")).count:
            yield exported.data


def item_of(package):
    with ZipFile(io.BytesIO(package)) as archive:
        return next(archive.read(name) for name in archive.namelist() if "manifest" not in name)


@pytest.mark.parametrize("format_name", WRITERS)
def test_damaged_question_files(format_name):
    files = list(files_in(format_name))
    texts = [(item_of(data) if data.startswith(b"PK") else data).decode() for data in files]
    assert all(survives(use, text.encode()) for text in texts)
    for random in rounds(100):
        survives(use, damaged_text(random, random.choice(texts)).encode())
        survives(use, damaged_bytes(random, random.choice(files)))


def test_damaged_rosters():
    files = [path.read_bytes() for path in sorted(ROSTERS.glob("*-*"))]
    for random in rounds(60):
        data = random.choice(files)
        survives(read_roster, damaged_bytes(random, data))
        survives(read_roster, damaged_text(random, data.decode(errors="ignore")).encode())
