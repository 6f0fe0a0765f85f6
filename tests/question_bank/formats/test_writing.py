import re

import pytest

from generators.variants import draw_group
from problems import catalogue as problems
from problems.solver import solve
from problems.values import read_givens
from question_bank import catalogue
from question_bank.formats.markup.to_html import to_plain
from question_bank.formats.moodle.variants import export_problem
from question_bank.formats.writing import WRITERS, export_questions
from question_bank.images import image_address
from question_bank.model import read_question

AWKWARD = "a~b = {c} #1: 50% <i> & \\"
GAPS = {
    "n": {"type": "numeric", "value": -1.5e-7, "weight": 2},
    "s": {"type": "short", "answers": [AWKWARD.removesuffix(" \\")]},
    "m": {"type": "multiple", "options": [{"text": "$\\frac{a}{b}$", "right": True}, "=x"]},
    "t": {"type": "true-false", "answer": False},
}
SAMPLES = [
    {"type": "single", "options": [{"text": "%5%", "credit": 0.5}, {"text": AWKWARD, "right": True}, "x -> y"]},
    {"type": "multiple", "options": [{"text": text, "right": text < "d"} for text in "abcde"]},
    {"type": "true-false", "answer": False, "feedback_true": "No."},
    {"type": "short", "answers": [{"en": "steam", "ru": "пар"}, {"text": "vap*(r)", "credit": 0.5}]},
    {"type": "short", "answers": ["*boil*"]},
    {"type": "numeric", "unit": "kW", "answers": [{"value": 9, "credit": 0.5}, {"value": 1.5, "tolerance": "2%"}]},
    {"type": "matching", "pairs": [{"left": "$F$", "right": "a<b"}, {"left": "p", "right": "$x_1$"}], "extra": ["J"]},
    {"type": "ordering", "items": ["b", "c", "a"]},
    {"type": "gaps", "text": "[[n]], [[s]], [[m]] and [[t]]", "gaps": GAPS},
    {"type": "written"},
    {"type": "description"},
]


def sample(keys):
    return read_question({"id": "sample", "text": f"Is $x_{{1}}$ **so**?\n\n{AWKWARD}", "topic": "A/B", **keys})


def key_of(body, lang):
    """What earns marks, in a form that does not depend on the format."""

    def words(text):
        return to_plain(text[lang])

    match type(body).__name__:
        case "Single" | "TrueFalse":
            options = getattr(body, "options", None) or body.shown({})
            return {words(option.text): round(option.credit, 2) for option in options if option.credit > 0}
        case "Multiple":
            return {words(option.text) for option in body.options if option.credit > 0}
        case "Numeric":
            return sorted(f"{one.value:.9g} {one.tolerance:.6g} {one.credit:.2f}" for one in body.answers)
        case "Short":
            return {(one.text[own], round(one.credit, 2)) for one in body.answers for own in ("en", "ru")}
        case "Matching":
            return {(words(pair.left), words(pair.right)) for pair in body.pairs}
        case "Ordering":
            return {(words(item), str(place)) for place, item in enumerate(body.items, 1)}
        case "Gaps":
            keys = sorted((key_of(gap.body, lang) for gap in body.gaps), key=lambda key: sorted(map(str, key)))
            return keys[0] if len(keys) == 1 else keys
    return type(body).__name__


def round_trip(entries, questions, format, lang):
    exported = export_questions(questions, format, lang)
    left_out = {loss.subject for loss in exported.losses if loss.is_whole}
    kept = [question for question in questions if question.id not in left_out]
    back = entries(exported.data)
    assert [entry.reason for entry in back] == [None] * exported.count
    for question, entry in zip(kept, back, strict=True):
        assert key_of(entry.question.body, lang) == key_of(question.body, lang), question.id
    return kept, back


@pytest.mark.parametrize("format", WRITERS)
def test_every_kind_comes_back_with_its_key_and_text(entries, format):
    questions = [sample({**keys, "id": keys["type"], "explanation": "Since $a$."}) for keys in SAMPLES]
    kept, back = round_trip(entries, questions, format, "en")
    assert len(kept) == len(questions) - (format == "gift")
    for question, entry in zip(kept, back, strict=True):
        assert question.type == "gaps" or entry.text.startswith(question.text.en)
        assert question.type == "description" or entry.question.explanation.en == "Since $a$."
        assert entry.category == ("A/B",)


@pytest.mark.parametrize(("format", "lang"), [("moodle-xml", "ru"), ("gift", "en"), ("qti-2.1", "ru")])
def test_shipped_questions_come_back_with_their_keys(entries, format, lang):
    questions = catalogue.questions()
    kept, _ = round_trip(entries, questions, format, lang)
    assert {question.type for question in set(questions) - set(kept)} <= {"computed", "gaps"}


@pytest.mark.parametrize("format", WRITERS)
def test_pictures_and_feedback_come_back(only, png, format):
    options = [{"text": "![Pump](my pump)", "right": True, "feedback": "Yes"}, "none"]
    question = sample({"type": "single", "options": options, "images": {"my pump": image_address(png)}})
    back = only(export_questions([question], format, "en").data).question
    assert back.images == {"image-1": image_address(png)}
    assert (back.body.options[0].text.en, back.body.options[0].feedback.en) == ("![Pump](image-1)", "Yes")


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_moodle_keeps_a_unit(only, credit, lang):
    question = sample({"type": "numeric", "value": 25, "unit": "W/(m**2*K)", "ask_unit": True})
    back = only(export_questions([question], "moodle-xml", lang).data).question
    assert (credit(back, "0.025 kW/(m^2*K)"), credit(back, "25")) == (1, 0.5)


def test_losses_are_named():
    options = [{"text": "a", "right": True}, {"text": "b", "credit": 0.37}, "c"]
    computed = sample({"id": "computed", "type": "computed", "problem": "a/b", "step": "q"})
    exported = export_questions(
        [sample({"type": "single", "options": options, "show": 2}), computed], "moodle-xml", "en"
    )
    assert [(loss.subject, loss.is_whole) for loss in exported.losses] == [("sample", False)] * 2 + [("computed", True)]
    assert (exported.count, re.findall(rb'fraction="(.*?)"', exported.data)) == (1, [b"100", b"40", b"0"])


@pytest.mark.parametrize("name", ["surface-temperature", "steam-pipe-insulation"])
def test_a_problems_variants_come_back_with_its_results(entries, credit, name):
    problem = problems.load(f"plant-design/{name}")
    givens = draw_group(problem, 2, seed=1).variants
    for given, entry in zip(givens, entries(export_problem(problem, givens, "en").data), strict=True):
        values = solve(problem, read_givens(problem, given))
        steps = [problem.steps[name] for name in problem.results if values[name] is not None]

        def typed(factor, steps=steps, values=values):
            return [
                s.options[values[s.name]].en if s.options else f"{s.unit.from_si(values[s.name]) * factor:.4g}"
                for s in steps
            ]

        assert credit(entry.question, *typed(1)) == 1
        assert credit(entry.question, *typed(1.2)) < 0.5
        assert entry.category == (problem.title.en,)
