import pytest

from app.review.regrading import editors
from problems.errors import InputError
from problems.text import Text
from tests.question_bank.samples import make

pytestmark = pytest.mark.usefixtures("app")


def corrected(question, lang, **changes):
    shown = {control.name: control.value for control in editors.controls(question.body, lang)}
    sent = shown | {"explanation": question.explanation[lang]} | changes
    return editors.corrected(question, lambda name: sent.get(name, ""), lang)


@pytest.mark.parametrize("typed", [{"value": "1,500"}, {"tolerance": "1,500"}, {"tolerance": "1,500%"}])
def test_a_key_with_two_readings_is_refused(typed):
    with pytest.raises(InputError, match=r"“1500” or “1\.500”"):
        corrected(make("numeric", value=2), "en", **typed)


def test_a_russian_comma_is_decimal():
    assert corrected(make("numeric", value=2), "ru", value="1,500").body.key.value == 1.5


def test_a_new_tolerance_leaves_the_value_and_its_remark_alone():
    question = make("numeric", answers=[{"value": 1 / 3, "feedback": {"en": "Yes", "ru": "Да"}}])
    key = corrected(question, "en", tolerance="0.1").body.key
    assert (key.value, key.tolerance, key.feedback) == (1 / 3, 0.1, Text("Yes", "Да"))


def test_an_explanation_changes_in_the_language_of_the_page_only():
    question = make("true-false", answer=True, explanation={"en": "So.", "ru": "Так."})
    assert corrected(question, "ru", explanation="Иначе.").explanation == Text("So.", "Иначе.")
    assert corrected(question, "en", explanation="Thus.").explanation == Text("Thus.", "Так.")


def test_an_explanation_in_one_language_stays_one_text():
    key = corrected(make("true-false", answer=True, explanation="Так."), "en", explanation="Иначе.")
    assert key.explanation["en"] == key.explanation["ru"] == "Иначе."


def test_an_accepted_answer_mended_in_one_language_keeps_the_other():
    question = make("short", answers=[{"en": "stem", "ru": "пар"}])
    assert [row.text for row in corrected(question, "en", accepted="steam\nпар").body.answers] == [Text("steam", "пар")]
