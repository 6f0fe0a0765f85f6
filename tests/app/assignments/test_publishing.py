import json
from collections import Counter

import pytest

from app.assignments import contents
from app.assignments.operations import add_item
from app.assignments.sources import SHIPPED, Offer, question_offer
from app.base.db import db
from app.papers.dealing import publishing
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.people.groups.operations import erase_group
from problems import catalogue
from problems.source import Source
from problems.text import Text
from question_bank.catalogue import questions
from tests.support.factories import join_late, make_group
from tests.support.papers import WALL, hand_in, make_assignment, make_control_work, paper_of, start

NARROW = """
title = "Sample"
statement = "A square has the side {a}."
[given]
a = { unit = "m", values = [2, 3], label = "Side" }
[[step]]
name = "area"
label = "Area"
unit = "m**2"
formula = "a**2"
"""


def givens(assignment):
    return [json.dumps(paper.parts[-1].variant, sort_keys=True) for paper in papers_of(assignment, GROUP_PARTS)]


def test_papers_are_worth_the_same_spread_evenly_and_unlike(teacher, teacher_client):
    work = make_control_work(make_group(teacher, 12), published=False)
    planned = [json.dumps(seat.parts[-1][1], sort_keys=True) for seat in publishing.plan(work)[0]]
    for _ in range(2):
        teacher_client.post(f"/assignments/{work.id}/publish")
    papers = papers_of(work, GROUP_PARTS)
    assert {tuple(part.entry.item.points for part in paper.parts) for paper in papers} == {(1, 1, 1, 1, 1, 5)}
    assert list(Counter(paper.parts[-1].entry.ref for paper in papers).values()) == [4, 4, 4]
    assert givens(work) == planned
    assert len(set(planned)) == 12


def test_publishing_asks_no_more_for_a_larger_group(teacher, teacher_client, count_queries):
    def queries(size):
        address = f"/assignments/{make_assignment(make_group(teacher, size), published=False).id}/publish"
        with count_queries() as statements:
            assert teacher_client.post(address).status_code == 302
        return len([statement for statement in statements if "FROM contents" not in statement])

    assert queries(2) == queries(12)


def test_a_late_joiner_gets_a_paper_of_their_own(group):
    work = make_assignment(group)
    join_late(group, "Sample Latecomer")
    assert len(set(givens(work))) == 4


def test_the_manuals_variants_go_down_the_list_wrap_and_can_be_set(teacher, teacher_client, client_for):
    group = make_group(teacher, 22)
    work, (first, second) = make_control_work(group, published=False), group.students[:2]
    setup = {"variants": "manual", "release": "manual", "preview": ""}
    page = teacher_client.post(f"/assignments/{work.id}/publish", data=setup, follow_redirects=True)
    assert "share a variant" in page.text
    teacher_client.post(f"/assignments/{work.id}/numbers", data={f"number-{second.id}": "7"})
    teacher_client.post(f"/assignments/{work.id}/publish")
    join_late(group, "Sample Latecomer")
    assert [paper.manual_number for paper in papers_of(work)] == [1, 7, *range(3, 22), 1, 2]
    assert paper_of(work, first).parts[-1].variant["given"]["delta_ins"] == "50 mm"

    teacher_client.post(f"/assignments/{work.id}/numbers", data={f"number-{first.id}": "3"})
    start(client_for(first), paper := paper_of(work, first))
    assert paper.parts[-1].entry.ref == "plant-design/steam-pipe-insulation"
    for number, refusal in (("4", "has started"), ("22", "no variant")):
        assert (
            refusal in teacher_client.post(f"/assignments/{work.id}/numbers", data={f"number-{first.id}": number}).text
        )


def test_the_teacher_is_told_of_too_few_distinct_variants(group, student, teacher_client):
    work = make_assignment(group, problems=(), published=False)
    snapshot = contents.Snapshot.of_problem(Source("sample/square", {"problems/square.toml": NARROW}))
    add_item(work, SHIPPED, [Offer("problem", "sample/square", Text("Square"), Text(), 1, lambda: snapshot)])
    assert "this group gets 2" in teacher_client.get(f"/assignments/{work.id}/preview/{student.id}").text
    assert "this group gets 2" in teacher_client.post(f"/assignments/{work.id}/publish", follow_redirects=True).text


def test_a_fixed_question_is_not_drawn_again_for_the_same_paper(group):
    pool = [question_offer(question) for question in questions("plant-design")[:3]]
    work = make_assignment(group, problems=(), published=False)
    add_item(work, SHIPPED, pool, count=2)
    add_item(work, SHIPPED, pool[:1])
    publishing.publish(work)
    assert {len({part.entry.ref for part in paper.parts}) for paper in papers_of(work, GROUP_PARTS)} == {3}


def test_a_published_paper_needs_nothing_but_the_database(group, student, monkeypatch):
    work = make_assignment(group)
    contents.problem_source.cache_clear()
    monkeypatch.setattr(catalogue, "source", lambda _: pytest.fail("the shipped file was read"))
    assert hand_in(paper_of(work, student)).score == 1
    assert paper_of(work, student).parts[0].entry.ref == WALL


def test_it_goes_back_to_a_draft_only_until_someone_starts(group, student, student_client, teacher_client):
    work = make_assignment(group)
    teacher_client.post(f"/assignments/{work.id}/withdraw")
    assert (work.published_at, papers_of(work)) == (None, [])
    teacher_client.post(f"/assignments/{work.id}/publish")
    start(student_client, paper_of(work, student))
    assert "stays published" in teacher_client.post(f"/assignments/{work.id}/withdraw").text
    assert len(papers_of(work)) == 3


def test_deleting_takes_the_papers_along(group, student, teacher_client):
    first, second = make_assignment(group), make_assignment(group)
    for work in (first, second):
        hand_in(paper_of(work, student))
    assert teacher_client.post(f"/assignments/{first.id}/delete").status_code == 302
    erase_group(group)
    tables = ("assignments", "attempts", "answers", "marks")
    assert not any(db.session.connection().exec_driver_sql(f"SELECT 1 FROM {table}").first() for table in tables)
