"""Nothing that a student receives before results are released holds a key, a verdict, a seed or a question's id."""

import base64
import html
import math
import re
from collections import Counter

import pytest

from app.assignments import contents
from app.base import clock
from app.base.db import db
from app.papers.attempts.rooms import room_password
from app.papers.dealing.publishing import publish
from app.papers.marks.scoring import changing_marks
from problems.text import LANGUAGES
from question_bank import catalogue
from question_bank.kinds.short import Short
from tests.support.factories import make_group
from tests.support.markup import Page
from tests.support.papers import hand_in, make_assignment, paper_of, save, solved, start, submit
from tests.support.printing import one_of_each_kind
from tests.support.review import papers, question, rule

PIPE = "plant-design/steam-pipe-insulation"
VERDICT = re.compile(
    r"""verdict|["' ](?:correct|wrong|follow_through)["']|badge[^>]*>(?:Correct|Wrong|Partly|No answer)"""
)


def other_questions():
    """One of each kind, and none that the showcase has already set."""
    used = one_of_each_kind()
    return list({type(q.body): q for q in catalogue.questions("plant-design") if q not in used}.values())


def secrets_of(paper):
    entries = [part.entry for part in paper.parts]
    questions = [contents.question(entry.digest) for entry in entries if entry.kind == "question"]
    [short] = (part for part in paper.parts[1:] if isinstance(contents.question(part.entry.digest).body, Short))
    return {
        "seed": [paper.assignment.seed],
        "id": [name for entry in entries for name in (entry.ref.partition("/")[2], entry.digest[:12])],
        "word": [solved(paper, lang)[short.field("a")] for lang in LANGUAGES],
        "explanation": [
            max(re.findall(r"[^\W\d_]+(?: [^\W\d_]+)+", q.explanation[lang]), key=len)[:60]
            for q in questions
            for lang in LANGUAGES
            if q.explanation[lang]
        ],
    }


def results_in(received, paper):
    """Numbers of four digits or more, in text or on a figure, that are a step's right value."""
    figures = [base64.b64decode(data).decode() for data in re.findall(r"svg\+xml;base64,([\w+/=]+)", received)]
    text = " ".join([received, *(words for figure in figures for words in Page(figure).texts)])
    numbers = {float(n.replace(",", ".")) for n in re.findall(r"\d+[.,]\d+", text) if len(n.lstrip("0.,")) > 4}
    results = [
        float(text.split()[0]) for field, text in solved(paper).items() if field[:2] == "1." and text[0].isdigit()
    ]
    return [number for number in numbers if any(math.isclose(number, result, rel_tol=5e-4) for result in results)]


def found_in(received, secrets):
    found = {kind: [secret for secret in each if secret in received] for kind, each in secrets.items()}
    return {kind: each for kind, each in found.items() if each}


class Listener:
    """A student's browser that keeps all that it is sent: headers, bodies, and its session, decoded."""

    def __init__(self, tour):
        self.tour, self.client = tour, tour.client("student")

    def heard(self, response):
        with self.client.session_transaction() as session:
            return f"{response.status}\n{response.headers}\n{dict(session)}\n" + html.unescape(
                response.get_data().decode(errors="replace")
            )

    def on_paper(self, paper):
        """Every page under the paper's address, previews of each field, and an appeal of each mark."""
        own = [rule for rule in self.tour.app.url_map.iter_rules() if rule.arguments == {"attempt_id"}]
        urls = [rule.rule.replace("<int:attempt_id>", str(paper.id)) for rule in own if "GET" in rule.methods]
        replies = []
        for lang in LANGUAGES:
            self.client.set_cookie("lang", lang)
            replies += [self.client.get(url) for url in urls]
        for field in solved(paper):
            replies.append(self.client.post(f"/work/{paper.id}/reading", json={"field": field, "text": "1 kg"}))
        marks = [part.marks[0] for part in paper.parts if part.marks]
        replies += [self.client.post(f"/marks/{mark.id}/appeal") for mark in marks]
        return "\n".join(map(self.heard, replies))

    def elsewhere(self):
        """Every other page of the installation, whoever it is meant for."""
        visits = [visit for visit in self.tour.visits if visit.method == "GET" and "lti" not in visit.endpoint]
        return "\n".join(self.heard(visit.send(self.client)) for visit in visits)


@pytest.fixture
def paper(tour):
    s = tour.showcase
    rules = {"password_serial": 1, "minutes": 60, "release": "manual", "seed": "5eed" * 8}
    return paper_of(make_assignment(s.group, problems=[PIPE], questions=other_questions(), **rules), s.student)


def test_an_exam_gives_nothing_away_until_it_is_released(app, tour, paper):
    student, secrets = Listener(tour), secrets_of(paper)
    assert all(secrets.values())
    client, typed = student.client, dict.fromkeys(solved(paper), "1")

    def search(*replies):
        own = student.on_paper(paper) + "".join(map(student.heard, replies))
        # Other papers have verdicts and numbers of their own.
        here = {"verdict": VERDICT.findall(own), "result": results_in(own, paper)}
        return found_in(own + student.elsewhere(), secrets) | {kind: each for kind, each in here.items() if each}

    assert search(start(client, paper)) == {}
    opening = start(client, paper, password=room_password(paper.assignment))
    checks = [client.post(f"/work/{paper.id}", data={"check": step}) for step in ("1", "2", "1.q")]
    assert search(opening, save(client, paper, typed), *checks) == {}
    assert paper.saves and not any(part.tries for part in paper.parts)
    assert search(submit(client, paper), client.post(f"/work/{paper.id}/again")) == {}
    assert paper.marked_at

    # The search can fail: it finds the keys once they are shown, and what is planted in a header or the session.
    paper.assignment.released_at = clock.now()
    with client.session_transaction() as session:
        session["planted"] = paper.assignment.seed
    (planted := client.get("/work")).headers["ETag"] = paper.parts[1].entry.digest
    assert set(search(planted)) == {*secrets, "verdict", "result"}


def test_until_release_a_perfect_paper_and_a_failed_one_look_the_same(tour, paper):
    def seen():
        pages = [student.client.get(url).text for url in (f"/work/{paper.id}", "/work", "/grades")]
        return re.sub(r'csrf.token" \w+="\S+"', "", "".join(pages))

    def set_every_mark(credit):
        with changing_marks(paper, "override"):
            for mark in (mark for part in paper.parts for mark in part.marks):
                rule(mark, credit)
                mark.verdict = "correct" if credit else "wrong"
        assert paper.score == pytest.approx(credit)
        return seen()

    student = Listener(tour)
    hand_in(paper)
    assert set_every_mark(1.0) == set_every_mark(0.0)
    paper.assignment.released_at = clock.now()
    assert set_every_mark(1.0) != set_every_mark(0.0)


def test_a_preview_is_the_same_for_a_right_value_and_a_wrong_one(group, student, student_client):
    start(student_client, paper := paper_of(make_assignment(group, questions=one_of_each_kind()[:2]), student))
    for field, right in solved(paper).items():
        wrong = re.sub(r"[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), right, count=1)
        replies = [
            student_client.post(f"/work/{paper.id}/reading", json={"field": field, "text": text}).json
            for text in (right, wrong)
        ]
        assert len({re.sub(r"\d", "", str(reply)) for reply in replies}) == 1, replies


def test_neither_the_order_nor_the_names_of_options_tell_the_right_one(teacher, client_for):
    group = make_group(teacher, size=30)
    kinds = [q for q in one_of_each_kind() if type(q.body).__name__ not in ("TrueFalse", "Numeric", "Short", "Written")]
    exam = make_assignment(group, questions=kinds, published=False, seed="sample")
    exam.items[0].entries[0].as_choice = exam.items[0].entries[0].asked = ["q"]
    publish(exam)
    db.session.commit()
    keys = [solved(paper) for paper in papers(exam)]
    for position in range(2, len(kinds) + 2):
        picks = Counter(str(sorted(pair for pair in key.items() if pair[0].startswith(f"{position}."))) for key in keys)
        assert max(picks.values()) <= 0.6 * len(keys), kinds[position - 2].id
    places = Counter(right_place(paper) for paper in papers(exam))
    assert max(places.values()) <= 0.6 * len(keys)

    # Names and values count places on the page, so they are alike on all papers.
    shapes = set()
    for paper in papers(exam)[:4]:
        start(client := client_for(paper.student), paper)
        tags = Page(client.get(f"/work/{paper.id}").text).tags
        options = [a for tag, a in tags if tag == "option" or a.get("type") in ("radio", "checkbox")]
        shapes.add(str([a for a in options if not a.get("name", "").startswith("1.")]))
    assert len(shapes) == 1


def right_place(paper):
    right, offers = float(solved(paper)["1.q"].split()[0]), paper.parts[0].variant["options"]["q"]
    values = [float(re.match(r"[\d.]+", re.sub(r"\s|,", "", offer["text"]["en"]))[0]) for offer in offers]
    return min(range(len(values)), key=lambda place: abs(values[place] - right))


@pytest.mark.parametrize("shared", ["problem", "question"])
def test_work_that_shares_a_task_is_set_aside_during_the_exam(group, student, student_client, clock, shared):
    content = {} if shared == "problem" else {"problems": (), "questions": [question()]}
    done, homework, exam = (
        paper_of(make_assignment(group, mode, **content, **rules), student)
        for mode, rules in (("practice", {}), ("homework", {}), ("exam", {"minutes": 30}))
    )
    unrelated = paper_of(make_assignment(group, "practice", problems=(), questions=[question(name="other")]), student)
    hand_in(done)
    for paper in (homework, unrelated):
        start(student_client, paper)

    def set_aside():
        pages = {paper: student_client.get(f"/work/{paper.id}").text for paper in (done, homework, unrelated, exam)}
        return [paper for paper, page in pages.items() if "opens again after your exam" in page]

    assert set_aside() == []
    start(student_client, exam)
    assert set_aside() == [done, homework]
    assert save(student_client, homework, solved(homework)).status_code == 200
    student_client.post(f"/work/{homework.id}", data={"check": "1"})
    assert not homework.parts[0].tries
    clock.advance(minutes=31)
    assert set_aside() == []
