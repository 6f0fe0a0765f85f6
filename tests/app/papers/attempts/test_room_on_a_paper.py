"""How much one student can store."""

from datetime import timedelta

import pytest
from sqlalchemy import func, select

from app.base.db import db
from app.papers.facts import answers, saving
from app.papers.facts.models import Answer
from tests.support.papers import make_assignment, paper_of, save, start, submit
from tests.support.review import question

ESSAYS = [question("written", name=f"essay-{n}", guide="A sample") for n in range(3)]


@pytest.fixture
def paper(group, student, student_client, monkeypatch, clock):
    monkeypatch.setattr(saving, "MAX_PAPER_BYTES", 100_000)
    monkeypatch.setattr(saving, "MAX_ANSWER_BYTES", 50_000)
    work = make_assignment(
        group, "homework", questions=ESSAYS, due_at=clock.now() + timedelta(hours=1), late_penalty=0.1
    )
    start(student_client, paper := paper_of(work, student))
    return paper


def test_a_field_takes_what_its_kind_needs(paper, student_client):
    refused = save(student_client, paper, {"1.q": "9" * 1001})
    assert (refused.status_code, "at most 1000 characters" in refused.json["error"]) == (400, True)
    assert save(student_client, paper, {"1.q": "9" * 1000, "2.a": "я" * 20_000}).status_code == 200
    assert save(student_client, paper, {"2.a": "я" * 20_001}).status_code == 400


def test_drafts_of_a_long_essay_never_fill_the_paper_or_change_its_lateness(paper, student_client, clock):
    for late, text in ((0, "on time " * 2000), (2, "draft " * 3000), (0, "on time " * 2000)):
        clock.advance(hours=late)
        for number in range(10):
            assert save(student_client, paper, {"2.a": text + " " * number}).status_code == 200
    assert db.session.scalar(select(func.sum(func.length(Answer.text)))) <= 100_000
    assert answers.latest(paper.id)["2.a"].text == "on time " * 2000 + " " * 9
    submit(student_client, paper)
    assert paper.days_late == 0


def test_answers_past_the_papers_limit_are_refused_and_the_earlier_ones_stay(paper, student_client):
    for field in ("2.a", "3.a"):
        assert save(student_client, paper, {field: "я" * 20_000}).status_code == 200
    refused = save(student_client, paper, {"4.a": "я" * 20_000})
    assert (refused.status_code, "Shorten the longest" in refused.json["error"]) == (400, True)
    assert set(answers.latest(paper.id)) == {"2.a", "3.a"}
    assert save(student_client, paper, {"3.a": "Shorter"}).status_code == 200
