import base64
import io
import zipfile

import pytest

from generators.questions import draw_question
from grader.questions import mark_question
from question_bank.formats.reading import read_file
from question_bank.presentation import present


@pytest.fixture
def png():
    return base64.b64decode(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
    )


@pytest.fixture
def zipped():
    def pack(files, method=zipfile.ZIP_DEFLATED):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", method) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return packed.getvalue()

    return pack


@pytest.fixture
def entries():
    return lambda file: read_file(file.encode() if isinstance(file, str) else file).entries


@pytest.fixture
def only(entries):
    def read(file):
        (entry,) = entries(file)
        assert entry.reason is None
        return entry

    return read


@pytest.fixture
def credit():
    """The mark for answers given in words: ticked labels, `left=>right` for matches, and the rest field by field."""

    def mark(question, *words):
        variant = draw_question(question, 7)
        rest, answers = [word for word in words if "=>" not in word], {}
        matches = dict(word.split("=>") for word in words if "=>" in word)
        for field in present(question, variant, "en").fields:
            if field.widget == "checkbox":
                answers |= {field.name: "1"} if field.label.removeprefix(field.gap).strip() in words else {}
            else:
                word = matches[field.label] if matches else rest.pop(0)
                answers[field.name] = {o.label: o.value for o in field.offers}[word] if field.offers else word
        return round(mark_question(question, variant, answers, "en").credit, 3)

    return mark
