"""Formulas, complex numbers and the like, from choosing the steps to the results and the printed key."""

import html

import pytest

from app.assignments.contents import shown_problem
from app.base.db import db
from app.papers.dealing.publishing import publish
from app.papers.facts.answers import Typed
from app.papers.kinds import kind_of
from app.printing.grid import cells_of
from grader.marking import mark_problem
from problems.errors import InputError
from problems.loading import load_problem
from problems.source import Source
from problems.versions import check_can_mark
from tests.app.printing.test_documents import pages, words
from tests.support.authoring import KINDS, MIXED, MIXED_ANSWERS, inputs_of
from tests.support.papers import hand_in, make_own_assignment, paper_of, save, start

AS_SET = {"step-X": "formula", "step-Z": "typed", "step-u": "typed", "step-U": "typed"}


@pytest.fixture
def with_formula(group, student, teacher_client):
    """A paper for practice, on which the teacher asks for the formula of X."""
    assignment = make_own_assignment(group, MIXED, mode="practice", published=False)
    teacher_client.post(f"/entries/{assignment.items[0].entries[0].id}/steps", data=AS_SET)
    db.session.expire_all()
    publish(assignment)
    db.session.commit()
    return paper_of(assignment, student)


def test_the_score_is_weighted_as_the_graders_is(group, student):
    paper = hand_in(paper_of(make_own_assignment(group, MIXED), student), {"1.X": "4 ohm", "1.Z": "5∠53.13° ohm"})
    [part] = paper.parts
    typed = {mark.step: mark.typed for mark in part.marks}
    assert paper.score == pytest.approx(4 / 6)
    assert paper.score == pytest.approx(mark_problem(shown_problem(part), part.variant["given"], typed, "en").score)


def test_only_the_ways_that_work_are_offered_and_stored(group, teacher_client):
    [item] = make_own_assignment(group, MIXED, published=False).items
    teacher_client.post(f"/entries/{item.entries[0].id}/steps", data=AS_SET | {"step-Z": "choice", "step-u": "formula"})
    db.session.expire_all()
    assert (item.entries[0].as_choice, item.entries[0].with_formula) == ([], ["X"])
    page = teacher_client.get(f"/items/{item.id}").text
    assert (page.count('value="choice"'), page.count('value="formula"')) == (1, 1)
    assert AS_SET.items() <= inputs_of(page).items()


def test_an_asked_formula_is_in_neither_the_method_nor_the_hints(with_formula):
    [part] = with_formula.parts
    kind = kind_of(part.entry)
    view, hints = kind.view(part, "en"), kind.hints(part, {}, "en")
    assert [field.name for field in view.fields] == list(kind.fields(part)) == ["X.formula", "X", "Z", "u", "U"]
    assert [label.striptags() for label, _ in view.method] == ["Impedance", "Peak voltage"]
    assert (hints["X"], hints["u"], len(hints["Z"])) == ([], [], 1)
    # The keys offer what is hard to type, whether or not the formula needs it.
    assert [key.text for key in view.fields[0].form.keys if key.is_symbol] == ["omega", "I_m"]


def test_a_formula_is_shown_typeset_with_and_without_scripts(with_formula, student_client):
    start(student_client, with_formula)
    reply = student_client.post(f"/work/{with_formula.id}/reading", json={"field": "1.X.formula", "text": "L/ω"}).json
    assert "<mfrac>" in reply["typeset"]
    save(student_client, with_formula, {"1.X.formula": "L/ω"})
    assert reply["typeset"] in student_client.get(f"/work/{with_formula.id}").text


def test_one_answer_typed_in_two_ways_has_one_meaning(with_formula):
    [part] = with_formula.parts

    def meaning(name, text):
        return kind_of(part.entry).meaning(part, name, {name: Typed(name, text, "en", 0)})

    assert meaning("X.formula", "ωL") == meaning("X.formula", "L*omega") != meaning("X.formula", "L/ω")
    assert meaning("Z", "3+4j ohm") == meaning("Z", "(3 + j4) Ω") != meaning("Z", "3-4j ohm")


def test_a_formula_is_a_mark_of_its_own_on_the_teachers_pages(with_formula, student_client, teacher_client):
    paper = hand_in(with_formula, MIXED_ANSWERS | {"1.X.formula": "2ωL"})
    marks = paper.parts[0].marks
    assert [(mark.step, mark.verdict) for mark in marks] == [
        ("X.formula", "wrong"),
        *((name, "correct") for name in ("X", "Z", "u", "U")),
    ]
    student_client.post(f"/marks/{marks[0].id}/appeal", data={"text": "Sample reason"})
    own = f"/assignments/{paper.assignment_id}"
    for url in (f"/papers/{paper.id}", f"/papers/{paper.id}/enter", f"{own}/insight", f"{own}/review"):
        assert "Reactance: the formula" in html.unescape(teacher_client.get(url).text), url
    assert [cell.read("en").warning for cell in cells_of(paper, "en")] == [""] * 5


def test_the_printed_paper_says_what_to_write_and_the_key_has_it(with_formula):
    paper, key = (words(pages(with_formula.assignment, document)) for document in ("papers", "key"))
    assert "Reactance: the formula" in paper
    assert "A complex number" in paper
    assert "cos" not in paper
    assert "cos" in key
    assert "10.00 ± 0.30" in key


def test_every_kind_is_shown_and_printed(group, student, student_client):
    assignment = make_own_assignment(group, *KINDS.values(), mode="practice")
    start(student_client, paper := paper_of(assignment, student))
    page = student_client.get(f"/work/{paper.id}").text
    for asked in ("A 3×3 matrix", "Significant digits: exactly 3", "plus is “into the tank”", "To within 0.02"):
        assert asked in page
    assert all(pages(assignment, document, "ru") for document in ("papers", "key", "solutions"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"R + j * X"\nweight = 3', '"R - j * X"', None),
        (
            'type = "complex"\nunit = "ohm"\nformula = "R + j * X"',
            'unit = "ohm"\nformula = "R + X"',
            "another unit, type",
        ),
        ('["L", "I_m"', '["I_m"', "other letters"),
        ('"omega * L"', '"4 [ohm]"', "no longer has a formula"),
    ],
)
def test_a_corrected_key_must_fit_what_was_asked(old, new, cause):
    shown, key = (load_problem(Source.single("sample", text)) for text in (MIXED, MIXED.replace(old, new)))
    assert old in MIXED
    if cause is None:
        check_can_mark(shown, key, shown.results, with_formula=["X"])
    else:
        with pytest.raises(InputError, match=cause):
            check_can_mark(shown, key, shown.results, with_formula=["X"])
