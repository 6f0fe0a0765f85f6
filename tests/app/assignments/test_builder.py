import re
from datetime import UTC, datetime

import pytest

from app.assignments.models import Assignment
from app.base.db import db
from question_bank.model import read_question
from tests.question_bank.samples import SAMPLES
from tests.support.papers import (
    WALL,
    hand_in,
    make_assignment,
    make_control_work,
    paper_of,
    save,
    solved,
    start,
    submit,
)

RULES = {"title": "Sample", "release": "manual", "counting": "best", "late_penalty": "0", "try_penalty": "12,5"}
RULES |= {"follow_through": "50", "missing_unit": "50", "early_rounding": "50"}


@pytest.fixture
def draft(group):
    return make_assignment(group, published=False)


def test_an_assignment_is_built_from_fixed_items_and_draws(group, student, teacher_client):
    made = teacher_client.post(f"/groups/{group.id}/assignments/new", data={"title": "Mine", "mode": "practice"})
    work = db.session.get(Assignment, int(re.search(r"\d+", made.location)[0]))
    library = f"/assignments/{work.id}/library?shelf=shipped:plant-design"
    last_topic = re.findall(r'name="(count-\d+)"', teacher_client.get(library).text)[-1]
    assert "Cannot draw 99" in teacher_client.post(library, data={last_topic: 99}, follow_redirects=True).text
    teacher_client.post(library, data={"offer": f"problem:{WALL}", last_topic: 2})
    problem, pool = work.items
    teacher_client.post(f"/items/{pool.id}", data={"count": 3, "points": "1,5"})
    teacher_client.post(f"/items/{pool.id}", data={"move": "up"})
    teacher_client.post(f"/assignments/{work.id}/publish")
    assert [part.entry.kind for part in paper_of(work, student).parts] == ["question"] * 3 + ["problem"]
    assert (work.points, work.hints) == (9.5, True)
    assert "published" in teacher_client.post(f"/items/{problem.id}", data={"remove": ""}).text


def test_an_empty_assignment_is_not_published(draft, teacher_client):
    teacher_client.post(f"/items/{draft.items[0].id}", data={"remove": ""})
    assert "Add a problem" in teacher_client.post(f"/assignments/{draft.id}/publish").text


def test_the_final_answer_alone(draft, student, student_client, teacher_client):
    steps = f"/entries/{draft.items[0].entries[0].id}/steps"
    assert "at least one step" in teacher_client.post(steps).text
    teacher_client.post(steps, data={"final": ""})
    teacher_client.post(f"/assignments/{draft.id}/publish")
    start(student_client, paper := paper_of(draft, student))
    assert re.findall(r'data-saved-field="(.*?)"', student_client.get(f"/work/{paper.id}").text) == ["1.q"]
    save(student_client, paper, solved(paper))
    submit(student_client, paper)
    assert (paper.score, [mark.step for mark in paper.parts[0].marks]) == (1, ["q"])


def test_a_step_as_multiple_choice_has_exactly_one_right_option(draft, student, student_client, teacher_client):
    teacher_client.post(f"/entries/{draft.items[0].entries[0].id}/steps", data={"step-q": "choice"})
    teacher_client.post(f"/assignments/{draft.id}/publish")
    start(student_client, paper := paper_of(draft, student))
    values = re.findall(r'type="radio" name="1.q" value="(.*?)"', student_client.get(f"/work/{paper.id}").text)
    assert values == ["1", "2", "3", "4"]
    for lang in ("en", "ru"):
        assert sorted(hand_in(paper, {"1.q": value}, lang).score for value in values) == [0, 0, 0, 1]


def test_a_bare_number_is_enough_when_the_unit_is_shown(group, student):
    paper = paper_of(make_assignment(group, unit_shown=True), student)
    assert hand_in(paper, {field: text.split(" ")[0] for field, text in solved(paper).items()}).score == 1


def test_every_kind_of_question_can_be_answered_and_reviewed(group, student, student_client, teacher_client):
    computed = {"id": "c", "type": "computed", "text": "The heat loss?", "problem": WALL, "step": "q"}
    kinds = [question for question in SAMPLES.values() if question.type != "computed"] + [read_question(computed)]
    work = make_assignment(group, "practice", problems=(), questions=kinds)
    start(student_client, paper := paper_of(work, student))
    page = student_client.get(f"/work/{paper.id}").text
    assert set(solved(paper)) <= set(re.findall(r'data-saved-field="(.*?)"', page))
    save(student_client, paper, solved(paper))
    assert student_client.get(f"/work/{paper.id}/hand-in").status_code == 200
    submit(student_client, paper)
    assert {q.type for q, part in zip(kinds, paper.parts, strict=True) if part.score < 1} == {"written"}
    assert "Right answer" in teacher_client.get(f"/items/{work.items[-1].id}").text
    assert student_client.get(f"/work/{paper.id}").status_code == 200
    assert teacher_client.get(f"/assignments/{work.id}/results").status_code == 200


def test_rules_are_typed_in_the_groups_zone(draft, teacher_client):
    teacher_client.post(f"/assignments/{draft.id}/rules", data=RULES | {"opens_at": "2030-06-01T12:00"})
    assert draft.opens_at == datetime(2030, 6, 1, 9, tzinfo=UTC)
    assert (draft.try_penalty, draft.follow_through, draft.late_penalty) == (0.125, 0.5, None)


def test_a_close_before_the_opening_is_refused(draft, teacher_client):
    times = {"opens_at": "2030-06-01T12:00", "closes_at": "2030-06-01T11:00"}
    assert "earlier than" in teacher_client.post(f"/assignments/{draft.id}/rules", data=RULES | times).text
    assert draft.opens_at is None


def test_a_preset_resets_the_rules(draft, teacher_client):
    teacher_client.post(f"/assignments/{draft.id}/mode", data={"mode": "homework"})
    assert (draft.checks, draft.tries, draft.release) == (True, 3, "manual")


def test_keys_are_model_labelled_until_this_teacher_confirms_them(group, teacher_client):
    pool = make_control_work(group, published=False).items[0]

    def labelled(item):
        return teacher_client.get(f"/items/{item.id}").text.count("Model-labelled key")

    assert labelled(pool) == 35
    teacher_client.post(f"/items/{pool.id}/confirm", data={"entry": pool.entries[0].id})
    assert labelled(pool) == 34
    teacher_client.post(f"/items/{pool.id}/confirm")
    assert labelled(make_control_work(group, published=False).items[0]) == 0
