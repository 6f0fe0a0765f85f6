"""Whatever is typed into the form of whatever file, the draft is saved and the form opens again."""

import pytest
import tomli_w

from problems.fields import parse_toml
from tests.question_bank.samples import SAMPLES
from tests.support.authoring import WALL, inputs_of, make_course, make_piece, send_form
from tests.support.fuzzing import damaged_document, damaged_text, rounds

TABLE = '[table.metals]\ncolumns = [{ name = "k", unit = "W/(m*K)" }]\nrows = [["steel", "Steel", 45]]\n'
DOCUMENTS = {"problem": [parse_toml(WALL + TABLE)], "question": [question.to_data() for question in SAMPLES.values()]}
_PAGES_OWN = ("base", "revision", "lang", "csrf_token")


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_damaged_drafts_and_inputs(teacher, teacher_client, kind):
    course = make_course(teacher)
    for number, random in enumerate(rounds(4)):
        text = tomli_w.dumps(damaged_document(random, random.choice(DOCUMENTS[kind])))
        piece = make_piece(course, text, kind, f"sample-{number}", published=False)
        page = teacher_client.get(f"/library/pieces/{piece.id}").text
        shown = {name: value for name, value in inputs_of(page).items() if name not in _PAGES_OWN}
        typed = {name: damaged_text(random, shown[name]) for name in random.sample(sorted(shown), 4)}
        typed = {name: value.replace("\0", "") for name, value in typed.items()}
        assert send_form(teacher_client, piece, typed, do="publish", page=page).status_code == 200, (text, typed)
