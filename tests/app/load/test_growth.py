import pytest

from app.base.db import db
from app.papers.facts.queries import WITH_MARKS, load_paper, papers_of
from tests.benchmarks.rig.term import copy_rows, last_ids, work_a_term
from tests.benchmarks.rig.visits import Visits
from tests.support.papers import make_control_work

COPIES = 300


def test_no_page_reads_more_when_other_groups_store_more(app, group):
    if db.engine.name != "sqlite":
        pytest.skip("it counts the steps of SQLite")
    marked, exams = papers_of(work_a_term(group, 1))[0], [make_control_work(group) for _ in range(2)]
    originals, visits = last_ids(), Visits(app, counts_steps=True)
    for exam in exams:
        visits.as_student(load_paper(papers_of(exam)[0].id, WITH_MARKS), marked)
        visits.as_teacher(marked)
        if exam is exams[0]:
            copy_rows(originals, COPIES)
    assert len(visits.costs) > 25
    del visits.costs["groups.settings"]  # It lists every teacher.
    # A scan takes at least three steps a row.
    assert {name: steps for name, steps in visits.costs.items() if steps[1] - steps[0] > 3 * COPIES} == {}
