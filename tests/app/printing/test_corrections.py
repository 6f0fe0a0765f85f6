"""What is printed follows the assignment's rules and its corrected keys."""

import pytest

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.base.db import db
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.papers.kinds import kind_of
from app.printing import grid
from app.printing.boxes import boxes_of
from app.printing.keys import right_answers_of
from app.printing.operations import order_printout
from app.printing.press import Order
from app.review.regrading import editors
from problems import catalogue
from tests.app.printing.test_documents import pages, words
from tests.question_bank.samples import make
from tests.support.factories import make_group
from tests.support.papers import hand_in, make_assignment

PIPE = "air-supply/pipe-pressure-drop"
OPTIONS = [{"text": "a", "right": True}, "b", "c", "d"]
CORRECTIONS = [
    (make("ordering", items=list("abcd")), {"place-0": "2", "place-1": "0", "place-2": "1"}),
    (
        make("matching", pairs=[{"left": left, "right": left.upper()} for left in "abc"], extra=["D"]),
        {"match-0": "1", "match-1": "3"},
    ),
    (make("single", options=OPTIONS), {"right-0": "", "right-2": "1"}),
    (make("multiple", options=OPTIONS), {"right-2": "1"}),
    (make("true-false", answer=True), {"answer": "1"}),
    (make("numeric", value=2), {"value": "3"}),
    (make("short", answers=["a"]), {"accepted": "b"}),
]
GAPS = {"x": {"type": "single", "options": OPTIONS}, "y": {"type": "numeric", "value": 2}}


def set_key(work, key):
    contents.store([Snapshot.of_question(key)])
    work.items[-1].entries[0].key_digest = key.digest
    db.session.commit()


def corrected(question, changes):
    sent = {control.name: control.value for control in editors.controls(question.body, "en")} | changes
    key = editors.corrected(question, lambda name: sent.get(name, ""), "en")
    assert key != question
    return key


def scores_of_the_printed_key(work):
    """Each paper's key is copied into the grid, as a teacher would copy a student's boxes."""
    scores = []
    for paper in papers_of(work, GROUP_PARTS):
        [part] = paper.parts
        right = right_answers_of(part, boxes_of(part, kind_of(part.entry).view(part, "en"), "en"), "en")
        cells = grid.cells_of(paper, "en")
        grid.fill(cells, {part.field(name): text for name, text in right.items()}, "en")
        scores.append(hand_in(paper, grid.changed_answers(cells)).score)
    return scores


@pytest.mark.parametrize(("question", "changes"), CORRECTIONS, ids=[each.type for each, _ in CORRECTIONS])
def test_the_printed_key_earns_full_marks_after_a_correction(group, question, changes):
    work = make_assignment(group, problems=(), questions=[question])
    set_key(work, corrected(question, changes))
    assert scores_of_the_printed_key(work) == [1, 1, 1]


def test_the_printed_key_follows_options_that_moved_within_a_gap(group):
    work = make_assignment(group, problems=(), questions=[make("gaps", text="[[x]] [[y]]", gaps=GAPS)])
    moved = {"x": {"type": "single", "options": ["d", "a", {"text": "b", "right": True}, "c"]}}
    set_key(work, make("gaps", text="[[x]] [[y]]", gaps=GAPS | moved))
    assert scores_of_the_printed_key(work) == [1, 1, 1]


@pytest.mark.parametrize("shows", ["steps", "formulas"])
def test_papers_carry_the_given_formulas_and_the_others_only_by_the_rule(teacher, shows):
    work = make_assignment(make_group(teacher, size=1), problems=[PIPE], shows=shows)
    text = words(pages(work))
    assert "Formulas and rules to use" in text
    assert ("Formulas of the method" in text) == (shows == "formulas")
    solutions = words(pages(work, "solutions"))
    problem = catalogue.load(PIPE)
    assert all(problem.steps[name].label["en"][:10] in solutions for name in problem.results)


def test_an_order_stored_with_the_old_option_of_formulas_is_made_and_listed(group, teacher_client, run_jobs):
    printout = order_printout(work := make_assignment(group), Order("papers", "en"))
    printout.order = printout.order | {"method": True}
    db.session.commit()
    assert order_printout(work, Order("papers", "en")) is printout
    run_jobs()
    assert teacher_client.get(f"/printouts/{printout.id}").data.startswith(b"%PDF")
    assert f"/printouts/{printout.id}" in teacher_client.get(f"/assignments/{work.id}/print").text


def test_a_pdf_says_when_it_is_out_of_date(teacher, teacher_client, run_jobs):
    question, changes = CORRECTIONS[0]
    work = make_assignment(make_group(teacher, size=1), questions=[question])

    def outdated():
        db.session.commit()
        listed = teacher_client.get(f"/assignments/{work.id}/print").text.split('class="printout stack"')[1:]
        return ["Out of date" in each for each in reversed(listed)]

    def print_all():
        for document in ("papers", "key", "solutions"):
            order_printout(work, Order(document, "en"))
        run_jobs()

    print_all()
    assert outdated() == [False, False, False]
    work.shows = "formulas"
    assert outdated() == [True, False, False]
    work.shows = "steps"
    set_key(work, corrected(question, changes))
    assert outdated() == [False, True, True]
    print_all()
    assert outdated() == [False, False, False]
    part = papers_of(work)[0].parts[1]
    part.variant = {name: places[::-1] for name, places in part.variant.items()}
    assert outdated() == [True, True, True]
