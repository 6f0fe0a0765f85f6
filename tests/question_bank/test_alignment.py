import pytest

from grader.questions import mark_question
from problems.errors import InputError
from question_bank.alignment import has_right_answer, realigned
from question_bank.presentation import right_answers
from tests.question_bank.samples import SAMPLES, draw, make

RED, GREEN = {"en": "Red", "ru": "Красный", "right": True}, {"en": "Green", "ru": "Зелёный"}


@pytest.mark.parametrize(("kind", "key"), [("single", "options"), ("multiple", "options"), ("matching", "pairs")])
def test_a_right_answer_stays_right_when_the_file_is_reordered(kind, key):
    shown = SAMPLES[kind]
    newer = shown.changed(**{key: shown.to_data()[key][::-1]})
    for seed in range(10):
        variant = draw(shown, seed)
        aligned = realigned(shown.body, newer.body, variant)
        assert mark_question(newer, aligned, right_answers(shown, variant), "en").credit == 1


def test_an_option_may_be_reworded_in_one_language():
    shown, newer = make("single", options=[RED, GREEN]), make("single", options=[GREEN | {"ru": "Зелен"}, "Blue", RED])
    assert realigned(shown.body, newer.body, {"options": [0, 1]}) == {"options": [2, 0]}


@pytest.mark.parametrize(
    ("shown", "newer", "cause"),
    [
        (make("single", options=[RED, GREEN]), make("single", options=[RED, "Blue"]), "no longer there"),
        (make("single", options=[RED, GREEN]), make("multiple", options=[RED, GREEN]), "another kind"),
        (make("numeric", value=1, unit="m"), make("numeric", value=1000, unit="mm"), "unit"),
    ],
)
def test_versions_that_do_not_line_up_are_refused(shown, newer, cause):
    with pytest.raises(InputError, match=cause):
        realigned(shown.body, newer.body, draw(shown))


def test_a_draw_may_lack_the_option_that_is_now_right():
    body = make("single", options=[RED, GREEN, "Blue"]).body
    assert has_right_answer(body, {"options": [1, 0]})
    assert not has_right_answer(body, {"options": [1, 2]})
