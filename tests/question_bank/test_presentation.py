import pytest

from question_bank.images import Picture, split_images
from question_bank.presentation import AnswerLine, describe_answers, present, right_answer
from tests.question_bank.samples import PNG, SAMPLES, draw, make


def options(right):
    return [{"text": name, "right": name == right, "feedback": f"{name == right}"} for name in "abc"]


@pytest.mark.parametrize(
    ("kind", "one_key", "other_key"),
    [
        ("single", {"options": options("a")}, {"options": options("c")}),
        ("multiple", {"options": options("a")}, {"options": options("c")}),
        ("true-false", {"answer": True}, {"answer": False}),
        ("numeric", {"value": 1, "explanation": "one"}, {"value": 2, "explanation": "two"}),
        ("short", {"answers": ["a"]}, {"answers": ["longer"]}),
        ("ordering", {"items": ["a", "b", "c"]}, {"items": ["c", "a", "b"]}),
        ("written", {"guide": "a"}, {"guide": "b"}),
        (
            "matching",
            {"pairs": [{"left": "a", "right": "x"}, {"left": "b", "right": "y"}], "extra": ["z"]},
            {"pairs": [{"left": "a", "right": "z"}, {"left": "b", "right": "x"}], "extra": ["y"]},
        ),
        (
            "gaps",
            {"text": "[[steam]]", "gaps": {"steam": {"type": "short", "answers": ["steam"]}}},
            {"text": "[[ice]]", "gaps": {"ice": {"type": "short", "answers": ["ice"]}}},
        ),
    ],
)
def test_questions_that_differ_only_in_their_key_give_the_same_views(kind, one_key, other_key):
    def views(question):
        return {repr(present(question, draw(question, seed), "en")) for seed in range(120)}

    assert views(make(kind, **one_key)) == views(make(kind, **other_key))


def test_a_view_has_only_its_own_pictures_and_not_their_names():
    question = make(
        "single",
        options=[{"text": "![A](right.png)", "right": True}, "none"],
        explanation="![](solution.png)",
        images={"right.png": PNG, "solution.png": PNG},
        shuffle=False,
    )
    view = present(question, draw(question), "en")
    assert view.images == {"1": PNG}
    assert ".png" not in repr(view)
    assert split_images(f"See {view.fields[0].offers[0].label}", view.images) == ["See ", Picture("A", PNG)]


def test_gaps_are_numbered_alike_in_the_text_and_the_fields():
    view = present(SAMPLES["gaps"], draw(SAMPLES["gaps"]), "ru")
    assert view.text == "При 1 атм вода кипит при […1…] и превращается в […2…]."
    assert [(field.name, field.widget, field.gap, field.suffix) for field in view.fields] == [
        ("g1-a", "text", "[…1…]", "°C"),
        ("g2-a", "select", "[…2…]", ""),
    ]


def test_formulas_are_offered_as_radios_because_a_list_cannot_show_them():
    question = make("matching", pairs=[{"left": "a", "right": "$x$"}], extra=["y"])
    assert present(question, draw(question), "en").fields[0].widget == "radio"


@pytest.mark.parametrize(
    ("kind", "lines"),
    [
        ("single", {AnswerLine("", "уменьшится вдвое")}),
        ("numeric", {AnswerLine("", "1,5 кВт", is_typed=True)}),
        ("ordering", {AnswerLine("1 кПа", "1"), AnswerLine("1 бар", "2"), AnswerLine("1 МПа", "3")}),
        ("matching", {AnswerLine("Давление", "паскаль"), AnswerLine("Мощность", "ватт")}),
        ("gaps", {AnswerLine("[…1…]", "100 °C", is_typed=True), AnswerLine("[…2…]", "пар")}),
        ("written", set()),
    ],
)
def test_the_key_in_words(kind, lines):
    assert set(right_answer(SAMPLES[kind], draw(SAMPLES[kind]), "ru")) == lines


def test_a_students_ticks_in_words():
    question = make("multiple", options=options("a"), shuffle=False)
    assert describe_answers(question, draw(question), {"a1": "", "a2": "1"}, "en") == [AnswerLine("", "b")]
