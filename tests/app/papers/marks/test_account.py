"""Marks where a correction meets another feature."""

import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.operations import add_item
from app.assignments.sources import SHIPPED, Offer
from app.base.db import db
from app.papers.conduct.operations import give_time, give_window
from app.papers.dealing.publishing import publish
from app.papers.facts.queries import papers_of
from app.papers.facts.words import Decision
from app.papers.kinds import kind_of
from app.papers.marks import owed
from app.papers.marks.standing import standings
from app.papers.marks.tries import tries_left
from app.review.copying import operations as copying
from app.review.regrading import operations as regrading
from app.review.regrading.models import Cause
from problems.source import Source
from problems.text import Text
from tests.support.papers import WALL, hand_in, make_assignment, paper_of, save, solved, start, submit
from tests.support.review import hand_in_picks, mark_of, papers, picking, question, scores

GREEN = Snapshot.of_question(question(options=["Red", {"text": "Green", "right": True}, "Blue"]))
RED = Snapshot.of_question(question())
PIPE = """title = "Sample pipe"
statement = "A sample problem."
[given]
d = { unit = "m", from = 2, to = 9, step = 0.01 }
k = { from = 1, to = 2, step = 0.5, choice = true }
[[step]]
name = "a"
unit = "m**2"
formula = "%s * d**2"
[[step]]
name = "V"
unit = "m**3"
formula = "a * d * k"
"""


def pipe(factor):
    return Snapshot.of_problem(Source.single("sample/pipe", PIPE % factor))


def pipe_work(group, mode="exam", **rules):
    work = make_assignment(group, mode, problems=(), published=False, **rules)
    add_item(work, SHIPPED, [Offer("problem", "sample/pipe", Text("P", "P"), Text(), 1, lambda: pipe("7.25"))])
    publish(work)
    db.session.commit()
    return work


def entry_of(work):
    return work.items[0].entries[0]


@pytest.fixture
def correct(teacher, run_jobs):
    def run(work, key=None, never_lower=False, cause=Cause.KEY, **rules):
        entry = entry_of(work)
        regrade = regrading.propose_key(entry, cause, key) if key else regrading.propose(entry, cause, **rules)
        run_jobs()
        assert regrading.apply(regrade, never_lower, teacher)
        run_jobs()
        return regrade

    return run


@pytest.fixture
def quiz(group):
    work = make_assignment(group, problems=(), questions=[question(), question(name="other")], release="on_submit")
    hand_in_picks(work, "Red", "Green", "Blue")
    return work


def test_kept_credit_outlives_every_later_marking_until_it_is_taken_back(quiz, correct, teacher_client):
    regrade = correct(quiz, GREEN, never_lower=True)
    paper = papers(quiz)[0]
    hand_in(paper, picking(paper, "Blue", position=2))
    give_time(paper, 5)
    hand_in(paper, {})
    correct(quiz, Snapshot.of_question(question(options=["Red", "Green", {"text": "Blue", "right": True}])))
    assert scores(quiz) == [0.5, 0, 0.5]
    teacher_client.post(f"/regrades/{regrade.id}", data={"take_back": 1})
    assert scores(quiz) == [0, 0, 0.5]


def test_kept_credit_is_for_the_answer_that_earned_it(quiz, correct):
    correct(quiz, GREEN, never_lower=True)
    paper = papers(quiz)[0]
    assert hand_in(paper, picking(paper, "Blue")).score == 0


def test_a_stale_preview_is_made_again_and_not_applied(quiz, teacher_client, run_jobs):
    regrade = regrading.propose_key(entry_of(quiz), Cause.KEY, GREEN)
    run_jobs()
    shown = {"basis": regrade.basis}
    teacher_client.post(f"/marks/{mark_of(papers(quiz)[0]).id}", data={"credit": 100})
    for _ in range(2):  # The second press comes from a tab that still shows the old preview.
        assert (
            "nothing was applied"
            in teacher_client.post(f"/regrades/{regrade.id}", data=shown, follow_redirects=True).text
        )
        run_jobs()
        assert scores(quiz) == [0.5, 0, 0]
    assert [line[0] for line in regrade.preview] == [papers(quiz)[1].id]
    teacher_client.post(f"/regrades/{regrade.id}", data={"basis": regrade.basis})
    run_jobs()
    assert scores(quiz) == [0.5, 0.5, 0]


def test_a_corrected_formula_reaches_unfinished_papers_and_penalises_nobody_who_was_working(group, client_for, correct):
    work = pipe_work(group, shows="formulas", release="on_submit")
    done, working, waiting = papers(work)
    by_old_formula = solved(working)
    hand_in(done)
    start(client_for(working.student), working)
    correct(work, pipe("3.75"), cause=Cause.NEWEST)
    assert done.score == 0.5 and "7.25" in client_for(done.student).get(f"/work/{done.id}").text
    for paper in (working, waiting):
        start(client := client_for(paper.student), paper)
        page = client.get(f"/work/{paper.id}").text
        assert "3.75" in page and "7.25" not in page
    assert hand_in(working, by_old_formula).score == 1
    assert "follow the earlier text" in client_for(working.student).get(f"/work/{working.id}").text
    assert hand_in(waiting).score == 1
    retake = give_window(done, None)
    assert hand_in(paper_of(work, retake.student)).score == 1


def test_a_hidden_formula_that_is_corrected_leaves_one_key(group, client_for, correct):
    work = pipe_work(group)
    start(client_for((working := papers(work)[0]).student), working)
    by_old_formula = solved(working)
    correct(work, pipe("3.75"), cause=Cause.NEWEST)
    assert hand_in(working, by_old_formula).score == 0.5


def check(client, paper, typed):
    save(client, paper, typed)
    return client.post(f"/work/{paper.id}", data={"check": "1"}, follow_redirects=True).text


def test_a_student_whom_a_faulty_key_misled_gets_the_credit_and_the_tries_back(group, client_for, correct):
    work = make_assignment(group, "homework", problems=(), questions=[question()], tries=2)
    misled, wrong, lucky = papers(work)
    for paper, picks in ((misled, ["Green", "Blue"]), (wrong, ["Blue"]), (lucky, ["Red"])):
        start(client := client_for(paper.student), paper)
        for label in picks:
            check(client, paper, picking(paper, label))
    assert tries_left(papers(work)[0].parts[0], "answer") == 0
    correct(work, GREEN)
    assert [tries_left(paper.parts[0], "answer") for paper in papers(work)] == [2, 1, 2]
    page = client_for(lucky.student).get(f"/work/{lucky.id}").text
    assert "corrected the key" in page and "data-tried" not in page
    for paper in (wrong, lucky):
        assert save(client_for(paper.student), paper, picking(paper, "Green")).json["refused"] == []
    for paper in (misled, wrong, lucky):
        submit(client_for(paper.student), paper)
    assert scores(work) == pytest.approx([1, 0.9, 1])
    correct(work, RED)
    assert scores(work) == [0, 0, 0]


def test_one_value_uses_one_try_however_it_is_typed(group, student, student_client):
    start(student_client, paper := paper_of(pipe_work(group, "homework"), student))
    for text in ("5 m^3", "5 m^3 ", "5 m³", "5,0 м3", "5000 L"):
        check(student_client, paper, {"1.V": text})
    assert tries_left(paper_of(paper.assignment, student).parts[0], "V") == 2
    save(student_client, paper, {"1.V": "5.00 m3"})
    submit(student_client, paper)
    assert mark_of(paper_of(paper.assignment, student), "V").penalty == 0


def test_a_verdict_goes_when_an_answer_above_it_changes(group, student, student_client):
    start(student_client, paper := paper_of(pipe_work(group, "homework"), student))
    assert check(student_client, paper, solved(paper, a=2)).count("data-tried") == 2
    save(student_client, paper, {"1.a": solved(paper)["1.a"]})
    assert "data-tried" not in student_client.get(f"/work/{paper.id}").text
    assert check(student_client, paper, {"1.a": solved(paper)["1.a"]}).count("data-tried") == 2
    assert tries_left(paper_of(paper.assignment, student).parts[0], "V") == 3


def test_an_appeals_outcome_follows_its_credit(quiz, correct, client_for, teacher_client):
    _, refused, granted = papers(quiz)

    def page(paper):
        return client_for(paper.student).get(f"/work/{paper.id}").text

    for paper, reply in ((refused, {"keep": 1, "comment": "Red is right"}), (granted, {"credit": 100})):
        client_for(paper.student).post(f"/marks/{mark_of(paper).id}/appeal", data={"text": "Why?"})
        assert paper.is_provisional
        teacher_client.post(f"/marks/{mark_of(paper).id}/reply", data=reply)
    assert "is declined" in page(refused) and "is granted" in page(granted)
    correct(quiz, GREEN)
    assert "is granted" in page(refused) and "Red is right" not in page(refused)
    teacher_client.post(f"/marks/{mark_of(granted).id}", data={"undo": 1})
    assert "since been taken back" in page(granted)


def test_a_correction_settles_an_appeal_that_waits(quiz, correct, client_for, teacher_client):
    paper = papers(quiz)[1]
    client_for(paper.student).post(f"/marks/{mark_of(paper).id}/appeal", data={"text": "Why?"})
    correct(quiz, GREEN)
    assert not paper.is_provisional and "is granted" in client_for(paper.student).get(f"/work/{paper.id}").text
    assert "Nothing waits" in teacher_client.get(f"/assignments/{quiz.id}/review").text


@pytest.fixture
def essay(group):
    work = make_assignment(group, problems=(), questions=[question("written", guide="A sample")], release="on_submit")
    return hand_in(papers(work)[0], {"1.a": "Words"})


def test_a_dropped_written_question_waits_for_nobody(essay, correct, client_for, teacher_client):
    correct(essay.assignment, cause=Cause.DROP, dropped=True)
    assert (essay.score, essay.is_provisional) == (1, False)
    assert "awaits" not in client_for(essay.student).get(f"/work/{essay.id}").text.lower()
    assert teacher_client.get(f"/assignments/{essay.assignment_id}/results").text.count("Awaits the teacher") == 1
    correct(essay.assignment, cause=Cause.RESTORE, dropped=False)
    assert (essay.score, essay.is_provisional) == (0, True)


def test_downloads_say_missed_and_provisional_as_the_page_does(essay, group, teacher_client, clock):
    essay.assignment.closes_at = clock.now()
    db.session.commit()
    text = teacher_client.get(f"/groups/{group.id}/gradebook.csv").data.decode("utf-8-sig")
    assert [row[2] for row in csv.reader(io.StringIO(text))][1:] == ["0*", "Missed", "Missed"]
    book = CalamineWorkbook.from_filelike(io.BytesIO(teacher_client.get(f"/groups/{group.id}/gradebook.xlsx").data))
    assert [row[2] for row in book.get_sheet_by_index(0).to_python()][1:4] == ["0*", "Missed", "Missed"]


def test_an_eighth_of_a_point_is_not_rounded_away(essay, teacher_client):
    teacher_client.post(f"/marks/{mark_of(essay).id}", data={"credit": "12.5"})
    data = teacher_client.get(f"/assignments/{essay.assignment_id}/marks.xlsx").data
    assert CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()[1][4:] == [0.125, 0.125]


def test_a_flag_holds_its_own_problem_and_a_ruling_lasts_only_while_its_answers_do(group, teacher, run_jobs):
    copier, source, other = papers(make_assignment(group, problems=(WALL, WALL)))

    def first_from(paper):
        return {field: text for field, text in solved(paper).items() if field.startswith("1.")}

    hand_in(copier, solved(copier, r_total=2) | first_from(source))
    run_jobs()
    [flag] = copier.flags
    assert copier.parts[1].score == pytest.approx(5 / 6) and copier.is_provisional
    held = copier.parts[0].score
    copying.decide(flag, Decision.CLEARED, teacher)
    hand_in(copier, {"2.q": "1 W/m2"})
    run_jobs()
    assert flag.decision == Decision.CLEARED and copier.parts[0].score > held
    hand_in(copier, first_from(other))
    run_jobs()
    assert (flag.decision, flag.source_id, copier.is_provisional) == (None, other.id, True)
    copying.decide(flag, Decision.WITHHELD, teacher)
    assert hand_in(copier, solved(copier, r_total=2)).parts[0].score == pytest.approx(5 / 6)
    run_jobs()
    assert copier.flags == []


def test_a_refused_choice_costs_a_step(group):
    paper = papers(pipe_work(group))[0]
    right, d = solved(paper), float(paper.parts[0].variant["given"]["d"].split()[0])
    assert hand_in(paper, {"1.k": "4", "1.a": right["1.a"], "1.V": f"{7.25 * d**3 * 4} m3"}).score == 0.5


@pytest.mark.parametrize(("counting", "number"), [("first", 1), ("best", 2), ("last", 3)])
def test_the_rule_says_which_attempt_counts(group, student, counting, number):
    work = make_assignment(group, counting=counting)
    for slips in ({"q": 2}, {}, {"q": 2, "t_surf": 3}):
        paper = paper_of(work, student)
        give_window(hand_in(paper, solved(paper, **slips)), None)
    assert standings(papers_of(work), for_teacher=True)[0].counted.number == number


@pytest.mark.parametrize("change", ["answers", "key"])
def test_marks_are_not_stored_for_a_paper_that_changed_while_the_grader_ran(
    app, group, student, student_client, monkeypatch, change
):
    start(student_client, paper := paper_of(make_assignment(group), student))
    student_client.post(f"/work/{paper.id}/hand-in")
    compute = owed.compute_marks

    def compute_and_be_overtaken(attempt):
        verdicts = compute(attempt)
        with app.app_context():
            column = "saves" if change == "answers" else "revision"
            setattr(db.session.get_one(type(paper), paper.id), column, 7)
            db.session.commit()
        return verdicts

    monkeypatch.setattr(owed, "compute_marks", compute_and_be_overtaken)
    owed.mark_once(paper.id)
    assert paper_of(paper.assignment, student).marked_at is None
    monkeypatch.undo()
    owed.mark_once(paper.id)
    assert paper_of(paper.assignment, student).score == 0


def test_a_paper_dealt_after_a_correction_offers_the_right_answer(group):
    def pool(right):
        return question(options=[{"text": name, "right": name == right} for name in "ABCDEFGH"], show=2)

    work = make_assignment(group, problems=(), questions=[pool("A")], published=False)
    contents.store([key := Snapshot.of_question(pool("H"))])
    entry_of(work).key_digest = key.digest
    publish(work)
    assert [hand_in(paper, picking(paper, "H")).score for paper in papers(work)] == [1, 1, 1]


@pytest.mark.parametrize("mode", ["homework", "practice"])
def test_a_hint_keeps_an_earlier_result_to_itself_in_work_that_counts(group, student, student_client, mode):
    start(student_client, paper := paper_of(pipe_work(group, mode, hints=True, shows="formulas"), student))

    def hints():
        [part] = paper_of(paper.assignment, student).parts
        return len(kind_of(part.entry).hints(part, {}, "en")["V"])

    assert hints() == (2 if mode == "practice" else 1)
    check(student_client, paper, {"1.a": solved(paper)["1.a"]})
    assert hints() == 2
