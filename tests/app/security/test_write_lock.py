"""Nothing slow runs while a request or a job holds the write lock, for which every save would wait."""

import sys
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.running import run_owed
from app.base.jobs.work import TASKS, Task
from app.papers.marks.marking import compute_marks

_SLOW = [
    str(Path(folder))
    for folder in (
        *("/grader/marking/", "/grader/questions/", "/grader/distractors"),
        *("/PIL/", "/app/base/jobs/capped"),
        *("/question_bank/formats/", "/question_bank/files", "/app/people/rosters/formats/"),
    )
]
_WRITES = ("INSERT", "UPDATE", "DELETE", "BEGIN IMMEDIATE")


@contextmanager
def slow_work_in_writes():
    """Collects the slow files whose code is entered between a transaction's first write and its end."""
    found = set()

    def watch(frame, event, _argument):
        if event == "call" and any(folder in frame.f_code.co_filename for folder in _SLOW):
            found.add(Path(frame.f_code.co_filename).name)

    def begin(_connection, _cursor, statement, *_):
        if statement.startswith(_WRITES) or " FOR " in statement.rpartition("\n")[2]:
            sys.setprofile(watch)

    def end(_connection):
        sys.setprofile(None)

    listeners = [("after_cursor_execute", begin), ("commit", end), ("rollback", end)]
    for name, listener in listeners:
        sa.event.listen(db.engine, name, listener)
    try:
        yield found
    finally:
        sys.setprofile(None)
        for name, listener in listeners:
            sa.event.remove(db.engine, name, listener)


def test_no_grader_decoder_or_file_reader_runs_in_a_write_transaction(tour, monkeypatch):
    # The showcase's LMS does not exist, so no job may call it.
    for name in [name for name in TASKS if name.startswith("lti.")]:
        monkeypatch.setitem(TASKS, name, Task(name, lambda *_, **__: None, max_tries=1))
    paper = tour.showcase.marked_paper
    with slow_work_in_writes() as found:
        db.lock(paper)
        compute_marks(paper)
        db.session.rollback()
    assert found, "the watch itself must work"

    faults = {}
    for visit in (visit for visit in tour.visits if visit.method == "POST" and not visit.endpoint.startswith("lti")):
        with slow_work_in_writes() as found:
            assert visit.succeeded(visit.send(tour.client(visit.roles[0]))), visit
            run_owed()
        if found:
            faults[str(visit)] = found
        tour.rows.restore()
    assert not faults, "\n".join(f"{visit}: {sorted(files)[:4]}" for visit, files in faults.items())
