import json
import os
import signal
import socket
from datetime import timedelta

import pytest

from app.base import clock
from app.base.db import db
from app.base.jobs.models import DONE
from app.base.jobs.running import SILENCE
from app.cli.installation import opened
from app.papers.marks.owed import RETRY_AFTER
from app.people.accounts.invitations import password_link
from app.review.regrading import operations as regrading
from app.review.regrading.models import Cause
from tests.support.factories import PASSWORD, make_group, make_teacher
from tests.support.hall import UNREACHABLE, Hall, Visitor, fresh, logged, stored_answers
from tests.support.installations import every_row, succeed
from tests.support.papers import hand_in, make_assignment, paper_of, solved
from tests.support.services import wait_until


def reread(row):
    db.session.commit()
    db.session.refresh(row)
    return row


def propose_a_wide_tolerance(assignment):
    regrade = regrading.propose(assignment.items[0].entries[0], Cause.TOLERANCE, tolerance=0.2)
    db.session.commit()
    return regrade


def skip_the_silence(job):
    """Spares the test the half minute after which a job counts as lost."""
    reread(job).seen_at = clock.now() - SILENCE
    db.session.commit()


def test_the_server_is_killed_mid_exam_and_the_lost_minutes_are_given_back(serve, exam, teacher):
    server = serve()
    with Hall(server.url, exam) as hall:
        hall.wait_for(200)
        server.kill()
        hall.wait_for(UNREACHABLE)
        hall.check_answers()
        unlucky, other = hall.sitters[:2]
        fresh(unlucky.paper_id).started_at -= timedelta(minutes=46)
        fresh(unlucky.paper_id).ends_at -= timedelta(minutes=46)
        planned = fresh(other.paper_id).ends_at

        server.start()
        wait_until(lambda: fresh(unlucky.paper_id).marked_at, "the worker to end the paper that ran out")
        since = (clock.now() - timedelta(minutes=10)).astimezone(exam.group.zone).strftime("%Y-%m-%dT%H:%M")
        Visitor(server.url).as_teacher(teacher).post(f"/assignments/{exam.id}/extend", minutes=10, ran_out_since=since)
        assert fresh(other.paper_id).ends_at == planned + timedelta(minutes=10)
        assert fresh(unlucky.paper_id).ends_at > clock.now() + timedelta(minutes=9)
        hall.wait_for(200)
    hall.finish(reopened=[unlucky])


@pytest.mark.parametrize("database", ["postgres"])
def test_postgres_crashes_mid_exam(serve, exam, postgres_server):
    server = serve()
    with Hall(server.url, exam) as hall:
        hall.wait_for(200)
        db.session.close()
        postgres_server.process.send_signal(signal.SIGQUIT)
        try:
            postgres_server.process.wait(60)
            hall.wait_for(503)
            assert server.get("/readyz")[0] == 503
            assert "The database is not answering" in hall.sitters[0].send("/work").text
        finally:
            postgres_server.start()
        hall.wait_for(200)
    hall.finish()
    assert {status for sitter in hall.sitters for status in sitter.statuses} == {200, 503}
    job = propose_a_wide_tolerance(db.session.merge(exam)).job
    wait_until(lambda: reread(job).state == DONE, "the worker")


@pytest.mark.parametrize("queue", ["redis"])
def test_redis_restarts_mid_exam(serve, exam, redis_server):
    server = serve()
    with Hall(server.url, exam) as hall:
        first = propose_a_wide_tolerance(exam).job
        wait_until(lambda: reread(first).state == DONE, "the worker")
        redis_server.process.kill()
        redis_server.process.wait()
        second = propose_a_wide_tolerance(exam).job
        hall.wait_for(200)
        status, report = server.get("/readyz")
        assert (status, json.loads(report)["queue"]) == (200, "away")
        redis_server.start()
        skip_the_silence(second)
        wait_until(lambda: reread(second).state == DONE, "the job that was never queued")
    hall.finish()
    assert {status for sitter in hall.sitters for status in sitter.statuses} == {200}


@pytest.mark.parametrize("database", ["postgres"])
def test_the_worker_is_killed_mid_regrade(serve, app, teacher, run_jobs):
    exam = make_assignment(make_group(teacher, size=6))
    papers = [paper_of(exam, student) for student in exam.group.students]
    for paper in papers:
        assert hand_in(paper, solved(paper, q=1.1)).score < 1
    regrade = propose_a_wide_tolerance(exam)
    run_jobs()
    regrading.apply(regrade, never_lower=False, teacher=teacher)
    db.session.commit()

    with db.engine.begin() as obstacle:  # The worker gets as far as the fourth paper.
        obstacle.exec_driver_sql(f"SELECT 1 FROM attempts WHERE id = {papers[3].id} FOR UPDATE")
        server = serve()
        wait_until(lambda: reread(regrade.job).done == 3, "half of the regrade")
        (worker,) = server.pids(ending="worker")
        os.kill(worker, signal.SIGKILL)
    assert [fresh(paper.id).score == 1 for paper in papers] == [True] * 3 + [False] * 3
    skip_the_silence(regrade.job)
    wait_until(lambda: reread(regrade.job).state == DONE, "a new worker")
    assert [(fresh(paper.id).score, logged(paper.id, "regrade")) for paper in papers] == [(1, 1)] * 6


def test_a_backup_mid_exam_holds_all_that_was_acknowledged(serve, exam, settings, tmp_path):
    server = serve("--no-worker")
    with Hall(server.url, exam) as hall:
        hall.wait_for(200)
        acknowledged = [text for sitter in hall.sitters for _, text in sitter.acknowledged]
        succeed("backup", tmp_path / "backup.zip", "--data", settings.data)
        hall.wait_for(200)
    succeed("restore", tmp_path / "backup.zip", "--data", tmp_path / "restored")
    stored = "".join(every_row(tmp_path / "restored")["answers"])
    assert all(text in stored for text in acknowledged)
    with opened(tmp_path / "restored"):
        assert all(fresh(s.paper_id).saves == len(stored_answers(s.paper_id)) for s in hall.sitters)
    assert {status for sitter in hall.sitters for status in sitter.statuses} == {200}


def test_a_paper_that_cannot_be_marked_harms_no_other_and_the_log_keeps_secrets(serve, exam, teacher):
    server = serve("--no-worker")
    hall = Hall(server.url, exam)
    broken = hall.sitters.pop()
    broken.save(broken.right)
    part = fresh(broken.paper_id).parts[0]
    variant, part.variant = part.variant, {"given": None}
    db.session.commit()
    assert (broken.hand_in(), broken.send(broken.path).status) == (302, 200)
    hall.finish()
    teachers = Visitor(server.url).as_teacher(teacher)
    assert teachers.send(f"/assignments/{exam.id}/results").status == 200
    assert (fresh(broken.paper_id).score, logged(broken.paper_id)) == (None, 0)

    part.variant = variant
    db.session.commit()
    fresh(broken.paper_id).marking_failed_at -= RETRY_AFTER
    db.session.commit()
    teachers.send(f"/assignments/{exam.id}/results")
    assert (fresh(broken.paper_id).score, logged(broken.paper_id)) == (1, 1)

    token = password_link(make_teacher()).rpartition("/")[2]
    with socket.create_connection(("127.0.0.1", server.port)) as raw:
        raw.sendall(f"GET /password/{token}#{broken.code} with a space\r\n\r\n".encode())
        assert b"400" in raw.recv(100)
    server.stop()
    lines = [json.loads(line) for line in server.log.partition("останавливает сервер\n")[2].splitlines()]
    assert {line["logger"] for line in lines} >= {"app.papers.marks.owed", "aiohttp.server"}
    assert not [text for text in (token, broken.code, PASSWORD, *broken.right.values()) if text in server.log]
