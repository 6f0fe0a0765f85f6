"""Tabs, and what pages say to do next."""

import re

from app.base import clock
from app.base.db import db
from app.review.decisions.operations import send_appeal
from tests.support.factories import make_group
from tests.support.papers import hand_in, make_assignment, solved
from tests.support.review import mark_of, papers

RUSSIAN = {"Accept-Language": "ru"}


def strip(page, kind="tabs"):
    """The labels of a strip of tabs, with a star on the open one."""
    [links] = re.findall(rf'<nav class="{kind}".*?</nav>', page.text, re.DOTALL)
    return [label + "*" * ("aria-current" in tag) for tag, label in re.findall(r"<a ([^>]*)>([^<]*)", links)]


def test_tabs_fold_into_sections_at_publishing(group, teacher_client):
    draft, work = make_assignment(group, published=False), make_assignment(group)
    assert strip(teacher_client.get(f"/assignments/{draft.id}/library")) == ["Content*", "Rules", "Papers", "Print"]
    page = teacher_client.get(f"/assignments/{work.id}/log")
    assert strip(page) == ["Results", "Live", "Review*", "Insight", "Set-up", "Print"]
    assert strip(page, "subtabs") == ["To review", "Regrade", "Log of changes*"]
    assert strip(page, "top-links")[0] == "Groups*"


def test_each_stage_says_what_comes_next(group, teacher, teacher_client):
    students = f"/groups/{group.id}/students"
    assert "Next, set the group an assignment" in teacher_client.get(students).text
    work = make_assignment(group, minutes=30)
    assert "Next, set" not in teacher_client.get(students).text
    assert "Give everyone more time" in teacher_client.get(f"/assignments/{work.id}/live").text

    results = f"/assignments/{work.id}/results"
    assert "Nobody has started yet" in teacher_client.get(results).text
    paper = hand_in(papers(work)[0])
    assert "Nobody has started yet" not in teacher_client.get(results).text
    work.released_at = clock.now()
    send_appeal(mark_of(hand_in(paper, {"1.q": "1 W/m2"}), "q"), "Why?")
    db.session.commit()
    for page in (results, f"/groups/{group.id}/assignments"):
        assert "Appeals: 1" in teacher_client.get(page).text

    for_nobody = make_assignment(make_group(teacher, 0))
    assert "This group has no students yet" in teacher_client.get(f"/assignments/{for_nobody.id}/results").text


def test_papers_link_to_their_neighbours_on_the_list(group, teacher_client):
    first, second, third = (paper.id for paper in papers(make_assignment(group)))

    def links(paper):
        found = re.findall(r'/papers/(\d+)">(Previous|Next) student', teacher_client.get(f"/papers/{paper}").text)
        return {side: int(number) for number, side in found}

    assert links(first) == {"Next": second}
    assert links(second) == {"Previous": first, "Next": third}
    assert links(third) == {"Previous": second}


def test_reopening_warns_once_the_keys_are_out(group, teacher_client):
    paper = hand_in(papers(make_assignment(group, release="manual"))[0])
    assert "may have seen" not in teacher_client.get(f"/papers/{paper.id}").text
    teacher_client.post(f"/assignments/{paper.assignment_id}/release")
    assert "may have seen" in teacher_client.get(f"/papers/{paper.id}").text


def test_russian_pages_name_steps_states_and_zones_in_russian(group, teacher_client):
    paper = papers(work := make_assignment(group))[0]
    hand_in(paper, solved(paper, r_total=2))
    teacher_client.post(f"/marks/{mark_of(paper, 'r_total').id}", data={"credit": "50"})
    log, results, rules = (
        teacher_client.get(f"/assignments/{work.id}/{page}", headers=RUSSIAN).text
        for page in ("log", "results", "rules")
    )
    assert "термическое сопротивление" in log
    assert "r_total" not in log
    assert "Не начата" in results
    assert "Москва (UTC+03:00)" in rules
