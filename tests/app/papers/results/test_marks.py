import io

import pytest
from python_calamine import CalamineWorkbook

from app.assignments import contents
from app.base.db import db
from app.papers.facts.models import Suspicion
from app.papers.facts.queries import papers_of
from app.papers.kinds.problem import ProblemKind
from app.papers.marks.marking import compute_marks, store_marks
from app.papers.marks.scoring import changing_marks
from app.papers.marks.signals import marks_changed
from question_bank.model import read_question
from tests.support.factories import make_group, make_teacher
from tests.support.papers import hand_in, make_assignment, make_control_work, paper_of, save, solved, start
from tests.support.review import rule


def sample_question(answer):
    return read_question({"id": "sample", "type": "true-false", "text": "A sample claim.", "answer": answer})


def test_one_slip_costs_one_step_and_is_explained_in_both_languages(group, student):
    paper = paper_of(make_assignment(group), student)
    hand_in(paper, solved(paper, "ru", r_total=2), "ru")
    marks = {mark.step: mark for mark in paper.parts[0].marks}
    assert (marks["r_total"].verdict, marks["q"].verdict) == ("wrong", "follow_through")
    assert marks["r_total"].feedback_en != marks["r_total"].feedback_ru
    assert paper.score == pytest.approx(5 / 6)


def test_points_weigh_the_parts(group, student):
    paper = paper_of(make_control_work(group), student)
    hand_in(paper, {field: text for field, text in solved(paper).items() if field[0] in "126"})
    assert paper.score == pytest.approx(0.7)


def test_every_change_of_a_mark_is_signalled_and_an_override_survives_a_regrade(group, student):
    paper = paper_of(make_assignment(group), student)
    heard = []

    def hear(attempt, before, reason, steps):
        heard.append((reason, before, [(step.mark.step, step.after) for step in steps if step.before is not None]))

    with marks_changed.connected_to(hear):
        hand_in(paper, solved(paper, q=3))
        with changing_marks(paper, "override"):
            rule(paper.parts[0].marks[-1], 1.0)
        store_marks(paper, compute_marks(paper), "regrade")
    assert heard == [("marked", None, []), ("override", pytest.approx(5 / 6), [("q", 1.0)])]
    assert paper.score == 1


def test_held_follow_through_earns_nothing(group, student):
    paper = paper_of(make_assignment(group), student)
    hand_in(paper, solved(paper, r_total=2))
    with changing_marks(paper, "held"):
        paper.flags.append(Suspicion(position=1, about={}))
    assert paper.score <= 4 / 6


def test_a_paper_is_regraded_against_a_mended_key_or_a_dropped_question(group, student):
    paper = hand_in(paper_of(make_assignment(group, problems=(), questions=[sample_question(True)]), student))
    entry, mended = paper.parts[0].entry, contents.Snapshot.of_question(sample_question(False))
    contents.store([mended])
    entry.key_digest = mended.digest
    store_marks(paper, compute_marks(paper), "regrade")
    assert paper.score == 0
    with changing_marks(paper, "dropped"):
        entry.dropped = True
    assert paper.score == 1


def test_a_marking_error_harms_no_other_paper(group, client_for, teacher_client, clock, monkeypatch):
    exam = make_assignment(group, minutes=5)
    broken, *others = papers = [paper_of(exam, student) for student in group.students]
    for paper in papers:
        start(client := client_for(paper.student), paper)
        save(client, paper, solved(paper))
    mark, broken_id = ProblemKind.mark, broken.id
    clock.advance(minutes=6)
    with monkeypatch.context() as patch:
        patch.setattr(
            ProblemKind, "mark", lambda s, part, *rest: mark(s, part, *rest) if part.attempt_id != broken_id else 1 / 0
        )
        assert "Could not be marked" in teacher_client.get(f"/assignments/{exam.id}/results").text
    assert [paper.score for paper in (broken, *others)] == [None, 1, 1]
    assert "handed in" in client_for(broken.student).get(f"/work/{broken.id}").text
    clock.advance(minutes=6)
    teacher_client.get(f"/papers/{broken.id}")
    assert broken.score == 1


def test_the_download_keeps_a_name_as_text(group, student, teacher_client):
    student.name = "=1+1"
    work = make_assignment(group)
    paper = paper_of(work, student)
    hand_in(paper, solved(paper, q=3))
    book = CalamineWorkbook.from_filelike(io.BytesIO(teacher_client.get(f"/assignments/{work.id}/marks.xlsx").data))
    assert book.get_sheet_by_name("Marks").to_python()[1] == ["=1+1", "", "Handed in", 83.3, 4.167, 4.167]
    assert book.get_sheet_by_name("Steps").to_python()[-1][2:] == ["Heat loss from 1 m²", "Wrong", 0]


def test_another_teacher_sees_nothing(group, student, client_for):
    work = make_assignment(group)
    other, paper = client_for(make_teacher()), paper_of(work, student)
    pages = [f"/assignments/{work.id}/{page}" for page in ("results", "marks.xlsx", "content", "rules", "papers")]
    pages += [f"/papers/{paper.id}", f"/items/{work.items[0].id}", f"/groups/{group.id}/assignments"]
    assert {other.get(page).status_code for page in pages} == {404}


def test_no_page_asks_more_for_a_larger_group(teacher, teacher_client, client_for, count_queries):
    def queries(size):
        work = make_assignment(make_group(teacher, size), questions=[sample_question(True)], release="on_submit")
        papers = [hand_in(paper) for paper in papers_of(work)]
        db.session.commit()
        visits = [(teacher_client, f"/assignments/{work.id}/{page}") for page in ("results", "marks.xlsx", "papers")]
        visits += [
            (teacher_client, f"/papers/{papers[0].id}"),
            (teacher_client, f"/groups/{work.group_id}/assignments"),
        ]
        visits += [(client_for(papers[0].student), page) for page in ("/work", f"/work/{papers[0].id}")]
        counts = []
        for client, page in visits:
            with count_queries() as statements:
                assert client.get(page).status_code == 200
            counts.append(len(statements))
        return counts

    assert queries(2) == queries(9)
