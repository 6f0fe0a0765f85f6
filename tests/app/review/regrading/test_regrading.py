import pytest

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.base.db import db
from app.base.jobs.running import reclaim_silent
from app.papers.marks import audit
from app.review.regrading import editors, tasks, versions
from app.review.regrading.models import Regrade
from problems import catalogue
from problems.source import Source
from question_bank.presentation import wrong_answers
from tests.question_bank.samples import SAMPLES
from tests.support.authoring import MIXED
from tests.support.factories import make_group, make_teacher
from tests.support.papers import WALL, hand_in, make_assignment, make_own_assignment, solved
from tests.support.review import COLOURS, hand_in_picks, mark_of, papers, question, scores

GREEN = {"cause": "key", "right-1": "1"}


def entry_of(work):
    return work.items[0].entries[0]


@pytest.fixture
def propose(teacher_client):
    return lambda work, form: teacher_client.post(f"/entries/{entry_of(work).id}/regrade", data=form)


@pytest.fixture
def regrade(propose, teacher_client, run_jobs):
    """Previews and applies, and checks that the preview told the truth."""

    def run(work, form, **options):
        before = scores(work)
        response = propose(work, form)
        assert response.status_code == 302, response.text
        run_jobs()
        assert scores(work) == before
        assert teacher_client.get(response.location).status_code == 200
        teacher_client.post(response.location, data=options)
        run_jobs()
        preview = db.session.get(Regrade, int(response.location.rpartition("/")[2])).preview
        foretold = {line[0]: line[3 if options else 2] for line in preview}
        assert scores(work) == [foretold.get(p.id, score) for p, score in zip(papers(work), before, strict=True)]
        return scores(work)

    return run


@pytest.fixture
def quiz(group):
    work = make_assignment(group, problems=(), questions=[question()], release="on_submit")
    hand_in_picks(work, "Red", "Green", "Blue")
    return work


def test_a_corrected_key_changes_marks_and_an_override_survives(quiz, regrade, teacher, teacher_client):
    teacher_client.post(f"/marks/{mark_of(papers(quiz)[2]).id}", data={"credit": "50"})
    assert regrade(quiz, GREEN) == [0, 1, 0.5]
    assert [(line.reason, line.author) for line in audit.changes()[:2]] == [("regrade", teacher.name)] * 2


def test_never_lower_keeps_the_credit_and_says_why(quiz, regrade, client_for):
    assert regrade(quiz, GREEN, never_lower="1") == [1, 1, 0]
    paper = papers(quiz)[0]
    assert "earlier credit is kept" in client_for(paper.student).get(f"/work/{paper.id}").text


def test_a_paper_handed_in_later_is_marked_by_the_new_key(group, regrade):
    work = make_assignment(group, problems=(), questions=[question()])
    regrade(work, GREEN)
    assert [paper.score for paper in hand_in_picks(work, "Red", "Green")] == [0, 1]


def test_an_item_is_dropped_and_counted_again(quiz, regrade):
    assert regrade(quiz, {"cause": "drop"}) == [1, 1, 1]
    assert regrade(quiz, {"cause": "restore"}) == [1, 0, 0]


def test_a_wider_tolerance_passes_a_near_answer(group, regrade, propose):
    work = make_assignment(group)
    paper = papers(work)[0]
    hand_in(paper, solved(paper, q=1.15))
    assert paper.score < 1
    assert propose(work, {"cause": "tolerance", "tolerance": "500"}).status_code == 400
    assert regrade(work, {"cause": "tolerance", "tolerance": "20,0"}) == [1, None, None]


def test_a_killed_regrade_is_finished_by_the_next_worker(quiz, propose, teacher_client, run_jobs, clock, monkeypatch):
    page = propose(quiz, GREEN).location
    run_jobs()
    teacher_client.post(page)
    teacher_client.post(page)
    regrade_paper, second = tasks.regrade_paper, papers(quiz)[1].id

    def die_before_the_second_commit(attempt_id, regrade):
        regrade_paper(attempt_id, regrade)
        if attempt_id == second:
            raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(tasks, "regrade_paper", die_before_the_second_commit)
        run_jobs()
    db.session.rollback()
    assert scores(quiz) == [0, 0, 0]
    assert "<progress" in teacher_client.get(page).text
    clock.advance(minutes=1)
    reclaim_silent()
    run_jobs()
    assert scores(quiz) == [0, 1, 0]
    assert sum(line.reason == "regrade" for line in audit.changes()) == 2


def test_a_stale_or_unfinished_preview_is_not_applied(quiz, propose, regrade, teacher_client, client_for):
    page = propose(quiz, GREEN).location
    assert teacher_client.post(page).status_code == 400
    regrade(quiz, {"cause": "drop"})
    assert "changed after the preview" in teacher_client.post(page).text
    other = client_for(make_teacher())
    assert (other.get(page).status_code, other.post(page).status_code) == (404, 404)
    assert entry_of(quiz).key_digest == entry_of(quiz).digest


@pytest.mark.parametrize(("form", "cause"), [({}, "at least one"), ({"right-0": "1"}, "marked already")])
def test_a_key_that_is_empty_or_the_same_is_refused(quiz, propose, form, cause):
    response = propose(quiz, {"cause": "key"} | form)
    assert (response.status_code, cause in response.text) == (400, True)


def test_a_key_that_some_papers_could_not_reach_is_refused(teacher, propose):
    pool = question(options=[*COLOURS, "Black", "White"], show=2)
    work = make_assignment(make_group(teacher, 8), problems=(), questions=[pool], seed="sample")
    assert "offered no right option" in propose(work, GREEN).text


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_an_untouched_form_changes_no_key(app, lang):
    with app.test_request_context(headers={"Accept-Language": lang}):
        for sample in SAMPLES.values():
            if sent := {control.name: control.value for control in editors.controls(sample.body, lang)}:
                sent["explanation"] = sample.explanation[lang]
                assert editors.corrected(sample, sent.get, lang) == sample, sample.type


PAIRS = [{"left": "One", "right": "1"}, {"left": "Two", "right": "2"}]
GAP = {"text": "It is [[x]].", "gaps": {"x": {"type": "true-false", "answer": True}}}


@pytest.mark.parametrize(
    ("sample", "form"),
    [
        (question("true-false", answer=True), {"answer": "1"}),
        (question("multiple", options=COLOURS), {"right-1": "1", "right-2": "1"}),
        (question("numeric", value=10, tolerance=0), {"value": "21,5", "tolerance": "5 %"}),
        (question("short", answers=["steam"]), {"accepted": "water\r\n???"}),
        (question("matching", pairs=PAIRS), {"match-0": "1", "match-1": "0"}),
        (question("ordering", items=["A", "B", "C"]), {"place-0": "2", "place-1": "1", "place-2": "0"}),
        (question("gaps", **GAP), {"g1-answer": "1"}),
    ],
    ids=lambda value: getattr(value, "type", ""),
)
def test_each_kind_of_key_is_corrected_in_place(group, regrade, teacher_client, sample, form):
    work = make_assignment(group, problems=(), questions=[sample])
    first, second, _ = papers(work)
    hand_in(first)
    wrong = wrong_answers(contents.question(entry_of(work).digest), second.parts[0].variant)
    hand_in(second, {f"1.{name}": text for name, text in wrong.items()})
    assert teacher_client.get(f"/entries/{entry_of(work).id}/regrade").status_code == 200
    assert regrade(work, {"cause": "key"} | form) == [0, 1, None]


@pytest.fixture
def ship(monkeypatch):
    """Puts another version of an entry's content in its source."""

    return lambda snapshot: monkeypatch.setattr(versions, "newest", lambda entry: snapshot)


def test_the_newest_question_is_matched_by_its_words(quiz, ship, regrade, propose):
    ship(Snapshot.of_question(question(options=[{"text": "Blue", "right": True}, "Red", "Green"])))
    assert regrade(quiz, {"cause": "newest"}) == [0, 0, 1]
    ship(Snapshot.of_question(question(options=[{"text": "Blue", "right": True}, "Red"])))
    assert "“Green”, which is no longer there" in propose(quiz, {"cause": "newest"}).text


def edited_wall(old, new):
    source = catalogue.source(WALL)
    files = {name: text.replace(old, new) for name, text in source.files.items()}
    assert files != source.files
    return Snapshot.of_problem(Source(source.id, files))


def test_a_corrected_formula_and_weight_regrade_the_formula_that_was_asked(group, ship, regrade):
    asking = MIXED.replace('"omega * L"', '"omega * L"\nask_formula = true')
    work = make_own_assignment(group, asking.replace('"omega * L"', '"2 * omega * L"').replace("weight = 3", ""))
    paper = hand_in(papers(work)[0], {"1.X.formula": "ωL", "1.X": "4 ohm", "1.Z": "3+4j ohm"})
    assert paper.parts[0].marks[0].verdict == "wrong"
    ship(Snapshot.of_problem(Source.single("sample", asking)))
    score = regrade(work, {"cause": "newest"})[0]
    marks = papers(work)[0].parts[0].marks
    assert [mark.credit for mark in marks] == [1, 1, 1, 0, 0]
    assert marks[2].weight == 3
    assert score == pytest.approx(1 - 2 / sum(mark.weight for mark in marks))


def test_the_newest_problem_must_ask_the_same(group, ship, regrade, propose):
    work = make_assignment(group)
    first, second, _ = papers(work)
    hand_in(first)
    hand_in(second, solved(second, q=2))
    assert "no other version" in propose(work, {"cause": "newest"}).text
    ship(edited_wall("r_total", "r_sum"))
    assert "“r_total” is no longer asked" in propose(work, {"cause": "newest"}).text
    ship(edited_wall('"(t_gas - t_air) / r_total"\nalso = "', '"2 * (t_gas - t_air) / r_total"\nalso = "2 * '))
    assert regrade(work, {"cause": "newest"}) == [pytest.approx(5 / 6), 1, None]
