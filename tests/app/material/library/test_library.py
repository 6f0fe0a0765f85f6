import pytest

from app.assignments.operations import create_assignment
from app.base.db import db
from app.material.library import operations, texts
from app.material.library.sources import newest
from app.material.library.standalone import standalone
from app.papers.dealing.publishing import publish
from generators.variants import supply_of
from problems import catalogue
from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from problems.text import Text
from problems.values import read_givens
from problems.writing import write_problem
from question_bank.catalogue import questions
from tests.support.authoring import WALL, make_course, make_piece, send_form
from tests.support.factories import join_late, make_teacher
from tests.support.papers import WALL as SHIPPED_WALL
from tests.support.papers import hand_in, make_assignment, paper_of

TRUE = 'type = "true-false"\ntext = "Sample {}"\nanswer = true\ntopic_title = "Basics"\n'
COMPUTED = 'type = "computed"\ntext = "Loss?"\nproblem = "sample/wall"\nstep = "Q"\n'


@pytest.fixture
def course(teacher):
    return make_course(teacher)


def assign(client, group, course, form):
    assignment = create_assignment(group, Text("Sample work"), "exam")
    db.session.commit()
    client.post(f"/assignments/{assignment.id}/library?shelf=own:{course.id}", data=form)
    publish(assignment)
    db.session.commit()
    return assignment


def test_own_material_goes_into_an_assignment_fixed_and_by_topic(teacher_client, group, student, course):
    pool = [make_piece(course, TRUE.format(n), "question", f"q{n}") for n in range(3)]
    make_piece(course, TRUE.format("draft"), "question", "draft", published=False)
    assignment = assign(teacher_client, group, course, {"offer": f"problem:{make_piece(course).id}", "count-1": 2})
    assert [entry.ref for entry in assignment.items[1].entries] == [str(piece.id) for piece in pool]
    paper = hand_in(paper_of(assignment, student))
    assert (len(paper.parts), paper.score) == (3, 1)


def test_an_edit_makes_a_new_version_and_leaves_the_assignment_alone(teacher_client, group, course):
    piece = make_piece(course)
    [entry] = assign(teacher_client, group, course, {"offer": f"problem:{piece.id}"}).items[0].entries
    first = piece.digest
    send_form(teacher_client, piece, {"step.1.formula": "area * 90 [K] / R"})
    assert newest(entry).digest == first
    send_form(teacher_client, piece, do="publish")
    assert (entry.key_digest, [version.number for version in piece.versions]) == (first, [2, 1])
    assert "90 [K]" in newest(entry).body
    teacher_client.post(f"/library/pieces/{piece.id}/versions/1/restore")
    assert (piece.text, piece.has_draft, piece.number) == (WALL, True, 2)


def test_the_newest_version_of_a_shipped_entry(group):
    assignment = make_assignment(group, questions=questions("plant-design")[:1], published=False)
    entries = [item.entries[0] for item in assignment.items]
    assert [newest(entry).digest for entry in entries] == [entry.digest for entry in entries]


def test_a_late_joiners_computed_question_rests_on_the_version_that_the_group_got(teacher_client, group, course, clock):
    problem, question = make_piece(course), make_piece(course, COMPUTED, "question", "loss")
    assignment = assign(teacher_client, group, course, {"offer": f"question:{question.id}"})
    clock.advance(minutes=1)
    operations.publish(problem, text := WALL.replace('"Q"', '"P"'), texts.checked(problem, text))
    [late] = join_late(group, "Late Sample")
    db.session.commit()
    assert hand_in(paper_of(assignment, late)).score == 1


def test_a_shipped_problem_and_question_are_copied_and_changed(teacher_client, course):
    offers = [f"problem:{SHIPPED_WALL}", f"question:{questions('plant-design')[0].id}"]
    for _ in range(2):
        teacher_client.post("/library/shipped/plant-design", data={"offer": offers, "course": course.id})
    assert len({piece.name for piece in course.pieces}) == 4
    problem, question = course.pieces[:2]
    send_form(teacher_client, problem, {"title.en": "Mine"}, "publish")
    send_form(teacher_client, question, {"text.en": "Mine?"}, "publish")
    assert [(piece.title.en, piece.number) for piece in (problem, question)] == [("Mine", 2), ("Mine?", 2)]
    assert texts.stored("question", question.digest).model_labelled


@pytest.mark.parametrize("shipped", catalogue.courses(), ids=lambda course: course.id)
def test_a_copy_stands_alone_and_gives_the_same_answers(shipped):
    for problem_id in shipped.problems[::8]:
        source, original = catalogue.source(problem_id), catalogue.load(problem_id)
        figures = {path: text for path, text in source.files.items() if path.startswith("figures/")}
        copy = load_problem(Source("mine/copy", {"problems/copy.toml": write_problem(standalone(source)), **figures}))
        [variant] = supply_of(copy, 1, 0).take(1)
        assert solve(copy, read_givens(copy, variant.given)) == solve(original, read_givens(original, variant.given))
        assert copy.spellings == original.spellings


def test_a_published_piece_is_archived_and_a_draft_is_deleted(teacher_client, course):
    for piece_id in (make_piece(course).id, make_piece(course, name="draft", published=False).id):
        teacher_client.post(f"/library/pieces/{piece_id}/remove")
    assert [(piece.name, piece.is_offered) for piece in course.pieces] == [("wall", False)]
    teacher_client.post(f"/library/pieces/{course.pieces[0].id}/remove", data={"back": 1})
    assert course.pieces[0].is_offered


def test_nobody_else_reaches_a_library(app, client_for, student_client, course):
    piece, other = make_piece(course), client_for(make_teacher())
    values = {"course_id": course.id, "piece_id": piece.id, "number": 1}
    rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/library/") and rule.arguments]
    rules = [rule for rule in rules if rule.arguments <= set(values)]
    assert len(rules) > 10
    for rule in rules:
        url = rule.build({name: values[name] for name in rule.arguments})[1]
        for method in rule.methods & {"GET", "POST"}:
            assert other.open(url, method=method).status_code == 404, url
            assert student_client.open(url, method=method).status_code in (302, 403), url
    assert other.get(f"/library/export?shelf=own:{course.id}").status_code == 404
    copy = {"offer": f"problem:{SHIPPED_WALL}", "course": course.id}
    assert other.post("/library/shipped/plant-design", data=copy).status_code == 404


def test_a_courses_page_does_not_query_for_each_piece(teacher_client, course, count_queries):
    counts = []
    for batch in range(2):
        for n in range(3):
            make_piece(course, TRUE.format(n), "question", f"q{batch}{n}")
        url = f"/library/courses/{course.id}"
        with count_queries() as queries:
            assert teacher_client.get(url).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
