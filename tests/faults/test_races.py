from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from app.base import clock
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.models import Attempt
from app.papers.facts.timing import GRACE
from app.papers.marks.owed import catch_up
from tests.support.hall import Hall, Visitor, fresh, logged, stored_answers
from tests.support.papers import make_assignment
from tests.support.services import wait_until

pytestmark = pytest.mark.parametrize("database", ["sqlite", "postgres"])


def check_ended_cleanly(hall):
    """A save was either acknowledged and marked, or refused and not stored."""
    for sitter in hall.sitters:
        assert set(sitter.statuses) == {200, 409}
        assert stored_answers(sitter.paper_id) == set(sitter.acknowledged)
        catch_up(Attempt.id == fresh(sitter.paper_id).id)  # These servers have no worker.
        assert logged(sitter.paper_id) == 1
        (last,) = answers.latest(sitter.paper_id).values()
        assert last.text in [mark.typed for mark in fresh(sitter.paper_id).parts[0].marks]


def test_saves_race_each_other_two_submits_and_the_deadline(serve, exam, teacher):
    server = serve("--no-worker")
    with Hall(server.url, exam) as hall, ThreadPoolExecutor(8) as pool:
        hall.wait_for(200)
        for sitter in hall.sitters:
            racers = [pool.submit(act) for act in (sitter.save_a_draft, sitter.hand_in) * 2]
            assert [racer.result() for racer in racers][1::2] == [302, 302]
        hall.wait_for(409)
    check_ended_cleanly(hall)

    timed = make_assignment(exam.group, minutes=45)
    teachers = Visitor(server.url).as_teacher(teacher)
    with Hall(server.url, timed) as hall, ThreadPoolExecutor(5) as pool:
        hall.wait_for(200)
        for sitter in hall.sitters:
            fresh(sitter.paper_id).ends_at = clock.now() - GRACE + timedelta(seconds=0.5)
            db.session.commit()

        def everyone_looks():
            pages = [(teachers, f"/assignments/{timed.id}/results"), *((sitter, "/work") for sitter in hall.sitters)]
            assert set(pool.map(lambda page: page[0].send(page[1]).status, pages)) == {200}
            return all(fresh(sitter.paper_id).marked_at for sitter in hall.sitters)

        wait_until(everyone_looks, "the deadline")
        hall.wait_for(409)
    check_ended_cleanly(hall)
