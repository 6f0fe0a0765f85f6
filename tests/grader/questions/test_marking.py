import pytest

from grader.questions import mark_question
from problems.text import LANGUAGES
from question_bank.presentation import present, right_answers, wrong_answers
from tests.question_bank.samples import SAMPLES, draw, make

SELF_MARKED = [kind for kind in SAMPLES if kind not in ("written", "description")]


def mark(question, answers, variant=None, lang="en", reveal=False):
    return mark_question(question, variant or draw(question), answers, lang, reveal=reveal)


def outcome(*args, **kwargs):
    found = mark(*args, **kwargs)
    return found.verdict, pytest.approx(found.credit)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("kind", SELF_MARKED)
def test_each_kind_marks_its_own_right_wrong_and_blank_answers(kind, lang):
    question = SAMPLES[kind]
    for variant in (draw(question, seed) for seed in range(5)):
        blank = {field.name: " " for field in present(question, variant, lang).fields} | {"other": "1"}
        assert outcome(question, right_answers(question, variant, lang), variant, lang) == ("correct", 1)
        assert outcome(question, wrong_answers(question, variant, lang), variant, lang) == ("wrong", 0)
        assert outcome(question, blank, variant, lang) == ("blank", 0)


@pytest.mark.parametrize("junk", ["0", "-1", "77", "١", "²", "nan", "\x00", pytest.param("9" * 5000, id="long")])
@pytest.mark.parametrize("kind", SELF_MARKED)
def test_junk_earns_nothing(kind, junk):
    question = SAMPLES[kind]
    answers = {field.name: junk for field in present(question, draw(question), "en").fields}
    assert mark(question, answers).credit == 0


def test_an_option_has_its_own_credit_and_feedback_that_waits_for_reveal():
    options = [{"text": "a", "right": True}, {"text": "b", "credit": 0.5, "feedback": "It is a."}]
    options.append({"text": "c", "credit": -1})
    question = make("single", options=options, shuffle=False, feedback_right="Good.", feedback_wrong="Reread.")
    assert outcome(question, {"a": "2"}) == ("partial", 0.5)
    assert outcome(question, {"a": "3"}) == ("wrong", 0)
    assert outcome(question, {"a": "4"}) == ("unreadable", 0)
    assert mark(question, {"a": "2"}).feedback.en == "Partly right."
    assert mark(question, {"a": "2"}, reveal=True).feedback.en == "Partly right.\n\nIt is a.\n\nReread."
    assert mark(question, {"a": "1"}, reveal=True).feedback.ru == "Верно.\n\nGood."
    assert mark(question, {}, reveal=True).feedback.en == "No answer."


@pytest.mark.parametrize(
    ("credits", "ticked", "credit"),
    [
        ((1, 1, 0, 0), "1", 0.5),
        ((1, 1, 0, 0), "123", 0.5),
        ((1, 1, 0, 0), "13", 0),
        ((1, 1, 0, 0), "1234", 0),
        ((1, 1, 1, 0), "1234", 0),
        ((0.3333333, 0.3333333, 0.3333333, -1), "123", 1),
        ((0.75, 0.25, 0), "1", 0.75),
        ((0.5, 0.5, -1, -1), "123", 0),
        ((0.5, 0.5, -0.1, -0.1), "1234", 0),
        ((0.5, 0.5, -0.25, -0.75), "123", 0.75),
        ((1, 1), "12", 1),
    ],
)
def test_several_right_options(credits, ticked, credit):
    options = [{"text": str(n), "credit": own} for n, own in enumerate(credits)]
    question = make("multiple", options=options, shuffle=False)
    assert mark(question, {f"a{n}": "1" for n in ticked}).credit == pytest.approx(credit)


@pytest.mark.parametrize(
    ("accepted", "typed", "matches"),
    [
        ("тёплый пол", "  ТЕПЛЫЙ\u00a0 пол. ", True),
        ("Navier-Stokes", "navier – stokes", True),
        ("Ст3", "Cт3", True),
        ("слой", "слои\u0306", True),
        ("слой", "слои", False),
        ("heat", "heater", False),
        ("heat*", "heater", True),
        ("heat*", "preheat", False),
        ("*heat**pump*", "a heat and cold pump", True),
        ("*heat*pump*", "pump heat", False),
        ("ab*ba", "aba", False),
        (r"a\*b", "a*b", True),
        (r"a\*b", "axb", False),
        ("a.c", "abc", False),
        pytest.param("*a" * 200 + "*b", "a" * 1000, False, id="many wildcards"),
    ],
)
def test_short_answers(accepted, typed, matches):
    assert mark(make("short", answers=[accepted]), {"a": typed}).credit == matches


def test_short_answers_in_either_language_with_case_and_partial_credit():
    assert outcome(SAMPLES["short"], {"a": "Кавитация"}, lang="en") == ("correct", 1)
    assert outcome(SAMPLES["short"], {"a": "вскипение"}) == ("partial", 0.5)
    assert outcome(make("short", answers=["MW"], case_sensitive=True), {"a": "mW"}) == ("wrong", 0)
    assert "over 1000 characters" in mark(SAMPLES["short"], {"a": "x" * 1001}).feedback.en


def test_pairs_share_the_credit_and_may_share_a_right_side():
    pairs = [{"left": left, "right": right} for left, right in ("ax", "bx", "cy")]
    variant = {"pairs": [0, 1, 2], "targets": [1, 0]}
    question = make("matching", pairs=pairs)
    assert outcome(question, {"a1": "2", "a2": "2", "a3": "1"}, variant) == ("correct", 1)
    assert outcome(question, {"a1": "2", "a3": "2"}, variant) == ("partial", 1 / 3)


@pytest.mark.parametrize(
    ("places", "credit"), [("12345", 1), ("21345", 0.8), ("51234", 0.2), ("54321", 0), ("11111", 0), ("1234 ", 0.2)]
)
def test_an_order_is_marked_by_its_pairs(places, credit):
    answers = {f"a{n}": place for n, place in enumerate(places, 1)}
    found = mark(make("ordering", items=list("abcde")), answers, {"items": [0, 1, 2, 3, 4]})
    assert found.credit == pytest.approx(credit)


def test_gaps_are_weighed_and_an_unreadable_one_costs_only_itself():
    gaps = {
        "x": {"type": "short", "answers": [{"text": "x", "feedback": "Yes."}], "weight": 3},
        "y": {"type": "true-false", "answer": True},
    }
    question = make("gaps", text="[[x]] [[y]]", gaps=gaps)
    assert outcome(question, {"g1-a": "x"}) == ("partial", 0.75)
    assert mark(question, {"g1-a": "x"}, reveal=True).feedback.en == "Partly right.\n\n[…1…] Yes."
    unread = mark(question, {"g1-a": "x", "g2-a": "7"}, reveal=True)
    assert (unread.verdict, unread.credit) == ("unreadable", 0.75)
    assert unread.feedback.en == "[…2…] Choose among the answers offered."


def test_a_written_answer_waits_for_the_teacher_unless_it_is_blank():
    assert mark(SAMPLES["written"], {"a": "word " * 9000}).needs_teacher
    assert not mark(SAMPLES["written"], {"a": ""}).needs_teacher


def test_a_description_says_nothing():
    assert not mark(SAMPLES["description"], {"a": "1"}).feedback
